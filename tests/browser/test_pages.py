import io
import json
import re
from pathlib import Path
from urllib.parse import unquote, urlparse
from urllib.request import url2pathname

import pytest
from accessibility import findings
from fit import cut_formulas
from PIL import Image
from pybtex.database import parse_file

ROOT = Path(__file__).parents[2]
PAGES = re.findall(r"(?:root|file): (\S+)", (ROOT / "_toc.yml").read_text())

PROSE = """() => {
  const article = document.querySelector("article.bd-article").cloneNode(true);
  article.querySelectorAll("pre, code, script, mjx-container").forEach((part) => part.remove());
  return article.textContent;
}"""

STRANDED = """() => [...document.querySelectorAll("article span.math")].flatMap((formula) => {
  const walker = document.createTreeWalker(formula.closest("p, li, td, h2"), NodeFilter.SHOW_TEXT);
  walker.currentNode = formula;
  let next;
  do next = walker.nextNode(); while (next && (formula.contains(next) || !next.length));
  if (!next || !/^[.,;:?)]/.test(next.data)) return [];
  const mark = new Range();
  mark.setStart(next, 0);
  mark.setEnd(next, 1);
  return mark.getBoundingClientRect().x < formula.getBoundingClientRect().x ? [next.data] : [];
})"""


def fold_all(page, is_open):
    each(page, "article details", f"e.open = {json.dumps(is_open)}")


def each(page, selector, expression):
    return page.eval_on_selector_all(selector, f"all => all.map(e => {expression})")


@pytest.mark.parametrize("name", PAGES)
def test_a_page(axe, visit, name):
    """One visit serves for all, since typesetting the formulas takes long."""
    page = visit(name)
    for check in (is_whole, fits_a_phone, numbers_each_thing_once):
        check(page)
    if axe:
        assert findings(page, axe) == []
    for check in (reads_as_a_book, prints_whole):
        check(page)


def is_whole(page):
    assert all(each(page, ".math", "!!e.querySelector('mjx-container')"))
    assert each(page, "mjx-merror, mjx-mtext[style*='color: red']", "e.textContent") == []
    raw = re.findall(r"\$|\\[a-zA-Z(\[]+|\{(?:glue|prf|tally)|:::", page.evaluate(PROSE))
    assert not raw, "markup shows on the page: look for a dollar sign with no partner"

    assert all(each(page, "article img", "e.complete && e.naturalWidth > 0"))
    brief = [alt for alt in each(page, "article img", "e.alt") if len(alt) <= 40]
    assert not brief, "say what each picture shows, in alt text of over 40 characters"
    stretch = each(page, "article img", "e.width / e.height / (e.naturalWidth / e.naturalHeight)")
    assert stretch == pytest.approx([1] * len(stretch), abs=0.02)
    pictures, captions = (page.locator(p).count() for p in ("article img", "figcaption, .picture"))
    assert pictures == captions, "give each picture a caption, and each caption a picture"

    for link in map(urlparse, set(each(page, "a[href]", "e.href"))):
        if link.scheme == "file":
            target = Path(url2pathname(link.path)).read_bytes()
            assert not link.fragment or f'id="{unquote(link.fragment)}"'.encode() in target, link

    shown = "getComputedStyle(e.parentElement).display !== 'none' && e.href"
    downloads = filter(None, each(page, ".dropdown-download-buttons a", shown))
    is_chapter = page.locator(".cell").count() > 0
    assert [Path(address).suffix for address in downloads] == [".ipynb"] * is_chapter


def fits_a_phone(page):
    fold_all(page, is_open=True)
    assert cut_formulas(page) == [], "break each over lines, with `aligned`, to fit a phone"
    wrapped = each(page, ".cell_output pre", "getComputedStyle(e).whiteSpace !== 'pre'")
    assert not any(wrapped), "printed output must scroll, or a number may be broken"
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert page.evaluate(STRANDED) == []
    fold_all(page, is_open=False)


def numbers_each_thing_once(page):
    chapter = "".join(each(page, "h1 .section-number", "e.textContent.trim()"))
    theorems = each(page, ".theorem > p:first-child > strong:first-child", "e.textContent")
    figures = each(page, "figcaption strong:first-child", "e.textContent")
    for labels in (theorems, [label for label in figures if not re.match(r"Figure \d+\.$", label)]):
        numbers = [label.split()[1].rstrip(".") for label in labels]
        assert numbers == [f"{chapter}{count}" for count in range(1, len(labels) + 1)]
    unlinked = page.evaluate(PROSE.replace("pre,", "a, strong, .citation, pre,"))
    typed = re.findall(r"(?:Figures?|Theorem|Lemma) \d+|\s\(1?\d′?\)|Fig\. ", unlinked)
    assert not typed, "link to it by its id, as in [the figure](#fig-name), and type no number"


