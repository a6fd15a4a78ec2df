// A link to something inside a fold opens that fold. Not every browser does this by itself.
function openToAnchor() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  if (!target?.closest("details")) return;
  for (let fold = target; (fold = fold.parentElement.closest("details")); ) fold.open = true;
  target.scrollIntoView();
}
// Typeset maths moves whatever is below it.
addEventListener("load", async () => {
  openToAnchor();
  await window.MathJax?.startup?.promise;
  document.querySelector(":target")?.scrollIntoView();
});
addEventListener("hashchange", openToAnchor);
