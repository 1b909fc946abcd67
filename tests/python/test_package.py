"""The package on its own: values, arguments, errors, threads and pickles."""
import ast
import csv
import inspect
import io
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
import time
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy
import pytest
import sympy
from astropy import units
from numpy.testing import assert_allclose

import pnmodes

DATA = Path(__file__).parents[1] / "data"
SOURCE = dict(mass=1e6, small_mass=100, spin=0.55, radius=5, theta=1, model="factorized", l_max=4)


def reference(name):
    with open(DATA / f"{name}.tsv") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def close(got, want, rtol=0.0, atol=0.0):
    assert_allclose(got, want, rtol=rtol, atol=atol, equal_nan=False)


def test_values_match_the_references_in_double_and_in_digits():
    for row in reference("closed_form_polarizations")[:6]:
        where = {name: row[name] for name in ("theta", "phi")}
        for number, digits, tolerance in ((float, None, 1e-13), (str, 55, 1e-53)):
            angles = {name: number(x) for name, x in where.items()}
            wave = (pnmodes.ExpandedWaveform(**angles, digits=digits) if row["model"] == "expanded" else
                    pnmodes.Waveform(getattr(pnmodes, row["model"].title())(digits=digits), **angles))
            with mpmath.workdps(60):
                got = wave(number(row["v"]), number(row["phase"])).cross
                assert abs(got / mpmath.mpf(row["cross"]) - 1) < tolerance
    row = reference("kerr_amplitudes")[1]
    v = pnmodes.velocity_at_radius(row["r"], row["spin"], digits=45)
    got = pnmodes.Teukolsky(spin=row["spin"], digits=42).Z(int(row["l"]), int(row["m"]), v)
    with mpmath.workdps(50):
        assert abs(got / mpmath.mpc(row["re_Z"], row["im_Z"]) - 1) < 1e-40


@pytest.mark.parametrize("digits", [None, 30])
def test_the_closed_forms_fit_together(digits):
    l, m, v, kw = 3, -2, 0.25, dict(digits=digits)
    model = pnmodes.Factorized(l_max=3, r0s=2, **kw)
    product = (pnmodes.newtonian_mode(l, m, v, 1, **kw) * pnmodes.effective_source(l, m, v, **kw)
               * pnmodes.tail(l, m, v, 2, **kw) * mpmath.expj(pnmodes.delta(l, m, v, 2, **kw))
               * pnmodes.rho(l, m, v, **kw) ** l)
    taylor = -8 * v * v * (numpy.pi / 5) ** 0.5 * pnmodes.H_hat(l, m, v, **kw)
    harmonic = pnmodes.SpheroidalHarmonic(-2, 3, 2, 0.5, **kw)
    pair = sum(pnmodes.h(l, k, v, 1) * pnmodes.spin_weighted_harmonic(-2, l, k, 1, 2) for k in (m, -m))
    for got, want in [
        (product, model.mode(l, m, v, 1)), (model.tail(l, m, v), pnmodes.tail(l, m, v, 2)),
        (model.modes(v, 1)[3], -model.mode(l, m, v, 1).conjugate()),
        (taylor * mpmath.expj(-m * (1 + pnmodes.psi(l, m, v, **kw))), pnmodes.h(l, m, v, 1, **kw)),
        (pnmodes.Z(l, m, v, **kw), -2 * v ** 6 * pnmodes.h(l, m, v, 0)),
        (pnmodes.Z0(l, m, v, **kw), -2 * v ** 6 * pnmodes.newtonian_mode(l, m, v, 0)),
        (pnmodes.Z_2_5pn(l, m, v, **kw), -2 * v ** 6 * pnmodes.h_2_5pn(l, m, v, 0, **kw)),
        (pnmodes.zeta(l, m, v, 1, 1, 2, **kw).cross, pair.imag / v ** 2),
        (pnmodes.radius_at_velocity(pnmodes.velocity_at_radius(7, 0.5, **kw), 0.5, **kw), 7),
        (pnmodes.specific_energy(6 ** -0.5, **kw), 8 ** 0.5 / 3), (pnmodes.isco_radius(0, **kw), 6),
        (pnmodes.specific_angular_momentum(6 ** -0.5, **kw), 12 ** 0.5), (pnmodes.light_ring_radius(0, **kw), 3),
        (pnmodes.horizon_frequency(0.6, **kw), 1 / 6), (pnmodes.orbital_frequency(v, **kw), v ** 3),
        (harmonic(1, 2), sum(harmonic.coefficient(j) * pnmodes.spin_weighted_harmonic(-2, j, 2, 1, 2)
                             for j in range(2, 20))),
    ]:
        close(complex(got), complex(want), 1e-14)


