// The inspiral of a System. What is refused here is named, with its range, in the user's own units.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "../inspiral/dephasing.hpp"
#include "model_warnings.hpp"

namespace pnmodes {

/// How far the phase of a mode has drifted from that of a reference, in radians.
template <class T>
struct Dephasing {
    T orbital; ///< The difference of m times the orbital phase.
    T whole;   ///< The same with the phases of the two amplitudes.
};

/// The trajectory of a System, with the model whose flux drives it.
template <class T>
class Inspiral {
public:
    /// Integrates the inspiral. Here the options l_max and modes choose the flux.
    Inspiral(const System<T>& system, const ModelOptions<T>& options)
        : binary_(detail::binary_of(system, options.model)),
          model_(make_model(options, detail::bodies_of_system(system, options.model), ModelUse::flux)),
          horizon_(options.horizon), path_(follow(system)),
          reference_is_late_(system.reference_at_end &&
                             velocity("reference_frequency", system.reference_frequency) > path_.end().v) {
        if (detail::is_kind(options, ModelKind::two_body_taylor) && !options.modes.empty())
            detail::refuse_conflict(name, "modes",
                                    {"the two-body Taylor flux is one published series, and has no modes"});
        path_ =
            with_start_phase(path_, T(detail::checked_finite(name, "phase", system.phase) - reference_phase(system)));
        if (system.years_to_isco) anchors_.push_back(model_.dynamics().last_velocity());
        if (system.reference_at_end) anchors_.push_back(path_.end().v);
        if (system.reference_frequency && !reference_is_late_)
            anchors_.push_back(*velocity("reference_frequency", system.reference_frequency));
    }

    /// The masses, which convert between units of M and SI units.
    [[nodiscard]] const Binary<T>& binary() const { return binary_; }
    /// The model whose flux drives it.
    [[nodiscard]] const AnyModel<T>& model() const { return model_; }
    /// The orbit at each time, in units of M.
    [[nodiscard]] const Trajectory<T>& trajectory() const { return path_; }
    /// Why it ended.
    [[nodiscard]] Ending ending() const { return path_.ending(); }
    /// The reasons, if any, why it may be of no use.
    [[nodiscard]] Warnings warnings() const {
        Warnings found = inspiral_warnings(all_that_counts(), model_);
        if (reference_is_late_) {
            found.push_back({WarningKind::late_reference,
                             "the inspiral ends before the reference frequency, so the phase holds at its end"});
        }
        return found;
    }

    /// The frequency of the m = 2 waves at a speed, in hertz.
    [[nodiscard]] T frequency(const T& v) const { return detail::hertz_at(binary_, v); }

    /// The same with the flux of another model, from the same frequency and for no longer. Of the system, the masses
    /// and the spins alone count.
    [[nodiscard]] Inspiral driven_by(const System<T>& system, const ModelOptions<T>& options) const {
        Inspiral other = *this;
        other.binary_ = detail::binary_of(system, options.model);
        other.model_ = make_model(options, detail::bodies_of_system(system, options.model), ModelUse::flux);
        other.horizon_ = options.horizon;
        const T scale = other.mass_over(*this);
        other.restart(scale == T(1) ? path_(T(0)).v : T(path_(T(0)).v * detail::cube_root(scale)),
                      T(path_.end().time / scale));
        return other;
    }

    /// The phase of a mode less that of a reference at the same instant, which is `time` in this one's M: m times the
    /// orbital phase, and the same with arg h_lm. The two may be a test mass and two bodies.
    [[nodiscard]] Dephasing<T> dephasing(const Inspiral& reference, Mode mode, const T& time) const {
        const T then = time * mass_over(reference);
        const T last = reference.path_.end().time;
        const OrbitState<T> ours = path_(time);
        const OrbitState<T> theirs =
            reference.path_(then <= last * (T(1) + T(4) * detail::epsilon<T>()) ? std::min(then, last) : then);
        const T orbital = T(mode.m) * (ours.phase - theirs.phase);
        return {orbital, T(orbital - detail::relative_angle(model_, ours.v, reference.model_, theirs.v, mode))};
    }

    /// The part before a time, or all of it if it ends sooner.
    [[nodiscard]] Inspiral until(const Seconds<T>& time) const {
        Inspiral part = *this;
        if (binary_.time(time) < path_.end().time) part.restart(path_(T(0)).v, binary_.time(time));
        return part;
    }

private:
    static constexpr const char* name = "Inspiral";

    /// The inspiral out to the orbits that fix its start and its phase, if the model may be at fault there.
    [[nodiscard]] Trajectory<T> all_that_counts() const {
        const T first = path_(T(0)).v;
        T low = first;
        T high = path_.end().v;
        for (const T& v : anchors_) low = std::min(low, v), high = std::max(high, v);
        if (low == first && high == path_.end().v) return path_;
        const bool is_whole = !model_.order() && detail::MissingFluxShare(model_)(static_cast<double>(high)) < 1e-9;
        return is_whole ? path_ : integrate({.start_v = low, .end_v = high});
    }

    /// The ratio of the two M. That of two bodies is their total mass.
    [[nodiscard]] T mass_over(const Inspiral& other) const {
        return binary_.seconds(T(1)).value / other.binary_.seconds(T(1)).value;
    }

