"""The strain of an inspiral in time and in frequency, in SI units."""
import functools
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, Generic, TypeVar

import numpy

from . import _core
from ._built import Built
from ._models import Memory, Model, chosen_memory, in_double, wants_memory
from ._numbers import (Array, Polarizations, Progress, Values, flag, flat, in_blocks, mode_of, optional_real, real,
                       reals, shaped, whole_between)
from ._trajectory import Binary, Trajectory
from ._warnings import warn_of, warn_of_direction

Native = TypeVar("Native", _core.Waveform, _core.Mode, _core.Spectrum, _core.ModeSpectrum)
Result = TypeVar("Result")

SAMPLE_LIMIT = _core.sample_limit
BLOCK = 1 << 17  # samples between two looks at Ctrl-C


class Sampled(Built, Generic[Result]):
    """What every signal has, in time or in frequency."""

    _native: Any
    _bands: Any  # by which a grid is judged
    _unit: str
    _outputs: tuple[type[Any], ...]
    _with_figures = True

    def _check_grid(self, result: Any, frequencies: Callable[[], Array]) -> None:
        if self._unit == "Hz" and not any(map(numpy.any, result if isinstance(result, tuple) else [result])):
            warn_of(self._bands.grid_warnings(frequencies()))

    def _filled(self, count: int, shape: tuple[int, ...], work: Callable[..., object],
                progress: Progress | None) -> Result:
        out = [numpy.empty(count, kind) for kind in self._outputs]
        in_blocks(count, BLOCK, lambda part: work(part, *(array[part] for array in out)), progress)
        values: Any = [shaped(array, shape) for array in out]
        result: Result = Polarizations(*values) if len(values) == 2 else values[0]  # type: ignore[assignment]
        return result

    def __call__(self, x: Values, *, progress: Progress | None = None) -> Result:
        """At times in seconds, or for a spectrum at frequencies in hertz. Sorted ones are fastest."""
        shape, (row,) = flat(reals("times" if self._unit == "s" else "frequencies", x, self._unit))

        def work(part: slice, *out: Array) -> None:
            self._native.sample(part.start, row[part], *out)

        result = self._filled(row.size, shape, work, progress)
        self._check_grid(result, lambda: row)
        return result

    def sample_grid(self, step: Values, count: int, first: int = 0, *, progress: Progress | None = None) -> Result:
        """At first step, (first + 1) step, and so on: a whole signal, or one block of it."""
        interval = real("step", step, self._unit)
        count, first = whole_between("count", count, 0, SAMPLE_LIMIT), whole_between("first", first, 0, SAMPLE_LIMIT)

        def work(part: slice, *out: Array) -> None:
            self._native.sample_grid(part.start, interval, first, *out)

        result = self._filled(count, (count,), work, progress)
        if self._unit == "s":
            warn_of(self._bands.aliasing_warnings(interval), self._with_figures)
        elif first == 0:  # a later block may well be empty
            self._check_grid(result, lambda: interval * numpy.arange(count))
        return result


class _Signal(Sampled[Result], Generic[Native, Result]):
    _native: Native

    @functools.cached_property
    def _bands(self) -> _core.Bands:
        given = SimpleNamespace(**self._arguments)
        if hasattr(given, "mode"):
            return _core.mode_bands(given.path._native, given.binary._native, mode_of("mode", given.mode))
        return _core.polarization_bands(given.path._native, given.binary._native, in_double(given.model),
                                        real("theta", given.theta, "rad"), optional_real("tolerance", given.tolerance))

    def _build(self, kind: Callable[..., Native], given: SimpleNamespace,
               options: _core.WaveformOptions | _core.ModeOptions) -> None:
        self._native = kind(given.path._native, in_double(given.model), options, given.binary._native,
                            real("distance", given.distance, "Mpc"))
        if not given.binary.two_body:  # it is the flux that says where two bodies end
            given.model._check(given.path.end.v, _core.ModelUse.amplitudes)
        if isinstance(options, _core.WaveformOptions):
            warn_of_direction(given.theta, given.model.mode_list)
        if self._unit == "Hz":
            warn_of(self._bands.stationary_phase_warnings())


