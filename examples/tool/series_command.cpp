// The series command: the coefficients of one quantity, as decimals or exactly.
#include <map>

#include "generic_series.hpp"
#include "series_output.hpp"
#include "two_body_series.hpp"

namespace tool {
namespace {

using pnmodes::Quantity;

Quantity quantity_of(const Arguments& arguments) {
    using enum Quantity;
    const std::map<std::string, Quantity> quantities{{"H_hat", H_hat}, {"psi", psi},   {"rho", rho},
                                                     {"delta", delta}, {"flux", flux}, {"horizon_flux", horizon_flux}};
    if (!quantities.contains(arguments.quantity)) reject("--quantity", arguments.quantity, "needs --mass-ratio");
    return quantities.at(arguments.quantity);
}

/// The spin is a number, the symbol, or left out.
auto derive(const Arguments& arguments, const auto&... spin) {
    const Quantity quantity = quantity_of(arguments);
    const pnmodes::Order order = parse_order("--order", arguments.model.order);
    if (arguments.model.modes.empty()) {
        if (quantity != Quantity::flux && quantity != Quantity::horizon_flux)
            reject("--quantity", arguments.quantity, "needs --mode L,M");
        return derivation().total(quantity, order, spin...);
    }
    const auto [l, m] = parse_mode(arguments.model.modes.front());
    return derivation().series(quantity, l, m, order, spin...);
}

template <class T>
pnmodes::Series<T> derive_memory(const Arguments& arguments, const T& spin) {
    if (arguments.model.modes.empty()) reject("--quantity", arguments.quantity, "needs --mode L,0");
    const auto [l, m] = parse_mode(arguments.model.modes.front());
    if (m != 0 || l % 2 != 0)
        reject("--mode", arguments.model.modes.front(), "the memory has the modes L,0 with even L");
    return derivation().memory(l, parse_order("--order", arguments.model.order), spin);
}

void print_exactly(const Arguments& arguments) {
    if (arguments.quantity == "memory")
        reject("--format", arguments.format, "the memory comes as decimals alone; use csv, with any --digits");
    const bool symbolic = plain(arguments.spin) == "symbolic";
    if (!symbolic && parse_spin<double>("--spin", arguments.spin) != 0)
        reject("--spin", arguments.spin, "an exact expression needs --spin symbolic, and a number needs --format csv");
    print(to_string(symbolic ? derive(arguments, pnmodes::symbolic_spin) : derive(arguments), format_of(arguments)));
}

} // namespace

void series_command(const Arguments& arguments) {
    if (arguments.format != "csv" && !arguments.digits.empty())
        reject("--digits", arguments.digits, "only --format csv has digits; the others are exact");
    const bool is_generic = asks_for_generic_series(arguments);
    if (!is_generic && !arguments.mass_ratio.empty()) return print_two_body_series(arguments);
    if (plain(arguments.small_spin) == "symbolic" || parse_spin<double>("--small-spin", arguments.small_spin) != 0)
        reject("--small-spin", arguments.small_spin, "needs --mass-ratio");
    if (is_generic) return print_generic_series(arguments);
    if (arguments.format != "csv") return print_exactly(arguments);
    print_table(arguments.digits, [&]<class T>(std::type_identity<T>) {
        if constexpr (std::same_as<T, double>) Real::default_precision(25);
        const Real spin = parse_spin<Real>("--spin", arguments.spin);
        const pnmodes::Series<Real> series =
            arguments.quantity == "memory" ? derive_memory(arguments, spin) : derive(arguments, spin);
        Table<T> table{"v_power,lnv_power,coefficient"};
        std::string i_power;
        if (arguments.quantity == "H_hat") {
            const auto [l, m] = parse_mode(arguments.model.modes.front());
            table.header += ",i_power";
            i_power = fmt::format(",{}", Derivation::prefactor(Quantity::H_hat, l, m).i_power);
        }
        series.for_each(
            [&](int k, int j, const Real& coefficient) { add_coefficient(table, {k, j}, coefficient, i_power); });
        return table;
    });
}

} // namespace tool
