"""Eccentric and inclined orbits from Python, against pybhpt, and their examples."""
import pickle
import subprocess
import sys
from pathlib import Path

import h5py
import numpy
import pytest
from numpy.testing import assert_allclose
from pybhpt.geo import KerrGeodesic
from pybhpt.teuk import TeukolskyMode

import pnmodes

EXAMPLES = Path(__file__).parents[2] / "examples" / "python" / "examples"


@pytest.mark.parametrize("elements", [(0.8, 7, 0.4, 0.6), (0.3, 11, 0.2, -0.5)])
def test_the_conventions_are_those_of_pybhpt_but_for_the_sign_of_z(elements):
    theirs, orbit = KerrGeodesic(*elements, 256), pnmodes.Geodesic(**dict(zip(("spin", "p", "e", "x"), elements)))
    assert_allclose(orbit.frequencies(), theirs.frequencies, rtol=1e-12)
    assert_allclose(orbit.mino_frequencies(), theirs.minofrequencies[1:], rtol=1e-12)
    for index in [(2, 2, 0, 1), (3, -1, 2, 2), (2, 0, -1, -1)]:
        mode = TeukolskyMode(-2, *index, theirs)
        mode.solve(theirs)
        assert_allclose(pnmodes.GenericTeukolsky().spheroidal_amplitude(index, orbit),
                        2 * mode.amplitude("Up") / mode.frequency ** 2, rtol=1e-9)


def test_orbits_indices_and_times_broadcast():
    orbits = pickle.loads(pickle.dumps(pnmodes.Geodesic(spin=[[0], [0.5]], p=[9, 12, 15], e=0.1, x=0.9)))
    one, exact = pnmodes.Geodesic(spin=0.5, p=12, e=0.1, x=0.9), pnmodes.GenericTeukolsky(l_max=2)
    assert orbits.shape == orbits.separatrix().shape == (2, 3)
    assert orbits.position([[[0]], [[5]]]).phi[1, 1, 1] == one.position(5).phi
    assert exact.amplitude((2, 2, 0, [0, 1, 2]), orbits)[1, 1] == exact.amplitude((2, 2, 0, 1), one)
    assert exact.fluxes(orbits, 1e-3).horizon.carter[1, 1] == exact.fluxes(one, 1e-3).horizon.carter
    assert list(exact.harmonics(orbits, 0.1)[1, 1].n) == list(exact.harmonics(one, 0.1).n)
    assert_allclose(pnmodes.Geodesic.from_constants([[0], [0.5]], orbits.constants()).p, [[9, 12, 15]] * 2)
    with pytest.raises(pnmodes.ArgumentError, match="spin"):
        pnmodes.GenericTeukolsky(spin=0.5).amplitude((2, 2, 0, 0), orbits)
    with pytest.raises(pnmodes.ArgumentError, match="separatrix"):
        pnmodes.Geodesic(p=[9, 5])


@pytest.mark.parametrize("digits", [None, 30])
def test_a_circle_has_the_circular_polarizations(digits):
    steps = []
    harmonics = pnmodes.GenericTeukolsky(l_max=2).harmonics(pnmodes.Geodesic(p=16, digits=digits),
                                                            progress=lambda *step: steps.append(step))
    got = pnmodes.GenericWaveform(harmonics, theta=1, digits=digits)(pnmodes.Angles(phi=2))
    want = pnmodes.Waveform(pnmodes.Teukolsky(l_max=2, digits=digits), theta=1)(0.25, 2)
    assert all(abs(x / y - 1) < (1e-29 if digits else 1e-13) for x, y in zip(got, want))
    assert steps[-1][0] == steps[-1][1] > 0


def test_the_grid_example_resumes_and_the_picture_is_drawn(tmp_path):
    def run(name, *arguments):
        return subprocess.check_output([sys.executable, EXAMPLES / name, *arguments], text=True, cwd=tmp_path)

    assert run("flux_grid.py", "grid.h5").startswith("12 orbits")
    with h5py.File(tmp_path / "grid.h5", "r+") as file:
        whole = file["fluxes"][...]
        file["fluxes"][1, 1] = numpy.nan
    assert run("flux_grid.py", "grid.h5").startswith("3 orbits")
    with h5py.File(tmp_path / "grid.h5") as file:
        assert numpy.array_equal(file["fluxes"], whole)
    v = pnmodes.velocity_at_radius(pnmodes.isco_radius(0.9) + 2, 0.9)
    assert_allclose(whole[0, 0, 2, ::3], pnmodes.Teukolsky(spin=0.9).converged_flux(v), rtol=1e-6)
    run("orbit_and_spectrum.py")
    assert (tmp_path / "orbit_and_spectrum.png").stat().st_size > 10000
    run("inclined_inspiral.py")
    assert (tmp_path / "inclined_inspiral.png").stat().st_size > 10000
