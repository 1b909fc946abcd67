// A signal's two channels at given times, or on a uniform grid of them.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>

#include "clamp.hpp"
#include "harmonic_signal.hpp"
#include "signal_parts.hpp"

namespace pnmodes::detail {

/// The end of a signal, in whichever way it was rounded.
template <class T>
T latest_time(const T& duration) {
    return duration * (T(1) + T(4) * epsilon<T>());
}

/// How many of the times 0, step, 2 step, ... lie within a duration. One that misses the end by a mere rounding error
/// counts, so a duration of whole steps gives the same count for any masses.
template <class T>
std::uint64_t samples_within(const char* function, const char* step_name, const T& duration, const T& step) {
    const T interval = checked_positive(function, step_name, step);
    const auto steps = static_cast<double>(T(duration / interval));
    if (!(steps < static_cast<double>(sample_limit))) {
        refuse(function, step_name, step,
               {step_name, " > ", T(duration / T(static_cast<double>(sample_limit))),
                ", which keeps the sample count below ", sample_limit});
    }
    const double nearest = std::round(steps);
    return static_cast<std::uint64_t>(T(nearest) * interval <= latest_time(duration) ? nearest
                                                                                     : std::max(nearest - 1, 0.0)) +
           1;
}

/// A sum over harmonics with its units, its grids and its checks. Time is T for units of M, or Seconds<T>.
template <class T, class Time, class Sum = HarmonicSignal<T>>
class TimeDomain {
public:
    /// The scalar type T.
    using scalar_type = T;

    /// The time from the start of the trajectory to its end.
    [[nodiscard]] Time duration() const { return Time{duration_}; }

    /// How many of the times 0, step, 2 step, ... lie on the trajectory.
    [[nodiscard]] std::uint64_t sample_count(const Time& step) const {
        return samples_within(name_, "step", T(working(duration_)), value_of(step));
    }

protected:
    static constexpr const char* polarizations_name = "InspiralWaveform";
    static constexpr const char* mode_name = "InspiralMode";
    static constexpr bool in_geometric_units = std::same_as<Time, T>;
    static constexpr bool in_si_units = std::same_as<Time, Seconds<T>>;
    static constexpr bool is_spectrum = false;

    template <class Parts>
    explicit TimeDomain(const Parts& parts)
        : name_(parts.name), time_unit_(parts.time_unit), end_(working(parts.path.end().time)),
          duration_(end_ * time_unit_), window_(parts.window), padded_(parts.padded), signal_(parts) {}

    template <class Output>
    void at_points(std::span<const Time> times, const Output& output) const {
        precision_.check(name_);
        const T last = latest_time(T(working(duration_)));
        for (std::size_t i = 0; i < times.size(); ++i) {
            const T t = value_of(times[i]);
            if (!(t >= T(0) && (t <= last || (padded_ && is_finite(t)))))
                throw out_of_range(name_, "time", t, {"0 <= time <= ", duration_}).at_index(i);
            if constexpr (!MachineNumber<T>) checked_finite(name_, "time", t);
        }
        const T unit = working(time_unit_);
        const auto time = [&](std::size_t i) { return on_path(std::min(value_of(times[i]), last) / unit); };
        signal_.sample(times.size(), time, writer(output));
        taper(times.size(), time, output);
        for (std::size_t i = 0; padded_ && i < times.size(); ++i) {
            if (value_of(times[i]) > last) output.write(i, T(0), T(0));
        }
    }

    template <class Output>
    void on_grid(const Time& step, std::uint64_t first, std::size_t count, const Output& output) const {
        precision_.check(name_);
        const std::uint64_t total = sample_count(step);
        const std::size_t inside = first > total ? 0 : std::min<std::uint64_t>(count, total - first);
        if (!padded_ && (first > total || inside < count)) {
            fail(name_, {count, " samples from ", first, " on are outside the valid range: this step has ", total});
        }
        const T interval = value_of(step) / working(time_unit_);
        const auto time = [&](std::size_t i) {
            return on_path(T(static_cast<double>(static_cast<std::int64_t>(first + i))) * interval);
        };
        if constexpr (requires { signal_.sample_grid(interval, first, inside, writer(output)); }) {
            signal_.sample_grid(interval, first, inside, writer(output));
        } else {
            signal_.sample(inside, time, writer(output));
        }
        taper(inside, time, output);
        for (std::size_t i = inside; i < count; ++i) output.write(i, T(0), T(0));
    }

private:
    template <class Output>
    static auto writer(const Output& output) {
        return [output](std::size_t i, const T& first, const T& second) { output.write(i, first, second); };
    }

    template <class Times, class Output>
    void taper(std::size_t count, Times time, Output output) const {
        for (std::size_t i = 0; !window_.is_open() && i < count; ++i) {
            if (const T t = time(i); !window_.is_one_at(t)) output.scale(i, window_(t));
        }
    }

    /// Takes back a time that was rounded past the end, and keeps its derivatives.
    [[nodiscard]] T on_path(const T& time) const {
        if constexpr (Plain<T>) {
            return std::min<T>(time, working(end_));
        } else {
            return time <= end_ ? time : moved_to(end_, time);
        }
    }

    static T value_of(const T& time) { return time; }
    static T value_of(const Seconds<T>& time) { return time.value; }

    const char* name_;
    T time_unit_;
    T end_;
    T duration_;
    Window<T> window_;
    bool padded_;
    Sum signal_;
    Precision<T> precision_;
};

} // namespace pnmodes::detail
