"""A signal in one call, from the parameters of its source."""
import operator
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from . import _core
from ._interpolation import SpinInterpolated
from ._models import Factorized, Memory, Model, Taylor, Teukolsky
from ._numbers import Polarizations, Progress, Values, real
from ._signals import SAMPLE_LIMIT, InspiralSpectrum, InspiralWaveform
from ._trajectory import Binary, Trajectory

ModelChoice = str | Model | SpinInterpolated


def _model(choice: ModelChoice, spin: float | None, **given: Any) -> Model:
    options = {name: value for name, value in given.items() if value is not None}
    if isinstance(choice, str):
        kind = {"taylor": Taylor, "factorized": Factorized, "teukolsky": Teukolsky}.get(choice.lower())
        if kind is None:
            raise ValueError(f"model must be 'taylor', 'factorized', 'teukolsky' or a model, not {choice!r}")
        if kind is Teukolsky:
            options.pop("horizon", None)
            if "order" in options:
                raise ValueError("the teukolsky model is exact, and has no order")
        model: Model = kind(spin=spin or 0, **options)
        return model
    if fixed := sorted(set(options) - {"horizon"}):
        raise ValueError(f"{fixed[0]} goes with the name of a model; one that is built has its own")
    if isinstance(choice, SpinInterpolated):
        return choice(spin or 0)
    if isinstance(choice, Model) and spin is not None and spin != choice.spin:
        raise ValueError(f"spin = {spin} is not the model's, {choice.spin}")
    return choice


@dataclass(frozen=True, kw_only=True)
class Source:
    """The keywords of `waveform` and `spectrum`, which are the options of the pnmodes command.

    Masses are in solar masses, the distance in megaparsecs, angles in radians, frequencies of the m = 2 waves in hertz,
    and the radius in units of M. dt, taper and reference_time are in seconds. Give one of radius, frequency and
    years_to_isco. It ends at the ISCO, or earlier after `years`, at end_frequency or at the last of `samples`.

    `model` is a name, a model, or a SpinInterpolated. With a name, l_max and modes choose the amplitudes alone, and the
    flux has all its modes. flux_model, flux_order and flux_l_max choose another flux.
    """

    mass: Values
    small_mass: Values
    spin: Values = None
    radius: Values = None
    frequency: Values = None
    years_to_isco: Values = None
    years: Values = None
    end_frequency: Values = None
    phase: Values = 0
    reference_frequency: Values = None
    reference_time: Values = None
    distance: Values = 1000
    theta: Values = 0
    phi: Values = 0
    model: ModelChoice = "teukolsky"
    order: float | None = None
    l_max: int | None = None
    modes: Sequence[tuple[int, int]] | None = None
    flux_model: ModelChoice | None = None
    flux_order: float | None = None
    flux_l_max: int | None = None
    horizon: bool | None = None
    memory: bool | Memory = False
    dt: Values = 10
    samples: int | None = None
    taper: Values = 0
    tolerance: float | None = None

    @property
    def binary(self) -> Binary:
        """Its two masses."""
        return Binary(self.mass, self.small_mass)

    def _spin(self) -> float | None:
        return None if self.spin is None else real("spin", self.spin)

    def amplitude_model(self) -> Model:
        """The model of its amplitudes. The exact one has l <= 13 unless told otherwise."""
        is_exact = isinstance(self.model, str) and self.model.lower() == "teukolsky"
        l_max = 13 if is_exact and self.l_max is None and self.modes is None else self.l_max
        return _model(self.model, self._spin(), order=self.order, l_max=l_max, modes=self.modes)

    def trajectory(self) -> Trajectory:
        """Its inspiral, in units of M."""
        if sum(start is not None for start in (self.radius, self.frequency, self.years_to_isco)) != 1:
            raise ValueError("give one of radius, frequency and years_to_isco")
        binary = self.binary
        order = self.order if self.flux_model is None and self.flux_order is None else self.flux_order
        spin = self.model.spin if self.spin is None and isinstance(self.model, Model) else self._spin()
        flux = _model(self.flux_model or self.model, spin, order=order, l_max=self.flux_l_max, horizon=self.horizon)

        def velocity(name: str) -> Any:
            value = getattr(self, name)
            return None if value is None else binary.velocity(real(name, value, "Hz"))

        def time(name: str, unit: str = "yr") -> Any:
            value = getattr(self, name)
            return None if value is None else binary.time(real(name, value, unit) * (_core.year if unit == "yr" else 1))

        path = Trajectory(flux, mass_ratio=binary.mass_ratio, start_radius=self.radius, start_v=velocity("frequency"),
                          time_to_isco=time("years_to_isco"), duration=time("years"), end_v=velocity("end_frequency"),
                          horizon=self.horizon, phase=self.phase, reference_v=velocity("reference_frequency"),
                          reference_time=time("reference_time", "s"))
        if self.samples is None:
            return path
        if not 1 <= operator.index(self.samples) <= SAMPLE_LIMIT:
            raise ValueError(f"samples = {self.samples} is outside the valid range 1 <= samples <= {SAMPLE_LIMIT}")
        last = time("dt", "s") * max(self.samples - 1, 1)
        if not 0 < last < path.end.time:
            return path
        return Trajectory(flux, mass_ratio=binary.mass_ratio, start_v=path(0).v, duration=last, horizon=self.horizon,
                          phase=path(0).phase)

    def _memory(self, path: Trajectory) -> bool | Memory:
        """That of the whole model, whichever modes are chosen."""
        if self.memory is not True:
            return self.memory
        whole = _model(self.model, self._spin(), order=self.order, l_max=self.l_max, horizon=self.horizon)
        return Memory(whole, v_max=path.end.v, horizon=self.horizon)

    def waveform(self, path: Trajectory | None = None) -> InspiralWaveform:
        """Its signal in time, along its own trajectory unless that is given."""
        path = path or self.trajectory()
        return InspiralWaveform(path, self.amplitude_model(), self.binary, self.distance, theta=self.theta,
                                phi=self.phi, tolerance=self.tolerance, memory=self._memory(path), taper=self.taper,
                                padded=True)

    def spectrum(self, path: Trajectory | None = None) -> InspiralSpectrum:
        """Its signal in frequency."""
        if self.memory:
            warnings.warn("the memory has no stationary point, and is left out of a spectrum", stacklevel=3)
        return InspiralSpectrum(path or self.trajectory(), self.amplitude_model(), self.binary, self.distance,
                                theta=self.theta, phi=self.phi, tolerance=self.tolerance, taper=self.taper)


def waveform(*, progress: Progress | None = None, **source: Any) -> Polarizations:
    """The strains h+ and hx at the times 0, dt, 2 dt, ..., for the keywords of `Source`."""
    chosen = Source(**source)
    wave = chosen.waveform()
    return wave.sample_grid(chosen.dt, chosen.samples or wave.sample_count(chosen.dt), progress=progress)


def spectrum(frequencies: Values, *, progress: Progress | None = None, **source: Any) -> Polarizations:
    """The Fourier transforms of `waveform` at frequencies in hertz, with t = 0 at its first sample."""
    return Source(**source).spectrum()(frequencies, progress=progress)
