"""A chapter's set-up, given out by name. Run whole, it would fetch SymPy or want Matplotlib."""

import ast
import copy
from types import CodeType

from website.kernel.integers import rewrite
from website.kernel.names import binds, reads

_SEES_ALL = {"dir", "eval", "exec", "globals", "locals", "vars"}


class SetUp:
    def __init__(self, source: str) -> None:
        statements = [part for whole in rewrite(ast.parse(source)).body for part in _singly(whole)]
        codes = [compile(ast.Module([part], []), "<set-up>", "exec") for part in statements]
        self._waiting = [(code, binds(code), reads(code)) for code in codes]

    def take(self, names: set[str]) -> list[CodeType]:
        """The statements that these names need, in order. None is given twice.

        One that sets no name, as `mp.mp.dps = 50`, is a setting, and is always needed.
        """
        while True:
            due = [
                (code, sets, uses)
                for code, sets, uses in self._waiting
                if not sets or sets & names or names & _SEES_ALL
            ]
            if (wanted := names.union(*(uses for _, _, uses in due))) == names:
                self._waiting = [each for each in self._waiting if each not in due]
                return [code for code, _, _ in due]
            names = wanted


def _singly(statement: ast.stmt) -> list[ast.stmt]:
    """An import for each name: in `from lanchester import Game, paper`, only `paper` draws."""
    if not isinstance(statement, ast.Import | ast.ImportFrom):
        return [statement]
    parts = [copy.copy(statement) for _ in statement.names]
    for part, name in zip(parts, statement.names, strict=True):
        part.names = [name]
    return list(parts)