def _waveform_options(given: SimpleNamespace, memory: _core.Memory | None = None,
                      padded: bool = False) -> _core.WaveformOptions:
    return _core.WaveformOptions(theta=real("theta", given.theta, "rad"), phi=real("phi", given.phi, "rad"),
                                 tolerance=optional_real("tolerance", given.tolerance), memory=memory,
                                 taper=real("taper", given.taper, "s"), padded=padded)


def _mode_options(given: SimpleNamespace, memory: _core.Memory | None = None,
                  padded: bool = False) -> _core.ModeOptions:
    return _core.ModeOptions(mode=mode_of("mode", given.mode), tolerance=optional_real("tolerance", given.tolerance),
                             memory=memory, taper=real("taper", given.taper, "s"), padded=padded)


class InspiralWaveform(_Signal[_core.Waveform, Polarizations]):
    """h+ and hx along a trajectory, with the amplitudes of any model, from a distance in megaparsecs.

    `tolerance` is that of the interpolation, by default 1e-9. `taper` is the length in seconds of a sin^2 ramp at each
    end. If it is `padded`, times after the end give zero.
    """

    _unit, _outputs = "s", (float, float)

    def __init__(self, path: Trajectory, model: Model, binary: Binary, distance: Values, *, theta: Values = 0,
                 phi: Values = 0, tolerance: float | None = None, memory: bool | Memory = False, taper: Values = 0,
                 padded: bool = False) -> None:
        given = self._remember(locals())
        chosen = chosen_memory(given.memory, model, path.end.v)
        self._build(_core.Waveform, given, _waveform_options(given, chosen, flag("padded", given.padded)))

    def sample_count(self, step: Values) -> int:
        """How many of the times 0, step, 2 step, ... lie on the trajectory."""
        return self._native.sample_count(real("step", step, "s"))


class InspiralMode(_Signal[_core.Mode, Values]):
    """One complex mode h_lm along a trajectory, with the options of InspiralWaveform."""

    _unit, _outputs = "s", (complex,)

    def __init__(self, path: Trajectory, model: Model, binary: Binary, distance: Values, *,
                 mode: tuple[int, int] = (2, 2), tolerance: float | None = None, memory: bool | Memory = False,
                 taper: Values = 0, padded: bool = False) -> None:
        given = self._remember(locals())
        l, m = mode_of("mode", given.mode)
        chosen = chosen_memory(given.memory, model, path.end.v, l) if wants_memory(given.memory) and m == 0 else None
        self._build(_core.Mode, given, _mode_options(given, chosen, flag("padded", given.padded)))

    def sample_count(self, step: Values) -> int:
        """How many of the times 0, step, 2 step, ... lie on the trajectory."""
        return self._native.sample_count(real("step", step, "s"))


class InspiralSpectrum(_Signal[_core.Spectrum, Polarizations]):
    """The integral of an InspiralWaveform times e^(-2 pi i f t), by stationary phase. It has no memory.

    It is zero above `highest_frequency`.
    """

    highest_frequency: float
    _unit, _outputs = "Hz", (complex, complex)

    def __init__(self, path: Trajectory, model: Model, binary: Binary, distance: Values, *, theta: Values = 0,
                 phi: Values = 0, tolerance: float | None = None, taper: Values = 0) -> None:
        given = self._remember(locals())
        self._build(_core.Spectrum, given, _waveform_options(given))
        self._publish(highest_frequency=self._native.highest_frequency())


class InspiralModeSpectrum(_Signal[_core.ModeSpectrum, Values]):
    """The same for an InspiralMode. It lies at frequencies of the sign of -m."""

    highest_frequency: float
    _unit, _outputs = "Hz", (complex,)

    def __init__(self, path: Trajectory, model: Model, binary: Binary, distance: Values, *,
                 mode: tuple[int, int] = (2, 2), tolerance: float | None = None, taper: Values = 0) -> None:
        given = self._remember(locals())
        self._build(_core.ModeSpectrum, given, _mode_options(given))
        self._publish(highest_frequency=self._native.highest_frequency())
