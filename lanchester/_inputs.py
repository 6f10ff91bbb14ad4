"""Turn what people pass into exact values, or say what is wrong with it."""

import math
import numbers
import reprlib
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import islice, zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lanchester._limits import MAX_SHIPS, MAX_TABLE_CELLS

Number = int | float | Fraction | np.integer[Any] | np.floating[Any]

_RELATIVE_NOISE = 1e-13  # allows for some cancellation, as in (1 - 0.99) * 10**6
_MOST_NOISE = 5e-4  # four roundings at MAX_SHIPS


def shown(value: Any) -> str:
    """A value as it should appear in a one-line message."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, int) and value.bit_length() > 10_000:  # Python refuses to print these
        return f"a number of about {round(value.bit_length() * 0.30103):,} digits"
    return reprlib.repr(value)


def rational(name: str, value: Any) -> Fraction:
    """A finite real number, exactly. A float means the decimal that it prints as."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if isinstance(value, bool | np.timedelta64) or not isinstance(value, numbers.Real | Decimal):
        raise TypeError(f"{name} must be a number, not {shown(value)}")
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    # Unlike str, this ignores NumPy's print options.
    printed = np.format_float_scientific(value) if isinstance(value, np.floating) else str(value)
    decimal = Decimal(printed)
    if not decimal.is_finite():
        raise ValueError(f"{name} must be finite, not {shown(value)}")
    if abs(decimal.adjusted()) > 1000:
        raise ValueError(f"{name} must be between 1e-1000 and 1e1000 in size, not {shown(value)}")
    return Fraction(decimal)


def whole(name: str, value: Any, least: int = 0, most: int = MAX_SHIPS) -> int:
    """An integer from least to most. A float may miss it by rounding, as 0.7 * 90 misses 63."""
    number = value if type(value) is int else _nearest(name, value)
    if number.denominator != 1:
        raise ValueError(f"{name} must be a whole number, not {shown(value)}")
    if number < least:
        raise ValueError(f"{name} must be at least {least}, not {shown(value)}")
    if number > most:
        raise ValueError(f"{name} must be at most {most:,}, not {shown(value)}")
    return int(number)


def _nearest(name: str, value: Any) -> Fraction:
    """The value, or the whole number from which only a float's rounding parts it."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    number = rational(name, value)
    if isinstance(value, numbers.Rational | Decimal) or abs(number) > 2**53:
        return number
    binary = float(value)  # a float32, or an mpf, may print with too few digits
    epsilon = np.finfo(type(value) if isinstance(value, np.floating) else float).eps
    if binary.is_integer() or _is_nearly_whole(binary, epsilon):
        return Fraction(round(binary))
    return Fraction(binary)


def _is_nearly_whole(values: Any, epsilon: Any) -> Any:
    """For doubles, or an array of them, that were computed with this machine epsilon."""
    noise = max(_RELATIVE_NOISE, 4 * float(epsilon)) * np.maximum(1, np.abs(values))
    return np.abs(values - np.rint(values)) <= np.minimum(noise, _MOST_NOISE)


def is_array(value: Any) -> bool:
    if isinstance(value, str | bytes | bytearray):
        return False
    return isinstance(value, Sequence) or getattr(value, "ndim", 0) > 0


def size(values: Any) -> int:
    """How many numbers it holds, going by its first row. Nothing is unpacked, however large."""
    if hasattr(values, "shape") or not is_array(values):
        return math.prod(getattr(values, "shape", ()))
    if isinstance(values, range):  # which may be too long for len
        return values.index(values[-1]) + 1 if values else 0
    return len(values) and len(values) * size(values[0])


def objects(name: str, values: Any) -> NDArray[Any]:
    """An array of the values as they were given, so that the True in [True, 2] stays a boolean."""
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries: fill or drop them")
    return np.asarray(values, dtype=object)


def wholes(name: str, values: Any) -> NDArray[np.int64]:
    """Fleet sizes of any shape, in a type that cannot overflow."""
    if size(values) > MAX_TABLE_CELLS:
        raise ValueError(f"{name} is too long, at {size(values):,} fleets: pass it in parts")
    if isinstance(values, range):
        values = np.arange(values.start, values.stop, values.step) if values else []
    plain = hasattr(values, "dtype") and not np.ma.is_masked(values)
    array = np.asarray(values) if plain else objects(name, values)
    if array.dtype.kind not in "iuf":
        checked = [whole(name, value) for value in array.flat]
        return np.array(checked, dtype=np.int64).reshape(array.shape)
    if array.size:
        whole(name, array.min())
        whole(name, array.max())
    integers = array.astype(np.int64, copy=False)
    if array.dtype.kind == "f" and (integers != array).any():
        doubles = array.astype(float, copy=False)
        if (fractional := array[~_is_nearly_whole(doubles, np.finfo(array.dtype).eps)]).size:
            whole(name, fractional[0])
        return np.asarray(np.rint(doubles), dtype=np.int64)
    return integers


def pair(name: str, value: Any) -> tuple[Any, Any]:
    if not is_array(value) or len(list(islice(value, 3))) != 2:
        raise TypeError(f"{name} must be a pair (red's, blue's), not {shown(value)}")
    first, second = value
    return first, second


def flag(name: str, value: Any) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, not {shown(value)}")
    return bool(value)


def common_shape(**arrays: NDArray[Any]) -> tuple[int, ...]:
    """The shape to which the named arrays broadcast. NumPy's own fails on too large a one."""
    shapes = " and ".join(f"{name} of shape {array.shape}" for name, array in arrays.items())
    axes = zip_longest(*(array.shape[::-1] for array in arrays.values()), fillvalue=1)
    lengths = [set(axis) - {1} for axis in axes]
    if any(len(choices) > 1 for choices in lengths):
        raise ValueError(f"{shapes} do not broadcast together")
    shape = tuple(max(choices, default=1) for choices in reversed(lengths))
    if math.prod(shape) > MAX_TABLE_CELLS:
        raise ValueError(f"{shapes} make over {MAX_TABLE_CELLS:,} battles: split them up")
    return shape
