"""Inspirals on eccentric and inclined orbits: their path, their trajectory and their amplitudes, in units of M."""
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy

from . import _core
from ._built import Built, Frozen
from ._elementwise import apply_parts
from ._errors import ArgumentError
from ._generic import GenericTaylor, GenericTeukolsky, Harmonics
from ._geodesic import Angles, Geodesic
from ._numbers import Array, Progress, Values, flag, mode_of, optional_real, real, whole
from ._warnings import warn_of

Index = tuple[int, int, int, int]

_STORED = "<f8"  # the numbers of a pickle, on any machine


def _stored(numbers: bytearray) -> bytes:
    return numpy.frombuffer(numbers).astype(_STORED).tobytes()


def _restored(stored: bytes) -> Array:
    return numpy.frombuffer(stored, _STORED).astype(float)


def _native_model(model: Any, spin: float, method: str) -> Any:
    own = optional_real("spin", getattr(model, "spin", None))
    if own is not None and own != spin:
        raise ArgumentError(f"the spin is {spin}, and that of the model {own}", "spin", spin)
    if type(model) in (GenericTeukolsky, GenericTaylor):
        return model._solver(spin, None, None)
    if not hasattr(model, method):
        raise TypeError(f"a model of general orbits is needed, with {method}(orbit, tolerance), not {model!r}")

    def call(p: float, e: float, x: float, tolerance: float, only: list[int]) -> Any:
        orbit = Geodesic(spin=spin, p=p, e=e, x=x)
        if len(only) == 4:
            return complex(model.amplitude(tuple(only), orbit))
        result = getattr(model, method)(orbit, tolerance, **({"mode": tuple(only)} if only else {}))
        if method == "fluxes":
            (E, L, Q), (E_horizon, L_horizon, Q_horizon) = result
            return [real("flux", flux) for flux in (E, L, Q, E_horizon, L_horizon, Q_horizon)]
        listed = Harmonics(*result)
        return [(index_of(index), complex(amplitude))
                for *index, amplitude in zip(*listed[:4], listed.amplitude, strict=True)]

    return _core.PythonModel(spin, call)


def _warn_of_series(model: Any, path: _core.InspiralPath, for_waves: bool) -> None:
    if isinstance(model, _core.GenericTaylor):
        warn_of(_core.path_series_warnings(model, path, for_waves))


def index_of(index: Values) -> Index:
    if numpy.shape(index) != (4,):
        raise ArgumentError(f"a harmonic is (l, m, k, n), not {index!r}", "indices")
    l, m, k, n = (whole(name, count) for name, count in zip("lmkn", index))
    return l, m, k, n


def chosen(name: str, given: Iterable[Any] | None) -> list[Any]:
    """The modes or the indices that a user gave."""
    listed = [] if given is None else [mode_of(name, x) if name == "modes" else index_of(x) for x in given]
    if given is not None and not listed:
        raise ArgumentError(f"the list of {name} is empty; for all, leave it out", name)
    return listed


class InspiralPath(Frozen):
    """The path of an inspiral through (p, e, x), which serves for any masses. It pickles with its numbers.

    `model` is a GenericTeukolsky, a GenericTaylor, or your own object with fluxes(orbit, tolerance); `threads` call it
    at once. The spin is the model's unless you give it. The path starts at p, e and x, and ends at the separatrix or
    after slow_time, which is the time in M times mu/M. With `backward` it ends at p, e and x. Its rates are good to
    `tolerance`.
    """

    spin: float
    p: float
    e: float
    x: float
    slow_time: float
    backward: bool
    reached_separatrix: bool

    def __init__(self, model: Any, *, p: float, e: float = 0, x: float = 1, spin: float | None = None,
                 slow_time: float | None = None, backward: bool = False, horizon: bool = True,
                 tolerance: float = _core.rate_tolerance, threads: int = 1, progress: Progress | None = None) -> None:
        spin = optional_real("spin", getattr(model, "spin", None) if spin is None else spin) or 0.0
        native = _native_model(model, spin, "fluxes")
        self._adopt(_core.InspiralPath(
            native, real("p", p), real("e", e), real("x", x),
            optional_real("slow_time", slow_time), flag("backward", backward), flag("horizon", horizon),
            real("tolerance", tolerance), whole("threads", threads), progress))
        _warn_of_series(native, self._native, False)

    def _adopt(self, native: _core.InspiralPath) -> "InspiralPath":
        self._native = native
        spin, p, e, x = native.anchor()
        self._publish(spin=spin, p=p, e=e, x=x, slow_time=native.slow_time(), backward=native.is_backward(),
                      reached_separatrix=native.reached_separatrix())
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return _stored_path, (_stored(self._native.numbers()),)

    def __repr__(self) -> str:
        return (f"<InspiralPath {'to' if self.backward else 'from'} p={self.p}, e={self.e}, x={self.x} "
                f"at spin={self.spin}, for slow_time={self.slow_time}>")


