"""What we mend in the theme: overlong formulas, the drawer and the colour modes."""

import pytest
from accessibility import findings
from fit import cut_formulas, settle

LONG = " + ".join(f"x_{{{i}}}" for i in range(14))
ADD = """(html) => {
  document.querySelector("article h1").insertAdjacentHTML("afterend", html);
  return MathJax.typesetPromise();
}"""
BACKGROUND = "getComputedStyle(document.body).backgroundColor"


def theme(page):
    return "light" if page.evaluate(BACKGROUND) == "rgb(255, 255, 255)" else "dark"


def test_a_readers_overlong_formula_scrolls_to_its_end_and_says_so(visit):
    page = visit("book/references")
    inline = rf'<p>So <span class="unbroken"><span class="math">\({LONG}\)</span>.</span></p>'
    displays = rf'<div class="math">\[{LONG}\]</div><div class="math">\[{LONG} \tag{{1}}\]</div>'
    page.evaluate(ADD, inline + displays)
    assert [fault.startswith("runs off the edge") for fault in cut_formulas(page)] == [True] * 3
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    boxes = page.locator(".overlong").all()
    assert len(boxes) == 3
    for box in boxes:
        assert "scroll" in box.evaluate("e => getComputedStyle(e, '::after').content")
        first, last = box.locator("mjx-c").first, box.locator("mjx-c").last
        assert first.bounding_box()["x"] > 0
        box.hover()
        page.mouse.wheel(2000, 0)
        page.wait_for_function(
            "e => e.getBoundingClientRect().right < 375", arg=last.element_handle()
        )
    page.set_viewport_size({"width": 1366, "height": 800})
    assert cut_formulas(page) == []


def test_the_contents_drawer_closes_on_the_section_tapped(visit):
    page = visit("book/api")
    for heading in ("Dividing a fleet", "Dividing a fleet", "Battles"):
        page.click(".secondary-toggle")
        page.locator("dialog[open]").get_by_role("link", name=heading).click()
        assert page.locator("dialog[open]").count() == 0
        place = page.locator("article h2", has_text=heading).element_handle()
        on_screen = "e => Math.abs(e.getBoundingClientRect().top - 100) < 100"
        page.wait_for_function(on_screen, arg=place)
        page.wait_for_selector("#pst-secondary-sidebar a", state="attached")


@pytest.mark.parametrize(("device", "other"), [("dark", "light"), ("light", "dark")])
def test_the_page_follows_the_device_and_each_click_changes_it(tab, visit, device, other):
    tab.emulate_media(color_scheme=device)
    page = visit("book/references")
    assert theme(page) == device
    for expected in (other, device, other):
        page.click(".theme-switch-button")
        assert theme(page) == expected
    page.reload()
    assert theme(page) == other
    page.evaluate("mode => localStorage.setItem('mode', mode)", device)  # as an older edition did
    page.reload()
    for expected in (other, device):
        page.click(".theme-switch-button")
        assert theme(page) == expected
    page.emulate_media(color_scheme=other)
    page.wait_for_function("name => document.documentElement.dataset.theme === name", arg=other)


def test_a_dark_page_prints_as_a_light_one(visit):
    inks = "[...document.querySelectorAll('article pre *')].map((e) => getComputedStyle(e).color)"
    page = visit("book/api")
    light = page.evaluate(inks)
    page.click(".theme-switch-button")
    dark = page.evaluate(inks)
    page.evaluate(f"addEventListener('beforeprint', () => (window.printed = {inks}))")
    page.pdf(page_ranges="1")
    assert page.evaluate("printed") == light != dark
    settle(page)
    assert page.evaluate(inks) == dark


# As pandas writes a table with highlight_max and background_gradient, and some other HTML.
COLOURED = """<div class="cell docutils container"><div class="cell_output docutils container">
<div class="output text_html" id="mine">
<style>#T_1_a { background-color: yellow } #T_1_b { background-color: #023858; color: #f1f1f1 }
.good { background: lime }</style>
<table id="T_1"><caption>A caption</caption><thead><tr><th>heading</th></tr></thead><tbody>
<tr><td id="T_1_a">most</td><td id="T_1_b">deep</td><td class="good">good</td><td>plain</td></tr>
</tbody></table><h3>Words</h3><pre>printed</pre><a href="#">a link</a> <code>code</code></div>
<div class="output text_html"><table class="dataframe"><tbody><tr id="plain"><td>1</td></tr>
<tr id="own" style="background: teal; color: white"><td>2</td></tr></tbody></table></div>
</div></div>"""


@pytest.mark.parametrize("mode", ["light", "dark"])
def test_an_outputs_own_colours_stand_and_all_of_it_can_be_read(visit, axe, mode):
    page = visit("book/explorer")
    page.locator("article").evaluate("(article, html) => article.innerHTML = html", COLOURED)
    page.evaluate("mode => document.documentElement.dataset.theme = mode", mode)
    read = "e => getComputedStyle(e).backgroundColor"
    parts = ["#T_1_a", "#T_1_b", ".good", "#own", "#plain"]
    assert [page.eval_on_selector(part, read) for part in parts] == [
        *["rgb(255, 255, 0)", "rgb(2, 56, 88)", "rgb(0, 255, 0)", "rgb(0, 128, 128)"],
        "rgba(0, 0, 0, 0)",
    ]
    if axe:
        assert findings(page, axe, [(mode, 1366, False)]) == []
