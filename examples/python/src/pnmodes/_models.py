"""The models of the modes on a circular orbit, their memory, and their polarizations."""
from collections.abc import Sequence
from typing import Any, Literal

import numpy

from . import _core
from ._built import Built
from ._numbers import (Fluxes, Polarizations, Progress, Values, apply, checked_digits, flat, from_text, in_blocks,
                       mode_of, objects, optional_real, real, reals, shaped, text_of, whole, wholes)

Modes = Sequence[tuple[int, int]]


def _recipe(kind: str, *, order: float = 0, l_max: int | None, modes: Modes, spin: Values, for_flux: bool = False,
            r0s: Values = None, converged_inspiral: bool | None = None, horizon: bool = False, digits: int | None,
            progress: Progress | None = None) -> Any:
    first = (kind, real("order", order), None if l_max is None else whole("l_max", l_max),
             [mode_of("modes", mode) for mode in modes])
    last = (converged_inspiral, bool(horizon), _core.Derivation(0, progress))
    if digits is None:
        return _core.Recipe(*first, real("spin", spin), for_flux, optional_real("r0s", r0s), *last)
    checked_digits(digits)
    return _core.DigitsRecipe(*first, text_of("spin", spin), for_flux,
                              None if r0s is None else text_of("r0s", r0s), *last)


