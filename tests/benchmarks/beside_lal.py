"""The two-body figures of docs/performance.md, as CSV. It needs the package and lalsuite to be installed."""
import timeit
import warnings
from collections.abc import Callable

import lal
import lalsimulation
import numpy

import pnmodes

COUNT, STEP, MASS = 1 << 18, 1 / 4096, 1.4 * lal.MSUN_SI
DISTANCE = 1e8 * lal.PC_SI


def report(name: str, count: int, ours: Callable[[], object], theirs: Callable[[], object]) -> None:
    times = [min(timeit.repeat(job, number=1, repeat=7)) / count * 1e9 for job in (ours, theirs)]
    print(f"{name},{times[0]:.3g},{times[1]:.3g},{times[1] / times[0]:.3g}")


def as_series(values: numpy.ndarray) -> lal.REAL8TimeSeries:
    series = lal.CreateREAL8TimeSeries("", 0, 0, STEP, lal.DimensionlessUnit, len(values))
    series.data.data = values
    return series


v, phase = numpy.linspace(0.1, 0.4, COUNT), numpy.linspace(0, 6e5, COUNT)
speeds, phases = as_series(v), as_series(phase)
wave = pnmodes.Waveform(pnmodes.TwoBodyTaylor(mass_ratio=0.25, order=3), theta=0.7)

warnings.simplefilter("ignore", pnmodes.ResultWarning)  # 4096 Hz aliases the last orbits, in LAL too
print("job,pnmodes_ns,lal_ns,ratio")
report("3PN polarizations for each sample", COUNT, lambda: wave(v, phase),
       lambda: lalsimulation.SimInspiralPNPolarizationWaveforms(speeds, phases, 1, MASS, 4 * MASS, DISTANCE, 0.7, 6))
for small_mass in (1.4, 1.3):  # at equal masses the harmonics with odd m vanish
    report(f"1.4 + {small_mass} solar masses from 20 Hz", 1,
           lambda: pnmodes.waveform(mass=1.4, small_mass=small_mass, frequency=20, dt=STEP, theta=0.7, distance=100,
                                    model="two-body-taylor", order=3, flux_order=3.5),
           lambda: lalsimulation.SimInspiralTaylorT1PNGenerator(0, 1, STEP, MASS, small_mass * lal.MSUN_SI, 20, 0,
                                                                DISTANCE, 0.7, 0, 0, 0, 6, 7))
