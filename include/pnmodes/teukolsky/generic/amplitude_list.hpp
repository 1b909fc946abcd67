// The harmonics of a bound orbit that are above a share of the largest.
#pragma once

#include <algorithm>
#include <map>
#include <span>
#include <vector>

#include "harmonic_search.hpp"

namespace pnmodes::detail {

/// How far an amplitude may be off: in double, by 1e-12 of itself or of the largest with its l.
template <class T>
T amplitude_accuracy() {
    return T(4096) * epsilon<T>();
}

/// The harmonic, or its mirror image.
template <class T>
HarmonicAmplitude<T> as_listed(const OrbitSolver<T>& solver, const SolvedHarmonic<T>& harmonic) {
    const bool is_itself = is_listed(harmonic.index);
    const HarmonicIndex index = is_itself ? harmonic.index : mirrored(harmonic.index);
    return {index, static_cast<T>(solver.orbit().frequency(index.m, index.k, index.n)),
            to_std<T>(is_itself ? harmonic.radiated.value : mirrored(index, harmonic.radiated.value))};
}

/// The Tally of a HarmonicSearch.
template <class T>
class AmplitudeTally {
public:
    using Sizes = detail::Sizes<1>;

    AmplitudeTally(const OrbitSolver<T>& solver, const T& tolerance) : solver_(solver), tolerance_(tolerance) {}

    /// During the search it is enough to know whether it counts.
    [[nodiscard]] bool suffices(const SolvedHarmonic<T>& harmonic) const {
        return harmonic.radiated.noise <= tolerance_ * std::max(largest_, modulus(harmonic)) / T(64);
    }

    std::vector<Sizes> add(const std::vector<SolvedHarmonic<T>>& group) {
        std::vector<Sizes> all;
        for (const SolvedHarmonic<T>& harmonic : group) {
            const T size = modulus(harmonic);
            largest_ = std::max(largest_, size);
            if (size > tolerance_ * largest_) kept_.push_back(harmonic);
            all.push_back({harmonic.index, {rough_log(size)}});
        }
        log_largest_ = rough_log(largest_);
        return all;
    }

    [[nodiscard]] double share(const Sizes& sizes) const { return sizes.logarithms[0] - log_largest_; }
    [[nodiscard]] double forgettable() const { return log_threshold_; }

    std::vector<HarmonicAmplitude<T>> run(HarmonicSearch<T, AmplitudeTally>& search, Basis basis, Workers& workers) {
        search.spread(log_threshold_);
        std::erase_if(kept_,
                      [&](const SolvedHarmonic<T>& harmonic) { return !(modulus(harmonic) > tolerance_ * largest_); });
        refine(basis, workers);
        std::vector<HarmonicAmplitude<T>> list;
        list.reserve(kept_.size());
        for (const SolvedHarmonic<T>& harmonic : kept_) list.push_back(as_listed(solver_, harmonic));
        std::ranges::sort(list, {}, &HarmonicAmplitude<T>::index);
        return list;
    }

private:
    static T modulus(const SolvedHarmonic<T>& harmonic) { return complex_abs(to_std<T>(harmonic.radiated.value)); }

    /// Solves again those that miss amplitude_accuracy().
    void refine(Basis basis, Workers& workers) {
        if constexpr (std::floating_point<T>) {
            std::vector<T> allowed(l_limit + group_size, T(0)); // by l
            for (const SolvedHarmonic<T>& harmonic : kept_)
                at(allowed, harmonic.index.l) =
                    std::max(at(allowed, harmonic.index.l), amplitude_accuracy<T>() * modulus(harmonic));
            const auto is_accurate = [&](const SolvedHarmonic<T>& harmonic) {
                return harmonic.radiated.noise <= at(allowed, harmonic.index.l);
            };
            std::map<std::array<int, 3>, std::vector<SolvedHarmonic<T>*>> rough; // those of one (m, k, n) share work
            for (SolvedHarmonic<T>& harmonic : kept_) {
                if (!is_accurate(harmonic))
                    rough[{harmonic.index.m, harmonic.index.k, harmonic.index.n}].push_back(&harmonic);
            }
            std::vector<std::span<SolvedHarmonic<T>* const>> tasks;
            for (auto& entry : rough) {
                std::ranges::sort(entry.second, {}, &SolvedHarmonic<T>::index);
                tasks.emplace_back(entry.second);
            }
            workers.expect(tasks.size());
            workers.run(tasks.size(), [&](std::size_t i) {
                const HarmonicIndex first = tasks[i].front()->index;
                const auto solved = solver_.solve(first, tasks[i].back()->index.l, basis, is_accurate);
                for (SolvedHarmonic<T>* harmonic : tasks[i]) *harmonic = at(solved, harmonic->index.l - first.l);
            });
        }
    }

    const OrbitSolver<T>& solver_;
    T tolerance_;
    double log_threshold_ = rough_log(std::min(T(tolerance_ / T(4)), T(0.01))); // for peaks beyond a dip
    T largest_ = T(0);
    float log_largest_ = 0;
    std::vector<SolvedHarmonic<T>> kept_;
};

} // namespace pnmodes::detail
