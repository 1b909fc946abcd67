"""The tables of errors in docs/general-series.md: GenericTaylor against GenericTeukolsky. It needs the package."""
import warnings

import numpy

import pnmodes

ORBITS = dict(spin=0.9, x=0.5)
RADII = 8, 12, 30, 100
ORDERS = (2, 10), (5, 10), (5, 16), (7, 10)
EXACT = pnmodes.GenericTeukolsky(threads=0)


def wave_error(got: pnmodes.Harmonics, want: pnmodes.Harmonics) -> float:
    """As a root mean square over all directions and phases."""
    difference = dict(zip(zip(*want[:4]), want.amplitude))
    for index, amplitude in zip(zip(*got[:4]), got.amplitude):
        difference[index] = difference.get(index, 0) - amplitude
    return float(numpy.linalg.norm(list(difference.values())) / numpy.linalg.norm(want.amplitude))


def rows(p: float, eccentricities: list[float], orders: tuple[tuple[int, int], ...] = ORDERS) -> list[list[str]]:
    """For each e and each pair of orders, the error of the whole flux of energy and that of the waves."""
    orbits = pnmodes.Geodesic(**ORBITS, p=p, e=eccentricities)
    flux = sum(part.energy for part in EXACT.fluxes(orbits, 1e-7))
    waves = EXACT.leading_harmonics(orbits, 1e-4)
    columns = []
    for order, e_order in orders:
        model = pnmodes.GenericTaylor(order=order, e_order=e_order, threads=0)
        flux_errors = abs(sum(part.energy for part in model.fluxes(orbits)) / flux - 1)
        wave_errors = map(wave_error, model.leading_harmonics(orbits, 1e-4), waves)
        columns.append([f"{cut(a, 1e-6)}; {cut(b, 3e-4)}" for a, b in zip(flux_errors, wave_errors)])
    return [[str(p), str(e), *cells] for e, *cells in zip(eccentricities, *columns)]


def cut(error: float, least: float) -> str:
    return f"< {least:.0e}" if error < least else f"{error:.0e}"


if __name__ == "__main__":
    warnings.simplefilter("ignore", pnmodes.ResultWarning)
    for radius in RADII:
        for row in rows(radius, [0.1, 0.3, 0.5, 0.7]):
            print(f"| {' | '.join(row)} |", flush=True)
