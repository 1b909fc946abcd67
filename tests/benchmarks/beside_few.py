"""GenericTaylor beside FastEMRIWaveforms, on one thread, as CSV. It needs both packages.

The inspiral is that of 1e6 + 10 solar masses at spin 0.9, for a year from p = 12, e = 0.4 and x = 0.6.
"""
import time
from collections.abc import Callable
from typing import Any

import numpy
from few.trajectory.inspiral import EMRIInspiral
from few.trajectory.ode import PN5
from few.waveform import Pn5AAKWaveform

import pnmodes

START = dict(p=12, e=0.4, x=0.6)
SOURCE = dict(mass=1e6, small_mass=10, spin=0.9, **START, years=1, theta=0.7, dt=10, model="taylor", threads=1)


def timed(label: str, job: Callable[[], Any], runs: int, per_sample: bool = False) -> Any:
    """Prints the time of the best run."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        result = job()
        times.append(time.perf_counter() - start)
    print(f"{label},{min(times) / (numpy.shape(result)[-1] if per_sample else 1):.3g}", flush=True)
    return result


print("job,seconds")
their_path, their_wave = EMRIInspiral(func=PN5), Pn5AAKWaveform()
timed("FEW's PN5 trajectory", lambda: their_path(1e6, 10, 0.9, *START.values(), T=1), 20)
binary = pnmodes.Binary(1e6, 10)
slow_time = binary.mass_ratio * binary.time(365.25 * 86400)
timed("our path", lambda: pnmodes.InspiralPath(pnmodes.GenericTaylor(spin=0.9), **START, slow_time=slow_time), 20)
timed("a sample of FEW's Pn5AAKWaveform",
      lambda: their_wave(1e6, 10, 0.9, *START.values(), 1, 0.8, 0.4, 1.1, 2, T=1, dt=10), 2, True)

signals = []
for options in (dict(order=2, flux_order=5, tolerance=0.05), dict(tolerance=0.05), dict(tolerance=1e-4)):
    label = " ".join(f"{name}={value}" for name, value in options.items())
    timed(f"a sample of ours with {label} at a new spin", lambda: pnmodes.waveform(**SOURCE, **options), 1, True)
    h = numpy.ravel(timed("and at the same spin again", lambda: pnmodes.waveform(**SOURCE, **options), 3, True))
    signals.append(h / numpy.linalg.norm(h))
for rough in signals[:2]:
    print(f"the mismatch with the last is {1 - rough @ signals[2]:.2g},")
