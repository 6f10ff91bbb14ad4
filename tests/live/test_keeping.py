"""Nothing typed is lost. These tests need no Python in the page, so its worker is not served."""

import json

import nbformat
import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from website.digest import digest

from .reader import HTML, PREFIX, restore_the_page

pytestmark = pytest.mark.live

REFUSALS = {
    "full": """for (let size = 2 ** 23; size >= 1; size /= 2) {
      try { localStorage.filler = (localStorage.filler ?? "") + "x".repeat(size); } catch {}
    }""",
    "forbidden": "Object.defineProperty(window, 'localStorage', { get() { throw Error() } })",
}


@pytest.fixture(autouse=True)
def no_python(host):
    host.faults["worker.js"] = lambda request: request.send_error(404) or True


def texts(cells):
    return [cell.box.input_value() for cell in cells]


def kept(page):
    entries = page.evaluate("({ ...localStorage })")
    return {key: json.loads(entries[key]) for key in entries if key.startswith("lanchester")}


def test_edits_come_back_marked_and_do_not_run_and_a_page_is_restored_at_once(reader, host):
    cells = reader.open("11")
    book = texts(cells)
    cells[0].box.fill("")
    cells[1].box.fill("<b>mine</b>")
    cells[-1].box.fill("an_exercise = 'é'")
    mine = texts(cells)
    reader.page.close()
    host.asked.clear()

    page = reader.page = reader.new_tab()
    cells = reader.open("11")
    assert texts(cells) == mine
    expect(page.get_by_text("Your code", exact=True).locator("visible=true")).to_have_count(3)
    expect(cells[1].element.locator(".cell_input pre")).to_have_text("<b>mine</b>")
    expect(cells[1].mark).to_have_text("The book's output, for the code as it was:")
    page.wait_for_load_state("networkidle")
    assert "worker.js" not in host.asked

    assert "2 changed cells and 1 exercise answer" in restore_the_page(page, agree=False)
    assert texts(cells) == mine and len(kept(page)) == 3
    restore_the_page(page)
    assert (texts(cells), kept(page)) == (book, {})
    page.locator(".live-banner").get_by_role("button", name="Undo").click()
    page.reload()
    assert texts(reader.cells()) == mine


def test_the_first_stored_format_is_read_and_other_entries_are_left_alone(reader):
    cells, page = reader.open("06"), reader.page
    key = f"lanchester:1:{PREFIX}/book/06_conclusions:{digest(cells[1].box.input_value())}-0"
    entries = {
        key: '{"text": "kept = 1", "id": "x", "stopped": false}',
        key.replace(":1:", ":2:"): '{"text": "of a later format"}',
        key.replace(PREFIX, "/another-site"): '{"text": "of another site"}',
        f"{key}0": '{"text": "damaged',
    }
    page.evaluate("entries => Object.assign(localStorage, entries) && 0", entries)
    page.reload()
    assert reader.cells()[1].box.input_value() == "kept = 1"
    expect(page.locator(".live-stray pre")).to_have_text(['{"text": "damaged'])
    restore_the_page(page)
    assert set(entries) - set(page.evaluate("Object.keys(localStorage)")) == {key}
    assert digest("a") == "bf5d3affb73efd2e"  # or every reader's work would lose its cell


def test_two_tabs_share_their_work(reader):
    one, other = reader.open("06"), reader.open("06", reader.new_tab())
    one[0].box.fill("a = 1")
    other[1].box.fill("b = 2")
    expect(other[0].box).to_have_value("a = 1")
    other[0].box.fill("a = 3")
    expect(one[0].box).to_have_value("a = 3")
    one[0].undo.click()  # what was typed here is not lost to the other tab
    expect(other[0].box).to_have_value("a = 1")
    reader.page.reload()
    assert texts(reader.cells())[:2] == ["a = 1", "b = 2"]


def test_a_double_click_does_not_undo_itself(reader):
    cells = reader.open("11")
    for cell in cells[0], cells[-1]:  # Restore, and Clear
        book = cell.box.input_value()
        cell.box.fill("mine = 1")
        cell.restore.dblclick()
        assert cell.box.input_value() == book
        cell.undo.dblclick()
        assert cell.box.input_value() == "mine = 1"


