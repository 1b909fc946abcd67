// The adiabatic inspiral, by energy balance (Section VII), in units of M:
//   dt/dv = -(dE/dv) / ((mu/M) flux),   dE/dv = -v (1 - 6 v^2) / (1 - 3 v^2)^(3/2),   dphase/dt = v^3.
// dr/dt diverges at the ISCO, but t(v) and phase(v) are smooth there. So these are integrated, and t(v) is inverted.
#pragma once

#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "../core/model.hpp"
#include "../math/chebyshev.hpp"

namespace pnmodes {

/// Give exactly one of the three starts.
template <class T>
struct TrajectoryOptions {
    T mass_ratio = T(0); // mu / M
    std::optional<T> start_radius = {};
    std::optional<T> start_v = {}; // Binary::velocity gives this for a frequency
    std::optional<T> time_to_isco = {};
    std::optional<T> duration = {};   // by default, until the ISCO
    std::optional<bool> horizon = {}; // whether the horizon flux counts; by default, if the model has it
};

template <class T>
struct OrbitState {
    T time;
    T v;
    T radius;
    T phase;
};

namespace detail {

/// The time and the phase that pass as v moves across one panel.
template <class T>
class Stretch {
public:
    /// The panel holds dt/dv and dphase/dv.
    Stretch(const Panel<T>& panel, const T& time, const T& phase)
        : start_v_(panel.start), width_(panel.end - panel.start), start_time_(time), start_phase_(phase),
          rate_(panel.series[0]), mean_rate_(running_mean(rate_)), mean_phase_rate_(running_mean(panel.series[1])),
          end(time + abs(elapsed(T(1)))) {}

    /// The state after a share of the panel. On a panel that runs backward, the time counts backward.
    [[nodiscard]] OrbitState<T> after(const T& share) const {
        const T v = start_v_ + share * width_;
        return {T(start_time_ + abs(elapsed(share))), v, T(T(1) / (v * v)),
                T(start_phase_ + share * width_ * clenshaw(mean_phase_rate_, coordinate(share)))};
    }

    /// Newton's method, kept inside a bracket since dt/dv vanishes at the ISCO.
    [[nodiscard]] OrbitState<T> at_time(const T& time) const {
        const T wanted = time - start_time_;
        const T resolution = T(2) * epsilon<T>();
        T low(0);
        T high(1);
        T share = smaller(T(wanted / (end - start_time_)), T(1));
        for (int iteration = 0; iteration < 2 * digits<T>(); ++iteration) {
            const T excess = abs(elapsed(share)) - wanted;
            (excess > T(0) ? high : low) = share;
            const T next = share - excess / abs(width_ * clenshaw(rate_, coordinate(share)));
            const bool inside = next >= low && next <= high;
            const bool settled = abs(excess) <= resolution * wanted || high - low <= resolution * share;
            if (inside || !settled) share = inside ? next : T((low + high) / T(2));
            if (settled) break;
        }
        OrbitState<T> state = after(share);
        state.time = time;
        return state;
    }

private:
    static T coordinate(const T& share) { return T(2) * share - T(1); }
    [[nodiscard]] T elapsed(const T& share) const { return share * width_ * clenshaw(mean_rate_, coordinate(share)); }

    T start_v_, width_, start_time_, start_phase_;
    std::vector<T> rate_, mean_rate_, mean_phase_rate_;

public:
    T end; // in time
};

} // namespace detail

/// v, radius and phase at any time from 0, where the phase is 0, to end().time. It keeps nothing of the model.
template <class T>
class Trajectory {
public:
    using scalar_type = typename detail::Supported<T>::type;
    using Options = TrajectoryOptions<T>;

    template <Model M>
        requires std::same_as<typename M::scalar_type, T>
    Trajectory(const M& model, const TrajectoryOptions<typename M::scalar_type>& options) {
        using namespace detail;
        const T mass_ratio = checked_positive(name, "mass_ratio", options.mass_ratio);
        if (mass_ratio > T(1)) refuse(name, "mass_ratio", mass_ratio, {"0 < mass_ratio <= 1"});
        const bool horizon = options.horizon.value_or(has_horizon_flux(model));
        if (horizon && !has_horizon_flux(model)) {
            fail(name, {"horizon = true, but this model has no flux into the horizon; build it from Tabulated, or use "
                        "Teukolsky"});
        }
        std::optional<T> duration;
        if (options.duration) duration = checked_positive(name, "duration", *options.duration);

        const Integrator<M> integrator{model, mass_ratio, horizon};
        stretches_ = integrator.march(start_velocity(integrator, options), isco_velocity(), duration);
        reached_isco_ = !duration || stretches_.back().end <= *duration;
        end_ = reached_isco_ ? stretches_.back().after(T(1)) : stretches_.back().at_time(*duration);
        if (reached_isco_) end_.radius = T(6);
    }

    /// Whether it ended at the ISCO, and not at the requested duration.
    [[nodiscard]] bool reached_isco() const { return reached_isco_; }
    [[nodiscard]] const OrbitState<T>& end() const { return end_; }

