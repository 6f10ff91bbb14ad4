"""A page's one namespace. The page says which cells to run in it, and in what order."""

import ast
import builtins
import inspect
import linecache
import sys
import warnings
from collections.abc import Awaitable, Callable
from contextlib import redirect_stderr, redirect_stdout
from types import CodeType, ModuleType
from typing import Any, NoReturn

from website.kernel import display, errors, integers
from website.kernel.names import binds, reads
from website.kernel.outputs import Outputs, Send, Stream
from website.kernel.prompts import as_ipython_reads, may_end_in_output
from website.kernel.set_up import SetUp


class Session:
    """Takes over `__main__`, `IPython.display` and the showing of warnings, as a kernel does."""

    def __init__(self, set_up: str, send: Send, fetch_sympy: Callable[[], Awaitable[None]]) -> None:
        self._set_up, self._outputs, self._fetch_sympy = SetUp(set_up), Outputs(send), fetch_sympy
        sys.modules.update({"__main__": ModuleType("__main__"), "IPython.display": display})
        warnings.showwarning = _warn
        self._builtins = {**vars(builtins), "display": display.display, "input": _no_input}
        self._builtins |= integers.BUILTINS
        self._names = vars(sys.modules["__main__"])
        self._names["__builtins__"] = self._builtins
        self._set_up_names: dict[str, Any] = {}
        self._sources: dict[str, tuple[int, str]] = {}  # by file name: a cell's place and its text
        self._unset: dict[str, str] = {}  # for want of this package

    async def run(self, place: int, typed: str) -> dict[str, Any]:
        """Sends the outputs as they come. Returns the error, and whether output seems pasted."""
        source, file = as_ipython_reads(typed), f"<run {len(self._sources) + 1}>"
        self._sources[file] = place, source
        linecache.cache[file] = (len(source), None, source.splitlines(keepends=True), file)
        self._names.pop("__warningregistry__", None)  # or a warning would show only once
        self._outputs.clear()
        failure = None
        stdout, stderr = (Stream(kind, self._outputs) for kind in ("stdout", "stderr"))
        with redirect_stdout(stdout), redirect_stderr(stderr):
            try:
                body, last = _compile(source, file)
                await self._load(reads(body) | reads(last))
                await self._execute(body, last)
            except BaseException as error:
                failure = errors.describe(error, self._sources, self._unset)
        self._outputs.flush()
        if failure and failure["needs"] == "SymPy":  # imported in a way that `reads` cannot see
            await self._fetch_sympy()
        ending = {"error": failure}
        return {**ending, "pasted": True} if may_end_in_output(typed, source) else ending

    def pass_over(self, source: str, needs: str) -> None:
        """For a cell of the book that cannot run. Its names must not keep older values."""
        for name in set().union(*map(binds, _compile(source, "<cell>"))):
            self._names.pop(name, None)
            self._unset[name] = needs

    async def _load(self, used: set[str]) -> None:
        """Add what a cell names of the set-up, as if that had run before any cell."""
        if "import sympy" in used:
            await self._fetch_sympy()
        for code in self._set_up.take(used):
            if (needs := self._attempt(code)) == "SymPy":
                await self._fetch_sympy()
                needs = self._attempt(code)
            if needs:
                self._unset |= dict.fromkeys(binds(code), needs)
            for name in binds(code) - self._unset.keys():
                self._names.setdefault(name, self._set_up_names[name])

    def _attempt(self, code: CodeType) -> str | None:
        """Run a statement of the set-up. Returns the package that it lacks."""
        try:
            exec(code, self._names, self._set_up_names)
        except (ImportError, NameError) as error:
            if needs := errors.missing_package(error, self._unset):
                return needs
            raise
        return None

    async def _execute(self, body: CodeType, last: CodeType) -> None:
        self._outputs.flush()  # which tells the page that the cell has begun
        for code in body, last:
            value = eval(code, self._names)
            if code.co_flags & inspect.CO_COROUTINE:
                value = await value
        if value is not None:
            self._builtins["_"] = value
            self._outputs.value(value)


def _compile(source: str, file: str) -> tuple[CodeType, CodeType]:
    """A cell's statements, and then the expression whose value it shows."""
    body = integers.rewrite(ast.parse(source, file)).body
    shown = ast.parse("None", mode="eval")
    if body and isinstance(last := body[-1], ast.Expr):
        line = source.split("\n")[(last.end_lineno or 1) - 1]
        if not line.encode()[last.end_col_offset :].lstrip().startswith(b";"):
            body, shown = body[:-1], ast.Expression(last.value)
    flags = ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
    return compile(ast.Module(body, []), file, "exec", flags), compile(shown, file, "eval", flags)


def _warn(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
    print(f"{category.__name__}: {message}", file=sys.stderr)


def _no_input(*_: object) -> NoReturn:
    raise RuntimeError("input() cannot ask here. Write the value in the cell")
