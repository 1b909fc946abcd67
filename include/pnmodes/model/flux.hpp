// The fluxes of any model.
#pragma once

#include <concepts>
#include <optional>

#include "model.hpp"

namespace pnmodes {

template <class T>
struct Fluxes {
    T infinity;
    T horizon;
};

/// The flux of angular momentum to infinity, which on a circular orbit is the energy flux over Omega.
template <Model M>
typename M::scalar_type angular_momentum_flux(const M& model, const typename M::scalar_type& v) {
    constexpr const char* name = "angular_momentum_flux";
    const typename M::scalar_type speed = detail::orbits_of(name, model).checked_velocity(name, v);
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
        fail(
            function,
            {"horizon = true, but this model has no flux into the horizon; build it from Tabulated, or use Teukolsky"});
    return wanted.value_or(has_horizon_flux(model));
}

template <class M>
concept HasHorizonFlux = requires(const M& model, const typename M::scalar_type& v) { model.horizon_flux(v); };

template <class M>
concept HasFluxes = requires(const M& model, const typename M::scalar_type& v) { model.fluxes(v); };

template <class M>
concept HasInspiralFluxes = requires(const M& model, const typename M::scalar_type& v) { model.inspiral_fluxes(v); };

/// The class that declares a member function of v.
template <class Class, class Result, class Argument>
Class declarer(Result (Class::*)(Argument) const);

/// Whether M has all its fluxes from Base: none was replaced in a class between the two.
template <class M, class Base>
concept InheritsFluxes =
    std::same_as<M, Base> || (std::derived_from<Base, decltype(declarer(&M::flux))> &&
                              (!HasHorizonFlux<M> || std::derived_from<Base, decltype(declarer(&M::horizon_flux))>) &&
                              (!HasFluxes<M> || std::derived_from<Base, decltype(declarer(&M::fluxes))>));

// fluxes and inspiral_fluxes speak for flux and horizon_flux, until a derived class replaces one of those.
template <class M>
concept FluxesAreOutdated = requires { declarer(&M::fluxes); } && !InheritsFluxes<M, decltype(declarer(&M::fluxes))>;

template <class M>
concept InspiralFluxesAreOutdated =
    requires { declarer(&M::inspiral_fluxes); } && !InheritsFluxes<M, decltype(declarer(&M::inspiral_fluxes))>;

/// Both fluxes of any model, from one solution where it offers that. The horizon's is zero unless it is wanted.
template <class M, class T>
Fluxes<T> fluxes_of(const M& model, const T& v, bool horizon) {
    if (horizon) {
        if constexpr (HasFluxes<M> && !FluxesAreOutdated<M>) {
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
    if constexpr (HasInspiralFluxes<M> && !InspiralFluxesAreOutdated<M>) {
        const Fluxes<T> both = model.inspiral_fluxes(v);
        return {both.infinity, horizon ? both.horizon : T(0)};
    } else {
        return fluxes_of(model, v, horizon);
    }
}

} // namespace detail

} // namespace pnmodes
