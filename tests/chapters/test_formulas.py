"""Read each formula from the book's own Markdown, and test it against the model.

The parser, the evaluator and each chapter's meanings are in formulas/. docs/writing.md says
how to add a check.
"""

import json
import os
import random
import re
from collections import Counter
from dataclasses import replace
from functools import cache

import pytest
from formulas import chapters, pages
from formulas.claims import Chapter, Page
from formulas.errors import FormulaError, Unreadable, Untrue
from formulas.evaluate import Each
from formulas.judge import Check
from formulas.latex import parse
from formulas.mutate import fate, mutants

SEED = 1916
PATHS = [path for path in pages.paths() if pages.read(path) or path.suffix == ".ipynb"]
each_page = pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
each_displayed = pytest.mark.parametrize(
    ("path", "formula"),
    [
        pytest.param(path, formula, id=f"{path.stem}-{formula.marker.removeprefix('formula: ')}")
        for path in PATHS
        for formula in pages.read(path)
        if formula.kind == "displayed" and formula.marker != "unchecked"
    ],
)


@cache
def page_at(path):
    return Page(pages.read(path), chapters.chapter_for(path))


def faults(page, formulas):
    for formula in formulas:
        try:
            page.verify(formula)
        except FormulaError as error:
            yield str(error)


def report(page, formulas):
    """Fail if any is at fault, with no traceback, and each piece of advice once, at the end."""
    paragraphs = [part for fault in faults(page, formulas) for part in fault.split("\n\n")]
    if paragraphs:
        last_of_each = list(dict.fromkeys(reversed(paragraphs)))[::-1]
        pytest.fail("\n\n".join(last_of_each), pytrace=False)


def sound_page_at(path):
    """For a test of the checks themselves, which would only repeat a fault of the page."""
    page = page_at(path)
    if any(faults(page, page.formulas)):
        pytest.skip("first mend the formula that fails on this page")
    return page


def fates_of_mutants(page, formula):
    """In a seeded order. A change that leaves nothing to evaluate shows nothing, and is skipped."""
    changes = list(mutants(formula.latex))
    random.Random(f"{SEED} {formula.latex}").shuffle(changes)
    fates = ((change, fate(page, formula, change)) for change in changes)
    return ((change, outcome is Untrue) for change, outcome in fates if outcome in (None, Untrue))


@each_page
def test_each_formula_holds(path):
    report(page_at(path), page_at(path).formulas)


@each_displayed
def test_a_changed_digit_or_sign_makes_a_displayed_formula_untrue(path, formula):
    page = sound_page_at(path)
    if page.claim(formula).check.mends:
        page, formula = page.mended(formula)
    page.verify(formula)
    check, unnoticed = page.claim(formula).check, []
    for change, noticed in fates_of_mutants(page, formula):
        if noticed:
            return
        unnoticed.append(change)
        if len(unnoticed) > check.harmless:
            break
    pytest.fail(f"{formula}\nIts check is too weak to notice a change, such as {unnoticed}")


@each_page
def test_a_changed_digit_or_sign_makes_each_other_result_untrue(path):
    """Some changes only weaken a bound, or give another true statement. So the search goes on."""
    page, unnoticed = sound_page_at(path), []
    for formula in page.formulas:
        if formula.kind != "displayed" and page.claim(formula).role in ("true", "definition"):
            fates = (noticed for _, noticed in fates_of_mutants(page, formula))
            if not (next(fates, True) or any(fates)):
                unnoticed.append(str(formula))
    assert not unnoticed, "no change to these is noticed"


@each_page
def test_no_change_turns_a_result_into_notation(path):
    page = sound_page_at(path)
    for formula in page.formulas:
        if not page.marker(formula) and page.claim(formula).role == "true":
            for change in mutants(formula.latex):
                assert page.claim(replace(formula, latex=change)).role == "true", change


@each_page
def test_each_correction_shows_a_printed_formula_to_be_false(path):
    page = sound_page_at(path)
    for formula in (formula for formula in page.formulas if formula.is_as_printed):
        roles = [page.claim(other).role for other in page.neighbours(formula)]
        assert "false" in roles, f"{formula}: give it a claim, in its chapter's `verdicts`"


@pytest.mark.parametrize("number", [7, 9, 12, 13])
def test_a_printed_equation_is_false_in_each_box_and_nowhere_else(number):
    ((page, formula),) = (
        (page_at(path), formula)
        for path in PATHS
        for formula in pages.read(path)
        if rf"\tag{{{number}}}" in formula.latex
    )
    assert page.claim(formula).role == "false"
    holds = page.formulas[formula.place + 1]
    assert page.claim(holds).role == "true" and rf"\tag{{{number}\('\)}}" in holds.latex
    Page.verify(*page.mended(formula))
    for box in range(len(page.claim(formula).check.mends)):
        with pytest.raises(Untrue):
            Page.verify(*page.mended(formula, but=box))


