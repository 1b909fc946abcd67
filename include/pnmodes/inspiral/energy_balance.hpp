// The adiabatic inspiral, by energy balance (Section VII), in units of M:
//   dt/dv = -(dE/dv) / ((mu/M) flux),   dphase/dt = v^3.
// For two bodies, M is the total mass and mu the reduced one.
// The model's dynamics gives dE/dv and the last orbit, which these headers call the ISCO.
// dr/dt diverges at the ISCO, but t(v) and phase(v) are smooth there. So these are integrated, and t(v) is inverted.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "../model/flux.hpp"
#include "trajectory_segment.hpp"

namespace pnmodes::detail {

/// Integrates energy balance with the flux of a model.
template <class M, class T = typename M::scalar_type>
class EnergyBalance {
public:
    EnergyBalance(const M& model, const T& mass_ratio, const std::optional<bool>& horizon)
        : model_(model), coverage_(name, model), dynamics_(dynamics_of(name, model)),
          mass_ratio_(checked_positive(name, "mass_ratio", given_or_own(mass_ratio))),
          mu_(dynamics_.bodies() ? TwoBodyVariables<T>(name, {mass_ratio_}).nu : mass_ratio_),
          horizon_(counts_horizon(name, model, horizon)) {
        if (mass_ratio_ > T(1)) refuse(name, "mass_ratio", mass_ratio_, {"0 < mass_ratio <= 1"});
    }

    [[nodiscard]] T spin() const { return coverage_.orbits().spin(); }
    [[nodiscard]] const T& mass_ratio() const { return mass_ratio_; }
    [[nodiscard]] const AnyDynamics<T>& dynamics() const { return dynamics_; }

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
                const T distance = (dynamics_.last_velocity() - end) + width * (T(1) - share);
                positive = rates(T(start + width * share), distance, T(abs(width)), out) && positive;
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
                            dynamics_.radius(start), ")"});
            }
        }
        if (!(limit == goal) && !lasted()) fail(name, {"the inspiral leaves the model's range at v = ", limit});
        return segments;
    }

private:
    static constexpr const char* name = "Trajectory";

    /// A two-body model has its own mass ratio, which need not be given again.
    [[nodiscard]] T given_or_own(const T& mass_ratio) const {
        const std::optional<TwoBodies<T>>& bodies = dynamics_.bodies();
        if (!bodies) return mass_ratio;
        if (bodies->mass_ratio == T(0))
            refuse(name, "mass_ratio", 0, {"0 < mass_ratio <= 1 of the model, since at 0 there is no inspiral"});
        if (!(mass_ratio == T(0))) check_same_mass_ratio(name, bodies->mass_ratio, mass_ratio, "model");
        return working(bodies->mass_ratio);
    }

    /// Writes dt/dv and dphase/dv times the width, and says whether the flux is positive.
    [[nodiscard]] bool rates(const T& v, const T& distance, const T& width, std::span<T> out) const {
        const auto [infinity, absorbed] = inspiral_fluxes_of(model_, v, horizon_);
        const T flux = infinity + absorbed;
        out[0] = -width * dynamics_.energy_slope(v, distance) / flux / mu_;
        out[1] = out[0] * power(v, 3);
        return flux > T(0);
    }

    const M& model_;
    Coverage<T> coverage_;
    AnyDynamics<T> dynamics_;
    T mass_ratio_;
    T mu_; // mu / M
    bool horizon_;
};

} // namespace pnmodes::detail
