// The text of the tables in include/pnmodes/tables/generated, from the exact derivation.
#pragma once

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/gmp.hpp>
#include <fmt/format.h>
#include <instances/derivation.hpp>
#include <map>
#include <span>
#include <string>
#include <tuple>
#include <vector>

namespace generated_text {

using Real = boost::multiprecision::cpp_bin_float_50;
using Q = boost::multiprecision::mpq_rational;
using Derivation = pnmodes::Derivation<Q>;
using pnmodes::Constant;
using pnmodes::Quantity;
using pnmodes::detail::Part;

/// 37 digits, which is more than 113 bits need.
inline std::string decimal(const Real& x) { return (x < 0 ? "" : "+") + x.str(36, std::ios_base::scientific); }

/// The text of each mode, through 22PN.
template <Part part>
std::vector<std::string> entries(const Derivation& derivation, std::span<const pnmodes::Mode> modes) {
    std::vector<std::string> texts;
    for (const auto& series : pnmodes::detail::model_series<Real, part>(derivation, modes, pnmodes::pn(22))) {
        std::string& text = texts.emplace_back("\n");
        series.for_each([&](int k, int j, const Real& c) { text += fmt::format("{:2} {} {}\n", k, j, decimal(c)); });
    }
    return texts;
}

/// A factor that depends on the spin, as the tables name it, or else nothing.
inline std::string name_of(const pnmodes::ExactFactor& factor) {
    if (factor.constant < Constant::spin) return "";
    const std::string name =
        factor.constant == Constant::spin ? "a"
        : factor.constant == Constant::kappa
            ? "kappa"
            : fmt::format("{}Psi{}", factor.constant == Constant::polygamma_re ? "Re" : "Im", factor.argument / 1000);
    return factor.power == 1 ? " " + name : fmt::format(" {}^{}", name, factor.power);
}

/// The value of any other factor.
inline Real value_of(const pnmodes::ExactFactor& factor) {
    using namespace pnmodes::detail;
    static std::map<std::pair<Constant, int>, Real> known;
    const auto [entry, is_new] = known.try_emplace({factor.constant, factor.argument}, 1);
    if (is_new && factor.constant == Constant::pi) entry->second = pi<Real>();
    if (is_new && factor.constant == Constant::euler_gamma) entry->second = euler_gamma<Real>();
    if (is_new && factor.constant == Constant::zeta) entry->second = zeta(Real(1), digits<Real>(), factor.argument);
    if (is_new && factor.constant == Constant::log) entry->second = log(Real(factor.argument));
    return power(entry->second, factor.power);
}

/// The text of one mode with spin, through 12PN.
inline std::string entry_with_spin(const Derivation& derivation, Part part, pnmodes::Mode mode) {
    using namespace pnmodes::detail;
    const int last = last_power_kept(part, mode, pnmodes::pn(12), true);
    if (last < 0) return "";
    const bool is_flux = part == Part::horizon_flux;
    const auto order = pnmodes::Order::from_v_power(is_flux ? last + 10 - horizon_leading_power(mode, true) : last);
    const Quantity quantity = is_flux ? Quantity::horizon_flux : part == Part::rho ? Quantity::rho : Quantity::delta;
    std::map<std::tuple<int, int, std::string>, Real> sums;
    for (const auto& term : derivation.series(quantity, mode.l, mode.m, order, pnmodes::symbolic_spin).terms()) {
        Real value = Real(numerator(term.rational).str()) / Real(denominator(term.rational).str());
        std::string names;
        for (const pnmodes::ExactFactor& factor : term.factors) {
            value *= value_of(factor);
            names += name_of(factor);
        }
        sums[{term.v_power - (is_flux ? 10 : 0), term.lnv_power, names}] += value;
    }
    std::string text = "\n";
    for (const auto& [key, sum] : sums)
        text += fmt::format("{:2} {} {}{}\n", std::get<0>(key), std::get<1>(key), decimal(sum), std::get<2>(key));
    return text;
}

/// The terms of one mode through 5.5PN, by power of the spin, as in tables/H_hat.hpp. Euler's constant stands for
/// eulerlog, whose other parts are left out.
inline std::vector<std::string> exact_entries(const Derivation& derivation, Quantity quantity, pnmodes::Mode mode) {
    const int known = 11 - pnmodes::detail::leading_power(mode);
    const auto series =
        derivation.series(quantity, mode.l, mode.m, pnmodes::Order::from_v_power(known), pnmodes::symbolic_spin);
    std::map<int, std::map<int, std::string>> lines; // by power of the spin, and then of v
    for (const auto& term : series.terms()) {
        int spin_power = 0;
        bool is_in_eulerlog = term.lnv_power > 0;
        std::string factors;
        for (const auto& [constant, argument, power] : term.factors) {
            is_in_eulerlog = is_in_eulerlog || constant == Constant::log;
            if (constant == Constant::spin) {
                spin_power = power;
                continue;
            }
            const char* name = constant == Constant::pi            ? "pi"
                               : constant == Constant::euler_gamma ? "eulerlog"
                                                                   : "unexpected";
            factors +=
                fmt::format("{} {}{}", factors.empty() ? "," : " *", name, power == 1 ? "" : std::to_string(power));
        }
        if (spin_power == 0 || is_in_eulerlog) continue;
        const std::string below = denominator(term.rational) == 1 ? "" : ", " + denominator(term.rational).str();
        lines[spin_power][term.v_power] +=
            fmt::format(" {{{}, {{{}{}}}{}}},", term.v_power, numerator(term.rational).str(), below, factors);
    }
    std::vector<std::string> texts;
    for (const auto& [spin_power, by_power] : lines) {
        std::string text = fmt::format("    {{{}, {{{}, {}, {}, {{", spin_power, mode.l, mode.m, series.last_power());
        for (const auto& line : by_power) text += "\n       " + line.second;
        text.pop_back();
        texts.push_back(text + "}}},\n");
    }
    return texts;
}

/// The whole of paper_spin.hpp, after its first line.
inline std::string paper_spin(const Derivation& derivation) {
    std::string text = "// What spin adds to H_hat_lm, rho_lm and delta_lm through 5.5PN. An entry is {power of a, {l, "
                       "m, last power of v,\n"
                       "// terms}}, and a term is {power of v, {numerator, denominator}, factors}.\n"
                       "#pragma once\n\n#include <array>\n\n#include \"../term.hpp\"\n\nnamespace "
                       "pnmodes::tables::detail {\n\n// clang-format off\n";
    for (const auto& [quantity, name, last_leading_power] :
         {std::tuple(Quantity::H_hat, "H_hat", 11), {Quantity::rho, "rho", 6}, {Quantity::delta, "delta", 4}}) {
        std::vector<std::string> all;
        for (const pnmodes::Mode& mode : pnmodes::detail::select_modes("generate", 13, {})) {
            if (pnmodes::detail::leading_power(mode) > last_leading_power) continue;
            for (std::string& entry : exact_entries(derivation, quantity, mode)) all.push_back(std::move(entry));
        }
        text += fmt::format("inline constexpr std::array<PrintedWithSpin, {}> {}_with_spin{{{{\n{}}}}};\n\n",
                            all.size(), name, fmt::join(all, ""));
    }
    return text + "// clang-format on\n\n} // namespace pnmodes::tables::detail\n";
}

} // namespace generated_text
