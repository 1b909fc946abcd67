"""The figures of docs/performance.md for eccentric and inclined inspirals, as CSV. It needs the package.

Each inspiral is that of 1e6 + 10 solar masses at spin 0.9, from e = 0.4 to the separatrix, which takes two years.
"""
import resource
import time
import warnings
from collections.abc import Callable
from typing import Any

import numpy

import pnmodes

warnings.simplefilter("ignore", pnmodes.ResultWarning)
binary, model = pnmodes.Binary(1e6, 10), pnmodes.GenericTeukolsky(spin=0.9)


def timed(label: str, job: Callable[[], Any], count: int = 1) -> Any:
    start = time.perf_counter()
    result = job()
    print(f"{label},{(time.perf_counter() - start) / count:.3g}", flush=True)
    return result


print("job,seconds")
for x, p in ((1, 8.474), (0.6, 9.144)):
    for tolerance in (1e-5, 1e-8):
        path = timed(f"the path at x = {x} to {tolerance}",
                     lambda: pnmodes.InspiralPath(model, p=p, e=0.4, x=x, tolerance=tolerance, threads=2))
        inspiral = pnmodes.GenericTrajectory(path, mass_ratio=binary.mass_ratio)
        print(f"its length; its last phase is {inspiral.end.phases.phi:.4f},{binary.seconds(inspiral.end.time):.9g}")
    signals = []
    for tolerance in (4e-3, 1e-3):
        harmonics = timed(f"its amplitudes to {tolerance}",
                          lambda: pnmodes.InspiralHarmonics(path, model, tolerance=tolerance, threads=2))
        wave = pnmodes.GenericInspiralWaveform(inspiral, harmonics, binary, 1000, theta=0.7)
        samples = wave.sample_count(10)
        label = f"each sample at 10 s of its {len(harmonics.indices)} harmonics"
        signals.append(numpy.ravel(timed(label, lambda: wave.sample_grid(10, samples), samples)))
    rough, fine = (h / numpy.linalg.norm(h) for h in signals)
    print(f"the mismatch of the two is {1 - rough @ fine:.2g},")
    spectrum = pnmodes.GenericInspiralSpectrum(inspiral, harmonics, binary, 1000, theta=0.7)
    timed("each frequency of its spectrum in steps of 1e-6 Hz", lambda: spectrum.sample_grid(1e-6, 20000),
          20000)
print(f"the most memory is {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB,")
