"""A source model for Bilby: WaveformGenerator(frequency_domain_source_model=pnmodes.bilby.source_model, ...)."""
from typing import Any

from ._lal_convention import Coalescence
from ._numbers import Array


def source_model(frequency_array: Array, mass_1: float, mass_2: float, chi_1: float, luminosity_distance: float,
                 theta_jn: float, phase: float, **waveform_arguments: Any) -> dict[str, Array]:
    """The polarizations of a particle of mass_2 around a black hole of mass_1 and spin chi_1, with the ISCO at t = 0.

    The waveform_arguments are minimum_frequency, at which the m = 2 waves start; reference_frequency, at which `phase`
    holds, by default the ISCO's; and any keyword of pnmodes.Source, such as model.
    """
    if "minimum_frequency" not in waveform_arguments:
        raise ValueError("the waveform_arguments need a minimum_frequency, at which the inspiral starts")
    if mass_2 > mass_1:
        raise ValueError(f"mass_2 = {mass_2} must not be above mass_1 = {mass_1}, that of the black hole")
    start = waveform_arguments.pop("minimum_frequency")
    reference = waveform_arguments.pop("reference_frequency", 0)
    source = Coalescence(mass_1, mass_2, chi_1, 0, luminosity_distance, theta_jn, phase, start, reference,
                         waveform_arguments)
    return source.in_frequency(frequency_array)._asdict()
