"""A signal in one call, from the parameters of its source."""
import functools
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

from . import _core
from ._built import Keywords
from ._errors import ArgumentError
from ._generic_source import GenericSource
from ._interpolation import SpinInterpolated
from ._models import Factorized, Memory, Model, Taylor, Teukolsky, in_double
from ._numbers import (Polarizations, Progress, Values, choice, flag, mode_of, optional_flag, optional_whole, real,
                       whole_between)
from ._signals import SAMPLE_LIMIT, InspiralSpectrum, InspiralWaveform
from ._trajectory import Binary, Trajectory
from ._two_body import TwoBodyFactorized, TwoBodyTaylor
from ._warnings import warn_of

ModelChoice = str | Model | SpinInterpolated

_DEFAULTS = _core.SignalOptions()
_SYSTEM_UNITS = dict(mass="solMass", small_mass="solMass", spin="", small_spin="", radius="", frequency="Hz",
                     years_to_isco="yr", years="yr", end_frequency="Hz", phase="rad", reference_frequency="Hz",
                     reference_time="s")
_SIGNAL_UNITS = dict(distance="Mpc", theta="rad", phi="rad", dt="s", taper="s", tolerance="")


def _model_choice(name: str, model: ModelChoice) -> _core.ModelKind | _core.Model | _core.Family:
    if isinstance(model, str):
        return choice(name, model.lower().replace("-", "_"), _core.ModelKind)
    return model._native if isinstance(model, SpinInterpolated) else in_double(model)


def _order(name: str, order: Values) -> _core.Order | None:
    return None if order is None else _core.Order(real(name, order))


