// The paper's exact tables, rounded to a scalar type.
#pragma once

#include <optional>

#include "../math/constants.hpp"
#include "../math/series.hpp"
#include "../tables/paper.hpp"
#include "coefficients.hpp"

namespace pnmodes {
namespace detail {

template <class T>
class TermRounder {
public:
    /// The terms over v^shift, through v^last_power, with each eulerlog written out as gamma + ln(2m) + ln v.
    Series<T> operator()(const tables::Terms& terms, int last_power, int shift = 0) {
        Series<T> series(last_power);
        for (const tables::Term& term : terms) {
            if (term.v_power - shift > last_power) continue;
            const tables::Factors& powers = term.factors;
            T value = term.rational.template to<T>();
            const auto include = [&](int n, auto factor) {
                if (n > 0) value = value * power(T(factor()), n);
            };
            include(powers.pi, [&] { return cached(pi_, [] { return pi<T>(); }); });
            include(powers.zeta3, [&] { return cached(zeta3_, [] { return zeta(T(1), digits<T>(), 3); }); });
            include(powers.gamma, [&] { return gamma(); });
            include(powers.ln2, [] { return logarithm(2); });
            include(powers.ln3, [] { return logarithm(3); });
            include(powers.lnm, [&] { return logarithm(terms.m()); });
            include(powers.digamma_l, [&] { return T(harmonic_sum(T(1), 1, terms.l() - 1) - gamma()); });
            for (int j = powers.eulerlog; j >= 0; --j) { // the binomial theorem
                series.add(term.v_power - shift, powers.lnv + j, value);
                if (j > 0) value = value * (gamma() + logarithm(2 * terms.m())) * T(j) / T(powers.eulerlog - j + 1);
            }
        }
        return series;
    }

private:
    template <class Function>
    static T cached(std::optional<T>& slot, Function compute) {
        if (!slot) slot = compute();
        return *slot;
    }
    static T logarithm(int n) { return log(T(n)); }
    T gamma() {
        return cached(gamma_, [] { return euler_gamma<T>(); });
    }

    std::optional<T> pi_, gamma_, zeta3_;
};

} // namespace detail

/// One of the exact series of pnmodes::tables, with its coefficients rounded to T.
template <class T>
Series<T> rounded(const tables::Terms& terms) {
    return detail::series_cast<T>(detail::TermRounder<detail::Wide<detail::ScalarOf<T>>>()(terms, terms.last_power()));
}

/// The default coefficients of every PN model: those of Fujita and Iyer, and the terms that spin adds to them.
class Paper {
public:
    /// The highest order without spin, 5.5PN.
    static constexpr Order max_order = paper_order;

    /// The highest order with spin, which is 5.5PN too.
    static constexpr Order max_spin_order = paper_order;

    /// False, since the paper has no flux into the horizon.
    static constexpr bool has_horizon_flux() { return false; }

private:
    friend struct detail::CoefficientAccess;

    template <class T, detail::Part part>
    [[nodiscard]] std::vector<Series<T>> supply(const std::vector<detail::Request>& requests, const T& spin) const {
        using enum detail::Part;
        detail::TermRounder<T> round;
        std::vector<Series<T>> result;
        for (const auto& [mode, last_power] : requests) {
            const auto table = [l = mode.l, m = mode.m](int spin_power) {
                return part == amplitude ? tables::H_hat(l, m, spin_power)
                       : part == psi     ? tables::psi(l, m, spin_power)
                       : part == rho     ? tables::rho(l, m, spin_power)
                                         : tables::delta(l, m, spin_power);
            };
            const int shift = part == amplitude ? detail::leading_power(mode) : 0;
            Series<T>& series = result.emplace_back(round(table(0), last_power, shift));
            for (int n = 1; n <= detail::last_spin_power && !detail::is_zero(spin); ++n)
                detail::add_scaled(series, round(table(n), last_power, shift), detail::power(spin, n));
        }
        return result;
    }
};

} // namespace pnmodes
