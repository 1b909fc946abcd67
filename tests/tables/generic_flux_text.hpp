// The text of tables/generated/generic_flux.hpp.
#pragma once

#include <array>
#include <fmt/format.h>
#include <instances/generic_derivation.hpp>
#include <map>
#include <pnmodes/tables/generic_flux_term.hpp>
#include <string>

namespace generated_text {

using GenericDerivation = pnmodes::GenericDerivation<boost::multiprecision::mpq_rational>;

/// The rows of one of the six fluxes, through an order beyond the leading flux to infinity.
inline std::string generic_flux_rows(const GenericDerivation& derivation, int flux, int order) {
    using namespace pnmodes;
    using ExactValue = boost::multiprecision::mpq_rational;
    using WideValue = boost::multiprecision::mpfr_float_100;
    using Key = std::array<int, 6>; // as GenericFluxTerm
    const int own_order = order - (flux < 3 ? 0 : 5);
    if (own_order < 0) return "";
    const auto series = derivation.exact(
        {static_cast<GenericQuantity>(flux), Order::from_v_power(own_order), tables::detail::generic_flux_e_order});

    // Over (1 - e^2)^(3/2), and for Q over 1 - x^2, whose series end because it divides the flux.
    std::map<std::pair<Key, std::vector<ExactFactor>>, std::array<ExactValue, 6>> exact;
    for (const ExactGenericTerm<ExactValue>& term : series.terms) {
        Key key{term.u_power, term.lnu_power, 0, term.x_power, 0, 0};
        std::vector<ExactFactor> constants;
        for (const auto& [constant, argument, power] : term.factors) {
            if (constant == Constant::spin || constant == Constant::kappa) {
                key[constant == Constant::spin ? 2 : 4] = power;
            } else if (constant < Constant::spin) {
                constants.push_back({constant, argument, power});
            } else if (constant == Constant::polygamma_im && key[5] == 0 && power == 1 && argument <= 2) {
                key[5] = argument;
            } else {
                throw std::logic_error("a factor has no place in the table");
            }
        }
        for (const int last = flux % 3 == 2 ? 2 * order + 8 : key[3]; key[3] <= last; key[3] += 2) {
            ExactValue share = term.rational;
            for (int j = 0, n = term.e_power / 2; n < 6; ++j, ++n, share = share * (2 * j + 1) / (2 * j))
                detail::at(exact[{key, constants}], n) += share;
        }
    }

    std::map<Key, std::array<WideValue, 6>> rows;
    for (const auto& [key, rationals] : exact) {
        WideValue factor = 1;
        for (const auto& [constant, argument, power] : key.second) {
            const WideValue value = constant == Constant::pi            ? detail::pi<WideValue>()
                                    : constant == Constant::euler_gamma ? detail::euler_gamma<WideValue>()
                                    : constant == Constant::log         ? WideValue(log(WideValue(argument)))
                                                                        : detail::zeta(WideValue(1), 330, argument);
            factor *= pow(value, power);
        }
        for (std::size_t n = 0; n < 6; ++n) {
            if (rationals[n] != 0) rows[key.first][n] += factor * WideValue(rationals[n]);
        }
    }
    std::string text;
    for (const auto& [key, numbers] : rows) {
        std::vector<std::string> literals;
        for (const WideValue& number : numbers) {
            const std::string digits = number.str(36);
            literals.push_back(digits.find_first_of(".e") == std::string::npos ? digits : digits + "L");
        }
        text += fmt::format("    {{{}, {{{}}}}},\n", fmt::join(key, ", "), fmt::join(literals, ", "));
    }
    return text;
}

/// All but the first line.
inline std::string generic_flux(const GenericDerivation& derivation) {
    std::string text = "// The fluxes of E, L and Q of any bound orbit, through 5PN and e^10. Each is over (1 - "
                       "e^2)^(3/2), and those of Q\n"
                       "// are over 1 - x^2 too. A row has the powers of u, ln u, a, x and kappa, its Psi, and the "
                       "terms in e^0 to e^10.\n"
                       "#pragma once\n\n#include <array>\n#include <span>\n\n#include \"../generic_flux_term.hpp\"\n\n"
                       "namespace pnmodes::tables::detail {\n\n// clang-format off\n";
    const std::array names{"energy", "momentum", "carter", "horizon_energy", "horizon_momentum", "horizon_carter"};
    std::vector<std::string> arrays;
    for (int flux = 0; flux < 6; ++flux) {
        const std::string rows = generic_flux_rows(derivation, flux, pnmodes::tables::detail::generic_flux_order);
        arrays.push_back(fmt::format("generic_{}_flux", pnmodes::detail::at(names, flux)));
        text += fmt::format("inline constexpr std::array<GenericFluxTerm, {}> {}{{{{\n{}}}}};\n\n",
                            std::ranges::count(rows, '\n'), arrays.back(), rows);
    }
    return text + fmt::format(
                      "inline constexpr std::array<std::span<const GenericFluxTerm>, 6> generic_flux_5pn{{\n    {}}};\n"
                      "// clang-format on\n\n}} // namespace pnmodes::tables::detail\n",
                      fmt::join(arrays, ",\n    "));
}

} // namespace generated_text
