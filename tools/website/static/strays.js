// The reader's text for a cell that this edition has changed or removed. It stays until discarded.
import { button, make } from "./dom.js";

/** @import { LiveCell, Page } from "./cell.js" */
/** @import { Work } from "./types.d.ts" */

export class Strays {
  /** @type {Map<string, HTMLElement>} */
  #boxes = new Map();

  /**
   * @param {Page} page
   * @param {Element} home they go after this, if their cell has gone
   */
  constructor(page, home) {
    this.page = page;
    this.home = home;
  }

  /** @returns {[string, Work][]} */
  get all() {
    const { store, runner } = this.page;
    const strays = store.keys().filter((key) => !runner.live.some(({ book }) => book.key === key));
    return strays.sort().map((key) => [key, store.read(key) ?? { text: "" }]);
  }

  show() {
    for (const [key, work] of this.all) {
      const cell = this.page.runner.live.find(({ book }) => work.id && book.id === work.id);
      this.#boxes.get(key)?.remove();
      const box = this.#draw(key, work, cell);
      this.#boxes.set(key, box);
      (cell?.element ?? this.home).after(box);
    }
  }

  /**
   * @param {string} key
   * @param {Work} work
   * @param {LiveCell | undefined} cell what its cell has become
   */
  #draw(key, work, cell) {
    const { store, runner } = this.page;
    const why = cell
      ? "The book has changed the cell above since you edited it. This was your code:"
      : "You wrote this in a cell that the book has since changed or removed:";
    const code = make("pre", { translate: "no" }, work.text);
    /** @param {LiveCell} cell any text of the reader's that it has takes this one's place */
    const swap = (cell) => {
      const other = cell.isEdited ? { ...work, text: cell.text } : undefined;
      cell.draft.replace(work.text);
      if (!cell.draft.isUnsaved) {
        store.write(key, other);
        cell.draft.replaced = undefined; // Undo would drop the older text. This button swaps back
      }
      box.remove();
      this.show();
      runner.refresh();
      cell.editor.box.focus();
    };
    const discard = button("Discard", () => {
      code.hidden = !code.hidden;
      store.write(key, code.hidden ? undefined : work);
      discard.textContent = code.hidden ? "Undo" : "Discard";
    });
    const box = make("div", { class: "live-stray" }, make("p", { class: "live-warning" }, why), code);
    box.append(make("p", {}, ...(cell ? [button("Put it in the cell", () => swap(cell)), " "] : []), discard));
    return box;
  }
}
