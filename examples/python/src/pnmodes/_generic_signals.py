"""The strain of an eccentric or inclined inspiral in time and in frequency, in SI units."""
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, TypeVar

from . import _core
from ._generic_inspiral import GenericTrajectory, InspiralHarmonics, native_of
from ._numbers import Polarizations, Values, flag, mode_of, real
from ._signals import Sampled
from ._trajectory import Binary
from ._warnings import warn_of, warn_of_direction

Result = TypeVar("Result")


class _GenericSignal(Sampled[Result]):
    def _build(self, kind: Callable[..., Any], given: SimpleNamespace) -> None:
        parts = (native_of("path", given.path, GenericTrajectory),
                 native_of("harmonics", given.harmonics, InspiralHarmonics), native_of("binary", given.binary, Binary))
        is_mode = hasattr(given, "mode")
        seen: Any = (mode_of("mode", given.mode) if is_mode
                     else (real("theta", given.theta, "rad"), real("phi", given.phi, "rad")))
        self._native = kind(*parts, real("distance", given.distance, "Mpc"), seen, real("taper", given.taper, "s"),
                            flag("padded", getattr(given, "padded", False)))
        bands = (_core.generic_mode_bands if is_mode else _core.generic_polarization_bands)(*parts, seen)
        self._bands = bands
        warn_of(bands.silence_warnings())
        if not is_mode:
            warn_of_direction(given.theta)
        if self._unit == "Hz":
            self._publish(highest_frequency=self._native.highest_frequency())
            warn_of(bands.stationary_phase_warnings())


class _InTime(_GenericSignal[Result]):
    _unit = "s"

    def sample_count(self, step: Values) -> int:
        """How many of the times 0, step, 2 step, ... lie on the trajectory."""
        return int(self._native.sample_count(real("step", step, "s")))


class GenericInspiralWaveform(_InTime[Polarizations]):
    """The strains h+ and hx of an eccentric or inclined inspiral, at times in seconds.

    The distance is in megaparsecs, and theta is the angle from the hole's axis. `taper` and `padded` are those of
    InspiralWaveform. sample_grid is far faster than a call at times.
    """

    _outputs = float, float

    def __init__(self, path: GenericTrajectory, harmonics: InspiralHarmonics, binary: Binary, distance: Values, *,
                 theta: Values = 0, phi: Values = 0, taper: Values = 0, padded: bool = False) -> None:
        self._build(_core.GenericWaves, self._remember(locals()))


class GenericInspiralMode(_InTime[Values]):
    """The complex strain h_lm of one mode of an eccentric or inclined inspiral, at times in seconds.

    The other arguments are those of GenericInspiralWaveform. The mode is 0 if the harmonics hold nothing of it.
    """

    _outputs = complex,

    def __init__(self, path: GenericTrajectory, harmonics: InspiralHarmonics, binary: Binary, distance: Values, *,
                 mode: tuple[int, int] = (2, 2), taper: Values = 0, padded: bool = False) -> None:
        self._build(_core.GenericMode, self._remember(locals()))


class GenericInspiralSpectrum(_GenericSignal[Polarizations]):
    """The integral of a GenericInspiralWaveform times e^(-2 pi i f t) dt, by stationary phase.

    Frequencies are in hertz, and the spectrum is zero above `highest_frequency`.
    """

    highest_frequency: float
    _unit, _outputs = "Hz", (complex, complex)

    def __init__(self, path: GenericTrajectory, harmonics: InspiralHarmonics, binary: Binary, distance: Values, *,
                 theta: Values = 0, phi: Values = 0, taper: Values = 0) -> None:
        self._build(_core.GenericSpectrum, self._remember(locals()))


class GenericInspiralModeSpectrum(_GenericSignal[Values]):
    """The integral of a GenericInspiralMode times e^(-2 pi i f t) dt, by stationary phase.

    Frequencies are in hertz. The spectrum lies at both signs of f, and is zero for |f| above `highest_frequency`.
    """

    highest_frequency: float
    _unit, _outputs = "Hz", (complex,)

    def __init__(self, path: GenericTrajectory, harmonics: InspiralHarmonics, binary: Binary, distance: Values, *,
                 mode: tuple[int, int] = (2, 2), taper: Values = 0) -> None:
        self._build(_core.GenericModeSpectrum, self._remember(locals()))
