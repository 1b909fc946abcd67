"""The figures of docs/performance.md for general orbits, as CSV. It needs the package and pybhpt to be installed.

pybhpt solves a seeded sample of the harmonics in a list, each with the fewest samples that come within 1e-10 of the
largest amplitude of its l, or else with 1024.
"""
import time
from collections.abc import Callable
from typing import Any

import numpy
from pybhpt.geo import KerrGeodesic
from pybhpt.teuk import TeukolskyMode

import pnmodes

exact = pnmodes.GenericTeukolsky(threads=1)


def timed(job: Callable[[], Any]) -> tuple[Any, float]:
    start = time.process_time()
    return job(), time.process_time() - start


def time_of_pybhpt(orbits: list[Any], index: list[int], want: complex, allowed: float) -> float:
    for orbit in orbits:
        mode = TeukolskyMode(-2, *index, orbit)
        seconds = timed(lambda: mode.solve(orbit))[1]
        if abs(2 * mode.amplitude("Up") / mode.frequency ** 2 - want) <= allowed:
            break
    return seconds


print("job,pnmodes_s,pybhpt_s,ratio")
for x in (0.5, 1):
    orbit = pnmodes.Geodesic(spin=0.9, p=6, e=0.5, x=x)
    listed, seconds = timed(lambda: exact.spheroidal_harmonics(orbit, 1e-4))
    theirs = [KerrGeodesic(0.9, 6, 0.5, x, 2 ** power) for power in range(4, 11)]
    each = numpy.mean([time_of_pybhpt(theirs, [int(column[i]) for column in listed[:4]], listed.amplitude[i],
                                      1e-10 * abs(listed.amplitude[listed.l == listed.l[i]]).max())
                       for i in numpy.random.default_rng(1).choice(len(listed.l), 40)])
    ours = seconds / len(listed.l)
    print(f"each of {len(listed.l)} listed amplitudes at x = {x},{ours:.3g},{each:.3g},{each / ours:.3g}")
    steps = []
    seconds = timed(lambda: exact.fluxes(orbit, 1e-8, progress=lambda done, total: steps.append(done)))[1]
    ours = seconds / (8 * steps[-1])
    print(f"each of {8 * steps[-1]} amplitudes of the flux at x = {x},{ours:.3g},{each:.3g},{each / ours:.3g}")
    seconds = timed(lambda: exact.fluxes(pnmodes.Geodesic(spin=0.9, p=6, e=0.7, x=x), 1e-8))[1]
    print(f"six fluxes at e = 0.7 and x = {x},{seconds:.3g},,")
