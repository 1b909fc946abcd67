// The cheapest coefficients that will do for a PN model.
#pragma once

#include <concepts>
#include <optional>

#include "../pn/any_coefficients.hpp"
#include "../pn/tabulated.hpp"
#include "../pn/two_body/factorized.hpp"

namespace pnmodes::detail {

/// The paper's have no horizon flux, so `needs_horizon` takes the next ones even at its order. The tables serve the
/// built-in types.
template <class T>
AnyCoefficients<T> choose_coefficients(const char* function, Order order, const T& spin, bool needs_horizon,
                                       const std::optional<AnyCoefficients<T>>& derivation) {
    if (order <= Paper::max_order && !needs_horizon) return Paper{};
    if constexpr (std::floating_point<T>) {
        if (order <= (is_zero(spin) ? Tabulated::max_order : Tabulated::max_spin_order)) return Tabulated{};
    }
    if (!derivation) {
        refuse_conflict(function, "order",
                        {"order = ", order.pn(),
                         " needs derived coefficients here; set the option "
                         "derivation to a Derivation (pnmodes/derive.hpp)"});
    }
    return *derivation;
}

/// For the test_mass_order of two bodies.
template <class T>
AnyCoefficients<T> choose_test_mass_coefficients(const char* function, const TwoBodyFactorizedOptions<T>& options,
                                                 const std::optional<AnyCoefficients<T>>& derivation) {
    const TwoBodyVariables<T> variables(function, {options.mass_ratio, options.spin, options.small_spin});
    return choose_coefficients(function, options.test_mass_order.value_or(pn(0)), variables.S, false, derivation);
}

} // namespace pnmodes::detail
