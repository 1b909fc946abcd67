"""Few digits stop the work early, and must still be those of many."""
import mpmath
import pytest

import pnmodes
from pnmodes._precision import sparingly


def orbit(digits, **elements):
    return pnmodes.Geodesic(**elements, digits=digits)


@pytest.mark.parametrize("value", [
    lambda digits: pnmodes.Teukolsky(spin="0.9", digits=digits).mode(2, 2, "0.3"),
    lambda digits: pnmodes.Teukolsky(l_max=2, digits=digits).modes("0.3")[0],
    lambda digits: pnmodes.Teukolsky(digits=digits).delta(2, 2, "1e-20"),  # 60 digits cancel
    lambda digits: pnmodes.Waveform(pnmodes.Teukolsky(l_max=2, digits=digits), theta=1)("0.3", 1).cross,
    lambda digits: pnmodes.GenericTeukolsky().amplitude((2, 2, 0, 1), orbit(digits, p=9, e="0.1")),
    lambda digits: pnmodes.GenericTeukolsky().amplitude((2, 2, 0, 6), orbit(digits, p=9, e="1e-9")),  # and 54 here
    lambda digits: pnmodes.GenericTeukolsky(l_max=2, threads=2).fluxes(orbit(digits, p=9, e="1e-9"), 1e-22)[0][0],
])
def test_twenty_digits_are_the_first_of_a_hundred(value):
    few, many = value(20), value(100)
    with mpmath.workdps(100):
        assert abs(few / many - 1) < 1e-20


def test_few_digits_stop_the_exact_model_early():
    mode = pnmodes.Teukolsky(digits=20)._native.mode
    with mpmath.workdps(130):
        few, many = (mpmath.mpc(*sparingly(mode, digits)(2, 2, "0.3", "0")[0]) for digits in (20, 100))
        assert 1e-100 < abs(few / many - 1) < 1e-50


def test_a_callback_has_its_own_digits():
    found = []
    pnmodes.GenericTeukolsky(l_max=2).fluxes(orbit(20, p=9), progress=lambda *step: found.append(
        pnmodes.tail(2, 2, "0.3", digits=100)))
    assert found and set(found) == {pnmodes.tail(2, 2, "0.3", digits=100)}


def test_a_tolerance_may_be_finer_than_the_digits():
    circular = pnmodes.Teukolsky(digits=20).converged_flux("1e-10", "1e-70").infinity
    general = pnmodes.GenericTeukolsky(l_max=2).fluxes(orbit(20, p="1e6"), "1e-90").infinity.energy
    assert abs(circular / 6.4e-100 - 1) < 1e-15 and abs(general / 6.4e-30 - 1) < 1e-4  # the quadrupole formula
    with pytest.raises(pnmodes.ArgumentError, match="tolerance"):
        pnmodes.Teukolsky(digits=20).converged_flux("0.1", "1e-200")
