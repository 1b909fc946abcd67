// The adiabatic inspiral, by energy balance (Section VII), in units of M:
//   dt/dv = -(dE/dv) / ((mu/M) flux),   dphase/dt = v^3.
// dr/dt diverges at the ISCO, but t(v) and phase(v) are smooth there. So these are integrated, and t(v) is inverted.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "../model/flux.hpp"
#include "trajectory_segment.hpp"

namespace pnmodes {

/// Give exactly one of the three starts, and at most one of the two references.
template <class T>
struct TrajectoryOptions {
    T mass_ratio = T(0); // mu / M
    std::optional<T> start_radius = {};
    std::optional<T> start_v = {}; // Binary::velocity gives this for a frequency
    std::optional<T> time_to_isco = {};
    std::optional<T> duration = {};   // by default, until the ISCO
    std::optional<bool> horizon = {}; // whether the horizon flux counts; by default, if the model has it
    std::optional<T> end_v = {};      // it ends here, if that comes before the ISCO and the duration
    T phase = T(0);                   // the orbital phase at the reference, which by default is the start
    std::optional<T> reference_v = {};
    std::optional<T> reference_time = {};
};

template <class T>
struct OrbitState {
    T time;
    T v;
    T radius;
    T phase;
};

namespace detail {

/// Integrates energy balance with the flux of a model.
template <class M, class T = typename M::scalar_type>
class EnergyBalance {
public:
    EnergyBalance(const M& model, const TrajectoryOptions<T>& options)
        : model_(model), coverage_(name, model), isco_(coverage_.orbits().isco()),
          mass_ratio_(checked_positive(name, "mass_ratio", options.mass_ratio)),
          horizon_(counts_horizon(name, model, options.horizon)) {
        if (mass_ratio_ > T(1)) refuse(name, "mass_ratio", mass_ratio_, {"0 < mass_ratio <= 1"});
    }

    [[nodiscard]] const Orbits<T>& orbits() const { return coverage_.orbits(); }
    [[nodiscard]] const SpecialOrbit<T>& isco() const { return isco_; }

    /// Panels from `start` toward `goal`, until that is reached or the duration has passed.
    [[nodiscard]] std::vector<TrajectorySegment<T>> march(T start, const T& goal,
                                                          const std::optional<T>& duration) const {
        static_cast<void>(coverage_.checked(name, start));
        const T tolerance = T(64) * epsilon<T>();
        const ChebyshevFitter<T> fitter(terms_for(tolerance) + 2, 2);
        const T limit = coverage_.clamped(goal);
        const T stride = goal > start ? T(0.3) : T(-0.23);
        std::vector<TrajectorySegment<T>> segments;
        T time(0);
        T phase(0);
        T scale(1); // of the next panel
        const auto lasted = [&] { return duration && time >= *duration; };
        while (!(start == limit) && !lasted()) {
            const T step = start * scale * stride;
            const T steps_left = (limit - start) / step; // the last two share what is left, so that neither is tiny
            const T end = steps_left <= T(1) ? limit : T(start + step * std::min(T(1), T(steps_left / T(2))));
            bool positive = true;
            const T width = end - start;
            const Panel<T> panel = fitter.fit(T(0), T(1), [&](const Panel<T>&, const T& share, std::span<T> out) {
                // Near the ISCO, a distance taken from the rounded v would be mere noise.
                const T distance = (isco_.v - end) + width * (T(1) - share);
                positive = rates(T(start + width * share), T(distance * abs(width)), out) && positive;
            });
            // A narrow panel adds little to the integrals, and may be that much less accurate.
            const auto accurate = [&](int i) { return scale * panel.tail(i) <= tolerance * panel.peak(i); };
            if (positive && accurate(0) && accurate(1)) {
                time = segments.emplace_back(start, width, panel, time, phase).end;
                phase = segments.back().phase(T(1));
                start = end;
                scale = std::min(T(1), T(T(1.5) * scale));
            } else {
                scale = scale / T(2);
            }
            if (!is_finite(time) || (positive && !is_finite(panel.tail(0))))
                fail<std::overflow_error>(name, {"the time near v = ", start, " is too large for this type"});
            if (segments.size() > 10000) fail<accuracy_error>(name, {"the flux is not smooth near v = ", start});
            if (scale < T(1e-6)) {
                fail(name, {"the flux is not positive and smooth beyond v = ", start, " (radius ",
                            orbits().radius(start), ")"});
            }
        }
        if (!(limit == goal) && !lasted()) fail(name, {"the inspiral leaves the model's range at v = ", limit});
        return segments;
    }

private:
    static constexpr const char* name = "Trajectory";

    /// Writes dt/dv and dphase/dv times factor / (v_isco - v), and says whether the flux is positive.
    [[nodiscard]] bool rates(const T& v, const T& factor, std::span<T> out) const {
        const auto [infinity, absorbed] = inspiral_fluxes_of(model_, v, horizon_);
        const T flux = infinity + absorbed;
        out[0] = factor * orbits().energy_slope_over_distance(v, isco_) / flux / mass_ratio_;
        out[1] = out[0] * power(v, 3);
        return flux > T(0);
    }

