"""Waveforms with the arguments, the units and the ecliptic frame of FastEMRIWaveforms 2.0 (FEW)."""
import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy

from . import _core
from ._errors import ArgumentError, out_of_range
from ._generic_inspiral import GenericTrajectory, InspiralHarmonics, index_of
from ._generic_signals import GenericInspiralWaveform
from ._generic_source import GenericSource
from ._geodesic import Angles
from ._numbers import Array, Polarizations, Progress, Values, flag, real
from ._signals import InspiralWaveform
from ._source import Source
from ._trajectory import Binary

__all__ = ["GenerateEMRIWaveform", "SIDEREAL_YEAR", "View", "ecliptic_view"]

SIDEREAL_YEAR = 31558149.763545595  # FEW's year, the unit of T, in seconds.
_EXACT = ("teukolsky", "FastKerrEccentricEquatorialFlux")
_SERIES = "generic-taylor"
_OPTIONS = {"l_max", "flux_l_max", "horizon"}
_GENERIC_OPTIONS = {"rate_tolerance", "threads"}


class View(NamedTuple):
    """The observer's direction in the hole's frame, and the polarization angle of the ecliptic frame."""

    theta: float
    phi: float
    psi: float

    def rotated(self, h: Polarizations) -> Polarizations:
        """The polarizations of the ecliptic frame, from those that the library gives for theta and phi."""
        cosine, sine = math.cos(2 * self.psi), math.sin(2 * self.psi)
        return Polarizations(cosine * h.plus - sine * h.cross, sine * h.plus + cosine * h.cross)


def ecliptic_view(qS: Values, phiS: Values, qK: Values, phiK: Values) -> View:
    """The View of a source, from the ecliptic colatitude and longitude of two directions, in radians.

    qS and phiS give the source's place on the sky, and qK and phiK the hole's axis.
    """
    angles = [real(name, x, "rad") for name, x in dict(qS=qS, phiS=phiS, qK=qK, phiK=phiK).items()]
    if not all(map(math.isfinite, angles)):
        raise ArgumentError(f"qS, phiS, qK and phiK must be finite, not {angles}")
    qS, phiS, qK, phiK = angles
    # The axis, along the line of sight to the source and along the two directions on the sky.
    away = math.sin(qS) * math.sin(qK) * math.cos(phiS - phiK) + math.cos(qS) * math.cos(qK)
    south = math.cos(qS) * math.sin(qK) * math.cos(phiS - phiK) - math.sin(qS) * math.cos(qK)
    west = math.sin(qK) * math.sin(phiS - phiK)
    psi = -math.atan2(south, west) if west != 0 else math.pi / 2
    return View(math.atan2(math.hypot(south, west), -away), -math.pi / 2, psi)