    void restart(const T& v, const T& duration) {
        path_ = integrate({.start_v = v, .duration = duration, .phase = path_(T(0)).phase});
    }

    [[nodiscard]] Trajectory<T> integrate(TrajectoryOptions<T> options) const {
        options.mass_ratio = binary_.mass_ratio();
        options.horizon = horizon_;
        return Trajectory<T>(model_, options);
    }

    [[nodiscard]] std::optional<T> velocity(const char* argument, const std::optional<T>& given) const {
        if (!given) return {};
        return binary_.velocity({detail::checked_positive(name, argument, *given)});
    }

    [[nodiscard]] std::optional<T> time(const char* argument, const std::optional<T>& count) const {
        if (!count) return {};
        return binary_.time(years(detail::checked_positive(name, argument, *count)));
    }

    [[nodiscard]] bool covers(const T& v) const { return detail::Coverage<T>(name, model_).contains(v); }

    /// The v of a frequency that lies on the model's inspiral.
    [[nodiscard]] T checked_velocity(const char* argument, const T& given, bool may_be_last) const {
        const T v = *velocity(argument, given);
        const T last = model_.dynamics().last_velocity();
        if (!(v < last * (T(1) + T(may_be_last ? 4 : 0) * detail::epsilon<T>())))
            detail::refuse(name, argument, given,
                           {"from 0 to ", frequency(last), " Hz, the frequency at the ",
                            model_.dynamics().bodies() ? "last orbit" : "ISCO"});
        if (!covers(v)) {
            detail::refuse("Model", argument, given,
                           {"from ", frequency(model_.v_min()), " to ", frequency(std::min(model_.v_max(), last)),
                            " Hz of this model"});
        }
        return v;
    }

    void check_radius(const T& radius) const {
        const AnyDynamics<T>& dynamics = model_.dynamics();
        if (!detail::is_finite(radius) || !(radius > dynamics.last_radius())) {
            detail::refuse(name, "radius", radius,
                           {dynamics.last_radius(), " < radius < infinity, outside ",
                            detail::last_orbit(dynamics, model_.spin()).c_str()});
        }
        if (const T v = dynamics.velocity(radius); v < model_.v_min() && !covers(v))
            detail::refuse("Model", "radius", radius,
                           {"radius <= ", dynamics.radius(model_.v_min()), " of this model"});
    }

    /// From phase 0.
    [[nodiscard]] Trajectory<T> follow(const System<T>& system) const {
        using namespace detail;
        if ((system.radius ? 1 : 0) + (system.frequency ? 1 : 0) + (system.years_to_isco ? 1 : 0) != 1)
            fail<std::invalid_argument>(name, {"give one start: a radius, a frequency or the years to the ISCO"});
        TrajectoryOptions<T> options{.start_radius = system.radius,
                                     .time_to_isco = time("years_to_isco", system.years_to_isco),
                                     .duration = time("years", system.years),
                                     .end_v = velocity("end_frequency", system.end_frequency)};
        if (system.radius) check_radius(*system.radius);
        if (system.frequency) options.start_v = checked_velocity("frequency", *system.frequency, false);
        try {
            return integrate(options);
        } catch (const argument_error& error) {
            if (error.argument().name != "end_v") throw;
            options.end_v.reset();
            options.duration = T(1); // for the start alone, which time_to_isco does not tell
            refuse(name, "end_frequency", *system.end_frequency,
                   {"end_frequency > ", frequency(integrate(options)(T(0)).v), " Hz, the frequency at the start"});
        }
    }

    /// The phase at the reference, less that at the start. A frequency may lie before the start or after the end.
    [[nodiscard]] T reference_phase(const System<T>& system) const {
        using namespace detail;
        const OrbitState<T>& end = path_.end();
        if (system.reference_time && (system.reference_frequency || system.reference_at_end))
            refuse_conflict(name, "reference_time",
                            {"give one reference for the phase: a frequency, a time or the end"});
        if (system.reference_time) {
            const T t = binary_.time({*system.reference_time});
            if (!(t >= T(0) && t <= end.time * (T(1) + T(4) * epsilon<T>())))
                refuse(name, "reference_time", *system.reference_time,
                       {"0 <= reference_time <= ", binary_.seconds(end.time).value, " s"});
            return path_(std::min(t, end.time)).phase;
        }
        if (!system.reference_frequency || reference_is_late_) return system.reference_at_end ? end.phase : T(0);
        const T v = checked_velocity("reference_frequency", *system.reference_frequency, true);
        const T first = path_(T(0)).v;
        if (v < first) return -integrate({.start_v = v, .end_v = first}).end().phase;
        if (v > end.v && !path_.reached_isco())
            return end.phase + integrate({.start_v = end.v, .end_v = v}).end().phase;
        return path_.at_velocity(v).phase;
    }

    Binary<T> binary_;
    AnyModel<T> model_;
    std::optional<bool> horizon_;
    Trajectory<T> path_;
    bool reference_is_late_;
    std::vector<T> anchors_; // the v of the orbits that fix its start and its phase
};

} // namespace pnmodes
