"""Falsify a formula, one digit or sign at a time."""

import re

from formulas.errors import FormulaError

_OPPOSITES = {"+": "-", r"\pm": r"\mp", "<": ">", r"\le": r"\ge"}
_OPPOSITES |= {second: first for first, second in _OPPOSITES.items()}
# An equation's number is no part of it, and the sign before an O(g) means nothing.
_SITE = re.compile(r"\\tag\{\d+(?:\\\('\\\))?\}|[+-]\s*[Oo]\(|\\[A-Za-z]+|.", re.DOTALL)


def mutants(latex):
    for site in _SITE.finditer(latex):
        if site[0].isdigit():
            others = "0123456789".replace(site[0], "")
        else:
            others = [_OPPOSITES[site[0]]] if site[0] in _OPPOSITES else []
        for other in others:
            yield latex[: site.start()] + other + latex[site.end() :]
    # An order such as 1/n is the same as 2/n. Its sign is that of the exponent.
    if re.fullmatch(r"(O\()?1/\D+", latex):
        yield latex.replace("1/", "")


def fate(page, formula, mutant):
    """The kind of error that the change causes, or None if the page still passes."""
    try:
        page.verify_changed(formula, mutant)
    except FormulaError as error:
        return type(error)
    return None
