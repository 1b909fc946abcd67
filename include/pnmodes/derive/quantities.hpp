// The physical series, each from the logarithm of a mode's amplitude.
#pragma once

#include "../core/newtonian.hpp"
#include "multipole.hpp"

namespace pnmodes {

enum class Quantity { H_hat, psi, rho, delta, flux, horizon_flux };

namespace detail {

/// The real part, or for `imaginary` = 1 the imaginary part, of a series in w = i v and i pi, as a series in v and pi.
template <class Q>
SymbolicSeries<Q> part_in_v(const SymbolicSeries<Q>& series, int imaginary) {
    return series.map([&](int k, const Polynomial<Q>& c) {
        return c.signed_by([&](const Monomial& monomial) {
            const int turns = k + at(monomial.powers, symbol::pi) - imaginary;
            return turns % 2 != 0 ? 0 : alternating(turns / 2);
        });
    });
}

/// ln(S_eff T_lm) in w, up to O(w^order), where 2k r0s = 2 epsilon / sqrt(e).
template <class Q>
SymbolicSeries<Q> log_source_and_tail(Mode mode, int order) {
    using Rational = PowerSeries<Q>;
    const Rational x = variable<Q>(order / 3 + 1);
    const Rational half_x = x / Rational(2);
    const auto tail = gamma_series(mode.l + 1, -x) * exp_of(symbol::pi, -half_x) * exp_of(symbol::eulerlog, x) *
                      exp_of(symbol::ln_2v2, x);
    const Rational w2 = power(variable<Q>(order), 2);
    const Rational momentum = relative_log(Rational(1) + Rational(3) * w2) / Rational(-2);
    const Rational source = parity(mode) == 0 ? momentum + relative_log(Rational(1) + w2 + w2) : momentum;
    return (tail.logarithm() - symbolic(half_x)).substituted(Q(-2 * mode.m), 3) + symbolic(source);
}

/// How gamma + ln(2m) appears in a result: in gamma and the logarithms of primes, or as the one symbol eulerlog,
/// which takes far fewer terms when they are only to be rounded.
enum class Logarithms { of_primes, compact };

/// With ln v taken out of eulerlog and of ln(2 v^2).
template <class Q>
SymbolicSeries<Q> with_explicit_lnv(const SymbolicSeries<Q>& series, int m, Logarithms logarithms) {
    using P = Polynomial<Q>;
    P eulerlog = P::of_symbol(symbol::lnv) +
                 P::of_symbol(logarithms == Logarithms::compact ? symbol::eulerlog : symbol::euler_gamma);
    for (int i = 0, rest = 2 * m; rest > 1 && logarithms == Logarithms::of_primes; ++i) {
        for (; rest % at(symbol::primes, i) == 0; rest /= at(symbol::primes, i))
            eulerlog += P::of_symbol(symbol::first_prime + i);
    }
    const P ln_2v2 = P::of_symbol(symbol::first_prime) + P::of_symbol(symbol::lnv) * Q(2);
    return series.map(
        [&](int, const P& c) { return c.substituted(symbol::ln_2v2, ln_2v2).substituted(symbol::eulerlog, eulerlog); });
}

/// One quantity through v^last_power beyond its first term (for psi and delta, through v^last_power).
/// H_hat comes divided by its first term.
template <class Q>
SymbolicSeries<Q> quantity_series(Quantity quantity, Mode mode, const LogAmplitude<Q>& amplitude, int last_power) {
    const int order = last_power + 1;
    const auto scaled = [](const SymbolicSeries<Q>& series, const Q& factor) {
        return series.map([&](int, const Polynomial<Q>& c) { return c * factor; });
    };
    SymbolicSeries<Q> logarithm = amplitude.logarithm.truncated(order);
    if (quantity == Quantity::rho || quantity == Quantity::delta)
        logarithm = logarithm - log_source_and_tail<Q>(mode, order);

    switch (quantity) {
    case Quantity::H_hat: return exp(part_in_v(logarithm, 0));
    case Quantity::psi: return scaled(part_in_v(logarithm, 1), Q(Q(-1) / mode.m));
    case Quantity::rho: return exp(scaled(part_in_v(logarithm, 0), Q(Q(1) / mode.l)));
    case Quantity::delta: return part_in_v(logarithm, 1);
    default:
        return scaled(exp(scaled(part_in_v(logarithm, 0), Q(2))),
                      Q(newtonian_flux_coefficient<Q>(mode) * amplitude.lead * amplitude.lead))
            .shifted(newtonian_flux_power(mode) + 2 * amplitude.v_power);
    }
}

} // namespace detail
} // namespace pnmodes
