"""From a source to its signal-to-noise ratio in LISA, with a plot: python signal_to_noise.py [PICTURE]."""
import sys
from typing import Any

import numpy
from numpy.typing import NDArray

import pnmodes

SOURCE = dict(mass=1e6, small_mass=10, spin=0.9, years_to_isco=2, distance=1000, theta=0.7)
FREQUENCIES = numpy.geomspace(5e-4, 0.1, 200000)


def lisa_noise(f: NDArray[Any]) -> Any:
    """The sky-averaged sensitivity of Robson, Cornish and Liu (arXiv:1803.01944), without the Galaxy, in 1/Hz."""
    arm, x = 2.5e9, f / 19.09e-3
    position = 1.5e-11 ** 2 * (1 + (2e-3 / f) ** 4)
    acceleration = 3e-15 ** 2 * (1 + (4e-4 / f) ** 2) * (1 + (f / 8e-3) ** 4) / (2 * numpy.pi * f) ** 4
    return 10 / (3 * arm ** 2) * (position + 2 * (1 + numpy.cos(x) ** 2) * acceleration) * (1 + 0.6 * x ** 2)


def power(**source: Any) -> Any:
    """|h+|^2 + |hx|^2 at FREQUENCIES."""
    plus, cross = pnmodes.spectrum(FREQUENCIES, **source)
    return abs(plus) ** 2 + abs(cross) ** 2


def signal_to_noise(**source: Any) -> float:
    """The harmonics beat far faster than the grid follows, so their cross terms average out of the sum."""
    density = 4 * power(**source) / lisa_noise(FREQUENCIES)
    return float(numpy.sqrt(numpy.sum(density * numpy.gradient(FREQUENCIES))))


def plot(path: str) -> None:
    from matplotlib.figure import Figure
    figure = Figure(figsize=(9, 4), layout="constrained")
    axes = figure.subplots()
    for m in range(1, 6):
        strain = 2 * FREQUENCIES * numpy.sqrt(power(**SOURCE, modes=[(l, m) for l in range(max(m, 2), 9)]))
        axes.loglog(FREQUENCIES, numpy.where(strain > 0, strain, numpy.nan), label=f"m = {m}")
    axes.loglog(FREQUENCIES, numpy.sqrt(FREQUENCIES * lisa_noise(FREQUENCIES)), "k--", label="LISA")
    axes.set(xlabel="f (Hz)", ylabel="characteristic strain", ylim=(1e-22, 1e-18),
             title="The last two years of 10 solar masses into $10^6$, at spin 0.9 and 1 Gpc")
    axes.legend(ncols=2)
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    print(f"signal-to-noise ratio: {signal_to_noise(**SOURCE):.0f}")
    plot(sys.argv[1] if len(sys.argv) > 1 else "signal_to_noise.png")
