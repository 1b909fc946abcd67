// The variables of an inspiral's path, in which it is smooth from far out to the separatrix.
//
// The path runs along u = ln(p - separatrix). Its e and x are counted from those of its anchor, the orbit that was
// given, so that e = 0 and x = +-1 stay so exactly. Its time is the slow time, (mu/M) t.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "../../math/chebyshev.hpp"
#include "../../orbits/geodesic/geodesic.hpp"

namespace pnmodes::detail {

/// The functions of a Panel of a path.
enum PathFunction {
    e_growth, // ln(e / e_anchor)
    x_growth, // artanh(x) - artanh(x_anchor)
    log_pace, // ln(|d(slow time)/du| (1 - e^2)^(3/2)), which is regular toward e = 1
    path_functions
};

using PathValues = std::array<double, path_functions>;

inline PathValues values_at(const Panel<double>& panel, double u) {
    return {panel.value(e_growth, u), panel.value(x_growth, u), panel.value(log_pace, u)};
}

/// The same with the rates in u of e_growth and x_growth in place of their values.
using PathRates = PathValues;

inline PathRates rates_at_end(const Panel<double>& panel) {
    const auto rate = [&](PathFunction variable) {
        return clenshaw(derivative(panel.series[variable]), 1.0) * 2 / (panel.end - panel.start);
    };
    return {rate(e_growth), rate(x_growth), panel.value(log_pace, panel.end)};
}

inline double grown_e(const OrbitElements<double>& anchor, double growth) { return anchor.e * std::exp(growth); }

inline double grown_x(const OrbitElements<double>& anchor, double growth) {
    const double t = std::tanh(growth);
    return std::clamp((anchor.x + t) / (1 + anchor.x * t), -1.0, 1.0);
}

/// |d(slow time)/du|
inline double pace_of(const OrbitElements<double>& anchor, const PathValues& values) {
    const double e = grown_e(anchor, values[e_growth]);
    return std::exp(values[log_pace]) / std::pow((1 - e) * (1 + e), 1.5);
}

inline double gap_of(const OrbitElements<double>& orbit) {
    using F = DoubleDouble;
    return static_cast<double>(F(orbit.p) - separatrix_of<F>(orbit.spin, orbit.e, orbit.x));
}

/// work(std::type_identity<F>) for a type F in which the geodesics at u keep the digits of a double. Their constants
/// cancel next to the separatrix and next to a fast hole.
template <class Work>
auto with_enough_digits(double spin, double u, Work work) {
    if (u > -3 && std::abs(spin) <= 0.99) return work(std::type_identity<Extended>());
    return work(std::type_identity<DoubleDouble>());
}

/// The most that one panel spans in u. The rates are singular at negative gaps, which lie at Im u = +-pi.
inline constexpr double longest_panel = 2.6;

/// The end of the next of some equal panels from `from` to `to`.
inline double next_edge(double from, double to, double longest = longest_panel) {
    const double count = std::ceil(std::abs(to - from) / longest);
    return count <= 1 ? to : from + (to - from) / count;
}

} // namespace pnmodes::detail
