// A derived series, with exact coefficients.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "../math/series.hpp"
#include "algebras.hpp"
#include "fixed_point.hpp"

namespace pnmodes {

enum class Constant { pi, euler_gamma, zeta, log, spin, kappa, polygamma_re, polygamma_im, log_spin, spin_sign };

/// A power of pi, gamma, zeta(argument) for an odd argument, ln(argument) for a prime, the spin a, kappa = sqrt(1 -
/// a^2), or the real or imaginary part of Psi_n for one m (math/polygamma.hpp), where argument = 1000 n + m. The
/// slowest harmonics of general orbits add ln |a| and the sign of a.
struct ExactFactor {
    Constant constant;
    int argument;
    int power;

    friend bool operator==(const ExactFactor&, const ExactFactor&) = default;
    friend auto operator<=>(const ExactFactor&, const ExactFactor&) = default;
};

/// rational x factors x v^v_power x (ln v)^lnv_power
template <class Q>
struct ExactTerm {
    int v_power;
    int lnv_power;
    Q rational;
    std::vector<ExactFactor> factors;
};

/// rational x sqrt(radicand) x i^i_power. It is 1 for every quantity but H_hat.
template <class Q>
struct ExactPrefactor {
    Q rational = 1;
    Q radicand = 1; // a whole number without square factors
    int i_power = 0;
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

/// prefactor() times the sum of terms(), which are complete through v^last_power().
template <class Q>
class ExactSeries {
public:
    [[nodiscard]] int last_power() const { return parts_.at(0).order() - 1; }
    [[nodiscard]] bool has_spin() const { return has_spin_; }
    [[nodiscard]] const ExactPrefactor<Q>& prefactor() const { return prefactor_; }

    /// By rising power of v, and then of ln v.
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

    /// The series times its prefactor, but for the power of i, with each coefficient to the full precision of T.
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
