import re
from functools import partial
from urllib.parse import quote

import pytest
from bs4 import BeautifulSoup
from host import served
from playwright.sync_api import expect

# Asks on the page that is open, as the page itself does when it loads.
RESULTS = """async (query) => {
  const results = document.getElementById("search-results");
  results.replaceChildren();
  Search.performSearch(query);
  while (!results.querySelector(".search-summary").textContent) await new Promise(setTimeout);
  return [...results.querySelectorAll("li > a")].map((link) => link.getAttribute("href"));
}"""
FIRST_OF_EACH = f"""async (queries) => {{
  const first = {{}};
  for (const query of queries) [first[query]] = await ({RESULTS})(query);
  return first;
}}"""
SPELLINGS = {
    "Equation": ["equation ({})", "Equation {}", "eq. {}", "eq {}", "({})", "EQN({})", " ( {} ) "],
    "Figure": ["Figure {}", "fig {}", "Fig. {}", "fig.{}", "FIGURE{}", " figure\u00a0 {}. "],
    "Theorem": ["Theorem {}", "theorem  {}", "thm {}", "Thm. {}", "Lemma {}", "{}"],
    "Lemma": ["Lemma {}", "lem. {}", "LEMMA{}", "theorem {}"],
}


@pytest.fixture(scope="module")
def places(site):
    """The address of each thing that shows a number, read from the pages and not from the index."""
    found = {}
    for path in sorted(site.glob("book/*.html")):
        page = BeautifulSoup(path.read_text("utf-8"), "html.parser")
        for box in page.select("div.math[id], figure[id^=fig], div.theorem"):
            if "math" in box.get("class", []):
                tex = box.text.replace(r"\('\)", "′")
                labels = [("Equation", n) for n in re.findall(r"\\tag\s*\{(\d+′?)\}", tex)]
            else:
                head = (box.figcaption or box).strong.text
                labels = re.findall(r"^(\w+) (\d+(?:\.\d+)?)", head)
            for label in labels:
                found.setdefault(label, f"book/{path.name}#{box['id']}")
    return found


@pytest.fixture
def results(visit):
    return partial(visit("search").evaluate, RESULTS)


def test_each_numbered_thing_comes_first_however_it_is_typed(visit, places):
    for kind, count in [("Equation", 13), ("Figure", 11)]:
        assert {(kind, str(number + 1)) for number in range(count)} <= places.keys()
    assert {kind for kind, _ in places} == SPELLINGS.keys()
    expected = {
        spelling.format(number): address
        for (kind, number), address in places.items()
        for spelling in SPELLINGS[kind]
        if spelling != "{}" or ("Figure", number) not in places
    }
    assert visit("search").evaluate(FIRST_OF_EACH, list(expected)) == expected


def test_a_number_is_matched_whole_and_may_come_among_words(results, places):
    assert results("equation 1") == [places["Equation", "1"]]
    assert results("equation 14") == results("Theorem 8.30") == []
    assert results("Figure 8")[:2] == [places["Figure", "8"], places["Figure", "8.1"]]
    assert results("eqs. (11) and (8)") == [places["Equation", "11"], places["Equation", "8"]]
    assert results("8")[:2] == [places["Equation", "8"], places["Figure", "8"]]
    for query in ("proof of Theorem 8.3", "Theorem 8.3 (Expansion to any order)", "thm 8 . 3"):
        assert results(query)[0] == places["Theorem", "8.3"]
    assert len(results("theorem")) > 5
    assert "book/api.html#lanchester.Game.log_odds" in results("log_odds")


def test_a_misprinted_equation_says_so_and_its_correction_comes_next(visit, places):
    page = visit("search")  # from a file, where there are no excerpts
    for number in ("7", "9", "12", "13"):
        both = [places["Equation", number], places["Equation", f"{number}′"]]
        assert page.evaluate(RESULTS, f"equation ({number})") == both
        title = page.locator("#search-results li > a").first.text_content()
        assert "as printed" in title and f"corrected to ({number}′)" in title
        for typed in (f"({number}')", f"eq {number}’", f"equation {number} prime"):
            assert page.evaluate(RESULTS, typed) == both[1:]


