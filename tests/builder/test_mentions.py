"""A bare number is linked to the paper only from a page that cites it, and has none of its own."""

import re

import pytest
from tiny_book import article, build, prose, write_book

CITES = "See [Hankin (2024)](references.md#hankin2024)."
SAYS = "In part (2), Figure 1 and Figure 2."
PAPERS = ["paper.html#equation-2", "paper.html#fig-paper", "paper.html#fig-second"]
pytestmark = pytest.mark.xdist_group("mentions")


def numbers(name):
    return "$$x \\tag{2}$$", f'<a id="fig-{name}"></a>**Figure 1.** A caption.'


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    second = '<a id="fig-second"></a>**Figure 2.** Another.'
    chapters = {
        "early": prose("# Early", *numbers("early"), SAYS),
        "paper": prose("# Paper", CITES, *numbers("paper"), second),
        "cites": prose("# Cites", CITES, SAYS),
        "role": f"# Role\n\n{{cite:t}}`brown1963,hankin2024`\n\n{SAYS}",
        "mine": prose("# Mine", "[Brown](references.md#brown1963)", SAYS, "**Figure 1.** Mine."),
        "late": prose("# Late", CITES, *numbers("late"), SAYS),
        "typed": prose("# Typed", CITES, "**Figure 1.** Mine.", "*Figure 2: mine too*", SAYS),
        "references": "# R\n\n```{bibliography}\n```",
    }
    folder = write_book(tmp_path_factory.mktemp("mentions"), chapters, execute_notebooks="'off'")
    build(folder, "-n")
    return folder


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("mine", []),
        ("cites", PAPERS),
        ("role", PAPERS),
        ("early", ["#equation-2", "#fig-early"]),
        ("late", ["#equation-2", "#fig-late", PAPERS[2]]),
        ("typed", PAPERS[:1]),
    ],
)
def test_where_a_number_leads(book, name, expected):
    links = [link["href"] for link in article(book, name).select("p a.reference")]
    assert [link for link in links if "references" not in link] == expected


def test_the_pdf_has_the_same_links(book):
    build(book, "--builder", "latex")
    tex = next(book.glob("_build/latex/*.tex")).read_text("utf-8")
    lines = [line for line in tex.splitlines() if line.startswith("In part")]
    pages = [re.findall(r"book/(\w+):", line) for line in lines]
    assert pages == [
        *[["early"] * 2, ["paper"] * 3, ["paper"] * 3],
        *[[], ["late", "late", "paper"], ["paper"]],
    ]
