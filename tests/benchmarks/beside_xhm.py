"""Times calls of PyCBC and Bilby with new parameters, for pnmodes and IMRPhenomXHM in turn, with the same modes."""
import statistics
import time
import warnings
from collections.abc import Callable
from typing import Any

import bilby
import numpy
from pycbc.waveform import get_fd_waveform

import pnmodes
import pnmodes.bilby

MODES = [(2, 2), (2, 1), (3, 3), (3, 2), (4, 4)]  # all that IMRPhenomXHM has
BOTH_SIGNS = [[l, sign * m] for l, m in MODES for sign in (1, -1)]
Call = Callable[[float, float], object]


def pycbc_call(small_mass: float, **options: Any) -> Call:
    return lambda mass, spin: get_fd_waveform(mass1=mass, mass2=small_mass, spin1z=spin, inclination=1, f_lower=25,
                                              f_final=512, delta_f=1 / 16, **options)


def bilby_call(small_mass: float, source_model: Any, **arguments: Any) -> Call:
    generator = bilby.gw.WaveformGenerator(
        duration=16, sampling_frequency=1024, frequency_domain_source_model=source_model,
        waveform_arguments=dict(minimum_frequency=25, reference_frequency=25, **arguments))
    return lambda mass, spin: generator.frequency_domain_strain(
        dict(mass_1=mass, mass_2=small_mass, chi_1=spin, chi_2=0, luminosity_distance=100, theta_jn=1, phase=0.3))


def compare(job: str, mass: float, ours: Call, theirs: Call) -> None:
    """The medians over 200 points, of which the first few fill the cache."""
    random = numpy.random.default_rng(1)
    times: list[list[float]] = [[], []]
    for _ in range(200):
        point = mass * random.uniform(0.98, 1.02), random.uniform(0.3, 0.6)
        for call, taken in zip((ours, theirs), times):
            start = time.perf_counter()
            call(*point)
            taken.append(1e3 * (time.perf_counter() - start))
    mine, other = map(statistics.median, times)
    print(f"{job:52} {mine:5.2f} ms, XHM {other:5.2f} ms, ratio {other / mine:4.1f}; first call {times[0][0]:.0f} ms")


def main() -> None:
    warnings.simplefilter("ignore", pnmodes.ResultWarning)
    bilby.core.utils.logger.setLevel("ERROR")
    interpolant = pnmodes.SpinInterpolated(lambda spin: pnmodes.Teukolsky(spin=spin, l_max=10), spin_min=0.3,
                                           spin_max=0.6, v_min=0.2)
    jobs: list[tuple[Any, float, float]] = [
        *((model, 150, 0.5) for model in ("teukolsky", "taylor", "factorized", interpolant)),
        *((model, *masses) for masses in ((150, 0.5), (12, 8)) for model in ("two-body-taylor", "two-body-factorized"))]
    for model, mass, small_mass in jobs:
        job = f"{model if isinstance(model, str) else 'interpolant'}, {mass} + {small_mass}"
        compare(f"PyCBC, {job}", mass,
                pycbc_call(small_mass, approximant="pnmodes", pnmodes_model=model, mode_array=MODES),
                pycbc_call(small_mass, approximant="IMRPhenomXHM"))
        compare(f"Bilby, {job}", mass,
                bilby_call(small_mass, pnmodes.bilby.binary_black_hole, model=model, mode_array=BOTH_SIGNS),
                bilby_call(small_mass, bilby.gw.source.lal_binary_black_hole, waveform_approximant="IMRPhenomXHM"))
    compare("PyCBC, the default of 90 exact modes, 150 + 0.5", 150, pycbc_call(0.5, approximant="pnmodes"),
            pycbc_call(0.5, approximant="IMRPhenomXHM"))


if __name__ == "__main__":
    main()