def test_a_chapter_comes_first_by_its_title_or_its_number(visit, site):
    expected = {}
    for path in site.glob("book/[0-9]*.html"):
        heading = BeautifulSoup(path.read_text("utf-8"), "html.parser").select_one("article h1")
        number, title = heading.text.rstrip("#").split(". ", 1)
        typed = [title, title.lower().rstrip("?"), f"chapter {number}", f"Ch. {number}"]
        expected |= dict.fromkeys(typed, f"book/{path.name}")
    assert len(expected) >= 16 * 4
    assert visit("search").evaluate(FIRST_OF_EACH, list(expected)) == expected


def test_years_are_found_and_other_numbers_are_said_not_to_be_indexed(visit):
    page = visit("search")
    notice = page.get_by_text("are not indexed")
    for query in ("1916", "Lanchester (1916)"):
        assert "book/01_introduction.html" in page.evaluate(RESULTS, query)
        assert notice.count() == 0
    assert page.evaluate(RESULTS, "Lanchester 1516") == []
    for query in ("26/35", "0.775", "p"):
        assert (page.evaluate(RESULTS, query), notice.count()) == ([], 1)


@pytest.mark.parametrize("query", ["Cramer", "gambler's ruin", "1916"])
def test_a_result_opens_at_the_passage_that_it_quotes(browser, site, query):
    with served(site) as host, browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{host}/search.html?q={quote(query)}")
        result = page.locator("#search-results li:has(> a[href*='book/0'][href*=':~:'])").first
        quoted = max(re.findall(r"[A-Za-z ]+", result.inner_text().partition("\n")[2]), key=len)
        assert "s" not in result.locator(".highlighted").all_inner_texts()
        result.locator("a").first.click()
        page.wait_for_url("**/book/**")
        page.evaluate("MathJax.startup.promise")
        expect(page.locator("article p", has_text=quoted).first).to_be_in_viewport()
        assert "s" not in page.locator(".highlighted").all_inner_texts()


# The link that the search page makes, if it is asked for the whole text of each paragraph in turn.
LINKS = r"""async (address) => {
  const html = await (await fetch(address)).text();
  const page = new DOMParser().parseFromString(html, "text/html");
  page.querySelectorAll(".headerlink, .label, .backrefs").forEach((part) => part.remove());
  page.querySelectorAll(".math").forEach((part) => part.replaceWith("\ufffc"));
  page.querySelectorAll("br").forEach((part) => part.replaceWith(" "));
  const fold = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
  const passages = [...page.querySelectorAll("article.bd-article :is(h1, h2, p)")];
  const texts = passages.map((passage) => fold(passage.textContent));
  MathJax.typesetPromise = async () => {};
  const links = [];
  for (const [place, text] of texts.entries()) {
    if (texts.findIndex((other) => other.includes(text)) !== place) continue; // never quoted
    if (!passages[place].matches("p:not(form *, noscript *)")) continue;
    const result = document.createElement("li");
    result.innerHTML = `<a href="${address}"></a>`;
    result.append(Search.makeSearchSummary(html, new Set([text]), ""));
    await null;
    links.push([place, result.firstChild.hash]);
  }
  return links;
}"""
# Follows each from the far end of the page, until its paragraph is seen. Gives those that are
# left after a minute, even if no frame is drawn.
FOLLOW = """async (links) => {
  const passages = document.querySelectorAll("article.bd-article :is(h1, h2, p)");
  const end = performance.now() + 60_000;
  for (const [count, [place, hash]] of links.entries()) {
    const passage = passages[place].closest("figure") ?? passages[place];
    const isSeen = () => {
      const { top, bottom } = passage.getBoundingClientRect();
      return passage.checkVisibility() && bottom > 0 && top < innerHeight;
    };
    history.replaceState(null, "", "#");
    scrollTo(0, 0);
    if (isSeen()) scrollTo(0, document.body.scrollHeight);
    location.replace(hash);
    do await new Promise((wake) => (requestAnimationFrame(wake), setTimeout(wake, 1000)));
    while (!isSeen() && performance.now() < end);
    if (!isSeen()) return links.slice(count);
  }
  return [];
}"""


