// Where a signal is of no use: its direction shows nothing, its grid misses it, or it is too short for its method.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "../inspiral/signal_options.hpp"
#include "../inspiral/trajectory.hpp"
#include "../model/any_model.hpp"
#include "../orbits/binary.hpp"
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

template <class T>
Warnings vanishing_mode_warnings(const AnyModel<T>& model, const T& v) {
    bool all_vanish = model.size() > 0;
    for_each_amplitude(model, model.size(), v,
                       [&](std::size_t, const Complex<T>& h) { all_vanish = all_vanish && h == Complex<T>(0); });
    if (!all_vanish) return {};
    return {{WarningKind::nothing_seen,
             "the chosen modes are zero: they start beyond the order, or have odd m and the two bodies are alike"}};
}

/// Whether one of 0, step, ..., (count - 1) step lies between two frequencies.
inline bool grid_meets(double step, std::uint64_t count, double low, double high) {
    const double first = std::ceil(low / step);
    return first < static_cast<double>(count) && first * step <= high;
}

/// Each edge of a band rings over sqrt(df/dt), so the band must be several times wider than that.
inline Warnings stationary_phase_warnings(double band, double duration) {
    const double widths = std::sqrt(band * duration);
    if (widths > 5) return {};
    return {{WarningKind::stationary_phase,
             "the inspiral is too short for stationary phase; transform its waveform in time",
             "the band is " + figure(widths) + " times sqrt(df/dt), and should be over 5"}};
}

} // namespace detail

/// Warns if all the modes have m = 0 and vanish.
inline Warnings steady_mode_warnings(std::span<const Mode> modes, bool with_memory) {
    const auto is_zero = [&](Mode mode) { return mode.m == 0 && (!with_memory || mode.l % 2 != 0); };
    if (modes.empty() || !std::ranges::all_of(modes, is_zero)) return {};
    return {{WarningKind::nothing_seen, "the modes with m = 0 are zero without the memory, which has even l alone"}};
}

/// Warns if theta seems to be in degrees, or if none of the modes shows from there. No modes stand for all.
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

/// The frequencies that the harmonics of a signal sweep, by which a grid is judged.
class Bands {
public:
    /// The bands of single modes.
    template <class T>
    Bands(const Trajectory<T>& path, const Binary<T>& binary, std::span<const Mode> modes)
        : first_(static_cast<double>(detail::hertz_at(binary, path(T(0)).v))),
          last_(static_cast<double>(detail::hertz_at(binary, path.end().v))),
          duration_(static_cast<double>(binary.seconds(path.end().time).value)) {
        for (const Mode& mode : modes) {
            if (mode.m != 0) harmonics_.insert(detail::magnitude(mode.m));
        }
    }

    /// The bands of the harmonics that reach the observer above the tolerance.
    template <class T>
    Bands(const Trajectory<T>& path, const Binary<T>& binary, const AnyModel<T>& model, const T& theta,
          const std::optional<T>& tolerance)
        : Bands(path, binary, {}) {
        harmonics_ = detail::harmonics_seen(model, path.end().v, static_cast<double>(theta),
                                            static_cast<double>(detail::signal_tolerance("Bands", tolerance)));
    }

    /// Warns if a step in seconds is too long for the highest harmonic.
    [[nodiscard]] Warnings aliasing_warnings(double dt) const {
        const int m = harmonics_.empty() ? 0 : *harmonics_.rbegin();
        if (!(dt * m * last_ > 1)) return {};
        return {{WarningKind::aliasing, "dt aliases the highest harmonic",
                 "m = " + std::to_string(m) + ", which needs " + detail::figure(1 / (m * last_)) + " s or less"}};
    }

    /// Warns if the inspiral is too short for its spectrum to be found by stationary phase.
    [[nodiscard]] Warnings stationary_phase_warnings() const {
        return detail::stationary_phase_warnings(last_ - first_, duration_);
    }

    /// Warns if a spectrum is zero at all these frequencies, in hertz.
    [[nodiscard]] Warnings grid_warnings(std::span<const double> frequencies) const {
        return missed([&](double low, double high) {
            const auto is_inside = [&](double f) { return std::abs(f) >= low && std::abs(f) <= high; };
            return frequencies.empty() || std::ranges::any_of(frequencies, is_inside);
        });
    }

    /// Warns if it is zero at 0, step, ..., (count - 1) step.
    [[nodiscard]] Warnings grid_warnings(double step, std::uint64_t count) const {
        return missed([&](double low, double high) { return detail::grid_meets(step, count, low, high); });
    }

private:
    /// hits(low, high) says whether a grid has a frequency between the two.
    template <class Hits>
    [[nodiscard]] Warnings missed(Hits hits) const {
        constexpr double rounding = 1e-14;
        const auto is_hit = [&](int m) {
            return hits(m * first_ / 2 * (1 - rounding), m * last_ / 2 * (1 + rounding));
        };
        if (harmonics_.empty() || std::ranges::any_of(harmonics_, is_hit)) return {};
        return {{WarningKind::outside_grid,
                 "the spectrum is zero, since no frequency of the grid lies in the band of a harmonic",
                 "the m = 2 waves sweep from " + detail::figure(first_) + " to " + detail::figure(last_) + " Hz"}};
    }

    double first_, last_; // of the m = 2 waves
    double duration_;
    std::set<int> harmonics_;
};

} // namespace pnmodes