def test_arguments_broadcast_in_every_layout():
    v = numpy.linspace(0.125, 0.375, 33 * 9).reshape(33, 9).astype(numpy.float32)
    frozen = v.astype(float)
    frozen.flags.writeable = False
    model = pnmodes.Factorized(l_max=3, spin=0.5)
    for given in (v, frozen, numpy.asfortranarray(v), v[::-2, ::3], v.tolist(), v.astype(">f8"), v[:0], v[0, 0]):
        plain = numpy.array(given, float)
        for call in (lambda x: pnmodes.h(3, -1, x, 2), lambda x: pnmodes.polarizations(x, 2, 1.0).cross, model.flux,
                     lambda x: model.modes(x, 2)[..., 2], lambda x: pnmodes.Waveform(model, theta=1)(x, 2).plus):
            assert numpy.shape(call(given)) == plain.shape
            close(call(given), numpy.reshape([call(float(x)) for x in plain.flat], plain.shape), 1e-13, 1e-16)
    assert pnmodes.h([[2], [3]], [1, 2, -2], 0.3, numpy.arange(3))[1, 2] == pnmodes.h(3, -2, 0.3, 2)
    assert model.modes([[0.1], [0.2]], [1, 2, 3]).shape == (2, 3, 5)
    assert isinstance(pnmodes.rho(2, 2, Fraction(1, 4)), float)
    assert pnmodes.h(2, 2, ["0.1", Fraction(1, 4)], 0, digits=20).shape == (2,)


def test_units_are_converted_or_refused():
    close(pnmodes.h(2, 2, 30 * units.percent, [90 * units.deg]), [pnmodes.h(2, 2, 0.3, numpy.pi / 2)], 1e-14)
    with_units = dict(SOURCE, mass=(1e6 * units.solMass).to(units.kg), distance=1 * units.Gpc, theta=1 * units.rad,
                      years=1 * units.day, dt=1 * units.min)
    close(pnmodes.waveform(**with_units), pnmodes.waveform(**SOURCE, years=1 / 365.25, dt=60), atol=1e-30)
    close(pnmodes.spectrum([6, 6.5] * units.mHz, **SOURCE), pnmodes.spectrum([6e-3, 6.5e-3], **SOURCE), 1e-9)
    for call in (lambda: pnmodes.h(2, 2, 0.3 * units.km / units.s, 0), lambda: pnmodes.rho(2, 2, [[0.3] * units.m]),
                 lambda: pnmodes.waveform(**dict(SOURCE, radius=5 * units.km)),
                 lambda: pnmodes.rho(2, 2, 0.3 * units.m, digits=9),
                 lambda: pnmodes.rho(2, 2, numpy.ma.masked_array([0.1, 0.2], [0, 1]))):
        with pytest.raises(ValueError, match="unit|masked"):
            call()