def follow(page, address, links):
    page.goto(address, timeout=120_000)
    page.evaluate("window.MathJax?.startup?.promise")
    return page.evaluate(FOLLOW, links)


def test_every_paragraphs_link_opens_at_it(browser, site, pytestconfig):
    if pytestconfig.getoption("no_audits"):
        pytest.skip("--no-audits")
    count = 0
    with served(site) as host, browser.new_context(reduced_motion="reduce") as context:
        search, page = context.new_page(), context.new_page()
        search.goto(f"{host}/search.html")
        for path in sorted(site.glob("book/*.html")):
            links = search.evaluate(LINKS, f"book/{path.name}")
            address = f"{host}/book/{path.name}"
            left = follow(page, address, links)
            while left:  # a tab can stall, so a link fails only after a minute in a new one
                page.close()
                page, (place, fragment) = context.new_page(), left[0]
                left = follow(page, address, left)
                assert [place, fragment] not in left, f"{path.name}{fragment} opens elsewhere"
            count += len(links)
    assert count > 900


@pytest.mark.parametrize("query", ["win_probability", "hyp2f1"])
def test_a_match_in_code_quotes_its_line_and_opens_at_it(browser, site, query):
    with served(site) as host, browser.new_context(reduced_motion="reduce") as context:
        search, page = context.new_page(), context.new_page()
        search.goto(f"{host}/search.html?q={query}")
        expect(search.locator(".search-summary")).to_contain_text("finished")
        results = search.locator("#search-results li:has(> a:not([href*='api.html']))")
        expect(results.locator(".context")).to_have_count(results.count())
        assert all("win_prob" in text or query in text for text in results.all_inner_texts())
        in_code = results.filter(has=search.locator("code.line")).all()
        assert in_code
        for result in in_code:
            line = result.locator("code.line").text_content().strip()
            page.goto(result.locator("a").first.evaluate("link => link.href"))
            page.evaluate("window.MathJax?.startup?.promise")
            expect(page.locator("article pre", has_text=line).first).to_be_in_viewport()


def test_a_title_is_listed_once(results, site):
    for path in site.glob("book/[0-9]*.html"):
        page = BeautifulSoup(path.read_text("utf-8"), "html.parser")
        for heading in page.select("article h1, article h2", limit=2):  # it may have no section
            found = results(re.sub(r"^[\d. ]+|#$", "", heading.text))
            assert sum(link.startswith(f"book/{path.name}") for link in found) == 1, found


def test_accents_may_be_left_out(results):
    assert "book/references.html" in results("Cramer")
    assert results("Cramer") == results("Cramér") == results("CRAME\u0301R")
    assert results("melee") == results("mêlée") != []


def test_excerpts_are_prose_and_a_result_leads_to_its_anchor(browser, site):
    def excerpts(query):
        count = len(page.evaluate(RESULTS, query))
        page.wait_for_function("n => document.querySelectorAll('.context').length == n", arg=count)
        page.evaluate("MathJax.startup.promise")
        assert page.locator(".context .math:not(:has(mjx-container)), mjx-merror").count() == 0
        return page.locator(".context:not(:has(> code.line))").all_inner_texts()

    with served(site) as host, browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{host}/search.html")
        for query in ("surrender", "frac", "import", "Contents", "Theorem 8"):
            for text in excerpts(query):
                assert len(text) > 20, query
                assert not re.search(r"\\|\$|import \w|Contents|Set-up code|#|\ufffc", text), text
        assert all("Cramér" in text for text in excerpts("Cramer"))
        assert excerpts("thm 8.3")[0].startswith("Theorem 8.3 (Expansion to any order). Let")
        for number in (7, 9, 12, 13):  # a false formula is never shown as if it held
            assert "As printed" in excerpts(f"({number})")[0]

        page.fill(".bd-search-container input", "eq. 7")
        page.keyboard.press("Enter")
        page.get_by_role("link", name="Equation (7),").click()
        assert page.wait_for_selector(":target").get_attribute("id") == "equation-7"
