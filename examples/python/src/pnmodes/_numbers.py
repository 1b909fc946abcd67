"""How arguments reach the library: checks, broadcasting, blocks, and many digits."""
import enum
import importlib
import numbers
import operator
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy
from numpy.typing import NDArray

from . import _core
from ._errors import ArgumentError, out_of_range
from ._units import without_unit

Array = NDArray[Any]
Values = Any  # a number, or anything that NumPy makes an array of; with digits, text and mpmath numbers too
Progress = Callable[[int, int], object]
Choice = TypeVar("Choice", bound=enum.Enum)

DIGITS_LIMIT = _core.most_digits
PLAIN_NUMBERS = (float, int, numpy.float64)  # a sampler passes these, and they need no conversion by NumPy
_WORKING_DIGITS = 135


class Polarizations(NamedTuple):
    """h+ and hx."""

    plus: Values
    cross: Values


class Fluxes(NamedTuple):
    """The energy fluxes to infinity and into the horizon, over (mu/M)^2."""

    infinity: Values
    horizon: Values


def optional_module(name: str, extra: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise ImportError(f"this needs {name}: install pnmodes[{extra}]") from error


def _is_real(x: object) -> bool:
    return isinstance(x, numbers.Real) and not isinstance(x, (bool, numpy.timedelta64))


def reals(name: str, value: Values, unit: str = "") -> Array:
    array = numpy.asarray(without_unit(name, value, unit))
    is_real = array.dtype.kind in "iuf" or (array.dtype == object and all(map(_is_real, array.flat)))
    if not is_real:
        raise TypeError(f"{name} must be real, not {array.dtype}")
    return numpy.require(array, numpy.float64, "A")


def real(name: str, value: Values, unit: str = "") -> float:
    if type(value) in PLAIN_NUMBERS:
        return float(value)
    array = reals(name, value, unit)
    if array.ndim > 0:
        raise TypeError(f"{name} must be one number, not an array of shape {array.shape}")
    return float(array)


def optional_real(name: str, value: Values, unit: str = "") -> float | None:
    return None if value is None else real(name, value, unit)


def wholes(name: str, value: Values) -> Array:
    array = reals(name, value)
    if not numpy.all((array == numpy.rint(array)) & (numpy.abs(array) < 2 ** 31)):
        raise ArgumentError(f"{name} must be a whole number of a modest size, not {value!r}", name,
                            float(array) if array.ndim == 0 else None, "of whole numbers")
    return array


def whole(name: str, value: Values) -> int:
    if type(value) is int and abs(value) < 2 ** 31:
        return value
    return int(real(name, wholes(name, value)))


def optional_whole(name: str, value: Values) -> int | None:
    return None if value is None else whole(name, value)


def whole_between(name: str, value: int, low: int, high: int) -> int:
    number = operator.index(value)
    if not low <= number <= high:
        raise out_of_range(name, number, f"{low} <= {name} <= {high}")
    return number


def flag(name: str, value: Values) -> bool:
    """Stricter than bool(), which takes "False" for true. None is off."""
    if value is None:
        return False
    is_whole = isinstance(value, (int, numpy.bool_, numpy.integer)) and not isinstance(value, numpy.timedelta64)
    if not (is_whole and value in (0, 1)):
        raise ArgumentError(f"{name} must be True or False, not {value!r}", name, value, "True, False")
    return bool(value)


def optional_flag(name: str, value: Values) -> bool | None:
    return None if value is None else flag(name, value)


def choice(name: str, value: str, choices: type[Choice]) -> Choice:
    """The member of one of the library's enums that has this name."""
    if not (isinstance(value, str) and value in choices.__members__):
        names = ", ".join(choices.__members__)
        raise ArgumentError(f"{name} must be one of {names}, not {value!r}", name, value, names)
    return choices[value]


def mode_of(name: str, value: Values) -> tuple[int, int]:
    is_plain = type(value) in (tuple, list) and tuple(map(type, value)) == (int, int)
    if not is_plain and numpy.shape(value) != (2,):
        raise ArgumentError(f"{name} takes pairs (l, m), not {value!r}", name, value)
    l, m = value
    return whole("l", l), whole("m", m)


def checked_digits(digits: int) -> int:
    return whole_between("digits", digits, 1, DIGITS_LIMIT)


def objects(name: str, value: Values, unit: str = "") -> Array:
    return numpy.array(without_unit(name, value, unit), object)


def text_of(name: str, value: Values, unit: str = "") -> str:
    """A float counts with its exact binary value, and text with its decimal one."""
    mpmath = optional_module("mpmath", "digits")
    value = without_unit(name, value, unit)
    with mpmath.workdps(_WORKING_DIGITS):
        number = mpmath.mpmathify(value.item() if isinstance(value, (numpy.generic, numpy.ndarray)) else value)
        if isinstance(number, mpmath.mpc):
            raise TypeError(f"{name} must be real")
        return str(mpmath.nstr(+number, _WORKING_DIGITS))


def from_text(text: str | Sequence[str], digits: int) -> Any:
    """An mpmath number that keeps its digits, whatever mpmath's own precision. A complex one comes as two texts."""
    mpmath = optional_module("mpmath", "digits")
    with mpmath.workdps(digits):
        return mpmath.mpf(text) if isinstance(text, str) else mpmath.mpc(*text)


def flat(*arrays: Array) -> tuple[tuple[int, ...], list[Array]]:
    """The common shape, and each array as one contiguous row of that size."""
    shape = numpy.broadcast_shapes(*(array.shape for array in arrays))
    return shape, [numpy.ascontiguousarray(numpy.broadcast_to(array, shape)).reshape(-1) for array in arrays]


def shaped(array: Array, shape: tuple[int, ...]) -> Values:
    """A scalar for scalar arguments, as from a ufunc."""
    return array.reshape(shape)[()]


def in_blocks(total: int, block: int, work: Callable[[slice], object], progress: Progress | None = None) -> None:
    """Ctrl-C is seen between blocks."""
    for first in range(0, total, block):
        work(slice(first, min(first + block, total)))
        if progress is not None:
            progress(min(first + block, total), total)