class Model(Built):
    """What every model offers. It never changes, and threads may share it."""

    spin: Values
    digits: int | None
    _native: _core.Model | _core.DigitsModel
    _block = 1 << 20  # modes between two looks at Ctrl-C

    @property
    def mode_list(self) -> list[tuple[int, int]]:
        """The (l, m) of `modes`, each with m > 0."""
        return self._native.mode_list()

    @property
    def has_horizon_flux(self) -> bool:
        """Whether the model has the flux into the horizon."""
        return self._native.has_horizon_flux()

    def mode(self, l: Values, m: Values, v: Values, phase: Values = 0) -> Values:
        """r h_lm / mu, for either sign of m."""
        return self._member("mode", complex, l, m, v=v, phase=phase)

    def modes(self, v: Values, phase: Values = 0, *, progress: Progress | None = None) -> Values:
        """The modes of `mode_list`, along a new last axis. progress(done, total) counts the values of v."""
        native, size = self._native, len(self.mode_list)
        if isinstance(native, _core.DigitsModel):
            pairs = numpy.broadcast(objects("v", v), objects("phase", phase, "rad"))
            texts = [native.modes(text_of("v", x), text_of("phase", y)) for x, y in pairs]
            values = [from_text(text, self.digits or 1) for row in texts for text in row]
            return numpy.array(values, object).reshape(*pairs.shape, size)
        shape, (speeds, phases) = flat(reals("v", v), reals("phase", phase, "rad"))
        out = numpy.empty((speeds.size, size), complex)
        in_blocks(speeds.size, max(self._block // max(size, 1), 1),
                  lambda part: native.evaluate(speeds[part], phases[part], out[part].reshape(-1)), progress)
        return out.reshape(*shape, size)

    def flux(self, v: Values, mode: tuple[int, int] | None = None) -> Values:
        """The energy flux to infinity over (mu/M)^2: the total, or that of one signed mode."""
        return self._flux("flux", v, mode)

    def horizon_flux(self, v: Values, mode: tuple[int, int] | None = None) -> Values:
        """The same into the horizon. It is negative where the hole gives up energy."""
        if not self.has_horizon_flux:
            raise ValueError("this model has no flux into the horizon; build it with horizon=True")
        return self._flux("horizon_flux", v, mode)

    def _flux(self, name: str, v: Values, mode: tuple[int, int] | None) -> Values:
        if mode is None:
            return self._member(name, float, 0, 0, v=v)
        return self._member(f"{name} of a mode", float, *mode_of("mode", mode), v=v)

    def _member(self, name: str, result: type[Any], l: Values, m: Values, **arguments: Values) -> Values:
        return apply(self._native.member(name), result, self.digits, (0, l, m), **arguments)


def in_double(model: Model) -> _core.Model:
    if not isinstance(model, Model):
        raise TypeError(f"a model is needed, such as Factorized(), not {model!r}")
    if not isinstance(model._native, _core.Model):
        raise ValueError("memory, interpolation and inspirals work in double; build the model without digits")
    return model._native


class Taylor(Model):
    """Each mode as a series in v and ln v, times a phase.

    The order is in PN, from 0 to 40 in halves, and to 30 with spin. Orders to 22, or 12 with spin, are ready at once;
    the others are derived, which reports to progress(done, total). The modes are all to l_max, by default
    2 order + 2, or those listed. Above 5.5PN the model has the horizon flux, and below with horizon=True.
    """

    def __init__(self, *, order: float = 5.5, l_max: int | None = None, modes: Modes = (), spin: Values = 0,
                 horizon: bool = False, digits: int | None = None, progress: Progress | None = None) -> None:
        self._remember(locals())
        self.order, self.spin, self.digits = order, spin, digits
        self._native = _recipe("Taylor", progress=progress, **self._arguments).model()

    def H_hat(self, l: Values, m: Values, v: Values) -> Values:
        """The amplitude of a mode, which is 1 for (2, 2) at v = 0."""
        return self._member("H_hat", complex, l, m, v=v)

    def psi(self, l: Values, m: Values, v: Values) -> Values:
        """The phase of a mode, less its orbital part."""
        return self._member("psi", float, l, m, v=v)


class _Factors(Model):
    def rho(self, l: Values, m: Values, v: Values) -> Values:
        """The l-th root of the residual amplitude of the factorized mode."""
        return self._member("rho", float, l, m, v=v)

    def delta(self, l: Values, m: Values, v: Values) -> Values:
        """The residual phase of the factorized mode."""
        return self._member("delta", float, l, m, v=v)


class Factorized(_Factors):
    """Each mode as h^N S T e^(i delta) rho^l, with the options of Taylor.

    rho_cut says whether each rho runs as far as the waveform or the flux of the order needs. r0s moves phase between
    tail and delta.
    """

    def __init__(self, *, order: float = 5.5, l_max: int | None = None, modes: Modes = (), spin: Values = 0,
                 rho_cut: Literal["waveform", "flux"] = "waveform", r0s: Values = None, horizon: bool = False,
                 digits: int | None = None, progress: Progress | None = None) -> None:
        self._remember(locals())
        if rho_cut not in ("waveform", "flux"):
            raise ValueError(f"rho_cut must be 'waveform' or 'flux', not {rho_cut!r}")
        self.order, self.spin, self.digits = order, spin, digits
        self._native = _recipe("Factorized", order=order, l_max=l_max, modes=modes, spin=spin, r0s=r0s, digits=digits,
                               for_flux=rho_cut == "flux", horizon=horizon, progress=progress).model()

    def tail(self, l: Values, m: Values, v: Values) -> Values:
        """The tail factor T_lm."""
        return self._member("tail", complex, l, m, v=v)


class Teukolsky(_Factors):
    """The exact modes: all to l_max, by default 20, or those listed. Each call solves the Teukolsky equation.

    An inspiral takes the flux of every l if converged_inspiral is true, or by default if no modes were chosen.
    """

    _block = 1 << 13

    def __init__(self, *, l_max: int | None = None, modes: Modes = (), spin: Values = 0,
                 converged_inspiral: bool | None = None, digits: int | None = None) -> None:
        self._remember(locals())
        self.spin, self.digits = spin, digits
        self._native = _recipe("Teukolsky", **self._arguments).model()

    def Z(self, l: Values, m: Values, v: Values) -> Values:
        """The Teukolsky amplitude, which goes with the spheroidal harmonic."""
        return self._member("Z", complex, l, m, v=v)

    def spheroidal_mode(self, l: Values, m: Values, v: Values, phase: Values = 0) -> Values:
        """-2 Z / omega^2 e^(-i m phase)."""
        return self._member("spheroidal_mode", complex, l, m, v=v, phase=phase)

    def spheroidal_fluxes(self, l: Values, m: Values, v: Values) -> Fluxes:
        """Both fluxes of one signed spheroidal mode."""
        return Fluxes(*self._member("spheroidal_fluxes", Fluxes, l, m, v=v))

    def converged_flux(self, v: Values, tolerance: Values = None) -> Fluxes:
        """Both fluxes, summed over every l to a relative tolerance: by default 1e-14, or to the model's digits."""
        if tolerance is None:
            tolerance = 10.0 ** -(14 if self.digits is None else self.digits + 1)
        return Fluxes(*self._member("converged_flux", Fluxes, 0, 0, v=v, tolerance=tolerance))


class Memory(Built):
    """The modes (l, 0) that a model's waves drive in an inspiral from infinity, up to v_max, by default the ISCO."""

    def __init__(self, model: Model, *, l_max: int | None = None, v_max: float | None = None,
                 horizon: bool | None = None) -> None:
        self._remember(locals())
        self._native = _core.Memory(in_double(model), None if l_max is None else whole("l_max", l_max),
                                    optional_real("v_max", v_max), horizon)
        self.l_max, self.v_max = self._native.range()

    def mode(self, l: Values, v: Values) -> Values:
        """r h_l0 / mu, which is real, and zero for odd l."""
        shape, (degrees, speeds) = flat(wholes("l", l), reals("v", v))
        out = numpy.empty(speeds.size)
        in_blocks(out.size, 1 << 20, lambda part: self._native.mode(degrees[part], speeds[part], out[part]))
        return shaped(out, shape)


def chosen_memory(memory: bool | Memory, model: Model, v_max: float | None = None,
                  l_max: int | None = None) -> _core.Memory | None:
    if isinstance(memory, Memory):
        return memory._native
    return Memory(model, v_max=v_max, l_max=l_max)._native if memory else None


class _Wave(Built):
    _native: _core.Wave | _core.DigitsWave
    _digits: int | None
    _block = 1 << 18

    def __call__(self, v: Values, phase: Values, *, progress: Progress | None = None) -> Polarizations:
        """h+ and hx, times r / mu."""
        native = self._native
        if isinstance(native, _core.DigitsWave):
            return Polarizations(*apply(native.function(), Polarizations, self._digits, (0, 0, 0), v=v, phase=phase))
        shape, (speeds, phases) = flat(reals("v", v), reals("phase", phase, "rad"))
        plus, cross = numpy.empty(speeds.size), numpy.empty(speeds.size)
        in_blocks(speeds.size, self._block,
                  lambda part: native.evaluate(speeds[part], phases[part], plus[part], cross[part]), progress)
        return Polarizations(shaped(plus, shape), shaped(cross, shape))


class Waveform(_Wave):
    """The polarizations of a model from one direction; theta is measured from the orbital angular momentum."""

    def __init__(self, model: Model, *, theta: Values = 0, phi: Values = 0, memory: bool | Memory = False) -> None:
        self._remember(locals())
        if isinstance(model, Model) and isinstance(model._native, _core.DigitsModel) and not memory:
            self._native = model._native.waveform(text_of("theta", theta, "rad"), text_of("phi", phi, "rad"))
        else:
            self._native = in_double(model).waveform(real("theta", theta, "rad"), real("phi", phi, "rad"),
                                                     chosen_memory(memory, model))
        self._digits, self._block = model.digits, max(4 * model._block // max(len(model.mode_list), 1), 1)


class ExpandedWaveform(_Wave):
    """The polarizations expanded in v, as in the paper's Appendix C, with the options of Taylor."""

    def __init__(self, *, theta: Values = 0, phi: Values = 0, order: float = 5.5, l_max: int | None = None,
                 modes: Modes = (), spin: Values = 0, memory: bool = False, horizon: bool = False,
                 digits: int | None = None, progress: Progress | None = None) -> None:
        self._remember(locals())
        recipe = _recipe("", order=order, l_max=l_max, modes=modes, spin=spin, horizon=horizon, digits=digits,
                         progress=progress)
        number = real if digits is None else text_of
        self._native = recipe.expanded(number("theta", theta, "rad"), number("phi", phi, "rad"), bool(memory))
        self._digits = digits
