// A word about a result that is right as asked for, but may be of no use.
#pragma once

#include <algorithm>
#include <array>
#include <cstdio>
#include <string>
#include <vector>

namespace pnmodes {

/// The cause of a Warning.
enum class WarningKind {
    mass_ratio,      ///< The small body is too heavy for a test mass.
    diverged_series, ///< A PN series is off by more than a tenth.
    cut_flux,        ///< The flux lacks modes, which costs phase.
    cut_memory,      ///< The memory lacks modes.
    degrees,         ///< An angle seems to be in degrees.
    nothing_seen,    ///< The chosen modes are zero, or do not show in this direction.
    aliasing,        ///< The step in time is too long for the highest harmonic.
    memory_left_out, ///< The memory was asked for, but this result cannot hold it.
    late_harmonics,  ///< The higher harmonics do not fill the band.
    late_reference,  ///< The inspiral ends before its reference frequency.
    early_end,       ///< A PN inspiral ends where its series fail.
    outside_grid,    ///< No frequency of the grid lies in the band of a harmonic.
    stationary_phase ///< The inspiral is too short for its spectrum to be accurate.
};

/// Says that a result is what was asked for, but may be of no use.
struct Warning {
    WarningKind kind;         ///< The cause.
    std::string message;      ///< The cause in words, without numbers that vary, so that a sampler can show it once.
    std::string figures = {}; ///< The numbers of this case.

    /// The message with its figures.
    [[nodiscard]] std::string text() const { return figures.empty() ? message : message + ": " + figures; }
};

/// All the warnings of one result.
using Warnings = std::vector<Warning>;

/// A result, and all that there is to say about it.
template <class Result>
struct Warned {
    Result value;      ///< The result.
    Warnings warnings; ///< Its warnings, which are most often none.
};

namespace detail {

/// Each message is given once.
inline void append(Warnings& warnings, const Warnings& more) {
    for (const Warning& warning : more) {
        if (std::ranges::count(warnings, warning.message, &Warning::message) == 0) warnings.push_back(warning);
    }
}

/// To three digits.
inline std::string figure(double x) {
    std::array<char, 16> text{};
    std::snprintf(text.data(), text.size(), "%.3g", x);
    return text.data();
}

/// The relative error from which a PN series is warned of.
inline constexpr double diverged_error = 0.1;

/// The mass ratio above which a test mass is warned of.
inline constexpr double test_mass_limit = 1e-3;

inline Warning cut_flux_warning(double radians) {
    return {WarningKind::cut_flux, "the flux that drives the inspiral has only some of the modes, which costs phase",
            "roughly " + figure(radians) + " rad in the m = 2 waves"};
}

} // namespace detail
} // namespace pnmodes
