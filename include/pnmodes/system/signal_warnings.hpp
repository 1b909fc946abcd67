// Where a signal is of no use: its direction shows nothing, its grid misses it, or it is too short for its method.
#pragma once

#include <algorithm>
#include <cmath>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "../model/any_model.hpp"
#include "warning.hpp"

namespace pnmodes {

namespace detail {

/// Whether theta is a multiple of pi, to its own rounding. The modes with m = 2 alone are seen from there.
template <class T>
bool is_face_on(const T& theta) {
    return abs(sin(theta)) <= T(4) * epsilon<T>() * abs(theta);
}

/// Of the modes that were chosen, where none stands for all.
template <class T>
bool sees_nothing(const T& theta, std::span<const Mode> modes) {
    return is_face_on(theta) && !modes.empty() &&
           std::ranges::none_of(modes, [](Mode mode) { return magnitude(mode.m) == 2; });
}

/// Each m that reaches the observer with more than `share` of the strongest mode.
template <class T>
std::set<int> harmonics_seen(const AnyModel<T>& model, const T& v, double theta, double share) {
    std::vector<double> sizes;
    for_each_amplitude(model, model.size(), v,
                       [&](std::size_t, const Complex<T>& h) { sizes.push_back(static_cast<double>(one_norm(h))); });
    std::set<int> seen;
    const double strongest = sizes.empty() ? 0 : std::ranges::max(sizes);
    for (std::size_t i = sizes.size(); i-- > 0;) {
        const auto [l, m] = model.mode_list()[i];
        if (!seen.contains(m) &&
            sizes[i] * (std::abs(polar_harmonic(-2, l, m, theta)) + std::abs(polar_harmonic(-2, l, -m, theta))) >
                share * strongest)
            seen.insert(m);
    }
    return seen;
}

/// The band of the m = 2 waves in hertz, and the seconds that they take to sweep it.
struct Sweep {
    double first, last, duration;
};

inline Warnings aliasing_warnings(const Sweep& sweep, const std::set<int>& harmonics, double dt) {
    const int m = harmonics.empty() ? 0 : *harmonics.rbegin();
    if (!(dt * m * sweep.last > 1)) return {};
    return {{WarningKind::aliasing, "dt aliases the highest harmonic",
             "m = " + std::to_string(m) + ", which needs " + figure(1 / (m * sweep.last)) + " s or less"}};
}

/// Each edge of a band rings over sqrt(df/dt), so the band must be several times wider than that.
inline Warnings stationary_phase_warnings(const Sweep& sweep) {
    const double widths = std::sqrt((sweep.last - sweep.first) * sweep.duration);
    if (widths > 5) return {};
    return {{WarningKind::stationary_phase,
             "the inspiral is too short for stationary phase; transform its waveform in time",
             "the band is " + figure(widths) + " times sqrt(df/dt), and should be over 5"}};
}

/// hits(low, high) says whether a grid has a frequency between the two.
template <class Hits>
Warnings band_warnings(const Sweep& sweep, const std::set<int>& harmonics, Hits hits) {
    constexpr double rounding = 1e-14;
    const auto is_hit = [&](int m) {
        return hits(m * sweep.first / 2 * (1 - rounding), m * sweep.last / 2 * (1 + rounding));
    };
    if (harmonics.upper_bound(0) == harmonics.end() || std::any_of(harmonics.upper_bound(0), harmonics.end(), is_hit))
        return {};
    return {{WarningKind::outside_grid,
             "the spectrum is zero, since no frequency of the grid lies in the band of a harmonic",
             "the m = 2 waves sweep from " + figure(sweep.first) + " to " + figure(sweep.last) + " Hz"}};
}

} // namespace detail

/// Of polarizations that sum these modes, or all if none is named.
inline Warnings direction_warnings(double theta, std::span<const Mode> modes = {}) {
    Warnings warnings;
    if (std::abs(theta) > 3.1416)
        warnings.push_back(
            {WarningKind::degrees, "theta is in radians, and beyond pi", "theta = " + detail::figure(theta)});
    if (detail::sees_nothing(theta, modes)) {
        warnings.push_back(
            {WarningKind::nothing_seen,
             "the waveform is zero, since it is seen face on, where only m = 2 shows; give another theta"});
    }
    return warnings;
}

} // namespace pnmodes
