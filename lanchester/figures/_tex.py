"""A label as LaTeX. The order of terms is ours, since SymPy's changes with its version."""

from typing import Any

import sympy
from sympy.core.function import AppliedUndef

_REBUILT = (sympy.Add, sympy.Mul, sympy.Pow, sympy.Function, sympy.Rel, sympy.Min, sympy.Max)


def tex(value: Any) -> str:
    """LaTeX in the paper's manner: x(n) has a subscript, and a complement starts with 1."""
    value = sympy.sympify(value)
    if value.is_Add and len(value.args) == 2 and 1 in value.args:
        other = value.args[value.args[0] == 1]
        if other.is_Mul and other.args[0] == -1:
            rest = sympy.Mul(*other.args[1:], evaluate=False)
            is_loose = rest.is_Add or rest.could_extract_minus_sign()
            return rf"1 - \left({tex(rest)}\right)" if is_loose else f"1 - {tex(rest)}"
    if isinstance(value, AppliedUndef):
        return f"{value.name}_{{{', '.join(map(tex, value.args))}}}"
    return str(sympy.latex(_in_order(value), order="lex"))  # with no order, it may swap two terms


def _in_order(part: Any) -> Any:
    """The same, with our sums. Nothing is evaluated, so what cannot promise that is left alone."""
    if not (isinstance(part, _REBUILT) and part.has(sympy.Add)):
        return part
    return (_Sum if part.is_Add else part.func)(*map(_in_order, part.args), evaluate=False)


class _Sum(sympy.Add):  # type: ignore[misc]
    def as_ordered_terms(self, *_: Any, **__: Any) -> list[Any]:
        """By falling powers of each letter in turn, as in 2^n - n^2 - n - 3. But 2 - n."""
        powers = {term: _powers(term) for term in self.args}
        letters = sorted(set().union(*powers.values()), key=_precedence)
        terms = sorted(self.args, key=lambda term: [-powers[term].get(each, 0) for each in letters])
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
