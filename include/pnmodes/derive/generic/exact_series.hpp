// A series of eccentric and inclined orbits with exact coefficients, and its printed forms.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "../../algebra/format.hpp"

namespace pnmodes {

/// One term of an ExactGenericSeries: a rational, times its factors, times
///
///     x^x_power i^i_power u^u_power (ln u)^lnu_power e^e_power.
template <class Q>
struct ExactGenericTerm {
    int u_power;                      ///< The power of u = p^(-1/2).
    int lnu_power;                    ///< The power of ln u.
    int e_power;                      ///< The power of the eccentricity.
    int i_power;                      ///< The power of i, which is 0 or 1.
    int x_power;                      ///< The power of x, which is 0 unless x is a symbol.
    Q rational;                       ///< The rational part of the coefficient, with its sign.
    std::vector<ExactFactor> factors; ///< The constants that multiply the rational. There may be none.
};

/// A series of eccentric and inclined orbits with exact coefficients. Its value is the sum of its terms. For an
/// amplitude that sum is multiplied by sqrt(pi radicand), and with has_sine by sqrt(1 - x^2) too.
template <class Q>
struct ExactGenericSeries {
    int last_power; ///< The power of u through which the terms are complete.
    int e_order;    ///< The power of e through which the terms are complete.
    bool has_spin;  ///< Whether the spin is a symbol. If not, it is 0.
    bool has_x;     ///< Whether x is a symbol.
    Q radicand = 0; ///< For an amplitude, a whole number without square factors. Otherwise it is 0.
    /// Whether there is a factor sqrt(1 - x^2), as for an amplitude with odd k and a symbolic x.
    bool has_sine = false;
    std::vector<ExactGenericTerm<Q>> terms = {}; ///< The terms, by rising powers of u, ln u, e, i and x.
};

/// Writes the series as an expression in u and e, and in a and x where they are symbols.
template <class Q>
std::string to_string(const ExactGenericSeries<Q>& series, Format format) {
    using namespace detail;
    using Product = Writer::Product;
    const Writer writer(format, "u");
    const Notation& patterns = notation(format);

    std::vector<ExactTerm<Q>> plain;
    std::map<int, std::map<int, std::vector<Product>>> by_powers; // of u and of e
    for (const auto& [k, j, n, i_power, x_power, rational, factors] : series.terms) {
        Product product = writer.term(plain.emplace_back(ExactTerm<Q>{k, j, rational, factors}));
        writer.add_power(product, "x", x_power);
        writer.add_power(product, patterns.i, i_power);
        by_powers[k][n].push_back(std::move(product));
    }
    std::map<int, std::vector<Product>> rows;
    for (const auto& [k, by_e_power] : by_powers) {
        for (const auto& [n, products] : by_e_power)
            writer.add_power(rows[k].emplace_back(writer.bracketed(products)), "e", n);
    }

    Product prefactor;
    if (series.radicand > 1) prefactor.factors.push_back(fill(patterns.root, {numerator(series.radicand).str()}));
    if (series.radicand > 0) prefactor.factors.emplace_back(patterns.root_of_pi);
    if (series.has_sine) prefactor.factors.emplace_back(patterns.sine);
    const std::string body = writer.series(prefactor, rows);
    if (format != Format::cpp) return fill(patterns.document, {body});

    std::string parameters = ", [[maybe_unused]] long double e";
    if (series.has_spin) parameters += ", long double a";
    if (series.has_x) parameters += ", [[maybe_unused]] long double x";
    return fill(patterns.document,
                {"u", parameters, zeta_declarations(plain) + (series.has_spin ? spin_declarations(plain) : ""), body});
}

} // namespace pnmodes
