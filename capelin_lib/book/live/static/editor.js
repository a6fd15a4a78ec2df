// A text area laid over the page's own highlighted code. So it has the theme's colours, and the
// browser's own undo, selection, phone keyboard and screen reading.
import { make } from "./elements.js";

const INDENT = "    ";

export class Editor {
  // Tab moves on to the next control, until the reader starts to work in the cell.
  #tabIndents = false;

  constructor(pre, source, label, { onEdit, onRun, colour }) {
    Object.assign(this, { pre, onEdit, colour });
    this.original = { source, html: pre.innerHTML };
    const area = (this.area = make("textarea", { value: source, spellcheck: false, wrap: "off" }));
    for (const name of ["autocapitalize", "autocomplete", "autocorrect"]) area.setAttribute(name, "off");
    area.ariaLabel = `${label}. Shift+Enter runs it. Escape, then Tab, leaves it.`;
    pre.ariaHidden = "true";
    pre.tabIndex = -1;
    pre.parentNode.classList.add("live-editor");
    pre.after(area);

    area.oninput = () => this.#changed();
    area.onscroll = () => ((pre.scrollLeft = area.scrollLeft), (area.scrollTop = 0));
    area.onpointerdown = () => (this.#tabIndents = true);
    area.onblur = () => (this.#tabIndents = false);
    area.onkeydown = (event) => {
      if (event.isComposing || (event.key === "Tab" && !this.#tabIndents)) return;
      if (event.key !== "Shift") this.#tabIndents = event.key !== "Escape";
      // The theme has shortcuts of its own, such as the arrow keys for the next page.
      event.stopPropagation();
      if (event.key === "Tab") this.#indent(event.shiftKey);
      else if (event.key !== "Enter") return;
      else if (event.shiftKey || event.ctrlKey || event.metaKey) onRun();
      else this.#newLine();
      event.preventDefault();
    };
  }

  get source() {
    return this.area.value;
  }

  set source(text) {
    this.area.value = text;
    this.#changed();
  }

  showOriginal(chosen) {
    if (chosen === this.area.hidden) return;
    this.area.hidden = chosen;
    this.pre.ariaHidden = String(!chosen);
    this.#draw();
  }

  #changed() {
    this.#draw();
    this.onEdit();
  }

  #draw() {
    const { source, pre } = this;
    if (source === this.original.source || this.area.hidden) pre.innerHTML = this.original.html;
    else pre.textContent = `${source}\n`;
    pre.scrollLeft = this.area.scrollLeft;
    this.recolour();
  }

  // Python does the colouring, so an edit stays plain while Python is busy.
  async recolour() {
    const { source } = this;
    const html = source === this.original.source ? null : await this.colour(`${source}\n`);
    if (html && source === this.source && !this.area.hidden) this.pre.innerHTML = html;
  }

  // Unlike setting the value, this can be undone.
  #type(text) {
    document.execCommand("insertText", false, text);
  }

  #lineStart() {
    return this.source.slice(0, this.area.selectionStart).lastIndexOf("\n") + 1;
  }

  #newLine() {
    const line = this.source.slice(this.#lineStart(), this.area.selectionStart);
    this.#type(`\n${line.match(/^ */)[0]}${/[:([{]\s*$/.test(line) ? INDENT : ""}`);
  }

  #indent(backwards) {
    const { area, source } = this;
    const wasCaret = area.selectionStart === area.selectionEnd;
    if (wasCaret && !backwards) return this.#type(INDENT);
    const start = this.#lineStart();
    const end = `${source}\n`.indexOf("\n", area.selectionEnd - (wasCaret ? 0 : 1));
    const lines = source.slice(start, end);
    const moved = backwards ? lines.replace(/^ {1,4}/gm, "") : lines.replace(/^(?=.)/gm, INDENT);
    if (moved === lines) return;
    area.setSelectionRange(start, end);
    this.#type(moved);
    // Chromium puts the caret on the line above when this empties the last line.
    area.setSelectionRange(wasCaret ? start + moved.length : start, start + moved.length);
  }
}
