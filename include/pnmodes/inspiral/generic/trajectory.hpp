// An adiabatic inspiral on eccentric or inclined orbits: its elements and its three phases at any time.
#pragma once

#include <cmath>
#include <numbers>
#include <optional>

#include "../../orbits/dynamics.hpp"
#include "path.hpp"

namespace pnmodes {

/// The options of a GenericTrajectory.
struct GenericTrajectoryOptions {
    double mass_ratio = 0; ///< The ratio mu/M, with 0 < mass_ratio <= 1. It must be given.
    /// The time from the anchor that is used, in units of M. By default it is the whole path.
    std::optional<double> duration = {};
    Angles<double> phases = {}; ///< The three phases at the path's anchor, in radians.
};

/// The elements and the phases of an eccentric or inclined inspiral at one time.
struct GenericOrbitState {
    double time;           ///< The time since the start, in units of M.
    double p;              ///< The semi-latus rectum, in units of M.
    double e;              ///< The eccentricity.
    double x;              ///< The cosine of the inclination, with the sign of L.
    Angles<double> phases; ///< The phases Phi_r, Phi_theta and Phi_phi in radians, which are not reduced to one turn.
};

/// An InspiralPath, run through by a small body of some mass. Times are in units of M, from 0 to end().time.
class GenericTrajectory {
public:
    using Options = GenericTrajectoryOptions; ///< The options that the constructor takes.

    /// Sets the speed and the phases of a path, which solves nothing. A duration beyond the path is refused, unless the
    /// path reaches the separatrix, where the trajectory then ends.
    GenericTrajectory(InspiralPath path, const Options& options)
        : path_(std::move(path)), mass_ratio_(options.mass_ratio), phases_(options.phases) {
        using namespace detail;
        if (!(mass_ratio_ > 0 && mass_ratio_ <= 1)) refuse(name, "mass_ratio", mass_ratio_, {"0 < mass_ratio <= 1"});
        checked_finite(name, "phase", phases_.phi);
        checked_finite(name, "phase_theta", phases_.theta);
        checked_finite(name, "phase_r", phases_.r);
        const double whole = checked_finite(name, "duration", path_.slow_time() / mass_ratio_);
        duration_ = options.duration ? checked_positive(name, "duration", *options.duration) : whole;
        reached_separatrix_ = path_.reached_separatrix() && duration_ >= whole;
        if (reached_separatrix_) duration_ = whole;
        if (duration_ > whole * (1 + 4 * epsilon<double>()))
            refuse(name, "duration", duration_, {"0 < duration <= ", whole, ", for which the path was solved"});
        const PathPoint farthest = point_at_time(path_, path_.slow_time());
        if (sense_of(elements_at(path_, farthest).x) != sense_of(path_.anchor().x)) crossing_ = crossing(farthest);
    }

    /// The path through (p, e, x), which may go on beyond the duration.
    [[nodiscard]] const InspiralPath& path() const { return path_; }
    /// The spin a of the hole.
    [[nodiscard]] double spin() const { return path_.anchor().spin; }
    /// The ratio mu/M of the two masses.
    [[nodiscard]] double mass_ratio() const { return mass_ratio_; }
    /// Why the inspiral ends: Ending::separatrix or Ending::time.
    [[nodiscard]] Ending ending() const { return reached_separatrix_ ? Ending::separatrix : Ending::time; }
    /// The state at the last time.
    [[nodiscard]] GenericOrbitState end() const { return (*this)(duration_); }

    /// The state at a time from 0 to end().time. Where x passes through 0, the azimuth of the least theta turns to the
    /// other side of the pole, and the phase of phi jumps so that the waves go on smoothly.
    GenericOrbitState operator()(double time) const {
        using namespace detail;
        if (!(time >= 0 && time <= duration_)) refuse(name, "time", time, {"0 <= time <= ", duration_});
        const PathPoint point = point_at(*this, time);
        const auto [spin, p, e, x] = elements_at(path_, point);
        Angles<double> phases = smooth_phases(*this, point);
        if (sense_of(x) != sense_of(path_.anchor().x))
            phases.phi += 2 * sense_of(x) * (phases.theta - (crossing_ ? *crossing_ : crossing(point)));
        return {time, p, e, x, phases};
    }

private:
    static constexpr const char* name = "GenericTrajectory";

    friend detail::PathPoint point_at(const GenericTrajectory& self, double time) {
        const double elapsed = self.path_.is_backward() ? self.duration_ - time : time;
        const bool is_last = self.reached_separatrix_ && time >= self.duration_;
        return detail::point_at_time(self.path_, is_last ? self.path_.slow_time() : self.mass_ratio_ * elapsed);
    }

    friend double time_at(const GenericTrajectory& self, const detail::PathPoint& point) {
        const double elapsed = point.segment->time(point.share) / self.mass_ratio_;
        return self.path_.is_backward() ? self.duration_ - elapsed : elapsed;
    }

    /// The integrals of smooth_frequencies.
    friend Angles<double> smooth_phases(const GenericTrajectory& self, const detail::PathPoint& point) {
        const auto [r, theta, phi] = point.segment->phases(point.share);
        const double ratio = self.path_.is_backward() ? -self.mass_ratio_ : self.mass_ratio_;
        return {self.phases_.r + r / ratio, self.phases_.theta + theta / ratio, self.phases_.phi + phi / ratio};
    }

    /// The odd multiple of pi/2 that is nearest to the polar phase at x = 0, which lies before a point.
    [[nodiscard]] double crossing(const detail::PathPoint& beyond) const {
        using namespace detail;
        const auto tangent = [&](double slow_time) {
            const double x = elements_at(path_, point_at_time(path_, slow_time)).x;
            return Tangent<double>{-sense_of(path_.anchor().x) * x, 0};
        };
        const double last = beyond.segment->time(beyond.share);
        const double slow_time = find_root(tangent, 0.0, last, last / 2);
        const double half_turns = smooth_phases(*this, point_at_time(path_, slow_time)).theta / std::numbers::pi;
        constexpr double margin = 1e-3; // so that rounding does not decide for a start at x = 0 with a polar phase of 0
        return (std::floor(half_turns + margin) + 0.5) * std::numbers::pi;
    }

    InspiralPath path_;
    double mass_ratio_;
    Angles<double> phases_;
    double duration_ = 0;
    bool reached_separatrix_ = false;
    std::optional<double> crossing_; // kept if the far end of the path lies beyond x = 0
};

} // namespace pnmodes
