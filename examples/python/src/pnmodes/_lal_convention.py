"""A source as LALSimulation describes it, which PyCBC and Bilby follow.

The orbital phase is the azimuth of body 1, at the reference frequency or else at the end. Against this library's, the
observer stands a quarter turn further, and the axes of the polarizations are turned by a quarter too, which changes the
sign of the strain. The time is 0 at the end of the inspiral.
"""
import contextlib
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy

from . import _core
from ._errors import ArgumentError
from ._numbers import Array, Polarizations, flag, in_blocks, mode_of, real
from ._signals import BLOCK
from ._source import Source, SourceWaveform
from ._warnings import warn_of

Mode = tuple[int, int]

# Keywords of Source that the pipeline's own arguments set.
_TAKEN = frozenset(("mass", "small_mass", "spin", "small_spin", "distance", "theta", "radius", "frequency",
                    "years_to_isco", "reference_frequency", "dt"))
# Those whose valid range depends on the point in a prior.
_LIMITED = ("frequency", "reference_frequency", "spin", "small_spin", "end_frequency", "reference_time", "taper", "v")
_ROUNDING = 1e-15  # a bin that misses an edge of the band by this is inside
_CACHE = _core.ModelCache()


class Failure(ValueError):
    """The options are sound, but these masses and spins have no waveform."""

    def __init__(self, message: str, is_outside_band: bool = False) -> None:
        super().__init__(message)
        self.is_outside_band = is_outside_band


def _negated(spectrum: _core.Spectrum | _core.ModeSpectrum, frequencies: Array, *out: Array) -> None:
    native: Any = spectrum
    in_blocks(frequencies.size, BLOCK,
              lambda part: native.sample(part.start, frequencies[part], *(h[part] for h in out)))
    for h in out:
        numpy.negative(h.view(float), out=h.view(float))


@dataclass
class Band:
    """A signal with every harmonic from f_lower on."""

    signal: _core.Signal
    spectrum: _core.Spectrum
    f_lower: float

    def __call__(self, frequencies: Array, f_upper: float = math.inf) -> Polarizations:
        """The polarizations, which are zero outside the band."""
        row = frequencies.ravel()
        top = min(f_upper, self.spectrum.highest_frequency())
        inside = (row >= self.f_lower * (1 - _ROUNDING)) & (row <= top * (1 + _ROUNDING))
        first = int(inside.argmax()) if row.size else 0
        stretch = slice(first, first + numpy.count_nonzero(inside))
        plus, cross = numpy.zeros(row.size, complex), numpy.zeros(row.size, complex)
        if inside[stretch].all():  # as for sorted frequencies
            _negated(self.spectrum, row[stretch], plus[stretch], cross[stretch])
        else:
            parts = plus[inside], cross[inside]
            _negated(self.spectrum, row[inside], *parts)
            plus[inside], cross[inside] = parts
        if not (inside.any() and (plus[first] or plus.any() or cross.any())):
            warn_of(self.signal.bands([]).grid_warnings(row[inside] if inside.any() else numpy.zeros(1)), False)
        return Polarizations(plus.reshape(frequencies.shape), cross.reshape(frequencies.shape))


