"""A source as LALSimulation describes it, which PyCBC and Bilby follow.

The orbital phase is the azimuth of body 1, at the reference frequency or else at the end. Against this library's, the
observer stands a quarter turn further, and the axes of the polarizations are turned by a quarter too. The time is 0 at
the end of the inspiral.
"""
import math
from dataclasses import dataclass
from typing import Any

import numpy

from ._numbers import Array, Polarizations
from ._source import Source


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

    def __post_init__(self) -> None:
        first_is_hole = self.mass1 >= self.mass2
        spin, small_spin = (self.spin1z, self.spin2z) if first_is_hole else (self.spin2z, self.spin1z)
        if small_spin:
            raise ValueError(f"pnmodes does not model the spin of the lighter body, which is {small_spin}")
        source = Source(mass=max(self.mass1, self.mass2), small_mass=min(self.mass1, self.mass2), spin=spin,
                        frequency=self.f_lower, reference_frequency=self.f_ref or None, distance=self.distance,
                        theta=self.inclination, **self.options)
        self.path = source.trajectory()
        self.duration = float(source.binary.seconds(self.path.end.time))
        azimuth = self.phase + (math.pi if first_is_hole else 0) - (0 if self.f_ref else self.path.end.phase)
        self.source = Source(**{**vars(source), "phi": math.pi / 2 - azimuth})

    def in_time(self, dt: float) -> Polarizations:
        """From t = -duration on."""
        wave = self.source.waveform(self.path)
        plus, cross = wave.sample_grid(dt, wave.sample_count(dt))
        return Polarizations(-plus, -cross)

    def in_frequency(self, frequencies: Array) -> Polarizations:
        plus, cross = self.source.spectrum(self.path)(frequencies)
        shift = -numpy.exp(2j * math.pi * self.duration * frequencies)
        return Polarizations(plus * shift, cross * shift)