@dataclass(frozen=True, kw_only=True)
class Source(Keywords):
    """The keywords of `waveform` and `spectrum`, which are the options of the pnmodes command.

    Masses are in solar masses, the distance in megaparsecs, angles in radians, frequencies of the m = 2 waves in hertz,
    and the radius in units of M. dt, taper and reference_time are in seconds. Give one of radius, frequency and
    years_to_isco. It ends at the ISCO, or earlier after `years`, at end_frequency or at the last of `samples`.

    `model` is a model, a SpinInterpolated, or one of the names "teukolsky", "taylor", "factorized", "two-body-taylor"
    and "two-body-factorized". The last two take small_spin. l_max and modes choose the amplitudes alone:
    the flux and the memory have all the modes. flux_model, flux_order and flux_l_max choose another flux.
    """

    mass: Values
    small_mass: Values
    spin: Values = None
    small_spin: Values = None
    radius: Values = None
    frequency: Values = None
    years_to_isco: Values = None
    years: Values = None
    end_frequency: Values = None
    phase: Values = _core.System().phase
    reference_frequency: Values = None
    reference_time: Values = None
    distance: Values = _DEFAULTS.distance
    theta: Values = _DEFAULTS.theta
    phi: Values = _DEFAULTS.phi
    model: ModelChoice = _DEFAULTS.amplitudes.model.name
    order: float | None = None
    test_mass_order: float | None = None
    rho_cut: Literal["waveform", "flux"] | None = None
    l_max: int | None = None
    modes: Iterable[tuple[int, int]] | None = None
    flux_model: ModelChoice | None = None
    flux_order: float | None = None
    flux_l_max: int | None = None
    horizon: bool | None = None
    memory: bool | Memory = False
    dt: Values = _DEFAULTS.dt
    samples: int | None = None
    taper: Values = _DEFAULTS.taper
    tolerance: float | None = None

    def _system(self) -> _core.System:
        system = _core.System()
        self._set_reals(system, _SYSTEM_UNITS)
        return system

    def _model_options(self) -> _core.ModelOptions:
        options = _core.ModelOptions()
        options.model, options.order = _model_choice("model", self.model), _order("order", self.order)
        options.test_mass_order = _order("test_mass_order", self.test_mass_order)
        options.rho_cut = None if self.rho_cut is None else choice("rho_cut", self.rho_cut, _core.RhoCut)
        options.l_max, options.horizon = optional_whole("l_max", self.l_max), optional_flag("horizon", self.horizon)
        if self.modes is not None:
            options.modes = [mode_of("modes", mode) for mode in self.modes]
            if not options.modes:
                raise ArgumentError("the list of modes is empty; for all the modes, leave it out", "modes")
        return options

    def _signal_options(self) -> _core.SignalOptions:
        options = _core.SignalOptions()
        self._set_reals(options, _SIGNAL_UNITS)
        options.amplitudes = self._model_options()
        options.flux_model = None if self.flux_model is None else _model_choice("flux_model", self.flux_model)
        options.flux_order = _order("flux_order", self.flux_order)
        options.flux_l_max = optional_whole("flux_l_max", self.flux_l_max)
        memory = self.memory
        options.memory = memory._native if isinstance(memory, Memory) else flag("memory", memory)
        options.samples = None if self.samples is None else whole_between("samples", self.samples, 1, SAMPLE_LIMIT)
        return options

    def _signal(self, path: Trajectory | None = None) -> _core.Signal:
        return _core.Signal(self._system(), self._signal_options(), None if path is None else path._native, None)

    @property
    def binary(self) -> Binary:
        """Its two masses."""
        return Binary(self.mass, self.small_mass, two_body=self._model_options().is_two_body())

    def amplitude_model(self) -> Model:
        """The model of its amplitudes. The exact one has l <= 13 unless told otherwise."""
        l_max = self._model_options().signal_l_max()
        mass_ratio, spin, small_spin = _core.signal_bodies(self._system(), self._signal_options())
        if not isinstance(self.model, str) and (self.l_max is not None or self.modes is not None):
            raise ArgumentError("its signals take some of the modes of its model, and no Model holds just those",
                                "l_max" if self.modes is None else "modes")
        if isinstance(self.model, Model):
            return self.model
        if isinstance(self.model, SpinInterpolated):
            return self.model(spin)
        options = self._model_options()
        kind = {"taylor": Taylor, "factorized": Factorized, "teukolsky": Teukolsky, "two_body_taylor": TwoBodyTaylor,
                "two_body_factorized": TwoBodyFactorized}[options.model.name]
        given = dict(order=self.order, test_mass_order=self.test_mass_order, rho_cut=self.rho_cut, l_max=l_max,
                     modes=self.modes)
        if options.is_two_body():
            given.update(mass_ratio=mass_ratio, small_spin=small_spin)
        model: Model = kind(spin=spin, **{name: value for name, value in given.items() if value is not None})
        return model

    def trajectory(self) -> Trajectory:
        """Its inspiral, in units of M."""
        signal = self._signal()
        warn_of(signal.warnings())
        return _SourceTrajectory(signal, (Source.trajectory, (self,)))

    def waveform(self, path: Trajectory | None = None) -> InspiralWaveform:
        """Its signal in time, along its own trajectory, or a given one in place of its start, end and phase."""
        return SourceWaveform(self._signal(path), (Source.waveform, (self, path)))

    def spectrum(self, path: Trajectory | None = None) -> InspiralSpectrum:
        """Its signal in frequency."""
        return SourceSpectrum(self._signal(path), (Source.spectrum, (self, path)))


Origin = tuple[Callable[..., Any], tuple[Any, ...]]


class _FromSource:
    """What a method of a Source returned. It shows and pickles itself as that call."""

    _origin: Origin

    def __reduce__(self) -> tuple[Any, ...]:
        return self._origin

    def __repr__(self) -> str:
        method, (source, *arguments) = self._origin
        return f"{source!r}.{method.__name__}({', '.join(repr(x) for x in arguments if x is not None)})"


class _SourceTrajectory(_FromSource, Trajectory):
    def __init__(self, signal: _core.Signal, origin: Origin) -> None:
        self._origin = origin
        self._adopt(signal.trajectory(), signal.spin())


class _SourceSignal(_FromSource):
    _signal: _core.Signal

    @functools.cached_property
    def _bands(self) -> _core.Bands:
        return self._signal.bands([])


