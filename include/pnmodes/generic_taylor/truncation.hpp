// How much a model of any order leaves out, judged by the terms of the tabulated flux of energy.
#pragma once

#include <algorithm>
#include <cmath>

#include "../orbits/geodesic/constants.hpp"
#include "fluxes.hpp"

namespace pnmodes {

/// Rough estimates of the relative errors that come from truncating the series of a GenericTaylor.
struct TruncationErrors {
    double flux_in_u;  ///< The error of the flux of energy, from the PN order. It serves for the waves too.
    double flux_in_e;  ///< The error of the flux of energy, from the e_order.
    double waves_in_e; ///< The error of the waves as a root mean square, from the e_order.
};

namespace detail {

class TruncationEstimates {
public:
    explicit TruncationEstimates(double spin) : spin_(spin), table_(spin, {last_u, last_e, l_limit}) {}

    TruncationErrors operator()(const TaylorSize& size, double p, double e, double x) const {
        const auto size_of = [&](auto keep) { return std::abs(table_.sums(p, e, x, keep)[0]); };
        const double first = size_of([](int short_of, int) { return short_of == last_u; });

        // The terms in u fall geometrically. The last one may happen to be small, so the one before it counts too.
        const double last = std::max(size_of([](int short_of, int) { return short_of == 0; }),
                                     size_of([](int short_of, int) { return short_of == 1; }) / std::sqrt(p));
        const double tail = 1 + 3 * power(separatrix_of(spin_, e, x) / p, 4); // as measured; there they fall slowly
        const int kept = std::min(size.e_order, last_e - 1);
        const double beyond = size_of([&](int, int n) { return n > kept; });
        return {tail * std::pow(last / first, (size.order + 1.0) / last_u),
                beyond / first * std::pow(e, size.e_order / 2 * 2 - kept / 2 * 2),
                std::pow(e / laplace_limit, size.e_order + 1)};
    }

private:
    static constexpr int last_u = tables::detail::generic_flux_order;
    static constexpr int last_e = tables::detail::generic_flux_e_order;
    static constexpr double laplace_limit = 0.6627; // beyond which the series of Kepler's motion in e diverge

    double spin_;
    TaylorFluxes<double> table_;
};

} // namespace detail
} // namespace pnmodes
