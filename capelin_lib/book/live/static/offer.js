// The one script of the live cells that every page loads. The rest waits until the reader asks,
// or has work saved for this page, or has chosen to stay live.
{
  const here = document.currentScript.src;
  const offer = document.querySelector("div.live-offer");
  const say = (words) => (offer.querySelector("[role=status]").textContent = words);
  const settings = offer && JSON.parse(offer.querySelector("script").textContent);

  const load = async (options) => {
    const script = new URL(`${settings.scripts}/page.js`, here);
    try {
      (await import(script)).goLive(offer, settings, options);
    } catch (error) {
      const gone = await fetch(script).then(({ status }) => status === 404, () => false);
      say(
        gone
          ? "The book has been updated since this page was loaded. Reload the page. Saved edits are kept."
          : `The live cells could not be loaded (${error.message}). Reload the page to try again.`,
      );
    }
  };

  offer?.querySelector("button").addEventListener("click", async () => {
    if (location.protocol === "file:") {
      say(
        "A browser will not run Python in a page that is opened from a disk. Run “make serve” in " +
          "the project, or “python -m capelin_lib.book.serve” in the book's html folder, " +
          "and open the address that it prints.",
      );
      return;
    }
    load({ asked: true, start: true });
  });

  let keys = [];
  try {
    if (offer && location.protocol !== "file:") keys = Object.keys(localStorage);
  } catch {
    // The browser refuses storage, so nothing was saved.
  }
  const start = keys.includes("counting-capelin/stay-live");
  const isOurs = (key) => [settings.page, ...settings.formerPages].some((page) => key.startsWith(`counting-capelin/edit/${page}/`));
  if (start || keys.some(isOurs)) load({ start });
}
