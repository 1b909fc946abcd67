"""The PN series of eccentric and inclined orbits, exactly or as numbers."""
from typing import Any, Literal

from . import _core
from ._built import Built
from ._errors import ArgumentError
from ._generic_inspiral import Index, index_of
from ._numbers import Progress, Values, checked_digits, choice, from_text, optional_module, real, whole
from ._two_body_series import Format, fraction_of

GenericQuantity = Literal["flux", "l_flux", "q_flux", "horizon_flux", "l_horizon_flux", "q_horizon_flux", "amplitude",
                          "omega_r", "omega_theta", "omega_phi"]

_EXACT_VALUES = dict(spin=("0",), x=("-1", "0", "1"))


def _request(quantity: str, index: Index | None, order: float, e_order: int) -> _core.GenericSeriesRequest:
    return _core.GenericSeriesRequest(choice("quantity", quantity, _core.GenericQuantity), real("order", order),
                                      whole("e_order", e_order), None if index is None else index_of(index))


def _is_exact(name: str, value: Values) -> bool:
    return fraction_of(name, value) in (None, *_EXACT_VALUES[name])


def _exact_value(name: str, value: Values) -> int | None:
    if not _is_exact(name, value):
        allowed = ", ".join((*_EXACT_VALUES[name], "symbolic"))
        raise ArgumentError(f"in an exact series {name} is one of {allowed}, not {value!r}", name, value, allowed)
    fraction = fraction_of(name, value)
    return None if fraction is None else int(fraction)


def _number(name: str, value: Values) -> str:
    if (fraction := fraction_of(name, value)) is None:
        raise ArgumentError(f"coefficients are numbers, and need a value of {name}", name, value)
    return fraction


class GenericDerivation(Built):
    """Derives the PN series of eccentric and inclined orbits, in u = p^(-1/2), ln u and e.

    An amplitude needs an index (l, m, k, n); with one, a flux is that of the signed harmonic. A series runs through
    u^(2 order) beyond its first term, and through e^e_order. The spin and x are numbers, text such as "0.9" or "1/3",
    or "symbolic". A float counts with its exact binary value. The three fluxes of a wave are derived together.

    It works on `threads` threads, by default one for each core, and reports to progress(done, total).
    """

    def __init__(self, *, threads: int = 0, progress: Progress | None = None) -> None:
        given = self._remember(locals())
        self._native = _core.GenericDerivation(whole("threads", given.threads), progress)

    def text(self, quantity: GenericQuantity, index: Index | None = None, *, order: float = _core.generic_order,
             e_order: int = _core.generic_e_order, spin: Values = 0, x: Values = 1, format: Format = "latex") -> str:
        """The exact series as text, for a spin that is 0 or "symbolic", and an x that is -1, 0, 1 or "symbolic"."""
        return self._native.exact(_request(quantity, index, order, e_order), _exact_value("spin", spin),
                                  _exact_value("x", x), choice("format", format, _core.Format))

    def coefficients(self, quantity: GenericQuantity, index: Index | None = None, *,
                     order: float = _core.generic_order, e_order: int = _core.generic_e_order, spin: Values = 0,
                     x: Values = 1, digits: int | None = None) -> dict[tuple[int, int, int], Any]:
        """The coefficient of u^k (ln u)^j e^n for each (k, j, n): floats, or with digits mpmath numbers."""
        places = None if digits is None else checked_digits(digits)
        parts: dict[tuple[int, int, int], list[str]] = {}
        for k, j, n, i_power, text in self._native.rounded(_request(quantity, index, order, e_order),
                                                           _number("spin", spin), _number("x", x)):
            parts.setdefault((k, j, n), ["0", "0"])[i_power] = text
        is_complex = quantity == "amplitude"
        if places is None:
            return {key: complex(float(re), float(im)) if is_complex else float(re) for key, (re, im) in parts.items()}
        return {key: from_text(pair if is_complex else pair[0], places) for key, pair in parts.items()}

    def series(self, quantity: GenericQuantity, index: Index | None = None, *, order: float = _core.generic_order,
               e_order: int = _core.generic_e_order, spin: Values = 0, x: Values = 1, digits: int | None = None) -> Any:
        """A SymPy expression in Symbol("u") and Symbol("e"), and in the symbols a and x.

        It is exact where `text` is, unless digits are given.
        """
        sympy = optional_module("sympy", "series")
        given: dict[str, Any] = dict(order=order, e_order=e_order, spin=spin, x=x)
        has_symbol = None in (fraction_of("spin", spin), fraction_of("x", x))
        if has_symbol or (digits is None and _is_exact("spin", spin) and _is_exact("x", x)):
            exact = sympy.sympify(self.text(quantity, index, **given, format="sympy"))
            return exact if digits is None else exact.evalf(checked_digits(digits))
        (u, e), places = sympy.symbols("u e"), 17 if digits is None else digits
        terms = self.coefficients(quantity, index, **given, digits=places).items()
        return sympy.Add(*((sympy.Float(c.real, places) + sympy.I * sympy.Float(c.imag, places))
                           * u ** k * sympy.log(u) ** j * e ** n for (k, j, n), c in terms))
