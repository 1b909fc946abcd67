"""Inspirals on eccentric and inclined orbits."""
import dataclasses
import io
import math
import os
import pickle
import subprocess
from pathlib import Path

import numpy
import pytest
from numpy.testing import assert_allclose

import pnmodes
from pnmodes.few import SIDEREAL_YEAR, GenerateEMRIWaveform, ecliptic_view

SOURCE = dict(mass=1e6, small_mass=100, spin=0.5, p=10, e=0.1, years=0.02, theta=1, dt=50, l_max=2, flux_l_max=2,
              rate_tolerance=1e-4, tolerance=1e-2)
SKY = (0.8, 0.4, 1.1, 2.0)


def close(got, want, tolerance):
    assert_allclose(got, want, rtol=0, atol=tolerance * abs(numpy.array(want)).max(), equal_nan=False)


def test_signals_are_those_of_the_command():
    source = {**SOURCE, "x": -0.9, "phase": 1, "phase_theta": 2, "phase_r": 3, "taper": 1e5}
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in source.items()]

    def columns(*command):
        text = subprocess.run([os.environ["PNMODES_TOOL"], *command, *flags], capture_output=True, check=True).stdout
        return numpy.loadtxt(io.BytesIO(text), delimiter=",", skiprows=1).T

    close(pnmodes.waveform(**source), columns("waveform")[1:], 1e-10)
    f, plus_re, plus_im, *_ = columns("spectrum", "--df=1e-5")
    close(pnmodes.spectrum(f, **source).plus, plus_re + 1j * plus_im, 1e-6)


@pytest.mark.filterwarnings("ignore::pnmodes.ResultWarning")
def test_every_keyword_counts():
    changed = dict(mass=2e6, small_mass=50, p=11, spin=0.4, e=0.2, x=0.99, phase=1, phase_r=1, years=0.01,
                   backward=True, distance=5, theta=2, phi=1, l_max=3, flux_l_max=3, horizon=False, dt=40, samples=99,
                   taper=1e5, tolerance=1e-4, rate_tolerance=1e-2, modes=[(2, 2)], indices=[(2, 2, 0, 1)],
                   model="taylor", flux_model="taylor")
    refused = dict(memory=True, threads=-1, phase_theta=math.nan, order=3, e_order=3, flux_order=3)
    assert {*changed, *refused} == {field.name for field in dataclasses.fields(pnmodes.GenericSource)}
    plain = pnmodes.waveform(**SOURCE).plus
    for name, value in changed.items():
        other = pnmodes.waveform(**{**SOURCE, name: value, **({"l_max": None} if name in ("modes", "indices") else {})})
        assert other.plus.shape != plain.shape or abs(other.plus - plain).max() > 1e-8 * abs(plain).max(), name
    for name, value in refused.items():
        with pytest.raises(pnmodes.ArgumentError) as caught:
            pnmodes.waveform(**{**SOURCE, name: value})
        assert caught.value.argument == name


def test_a_useless_signal_is_announced():
    for kind, change in dict(aliasing=dict(dt=500), mass_ratio=dict(small_mass=2e3, years=1e-4), cut_flux={},
                             nothing_seen=dict(l_max=None, indices=[(2, 2, 1, 0)])).items():
        with pytest.warns(pnmodes.ResultWarning) as caught:
            pnmodes.waveform(**{**SOURCE, **change})
        assert kind in {each.message.kind for each in caught}
    turning = dict(mass=1e6, small_mass=10, p=8.19, e=0.1, years=0.15, indices=[(2, 0, 0, 1)], rate_tolerance=1e-3)
    with pytest.warns(pnmodes.ResultWarning, match="stationary phase"):
        pnmodes.GenericSource(**turning, theta=1).spectrum()