    OrbitState<T> operator()(const T& time) const {
        precision_.check(name);
        if (!(time >= T(0) && time <= end_.time)) detail::refuse(name, "time", time, {"0 <= time <= ", end_.time});
        return time == end_.time
                   ? end_
                   : detail::panel_at(stretches_, time).at_time(detail::checked_finite(name, "time", time));
    }

private:
    static constexpr const char* name = "Trajectory";

    static T isco_velocity() { return velocity_at_radius(T(6)); }

    template <class M>
    struct Integrator {
        const M& model;
        T mass_ratio;
        bool horizon;

        /// Panels from `start` toward `goal`, until that is reached or the duration has passed.
        [[nodiscard]] std::vector<detail::Stretch<T>> march(T start, const T& goal,
                                                            const std::optional<T>& duration) const {
            using namespace detail;
            detail::Access::checked_velocity(model, name, start);
            const T tolerance = T(64) * epsilon<T>();
            const ChebyshevFitter<T> fitter(terms_for(tolerance) + 2, 2);
            const T limit = within_model(goal);
            const bool forward = goal > start;

            std::vector<Stretch<T>> stretches;
            OrbitState<T> state{T(0), start, T(0), T(0)};
            T scale(1); // of the next panel
            while (!(start == limit) && !(duration && state.time >= *duration)) {
                const T reach = start * (T(1) + scale * T(forward ? 0.3 : -0.23));
                const T end = forward ? smaller(reach, limit) : larger(reach, limit);
                bool positive = true;
                const Panel<T> panel = fitter.fit(start, end, [&](const Panel<T>&, const T& v, std::span<T> out) {
                    positive = rates(v, out) && positive;
                });
                // A narrow panel adds little to the integrals, and may be that much less accurate.
                const auto accurate = [&](int i) { return scale * panel.tail(i) <= tolerance * panel.peak(i); };
                if (positive && accurate(0) && accurate(1)) {
                    state = stretches.emplace_back(panel, state.time, state.phase).after(T(1));
                    start = end;
                    scale = smaller(T(1), T(T(1.5) * scale));
                } else {
                    scale = scale / T(2);
                }
                if (!is_finite(state.time))
                    fail<std::overflow_error>(name, {"the time near v = ", start, " is too large for this type"});
                if (stretches.size() > 10000) fail<accuracy_error>(name, {"the flux is not smooth near v = ", start});
                if (scale < T(1e-6)) {
                    fail(name, {"the flux is not positive and smooth beyond v = ", start, " (radius ",
                                T(T(1) / (start * start)), ")"});
                }
            }
            if (!(limit == goal) && !(duration && state.time >= *duration)) {
                fail(name, {"the inspiral leaves the model's range at v = ", limit});
            }
            return stretches;
        }

        [[nodiscard]] T within_model(const T& v) const {
            if constexpr (requires { model.v_min() < model.v_max(); }) {
                return detail::smaller(detail::larger(v, model.v_min()), model.v_max());
            } else {
                return v;
            }
        }

        /// Writes dt/dv and dphase/dv, and says whether the flux is positive.
        bool rates(const T& v, std::span<T> out) const {
            const auto [infinity, absorbed] = detail::fluxes_of(model, v, horizon);
            const T flux = infinity + absorbed;
            out[0] = v * (T(1) - T(6) * v * v) * detail::power(detail::orbit_constants<T>(v).momentum, 3) / flux /
                     mass_ratio;
            out[1] = out[0] * detail::power(v, 3);
            return flux > T(0);
        }
    };

    template <class M>
    static T start_velocity(const Integrator<M>& integrator, const Options& options) {
        using namespace detail;
        const int given = (options.start_radius ? 1 : 0) + (options.start_v ? 1 : 0) + (options.time_to_isco ? 1 : 0);
        if (given != 1)
            fail<std::invalid_argument>(name,
                                        {"give exactly one of start_radius, start_v and time_to_isco, not ", given});
        T v(0);
        if (options.start_radius) {
            const T& radius = *options.start_radius;
            if (!is_finite(radius) || !(radius > T(6)))
                refuse(name, "start_radius", radius, {"6 < start_radius < infinity, outside the ISCO"});
            v = velocity_at_radius(radius);
        } else if (options.start_v) {
            v = checked_positive(name, "start_v", *options.start_v);
        } else {
            const T time = checked_positive(name, "time_to_isco", *options.time_to_isco);
            v = integrator.march(isco_velocity(), T(0), time).back().at_time(time).v;
        }
        if (!(v < isco_velocity())) refuse(name, "start_v", v, {"0 < start_v < 1/sqrt(6) = 0.40825, outside the ISCO"});
        return v;
    }

    std::vector<detail::Stretch<T>> stretches_;
    bool reached_isco_ = false;
    OrbitState<T> end_{};
    detail::Precision<T> precision_;
};

template <Model M>
Trajectory(const M&, const TrajectoryOptions<typename M::scalar_type>&) -> Trajectory<typename M::scalar_type>;

} // namespace pnmodes
