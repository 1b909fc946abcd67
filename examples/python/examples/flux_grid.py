"""Fills a grid of fluxes on a Dask cluster: python flux_grid.py FILE.h5 [SCHEDULER].

Each orbit is written as soon as it is done. Run it again after an interruption, and it solves only those that are left.
"""
import os
import sys
from typing import Any

import h5py
import numpy
from dask.distributed import Client, as_completed

import pnmodes

SPIN, TOLERANCE = 0.9, 1e-6
AXES = {"p_above_separatrix": [2.0, 8.0], "e": [0.0, 0.3], "x": [-1.0, 0.5, 1.0]}
COLUMNS = [f"{name}_{place}" for place in pnmodes.OrbitFluxes._fields for name in pnmodes.ConstantsOfMotion._fields]


def fluxes_at(place: tuple[int, ...]) -> tuple[tuple[int, ...], list[float]]:
    above, e, x = (axis[i] for axis, i in zip(AXES.values(), place))
    orbit = pnmodes.Geodesic(spin=SPIN, p=pnmodes.separatrix(SPIN, e, x) + above, e=e, x=x)
    infinity, horizon = pnmodes.GenericTeukolsky().fluxes(orbit, TOLERANCE)
    return place, [*infinity, *horizon]


def read(path: str) -> Any:
    """The fluxes so far, with NaN for each orbit that is left."""
    if not os.path.exists(path):
        return numpy.full([*map(len, AXES.values()), len(COLUMNS)], numpy.nan)
    with h5py.File(path) as file:
        same_axes = all(numpy.array_equal(file[name], axis) for name, axis in AXES.items())
        if not same_axes or (file.attrs["spin"], file.attrs["tolerance"]) != (SPIN, TOLERANCE):
            sys.exit(f"{path} holds another grid")
        return file["fluxes"][...]


def write(path: str, fluxes: Any) -> None:
    """The file is replaced only once the new one is whole."""
    with h5py.File(f"{path}.new", "w") as file:
        file.attrs.update(spin=SPIN, tolerance=TOLERANCE, columns=COLUMNS)
        file.update(AXES, fluxes=fluxes)
    os.replace(f"{path}.new", path)


def fill(path: str, client: Any) -> None:
    fluxes = read(path)
    left = [tuple(map(int, place)) for place in numpy.argwhere(numpy.isnan(fluxes[..., 0]))]
    print(f"{len(left)} orbits to solve")
    for _, (place, six) in as_completed(client.map(fluxes_at, left), with_results=True):
        fluxes[place] = six
        write(path, fluxes)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    with Client(sys.argv[2]) if len(sys.argv) > 2 else Client(n_workers=2, dashboard_address=None) as cluster:
        fill(sys.argv[1], cluster)
