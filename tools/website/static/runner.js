// What Run does: first the cells above that have not run as they now stand, whole and in order.
import { LiveCell } from "./cell.js";
import * as notes from "./notes.js";
import { Python } from "./python.js";

/** @import { BookCell, Ending } from "./types.d.ts" */

export class Runner {
  /** @type {(LiveCell | BookCell)[]} in order. One that cannot run is only the book's */
  cells = [];
  /** @type {LiveCell[]} those whose Run was pressed, the first of which is under way */
  #queue = [];
  /** @type {LiveCell | undefined} */
  #running;
  /** @type {Map<LiveCell | BookCell, { text?: string, context?: string, failure?: string }>} in this Python */
  #ran = new Map();
  /** whether this Python has run nothing but the book's code */
  #isBooks = true;
  /** is told when the cells have been brought up to date */
  refreshed = () => {};

  /** @param {string} setUp */
  constructor(setUp) {
    this.python = new Python(setUp, () => {
      this.#ran.clear();
      this.#isBooks = true;
    });
  }

  get live() {
    return this.cells.filter((cell) => cell instanceof LiveCell);
  }

  /** @param {LiveCell} cell */
  above(cell) {
    return this.live.filter(({ place }) => place < cell.place);
  }

  /** @param {LiveCell} cell */
  isBusy(cell) {
    return cell === this.#running || this.#queue.includes(cell);
  }

  refresh() {
    for (const cell of this.live) cell.refresh();
    this.refreshed();
  }

  /** @param {LiveCell} cell */
  async run(cell) {
    if (this.isBusy(cell)) return;
    if (this.#queue.push(cell) > 1) return cell.report({ kind: "waiting" });
    while (this.#queue.length) {
      const { kind } = await this.#reach(this.#queue[0]);
      if (kind !== "retry") this.#queue.shift()?.report({ kind });
    }
    this.refresh();
  }

  /** @param {LiveCell} cell */
  stop(cell) {
    const place = this.#queue.indexOf(cell);
    if (place > 0) this.#queue.splice(place, 1)[0].report({ kind: "stopped" });
    if (place === 0 || cell === this.#running) this.python.end({ kind: "stopped" });
  }

  /**
   * Leave no trace of a cell's code. Only a new Python also loses what was cached, or set in a module.
   * @param {LiveCell} cell
   */
  forget(cell) {
    const isUnderWay = cell === this.#queue[0] || cell === this.#running;
    if (!isUnderWay && !this.#ran.has(cell)) return this.stop(cell); // which may be waiting
    for (const waiting of this.#queue.splice(1)) waiting.report({ kind: "restarted" });
    this.python.end({ kind: "restarted" });
    this.python.start();
  }

  /** @param {LiveCell} target */
  async #reach(target) {
    // Code that was restored by hand, or in another tab, must leave no trace either.
    const isRestored = this.live.some((cell) => !cell.isEdited && (this.#ran.get(cell) ?? cell).text !== cell.text);
    if (isRestored) this.python.end({ kind: "restarted" });
    for (const [place, cell] of this.cells.slice(0, target.place).entries()) {
      let ending;
      if (cell instanceof LiveCell) {
        if (this.#isDue(cell)) ending = await this.#execute(cell, target);
      } else if (!this.#ran.has(cell)) {
        this.#ran.set(cell, {});
        const request = { place, source: cell.source, needs: cell.needs };
        ending = await this.python.run(request, (message) => message.kind !== "outputs" && target.report(message));
      }
      if (ending && ending.kind !== "done") return ending;
    }
    return this.#execute(target, target);
  }

  /** @param {LiveCell} cell */
  #isDue(cell) {
    return this.#ran.get(cell)?.text !== cell.text && cell.text.trim() !== "" && !cell.wasStopped;
  }

  /**
   * @param {LiveCell} cell
   * @param {LiveCell} target
   * @returns {Promise<Ending>}
   */
  async #execute(cell, target) {
    const { text, context } = cell;
    const isBooks = this.#isBooks && !cell.isChanged;
    // The book's own cell, on its first run, needs no result if that would only repeat the page.
    let isSeen = cell === target || cell.isEdited || cell.hasResult || this.#ran.has(cell);
    let hasBegun = false;
    this.#running = cell;
    const ending = await this.python.run({ place: cell.place, source: text }, (message) => {
      if (message.kind !== "outputs") return target.report(message);
      isSeen ||= !isBooks && (message.outputs.length > 0 || cell.stored !== null);
      if (isSeen) cell.show(message.outputs, context);
      if (!hasBegun) target.report({ kind: cell === target ? "running" : "above" });
      hasBegun = true;
    });
    this.#running = undefined;
    if (ending.kind === "done") {
      this.#ran.set(cell, { text, context, failure: ending.error?.name });
      this.#isBooks = isBooks;
      cell.noteStop(undefined);
    } else if (hasBegun && !isBooks && ending.kind !== "restarted") {
      cell.noteStop({ text, context });
    }
    if (ending.error && !isSeen) cell.show([], context);
    if (hasBegun) {
      cell.conclude(ending, [
        ...(ending.pasted ? [notes.pastedOutput()] : []),
        ...(cell === target ? this.#notesOnAbove(target) : []),
      ]);
      if (cell.hasResult && !this.#queue.includes(cell)) cell.report(ending);
      if (ending.kind === "stopped" && !isBooks) this.python.start(); // ready when the cell is mended
    }
    return ending;
  }

  /** @param {LiveCell} target */
  #notesOnAbove(target) {
    const found = [];
    /** @type {LiveCell[]} */
    const behind = [];
    for (const cell of this.above(target).filter(({ text }) => text.trim())) {
      const { failure, context = cell.context } = this.#ran.get(cell) ?? {};
      if (cell.wasStopped) found.push(notes.stoppedAbove(cell.place));
      else if (failure) found.push(notes.failedAbove(cell.place, failure));
      if (context !== cell.context) behind.push(cell);
    }
    const catchUp = () => [...behind, target].forEach((cell) => this.run(cell));
    return behind.length ? [...found, notes.behindAbove(catchUp)] : found;
  }
}
