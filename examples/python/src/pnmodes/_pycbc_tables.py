"""Enters the approximant in the tables of PyCBC that no entry point can fill. PyCBC alone imports this.

It has no entry point for modes. It has one for a template's length, but then replaces the approximant's time domain by
a transform of its spectrum.
"""
from .pycbc import duration, end_frequency, fd_modes, td_modes  # first, since importing PyCBC looks for them here

from pycbc.waveform import waveform, waveform_modes

__all__ = ["end_frequency"]  # the entry point that brings PyCBC here

for _module, _table, _function in ((waveform, "_filter_time_lengths", duration),
                                   (waveform_modes, "_mode_waveform_td", td_modes),
                                   (waveform_modes, "_mode_waveform_fd", fd_modes)):
    getattr(_module, _table, {})["pnmodes"] = _function  # a PyCBC without such a table must still start
