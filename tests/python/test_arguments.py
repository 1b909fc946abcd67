"""How arguments are read, kept and refused, and how a file is written."""
import collections
import datetime
import os
import pickle
import subprocess
import sys
from pathlib import Path

import numpy
import pytest
from astropy import units
from numpy import timedelta64

import pnmodes
from pnmodes._built import _rebuild

MODEL = pnmodes.Factorized(l_max=2, order=6)
PATH = pnmodes.Trajectory(MODEL, mass_ratio=1e-3, start_radius=7)
BINARY = pnmodes.Binary(1e6, 1e3)
SIGNAL = (PATH, MODEL, BINARY, 1000)
SAVED = Path(__file__).parents[1] / "data" / "version_1.pnmodes"
FAMILY = pnmodes.SpinInterpolated.load(SAVED)


def again(thing):
    return pickle.loads(pickle.dumps(thing))


def refusal(call):
    with pytest.raises(pnmodes.ArgumentError) as caught:
        call()
    return caught.value


def test_an_error_of_the_library_has_its_parts_and_pickles():
    error = refusal(lambda: pnmodes.Taylor(spin=1.5))
    for one in (error, again(error)):
        assert type(one) is pnmodes.ArgumentError and isinstance(one, ValueError)
        assert (one.argument, one.value, one.range, one.index) == ("spin", 1.5, "-1 < spin < 1", None)
        assert (one.function, one.reason) == ("Taylor", "spin = 1.5 is outside the valid range -1 < spin < 1")
        assert str(one) == f"pnmodes::Taylor: {one.reason}"


@pytest.mark.parametrize("call, good", [
    (MODEL.modes, 0.3), (lambda v: pnmodes.Waveform(MODEL)(v, 0), 0.3), (pnmodes.InspiralWaveform(*SIGNAL), 1),
    (pnmodes.InspiralSpectrum(*SIGNAL), 0),
])
def test_an_index_counts_from_the_start_of_a_long_array(call, good):
    values = numpy.full(2200000, float(good))
    values[-1] = numpy.inf
    error = refusal(lambda: call(values))
    assert (error.index, error.value) == (2199999, numpy.inf)
    assert str(error).endswith(error.reason) and error.reason.endswith(", at index 2199999")


@pytest.mark.parametrize("call, parts", [
    (lambda: pnmodes.h(2, 2, 0.3, 0, digits=101), ("digits", 101, "1 <= digits <= 100")),
    (lambda: pnmodes.InspiralMode(*SIGNAL).sample_grid(1, -1), ("count", -1, "0 <= count <= 10000000000")),
    (lambda: pnmodes.h(2.5, 2, 0.3, 0), ("l", 2.5, "of whole numbers")),
    (lambda: pnmodes.Factorized(rho_cut="x"), ("rho_cut", "x", "waveform, flux")),
    (lambda: pnmodes.Derivation().text("flux", format="x"), ("format", "x", "latex, mathematica, sympy, cpp")),
    (lambda: pnmodes.Taylor(horizon=(x for x in ())), ("horizon", None, "True, False")),
])
def test_an_error_of_the_package_has_its_parts_too(call, parts):
    error = again(refusal(call))
    assert (error.argument, error.value, error.range) == parts


def small_family(**options):
    return pnmodes.SpinInterpolated(lambda spin: pnmodes.Factorized(l_max=2, spin=spin), spin_min=0, spin_max=0.1,
                                    v_min=0.35, tolerance=1e-2, **options)


def outcome(call):
    try:
        return call()
    except ValueError as error:
        return str(error)


@pytest.mark.parametrize("name, use", [
    ("horizon", lambda x: pnmodes.Taylor(horizon=x).has_horizon_flux),
    ("horizon", lambda x: pnmodes.Factorized(horizon=x).has_horizon_flux),
    ("horizon", lambda x: pnmodes.ExpandedWaveform(theta=1, memory=True, horizon=x)(0.3, 0)),
    ("horizon", lambda x: pnmodes.Memory(MODEL, horizon=x).mode(2, 0.3)),
    ("horizon", lambda x: pnmodes.Trajectory(MODEL, mass_ratio=1e-3, start_radius=7, horizon=x).end),
    ("converged_inspiral", lambda x: pnmodes.Trajectory(pnmodes.Teukolsky(l_max=2, converged_inspiral=x),
                                                        mass_ratio=1e-3, start_v=0.01, end_v=0.0101).end),
    ("memory", lambda x: pnmodes.Waveform(MODEL, theta=1, memory=x)(0.3, 0)),
    ("memory", lambda x: pnmodes.ExpandedWaveform(theta=1, memory=x)(0.3, 0)),
    ("memory", lambda x: pnmodes.InspiralWaveform(*SIGNAL, theta=1, memory=x)(5)),
    ("memory", lambda x: pnmodes.InspiralMode(*SIGNAL, mode=(2, 0), memory=x)(5)),
    ("memory", lambda x: small_family(memory=x).has_memory),
    ("memory", lambda x: (lambda fit: outcome(lambda: pnmodes.Memory(fit).mode(2, 0.35)))(
        pnmodes.Interpolated(MODEL, v_min=0.3, v_max=0.4, memory=x))),
    ("padded", lambda x: (lambda wave: outcome(lambda: wave(1e9)))(pnmodes.InspiralWaveform(*SIGNAL, padded=x))),
    ("padded", lambda x: (lambda wave: outcome(lambda: wave(1e9)))(pnmodes.InspiralMode(*SIGNAL, padded=x))),
])
def test_a_flag_is_true_or_false(name, use):
    assert use(True) == use(numpy.True_) == use(1) != use(False) == use(numpy.False_) == use(0)
    for other in ("False", "", 2, 0.5, [True], timedelta64(1, "s")):
        with pytest.raises(ValueError, match=f"{name} must be True or False"):
            use(other)


