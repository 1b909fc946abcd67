// The observer's direction, and what can be seen from there.
#pragma once

#include <cmath>
#include <complex>
#include <numbers>
#include <vector>

#include "any_model.hpp"
#include "progress.hpp"

namespace tool {

template <class T>
pnmodes::Direction<T> direction(const Arguments& arguments) {
    return {parse_angle<T>("--theta", arguments.theta), parse_angle<T>("--phi", arguments.phi)};
}

/// Whether theta is so many quarter turns, or half a turn more or less, to its own rounding.
template <class T>
bool is_at_quarter(const T& theta, int quarter) {
    using std::abs, std::cos, std::sin;
    return abs(quarter == 0 ? sin(theta) : cos(theta)) <= 4 * pnmodes::detail::epsilon<T>() * abs(theta);
}

/// Face on, the modes with m = 2 alone are seen.
template <class T>
bool sees_nothing(const Arguments& arguments, const T& theta) {
    const auto modes = chosen_modes(arguments.model);
    return is_at_quarter(theta, 0) && !modes.empty() &&
           std::ranges::none_of(modes, [](pnmodes::Mode mode) { return std::abs(mode.m) == 2; });
}

inline void warn_of_direction(const Arguments& arguments) {
    const double theta = direction<double>(arguments).theta;
    if (std::abs(theta) > 3.1416 && is_decimal(plain(arguments.theta)))
        warn(fmt::format("--theta {0} is in radians, and beyond pi; for degrees, write {0}deg", arguments.theta));
    if (sees_nothing(arguments, theta))
        warn("the waveform is zero, since it is seen face on, where only m = 2 shows; give another --theta");
}

/// The highest m that reaches the observer with more than `share` of the strongest mode, or 0 if none does.
inline int highest_harmonic(const AnyModel<double>& model, double v, double theta, double share) {
    std::vector<std::complex<double>> modes(model.size());
    model.modes(v, 0, modes);
    double strongest = 0;
    for (const auto& h : modes) strongest = std::max(strongest, abs(h));
    int highest = 0;
    for (std::size_t i = 0; i < modes.size(); ++i) {
        const auto [l, m] = model.listed[i];
        const double seen = abs(pnmodes::spin_weighted_harmonic(-2, l, m, theta, 0)) +
                            abs(pnmodes::spin_weighted_harmonic(-2, l, -m, theta, 0));
        if (abs(modes[i]) * seen > share * strongest) highest = std::max(highest, m);
    }
    return highest;
}

} // namespace tool
