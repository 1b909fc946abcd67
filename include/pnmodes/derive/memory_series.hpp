// The series of the memory modes of memory/memory.hpp, at a given spin.
#pragma once

#include <map>
#include <vector>

#include "../core/memory_weight.hpp"
#include "scheduler.hpp"

namespace pnmodes::detail {

/// The first power of v in h_l0.
constexpr int memory_leading_power(int l) { return std::max(l - 2, 2); }

/// The modes whose fluxes start by v^last_power, each with the powers that it has until then.
inline std::vector<Request> flux_requests(Quantity quantity, int last_power, bool has_spin) {
    std::vector<Request> requests;
    for (const Mode& mode : select_modes("Derivation::total", std::max(last_power / 2 - 3, 2), {})) {
        const int first =
            quantity == Quantity::flux ? newtonian_flux_power(mode) : horizon_leading_power(mode, has_spin);
        if (first <= last_power) requests.push_back({mode, last_power - first});
    }
    return requests;
}

/// The flux to infinity weighted by P_l(cos theta), over v^10 and through v^last_power.
template <class Q, class Algebra = WithGivenSpin<Q>>
FullSeries<Algebra> weighted_flux_series(Scheduler<Algebra>& scheduler, int l, int last_power) {
    using Full = FullSeries<Algebra>;
    std::vector<Request> requests; // P_l couples modes of one m that are up to l apart
    for (const Mode& mode : select_modes("Derivation::memory", last_power / 2 + l + 2, {})) {
        const int first = leading_power(mode) + leading_power({std::max({mode.m, 2, mode.l - l}), mode.m});
        if (first <= last_power) requests.push_back({mode, last_power - first});
    }
    std::map<int, std::vector<Full>> by_m; // h_jm / y_j, from the lowest j on
    for (const auto& [mode, power] : requests)
        by_m[mode.m].resize(static_cast<std::size_t>(mode.l - std::max(mode.m, 2)) + 1);
    scheduler.for_each_amplitude(Wave::radiated, requests, [&](std::size_t i, const LogAmplitude<Algebra>& amplitude) {
        const Mode mode = requests[i].mode;
        at(by_m.at(mode.m), mode.l - std::max(mode.m, 2)) =
            symbolic<Algebra>(newtonian_term<Algebra>(mode)) * exp(amplitude.logarithm);
    });

    const auto number = [](const Q& value) {
        return Full::term(typename Algebra::Symbolic(typename Algebra::Field(value)));
    };
    Full sum = Full::unknown(last_power + 5);
    for (const auto& [m, modes] : by_m) {
        const RationalHarmonics<Q> basis{m};
        const int lowest = basis.lowest();
        for (int j = 0; j < length(modes); ++j) {
            std::vector<Q> unit(modes.size());
            at(unit, j) = 1;
            const auto row = legendre_products(unit, l, [&](int to, int from) {
                                 return basis.cosine(lowest + to, lowest + from);
                             }).back();
            Full partners;
            for (int k = 0; k < length(modes); ++k) partners = partners + at(modes, k) * number(at(row, k));
            sum =
                sum + conjugate<Algebra>(at(modes, j)) * partners * number(2 * m * m * basis.unit_squared(lowest + j));
        }
    }
    return Algebra::in_v(sum.shifted(-4), 0);
}

/// h_l0 through v^last_power beyond its first term.
template <class Q, class Algebra = WithGivenSpin<Q>>
FullSeries<Algebra> memory_series(Scheduler<Algebra>& scheduler, int l, int last_power) {
    using Full = FullSeries<Algebra>;
    using Symbolic = typename Algebra::Symbolic;
    using Real = typename Algebra::Real;
    const Algebra& algebra = scheduler.algebra();
    const Full weighted = weighted_flux_series<Q>(scheduler, l, memory_leading_power(l) - 2 + last_power);
    Full flux = Full::unknown(11 + last_power);
    for (const Quantity quantity : {Quantity::flux, Quantity::horizon_flux}) {
        for (const auto& part :
             scheduler.derive(quantity, flux_requests(quantity, 10 + last_power, algebra.has_spin())))
            flux = flux + *part * Full(2);
    }
    const auto log_energy = log_effective_source(0, OrbitSeries(algebra, last_power + 3));
    const Full energy = Algebra::in_v(symbolic<Algebra>(exp(log_energy)), 0);
    const Full v_slope = energy.map([](int k, const Symbolic& c) { return c * -k; }) * weighted / flux.shifted(-10);

    // The integral of v^(k-1) ln^j v is v^k (ln^j v - j ln^(j-1) v / k + ...) / k.
    const typename Algebra::Field scale(memory_normalization<Real>(l, algebra.number(symbol::pi)), 0);
    return v_slope.map([&](int k, const Symbolic& c) {
        Symbolic integral;
        for (const auto& [monomial, coefficient] : c.terms()) {
            auto term = coefficient * scale / k;
            for (int j = at(monomial.powers, symbol::lnv); j >= 0; term = term * -j-- / k)
                integral.add(Monomial::of_symbol(symbol::lnv, j), term);
        }
        return integral;
    });
}

} // namespace pnmodes::detail
