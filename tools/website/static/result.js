// Draw a run's outputs, in the forms that the book gives its own.
import { make } from "./dom.js";
import * as notes from "./notes.js";

/** @import { Failure, Output } from "./types.d.ts" */

const KEPT_TAGS = "b br caption code div em i li ol p pre span strong sub sup table tbody td tfoot th thead tr ul";

export class Result {
  element = make("div", { class: "live-outputs", translate: "no" });
  notes = make("div", { class: "live-notes" });
  /** @type {Output[]} */
  #shown = [];

  get isEmpty() {
    return !this.element.hasChildNodes();
  }

  /**
   * Show these alone. Those that are there already are not drawn again.
   * @param {Output[]} outputs
   */
  show(outputs) {
    const differs = this.#shown.findIndex((old, i) => old.kind !== outputs[i]?.kind || old.text !== outputs[i].text);
    const kept = differs < 0 ? this.#shown.length : differs;
    const gone = [...this.element.children].slice(kept);
    window.MathJax?.typesetClear?.(gone);
    gone.forEach((element) => element.remove());
    this.notes.replaceChildren();
    for (const output of outputs.slice(kept)) {
      const drawn = this.element.appendChild(draw(output));
      drawn.classList.add(`live-${output.kind}`);
      if (output.kind === "latex") window.MathJax?.typesetPromise?.([drawn]).catch(() => {});
    }
    this.#shown = outputs;
  }

  /**
   * @param {Failure} error
   * @param {number} place its cell's, among the chapter's
   */
  addError({ name, text, places, needs }, place) {
    const report = make("pre", { class: "live-error" }, make("strong", {}, name), text && `: ${text}`);
    for (const { cell, line, code } of places) {
      const other = notes.linkTo(cell, cell < place ? "A cell above" : "A cell below");
      report.append("\n", ...(cell === place ? ["Line"] : [other, ", line"]), ` ${line}: ${code}`);
    }
    this.element.append(report);
    if (needs) this.notes.append(needs === "SymPy" ? notes.sympyCame() : notes.needsNotebook(needs));
    else if (name === "ModuleNotFoundError") this.notes.append(notes.packages());
  }
}

/** @param {Output} output */
function draw({ kind, text }) {
  switch (kind) {
    case "html":
      return make("div", {}, ...inert(new DOMParser().parseFromString(text, "text/html").body));
    case "latex":
      return make("div", { class: "math", tabindex: "0" }, `\\[${withoutDollars(text)}\\]`);
    case "cut":
      return make("p", {}, "The output is cut here, because it is too long to show. It ends:");
    default:
      return make("pre", { tabindex: "0" }, text); // which may scroll
  }
}

/** @param {string} latex */
function withoutDollars(latex) {
  const formula = /^\s*(\$\$?)([^$]*)\1\s*$/.exec(latex);
  return formula ? formula[2] : latex.includes("$") ? `\\text{${latex}}` : latex;
}

/**
 * A node's children, as text and tables only: nothing that could run, or fetch.
 * @param {Node} node
 * @returns {(Node | string)[]}
 */
function inert(node) {
  return [...node.childNodes].flatMap((child) => {
    if (child instanceof Text) return [child.data];
    if (!(child instanceof Element) || ["script", "style"].includes(child.localName)) return [];
    if (!KEPT_TAGS.split(" ").includes(child.localName)) return inert(child);
    const copy = document.createElement(child.localName);
    for (const name of ["colspan", "rowspan"]) {
      if (child.hasAttribute(name)) copy.setAttribute(name, child.getAttribute(name) ?? "");
    }
    copy.append(...inert(child));
    return [copy];
  });
}
