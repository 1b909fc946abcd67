// An exact series as text, ready to paste into a paper or another code.
#pragma once

#include <array>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "exact_series.hpp"

namespace pnmodes {

/// The languages in which to_string writes an exact series.
enum class Format {
    latex,       ///< LaTeX, with a row for each power of v, for an align environment.
    mathematica, ///< A Mathematica expression in v, and in a for a symbolic spin.
    sympy,       ///< A SymPy expression in the same symbols, for sympify or after `from sympy import *`.
    cpp          ///< A C++ function of the same symbols, which is named `series` and works in long double.
};

namespace detail {

/// A language, as patterns in which @ stands for each argument in turn, and # for the n of Psi_n.
struct Notation {
    const char *whole, *fraction, *power, *times, *pi, *gamma, *zeta, *log, *spin, *kappa, *real_part, *imaginary_part,
        *digamma, *polygamma, *root, *i;
    const char *sum, *plus, *minus, *row_break, *document, *log_spin, *spin_sign, *root_of_pi, *sine;
};

inline const Notation& notation(Format format) {
    // clang-format off
    static constexpr std::array<Notation, 4> notations{{
        {"@", "\\frac{@}{@}", "{@}^{@}", " \\, ", "\\pi", "\\gamma", "\\zeta(@)", "(\\ln @)", "a", "\\kappa",
         "(\\mathrm{Re}\\, @)", "(\\mathrm{Im}\\, @)", "\\Psi_{0,@}", "\\Psi_{#,@}", "\\sqrt{@}", "i",
         "\\Bigl( @ \\Bigr)", " + ", " - ", " \\\\\n  &", "@\n", "(\\ln |a|)", "\\mathrm{sgn}(a)",
         "\\sqrt{\\pi}", "\\sqrt{1 - x^2}"},
        {"@", "@/@", "@^@", "*", "Pi", "EulerGamma", "Zeta[@]", "Log[@]", "a", "Sqrt[1 - a^2]",
         "Re[@]", "Im[@]", "PolyGamma[1 + I*@*a/Sqrt[1 - a^2]] + EulerGamma + Log[1 - a^2]/2",
         "PolyGamma[#, 1 + I*@*a/Sqrt[1 - a^2]]/Sqrt[1 - a^2]^#", "Sqrt[@]", "I",
         "(@)", " + ", " - ", "\n", "@\n", "Log[Abs[a]]", "Sign[a]", "Sqrt[Pi]", "Sqrt[1 - x^2]"},
        // A long chain of + would overflow Python's parser.
        {"Integer(@)", "Rational(@, @)", "@**@", "*", "pi", "EulerGamma", "zeta(@)", "log(@)", "a", "sqrt(1 - a**2)",
         "re(@)", "im(@)", "polygamma(0, 1 + I*@*a/sqrt(1 - a**2)) + EulerGamma + log(1 - a**2)/2",
         "polygamma(#, 1 + I*@*a/sqrt(1 - a**2))/sqrt(1 - a**2)**#", "sqrt(@)", "I",
         "Add(@)", ", ", ", -", "\n", "@\n", "log(Abs(a))", "sign(a)", "sqrt(pi)", "sqrt(1 - x**2)"},
        {"@.0L", "@.0L / @.0L", "std::pow(@, @)", " * ", "std::numbers::pi_v<long double>",
         "std::numbers::egamma_v<long double>", "zeta_@", "std::log(1.0L * @)", "a", "kappa",
         "@.real()", "@.imag()", "Psi_0_@", "Psi_#_@", "std::sqrt(@.0L)",
         "std::complex<long double>(0, 1)", "(@)", "\n        + ", "\n        - ", "",
         "#include <cmath>\n#include <complex>\n#include <numbers>\n\n"
         "inline auto series([[maybe_unused]] long double @@) {\n@    return @;\n}\n",
         "std::log(a == 0 ? 1 : std::abs(a))", "std::copysign(1.0L, a)",
         "std::sqrt(std::numbers::pi_v<long double>)", "std::sqrt((1 - x) * (1 + x))"}}};
    // clang-format on
    return notations.at(static_cast<std::size_t>(format));
}

inline std::string fill(const std::string& pattern, const std::vector<std::string>& arguments, int n = 0) {
    std::string text;
    std::size_t next = 0;
    for (const char c : pattern) {
        if (c == '@') {
            text += arguments.at(next++);
        } else {
            text += c == '#' && n > 0 ? std::to_string(n) : std::string(1, c);
        }
    }
    return text;
}

/// Builds sums of products in one notation.
class Writer {
public:
    struct Product {
        bool negative = false;
        std::vector<std::string> factors = {};
    };

