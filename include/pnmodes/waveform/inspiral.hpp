// The polarizations and the modes of an inspiral, at any times, in geometric or SI units.
#pragma once

#include <complex>
#include <cstdint>
#include <optional>
#include <span>
#include <type_traits>

#include "harmonic_signal.hpp"
#include "units.hpp"
#include "waveform.hpp"

namespace pnmodes {

/// The most samples that a uniform grid may have.
inline constexpr std::uint64_t sample_limit = 10'000'000'000;

template <class T>
struct InspiralWaveformOptions {
    T theta = T(0);
    T phi = T(0);
    std::optional<T> tolerance = {}; // of the interpolation, relative to the peak; by default 1e-9, or 1024 epsilons
};

template <class T>
struct InspiralModeOptions {
    Mode mode = {};
    std::optional<T> tolerance = {};
};

namespace detail {

/// A HarmonicSignal with its units, its grids and its checks. Time is T for units of M, or Seconds<T>.
template <class T, class Time>
class InspiralSignal {
public:
    using scalar_type = T;

    [[nodiscard]] Time duration() const { return Time{duration_}; }

    /// How many of the times 0, step, 2 step, ... lie on the trajectory.
    [[nodiscard]] std::uint64_t sample_count(const Time& step) const {
        const T interval = checked_positive(name_, "step", value_of(step));
        const auto steps = static_cast<double>(T(duration_ / interval));
        if (!(steps < static_cast<double>(sample_limit)))
            refuse(name_, "the sample count", steps + 1, {"count <= ", sample_limit, "; take a longer step"});
        return static_cast<std::uint64_t>(steps) + 1;
    }

protected:
    /// `time_unit` is M in the units of Time.
    template <class Amplitudes>
    InspiralSignal(const char* name, const Trajectory<T>& path, const T& time_unit, int harmonics,
                   const Amplitudes& amplitudes, const std::optional<T>& tolerance)
        : name_(name), time_unit_(time_unit), end_(path.end().time), duration_(end_ * time_unit),
          signal_(name, path, harmonics, amplitudes, tolerance_or(name, tolerance, 1e-9, 1024)) {}

    template <class Writer>
    void at_times(std::span<const Time> times, Writer write) const {
        precision_.check(name_);
        const T latest = duration_ * (T(1) + T(4) * epsilon<T>()); // the end itself, in whichever way it was rounded
        for (std::size_t i = 0; i < times.size(); ++i) {
            const T t = value_of(times[i]);
            if (!(t >= T(0) && t <= latest)) refuse(name_, "time", t, {"0 <= time <= ", duration_, ", at index ", i});
        }
        signal_.sample(
            times.size(), [&](std::size_t i) { return smaller(T(value_of(times[i]) / time_unit_), end_); }, write);
    }

    template <class Writer>
    void on_grid(const Time& step, std::uint64_t first, std::size_t count, Writer write) const {
        precision_.check(name_);
        const std::uint64_t total = sample_count(step);
        if (first > total || count > total - first) {
            fail(name_, {count, " samples from ", first, " on are outside the valid range: this step has ", total});
        }
        const T interval = value_of(step) / time_unit_;
        const auto time = [&](std::size_t i) {
            return smaller(T(T(static_cast<double>(static_cast<std::int64_t>(first + i))) * interval), end_);
        };
        signal_.sample(count, time, write);
    }

private:
    static T value_of(const T& time) { return time; }
    static T value_of(const Seconds<T>& time) { return time.value; }

    const char* name_;
    T time_unit_;
    T end_;
    T duration_;
    HarmonicSignal<T> signal_;
    Precision<T> precision_;
};

template <class T>
using SameAs = std::type_identity_t<T>;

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
        : InspiralWaveform(path, model, options, T(1), T(1)) {}

    template <Model M>
    InspiralWaveform(const Trajectory<T>& path, const M& model,
                     const InspiralWaveformOptions<detail::SameAs<T>>& options, const Binary<T>& binary,
                     const Megaparsecs<T>& distance)
        requires std::same_as<Time, Seconds<T>>
        : InspiralWaveform(path, model, options, binary.seconds(T(1)).value, binary.strain_unit(distance)) {}

    Polarizations<T> operator()(const Time& time) const {
        Polarizations<T> h{};
        sample({&time, 1}, {&h.plus, 1}, {&h.cross, 1});
        return h;
    }

    /// At the caller's times, in any order. Sorted ones are fastest.
    void sample(std::span<const Time> times, std::span<T> plus, std::span<T> cross) const {
        detail::check_size(name, "plus", plus.size(), times.size());
        this->at_times(times, writer(plus, cross));
    }