class GenerateEMRIWaveform:
    """Stands in for FEW's class of this name. Each call solves its inspiral, unless the one before had the same.

    waveform_class is "teukolsky", or "generic-taylor" for the PN series, for any orbit. Circular equatorial orbits may
    take any other model of Source. The options are l_max, flux_l_max and horizon; rate_tolerance and threads for the
    first two; order for all but the first; and e_order and flux_order for the second. Of sum_kwargs it takes
    pad_output.
    """

    def __init__(self, waveform_class: Any = "teukolsky", *, frame: str = "detector", return_list: bool = False,
                 flip_output: bool = False, sum_kwargs: Mapping[str, Any] | None = None, **options: Any) -> None:
        if frame not in ("detector", "source"):
            raise ArgumentError(f'frame must be "detector" or "source", not {frame!r}', "frame", frame)
        self._is_exact = waveform_class in _EXACT
        allowed = _OPTIONS | (_GENERIC_OPTIONS if self._is_exact else {"order"})
        if waveform_class == _SERIES:
            allowed |= _GENERIC_OPTIONS | {"e_order", "flux_order"}
        for name in sorted((options.keys() - allowed) | (dict(sum_kwargs or {}).keys() - {"pad_output"})):
            raise ArgumentError(f"{name} is no option; there are {', '.join(sorted(allowed))} and pad_output", name)
        self._model, self._options, self._frame = waveform_class, options, frame
        self._as_list, self._flipped = flag("return_list", return_list), flag("flip_output", flip_output)
        self._padded = flag("pad_output", dict(sum_kwargs or {}).get("pad_output", False))
        self._last: tuple[GenericSource, InspiralHarmonics] | None = None

    def __call__(self, m1: Values, m2: Values, a: Values, p0: Values, e0: Values, x0: Values, dist: Values, qS: Values,
                 phiS: Values, qK: Values, phiK: Values, Phi_phi0: Values, Phi_theta0: Values, Phi_r0: Values, *,
                 dt: Values = 10.0, T: Values = 1.0, mode_selection_threshold: float = 1e-5,
                 mode_selection: Iterable[tuple[int, ...]] | None = None,
                 progress: Progress | None = None) -> Array | list[Array]:
        """h+ - i hx, or with return_list both, every dt seconds for T sidereal years or until the separatrix.

        The masses are in solar masses and dist is in gigaparsecs. mode_selection_threshold is the share of the power
        that may be left out. mode_selection lists harmonics (l, m, k, n), or (l, m, n) in the equator.
        """
        given = Binary(m1, m2)
        total = given.mass + given.small_mass
        binary = Binary(total, given.mass * given.small_mass / total)
        spin, x, qK, phiK = real("a", a), real("x0", x0), real("qK", qK, "rad"), real("phiK", phiK, "rad")
        phases = Angles(real("Phi_r0", Phi_r0, "rad"), real("Phi_theta0", Phi_theta0, "rad"),
                        real("Phi_phi0", Phi_phi0, "rad"))
        if x < 0:  # FEW turns the axis round
            spin, x, qK, phiK = -spin, -x, math.pi - qK, phiK + math.pi
            phases = phases._replace(phi=phases.phi + math.pi)
        view = ecliptic_view(qS, phiS, qK, phiK)
        step, distance = _positive("dt", dt, "s"), 1000 * _positive("dist", dist, "Gpc")
        seconds = _positive("T", T, "yr") * SIDEREAL_YEAR
        threshold = real("mode_selection_threshold", mode_selection_threshold)
        if not 1e-18 <= threshold <= 1e-2:
            raise out_of_range("mode_selection_threshold", threshold, "from 1e-18 to 0.01")
        if not all(map(math.isfinite, phases)):
            raise ArgumentError(f"the three phases must be finite, not {Phi_phi0}, {Phi_theta0} and {Phi_r0}")
        system = dict(mass=binary.mass, small_mass=binary.small_mass, spin=spin, years=seconds / _core.year,
                      **self._options)

        wave: GenericInspiralWaveform | InspiralWaveform
        if self._is_exact or self._model == _SERIES:
            harmonics = self._harmonics(GenericSource(
                model="teukolsky" if self._is_exact else "taylor",
                p=real("p0", p0), e=real("e0", e0), x=x, tolerance=math.sqrt(threshold), **system,
                indices=None if mode_selection is None else [_harmonic(index) for index in mode_selection]), progress)
            path = GenericTrajectory(harmonics.path, mass_ratio=binary.mass_ratio, phases=phases)
            wave = GenericInspiralWaveform(path, harmonics, binary, distance, theta=view.theta, phi=view.phi,
                                           padded=True)
        else:
            if real("e0", e0) != 0 or x != 1 or mode_selection is not None:
                raise ArgumentError(f'{self._model!r} is taken as a model of circular equatorial orbits; for others, '
                                    'and for a mode_selection, take "teukolsky" or "generic-taylor"',
                                    "waveform_class")
            wave = Source(model=self._model, radius=p0, phase=phases.phi, distance=distance, theta=view.theta,
                          phi=view.phi, **system).waveform()

        count = int(seconds / step) + 1
        h = wave.sample_grid(step, count if self._padded else min(count, wave.sample_count(step)), progress=progress)
        if self._frame == "detector":
            h = view.rotated(h)
        else:
            h = Polarizations(*(part / binary.strain_unit(distance) for part in h))
        plus, cross = (numpy.flip(part) if self._flipped else part for part in h)
        return [plus, cross] if self._as_list else plus - 1j * cross

    def _harmonics(self, source: GenericSource, progress: Progress | None) -> InspiralHarmonics:
        last = self._last
        if last is None or last[0] != source:
            last = self._last = source, source.harmonics(progress=progress)
        return last[1]


def _positive(name: str, value: Values, unit: str) -> float:
    number = real(name, value, unit)
    if not 0 < number < math.inf:
        raise out_of_range(name, number, f"0 < {name} < infinity")
    return number


def _harmonic(index: tuple[int, ...]) -> tuple[int, int, int, int]:
    return index_of((*index[:2], 0, index[2]) if len(index) == 3 else index)
