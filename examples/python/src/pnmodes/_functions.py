"""The orbit, the harmonics and the paper's closed forms at 5.5PN. With `digits`, results are mpmath numbers."""
import functools

import numpy

from ._built import Built
from ._models import Taylor, Waveform
from ._numbers import Polarizations, Values, free, whole

_BATCH_FROM = 256  # values; for fewer, a batch takes longer to set up than it saves


def velocity_at_radius(radius: Values, spin: Values = 0, *, digits: int | None = None) -> Values:
    """v = Omega^(1/3) at a Boyer-Lindquist radius, in units of M."""
    return free("velocity_at_radius", float, digits, radius=radius, spin=spin)


def radius_at_velocity(v: Values, spin: Values = 0, *, digits: int | None = None) -> Values:
    """The Boyer-Lindquist radius at v = Omega^(1/3)."""
    return free("radius_at_velocity", float, digits, v=v, spin=spin)


def orbital_frequency(v: Values, spin: Values = 0, *, digits: int | None = None) -> Values:
    """Omega = v^3, for an orbit that exists at this spin."""
    return free("orbital_frequency", float, digits, v=v, spin=spin)


def specific_energy(v: Values, spin: Values = 0, *, digits: int | None = None) -> Values:
    """The particle's energy per unit mass."""
    return free("specific_energy", float, digits, v=v, spin=spin)


def specific_angular_momentum(v: Values, spin: Values = 0, *, digits: int | None = None) -> Values:
    """The particle's angular momentum per unit mass."""
    return free("specific_angular_momentum", float, digits, v=v, spin=spin)


def light_ring_radius(spin: Values, *, digits: int | None = None) -> Values:
    """The radius inside which there is no circular orbit."""
    return free("light_ring_radius", float, digits, spin=spin)


def isco_radius(spin: Values, *, digits: int | None = None) -> Values:
    """The radius of the innermost stable circular orbit."""
    return free("isco_radius", float, digits, spin=spin)


def horizon_frequency(spin: Values, *, digits: int | None = None) -> Values:
    """The angular velocity of the horizon."""
    return free("horizon_frequency", float, digits, spin=spin)


def spin_weighted_harmonic(s: Values, l: Values, m: Values, theta: Values, phi: Values = 0, *,
                           digits: int | None = None) -> Values:
    """sY_lm(theta, phi)."""
    return free("spin_weighted_harmonic", complex, digits, (s, l, m), theta=theta, phi=phi)


class SpheroidalHarmonic(Built):
    """sS_lm, which has unit norm and tends to sY_lm as a_omega goes to 0. `lambda_` is its eigenvalue."""

    def __init__(self, s: int, l: int, m: int, a_omega: Values, *, digits: int | None = None) -> None:
        self._remember(locals())
        self._labels, self._a_omega, self._digits = (s, l, m), a_omega, digits
        self.lambda_: Values = free("spheroidal lambda", float, digits, self._labels, a_omega=a_omega)

    def __call__(self, theta: Values, phi: Values = 0) -> Values:
        """Its value in a direction."""
        return free("spheroidal harmonic", complex, self._digits, self._labels, a_omega=self._a_omega, theta=theta,
                    phi=phi)

    def coefficient(self, j: int) -> Values:
        """The share of sY_jm in it."""
        return free("spheroidal coefficient", float, self._digits, self._labels, a_omega=self._a_omega, j=whole("j", j))


@functools.cache
def _paper_model(*modes: tuple[int, int]) -> Taylor:
    return Taylor(modes=modes)


def h(l: Values, m: Values, v: Values, phase: Values, *, digits: int | None = None) -> Values:
    """The Taylor mode r h_lm / mu. It is zero for a mode that starts beyond 5.5PN."""
    is_one_mode = isinstance(l, int) and isinstance(m, int) and 2 <= l <= 13 and 0 < abs(m) <= l
    if digits is None and is_one_mode and max(getattr(v, "size", 0), getattr(phase, "size", 0)) >= _BATCH_FROM:
        values = _paper_model((l, m)).modes(v, phase)[..., 0]
        return values if m > 0 else (-1) ** l * values.conj()
    return free("h", complex, digits, (0, l, m), v=v, phase=phase)


