"""The amplitudes, fluxes and polarizations of eccentric and inclined orbits."""
import functools
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy

from . import _core
from ._built import Built
from ._elementwise import apply_parts, for_each
from ._errors import ArgumentError
from ._geodesic import Angles, ConstantsOfMotion, Geodesic, native_numbers, native_wholes, objects_from
from ._models import number
from ._numbers import (DIGITS_LIMIT, Array, Polarizations, Progress, Values, from_text, mode_of, optional_whole, real,
                       whole)
from ._precision import sparingly, working_to
from ._warnings import warn_of, warn_of_direction

Index = tuple[Values, Values, Values, Values]


class OrbitFluxes(NamedTuple):
    """What an orbit loses of E, L and Q, over mu/M: to infinity, and into the horizon."""

    infinity: ConstantsOfMotion
    horizon: ConstantsOfMotion


class Harmonics(NamedTuple):
    """A list of harmonics (l, m, k, n), as one array for each column.

    omega = m Omega_phi + k Omega_theta + n Omega_r is in units of 1/M, and `amplitude` is complex.
    """

    l: Array
    m: Array
    k: Array
    n: Array
    omega: Array
    amplitude: Array


def _indices(index: Index) -> list[Array]:
    if not hasattr(index, "__len__") or len(index) != 4:
        raise ArgumentError(f"a harmonic is (l, m, k, n), not {index!r}", "index")
    return [native_wholes(name, value) for name, value in zip("lmkn", index)]


class _GenericModel(Built):
    """What the models of general orbits share."""

    spin: Values
    l_max: int | None
    threads: int

    def _solver(self, spin: Any, digits: int | None, progress: Progress | None) -> Any:
        raise NotImplementedError

    def _working_digits(self, orbit: Geodesic) -> int:
        """A model that keeps what it has derived must always work to the most."""
        return DIGITS_LIMIT

    def _judge(self, solvers: Array, orbit: Geodesic, for_waves: bool) -> None:
        """Warns of the orbits on which the model is of no use."""

    def _solvers(self, orbit: Geodesic, progress: Progress | None = None, for_waves: bool | None = None) -> Array:
        if not isinstance(orbit, Geodesic):
            raise TypeError(f"a Geodesic is needed, not {orbit!r}")
        spins = orbit._spins if self.spin is None else native_numbers("spin", self.spin, orbit.digits)
        solvers = objects_from(lambda spin: self._solver(spin, orbit.digits, progress), spins)
        if for_waves is not None:
            self._judge(solvers, orbit, for_waves)
        return solvers

    def _amplitude(self, index: Index, orbit: Geodesic, method: str) -> Values:
        amplitude = sparingly(lambda solver, one, *counts: getattr(solver, method)(counts, one),
                              self._working_digits(orbit))
        return for_each(amplitude, 1, orbit.digits, self._solvers(orbit, None, True), orbit._natives, *_indices(index),
                        kind=complex)[0]

    def amplitude(self, index: Index, orbit: Geodesic) -> Values:
        """The complex amplitude A_lmkn for index = (l, m, k, n), which goes with the spherical harmonic.

        r h_lm / mu is the sum of A_lmkn e^(-i (m Phi_phi + k Phi_theta + n Phi_r)) over k and n.
        """
        return self._amplitude(index, orbit, "amplitude")

    def fluxes(self, orbit: Geodesic, tolerance: Values = None, *, index: Index | None = None,
               progress: Progress | None = None) -> OrbitFluxes:
        """The rates at which an orbit loses E, L and Q, over mu/M, to infinity and into the horizon.

        Each total is summed to a relative tolerance: by default 1e-8, or to the orbit's digits. With an index (l, m, k,
        n) in place of a tolerance, they are the rates of that one signed harmonic.
        """
        solvers = self._solvers(orbit, progress, index is not None)
        if index is None:
            if tolerance is None and orbit.digits is not None:
                tolerance = f"1e-{orbit.digits + 1}"
            wanted = None if tolerance is None else number("tolerance", tolerance, orbit.digits)
            six = working_to(self._working_digits(orbit), lambda: for_each(
                lambda solver, one: solver.fluxes(one, wanted), 6, orbit.digits, solvers, orbit._natives))
        elif tolerance is None:
            of_harmonic = sparingly(lambda solver, one, *counts: solver.harmonic_fluxes(counts, one),
                                    self._working_digits(orbit))
            six = for_each(of_harmonic, 6, orbit.digits, solvers, orbit._natives, *_indices(index))
        else:
            raise ArgumentError("a tolerance goes with a sum, and not with an index", "tolerance")
        return OrbitFluxes(ConstantsOfMotion(*six[:3]), ConstantsOfMotion(*six[3:]))

    def _harmonics(self, orbit: Geodesic, tolerance: Values, progress: Progress | None,
                   rows: Callable[[Any, Any, Any], Any]) -> Any:
        """rows(solver, orbit, tolerance) gives the list of one orbit."""
        solvers, digits = self._solvers(orbit, progress, True), orbit.digits
        wanted = None if tolerance is None else number("tolerance", tolerance, digits)

        def listed(solver: Any, one: Any) -> Harmonics:
            found = rows(solver, one, wanted)
            indices, *columns = zip(*found) if found else ((), (), ())
            return Harmonics(*numpy.array(indices, int).reshape(-1, 4).T, *(
                numpy.array(column if digits is None else [from_text(x, digits) for x in column])
                for column in columns))

        return working_to(self._working_digits(orbit), lambda: objects_from(listed, solvers, orbit._natives)[()])

    def harmonics(self, orbit: Geodesic, tolerance: Values = None, *, progress: Progress | None = None) -> Any:
        """The Harmonics above `tolerance` times the largest, by default 1e-5. For many orbits, an array of such lists.

        Of a harmonic and its mirror image, a list holds the one with m > 0, or with m = 0 and (k, n) > (0, 0).
        """
        return self._harmonics(orbit, tolerance, progress, lambda solver, *given: solver.harmonics(*given))

    def leading_harmonics(self, orbit: Geodesic, tolerance: Values, *, mode: tuple[int, int] | None = None,
                          progress: Progress | None = None) -> Any:
        """The strongest Harmonics, whose sum is within `tolerance` of the whole wave, or of one mode of it."""
        only = None if mode is None else mode_of("mode", mode)
        return self._harmonics(orbit, tolerance, progress,
                               lambda solver, *given: solver.leading_harmonics(*given, only))


