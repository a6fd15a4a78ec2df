// An anchor that has moved leaves a signpost. Replacing the address keeps the Back button working.
function followSignpost() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  if (target?.matches("p.moved")) location.replace(target.querySelector("a").href);
}
addEventListener("DOMContentLoaded", followSignpost);
addEventListener("hashchange", followSignpost);
