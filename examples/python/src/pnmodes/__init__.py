"""Gravitational waves from a test mass that circles a spinning black hole, or from two black holes.

G = c = M = 1 unless a unit is named, and v = Omega^(1/3). Arguments broadcast as in NumPy, and Astropy's quantities
are converted. `waveform` and `spectrum` give a whole signal; Taylor, Factorized, Teukolsky, TwoBodyTaylor and
TwoBodyFactorized give the modes of one orbit; `series` gives the PN series.
Geodesic, GenericTeukolsky, GenericTaylor, GenericDerivation and GenericSource are for eccentric and inclined orbits.
"""
from importlib.metadata import version as _version

from . import _core
from ._core import AccuracyError, FileError
from ._errors import ArgumentError
from ._functions import (H_hat, SpheroidalHarmonic, Z, Z0, Z_2_5pn, delta, effective_source, h, h_2_5pn,
                         horizon_frequency, isco_radius, light_ring_radius, newtonian_mode, orbital_frequency,
                         polarizations, psi, radius_at_velocity, rho, specific_angular_momentum, specific_energy,
                         spin_weighted_harmonic, tail, velocity_at_radius, zeta)
from ._generic import GenericTaylor, GenericTeukolsky, GenericWaveform, Harmonics, OrbitFluxes, TruncationErrors
from ._generic_inspiral import GenericOrbitState, GenericTrajectory, InspiralHarmonics, InspiralPath
from ._generic_series import GenericDerivation
from ._generic_signals import (GenericInspiralMode, GenericInspiralModeSpectrum, GenericInspiralSpectrum,
                               GenericInspiralWaveform)
from ._generic_source import GenericSource
from ._geodesic import Angles, ConstantsOfMotion, Geodesic, Position, separatrix
from ._interpolation import Interpolated, SpinInterpolated
from ._models import ExpandedWaveform, Factorized, Memory, Model, Taylor, Teukolsky, Waveform
from ._numbers import Fluxes, Polarizations
from ._series import Derivation, series
from ._signals import InspiralMode, InspiralModeSpectrum, InspiralSpectrum, InspiralWaveform
from ._source import Source, spectrum, waveform
from ._trajectory import Binary, OrbitState, Trajectory, dephasing
from ._two_body import EobOrbit, TwoBodyFactorized, TwoBodyTaylor
from ._two_body_series import TwoBodySeries
from ._warnings import ResultWarning

__version__ = _version("pnmodes")
__all__ = [
    "AccuracyError", "Angles", "ArgumentError", "Binary", "ConstantsOfMotion", "Derivation", "EobOrbit",
    "ExpandedWaveform", "Factorized", "FileError", "Fluxes", "GenericDerivation", "GenericInspiralMode",
    "GenericInspiralModeSpectrum", "GenericInspiralSpectrum", "GenericInspiralWaveform", "GenericOrbitState",
    "GenericSource", "GenericTaylor", "GenericTeukolsky", "GenericTrajectory", "GenericWaveform", "Geodesic", "H_hat",
    "Harmonics", "InspiralHarmonics", "InspiralMode", "InspiralModeSpectrum", "InspiralPath", "InspiralSpectrum",
    "InspiralWaveform", "Interpolated", "Memory", "Model", "OrbitFluxes", "OrbitState", "Polarizations", "Position",
    "ResultWarning", "Source", "SpheroidalHarmonic", "SpinInterpolated", "Taylor", "Teukolsky", "Trajectory",
    "TruncationErrors", "TwoBodyFactorized", "TwoBodySeries", "TwoBodyTaylor", "Waveform", "Z", "Z0", "Z_2_5pn",
    "delta", "dephasing", "effective_source", "h", "h_2_5pn", "horizon_frequency", "instruction_set", "isco_radius",
    "light_ring_radius", "newtonian_mode", "orbital_frequency", "polarizations", "psi", "radius_at_velocity", "rho",
    "separatrix", "series", "specific_angular_momentum", "specific_energy", "spectrum", "spin_weighted_harmonic",
    "tail", "velocity_at_radius", "waveform", "zeta",
]

AccuracyError.__doc__ = "The arguments are valid, but the method cannot reach its accuracy."
FileError.__doc__ = "The file of an interpolant is cut short, altered, of another kind or from a later version."


def instruction_set() -> str:
    """The vector instructions in use: baseline, avx2 or avx512. PNMODES_INSTRUCTION_SET pins them."""
    return _core.instruction_set().name
