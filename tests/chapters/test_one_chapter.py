"""`make test CHAPTER=4`."""

import re

from tiny_book import ROOT, python


def test_every_kind_of_test_of_that_chapter_is_chosen_and_no_other():
    places = ["tests/chapters", "tests/browser", *ROOT.glob("book/0[34]*.ipynb")]
    listed = python("-m", "pytest", "--collect-only", "-q", "--chapter", "4", *places, cwd=ROOT)
    chosen = re.findall(r"^\S+::.*", listed, re.MULTILINE)
    assert all("04_three_behind" in name for name in chosen)
    for kind in ["ipynb::Cell", "each_formula_holds", "stored_notebooks", "tests/browser"]:
        assert any(kind in name for name in chosen), kind


def test_a_chapter_that_is_not_there_is_refused():
    assert "04_three_behind" in python("-m", "pytest", "--chapter", "40", cwd=ROOT, status=4)