def polarizations(v: Values, phase: Values, theta: Values, phi: Values = 0, *,
                  digits: int | None = None) -> Polarizations:
    """h+ and hx, times r / mu, as the sum of the 84 Taylor modes."""
    is_one_direction = numpy.isscalar(theta) and numpy.isscalar(phi)
    if digits is None and is_one_direction and max(getattr(v, "size", 0), getattr(phase, "size", 0)) >= _BATCH_FROM:
        return Waveform(_paper_model(), theta=theta, phi=phi)(v, phase)
    return Polarizations(*free("polarizations", Polarizations, digits, v=v, phase=phase, theta=theta, phi=phi))


def zeta(l: Values, m: Values, v: Values, phase: Values, theta: Values, phi: Values = 0, *,
         digits: int | None = None) -> Polarizations:
    """The modes m and -m together add -v^2 zeta to the polarizations."""
    return Polarizations(*free("zeta", Polarizations, digits, (0, l, m), v=v, phase=phase, theta=theta, phi=phi))


def H_hat(l: Values, m: Values, v: Values, *, digits: int | None = None) -> Values:
    """The amplitude of a Taylor mode, which is 1 for (2, 2) at v = 0."""
    return free("H_hat", complex, digits, (0, l, m), v=v)


def psi(l: Values, m: Values, v: Values, *, digits: int | None = None) -> Values:
    """The phase of a Taylor mode, less its orbital part."""
    return free("psi", float, digits, (0, l, m), v=v)


def Z(l: Values, m: Values, v: Values, *, digits: int | None = None) -> Values:
    """The Teukolsky amplitude, -(m Omega)^2 h_lm / 2 at phase 0."""
    return free("Z", complex, digits, (0, l, m), v=v)


def Z0(l: Values, m: Values, v: Values, *, digits: int | None = None) -> Values:
    """The leading term of Z."""
    return free("Z0", complex, digits, (0, l, m), v=v)


def Z_2_5pn(l: Values, m: Values, v: Values, *, digits: int | None = None) -> Values:
    """Z from the formula for general l."""
    return free("Z_2_5pn", complex, digits, (0, l, m), v=v)


def h_2_5pn(l: Values, m: Values, v: Values, phase: Values, *, digits: int | None = None) -> Values:
    """h_lm from the formula for general l."""
    return free("h_2_5pn", complex, digits, (0, l, m), v=v, phase=phase)


def newtonian_mode(l: Values, m: Values, v: Values, phase: Values, spin: Values = 0, *,
                   digits: int | None = None) -> Values:
    """The leading term of h_lm."""
    return free("newtonian_mode", complex, digits, (0, l, m), v=v, phase=phase, spin=spin)


def effective_source(l: Values, m: Values, v: Values, spin: Values = 0, *, digits: int | None = None) -> Values:
    """The specific energy for even l + m, and v times the specific angular momentum for odd."""
    return free("effective_source", float, digits, (0, l, m), v=v, spin=spin)


def tail(l: Values, m: Values, v: Values, r0s: Values = None, spin: Values = 0, *,
         digits: int | None = None) -> Values:
    """The tail factor T_lm, by default for r0s = 2 / sqrt(e)."""
    if r0s is None:
        return free("tail", complex, digits, (0, l, m), v=v, spin=spin)
    return free("tail with r0s", complex, digits, (0, l, m), v=v, spin=spin, r0s=r0s)


def rho(l: Values, m: Values, v: Values, *, digits: int | None = None) -> Values:
    """The l-th root of the residual amplitude of a factorized mode."""
    return free("rho", float, digits, (0, l, m), v=v)


def delta(l: Values, m: Values, v: Values, r0s: Values = None, *, digits: int | None = None) -> Values:
    """The residual phase of a factorized mode, by default for r0s = 2 / sqrt(e)."""
    if r0s is None:
        return free("delta", float, digits, (0, l, m), v=v)
    return free("delta with r0s", float, digits, (0, l, m), v=v, r0s=r0s)