@dataclass
class Coalescence:
    """The arguments of one call of a pipeline."""

    mass1: float
    mass2: float
    spin1z: float
    spin2z: float
    distance: float
    inclination: float
    phase: float
    f_lower: float
    f_ref: float
    options: dict[str, Any]  # further keywords of Source, and `cache`
    names: dict[str, str]  # the pipeline's own, for the keywords of Source

    def in_time(self, dt: float) -> tuple[Polarizations, float]:
        """The samples, and the time of the first."""
        with self._in_the_users_terms():
            source = self._source(dt=dt)
            signal = self._signal(source)
            count = signal.sample_count()
            plus, cross = SourceWaveform(signal, (Source.waveform, (source,)), False).sample_grid(dt, count)
            return Polarizations(-plus, -cross), self._start_time(source, signal)

    def in_frequency(self) -> Band:
        """The spectrum of the polarizations."""
        with self._in_the_users_terms():
            signal = self._signal(self._source(), fill_band=True)
            spectrum, warnings = signal.spectrum()
            warn_of(warnings, False)
            spectrum.count_time_from_end()
            return Band(signal, spectrum, self.f_lower)

    def modes_in_time(self, dt: float) -> tuple[dict[Mode, Array], float]:
        """The samples of each h_lm, and the time of the first."""
        with self._in_the_users_terms():
            source = self._source_of_modes(dt=dt)
            signal = self._signal(source)
            wanted = _signed_modes(source, signal)
            if source.modes is None and source.memory:
                wanted += [(l, 0) for l in range(2, max(wanted)[0] + 1, 2)]
            waves, warnings = signal.modes(wanted)
            warn_of(warnings, False)
            modes: dict[Mode, Array] = {mode: numpy.empty(signal.sample_count(), complex) for mode in wanted}
            for wave, h in zip(waves, modes.values()):
                in_blocks(h.size, BLOCK, lambda part: wave.sample_grid(part.start, dt, 0, h[part]))
                h *= -1
            return modes, self._start_time(source, signal)

    def modes_in_frequency(self, df: float, f_upper: float | None) -> dict[Mode, tuple[Array, Array]]:
        """The transforms of the real and the imaginary part of each h_lm, at 0, df, 2 df, ..."""
        with self._in_the_users_terms():
            source = self._source_of_modes()
            signal = self._signal(source, fill_band=True)
            wanted = _signed_modes(source, signal)
            spectra, warnings = signal.mode_spectra(wanted)
            warn_of(warnings, False)
        frequencies = frequency_grid(df, f_upper or max(spectrum.highest_frequency() for spectrum in spectra))
        first = int(numpy.searchsorted(frequencies, self.f_lower * (1 - _ROUNDING)))
        in_band = frequencies[first:] if first < frequencies.size else numpy.zeros(1)
        warn_of(signal.bands(wanted).grid_warnings(in_band), False)
        modes = {}
        for (l, m), spectrum in zip(wanted, spectra):
            spectrum.count_time_from_end()
            h = numpy.zeros(frequencies.size, complex)
            _negated(spectrum, -numpy.sign(m) * frequencies[first:], h[first:])  # it lies at the sign of -m
            modes[l, m] = (h / 2, h / 2j) if m < 0 else (h.conj() / 2, h.conj() / -2j)
        return modes

    def duration(self) -> float:
        """The seconds from the time when the highest harmonic enters the band."""
        with self._in_the_users_terms():
            return self._signal(self._source(), fill_band=True).duration()

    def end_frequency(self) -> float:
        """Where the highest harmonic ends. Without an f_lower, the last moment of the inspiral stands in for it."""
        with self._in_the_users_terms():
            if self.f_lower:
                source, early_end = self._source(), math.inf
                signal = self._signal(source, fill_band=True)
            else:
                if "years" in self.options:
                    raise ArgumentError("it counts from f_lower, which is missing", "years")
                source = self._source(frequency=None, years_to_isco=1e-15 * (self.mass1 + self.mass2),
                                      reference_frequency=None, reference_time=None, end_frequency=None, taper=0)
                early_end = real("end_frequency", self.options.get("end_frequency", math.inf), "Hz")
                signal = self._signal(source)
            last = min(float(source.binary.frequency(signal.trajectory().end()[1])), early_end)
        return max((m for _, m in signal.mode_list()), default=1) * last / 2

    def _azimuth(self) -> float:
        """That of the small body, which is the library's orbital phase."""
        if not math.isfinite(self.phase):
            raise ArgumentError(f"the phase must be finite, not {self.phase}")
        return self.phase + (math.pi if self.mass1 >= self.mass2 else 0)

    def _source(self, **changes: Any) -> Source:
        if taken := _TAKEN.intersection(self.options):
            raise ArgumentError(f"{min(taken)} is not a further option here; the pipeline's own arguments set it")
        spin, small_spin = (self.spin1z, self.spin2z) if self.mass1 >= self.mass2 else (self.spin2z, self.spin1z)
        keywords = dict(self.options, mass=max(self.mass1, self.mass2), small_mass=min(self.mass1, self.mass2),
                        spin=spin, small_spin=small_spin, frequency=self.f_lower, distance=self.distance,
                        reference_frequency=self.f_ref or None, theta=self.inclination,
                        phi=real("phi", self.options.get("phi", 0), "rad") + math.pi / 2 - self._azimuth())
        keywords.pop("cache", None)
        return Source(**{**keywords, **changes})

    def _source_of_modes(self, **changes: Any) -> Source:
        """Single modes have no observer, so the orbit itself is turned."""
        phase = real("phase", self.options.get("phase", 0), "rad") + self._azimuth()
        return self._source(theta=0, phi=self.options.get("phi", 0), phase=phase, **changes)

    def _signal(self, source: Source, fill_band: bool = False) -> _core.Signal:
        system, options = source._system(), source._signal_options()
        system.reference_at_end = system.reference_time is None
        options.fill_band = fill_band
        return _core.Signal(system, options, None, _CACHE if flag("cache", self.options.get("cache", True)) else None)

    def _start_time(self, source: Source, signal: _core.Signal) -> float:
        """The samples may stop before the end."""
        return -(signal if source.samples is None else self._signal(self._source(samples=None))).duration()

    @contextlib.contextmanager
    def _in_the_users_terms(self) -> Iterator[None]:
        try:
            yield
        except ArgumentError as error:
            if error.argument is None:
                raise
            name = self.names.get(error.argument, error.argument)
            has_range = error.range is not None and error.function is not None
            value = error.value if isinstance(error.value, float) else math.nan
            message = (f"{name} = {value:.15g} is outside the valid range {error.range}" if has_range else
                       f"{name}: {error.reason}")
            is_sound = abs(value) <= 1 if error.argument in ("spin", "small_spin") else 0 < value < math.inf
            if has_range and error.argument in _LIMITED and is_sound:
                is_too_high = error.argument == "frequency" and error.function != "Model"
                raise Failure(self._at_this_point(message), is_too_high) from error
            raise ArgumentError(message, name, error.value, error.range) from error
        except ValueError as error:  # such as a PN flux that turns negative
            raise Failure(self._at_this_point(str(error))) from error

    def _at_this_point(self, message: str) -> str:
        return f"{message} (masses {self.mass1} and {self.mass2}, spins {self.spin1z} and {self.spin2z})"


def upper_frequency(name: str, value: Any) -> float:
    """The top of a band, which may be infinite."""
    frequency = real(name, value, "Hz")
    if not frequency >= 0:
        raise ArgumentError(f"{name} = {frequency:.15g} is outside the valid range [0, inf]", name, value, "[0, inf]")
    return frequency


def frequency_grid(step: float, last: float) -> Array:
    """0, step, 2 step, ..., up to the last frequency or a rounding error beyond."""
    grid: Array = step * numpy.arange(int(last / step + 1e-9) + 1, dtype=float)
    return grid


def _signed_modes(source: Source, signal: _core.Signal) -> list[Mode]:
    """Those that were chosen, or else all, with both signs of m."""
    if source.modes is not None:
        return list(dict.fromkeys(mode_of("modes", mode) for mode in source.modes))
    return [(l, sign * m) for l, m in signal.mode_list() for sign in (1, -1)]
