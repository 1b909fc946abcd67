"""Takes the unit off an argument: that of one of Astropy's quantities, or of a duration."""
import datetime
from collections.abc import Sequence
from typing import Any

import numpy

from . import _core
from ._errors import ArgumentError

_SECONDS_IN = {"s": 1.0, "yr": _core.year}
# NumPy's units as fractions of a second. Its months and years have no fixed length.
_TICKS = {"W": (604800, 1), "D": (86400, 1), "h": (3600, 1), "m": (60, 1), "s": (1, 1), "ms": (1, 1e3), "us": (1, 1e6),
          "ns": (1, 1e9), "ps": (1, 1e12), "fs": (1, 1e15), "as": (1, 1e18)}


def without_unit(name: str, value: Any, unit: str) -> Any:
    """Converts to `unit` at any depth of a list, and refuses whatever NumPy would misread as plain numbers."""
    if type(value) in (int, float, str):
        return value
    if isinstance(value, (bool, numpy.bool_, bytes, bytearray, datetime.date, datetime.time)):
        raise TypeError(f"{name} must be real, not {type(value).__name__}")
    if isinstance(value, Sequence) and not isinstance(value, str):
        return value if all(type(x) in (int, float) for x in value) else [without_unit(name, x, unit) for x in value]
    if isinstance(value, numpy.ndarray) and numpy.any(getattr(value, "mask", False)):
        raise ArgumentError(f"{name} has masked entries; fill them or leave them out", name)

    kind = getattr(getattr(value, "dtype", None), "kind", None)
    if kind == "M":
        raise TypeError(f"{name} must be real, not a date")
    if kind == "m" or isinstance(value, datetime.timedelta):
        if unit not in _SECONDS_IN:
            raise TypeError(f"{name} must be a plain number, not a duration")
        return _seconds(name, value) / _SECONDS_IN[unit]
    if getattr(value, "unit", None) is not None:
        return _converted(name, value, unit)
    if hasattr(value, "units"):
        wanted = "a plain number" + (unit and f" in {unit}")
        raise ArgumentError(f"{name} has units that are not Astropy's; pass {wanted}", name)
    if kind == "O":  # each entry may have a unit of its own
        entries = numpy.asarray(value)
        return numpy.array([without_unit(name, x, unit) for x in entries.flat], object).reshape(entries.shape)
    return value


def _converted(name: str, value: Any, unit: str) -> Any:
    quantity: Any = getattr(value, "quantity", value)  # a table's column
    try:
        return quantity.to_value(unit)
    except (AttributeError, ValueError) as error:
        wanted = f"convertible to {unit}" if unit else "dimensionless, in units of M"
        raise ArgumentError(f"{name} has the unit {value.unit}, and must be {wanted}", name) from error


def _seconds(name: str, duration: Any) -> Any:
    if hasattr(duration, "to_timedelta64"):  # that of pandas, whose total_seconds() drops the nanoseconds
        duration = duration.to_timedelta64()
    if isinstance(duration, datetime.timedelta):
        return duration.total_seconds()
    ticks = numpy.asarray(duration)
    if numpy.any(numpy.isnat(ticks)):
        raise ArgumentError(f"{name} must be a duration, not NaT", name)
    tick, multiple = numpy.datetime_data(ticks.dtype)
    if tick not in _TICKS:
        raise ArgumentError(f"{name} is a {ticks.dtype}, which has no fixed length; give it in days or less", name)
    numerator, denominator = _TICKS[tick]
    return ticks.astype(numpy.float64) * (multiple * numerator) / denominator
