"""The orbit, the harmonics and the paper's closed forms at 5.5PN. With `digits`, results are mpmath numbers."""
import functools

import numpy

from . import _core
from ._built import Built
from ._elementwise import apply, apply_parts
from ._models import Taylor, Waveform
from ._numbers import Polarizations, Values, whole
from ._warnings import SeriesCheck, warn_of_direction

_BATCH_FROM = 256  # values; for fewer, a batch takes longer to set up than it saves


def velocity_at_radius(radius: Values, spin: Values = 0, *, digits: int | None = None) -> Values:
    """v = Omega^(1/3) of the circular orbit at a Boyer-Lindquist radius, with Omega = 1 / (radius^(3/2) + spin)."""
    return apply(_core.velocity_at_radius, digits, radius=radius, spin=spin)


def radius_at_velocity(v: Values, spin: Values = 0, *, digits: int | None = None) -> Values:
    """The Boyer-Lindquist radius, in units of M, of the circular orbit with v = Omega^(1/3)."""
    return apply(_core.radius_at_velocity, digits, v=v, spin=spin)


def orbital_frequency(v: Values, spin: Values = 0, *, digits: int | None = None) -> Values:
    """Omega = v^3, in units of 1/M. It raises ArgumentError if no circular orbit has that v at this spin."""
    return apply(_core.orbital_frequency, digits, v=v, spin=spin)


def specific_energy(v: Values, spin: Values = 0, *, digits: int | None = None) -> Values:
    """The energy per unit rest mass of the circular orbit at v. It tends to 1 as v goes to 0."""
    return apply(_core.specific_energy, digits, v=v, spin=spin)


def specific_angular_momentum(v: Values, spin: Values = 0, *, digits: int | None = None) -> Values:
    """The angular momentum per unit rest mass of the circular orbit at v, in units of M."""
    return apply(_core.specific_angular_momentum, digits, v=v, spin=spin)


def light_ring_radius(spin: Values, *, digits: int | None = None) -> Values:
    """The radius of the light ring in units of M, inside which there is no circular orbit: 3 without spin."""
    return apply(_core.light_ring_radius, digits, spin=spin)


def isco_radius(spin: Values, *, digits: int | None = None) -> Values:
    """The radius of the innermost stable circular orbit, in units of M: 6 without spin."""
    return apply(_core.isco_radius, digits, spin=spin)


def horizon_frequency(spin: Values, *, digits: int | None = None) -> Values:
    """The angular velocity of the horizon, a / (2 + 2 sqrt(1 - a^2)), in units of 1/M."""
    return apply(_core.horizon_frequency, digits, spin=spin)


def spin_weighted_harmonic(s: Values, l: Values, m: Values, theta: Values, phi: Values = 0, *,
                           digits: int | None = None) -> Values:
    """The spherical harmonic sY_lm of spin weight s, with unit norm on the sphere. The angles are in radians."""
    return apply(_core.spin_weighted_harmonic, digits, s=s, l=l, m=m, theta=theta, phi=phi)


class SpheroidalHarmonic(Built):
    """The spheroidal harmonic sS_lm of spin weight s. Call it with a direction.

    a_omega is the spin times the frequency. The harmonic has unit norm on the sphere, and tends to sY_lm as a_omega
    goes to 0. `lambda_` is its eigenvalue, which tends to (l - s)(l + s + 1).
    """

    lambda_: Values

    def __init__(self, s: int, l: int, m: int, a_omega: Values, *, digits: int | None = None) -> None:
        given = self._remember(locals())
        self._labels, self._digits = dict(s=given.s, l=given.l, m=given.m, a_omega=given.a_omega), given.digits
        self._publish(lambda_=apply(_core.spheroidal_lambda, self._digits, **self._labels))

    def __call__(self, theta: Values, phi: Values = 0) -> Values:
        """The complex value of the harmonic in a direction, whose angles are in radians."""
        return apply(_core.spheroidal_harmonic, self._digits, **self._labels, theta=theta, phi=phi)

    def coefficient(self, j: int) -> Values:
        """The coefficient of the spherical harmonic sY_jm in the expansion of sS_lm."""
        return apply(_core.spheroidal_coefficient, self._digits, **self._labels, j=whole("j", j))


@functools.cache
def _paper_model(*modes: tuple[int, int]) -> Taylor:
    return Taylor(modes=modes)


_check = SeriesCheck(lambda: _paper_model()._any_model)


def h(l: Values, m: Values, v: Values, phase: Values, *, digits: int | None = None) -> Values:
    """The 5.5PN Taylor mode r h_lm / mu without spin, at v = Omega^(1/3) and an orbital phase in radians.

    It is zero for m = 0, and for a mode that starts beyond 5.5PN. For spin or another order, build a Taylor model.
    """
    is_one_mode = type(l) is int and type(m) is int and 2 <= l <= 13 and 0 < abs(m) <= l
    if digits is None and is_one_mode and max(getattr(v, "size", 0), getattr(phase, "size", 0)) >= _BATCH_FROM:
        values = _paper_model((l, m))._modes(v, phase)[..., 0]
        values = values if m > 0 else (-1) ** l * values.conj()
    else:
        values = apply(_core.h, digits, l=l, m=m, v=v, phase=phase)
    _check(v, _core.ModelUse.amplitudes)
    return values


