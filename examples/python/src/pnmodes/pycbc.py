"""The approximant "pnmodes" of PyCBC, which finds these functions through the package's entry points.

The heavier body is the black hole. A keyword of pnmodes.Source may be passed with the prefix pnmodes_, as in
pnmodes_model="factorized" or pnmodes_memory=True.
"""
from typing import Any

import numpy

from ._lal_convention import Coalescence

_NOT_MODELLED = {
    "a tilted spin": ("spin1x", "spin1y", "spin2x", "spin2y"),
    "eccentricity": ("eccentricity", "mean_per_ano"),
    "tides": ("lambda1", "lambda2", "dquad_mon1", "dquad_mon2", "lambda_octu1", "lambda_octu2"),
    "a turned line of nodes": ("long_asc_nodes",),
}


def _coalescence(parameters: dict[str, Any]) -> Coalescence:
    for what, names in _NOT_MODELLED.items():
        for name in names:
            if parameters.get(name):
                raise ValueError(f"pnmodes does not model {what}, and {name} is {parameters[name]}")
    for name in ("phase_order", "amplitude_order", "spin_order"):
        if parameters.get(name, -1) not in (-1, None):
            raise ValueError(f"pnmodes takes its order from pnmodes_model and pnmodes_order, not from {name}")
    options = {name.removeprefix("pnmodes_"): x for name, x in parameters.items() if name.startswith("pnmodes_")}
    if parameters.get("mode_array") is not None:
        options["modes"] = parameters["mode_array"]
    return Coalescence(parameters["mass1"], parameters["mass2"], parameters.get("spin1z") or 0,
                       parameters.get("spin2z") or 0, parameters.get("distance", 1), parameters.get("inclination", 0),
                       parameters.get("coa_phase", 0), parameters["f_lower"], parameters.get("f_ref") or 0, options)


def td_waveform(**parameters: Any) -> tuple[Any, Any]:
    """Two TimeSeries, from the time when the m = 2 waves are at f_lower until the ISCO, at t = 0."""
    from pycbc.types import TimeSeries
    source, dt = _coalescence(parameters), parameters["delta_t"]
    plus, cross = (TimeSeries(h, delta_t=dt, epoch=-source.duration, copy=False) for h in source.in_time(dt))
    return plus, cross


def fd_waveform(**parameters: Any) -> tuple[Any, Any]:
    """Their transforms as two FrequencySeries, which are zero below f_lower, up to f_final or the last harmonic."""
    from pycbc.types import FrequencySeries
    source, df = _coalescence(parameters), parameters["delta_f"]
    last = parameters.get("f_final") or source.source.spectrum(source.path).highest_frequency
    frequencies = df * numpy.arange(int(last / df + 1e-9) + 1)
    plus, cross = (FrequencySeries(h * (frequencies >= source.f_lower), delta_f=df, epoch=-1 / df, copy=False)
                   for h in source.in_frequency(frequencies))
    return plus, cross
