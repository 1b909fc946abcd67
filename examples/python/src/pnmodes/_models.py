"""The models of the modes on a circular orbit, their memory, and their polarizations."""
import functools
from collections.abc import Iterable
from types import SimpleNamespace
from typing import Any, Literal

import numpy

from . import _core
from ._built import Built
from ._elementwise import apply, apply_parts
from ._errors import ArgumentError
from ._numbers import (Fluxes, Polarizations, Progress, Values, checked_digits, flag, flat, from_text, in_blocks,
                       mode_of, objects, optional_flag, optional_real, optional_whole, real, reals, shaped, text_of)
from ._precision import is_exact, sparingly
from ._warnings import SeriesCheck, warn_of_direction

Modes = Iterable[tuple[int, int]]


def number(name: str, value: Values, digits: int | None, unit: str = "") -> Any:
    """A float, or with digits the text that stands for a number."""
    if digits is None:
        return real(name, value, unit)
    checked_digits(digits)
    return text_of(name, value, unit)


def mode_options(given: SimpleNamespace) -> dict[str, Any]:
    return dict(l_max=optional_whole("l_max", given.l_max), modes=given.modes,
                spin=number("spin", given.spin, given.digits))


def _pn_options(given: SimpleNamespace) -> dict[str, Any]:
    return dict(order=real("order", given.order), horizon=flag("horizon", given.horizon), **mode_options(given))


def _series_check(given: SimpleNamespace, kind: type["Taylor"] | type["Factorized"], native: Any = None) -> SeriesCheck:
    """A model in double is judged as it is, and anything else by such a model, of no higher order than the tables'."""
    def in_its_place() -> _core.Model:
        spin = min(max(float(number("spin", given.spin, given.digits)), -0.999999), 0.999999)
        order = min(given.order, _core.tabulated_spin_order if spin else _core.tabulated_order)
        return kind(order=order, l_max=given.l_max, modes=given.modes, spin=spin)._any_model

    return SeriesCheck(getattr(native, "any_model", in_its_place))


