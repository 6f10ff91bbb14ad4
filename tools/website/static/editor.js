// A text box with invisible text, laid over the highlighted code, which follows what is typed.
import { make } from "./dom.js";
import { highlight } from "./highlight.js";
import { withoutPrompts } from "./prompts.js";

export class Editor {
  /**
   * @param {HTMLElement} code the book's own `pre`
   * @param {string} source
   * @param {string} label
   */
  constructor(code, source, label) {
    const original = [...code.childNodes];
    this.source = source;
    this.box = make("textarea", {
      "aria-label": label,
      "aria-keyshortcuts": "Shift+Enter Control+Enter",
      autocapitalize: "off",
      autocomplete: "off",
      autocorrect: "off",
      spellcheck: "false",
    });
    this.box.value = source;
    this.colour = () => {
      code.replaceChildren(...(this.isEdited ? [highlight(`${this.box.value}\n`)] : original));
      this.box.scrollTop = 0;
    };
    this.box.addEventListener("input", this.colour);
    this.box.addEventListener("keydown", (event) => {
      const plain = !(event.shiftKey || event.ctrlKey || event.metaKey || event.altKey);
      if (event.key === "Enter" && plain && !event.isComposing) {
        event.preventDefault();
        this.#newLine();
      }
    });
    this.box.addEventListener("paste", (event) => this.#paste(event));
    code.setAttribute("aria-hidden", "true");
    code.after(this.box);
  }

  get isEdited() {
    return this.box.value !== this.source;
  }

  /**
   * Without the focus, which would raise a phone's keyboard, and with no `input` event.
   * @param {string} text
   */
  set(text) {
    if (text === this.box.value) return;
    this.box.value = text;
    this.colour();
  }

  /** Tab is left to move the focus, so Enter does the indenting. */
  #newLine() {
    const { line, indent } = this.#beforeCaret();
    this.#type(`\n${indent}${/^[^#]*:\s*$/.test(line) ? "    " : ""}`);
  }

  /**
   * Every line of a session goes at the caret's indent, or some would fall out of a loop.
   * @param {ClipboardEvent} event
   */
  #paste(event) {
    const lines = withoutPrompts(event.clipboardData?.getData("text/plain") ?? "");
    if (!lines) return;
    event.preventDefault();
    this.#type(lines.join(`\n${this.#beforeCaret().indent}`));
  }

  #beforeCaret() {
    const line = this.box.value.slice(0, this.box.selectionStart).split("\n").pop() ?? "";
    return { line, indent: line.slice(0, line.length - line.trimStart().length) };
  }

  /** @param {string} text */
  #type(text) {
    if (document.execCommand("insertText", false, text)) return; // the one way that Undo can undo
    this.box.setRangeText(text, this.box.selectionStart, this.box.selectionEnd, "end");
    this.box.dispatchEvent(new Event("input"));
  }
}
