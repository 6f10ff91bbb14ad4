"""Someone who holds the paper can tick off all of it from the scorecard."""

import json
import re
from pathlib import Path

from bs4 import BeautifulSoup

ROOT = Path(__file__).parents[2]
# In the order in which the paper's text comes to them.
PAPER = """Section 1, (1), (2), (3), Section 2, Figure 1, Figure 2, Figure 3, Figure 4, (4), (5),
First R check, Figure 5, (6), Section 2.1, Figure 6, Figure 7, (7), Figure 8, Figure 9, (8), (9),
(10), (11), Second R check, Figure 10, (12), Figure 11, (13), Section 3"""
ITEMS = re.split(r",\s", PAPER.replace("(", "Equation ("))


def read(site, name):
    return BeautifulSoup((site / "book" / name).read_text("utf-8"), "html.parser")


def stored(verdict):
    return sum(
        f"{verdict}** · " in "".join(output.get("data", {}).get("text/markdown", ""))
        for path in ROOT.glob("book/*.ipynb")
        for cell in json.loads(path.read_text("utf-8"))["cells"]
        for output in cell.get("outputs", [])
    )


def test_each_item_of_the_paper_has_one_row_that_leads_to_its_check(site):
    rows = [row("td") for row in read(site, "scorecard.html").select(".checklist tbody tr")]
    names = [item.text.partition(":")[0] for item, _, _ in rows]
    assert [name for name in names if name in ITEMS] == ITEMS
    chapters = {path.name: read(site, path.name) for path in site.glob("book/0*.html")}
    for name, (item, verdict, compared) in zip(names, rows, strict=True):
        assert verdict.a and compared.text, f"{name} needs both a check and a row"
        chapter, anchor = verdict.a["href"].split("#")
        check = chapters[chapter].find(id=anchor).text
        assert check.startswith(verdict.a.text) and (name in check or "Section" in name)
        assert item.a or not name.startswith(("Equation", "Figure"))
        assert ("never seen" in compared.text) == (name in ("Figure 3", "Figure 10"))


def test_no_verdict_is_harsher_or_kinder_than_the_facts(site):
    rows = [row("td") for row in read(site, "scorecard.html").select(".checklist tbody tr")]
    verdicts = {item.text.partition(":")[0]: verdict.a.text[2:] for item, verdict, _ in rows}
    assert verdicts.items() >= {
        ("After equation (3)", "Reproduced"),
        ("Figure 3", "Checked"),
        ("Equation (5)", "Reproduced"),
        ("Second R check", "Reproduced"),
        ("After the second R check", "Corrected"),
        ("Figure 10", "Reproduced"),
        ("Caption of Figure 10", "Corrected"),
        ("Four behind", "Answered"),
    }


def test_each_slip_and_answer_is_listed_and_counted(site):
    page = read(site, "scorecard.html")
    slips, answers = page.select(".corrections tbody tr"), page.select("p.answered")
    assert (len(slips), len(answers)) == (stored("Corrected"), stored("Answered"))
    opening = page.select_one("article h1 + p").text
    assert re.findall(r"\d+", opening) == [str(len(slips)), str(len(answers))]
    sections = [row for row in page.select(".checklist tbody tr") if row.td.strong]
    counts = re.findall(r"(\d+)\sslip", " ".join(row.text for row in sections))
    assert sum(map(int, counts)) == len(slips)
    assert all(entry.select("a[href*=check-]") for entry in slips + answers)
    assert all(cell.text.strip() for row in slips for cell in row("td"))
    leading = page.select_one(".corrections").select("td:first-child")
    assert {re.search(r"\d+", where.text)[0] for where in leading} == {"7", "9", "12", "13"}
    for anchor in ("the-four-slips-that-matter", "smaller-slips", "reproduced", "answered"):
        assert page.find(id=anchor), anchor