def test_errors_carry_the_message_of_the_library():
    v = numpy.full(300000, 0.3)
    v[299999] = 0.6
    for call, words in [
        (lambda: pnmodes.h(2, 3, 0.3, 0), "m = 3"), (lambda: pnmodes.h(2.5, 2, 0.3, 0), "whole"),
        (lambda: pnmodes.ExpandedWaveform()(v, 0), "at index 299999"), (lambda: pnmodes.Taylor(spin=1), "spin < 1"),
        (lambda: pnmodes.Factorized(order=31, spin=0.1), "order = 31"), (lambda: pnmodes.Taylor(digits=101), "digits"),
        (lambda: pnmodes.Taylor().horizon_flux(0.3), "horizon=True"), (lambda: pnmodes.Taylor(modes=(2, 2)), "pairs"),
        (lambda: pnmodes.Memory(pnmodes.Taylor(digits=20)), "double"), (lambda: pnmodes.series("rho"), "one mode"),
        (lambda: pnmodes.waveform(**dict(SOURCE, radius=4)), "ISCO of spin 0.55"),
        (lambda: pnmodes.waveform(**SOURCE, dt=1e-9), "sample count"),
        (lambda: pnmodes.rho(2, 2, "nan", digits=9), "v = "),
        (lambda: pnmodes.waveform(mass=9, small_mass=1, radius=9, spin=0.5, model=pnmodes.Taylor()), "spin"),
    ]:
        with pytest.raises(ValueError, match=words):
            call()
    with pytest.raises(pnmodes.AccuracyError):
        pnmodes.Teukolsky().converged_flux(0.5773)
    with pytest.raises(pnmodes.FileError):
        pnmodes.SpinInterpolated.load(DATA / "memory.tsv")
    with pytest.raises(TypeError):
        pnmodes.rho(2, 2, 0.3 + 0j)


def test_series_are_sympy_expressions():
    v, a = sympy.symbols("v a")
    assert pnmodes.series("rho", (2, 2), order=1.5, spin="symbolic") == 1 - 43 * v ** 2 / 42 - 2 * a * v ** 3 / 3
    assert pnmodes.series("H_hat", (2, 1), order=0) == -sympy.I * v / 3
    exact = pnmodes.series("horizon_flux", order=1, spin="symbolic").subs({v: sympy.Rational(1, 4), a: sympy.S.Half})
    assert abs(pnmodes.series("horizon_flux", order=1, spin=0.5, digits=40).subs(v, sympy.S(1) / 4) / exact - 1) < 1e-38
    steps = []
    derivation = pnmodes.Derivation(progress=lambda done, total: steps.append(done))
    close(derivation.coefficients("memory", (2, 0), order=1)[2, 0], 2 / 7 * (10 * numpy.pi / 3) ** 0.5, 1e-15)
    assert derivation.coefficients("H_hat", (2, 1), order=0) == {(1, 0): -1j / 3} and steps
    derived = pnmodes.Taylor(order=13, modes=[(2, 2)], spin=0.5)
    close(derived.mode(2, 2, 0.1), pnmodes.Teukolsky(spin=0.5).mode(2, 2, 0.1), 1e-14)


@pytest.mark.parametrize("options", [
    dict(), dict(model="teukolsky", samples=50, memory=True), dict(samples=9000, taper=2e4, phase=1, reference_time=5),
    dict(end_frequency=0.0056, flux_model="taylor", flux_order=7, dt=20, distance=3, phi=1),
])
def test_signals_are_those_of_the_command(options):
    source = {**SOURCE, **options}
    flags = [f"--{name.replace('_', '-')}" + ("" if x is True else f"={x}") for name, x in source.items()]

    def run(*command):
        text = subprocess.check_output([os.environ["PNMODES_TOOL"], *command, *flags], text=True)
        return numpy.loadtxt(io.StringIO(text), delimiter=",", skiprows=1).T

    close(pnmodes.waveform(**source), run("waveform")[1:], atol=1e-27)
    if "memory" not in options:
        f, re, im, *_ = run("spectrum", "--df=1e-5")
        close(pnmodes.spectrum(f, **source).plus, re + 1j * im, atol=1e-24)