def test_a_flag_is_checked_where_it_has_no_effect():
    for call in (lambda: pnmodes.InspiralMode(*SIGNAL, mode=(2, 2), memory="False"),
                 lambda: pnmodes.Waveform(pnmodes.Taylor(l_max=2, digits=20), memory="")):
        with pytest.raises(ValueError, match="memory must be True or False"):
            call()


def test_an_old_pickle_keeps_the_meaning_of_its_flags():
    for value in (1, numpy.True_, "False", 2.0, None, 0):
        assert _rebuild(pnmodes.Taylor, dict(modes=(), horizon=value)).has_horizon_flux == bool(value)
    assert again(PATH).end == PATH.end  # its horizon=None is not False


@pytest.mark.parametrize("half_a_second", [
    timedelta64(500, "ms"), timedelta64(500000000, "ns"), timedelta64(5, "100ms"), datetime.timedelta(milliseconds=500),
])
def test_durations_are_converted_where_a_time_has_a_unit(half_a_second):
    wave = pnmodes.InspiralMode(*SIGNAL)
    for given in ([half_a_second, 2], numpy.array([half_a_second, 4 * half_a_second]),
                  numpy.array([half_a_second, 2], object), [half_a_second, 2 * units.s]):
        assert wave(given).tolist() == wave([0.5, 2]).tolist()
    assert wave.sample_count(half_a_second) == wave.sample_count(0.5)
    assert wave.sample_grid(half_a_second, 3).tolist() == wave.sample_grid(0.5, 3).tolist()
    assert BINARY.time(half_a_second) == BINARY.time(0.5)
    assert pnmodes.InspiralMode(*SIGNAL, taper=half_a_second)(0.25) == pnmodes.InspiralMode(*SIGNAL, taper=0.5)(0.25)
    assert pnmodes._numbers.real("years", 2 * 31557600 * half_a_second, "yr") == 1


@pytest.mark.parametrize("value", [
    timedelta64(0, "ns"), [timedelta64(0, "s")], numpy.array([timedelta64(0, "ns")], object), datetime.timedelta(0),
    numpy.datetime64(0, "ns"), numpy.array([], "M8[s]"), bytearray(1), False, [False, 0.1],
], ids=repr)
def test_what_is_no_number_is_refused_elsewhere(value):
    for name, call in [("time", PATH), ("phase", lambda x: pnmodes.h(2, 2, 0.3, x)),
                       ("m", lambda x: pnmodes.h(2, x, 0.3, 0)), ("frequencies", pnmodes.InspiralSpectrum(*SIGNAL)),
                       ("phase", lambda x: pnmodes.h(2, 2, 0.3, x, digits=20)),
                       ("spin", lambda x: pnmodes.Taylor(spin=x)),
                       ("spin", lambda x: pnmodes.series("flux", order=0, spin=x))]:
        with pytest.raises(TypeError, match=f"^{name} must be"):
            call(value)


@pytest.mark.parametrize("value", [
    timedelta64("NaT", "s"), numpy.array([1, "NaT"], "m8[s]"), timedelta64(1, "M"), timedelta64(1, "Y"), timedelta64(1),
], ids=repr)
def test_a_duration_of_no_fixed_length_is_refused(value):
    with pytest.raises(ValueError, match="^seconds .*(NaT|no fixed length)"):
        BINARY.time(value)


def test_any_sequence_keeps_its_units():
    assert BINARY.time(collections.deque([[1] * units.min])).tolist() == [[BINARY.time(60)]]
    with pytest.raises(ValueError, match="masked"):
        BINARY.time(collections.deque([numpy.ma.masked_array([1, 2], [0, 1])]))


