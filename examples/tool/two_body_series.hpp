// The series command with a --mass-ratio.
#pragma once

#include "series_output.hpp"

namespace tool {

inline pnmodes::TwoBodySeries<Exact> two_body_series(const Arguments& arguments) {
    using enum pnmodes::TwoBodyQuantity;
    const std::map<std::string, pnmodes::TwoBodyQuantity> quantities{{"H_hat", H_hat},
                                                                     {"psi", psi},
                                                                     {"rho", rho},
                                                                     {"delta", delta},
                                                                     {"f_spin", f_spin},
                                                                     {"flux", flux},
                                                                     {"memory", memory},
                                                                     {"energy", energy},
                                                                     {"conservative_energy", conservative_energy},
                                                                     {"angular_momentum", angular_momentum}};
    if (!quantities.contains(arguments.quantity))
        reject("--quantity", arguments.quantity, "two bodies have no flux into the horizons here");
    const ModelArguments& model = arguments.model;
    return {quantities.at(arguments.quantity),
            model.modes.empty() ? std::nullopt : std::optional(parse_mode(model.modes.front())),
            {parse_exact("--mass-ratio", arguments.mass_ratio), parse_exact("--spin", arguments.spin),
             parse_exact("--small-spin", arguments.small_spin)},
            model.order.empty() ? std::nullopt : std::optional(parse_order("--order", model.order))};
}

inline void print_two_body_series(const Arguments& arguments) {
    const pnmodes::TwoBodySeries<Exact> series = two_body_series(arguments);
    if (arguments.format != "csv") return print(to_string(series, format_of(arguments)));
    for (const std::string& text : {arguments.mass_ratio, arguments.spin, arguments.small_spin}) {
        if (plain(text) == "symbolic") throw std::invalid_argument("a symbolic series needs a --format other than csv");
    }
    print_table(arguments.digits, [&]<class T>(std::type_identity<T>) {
        if constexpr (std::same_as<T, double>) Real::default_precision(25);
        const pnmodes::ComplexSeries<Real> parts = series.rounded<Real>();
        const bool is_complex = arguments.quantity == "H_hat";
        Table<T> table{is_complex ? "v_power,lnv_power,coefficient,i_power" : "v_power,lnv_power,coefficient"};
        for (int k = 0; k <= series.last_power(); ++k) {
            parts.real.for_each_beside(
                k, [&](int j, const Real& c) { add_coefficient(table, {k, j}, c, is_complex ? ",0" : ""); });
            parts.imaginary.for_each_beside(k, [&](int j, const Real& c) { add_coefficient(table, {k, j}, c, ",1"); });
        }
        return table;
    });
}

} // namespace tool
