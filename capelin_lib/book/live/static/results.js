// What a run adds below a cell's own outputs: the files that it wrote, and its error.
import { make } from "./elements.js";

const HIDDEN_ERROR = "The book’s own code could not finish this result with these inputs. The rest of the page ran on.";

export function fileLinks(files) {
  return files.map(({ name, bytes }) => {
    const link = make("a", { href: URL.createObjectURL(new Blob([bytes])), download: name }, `Download ${name}`);
    return make("p", { className: "live-written" }, link, ` (${bytes.length.toLocaleString("en")} bytes)`);
  });
}

// A reader cannot be asked to mend code that they did not write and have not seen.
export function errorNote(error, ours) {
  const traceback = make("pre", { className: "live-error" }, error);
  if (!ours) return traceback;
  const fold = make("details", {}, make("summary", {}, "What Python said"), traceback);
  return make("div", { className: "live-note" }, HIDDEN_ERROR, fold);
}