class SourceWaveform(_SourceSignal, InspiralWaveform):
    def __init__(self, signal: _core.Signal, origin: Origin, with_figures: bool = True) -> None:
        self._origin, self._signal, self._with_figures = origin, signal, with_figures
        self._native, warnings = signal.waveform()
        # sample_grid judges the step that it is given.
        warn_of((warning for warning in warnings if warning.kind != _core.WarningKind.aliasing), with_figures)


class SourceSpectrum(_SourceSignal, InspiralSpectrum):
    def __init__(self, signal: _core.Signal, origin: Origin) -> None:
        self._origin, self._signal = origin, signal
        self._native, warnings = signal.spectrum()
        self._publish(highest_frequency=self._native.highest_frequency())
        warn_of(warnings)


def waveform(*, progress: Progress | None = None, **source: Any) -> Polarizations:
    """The strains h+ and hx at the times 0, dt, 2 dt, ...

    Every orbit takes these keywords. Angles are in radians.

    - mass, small_mass: the two masses, in solar masses. Both are required.
    - spin: that of the large hole, from -1 to 1; by default 0.
    - years: the longest that the inspiral may last. By default it runs to the last stable orbit.
    - phase: the orbital phase at the start.
    - distance, theta, phi: where the observer is; by default 1000 megaparsecs away, on the axis.
    - model, order: where the amplitudes come from. That is "teukolsky", which is exact and the default, or "taylor"
      with a PN order. A circular orbit also takes "factorized", "two-body-taylor", "two-body-factorized", a Model
      or a SpinInterpolated.
    - l_max, modes: the highest l of the amplitudes, or a list of their (l, m). The flux keeps all its modes.
    - flux_model, flux_order, flux_l_max: another flux to drive the inspiral.
    - horizon: whether the flux into the horizon counts.
    - dt, samples: the step in seconds, by default 10, and the number of samples, by default all of the inspiral.
    - taper: the length in seconds of a ramp at each end.
    - tolerance: the relative error of the waves.
    - progress: a function that is called with the work done and the work in all.

    A circular orbit takes one of the first three as its start, and any of the others. `Source` holds them.

    - radius, frequency, years_to_isco: the radius in units of M, the hertz of the m = 2 waves, or the time left.
    - end_frequency: an earlier end, in hertz.
    - reference_frequency, reference_time: where `phase` holds in place of the start, in hertz or seconds.
    - small_spin, test_mass_order: for the two-body models, the second spin and the order of added test-mass terms.
    - rho_cut: "waveform" or "flux", for which of them the factorized model cuts its series.
    - memory: whether to add the modes with m = 0.

    Giving p chooses an eccentric or inclined orbit. `GenericSource` holds its keywords.

    - p, e, x: the semi-latus rectum in units of M, the eccentricity, and the cosine of the inclination.
    - phase_theta, phase_r: the polar and the radial phase at the start.
    - backward: whether the elements and the phases are those of the end.
    - e_order: the highest power of e in the "taylor" model.
    - indices: the harmonics (l, m, k, n) to keep.
    - rate_tolerance: the relative error of the rates that drive the inspiral.
    - threads: how many threads solve the harmonics; 0 is one for each core.
    """
    if (p := source.pop("p", None)) is not None:
        return GenericSource(p=p, **source)._sampled(progress)
    chosen = Source(**source)
    signal = chosen._signal()
    count = signal.sample_count()
    return SourceWaveform(signal, (Source.waveform, (chosen,))).sample_grid(chosen.dt, count, progress=progress)


def spectrum(frequencies: Values, *, progress: Progress | None = None, **source: Any) -> Polarizations:
    """The Fourier transforms of `waveform` at frequencies in hertz, with t = 0 at its first sample.

    It takes the keywords that help(pnmodes.waveform) lists.
    """
    if (p := source.pop("p", None)) is not None:
        return GenericSource(p=p, **source).spectrum(progress=progress)(frequencies, progress=progress)
    return Source(**source).spectrum()(frequencies, progress=progress)
