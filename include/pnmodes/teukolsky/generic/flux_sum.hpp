// The six total fluxes of a bound orbit, each to a relative tolerance.
#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "harmonic_search.hpp"

namespace pnmodes::detail {

/// E, L and Q to infinity, and then into the horizon.
template <class T>
using SixFluxes = std::array<T, 6>;

template <class T>
SixFluxes<T> fluxes_of_harmonic(const SolvedHarmonic<T>& harmonic, const std::array<T, 3>& weights,
                                const T& per_square) {
    const T radiated = norm(harmonic.radiated.value) * per_square;
    const T absorbed = norm(harmonic.absorbed.value) * T(harmonic.is_superradiant ? -1 : 1);
    return {radiated, T(radiated * weights[1]), T(radiated * weights[2]),
            absorbed, T(absorbed * weights[1]), T(absorbed * weights[2])};
}

/// The Tally of a HarmonicSearch. Each harmonic counts twice, for its mirror image. A tolerance above 1% would not let
/// the search leave the first peak.
template <class T>
class FluxTally {
public:
    using Sizes = detail::Sizes<6>;

    FluxTally(const OrbitSolver<T>& solver, const T& tolerance)
        : solver_(solver), tolerance_(std::min(tolerance, T(0.01))), log_tolerance_(rough_log(tolerance_)) {
        totals_.fill(Wide<T>(0));
        moduli_.fill(T(0));
        log_scales_.fill(-1e30F);
    }

    /// Its error is small beside its own flux, or so small beside the total that no number of them adds up to much.
    [[nodiscard]] bool suffices(const SolvedHarmonic<T>& harmonic) const {
        const auto will_do = [&](const Rounded<T>& x, const T& per_square, const T& total) {
            const T size = one_norm(x.value);
            const T error = x.noise * (size + size + x.noise);
            return error <= tolerance_ * size * size / T(4) || error * per_square <= tolerance_ * total * T(1e-6);
        };
        return will_do(harmonic.radiated, solver_.flux_per_square(harmonic.index), scale(0)) &&
               will_do(harmonic.absorbed, T(1), scale(3));
    }

    std::vector<Sizes> add(const std::vector<SolvedHarmonic<T>>& group) {
        const std::array<T, 3> weights = solver_.flux_weights(group[0].index);
        const T per_square = solver_.flux_per_square(group[0].index);
        std::vector<Sizes> all;
        for (const SolvedHarmonic<T>& harmonic : group) {
            const SixFluxes<T> fluxes = fluxes_of_harmonic(harmonic, weights, per_square);
            Sizes& sizes = all.emplace_back(Sizes{harmonic.index, {}});
            for (std::size_t i = 0; i < 6; ++i) {
                totals_[i] += Wide<T>(fluxes[i] + fluxes[i]);
                moduli_[i] += T(2) * abs(fluxes[i]);
                sizes.logarithms[i] = rough_log(T(fluxes[i] + fluxes[i]));
            }
        }
        for (std::size_t i = 0; i < 6; ++i) log_scales_[i] = rough_log(scale(i));
        return all;
    }

    [[nodiscard]] double share(const Sizes& sizes) const {
        float largest = -1e30F;
        for (std::size_t i = 0; i < 6; ++i) {
            if (sizes.logarithms[i] > -1e29F) largest = std::max(largest, sizes.logarithms[i] - log_scales_[i]);
        }
        return largest;
    }

    [[nodiscard]] double forgettable() const { return log_tolerance_ - 25; }

    SixFluxes<T> run(HarmonicSearch<T, FluxTally>& search) {
        search.converge(log_tolerance_, [&](double threshold) {
            const SixFluxes<T> before = moduli_;
            search.spread(threshold);
            T added(0);
            for (std::size_t i = 0; i < 6; ++i) {
                if (moduli_[i] > T(0)) added = std::max(added, T((moduli_[i] - before[i]) / scale(i)));
            }
            return added <= tolerance_;
        });
        SixFluxes<T> totals;
        for (std::size_t i = 0; i < 6; ++i) totals[i] = static_cast<T>(totals_[i]);
        return totals;
    }

private:
    /// A total whose terms cancel, as that of L does on a polar orbit, is judged by a thousandth of their moduli.
    [[nodiscard]] T scale(std::size_t i) const {
        return std::max(T(abs(static_cast<T>(totals_[i]))), T(moduli_[i] / T(1000)));
    }

    const OrbitSolver<T>& solver_;
    T tolerance_;
    float log_tolerance_;
    SixFluxes<Wide<T>> totals_;
    SixFluxes<T> moduli_;
    std::array<float, 6> log_scales_{};
};

} // namespace pnmodes::detail
