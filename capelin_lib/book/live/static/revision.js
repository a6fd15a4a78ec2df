// A cell's code as the reader has it, where it started from, and the way back from a reset.
import { button, make } from "./elements.js";

export class Revision {
  // The published code that the edit started from, and the edits that a reset or a file replaced.
  #from;
  #earlier = [];
  #loading = false;

  constructor(editor, published, onSave) {
    Object.assign(this, { editor, published, onSave });
    this.#from = published;
    this.reset = button("Reset cell", () => this.#reset());
    this.undo = button("", () => this.#bringBack());
    this.changed = make(
      "div",
      { className: "live-note live-changed" },
      "The published cell has changed since you edited it. Your code is above, and this is the new one.",
      make("pre", { tabIndex: 0 }, published),
      button("Keep mine", () => {
        this.#from = published;
        this.typed();
      }),
      button("Use the new one", () => this.#reset()),
    );
    this.#draw();
  }

  get isEdited() {
    return this.editor.source !== this.published;
  }

  // What is stored, or nothing. With `source` equal to `published`, only the undo is left.
  get edit() {
    if (!this.isEdited && !this.#earlier.length) return undefined;
    const source = this.isEdited ? this.editor.source : this.#from;
    return { source, published: this.#from, earlier: this.#earlier };
  }

  set edit(edit) {
    const source = !edit || edit.source === edit.published ? this.published : edit.source;
    this.#from = edit?.published ?? this.published;
    this.#earlier = edit?.earlier ?? [];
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
  replace(edit) {
    if ((edit?.source ?? this.published) === this.editor.source) return;
    const published = edit?.published ?? this.#from;
    this.#put(edit?.source ?? published, published, [...this.#earlier, ...this.#own()]);
  }

  #reset() {
    this.replace();
    this.editor.area.focus();
  }

  // The present code goes to the far end, so that pressing again reaches each version in turn.
  #bringBack() {
    this.#put(this.#earlier.at(-1), this.#from, [...this.#own(), ...this.#earlier]);
    this.editor.area.focus();
  }

  #own() {
    return this.isEdited ? [this.editor.source] : [];
  }

  #put(source, published, versions) {
    const earlier = versions.filter((code, n) => code !== source && versions.lastIndexOf(code) === n);
    this.edit = { source, published, earlier };
    this.onSave(this.edit);
  }

  #draw() {
    this.wasEdited = this.isEdited;
    this.reset.disabled = !this.isEdited;
    this.undo.hidden = !this.#earlier.length;
    this.undo.textContent = this.isEdited ? "Bring back my other code" : "Undo reset";
    this.changed.hidden = !this.isEdited || this.#from === this.published;
  }
}
