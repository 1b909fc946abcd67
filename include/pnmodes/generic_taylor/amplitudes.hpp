// The amplitudes of a model, each derived when it is first needed. With i the inclination, one is
//   sin(i / 2)^|K - m| cos(i / 2)^|K + m| (1 - e^2)^(j/2),     j = 2l + |K + n| / 2 rounded down,
// times its series, whose coefficients are polynomials in x.
#pragma once

#include <numeric>
#include <utility>
#include <vector>

#include "fluxes.hpp"

namespace pnmodes::detail {

template <class T>
class TaylorAmplitudes {
    using Algebra = NodeAlgebra<T>;

public:
    /// What the amplitudes need of an orbit.
    struct Point {
        T x;
        ElementPowers<T> powers;
        std::vector<T> weights;
    };

    static constexpr int every_l = 0;

    TaylorAmplitudes(const ModeExpansions<Algebra>& modes, const T& x, const TaylorSize& size)
        : size_(size), at_nodes_(modes, x, {size.last_amplitude_power(), size.order + 1, size.e_order, false}) {}

    [[nodiscard]] Point point(const T& p, const T& e, const T& x) const {
        return {x, {p, e, size_.last_amplitude_power(), size_.e_order}, lagrange_weights(at_nodes_.nodes(), x)};
    }

    /// Whether an orbit can have anything at these counts, with m >= 0.
    [[nodiscard]] bool may_have(const Point& point, TurnCounts turns) const {
        const int last = size_.last_amplitude_power();
        if (turns.m > last || magnitude(turns.K) > last || magnitude(turns.n) > size_.e_order) return false;
        return !is_zero(at(point.powers.e, magnitude(turns.n))) && !is_zero(half_angles(point.x, turns));
    }

    /// Each l and its A_lmkn: for one l, or for every_l.
    [[nodiscard]] std::vector<std::pair<int, Complex<T>>> operator()(const Point& point, TurnCounts turns,
                                                                     int l) const {
        std::vector<std::pair<int, Complex<T>>> found;
        if (!may_have(point, turns)) return found;
        const T factor =
            (interpolates_in_x<T> ? half_angles(point.x, turns) : T(1)) * T(point.x < T(0) ? alternating(turns.m) : 1);
        for (const auto& [degree, terms] : series(turns, l))
            found.emplace_back(degree, terms.sum(point.powers, point.weights) *
                                           T(factor * power(point.powers.root, factored_roots(degree, turns))));
        return found;
    }

    /// Derives those of some counts that are not yet known, a step for each.
    void derive(const std::vector<TurnCounts>& wanted, int l, Workers& workers) const {
        std::vector<TurnCounts> missing;
        for (const TurnCounts& turns : wanted) {
            if (!known_.find({turns, l})) missing.push_back(turns);
        }
        workers.expect(missing.size());
        workers.run(missing.size(), [&](std::size_t i) { static_cast<void>(series(missing[i], l)); });
    }

private:
    using Series = std::vector<std::pair<int, PackedTerms<Complex<T>>>>;

    [[nodiscard]] const Series& series(TurnCounts turns, int l) const;

    TaylorSize size_;
    InclinationNodes<T> at_nodes_;
    SharedMap<std::pair<TurnCounts, int>, Series> known_;
};

template <class T>
const typename TaylorAmplitudes<T>::Series& TaylorAmplitudes<T>::series(TurnCounts turns, int l) const {
    return known_.get({turns, l}, [&] {
        const int last = size_.last_amplitude_power();
        std::vector<int> degrees;
        for (int j = std::max(turns.m, 2); j <= last; ++j) {
            if (l == every_l ? j <= size_.l_max : j == l) degrees.push_back(j);
        }
        Series all;
        for (const int j : degrees)
            all.emplace_back(j, PackedTerms<Complex<T>>(length(at_nodes_.nodes()), magnitude(turns.n), size_.e_order));
        std::vector<T> scales;
        for (const T& x : at_nodes_.nodes())
            scales.push_back(pi<T>() / (interpolates_in_x<T> ? half_angles(x, turns) : T(1)));
        for (int batch = 0; batch < at_nodes_.batches(); ++batch) {
            const auto amplitudes = at_nodes_.orbit(batch).amplitudes(degrees, turns, last);
            for (std::size_t i = 0; i < degrees.size(); ++i) {
                const Mode mode{degrees[i], turns.m};
                const T unit = equatorial_unit(mode, equatorial_harmonic_squared<T>(mode.l, mode.m), pi<T>());
                at_nodes_.for_each_term(batch, amplitudes[i], factored_roots(mode.l, turns),
                                        [&](int node, int k, int j, int n, const Complex<T>& c) {
                                            all[i].second.add(node, k, j, n, c * T(unit * at(scales, node)));
                                        });
            }
        }
        std::erase_if(all, [](const auto& entry) { return entry.second.is_empty(); });
        return all;
    });
}

} // namespace pnmodes::detail
