"""Time a page's first answer beside Pyodide's own start, in Chromium. Run `make site` first."""

import os
import shutil
import sys
import threading
from functools import partial
from http.server import ThreadingHTTPServer
from pathlib import Path
from typing import BinaryIO, ClassVar

from playwright.sync_api import Browser, sync_playwright
from run import as_long, row

from website.serve import Files

SITE = Path(__file__).parents[1] / "_build" / "html"
PAGE = "book/03_two_behind.html"
ROUNDS = 9

BARE = """async (runtime) => {
  const script = `import { loadPyodide } from "${runtime}";
                  postMessage((await loadPyodide()).runPython("1 + 1"));`;
  const start = performance.now();
  const address = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  const worker = new Worker(address, { type: "module" });
  await new Promise((done, fail) => Object.assign(worker, { onmessage: done, onerror: fail }));
  return (performance.now() - start) / 1000;
}"""
PRESS_RUN = """async (button) => {
  const start = performance.now();
  button.click();
  await new Promise((done) => new MutationObserver(() => button.textContent === "Run" && done())
    .observe(button, { childList: true }));
  return (performance.now() - start) / 1000;
}"""

# Run by `exec`, the same code escapes all that the kernel does to a cell.
LOOP = """def loop():
    total = 0
    for i in range(50_000):
        total += random.choice((1, -1)) * max(i, 7) + sum((i, 1)) + math.prod((i, 2)) + (i > 3) * 2
"""
LOOPS = f"""import math, random, timeit
{LOOP}
exec({LOOP!r}, plain := dict(math=math, random=random))
rounds = [[timeit.timeit(f, number=1) for f in (loop, plain["loop"])] for _ in range(31)]
print(*sorted(rounds, key=lambda times: times[0] / times[1])[15])"""


class Counting(Files):
    sizes: ClassVar[list[int]] = []

    def copyfile(self, source: BinaryIO, outputfile: BinaryIO) -> None:  # type: ignore[override]
        self.sizes.append(os.fstat(source.fileno()).st_size)
        super().copyfile(source, outputfile)


def visit(browser: Browser, site: str, bare: bool = False, typing: float = 0) -> list[float]:
    """With nothing cached: seconds to the first answer, megabytes, and seconds to the second.

    Run is pressed `typing` seconds after a first keystroke, if that is given.
    """
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{site}/{PAGE}", wait_until="networkidle")
        Counting.sizes.clear()
        if bare:
            (runtime,) = SITE.glob("_live/pyodide-*")
            return [page.evaluate(BARE, f"{site}/_live/{runtime.name}/pyodide.mjs")]
        cell = page.locator("div.cell:has(textarea)").first
        if typing:
            cell.locator("textarea").press("Enter")
            page.wait_for_timeout(1000 * typing)
        first, second = (cell.locator(".live-run").evaluate(PRESS_RUN) for _ in range(2))
        ours, stored = (
            cell.locator(f"{place} pre").text_content()
            for place in (".live-result", ".cell_output")
        )
        if ours != stored:
            sys.exit(f"The page answered {ours!r}, but the book has {stored!r}.")
        return [first, sum(Counting.sizes) / 1e6, second]


def loops(browser: Browser, site: str) -> list[float]:
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{site}/{PAGE}")
        cell = page.locator("div.cell:has(textarea)").first
        cell.locator("textarea").fill(LOOPS)
        cell.locator(".live-run").evaluate(PRESS_RUN)
        return [float(time) for time in cell.locator(".live-result pre").inner_text().split()]


def measure(browser: Browser, site: str) -> None:
    rounds, after_typing = [], []
    for _ in range(ROUNDS):
        (bare,) = visit(browser, site, bare=True)
        rounds.append([bare, *visit(browser, site)])
        after_typing.append([bare, visit(browser, site, typing=bare)[0]])
    # The round with the median ratio: a shared machine's speed drifts from one round to the next.
    bare, first, megabytes, second = sorted(rounds, key=lambda r: r[1] / r[0])[ROUNDS // 2]
    start, typed = sorted(after_typing, key=lambda r: r[1] / r[0])[ROUNDS // 2]
    print("\n| Work | Ours | Peer | Ratio | Target |\n|---|--:|---|---|---|")
    as_long("A page's first answer", first, "Pyodide's own start", bare, 1.5)
    row("Its downloads", f"{megabytes:.1f} MB", "", "", "20 MB at most", megabytes <= 20)
    as_long(
        "A first answer, if Python starts during typing", typed, "Pyodide's own start", start, 0.4
    )
    as_long("A second Run", second, "the first", first, 0.05)
    ours, plain = loops(browser, site)
    as_long("A loop that uses no NumPy", ours, "the same, outside the kernel", plain, 1.1)


if __name__ == "__main__":
    if not (SITE / "_live").exists():
        sys.exit("There is no site to time: run `make site` first.")
    if not (chromium := shutil.which(os.environ.get("CHROMIUM", "chromium"))):
        print("The live cells are not timed: put Chromium on PATH, or set CHROMIUM.")
        sys.exit()
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Counting, directory=str(SITE)))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
        measure(
            playwright.chromium.launch(executable_path=chromium, args=quiet),
            f"http://127.0.0.1:{server.server_port}",
        )
