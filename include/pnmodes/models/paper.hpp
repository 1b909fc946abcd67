// The paper's exact tables, rounded to a scalar type.
#pragma once

#include <optional>

#include "../math/constants.hpp"
#include "../math/series.hpp"
#include "../tables/paper.hpp"
#include "source.hpp"

namespace pnmodes {
namespace detail {

template <class T>
class TermRounder {
public:
    /// The terms over v^shift, through v^last_power, with each eulerlog written out as gamma + ln(2m) + ln v.
    [[gnu::cold]] Series<T> operator()(const tables::Terms& terms, int last_power, int shift = 0) {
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

template <class T, class From>
Series<T> series_cast(const Series<From>& series) {
    Series<T> result(series.last_power());
    series.for_each([&](int k, int j, const From& c) { result.add(k, j, static_cast<T>(c)); });
    return result;
}

} // namespace detail

/// One of the exact series of pnmodes::tables, with its coefficients rounded to T.
template <class T>
Series<T> rounded(const tables::Terms& terms) {
    return detail::series_cast<T>(detail::TermRounder<detail::Wide<detail::ScalarOf<T>>>()(terms, terms.last_power()));
}

/// The default coefficients of every PN model: those of Fujita and Iyer.
class Paper {
public:
    static constexpr Order max_order = paper_order;
    static constexpr bool has_horizon_flux() { return false; }

private:
    friend struct detail::SourceAccess;

    template <class T, detail::Part part>
    [[nodiscard]] detail::List<Series<T>> supply(const detail::List<detail::Request>& requests) const {
        using enum detail::Part;
        constexpr auto table = part == amplitude ? tables::H_hat
                               : part == psi     ? tables::psi
                               : part == rho     ? tables::rho
                                                 : tables::delta;
        detail::TermRounder<T> round;
        detail::List<Series<T>> result;
        for (const auto& [mode, last_power] : requests) {
            result.push_back(
                round(table(mode.l, mode.m), last_power, part == amplitude ? detail::leading_power(mode) : 0));
        }
        return result;
    }
};

} // namespace pnmodes
