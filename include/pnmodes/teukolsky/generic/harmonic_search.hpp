// Finds the harmonics that matter, among those with omega > 0. A spectrum has several peaks and deep dips, so no rule
// along one index is safe. This search spreads from the strongest harmonics in all four at once: whichever is above a
// threshold has its neighbours solved. A dip in one direction is then passed in another.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "../../core/mode.hpp"
#include "../../support/parallel.hpp"
#include "orbit_solver.hpp"

namespace pnmodes::detail {

/// The harmonics of one (m, k, n) are solved in groups of so many l.
inline constexpr int group_size = pack_width;

/// The most groups in one sum, in a built-in type. They take under 1 GB.
inline constexpr double group_limit = 2e6;

/// Roughly how many groups hold the harmonics above a share of the flux. The form is that of the weak field, and the
/// numbers are fitted to actual sums.
template <class F>
double expected_groups(const GeodesicMotion<F>& orbit, double log_share, int l_max) {
    const auto e = static_cast<double>(orbit.e);
    const double Omega = orbit.periapsis_frequency();
    const double l =
        std::min<double>(l_max, 3 + 0.85 * log_share / std::log(std::min(2 * std::cbrt(Omega * Omega), 0.72)));
    const double of_n = orbit.is_circular() ? 1
                                            : 6 + 0.3 * orbit.sweep() * (l - 0.5 * log_share) -
                                                  0.5 * log_share / std::log(2 / (e + 1e-100));
    const double of_k = orbit.is_equatorial() ? 1 : 4 + 0.7 * l * std::sqrt(static_cast<double>(orbit.z));
    return (l + 4) * of_k * of_n;
}

/// What a search keeps of a harmonic: the logarithm of each of its sizes, such as its six fluxes.
template <std::size_t count>
struct Sizes {
    HarmonicIndex index;
    std::array<float, count> logarithms;
};

template <class T>
float rough_log(const T& x) {
    return x == T(0) ? -1e30F : static_cast<float>(static_cast<double>(T(log(T(abs(x))))));
}

/// A Tally has
///   suffices(harmonic)   whether its rounding errors will do, which several threads ask at once;
///   add(group)           which takes in solved harmonics, and returns their Sizes;
///   share(sizes)         the logarithm of how much one matters;
///   forgettable()        the share below which it never will.
/// They are added in the same order on any number of threads.
template <class T, class Tally>
class HarmonicSearch {
public:
    /// Over every mode to l_max, or over `only` one with both signs of its m.
    HarmonicSearch(const char* function, const OrbitSolver<T>& solver, Basis basis, int l_max, Workers& workers,
                   Tally& tally, std::optional<Mode> only = {})
        : name_(function), solver_(solver), basis_(basis), l_max_(only ? only->l : l_max), only_(only),
          workers_(workers), tally_(tally) {
        const int sense = solver.orbit().sense;
        const int l = only ? only->l : 2;
        for (int m = -l; m <= l; ++m) {
            for (int in_plane = 0; in_plane <= l; in_plane += only ? 1 : 2) { // its m in the plane of the orbit
                for (int n = 0; n <= 2; ++n) want({l, m, in_plane - sense * m, n});
                want_up_to_periapsis({l, m, in_plane - sense * m, 0});
            }
        }
    }

    /// Goes on until every harmonic whose share is above the threshold has had its neighbours solved.
    void spread(double log_threshold) {
        do {
            solve_wanted();
            std::erase_if(edge_, [&](const auto& sizes) {
                const double share = tally_.share(sizes);
                if (share > log_threshold) want_neighbours(sizes.index);
                return share > log_threshold || share < tally_.forgettable();
            });
        } while (!wanted_.empty());
    }

    /// Lowers the threshold until what the last step added, and all that lies at the edge, are within the tolerance.
    /// Each step adds several times less than the one before, so what is left out is smaller still.
    /// adds_little(threshold) spreads to a threshold, and says whether what that added is within the tolerance.
    template <class Step>
    void converge(double log_tolerance, Step adds_little) {
        const double step = std::log(8.0);
        double threshold = log_tolerance - std::log(8 * (1 + sweep_)); // so many n share a peak
        spread(threshold);
        do {
            threshold -= step;
        } while (!adds_little(threshold) || edge_share(log_tolerance) > 1);
    }

private:
    /// The summed shares of the harmonics that have not been spread from.
    [[nodiscard]] double edge_share(double log_unit) const {
        double sum = 0;
        for (const auto& sizes : edge_) sum += std::exp(tally_.share(sizes) - log_unit);
        return sum;
    }

