// One live cell: its buttons, its status, and whose output is showing.
import { button, make, write } from "./dom.js";
import { Draft } from "./draft.js";
import { Editor } from "./editor.js";
import * as notes from "./notes.js";
import { Result } from "./result.js";

/** @import { Runner } from "./runner.js" */
/** @import { Store } from "./store.js" */
/** @import { BookCell, Ending, Output, Progress } from "./types.d.ts" */
/** @typedef {{ runner: Runner, store: Store }} Page */

const DOUBLE_TAP = 600; // milliseconds
const STATUS = {
  waiting: "Waiting for another cell…",
  starting: "Starting Python…",
  stalled: "The download has stalled.",
  running: "Running…",
  above: "Running a cell above…",
  done: "",
  retry: "",
  stopped: "Stopped.",
  restarted: "Restore or Clear started Python again before this could finish. Press Run.",
  unfetched: "The download failed. Check the connection, and press Run. If the book has a new edition, reload the page.",
  crashed: "Python crashed. Run will start it again.",
};

let results = 0; // counts them, to tell which came first

export class LiveCell {
  #run = button("Run", (event) => this.#press(event.timeStamp), { class: "live-run", title: "Shift+Enter or Ctrl+Enter" });
  #restore = button("Restore", () => this.#andFocus(() => this.restore(), this.#undo));
  #undo = button("Undo", () => this.#andFocus(() => this.undo(), this.#restore), { title: "Bring back your code" });
  #retry = button("Retry", () => this.#andFocus(() => this.page.runner.python.end({ kind: "retry" }), this.#run));
  #owner = make("span", { class: "live-owner" }, "Your code");
  #status = make("span", { role: "status" });
  #progress = make("progress", { "aria-label": "Download" });
  #unsaved = make("p", { class: "live-warning", role: "alert" });
  #mark = make("p", { class: "live-mark" });
  #frame = make("div", { class: "live-result", "aria-live": "polite" }, this.#mark);
  #lastPress = { time: -Infinity, wasStop: false };
  /** @type {{ context: string, order: number } | undefined} of the result on show */
  #shown;
  /** @type {string | undefined} the context in which the book's own code failed to finish */
  #stoppedIn;