def every_object():
    model = pnmodes.Factorized(l_max=3, spin=0.55, order=6)
    family = pnmodes.SpinInterpolated.load(DATA / "version_1.pnmodes")
    path = pnmodes.Trajectory(model, mass_ratio=1e-4, start_radius=5)
    signal = (path, model, pnmodes.Binary(1e6, 100), 1000)
    return [
        (model, lambda x: x.horizon_flux(0.42, (2, 1))), (pnmodes.Taylor(digits=20), lambda x: x.psi(2, 2, "0.3")),
        (pnmodes.Teukolsky(spin=-0.5), lambda x: x.spheroidal_fluxes(2, 2, 0.3)), (family, lambda x: x(0.5).flux(0.42)),
        (pnmodes.Interpolated(model, v_min=0.3, v_max=0.4), lambda x: x.flux(0.35)),
        (family(0.55), lambda x: pnmodes.Memory(x).mode(2, 0.42)), (path, lambda x: x.at_velocity(0.45)),
        (pnmodes.Waveform(model, theta=1, memory=True), lambda x: x(0.3, 1)),
        (pnmodes.InspiralWaveform(*signal, theta=1), lambda x: x(1e3)), (pnmodes.InspiralMode(*signal), lambda x: x(9)),
        (pnmodes.InspiralSpectrum(*signal), lambda x: x(6e-3)),
        (pnmodes.InspiralModeSpectrum(*signal), lambda x: x(-6e-3)),
    ]


def test_objects_pickle_and_show_themselves():
    for built, use in every_object():
        assert use(pickle.loads(pickle.dumps(built))) == use(built) != 0
        assert " object at " not in repr(built)
    assert repr(pnmodes.Factorized(order=12, l_max=8, spin=0.9)) == "Factorized(order=12, l_max=8, spin=0.9)"


def test_a_family_is_built_saved_and_dephases_little(tmp_path):
    def family(spin):
        return pnmodes.Teukolsky(l_max=2, spin=spin)

    steps = []
    pnmodes.SpinInterpolated(family, spin_min=0, spin_max=0.5, v_min=0.3,
                             progress=lambda *step: steps.append(step)).save(tmp_path / "file")
    models = pnmodes.SpinInterpolated.load(tmp_path / "file")(0.3), family(0.3)
    paths = [pnmodes.Trajectory(model, mass_ratio=1e-5, start_radius=9) for model in models]
    assert 0 < abs(pnmodes.dephasing(*paths, 0.9 * paths[0].end.time, models=models)) < 1e-4 and len(steps) > 99


def test_every_public_name_is_documented():
    for name in pnmodes.__all__:
        thing = getattr(pnmodes, name)
        members = inspect.getmembers(thing, inspect.isfunction) if inspect.isclass(thing) else []
        assert thing.__doc__ and all(member.__doc__ for key, member in members if key[0] != "_"), name


def test_the_stub_of_the_extension_is_current():
    stub = ast.parse(Path(pnmodes._core.__file__).with_name("_core.pyi").read_text())
    classes = {node.name: node for node in stub.body if isinstance(node, ast.ClassDef)}
    others = {node.target.id for node in stub.body if isinstance(node, ast.AnnAssign)}
    public = {name for name in classes if name[0] != "_"}
    assert public | others == {name for name in vars(pnmodes._core) if name[0] != "_"}

    def members(node):
        bases = [classes[name] for name in map(ast.unparse, node.bases) if name in classes]
        return node.body + [member for base in bases for member in members(base)]

    for name in public:
        stubbed = {node.name: node.args for node in members(classes[name]) if isinstance(node, ast.FunctionDef)}
        elementwise = {node.target.id for node in members(classes[name]) if isinstance(node, ast.AnnAssign)}
        real = {key: x for key, x in vars(getattr(pnmodes._core, name)).items()
                if hasattr(x, "__nb_signature__") or isinstance(x, property)}
        assert {*stubbed, *elementwise} == set(real), name
        for key, arguments in stubbed.items():
            count = len(re.findall(r"(?:\(|, )(?:self|\w+: )", real[key].__nb_signature__[0][0]))
            assert arguments.vararg or len(arguments.posonlyargs + arguments.args) == count, (name, key)


