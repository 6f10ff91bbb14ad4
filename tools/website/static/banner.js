// The line above the first live cell, with the buttons for the whole page.
import { button, make } from "./dom.js";
import { download } from "./notes.js";

/** @import { LiveCell, Page } from "./cell.js" */

/** @param {LiveCell[]} edited */
function question(edited) {
  const answers = edited.filter(({ book }) => book.exercise).length;
  const counts = { "changed cell": edited.length - answers, "exercise answer": answers };
  const losses = Object.entries(counts).flatMap(([what, n]) => (n ? `${n} ${what}${n > 1 ? "s" : ""}` : []));
  return `Erase your ${losses.join(" and ")} on this page, in every tab? Undo works only until you reload or leave.`;
}

export class Banner {
  #restore = button("Restore the page", () => this.#restoreAll());
  #undo = button("Undo", () => this.#undoAll(), { title: "Bring back all your code" });
  #actions = make("span");
  /** @type {LiveCell[]} */
  #restored = [];

  /** @param {Page} page */
  constructor({ runner }) {
    this.runner = runner;
    const words = make("span", {}, "You can change this code and run it. This browser keeps your changes.");
    this.#actions.append(make("span", {}, download("Download")), this.#restore);
    this.element = make("p", { class: "live-banner" }, words, this.#actions, this.#undo);
  }

  refresh() {
    this.#restored = this.#restored.filter((cell) => cell.draft.replaced !== undefined);
    const isTouched = this.runner.live.some((cell) => cell.isTouched);
    // They keep their room, or the first Run would move its own button.
    this.#actions.style.visibility = isTouched ? "" : "hidden";
    this.#actions.hidden = !isTouched && this.#restored.length > 0;
    this.#undo.hidden = !this.#restored.length;
  }

  #restoreAll() {
    const edited = this.runner.live.filter((cell) => cell.isEdited);
    if (edited.length && !confirm(question(edited))) return;
    for (const cell of this.runner.live) cell.restore();
    this.#restored = [...new Set([...this.#restored, ...edited])];
    this.refresh();
    this.#undo.focus({ preventScroll: true });
  }

  #undoAll() {
    for (const cell of this.#restored.splice(0)) cell.undo();
    this.#restore.focus({ preventScroll: true });
  }
}
