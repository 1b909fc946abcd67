// An adiabatic inspiral: v, the radius and the phase at any time.
#pragma once

#include <optional>
#include <vector>

#include "energy_balance.hpp"

namespace pnmodes {

/// Where a Trajectory starts and ends, in units of M. Give exactly one of start_radius, start_v and time_to_isco, and
/// at most one of the two references.
template <class T>
struct TrajectoryOptions {
    T mass_ratio = T(0);                  ///< The small mass over the large, up to 1. A two-body model has its own.
    std::optional<T> start_radius = {};   ///< Starts at this radius.
    std::optional<T> start_v = {};        ///< Starts at this v, which Binary::velocity gives for a frequency.
    std::optional<T> time_to_isco = {};   ///< Starts this long before the last orbit.
    std::optional<T> duration = {};       ///< Ends after this time, if that comes before the last orbit.
    std::optional<bool> horizon = {};     ///< Whether the horizon flux counts; by default, if the model has it.
    std::optional<T> end_v = {};          ///< Ends at this v, if that comes before the last orbit and the duration.
    T phase = T(0);                       ///< The orbital phase at the reference, which by default is the start.
    std::optional<T> reference_v = {};    ///< `phase` holds at this v.
    std::optional<T> reference_time = {}; ///< `phase` holds at this time.
};

/// A moment of a circular inspiral.
template <class T>
struct OrbitState {
    T time;   ///< The time since the start, in units of M.
    T v;      ///< (M Omega)^(1/3)
    T radius; ///< The orbit's radius, in units of M.
    T phase;  ///< The orbital phase, in radians.
};

/// v, radius and phase at any time from 0 to end().time. It keeps nothing of the model.
template <class T>
class Trajectory {
public:
    /// The scalar type T.
    using scalar_type = typename detail::Supported<T>::type;
    /// The options that the constructor takes.
    using Options = TrajectoryOptions<T>;

    /// Integrates energy balance, dt/dv = -(dE/dv) / flux, with the flux of a model.
    template <Model M>
        requires std::same_as<typename M::scalar_type, T>
    Trajectory(const M& model, const TrajectoryOptions<typename M::scalar_type>& options)
        : dynamics_(detail::dynamics_of(name, model)) {
        using namespace detail;
        const EnergyBalance<M> balance(model, options.mass_ratio, options.horizon);
        std::optional<T> duration;
        if (options.duration) duration = checked_positive(name, "duration", *options.duration);
        spin_ = balance.spin();
        mass_ratio_ = balance.mass_ratio();
        const T start = start_velocity(balance, options);
        if (options.end_v && !(*options.end_v > start))
            refuse(name, "end_v", *options.end_v, {"end_v > ", start, ", the v at the start"});
        const bool to_isco = !options.end_v || *options.end_v >= dynamics_.last_velocity();
        const T goal = to_isco ? dynamics_.last_velocity() : checked_finite(name, "end_v", *options.end_v);
        segments_ = balance.march(start, goal, duration);
        const TrajectorySegment<T>& last = segments_.back();
        const bool arrived = !duration || last.end <= *duration;
        reached_isco_ = arrived && to_isco;
        ending_ = reached_isco_ ? dynamics_.ending() : arrived ? Ending::end_frequency : Ending::time;
        end_ = arrived ? OrbitState<T>{last.end, goal, to_isco ? dynamics_.last_radius() : dynamics_.radius(goal),
                                       last.phase(T(1))}
                       : state_at(*duration);
        start_phase_ = checked_finite(name, "phase", options.phase) - reference_phase(options);
        last_phase_ = end_.phase;
        end_.phase += start_phase_;
    }

    /// The spin of the model that drove it.
    [[nodiscard]] T spin() const { return detail::working(spin_); }
    /// The small mass over the large.
    [[nodiscard]] T mass_ratio() const { return detail::working(mass_ratio_); }

    /// The masses and spins of a two-body model, and nothing for a test mass.
    [[nodiscard]] const std::optional<TwoBodies<T>>& bodies() const { return dynamics_.bodies(); }

    /// Whether it ended at the last orbit, and not at the requested duration or end_v.
    [[nodiscard]] bool reached_isco() const { return reached_isco_; }
    /// Why it ended.
    [[nodiscard]] Ending ending() const { return ending_; }
    /// The state at its end.
    [[nodiscard]] const OrbitState<T>& end() const { return end_; }

    /// The state at a time from 0 to end().time. Other times are refused.
    OrbitState<T> operator()(const T& time) const {
        using namespace detail;
        precision_.check(name);
        if (!(time >= T(0) && time <= end_.time)) refuse(name, "time", time, {"0 <= time <= ", end_.time});
        const T t = checked_finite(name, "time", time);
        return t == end_.time && (reached_isco_ || Plain<T>) ? at_end(t) : state_at(t);
    }

    /// The state in which it passes a speed.
    [[nodiscard]] OrbitState<T> at_velocity(const T& v) const {
        const detail::TrajectorySegment<T>& segment = segment_of("v", v);
        const T share = segment.share_of(v);
        return {segment.time(share), v, dynamics_.radius(v), T(segment.phase(share) + detail::working(start_phase_))};
    }

