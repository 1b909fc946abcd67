"""The signal of an eccentric or inclined inspiral in one call, from the parameters of its source."""
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from . import _core
from ._built import Keywords
from ._errors import ArgumentError
from ._generic import GenericTaylor
from ._generic_inspiral import (GenericTrajectory, Index, InspiralHarmonics, chosen, harmonics_from, native_of,
                                path_from)
from ._generic_signals import GenericInspiralSpectrum, GenericInspiralWaveform
from ._geodesic import Angles
from ._numbers import Polarizations, Progress, Values, flag, optional_flag, optional_whole, whole, whole_between
from ._signals import SAMPLE_LIMIT
from ._trajectory import Binary
from ._warnings import warn_of

_SYSTEM, _DEFAULTS = _core.GenericSystem(), _core.GenericSignalOptions()
_SYSTEM_UNITS = dict(mass="solMass", small_mass="solMass", spin="", p="", e="", x="", phase="rad", phase_theta="rad",
                     phase_r="rad", years="yr")
_SIGNAL_UNITS = dict(distance="Mpc", theta="rad", phi="rad", dt="s", taper="s", tolerance="", rate_tolerance="")


@dataclass(frozen=True, kw_only=True)
class GenericSource(Keywords):
    """The keywords of `waveform` and `spectrum` with a `p`. Those that Source has too mean the same.

    The inspiral starts at p, e, x and the three phases, and ends at the separatrix, after `years` or at the last of
    `samples`. With `backward`, the elements and the phases are those of its end. Its rates are good to rate_tolerance.
    `tolerance` bounds the error of the waves. l_max, `modes` or `indices`, which are (l, m, k, n), choose among them.
    The model is "teukolsky" or "taylor", which takes an order and an e_order. flux_model and flux_order choose another
    one for the inspiral.
    """

    mass: Values
    small_mass: Values
    p: Values
    spin: Values = _SYSTEM.spin
    e: Values = _SYSTEM.e
    x: Values = _SYSTEM.x
    phase: Values = _SYSTEM.phase
    phase_theta: Values = _SYSTEM.phase_theta
    phase_r: Values = _SYSTEM.phase_r
    years: Values = None
    backward: bool = _SYSTEM.backward
    distance: Values = _DEFAULTS.distance
    theta: Values = _DEFAULTS.theta
    phi: Values = _DEFAULTS.phi
    model: str = "teukolsky"
    l_max: int | None = None
    modes: Iterable[tuple[int, int]] | None = None
    indices: Iterable[Index] | None = None
    flux_l_max: int | None = None
    horizon: bool | None = None
    memory: bool = False
    dt: Values = _DEFAULTS.dt
    samples: int | None = None
    taper: Values = _DEFAULTS.taper
    tolerance: float | None = _DEFAULTS.tolerance
    rate_tolerance: float | None = _DEFAULTS.rate_tolerance
    threads: int = _DEFAULTS.threads
    order: float | None = None
    e_order: int | None = None
    flux_model: str | None = None
    flux_order: float | None = None

    def _series(self, spin: float, name: str, kind: Any, order: float | None, l_max: int | None) -> Any:
        """The PN model that the keyword `name` asks for, which keeps what it derives; or None for the exact one."""
        if not (isinstance(kind, str) and kind.lower() in ("teukolsky", "taylor")):
            raise ArgumentError(f'with p the {name} is "teukolsky" or "taylor"; InspiralPath takes any other', name,
                                kind)
        if kind.lower() == "teukolsky":
            if order is not None:
                order_name = name.replace("model", "order")
                raise ArgumentError(f"{order_name} goes with the taylor model", order_name, order)
            return None
        given: dict[str, Any] = dict(order=order, e_order=self.e_order, l_max=l_max, threads=self.threads)
        model = GenericTaylor(**{key: value for key, value in given.items() if value is not None})
        return model._solver(spin, None, None)

    def _set_models(self, spin: float, options: _core.GenericSignalOptions) -> None:
        amplitudes = self._series(spin, "model", self.model, self.order, self.l_max)
        shares_order = self.flux_model is None and self.flux_order is None
        fluxes = self._series(spin, "flux_model", self.model if self.flux_model is None else self.flux_model,
                              self.order if shares_order else self.flux_order, self.flux_l_max)
        if self.e_order is not None and amplitudes is None and fluxes is None:
            raise ArgumentError("e_order goes with the taylor model", "e_order", self.e_order)
        options.set_models(amplitudes, fluxes)

    def _solve(self, progress: Progress | None,
               path: GenericTrajectory | None = None) -> tuple[_core.GenericSignal, GenericTrajectory]:
        if flag("memory", self.memory):
            raise ArgumentError("eccentric and inclined orbits have no memory here", "memory")
        system, options = _core.GenericSystem(), _core.GenericSignalOptions()
        self._set_reals(system, _SYSTEM_UNITS)
        self._set_reals(options, _SIGNAL_UNITS)
        self._set_models(system.spin, options)
        system.backward = flag("backward", self.backward)
        options.l_max = optional_whole("l_max", self.l_max)
        options.flux_l_max = optional_whole("flux_l_max", self.flux_l_max)
        options.modes, options.threads = chosen("modes", self.modes), whole("threads", self.threads)
        options.set_indices(chosen("indices", self.indices))
        if (horizon := optional_flag("horizon", self.horizon)) is not None:
            options.horizon = horizon
        options.samples = None if self.samples is None else whole_between("samples", self.samples, 1, SAMPLE_LIMIT)
        given = None if path is None else native_of("path", path, GenericTrajectory)
        signal = _core.GenericSignal(system, options, given, progress)
        if path is None:
            warn_of(warning for warning in signal.warnings() if warning.kind != _core.WarningKind.mass_ratio)
            path = GenericTrajectory(path_from(signal.path()), mass_ratio=self.binary.mass_ratio,
                                     phases=Angles(system.phase_r, system.phase_theta, system.phase))
        return signal, path

    def _parts(self, signal: _core.GenericSignal, path: GenericTrajectory) -> dict[str, Any]:
        warn_of(signal.amplitude_warnings())
        view = {name: value for name in ("theta", "phi", "taper") if (value := getattr(self, name)) is not None}
        return dict(path=path, harmonics=harmonics_from(path.path, signal.harmonics()), binary=self.binary,
                    distance=_DEFAULTS.distance if self.distance is None else self.distance, **view)

    def _sampled(self, progress: Progress | None) -> Polarizations:
        signal, path = self._solve(progress)
        count = signal.sample_count()
        wave = GenericInspiralWaveform(**self._parts(signal, path), padded=True)
        return wave.sample_grid(_DEFAULTS.dt if self.dt is None else self.dt, count, progress=progress)

    @property
    def binary(self) -> Binary:
        """The Binary of the two masses, which converts between units of M and SI units."""
        return Binary(self.mass, self.small_mass)

    def trajectory(self, *, progress: Progress | None = None) -> GenericTrajectory:
        """Solves the inspiral, and returns it with times in units of M."""
        return self._solve(progress)[1]

    def harmonics(self, *, progress: Progress | None = None) -> InspiralHarmonics:
        """Solves the inspiral and the amplitudes along it. They serve for other masses, phases and directions too."""
        signal, path = self._solve(progress)
        warn_of(signal.amplitude_warnings())
        return harmonics_from(path.path, signal.harmonics())

    def waveform(self, path: GenericTrajectory | None = None, *,
                 progress: Progress | None = None) -> GenericInspiralWaveform:
        """The strains h+ and hx as a function of time in seconds, which is zero after the end.

        A given trajectory takes the place of the source's elements, phases and length.
        """
        return GenericInspiralWaveform(**self._parts(*self._solve(progress, path)), padded=True)

    def spectrum(self, path: GenericTrajectory | None = None, *,
                 progress: Progress | None = None) -> GenericInspiralSpectrum:
        """The Fourier transforms of h+ and hx as a function of frequency in hertz, by stationary phase.

        A given trajectory takes the place of the source's elements, phases and length.
        """
        return GenericInspiralSpectrum(**self._parts(*self._solve(progress, path)))
