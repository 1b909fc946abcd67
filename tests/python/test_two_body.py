"""Two bodies from Python, and against LALSimulation through PyCBC."""
import pickle
from fractions import Fraction

import bilby
import lal
import lalsimulation
import numpy
import pytest
import sympy
from numpy.testing import assert_allclose
from pycbc import waveform

import pnmodes
import pnmodes.bilby

pytestmark = pytest.mark.filterwarnings("error::pnmodes.ResultWarning")

BODIES = dict(mass_ratio=0.25, spin=0.5, small_spin=-0.3)


def in_time(approximant, **parameters):
    plus, cross = waveform.get_td_waveform(approximant=approximant, distance=100, **parameters)
    return plus.numpy() - 1j * cross.numpy()


@pytest.mark.parametrize("masses", [(8, 3), (3, 8)])
def test_the_whole_signal_is_that_of_taylor_t1(masses):
    binary = dict(mass1=masses[0], mass2=masses[1], inclination=1, coa_phase=0.4, f_lower=30, f_ref=30,
                  delta_t=1 / 16384)
    ours = in_time("pnmodes", **binary, pnmodes_model="two-body-taylor", pnmodes_order=1.5, pnmodes_flux_order=3.5)
    theirs = in_time("TaylorT1", **binary, amplitude_order=3)
    # LAL's psi lacks the term -2.48 v^3. In the first half v < 0.19, so that turns m = 2 by less than 0.035.
    count = len(theirs) // 2
    assert abs(ours[:count] - theirs[:count]).max() < 0.04 * abs(theirs[:count]).max()


def test_the_orbit_is_that_of_taylor_t1():
    dt = 1 / 16384
    masses = 8 * lal.MSUN_SI, 3 * lal.MSUN_SI
    v, phase = lalsimulation.SimInspiralTaylorT1PNEvolveOrbit(0, dt, *masses, 30, 30, 0, 0, 0, 7)
    source = pnmodes.Source(mass=8, small_mass=3, frequency=30, model="two-body-taylor", order=3.5)
    steps = numpy.arange(0, v.data.length - 2000, 1000)
    state = source.trajectory()(source.binary.time(steps * dt))
    assert_allclose(state.v, v.data.data[steps], rtol=1e-8)
    assert_allclose(state.phase, phase.data.data[steps], atol=1e-6)


@pytest.mark.filterwarnings("ignore::pnmodes.ResultWarning")
@pytest.mark.parametrize("mode", [(2, 2), (2, 1), (3, 3), (4, 4), (5, 5)])
@pytest.mark.parametrize("masses", [(20, 6), (6, 20)])
def test_each_mode_has_the_sign_and_the_phase_of_imrphenomthm(mode, masses):
    binary = dict(mass1=masses[0], mass2=masses[1], spin1z=0.5, spin2z=-0.3, inclination=1, coa_phase=0.4, f_lower=15,
                  f_ref=15, delta_t=1 / 4096)
    ours = in_time("pnmodes", **binary, pnmodes_model="two-body-factorized", mode_array=[mode])[:400]
    theirs = in_time("IMRPhenomTHM", **binary, mode_array=[mode, (mode[0], -mode[1])])[:400]
    ratio = numpy.vdot(theirs, ours) / numpy.vdot(theirs, theirs)
    if masses[0] < masses[1]:  # its phase is then that of body 2, where ours and TaylorT1's is that of body 1
        ratio *= (-1) ** mode[1]
    assert abs(abs(ratio) - 1) < 0.02 and abs(numpy.angle(ratio)) < 0.1 * mode[1]


def test_bilby_takes_both_spins_as_pycbc_does():
    arguments = dict(minimum_frequency=20, model="two-body-factorized")
    point = dict(mass_1=8, mass_2=12, chi_1=0.5, chi_2=-0.3, luminosity_distance=100, theta_jn=1, phase=0.4)
    want = waveform.get_fd_waveform(approximant="pnmodes", mass1=8, mass2=12, spin1z=0.5, spin2z=-0.3, distance=100,
                                    inclination=1, coa_phase=0.4, f_lower=20, delta_f=1 / 16, f_final=512,
                                    pnmodes_model="two-body-factorized")[0].numpy()
    for source_model in (pnmodes.bilby.aligned_spins, pnmodes.bilby.source_model, pnmodes.bilby.binary_black_hole):
        generator = bilby.gw.WaveformGenerator(duration=16, sampling_frequency=1024, waveform_arguments=arguments,
                                               frequency_domain_source_model=source_model)
        assert_allclose(generator.frequency_domain_strain(dict(point))["plus"], want, atol=1e-12 * abs(want).max())


def test_a_source_equals_its_parts_and_pickles():
    source = pnmodes.Source(mass=20, small_mass=5, spin=0.5, small_spin=-0.3, frequency=30, theta=1, dt=1 / 8192,
                            model="two-body-factorized", test_mass_order=6, memory=True)
    model = pnmodes.TwoBodyFactorized(**BODIES, test_mass_order=6)
    binary = pnmodes.Binary(20, 5, two_body=True)
    path = pickle.loads(pickle.dumps(pnmodes.Trajectory(model, start_v=binary.velocity(30))))
    assert path.ending == "least_energy"
    wave = pnmodes.InspiralWaveform(path, source.amplitude_model(), source.binary, distance=1000, theta=1, memory=True)
    times = numpy.linspace(0, 1, 50)
    assert_allclose(source.waveform()(times), wave(times), atol=1e-30)
    with pytest.raises(ValueError, match="mass_ratio"):
        pnmodes.Source(mass=20, small_mass=6, frequency=30, model=model).trajectory()


def test_an_eob_orbit_broadcasts_in_double_and_in_digits():
    v = numpy.array([0.2, 0.3])
    model = pnmodes.TwoBodyFactorized(**BODIES, l_max=3)
    orbit = model.orbit(v)
    assert_allclose(model.modes(orbit, 1), model.modes(v, 1), rtol=1e-14)
    assert_allclose(model.mode(2, 1, orbit._replace(v_phi=2 * v)), 8 * model.mode(2, 1, v), rtol=1e-14)
    wide = pnmodes.TwoBodyFactorized(**BODIES, l_max=3, digits=30)
    assert_allclose(wide.flux(wide.orbit(v)).astype(float), model.flux(orbit), rtol=1e-14)
    with pytest.raises(pnmodes.ArgumentError, match="odd_source"):
        model.flux(orbit._replace(odd_source=None))


def test_series_are_exact_at_fractions_and_symbols():
    v, nu = sympy.symbols("v nu")
    want = -v**2 / 2 * (1 - (9 + nu) / 12 * v**2)
    assert sympy.expand(pnmodes.series("energy", mass_ratio="symbolic", order=1) - want) == 0
    for third in ("1/3", Fraction(1, 3), sympy.Rational(1, 3)):
        assert sympy.expand(pnmodes.series("energy", mass_ratio=third, order=1) - want.subs(nu, "3/16")) == 0
    terms = pnmodes.TwoBodySeries("H_hat", (2, 1), mass_ratio=1, spin=0.5).coefficients()
    assert min(terms) == (2, 0) and terms[2, 0] == 0.125j
    with pytest.raises(pnmodes.ArgumentError, match="mass_ratio"):
        pnmodes.series("flux", small_spin=0.1)
