// A derived series, with exact coefficients.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "../math/series.hpp"
#include "algebras.hpp"
#include "fixed_point.hpp"

namespace pnmodes {

/// The kinds of constants whose powers stand in an exact coefficient. With kappa = sqrt(1 - a^2) and the digamma
/// function psi, a spinning hole brings in
///
///     Psi_0 = psi(1 + i m a / kappa) + gamma + ln kappa,      Psi_n = psi^(n)(1 + i m a / kappa) / kappa^n.
enum class Constant {
    pi,           ///< The number pi.
    euler_gamma,  ///< Euler's constant, gamma.
    zeta,         ///< Riemann's zeta(argument), for an odd argument.
    log,          ///< The logarithm ln(argument), for a prime argument.
    spin,         ///< The spin a.
    kappa,        ///< The root sqrt(1 - a^2).
    polygamma_re, ///< The real part of Psi_n for one m, where the argument is 1000 n + m.
    polygamma_im, ///< The imaginary part of Psi_n for one m, where the argument is 1000 n + m.
    log_spin,     ///< The logarithm ln |a|, which only the slowest harmonics of general orbits have.
    spin_sign     ///< The sign of a, which only the slowest harmonics of general orbits have.
};

/// A power of one constant in an exact coefficient, such as pi^2, zeta(3) or ln 2.
struct ExactFactor {
    Constant constant; ///< Which constant it is.
    int argument;      ///< The argument of zeta or of the logarithm, 1000 n + m for Psi_n, and otherwise 0.
    int power;         ///< The exponent, which is at least 1.

    /// Whether the constants, the arguments and the powers are all equal.
    friend bool operator==(const ExactFactor&, const ExactFactor&) = default;
    /// Orders factors by their constant, then by their argument, and then by their power.
    friend auto operator<=>(const ExactFactor&, const ExactFactor&) = default;
};

/// One term of an ExactSeries: a rational, times its factors, times v^v_power (ln v)^lnv_power.
template <class Q>
struct ExactTerm {
    int v_power;                      ///< The power of v.
    int lnv_power;                    ///< The power of ln v.
    Q rational;                       ///< The rational part of the coefficient, with its sign.
    std::vector<ExactFactor> factors; ///< The constants that multiply the rational. There may be none.
};

/// The factor rational sqrt(radicand) i^i_power before an ExactSeries. It is 1 for every quantity but H_hat.
template <class Q>
struct ExactPrefactor {
    Q rational = 1;  ///< The rational part, with its sign.
    Q radicand = 1;  ///< The number under the root, which is whole and has no square factors.
    int i_power = 0; ///< The power of i, which is 0 or 1.
};

namespace detail {

/// The terms of a coefficient, by the power of ln v.
template <class Q>
auto by_lnv_power(const Polynomial<Q>& coefficient) {
    std::map<int, std::vector<std::pair<Monomial, Q>>> groups;
    coefficient.for_each([&](const Monomial& monomial, Q rational) {
        groups[at(monomial.powers, symbol::lnv)].emplace_back(monomial, std::move(rational));
    });
    return groups;
}

template <class T, class Q>
Series<T> round_series(const SymbolicSeries<Q>& exact, CoefficientRounder<T, Q>& round) {
    Series<T> series(exact.order() - 1);
    exact.for_each([&](int k, const Polynomial<Q>& coefficient) {
        for (const auto& [j, terms] : by_lnv_power(coefficient)) series.add(k, j, round(terms));
    });
    return series;
}

/// A series times a prefactor, but for its power of i.
template <class T, class Q, class W>
Series<T> scaled_by(const ExactPrefactor<Q>& prefactor, const Series<W>& series) {
    CoefficientRounder<W, Q> round;
    const auto rational = [&](const Q& value) { return round(std::vector{std::pair(Monomial{}, value)}); };
    const W scale = rational(prefactor.rational) * sqrt(rational(prefactor.radicand));
    Series<T> result(series.last_power());
    series.for_each([&](int k, int j, const W& c) { result.add(k, j, static_cast<T>(W(scale * c))); });
    return result;
}

inline ExactFactor factor_of_symbol(int index, int power, int m) {
    if (const int place = index - symbol::first_polygamma; place >= 0)
        return {place % 2 == 0 ? Constant::polygamma_re : Constant::polygamma_im, 1000 * (place / 2) + m, power};
    if (index >= symbol::ln_spin)
        return {index == symbol::ln_spin ? Constant::log_spin : Constant::spin_sign, 0, power};
    if (index >= symbol::spin) return {index == symbol::spin ? Constant::spin : Constant::kappa, 0, power};
    if (index == symbol::pi) return {Constant::pi, 0, power};
    if (index == symbol::euler_gamma) return {Constant::euler_gamma, 0, power};
    if (index < symbol::first_prime) return {Constant::zeta, symbol::zeta_argument(index), power};
    return {Constant::log, at(symbol::primes, index - symbol::first_prime), power};
}

/// A root as a rational times that of a whole number without square factors. No prime of it is above `largest`.
template <class Q>
std::pair<Q, Q> square_free_root(const Q& square, int largest) {
    using Integer = typename Polynomial<Q>::Integer;
    Integer radicand = numerator(square) * denominator(square);
    Q rational = 1 / Q(denominator(square));
    for (int p = 2; p <= largest; ++p) {
        for (; Integer(radicand % (p * p)).is_zero(); radicand /= p * p) rational *= p;
    }
    return {rational, Q(radicand)};
}

/// All but ln v.
inline std::vector<ExactFactor> factors_of(const Monomial& monomial, int m) {
    std::vector<ExactFactor> found;
    for (int index = 0; index < symbol::count; ++index) {
        const int power = at(monomial.powers, index);
        if (power > 0 && index != symbol::lnv) found.push_back(factor_of_symbol(index, power, m));
    }
    return found;
}

/// The terms that hold polygamma functions, or those that hold none.
template <class Q>
Polynomial<Q> polygamma_part(const Polynomial<Q>& c, bool with) {
    return c.signed_by([&](const Monomial& monomial) {
        const auto first = monomial.powers.begin() + symbol::first_polygamma;
        return std::any_of(first, monomial.powers.end(), std::identity()) == with ? 1 : 0;
    });
}

} // namespace detail

template <class Q>
class Derivation;

/// A series in v and ln v with exact coefficients, as a Derivation gives it. Its value is prefactor() times the sum of
/// terms(). Q is the type of the rationals.
template <class Q>
class ExactSeries {
public:
    /// The power of v through which the terms are complete.
    [[nodiscard]] int last_power() const { return parts_.at(0).order() - 1; }
    /// Whether the spin is a symbol in the terms. If not, the series is that of a hole without spin.
    [[nodiscard]] bool has_spin() const { return has_spin_; }
    /// The factor that multiplies every term.
    [[nodiscard]] const ExactPrefactor<Q>& prefactor() const { return prefactor_; }

