// A series of two bodies: as numbers, or as an exact expression in any Format.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "../../algebra/format.hpp"
#include "quantities.hpp"

namespace pnmodes {

/// A series in v and ln v with complex coefficients, as its two parts.
template <class T>
struct ComplexSeries {
    Series<T> real;      ///< The real parts of the coefficients.
    Series<T> imaginary; ///< Their imaginary parts. Of the two-body quantities, only H_hat has any.
};

/// A published PN series of two bodies, with exact coefficients. Q is a rational type of Boost.Multiprecision.
template <class Q = boost::multiprecision::cpp_rational>
class TwoBodySeries {
    using P = detail::Polynomial<Q>;

public:
    /// Forms the series of a quantity, for a mode if that quantity has one. It runs through v^(2 order) beyond its
    /// first term, but psi, delta and f_spin run through v^(2 order). By default it has every published term, and a
    /// higher order is refused.
    TwoBodySeries(TwoBodyQuantity quantity, const std::optional<Mode>& mode, const ExactBodies<Q>& bodies,
                  const std::optional<Order>& order = {})
        : bodies_(bodies), terms_(detail::TwoBodyQuantities<Q>(name, bodies, order)(quantity, mode)) {
        terms_.series = terms_.series.map([&](const detail::Complex<P>& z) {
            using Values = detail::ExactTableValues<Q>;
            return detail::Complex<P>(Values::simplified(z.re, terms_.weight), Values::simplified(z.im, terms_.weight));
        });
    }

    /// The power of v through which the series is complete.
    [[nodiscard]] int last_power() const { return terms_.shift + terms_.series.last; }

    /// The series with each coefficient to the full precision of T. It throws std::invalid_argument if the mass ratio
    /// or a spin is a symbol.
    template <class T>
    [[nodiscard]] ComplexSeries<T> rounded() const {
        using namespace detail;
        using W = Wide<ScalarOf<T>>;
        if (!bodies_.mass_ratio || !bodies_.spin || !bodies_.small_spin)
            fail<std::invalid_argument>(name,
                                        {"coefficients are numbers, and need values of the mass ratio and the spins"});
        const W scale = sqrt(W(Rational(terms_.radicand).to<W>() * (terms_.has_root_of_pi ? pi<W>() : W(1))));
        CoefficientRounder<W, Q> round;
        ComplexSeries<T> result{Series<T>(last_power()), Series<T>(last_power())};
        for_each([&](int k, int j, bool is_imaginary, const P& c) {
            const W value = scale * round(by_lnv_power(c).at(0));
            (is_imaginary ? result.imaginary : result.real).add(k, j, static_cast<T>(value));
        });
        return result;
    }

    /// Writes the series as an expression in v. Where they are symbols, it also holds the symmetric mass ratio nu, the
    /// spin a and the small spin b.
    friend std::string to_string(const TwoBodySeries& series, Format format) { return series.text(format); }

private:
    static constexpr const char* name = "TwoBodySeries";
    using Product = detail::Writer::Product;

    /// Calls visit(power of v, power of ln v, whether it is imaginary, coefficient) for those that are not zero.
    template <class Visitor>
    void for_each(Visitor visit) const {
        for (int k = 0; k <= terms_.series.last; ++k) {
            for (const int j : {0, 1}) {
                const auto& [re, im] = detail::at(j == 0 ? terms_.series.plain : terms_.series.logarithmic, k);
                if (!re.is_zero()) visit(k + terms_.shift, j, false, re);
                if (!im.is_zero()) visit(k + terms_.shift, j, true, im);
            }
        }
    }

    /// What a Notation lacks.
    struct Names {
        const char *nu, *difference, *inverse;
    };

    static const Names& names(Format format) {
        static constexpr std::array<Names, 4> all{{{"\\nu", "\\sqrt{1 - 4 \\nu}", "{@}^{-@}"},
                                                   {"nu", "Sqrt[1 - 4*nu]", "@^(-@)"},
                                                   {"nu", "sqrt(1 - 4*nu)", "@**(-@)"},
                                                   {"nu", "std::sqrt(1 - 4 * nu)", "std::pow(@, -@)"}}};
        return all.at(static_cast<std::size_t>(format));
    }

    [[nodiscard]] std::vector<Product> products(const P& coefficient, Format format) const {
        using namespace detail;
        const Writer writer(format);
        const Names& own = names(format);
        std::vector<Product> all;
        coefficient.for_each([&](const Monomial& monomial, const Q& rational) {
            const auto n = [&](int place) -> int { return at(monomial.powers, place); };
            ExactTerm<Q> term{0, 0, rational, {}};
            for (int place = 0; place <= symbol::spin; ++place) {
                if (n(place) > 0) term.factors.push_back(factor_of_symbol(place, n(place), 0));
            }
            Product& product = all.emplace_back(writer.term(term));
            writer.add_power(product, "b", n(symbol::small_spin));
            writer.add_power(product, own.nu, n(symbol::nu));
            writer.add_power(product, own.difference, n(symbol::difference));
            if (n(symbol::over_difference) > 0) product.factors.push_back(fill(own.inverse, {own.difference, "1"}));
            if (n(symbol::over_weight) == 0) return;
            const std::string weight = writer.bracketed(products(terms_.weight, format)).factors.at(0);
            product.factors.push_back(fill(own.inverse, {weight, std::to_string(n(symbol::over_weight))}));
        });
        return all;
    }

    [[nodiscard]] std::string text(Format format) const {
        using namespace detail;
        const Writer writer(format);
        const Notation& patterns = notation(format);
        std::map<int, std::vector<Product>> by_power;
        for_each([&](int k, int j, bool is_imaginary, const P& c) {
            for (Product& product : products(c, format)) {
                writer.add_power(product, patterns.i, is_imaginary ? 1 : 0);
                writer.add_power(product, fill(patterns.log, {"v"}), j);
                by_power[k].push_back(product);
            }
        });
        Product prefactor;
        if (terms_.radicand != 1) prefactor.factors.push_back(fill(patterns.root, {std::to_string(terms_.radicand)}));
        if (terms_.has_root_of_pi) prefactor.factors.emplace_back(patterns.root_of_pi);
        const std::string body = writer.series(prefactor, by_power);
        if (format != Format::cpp) return fill(patterns.document, {body});
        std::string parameters;
        if (!bodies_.mass_ratio) parameters += ", [[maybe_unused]] long double nu";
        if (!bodies_.spin) parameters += ", [[maybe_unused]] long double a";
        if (!bodies_.small_spin) parameters += ", [[maybe_unused]] long double b";
        return fill(patterns.document, {"v", parameters, "", body});
    }

    ExactBodies<Q> bodies_;
    detail::TwoBodyTerms<Q> terms_;
};

} // namespace pnmodes
