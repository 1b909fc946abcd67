// What the signal of an eccentric or inclined inspiral is made from, in time and in frequency alike.
#pragma once

#include <memory>

#include "../signal_parts.hpp"
#include "terms.hpp"
#include "trajectory.hpp"

namespace pnmodes {

/// The options of the polarizations of an eccentric or inclined inspiral, in time or in frequency.
struct GenericInspiralWaveformOptions {
    double theta = 0; ///< The observer's angle from the hole's axis, in radians.
    double phi = 0;   ///< The observer's azimuth, in radians.
    double taper = 0; ///< The length of a sin^2 ramp at each end: in seconds if there is a Binary, and otherwise in M.
    bool padded = false; ///< Whether times after the end give zero. If not, they are refused.
};

/// The options of one mode of an eccentric or inclined inspiral, in time or in frequency.
struct GenericInspiralModeOptions {
    Mode mode = {};   ///< The (l, m) of the mode, with either sign of m.
    double taper = 0; ///< The length of a sin^2 ramp at each end: in seconds if there is a Binary, and otherwise in M.
    bool padded = false; ///< Whether times after the end give zero. If not, they are refused.
};

namespace detail {

struct GenericSignalParts {
    template <class Options>
    GenericSignalParts(const char* function, GenericTrajectory given, const InspiralHarmonics& harmonics,
                       const Options& options, const SignalUnits<double>& units)
        : name(function), path(std::move(given)), time_unit(units.time),
          window(name, options.taper, path.end().time, units.time), padded(options.padded),
          tolerance(harmonics.tolerance()),
          terms(std::make_shared<const Terms>(harmonics, seen(options), units.strain)) {
        if (path.path().numbers() != harmonics.path().numbers())
            refuse_conflict(name, "harmonics", {"the harmonics belong to another path than the trajectory"});
        if (!units.binary) return;
        check_same_mass_ratio(name, path.mass_ratio(), units.binary->mass_ratio(), "trajectory");
        if (units.binary->is_two_body())
            refuse_conflict(name, "binary", {"a two_body Binary has other units than the trajectory of a test mass"});
    }

    const char* name;
    GenericTrajectory path;
    double time_unit;
    Window<double> window;
    bool padded;
    double tolerance;
    std::shared_ptr<const Terms> terms;

private:
    [[nodiscard]] Direction<double> seen(const GenericInspiralWaveformOptions& options) const {
        return {checked_finite(name, "theta", options.theta), checked_finite(name, "phi", options.phi)};
    }

    [[nodiscard]] Mode seen(const GenericInspiralModeOptions& options) const {
        checked_mode(name, options.mode.l, options.mode.m);
        return options.mode;
    }
};

} // namespace detail
} // namespace pnmodes
