"""Against the real PyCBC, Bilby, LALSimulation, pybhpt and Dask."""
import pickle
import subprocess
import sys
from pathlib import Path

import bilby
import lal
import lalsimulation
import numpy
import pytest
from numpy.testing import assert_allclose
from pybhpt.geo import KerrGeodesic
from pybhpt.teuk import TeukolskyMode
from pycbc import waveform
from pycbc.filter import match, overlap
from pycbc.waveform.waveform import FailedWaveformError, NoWaveformError

import pnmodes
import pnmodes.bilby

pytestmark = pytest.mark.filterwarnings("ignore::pnmodes.ResultWarning")

EXAMPLES = Path(__file__).parents[2] / "examples" / "python" / "examples"
BINARY = dict(approximant="pnmodes", mass1=1000, mass2=1, spin1z=0.5, f_lower=4, inclination=1, coa_phase=0.4)


def test_the_two_domains_of_pycbc_agree():
    binary = dict(BINARY, pnmodes_l_max=4)
    in_time = waveform.get_td_waveform(**dict(binary, f_lower=1.9), delta_t=1 / 64)  # before m = 4 reaches 4 Hz
    assert abs(float(in_time[0].end_time)) < 1 / 64
    for series, spectrum in zip(in_time, waveform.get_fd_waveform(**binary, delta_f=1 / 4096, f_final=32)):
        assert len(series) < 64 * 4096
        series.resize(64 * 4096)
        transform = series.to_frequencyseries()
        transform.data *= numpy.exp(-2j * numpy.pi * transform.sample_frequencies.numpy() * float(series.start_time))
        assert match(transform, spectrum, low_frequency_cutoff=4)[0] > 0.99
        assert overlap(transform, spectrum, low_frequency_cutoff=4) > 0.99  # with no shift in time or phase


def test_pycbc_options_are_followed_or_refused():
    quick = dict(BINARY, delta_t=1 / 64, pnmodes_model="factorized")
    swapped = dict(quick, mass1=1, mass2=1000, spin1z=0, spin2z=0.5, coa_phase=0.4 + numpy.pi)
    assert_allclose(waveform.get_td_waveform(**swapped)[1], waveform.get_td_waveform(**quick)[1], atol=1e-28)
    plus, _ = waveform.get_td_waveform(**dict(quick, inclination=0, f_ref=4, mode_array=[(2, 2), (2, -2)]))
    v = pnmodes.Binary(1000, 1).velocity(4)
    want = pnmodes.Waveform(pnmodes.Factorized(modes=[(2, 2)], spin=0.5))(v, 0.4).plus
    assert plus[0] == pytest.approx(want * pnmodes.Binary(1000, 1).strain_unit(1), rel=1e-8, abs=0)
    assert waveform.get_td_waveform(**quick, pnmodes_samples=99)[0].start_time == waveform.get_td_waveform(
        **quick)[0].start_time
    for option in (dict(eccentricity=0.1), dict(spin1x=0.1), dict(spin2z=0.1), dict(lambda2=9), dict(f_lower=9)):
        with pytest.raises(ValueError):
            waveform.get_td_waveform(**{**quick, **option})


@pytest.mark.parametrize("first_is_hole", [True, False])
def test_polarizations_are_those_of_lal_in_the_test_mass_limit(first_is_hole):
    masses, v, phase, inclination = [1e6, 1e-4][::1 if first_is_hole else -1], 0.02, 0.4, 1.1
    series = [lal.CreateREAL8TimeSeries("", lal.LIGOTimeGPS(0), 0, 1, lal.DimensionlessUnit, 1) for _ in range(2)]
    series[0].data.data[:], series[1].data.data[:] = v, phase
    theirs = lalsimulation.SimInspiralPNPolarizationWaveforms(*series, 1, *(m * lal.MSUN_SI for m in masses),
                                                              1e6 * lal.PC_SI, inclination, 6)
    # LAL leaves the tail's phase, 6 v^3 ln(v / v0) and a constant, in its own variable.
    shift = pnmodes.psi(2, 2, v) + 6 * v ** 3 * numpy.log(v)
    f = pnmodes.Binary(1e6, 1e-4).frequency(v)
    ours = waveform.get_td_waveform(approximant="pnmodes", mass1=masses[0], mass2=masses[1], f_lower=f, f_ref=f,
                                    coa_phase=phase - shift, inclination=inclination, delta_t=1, pnmodes_years=1e-7,
                                    pnmodes_model="taylor")
    for mine, other in zip(ours, theirs):
        assert mine[0] == pytest.approx(other.data.data[0], rel=1e-8, abs=0)


