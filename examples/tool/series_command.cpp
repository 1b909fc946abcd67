// The series command: the coefficients of one quantity, as decimals or exactly.
#include <map>

#include "arguments.hpp"
#include "derivation.hpp"
#include "table.hpp"

namespace tool {
namespace {

auto derive(const Arguments& arguments) {
    using enum pnmodes::Quantity;
    const std::map<std::string, pnmodes::Quantity> quantities{
        {"H_hat", H_hat}, {"psi", psi}, {"rho", rho}, {"delta", delta}, {"flux", flux}, {"horizon_flux", horizon_flux}};
    const pnmodes::Quantity quantity = quantities.at(arguments.quantity);
    const pnmodes::Order order = parse_order(arguments.model.order);
    if (arguments.model.modes.empty()) {
        if (quantity != flux && quantity != horizon_flux) reject("--quantity", arguments.quantity, "needs --mode L,M");
        return derivation(true).total(quantity, order);
    }
    const auto [l, m] = parse_mode(arguments.model.modes.front());
    return derivation(true).series(quantity, l, m, order);
}

} // namespace

void series_command(const Arguments& arguments) {
    if (arguments.format != "csv") {
        using enum pnmodes::Format;
        if (!arguments.digits.empty())
            reject("--digits", arguments.digits, "only --format csv has digits; the others are exact");
        const std::map<std::string, pnmodes::Format> formats{
            {"latex", latex}, {"mathematica", mathematica}, {"sympy", sympy}, {"cpp", cpp}};
        print(to_string(derive(arguments), formats.at(arguments.format)));
        return;
    }
    print_table(arguments.digits, [&]<class T>(std::type_identity<T>) {
        const auto series = derive(arguments);
        const bool is_complex = arguments.quantity == "H_hat";
        const std::string i_power = is_complex ? fmt::format(",{}", series.prefactor().i_power) : "";
        Table<T> table{is_complex ? "v_power,lnv_power,coefficient,i_power" : "v_power,lnv_power,coefficient"};
        series.template rounded<std::conditional_t<std::same_as<T, double>, long double, T>>().for_each(
            [&](int k, int j, const auto& coefficient) {
                if constexpr (std::same_as<T, double>) {
                    if (!std::isnormal(static_cast<double>(coefficient)))
                        throw std::range_error("a coefficient is beyond the range of double; add --digits 17");
                }
                table.rows.push_back({fmt::format("{},{},", k, j), {static_cast<T>(coefficient)}, i_power});
            });
        return table;
    });
}

} // namespace tool
