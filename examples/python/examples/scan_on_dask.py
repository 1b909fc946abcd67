"""Scans a grid of sources on a Dask cluster: python scan_on_dask.py [SCHEDULER]. Without one it starts a local cluster.

The Teukolsky equation is solved once, for an interval of spins, and that interpolant goes to every worker.
"""
import itertools
import sys
from pathlib import Path
from typing import Any

from dask.distributed import Client
from signal_to_noise import signal_to_noise

import pnmodes

MASSES = (8e5, 1e6, 2e6)
SPINS = (0.5, 0.6, 0.7)


def exact(spin: float) -> pnmodes.Model:
    return pnmodes.Teukolsky(l_max=5, spin=spin, converged_inspiral=True)


def scan(client: Any) -> dict[tuple[float, float], float]:
    """The signal-to-noise ratio of the last year, for each mass and spin."""
    client.upload_file(str(Path(__file__).with_name("signal_to_noise.py")))
    family = pnmodes.SpinInterpolated(exact, spin_min=min(SPINS), spin_max=max(SPINS), v_min=0.27, tolerance=1e-6)
    shared = client.scatter(family, broadcast=True)
    jobs = {(mass, spin): client.submit(signal_to_noise, model=shared, mass=mass, small_mass=10, spin=spin,
                                        years_to_isco=1, theta=0.7)
            for mass, spin in itertools.product(MASSES, SPINS)}
    return dict(client.gather(jobs))


if __name__ == "__main__":
    with Client(sys.argv[1]) if len(sys.argv) > 1 else Client(n_workers=2, dashboard_address=None) as cluster:
        print("mass,spin,snr")
        for (mass, spin), ratio in scan(cluster).items():
            print(f"{mass:g},{spin},{ratio:.1f}")
