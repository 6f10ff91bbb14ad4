"""Give a cell's NumPy 64-bit integers by default, as a notebook's has. The browser's has 32.

A cell imports a stand-in for NumPy, whose functions widen what goes in and what comes out. An
array's methods cannot be replaced, so calls of a few are rewritten as the cell is compiled.
Operators are left alone, since rewriting them would slow every loop. Libraries see none of this.
"""

import ast
import copy
import itertools
import re
import sys
from collections import deque
from contextlib import suppress
from functools import cache, partial, wraps
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

_METHODS = {"astype", "view", "sum", "prod", "cumsum", "cumprod", "trace", "nonzero"}
_METHODS |= {"argmax", "argmin", "argsort", "argpartition", "searchsorted"}
# These must stay what they are, so their calls are rewritten too.
_REAL = {"dtype", "iinfo", "ndarray", "matrix", "masked_array", "MaskedArray", "ndenumerate"}
_REAL |= {"poly1d", "import_module"}
_TYPES = {"int": np.int64, "int_": np.int64, "long": np.int64, "uint": np.uint64}
_TOTALS = re.compile(r"(nan)?(cum|cumulative_)?(sum|prod)|trace|(add|multiply)\.(reduce|accum).*")
_COUNTS = re.compile("(nan)?arg.*|.*nonzero|searchsorted|digitize|bincount|lexsort")
_OF_NUMBERS = {"where", "clip", "dot", "vdot", "inner", "outer", "kron"} | {
    name  # and each ufunc that can return integers
    for name, each in vars(np).items()
    if isinstance(each, np.ufunc) and any(loop.endswith("q") for loop in each.types)
}
_OF_LISTS = {"shuffle", "trim_zeros", "expand_dims", "putmask", "place"}  # an array will not do
_OF_TYPES = {"astype", "view", "array", "asarray", "asanyarray", "zeros", "ones", "fromiter"}
_NUMPYS = (np.ndarray, np.generic)
_CALL = (lambda function, arguments, options: function(*arguments, **options)).__code__


def rewrite(tree: ast.Module) -> ast.Module:
    """`a.sum()` becomes `__wide__(a.sum)()`, and `a.dtype == int` asks about int64."""

    def wide(node: ast.expr) -> ast.expr:
        return ast.copy_location(ast.Call(ast.Name("__wide__", ast.Load()), [node], []), node)

    def is_dtype(node: ast.expr) -> bool:
        return isinstance(node, ast.Attribute) and node.attr == "dtype"

    for node in list(ast.walk(tree)):
        match node:
            case ast.Call(ast.Attribute(ast.Name("math") | ast.Call(ast.Name("super")))):
                pass  # the one must lose no speed, and the other would call itself
            case ast.Call(ast.Attribute(_, name)) if name in _METHODS:
                node.func = wide(node.func)
            case ast.Call(ast.Attribute(_, name) | ast.Name(name)) if name in _REAL:
                node.func = wide(node.func)
            case ast.Compare(left, _, right) if any(map(is_dtype, [left, *right])):
                node.left, *node.comparators = map(wide, [left, *right])
    return ast.fix_missing_locations(tree)


def _wide(target: Any) -> Any:
    name = getattr(target, "__name__", "")
    if isinstance(owner := getattr(target, "__self__", None), _NUMPYS):
        return partial(_call, getattr(type(owner), name), name, owner)
    is_real = name in _REAL and str(target.__module__).startswith(("numpy", "importlib"))
    return partial(_call, target, name) if is_real else _type(target)


def _import(*arguments: Any, **options: Any) -> Any:
    if arguments[:1] == ("numpy",) and arguments[3:] == (("*",), 0):
        return _module(np)  # NumPy's own star would ask for f2py, which the page leaves out
    return _wider(__import__(*arguments, **options))


BUILTINS = {"__import__": _import, "__wide__": _wide}


@cache
def _module(real: ModuleType) -> ModuleType:
    """Its submodules wait until they are asked for."""
    module = ModuleType(real.__name__)
    members = {k: v for k, v in vars(real).items() if not isinstance(v, ModuleType)}
    vars(module).update({name: _member(value, name) for name, value in members.items()})
    vars(module)["__getattr__"] = lambda name: _member(getattr(real, name), name)
    if real is np:
        vars(module)["__all__"] = [name for name in np.__all__ if name != "f2py"]
    return module