@pytest.mark.parametrize("spin", [0.9, -0.7])
def test_kerr_amplitudes_are_those_of_pybhpt(spin):
    sense = 1 if spin > 0 else -1
    orbit = KerrGeodesic(abs(spin), 10, 0, sense, 4)
    exact, v = pnmodes.Teukolsky(spin=spin), pnmodes.velocity_at_radius(10, spin)
    for l, m in [(2, 1), (2, 2), (3, 2), (7, 4)]:
        mode = TeukolskyMode(-2, l, sense * m, 0, 0, orbit)
        mode.solve(orbit)
        assert exact.Z(l, m, v) == pytest.approx(-sense ** l * mode.amplitude("Up"), rel=1e-10, abs=0)


def test_every_harmonic_fills_the_band():
    for mass in (200, 400):  # the second has its ISCO below the band
        binary = dict(approximant="pnmodes", mass1=mass, mass2=1.4, inclination=1, delta_f=1 / 8, f_final=128)
        want = waveform.get_fd_waveform(**binary, f_lower=2)[0].numpy()
        got = waveform.get_fd_waveform(**binary, f_lower=20)[0].numpy()
        assert not got[:160].any()
        assert_allclose(got[160:], want[160:], atol=1e-7 * abs(want[160:]).max())


def test_the_first_bin_is_smooth_in_the_mass():
    first = [waveform.get_fd_waveform(approximant="pnmodes", mass1=150 + k * 1e-12, mass2=0.5, spin1z=0.6, f_lower=25,
                                      delta_f=1, mode_array=[(2, 2)], pnmodes_model="taylor")[0][25] for k in range(20)]
    assert first[0] != 0
    assert_allclose(first, first[0], 1e-8)


def test_a_point_without_a_waveform_fails_as_the_pipelines_expect():
    heavy = dict(BINARY, mass1=1e4, f_lower=20, delta_t=1 / 256, delta_f=1)
    for get in (waveform.get_td_waveform, waveform.get_fd_waveform):
        with pytest.raises(NoWaveformError, match=r"f_lower = 20.* Hz") as caught:
            get(**heavy)
        assert isinstance(pickle.loads(pickle.dumps(caught.value)), ValueError)
        with pytest.warns(pnmodes.ResultWarning, match="the phase holds at its end"):
            late = get(**dict(heavy, mass1=200, f_ref=50))[0]
        assert numpy.array_equal(late, get(**dict(heavy, mass1=200))[0])
        with pytest.raises(FailedWaveformError, match="flux is not positive"):
            get(**dict(heavy, mass1=100, spin1z=0.95, pnmodes_model="taylor"))
    point = (numpy.arange(99.0), 1e4, 1, 0.5, 100, 1, 0)
    assert pnmodes.bilby.source_model(*point, minimum_frequency=20) is None
    for option in (dict(taper=-1), dict(end_frequency=-1), dict(model=pnmodes.Taylor(digits=20))):
        with pytest.raises(pnmodes.ArgumentError):  # no point in the prior could mend these
            pnmodes.bilby.source_model(*point, minimum_frequency=0.4, **option)
    with pytest.raises(ValueError, match=r"minimum_frequency = 20.* Hz"):
        pnmodes.bilby.source_model(*point, minimum_frequency=20, catch_waveform_errors=False)


