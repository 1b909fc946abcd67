"""The adiabatic inspiral, in units of M, and the binary that ties it to SI units."""
from typing import NamedTuple

import numpy

from . import _core
from ._built import Built
from ._models import Model, in_double
from ._numbers import Values, flat, mode_of, optional_real, real, reals, shaped


class Binary(Built):
    """The black hole's mass and the particle's, in solar masses. For a redshifted source, give them times 1 + z."""

    def __init__(self, mass: Values, small_mass: Values) -> None:
        self._remember(locals())
        self.mass, self.small_mass = real("mass", mass, "solMass"), real("small_mass", small_mass, "solMass")
        self._native = _core.Binary(self.mass, self.small_mass)
        self.mass_ratio = self.small_mass / self.mass

    def time(self, seconds: Values) -> Values:
        """A time in units of M."""
        return reals("seconds", seconds, "s") / self._native.time_unit()

    def seconds(self, time: Values) -> Values:
        """A time in seconds, from one in units of M."""
        return reals("time", time) * self._native.time_unit()

    def velocity(self, frequency: Values) -> Values:
        """The v at which the m = 2 waves have this frequency, in hertz."""
        return numpy.vectorize(self._native.velocity, otypes="d")(reals("frequency", frequency, "Hz"))[()]

    def frequency(self, v: Values) -> Values:
        """The frequency of the m = 2 waves, in hertz."""
        return reals("v", v) ** 3 / (numpy.pi * self._native.time_unit())

    def strain_unit(self, distance: Values) -> float:
        """mu / r, which turns r h / mu into a strain, for a distance in megaparsecs."""
        return self._native.strain_unit(real("distance", distance, "Mpc"))


class OrbitState(NamedTuple):
    """The time and the radius, in units of M, with v and the orbital phase."""

    time: Values
    v: Values
    radius: Values
    phase: Values


class Trajectory(Built):
    """The inspiral that a model's flux drives, with times in units of M.

    It starts at one of start_radius, start_v and time_to_isco, and ends at the ISCO, or earlier after `duration` or at
    end_v. The orbital phase is `phase` at the start, or at reference_v or reference_time. `end` is its last state.
    """

    def __init__(self, model: Model, *, mass_ratio: float, start_radius: float | None = None,
                 start_v: float | None = None, time_to_isco: float | None = None, duration: float | None = None,
                 end_v: float | None = None, horizon: bool | None = None, phase: Values = 0,
                 reference_v: float | None = None, reference_time: float | None = None) -> None:
        self._remember(locals())
        names = ("start_radius", "start_v", "time_to_isco", "duration", "end_v", "reference_v", "reference_time")
        self._native = _core.Trajectory(in_double(model), real("mass_ratio", mass_ratio),
                                        [optional_real(name, self._arguments[name]) for name in names], horizon,
                                        real("phase", phase, "rad"))
        *end, reached_isco = self._native.end()
        self.end, self.reached_isco, self.spin = OrbitState(*end), bool(reached_isco), model.spin

    def __call__(self, time: Values) -> OrbitState:
        """The state at times from 0 to end.time."""
        return self._states("time", time)

    def at_velocity(self, v: Values) -> OrbitState:
        """The state in which it passes a speed."""
        return self._states("v", v)

    def _states(self, name: str, values: Values) -> OrbitState:
        shape, (row,) = flat(reals(name, values))
        out = numpy.empty((row.size, 4))
        self._native.states(row, name == "v", out.reshape(-1))
        return OrbitState(*(shaped(column.copy(), shape) for column in out.T))


def dephasing(path: Trajectory, reference: Trajectory, time: Values, *, mode: tuple[int, int] = (2, 2),
              models: tuple[Model, Model] | None = None) -> Values:
    """m times the orbital phase of `path`, less that of `reference`; with their two models, the whole phase of h_lm."""
    shape, (times,) = flat(reals("time", time))
    out = numpy.empty(times.size)
    ours, theirs = (None, None) if models is None else map(in_double, models)
    _core.dephasing(path._native, ours, reference._native, theirs, *mode_of("mode", mode), times, out)
    return shaped(out, shape)
