// The polarizations and the modes of an inspiral, at any times, in geometric or SI units.
#pragma once

#include <complex>
#include <cstdint>
#include <span>

#include "harmonic_signal.hpp"
#include "signal_parts.hpp"

namespace pnmodes {

/// The most samples that a uniform grid may have.
inline constexpr std::uint64_t sample_limit = 10'000'000'000;

namespace detail {

/// Where two real channels go: two arrays, or the parts of one complex array.
template <class T>
struct TwoArrays {
    std::span<T> first, second;

    void write(std::size_t i, const T& x, const T& y) const {
        first[i] = x;
        second[i] = y;
    }
    void scale(std::size_t i, const T& factor) const { write(i, T(first[i] * factor), T(second[i] * factor)); }
};

template <class T>
struct ComplexArray {
    std::span<std::complex<T>> out;

    void write(std::size_t i, const T& x, const T& y) const { out[i] = std::complex<T>(x, y); }
    void scale(std::size_t i, const T& factor) const { out[i] = to_std<T>(from_std(out[i]) * factor); }
};

/// A HarmonicSignal with its units, its grids and its checks. Time is T for units of M, or Seconds<T>.
template <class T, class Time>
class InspiralSignal {
public:
    using scalar_type = T;

    [[nodiscard]] Time duration() const { return Time{duration_}; }

    /// How many of the times 0, step, 2 step, ... lie on the trajectory. One that misses the end by a mere rounding
    /// error counts, so a duration of whole steps gives the same count for any masses.
    [[nodiscard]] std::uint64_t sample_count(const Time& step) const {
        const T interval = checked_positive(name_, "step", value_of(step));
        const auto steps = static_cast<double>(T(working(duration_) / interval));
        if (!(steps < static_cast<double>(sample_limit)))
            refuse(name_, "the sample count", steps + 1, {"count <= ", sample_limit, "; take a longer step"});
        const double nearest = std::round(steps);
        return static_cast<std::uint64_t>(T(nearest) * interval <= latest() ? nearest : std::max(nearest - 1, 0.0)) + 1;
    }

protected:
    explicit InspiralSignal(const SignalParts<T>& parts)
        : name_(parts.name), time_unit_(parts.time_unit), end_(working(parts.path.end().time)),
          duration_(end_ * time_unit_), window_(parts.window), padded_(parts.padded),
          signal_(name_, parts.path, parts.amplitudes) {}

    template <class Output>
    void at_times(std::span<const Time> times, const Output& output) const {
        precision_.check(name_);
        const T last = latest();
        for (std::size_t i = 0; i < times.size(); ++i) {
            const T t = value_of(times[i]);
            if (!(t >= T(0) && (t <= last || (padded_ && is_finite(t)))))
                throw out_of_range(name_, "time", t, {"0 <= time <= ", duration_}).at_index(i);
            if constexpr (!MachineNumber<T>) checked_finite(name_, "time", t);
        }
        const T unit = working(time_unit_);
        fill(times.size(), [&](std::size_t i) { return on_path(std::min(value_of(times[i]), last) / unit); }, output);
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
        fill(
            inside,
            [&](std::size_t i) {
                return on_path(T(static_cast<double>(static_cast<std::int64_t>(first + i))) * interval);
            },
            output);
        for (std::size_t i = inside; i < count; ++i) output.write(i, T(0), T(0));
    }

private:
    template <class Times, class Output>
    void fill(std::size_t count, Times time, Output output) const {
        signal_.sample(count, time,
                       [output](std::size_t i, const T& first, const T& second) { output.write(i, first, second); });
        for (std::size_t i = 0; !window_.is_open() && i < count; ++i) {
            if (const T t = time(i); !window_.is_one_at(t)) output.scale(i, window_(t));
        }
    }

    /// The end itself, in whichever way it was rounded.
    [[nodiscard]] T latest() const { return working(duration_) * (T(1) + T(4) * epsilon<T>()); }

    /// Takes back a time that was rounded past the end, and keeps its derivatives.
    [[nodiscard]] T on_path(const T& time) const {
        if constexpr (Plain<T>) {
            return std::min<T>(time, working(end_));
        } else {
            return time <= end_ ? time : T(time - T(static_cast<double>(T(time - working(end_)))));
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
    HarmonicSignal<T> signal_;
    Precision<T> precision_;
};

} // namespace detail

/// h+ and hx along a trajectory, with the amplitudes of any model. With a Binary and a distance, times are
/// Seconds and the result is a strain; without, times are in units of M and the result is r h / mu.
template <class T, class Time = T>
class InspiralWaveform : public detail::InspiralSignal<T, Time> {
public:
    using Options = InspiralWaveformOptions<T>;

