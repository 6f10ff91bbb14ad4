"""Claims and their verdicts, for use in a notebook.

Each check raises ``AssertionError`` if its evidence fails, and otherwise shows one line. The
book's scorecard is gathered from those lines. Evidence is a boolean, or any number of them in an
array or iterable. Statements are Markdown, and may hold maths.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
from IPython.display import Markdown, display

__all__ = ["answered", "checked", "corrected", "quote", "reproduced"]

_MARKS = {"Reproduced": "✓", "Corrected": "✎", "Answered": "★", "Checked": "✓"}
_SEPARATOR = " · "
_PRINTED, _HOLDS = "*As printed:*", "*What holds:*"
_GLUE = "application/papermill.record/"


def reproduced(where: str, statement: str, evidence: Any) -> None:
    """A claim of the paper holds as printed. ``where`` is its equation or figure."""
    _report("Reproduced", [where, statement], evidence)


def corrected(
    where: str, statement: str, *, printed: Any, mended: Any, reads: str | None = None
) -> None:
    """A slip, checked both ways: ``printed`` must fail somewhere and ``mended`` hold throughout.

    ``statement`` says what holds, and ``reads`` what the paper has in its place.
    """
    if all(_cases(printed)):
        raise AssertionError(f"the printed form holds, so there is nothing to correct: {where}")
    contrast = [statement] if reads is None else [f"{_PRINTED} {reads}", f"{_HOLDS} {statement}"]
    _report("Corrected", [where, *contrast], mended)


def answered(question: str, statement: str, evidence: Any) -> None:
    """The answer to a question that the paper leaves open agrees with an independent route."""
    _report("Answered", [question, statement], evidence)


def checked(statement: str, evidence: Any) -> None:
    """A step of our own argument holds. The scorecard does not count these."""
    _report("Checked", [statement], evidence)


def quote(**numbers: object) -> None:
    """Pass numbers to the prose, where ``<span data-glue="name">`` shows each one."""
    for name, number in numbers.items():  # as myst_nb.glue does, without its slow import
        label = {"scrapbook": {"name": name, "mime_prefix": _GLUE}}
        display({f"{_GLUE}text/plain": repr(str(number))}, raw=True, metadata=label)


def _report(verdict: str, fields: list[str], evidence: Any) -> None:
    cases = _cases(evidence)
    if not all(cases):
        raise AssertionError(
            f"{cases.count(False)} of {len(cases)} cases fail, first at index "
            f"{cases.index(False)}: {_SEPARATOR.join(fields)}"
        )
    display(Markdown(_SEPARATOR.join([f"**{_MARKS[verdict]} {verdict}**", *fields])))


def _cases(evidence: Any) -> list[bool]:
    """Refuse whatever would pass by accident: nothing at all, or a value that is merely truthy."""
    if isinstance(evidence, np.ndarray):
        evidence = evidence.tolist()
    if isinstance(evidence, bool | np.bool_):
        return [bool(evidence)]
    if isinstance(evidence, str) or not isinstance(evidence, Iterable):
        raise TypeError(f"evidence must be True or False, not {evidence!r}")
    cases = [case for part in evidence for case in _cases(part)]
    if not cases:
        raise ValueError("the evidence is empty, so the check could not fail")
    return cases