    explicit Writer(Format format, const char* variable = "v") : notation_(notation(format)), variable_(variable) {}

    void add_power(Product& product, const std::string& base, int n) const {
        if (n > 0) product.factors.push_back(n == 1 ? base : fill(notation_.power, {base, std::to_string(n)}));
    }

    template <class Q>
    [[nodiscard]] Product number(const Q& rational) const {
        const Q size = abs(rational);
        Product product{rational < 0};
        if (denominator(size) != 1) {
            product.factors.push_back(fill(notation_.fraction, {numerator(size).str(), denominator(size).str()}));
        } else if (size != 1) {
            product.factors.push_back(fill(notation_.whole, {numerator(size).str()}));
        }
        return product;
    }

    template <class Q>
    [[nodiscard]] Product term(const ExactTerm<Q>& exact) const {
        Product product = number(exact.rational);
        for (const auto& [constant, argument, n] : exact.factors) {
            const std::array patterns{notation_.pi,        notation_.gamma,          notation_.zeta,
                                      notation_.log,       notation_.spin,           notation_.kappa,
                                      notation_.real_part, notation_.imaginary_part, notation_.log_spin,
                                      notation_.spin_sign};
            const std::string inner =
                constant < Constant::polygamma_re ? std::to_string(argument) : polygamma(argument);
            add_power(product, fill(patterns.at(static_cast<std::size_t>(constant)), {inner}), n);
        }
        add_power(product, fill(notation_.log, {variable_}), exact.lnv_power);
        return product;
    }

    [[nodiscard]] std::string polygamma(int argument) const {
        return fill(argument < 1000 ? notation_.digamma : notation_.polygamma, {std::to_string(argument % 1000)},
                    argument / 1000);
    }

    /// The sum without brackets, with `separator` between its terms.
    [[nodiscard]] std::string sum(const std::vector<Product>& products, const std::string& separator = "") const {
        std::string text;
        for (const auto& [negative, factors] : products) {
            text += text.empty() ? (negative ? "-" : "") : separator + (negative ? notation_.minus : notation_.plus);
            if (factors.empty()) text += fill(notation_.whole, {"1"});
            for (std::size_t i = 0; i < factors.size(); ++i) text += (i > 0 ? notation_.times : "") + factors[i];
        }
        return text.empty() ? fill(notation_.whole, {"0"}) : text;
    }

    [[nodiscard]] Product bracketed(const std::vector<Product>& products, const std::string& separator = "") const {
        return products.size() == 1 ? products[0] : Product{false, {fill(notation_.sum, {sum(products, separator)})}};
    }