def test_names_and_checks_are_paired():
    names = Counter(f.marker for path in PATHS for f in pages.read(path))
    repeated = [name for name, count in names.items() if name.startswith("formula") and count > 1]
    assert not repeated, "each formula needs a name of its own, and a check with that name"
    assert not chapters.MODULES - set(map(chapters.module_for, PATHS)), "these have no page"


@each_page
def test_each_check_has_its_formula(path):
    unused = page_at(path).unused()
    assert not unused, f"{path.name} has no formula for these: mark one, or delete them"


@each_page
def test_no_formula_is_left_unchecked(path):
    """A reader may leave one. The published book may not, so CI sets REQUIRE_FORMULAS."""
    page = page_at(path)
    if left := [str(formula) for formula in page.formulas if page.marker(formula) == "unchecked"]:
        stop = pytest.fail if os.environ.get("REQUIRE_FORMULAS") else pytest.skip
        stop("left unchecked: " + "\n".join(left))


def test_the_papers_equations_are_numbered_in_order():
    latex = "".join(formula.latex for path in PATHS for formula in pages.read(path))
    assert re.findall(r"\\tag\{(\d+)\}", latex) == [str(number) for number in range(1, 14)]


@pytest.fixture
def verify(tmp_path):
    """Test a notebook with this Markdown, or this verdict."""

    def run(prose="", verdict="", **chapter):
        output = {"data": {"text/markdown": verdict}}
        cells = [
            {"cell_type": "markdown", "source": prose},
            {"cell_type": "code", "source": f"checked({verdict!r})", "outputs": [output]},
        ]
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.ipynb"
        path.write_text(json.dumps({"cells": cells}))
        page = Page(pages.read(path), Chapter(**chapter))
        for formula in page.formulas:
            page.verify(formula)
        return page

    return run


@pytest.mark.parametrize(
    "prose",
    [
        "$$\np(1, 1) = 1/2\n$$",
        "So $$p(1, 1) = 1/2$$ here.",
        "> $$ p(1, 1)\n> = 1/2 $$",
        r"\[p(1, 1) = 1/2\]",
        r"\begin{equation} p(1, 1) = 1/2 \end{equation}",
        "```{math}\np(1, 1) = 1/2\n```",
        "<!-- notation -->\n$$\np(1, 1) = 1/2\n$$",
    ],
)
def test_a_new_displayed_formula_is_told_how_to_get_a_check(verify, prose):
    with pytest.raises(Unreadable, match="formula: a-new-name --> on the line above"):
        verify(prose)


LINEARITY = r"$$\mathbb{E}[X+Y] = \mathbb{E}[X] + \mathbb{E}[Y]$$"


@pytest.mark.parametrize(
    ("display", "checks", "said"),
    [
        (LINEARITY, {}, 'Add "mine": Check() to the `checks`'),
        (LINEARITY, {"mine": Check()}, r"not `\mathbb`"),
        ("$$Q + 1 = 1 + Q$$", {"mine": Check()}, "the symbol Q has no meaning"),
    ],
)
def test_a_named_formula_is_told_its_next_step(verify, display, checks, said):
    with pytest.raises(Unreadable) as failure:
        verify(f"<!-- formula: mine -->\n{display}", checks=checks)
    assert said in str(failure.value) and "<!-- unchecked -->" in str(failure.value)
    assert "a-new-name" not in str(failure.value)


def test_a_verdicts_bare_symbol_is_told_to_take_an_empty_marker(verify):
    verdict = "For $b$ ships, it is $1/2$."
    with pytest.raises(Unreadable, match='Give "" to one that needs no marker'):
        verify(verdict=verdict, verdicts={"ships": ["claim: p(b, b) = @"]})
    verify(verdict=verdict, verdicts={"ships": ["", "claim: p(b, b) = @"]})


def test_a_formula_may_be_left_unchecked(verify):
    page = verify(f"<!-- unchecked -->\n{LINEARITY}\n\n$\\mathbb{{E}}[1] = 1$<!-- unchecked -->.")
    assert [page.claim(formula).role for formula in page.formulas] == ["unchecked"] * 2


