// Products of gamma functions and powers, as series in x = i epsilon.
//
// Each is a rational series times the exponential of a series that is linear in the transcendental numbers, so
// products cost little, and the transcendentals are multiplied out last. Euler's constant is left out: in every
// physical quantity it accompanies ln(2mv), and the symbol eulerlog stands for both.
#pragma once

#include "../math/gamma.hpp"
#include "polynomial.hpp"
#include "power_series.hpp"

namespace pnmodes::detail {

template <class Q>
using SymbolicSeries = PowerSeries<Polynomial<Q>>;

/// factor times a rational series.
template <class Q>
SymbolicSeries<Q> symbolic(const PowerSeries<Q>& series, const Polynomial<Q>& factor = Polynomial<Q>(1)) {
    return series.map([&](int, const Q& c) { return factor * c; });
}

/// rational e^exponent
template <class Q>
struct Transcendental {
    PowerSeries<Q> rational = PowerSeries<Q>(1);
    SymbolicSeries<Q> exponent = {};

    friend Transcendental operator*(const Transcendental& a, const Transcendental& b) {
        return {a.rational * b.rational, a.exponent + b.exponent};
    }
    friend Transcendental operator/(const Transcendental& a, const Transcendental& b) {
        return {a.rational / b.rational, a.exponent - b.exponent};
    }

    /// Multiplied out, up to O(x^order).
    [[nodiscard]] SymbolicSeries<Q> expanded(int order) const {
        const int terms = order - rational.valuation();
        if (terms <= 0) return SymbolicSeries<Q>::unknown(order);
        return symbolic(rational.truncated(order)) * exp(exponent.truncated(terms));
    }

    /// The logarithm of this over its first term.
    [[nodiscard]] SymbolicSeries<Q> logarithm() const { return symbolic(relative_log(rational)) + exponent; }
};

/// e^(s y) for the symbol y: a power of e^(i pi), of 2mv or of 2v^2.
template <class Q>
Transcendental<Q> exp_of(int index, const PowerSeries<Q>& s) {
    return {PowerSeries<Q>(1), symbolic(s, Polynomial<Q>::of_symbol(index))};
}

/// Gamma(whole + s) for s = O(x), from ln Gamma(1 + s) = -gamma s + sum over k >= 2 of zeta(k) (-s)^k / k.
template <class Q>
Transcendental<Q> gamma_series(int whole, const PowerSeries<Q>& s) {
    using Rational = PowerSeries<Q>;
    Transcendental<Q> result{Rational(1).truncated(s.order()), SymbolicSeries<Q>::unknown(s.order())};
    for (int k = 1; k < whole; ++k) result.rational = result.rational * (Rational(k) + s);
    for (int k = whole; k < 1; ++k) result.rational = result.rational / (Rational(k) + s);

    const List<Q> stirling = stirling_coefficients<Q>(s.order() / 2 + 1);
    Rational term = -s;
    Q factorial(1); // (k - 2)!
    for (int k = 2; k * s.valuation() < s.order(); factorial *= k - 1, ++k) {
        term = (term * -s).truncated(s.order());
        // For even k, zeta(k) = -B_k (2 i pi)^k / (2 k!).
        const auto zeta = k % 2 != 0 ? Polynomial<Q>::of_symbol(symbol::zeta(k))
                                     : Polynomial<Q>::of_symbol(symbol::pi, k) *
                                           Q(-at(stirling, k / 2 - 1) * power(Q(2), k - 1) / factorial);
        result.exponent = result.exponent + symbolic(term, zeta / Q(k));
    }
    return result;
}

} // namespace pnmodes::detail
