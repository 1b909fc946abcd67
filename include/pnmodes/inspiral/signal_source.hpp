// What a signal is made from, in time and in frequency alike: a trajectory, amplitudes along it, units and a window.
#pragma once

#include <optional>
#include <span>
#include <type_traits>

#include "../orbits/binary.hpp"
#include "../waveform/waveform.hpp"
#include "harmonic_amplitudes.hpp"
#include "trajectory.hpp"

namespace pnmodes {

template <class T>
struct InspiralWaveformOptions {
    T theta = T(0);
    T phi = T(0);
    std::optional<T> tolerance = {}; // of the interpolation, relative to the peak; by default 1e-9, or 1024 epsilons
    detail::MemoryChoice<T> memory = false; // true, or a Memory
    T taper = T(0);                         // the length of a sin^2 ramp at each end, in seconds or in M like the times
    bool padded = false;                    // whether times after the end give zero, and are not refused
};

template <class T>
struct InspiralModeOptions {
    Mode mode = {};
    std::optional<T> tolerance = {};
    detail::MemoryChoice<T> memory = false; // without it, a mode with m = 0 is zero
    T taper = T(0);
    bool padded = false;
};

namespace detail {

template <class T>
using SameAs = std::type_identity_t<T>;

template <class T>
struct SignalUnits {
    SignalUnits() = default;
    SignalUnits(const Binary<T>& binary, const Megaparsecs<T>& distance)
        : time(binary.seconds(T(1)).value), strain(binary.strain_unit(distance)) {}

    T time = T(1); // M
    T strain = T(1);
};

/// A Tukey window, for times in units of M.
template <class T>
class Window {
public:
    Window(const char* function, const T& taper, const T& end, const T& unit)
        : taper_(checked_finite(function, "taper", taper) / unit), end_(end) {
        if (!(taper >= T(0) && T(2) * taper_ <= end * (T(1) + T(4) * epsilon<T>())))
            refuse(function, "taper", taper, {"0 <= taper <= ", T(end * unit / T(2)), ", half of the duration"});
    }

    [[nodiscard]] bool is_open() const { return !(taper_ > T(0)); }
    [[nodiscard]] bool is_one_at(const T& time) const { return is_open() || (time >= taper_ && end_ - time >= taper_); }

    T operator()(const T& time) const {
        if (is_one_at(time)) return T(1);
        return power(T(sin(T(working(half_pi_) * std::min(time, T(working(end_) - time)) / working(taper_)))), 2);
    }

private:
    T taper_, end_;
    T half_pi_ = pi<T>() / T(2);
};

template <class T>
struct SignalSource {
    /// h+ and hx: the modes of each m fold into one amplitude for each.
    template <class M>
    SignalSource(const char* function, const Trajectory<T>& given, const M& model,
                 const InspiralWaveformOptions<T>& options, const SignalUnits<T>& units)
        : SignalSource(
              function, given, model, options, units, highest(&Mode::m, checked_mode_list(function, model)), [&] {
                  return
                      [&, projection = Projection<T>(function, checked_mode_list(function, model), options.theta),
                       observer = cis(checked_finite(function, "phi", options.phi)) * conj(cis(given(T(0)).phase)),
                       memory = options.memory ? options.memory.seen_from(function, model, options.theta, given.end().v)
                                               : MemoryPanels<T>()](const T& v, std::span<T> out) {
                          projection.fold(model, v, observer, out);
                          if (options.memory) out.back() = memory.value(function, 0, v);
                      };
              }) {}

    /// The real and the imaginary part of one mode.
    template <class M>
    SignalSource(const char* function, const Trajectory<T>& given, const M& model,
                 const InspiralModeOptions<T>& options, const SignalUnits<T>& units)
        : SignalSource(function, given, model, options, units,
                       std::max(checked_mode(function, options.mode.l, options.mode.m).m, 1), [&] {
                           const Mode mode = options.mode;
                           MemoryPanels<T> memory;
                           if (options.memory && mode.m == 0)
                               memory = options.memory.sum(function, model, {.l_max = mode.l, .v_max = given.end().v},
                                                           [&](int l) { return l == mode.l ? 1 : 0; });
                           return [&, mode, memory, phase = given(T(0)).phase](const T& v, std::span<T> out) {
                               const auto h = from_std(model.mode(mode.l, mode.m, v, phase));
                               const T sign(mode.m < 0 ? -1 : 1);
                               const std::array<T, 5> last{h.re, T(sign * h.im), h.im, T(-sign * h.re),
                                                           memory.panels.empty() ? T(0) : memory.value(function, 0, v)};
                               std::copy(last.begin(), last.end(), out.end() - 5);
                           };
                       }) {}

    const char* name;
    Trajectory<T> path; // from phase 0; the amplitudes hold the phase at the start
    T time_unit;
    Window<T> window;
    bool padded;
    HarmonicAmplitudes<T> amplitudes;

private:
    /// prepare() returns the function of v that writes the amplitudes.
    template <class M, class Options, class Prepare>
    SignalSource(const char* function, const Trajectory<T>& given, const M& model, const Options& options,
                 const SignalUnits<T>& units, int harmonics, Prepare prepare)
        : name(function), path(matched(given, model)), time_unit(units.time),
          window(name, options.taper, working(path.end().time), units.time), padded(options.padded),
          amplitudes(
              name, path(T(0)).v, working(path.end().v), harmonics,
              [&, coverage = Coverage<T>(name, model), write = prepare()](const T& v, std::span<T> out) {
                  write(coverage.checked(name, v), out);
                  for (T& amplitude : out) amplitude = amplitude * units.strain;
              },
              tolerance_or(name, options.tolerance, 1e-9, 1024)) {}

    template <class M>
    [[nodiscard]] Trajectory<T> matched(const Trajectory<T>& given, const M& model) const {
        check_same_spin(name, given.spin(), orbits_of(name, model).spin());
        return from_zero_phase(given);
    }
};

} // namespace detail
} // namespace pnmodes