def test_nor_does_its_second_click_reach_what_has_moved_under_it(reader):
    cell, page = reader.open("11")[-1], reader.page
    answer, address = "mine = 1\n" * 30, page.url
    cell.box.fill(answer)
    cell.restore.hover()
    for count in 1, 2:
        page.mouse.down(click_count=count)
        page.mouse.up(click_count=count)
        if count == 1:  # where "Next" comes to lie depends on the window
            page.locator("a.right-next").hover()
    cell.undo.click()
    assert (cell.box.input_value(), page.url) == (answer, address)
    cell.restore.click()
    page.locator("a.right-next").click()  # a click of its own is not swallowed
    page.wait_for_url("**/12_*")


def test_every_way_to_the_notebook_carries_the_work(reader):
    page = reader.page
    reader.open("06")[0].box.fill(">>> mine = 1")
    assert page.locator("a[href*='_sources/']").count() == 0, "Save link as would lose it"
    for button in "left", "middle":
        with page.expect_download() as download:
            page.locator(".live-banner").get_by_text("Download").click(button=button)
        assert '">>> mine = 1"' in download.value.path().read_text("utf-8")


def a_new_edition(request):
    """Chapter 6: its first cell is changed, its second moved last, its third gone, and one new."""
    page = BeautifulSoup((HTML / "book/06_conclusions.html").read_text("utf-8"), "html.parser")
    data = page.find(id="live-chapter")
    chapter = json.loads(data.string)
    changed, moved, _, *rest = chapter["cells"]
    first, second, third, *others = page.select("div.cell:has(> div.cell_input)")
    others[-1].insert_after(second)
    third.pre.string, first.pre.string = "added = 1", "changed = 1"
    changed |= {"source": "changed = 1", "key": "changed"}
    chapter["cells"] = [changed, {"source": "added = 1", "key": "added", "id": "new"}, *rest, moved]
    data.string = json.dumps(chapter)
    request.send_response(200)
    request.end_headers()
    request.wfile.write(page.encode())
    return True


def test_work_outlives_a_new_edition_even_beside_a_tab_of_the_old(reader, host):
    old = reader.open("06", reader.new_tab())
    for cell, text in zip(old, ["was_changed", "was_moved", "was_removed"], strict=False):
        cell.box.fill(text)
    host.faults["06_conclusions.html"] = a_new_edition
    new, page = reader.open("06"), reader.page
    assert texts([*new[:2], new[-1]]) == ["changed = 1", "added = 1", "was_moved"]
    changed, removed = (
        page.locator(".live + .live-stray"),
        page.locator(".live-banner + .live-stray"),
    )
    expect(changed).to_contain_text("The book has changed the cell above")
    expect(removed.locator("pre")).to_have_text("was_removed")

    new[0].box.fill("in_the_new")
    old[0].box.fill("in_the_old")
    expect(changed.locator("pre")).to_have_text("in_the_old")
    notebook = reader.download()  # whose edition is the old one
    nbformat.validate(notebook)
    downloaded = {cell.source.split("\n")[-1].strip(): cell.cell_type for cell in notebook.cells}
    kinds = [downloaded[text] for text in ("was_moved", "was_removed", "in_the_new", "in_the_old")]
    assert kinds == ["code", "markdown", "markdown", "markdown"]

    for name in "Discard", "Undo":
        removed.get_by_role("button", name=name).click()
        assert ("was_removed" in str(kept(page))) == (name == "Undo")
    changed.get_by_role("button", name="Put it in the cell").click()
    expect(new[0].undo).to_be_hidden()  # it would drop the text that has just gone in
    new[0].box.press("ControlOrMeta+z")
    page.reload()
    assert reader.cells()[0].box.input_value() == "in_the_old"
    expect(page.locator(".live-stray pre")).to_have_text(["was_removed", "in_the_new"])


@pytest.mark.parametrize("refusal", REFUSALS)
def test_a_reader_whose_storage_is_refused_is_told_and_can_download(reader, refusal):
    page = reader.page
    cell = reader.open("06")[0]
    page.evaluate(f"() => {{ {REFUSALS[refusal]} }}")
    cell.box.click()
    cell.box.fill("unsaved = 1")
    expect(cell.element.get_by_role("alert")).to_contain_text("will not keep your code")
    assert "unsaved = 1" in [each.source for each in reader.download().cells]
    with page.expect_event("dialog") as asked:
        page.evaluate("setTimeout(() => location.reload())")
    asked.value.dismiss()
    assert cell.box.input_value() == "unsaved = 1"
