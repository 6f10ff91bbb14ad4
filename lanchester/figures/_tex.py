"""A label as LaTeX. The order of terms is ours, since SymPy's changes with its version."""

from typing import Any

import sympy
from sympy.core.function import AppliedUndef


def tex(value: Any) -> str:
    """LaTeX in the paper's manner: x(n) has a subscript, and a complement starts with 1."""
    value = sympy.sympify(value)
    if value.is_Add and 1 in value.args and (value - 1).is_Mul and (value - 1).args[0] == -1:
        return f"1 - {tex(1 - value)}"
    if isinstance(value, AppliedUndef):
        return f"{value.name}_{{{', '.join(map(tex, value.args))}}}"
    ours = value.replace(lambda part: part.is_Add, lambda part: _Sum(*part.args))
    return str(sympy.latex(ours, order="lex"))  # with no order named, it may swap two terms


class _Sum(sympy.Add):  # type: ignore[misc]
    def as_ordered_terms(self, *_: Any, **__: Any) -> list[Any]:
        """By falling powers of each letter in turn, as in 2^n - n^2 - n - 3. But 2 - n."""
        powers = {term: _powers(term) for term in self.args}
        letters = sorted(set().union(*powers.values()), key=_precedence)
        terms = sorted(powers, key=lambda term: [-powers[term].get(each, 0) for each in letters])
        if len(terms) == 2 and terms[1].is_Number and terms[1] > 0:
            coefficient, rest = terms[0].as_coeff_Mul()
            if coefficient < 0 and not rest.is_Mul:
                terms.reverse()
        return terms


def _powers(term: Any) -> dict[Any, int]:
    """The whole power of each letter in a term. 2^n and x(n) count as letters."""
    powers = {}
    for factor in sympy.Mul.make_args(term):
        if not factor.is_number:
            base, exponent = factor.as_base_exp()
            power = exponent.as_coeff_Mul(rational=True)[0].p
            powers[base ** (exponent / power)] = power
    return powers


def _precedence(letter: Any) -> tuple[Any, ...]:
    base = letter.as_base_exp()[0]
    return not base.is_Number, not base.is_Symbol, sympy.default_sort_key(letter)
