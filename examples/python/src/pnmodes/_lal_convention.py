"""A source as LALSimulation describes it, which PyCBC and Bilby follow.

The orbital phase is the azimuth of body 1, at the reference frequency or else at the end. Against this library's, the
observer stands a quarter turn further, and the axes of the polarizations are turned by a quarter too. The time is 0 at
the end of the inspiral.
"""
import contextlib
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy

from . import _core
from ._errors import ArgumentError
from ._numbers import Array, Polarizations, real
from ._source import Source, SourceSpectrum, SourceWaveform

# Keywords of Source that the pipeline's own arguments set.
_TAKEN = ("mass", "small_mass", "spin", "small_spin", "distance", "theta", "radius", "frequency", "years_to_isco",
          "reference_frequency", "dt")
# Those whose valid range depends on the point in a prior.
_LIMITED = ("frequency", "reference_frequency", "spin", "small_spin", "end_frequency", "reference_time", "taper", "v")


class Failure(ValueError):
    """The options are sound, but these masses and spins have no waveform."""

    def __init__(self, message: str, is_outside_band: bool = False) -> None:
        super().__init__(message)
        self.is_outside_band = is_outside_band


@dataclass
class Band:
    """A spectrum with every harmonic from f_lower on."""

    duration: float
    spectrum: SourceSpectrum
    f_lower: float

    def __call__(self, frequencies: Array, f_upper: float = math.inf) -> Polarizations:
        """Zero outside the band. A bin that misses an edge by a rounding error is inside."""
        inside = (frequencies >= self.f_lower * (1 - 1e-15)) & (frequencies <= f_upper * (1 + 1e-15))
        in_band = frequencies[inside]
        if in_band.size == 0:
            self.spectrum(0)  # for its warning
        shift = -numpy.exp(2j * math.pi * self.duration * in_band)
        out = Polarizations(numpy.zeros(frequencies.shape, complex), numpy.zeros(frequencies.shape, complex))
        for whole, part in zip(out, self.spectrum(in_band)):
            whole[inside] = part * shift
        return out


@dataclass
class Coalescence:
    mass1: float
    mass2: float
    spin1z: float
    spin2z: float
    distance: float
    inclination: float
    phase: float
    f_lower: float
    f_ref: float
    options: dict[str, Any]  # further keywords of Source
    names: dict[str, str]  # the pipeline's own, for the keywords of Source

    def in_time(self, dt: float) -> tuple[Polarizations, float]:
        """The samples, and the time of the first."""
        with self._in_the_users_terms():
            source, signal = self._signal(fill_band=False, dt=dt)
            count = signal.sample_count()
            plus, cross = SourceWaveform(signal, (Source.waveform, (source,)), False).sample_grid(dt, count)
            whole = signal if source.samples is None else self._signal(fill_band=False, samples=None)[1]
        return Polarizations(-plus, -cross), -whole.duration()

    def in_frequency(self) -> Band:
        with self._in_the_users_terms():
            source, signal = self._signal(fill_band=True)
            return Band(signal.duration(), SourceSpectrum(signal, (Source.spectrum, (source,)), False), self.f_lower)

    def _signal(self, fill_band: bool, **grid: float | None) -> tuple[Source, _core.Signal]:
        if taken := sorted(set(_TAKEN).intersection(self.options)):
            raise ArgumentError(f"{taken[0]} is not a further option here; the pipeline's own arguments set it")
        first_is_hole = self.mass1 >= self.mass2
        spin, small_spin = (self.spin1z, self.spin2z) if first_is_hole else (self.spin2z, self.spin1z)
        if not math.isfinite(self.phase):
            raise ArgumentError(f"the phase must be finite, not {self.phase}")
        azimuth = self.phase + (math.pi if first_is_hole else 0)
        phi = real("phi", self.options.get("phi", 0), "rad") + math.pi / 2 - azimuth
        source = Source(mass=max(self.mass1, self.mass2), small_mass=min(self.mass1, self.mass2), spin=spin,
                        small_spin=small_spin, frequency=self.f_lower, reference_frequency=self.f_ref or None,
                        distance=self.distance, theta=self.inclination, **{**self.options, **grid, "phi": phi})
        system, options = source._system(), source._signal_options()
        system.reference_at_end = system.reference_time is None
        options.fill_band = fill_band
        return source, _core.Signal(system, options, None)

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
