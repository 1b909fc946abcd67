// The series command for eccentric and inclined orbits.
#pragma once

#include <instances/generic_derivation.hpp>

#include "generic_options.hpp"
#include "series_output.hpp"

namespace tool {

inline const std::map<std::string, pnmodes::GenericQuantity>& generic_quantities() {
    using enum pnmodes::GenericQuantity;
    static const std::map<std::string, pnmodes::GenericQuantity> all{{"flux", flux},
                                                                     {"l_flux", l_flux},
                                                                     {"q_flux", q_flux},
                                                                     {"horizon_flux", horizon_flux},
                                                                     {"l_horizon_flux", l_horizon_flux},
                                                                     {"q_horizon_flux", q_horizon_flux},
                                                                     {"amplitude", amplitude},
                                                                     {"omega_r", omega_r},
                                                                     {"omega_theta", omega_theta},
                                                                     {"omega_phi", omega_phi}};
    return all;
}

/// The fluxes of energy are those of circular orbits, unless --x or --e-order is given.
inline bool asks_for_generic_series(const Arguments& arguments) {
    if (!arguments.series_x.empty() || !arguments.model.e_order.empty()) return true;
    return generic_quantities().contains(arguments.quantity) && arguments.quantity != "flux" &&
           arguments.quantity != "horizon_flux";
}

inline pnmodes::GenericSeriesRequest generic_request(const Arguments& arguments) {
    if (!generic_quantities().contains(arguments.quantity))
        reject("--quantity", arguments.quantity, "is no series of general orbits, which --x and --e-order ask for");
    if (!arguments.mass_ratio.empty())
        reject("--mass-ratio", arguments.mass_ratio, "general orbits are those of a test mass");
    pnmodes::GenericSeriesRequest request{generic_quantities().at(arguments.quantity)};
    request.order = optional_order(arguments.model).value_or(request.order);
    request.e_order = optional_e_order(arguments.model).value_or(request.e_order);
    for (const pnmodes::HarmonicIndex& index : chosen_harmonics(arguments)) request.index = index;
    if (arguments.quantity == "amplitude" && !request.index)
        reject("--quantity", arguments.quantity, "needs --mode L,M,K,N");
    return request;
}

inline void print_generic_series(const Arguments& arguments) {
    const pnmodes::GenericSeriesRequest request = generic_request(arguments);
    const pnmodes::GenericDerivation<Exact> derivation({.progress = progress_bar("deriving")});
    const std::optional<Exact> spin = parse_exact("--spin", arguments.spin);
    const std::optional<Exact> x = parse_exact("--x", arguments.series_x.empty() ? "1" : arguments.series_x);
    if (arguments.format != "csv") {
        if (spin && *spin != 0)
            reject("--spin", arguments.spin,
                   "an exact expression needs --spin symbolic, and a number needs --format csv");
        if (x && *x != 0 && abs(*x) != 1)
            reject("--x", arguments.series_x,
                   "an exact expression needs --x symbolic, -1, 0 or 1, and any other needs --format csv");
        const auto whole = [](const std::optional<Exact>& value) {
            return value ? std::optional(value->sign()) : std::nullopt;
        };
        return print(to_string(derivation.exact(request, {whole(spin), whole(x)}), format_of(arguments)));
    }
    if (!spin || !x) throw std::invalid_argument("a symbolic series needs a --format other than csv");

    // Every digit of a coefficient is right, so one precision is enough.
    const int digits = arguments.digits.empty() ? 17 : parse_integer("--digits", arguments.digits, 1, digits_limit);
    Real::default_precision(static_cast<unsigned>(digits) + 10);
    const pnmodes::GenericSeries<Real> series = derivation.series<Real>(request, *spin, *x);
    const auto table_in = [&]<class T>(std::type_identity<T>) {
        const bool is_complex = arguments.quantity == "amplitude";
        Table<T> table{std::string("u_power,lnu_power,e_power,coefficient") + (is_complex ? ",i_power" : "")};
        for (const auto& [k, j, n, i_power, coefficient] : series.terms)
            add_coefficient(table, {k, j, n}, coefficient, is_complex ? fmt::format(",{}", i_power) : "");
        return table;
    };
    if (arguments.digits.empty()) return print_doubles(table_in(std::type_identity<double>{}));
    print_digits(table_in(std::type_identity<Real>{}), digits);
}

} // namespace tool
