// The fluxes of any model.
#pragma once

#include <optional>

#include "flux_members.hpp"
#include "model.hpp"

namespace pnmodes {

/// The two energy fluxes of a circular orbit, in units of (mu/M)^2.
template <class T>
struct Fluxes {
    T infinity; ///< The flux to infinity.
    T horizon;  ///< The flux into the horizon, which is negative where the hole gives up energy.
};

/// A model's flux of angular momentum to infinity, in units of mu^2 / M. On a circular orbit it is the energy flux over
/// Omega = v^3.
template <Model M>
typename M::scalar_type angular_momentum_flux(const M& model, const typename M::scalar_type& v) {
    constexpr const char* name = "angular_momentum_flux";
    const auto speed = detail::Coverage<typename M::scalar_type>(name, model).checked(name, v);
    return model.flux(speed) / speed / speed / speed;
}

namespace detail {

/// The flux of one signed mode, |Z|^2 / (4 pi omega^2) = (m Omega)^2 |h_lm|^2 / 16 pi.
template <class T>
T mode_flux(int m, const T& v, const Complex<T>& amplitude, const T& pi) {
    return norm(amplitude * T(T(m) * power(v, 3))) / (T(16) * pi);
}

template <class M>
bool has_horizon_flux(const M& model) {
    if constexpr (requires { model.has_horizon_flux(); }) {
        return model.has_horizon_flux();
    } else {
        return false;
    }
}

/// Whether the horizon flux counts: by default, if the model has it.
template <class M>
bool counts_horizon(const char* function, const M& model, const std::optional<bool>& wanted) {
    if (wanted.value_or(false) && !has_horizon_flux(model))
        refuse_conflict(function, "horizon",
                        {"horizon = true, but this model has no flux into the horizon",
                         bodies_of(function, model) ? "" : "; build it from Tabulated, or use Teukolsky"});
    return wanted.value_or(has_horizon_flux(model));
}

/// Both fluxes of any model, from one solution where it offers that. The horizon's is zero unless it is wanted.
template <class M, class T>
Fluxes<T> fluxes_of(const M& model, const T& v, bool horizon) {
    if (horizon) {
        if constexpr (OffersFluxes<M>) {
            return model.fluxes(v);
        } else if constexpr (HasHorizonFlux<M>) {
            return {model.flux(v), model.horizon_flux(v)};
        } else if constexpr (HasFluxes<M>) {
            return {model.flux(v), model.fluxes(v).horizon};
        } else {
            fail<std::invalid_argument>("Model", {"has_horizon_flux() is true, but there is no horizon_flux(v)"});
        }
    }
    return {model.flux(v), T(0)};
}

/// The fluxes that drive an inspiral.
template <class M, class T>
Fluxes<T> inspiral_fluxes_of(const M& model, const T& v, bool horizon) {
    if constexpr (OffersInspiralFluxes<M>) {
        const Fluxes<T> both = model.inspiral_fluxes(v);
        return {both.infinity, horizon ? both.horizon : T(0)};
    } else {
        return fluxes_of(model, v, horizon);
    }
}

} // namespace detail

} // namespace pnmodes
