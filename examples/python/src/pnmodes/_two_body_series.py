"""The PN series of two bodies, exactly or as numbers."""
from fractions import Fraction
from typing import Any, Literal

from . import _core
from ._built import Built
from ._errors import ArgumentError
from ._numbers import Values, checked_digits, choice, from_text, mode_of, optional_module, optional_real, real

TwoBodyQuantity = Literal["H_hat", "psi", "rho", "delta", "f_spin", "flux", "memory", "energy", "conservative_energy",
                          "angular_momentum"]
Format = Literal["latex", "mathematica", "sympy", "cpp"]


def fraction_of(name: str, value: Values) -> str | None:
    """None stands for a symbol."""
    if isinstance(value, str) and value == "symbolic":
        return None
    try:
        if isinstance(value, (str, Fraction)):
            return str(Fraction(value))
        if hasattr(value, "is_Rational") or hasattr(value, "man_exp"):  # one of SymPy's or mpmath's
            return str(optional_module("sympy", "series").Rational(optional_module("sympy", "series").sympify(value)))
        return str(Fraction(real(name, value)))
    except (ValueError, OverflowError, ZeroDivisionError) as error:
        raise ArgumentError(f"{name} must be a finite number or 'symbolic', not {value!r}", name, value) from error


class TwoBodySeries(Built):
    """A series of two black holes with aligned spins: that of one signed mode, or without a mode that of the orbit.

    mass_ratio, spin and small_spin are numbers, fractions such as "1/3", or "symbolic". A float counts with its exact
    binary value. The symbols are nu, a and b. By default it has every published term.
    """

    def __init__(self, quantity: TwoBodyQuantity, mode: tuple[int, int] | None = None, *, mass_ratio: Values,
                 spin: Values = 0, small_spin: Values = 0, order: float | None = None) -> None:
        given = self._remember(locals())
        self._native = _core.TwoBodySeries(
            choice("quantity", quantity, _core.TwoBodyQuantity), None if mode is None else mode_of("mode", given.mode),
            **{name: fraction_of(name, getattr(given, name)) for name in ("mass_ratio", "spin", "small_spin")},
            order=optional_real("order", given.order))

    def text(self, format: Format = "latex") -> str:
        """The exact series as LaTeX, Mathematica, SymPy or C++ text, for pasting into a paper or another code."""
        return self._native.text(choice("format", format, _core.Format))

    def coefficients(self, digits: int | None = None) -> dict[tuple[int, int], Any]:
        """The coefficient of v^k (ln v)^j for each (k, j): floats, or with digits mpmath numbers."""
        re, im = ({(k, j): text for k, j, text in part} for part in self._native.rounded())
        is_complex = self._arguments["quantity"] == "H_hat"
        texts = {key: (re.get(key, "0"), im.get(key, "0")) for key in sorted({*re, *im})}
        if digits is None:
            return {key: complex(float(x), float(y)) if is_complex else float(x) for key, (x, y) in texts.items()}
        return {key: from_text(pair if is_complex else pair[0], checked_digits(digits)) for key, pair in texts.items()}

    def expression(self, digits: int | None = None) -> Any:
        """A SymPy expression in Symbol("v") and the symbols. It is exact unless digits are given."""
        exact = optional_module("sympy", "series").sympify(self.text("sympy"))
        return exact if digits is None else exact.evalf(checked_digits(digits))
