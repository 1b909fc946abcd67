"""Any model at the cost of a polynomial: in v, and in the spin too."""
import os
from collections.abc import Callable
from typing import Any

from . import _core
from ._built import Frozen
from ._files import write_whole
from ._models import Model, in_double
from ._numbers import Progress, flag, optional_real, real, whole


class Interpolated(Model):
    """A model that reproduces another from v_min to v_max, at about the cost of a 5.5PN model.

    Each mode and each flux is good to a relative tolerance, by default 1e-12. With memory=True it can give its Memory.
    """

    v_min: float
    v_max: float

    def __init__(self, model: Model, *, v_min: float, v_max: float, tolerance: float | None = None,
                 memory: bool = False) -> None:
        given = self._remember(locals())
        native = _core.Interpolated(in_double(model), v_min=real("v_min", given.v_min),
                                    v_max=real("v_max", given.v_max),
                                    tolerance=optional_real("tolerance", given.tolerance),
                                    memory=flag("memory", given.memory))
        self._adopt(native, model.spin)
        model._check(self.v_max, _core.ModelUse.flux)

    def _adopt(self, native: _core.Interpolated, spin: float) -> None:
        self._native = native
        self._publish(spin=spin, digits=None, v_min=native.v_min(), v_max=native.v_max())


class _AtSpin(Interpolated):
    def __init__(self, family: "SpinInterpolated", spin: float) -> None:
        self._remember(locals())
        self._adopt(family._native.model(spin), spin)

    def __repr__(self) -> str:
        return f"{self._arguments['family']!r}({self.spin!r})"


def _from_bytes(data: bytes) -> "SpinInterpolated":
    loaded = SpinInterpolated.__new__(SpinInterpolated)
    loaded._adopt(_core.load_family(data))
    return loaded


class SpinInterpolated(Frozen):
    """The models family(spin) over an interval of spins, each from v_min to its own ISCO, to a relative tolerance.

    Call it with a spin to get that model in under a millisecond. With memory=True the models can give their Memory.
    Building uses `threads` threads, by default one for each core, and reports to progress(done, total).
    """

    spin_min: float
    spin_max: float
    v_min: float
    tolerance: float
    has_memory: bool

    def __init__(self, family: Callable[[float], Model], *, spin_min: float, spin_max: float, v_min: float,
                 tolerance: float = 1e-9, memory: bool = False, threads: int = 0,
                 progress: Progress | None = None) -> None:
        self._adopt(_core.Family(lambda spin: in_double(family(spin)), real("spin_min", spin_min),
                                 real("spin_max", spin_max), real("v_min", v_min), real("tolerance", tolerance),
                                 flag("memory", memory), whole("threads", threads), progress))
        family(self.spin_max)._check(self(self.spin_max).v_max, _core.ModelUse.flux)

    def _adopt(self, native: _core.Family) -> None:
        self._native = native
        self._publish(spin_min=native.spin_min(), spin_max=native.spin_max(), v_min=native.v_min(),
                      tolerance=native.tolerance(), has_memory=native.has_memory())

    def __call__(self, spin: float) -> Interpolated:
        """The model at one spin from spin_min to spin_max. It runs from v_min to the ISCO of that spin."""
        return _AtSpin(self, real("spin", spin))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the file that `load`, the C++ library and the command read. If it fails, an older file stays."""
        write_whole(path, self._native.save())

    @staticmethod
    def load(path: str | os.PathLike[str]) -> "SpinInterpolated":
        """Reads a family from the file that `save`, the C++ library or the command wrote.

        It raises FileError for a file that is cut short, altered, of another kind or from a later version.
        """
        with open(path, "rb") as file:
            start = file.read(8)
            return _from_bytes(start + file.read() if start == b"\x89PNMODES" else start)

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_bytes, (self._native.save(),)

    def __repr__(self) -> str:
        return (f"SpinInterpolated(..., spin_min={self.spin_min}, spin_max={self.spin_max}, v_min={self.v_min}, "
                f"tolerance={self.tolerance})")