def polarizations(v: Values, phase: Values, theta: Values, phi: Values = 0, *,
                  digits: int | None = None) -> Polarizations:
    """r h+ / mu and r hx / mu at 5.5PN without spin, as the sum of the 84 Taylor modes.

    theta is the observer's angle from the orbital angular momentum, and phi the azimuth, both in radians.
    """
    is_one_direction = numpy.isscalar(theta) and numpy.isscalar(phi)
    if digits is None and is_one_direction and max(getattr(v, "size", 0), getattr(phase, "size", 0)) >= _BATCH_FROM:
        return Waveform(_paper_model(), theta=theta, phi=phi)(v, phase)
    values = apply_parts(_core.polarizations, 2, digits, v=v, phase=phase, theta=theta, phi=phi)
    _check(v, _core.ModelUse.amplitudes)
    warn_of_direction(theta)
    return Polarizations(*values)


def zeta(l: Values, m: Values, v: Values, phase: Values, theta: Values, phi: Values = 0, *,
         digits: int | None = None) -> Polarizations:
    """zeta+ and zetax: the 5.5PN Taylor modes m and -m together add -v^2 zeta to `polarizations`."""
    return Polarizations(*apply_parts(_core.zeta, 2, digits, l=l, m=m, v=v, phase=phase, theta=theta, phi=phi))


def H_hat(l: Values, m: Values, v: Values, *, digits: int | None = None) -> Values:
    """The complex amplitude H_hat_lm of the 5.5PN Taylor mode without spin. H_hat_22 tends to 1 as v goes to 0."""
    return apply(_core.H_hat, digits, l=l, m=m, v=v)


def psi(l: Values, m: Values, v: Values, *, digits: int | None = None) -> Values:
    """The phase psi_lm of the 5.5PN Taylor mode without spin, less its orbital part, in radians."""
    return apply(_core.psi, digits, l=l, m=m, v=v)


def Z(l: Values, m: Values, v: Values, *, digits: int | None = None) -> Values:
    """The Teukolsky amplitude Z_lm = -(m Omega)^2 h_lm / 2 without spin.

    It comes from `h` at phase 0 for the 84 modes that start within 5.5PN, and is `Z_2_5pn` for the rest.
    """
    return apply(_core.Z, digits, l=l, m=m, v=v)


def Z0(l: Values, m: Values, v: Values, *, digits: int | None = None) -> Values:
    """The leading term in v of the Teukolsky amplitude Z_lm."""
    return apply(_core.Z0, digits, l=l, m=m, v=v)


def Z_2_5pn(l: Values, m: Values, v: Values, *, digits: int | None = None) -> Values:
    """The Teukolsky amplitude Z_lm = -(m Omega)^2 h_lm / 2 without spin, where h_lm is `h_2_5pn` at phase 0."""
    return apply(_core.Z_2_5pn, digits, l=l, m=m, v=v)


def h_2_5pn(l: Values, m: Values, v: Values, phase: Values, *, digits: int | None = None) -> Values:
    """r h_lm / mu without spin for any l, with an amplitude to 2.5PN beyond its first term and a phase to 3PN."""
    return apply(_core.h_2_5pn, digits, l=l, m=m, v=v, phase=phase)


def newtonian_mode(l: Values, m: Values, v: Values, phase: Values, spin: Values = 0, *,
                   digits: int | None = None) -> Values:
    """h^N, the leading term in v of r h_lm / mu. The spin only sets the range of v."""
    return apply(_core.newtonian_mode, digits, l=l, m=m, v=v, phase=phase, spin=spin)


def effective_source(l: Values, m: Values, v: Values, spin: Values = 0, *, digits: int | None = None) -> Values:
    """S_eff: the specific energy for even l + m, and v times the specific angular momentum for odd l + m."""
    return apply(_core.effective_source, digits, l=l, m=m, v=v, spin=spin)


def tail(l: Values, m: Values, v: Values, r0s: Values = None, spin: Values = 0, *,
         digits: int | None = None) -> Values:
    """The complex tail factor T_lm of a factorized mode.

    With k = m v^3, it is Gamma(l + 1 - 2ik) / Gamma(l + 1) e^(pi k) e^(2ik ln(2 |k| r0s)). The length r0s is 2 /
    sqrt(e) by default. The spin only sets the range of v.
    """
    if r0s is None:
        return apply(_core.tail, digits, l=l, m=m, v=v, spin=spin)
    return apply(_core.tail_with_r0s, digits, l=l, m=m, v=v, r0s=r0s, spin=spin)


def rho(l: Values, m: Values, v: Values, *, digits: int | None = None) -> Values:
    """rho_lm, the l-th root of the residual amplitude of the 5.5PN factorized mode without spin."""
    return apply(_core.rho, digits, l=l, m=m, v=v)


def delta(l: Values, m: Values, v: Values, r0s: Values = None, *, digits: int | None = None) -> Values:
    """The residual phase delta_lm of the 5.5PN factorized mode without spin; by default r0s = 2 / sqrt(e)."""
    if r0s is None:
        return apply(_core.delta, digits, l=l, m=m, v=v)
    return apply(_core.delta_with_r0s, digits, l=l, m=m, v=v, r0s=r0s)