    [[nodiscard]] int first_of_group(const HarmonicIndex& index) const {
        return only_ ? only_->l : index.l - (index.l - std::max(2, magnitude(index.m))) % group_size;
    }

    /// On the way to the frequency of the periapsis, a zoom-whirl orbit has dips that are wider than any fixed step.
    /// So that stretch of n is solved whole.
    void want_up_to_periapsis(HarmonicIndex index) {
        const auto last = static_cast<int>(std::lround((index.k + solver_.orbit().sense * index.m) * sweep_));
        const int step = last < 0 ? -1 : 1;
        if (index.n * step < 0) return;
        const int first = index.n;
        index.l = first_of_group(index);
        int& reached = stretches_.try_emplace({index.l, index.m, index.k}, last * step + 1).first->second;
        for (; reached > first * step; --reached) want({index.l, index.m, index.k, (reached - 1) * step});
    }

    void want_neighbours(const HarmonicIndex& index) {
        const auto [l, m, k, n] = index;
        const int sense = solver_.orbit().sense;
        want_up_to_periapsis(index);
        for (const int sign : {-1, 1}) {
            for (const int step : {1, 2}) want({l, m, k, n + sign * step});
            for (int next = l - 1; next <= l + 1; ++next) {
                want({next, m, k, n});
                want({next, m + sign, k, n});
                want({next, m, k + sign, n});
                want({next, m + sign, k - sign * sense, n});
            }
            if (l > 3) continue; // far out, the next harmonics of these are weaker by v, and the ones beyond are not
            want({l, m + 2 * sign, k, n});
            want({l, m, k + 2 * sign, n});
        }
    }

    void want(HarmonicIndex index) {
        if (index.l < std::max(2, magnitude(index.m)) || index.l > l_max_) return;
        if (only_ && magnitude(index.m) != magnitude(only_->m)) return;
        index.l = first_of_group(index);
        if (known_.contains(index) || known_.contains(mirrored(index)) || solver_.is_absent(index.m, index.k, index.n))
            return;
        if (solver_.is_nearly_static(index)) return;
        index = solver_.forward(index);
        if (index.l > l_limit || static_cast<double>(known_.size()) > 2 * group_limit)
            fail<accuracy_error>(name_, {"the sum does not converge within l <= ", l_limit, " and ",
                                         2 * group_limit * group_size, " harmonics"});
        known_.insert(index);
        wanted_.push_back(index);
    }

    void solve_wanted() {
        constexpr std::size_t block = 4096;
        workers_.expect(wanted_.size());
        for (std::size_t first = 0; first < wanted_.size(); first += block) {
            std::vector<std::vector<SolvedHarmonic<T>>> groups(std::min(block, wanted_.size() - first));
            workers_.run(groups.size(), [&](std::size_t i) {
                const HarmonicIndex& index = wanted_[first + i];
                groups[i] = solver_.solve(index, std::min(index.l + group_size - 1, l_max_), basis_,
                                          [&](const SolvedHarmonic<T>& harmonic) { return tally_.suffices(harmonic); });
            });
            for (const auto& group : groups) {
                for (const auto& sizes : tally_.add(group)) {
                    if (tally_.share(sizes) >= tally_.forgettable()) edge_.push_back(sizes);
                }
            }
        }
        wanted_.clear();
    }

    const char* name_;
    const OrbitSolver<T>& solver_;
    Basis basis_;
    int l_max_;
    std::optional<Mode> only_;
    Workers& workers_;
    Tally& tally_;
    std::set<HarmonicIndex> known_;               // the first of each group
    std::map<std::array<int, 3>, int> stretches_; // for each group but for its n, the least |n| of that stretch
    double sweep_ = solver_.orbit().sweep();
    std::vector<HarmonicIndex> wanted_;
    std::vector<typename Tally::Sizes> edge_;
};

} // namespace pnmodes::detail
