"""PyCBC's sequences, modes and template banks, and the work that its calls share."""
import subprocess
import sys

import h5py
import numpy
import pytest
from numpy.testing import assert_allclose
from pycbc import waveform
from pycbc.waveform.waveform_modes import sum_modes

import pnmodes

pytestmark = pytest.mark.filterwarnings("ignore::pnmodes.ResultWarning")

BINARY = dict(approximant="pnmodes", mass1=100, mass2=0.5, spin1z=0.4, f_lower=25, inclination=1, coa_phase=0.4,
              distance=30)
MODELS = ["teukolsky", "taylor", "factorized", "two-body-taylor", "two-body-factorized"]


def assert_same(got, want, tolerance):
    got, want = numpy.asarray(got), numpy.asarray(want)
    assert abs(want).max() > 0
    assert_allclose(got, want, 0, tolerance * abs(want).max(), equal_nan=False)


@pytest.mark.parametrize("model", MODELS[:3])
@pytest.mark.parametrize("spin", [0, 0.4])
def test_shared_work_changes_no_result(model, spin):
    binary = dict(BINARY, pnmodes_model=model, spin1z=spin)
    for get, grid in ((waveform.get_fd_waveform, dict(delta_f=1 / 8)), (waveform.get_td_waveform, dict(delta_t=1e-3))):
        for got, want in zip(get(**binary, **grid), get(**binary, **grid, pnmodes_cache=False)):
            assert_same(got, want, 1e-8)


def test_no_result_depends_on_the_order_of_the_calls():
    def results(*points):
        script = ("import sys; from pycbc.waveform import get_fd_waveform as get\n"
                  f"for mass, spin in {points}:\n"
                  f"    h = get(**dict({BINARY}, mass1=mass, spin1z=spin), delta_f=1, pnmodes_model='factorized')[0]\n"
                  "    print(mass, h.numpy().tobytes().hex())")
        return sorted(subprocess.check_output([sys.executable, "-W", "ignore", "-c", script], text=True).splitlines())

    points = (100, 0.4), (20, 0.41), (150, -0.3), (60, 0)
    forward = results(*points)
    assert len(forward) == 4 and forward == results(*points[::-1])


def test_the_spectrum_has_its_time_zero_at_the_end():
    source = pnmodes.Source(mass=100, small_mass=0.5, spin=0.4, frequency=25, reference_frequency=30, distance=30,
                            theta=1, phi=-numpy.pi / 2 - 0.4, model="taylor", modes=[(2, 2)])
    seconds = source.binary.seconds(source.trajectory().end.time)
    got = waveform.get_fd_waveform(**BINARY, f_ref=30, delta_f=1 / 8, pnmodes_model="taylor", mode_array=[(2, 2)])[0]
    f = got.sample_frequencies.numpy()
    assert_same(got, -source.spectrum()(f).plus * numpy.exp(2j * numpy.pi * f * seconds), 1e-8)


@pytest.mark.parametrize("model", MODELS)
def test_a_sequence_is_part_of_the_grid(model):
    binary = dict(BINARY, pnmodes_model=model)
    bins = numpy.array([900, 200, 0, 201, 333, 4000])  # in no order, and the last is beyond the end
    for got, want in zip(waveform.get_fd_waveform_sequence(**binary, sample_points=bins / 8),
                         waveform.get_fd_waveform(**binary, delta_f=1 / 8, f_final=512)):
        assert_same(got, want.numpy()[bins], 1e-8)
    for points in ([0.0], [-30.0, 30.0], [30, numpy.nan]):
        with pytest.raises(pnmodes.ArgumentError, match="sample_points"):
            waveform.get_fd_waveform_sequence(**binary, sample_points=numpy.array(points))


@pytest.mark.parametrize("masses", [dict(), dict(mass1=0.5, mass2=100, spin1z=0, spin2z=0.4)])
@pytest.mark.parametrize("model", ["factorized", "two-body-taylor"])
def test_the_modes_sum_to_the_polarizations(model, masses):
    binary = dict(BINARY, pnmodes_model=model, pnmodes_l_max=4, **masses)
    modes = waveform.get_td_waveform_modes(**binary, delta_t=1e-3)
    plus, cross = waveform.get_td_waveform(**binary, delta_t=1e-3)
    assert len(modes) == 18 and modes[2, 2][0].start_time == plus.start_time
    whole = sum_modes({mode: re.numpy() + 1j * im.numpy() for mode, (re, im) in modes.items()}, 1, numpy.pi / 2)
    assert_same(whole, plus.numpy() - 1j * cross.numpy(), 1e-8)

    modes = waveform.get_fd_waveform_modes(**binary, delta_f=1 / 8, f_final=256)
    plus, cross = waveform.get_fd_waveform(**binary, delta_f=1 / 8, f_final=256)
    harmonics = {mode: sum_modes({mode: 1}, 1, numpy.pi / 2) for mode in modes}
    assert_same(sum(y.real * modes[mode][0].numpy() - y.imag * modes[mode][1].numpy()
                    for mode, y in harmonics.items()), plus, 1e-8)
    assert_same(-sum(y.imag * modes[mode][0].numpy() + y.real * modes[mode][1].numpy()
                     for mode, y in harmonics.items()), cross, 1e-8)


