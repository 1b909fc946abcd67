// A derived series, with exact coefficients.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "../math/series.hpp"
#include "fixed_point.hpp"
#include "transcendental.hpp"

namespace pnmodes {

enum class Constant { pi, euler_gamma, zeta, log };

/// pi^power, gamma^power, zeta(argument)^power or ln(argument)^power, where the argument is odd or prime.
struct ExactFactor {
    Constant constant;
    int argument;
    int power;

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

inline ExactFactor factor_of_symbol(int index, int power) {
    if (index == symbol::pi) return {Constant::pi, 0, power};
    if (index == symbol::euler_gamma) return {Constant::euler_gamma, 0, power};
    if (index < symbol::first_prime) return {Constant::zeta, 3 + 2 * (index - symbol::first_zeta), power};
    return {Constant::log, at(symbol::primes, index - symbol::first_prime), power};
}

} // namespace detail

template <class Q>
class Derivation;

/// prefactor() times the sum of terms(), which are complete through v^last_power().
template <class Q>
class ExactSeries {
public:
    [[nodiscard]] int last_power() const { return series_.order() - 1; }
    [[nodiscard]] const ExactPrefactor<Q>& prefactor() const { return prefactor_; }

    /// By rising power of v, and then of ln v.
    [[nodiscard]] std::vector<ExactTerm<Q>> terms() const {
        std::vector<ExactTerm<Q>> all;
        series_.for_each([&](int k, const detail::Polynomial<Q>& coefficient) {
            for (const auto& [j, group] : detail::by_lnv_power(coefficient)) {
                for (const auto& [monomial, rational] : group) all.push_back({k, j, rational, factors(monomial)});
            }
        });
        return all;
    }

    /// The series times its prefactor, but for the power of i, with each coefficient to the full precision of T.
    template <class T>
    [[nodiscard]] Series<T> rounded() const {
        using namespace detail;
        using W = Wide<ScalarOf<T>>;
        CoefficientRounder<W, Q> round;
        const auto rational = [&](const Q& value) { return round(std::vector{std::pair(Monomial{}, value)}); };
        const W scale = rational(prefactor_.rational) * sqrt(rational(prefactor_.radicand));
        Series<T> result(last_power());
        round_series(series_, round).for_each([&](int k, int j, const W& c) {
            result.add(k, j, static_cast<T>(W(scale * c)));
        });
        return result;
    }

private:
    friend class Derivation<Q>;

    explicit ExactSeries(detail::SymbolicSeries<Q> series, ExactPrefactor<Q> prefactor = {})
        : series_(std::move(series)), prefactor_(std::move(prefactor)) {}

    static std::vector<ExactFactor> factors(const detail::Monomial& monomial) {
        std::vector<ExactFactor> found;
        for (int index = 0; index < detail::symbol::count; ++index) {
            const int power = detail::at(monomial.powers, index);
            if (power > 0 && index != detail::symbol::lnv) found.push_back(detail::factor_of_symbol(index, power));
        }
        return found;
    }

    detail::SymbolicSeries<Q> series_;
    ExactPrefactor<Q> prefactor_;
};

} // namespace pnmodes