def path_from(native: _core.InspiralPath) -> InspiralPath:
    return InspiralPath.__new__(InspiralPath)._adopt(native)


def _stored_path(stored: bytes) -> InspiralPath:
    """Pickles name this function."""
    return path_from(_core.path_from_numbers(_restored(stored)))


def native_of(name: str, value: Any, kind: type[Any]) -> Any:
    if not isinstance(value, kind):
        raise TypeError(f"{name} must be of the class {kind.__name__}, not {value!r}")
    return value._native


class GenericOrbitState(NamedTuple):
    """A moment of an inspiral: the time in units of M, the elements p, e and x, and the three phases in radians."""

    time: Values
    p: Values
    e: Values
    x: Values
    phases: Angles


def _state(parts: list[Values]) -> GenericOrbitState:
    time, p, e, x, *phases = parts
    return GenericOrbitState(time, p, e, x, Angles(*phases))


class GenericTrajectory(Built):
    """An InspiralPath as a small body with mass_ratio = mu/M runs through it. Call it with times in units of M.

    It lasts for `duration`, or by default for the whole path. The phases hold at the orbit that the path was given.
    `end` is its last state, and `ending` is "separatrix" or "time".
    """

    path: InspiralPath
    mass_ratio: float
    end: GenericOrbitState
    ending: str

    def __init__(self, path: InspiralPath, *, mass_ratio: float, duration: float | None = None,
                 phases: Angles = Angles()) -> None:
        given = self._remember(locals())
        r, theta, phi = given.phases
        self._native = _core.GenericTrajectory(
            native_of("path", path, InspiralPath), ratio := real("mass_ratio", given.mass_ratio),
            optional_real("duration", given.duration),
            [real("phase_r", r, "rad"), real("phase_theta", theta, "rad"), real("phase", phi, "rad")])
        self._publish(path=path, mass_ratio=ratio, end=_state(self._native.end()), ending=self._native.ending().name)
        warn_of(self._native.warnings())

    def __call__(self, time: Values) -> GenericOrbitState:
        """The elements and the phases at times in units of M, from 0 to end.time."""
        return _state(apply_parts(self._native.at_time, 7, None, time=time))


class InspiralHarmonics(Frozen):
    """The amplitudes all along a path, which serve for any masses and direction. They pickle with their numbers.

    `model` is a GenericTeukolsky, a GenericTaylor, or your own object with leading_harmonics(orbit, tolerance).
    `tolerance` bounds the error of the waves, as a root mean square. `modes` keeps only some (l, m), and `indices` some
    (l, m, k, n).
    """

    path: InspiralPath
    tolerance: float

    def __init__(self, path: InspiralPath, model: Any, *, tolerance: float = _core.wave_tolerance,
                 modes: Iterable[tuple[int, int]] | None = None, indices: Iterable[Index] | None = None,
                 threads: int = 1, progress: Progress | None = None) -> None:
        solved = native_of("path", path, InspiralPath)
        native = _native_model(model, path.spin, "leading_harmonics")
        self._adopt(path, _core.InspiralHarmonics(
            solved, native, real("tolerance", tolerance), chosen("modes", modes), chosen("indices", indices),
            whole("threads", threads), progress))
        _warn_of_series(native, solved, True)

    def _adopt(self, path: InspiralPath, native: _core.InspiralHarmonics) -> "InspiralHarmonics":
        self._native = native
        self._publish(path=path, tolerance=native.tolerance())
        return self

    @property
    def indices(self) -> list[Index]:
        """Each (l, m, k, n) that counts anywhere on the path, without its mirror image."""
        return self._native.indices()

    def __reduce__(self) -> tuple[Any, ...]:
        return _stored_harmonics, (self.path, _stored(self._native.numbers()))

    def __repr__(self) -> str:
        return f"<InspiralHarmonics to {self.tolerance} along {self.path!r}>"


def harmonics_from(path: InspiralPath, native: _core.InspiralHarmonics) -> InspiralHarmonics:
    return InspiralHarmonics.__new__(InspiralHarmonics)._adopt(path, native)


def _stored_harmonics(path: InspiralPath, stored: bytes) -> InspiralHarmonics:
    """Pickles name this function."""
    return harmonics_from(path, _core.harmonics_from_numbers(path._native, _restored(stored)))
