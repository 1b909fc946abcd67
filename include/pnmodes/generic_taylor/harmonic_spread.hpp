// Finds the strong harmonics of a model without deriving them all: it spreads from the quadrupole's to their
// neighbours.
#pragma once

#include <algorithm>
#include <optional>
#include <set>
#include <vector>

#include "amplitudes.hpp"

namespace pnmodes::detail {

/// Two steps in K pass the weaker parity, and two in n a slow harmonic.
inline std::vector<TurnCounts> neighbours_of(TurnCounts turns, bool in_m_too) {
    const auto [m, K, n] = turns;
    std::vector<TurnCounts> found;
    for (const int step : {-1, 1}) {
        found.insert(found.end(), {{m, K, n + step}, {m, K + step, n}, {m, K + 2 * step, n}});
        if (K + n + step == 0) found.push_back({m, K, n + 2 * step});
        if (in_m_too) found.insert(found.end(), {{m + 1, K + step, n}, {m + step, K, n}, {m - 1, K + step, n}});
    }
    return found;
}

/// Which counts are too weak to spread from: the squares of their amplitudes are below a share of the greatest square,
/// and all together below a share of the total.
template <class T>
struct WeakShares {
    T each = T(1), together = T(1);

    /// The first that is not weak, in a list of squares and counts that rises.
    template <class List>
    [[nodiscard]] auto first_strong(List& squares, const T& greatest, const T& total) const {
        T sum(0);
        for (auto entry = squares.begin(); entry != squares.end(); ++entry) {
            sum += entry->first;
            if (!(entry->first <= each * greatest && sum <= together * total)) return entry;
        }
        return squares.end();
    }
};

/// The strong harmonics and some weak ones: of all, or of one mode with m >= 0. Of each mirror pair it has the one that
/// lists hold, and its frequency is left 0.
template <class T>
std::vector<HarmonicAmplitude<T>>
spread_harmonics(const TaylorAmplitudes<T>& amplitudes, const typename TaylorAmplitudes<T>::Point& point,
                 const WeakShares<T>& weak, std::optional<Mode> mode, Workers& workers) {
    const int l = mode ? mode->l : amplitudes.every_l;
    std::set<TurnCounts> seen;
    std::vector<TurnCounts> edge;
    const auto reach = [&](TurnCounts turns) {
        if (turns.m == 0) turns = std::max(turns, {0, -turns.K, -turns.n});
        if (turns.m >= 0 && amplitudes.may_have(point, turns) && seen.insert(turns).second) edge.push_back(turns);
    };
    for (int m = mode ? mode->m : 0; m <= (mode ? mode->m : 2); ++m) {
        for (int K = -std::max(l, 2); K <= std::max(l, 2); ++K) reach({m, K, K == 0 ? 1 : 0});
    }

    std::vector<HarmonicAmplitude<T>> list;
    std::vector<std::pair<T, TurnCounts>> waiting; // the squares of those that it has not spread from
    T greatest(0);
    T total(0);
    while (!edge.empty()) {
        const std::vector<TurnCounts> now = std::exchange(edge, {});
        amplitudes.derive(now, l, workers);
        for (const TurnCounts& turns : now) {
            T square(0);
            for (const auto& [degree, amplitude] : amplitudes(point, turns, l)) {
                square += norm(amplitude);
                greatest = std::max(greatest, norm(amplitude));
                list.push_back({turns.index(degree, sense_of(point.x)), T(0), to_std<T>(amplitude)});
            }
            total += square;
            waiting.emplace_back(square, turns);
        }
        std::ranges::sort(waiting);
        const auto strong = weak.first_strong(waiting, greatest, total);
        for (auto entry = strong; entry != waiting.end(); ++entry)
            std::ranges::for_each(neighbours_of(entry->second, !mode), reach);
        waiting.erase(strong, waiting.end());
    }
    return list;
}

} // namespace pnmodes::detail
