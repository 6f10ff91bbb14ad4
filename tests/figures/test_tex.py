"""Stored labels and verdicts must outlast SymPy's own order of terms."""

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
    before, theirs = sympy.latex(value), sympy.Expr.as_ordered_terms
    monkeypatch.setattr(sympy.Expr, "as_ordered_terms", lambda *a, **k: theirs(*a, **k)[::-1])
    assert sympy.latex(value, order="lex") != before
    assert tex(value) == LABELS[formula]