def _member(value: Any, name: str) -> Any:
    if name.startswith("_") or name == "frompyfunc":
        return value
    if name == "vectorize":
        return _Vectorize
    if isinstance(value, np.ufunc) or name in ("r_", "c_", "mgrid", "ogrid"):
        return _StandIn(value, name)
    if isinstance(value, type):
        is_random = name in ("Generator", "RandomState")
        return _generator(value) if is_random else _TYPES.get(name, value)
    if callable(value) and hasattr(value, "__name__"):
        return wraps(value)(lambda *given, **options: _call(value, name, *given, **options))
    return _wider(value) if isinstance(value, ModuleType) else value


class _StandIn:
    """For a ufunc, or an index trick such as `r_`."""

    __class__ = property(lambda self: type(self._real))

    def __init__(self, real: Any, name: str) -> None:
        self._real, self._name, self.__doc__ = real, name, real.__doc__

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        return _call(self._real, self._name, *arguments, **options)

    def __getitem__(self, key: Any) -> Any:
        key = tuple(_operands("where", [*key])) if type(key) is tuple else key
        return self._real[key] if _has_32_bits(key) else _wider(self._real[key])

    def __getattr__(self, name: str) -> Any:
        value = getattr(object.__getattribute__(self, "_real"), name)
        return value if name.startswith("_") else _member(value, f"{self._name}.{name}")

    def __repr__(self) -> str:
        return repr(self._real)

    def __eq__(self, other: object) -> bool:
        return other is self or other is self._real

    def __hash__(self) -> int:
        return hash(self._real)


class _Vectorize(np.vectorize):
    __doc__ = np.vectorize.__doc__

    def __init__(self, *given: Any, **options: Any) -> None:
        options |= {key: _type(options[key]) for key in options.keys() & {"otypes"}}
        super().__init__(*given[:1], *map(_type, given[1:2]), *given[2:], **options)

    def __call__(self, *given: Any, **options: Any) -> Any:
        once = self
        if self.otypes is None and callable(self.pyfunc):  # which it is not yet, in a decorator
            once = copy.copy(self)
            once.pyfunc = _wide_at_first(self.pyfunc)
        return np.vectorize.__call__(once, *given, **options)


@cache
def _generator(real: type) -> type:
    """A subclass, since compiled code checks its type. A Generator's other methods are wide."""
    names = ["choice", "integers", "permutation", "permuted"]
    names = names if real.__name__ == "Generator" else list(vars(real))
    methods = {name: _member(getattr(real, name), name) for name in names if name[0] != "_"}
    return type(real.__name__, (real,), {**methods, "__doc__": real.__doc__})


def _call(function: Any, name: str, /, *given: Any, **options: Any) -> Any:
    arguments, is_asked = list(given), False
    if options or not _are_wide(name, given):
        is_asked = _widen_arguments(name, arguments, options)
    # In the cell's own globals, so that a warning counts as the cell's.
    result = FunctionType(_CALL, vars(sys.modules["__main__"]))(function, arguments, options)
    if name == "default_rng":
        return _generator(np.random.Generator)(result.bit_generator)
    if name == "randint" and type(result) is np.int64:
        return int(result)
    return result if is_asked else _wider(result)


def _are_wide(name: str, given: tuple[Any, ...]) -> bool:
    """A quick test, without which a loop of small calls would crawl."""
    plain = (float,) if name in _OF_NUMBERS else (float, int)
    for each in given[1:] if name == "integers" else given:  # which begin with the generator
        if type(each) not in plain and getattr(each, "itemsize", 0) != 8:
            return False
    return not name.endswith(("randint", "binomial", ".reduceat", ".outer"))