def test_a_model_written_in_python_drives_an_inspiral():
    exact = pnmodes.GenericTeukolsky(l_max=2)

    class Doubled:
        spin = 0.5

        def fluxes(self, orbit, tolerance):
            return 2 * numpy.array(exact.fluxes(orbit, tolerance))

        def leading_harmonics(self, orbit, tolerance, mode=None):
            listed = exact.leading_harmonics(orbit, tolerance, mode=mode)
            return listed._replace(amplitude=2 * listed.amplitude)

        def amplitude(self, index, orbit):
            return 2 * exact.amplitude(index, orbit)

    own = pnmodes.InspiralPath(Doubled(), p=10, e=0.1, slow_time=5, tolerance=1e-6, threads=2)
    path = pnmodes.InspiralPath(exact, spin=0.5, p=10, e=0.1, slow_time=10, tolerance=1e-6)
    ends = [pnmodes.GenericTrajectory(each, mass_ratio=1e-5).end for each in (own, path)]
    assert_allclose([ends[0].p, ends[0].e, 2 * ends[0].phases.r], [ends[1].p, ends[1].e, ends[1].phases.r], rtol=1e-9)
    inspiral, binary = pnmodes.GenericTrajectory(path, mass_ratio=1e-5), pnmodes.Binary(1e6, 10)
    for choice in ({}, dict(modes=[(2, 2)]), dict(indices=[(2, 2, 0, 1)])):
        both = (pnmodes.InspiralHarmonics(path, model, **choice) for model in (Doubled(), exact))
        doubled, plain = (pnmodes.GenericInspiralMode(inspiral, each, binary, 1)([0, 1e6]) for each in both)
        close(doubled, 2 * plain, 1e-14)
    with pytest.raises(pnmodes.ArgumentError, match="spin"):
        pnmodes.InspiralHarmonics(path, pnmodes.GenericTeukolsky(spin=0.4))


@pytest.mark.filterwarnings("ignore::pnmodes.ResultWarning")
def test_a_pickle_holds_the_numbers_and_that_of_version_1_opens():
    wave = pnmodes.GenericSource(**{**SOURCE, "years": None}).waveform()
    stored = pickle.dumps(wave)
    assert b"Teukolsky" not in stored and b"GenericSource" not in stored
    assert numpy.array_equal(pickle.loads(stored).sample_grid(50, 2000), wave.sample_grid(50, 2000))
    old = pickle.loads((Path(__file__).parents[1] / "data" / "inspiral_version_1.pickle").read_bytes())
    assert old.sample_count(1) == 9477389    # as when it was stored
    close(old([0, 1e3, 1e6]).plus, [-1.1688816278015368e-21, -1.0214745860269127e-21, 9.567693287498978e-22], 1e-9)


def frame(q, phi):
    """The unit vectors outward, south and east."""
    return (numpy.array([math.sin(q) * math.cos(phi), math.sin(q) * math.sin(phi), math.cos(q)]),
            numpy.array([math.cos(q) * math.cos(phi), math.cos(q) * math.sin(phi), -math.sin(q)]),
            numpy.array([-math.sin(phi), math.cos(phi), 0]))


def y_axis(sight, z):
    """The observer lies toward -y."""
    across = sight - (sight @ z) * z
    return across / numpy.linalg.norm(across)


def quadrupole_waves(m1, m2, p, e, x, dist, qS, phiS, qK, phiK, Phi_phi, Phi_theta, Phi_r):
    """h+ - i hx of a Kepler orbit at periapsis, built with vectors in the ecliptic frame."""
    assert Phi_r == 0
    sight, south, east = frame(qS, phiS)
    z = math.copysign(1, x) * frame(qK, phiK)[0]
    y = y_axis(sight, z)
    node = Phi_phi - Phi_theta + (math.pi if x < 0 else 0)
    outward = math.cos(node) * numpy.cross(y, z) + math.sin(node) * y
    top, ahead = abs(x) * outward + math.sqrt(1 - x * x) * z, numpy.cross(z, outward)
    n = math.cos(Phi_theta) * top + math.sin(Phi_theta) * ahead
    v = math.cos(Phi_theta) * ahead - math.sin(Phi_theta) * top
    h = 4 * (1 + e) / p * ((1 + e) * numpy.outer(v, v) - numpy.outer(n, n))
    unit = pnmodes.Binary(m1, m1 * m2 / (m1 + m2)).strain_unit(1000 * dist)
    west, north = -east, -south    # the basis of LISA's polarizations
    return unit * ((west @ h @ west - north @ h @ north) / 2 - 1j * (west @ h @ north))


