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
    """v = Omega^(1/3) at a Boyer-Lindquist radius, in units of M."""
    return apply(_core.velocity_at_radius, digits, radius=radius, spin=spin)


def radius_at_velocity(v: Values, spin: Values = 0, *, digits: int | None = None) -> Values:
    """The Boyer-Lindquist radius at v = Omega^(1/3)."""
    return apply(_core.radius_at_velocity, digits, v=v, spin=spin)


def orbital_frequency(v: Values, spin: Values = 0, *, digits: int | None = None) -> Values:
    """Omega = v^3, for an orbit that exists at this spin."""
    return apply(_core.orbital_frequency, digits, v=v, spin=spin)


def specific_energy(v: Values, spin: Values = 0, *, digits: int | None = None) -> Values:
    """The particle's energy per unit mass."""
    return apply(_core.specific_energy, digits, v=v, spin=spin)


def specific_angular_momentum(v: Values, spin: Values = 0, *, digits: int | None = None) -> Values:
    """The particle's angular momentum per unit mass."""
    return apply(_core.specific_angular_momentum, digits, v=v, spin=spin)


def light_ring_radius(spin: Values, *, digits: int | None = None) -> Values:
    """The radius inside which there is no circular orbit."""
    return apply(_core.light_ring_radius, digits, spin=spin)


def isco_radius(spin: Values, *, digits: int | None = None) -> Values:
    """The radius of the innermost stable circular orbit."""
    return apply(_core.isco_radius, digits, spin=spin)


def horizon_frequency(spin: Values, *, digits: int | None = None) -> Values:
    """The angular velocity of the horizon."""
    return apply(_core.horizon_frequency, digits, spin=spin)


def spin_weighted_harmonic(s: Values, l: Values, m: Values, theta: Values, phi: Values = 0, *,
                           digits: int | None = None) -> Values:
    """sY_lm(theta, phi)."""
    return apply(_core.spin_weighted_harmonic, digits, s=s, l=l, m=m, theta=theta, phi=phi)


class SpheroidalHarmonic(Built):
    """sS_lm, which has unit norm and tends to sY_lm as a_omega goes to 0. `lambda_` is its eigenvalue."""

    lambda_: Values

    def __init__(self, s: int, l: int, m: int, a_omega: Values, *, digits: int | None = None) -> None:
        given = self._remember(locals())
        self._labels, self._digits = dict(s=given.s, l=given.l, m=given.m, a_omega=given.a_omega), given.digits
        self._publish(lambda_=apply(_core.spheroidal_lambda, self._digits, **self._labels))

    def __call__(self, theta: Values, phi: Values = 0) -> Values:
        """Its value in a direction."""
        return apply(_core.spheroidal_harmonic, self._digits, **self._labels, theta=theta, phi=phi)

    def coefficient(self, j: int) -> Values:
        """The share of sY_jm in it."""
        return apply(_core.spheroidal_coefficient, self._digits, **self._labels, j=whole("j", j))


@functools.cache
def _paper_model(*modes: tuple[int, int]) -> Taylor:
    return Taylor(modes=modes)


_check = SeriesCheck(lambda: _paper_model()._any_model)


def h(l: Values, m: Values, v: Values, phase: Values, *, digits: int | None = None) -> Values:
    """The Taylor mode r h_lm / mu. It is zero for a mode that starts beyond 5.5PN."""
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
    """h+ and hx, times r / mu, as the sum of the 84 Taylor modes."""
    is_one_direction = numpy.isscalar(theta) and numpy.isscalar(phi)
    if digits is None and is_one_direction and max(getattr(v, "size", 0), getattr(phase, "size", 0)) >= _BATCH_FROM:
        return Waveform(_paper_model(), theta=theta, phi=phi)(v, phase)
    values = apply_parts(_core.polarizations, 2, digits, v=v, phase=phase, theta=theta, phi=phi)
    _check(v, _core.ModelUse.amplitudes)
    warn_of_direction(theta)
    return Polarizations(*values)


def zeta(l: Values, m: Values, v: Values, phase: Values, theta: Values, phi: Values = 0, *,
         digits: int | None = None) -> Polarizations:
    """The modes m and -m together add -v^2 zeta to the polarizations."""
    return Polarizations(*apply_parts(_core.zeta, 2, digits, l=l, m=m, v=v, phase=phase, theta=theta, phi=phi))


def H_hat(l: Values, m: Values, v: Values, *, digits: int | None = None) -> Values:
    """The amplitude of a Taylor mode, which is 1 for (2, 2) at v = 0."""
    return apply(_core.H_hat, digits, l=l, m=m, v=v)


def psi(l: Values, m: Values, v: Values, *, digits: int | None = None) -> Values:
    """The phase of a Taylor mode, less its orbital part."""
    return apply(_core.psi, digits, l=l, m=m, v=v)


def Z(l: Values, m: Values, v: Values, *, digits: int | None = None) -> Values:
    """The Teukolsky amplitude, -(m Omega)^2 h_lm / 2 at phase 0."""
    return apply(_core.Z, digits, l=l, m=m, v=v)


def Z0(l: Values, m: Values, v: Values, *, digits: int | None = None) -> Values:
    """The leading term of Z."""
    return apply(_core.Z0, digits, l=l, m=m, v=v)


def Z_2_5pn(l: Values, m: Values, v: Values, *, digits: int | None = None) -> Values:
    """Z from the formula for general l."""
    return apply(_core.Z_2_5pn, digits, l=l, m=m, v=v)


def h_2_5pn(l: Values, m: Values, v: Values, phase: Values, *, digits: int | None = None) -> Values:
    """h_lm from the formula for general l."""
    return apply(_core.h_2_5pn, digits, l=l, m=m, v=v, phase=phase)


def newtonian_mode(l: Values, m: Values, v: Values, phase: Values, spin: Values = 0, *,
                   digits: int | None = None) -> Values:
    """The leading term of h_lm."""
    return apply(_core.newtonian_mode, digits, l=l, m=m, v=v, phase=phase, spin=spin)


def effective_source(l: Values, m: Values, v: Values, spin: Values = 0, *, digits: int | None = None) -> Values:
    """The specific energy for even l + m, and v times the specific angular momentum for odd."""
    return apply(_core.effective_source, digits, l=l, m=m, v=v, spin=spin)


def tail(l: Values, m: Values, v: Values, r0s: Values = None, spin: Values = 0, *,
         digits: int | None = None) -> Values:
    """The tail factor T_lm, by default for r0s = 2 / sqrt(e)."""
    if r0s is None:
        return apply(_core.tail, digits, l=l, m=m, v=v, spin=spin)
    return apply(_core.tail_with_r0s, digits, l=l, m=m, v=v, r0s=r0s, spin=spin)


def rho(l: Values, m: Values, v: Values, *, digits: int | None = None) -> Values:
    """The l-th root of the residual amplitude of a factorized mode."""
    return apply(_core.rho, digits, l=l, m=m, v=v)


def delta(l: Values, m: Values, v: Values, r0s: Values = None, *, digits: int | None = None) -> Values:
    """The residual phase of a factorized mode, by default for r0s = 2 / sqrt(e)."""
    if r0s is None:
        return apply(_core.delta, digits, l=l, m=m, v=v)
    return apply(_core.delta_with_r0s, digits, l=l, m=m, v=v, r0s=r0s)