class GenericTeukolsky(_GenericModel):
    """Solves the Teukolsky equation for any Geodesic, in that orbit's digits. Indices and orbits broadcast.

    Without a `spin` it takes that of each orbit. A sum runs to l_max, or by default over every l that matters, on
    `threads` threads; 0 is one for each core. It reports to progress(done, total), where the total grows as it goes.
    """

    def __init__(self, *, spin: Values = None, l_max: int | None = None, threads: int = 1) -> None:
        given = self._remember(locals())
        self._publish(spin=given.spin, l_max=optional_whole("l_max", given.l_max),
                      threads=whole("threads", given.threads))
        self._solver(0, None, None)  # refuses what it cannot take

    def _solver(self, spin: Any, digits: int | None, progress: Progress | None) -> Any:
        kind: Any = _core.GenericTeukolsky if digits is None else _core.DigitsGenericTeukolsky
        return kind(spin, self.l_max, self.threads, progress)

    def _working_digits(self, orbit: Geodesic) -> int:
        """The slowest phase goes as p^-3, so a wide orbit takes more."""
        if orbit.digits is None:
            return DIGITS_LIMIT
        widest = max(map(float, native_numbers("p", orbit.p, orbit.digits).flat), default=1)
        return orbit.digits + int(4 * math.log10(widest))

    def spheroidal_amplitude(self, index: Index, orbit: Geodesic) -> Values:
        """-2 Z_lmkn / omega^2 for index = (l, m, k, n), which goes with the spheroidal harmonic."""
        return self._amplitude(index, orbit, "spheroidal_amplitude")

    def spheroidal_harmonics(self, orbit: Geodesic, tolerance: Values = None, *,
                             progress: Progress | None = None) -> Any:
        """The spheroidal Harmonics above `tolerance` times the largest, by default 1e-5.

        The list holds one of each mirror pair, as that of `harmonics` does. It is no input for GenericWaveform.
        """
        return self._harmonics(orbit, tolerance, progress, lambda solver, *given: solver.spheroidal_harmonics(*given))


