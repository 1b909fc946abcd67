"""Injects a binary that LALSimulation makes, and recovers it with pnmodes, Bilby and the sampler dynesty.

It prints the 90% interval of each parameter, and draws recover_injection.png. It takes a minute or two.
"""
import warnings
from typing import Any

import bilby
import corner
import dynesty
import numpy

import pnmodes
import pnmodes.bilby

INJECTED = dict(chirp_mass=4.0, mass_ratio=0.6, chi_1=0.2, chi_2=0.0, luminosity_distance=300.0, theta_jn=0.5,
                phase=1.0, psi=0.3, ra=1.0, dec=0.5, geocent_time=1e9)
SAMPLED = dict(chirp_mass=(3.95, 4.05), mass_ratio=(0.25, 1), chi_1=(-0.3, 0.6))
DURATION, SAMPLING_FREQUENCY = 16, 2048
LOWEST, HIGHEST = 25, 250  # in hertz; pnmodes has no merger, so the band ends well before it


def generator(source_model: Any, **arguments: Any) -> Any:
    return bilby.gw.WaveformGenerator(
        duration=DURATION, sampling_frequency=SAMPLING_FREQUENCY, frequency_domain_source_model=source_model,
        parameter_conversion=bilby.gw.conversion.convert_to_lal_binary_black_hole_parameters,
        waveform_arguments=dict(minimum_frequency=LOWEST, reference_frequency=LOWEST, **arguments))


def detectors_with_injection() -> Any:
    """Two LIGO detectors. Their data hold no noise, so that any bias is that of the waveform."""
    detectors = bilby.gw.detector.InterferometerList(["H1", "L1"])
    for detector in detectors:
        detector.minimum_frequency, detector.maximum_frequency = LOWEST, HIGHEST
    detectors.set_strain_data_from_zero_noise(SAMPLING_FREQUENCY, DURATION, INJECTED["geocent_time"] - DURATION + 1)
    lal = generator(bilby.gw.source.lal_binary_black_hole, waveform_approximant="IMRPhenomXAS")
    detectors.inject_signal(waveform_generator=lal, parameters=INJECTED)
    return detectors


def likelihood() -> Any:
    """It sums over the time and the phase of the coalescence itself."""
    priors = bilby.core.prior.PriorDict(dict(
        phase=bilby.core.prior.Uniform(0, 2 * numpy.pi),
        geocent_time=bilby.core.prior.Uniform(INJECTED["geocent_time"] - 0.1, INJECTED["geocent_time"] + 0.1)))
    ours = generator(pnmodes.bilby.aligned_spins, model="two-body-taylor", mode_array=[(2, 2)])
    return bilby.gw.GravitationalWaveTransient(detectors_with_injection(), ours, priors=priors, jitter_time=False,
                                               time_marginalization=True, phase_marginalization=True)


def main() -> None:
    bilby.core.utils.logger.setLevel("ERROR")
    warnings.simplefilter("ignore", pnmodes.ResultWarning)

    # The priors are uniform. The distance, the sky position and the orientation keep their injected values.
    analysis = likelihood()
    fixed = dict(INJECTED, phase=0.0, geocent_time=analysis.interferometers.start_time)
    low, high = numpy.array(list(SAMPLED.values())).T
    random = numpy.random.default_rng(1)
    sampler = dynesty.NestedSampler(lambda point: analysis.log_likelihood_ratio(fixed | dict(zip(SAMPLED, point))),
                                    lambda cube: low + cube * (high - low), len(SAMPLED), nlive=200, rstate=random)
    sampler.run_nested(dlogz=0.1, print_progress=False)
    posterior = sampler.results.samples_equal(random)

    figure = corner.corner(posterior, labels=["chirp mass", "mass ratio", "spin of body 1"], smooth=1,
                           truths=[INJECTED[name] for name in SAMPLED])
    figure.savefig("recover_injection.png", dpi=80)
    print("parameter,injected,low,high")
    for name, interval in zip(SAMPLED, numpy.quantile(posterior, [0.05, 0.95], axis=0).T):
        print(f"{name},{INJECTED[name]},{interval[0]:.4f},{interval[1]:.4f}")


if __name__ == "__main__":
    main()