    /// At the times first step, (first + 1) step, ...: a whole signal, or one block of it.
    void sample_grid(const Time& step, std::uint64_t first, std::span<T> plus, std::span<T> cross) const {
        this->on_grid(step, first, plus.size(), writer(plus, cross));
    }

private:
    static constexpr const char* name = "InspiralWaveform";

    template <class M>
    InspiralWaveform(const Trajectory<T>& path, const M& model, const Options& options, const T& time_unit,
                     const T& strain_unit)
        : detail::InspiralSignal<T, Time>(name, path, time_unit, highest_harmonic(model),
                                          folded(model, options, strain_unit), options.tolerance) {}

    template <class M>
    static int highest_harmonic(const M& model) {
        int highest = 1;
        for (const Mode& mode : model.mode_list()) highest = detail::larger(highest, mode.m);
        return highest;
    }

    /// Folds the modes of each m into one amplitude for each polarization.
    template <class M>
    static auto folded(const M& model, const Options& options, const T& strain_unit) {
        using namespace detail;
        const Complex<T> observer = cis(checked_finite(name, "phi", options.phi));
        return [&model, observer, strain_unit,
                weights = pair_weights(name, model.mode_list(), options.theta)](const T& v, std::span<T> out) {
            std::fill(out.begin(), out.end(), T(0));
            for_each_mode(model, Access::checked_velocity(model, name, v), observer,
                          [&](std::size_t i, const Complex<T>& mode) {
                              const Complex<T> h = mode * strain_unit; // multiplies e^(-i m phase)
                              T* const sums = &at(out, 4 * (model.mode_list()[i].m - 1));
                              sums[0] += weights[i].plus * h.re;
                              sums[1] += weights[i].plus * h.im;
                              sums[2] += weights[i].cross * h.im;
                              sums[3] -= weights[i].cross * h.re;
                          });
        };
    }

    static auto writer(std::span<T> plus, std::span<T> cross) {
        detail::check_size(name, "cross", cross.size(), plus.size());
        return [plus, cross](std::size_t i, const T& first, const T& second) {
            plus[i] = first;
            cross[i] = second;
        };
    }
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
        : InspiralMode(path, model, options, T(1), T(1)) {}

    template <Model M>
    InspiralMode(const Trajectory<T>& path, const M& model, const InspiralModeOptions<detail::SameAs<T>>& options,
                 const Binary<T>& binary, const Megaparsecs<T>& distance)
        requires std::same_as<Time, Seconds<T>>
        : InspiralMode(path, model, options, binary.seconds(T(1)).value, binary.strain_unit(distance)) {}

    std::complex<T> operator()(const Time& time) const {
        std::complex<T> h;
        sample({&time, 1}, {&h, 1});
        return h;
    }

    void sample(std::span<const Time> times, std::span<std::complex<T>> out) const {
        detail::check_size(name, "out", out.size(), times.size());
        this->at_times(times, writer(out));
    }

    void sample_grid(const Time& step, std::uint64_t first, std::span<std::complex<T>> out) const {
        this->on_grid(step, first, out.size(), writer(out));
    }

private:
    static constexpr const char* name = "InspiralMode";

    template <class M>
    InspiralMode(const Trajectory<T>& path, const M& model, const Options& options, const T& time_unit,
                 const T& strain_unit)
        : detail::InspiralSignal<T, Time>(
              name, path, time_unit, detail::larger(detail::checked_mode(name, options.mode.l, options.mode.m).m, 1),
              [&](const T& v, std::span<T> out) {
                  const auto h = detail::from_std(model.mode(options.mode.l, options.mode.m, v, T(0))) * strain_unit;
                  const T sign(options.mode.m < 0 ? -1 : 1);
                  const std::array<T, 4> amplitudes{h.re, T(sign * h.im), h.im, T(-sign * h.re)};
                  std::copy(amplitudes.begin(), amplitudes.end(), out.end() - 4);
              },
              options.tolerance) {}

    static auto writer(std::span<std::complex<T>> out) {
        return [out](std::size_t i, const T& re, const T& im) { out[i] = std::complex<T>(re, im); };
    }
};

template <class T, Model M>
InspiralMode(const Trajectory<T>&, const M&, const InspiralModeOptions<detail::SameAs<T>>&, const Binary<T>&,
             const Megaparsecs<T>&) -> InspiralMode<T, Seconds<T>>;
template <class T, Model M>
InspiralMode(const Trajectory<T>&, const M&, const InspiralModeOptions<detail::SameAs<T>>&) -> InspiralMode<T>;

} // namespace pnmodes
