"""Source models for Bilby: WaveformGenerator(frequency_domain_source_model=pnmodes.bilby.source_model, ...).

The waveform_arguments are Bilby's minimum_frequency, maximum_frequency, reference_frequency, mode_array and
catch_waveform_errors, any keyword of pnmodes.Source, and cache=False if calls should not share their work. By default
the lighter body is a test mass. For comparable masses and both spins, give model="two-body-factorized". The inspiral
ends at t = 0, and without a reference_frequency `phase` holds there.

Each source model also serves Bilby's relative-binning and multiband likelihoods.
"""
import inspect
import math
from typing import Any

from ._errors import ArgumentError
from ._lal_convention import Coalescence, Failure, upper_frequency
from ._numbers import Array, flag, reals
from ._warnings import warn

_BILBYS_MINIMUM_FREQUENCY = 20
_SPINS = {f"{name}_{body}" for name in ("chi", "a", "tilt") for body in "12"} | {"phi_12", "phi_jl"}
# What pnmodes does not model, with the values that ask for nothing.
_NEUTRAL: dict[str, tuple[Any, ...]] = {
    **dict.fromkeys(("eccentricity", "lambda_1", "lambda_2", "lambda_tilde", "delta_lambda_tilde", "chi_1_in_plane",
                     "chi_2_in_plane"), (0,)),
    **dict.fromkeys(("pn_spin_order", "pn_tidal_order", "pn_phase_order"), (-1,)),
    "pn_amplitude_order": (0, -1), "waveform_approximant": ("pnmodes",), "numerical_relativity_file": (None,)}


def source_model(frequency_array: Array, mass_1: float, mass_2: float, chi_1: float, luminosity_distance: float,
                 theta_jn: float, phase: float, **waveform_arguments: Any) -> dict[str, Array] | None:
    """The polarizations, for parameters that give the aligned spin chi_1."""
    return _strain(frequency_array, mass_1, mass_2, luminosity_distance, theta_jn, phase, chi_1=chi_1,
                   **waveform_arguments)


def aligned_spins(frequency_array: Array, mass_1: float, mass_2: float, chi_1: float, chi_2: float,
                  luminosity_distance: float, theta_jn: float, phase: float,
                  **waveform_arguments: Any) -> dict[str, Array] | None:
    """The same with both spins, for the two-body models."""
    return _strain(frequency_array, mass_1, mass_2, luminosity_distance, theta_jn, phase, chi_1=chi_1, chi_2=chi_2,
                   **waveform_arguments)


def binary_black_hole(frequency_array: Array, mass_1: float, mass_2: float, luminosity_distance: float, a_1: float,
                      tilt_1: float, phi_12: float, a_2: float, tilt_2: float, phi_jl: float, theta_jn: float,
                      phase: float, **waveform_arguments: Any) -> dict[str, Array] | None:
    """The same with the parameters of bilby.gw.source.lal_binary_black_hole. Each tilt must be 0 or pi."""
    return _strain(frequency_array, mass_1, mass_2, luminosity_distance, theta_jn, phase, a_1=a_1, tilt_1=tilt_1,
                   a_2=a_2, tilt_2=tilt_2, **waveform_arguments)


def _parameters_of_the_generator() -> dict[str, Any]:
    """A WaveformGenerator drops each parameter that a source model does not name, and fails if a named one is missing.

    So a chi_2 or an eccentricity would be ignored without a word, unless it is read from the generator that calls.
    A source model of the user's that wraps one of these may use such parameters itself, and is not looked through.
    """
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__") == __name__:
        frame = frame.f_back
    generator: Any = frame and frame.f_locals.get("self")
    if not hasattr(generator, "source_parameter_keys"):
        return {}
    if not (parameters := getattr(generator, "_cache", {}).get("parameters")):
        warn("this WaveformGenerator hides its parameters, so a tilt or an eccentricity may go unnoticed", "hidden")
        return {}
    return dict(generator.parameter_conversion(dict(parameters))[0])


def _aligned_spin(body: int, given: dict[str, Any]) -> float:
    chi, size = given.get(f"chi_{body}"), given.get(f"a_{body}")
    tilt = given.get(f"tilt_{body}", math.acos(given.get(f"cos_tilt_{body}", -1 if (chi or 0) < 0 else 1)))
    if (size or chi) and abs(math.sin(tilt)) > 1e-7:  # the rounding of an arccosine near 0 or pi
        raise ArgumentError(f"pnmodes does not model a tilted spin, and tilt_{body} is {tilt}", f"tilt_{body}", tilt)
    spin = (abs(chi or 0) if size is None else size) * math.copysign(1, math.cos(tilt))
    if chi is not None and not abs(chi - spin) <= 1e-12:
        raise ArgumentError(f"chi_{body} = {chi} is not the {spin} of a_{body} and tilt_{body}", f"chi_{body}", chi)
    return float(spin if chi is None else chi)


def _strain(frequency_array: Array, mass_1: float, mass_2: float, distance: float, theta_jn: float, phase: float, /,
            minimum_frequency: float | None = None, maximum_frequency: float = math.inf,
            reference_frequency: float = 0, mode_array: Any = None, catch_waveform_errors: bool = True,
            frequencies: Array | None = None, frequency_bin_edges: Array | None = None,
            **others: Any) -> dict[str, Array] | None:
    given = {**_parameters_of_the_generator(), **others}
    others.pop("fiducial", None)
    if frequency_bin_edges is not None and not given.get("fiducial"):  # relative binning
        points = reals("frequency_bin_edges", frequency_bin_edges, "Hz")
    elif frequencies is not None:  # multiband
        points = reals("frequencies", frequencies, "Hz")
        if minimum_frequency is None and (points > 0).any():
            minimum_frequency = float(points[points > 0].min())
    else:
        points = reals("frequency_array", frequency_array, "Hz")
    if minimum_frequency is None:
        minimum_frequency = _BILBYS_MINIMUM_FREQUENCY
    for name, neutral in _NEUTRAL.items():
        if given.get(name, neutral[0]) not in neutral:
            raise ArgumentError(f"pnmodes does not model {name} = {given[name]!r}; leave it out, or give "
                                f"{neutral[0]!r}", name, given[name])
    options = {name: value for name, value in others.items() if name not in _NEUTRAL and name not in _SPINS}
    hole, particle = (1, 2) if mass_1 >= mass_2 else (2, 1)
    names = dict(mass=f"mass_{hole}", small_mass=f"mass_{particle}", spin=f"chi_{hole}", theta="theta_jn",
                 distance="luminosity_distance", frequency="minimum_frequency", small_spin=f"chi_{particle}")
    if mode_array is not None:
        if "modes" in options:
            raise ArgumentError("give mode_array or modes, not both", "mode_array")
        options["modes"], names["modes"] = mode_array, "mode_array"
    f_upper = upper_frequency("maximum_frequency", maximum_frequency)
    catches = flag("catch_waveform_errors", catch_waveform_errors)
    try:
        band = Coalescence(mass_1, mass_2, _aligned_spin(1, given), _aligned_spin(2, given), distance, theta_jn, phase,
                           minimum_frequency, reference_frequency, options, names).in_frequency()
    except Failure:
        if not catches:
            raise
        warn("some parameters have no waveform, and get a likelihood of zero; for the reason, set "
             "catch_waveform_errors=False", "no_waveform")
        return None
    return band(points, f_upper)._asdict()