    /// The terms that are not zero, by rising power of v and then of ln v.
    [[nodiscard]] std::vector<ExactTerm<Q>> terms() const {
        std::map<std::pair<int, int>, std::vector<ExactTerm<Q>>> by_powers;
        for (const auto& part : parts_) {
            part.second.for_each([&](int k, const detail::Polynomial<Q>& coefficient) {
                coefficient.for_each([&](const detail::Monomial& monomial, const Q& rational) {
                    const int j = detail::at(monomial.powers, detail::symbol::lnv);
                    by_powers[{k, j}].push_back({k, j, rational, detail::factors_of(monomial, part.first)});
                });
            });
        }
        std::vector<ExactTerm<Q>> all;
        for (const auto& group : by_powers) all.insert(all.end(), group.second.begin(), group.second.end());
        return all;
    }

    /// The series times its prefactor, but for the power of i, with each coefficient to the full precision of T. A
    /// series with a symbolic spin throws std::invalid_argument.
    template <class T>
    [[nodiscard]] Series<T> rounded() const {
        using namespace detail;
        using W = Wide<ScalarOf<T>>;
        if (has_spin_)
            fail<std::invalid_argument>("ExactSeries::rounded",
                                        {"this series holds the spin as a symbol; pass Derivation a value of it"});
        CoefficientRounder<W, Q> round;
        return scaled_by<T>(prefactor_, round_series(parts_.at(0), round));
    }

private:
    friend class Derivation<Q>;

    ExactSeries(bool has_spin, ExactPrefactor<Q> prefactor) : prefactor_(std::move(prefactor)), has_spin_(has_spin) {}

    /// Adds the series of a mode.
    void add(int m, const detail::SymbolicSeries<Q>& series) {
        using namespace detail;
        for (const bool own : {false, true}) {
            auto& part = parts_[own ? m : 0];
            part = part + series.map([&](int, const Polynomial<Q>& c) { return polygamma_part(c, own); });
        }
    }

    std::map<int, detail::SymbolicSeries<Q>>
        parts_; // the terms with the polygamma functions of each m, and at 0 the rest
    ExactPrefactor<Q> prefactor_;
    bool has_spin_;
};

} // namespace pnmodes
