"""Bilby's fast likelihoods, and the example that recovers an injection."""
import subprocess
import sys
from pathlib import Path

import bilby
import pytest

import pnmodes.bilby

pytestmark = pytest.mark.filterwarnings("ignore::pnmodes.ResultWarning")

INJECTED = dict(mass_1=5, mass_2=3, chi_1=0.2, chi_2=-0.1, luminosity_distance=300, theta_jn=0.5, phase=1, psi=0.3,
                ra=1, dec=0.5, geocent_time=1e9)


def generator(source_model):
    return bilby.gw.WaveformGenerator(
        duration=16, sampling_frequency=1024, frequency_domain_source_model=source_model,
        waveform_arguments=dict(minimum_frequency=30, reference_frequency=30, model="two-body-factorized",
                                mode_array=[(2, 2)]))


@pytest.mark.parametrize("source_model", [pnmodes.bilby.aligned_spins, pnmodes.bilby.binary_black_hole])
@pytest.mark.parametrize("kind, options", [
    (bilby.gw.likelihood.RelativeBinningGravitationalWaveTransient, dict(fiducial_parameters=INJECTED, epsilon=0.05)),
    (bilby.gw.likelihood.MBGravitationalWaveTransient,
     dict(reference_chirp_mass=3, time_offset=2.1, delta_f_end=50, linear_interpolation=False)),
])
def test_a_fast_likelihood_is_the_plain_one(source_model, kind, options):
    detectors = bilby.gw.detector.InterferometerList(["H1", "L1"])
    for detector in detectors:
        detector.minimum_frequency, detector.maximum_frequency = 30, 400
    detectors.set_strain_data_from_zero_noise(sampling_frequency=1024, duration=16, start_time=1e9 - 14)
    detectors.inject_signal(waveform_generator=generator(source_model), parameters=INJECTED)
    plain = bilby.gw.GravitationalWaveTransient(detectors, generator(source_model))
    fast = kind(detectors, generator(source_model), **options)
    assert len(fast.waveform_generator.frequency_domain_strain(INJECTED)["plus"]) < 4000  # of 8193
    peak = plain.log_likelihood_ratio(INJECTED)
    for change in (dict(), dict(mass_1=5.002), dict(chi_1=0.203), dict(geocent_time=1e9 + 5e-4)):
        want = plain.log_likelihood_ratio({**INJECTED, **change})
        assert want < peak - 1 or not change
        assert fast.log_likelihood_ratio({**INJECTED, **change}) == pytest.approx(want, abs=1e-3 * peak)


def test_the_example_recovers_its_injection(tmp_path):
    example = Path(__file__).parents[2] / "examples" / "python" / "examples" / "recover_injection.py"
    rows = subprocess.check_output([sys.executable, example], text=True, cwd=tmp_path, timeout=1200).splitlines()[-3:]
    intervals = {name: tuple(map(float, numbers)) for name, *numbers in (row.split(",") for row in rows)}
    assert all(low < injected < high for injected, low, high in intervals.values())
    assert intervals["chirp_mass"][2] - intervals["chirp_mass"][1] < 0.05  # half of the prior
    assert (tmp_path / "recover_injection.png").stat().st_size > 10000
