// Finish a notebook as it is downloaded: the site's address, and the reader's work.
import { make } from "./dom.js";

/** @import { BookCell, Chapter } from "./types.d.ts" */
/** @typedef {{ book?: BookCell, text: string }} Edit one with no cell is a stray */
/** @typedef {{ cell_type: string, id?: string, source: string, metadata: { tags?: string[] } }} NotebookCell */

const HIDING = ["hide-input", "hide-cell", "remove-input", "remove-cell"];

/**
 * @param {Chapter} chapter
 * @param {string} site its address, with no final slash
 * @param {() => Edit[]} edits
 */
export function finishDownloads({ notebook, placeholder }, site, edits) {
  const address = new URL(notebook, location.href).href;
  const name = decodeURIComponent(address.slice(address.lastIndexOf("/") + 1));

  /** @param {string} prose */
  const addressed = (prose) =>
    prose
      .replace(placeholder.note, "")
      .replace(` @ ${placeholder.site}/`, () => ` @ ${site}/`)
      .replace(/\]\((\.\.\/[^)\s]*)\)/g, (_, path) => `](${new URL(path, address)})`);

  async function save() {
    const response = await fetch(address, { cache: "no-cache" });
    if (!response.ok) throw new Error(`status ${response.status}`);
    const content = await response.json();
    for (const cell of content.cells) {
      cell.source = [cell.source].flat().join("");
      if (cell.cell_type === "markdown") cell.source = addressed(cell.source);
    }
    addEdits(content.cells, edits());
    const file = new Blob([JSON.stringify(content, null, 1)], { type: "application/x-ipynb+json" });
    make("a", { href: URL.createObjectURL(file), download: name }).click();
  }

  // The theme's link becomes a button, since "Save link as" would fetch the file with no edits.
  const link = document.querySelector("a.btn-download-source-button");
  link?.replaceWith(make("button", { type: "button", class: `${link.className} live-download` }, ...link.childNodes));

  /** @param {MouseEvent} event of the left or the middle button */
  function download({ target, button, detail }) {
    if (button > 1 || detail > 1 || !(target instanceof Element && target.closest(".live-download"))) return;
    save().catch(() => alert("The notebook could not be fetched. Check the connection, and try again."));
  }
  document.addEventListener("click", download);
  document.addEventListener("auxclick", download);
}

/**
 * The notebook may be of a newer edition than the page. What has no place in it goes at the end.
 * @param {NotebookCell[]} cells
 * @param {Edit[]} edits
 */
function addEdits(cells, edits) {
  /** @type {NotebookCell[]} */
  const own = [];
  for (const { book, text } of edits) {
    const cell = book && (book.exercise ? makeRoom(cells, book.exercise) : find(cells, book));
    if (cell) {
      own.push(Object.assign(cell, { source: text }));
    } else {
      const words = "You wrote this in a cell that the book has since changed or removed:";
      cells.push(newCell("markdown", `${words}\n\n${text.replace(/^/gm, "    ")}`));
    }
  }
  const first = cells.findIndex((cell) => own.includes(cell));
  for (const cell of first < 0 ? [] : cells.slice(first).filter(({ cell_type }) => cell_type === "code")) {
    Object.assign(cell, { outputs: [], execution_count: null });
    // A change may rightly fail one of the book's checks. Jupyter then shows that, and goes on.
    const { tags } = cell.metadata;
    if (tags?.some((tag) => HIDING.includes(tag))) cell.metadata.tags = [...new Set([...tags, "raises-exception"])];
  }
}

/**
 * @param {NotebookCell[]} cells
 * @param {BookCell} book
 */
function find(cells, book) {
  const same = cells.filter((cell) => cell.cell_type === "code" && cell.source.trim() === book.source.trim());
  return same.find(({ id }) => id === book.id) ?? same[0];
}

/**
 * Split the Markdown at an exercise's marker, around a new cell.
 * @param {NotebookCell[]} cells
 * @param {string} exercise
 */
function makeRoom(cells, exercise) {
  const marker = `<!-- exercise: ${exercise} -->`;
  const place = cells.findIndex((cell) => cell.cell_type === "markdown" && cell.source.includes(marker));
  if (place < 0) return undefined;
  const [before, after] = cells[place].source.split(marker);
  const cell = newCell("code", "");
  cells[place].source = before.trimEnd();
  cells.splice(place + 1, 0, cell, newCell("markdown", after.trimStart()));
  return cell;
}

/**
 * @param {string} kind
 * @param {string} source
 * @returns {NotebookCell}
 */
function newCell(kind, source) {
  return { cell_type: kind, id: `reader-${Math.random().toString(36).slice(2)}`, metadata: {}, source };
}
