// The fluxes of an orbit, summed over every harmonic that reaches their order.
#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <vector>

#include "../../support/parallel.hpp"
#include "orbit_expansion.hpp"

namespace pnmodes::detail {

/// The power of u with which dE/dt / omega starts on a general orbit.
constexpr int first_rate_power(Wave wave, bool has_spin) { return wave == Wave::radiated ? 7 : has_spin ? 12 : 15; }

/// What the fluxes of E, L and Q add to that.
inline constexpr std::array<int, 3> flux_power_beyond_rate{3, 0, -1};

template <class C>
void add_to(ThreeFluxes<C>& sum, const ThreeFluxes<C>& more) {
    for (std::size_t i = 0; i < 3; ++i) add_to(sum[i], more[i]);
}

/// Calls task(i) for each i < count, as so many more steps. An algebra of long floats sets their bits on each thread.
template <class Algebra, class Task>
void run_steps([[maybe_unused]] const Algebra& algebra, Workers& workers, std::size_t count, const Task& task) {
    workers.expect(count);
    workers.run(count, [&](std::size_t i) {
        if constexpr (requires { algebra.set_bits(); }) {
            const auto bits = algebra.set_bits();
            task(i);
        } else {
            task(i);
        }
    });
}

/// The sums over k, n and l <= l_max for each m >= 0, with the mirror images, as far as dE/dt / omega through w^last
/// gives them.
template <class Algebra, class C = typename Algebra::Number>
std::map<int, ThreeFluxes<C>> flux_totals(const OrbitExpansion<Algebra>& orbit, Wave wave, int last, int l_max,
                                          Workers& workers) {
    struct Row {
        int m, K;
        std::vector<int> degrees;
    };
    std::vector<Row> rows; // the costliest first
    std::set<Mode> modes;
    const Algebra& algebra = orbit.modes().algebra;
    for (int m = 0; m <= last; ++m) {
        for (int K = m == 0 ? 0 : -last; K <= last; ++K) {
            Row row{m, K, {}};
            for (int l = std::max(m, 2); l <= std::min(last, l_max); ++l) {
                const auto counts = [&](int n) { return orbit.flux_terms(l, {m, K, n}, wave, last) > 0; };
                if (!counts(0) && !counts(1) && !counts(-1)) continue;
                row.degrees.push_back(l);
                modes.insert({l, algebra.has_spin() ? m : 0});
            }
            if (!row.degrees.empty()) rows.push_back(row);
        }
    }
    std::ranges::sort(rows, {},
                      [](const Row& row) { return std::array{std::max(row.m, magnitude(row.K)), row.m, row.K}; });

    const std::vector<Mode> needed(modes.begin(), modes.end());
    run_steps(algebra, workers, needed.size(), [&](std::size_t i) {
        static_cast<void>(orbit.modes()(needed[i], wave, orbit.flux_table_terms(needed[i], wave, last)));
    });
    std::vector<ThreeFluxes<C>> sums(rows.size());
    run_steps(algebra, workers, rows.size(), [&](std::size_t i) {
        const auto& [m, K, degrees] = rows[i];
        for (int n = m == 0 && K == 0 ? 1 : -orbit.e_last() / 2; n <= orbit.e_last() / 2; ++n)
            add_to(sums[i], orbit.fluxes(degrees, {m, K, n}, wave, last));
    });
    std::map<int, ThreeFluxes<C>> totals;
    for (std::size_t i = 0; i < rows.size(); ++i) add_to(totals[rows[i].m], sums[i]);
    for (auto& [m, total] : totals) add_to(total, ThreeFluxes<C>(total));
    return totals;
}

} // namespace pnmodes::detail
