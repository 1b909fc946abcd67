// Exact series as polynomials in x, from their values at rational points of the circle x^2 + z^2 = 1.
#pragma once

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <tuple>
#include <vector>

#include "exact_series.hpp"
#include "plan.hpp"

namespace pnmodes::detail {

/// With x > 0, the simplest first: Pythagoras's triples.
template <class Q>
std::vector<Inclination<Q>> rational_inclinations(int count) {
    std::vector<Inclination<Q>> found;
    for (int n = 2; length(found) < count; ++n) {
        for (int k = 1; k < n && length(found) < count; ++k) {
            if (std::gcd(n, k) == 1)
                found.push_back({Q(n * n - k * k) / (n * n + k * k), Q(2 * n * k) / (n * n + k * k)});
        }
    }
    return found;
}

/// A bound. Apart from the rotation of the harmonic, each power of x comes with one of a u^2; but in the logarithm of
/// a frequency that goes with the spin, with one of a u.
inline int degree_in_x(const SeriesPlan& plan) {
    const int beyond = plan.last_power - plan.base_power();
    if (!plan.request.index) return beyond / 2 + (plan.wave() == Wave::absorbed ? 6 : 3);
    const int of_orbit = plan.turns().frequency_power() == 6 ? beyond : beyond / 2;
    return of_orbit + (plan.is_flux() ? 2 * plan.index().l + 2 : plan.index().l);
}

/// How many of its factors are imaginary parts of polygamma functions.
inline int imaginary_polygammas(const Monomial& monomial) {
    int count = 0;
    for (int i = symbol::polygamma(0, 1); i < symbol::count; i += 2) count += at(monomial.powers, i);
    return count;
}

/// With the terms of a series at (-a, x), from those at (a, x).
template <class Q>
Polynomial<Q> with_spin_reversed(const Polynomial<Q>& c) {
    return c.signed_by([](const Monomial& monomial) {
        return alternating(at(monomial.powers, symbol::spin) + at(monomial.powers, symbol::spin_sign) +
                           imaginary_polygammas(monomial));
    });
}

template <class Q>
using ExactInU = SeriesInU<ExactAlgebra<Q>>;

template <class Q, class Function>
ExactInU<Q> mapped(ExactInU<Q> series, Function f) {
    for (auto& [key, part] : series) part = part.map([&](int, const Polynomial<Q>& c) { return f(c); });
    return series;
}

/// The coefficient of each power of x, by Lagrange's formula. One value is spare, and shows that the rest suffice.
template <class Q>
std::vector<ExactInU<Q>> interpolated(const std::vector<Q>& nodes, const std::vector<ExactInU<Q>>& values) {
    std::vector<ExactInU<Q>> by_power(nodes.size());
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        PowerSeries<Q> basis(1);
        for (std::size_t j = 0; j < nodes.size(); ++j) {
            const Q gap = nodes[i] - nodes[j];
            if (j != i) basis = basis * PowerSeries<Q>(0, {Q(-nodes[j] / gap), Q(1 / gap)}, PowerSeries<Q>::exact);
        }
        basis.for_each([&](int n, const Q& weight) {
            for (const auto& [key, part] : mapped<Q>(values[i], [&](const Polynomial<Q>& c) { return c * weight; }))
                at(by_power, n)[key] = at(by_power, n)[key] + part;
        });
    }
    if (std::ranges::any_of(by_power.back(), [](const auto& entry) { return !entry.second.is_zero(); }))
        throw std::logic_error("pnmodes::GenericDerivation: a series has more powers of x than it should");
    return by_power;
}

/// Without the imaginary parts of polygamma functions, which vanish for m = 0.
template <class Q>
Polynomial<Q> with_real_polygammas(const Polynomial<Q>& c) {
    return c.signed_by([](const Monomial& monomial) { return imaginary_polygammas(monomial) == 0 ? 1 : 0; });
}

/// The terms without polygamma functions belong to no m.
template <class Q>
ExactInU<Q> joined(const ExactInU<Q>& series) {
    ExactInU<Q> result;
    for (const auto& [key, part] : series) {
        for (const bool own : {false, true}) {
            auto& sum = result[{own ? key.m : 0, key.e_power, key.i_power}];
            sum = sum + part.map([&](int, const Polynomial<Q>& c) {
                return polygamma_part(key.m == 0 ? with_real_polygammas(c) : c, own);
            });
        }
    }
    return result;
}

template <class Q>
std::vector<ExactGenericTerm<Q>> exact_terms(const std::vector<ExactInU<Q>>& by_x_power, const Q& scale) {
    std::vector<ExactGenericTerm<Q>> terms;
    for (int x_power = 0; x_power < length(by_x_power); ++x_power) {
        for (const auto& entry : at(by_x_power, x_power)) {
            const SeriesPart& key = entry.first;
            entry.second.for_each([&](int k, const Polynomial<Q>& c) {
                c.for_each([&](const Monomial& monomial, const Q& rational) {
                    terms.push_back({k, at(monomial.powers, symbol::lnv), key.e_power, key.i_power, x_power,
                                     Q(rational * scale), factors_of(monomial, key.m)});
                });
            });
        }
    }
    std::ranges::sort(terms, {}, [](const auto& t) {
        return std::tie(t.u_power, t.lnu_power, t.e_power, t.i_power, t.x_power, t.factors);
    });
    return terms;
}

} // namespace pnmodes::detail