class TruncationErrors(NamedTuple):
    """Estimates of the relative errors that come from cutting the series in u = p^(-1/2) and in e.

    flux_in_u and flux_in_e are those of the fluxes, and waves_in_e is that of the waves.
    """

    flux_in_u: Values
    flux_in_e: Values
    waves_in_e: Values


@functools.lru_cache(4)
def _kept_taylor(spin: Any, in_digits: bool, *options: Any) -> Any:
    kind: Any = _core.DigitsGenericTaylor if in_digits else _core.GenericTaylor
    return kind(spin, *options, 1, None)


class GenericTaylor(_GenericModel):
    """The PN series of any Geodesic, in that orbit's digits, through `order` and e^e_order. It warns where they fail.

    It has the options and the methods of GenericTeukolsky, but for the spheroidal ones. Amplitudes are derived when
    they are first needed. Those of the last four spins or sets of options are kept.
    """

    order: float
    e_order: int

    def __init__(self, *, spin: Values = None, order: float = _core.generic_order,
                 e_order: int = _core.generic_e_order, l_max: int | None = None, threads: int = 1) -> None:
        given = self._remember(locals())
        self._publish(spin=given.spin, order=real("order", given.order), e_order=whole("e_order", given.e_order),
                      l_max=optional_whole("l_max", given.l_max), threads=whole("threads", given.threads))
        _core.GenericTaylor(0, self.order, self.e_order, self.l_max, self.threads, None)  # refuses what it cannot take

    def _solver(self, spin: Any, digits: int | None, progress: Progress | None) -> Any:
        kept = _kept_taylor(spin, digits is not None, self.order, self.e_order, self.l_max)
        return kept.with_workers(self.threads, progress)

    def _judge(self, solvers: Array, orbit: Geodesic, for_waves: bool) -> None:
        found = {warning.message: warning for solver, one in numpy.broadcast(solvers, orbit._natives)
                 for warning in solver.warnings(one, for_waves)}
        warn_of(found.values())

    def truncation_errors(self, orbit: Geodesic) -> TruncationErrors:
        """Estimates the model's relative errors on an orbit, from the sizes of the terms through 5PN and e^10."""
        return TruncationErrors(*for_each(lambda solver, one: solver.truncation_errors(one), 3, None,
                                          self._solvers(orbit), orbit._natives))


class GenericWaveform(Built):
    """The polarizations of a list of spherical Harmonics, seen from one direction. Call it with three phases.

    Each harmonic counts with its mirror image. theta is the angle from the hole's axis, and phi the azimuth, both in
    radians.
    """

    def __init__(self, harmonics: Harmonics, *, theta: Values = 0, phi: Values = 0, digits: int | None = None) -> None:
        given = self._remember(locals())
        listed = Harmonics(*given.harmonics)
        amplitudes = numpy.ravel(listed.amplitude)
        parts = (native_numbers("amplitude", [getattr(x, part) for x in amplitudes], digits)
                 for part in ("real", "imag"))
        indices = zip(*(column.ravel() for column in _indices(listed[:4])), strict=True)
        kind: Any = _core.GenericWaveform if digits is None else _core.DigitsGenericWaveform
        self._native = kind(list(zip(indices, *parts, strict=True)), number("theta", given.theta, digits, "rad"),
                            number("phi", given.phi, digits, "rad"))
        self._digits = digits
        warn_of_direction(given.theta)

    def __call__(self, phases: Angles) -> Polarizations:
        """r h+ / mu and r hx / mu at the three phases, which are the orbit's frequencies times the retarded time."""
        r, theta, phi = phases
        parts = apply_parts(self._native.polarizations, 2, self._digits, phase_r=r, phase_theta=theta, phase=phi)
        return Polarizations(*parts)
