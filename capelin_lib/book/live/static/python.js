// The page's handle on the worker. A static host cannot send the headers that an interrupt needs,
// so the only way to stop Python is to end its worker.
import { publishedNotebook, siteFile } from "./site.js";

export class Stopped extends Error {}

export class Python {
  #worker;
  #waiting = new Map();
  #count = 0;
  #ended;

  constructor(settings, onProgress) {
    this.ready = this.#start(settings, onProgress);
  }

  // Our own files come first. If they are gone, the far larger download of Python is of no use.
  async #start(settings, onProgress) {
    onProgress({ words: "Loading the book's library…", done: 0 });
    publishedNotebook(settings.page).catch(() => null);
    const [script, ...archives] = await Promise.all(["worker.js", ...settings.archives].map(siteFile));
    if (this.#ended) throw this.#ended;
    this.#worker = new Worker(URL.createObjectURL(new Blob([script], { type: "text/javascript" })), { type: "module" });
    this.#worker.onmessage = ({ data: { id, value, failure, progress } }) => {
      if (progress) return onProgress(progress);
      const { resolve, reject } = this.#waiting.get(id);
      this.#waiting.delete(id);
      failure === undefined ? resolve(value) : reject(new Error(failure));
    };
    this.#worker.onerror = (event) => this.end(new Error(event.message ?? "the worker did not load"));
    await this.call("start", {
      indexURL: new URL(settings.pyodide, import.meta.url).href,
      packages: settings.packages,
      archives,
      sources: settings.cells.map((cell) => cell.source),
      iPad: navigator.platform === "MacIntel" && navigator.maxTouchPoints > 1,
    });
  }

  call(name, ...values) {
    if (this.#ended) return Promise.reject(this.#ended);
    return new Promise((resolve, reject) => {
      this.#waiting.set(++this.#count, { resolve, reject });
      this.#worker.postMessage({ id: this.#count, name, values });
    });
  }

  end(reason = new Stopped()) {
    this.#ended = reason;
    this.#worker?.terminate();
    for (const { reject } of this.#waiting.values()) reject(reason);
    this.#waiting.clear();
  }
}
