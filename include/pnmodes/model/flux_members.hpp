// Which of the optional flux members a model has, and which of them may be trusted.
//
// A model may offer fluxes(v) and inspiral_fluxes(v), which give both fluxes from one solution. A user's class that
// derives from it and redefines flux(v) inherits those two unchanged, and they would bypass the user's version. Such a
// class is told by the class in which each member is declared.
#pragma once

#include <concepts>

namespace pnmodes::detail {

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

template <class M>
concept BypassesFluxes = requires { declarer(&M::fluxes); } && !InheritsFluxes<M, decltype(declarer(&M::fluxes))>;

template <class M>
concept BypassesInspiralFluxes =
    requires { declarer(&M::inspiral_fluxes); } && !InheritsFluxes<M, decltype(declarer(&M::inspiral_fluxes))>;

template <class M>
concept OffersFluxes = HasFluxes<M> && !BypassesFluxes<M>;

template <class M>
concept OffersInspiralFluxes = HasInspiralFluxes<M> && !BypassesInspiralFluxes<M>;

} // namespace pnmodes::detail