@pytest.mark.parametrize("work", [
    lambda: pnmodes.series("rho", (2, 2), order=40), lambda: pnmodes.Factorized(order=25, spin=0.5),
    lambda: pnmodes.Teukolsky(l_max=200, spin=0.99).flux([0.7] * 99),
    lambda: pnmodes.Teukolsky(digits=100, spin=0.9).modes(0.5),
    lambda: pnmodes.SpinInterpolated(lambda a: pnmodes.Teukolsky(spin=a), spin_min=0.9, spin_max=0.999, v_min=0.1),
])
def test_ctrl_c_stops_long_work_and_other_threads_run_meanwhile(work):
    sent = []  # by a thread, which could not run if the work held the GIL
    threading.Timer(0.7, lambda: (sent.append(time.monotonic()), os.kill(os.getpid(), signal.SIGINT))).start()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        work()
    signal.signal(signal.SIGINT, previous)
    assert time.monotonic() - sent[0] < 5  # far less than the work takes; benchmarks hold the real figure


# The sleep while Python shuts down gives the threads time to ask for the GIL.
EXIT_MEANWHILE = """
import contextlib, sys, threading, time, pnmodes

class SlowExit:
    def __del__(self, sleep=time.sleep):
        sleep(0.2)

def slowly(result=None):
    time.sleep(0.02)
    return result

def family(model, **options):
    pnmodes.SpinInterpolated(model, spin_min=0, spin_max=0.9, v_min=0.1, threads=3, **options)

def work():
    started.set()
    while True:
        with contextlib.suppress(ValueError):
            {}

started = threading.Event()
sys.modules["slow_exit"] = SlowExit()
threading.Thread(target=work, daemon=True).start()
started.wait()
time.sleep(0.2)
sys.exit(7)
"""


@pytest.mark.parametrize("work", [
    "pnmodes.Teukolsky(l_max=200, spin=0.99).flux([0.7] * 99)",
    "pnmodes.rho(2, 2, 0.3)",
    "pnmodes.rho(2, 2, 0.9)",
    "pnmodes.Derivation(threads=3, progress=lambda *step: slowly()).text('flux', order=12)",
    "pnmodes.Taylor(order=13, spin=0.5, progress=lambda *step: None)",
    "family(lambda spin: slowly(pnmodes.Factorized(l_max=2, spin=spin)))",
    "family(lambda spin: pnmodes.Teukolsky(l_max=3, spin=spin), progress=lambda *step: None)",
    "family(lambda spin: pnmodes.Factorized(l_max=2, spin=spin), progress=lambda *step: slowly(int)('x'))",
])
def test_python_exits_quietly_while_a_daemon_thread_works(work):
    done = subprocess.run([sys.executable, "-c", EXIT_MEANWHILE.format(work)], capture_output=True, timeout=60)
    assert (done.returncode, done.stderr) == (7, b"")


def test_the_tables_of_the_library_outlast_a_daemon_thread():
    script = """
import sys, threading, time, numpy, pnmodes
v = numpy.full(10 ** 7, 0.3)
for _ in range(4):
    threading.Thread(target=pnmodes.h, args=([2], 2, v, 0), daemon=True).start()
time.sleep(0.05)
sys.exit(7)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
    assert (done.returncode, done.stderr) == (7, b"")


def test_an_exception_from_a_callback_reaches_the_caller():
    def stop(done, total):
        raise KeyError("stop")

    with pytest.raises(KeyError, match="stop") as caught:
        pnmodes.Derivation(threads=3, progress=stop).text("flux", order=3)
    assert caught.traceback[-1].name == "stop"
