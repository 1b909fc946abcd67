"""The models of two black holes with spins along the orbit's axis."""
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy

from . import _core
from ._elementwise import apply, apply_parts
from ._errors import ArgumentError
from ._models import Model, Modes, mode_options, number
from ._numbers import Progress, Values, objects, optional_real, real, reals
from ._warnings import SeriesCheck


class EobOrbit(NamedTuple):
    """An orbit of the caller's, such as that of an effective-one-body code. Its members broadcast.

    v is Omega^(1/3), v_phi takes its place in h^N, `energy` is H, and `source` is S_eff. odd_source is S_eff for odd
    l + m; a call for one mode may leave it to `source`.
    """

    v: Values
    v_phi: Values
    energy: Values
    source: Values
    odd_source: Values = None


class _TwoBodyModel(Model):
    mass_ratio: Values
    small_spin: Values
    order: float

    def _build(self, given: SimpleNamespace, kind: Any, **own: Any) -> None:
        bodies = {name: number(name, getattr(given, name), given.digits) for name in ("mass_ratio", "small_spin")}
        self._native = kind(**bodies, order=real("order", given.order), **mode_options(given), **own)
        self._publish(mass_ratio=given.mass_ratio, spin=given.spin, small_spin=given.small_spin, order=given.order,
                      digits=given.digits)

        def in_its_place() -> _core.Model:
            """Only the last orbit is asked for, and double will do for that."""
            values = {name: min(max(float(number(name, getattr(given, name), given.digits)), -0.999999), 0.999999)
                      for name in ("mass_ratio", "spin", "small_spin")}
            same: Any = TwoBodyFactorized if isinstance(self, TwoBodyFactorized) else TwoBodyTaylor
            model: Model = same(**{**self._arguments, **values, "digits": None, "l_max": 2, "modes": ()})
            return model._any_model

        self._check = SeriesCheck(getattr(self._native, "any_model", in_its_place))


class TwoBodyTaylor(_TwoBodyModel):
    """The published PN modes and flux of two black holes with spins along the orbit's axis.

    mass_ratio is the small mass over the large, from 0 to 1. `spin` and small_spin are the dimensionless spins of the
    large and of the small body, and `phase` is the azimuth of the small body.

    M is the total mass, and mu the reduced one. It has every published term through `order`: the modes are known to
    3.5PN, (2, 2) to 4PN, and the flux to 4.5PN. The modes are all to l_max, by default 9, or those listed.
    """

    _native: _core.TwoBodyTaylor | _core.DigitsTwoBodyTaylor

    def __init__(self, *, mass_ratio: Values, spin: Values = 0, small_spin: Values = 0,
                 order: float = _core.two_body_order, l_max: int | None = None, modes: Modes = (),
                 digits: int | None = None) -> None:
        given = self._remember(locals())
        self._build(given, _core.TwoBodyTaylor if digits is None else _core.DigitsTwoBodyTaylor)

    def psi(self, v: Values) -> Values:
        """The phase that every mode shares, less its orbital part, in radians."""
        return apply(self._native.psi, self.digits, v=v)


class TwoBodyFactorized(_TwoBodyModel):
    """The resummed PN modes of two black holes: h_lm = h^N S_eff T_lm e^(i delta_lm) f_lm.

    It has the options of TwoBodyTaylor. test_mass_order adds the terms of a test mass that lie beyond the published
    ones, through that order. `mode`, `modes` and `flux` also take an EobOrbit in place of v.
    """

    test_mass_order: float | None
    _native: _core.TwoBodyFactorized | _core.DigitsTwoBodyFactorized

    def __init__(self, *, mass_ratio: Values, spin: Values = 0, small_spin: Values = 0,
                 order: float = _core.two_body_order, test_mass_order: float | None = None, l_max: int | None = None,
                 modes: Modes = (), digits: int | None = None, progress: Progress | None = None) -> None:
        given = self._remember(locals())
        self._build(given, _core.TwoBodyFactorized if digits is None else _core.DigitsTwoBodyFactorized,
                    test_mass_order=optional_real("test_mass_order", given.test_mass_order), progress=progress)
        self._publish(test_mass_order=given.test_mass_order)

    def mode(self, l: Values, m: Values, v: Values, phase: Values = 0) -> Values:
        """The complex mode r h_lm / mu for either sign of m, on the adiabatic orbit at v or on an EobOrbit."""
        if not isinstance(v, EobOrbit):
            return super().mode(l, m, v, phase)
        return apply(self._native.mode_on_orbit, self.digits, l=l, m=m, **self._members(v, False), phase=phase)

    def modes(self, v: Values, phase: Values = 0, *, progress: Progress | None = None) -> Values:
        """r h_lm / mu for each mode of `mode_list`, along a new last axis. v may be an EobOrbit.

        progress(done, total) counts the values of v.
        """
        if not isinstance(v, EobOrbit):
            return super().modes(v, phase, progress=progress)
        read = reals if self.digits is None else objects
        columns = {name: read(name, x)[..., None] for name, x in self._members(v, True).items()}
        l, m = numpy.array(self.mode_list, int).reshape(-1, 2).T
        values = self.mode(l, m, EobOrbit(**columns), read("phase", phase, "rad")[..., None])
        if progress is not None:
            progress(count := int(numpy.prod(values.shape[:-1])), count)
        return values

    def flux(self, v: Values, mode: tuple[int, int] | None = None) -> Values:
        """The energy flux to infinity over (mu/M)^2: the total, or on the adiabatic orbit that of one signed mode."""
        if not isinstance(v, EobOrbit):
            return super().flux(v, mode)
        if mode is not None:
            raise ArgumentError("on an EobOrbit the flux is the total; build a model of this mode alone", "mode")
        return apply(self._native.flux_on_orbit, self.digits, **self._members(v, True))

    def _members(self, orbit: EobOrbit, needs_both_sources: bool) -> dict[str, Values]:
        if orbit.odd_source is not None:
            return orbit._asdict()
        if needs_both_sources and any((l + m) % 2 for l, m in self.mode_list):
            raise ArgumentError("the model has modes of odd l + m, which need an odd_source", "odd_source")
        return orbit._replace(odd_source=orbit.source)._asdict()

    def orbit(self, v: Values) -> EobOrbit:
        """The adiabatic orbit that the model takes at v, from the series of its energy and angular momentum."""
        return EobOrbit(*apply_parts(self._native.orbit, 5, self.digits, v=v))

    def rho(self, l: Values, m: Values, v: Values) -> Values:
        """rho_lm, the l-th root of the residual amplitude. For odd m its terms of spin are in `weighted_f` instead."""
        return apply(self._native.rho, self.digits, l=l, m=m, v=v)

    def delta(self, l: Values, m: Values, v: Values) -> Values:
        """The residual phase delta_lm, in radians. For odd m its terms of spin are in `weighted_f` instead."""
        return apply(self._native.delta, self.digits, l=l, m=m, v=v)

    def weighted_f(self, l: Values, m: Values, v: Values) -> Values:
        """h_lm over S_eff T_lm e^(i delta) and the h^N of a test mass. It is finite at equal masses too."""
        return apply(self._native.weighted_f, self.digits, l=l, m=m, v=v)
