// Coefficients that are chosen at run time.
#pragma once

#include <functional>
#include <vector>

#include "coefficients.hpp"

namespace pnmodes {

/// Holds Paper, Tabulated or a Derivation behind one type, for a choice that is made at run time. It serves the PN
/// models in T.
template <class T>
class AnyCoefficients {
    using W = detail::Wide<T>;
    using Requests = std::vector<detail::Request>;

public:
    /// Keeps a copy of the coefficients.
    template <class Coefficients>
        requires(!std::same_as<Coefficients, AnyCoefficients> && requires { Coefficients::max_spin_order; })
    AnyCoefficients(const Coefficients& given)
        : max_order(given.max_order), max_spin_order(given.max_spin_order), has_horizon_flux_(given.has_horizon_flux()),
          supply_([given](detail::Part part, const Requests& requests, const W& spin) {
              using enum detail::Part;
              using Access = detail::CoefficientAccess;
              switch (part) {
              case amplitude: return Access::supply<W, amplitude>(given, requests, spin);
              case psi: return Access::supply<W, psi>(given, requests, spin);
              case rho: return Access::supply<W, rho>(given, requests, spin);
              case delta: return Access::supply<W, delta>(given, requests, spin);
              default: return Access::supply<W, horizon_flux>(given, requests, spin);
              }
          }) {}

    /// Whether a model with these coefficients has the flux into the horizon.
    [[nodiscard]] bool has_horizon_flux() const { return has_horizon_flux_; }

    /// A copy that offers no flux into the horizon, which saves deriving it for a model that needs none.
    [[nodiscard]] AnyCoefficients without_horizon_flux() const {
        AnyCoefficients copy = *this;
        copy.has_horizon_flux_ = false;
        return copy;
    }

    Order max_order;      ///< The highest order that the coefficients reach without spin.
    Order max_spin_order; ///< The highest order that they reach with spin.

private:
    friend struct detail::CoefficientAccess;

    template <std::same_as<W>, detail::Part part>
    [[nodiscard]] std::vector<Series<W>> supply(const Requests& requests, const W& spin) const {
        return supply_(part, requests, spin);
    }

    bool has_horizon_flux_;
    std::function<std::vector<Series<W>>(detail::Part, const Requests&, const W&)> supply_;
};

} // namespace pnmodes