def reads_as_a_book(page):
    page.set_viewport_size({"width": 1366, "height": 768})
    assert page.evaluate(STRANDED) == []
    assert page.evaluate("document.fonts.load('1em \"Source Serif\"').then(found => found.length)")
    wide = each(
        page, "article :is(pre, div.math)", "e.scrollWidth > e.clientWidth + 1 && e.innerText"
    )
    assert not any(wide), f"keep each line to 80 characters: {list(filter(None, wide))}"
    code = sum(each(page, ".cell > .cell_input", "e.offsetHeight"))
    share = code / page.evaluate("document.querySelector('article.bd-article').offsetHeight")
    assert share <= 0.15, "code may fill 15% of a page: tag a cell hide-input, or explain more"
    folded = each(page, ".cell p.verdict", "!!e.closest('.verdicts:has(+ details.check)')")
    assert all(folded), "put each check in a cell that is tagged hide-input, and shows nothing else"


def prints_whole(page):
    page.set_viewport_size({"width": 640, "height": 1000})  # A4, less generous margins
    page.emulate_media(media="print")
    assert all(each(page, "div.solution", "e.checkVisibility()"))
    fold_all(page, is_open=True)
    boxes = "article :is(pre, div.math, p, .cell_output, .pst-scrollable-table-container)"
    assert not any(each(page, boxes, "e.scrollWidth > e.clientWidth + 1 && e.textContent"))


def test_faults_of_access_are_found(axe, visit):
    if not axe:
        pytest.skip("--no-audits")
    page = visit("book/references")
    faults = '<details><summary><a href="#">A link</a></summary><p style="color: #333">Dim</p>'
    page.locator("h1").last.evaluate("(e, html) => e.insertAdjacentHTML('afterend', html)", faults)
    found = {rule for _, rule, _ in findings(page, axe, [("dark", 375, True)])}
    assert found >= {"nested-interactive", "color-contrast"}


def test_a_verdict_opens_to_its_code_by_keyboard(visit):
    check = visit("book/03_two_behind").locator(".cell:has(.verdicts)", has_text="Equation (7)")
    assert check.locator("pre").is_hidden()
    check.locator("summary").press("Enter")
    assert "corrected(" in check.locator("pre").inner_text()


def test_a_click_on_a_verdict_opens_its_code_unless_it_is_on_a_link(visit):
    page = visit("book/03_two_behind")
    check = page.locator(".cell:has(.verdicts a)").first
    for part, is_open in [("strong", True), ("strong", False), ("summary", True), ("a", True)]:
        check.locator(part).first.click()
        assert check.locator("pre").is_visible() == is_open
    assert page.url.endswith(check.locator("a").first.get_attribute("href"))


def test_the_landing_picture_is_on_the_first_screen(visit):
    page = visit("book/index")
    for width, height in [(375, 800), (1366, 768)]:
        page.set_viewport_size({"width": width, "height": height})
        box = page.locator(".picture img").bounding_box()
        assert box["y"] + box["height"] <= height


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_a_figure_sits_on_the_page(visit, theme):
    page = visit("book/index")
    page.evaluate(f"document.documentElement.dataset.theme = '{theme}'")
    box = page.locator(".picture img").bounding_box()
    screen = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    inside, outside = (screen.getpixel((box["x"] + step, box["y"] + 2)) for step in (2, -4))
    assert inside == pytest.approx(outside, abs=2)
    assert (sum(outside) < 200) == (theme == "dark")


def test_every_reference_is_cited_and_has_an_author_and_a_note(visit, site):
    entries = parse_file(ROOT / "book" / "references.bib").entries
    assert all(entry.persons.get("author") for entry in entries.values())
    assert [key for key, entry in entries.items() if not entry.fields.get("note")] == []
    listed = set(each(visit("book/references"), "div.citation", "e.id"))
    pages = "".join(path.read_text("utf-8") for path in site.glob("book/*.html"))
    assert set(re.findall(r'href="references.html#(id\d+)"', pages)) == listed
    assert len(listed) == len(entries)


def test_the_references_show_all_their_fields_and_are_in_order_of_author(visit):
    def words(text):
        return " {} ".format(" ".join(re.findall(r"\w+", text.lower())))

    # The theme shortens a link to GitHub, and shows its logo for the rest.
    text = "e.textContent + ' ' + (e.querySelector('a.github')?.href ?? '')"
    shown = list(map(words, each(visit("book/references"), "div.citation p", text)))
    places = {}
    for entry in parse_file(ROOT / "book" / "references.bib").entries.values():
        names = [" ".join(one.last_names) for role in entry.persons.values() for one in role]
        parts = [words(part) for part in (*names, *entry.fields.values())]
        found = [place for place, text in enumerate(shown) if all(part in text for part in parts)]
        assert len(found) == 1, entry.key
        places[found[0]] = parts[0]
    authors = [places[place] for place in range(len(shown))]
    assert authors == sorted(authors)
