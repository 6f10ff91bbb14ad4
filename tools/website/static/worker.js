// Holds Pyodide. The first message is the chapter's set-up, and each later one a cell.
import { DownloadError, address, download, script } from "./downloads.js";

/** @import { Message } from "./types.d.ts" */

/** @param {Message} message */
const post = (message) => self.postMessage(message);
const RUNTIME = ["pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json"];

/**
 * @param {string} setUp
 * @returns {Promise<(request: string) => Promise<string>>}
 */
async function start(setUp) {
  const scripts = Promise.all([script("pyodide.mjs"), script("pyodide.asm.mjs")]);
  const files = await download("Python", [...RUNTIME, "base.zip", "lanchester.zip"], post);
  const fetched = Promise.all(files);
  Promise.all([scripts, fetched]).then(() => post({ kind: "starting" }), fail);
  const pyodide = await load((await scripts)[0], files);
  // WebKit ends a worker only while it runs JavaScript. Python calls some to look at this buffer.
  pyodide.setInterruptBuffer(new Int32Array(1));
  const extractDir = pyodide.runPython("import site; site.getsitepackages()[0]");
  /** @param {ArrayBuffer} archive */
  const add = (archive) => pyodide.unpackArchive(archive, "zip", { extractDir });
  (await fetched).slice(RUNTIME.length).forEach(add);

  async function addSympy() {
    const [file] = await download("SymPy", ["sympy.zip"], post);
    const archive = await file;
    post({ kind: "running" });
    add(archive);
    pyodide.pyimport("importlib").invalidate_caches();
  }
  /** @type {Promise<void> | undefined} */
  let sympy;
  /** @param {string} outputs */
  const send = (outputs) => post({ kind: "outputs", outputs: JSON.parse(outputs) });
  return pyodide.pyimport("website.kernel.browser").start(setUp, send, () => (sympy ??= addSympy().catch(fail)));
}

/**
 * Pyodide would fetch its files itself, but shows no progress, and hangs if a download fails.
 * @param {typeof import("pyodide")} module
 * @param {Promise<ArrayBuffer>[]} files
 */
async function load({ loadPyodide }, files) {
  const fetchItself = self.fetch;
  self.fetch = async (address, options) => {
    const file = files[RUNTIME.findIndex((name) => String(address).endsWith(name))];
    if (!file) return fetchItself(address, options);
    return new Response(await file, { headers: { "Content-Type": "application/wasm" } });
  };
  return loadPyodide({ indexURL: new URL(".", await address("pyodide.mjs")).href });
}

/**
 * The page ends this worker when it hears.
 * @param {unknown} cause
 */
function fail(cause) {
  console.error(cause);
  const overflow = { name: "RecursionError", text: "the browser's stack overflowed", places: [], needs: null };
  const error = /call stack size|too much recursion/.test(String(cause)) ? overflow : null;
  post({ kind: "ended", ending: { kind: cause instanceof DownloadError ? "unfetched" : "crashed", error } });
}

// A fatal error in a cell is thrown from Pyodide's event loop, and no promise of ours hears of it.
for (const name of ["error", "unhandledrejection"]) {
  self.addEventListener(name, (event) => {
    event.preventDefault();
    fail(event instanceof PromiseRejectionEvent ? event.reason : /** @type {ErrorEvent} */ (event).error);
  });
}

self.onmessage = ({ data: setUp }) => {
  const started = start(setUp);
  started.catch(fail);
  self.onmessage = ({ data: request }) =>
    started
      .then((handle) => handle(JSON.stringify(request)))
      .then((ending) => post({ kind: "ended", ending: { kind: "done", ...JSON.parse(ending) } }), fail);
};
