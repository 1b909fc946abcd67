// The amplitudes of a signal's harmonics at one v, straight from a model and in the order of HarmonicAmplitudes.
// The phase is counted from the start of the trajectory, so they hold the phase at that start.
#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "../waveform/waveform.hpp"
#include "signal_options.hpp"
#include "trajectory.hpp"

namespace pnmodes::detail {

/// The two channels are h+ and hx. The modes of each m fold into one amplitude for each.
template <class T>
class PolarizationAmplitudes {
public:
    template <class M>
    PolarizationAmplitudes(const char* function, const Trajectory<T>& path, const M& model,
                           const InspiralWaveformOptions<T>& options)
        : name_(function), harmonics_(highest(&Mode::m, checked_mode_list(function, model))),
          projection_(function, checked_mode_list(function, model), options.theta),
          observer_(cis(checked_finite(function, "phi", options.phi)) * conj(cis(path(T(0)).phase))) {
        if (options.memory) memory_ = options.memory.seen_from(function, model, options.theta, path.end().v);
    }

    [[nodiscard]] int harmonics() const { return harmonics_; }

    template <class M>
    void write(const M& model, const T& v, std::span<T> out) const {
        projection_.fold(model, v, observer_, out);
        if (!memory_.panels.empty()) out.back() = memory_.value(name_, 0, v);
    }

private:
    const char* name_;
    int harmonics_;
    Projection<T> projection_;
    Complex<T> observer_; // e^(i (phi - the phase at the start))
    MemoryPanels<T> memory_;
};

/// The two channels are the real and the imaginary part of h_lm = h e^(-i m phase).
template <class T>
class ModeAmplitudes {
public:
    template <class M>
    ModeAmplitudes(const char* function, const Trajectory<T>& path, const M& model,
                   const InspiralModeOptions<T>& options)
        : name_(function), harmonics_(std::max(checked_mode(function, options.mode.l, options.mode.m).m, 1)),
          mode_(options.mode), start_phase_(path(T(0)).phase) {
        if (options.memory && mode_.m == 0) {
            memory_ = options.memory.sum(function, model, {.l_max = mode_.l, .v_max = path.end().v},
                                         [&](int l) { return l == mode_.l ? 1 : 0; });
        }
    }

    [[nodiscard]] int harmonics() const { return harmonics_; }

    /// Only the last harmonic, |m|, and the memory are written.
    template <class M>
    void write(const M& model, const T& v, std::span<T> out) const {
        const auto h = from_std(model.mode(mode_.l, mode_.m, v, start_phase_));
        const T sign(mode_.m < 0 ? -1 : 1);
        const T memory = memory_.panels.empty() ? T(0) : memory_.value(name_, 0, v);
        const std::array<T, 5> last{h.re, T(sign * h.im), h.im, T(-sign * h.re), memory};
        std::copy(last.begin(), last.end(), out.end() - 5);
    }

private:
    const char* name_;
    int harmonics_;
    Mode mode_;
    T start_phase_;
    MemoryPanels<T> memory_;
};

/// Those that the options ask for.
template <class T, class M>
PolarizationAmplitudes<T> model_amplitudes(const char* function, const Trajectory<T>& path, const M& model,
                                           const InspiralWaveformOptions<T>& options) {
    return {function, path, model, options};
}

template <class T, class M>
ModeAmplitudes<T> model_amplitudes(const char* function, const Trajectory<T>& path, const M& model,
                                   const InspiralModeOptions<T>& options) {
    return {function, path, model, options};
}

} // namespace pnmodes::detail