@pytest.mark.parametrize("e, x", [(0, 1), (0.3, -1), (0.2, 0.6), (0, -0.4)])
def test_the_ecliptic_frame_gives_the_quadrupole_waves_far_out(e, x):
    generate = GenerateEMRIWaveform(rate_tolerance=1e-3)
    for angles in ((*SKY, 0.7, 0.2, 0), (2.0, 4.0, 0.6, 1.0, 3.0, 1.0, 0)):
        h = generate(1e6, 10, 0.5, 1e7, e, x, 2, *angles, dt=1e5, T=0.01, mode_selection_threshold=1e-8)
        close(h[0], quadrupole_waves(1e6, 10, 1e7, e, x, 2, *angles), 2e-3)


@pytest.mark.parametrize("x, angles, of_few", [
    (1, SKY, [8.423 + 16.33j, -10.29 + 5.798j, -16.82 - 11.56j, -3.507 - 15.26j]),
    (0.6, SKY, [-6.858 - 8.085j, 13.33 - 12.68j, 17.74 - 2.298j, 1.231 + 10.78j]),
    (0.6, (2.0, 4.0, 0.6, 1.0), [5.106 - 0.8821j, -8.824 - 14.13j, -12.31 - 10.68j, -1.28 + 5.359j])])
def test_far_out_it_gives_the_waves_of_few(x, angles, of_few):
    """Those of Pn5AAKWaveform in FastEMRIWaveforms 2.0.0, times 1e26. They lack terms of relative size 1.4%."""
    z = frame(*angles[2:])[0]
    y = y_axis(frame(*angles[:2])[0], z)
    south_pole = 0 if x == 1 else math.atan2(-y[2], -numpy.cross(y, z)[2])
    h = GenerateEMRIWaveform(rate_tolerance=1e-3)(1e6, 10, 0.5, 5000, 0.001, x, 1, *angles, 0.3 + south_pole, 0.9, 0.5,
                                                  dt=1e6, T=0.1)
    close(1e26 * h, of_few, 0.03)


def test_the_stand_in_has_the_options_of_few():
    circle = (1e6, 10, 0.5, 30, 0, -1, 2, *SKY, 0.7, 0, 0)
    steps = []
    generate = GenerateEMRIWaveform()
    h = generate(*circle, T=0.01, mode_selection_threshold=1e-12, progress=lambda *step: steps.append(step))
    assert len(h) == int(0.01 * SIDEREAL_YEAR / 10) + 1 and len(steps) > 9
    close(GenerateEMRIWaveform("factorized", order=10)(*circle, T=0.01), h, 1e-5)

    steps.clear()
    again = pickle.loads(pickle.dumps(generate))(*circle, T=0.01, mode_selection_threshold=1e-12,
                                                 progress=lambda *step: steps.append(step))
    assert numpy.array_equal(again, h) and steps == [(len(h), len(h))]    # it solves nothing

    plus, cross = GenerateEMRIWaveform(frame="source", return_list=True, flip_output=True)(
        *circle, T=0.01, mode_selection=[(2, 2, 0)])
    view = ecliptic_view(*SKY[:2], math.pi - SKY[2], SKY[3] + math.pi)
    want = pnmodes.Waveform(pnmodes.Teukolsky(spin=-0.5, modes=[(2, 2)]), theta=view.theta, phi=view.phi)
    close([plus[-1], cross[-1]], want(pnmodes.velocity_at_radius(30, spin=-0.5), 0.7 + math.pi), 1e-6)

    plunging = (1e6, 100, 0, 6.1, 0, 1, 2, *SKY, 0, 0, 0)
    short, padded = (GenerateEMRIWaveform("taylor", sum_kwargs=dict(pad_output=pad))(*plunging, T=0.01)
                     for pad in (0, 1))
    assert len(short) < len(padded) == len(h) and not padded[len(short):].any()
    for call in (lambda: GenerateEMRIWaveform(inspiral_kwargs={}), lambda: generate(*circle, T=0),
                 lambda: GenerateEMRIWaveform("taylor")(1e6, 10, 0, 10, 0.1, 1, 2, *SKY, 0, 0, 0)):
        with pytest.raises(pnmodes.ArgumentError):
            call()
