"""Stable bound orbits of a test mass: eccentric, inclined, or both."""
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy

from . import _core
from ._built import Built
from ._elementwise import apply, apply_parts, for_each
from ._numbers import Array, Values, checked_digits, objects, reals, text_of, wholes


class ConstantsOfMotion(NamedTuple):
    """E, L and Carter's Q, per unit mass; or what an orbit loses of each."""

    energy: Values
    angular_momentum: Values
    carter: Values


class Angles(NamedTuple):
    """One number for each of the three motions, such as their frequencies or their phases."""

    r: Values = 0
    theta: Values = 0
    phi: Values = 0


class Position(NamedTuple):
    """A point in Boyer-Lindquist coordinates: r in units of M, and two angles. phi is not reduced to one turn."""

    r: Values
    theta: Values
    phi: Values


def objects_from(make: Callable[..., Any], *arrays: Array) -> Array:
    """One object for each element of broadcast arrays."""
    points = numpy.broadcast(*arrays)
    made = numpy.empty(points.size, object)
    for i, point in enumerate(points):
        made[i] = make(*point)
    return made.reshape(points.shape)


def native_numbers(name: str, value: Values, digits: int | None) -> Array:
    """An array of floats, or with digits of the texts that stand for numbers."""
    if digits is None:
        return reals(name, value).astype(object)
    checked_digits(digits)
    return objects_from(lambda x: text_of(name, x), objects(name, value))


def native_wholes(name: str, value: Values) -> Array:
    return wholes(name, value).astype(int).astype(object)


def separatrix(spin: Values, e: Values = 0, x: Values = 1, *, digits: int | None = None) -> Values:
    """The least semi-latus rectum p of a stable bound orbit, for the elements e and x of a Geodesic."""
    return apply(_core.separatrix, digits, spin=spin, e=e, x=x)


class Geodesic(Built):
    """A stable bound orbit of a test mass, or an array of them: spin, p, e and x broadcast to its `shape`.

    r runs from p / (1 + e) to p / (1 - e), cos(theta) runs between +-sqrt(1 - x^2), and x has the sign of L. At t = 0
    the body is at periapsis, at its least theta and at phi = 0.

    p is in units of M, and must lie outside the separatrix. With `digits`, the results are mpmath numbers.
    """

    spin: Values
    p: Values
    e: Values
    x: Values
    digits: int | None
    shape: tuple[int, ...]

    def __init__(self, *, p: Values, spin: Values = 0, e: Values = 0, x: Values = 1, digits: int | None = None) -> None:
        given = self._remember(locals())
        elements = [native_numbers(name, getattr(given, name), digits) for name in ("spin", "p", "e", "x")]
        kind = _core.Geodesic if digits is None else _core.DigitsGeodesic
        self._natives = objects_from(kind, *elements)
        self._spins = elements[0]
        self._publish(spin=given.spin, p=given.p, e=given.e, x=given.x, digits=given.digits, shape=self._natives.shape)

    @staticmethod
    def from_constants(spin: Values, constants: ConstantsOfMotion, *, digits: int | None = None) -> "Geodesic":
        """The orbit with these E, L and Q per unit mass.

        The map is singular at e = 0: there the rounding of the constants moves e by its square root.
        """
        p, e, x = apply_parts(_core.orbit_elements, 3, digits, spin=spin, **ConstantsOfMotion(*constants)._asdict())
        return Geodesic(spin=spin, p=p, e=e, x=x, digits=digits)

    def _frequencies(self) -> list[Values]:
        return for_each(lambda orbit: orbit.frequencies(), 7, self.digits, self._natives)

    def constants(self) -> ConstantsOfMotion:
        """The energy E, the axial angular momentum L and Carter's Q, per unit mass. Q is 0 in the equator."""
        return ConstantsOfMotion(*for_each(lambda orbit: orbit.constants(), 3, self.digits, self._natives))

    def frequencies(self) -> Angles:
        """The angular frequencies Omega_r, Omega_theta and Omega_phi in Boyer-Lindquist time, in units of 1/M."""
        return Angles(*self._frequencies()[:3])

    def mino_frequencies(self) -> Angles:
        """The angular frequencies of r, theta and phi in Mino time, which are Gamma times `frequencies`."""
        return Angles(*self._frequencies()[3:6])

    def Gamma(self) -> Values:
        """The mean of dt/dlambda, where lambda is Mino time."""
        return self._frequencies()[6]

    def frequency(self, m: Values, k: Values, n: Values) -> Values:
        """The angular frequency of a harmonic, omega = m Omega_phi + k Omega_theta + n Omega_r, in units of 1/M."""
        counts = native_wholes("m", m), native_wholes("k", k), native_wholes("n", n)
        return for_each(lambda orbit, *index: orbit.frequency(*index), 1, self.digits, self._natives, *counts)[0]

    def separatrix(self) -> Values:
        """The least p of a stable orbit with the same spin, e and x."""
        return numpy.broadcast_to(separatrix(self.spin, self.e, self.x, digits=self.digits), self.shape).copy()[()]

    def position(self, time: Values) -> Position:
        """The body's r, theta and phi at Boyer-Lindquist times in units of M."""
        times = native_numbers("time", time, self.digits)
        return Position(*for_each(lambda orbit, t: orbit.position(t), 3, self.digits, self._natives, times))
