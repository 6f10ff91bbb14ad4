// The cells that cannot run on the page: the folded ones, and those that need another package.
import { make } from "./dom.js";
import * as notes from "./notes.js";

/**
 * Say so beside each folded cell's code.
 * @param {string} setUp
 */
export function noteFoldedCode(setUp) {
  for (const input of document.querySelectorAll("div.cell details .cell_input")) {
    const isSetUp = input.querySelector("pre")?.textContent?.trim() === setUp.trim();
    input.closest("div.cell")?.classList.add("live-not");
    input.after(isSetUp ? notes.setUp() : notes.folded());
  }
}

/** Mark their outputs below the reader's first change, and no others. */
export function markOutputs() {
  let isBelow = false;
  for (const cell of document.querySelectorAll("div.cell:is(.live-edited, .live-not)")) {
    isBelow ||= cell.matches(".live-edited");
    const output = cell.matches(".live-not") ? cell.querySelector(":scope > .cell_output") : null;
    const mark = cell.querySelector(":scope > .live-mark");
    if (!isBelow) mark?.remove();
    else if (!mark) output?.before(make("p", { class: "live-mark" }, notes.BELOW_A_CHANGE));
  }
}