class Model(Built):
    """The base of the models of circular orbits, with the methods that they all have.

    A model never changes, and threads may share it. v = Omega^(1/3), `phase` is the orbital phase in radians, and
    arguments broadcast. `spin` is that of the large body. `digits` is None for a model in double; otherwise its results
    are mpmath numbers with that many digits.
    """

    spin: Values
    digits: int | None
    _native: Any  # one of the extension's models, in double unless it has digits
    _block = 1 << 20  # modes between two looks at Ctrl-C
    _check = SeriesCheck(None)

    @functools.cached_property
    def _any_model(self) -> _core.Model:
        erased: _core.Model = self._native.any_model()
        return erased

    @property
    def mode_list(self) -> list[tuple[int, int]]:
        """The pairs (l, m) that `modes` returns, in that order. Each has m > 0, and stands for -m too."""
        modes: list[tuple[int, int]] = self._native.mode_list()
        return modes

    @property
    def has_horizon_flux(self) -> bool:
        """Whether the model has the flux into the horizon."""
        return bool(self._native.has_horizon_flux())

    def mode(self, l: Values, m: Values, v: Values, phase: Values = 0) -> Values:
        """The complex mode r h_lm / mu, for either sign of m. It turns as e^(-i m phase).

        A mode that the model does not list raises ValueError, unless it is zero, as it is for m = 0.
        """
        h = apply(self._native.mode, self.digits, l=l, m=m, v=v, phase=phase)
        self._check(v, _core.ModelUse.amplitudes)
        return h

    def modes(self, v: Values, phase: Values = 0, *, progress: Progress | None = None) -> Values:
        """r h_lm / mu for each mode of `mode_list`, along a new last axis.

        progress(done, total) counts the values of v.
        """
        values = self._modes(v, phase, progress)
        self._check(v, _core.ModelUse.amplitudes)
        return values

    def _modes(self, v: Values, phase: Values, progress: Progress | None = None) -> Values:
        native, size = self._native, len(self.mode_list)
        if self.digits is not None:
            pairs = numpy.broadcast(objects("v", v), objects("phase", phase, "rad"))
            modes = sparingly(native.modes, self.digits) if is_exact(native) else native.modes
            texts = [modes(text_of("v", x), text_of("phase", y)) for x, y in pairs]
            values = [from_text(text, self.digits) for row in texts for text in row]
            return numpy.array(values, object).reshape(*pairs.shape, size)
        shape, (speeds, phases) = flat(reals("v", v), reals("phase", phase, "rad"))
        out = numpy.empty((speeds.size, size), complex)
        in_blocks(speeds.size, max(self._block // max(size, 1), 1),
                  lambda part: native.evaluate(part.start, speeds[part], phases[part], out[part].reshape(-1)), progress)
        return out.reshape(*shape, size)

    def flux(self, v: Values, mode: tuple[int, int] | None = None) -> Values:
        """The energy flux to infinity over (mu/M)^2: the total, or that of one signed mode."""
        if mode is None:
            flux = apply(self._native.flux, self.digits, v=v)
        else:
            l, m = mode_of("mode", mode)
            flux = apply(self._native.mode_flux, self.digits, l=l, m=m, v=v)
        self._check(v, _core.ModelUse.flux)
        return flux

    def horizon_flux(self, v: Values, mode: tuple[int, int] | None = None) -> Values:
        """The energy flux into the horizon over (mu/M)^2: the total, or that of one signed mode.

        It is negative where the hole gives up energy. It raises ValueError unless `has_horizon_flux` is true.
        """
        if not self.has_horizon_flux:
            raise ValueError("this model has no flux into the horizon; Taylor and Factorized get it with horizon=True")
        if mode is None:
            return apply(self._native.horizon_flux, self.digits, v=v)
        if isinstance(self._native, _core.Interpolated):
            raise ArgumentError("pnmodes: this model has no horizon_flux of a mode", "mode")
        l, m = mode_of("mode", mode)
        return apply(self._native.mode_horizon_flux, self.digits, l=l, m=m, v=v)


def check_in_double(model: Model) -> None:
    if not isinstance(model, Model):
        raise TypeError(f"a model is needed, such as Factorized(), not {model!r}")
    if model.digits is not None:
        raise ArgumentError("memory, interpolation and inspirals work in double; build the model without digits",
                            "model")


def in_double(model: Model) -> _core.Model:
    """The model as memory, interpolation and inspirals take it, whatever its kind."""
    check_in_double(model)
    return model._any_model


class Taylor(Model):
    """The PN model of a test mass, with each mode as a series in v and ln v times a phase.

    h_lm = -2 v^2 sqrt(16 pi / 5) H_hat_lm e^(-i m (phase + psi_lm)). The spin has |a| < 1, and is negative for a
    retrograde orbit. With `digits`, up to 100, the results are mpmath numbers.

    The order is in PN, from 0 to 40 in halves, and to 30 with spin. Orders to 22, or 12 with spin, are ready at once;
    the others are derived, which reports to progress(done, total). The modes are all to l_max, by default 2 order + 2,
    or those listed. Above 5.5PN the model has the horizon flux, and below with horizon=True.
    """

    order: float
    _native: _core.Taylor | _core.DigitsTaylor

    def __init__(self, *, order: float = 5.5, l_max: int | None = None, modes: Modes = (), spin: Values = 0,
                 horizon: bool = False, digits: int | None = None, progress: Progress | None = None) -> None:
        given = self._remember(locals())
        kind = _core.Taylor if digits is None else _core.DigitsTaylor
        self._native = kind(**_pn_options(given), progress=progress)
        self._check = _series_check(given, Taylor, self._native)
        self._publish(order=given.order, spin=given.spin, digits=given.digits)

    def H_hat(self, l: Values, m: Values, v: Values) -> Values:
        """The complex amplitude H_hat_lm through the model's order. H_hat_22 tends to 1 as v goes to 0."""
        return apply(self._native.H_hat, self.digits, l=l, m=m, v=v)

    def psi(self, l: Values, m: Values, v: Values) -> Values:
        """The phase psi_lm less its orbital part, in radians. It is the same for both signs of m."""
        return apply(self._native.psi, self.digits, l=l, m=m, v=v)


class _Factors(Model):
    _native: _core.Factorized | _core.DigitsFactorized | _core.Teukolsky | _core.DigitsTeukolsky

    def rho(self, l: Values, m: Values, v: Values) -> Values:
        """rho_lm, the l-th root of the residual amplitude of the factorized mode. It tends to 1 as v goes to 0."""
        return apply(self._native.rho, self.digits, l=l, m=m, v=v)

    def delta(self, l: Values, m: Values, v: Values) -> Values:
        """The residual phase delta_lm of the factorized mode, in radians. It changes sign with m."""
        return apply(self._native.delta, self.digits, l=l, m=m, v=v)


class Factorized(_Factors):
    """The resummed PN model of a test mass: h_lm = h^N S_eff T_lm e^(i delta_lm) rho_lm^l.

    It has the options of Taylor, and two more. rho_cut says whether each rho runs as far as the waveform or as far as
    the flux of the order needs. r0s is the length in the tail factor, by default 2 / sqrt(e). It moves phase between
    `tail` and `delta`, and leaves the modes unchanged.
    """

    order: float
    _native: _core.Factorized | _core.DigitsFactorized

    def __init__(self, *, order: float = 5.5, l_max: int | None = None, modes: Modes = (), spin: Values = 0,
                 rho_cut: Literal["waveform", "flux"] = "waveform", r0s: Values = None, horizon: bool = False,
                 digits: int | None = None, progress: Progress | None = None) -> None:
        given = self._remember(locals())
        if rho_cut not in ("waveform", "flux"):
            raise ArgumentError(f"rho_cut must be 'waveform' or 'flux', not {rho_cut!r}", "rho_cut", rho_cut,
                                "waveform, flux")
        kind = _core.Factorized if digits is None else _core.DigitsFactorized
        self._native = kind(**_pn_options(given), rho_cut=_core.RhoCut[rho_cut], progress=progress,
                            r0s=None if r0s is None else number("r0s", given.r0s, digits))
        self._check = _series_check(given, Factorized, self._native)
        self._publish(order=given.order, spin=given.spin, digits=given.digits)

    def tail(self, l: Values, m: Values, v: Values) -> Values:
        """The complex tail factor T_lm, as `pnmodes.tail` gives it for the model's r0s."""
        return apply(self._native.tail, self.digits, l=l, m=m, v=v)


class Teukolsky(_Factors):
    """The exact modes of a test mass on a circular orbit. Each call solves the Teukolsky equation.

    The modes are all to l_max, by default 20, or those listed. The spin has |a| < 1, and is negative for a retrograde
    orbit. With `digits`, up to 100, the results are mpmath numbers.

    An inspiral takes the flux of every l if converged_inspiral is true, or by default if no modes were chosen.
    """

    _native: _core.Teukolsky | _core.DigitsTeukolsky
    _block = 1 << 13

    def __init__(self, *, l_max: int | None = None, modes: Modes = (), spin: Values = 0,
                 converged_inspiral: bool | None = None, digits: int | None = None) -> None:
        given = self._remember(locals())
        kind = _core.Teukolsky if digits is None else _core.DigitsTeukolsky
        self._native = kind(**mode_options(given),
                            converged_inspiral=optional_flag("converged_inspiral", given.converged_inspiral))
        self._publish(spin=given.spin, digits=given.digits)

    def Z(self, l: Values, m: Values, v: Values) -> Values:
        """The complex Teukolsky amplitude Z_lm at omega = m Omega, which goes with the spheroidal harmonic."""
        return apply(self._native.Z, self.digits, l=l, m=m, v=v)

    def spheroidal_mode(self, l: Values, m: Values, v: Values, phase: Values = 0) -> Values:
        """-2 Z_lm e^(-i m phase) / omega^2, which multiplies the spheroidal harmonic in r (h+ - i hx) / mu."""
        return apply(self._native.spheroidal_mode, self.digits, l=l, m=m, v=v, phase=phase)

    def spheroidal_fluxes(self, l: Values, m: Values, v: Values) -> Fluxes:
        """The energy fluxes of one signed spheroidal mode, to infinity and into the horizon, over (mu/M)^2."""
        return Fluxes(*apply_parts(self._native.spheroidal_fluxes, 2, self.digits, l=l, m=m, v=v))

    def converged_flux(self, v: Values, tolerance: Values = None) -> Fluxes:
        """The energy fluxes to infinity and into the horizon over (mu/M)^2, summed over every l.

        The tolerance is relative: by default 1e-14, or to the model's digits.
        """
        if tolerance is None:
            tolerance = 10.0 ** -(14 if self.digits is None else self.digits + 1)
        return Fluxes(*apply_parts(self._native.converged_flux, 2, self.digits, v=v, tolerance=tolerance))


class Memory(Built):
    """The memory modes (l, 0), which a model's own waves drive in an inspiral from infinity.

    They run to l_max, by default twice the model's, and to v_max, by default the ISCO. `horizon` says whether the flux
    into the horizon speeds up the inspiral; by default it does if the model has it. The model may not have `digits`.
    """

    l_max: int
    v_max: float

    def __init__(self, model: Model, *, l_max: int | None = None, v_max: float | None = None,
                 horizon: bool | None = None) -> None:
        given = self._remember(locals())
        self._native = _core.Memory(in_double(model), l_max=optional_whole("l_max", given.l_max),
                                    v_max=optional_real("v_max", given.v_max),
                                    horizon=optional_flag("horizon", given.horizon))
        self._publish(l_max=self._native.l_max(), v_max=self._native.v_max())
        model._check(self.v_max, _core.ModelUse.flux)

    def mode(self, l: Values, v: Values) -> Values:
        """r h_l0 / mu for v up to v_max. It is real, and zero for odd l."""
        return apply(self._native.mode, None, l=l, v=v)


def wants_memory(memory: bool | Memory) -> bool:
    return isinstance(memory, Memory) or flag("memory", memory)


def chosen_memory(memory: bool | Memory, model: Model, v_max: float | None = None,
                  l_max: int | None = None) -> _core.Memory | None:
    if isinstance(memory, Memory):
        return memory._native
    return Memory(model, v_max=v_max, l_max=l_max)._native if flag("memory", memory) else None


class _Wave(Built):
    _native: Any  # one of the extension's waveforms, in double unless it has digits
    _digits: int | None
    _is_exact = False
    _check: SeriesCheck
    _block = 1 << 18

    def __call__(self, v: Values, phase: Values, *, progress: Progress | None = None) -> Polarizations:
        """r h+ / mu and r hx / mu, at v = Omega^(1/3) and an orbital phase in radians.

        progress(done, total) counts the samples.
        """
        h = self._polarizations(v, phase, progress)
        self._check(v, _core.ModelUse.amplitudes)
        return h

    def _polarizations(self, v: Values, phase: Values, progress: Progress | None) -> Polarizations:
        native = self._native
        if self._digits is not None:
            both = sparingly(native.polarizations, self._digits) if self._is_exact else native.polarizations
            return Polarizations(*apply_parts(both, 2, self._digits, v=v, phase=phase))
        shape, (speeds, phases) = flat(reals("v", v), reals("phase", phase, "rad"))
        plus, cross = numpy.empty(speeds.size), numpy.empty(speeds.size)
        in_blocks(speeds.size, self._block,
                  lambda part: native.evaluate(part.start, speeds[part], phases[part], plus[part], cross[part]),
                  progress)
        return Polarizations(shaped(plus, shape), shaped(cross, shape))


class Waveform(_Wave):
    """The polarizations of a model, seen from one direction. Call it with v and the orbital phase.

    theta is the observer's angle from the orbital angular momentum, and phi the azimuth, both in radians. `memory` adds
    the modes with m = 0: give True for those of the model, or a Memory. v must then lie outside the ISCO.
    """

    def __init__(self, model: Model, *, theta: Values = 0, phi: Values = 0, memory: bool | Memory = False) -> None:
        given = self._remember(locals())
        if isinstance(model, Model) and model.digits is not None and not wants_memory(given.memory):
            self._native = model._native.waveform(text_of("theta", given.theta, "rad"),
                                                  text_of("phi", given.phi, "rad"))
        else:
            check_in_double(model)
            self._native = model._native.waveform(real("theta", given.theta, "rad"), real("phi", given.phi, "rad"),
                                                  chosen_memory(given.memory, model))
        self._is_exact = is_exact(model._native)
        self._digits, self._block = model.digits, max(4 * model._block // max(len(model.mode_list), 1), 1)
        self._check = model._check
        warn_of_direction(given.theta, model.mode_list)


class ExpandedWaveform(_Wave):
    """The polarizations of a test mass expanded in v, as in Appendix C of Fujita and Iyer.

    Call it with v and the orbital phase. theta and phi give the direction as for Waveform, memory=True adds the
    expanded memory to h+, and the other options are those of Taylor.
    """

    def __init__(self, *, theta: Values = 0, phi: Values = 0, order: float = 5.5, l_max: int | None = None,
                 modes: Modes = (), spin: Values = 0, memory: bool = False, horizon: bool = False,
                 digits: int | None = None, progress: Progress | None = None) -> None:
        given = self._remember(locals())
        kind = _core.ExpandedWaveform if digits is None else _core.DigitsExpandedWaveform
        self._native = kind(**_pn_options(given), theta=number("theta", given.theta, digits, "rad"),
                            phi=number("phi", given.phi, digits, "rad"), memory=flag("memory", given.memory),
                            progress=progress)
        self._digits, self._check = given.digits, _series_check(given, Taylor)
        warn_of_direction(given.theta, given.modes)