  /**
   * @param {HTMLElement} code the `pre` in its `div.cell`
   * @param {BookCell} book
   * @param {number} place among the chapter's cells
   * @param {string} label
   * @param {Page} page
   */
  constructor(code, book, place, label, page) {
    this.element = /** @type {HTMLElement} */ (code.closest("div.cell"));
    this.book = book;
    this.place = place;
    this.page = page;
    this.stored = this.element.querySelector(":scope > .cell_output");
    this.editor = new Editor(code, book.source, label);
    this.draft = new Draft(book, this.editor, page.store);
    this.result = new Result();
    this.#frame.append(this.result.element, this.result.notes);
    const buttons = [this.#run, this.#retry, this.#restore, this.#undo];
    const bar = make("div", { class: "live-bar" }, this.#owner, this.#status, this.#progress, ...buttons);
    code.closest(".cell_input")?.after(bar, this.#unsaved, this.#frame);
    this.#unsaved.append("This browser will not keep your code. Before you leave, copy it, or ");
    this.#unsaved.append(notes.download("download the notebook"), ".");
    this.#progress.hidden = this.#retry.hidden = true;
    if (book.exercise) {
      this.editor.box.placeholder = "Try it here, in Python";
      this.#restore.textContent = "Clear";
    }

    this.editor.box.addEventListener("input", () => page.runner.refresh());
    this.editor.box.addEventListener("input", () => page.runner.python.start(), { once: true });
    this.editor.box.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !(event.shiftKey || event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      page.runner.run(this);
    });
    this.element.addEventListener("keydown", (event) => {
      if (event.key !== "z" || !(event.ctrlKey || event.metaKey) || this.#undo.hidden) return;
      event.preventDefault();
      this.#andFocus(() => this.undo(), this.editor.box);
    });
  }

  get text() {
    return this.editor.box.value;
  }

  get isEdited() {
    return this.editor.isEdited;
  }

  /** Whether the reader has changed this cell or one above. */
  get isChanged() {
    return this.isEdited || this.page.runner.above(this).some((cell) => cell.isEdited);
  }

  /** @returns {string} the code down to here, as it now stands */
  get context() {
    return JSON.stringify([...this.page.runner.above(this), this].map((cell) => cell.text));
  }

  get hasResult() {
    return this.#shown !== undefined;
  }

  get isTouched() {
    return this.isEdited || this.hasResult || Boolean(this.#status.textContent);
  }

  get wasStopped() {
    return this.isEdited ? this.draft.stopped === this.text : this.#stoppedIn === this.context;
  }

  /** @param {{ text: string, context: string } | undefined} code what did not finish, if anything */
  noteStop(code) {
    this.#stoppedIn = code?.context;
    if (this.draft.stopped === code?.text) return;
    this.draft.stopped = code?.text;
    this.draft.save();
  }

  /** @param {Progress | Ending} news */
  report(news) {
    this.#progress.hidden = news.kind !== "downloading";
    this.#retry.hidden = news.kind !== "stalled";
    if (news.kind === "downloading") {
      this.#progress.value = news.total && news.bytes / news.total;
      write(this.#status, `Downloading ${news.what}${news.total ? `, ${Math.round(news.total / 1e6)} MB` : ""}…`);
    } else {
      write(this.#status, STATUS[news.kind]);
    }
    if (news.kind === "downloading") this.refresh(); // which is frequent, and changes no other cell
    else this.page.runner.refresh();
  }

  /**
   * @param {Output[]} outputs
   * @param {string} context
   */
  show(outputs, context) {
    this.#shown = { context, order: ++results };
    this.result.show(outputs);
    this.refresh();
  }

  /**
   * @param {Ending} ending
   * @param {Element[]} remarks
   */
  conclude({ kind, error }, remarks) {
    if (!this.hasResult) return;
    if (error) this.result.addError(error, this.place);
    if (this.result.isEmpty && kind !== "done") this.#shown = undefined;
    else this.result.notes.append(...(this.result.isEmpty ? [notes.noOutput()] : []), ...remarks);
  }

  restore() {
    this.page.runner.forget(this);
    this.draft.replace(this.book.source);
    this.#shown = undefined;
    this.result.show([]);
    setTimeout(() => this.page.runner.isBusy(this) || this.report({ kind: "done" })); // once a stop has been reported
    this.page.runner.refresh();
  }

  undo() {
    this.draft.replace(this.draft.replaced ?? this.text);
    this.page.runner.refresh();
  }

  refresh() {
    const isBusy = this.page.runner.isBusy(this);
    this.element.classList.toggle("live-edited", this.isEdited);
    this.element.classList.toggle("live-own", this.hasResult);
    this.#owner.hidden = !this.isEdited || this.hasResult;
    this.#restore.hidden = !this.isTouched;
    this.#undo.hidden = this.draft.replaced === undefined;
    this.#unsaved.hidden = !this.draft.isUnsaved;
    this.#frame.hidden = !this.hasResult && !(this.stored && this.isChanged);
    this.#frame.setAttribute("aria-busy", String(isBusy));
    write(this.#run, isBusy ? "Stop" : "Run");
    write(this.#mark, this.#whose());
  }

  #whose() {
    if (!this.#shown) return this.isEdited ? "The book's output, for the code as it was:" : notes.BELOW_A_CHANGE;
    const { context, order } = this.#shown;
    if (context !== this.context) return "Your result, from before the code was changed:";
    const isBehind = this.page.runner.above(this).some((cell) => (cell.#shown?.order ?? 0) > order);
    if (isBehind) return "Your result, from before a cell above ran again:";
    return this.book.exercise ? "Your result:" : "Your result, not the book's:";
  }

  /**
   * The second tap of a double must not take back the first.
   * @param {number} time
   */
  #press(time) {
    const { runner } = this.page;
    const isStop = runner.isBusy(this);
    if (isStop !== this.#lastPress.wasStop && time - this.#lastPress.time < DOUBLE_TAP) return;
    this.#lastPress = { time, wasStop: isStop };
    if (isStop) runner.stop(this);
    else runner.run(this);
  }

  /**
   * The button that was pressed goes, so another takes the focus.
   * @param {() => void} action
   * @param {HTMLElement} next
   */
  #andFocus(action, next) {
    action();
    (next.hidden ? this.#run : next).focus({ preventScroll: true });
  }
}
