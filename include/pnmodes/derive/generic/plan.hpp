// From a request to its series in u, at one inclination and in any algebra of algebras.hpp.
#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "algebras.hpp"
#include "flux_totals.hpp"
#include "series.hpp"

namespace pnmodes::detail {

/// A series in u and ln u that goes with these.
struct SeriesPart {
    int m; // of its polygamma functions
    int e_power, i_power;

    friend auto operator<=>(const SeriesPart&, const SeriesPart&) = default;
};

template <class Algebra>
using SeriesInU = std::map<SeriesPart, typename Algebra::Result>;

/// Adds the real or the imaginary part of a series in w to one part of a series in u, with a sign.
template <class Algebra, class C = typename Algebra::Number>
void add_in_u(SeriesInU<Algebra>& sum, const SymbolicDoubleSeries<C>& series, SeriesPart to, int imaginary, int sign) {
    using Full = FullSeries<Algebra>;
    std::map<int, std::vector<typename Algebra::Symbolic>> by_e_power;
    for (const auto& term : series) {
        term.second.for_each([&](int k, int n, const C& c) {
            auto& coefficients = by_e_power[n];
            coefficients.resize(std::max(coefficients.size(), static_cast<std::size_t>(k) + 1));
            at(coefficients, k).add(term.first, c * sign);
        });
    }
    for (const auto& [n, coefficients] : by_e_power) {
        auto& part = sum[{to.m, n, to.i_power}];
        part = part + Algebra::in_v(Full(0, coefficients, Full::exact), imaginary);
    }
}

/// A request, with what follows from it.
struct SeriesPlan {
    GenericSeriesRequest request;
    bool has_spin;
    int sense;          // the sign of x
    int last_power = 0; // of u

    [[nodiscard]] bool is_flux() const { return request.quantity <= GenericQuantity::q_horizon_flux; }
    [[nodiscard]] bool is_amplitude() const { return request.quantity == GenericQuantity::amplitude; }
    [[nodiscard]] bool is_total() const { return is_flux() && !request.index; }
    [[nodiscard]] Wave wave() const {
        return is_flux() && request.quantity >= GenericQuantity::horizon_flux ? Wave::absorbed : Wave::radiated;
    }

    /// Of a flux: 0, 1 or 2 for E, L or Q. Otherwise 0.
    [[nodiscard]] int constant() const { return is_flux() ? static_cast<int>(request.quantity) % 3 : 0; }

    [[nodiscard]] HarmonicIndex index() const { return with_m_not_negative(*request.index); }
    [[nodiscard]] TurnCounts turns() const { return TurnCounts::of(index(), sense); }

    /// The power of u that the series would start with if its source had no delay.
    [[nodiscard]] int base_power() const {
        if (is_amplitude()) return index().l * (turns().frequency_power() - 2);
        if (!is_flux()) return 3;
        return at(flux_power_beyond_rate, constant()) + (request.index
                                                             ? flux_rate_power(index().l, turns(), wave(), has_spin)
                                                             : first_rate_power(wave(), has_spin));
    }
};

/// The fluxes of E, L and Q in the wave of a plan.
template <class Algebra>
std::vector<SeriesInU<Algebra>> fluxes_in_u(const OrbitExpansion<Algebra>& orbit, const SeriesPlan& plan,
                                            Workers& workers) {
    const int last = plan.last_power - at(flux_power_beyond_rate, plan.constant());
    std::map<int, ThreeFluxes<typename Algebra::Number>> by_m;
    if (plan.is_total()) {
        by_m = flux_totals(orbit, plan.wave(), last, l_limit, workers);
    } else {
        by_m[plan.index().m] = orbit.fluxes(std::array{plan.index().l}, plan.turns(), plan.wave(), last);
    }
    std::vector<SeriesInU<Algebra>> three(3);
    for (const auto& [m, fluxes] : by_m) {
        for (int i = 0; i < 3; ++i)
            add_in_u<Algebra>(at(three, i), at(fluxes, i), {Algebra::is_exact ? m : 0, 0, 0}, i % 2, alternating(i));
    }
    return three;
}

template <class Algebra>
SeriesInU<Algebra> amplitude_in_u(const OrbitExpansion<Algebra>& orbit, const SeriesPlan& plan) {
    const auto [l, m, k, n] = plan.index();
    const auto amplitude = orbit.amplitudes(std::array{l}, plan.turns(), plan.last_power)[0];
    const bool is_mirrored = plan.request.index->m < 0;
    const int sign =
        equatorial_harmonic_sign(l, m) * (plan.sense < 0 ? alternating(m) : 1) * (is_mirrored ? alternating(l + k) : 1);
    SeriesInU<Algebra> series;
    for (const int i : {0, 1}) add_in_u<Algebra>(series, amplitude, {m, 0, i}, i, is_mirrored && i == 1 ? -sign : sign);
    return series;
}

template <class Algebra>
SeriesInU<Algebra> frequency_in_u(const OrbitExpansion<Algebra>& orbit, const SeriesPlan& plan) {
    const GenericQuantity quantity = plan.request.quantity;
    const TurnCounts turns = quantity == GenericQuantity::omega_r       ? TurnCounts{0, 0, 1}
                             : quantity == GenericQuantity::omega_theta ? TurnCounts{0, 1, 0}
                                                                        : TurnCounts{1, plan.sense, 0};
    const auto i_omega = orbit.orbit().i_omega(turns).truncated({plan.last_power + 1, plan.request.e_order + 1});
    SeriesInU<Algebra> series;
    add_in_u<Algebra>(series, {{Monomial{}, i_omega}}, {0, 0, 0}, 1, 1);
    return series;
}

/// The series of a plan. A flux comes with the other two of its wave, in the order E, L, Q.
template <class Algebra, class C = typename Algebra::Number>
std::vector<SeriesInU<Algebra>> derive_in_u(const ModeExpansions<Algebra>& modes, const Inclination<C>& tilt,
                                            const SeriesPlan& plan, Workers& workers) {
    const int cancelled = plan.request.index && plan.turns().frequency_power() == 5 ? 2 : 0; // of the terms of omega
    const int terms = plan.last_power + 1 - plan.base_power() + cancelled;
    const OrbitExpansion<Algebra> orbit(modes, tilt, terms, plan.request.e_order, plan.is_flux());
    if (plan.is_flux()) return fluxes_in_u(orbit, plan, workers);
    return {plan.is_amplitude() ? amplitude_in_u(orbit, plan) : frequency_in_u(orbit, plan)};
}

/// An amplitude of derive_in_u lacks the root of pi times this.
template <class Q>
Q amplitude_radicand(const SeriesPlan& plan) {
    return RationalHarmonics<Q>{plan.index().m}.unit_squared(plan.index().l) / 4;
}

} // namespace pnmodes::detail
