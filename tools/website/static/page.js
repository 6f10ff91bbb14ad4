// Make a chapter's cells live. Nothing of Python is fetched until the reader types, or presses Run.
import { Banner } from "./banner.js";
import { LiveCell } from "./cell.js";
import { swallowSecondClicks } from "./clicks.js";
import { make } from "./dom.js";
import { markOutputs, noteFoldedCode } from "./fixed.js";
import { finishDownloads } from "./notebook.js";
import * as notes from "./notes.js";
import { Runner } from "./runner.js";
import { Store } from "./store.js";
import { Strays } from "./strays.js";

/** @import { Chapter } from "./types.d.ts" */

/** @type {Chapter} */
const chapter = JSON.parse(document.getElementById("live-chapter")?.textContent ?? "");
const site = new URL("../..", import.meta.url);
const runner = new Runner(chapter.setUp);
const store = new Store(site.pathname + chapter.name);
const page = { runner, store };
const banner = new Banner(page);
const strays = new Strays(page, banner.element);

function makeCells() {
  for (const place of document.querySelectorAll("div.live-exercise")) {
    const code = make("div", { class: "highlight", translate: "no" }, make("pre"));
    place.append(make("div", { class: "cell" }, make("div", { class: "cell_input" }, code)));
  }
  // The build has checked that these match the chapter's cells.
  const codes = /** @type {HTMLElement[]} */ ([...document.querySelectorAll("div.cell > div.cell_input pre")]);
  runner.cells = chapter.cells.map((book, place) => {
    const input = codes[place].closest(".cell_input");
    input?.setAttribute("id", `live-cell-${place}`);
    input?.parentElement?.classList.add(book.needs ? "live-not" : "live");
    if (book.needs) {
      input?.after(notes.needsNotebook(book.needs));
      return book;
    }
    const label = `Python code${book.exercise ? " for the exercise" : ""}, cell ${place + 1} of ${codes.length}`;
    return new LiveCell(codes[place], book, place, label, page);
  });
  noteFoldedCode(chapter.setUp);
  if (runner.live.length) runner.live[0].element.before(banner.element);
  else strays.home = document.querySelector("article h1") ?? document.body;
}

/** Show what the browser has kept, which another tab may have changed. */
function catchUp() {
  for (const cell of runner.live) cell.draft.catchUp();
  strays.show();
  runner.refresh();
}

function enliven() {
  makeCells();
  swallowSecondClicks();
  runner.refreshed = () => {
    banner.refresh();
    markOutputs();
  };
  catchUp();
  for (const name of ["storage", "pageshow"]) addEventListener(name, catchUp);
  addEventListener("beforeunload", (event) => store.refused.size && event.preventDefault());
}

finishDownloads(chapter, site.href.slice(0, -1), () => [
  ...runner.live.filter((cell) => cell.isEdited).map(({ book, text }) => ({ book, text })),
  ...strays.all.map(([, { text }]) => ({ text })),
]);
if ("Worker" in window && "WebAssembly" in window) {
  const style = make("link", { rel: "stylesheet", href: new URL("live.css", import.meta.url).href });
  await new Promise((onload, onerror) => document.head.append(Object.assign(style, { onload, onerror })));
  enliven();
}
