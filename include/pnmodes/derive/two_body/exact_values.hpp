// The published series of two bodies with exact coefficients, at given masses and spins or with those as symbols.
#pragma once

#include <boost/multiprecision/cpp_int.hpp>
#include <optional>

#include "../../algebra/algebras.hpp"
#include "../../pn/two_body/table_values.hpp"

namespace pnmodes {

/// The bodies of a TwoBodySeries. Each number is a rational, or std::nullopt for a symbol.
template <class Q = boost::multiprecision::cpp_rational>
struct ExactBodies {
    std::optional<Q> mass_ratio = {};   ///< The small mass over the large one, from 0 to 1. By default it is a symbol.
    std::optional<Q> spin = Q(0);       ///< The dimensionless spin of the large body, with |spin| < 1.
    std::optional<Q> small_spin = Q(0); ///< The dimensionless spin of the small body, with |small_spin| < 1.
};

namespace detail {

/// These series have no polygamma functions, and so their symbols take those places.
namespace symbol {

inline constexpr int small_spin = first_polygamma;
inline constexpr int nu = small_spin + 1;
inline constexpr int difference = nu + 1;               // large - small = sqrt(1 - 4 nu)
inline constexpr int over_difference = difference + 1;  // 1 over that
inline constexpr int over_weight = over_difference + 1; // 1 over the polynomial in nu that weights a mode's h^N

} // namespace symbol

/// What TableValues is for numbers.
template <class Q>
class ExactTableValues {
    using P = Polynomial<Q>;

public:
    using Number = P;

    ExactTableValues(const char* function, const ExactBodies<Q>& bodies) : is_symbolic_(!bodies.mass_ratio) {
        const Q q = bodies.mass_ratio.value_or(Q(0));
        if (q < 0 || q > 1) refuse(function, "mass_ratio", static_cast<double>(q), {"0 <= mass_ratio <= 1"});
        const auto spin = [&](const char* name, const std::optional<Q>& chi, int place) {
            if (chi && abs(*chi) >= 1) refuse(function, name, static_cast<double>(*chi), {"-1 < ", name, " < 1"});
            return chi ? P(*chi) : P::of_symbol(place);
        };
        const P chi = spin("spin", bodies.spin, symbol::spin);
        const P small_chi = spin("small_spin", bodies.small_spin, symbol::small_spin);
        difference_ = is_symbolic_ ? P::of_symbol(symbol::difference) : P(Q((1 - q) / (1 + q)));
        const P large = (P(1) + difference_) / Q(2);
        const P small = P(1) - large;
        nu_ = simplified(large * small);
        S_ = simplified(small * small * small_chi + large * large * chi);
        Sigma_ = large * chi - small * small_chi;
        has_spin_ = !chi.is_zero() || !small_chi.is_zero();
    }

    static P number(const Rational& x) {
        return P(Q(Q(static_cast<long long>(x.numerator())) / Q(static_cast<long long>(x.denominator()))));
    }

    /// Of a mode's weight, which is a number or a polynomial in nu.
    static P inverse(const P& weight) {
        return degree(weight) == 0 ? P(1) / weight : P::of_symbol(symbol::over_weight);
    }

    [[nodiscard]] bool has_spin() const { return has_spin_; }
    [[nodiscard]] const P& nu() const { return nu_; }
    [[nodiscard]] const P& mass_difference() const { return difference_; }
    [[nodiscard]] P over_mass_difference() const {
        return is_symbolic_ ? P::of_symbol(symbol::over_difference) : P(1) / difference_;
    }
    static P pi() { return P::of_symbol(symbol::pi); }
    static P gamma() { return P::of_symbol(symbol::euler_gamma); }
    static P log_of(int n) {
        P sum;
        for_each_prime_factor(n, [&](int i) { sum += P::of_symbol(symbol::first_prime + i); });
        return sum;
    }

    /// Over v^shift, through v^last, and without the table's root.
    [[nodiscard]] ShortSeries<Complex<P>> operator()(const TwoBodyTable& table, TableTerms which, int last,
                                                     int shift = 0) const {
        namespace factor = tables::two_body;
        const P delta = which == TableTerms::over_mass_difference ? P(-1) : -difference_;
        ShortSeries<Complex<P>> series(last);
        for (const factor::Term& term : table.terms) {
            if (term.v_power - shift > last || (term.has_spin() && which != TableTerms::all)) continue;
            const auto n = [&](factor::Factors of) { return term.factors.power_of(of); };
            const P constants = power(pi(), n(factor::pi)) * power(gamma(), n(factor::gamma)) *
                                power(log_of(2), n(factor::ln2)) * power(log_of(3), n(factor::ln3)) *
                                power(log_of(5), n(factor::ln5));
            const P variables = power(nu_, n(factor::nu)) * power(delta, n(factor::delta)) * power(S_, n(factor::S)) *
                                power(Sigma_, n(factor::Sigma));
            Complex<P>& sum = at(n(factor::lnv) > 0 ? series.logarithmic : series.plain, term.v_power - shift);
            (n(factor::i) > 0 ? sum.im : sum.re) += number(term.rational()) * constants * simplified(variables);
        }
        return series;
    }

    /// The one form of a coefficient: linear in large - small, and in partial fractions of the mode's weight.
    static P simplified(const P& coefficient, const P& weight = P(1)) {
        const int top = degree(weight);
        P result;
        for (P left = coefficient; !left.is_zero();) {
            P next;
            left.for_each([&](Monomial monomial, const Q& rational) {
                const std::optional<P> factor = rewritten(monomial, weight, top);
                (factor ? next : result) += P(rational, monomial) * factor.value_or(P(1));
            });
            left = next;
        }
        return result;
    }

private:
    static int degree(const P& polynomial) {
        int found = 0;
        polynomial.for_each(
            [&](const Monomial& term, const Q&) { found = std::max<int>(found, term.powers[symbol::nu]); });
        return found;
    }

    /// Takes a factor out of a monomial that is not in its form, and returns what that factor equals.
    static std::optional<P> rewritten(Monomial& monomial, const P& weight, int top) {
        const auto take = [&](const Monomial& factor) {
            if (!std::ranges::equal(factor.powers, monomial.powers, std::less_equal<>())) return false;
            for (std::size_t i = 0; i < factor.powers.size(); ++i) monomial.powers[i] -= factor.powers[i];
            return true;
        };
        if (take(Monomial::of_symbol(symbol::difference) * Monomial::of_symbol(symbol::over_difference))) return P(1);
        if (take(Monomial::of_symbol(symbol::difference, 2))) return P(1) - P::of_symbol(symbol::nu) * Q(4);
        const Monomial highest = Monomial::of_symbol(symbol::nu, top);
        if (top == 0 || !take(highest * Monomial::of_symbol(symbol::over_weight))) return {};
        Q leading;
        weight.for_each([&](const Monomial& term, const Q& rational) {
            if (term == highest) leading = rational;
        });
        return (P(1) - (weight - P(leading, highest)) * P::of_symbol(symbol::over_weight)) / leading;
    }

    bool is_symbolic_;
    bool has_spin_ = false;
    P difference_, nu_, S_, Sigma_;
};

} // namespace detail
} // namespace pnmodes