    /// dt/dv at a speed that it passes. This falls to 0 at the ISCO.
    [[nodiscard]] T dt_dv(const T& v) const {
        const detail::TrajectorySegment<T>& segment = segment_of("v", v);
        using std::abs;
        return abs(segment.dt_dv(segment.share_of(v)));
    }

private:
    static constexpr const char* name = "Trajectory";

    friend Trajectory with_start_phase(Trajectory path, const T& phase) {
        path.start_phase_ = phase;
        path.end_.phase = path.last_phase_ + phase;
        return path;
    }

    /// The same with phase 0 at the start, where it then keeps its digits.
    friend Trajectory from_zero_phase(const Trajectory& path) { return with_start_phase(path, T(0)); }

    [[nodiscard]] const detail::TrajectorySegment<T>& segment_of(const char* argument, const T& v) const {
        using namespace detail;
        precision_.check(name);
        const T first = segments_[0].v(T(0));
        const T slack = T(8) * epsilon<T>();
        if (!(v >= first * (T(1) - slack) && v <= end_.v * (T(1) + slack)))
            refuse(name, argument, v, {first, " <= ", argument, " <= ", end_.v, " of the trajectory"});
        checked_finite(name, argument, v);
        return *std::partition_point(segments_.begin(), segments_.end() - 1,
                                     [&](const TrajectorySegment<T>& segment) { return segment.v(T(1)) < v; });
    }

    [[nodiscard]] T reference_phase(const Options& options) const {
        using namespace detail;
        if (options.reference_v && options.reference_time)
            fail<std::invalid_argument>(name, {"give reference_v or reference_time, not both"});
        if (options.reference_v) {
            const TrajectorySegment<T>& segment = segment_of("reference_v", *options.reference_v);
            return segment.phase(segment.share_of(*options.reference_v));
        }
        if (!options.reference_time) return T(0);
        const T& time = *options.reference_time;
        if (!(time >= T(0) && time <= end_.time * (T(1) + T(4) * epsilon<T>())))
            refuse(name, "reference_time", time, {"0 <= reference_time <= ", end_.time});
        return (*this)(std::min(time, end_.time)).phase;
    }

    [[nodiscard]] OrbitState<T> state_at(const T& time) const {
        const detail::TrajectorySegment<T>& segment = detail::panel_at(segments_, time);
        const T share = segment.share_at(time);
        const T v = segment.v(share);
        return {time, v, dynamics_.radius(v), T(segment.phase(share) + detail::working(start_phase_))};
    }

    /// The time has the value of the end's, and may have other derivatives. dv/dt is infinite at the ISCO: it is
    /// given as large as a rounding error before.
    [[nodiscard]] OrbitState<T> at_end(const T& time) const {
        using namespace detail;
        OrbitState<T> state{time, working(end_.v), working(end_.radius), working(end_.phase)};
        if (const T beyond = time - working(end_.time); !is_zero(beyond)) {
            const T v = state.v + beyond / segments_.back().dt_dv(T(T(1) - sqrt(epsilon<T>())));
            state.radius += dynamics_.radius(v) - dynamics_.radius(state.v);
            state.phase += beyond * (power(state.v, 3) + power(v, 3)) / T(2);
            state.v = v;
        }
        return state;
    }

    template <class M>
    static T start_velocity(const detail::EnergyBalance<M>& balance, const Options& options) {
        using namespace detail;
        const int given = (options.start_radius ? 1 : 0) + (options.start_v ? 1 : 0) + (options.time_to_isco ? 1 : 0);
        if (given != 1)
            fail<std::invalid_argument>(name,
                                        {"give exactly one of start_radius, start_v and time_to_isco, not ", given});
        const AnyDynamics<T>& dynamics = balance.dynamics();
        const T isco_v = dynamics.last_velocity();
        const auto refuse_start = [&](const char* argument, const T& value, Text low, Text high) {
            refuse(name, argument, value,
                   {low, " < ", argument, " < ", high, ", outside ", last_orbit(dynamics, balance.spin()).c_str()});
        };
        const T last = isco_v * (T(1) - epsilon<T>()); // a start that is outside the ISCO must not round onto it
        if (options.start_radius) {
            const T& radius = *options.start_radius;
            if (!is_finite(radius) || !(radius > dynamics.last_radius()))
                refuse_start("start_radius", radius, dynamics.last_radius(), "infinity");
            return std::min(dynamics.velocity(checked_finite(name, "start_radius", radius)), last);
        }
        if (options.start_v) {
            T v = checked_positive(name, "start_v", *options.start_v);
            if (!(v < isco_v)) refuse_start("start_v", v, T(0), isco_v);
            return v;
        }
        const T time = checked_positive(name, "time_to_isco", *options.time_to_isco);
        const TrajectorySegment<T> first = balance.march(isco_v, T(0), time).back();
        return std::min(first.v(first.share_at(time)), last);
    }

    AnyDynamics<T> dynamics_;
    T spin_ = T(0);
    T mass_ratio_ = T(0);
    std::vector<detail::TrajectorySegment<T>> segments_;
    bool reached_isco_ = false;
    Ending ending_ = Ending::time;
    OrbitState<T> end_{};
    T start_phase_ = T(0);
    T last_phase_ = T(0); // of the end, less that of the start
    detail::Precision<T> precision_;
};

template <Model M>
Trajectory(const M&, const TrajectoryOptions<typename M::scalar_type>&) -> Trajectory<typename M::scalar_type>;

} // namespace pnmodes
