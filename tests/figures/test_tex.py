"""Stored labels and verdicts must outlast SymPy's own order of terms."""

from functools import partial

import pytest
import sympy

from lanchester.figures._tex import tex

LABELS = {  # as the notebooks, and readers' own, have stored them under SymPy 1.14
    "(2**(n+3) - n - 3) / (n+3)!": r"\frac{2^{n + 3} - n - 3}{\left(n + 3\right)!}",
    "(4 + n - 2**(n+3)) / (n+3)!": r"\frac{- 2^{n + 3} + n + 4}{\left(n + 3\right)!}",
    "(1 - (n+1)!) / (n+1)!": r"\frac{1 - \left(n + 1\right)!}{\left(n + 1\right)!}",
    "(3*n - 1) / (4*n - 2)": r"\frac{3 n - 1}{4 n - 2}",
    "1 + n + y + n*y + n**2*y": "n^{2} y + n y + n + y + 1",
    "(n - m) / (2 - n)": r"\frac{- m + n}{2 - n}",
    "n*2**n + 3**n + n**2": "2^{n} n + 3^{n} + n^{2}",
    "2**-n + 1/n + 1": r"1 + \frac{1}{n} + 2^{- n}",
    "x(n+1) + x(n) + n": r"n + x{\left(n \right)} + x{\left(n + 1 \right)}",
}


@pytest.mark.parametrize("formula", LABELS)
def test_the_order_is_ours_whatever_sympy_prefers(formula, monkeypatch):
    value = sympy.sympify(formula)
    assert tex(value) == LABELS[formula]
    before, theirs = sympy.latex(value, order="lex"), sympy.Expr.as_ordered_terms
    monkeypatch.setattr(sympy.Expr, "as_ordered_terms", lambda *a, **k: theirs(*a, **k)[::-1])
    assert sympy.latex(value, order="lex") != before
    assert tex(value) == LABELS[formula]


n, a, b = sympy.symbols("n a b")
x = sympy.Function("x")
plus, times = (partial(kind, evaluate=False) for kind in (sympy.Add, sympy.Mul))


@pytest.mark.parametrize(
    ("value", "label"),
    [
        (sympy.factor(2 * n + 2), r"2 \left(n + 1\right)"),
        (sympy.factor(1 / (2 * n + 2)), r"\frac{1}{2 \left(n + 1\right)}"),
        (sympy.factor((n + 1) / 2), r"\frac{n + 1}{2}"),
        (plus(1, times(-1, a + b)), r"1 - \left(a + b\right)"),
        (plus(times(-1, a - b), 1), r"1 - \left(a - b\right)"),
        (plus(1, times(-1, 1 - x(n))), r"1 - \left(1 - x_{n}\right)"),
        (plus(1, times(-1, -a)), r"1 - \left(- a\right)"),
        (plus(1, times(-1, 2, a + b)), r"1 - 2 \left(a + b\right)"),
        (plus(n, times(-1, a + b)), r"n - \left(a + b\right)"),
        (plus(n, n, 1), "n + n + 1"),
        (sympy.factorial(plus(2, 1), evaluate=False), r"\left(2 + 1\right)!"),
        (1 - x(n + 1), "1 - x_{n + 1}"),
        (1 - a * b, "1 - a b"),
        (1 - 1 / (n + 1), r"1 - \frac{1}{n + 1}"),
    ],
    ids=lambda part: part if isinstance(part, str) else "",
)
def test_a_label_keeps_its_value_and_its_brackets(value, label):
    assert tex(value) == label
