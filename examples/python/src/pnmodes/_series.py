"""PN series to any order, exactly or as numbers."""
import functools
from typing import Any, Literal, get_args

from . import _core
from ._built import Built
from ._errors import ArgumentError
from ._generic_series import GenericDerivation, GenericQuantity
from ._numbers import (Progress, Values, checked_digits, choice, from_text, mode_of, optional_module, real, text_of,
                       whole)
from ._two_body_series import Format, TwoBodyQuantity, TwoBodySeries
from ._units import without_unit

Quantity = Literal["H_hat", "psi", "rho", "delta", "flux", "horizon_flux", "memory"]


def _is_exact(spin: Values) -> bool:
    """Whether a series at this spin has exact coefficients."""
    return spin == "symbolic" if isinstance(spin, str) else bool(without_unit("spin", spin, "") == 0)


class Derivation(Built):
    """Derives the PN series of a test mass on a circular orbit, and remembers what it has derived.

    A series is that of one signed mode, or without a mode the total flux. It runs through v^(2 order) beyond its first
    term; psi and delta run through v^(2 order).

    It works on `threads` threads, by default one for each core, and reports to progress(done, total).
    """

    def __init__(self, *, threads: int = 0, progress: Progress | None = None) -> None:
        given = self._remember(locals())
        self._native = _core.Derivation(whole("threads", given.threads), progress)

    def text(self, quantity: Quantity, mode: tuple[int, int] | None = None, *, order: float = 5.5,
             spin: Literal[0, "symbolic"] = 0, format: Format = "latex") -> str:
        """The exact series as LaTeX, Mathematica, SymPy or C++ text, for pasting into a paper or another code."""
        if not _is_exact(spin):
            raise ArgumentError(f"an exact series has spin 0 or 'symbolic', not {spin!r}", "spin", spin, "0, symbolic")
        return self._native.exact(choice("quantity", quantity, _core.Quantity),
                                  None if mode is None else mode_of("mode", mode), real("order", order),
                                  isinstance(spin, str), choice("format", format, _core.Format))

    def coefficients(self, quantity: Quantity, mode: tuple[int, int] | None = None, *, order: float = 5.5,
                     spin: Values = 0, digits: int | None = None) -> dict[tuple[int, int], Any]:
        """The coefficient of v^k (ln v)^j for each (k, j): floats, or with digits mpmath numbers."""
        if isinstance(spin, str) and spin == "symbolic":
            raise ArgumentError("coefficients are numbers, and need a value of the spin", "spin", spin)
        value = f"{real('spin', spin):.140e}" if digits is None else text_of("spin", spin)
        places = None if digits is None else checked_digits(digits)
        pair = None if mode is None else mode_of("mode", mode)
        if quantity != "memory":
            terms, i_power = self._native.rounded(choice("quantity", quantity, _core.Quantity), pair,
                                                  real("order", order), value)
        elif pair is not None and pair[1] == 0:
            terms, i_power = self._native.memory(pair[0], real("order", order), value), 0
        else:
            raise ArgumentError(f"the memory has the modes (l, 0), not {mode}", "mode", range="(l, 0)")
        if places is None:
            return {(k, j): complex(0, float(text)) if i_power else float(text) for k, j, text in terms}
        return {(k, j): from_text(("0", text) if i_power else text, places) for k, j, text in terms}

    def series(self, quantity: Quantity, mode: tuple[int, int] | None = None, *, order: float = 5.5,
               spin: Values = 0, digits: int | None = None) -> Any:
        """A SymPy expression in Symbol("v"), and for spin="symbolic" in Symbol("a").

        It is exact, unless the spin is another number than 0, digits are given, or the quantity is the memory.
        """
        sympy = optional_module("sympy", "series")
        if digits is None and quantity != "memory" and _is_exact(spin):
            return sympy.sympify(self.text(quantity, mode, order=order, spin=spin, format="sympy"))
        v, places = sympy.Symbol("v"), 17 if digits is None else digits
        terms = self.coefficients(quantity, mode, order=order, spin=spin, digits=places).items()
        return sympy.Add(*((sympy.Float(c.real, places) + sympy.I * sympy.Float(c.imag, places))
                           * v ** k * sympy.log(v) ** j for (k, j), c in terms))


@functools.cache
def _shared() -> Derivation:
    return Derivation()


@functools.cache
def _shared_generic() -> GenericDerivation:
    return GenericDerivation()


def series(quantity: Quantity | TwoBodyQuantity | GenericQuantity, mode: tuple[int, ...] | None = None, *,
           order: float | None = None, spin: Values = 0, digits: int | None = None, mass_ratio: Values = None,
           small_spin: Values = 0, x: Values = None, e_order: int | None = None) -> Any:
    """A PN series as a SymPy expression: by default to 5.5PN, as in Derivation.series.

    With a mass_ratio it is that of two bodies, as in TwoBodySeries. With x or e_order, or for a quantity of theirs
    alone, it is that of general orbits, as in GenericDerivation.series.
    """
    name: Any = quantity
    index: Any = mode
    general = {key: value for key, value in dict(x=x, e_order=e_order).items() if value is not None}
    is_general = general or (name in get_args(GenericQuantity) and name not in get_args(Quantity))
    if is_general and mass_ratio is not None:
        raise ArgumentError("general orbits are those of a test mass, and take no mass_ratio", "mass_ratio", mass_ratio)
    if mass_ratio is not None:
        bodies = dict(mass_ratio=mass_ratio, spin=spin, small_spin=small_spin)
        return TwoBodySeries(name, index, **bodies, order=order).expression(digits)
    if isinstance(small_spin, str) or real("small_spin", small_spin) != 0:
        raise ArgumentError("small_spin needs a mass_ratio", "small_spin", small_spin)
    if is_general:
        return _shared_generic().series(name, index, order=_core.generic_order if order is None else order, spin=spin,
                                        digits=digits, **general)
    if name not in get_args(Quantity) and name in get_args(TwoBodyQuantity):
        raise ArgumentError(f"the quantity {name} needs a mass_ratio", "quantity", name)
    return _shared().series(name, index, order=5.5 if order is None else order, spin=spin, digits=digits)
