// The strongest harmonics of a bound orbit, whose sum is within a tolerance of the whole wave. Both count as root mean
// squares over directions and phases, so the squares of the amplitudes add.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "amplitude_list.hpp"
#include "lists.hpp"

namespace pnmodes::detail {

/// The Tally of a HarmonicSearch.
template <class T>
class PowerTally {
public:
    using Sizes = detail::Sizes<1>;

    PowerTally(const OrbitSolver<T>& solver, const T& tolerance)
        : solver_(solver), allowed_(tolerance * tolerance), log_searched_(rough_log(std::min(allowed_, T(0.01)))) {}

    /// Its error is small beside itself, or so small beside the total that no number of them adds up to much.
    [[nodiscard]] bool suffices(const SolvedHarmonic<T>& harmonic) const {
        const auto& [value, noise] = harmonic.radiated;
        return noise * noise <= allowed_ * std::max(T(norm(value) / T(64)), T(total_ * T(1e-8)));
    }

    std::vector<Sizes> add(const std::vector<SolvedHarmonic<T>>& group) {
        std::vector<Sizes> all;
        for (const SolvedHarmonic<T>& harmonic : group) {
            const T square = norm(harmonic.radiated.value);
            total_ += square;
            added_ += square;
            if (square > allowed_ * total_ * T(1e-9)) kept_.push_back(as_listed(solver_, harmonic));
            all.push_back({harmonic.index, {rough_log(square)}});
        }
        log_total_ = rough_log(total_);
        return all;
    }

    [[nodiscard]] double share(const Sizes& sizes) const {
        return sizes.logarithms[0] > -1e29F ? sizes.logarithms[0] - log_total_ : -1e30;
    }
    [[nodiscard]] double forgettable() const { return log_searched_ - 25; }

    /// Of what the search finds, the weakest are left out.
    std::vector<HarmonicAmplitude<T>> run(HarmonicSearch<T, PowerTally>& search) {
        search.converge(log_searched_, [&](double threshold) {
            added_ = T(0);
            search.spread(threshold);
            return !(added_ > allowed_ * total_);
        });

        drop_weakest(kept_, T(allowed_ * total_ / T(2)));
        std::ranges::sort(kept_, {}, &HarmonicAmplitude<T>::index);
        return std::move(kept_);
    }

private:
    const OrbitSolver<T>& solver_;
    T allowed_;
    float log_searched_;
    T total_ = T(0), added_ = T(0);
    float log_total_ = 0;
    std::vector<HarmonicAmplitude<T>> kept_;
};

} // namespace pnmodes::detail