    template <Model M>
    InspiralWaveform(const Trajectory<T>& path, const M& model,
                     const InspiralWaveformOptions<detail::SameAs<T>>& options)
        requires std::same_as<Time, T>
        : detail::InspiralSignal<T, Time>({name, path, model, options, {}}) {}

    template <Model M>
    InspiralWaveform(const Trajectory<T>& path, const M& model,
                     const InspiralWaveformOptions<detail::SameAs<T>>& options, const Binary<T>& binary,
                     const Megaparsecs<T>& distance)
        requires std::same_as<Time, Seconds<T>>
        : detail::InspiralSignal<T, Time>({name, path, model, options, {binary, distance}}) {}

    Polarizations<T> operator()(const Time& time) const {
        Polarizations<T> h{};
        sample({&time, 1}, {&h.plus, 1}, {&h.cross, 1});
        return h;
    }

    /// At the caller's times, in any order. Sorted ones are fastest.
    void sample(std::span<const Time> times, std::span<T> plus, std::span<T> cross) const {
        detail::check_size(name, "plus", plus.size(), times.size());
        detail::check_size(name, "cross", cross.size(), plus.size());
        this->at_times(times, detail::TwoArrays<T>{plus, cross});
    }

    /// At the times first step, (first + 1) step, ...: a whole signal, or one block of it.
    void sample_grid(const Time& step, std::uint64_t first, std::span<T> plus, std::span<T> cross) const {
        detail::check_size(name, "cross", cross.size(), plus.size());
        this->on_grid(step, first, plus.size(), detail::TwoArrays<T>{plus, cross});
    }

private:
    static constexpr const char* name = "InspiralWaveform";
};

template <class T, Model M>
InspiralWaveform(const Trajectory<T>&, const M&, const InspiralWaveformOptions<detail::SameAs<T>>&, const Binary<T>&,
                 const Megaparsecs<T>&) -> InspiralWaveform<T, Seconds<T>>;
template <class T, Model M>
InspiralWaveform(const Trajectory<T>&, const M&, const InspiralWaveformOptions<detail::SameAs<T>>&)
    -> InspiralWaveform<T>;

/// One mode h_lm along a trajectory, in the same two kinds of unit.
template <class T, class Time = T>
class InspiralMode : public detail::InspiralSignal<T, Time> {
public:
    using Options = InspiralModeOptions<T>;

    template <Model M>
    InspiralMode(const Trajectory<T>& path, const M& model, const InspiralModeOptions<detail::SameAs<T>>& options)
        requires std::same_as<Time, T>
        : detail::InspiralSignal<T, Time>({name, path, model, options, {}}) {}

    template <Model M>
    InspiralMode(const Trajectory<T>& path, const M& model, const InspiralModeOptions<detail::SameAs<T>>& options,
                 const Binary<T>& binary, const Megaparsecs<T>& distance)
        requires std::same_as<Time, Seconds<T>>
        : detail::InspiralSignal<T, Time>({name, path, model, options, {binary, distance}}) {}

    std::complex<T> operator()(const Time& time) const {
        std::complex<T> h;
        sample({&time, 1}, {&h, 1});
        return h;
    }

    void sample(std::span<const Time> times, std::span<std::complex<T>> out) const {
        detail::check_size(name, "out", out.size(), times.size());
        this->at_times(times, detail::ComplexArray<T>{out});
    }

    void sample_grid(const Time& step, std::uint64_t first, std::span<std::complex<T>> out) const {
        this->on_grid(step, first, out.size(), detail::ComplexArray<T>{out});
    }

private:
    static constexpr const char* name = "InspiralMode";
};

template <class T, Model M>
InspiralMode(const Trajectory<T>&, const M&, const InspiralModeOptions<detail::SameAs<T>>&, const Binary<T>&,
             const Megaparsecs<T>&) -> InspiralMode<T, Seconds<T>>;
template <class T, Model M>
InspiralMode(const Trajectory<T>&, const M&, const InspiralModeOptions<detail::SameAs<T>>&) -> InspiralMode<T>;

} // namespace pnmodes
