// What the page says beside a cell or a result.
import { button, make } from "./dom.js";

export const BELOW_A_CHANGE = "The book's output, from before your change above:";

/** @param {...(Node | string)} words */
const note = (...words) => make("p", { class: "live-note" }, ...words);

/**
 * @param {number} place
 * @param {string} [words]
 */
export function linkTo(place, words = "A cell above") {
  return make("a", { href: `#live-cell-${place}` }, words);
}

/** No link, which a browser could save without the reader's work. notebook.js hears its clicks. */
export function download(words = "the notebook") {
  return make("button", { type: "button", class: "live-download" }, words);
}

/** @param {string} needs */
export const needsNotebook = (needs) => note(`This needs ${needs}, so it runs only in `, download(), ".");
export const folded = () => note("For reading. To change or run it, use ", download(), ".");
export const setUp = () => note("For reading. The cells below can use these names.");
export const noOutput = () => note("It ran, and has no output.");
export const packages = () => note("The page has lanchester, NumPy, mpmath, SymPy and the standard library.");
export const sympyCame = () => note("SymPy had yet to be downloaded. Run the cell again.");
export const pastedOutput = () => note("The last line may be pasted output. If so, delete it and run again.");

/** @param {number} place */
export const stoppedAbove = (place) => note(linkTo(place), " was stopped, so this cell ran without it.");

/**
 * @param {number} place
 * @param {string} name
 */
export function failedAbove(place, name) {
  return note(linkTo(place), ` ended in ${name}. This cell ran without the rest of it.`);
}

/** @param {() => void} catchUp */
export function behindAbove(catchUp) {
  return note("Some cells above last ran before your change. ", button("Run them again", catchUp));
}
