"""The adiabatic inspiral, in units of M, and the binary that ties it to SI units."""
import functools
from typing import NamedTuple

import numpy

from . import _core
from ._built import Built
from ._elementwise import apply, apply_parts
from ._models import Model, in_double
from ._numbers import Values, flag, mode_of, optional_flag, optional_real, real, reals
from ._warnings import warn_of


class Binary(Built):
    """The large and the small mass in solar masses, which tie the units of M to SI units.

    For a redshifted source, give the masses times 1 + z. The two-body models need two_body=True, with which M is the
    total mass and mu the reduced one. mass_ratio is the small mass over the large.
    """

    mass: float
    small_mass: float
    mass_ratio: float
    two_body: bool

    def __init__(self, mass: Values, small_mass: Values, *, two_body: bool = False) -> None:
        given = self._remember(locals())
        mass, small_mass = real("mass", given.mass, "solMass"), real("small_mass", given.small_mass, "solMass")
        self._native = _core.Binary(mass, small_mass, two_body := flag("two_body", given.two_body))
        self._publish(mass=mass, small_mass=small_mass, mass_ratio=small_mass / mass, two_body=two_body)

    def time(self, seconds: Values) -> Values:
        """Converts a time in seconds to units of M."""
        return reals("seconds", seconds, "s") / self._native.time_unit()

    def seconds(self, time: Values) -> Values:
        """Converts a time in units of M to seconds."""
        return reals("time", time) * self._native.time_unit()

    def velocity(self, frequency: Values) -> Values:
        """The v at which the m = 2 waves have this frequency, in hertz."""
        return apply(self._native.velocity, None, frequency=frequency)

    def frequency(self, v: Values) -> Values:
        """The frequency of the m = 2 waves at v, which is Omega / pi, in hertz."""
        return reals("v", v) ** 3 / (numpy.pi * self._native.time_unit())

    def strain_unit(self, distance: Values) -> float:
        """mu / r, which turns r h / mu into a strain, for a distance in megaparsecs."""
        return self._native.strain_unit(real("distance", distance, "Mpc"))


class OrbitState(NamedTuple):
    """A moment of an inspiral: the time and the radius in units of M, v, and the orbital phase in radians."""

    time: Values
    v: Values
    radius: Values
    phase: Values


class Trajectory(Built):
    """The adiabatic inspiral that a model's flux drives. Call it with times in units of M.

    It starts at one of start_radius, start_v and time_to_isco, and ends at the ISCO, or earlier after `duration` or at
    end_v. The orbital phase is `phase` at the start, or at reference_v or reference_time. `end` is its last state, and
    `ending` says why it is the last. mass_ratio is the small mass over the large; a two-body model has its own.

    `horizon` says whether the flux into the horizon counts; by default it does if the model has it. `reached_isco` is
    true if the inspiral ended at the last orbit.
    """

    end: OrbitState
    ending: str
    reached_isco: bool
    spin: Values

    def __init__(self, model: Model, *, mass_ratio: float = 0, start_radius: float | None = None,
                 start_v: float | None = None, time_to_isco: float | None = None, duration: float | None = None,
                 end_v: float | None = None, horizon: bool | None = None, phase: Values = 0,
                 reference_v: float | None = None, reference_time: float | None = None) -> None:
        given = self._remember(locals())
        names = ("start_radius", "start_v", "time_to_isco", "duration", "end_v", "reference_v", "reference_time")
        native = _core.Trajectory(in_double(model), mass_ratio=real("mass_ratio", given.mass_ratio),
                                  horizon=optional_flag("horizon", given.horizon),
                                  phase=real("phase", given.phase, "rad"),
                                  **{name: optional_real(name, getattr(given, name)) for name in names})
        self._adopt(native, model.spin)
        warn_of(_core.inspiral_warnings(native, in_double(model)))

    def _adopt(self, native: _core.Trajectory, spin: Values) -> None:
        self._native = native
        self._publish(end=OrbitState(*native.end()), ending=native.ending().name, reached_isco=native.reached_isco(),
                      spin=spin)

    def __call__(self, time: Values) -> OrbitState:
        """v, the radius and the orbital phase at times in units of M, from 0 to end.time."""
        return OrbitState(*apply_parts(self._native.at_time, 4, None, time=time))

    def at_velocity(self, v: Values) -> OrbitState:
        """The time, the radius and the orbital phase at which the inspiral passes v."""
        return OrbitState(*apply_parts(self._native.at_velocity, 4, None, v=v))


def dephasing(path: Trajectory, reference: Trajectory, time: Values, *, mode: tuple[int, int] = (2, 2),
              models: tuple[Model, Model] | None = None) -> Values:
    """How far a mode's phase on `path` runs ahead of that on `reference`, in radians, at times in units of M.

    It is m times the difference of the orbital phases. With `models`, the two models of `path` and `reference` in that
    order, it also has the difference in the phases of their amplitudes, and is that of the whole h_lm.
    """
    l, m = mode_of("mode", mode)
    if models is None:
        return apply(functools.partial(_core.orbital_dephasing, path._native, reference._native), None, m=m, time=time)
    ours, theirs = map(in_double, models)
    of_mode = functools.partial(_core.mode_dephasing, path._native, ours, reference._native, theirs)
    return apply(of_mode, None, l=l, m=m, time=time)
