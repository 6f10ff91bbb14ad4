"""The Python that runs a live cell, tried without a browser."""

import sys

import IPython.display
import mpmath
import pytest
import sympy
from IPython.core.inputtransformer2 import TransformerManager
from tiny_book import ROOT

from lanchester_build.notebooks import code_cells, read
from website.kernel.prompts import as_ipython_reads, may_end_in_output
from website.kernel.session import Session
from website.trial import obstacles


class Page:
    def __init__(self, set_up=""):
        self.sent, self.fetches = [], 0
        self.session = Session(set_up, self.sent.append, self.fetch)

    async def fetch(self):
        self.fetches += 1
        sys.modules["sympy"] = sympy

    def run(self, *sources):
        """What the last of them shows."""
        for place, source in enumerate(sources):
            running = self.session.run(place, source)
            try:  # by hand, since Playwright's event loop may be running in this thread
                while True:
                    running.send(None)
            except StopIteration as done:
                self.ending = done.value
        error = self.ending["error"]
        shown = "".join(output["text"] or "[cut]" for output in self.sent[-1])
        return shown + (f"{error['name']}: {error['text']}" if error else "")


@pytest.fixture(autouse=True)
def modules_are_put_back(monkeypatch):
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    monkeypatch.setitem(sys.modules, "IPython.display", IPython.display)


def test_the_set_up_gives_only_what_is_named_and_only_once(monkeypatch):
    monkeypatch.setitem(sys.modules, "sympy", None)  # as before its download
    page = Page("import sympy as sp\nn = sp.Symbol('n')\nseen = []\ndef f(): return n + len(seen)")
    assert page.run("[n for n in 'a'], (lambda n: n)(1)  # sp", "seen.append(1)", "seen") == "[1]\n"
    assert page.fetches == 0
    assert page.run("print(f())") == "n + 1\n"
    assert page.fetches == 1


@pytest.mark.parametrize(
    "cells",
    [
        ["a = 10", "b"],
        ["a = 10", "f()"],
        ["b = 10", "c, b"],
        ["a += 5", "a, b, f()"],
        ["def g():\n    global a\n    a += 1", "g()", "a, b"],
        ["del a", "b, 'a' in globals()"],
        ["from math import *", "floor(e), c"],
        ["eval('c')"],
    ],
)
def test_it_is_as_if_the_whole_set_up_had_run_first(cells):
    set_up = "a = 1\nb = a + 1\nc = b * 2\ne = 7\ndef f(): return a"
    exec("\n".join([set_up, *cells[:-1]]), whole := {})
    assert Page(set_up).run(*cells) == f"{eval(cells[-1], whole)}\n"


def test_a_setting_in_the_set_up_holds_however_its_module_is_reached():
    with mpmath.workdps(15):
        page = Page("import mpmath as mp\nmp.mp.dps = 3")
        assert page.run("from mpmath import mpf\nprint(mpf(1) / 3)") == "0.333\n"


def test_a_cell_that_is_passed_over_leaves_no_older_value():
    page = Page("y = 1")
    page.run("x = 1")
    page.session.pass_over("x = y = solve()", "SciPy")
    for name in "xy":
        assert page.run(name).startswith("NameError")
        assert page.ending["error"]["needs"] == "SciPy"


def test_an_error_names_each_line_as_it_was_when_it_ran():
    page = Page()
    page.run("def f():\n    return 1 / 0")
    page.run("something = 'else'", "f()")
    assert page.ending["error"]["places"] == [
        {"cell": 1, "line": 1, "code": "f()"},
        {"cell": 0, "line": 2, "code": "return 1 / 0"},
    ]


@pytest.mark.parametrize("call", ["np.sum([1], axis=3)", "np.ones(1).sum(axis=3)"])
def test_an_error_in_numpy_points_at_the_readers_line_alone(call):
    page = Page("import numpy as np")
    assert page.run(f"x = 1\n{call}").startswith("AxisError: axis 3 is out of bounds")
    assert page.ending["error"]["places"] == [{"cell": 0, "line": 2, "code": call}]


def test_the_set_up_gets_wide_integers_too():
    """Counts are narrow on the page. Here an array must pretend."""
    narrow = "class Narrow(np.ndarray):\n    def argmax(self): return np.int32(0)"
    page = Page(f"import numpy as np\n{narrow}\nn = np.ones(1).view(Narrow).argmax()\nf = np.sum")
    assert page.run("import sys\nprint(n.dtype, f is sys.modules['numpy'].sum)") == "int64 False\n"


@pytest.mark.filterwarnings("default")
def test_a_warning_from_numpy_shows_at_each_run():
    page = Page("import numpy as np")
    for _ in range(2):
        assert page.run("x = np.log(0)").startswith("RuntimeWarning: divide by zero")


