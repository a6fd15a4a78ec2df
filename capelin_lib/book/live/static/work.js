// The reader's work on one page: keeping it in the browser, and moving it to and from a file.
import { button, make } from "./elements.js";
import * as notebook from "./notebook.js";
import { publishedNotebook } from "./site.js";
import { Store } from "./store.js";

const MOST_BYTES = 100_000_000;

const count = (number, thing) => `${number} ${thing}${number === 1 ? "" : "s"}`;

export class Work {
  // Code with no cell to go in: its cell has left the book, or it was added in Jupyter.
  #loose = new Map();
  #unsaved = new Set();
  #refusal = "";

  constructor(settings, cells, { onChange, onReset }) {
    Object.assign(this, { settings, cells, onChange, store: new Store(settings) });
    const file = make("input", { type: "file", accept: ".ipynb", hidden: true });
    file.onchange = async () => {
      if (file.files.length) await this.#open(file.files[0]);
      file.value = "";
    };
    this.stayLive = make("input", { type: "checkbox", onchange: () => this.#chooseToStay() });
    this.said = make("p", { role: "status" });
    this.looseList = make("div");
    this.element = make(
      "div",
      { className: "live-work", role: "group", ariaLabel: "Your work" },
      button("Download my notebook", () => this.download()),
      button("Open a notebook", () => file.click()),
      button("Reset page", onReset),
      make("label", {}, this.stayLive, " Stay live: start Python on each page while I read"),
      file,
      this.said,
      this.looseList,
    );
    addEventListener("storage", () => this.load());
    // A page that the Back button brings out of the browser's memory has missed those events.
    addEventListener("pageshow", ({ persisted }) => persisted && this.load());
    addEventListener("beforeunload", (event) => this.trouble && event.preventDefault());
  }

  get exists() {
    return this.#loose.size > 0 || this.cells.some((cell) => cell.isEdited);
  }

  // Why some of the work is not saved, or nothing.
  get trouble() {
    return this.#unsaved.size && this.exists ? this.#refusal : "";
  }

  load() {
    let stored;
    try {
      stored = this.store.read();
      this.stayLive.checked = this.store.staysLive;
    } catch {
      // Nothing can have been saved either, and the first edit will say so.
      return;
    }
    for (const cell of this.cells) {
      const edit = stored.get(cell.name);
      if (edit?.unreadable || !cell.editor) continue;
      if (!this.#unsaved.has(cell.name)) cell.edit = edit;
      stored.delete(cell.name);
    }
    const unsaved = [...this.#loose].filter(([name]) => this.#unsaved.has(name));
    const own = [...stored].filter(([, edit]) => edit.source !== edit.published);
    this.#loose = new Map([...own, ...unsaved]);
    this.#listLoose();
  }

  save(name, edit) {
    try {
      this.store.write(name, edit);
      this.#unsaved.delete(name);
    } catch (error) {
      this.#unsaved.add(name);
      const full = error.name === "QuotaExceededError";
      this.#refusal = full ? "this browser’s storage is full" : "this browser refuses storage";
    }
  }

  discardAll() {
    for (const cell of this.cells) cell.edit = undefined;
    this.#discard([...this.cells.map((cell) => cell.name), ...this.#loose.keys()]);
    this.said.textContent = "";
  }

  #discard(names) {
    for (const name of names) {
      this.#loose.delete(name);
      this.#unsaved.delete(name);
      try {
        this.store.discard(name);
      } catch {
        // A browser that refuses storage holds nothing to discard.
      }
    }
    this.#listLoose();
  }

  #listLoose() {
    const boxes = [...this.#loose].map(([name, { source, unreadable }]) => {
      const words = unreadable
        ? `This page cannot read what was saved for the cell “${name}”. A later edition may have saved it.`
        : `Your code “${name}” has no cell on this page. You can copy it into one.`;
      const discard = button("Discard it", () => confirm("Discard this code for good?") && this.#discard([name]));
      return make("div", { className: "live-note" }, words, make("pre", { tabIndex: 0 }, source), discard);
    });
    this.looseList.replaceChildren(...boxes);
    this.onChange();
  }

  #chooseToStay() {
    try {
      this.store.staysLive = this.stayLive.checked;
    } catch {
      this.stayLive.checked = false;
      this.said.textContent = "This browser refuses storage, so it cannot remember that choice.";
    }
  }

  async download() {
    const found = await publishedNotebook(this.settings.page).catch(() => undefined);
    const published = found && notebook.fits(found, this.cells) ? found : undefined;
    const content = notebook.write(published, this.settings, this.cells, this.#loose);
    const href = URL.createObjectURL(new Blob([content], { type: "application/x-ipynb+json" }));
    const download = `${this.settings.page.split("/").slice(-2).join("-")}.ipynb`;
    make("a", { href, download }).click();
    const outdated = this.cells.some((cell) => cell.state === "outdated");
    this.said.textContent = [
      `${download} has all your code.`,
      outdated ? "Outdated results are left out: press Run all first to have them in it." : "",
      published ? "" : "It lacks the page’s text, because the site is out of reach or has been updated.",
    ].join(" ");
  }

  async #open(file) {
    let edits;
    try {
      if (file.size > MOST_BYTES) throw new Error("it is over 100 MB");
      edits = notebook.read(await file.text(), this.settings);
    } catch (error) {
      this.said.textContent = `${file.name} was not opened, because ${error.message}. Nothing has changed.`;
      return;
    }
    const replaced = this.cells.filter((cell) => cell.isEdited && cell.source !== edits.get(cell.name)?.source);
    const question = `This replaces your edits in ${count(replaced.length, "cell")}. Each will have a button to undo that.`;
    if (replaced.length && !confirm(question)) {
      this.said.textContent = `${file.name} was not opened. Nothing has changed.`;
      return;
    }
    const total = edits.size;
    for (const cell of this.cells.filter((cell) => cell.editor)) {
      cell.replace(edits.get(cell.name));
      edits.delete(cell.name);
    }
    for (const [wanted, edit] of edits) {
      if ([...this.#loose.values()].some(({ source }) => source === edit.source)) continue;
      let name = wanted;
      while (this.#loose.has(name) || this.cells.some((cell) => cell.name === name)) name += "+";
      this.#loose.set(name, edit);
      this.save(name, edit);
    }
    this.#listLoose();
    this.said.textContent =
      `Opened ${file.name}, with ${count(total, "edited cell")}. Nothing has been run: read the code, ` +
      "then press Run all. The file’s text and results are not brought in.";
  }
}
