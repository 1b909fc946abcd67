"""The series of eccentric and inclined orbits from Python, and their model."""
import pickle
import runpy
from pathlib import Path

import mpmath
import numpy
import pytest
import sympy
from numpy.testing import assert_allclose

import pnmodes
from pnmodes.few import GenerateEMRIWaveform

SOURCE = dict(mass=1e6, small_mass=10, spin=0.9, p=40, e=0.1, samples=50, dt=1000, theta=1)


def test_the_series_is_that_of_peters_and_mathews():
    u, e, x = sympy.symbols("u e x")
    want = sympy.Rational(32, 5) * u ** 7 * x * (1 - sympy.Rational(5, 8) * e ** 2)
    assert sympy.expand(pnmodes.series("l_flux", order=0, e_order=2, x="symbolic") - want) == 0
    assert pnmodes.series("l_flux", order=0, e_order=2, x="1/2").subs(dict(u=1, e=1)) == pytest.approx(1.2)
    assert pnmodes.series("flux", order=0).free_symbols == {sympy.Symbol("v")}


def test_the_coefficients_and_the_model_are_the_exact_amplitude_in_many_digits():
    orbit = pnmodes.Geodesic(spin="0.9", p="1e10", e="1e-5", x="-0.5", digits=40)
    index = 2, 2, 4, 1
    terms = pnmodes.GenericDerivation().coefficients("amplitude", index, order=3, e_order=7, spin="0.9", x="-0.5",
                                                     digits=40)
    with mpmath.workdps(40):
        u = mpmath.mpf("1e-5")
        plain = sum(c * u ** (k + n) * mpmath.log(u) ** j for (k, j, n), c in terms.items())
        model = pnmodes.GenericTaylor(order=3, e_order=7).amplitude(index, orbit)
        assert abs(model / plain - 1) < 1e-35
    exact = pnmodes.GenericTeukolsky().amplitude(index, pnmodes.Geodesic(spin=0.9, p=1e10, e=1e-5, x=-0.5))
    assert_allclose(complex(plain), exact, rtol=1e-11)


def test_the_model_broadcasts_pickles_and_warns():
    orbits = pnmodes.Geodesic(spin=[0, 0.9], p=500, e=0.1, x=[[1], [-0.3]])
    model = pickle.loads(pickle.dumps(pnmodes.GenericTaylor(order=4)))
    assert_allclose(model.fluxes(orbits).infinity, pnmodes.GenericTeukolsky().fluxes(orbits).infinity, rtol=2e-8)
    assert model.truncation_errors(orbits).flux_in_u.shape == (2, 2)
    with pytest.warns(pnmodes.ResultWarning, match="series in e"):
        model.amplitude((2, 2, 0, 0), pnmodes.Geodesic(p=20, e=0.7))
    with pytest.warns(pnmodes.ResultWarning, match="PN series"):
        pnmodes.InspiralPath(pnmodes.GenericTaylor(spin=0.9), p=3.5, slow_time=0.1)


def test_the_model_gives_waveforms_through_each_front_end():
    exact = numpy.ravel(pnmodes.waveform(**SOURCE, rate_tolerance=1e-5))
    for models in (dict(model="taylor", order=3, e_order=4, flux_order=5), dict(flux_model="taylor")):
        assert_allclose(numpy.ravel(pnmodes.waveform(**SOURCE, **models)), exact, atol=3e-3 * exact.max())
    arguments = 1e6, 10, 0.9, 40, 0.1, -1, 1, 0.8, 0.4, 1.1, 2, 0, 0, 0
    got, want = (generate(*arguments, dt=1000, T=1e-3) for generate in (
        GenerateEMRIWaveform("generic-taylor", order=3, e_order=4), GenerateEMRIWaveform(rate_tolerance=1e-5)))
    assert_allclose(got, want, atol=1e-2 * abs(want).max())


@pytest.mark.parametrize("call", [
    lambda: pnmodes.waveform(**SOURCE, order=3), lambda: pnmodes.waveform(**SOURCE, e_order=3),
    lambda: pnmodes.waveform(**SOURCE, flux_order=3), lambda: pnmodes.waveform(**SOURCE, flux_model="factorized"),
    lambda: pnmodes.GenericTaylor(order=13), lambda: pnmodes.series("rho", (2, 2), x=1),
    lambda: pnmodes.series("flux", x=1, mass_ratio=1), lambda: pnmodes.series("amplitude", (2, 2)),
    lambda: pnmodes.GenericDerivation().text("flux", x=0.5),
    lambda: pnmodes.GenericDerivation().coefficients("flux", spin="symbolic")])
def test_refusals(call):
    with pytest.raises(pnmodes.ArgumentError):
        call()


def test_the_table_of_errors_in_the_docs_is_current():
    root = Path(__file__).parents[2]
    rows = runpy.run_path(root / "tests" / "benchmarks" / "generic_series_errors.py")["rows"]
    assert f"| {' | '.join(rows(12, [0.1], ((2, 10),))[0])} |" in (root / "docs" / "general-series.md").read_text()
