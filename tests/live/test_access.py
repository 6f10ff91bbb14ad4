"""How the pages look, and that they serve a keyboard, a phone and a screen reader."""

import re

import pytest
from playwright.sync_api import expect

from website.npm import node_modules

from .reader import HTML, PHONE, Reader

pytestmark = pytest.mark.live

AXE = """async () => {
  const runOnly = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
  const { violations } = await axe.run("article.bd-article", { runOnly });
  return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`));
}"""
DOUBLE_TAP = "(button) => [0, 1].map(() => new Event('click')).map((e) => button.dispatchEvent(e))"


def test_from_a_file_nothing_is_live(reader):
    page, asked = reader.page, []
    page.on("request", lambda request: asked.append(request.url))
    page.goto((HTML / "book" / "11_survivors.html").as_uri(), wait_until="networkidle")
    assert page.locator("textarea, .live-bar, .live-banner").count() == 0
    assert [url for url in asked if "_live/" in url] == []
    assert page.locator(".live-exercise").first.bounding_box()["height"] == 0


def test_an_untouched_page_shows_what_can_run_and_prints_without_it(reader):
    cells, page = reader.open("14"), reader.page
    page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
    expect(page.locator(".live-banner + .live").get_by_role("textbox")).to_have_value(
        cells[0].box.input_value()
    )
    for cell in cells:
        expect(cell.button).to_be_visible()
        assert cell.button.evaluate("e => e.checkVisibility({ opacityProperty: true })")
    assert page.locator(".live-mark:visible").count() == 0
    tint = cells[0].element.locator(".cell_input").evaluate("e => getComputedStyle(e).background")
    others = page.locator(".cell_input:not(:has(textarea))")
    assert page.locator(".cell_input + .live-note:visible").count() == others.count() > 0
    assert tint not in others.evaluate_all("all => all.map((e) => getComputedStyle(e).background)")
    page.emulate_media(media="print")
    assert page.locator(":is(.live-bar, .live-banner, .live-exercise):visible").count() == 0


def test_a_translation_leaves_code_and_results_alone(reader):
    reader.open("11")
    left = "all => all.map((e) => !e.translate || e.closest('.notranslate') !== null)"
    for part in ".live-exercise pre", ".live textarea", ".live-outputs":
        assert set(reader.page.locator(part).evaluate_all(left)) == {True}, part
    assert set(reader.page.locator(".live-bar").evaluate_all(left)) == {False}


def test_by_keyboard_alone_and_with_no_findings_from_axe(reader):
    cells = reader.open("06")
    page, keys, cell = reader.page, reader.page.keyboard, cells[0]
    page.add_script_tag(path=node_modules() / "axe-core" / "axe.min.js")
    page.add_style_tag(content="* { transition: none !important }")

    def is_clear():
        for theme in "dark", "light":
            reader.set_theme(theme)
            assert page.evaluate(AXE) == []

    def tab_to(target, most):
        for _ in range(most):
            keys.press("Tab")
            if target.evaluate("element => element === document.activeElement"):
                return
        pytest.fail(f"Tab does not lead to {target}")

    is_clear()
    tab_to(cell.box, 100)
    expect(cell.box).to_have_accessible_name(re.compile(r"Python code, cell 1 of \d+"))
    keys.press("ControlOrMeta+a")
    keys.type("for i in 1, 2:\nprint(i)\nimport time; time.sleep(i > 1 and 600)")
    tab_to(cell.button, 2)  # by way of the button that copies
    keys.press("Enter")
    expect(cell.result).to_have_text("1 2")
    is_clear()
    page.wait_for_timeout(700)  # or it may be taken for a double tap
    keys.press("Space")
    expect(cell.status).to_have_text("Stopped.")
    tab_to(cell.restore, 1)
    keys.press("Enter")
    expect(cell.stored).to_be_visible()
    expect(cell.undo).to_be_focused()

    cells[0].run("import sys\nprint('note', file=sys.stderr)\nGame().outcomes(3, 2)")
    cells[1].run("from IPython.display import Math\ndisplay(Math('x^2'))\nimport scipy")
    cells[2].run("1 / 0")
    cells[3].box.fill("x = None  # not yet run\nprint(f'{x}', len([1.5]))")
    is_clear()


def test_on_a_phone(browser, host):
    with Reader(browser, host, viewport=PHONE, is_mobile=True, has_touch=True) as reader:
        cell, page = reader.open("06")[0], reader.page
        code = cell.element.locator(".cell_input pre")
        top = "button => button.getBoundingClientRect().top + scrollY"
        before = cell.button.evaluate(top)
        cell.box.tap()
        page.keyboard.type(" ")
        assert cell.button.evaluate(top) == pytest.approx(before, abs=0.5)
        assert cell.box.evaluate("box => parseFloat(getComputedStyle(box).fontSize)") >= 16
        cell.box.fill(f"print('{'wide ' * 40}', 10**200)\nGame().outcomes(30, 20, exact=True)")
        assert cell.box.bounding_box() == pytest.approx(code.bounding_box(), abs=0.5)
        cell.button.evaluate(DOUBLE_TAP)
        assert "Red wins" in cell.finish()
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
        printed = cell.result.locator("pre")
        assert printed.evaluate("e => e.scrollWidth > e.clientWidth && e.clientHeight < 60")
        assert cell.box.evaluate("box => box.scrollHeight - box.clientHeight") <= 1
        cell.restore.tap()
        expect(cell.stored).to_be_visible()
        page.wait_for_timeout(700)  # or it may be taken for a double tap
        cell.undo.tap()
        assert "wide" in cell.box.input_value()
