"""The approximant "pnmodes" of PyCBC, which finds these functions through the package's entry points.

A keyword of pnmodes.Source may be passed with the prefix pnmodes_, as in pnmodes_memory=True. By default the lighter
body is a test mass. For comparable masses and both spins, pass pnmodes_model="two-body-factorized".
Calls share their work; for a single call, pnmodes_cache=False is faster.
"""
import contextlib
import functools
from collections.abc import Iterator
from dataclasses import fields
from typing import Any

import numpy

from ._errors import ArgumentError
from ._lal_convention import Coalescence, Failure, Mode, frequency_grid, upper_frequency
from ._numbers import reals
from ._source import Source

_PREFIX = "pnmodes_"
_FOLLOWED = {"approximant", "mass1", "mass2", "spin1z", "spin2z", "distance", "inclination", "coa_phase", "f_lower",
             "f_ref", "f_final", "f_final_func", "delta_f", "delta_t", "mode_array"}
_NAMES = {**{name: _PREFIX + name for name in ("cache", *(field.name for field in fields(Source)))},
          **dict(distance="distance", theta="inclination", frequency="f_lower", reference_frequency="f_ref",
                 dt="delta_t")}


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
    names = dict(_NAMES, mass=f"mass{hole}", small_mass=f"mass{particle}", spin=f"spin{hole}z",
                 small_spin=f"spin{particle}z")
    for theirs, ours in (("mode_array", "modes"), ("ell_max", "l_max")):
        if parameters.get(theirs) is not None:
            if ours in options:
                raise ArgumentError(f"give {theirs} or {_PREFIX}{ours}, not both", theirs)
            options[ours], names[ours] = parameters[theirs], theirs
    return Coalescence(parameters["mass1"], parameters["mass2"], parameters.get("spin1z") or 0,
                       parameters.get("spin2z") or 0, parameters.get("distance", 1), parameters.get("inclination", 0),
                       parameters.get("coa_phase", 0), parameters.get("f_lower", 0), parameters.get("f_ref") or 0,
                       options, names)


def _f_final(parameters: dict[str, Any]) -> float | None:
    """None if there is no limit, for which PyCBC passes 0."""
    f_final = upper_frequency("f_final", parameters.get("f_final") or numpy.inf)
    return f_final if f_final < numpy.inf else None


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
    frequencies = frequency_grid(df, _f_final(parameters) or band.spectrum.highest_frequency())
    plus, cross = (FrequencySeries(h, delta_f=df, epoch=-1 / df, copy=False) for h in band(frequencies))
    return plus, cross


def fd_waveform_sequence(**parameters: Any) -> tuple[Any, Any]:
    """Two Arrays at the sample_points, with every harmonic from the lowest positive one on."""
    from pycbc.types import Array
    frequencies = reals("sample_points", numpy.asarray(parameters["sample_points"]))
    if not (numpy.all(numpy.isfinite(frequencies) & (frequencies >= 0)) and frequencies.any()):
        raise ArgumentError("sample_points must be finite and not negative, and one must be positive", "sample_points")
    coalescence = _coalescence({**parameters, "f_lower": float(frequencies[frequencies > 0].min())})
    coalescence.names["frequency"] = "the lowest of sample_points"
    with _failing_as_pycbc_expects():
        band = coalescence.in_frequency()
    plus, cross = (Array(h, copy=False) for h in band(frequencies, _f_final(parameters) or numpy.inf))
    return plus, cross


def td_modes(**parameters: Any) -> dict[Mode, tuple[Any, Any]]:
    """The real and the imaginary part of each h_lm, as TimeSeries. They include coa_phase.

    PyCBC's sum_modes(h_lm, inclination, pi / 2) is then h+ - i hx of `td_waveform`.
    """
    from pycbc.types import TimeSeries
    dt = parameters["delta_t"]
    with _failing_as_pycbc_expects():
        modes, start = _coalescence(parameters).modes_in_time(dt)
    return {mode: (TimeSeries(h.real, delta_t=dt, epoch=start), TimeSeries(h.imag, delta_t=dt, epoch=start))
            for mode, h in modes.items()}


def fd_modes(**parameters: Any) -> dict[Mode, tuple[Any, Any]]:
    """The transforms of the two parts of each h_lm of `td_modes`, as FrequencySeries that fill the band."""
    from pycbc.types import FrequencySeries
    df = parameters["delta_f"]
    with _failing_as_pycbc_expects():
        modes = _coalescence(parameters).modes_in_frequency(df, _f_final(parameters))
    series = functools.partial(FrequencySeries, delta_f=df, epoch=-1 / df, copy=False)
    return {mode: (series(of_real), series(of_imaginary)) for mode, (of_real, of_imaginary) in modes.items()}


def duration(**parameters: Any) -> float:
    """The seconds that `fd_waveform` lasts, from the time when its highest harmonic is at f_lower."""
    with _failing_as_pycbc_expects():
        return _coalescence(parameters).duration()


def end_frequency(**parameters: Any) -> float:
    """The frequency in hertz at which the highest harmonic ends. It needs no f_lower."""
    with _failing_as_pycbc_expects():
        return _coalescence(parameters).end_frequency()
