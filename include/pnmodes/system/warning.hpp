// A word about a result that is right as asked for, but may be of no use.
#pragma once

#include <algorithm>
#include <array>
#include <cstdio>
#include <string>
#include <vector>

namespace pnmodes {

enum class WarningKind {
    mass_ratio,
    diverged_series,
    cut_flux,
    cut_memory,
    degrees,
    nothing_seen,
    aliasing,
    memory_left_out,
    late_harmonics,
    late_reference,
    early_end,
    outside_grid,
    stationary_phase
};

struct Warning {
    WarningKind kind;
    std::string message;      // without numbers that vary, so that a sampler can show it once
    std::string figures = {}; // of this case

    [[nodiscard]] std::string text() const { return figures.empty() ? message : message + ": " + figures; }
};

using Warnings = std::vector<Warning>;

/// A result, and all that there is to say about it.
template <class Result>
struct Warned {
    Result value;
    Warnings warnings;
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
