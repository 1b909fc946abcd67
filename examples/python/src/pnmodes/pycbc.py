"""The approximant "pnmodes" of PyCBC, which finds these functions through the package's entry points.

A keyword of pnmodes.Source may be passed with the prefix pnmodes_, as in pnmodes_memory=True. By default the lighter
body is a test mass. For comparable masses and both spins, pass pnmodes_model="two-body-factorized".
"""
import contextlib
import functools
from collections.abc import Iterator
from dataclasses import fields
from typing import Any

import numpy

from ._errors import ArgumentError
from ._lal_convention import Coalescence, Failure
from ._source import Source

_PREFIX = "pnmodes_"
_FOLLOWED = {"approximant", "mass1", "mass2", "spin1z", "spin2z", "distance", "inclination", "coa_phase", "f_lower",
             "f_ref", "f_final", "f_final_func", "delta_f", "delta_t", "mode_array"}


def _check_followed(parameters: dict[str, Any]) -> None:
    """Each of PyCBC's other parameters must have its default, or be 0 where that is None."""
    from pycbc.waveform.waveform import default_args
    for name, default in default_args.items():
        value = parameters.get(name)
        if name not in _FOLLOWED and value is not None and value != (0 if default is None else default):
            hint = "; set the order with pnmodes_model and pnmodes_order" if name.endswith("_order") else ""
            raise ArgumentError(f"pnmodes does not model {name}, which is {value}{hint}", name, value)


def _coalescence(parameters: dict[str, Any]) -> Coalescence:
    _check_followed(parameters)
    options = {name.removeprefix(_PREFIX): x for name, x in parameters.items() if name.startswith(_PREFIX)}
    hole, particle = (1, 2) if parameters["mass1"] >= parameters["mass2"] else (2, 1)
    names = {field.name: _PREFIX + field.name for field in fields(Source)}
    names.update(mass=f"mass{hole}", small_mass=f"mass{particle}", spin=f"spin{hole}z", distance="distance",
                 small_spin=f"spin{particle}z", theta="inclination", frequency="f_lower", reference_frequency="f_ref",
                 dt="delta_t")
    if parameters.get("mode_array") is not None:
        if "modes" in options:
            raise ArgumentError("give mode_array or pnmodes_modes, not both", "mode_array")
        options["modes"], names["modes"] = parameters["mode_array"], "mode_array"
    return Coalescence(parameters["mass1"], parameters["mass2"], parameters.get("spin1z") or 0,
                       parameters.get("spin2z") or 0, parameters.get("distance", 1), parameters.get("inclination", 0),
                       parameters.get("coa_phase", 0), parameters["f_lower"], parameters.get("f_ref") or 0, options,
                       names)


@functools.cache
def _error_class(name: str) -> type[Exception]:
    """One of PyCBC's two errors, which is a ValueError too."""
    from pycbc.waveform import waveform
    return type(name, (getattr(waveform, name), ValueError), {"__module__": __name__})


def __getattr__(name: str) -> type[Exception]:
    """So that those errors pickle, although PyCBC is imported only once it calls."""
    if name not in ("NoWaveformError", "FailedWaveformError"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return _error_class(name)


@contextlib.contextmanager
def _failing_as_pycbc_expects() -> Iterator[None]:
    try:
        yield
    except Failure as failure:
        kind = _error_class("NoWaveformError" if failure.is_outside_band else "FailedWaveformError")
        raise kind(str(failure)) from failure


def td_waveform(**parameters: Any) -> tuple[Any, Any]:
    """Two TimeSeries, from the time when the m = 2 waves are at f_lower until the ISCO, at t = 0."""
    from pycbc.types import TimeSeries
    dt = parameters["delta_t"]
    with _failing_as_pycbc_expects():
        polarizations, start = _coalescence(parameters).in_time(dt)
    plus, cross = (TimeSeries(h, delta_t=dt, epoch=start, copy=False) for h in polarizations)
    return plus, cross


def fd_waveform(**parameters: Any) -> tuple[Any, Any]:
    """Two FrequencySeries with every harmonic from f_lower on, up to f_final or the end of the last harmonic."""
    from pycbc.types import FrequencySeries
    df = parameters["delta_f"]
    with _failing_as_pycbc_expects():
        band = _coalescence(parameters).in_frequency()
    last = parameters.get("f_final") or band.spectrum.highest_frequency
    frequencies = df * numpy.arange(int(last / df + 1e-9) + 1)
    plus, cross = (FrequencySeries(h, delta_f=df, epoch=-1 / df, copy=False) for h in band(frequencies))
    return plus, cross