    /// A prefactor times the sum over k of v^k times its terms.
    [[nodiscard]] std::string series(Product prefactor, const std::map<int, std::vector<Product>>& by_power) const {
        std::vector<Product> rows;
        for (const auto& [k, terms] : by_power) add_power(rows.emplace_back(bracketed(terms)), variable_, k);
        const Product body = bracketed(rows, notation_.row_break);
        prefactor.negative = prefactor.negative != body.negative;
        prefactor.factors.insert(prefactor.factors.end(), body.factors.begin(), body.factors.end());
        return sum({prefactor});
    }

private:
    const Notation& notation_;
    const char* variable_;
};

/// C++ has no portable zeta function, so the values that a series needs are declared as constants.
template <class Q>
std::string zeta_declarations(const std::vector<ExactTerm<Q>>& terms) {
    using Integer = typename Polynomial<Q>::Integer;
    std::map<int, std::string> lines;
    SymbolValues<Integer> values(200);
    for (const auto& term : terms) {
        for (const auto& [constant, n, exponent] : term.factors) {
            if (constant != Constant::zeta || lines.contains(n)) continue;
            Monomial monomial;
            at(monomial.powers, symbol::zeta(n)) = 1;
            const std::string decimals = Integer(values(monomial).scaled * power(Integer(10), 40) >> 200U).str();
            lines[n] = fill("    constexpr long double zeta_@ = 1.@L;\n", {std::to_string(n), decimals.substr(1)});
        }
    }
    std::string text;
    for (const auto& line : lines) text += line.second;
    return text;
}

/// Nor has it polygamma functions. This is the sum of math/polygamma.hpp, to the precision of long double.
template <class Q>
std::string spin_declarations(const std::vector<ExactTerm<Q>>& terms) {
    std::set<int> arguments;
    for (const auto& term : terms) {
        for (const ExactFactor& factor : term.factors) {
            if (factor.constant == Constant::polygamma_re || factor.constant == Constant::polygamma_im)
                arguments.insert(factor.argument);
        }
    }
    std::string text = "    [[maybe_unused]] const long double kappa = std::sqrt((1 - a) * (1 + a));\n";
    if (!arguments.empty())
        text += R"(    const auto Psi = [&](int n, int m) {
        const auto Z = [&](int j) { return std::complex<long double>(kappa * j, m * a); };
        const std::complex<long double> step = kappa / Z(1000), square = step * step;
        const auto p = static_cast<long double>(n);
        std::complex<long double> sum = step / 2.0L + square * (p + 1) / 12.0L *
            (1.0L - square * (p + 2) * (p + 3) / 60.0L * (1.0L - square * (p + 4) * (p + 5) / 42.0L));
        sum = n > 0 ? (sum + 1 / p) / std::pow(Z(1000), n) : sum - std::log(Z(1000)) - std::numbers::egamma_v<long double>;
        for (int j = 999; j >= 1; --j) sum += kappa / std::pow(Z(j), n + 1);
        return sum * std::tgamma(p + 1) * (n % 2 == 0 ? -1.0L : 1.0L);
    };
)";
    for (const int argument : arguments) {
        text +=
            fill("    const auto @ = Psi(@, @);\n", {Writer(Format::cpp).polygamma(argument),
                                                     std::to_string(argument / 1000), std::to_string(argument % 1000)});
    }
    return text;
}

} // namespace detail

/// Writes the series with its prefactor and its exact coefficients, ready to paste into a paper or a program.
template <class Q>
std::string to_string(const ExactSeries<Q>& series, Format format) {
    using detail::Writer;
    const Writer writer(format);
    const detail::Notation& notation = detail::notation(format);
    const std::vector<ExactTerm<Q>> terms = series.terms();

    std::map<int, std::vector<Writer::Product>> by_power;
    for (const auto& term : terms) by_power[term.v_power].push_back(writer.term(term));

    const auto& [rational, radicand, i_power] = series.prefactor();
    Writer::Product whole = writer.number(rational);
    if (radicand != 1) whole.factors.push_back(detail::fill(notation.root, {numerator(radicand).str()}));
    writer.add_power(whole, notation.i, i_power);
    const std::string body = writer.series(whole, by_power);

    if (format == Format::cpp) {
        const std::string declarations =
            detail::zeta_declarations(terms) + (series.has_spin() ? detail::spin_declarations(terms) : "");
        return detail::fill(notation.document, {"v", series.has_spin() ? ", long double a" : "", declarations, body});
    }
    return detail::fill(notation.document, {body});
}

} // namespace pnmodes
