"""The rules of every front end: each option counts or is refused, they agree, and a useless result is announced."""
import dataclasses
import io
import os
import pickle
import subprocess
import warnings

import bilby
import numpy
import pytest
from numpy.testing import assert_allclose
from pycbc import waveform

import pnmodes
import pnmodes.bilby

pytestmark = pytest.mark.filterwarnings("ignore::pnmodes.ResultWarning")

SOURCE = dict(mass=150, small_mass=0.5, spin=0.6, frequency=25, theta=1, distance=5, dt=1 / 1024, model="factorized")
PYCBC = dict(approximant="pnmodes", mass1=150, mass2=0.5, spin1z=0.6, f_lower=25, inclination=1, distance=5,
             pnmodes_model="factorized")
BILBY = dict(mass_1=150, mass_2=0.5, chi_1=0.6, luminosity_distance=5, theta_jn=1, phase=0)
OTHER_VALUES = dict(
    mass=140, small_mass=0.4, spin=0.5, radius=6, frequency=26, years_to_isco=1e-7, years=2e-8, end_frequency=40,
    phase=1, reference_frequency=30, reference_time=0.5, distance=9, theta=2, phi=1, model="taylor", order=4,
    rho_cut="flux", l_max=3, modes=[(3, 3)], flux_model="taylor", flux_order=3, flux_l_max=2, horizon=True, memory=True,
    dt=1 / 2048, samples=99, taper=0.3, tolerance=1e-2, small_spin=0.2, test_mass_order=5)


def td(**parameters):
    return waveform.get_td_waveform(**{**PYCBC, "delta_t": 1 / 1024, **parameters})[0].numpy()


def fd(**parameters):
    return waveform.get_fd_waveform(**{**PYCBC, "delta_f": 1 / 16, "f_final": 512, **parameters})[0].numpy()


def from_bilby(parameters=BILBY, source_model=pnmodes.bilby.source_model, **arguments):
    strain = bilby.gw.WaveformGenerator(
        duration=16, sampling_frequency=1024, frequency_domain_source_model=source_model,
        waveform_arguments={"minimum_frequency": 25, "model": "factorized", **arguments},
    ).frequency_domain_strain(parameters)
    return strain and strain["plus"]


def kinds(call):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        call()
    return {each.message.kind for each in caught if each.category is pnmodes.ResultWarning}


def counts(call, plain):
    """Whether an option is refused, changes the result beyond rounding, or is said to be left out."""
    results = []
    try:
        if "memory_left_out" in kinds(lambda: results.append(call())):
            return True
    except (ValueError, TypeError):
        return True
    return results[0].shape != plain.shape or abs(results[0] - plain).max() > 1e-8 * abs(plain).max()


@pytest.mark.parametrize("call", [
    lambda **option: pnmodes.waveform(**{**SOURCE, **option}).plus,
    lambda **option: td(**{f"pnmodes_{name}": x for name, x in option.items()}),
    lambda **option: fd(**{f"pnmodes_{name}": x for name, x in option.items()}), from_bilby,
], ids=["waveform", "pycbc in time", "pycbc in frequency", "bilby"])
def test_every_keyword_of_source_counts(call):
    plain = call()
    assert [field.name for field in dataclasses.fields(pnmodes.Source)
            if not counts(lambda: call(**{field.name: OTHER_VALUES[field.name]}), plain)] == []


def test_every_parameter_of_pycbc_counts():
    values = dict(mass1=140, f_lower=26, f_ref=30, f_final=100, mode_array=[(2, 2)], numrel_data="file",
                  f_final_func="SchwarzISCO", delta_t=1 / 2048, delta_f=1 / 8)
    for call, of_other_domain in ((td, {"delta_f", "f_final", "f_final_func"}), (fd, {"delta_t"})):
        plain = call()
        assert [name for name in set(waveform.waveform.default_args) - of_other_domain - {"approximant"}
                if not counts(lambda: call(**{name: values.get(name, 0.25)}), plain)] == []
        with pytest.raises(ValueError, match="mode_array.*empty"):
            call(mode_array=[])