    const M& model_;
    Coverage<T> coverage_;
    SpecialOrbit<T> isco_;
    T mass_ratio_;
    bool horizon_;
};

} // namespace detail

/// v, radius and phase at any time from 0 to end().time. It keeps nothing of the model.
template <class T>
class Trajectory {
public:
    using scalar_type = typename detail::Supported<T>::type;
    using Options = TrajectoryOptions<T>;

    template <Model M>
        requires std::same_as<typename M::scalar_type, T>
    Trajectory(const M& model, const TrajectoryOptions<typename M::scalar_type>& options) {
        using namespace detail;
        const EnergyBalance<M> balance(model, options);
        std::optional<T> duration;
        if (options.duration) duration = checked_positive(name, "duration", *options.duration);
        orbits_ = balance.orbits();
        const T start = start_velocity(balance, options);
        const SpecialOrbit<T>& isco = balance.isco();
        if (options.end_v && !(*options.end_v > start))
            refuse(name, "end_v", *options.end_v, {"end_v > ", start, ", the v at the start"});
        const bool to_isco = !options.end_v || *options.end_v >= isco.v;
        const T goal = to_isco ? isco.v : checked_finite(name, "end_v", *options.end_v);
        segments_ = balance.march(start, goal, duration);
        const TrajectorySegment<T>& last = segments_.back();
        const bool arrived = !duration || last.end <= *duration;
        reached_isco_ = arrived && to_isco;
        end_ = arrived ? OrbitState<T>{last.end, goal, to_isco ? isco.radius : orbits_.radius(goal), last.phase(T(1))}
                       : state_at(*duration);
        start_phase_ = checked_finite(name, "phase", options.phase) - reference_phase(options);
        last_phase_ = end_.phase;
        end_.phase += start_phase_;
    }

    /// That of the model.
    [[nodiscard]] T spin() const { return orbits_.spin(); }

    /// Whether it ended at the ISCO, and not at the requested duration or end_v.
    [[nodiscard]] bool reached_isco() const { return reached_isco_; }
    [[nodiscard]] const OrbitState<T>& end() const { return end_; }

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
        return {segment.time(share), v, orbits_.radius(v), T(segment.phase(share) + detail::working(start_phase_))};
    }

    /// dt/dv there, which falls to 0 at the ISCO.
    [[nodiscard]] T dt_dv(const T& v) const {
        const detail::TrajectorySegment<T>& segment = segment_of("v", v);
        using std::abs;
        return abs(segment.dt_dv(segment.share_of(v)));
    }

private:
    static constexpr const char* name = "Trajectory";

    /// The same with phase 0 at the start, where it then keeps its digits.
    friend Trajectory from_zero_phase(Trajectory path) {
        path.start_phase_ = T(0);
        path.end_.phase = path.last_phase_;
        return path;
    }

    [[nodiscard]] const detail::TrajectorySegment<T>& segment_of(const char* argument, const T& v) const {
        using namespace detail;
        precision_.check(name);
        const T first = segments_[0].v(T(0));
        const T slack = T(4) * epsilon<T>() * first;
        if (!(v >= first - slack && v <= end_.v + slack))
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
        return {time, v, orbits_.radius(v), T(segment.phase(share) + detail::working(start_phase_))};
    }

    /// The time has the value of the end's, and may have other derivatives. dv/dt is infinite at the ISCO: it is
    /// given as large as a rounding error before.
    [[nodiscard]] OrbitState<T> at_end(const T& time) const {
        using namespace detail;
        OrbitState<T> state{time, working(end_.v), working(end_.radius), working(end_.phase)};
        if (const T beyond = time - working(end_.time); !is_zero(beyond)) {
            const T v = state.v + beyond / segments_.back().dt_dv(T(T(1) - sqrt(epsilon<T>())));
            state.radius += orbits_.radius(v) - orbits_.radius(state.v);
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
        const SpecialOrbit<T>& isco = balance.isco();
        const T spin = balance.orbits().spin();
        const T last = isco.v * (T(1) - epsilon<T>()); // a start that is outside the ISCO must not round onto it
        if (options.start_radius) {
            const T& radius = *options.start_radius;
            if (!is_finite(radius) || !(radius > isco.radius)) {
                refuse(name, "start_radius", radius,
                       {isco.radius, " < start_radius < infinity, outside the ISCO of spin ", spin});
            }
            return std::min(balance.orbits().velocity(checked_finite(name, "start_radius", radius)), last);
        }
        if (options.start_v) {
            T v = checked_positive(name, "start_v", *options.start_v);
            if (!(v < isco.v))
                refuse(name, "start_v", v, {"0 < start_v < ", isco.v, ", outside the ISCO of spin ", spin});
            return v;
        }
        const T time = checked_positive(name, "time_to_isco", *options.time_to_isco);
        const TrajectorySegment<T> first = balance.march(isco.v, T(0), time).back();
        return std::min(first.v(first.share_at(time)), last);
    }

    detail::Orbits<T> orbits_;
    std::vector<detail::TrajectorySegment<T>> segments_;
    bool reached_isco_ = false;
    OrbitState<T> end_{};
    T start_phase_ = T(0);
    T last_phase_ = T(0); // of the end, less that of the start
    detail::Precision<T> precision_;
};

template <Model M>
Trajectory(const M&, const TrajectoryOptions<typename M::scalar_type>&) -> Trajectory<typename M::scalar_type>;

} // namespace pnmodes
