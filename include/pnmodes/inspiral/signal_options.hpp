// The options of an inspiral's signals, in time and in frequency alike.
#pragma once

#include <cstdint>
#include <optional>

#include "../memory/memory.hpp"

namespace pnmodes {

/// The most samples that a uniform grid may have.
inline constexpr std::uint64_t sample_limit = 10'000'000'000;

/// The options of InspiralWaveform and InspiralSpectrum.
template <class T>
struct InspiralWaveformOptions {
    T theta = T(0); ///< The observer's angle from the orbital angular momentum, in radians.
    T phi = T(0);   ///< The observer's azimuth, in radians.
    /// The error of the interpolation, relative to the signal at that time. The default is 1e-9, or 1024 epsilons.
    std::optional<T> tolerance = {};
    detail::MemoryChoice<T> memory = false; ///< True adds the model's own memory, and a Memory adds that one.
    T taper = T(0);                         ///< The length of a sin^2 ramp at each end, in the unit of the times.
    bool padded = false;                    ///< Whether times after the end give zero. Otherwise they are refused.
};

/// The options of InspiralMode and InspiralModeSpectrum.
template <class T>
struct InspiralModeOptions {
    Mode mode = {};                         ///< The mode (l, m), with either sign of m.
    std::optional<T> tolerance = {};        ///< As in InspiralWaveformOptions, but relative to this mode.
    detail::MemoryChoice<T> memory = false; ///< True or a Memory. Without it, a mode with m = 0 is zero.
    T taper = T(0);                         ///< The length of a sin^2 ramp at each end, in the unit of the times.
    bool padded = false;                    ///< Whether times after the end give zero. Otherwise they are refused.
};

namespace detail {

template <class T>
T signal_tolerance(const char* function, const std::optional<T>& given) {
    return tolerance_or(function, given, 1e-9, 1024);
}

} // namespace detail
} // namespace pnmodes