@pytest.mark.parametrize("thing, names", [
    (MODEL, "spin order digits l_max mode_list flux"), (pnmodes.Taylor(), "spin order horizon"),
    (pnmodes.Teukolsky(), "spin digits"), (pnmodes.Interpolated(MODEL, v_min=0.3, v_max=0.4), "spin v_min v_max"),
    (FAMILY, "spin_min spin_max v_min tolerance has_memory"), (FAMILY(0.5), "spin v_max"),
    (pnmodes.Memory(MODEL), "l_max v_max"), (pnmodes.Waveform(MODEL), "theta"), (pnmodes.ExpandedWaveform(), "spin"),
    (BINARY, "mass small_mass mass_ratio"), (PATH, "end reached_isco spin"), (pnmodes.Derivation(), "threads"),
    (pnmodes.SpheroidalHarmonic(-2, 2, 2, 0.5), "lambda_ a_omega"), (pnmodes.InspiralWaveform(*SIGNAL), "distance"),
    (pnmodes.InspiralMode(*SIGNAL), "mode"), (pnmodes.InspiralSpectrum(*SIGNAL), "highest_frequency"),
    (pnmodes.InspiralModeSpectrum(*SIGNAL), "highest_frequency"),
])
def test_an_object_never_changes(thing, names):
    for name in {*names.split(), *(name for name in dir(thing) if name[0] != "_")}:
        with pytest.raises(AttributeError, match=f"{name} .* build a new one"):
            setattr(thing, name, 0.9)
        with pytest.raises(AttributeError, match=f"{name} .* build a new one"):
            delattr(thing, name)


def test_a_subclass_has_attributes_of_its_own():
    class Labelled(pnmodes.Taylor):
        def __init__(self, label, l_max):
            self.label = label
            super().__init__(l_max=l_max)
            self.l_max = l_max

    model = Labelled("first", 2)
    model.label = "second"
    del model.l_max
    assert model.label == "second" and not hasattr(model, "l_max")
    with pytest.raises(AttributeError, match="build a new one"):
        model.spin = 0.9


@pytest.mark.parametrize("kind", [pnmodes.Taylor, pnmodes.Factorized, pnmodes.Teukolsky])
def test_modes_are_read_once(kind):
    listed = [[2, 2], [3, 3]]
    models = [kind(modes=modes) for modes in (listed, zip((2, 3), (2, 3)), ((l, l) for l in (2, 3)))]
    listed[0][1] = 1
    listed.append([4, 4])
    for model in models:
        assert model.mode_list == again(model).mode_list == [(2, 2), (3, 3)]
        assert repr(model) == f"{kind.__name__}(modes=[(2, 2), (3, 3)])"


def test_an_array_is_read_once():
    x, mode, mass = numpy.array(0.5), [2, 2], 1e6 * units.solMass
    uses = [(pnmodes.Taylor(spin=x), lambda model: (float(model.spin), model.flux(0.3))),
            (pnmodes.SpheroidalHarmonic(-2, 2, 2, x), lambda harmonic: harmonic(1)),
            (pnmodes.Waveform(MODEL, theta=x), lambda wave: wave(0.3, 1)),
            (pnmodes.InspiralMode(*SIGNAL, mode=mode), lambda wave: wave(5)),
            (pnmodes.Binary(mass, 1), lambda binary: binary.mass)]
    before = [(repr(thing), use(thing), use(thing)) for thing, use in uses]
    x[...], mode[1] = 0.25, 1
    mass *= 2
    assert [(repr(thing), use(thing), use(again(thing))) for thing, use in uses] == before
    with pytest.raises(ValueError, match="read-only"):
        uses[0][0].spin[...] = 0


def run(script, *arguments):
    return subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, timeout=60)


SAVE_TOO_MUCH = """
import errno, resource, sys, pnmodes
family = pnmodes.SpinInterpolated.load(sys.argv[1])
resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
try:
    family.save(sys.argv[2])
except OSError as error:
    sys.exit(7 if error.errno == errno.EFBIG else 1)
"""


@pytest.mark.parametrize("name", ["old", "link", "new"])
def test_a_save_that_fails_leaves_the_folder_as_it_was(name, tmp_path):
    (tmp_path / "old").write_text("precious")
    (tmp_path / "link").symlink_to("old")
    assert run(SAVE_TOO_MUCH, SAVED, tmp_path / name).returncode == 7
    assert sorted(os.listdir(tmp_path)) == ["link", "old"] and (tmp_path / "old").read_bytes() == b"precious"


def test_a_save_follows_a_link_keeps_permissions_and_writes_to_a_pipe(tmp_path):
    family, old, link = pnmodes.SpinInterpolated.load(SAVED), tmp_path / "old", tmp_path / "link"
    old.write_text("old")
    usual = old.stat().st_mode
    old.chmod(0o640)
    link.symlink_to("old")
    family.save(link)
    family.save(tmp_path / "new")
    assert link.is_symlink() and old.stat().st_mode & 0o777 == 0o640 and (tmp_path / "new").stat().st_mode == usual
    assert sorted(os.listdir(tmp_path)) == ["link", "new", "old"]
    piped = run("import sys, pnmodes; pnmodes.SpinInterpolated.load(sys.argv[1]).save('/dev/stdout')", SAVED)
    assert piped.stdout == old.read_bytes() == (tmp_path / "new").read_bytes() != b"old"
