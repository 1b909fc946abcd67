// The options of an inspiral's signals, in time and in frequency alike.
#pragma once

#include <cstdint>
#include <optional>

#include "../memory/memory.hpp"

namespace pnmodes {

/// The most samples that a uniform grid may have.
inline constexpr std::uint64_t sample_limit = 10'000'000'000;

template <class T>
struct InspiralWaveformOptions {
    T theta = T(0);
    T phi = T(0);
    std::optional<T> tolerance =
        {}; // of the interpolation, relative to the signal at that time; by default 1e-9, or 1024 epsilons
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
T signal_tolerance(const char* function, const std::optional<T>& given) {
    return tolerance_or(function, given, 1e-9, 1024);
}

} // namespace detail
} // namespace pnmodes