@pytest.mark.parametrize(
    "form",
    [
        "Text\n{mark}\n$$\n{tex}\n$$",
        "Text\r\n{mark}\r\n$$\r\n{tex}\r\n$$",
        "So {mark}$${tex}$$ holds.",
        "{mark}\n\\begin{{align}}\n1 &= 1 \\\\\n{tex}\n\\end{{align}}",
        "{mark}\n\\begin{{equation*}}{tex}\\end{{equation*}}",
        "{mark}\n\\\\[{tex}\\\\]",
    ],
)
def test_each_form_of_display_is_evaluated(verify, form):
    mark, checks = "<!-- formula: fair -->", {"fair": Check()}
    assert not verify(form.format(mark=mark, tex="p(1, 1) = 1/2"), checks=checks).unused()
    with pytest.raises(Untrue):
        verify(form.format(mark=mark, tex="p(1, 1) = 1/3"), checks=checks)


@pytest.mark.parametrize(
    "prose",
    [
        "Red's chance is $11/14$.",
        "The value is $F/2$.",
        "It is $r(r+1)$.",
        "Then $u_1 = 1$.",
        "It rises to 53%.",
        "It is 0.786.",
        "It tends to 4/3.",
        "It is $1/2$ <!-- claim: p(1, 1) = @ -->.",
        "It is $1/2$<!-- claim: p(1, 1) = 1/2 -->.",
        "It is $1/2$<!-- obvious -->.",
        "Let $u = n^2$<!-- definition -->.",
    ],
)
def test_a_new_inline_result_is_told_how_to_get_a_check(verify, prose):
    with pytest.raises(Unreadable, match="put one of these straight after it"):
        verify(prose)


def test_names_and_conditions_need_no_marker(verify):
    page = verify(r"In Figure 4.1, $p(n, n-1)$ and $x_{n+1}$ need $r, b \ge 1$ and $|d| < k$.")
    assert [page.claim(f).role for f in page.formulas] == ["mention"] * 2 + ["condition"] * 2


def test_an_exercises_marker_is_no_stray_comment(verify):
    assert not verify("Try it.\n\n<!-- exercise: a-name -->\n\nThen look.").formulas
    with pytest.raises(Unreadable, match="belongs to no formula"):
        verify("Try it.\n\n<!-- exercize: a-name -->")


def test_a_check_with_no_formula_is_noticed(verify):
    page = verify("Nothing.", checks={"gone": Check()}, verdicts={"no such words": []})
    assert page.unused() == {"gone", "no such words"}


@pytest.mark.parametrize(
    ("printed", "holds", "message"), [("1/2", "1/2", "but it holds"), ("1/3", "1/4", "1/2 = 1/4")]
)
def test_a_correction_is_tested_both_ways(verify, printed, holds, message):
    verdict = "*As printed:* $p(1, 1) = {}$ · *What holds:* $p(1, 1) = {}$"
    verify(verdict=verdict.format("1/3", "1/2"))
    with pytest.raises(Untrue, match=message):
        verify(verdict=verdict.format(printed, holds))


@pytest.mark.parametrize(
    ("true", "false"),
    [
        ("1 + 1 = 2 = 4/2", "1 + 1 = 2 = 5/2"),
        (r"1 = 1 \cr 2 = 2", r"1 = 1 \cr 2 = 3"),
        (r"3 &= 1 \cr &+ 2", r"1 &= 1 \cr &+ 2"),
        (r"1/2n = \frac1{2n}", r"1/2n = \frac n2"),
        (r"\frac12 3 = 3/2", r"\frac123 = 1/23"),
        ("n(n-1)! = n!", "n(n-1)! = (n^2-n)!"),
        (r"(n \pm 1)(n \mp 1) = n^2 - 1", r"n \pm 1 = n + 1"),
        ("1/(n+1) = 1/n + O(n^{-2})", "1/(n+1) = 1/n + O(n^{-3})"),
        ("1/(n+1) = O(1/n)", "1/(n+1) = O(1)"),
        (r"n + 1 \sim n", r"1.001n \sim n"),
        (
            r"|2n - 7| = \begin{cases} 2n - 7 & n > 3 \cr 1 & n = 3 \end{cases}",
            r"|2n - 7| = \begin{cases} 2n - 7 & n > 3 \cr 2 & n = 3 \end{cases}",
        ),
        (r"\pi \approx 3.142", r"\pi \approx 3.141"),
    ],
)
def test_the_evaluator_tells_these_apart(verify, true, false):
    chapter = {"meanings": {"n": Each([3, 4])}, "sizes": {"n": (100, 1600)}}
    verify(f"${true}$<!-- claim: @ -->", **chapter)
    with pytest.raises(Untrue):
        verify(f"${false}$<!-- claim: @ -->", **chapter)


@pytest.mark.parametrize(
    "latex", ["1 = 1)", "1 = (1", "1 = 1 +", r"1 = 1 \text{ or 2}", r"1 = \unknown 1", "1 = 1. 2"]
)
def test_the_parser_skips_nothing(latex):
    with pytest.raises(Unreadable, match="cannot parse"):
        parse(latex)
