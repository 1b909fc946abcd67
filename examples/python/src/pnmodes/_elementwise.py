"""Calls a function of the extension for each element of its broadcast arguments, in double or in many digits."""
from collections.abc import Callable
from typing import Any

import numpy

from ._numbers import Array, Values, checked_digits, from_text, objects, reals, shaped, text_of, wholes
from ._precision import is_exact, sparingly

# An argument has the same kind and unit in every function.
_WHOLE = {"s", "l", "m", "j"}
_UNITS = {"phase": "rad", "phase_r": "rad", "phase_theta": "rad", "theta": "rad", "phi": "rad", "frequency": "Hz"}


def apply(function: Callable[..., Any], digits: int | None, **arguments: Values) -> Values:
    """For a result of one number. The arguments come in the order that the function takes them."""
    return apply_parts(function, 1, digits, **arguments)[0]


def apply_parts(function: Callable[..., Any], count: int, digits: int | None, **arguments: Values) -> list[Values]:
    """For a result of `count` numbers, such as h+ and hx."""
    if digits is not None:
        return _in_digits(function, count, checked_digits(digits), arguments)
    if all(_is_plain(name, x) for name, x in arguments.items()):  # one number needs no arrays
        parts = function(*[x if name in _WHOLE else float(x) for name, x in arguments.items()])
        return [numpy.float64(part) if isinstance(part, float) else numpy.complex128(part) for part in parts]
    shape, columns = _broadcast(arguments, reals)
    return [shaped(row, shape) for row in function(*columns)]


def for_each(function: Callable[..., Any], count: int, digits: int | None, *arrays: Array,
             kind: type[Any] = float) -> list[Values]:
    """Calls a function of the extension, which returns `count` numbers, for each element of broadcast arrays."""
    points = numpy.broadcast(*arrays)
    out = numpy.empty((count, points.size), kind if digits is None else object)
    for i, point in enumerate(points):
        parts = function(*point)
        out[:, i] = parts if digits is None else [from_text(part, digits) for part in parts]
    return [shaped(row, points.shape) for row in out]


def _is_plain(name: str, x: Values) -> bool:
    return abs(x) < 2 ** 31 if type(x) is int else isinstance(x, float) and name not in _WHOLE


def _broadcast(arguments: dict[str, Values],
               read: Callable[[str, Values, str], Array]) -> tuple[tuple[int, ...], list[Array]]:
    """The common shape, and each argument as one row of that size. A single number is not repeated in memory."""
    arrays = [wholes(name, x).astype(numpy.intc) if name in _WHOLE else read(name, x, _UNITS.get(name, ""))
              for name, x in arguments.items()]
    shape = numpy.broadcast_shapes(*(array.shape for array in arrays))
    return shape, [numpy.broadcast_to(array, shape).reshape(-1) for array in arrays]


def _in_digits(function: Callable[..., Any], count: int, digits: int, arguments: dict[str, Values]) -> list[Values]:
    def call(*point: Values) -> Any:
        return function(*[int(x) if name in _WHOLE else text_of(name, x) for name, x in zip(arguments, point)])

    if is_exact(getattr(function, "__self__", None)):
        function = sparingly(function, digits)
    shape, columns = _broadcast(arguments, objects)
    return [shaped(row, shape) for row in for_each(call, count, digits, *columns)]
