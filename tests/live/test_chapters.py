"""A second reproduction: each cell on show, on another Python, NumPy and word size."""

import re

import nbformat
import pytest
from playwright.sync_api import expect

from .outputs import SHOWN, is_on_show, stored
from .reader import PHONE, ROOT, Cell

pytestmark = pytest.mark.live

KEEP_THE_WORKER = """window.Worker = class extends Worker {
  constructor(...options) { super(...options); window.worker = this; }
}"""
RUN_ANYWAY = """(source) => new Promise((done) => {
  worker.addEventListener("message", ({ data }) => data.kind === "ended" && done(data.ending));
  worker.postMessage({ place: 0, source });
})"""
MISFITS = """(boxes) => boxes.filter((box) => {
  const code = box.previousElementSibling, styles = [box, code].map((e) => getComputedStyle(e));
  const same = "fontFamily fontSize lineHeight padding whiteSpace overflowWrap tabSize";
  return code.textContent.trim() !== box.value.trim()
    || box.clientWidth !== code.clientWidth || Math.abs(box.scrollHeight - code.clientHeight) > 1
    || same.split(" ").some((name) => styles[0][name] !== styles[1][name]);
}).map((box) => box.value)"""


@pytest.mark.parametrize("path", sorted(ROOT.glob("book/*.ipynb")), ids=lambda path: path.stem)
def test_each_cell_gives_its_stored_output_or_cannot_run(reader, path):
    page = reader.page
    page.add_init_script(KEEP_THE_WORKER)
    page.set_viewport_size(PHONE)
    shown = list(filter(is_on_show, nbformat.read(path, as_version=4).cells))
    if not shown:
        pytest.skip("it has no cell on show")
    live = reader.open(path.stem)
    assert page.eval_on_selector_all("textarea", MISFITS) == []

    elements = page.locator("div.cell:not(.live-exercise *):has(> .cell_input)").all()
    ours, theirs = {}, {}
    for book, cell in zip(shown, map(Cell, elements), strict=True):
        if cell.box.count():
            cell.run()
            expect(cell.mark).to_have_text("Your result, not the book's:")
            assert cell.notes.text_content() in ("", "It ran, and has no output.")
            ours[book.source], theirs[book.source] = cell.result.evaluate(SHOWN), stored(book)
        else:
            live[0].box.dispatch_event("input")  # which starts Python
            needs = page.evaluate(RUN_ANYWAY, book.source)["error"]["needs"]
            assert needs in ("SciPy", "Matplotlib")
            note = cell.element.locator(".live-note")
            expect(note).to_be_visible()
            expect(note).to_have_text(f"This needs {needs}, so it runs only in the notebook.")
    assert ours == theirs != {}
    markers = re.findall("<!-- exercise:", path.read_text("utf-8"))
    assert len(live) == len(ours) + len(markers)