def invariants(source_model, mass_2, **arguments):
    """Of four modes on one orbit, what no shift of the time or of the phase changes."""
    step = 1 / 1024

    def strain(l, m, phase=0.4):
        h = source_model(numpy.arange(0, 48, step), 30, mass_2, 100, 0.3, 0, 0, 0, 0, 0, 1.1, phase,
                         minimum_frequency=9, reference_frequency=20, mode_array=[[l, m], [l, -m]], **arguments)
        return h["plus"][10240 * m], h["cross"][10240 * m], h["plus"][10240 * m + 1]

    modes = [(2, 2), (2, 1), (3, 3), (4, 4)]
    m = numpy.array(modes)[:, 1]
    plus, cross, beside = numpy.array([strain(*mode) for mode in modes]).T
    turn = plus / abs(plus)
    return dict(size=abs(plus), handedness=cross / plus, time=numpy.angle(beside / plus) / (2 * numpy.pi * step),
                sense=numpy.array([strain(*mode, 0.5)[0] for mode in modes]) / plus,
                phase=turn ** (1 + m % 2) / turn[0] ** (m // (2 - m % 2)))


@pytest.mark.parametrize("mass_2, tolerances", [
    (0.1, dict(size=0.05, time=0.03, handedness=1e-6, sense=1e-6)),  # where a test mass is a good model
    (6, dict(phase=0.5)),  # where IMRPhenomXHM's relative phases are steady; a wrong quarter turn gives 1.4
])
def test_bilby_gets_the_conventions_of_imrphenomxhm(mass_2, tolerances):
    ours = invariants(pnmodes.bilby.binary_black_hole, mass_2, model="factorized")
    theirs = invariants(bilby.gw.source.lal_binary_black_hole, mass_2, waveform_approximant="IMRPhenomXHM")
    for name, tolerance in tolerances.items():
        assert_allclose(ours[name], theirs[name], tolerance, equal_nan=False, err_msg=name)


def test_the_likelihood_of_bilby_peaks_at_the_injection():
    injected = dict(mass_1=150, mass_2=0.5, chi_1=0.6, luminosity_distance=5, theta_jn=0.8, phase=1, psi=0.3, ra=1,
                    dec=0.5, geocent_time=1e9)
    generator = bilby.gw.WaveformGenerator(
        duration=16, sampling_frequency=1024, frequency_domain_source_model=pnmodes.bilby.source_model,
        parameter_conversion=lambda parameters: (parameters, []),
        waveform_arguments=dict(minimum_frequency=25, model="factorized", order=12, l_max=5, flux_l_max=8))
    detectors = bilby.gw.detector.InterferometerList(["H1", "L1"])
    detectors.set_strain_data_from_zero_noise(sampling_frequency=1024, duration=16, start_time=1e9 - 14)
    detectors.inject_signal(waveform_generator=generator, parameters=injected, raise_error=False)
    likelihood = bilby.gw.GravitationalWaveTransient(detectors, generator)
    for name, step in dict(mass_1=0.01, mass_2=1e-4, chi_1=1e-4, luminosity_distance=0.1, theta_jn=0.02, phase=0.02,
                           geocent_time=1e-4).items():
        values = [likelihood.log_likelihood_ratio({**injected, name: injected[name] + k * step}) for k in range(-2, 3)]
        assert numpy.argmax(values) == 2 and values[2] > 100, name


def signal_to_noise_in_time(source, noise):
    """Without a spectrum: twice the integral over time of each harmonic's mean square, over the noise where it is."""
    binary, exact = pnmodes.Binary(source["mass"], source["small_mass"]), pnmodes.Teukolsky(spin=source["spin"])
    path = pnmodes.Trajectory(exact, mass_ratio=binary.mass_ratio,
                              time_to_isco=binary.time(source["years_to_isco"] * lal.YRJUL_SI))
    nodes, weights = numpy.polynomial.legendre.leggauss(40)
    x = (nodes + 1) / 2  # t = T (1 - x^2), since v changes as the root of the time that is left
    v = path(path.end.time * (1 - x * x)).v
    modes, (l, m), square = exact.modes(v), numpy.array(exact.mode_list).T, 0
    for harmonic in range(1, 14):
        for signs, sign_of_m in ((1, 1), ((-1) ** l, -1)):
            seen = modes @ (signs * (m == harmonic) * pnmodes.spin_weighted_harmonic(-2, l, sign_of_m * m,
                                                                                     source["theta"]).real)
            square += 2 * numpy.sum(weights * x * abs(seen) ** 2 / noise(harmonic * binary.frequency(v) / 2))
    return (square * binary.seconds(path.end.time)) ** 0.5 * binary.strain_unit(source["distance"])


def test_the_examples_run_and_agree(tmp_path):
    def run(*command):
        return subprocess.check_output([sys.executable, *command], text=True, cwd=tmp_path, timeout=600)

    printed = float(run(EXAMPLES / "signal_to_noise.py").split()[-1])
    assert (tmp_path / "signal_to_noise.png").stat().st_size > 10000
    scanned = numpy.loadtxt(run(EXAMPLES / "scan_on_dask.py").splitlines()[1:], delimiter=",")
    sys.path.append(str(EXAMPLES))
    from signal_to_noise import SOURCE, lisa_noise, signal_to_noise
    assert printed == pytest.approx(signal_to_noise_in_time(SOURCE, lisa_noise), abs=0.5)
    assert f"It prints {printed:.0f} " in (EXAMPLES.parents[2] / "docs" / "python.md").read_text()
    mass, spin, ratio = scanned[4]
    direct = signal_to_noise(mass=mass, small_mass=10, spin=spin, years_to_isco=1, theta=0.7, l_max=5)
    assert scanned.shape == (9, 3) and ratio == pytest.approx(direct, rel=0.01)