def test_the_modes_are_those_asked_for():
    binary = dict(BINARY, pnmodes_model="taylor", delta_t=1e-3)
    assert list(waveform.get_td_waveform_modes(**binary, mode_array=[(3, -3), (2, 2)])) == [(3, -3), (2, 2)]
    assert max(waveform.get_td_waveform_modes(**binary, ell_max=3)) == (3, 3)
    assert waveform.get_td_waveform_modes(**binary, ell_max=2, pnmodes_memory=True)[2, 0][0].numpy().all()
    assert_same(waveform.get_td_waveform(**binary, ell_max=2)[0],
                waveform.get_td_waveform(**binary, pnmodes_l_max=2)[0], 0)
    with pytest.warns(pnmodes.ResultWarning, match="the spectrum is zero"):
        waveform.get_fd_waveform_modes(**binary, delta_f=1, f_final=10, ell_max=2)


def test_the_length_and_the_end_are_those_of_the_waveform():
    binary = dict(BINARY, pnmodes_model="factorized", mode_array=[(2, 2), (4, 4)])
    start = waveform.get_td_waveform(**dict(binary, f_lower=12.5), delta_t=1e-2)[0].start_time  # m = 4 is at 25 Hz
    assert waveform.get_waveform_filter_length_in_time(**binary) == pytest.approx(-float(start), rel=1e-9)
    isco = 2 * pnmodes.Binary(100, 0.5).frequency(pnmodes.velocity_at_radius(pnmodes.isco_radius(0.4), 0.4))
    for f_lower in (25, None):
        binary["f_lower"] = f_lower
        assert waveform.get_waveform_end_frequency(**binary) == pytest.approx(isco, rel=1e-12)
        assert waveform.get_waveform_end_frequency(**binary, pnmodes_end_frequency=40) == pytest.approx(80, rel=1e-12)


def test_a_template_bank_gives_filters(tmp_path):
    with h5py.File(tmp_path / "bank.hdf", "w") as file:
        for name, values in dict(mass1=[12.0, 9.0], mass2=[8.0, 3.0], spin1z=[0.1, 0.5], spin2z=[0.0, -0.2]).items():
            file[name] = values
    options = dict(approximant="pnmodes", pnmodes_model="two-body-taylor", mode_array=[(2, 2)])
    template = waveform.FilterBank(str(tmp_path / "bank.hdf"), 8193, 1 / 16, numpy.complex128, low_frequency_cutoff=30,
                                   **options)[1]
    want = waveform.get_fd_waveform(**options, mass1=9, mass2=3, spin1z=0.5, spin2z=-0.2, f_lower=30, delta_f=1 / 16,
                                    f_final=512)[0].numpy()
    assert 1 < template.chirp_length < 16 and template.end_frequency > 300
    assert_same(template.numpy()[:-1] / template[800], want[:-1] / want[800], 1e-8)


def test_an_interpolant_gives_some_of_its_modes():
    family = pnmodes.SpinInterpolated(lambda spin: pnmodes.Factorized(spin=spin), spin_min=0.3, spin_max=0.5,
                                      v_min=0.2, tolerance=1e-11)
    binary = dict(BINARY, delta_f=1 / 8, f_final=256)
    for choice in (dict(mode_array=[(2, 2), (3, -3)]), dict(pnmodes_l_max=3)):
        assert_same(waveform.get_fd_waveform(**binary, **choice, pnmodes_model=family)[0],
                    waveform.get_fd_waveform(**binary, **choice, pnmodes_model="factorized")[0], 1e-7)
    with pytest.raises(pnmodes.ArgumentError, match=r"mode_array: \(l, m\) = \(14, 14\) is not among"):
        waveform.get_fd_waveform(**binary, mode_array=[(14, 14)], pnmodes_model=family)
