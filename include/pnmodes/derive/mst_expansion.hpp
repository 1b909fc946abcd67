// nu, the a_n and the Coulomb series of teukolsky/mst_series.hpp, as series in x = i epsilon.
#pragma once

#include <map>

#include "../algebra/power_series.hpp"
#include "../teukolsky/mst_series.hpp"

namespace pnmodes::detail {

/// The a_n to at least the given depth, each to `terms` significant terms. Each ratio is O(x), but for some with
/// -2l - 1 <= n <= -l + 2: a continued fraction that would start among those starts beyond them.
template <class Series>
MstSeries<Series> mst_expansion(int l, const MstParameters<Series>& exact, const Series& offset, int terms, int depth) {
    const auto parameters = exact.converted([&](const Series& s) { return s.truncated(s.valuation() + terms); });
    return {{parameters, l, l, offset}, depth < l - 3 ? depth : std::max(depth, 2 * l + 4), Series::unknown(1)};
}

/// nu - l, to `terms` significant terms. The defect is (2l + 1)(nu - l) plus terms of higher order, so each
/// correction settles another power of x, and without spin two.
template <class Series>
Series nu_offset_series(int l, const MstParameters<Series>& parameters, int terms) {
    const auto first_order = parameters.converted([](const Series& s) { return s.truncated(s.valuation() + 2); });
    const MstSeries<Series> first({first_order, l, l, Series()}, 1, Series::unknown(1));
    Series offset = (first.defect() / Series(-2 * l - 1)).truncated(3);
    const int gain = (parameters.x - parameters.y).is_zero() ? 2 : 1;
    for (int pass = 1; pass <= terms + 4; ++pass) {
        const int known = std::min(gain * pass + 1, terms);
        offset = offset.with_order(2 + known);
        const Series defect = mst_expansion(l, parameters, offset, known, known / 2 + 2).defect();
        if (known == terms && defect.is_zero()) return offset.truncated(defect.order());
        offset = offset - defect / Series(2 * l + 1);
    }
    throw TooFewTerms();
}

/// The order in x that gives this order in w = i v.
constexpr int x_order(int w_order) { return (w_order + 302) / 3 - 100; }

/// The P of R_C: a series in x for each power of iz, complete up to O(w^order).
template <class Series>
struct CoulombSeries {
    CoulombSeries(const MstSeries<Series>& s, int w_order, int spare) : nu(s.nu()), order(w_order) {
        const auto add_kummer = [&](int n, Series term) {
            for (int j = 0; j == 0 || !term.is_zero(); ++j) {
                term = term.truncated(x_order(order - n - j) + 2 + spare / 2); // a pole of Phi may lower it by x^2
                Series& sum = by_power[n + j];
                sum = sum + term;
                if (!term.is_zero()) term = term * s.kummer_step(n, j);
            }
        };
        add_kummer(0, Series(1));
        for (const int direction : {1, -1})
            s.for_each_term(direction, [&](int n) { return s.coulomb_step(n); }, add_kummer);
    }

    Series nu;
    int order;
    std::map<int, Series> by_power;
};

} // namespace pnmodes::detail
