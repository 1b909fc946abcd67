// From the options of a front end to a model of eccentric and inclined orbits, and what there is to say about it.
#pragma once

#include <optional>
#include <variant>

#include "../generic_taylor/model.hpp"
#include "../teukolsky/generic/model.hpp"
#include "options.hpp"
#include "warning.hpp"

namespace pnmodes {

/// The model of a GenericSignal: ModelKind::teukolsky, ModelKind::taylor, or a PN model that is already built, and so
/// keeps what it has derived.
using GenericModelChoice = std::variant<ModelKind, GenericTaylor<double>>;

/// Warns if the series in u or in e have stopped converging on this orbit, which is where an estimate of
/// GenericTaylor::truncation_errors reaches 0.1. It judges the waves if `for_waves` is set, and otherwise the fluxes.
template <class T>
Warnings series_warnings(const GenericTaylor<T>& model, const Geodesic<T>& orbit, bool for_waves) {
    using detail::figure;
    const auto [flux_in_u, flux_in_e, waves_in_e] = model.truncation_errors(orbit);
    Warnings warnings;
    const auto check = [&](double error, const char* message, const char* element, const T& value) {
        if (error < detail::diverged_error) return;
        warnings.push_back({WarningKind::diverged_series, message,
                            element + figure(static_cast<double>(value)) + " its error is roughly " + figure(error)});
    };
    check(flux_in_u, "the PN series has stopped converging here, or its order is too low; take the teukolsky model",
          "at p = ", orbit.p());
    check(for_waves ? waves_in_e : flux_in_e,
          "the series in e has stopped converging here, or its e_order is too low; take the teukolsky model",
          "at e = ", orbit.e());
    return warnings;
}

namespace detail {

template <class T>
using AnyGenericModel = std::variant<GenericTeukolsky<T>, GenericTaylor<T>>;

/// The orders are those of a PN model, and `order_name` is what the user called the first.
template <class T>
AnyGenericModel<T> generic_model(const char* function, ModelKind kind, const GenericTeukolskyOptions<T>& options,
                                 std::optional<Order> order, std::optional<int> e_order,
                                 const char* order_name = "order") {
    if (kind == ModelKind::taylor) {
        return GenericTaylor<T>({options.spin, order.value_or(generic_order), e_order.value_or(generic_e_order),
                                 options.l_max, options.threads, options.progress});
    }
    if (kind != ModelKind::teukolsky)
        refuse_conflict(function, "model", {"an orbit with p needs the teukolsky or the taylor model"});
    if (order || e_order) {
        const char* name = order ? order_name : "e_order";
        refuse_conflict(function, name, {name, " goes with the taylor model, and this one is teukolsky"});
    }
    return GenericTeukolsky<T>(options);
}

} // namespace detail
} // namespace pnmodes