def test_every_parameter_of_bilby_counts():
    plain = from_bilby()
    for name in ("chi_2", "eccentricity", "lambda_2", "chi_1_in_plane"):
        with pytest.raises(ValueError, match=name):
            from_bilby({**BILBY, name: 0.3})
    with pytest.raises(ValueError, match="tilt_1"):
        from_bilby({**BILBY, "a_1": 0.8})
    for name, value in dict(maximum_frequency=40, mode_array=[[2, 2]], pn_phase_order=4, pn_spin_order=0,
                            eccentricity=0.1, pn_amplitude_order=2, waveform_approximant="TaylorF2",
                            minimum_frequency=30).items():
        assert counts(lambda: from_bilby(**{name: value}), plain), name
    usual = dict(waveform_approximant="pnmodes", maximum_frequency=512, catch_waveform_errors=True, pn_spin_order=-1,
                 pn_tidal_order=-1, pn_phase_order=-1, pn_amplitude_order=0, mode_array=None)
    assert numpy.array_equal(from_bilby({**BILBY, "chi_2": 0, "eccentricity": 0}, **usual), plain)

    spins = {**BILBY, "a_1": 0.6, "tilt_1": numpy.pi, "a_2": 0, "tilt_2": 1, "mass_1": 50}
    del spins["chi_1"]
    assert numpy.array_equal(from_bilby(spins, pnmodes.bilby.binary_black_hole),
                             from_bilby({**BILBY, "chi_1": -0.6, "mass_1": 50}))
    with pytest.raises(ValueError, match="tilt_1"):
        from_bilby({**spins, "tilt_1": 0.5}, pnmodes.bilby.binary_black_hole)


@pytest.mark.parametrize("options", [dict(), dict(model="teukolsky", l_max=3), dict(modes=[(4, 0)]), dict(order=7)])
def test_the_front_ends_agree(options):
    source = {**SOURCE, "memory": True, "phi": -numpy.pi / 2, **options}
    flags = [f"--{name.replace('_', '-')}={x}" for name, x in source.items() if name != "modes"]
    flags += [f"--mode={l},{m}" for l, m in source.get("modes", ())]
    text = subprocess.check_output([os.environ["PNMODES_TOOL"], "waveform", *flags], text=True)
    want = numpy.loadtxt(io.StringIO(text), delimiter=",", skiprows=1)[:, 1]
    prefixed = {f"pnmodes_{name}": x for name, x in options.items()}
    assert_allclose(pnmodes.waveform(**source).plus, want, atol=1e-9 * abs(want).max())
    assert_allclose(-td(**prefixed, f_ref=25, pnmodes_memory=numpy.True_), want, atol=1e-9 * abs(want).max())
    assert numpy.array_equal(fd(**prefixed, f_ref=20), from_bilby(**options, reference_frequency=20))


def test_a_chosen_mode_of_the_memory_comes_alone():
    source = pnmodes.Source(**SOURCE, modes=[(4, 0)], memory=True)
    h40 = pnmodes.Memory(pnmodes.Factorized(spin=0.6)).mode(4, source.binary.velocity(25))
    want = h40 * pnmodes.spin_weighted_harmonic(-2, 4, 0, 1).real * source.binary.strain_unit(5)
    assert source.waveform()(0).plus == pytest.approx(want, rel=1e-8, abs=0)


def test_what_a_source_builds_pickles_and_keeps_its_modes():
    modes = [(2, 2), (3, 3)]
    for given in (modes, zip((2, 3), (2, 3))):
        source = pnmodes.Source(**SOURCE, modes=given)
        modes.append((4, 4))
        for built, use in ((source.trajectory(), lambda x: x(9).v), (source.waveform(), lambda x: x(1)),
                           (source.spectrum(source.trajectory()), lambda x: x(40))):
            assert use(pickle.loads(pickle.dumps(built))) == use(built)
            assert repr(built).startswith("Source(")
        assert pickle.loads(pickle.dumps(source)).amplitude_model().mode_list == [(2, 2), (3, 3)]
    with pytest.raises(pnmodes.ArgumentError, match="memory"):
        pnmodes.waveform(**SOURCE, memory="False")
    assert len(pnmodes.waveform(**dict(SOURCE, dt=numpy.timedelta64(500, "us"), years=1 / 31557600)).plus) == 2001