@pytest.mark.parametrize(
    "code, shown",
    [
        ("1\n2", "2\n"),
        ("'é';  # quiet", ""),
        ("None", ""),
        ("# nothing", ""),
        ("{3, 1}, int", "({1, 3}, int)\n"),
        ("display(1, 2)", "1\n2\n"),
        ("['x' * 50] * 2", f"['{'x' * 50}',\n '{'x' * 50}']\n"),
        ("from lanchester import Outcomes\nOutcomes", "lanchester._outcomes.Outcomes\n"),
        ("import sympy\nsympy.Rational(1, 2)", r"$\displaystyle \frac{1}{2}$"),
        ("  if 1:\n    x = 2\n  x", "2\n"),
        ("async def f(): return 3\nx = await f()\nx + await f()", "6\n"),
        ("print('abc', end='\\r'); print('X')", "Xbc\n"),
        ("print('a\\r\\nb', end='')\n1", "a\nb1\n"),
    ],
)
def test_a_cell_shows_what_it_would_in_jupyter(code, shown):
    assert Page().run(code) == shown


@pytest.mark.parametrize(
    "code, shown",
    [
        ("n = 400\n>>> n + 1", "401\n"),
        (">>> n = 2\nn + 1", "3\n"),
        ("  >>> for i in 1, 2:\n  ...     n = i\n  ...\n  >>> n + 1", "3\n"),
        ("In [1]: def f():\n   ...:     return 5\nIn [2]: f()", "5\n"),
        ('def f():\n  """\n>>> kept"""\nprint(f.__doc__)', "\n>>> kept\n"),
    ],
)
def test_prompts_are_taken_as_ipython_takes_them(code, shown):
    assert Page().run(code) == shown == Page().run(TransformerManager().transform_cell(code))


@pytest.mark.parametrize(
    "code, is_doubted",
    [
        ("n = 1\n>>> n + 1\n7", True),
        ("n = 1\n>>> n + 1\nint(7)\n\n# a comment\n", True),
        ("\n\n  >>> 1 + 1\n  <not Python>", True),
        ("In [1]: 1 + 1\nOut[1]: 7", True),
        ("1 + 1\n7", True),
        ("1 + 1\n-7.5e-3  # was", True),
        ("print(1)\n[(1, 2),\n (3, 4)]", True),
        ("1 > 2\nTrue", True),
        ("str(1)\n'7'", True),
        ("1 / 0\n{1: 7}", True),
        ("42", False),
        ("", False),
        (">>> 1 + 1", False),
        (">>> 1 + 1\n# 2\n\n", False),
        ("n = 1\n>>> n + 1", False),
        (">>> for i in 1, 2:\n...     print(i)\n...", False),
        ("\n  n = 1\n  n", False),
        ("n = 1\n7", False),
        ("n = 1\nprint(n)\n[n, 7]", False),
        ("print(1)\n6 * 7", False),
        ("print(1)\n{[1]}", False),
        ("print(1", False),
        ('def f():\n    """\n    >>> f()\n    1\n    """\n    return 1\nf()', False),
    ],
)
def test_it_tells_whether_the_last_line_may_be_pasted_output(code, is_doubted):
    page = Page()
    page.run(code)
    assert page.ending.get("pasted", False) == is_doubted


def test_no_cell_of_the_book_looks_so():
    cells = [cell.source for path in ROOT.glob("book/*.ipynb") for cell in code_cells(read(path))]
    assert len(cells) > 100
    assert [cell for cell in cells if may_end_in_output(cell, as_ipython_reads(cell))] == []


def test_a_line_keeps_its_number_under_blank_ones():
    page = Page()
    page.run("\n\n>>> 1 / 0")
    assert page.ending["error"]["places"] == [{"cell": 0, "line": 3, "code": "1 / 0"}]


def test_a_flood_keeps_both_its_ends():
    page, lines = Page(), [f"{i}\n" for i in range(1000)]
    flood = "for i in range({}): print(i)\n"
    assert page.run(flood.format(220)) == "".join(lines[:220])
    both = "".join([*lines[:200], "[cut]", *lines[-19:]])
    assert page.run(flood.format(1000) + "'end'") == f"{both}'end'\n"
    assert page.run(flood.format(1000) + "1 / 0").endswith(
        "999\nZeroDivisionError: division by zero"
    )
    assert len(page.run("for i in range(300): print('x' * 30_000)")) < 81_000
    page.run("import sympy\nfor i in range(1000): display(sympy.S(i))")
    assert len(page.sent[-1]) < 80 and "999" in page.sent[-1][-1]["text"]


def test_a_counter_is_not_sent_at_each_step_but_the_line_after_it_is_sent_at_once(monkeypatch):
    monkeypatch.setattr("website.kernel.outputs._PAUSE", 1e12)
    page = Page()
    page.run("for i in range(10_000): print(i, end='\\r')\nprint('answer')")
    assert len(page.sent) < 600
    assert page.sent[-2] == [{"kind": "stdout", "text": "answer\n"}]  # before the cell had ended


def test_the_trial_finds_the_cells_that_need_more_than_the_browser_has(tmp_path):
    needs = {
        "def solve(): return linprog": None,
        "solve()": "SciPy",
        "blotto.solve(3, 3, 2)": "SciPy",
        "axes = Game().outcomes(2, 2).plot()": "Matplotlib",
        "print(axes)": "Matplotlib",
        "import sympy\nsympy.S(Game().win_probability(3, 2, exact=True))": None,
        "import nmupy": "nothing of the book's",
    }
    set_up = "from scipy.optimize import linprog\nfrom lanchester import Game, blotto, paper"
    found = obstacles(set_up, [{"source": source} for source in needs], tmp_path / "kept.json")
    named = [error and (error["needs"] or "nothing of the book's") for error in found]
    assert named == list(needs.values())
