// The physical series, each from the logarithm of a mode's amplitude.
#pragma once

#include <vector>

#include "../algebra/algebras.hpp"
#include "../core/newtonian.hpp"
#include "../pn/coefficients.hpp"
#include "multipole.hpp"

namespace pnmodes {

/// The series that a Derivation gives for one mode of a circular orbit.
enum class Quantity {
    H_hat,       ///< The paper's amplitude of h_lm, relative to the leading h_22.
    psi,         ///< The phase psi_lm that goes with H_hat, without its orbital part.
    rho,         ///< The amplitude correction rho_lm of the factorized mode.
    delta,       ///< The phase correction delta_lm of the factorized mode.
    flux,        ///< The flux of energy to infinity in h_lm, in units of (mu/M)^2.
    horizon_flux ///< The flux of energy into the horizon in the spheroidal mode, in units of (mu/M)^2.
};

namespace detail {

/// The Newtonian h_lm over 4 sqrt(4 pi) pi y_l, as a term in w. Its square times m^2 4 pi y_l^2 Omega^2 is the flux.
template <class Algebra, class Q = typename Algebra::Rational>
AlgebraicSeries<Algebra> newtonian_term(Mode mode) {
    const int first = mode.l + parity(mode);
    const Q size =
        times_multipole_growth(Q(alternating(first) * (mode.l + 2) * (parity(mode) == 0 ? mode.l + 1 : 2)), mode, Q(1));
    return AlgebraicSeries<Algebra>::term(typename Algebra::Field(size), first);
}

/// The spheroidal modes in a spherical one, with the powers that each needs. S_jm holds Y_lm at order (a omega)^|l-j|.
inline std::vector<Request> spheroidal_parts(const Request& whole) {
    const auto [l, m] = whole.mode;
    std::vector<Request> parts;
    for (int j = std::max(m, 2); j <= l + whole.last_power / 3; ++j) {
        const int delay = 3 * magnitude(j - l) + leading_power({j, m}) - leading_power(whole.mode);
        if (delay <= whole.last_power) parts.push_back({{j, m}, whole.last_power - delay});
    }
    return parts;
}

/// ln(h_lm / h^N_lm), from logarithm_of(a spheroidal mode). The tails cancel between the modes of one m.
template <class Algebra, class Function>
FullSeries<Algebra> spherical_logarithm(const Algebra& algebra, const Request& whole, Function logarithm_of) {
    using Q = typename Algebra::Rational;
    using Orbit = OrbitSeries<Algebra>;
    const auto [l, m] = whole.mode;
    FullSeries<Algebra> own = logarithm_of(whole.mode).truncated(whole.last_power + 1);
    if (!algebra.has_spin()) return own;
    FullSeries<Algebra> sum = FullSeries<Algebra>::unknown(whole.last_power + 1);
    for (const auto& [mode, last_power] : spheroidal_parts(whole)) {
        const SpheroidalSeries<Q> harmonic(mode, magnitude(mode.l - l) + last_power / 3 + 1);
        const auto share = harmonic.weight_in_spherical(l);
        const auto factor = Orbit::from_x(Orbit::from_c(algebra, share), m) * newtonian_term<Algebra>(mode) /
                            newtonian_term<Algebra>(whole.mode);
        sum = sum + symbolic<Algebra>(factor) * exp((logarithm_of(mode) - own).truncated(last_power + 1));
    }
    return own + relative_log(sum);
}

/// ln(S_eff T_lm) in w, up to O(w^order), where 2k r0s = 2 epsilon / sqrt(e).
template <class Algebra>
FullSeries<Algebra> log_source_and_tail(const Algebra& algebra, Mode mode, int order) {
    using Series = AlgebraicSeries<Algebra>;
    const SpecialFunctions Gamma(algebra, mode.m);
    const OrbitSeries orbit(algebra, order);
    const Series x = Series::variable(order / 3 + 1);
    const Series half_x = x / Series(2);
    const auto tail = Gamma(mode.l + 1, -x) * Gamma.half_turns(-half_x) * Gamma.two_epsilon_to(x);
    return orbit.from_x(tail.logarithm() - symbolic<Algebra>(half_x), mode.m) +
           symbolic<Algebra>(log_effective_source(parity(mode), orbit));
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
    if (logarithms == Logarithms::of_primes)
        for_each_prime_factor(2 * m, [&](int i) { eulerlog += P::of_symbol(symbol::first_prime + i); });
    const P ln_2v2 = P::of_symbol(symbol::first_prime) + P::of_symbol(symbol::lnv) * Q(2);
    return series.map(
        [&](int, const P& c) { return c.substituted(symbol::ln_2v2, ln_2v2).substituted(symbol::eulerlog, eulerlog); });
}

/// One quantity in v, as far as the amplitude is known. H_hat comes divided by its first term.
template <class Algebra>
typename Algebra::Result quantity_series(const Algebra& algebra, Quantity quantity, Mode mode,
                                         const LogAmplitude<Algebra>& amplitude) {
    using Q = typename Algebra::Rational;
    using Full = FullSeries<Algebra>;
    Full logarithm = amplitude.logarithm;
    if (quantity == Quantity::rho || quantity == Quantity::delta)
        logarithm = logarithm - log_source_and_tail(algebra, mode, logarithm.order());
    const auto root_of_square = [&](int n) { return exp((logarithm + conjugate<Algebra>(logarithm)) / Full(n)); };

    switch (quantity) {
    case Quantity::H_hat: return Algebra::in_v(root_of_square(2), 0);
    case Quantity::psi: return Algebra::in_v(logarithm / Full(-mode.m), 1);
    case Quantity::rho: return Algebra::in_v(root_of_square(2 * mode.l), 0);
    case Quantity::delta: return Algebra::in_v(logarithm, 1);
    default:
        const typename Algebra::Symbolic newtonian(typename Algebra::Field(newtonian_flux_coefficient<Q>(mode)));
        return Algebra::in_v(symbolic<Algebra>(amplitude.weight, newtonian) * root_of_square(1), 0)
            .shifted(newtonian_flux_power(mode));
    }
}

} // namespace detail
} // namespace pnmodes
