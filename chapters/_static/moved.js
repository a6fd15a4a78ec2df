// What has moved leaves a signpost. Replacing the address keeps the Back button working.
function followSignpost() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  const page = document.querySelector("a.moved-page");
  if (target?.matches("p.moved")) location.replace(target.querySelector("a").href);
  else if (page) location.replace(new URL(location.hash || page.href, page.href));
}
addEventListener("DOMContentLoaded", followSignpost);
addEventListener("hashchange", followSignpost);
