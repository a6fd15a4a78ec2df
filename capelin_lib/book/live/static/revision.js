// A cell's code as the reader has it, where it started from, and the way back from a reset.
import { button, make } from "./elements.js";

export class Revision {
  // The published code that the edit started from, and the edit that a reset or a file replaced.
  #from;
  #previous;
  #loading = false;

  constructor(editor, published, onSave) {
    Object.assign(this, { editor, published, onSave });
    this.#from = published;
    this.reset = button("Reset cell", () => this.#switchTo());
    this.undo = button("", () => this.#switchTo({ source: this.#previous, published: this.#from }, true));
    this.changed = make(
      "div",
      { className: "live-note live-changed" },
      "The published cell has changed since you edited it. Your code is above, and this is the new one.",
      make("pre", { tabIndex: 0 }, published),
      button("Keep mine", () => {
        this.#from = published;
        this.typed();
      }),
      button("Use the new one", () => this.#switchTo()),
    );
    this.#draw();
  }

  get isEdited() {
    return this.editor.source !== this.published;
  }

  // What is stored, or nothing. With `source` equal to `published`, only the undo is left.
  get edit() {
    if (!this.isEdited && this.#previous === undefined) return undefined;
    const source = this.isEdited ? this.editor.source : this.#from;
    return { source, published: this.#from, previous: this.#previous };
  }

  set edit(edit) {
    const source = !edit || edit.source === edit.published ? this.published : edit.source;
    this.#from = edit?.published ?? this.published;
    this.#previous = edit?.previous;
    this.#loading = true;
    if (source !== this.editor.source) this.editor.source = source;
    this.#loading = false;
    this.#draw();
  }

  typed() {
    if (this.#loading) return;
    // An edit that begins now begins from the present code.
    if (!this.wasEdited) this.#from = this.published;
    this.#draw();
    this.onSave(this.edit);
  }

  // Puts in another edit, or the published code, and keeps what it replaces.
  replace(edit, undoing = false) {
    const source = edit?.source ?? this.published;
    if (source === this.editor.source && !undoing) return;
    const kept = undoing ? undefined : this.#previous;
    const previous = this.isEdited && source !== this.editor.source ? this.editor.source : kept;
    const from = edit?.published ?? this.#from;
    this.edit = { source: edit ? source : from, published: from, previous };
    this.onSave(this.edit);
  }

  #switchTo(edit, undoing) {
    this.replace(edit, undoing);
    this.editor.area.focus();
  }

  #draw() {
    this.wasEdited = this.isEdited;
    this.reset.disabled = !this.isEdited;
    this.undo.hidden = this.#previous === undefined;
    this.undo.textContent = this.isEdited ? "Bring back my other code" : "Undo reset";
    this.changed.hidden = !this.isEdited || this.#from === this.published;
  }
}