def _widen_arguments(name: str, given: list[Any], options: dict[str, Any]) -> bool:
    """In place, since a result can overflow inside the call. Returns whether 32 bits are meant."""
    is_typed = any(isinstance(each, type | np.dtype) for each in given)
    is_typed |= options.get("dtype") is not None or name in _OF_TYPES
    is_asked = any(map(_has_32_bits, [*given, *options.values()]))
    if not (is_typed or "out" in options) and _COUNTS.fullmatch(name):
        is_asked = False
    if name == "apply_along_axis" and given:
        given[0] = _wide_at_first(given[0])
    if "dtype" in options:
        options["dtype"] = _type(options["dtype"])
    for place, each in enumerate(given):
        is_a_type = name in ("dtype", "iinfo") or (name in _OF_TYPES and place)
        given[place] = _type(each) if is_a_type or each is int else each
    if not is_typed and name not in _OF_LISTS:
        given[:] = _operands(name, given)
        named = options.keys() & {"a", "b", "p", "v", "x"}  # as NumPy names its data
        options |= {key: _operands(name, [options[key]])[0] for key in named}
    if name == "randint" and not (is_typed or any(type(each) is str for each in given)):
        options["dtype"] = np.int64
    if name == "binomial" or name.endswith(".reduceat"):  # which refuse 64 bits, but for the data
        start = int(name != "binomial")
        given[start:] = map(_narrower, given[start:])
        options |= {key: _narrower(options[key]) for key in options.keys() & {"n", "indices"}}
    return is_asked


def _operands(name: str, given: list[Any]) -> list[Any]:
    kinds: list[type] = [list, range, deque]
    if name.rpartition(".")[2] in _OF_NUMBERS:
        # A lone number takes the type of an array beside it.
        is_alone = all(each.dtype == bool for each in given if isinstance(each, _NUMPYS))
        kinds += [tuple, int] if is_alone else [tuple]
    for place, each in enumerate(given):
        is_data = type(each) in kinds or (isinstance(each, tuple) and not place)  # or else axes
        if is_data and isinstance(_first(each), int):
            with suppress(ValueError):  # it is ragged
                if (array := np.asarray(each)).dtype.kind == "i":
                    given[place] = _wider(array)[()]
    if given and isinstance(given[0], _NUMPYS) and _TOTALS.fullmatch(name):
        kind = given[0].dtype.kind
        given[0] = given[0].astype(f"{kind}8", copy=False) if kind in "iu" else given[0]
    return given


def _wide_at_first(function: Any) -> Any:
    """NumPy takes its result's type from the first answer of the reader's function."""
    calls = itertools.count()

    def wide(answer: Any) -> Any:
        if type(answer) is tuple:
            return tuple(map(wide, answer))
        fits = type(answer) is int and answer.bit_length() < 64
        return np.int64(answer) if fits else _wider(answer)

    def call(*given: Any, **options: Any) -> Any:
        answer = function(*given, **options)
        return answer if next(calls) else wide(answer)

    return call


def _first(value: Any) -> Any:
    return _first(value[0]) if isinstance(value, list | tuple | range | deque) and value else value


def _type(kind: Any) -> Any:
    if type(kind) in (list, tuple):  # the fields of a record, each after its name
        return type(kind)(each if isinstance(each, str) else _type(each) for each in kind)
    return np.int64 if kind is int else _TYPES.get(kind, kind) if isinstance(kind, str) else kind


def _has_32_bits(value: Any) -> bool:
    if isinstance(value := _first(value), _NUMPYS):
        return bool(value.dtype == np.int32)
    if isinstance(value, str):
        return value.lstrip("<=") in ("i", "i4", "int32", "intc", "intp")
    is_type = isinstance(value, type) and issubclass(value, np.generic)
    return (is_type or isinstance(value, np.dtype)) and np.dtype(np.int32) == value


def _narrower(value: Any) -> Any:
    is_wide = isinstance(value, _NUMPYS) and value.dtype == np.int64
    return value.astype(np.int32) if is_wide and np.all(abs(value) < 2**31) else value


def _wider(result: Any) -> Any:
    if isinstance(result, _NUMPYS):
        return result.astype(np.int64) if result.dtype == np.int32 else result
    if isinstance(result, list | tuple):
        return getattr(result, "_make", type(result))(map(_wider, result))
    if isinstance(result, ModuleType) and result.__name__.partition(".")[0] == "numpy":
        return _module(result)
    return result
