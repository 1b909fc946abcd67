"""How arguments reach the library: units, broadcasting, blocks, and many digits."""
import importlib
import numbers
import operator
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy
from numpy.typing import NDArray

from . import _core

Array = NDArray[Any]
Values = Any  # a number, or anything that NumPy makes an array of; with digits, text and mpmath numbers too
Progress = Callable[[int, int], object]

DIGITS_LIMIT = 100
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


def without_unit(name: str, value: Values, unit: str) -> Values:
    """Converts Astropy's quantities, at any depth of a list, and refuses other units and masked entries."""
    if isinstance(value, (list, tuple)) and not all(isinstance(x, (int, float)) for x in value):
        return [without_unit(name, x, unit) for x in value]
    if numpy.any(getattr(value, "mask", False) if isinstance(value, numpy.ndarray) else False):
        raise ValueError(f"{name} has masked entries; fill them or leave them out")
    if getattr(value, "unit", None) is not None:
        quantity: Any = getattr(value, "quantity", value)  # a table's column
        try:
            return quantity.to_value(unit)
        except (AttributeError, ValueError) as error:
            wanted = f"convertible to {unit}" if unit else "dimensionless, in units of M"
            raise ValueError(f"{name} has the unit {value.unit}, and must be {wanted}") from error
    if hasattr(value, "units"):
        raise ValueError(f"{name} has units that are not Astropy's; pass a plain number" + (unit and f" in {unit}"))
    return value


def reals(name: str, value: Values, unit: str = "") -> Array:
    array = numpy.asarray(without_unit(name, value, unit))
    is_real = array.dtype.kind in "iuf" or all(isinstance(x, numbers.Real) for x in array.flat)
    if not is_real:
        raise TypeError(f"{name} must be real, not {array.dtype}")
    return numpy.require(array, numpy.float64, "A")


def real(name: str, value: Values, unit: str = "") -> float:
    array = reals(name, value, unit)
    if array.ndim > 0:
        raise TypeError(f"{name} must be one number, not an array of shape {array.shape}")
    return float(array)


def optional_real(name: str, value: Values, unit: str = "") -> float | None:
    return None if value is None else real(name, value, unit)


def wholes(name: str, value: Values) -> Array:
    array = reals(name, value)
    if not numpy.all((array == numpy.rint(array)) & (numpy.abs(array) < 2 ** 31)):
        raise ValueError(f"{name} must be a whole number of a modest size, not {value!r}")
    return array


def whole(name: str, value: Values) -> int:
    return int(real(name, wholes(name, value)))


def mode_of(name: str, value: Values) -> tuple[int, int]:
    if numpy.shape(value) != (2,):
        raise ValueError(f"{name} takes pairs (l, m), not {value!r}")
    return whole("l", value[0]), whole("m", value[1])


def checked_digits(digits: int) -> int:
    if not 1 <= operator.index(digits) <= DIGITS_LIMIT:
        raise ValueError(f"digits = {digits} is outside the valid range 1 <= digits <= {DIGITS_LIMIT}")
    return digits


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


def from_text(parts: Sequence[str], digits: int) -> Any:
    """An mpmath number that keeps its digits, whatever mpmath's own precision."""
    mpmath = optional_module("mpmath", "digits")
    with mpmath.workdps(digits):
        return mpmath.mpc(*parts) if len(parts) == 2 else mpmath.mpf(parts[0])


def flat(*arrays: Array) -> tuple[tuple[int, ...], list[Array]]:
    """The common shape, and each array as one contiguous row of that size."""
    shape = numpy.broadcast_shapes(*(array.shape for array in arrays))
    return shape, [numpy.ascontiguousarray(numpy.broadcast_to(array, shape)).reshape(-1) for array in arrays]


def shaped(array: Array, shape: tuple[int, ...]) -> Values:
    """A scalar for scalar arguments, as from a ufunc."""
    return array.reshape(shape)[()]


def in_blocks(total: int, block: int, work: Callable[[slice], object], progress: Progress | None = None) -> None:
    """Ctrl-C is seen between blocks. An error's index counts from the start of the whole array."""
    for first in range(0, total, block):
        try:
            work(slice(first, min(first + block, total)))
        except ValueError as error:
            error.args = (re.sub(r"(?<=at index )\d+", lambda index: str(int(index[0]) + first), str(error)),)
            raise
        if progress is not None:
            progress(min(first + block, total), total)


_UNITS = {"phase": "rad", "theta": "rad", "phi": "rad"}


def apply(function: _core.Function | _core.DigitsFunction, result: type[Any], digits: int | None,
          labels: Sequence[Values], **arguments: Values) -> Values:
    """Broadcasts the labels (s, l, m) and the real arguments. The result is float, complex or a pair."""
    if (isinstance(function, _core.Function) and all(type(n) is int and abs(n) < 2 ** 31 for n in labels)
            and all(isinstance(x, (int, float)) for x in arguments.values())):  # one number needs no arrays
        z = numpy.complex128(function.call(labels[0], labels[1], labels[2], [*arguments.values(), 0, 0, 0][:4]))
        return z if result is complex else z.real if result is float else result(z.real, z.imag)
    columns = [wholes(name, label) for name, label in zip("slm", labels)]
    parts: list[Array]
    if isinstance(function, _core.Function):
        columns += [reals(name, value, _UNITS.get(name, "")) for name, value in arguments.items()]
        spread = numpy.broadcast_arrays(*columns, *[numpy.zeros(())] * (7 - len(columns)))
        out = numpy.empty(spread[0].size, complex)
        function.apply([_row(column) for column in spread], out)
        parts = [out] if result is complex else [out.real] if result is float else [out.real, out.imag]
    else:
        columns += [objects(name, value, _UNITS.get(name, "")) for name, value in arguments.items()]
        spread = numpy.broadcast_arrays(*columns, *[numpy.zeros(())] * (7 - len(columns)))
        names = [*arguments, *"xxxx"]
        texts = [function.call(int(s), int(l), int(m), [text_of(name, x) for name, x in zip(names, rest)])
                 for s, l, m, *rest in zip(*(column.flat for column in spread))]
        picks = [slice(2)] if result is complex else [slice(1)] if result is float else [slice(1), slice(1, 2)]
        parts = [numpy.array([from_text(text[pick], digits or 1) for text in texts], object) for pick in picks]
    values = [shaped(numpy.ascontiguousarray(part), spread[0].shape) for part in parts]
    return values[0] if len(values) == 1 else result(*values)


def _row(column: Array) -> Array:
    row = column.reshape(-1).view()
    row.flags.writeable = False
    return row


def free(name: str, result: type[Any], digits: int | None, labels: Sequence[Values] = (0, 0, 0),
         **arguments: Values) -> Values:
    if digits is None:
        return apply(_core.Function(name), result, None, labels, **arguments)
    return apply(_core.DigitsFunction(name), result, checked_digits(digits), labels, **arguments)