def test_a_useless_result_gets_a_warning_and_a_good_one_none():
    lisa = dict(mass=1e6, small_mass=10, radius=10, model="factorized", dt=5)
    short = dict(lisa, years=0.002)
    cut = pnmodes.Teukolsky(l_max=5)
    for call, wanted in [
        (lambda: pnmodes.waveform(**short, theta=1), set()), (lambda: pnmodes.spectrum([0.003], **lisa), set()),
        (lambda: pnmodes.Taylor().flux(0.4), set()), (lambda: pnmodes.polarizations(0.4, 0, 1), set()),
        (lambda: pnmodes.waveform(**dict(short, dt=300)), {"aliasing"}),
        (lambda: pnmodes.waveform(**dict(short, small_mass=2000)), {"mass_ratio"}),
        (lambda: pnmodes.waveform(**short, theta=30), {"degrees"}),
        (lambda: pnmodes.polarizations(0.2, 0, 30), {"degrees"}),
        (lambda: pnmodes.Waveform(pnmodes.Taylor(modes=[(3, 3)])), {"nothing_seen"}),
        (lambda: pnmodes.spectrum([0.1], **lisa), {"outside_grid"}),
        (lambda: pnmodes.Source(**lisa).spectrum().sample_grid(0.1, 3), {"outside_grid"}),
        (lambda: pnmodes.Source(**dict(short, dt=300)).waveform().sample_grid(1, 3), set()),
        (lambda: pnmodes.InspiralMode(pnmodes.Source(**short).trajectory(), pnmodes.Taylor(), pnmodes.Binary(1e6, 10),
                                      1).sample_grid(300, 3), {"aliasing"}),
        (lambda: pnmodes.Interpolated(pnmodes.Taylor(spin=0.9), v_min=0.5, v_max=0.6), {"diverged_series"}),
        (lambda: pnmodes.spectrum([], **short), {"stationary_phase"}),
        (lambda: pnmodes.spectrum([0.003], **dict(lisa, model=cut)), {"cut_flux"}),
        (lambda: pnmodes.Trajectory(cut, mass_ratio=1e-5, start_radius=10), {"cut_flux"}),
        (lambda: pnmodes.waveform(**dict(short, model=pnmodes.Teukolsky(l_max=3), years=1e-5), memory=True),
         {"cut_memory"}),
        (lambda: pnmodes.Taylor(spin=0.9).flux([0.1, 0.6]), {"diverged_series"}),
        (lambda: pnmodes.Factorized(spin="0.9", digits=20).mode(2, 2, "0.6"), {"diverged_series"}),
        (lambda: pnmodes.ExpandedWaveform(spin=0.9)(0.6, 0), {"diverged_series"}),
    ]:
        assert kinds(call) == wanted, call.__code__.co_firstlineno


@pytest.mark.parametrize("top", [-5, numpy.nan])
def test_a_senseless_top_of_the_band_is_refused_by_name(top):
    with pytest.raises(pnmodes.ArgumentError, match="maximum_frequency = .* is outside"):
        from_bilby(maximum_frequency=top)
    for call in (waveform.get_fd_waveform, waveform.get_fd_waveform_modes, waveform.get_fd_waveform_sequence):
        with pytest.raises(pnmodes.ArgumentError, match="f_final = .* is outside"):
            call(**PYCBC, delta_f=1 / 16, f_final=top, sample_points=numpy.array([30., 40.]))


def test_an_infinite_f_final_is_no_limit():
    assert numpy.array_equal(fd(f_final=numpy.inf), fd(f_final=0))
