"""The library's warnings, as Python's."""
import inspect
import warnings
from collections.abc import Callable, Iterable, Sequence

import numpy

from . import _core
from ._numbers import Values, text_of
from ._units import without_unit


class ResultWarning(UserWarning):
    """A result is what was asked for, but may be of no use. `kind` names the cause, such as "aliasing"."""

    def __init__(self, message: str, kind: str = "") -> None:
        super().__init__(message)
        self.kind = kind


def warn(message: str, kind: str) -> None:
    """At the caller's line, however deep inside the package this is."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(ResultWarning(message, kind), stacklevel=level)


def warn_of(found: Iterable[_core.Warning], with_figures: bool = True) -> None:
    """Python shows each text once, so without the figures a sampler does not repeat itself."""
    for warning in found:
        warn(warning.text() if with_figures else warning.message, warning.kind.name)


def _largest(name: str, values: Values, unit: str = "") -> float:
    """Of numbers that the library has accepted, in double or in many digits."""
    if type(values) is float:
        return abs(values)
    array = numpy.asarray(without_unit(name, values, unit))
    if array.dtype.kind not in "iuf":
        array = numpy.array([float(text_of(name, x) if isinstance(x, str) else x) for x in array.flat])
    return float(max(array.max(initial=0), -array.min(initial=0)))


def warn_of_direction(theta: Values, modes: Sequence[tuple[int, int]] = ()) -> None:
    """An angle that has a unit is no mistake for degrees."""
    found = _core.direction_warnings(_largest("theta", theta, "rad"), modes)
    warn_of(warning for warning in found if warning.kind != _core.WarningKind.degrees or not hasattr(theta, "unit"))


class SeriesCheck:
    """Warns where a PN model has diverged. That takes an exact solution, so v is rounded down and the answer kept."""

    def __init__(self, model: Callable[[], _core.Model] | None) -> None:
        self._model = model
        self._found: dict[tuple[int, _core.ModelUse], list[_core.Warning]] = {}

    def __call__(self, v: Values, use: _core.ModelUse) -> None:
        if self._model is None or (fastest := _largest("v", v)) <= _core.weak_field_v:
            return
        key = int(100 * fastest), use
        if key not in self._found:
            self._found[key] = _core.series_warnings(self._model(), key[0] / 100, use)
        if self._found[key]:
            warn_of(self._found[key])
