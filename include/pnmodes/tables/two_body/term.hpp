// The exact form of the series for two black holes with aligned spins: sums of rational x factors x v^n.
// With m1 + m2 = 1 and body 1 the small one,
//   nu = m1 m2,   delta = m1 - m2,   S = m1^2 chi1 + m2^2 chi2,   Sigma = m2 chi2 - m1 chi1.
#pragma once

#include <cstdint>
#include <initializer_list>

#include "../term.hpp"

namespace pnmodes::tables::two_body {

/// A product of the symbols of this namespace, each to a power of at most 15. Write it as one, such as `i * pi * nu2`.
/// `Factors{}` stands for 1.
class Factors {
public:
    constexpr Factors() = default;

    /// The symbol with this number, from 0 to 15. The named constants of this namespace are made with it.
    static constexpr Factors symbol(unsigned place) { return Factors(std::uint64_t{1} << (4 * place)); }

    /// The power to which one symbol, such as `nu`, appears in the product.
    [[nodiscard]] constexpr int power_of(Factors symbol) const {
        return symbol.bits_ == 0 ? 0 : static_cast<int>(bits_ / symbol.bits_ % 16);
    }

    /// The product, in which the powers add.
    friend constexpr Factors operator*(Factors a, Factors b) { return Factors(a.bits_ + b.bits_); }
    friend constexpr bool operator==(Factors, Factors) = default;

private:
    constexpr explicit Factors(std::uint64_t bits) : bits_(bits) {}
    std::uint64_t bits_ = 0; // four for each power
};

inline constexpr Factors i = Factors::symbol(0);      ///< The imaginary unit.
inline constexpr Factors pi = Factors::symbol(1);     ///< The number pi.
inline constexpr Factors pi2 = pi * pi;               ///< pi^2.
inline constexpr Factors pi3 = pi2 * pi;              ///< pi^3.
inline constexpr Factors gamma = Factors::symbol(2);  ///< Euler's constant.
inline constexpr Factors ln2 = Factors::symbol(3);    ///< ln 2.
inline constexpr Factors ln3 = Factors::symbol(4);    ///< ln 3.
inline constexpr Factors ln5 = Factors::symbol(5);    ///< ln 5.
inline constexpr Factors lnv = Factors::symbol(6);    ///< ln v.
inline constexpr Factors nu = Factors::symbol(7);     ///< The symmetric mass ratio, nu = m1 m2.
inline constexpr Factors nu2 = nu * nu;               ///< nu^2.
inline constexpr Factors nu3 = nu2 * nu;              ///< nu^3.
inline constexpr Factors nu4 = nu3 * nu;              ///< nu^4.
inline constexpr Factors delta = Factors::symbol(8);  ///< The mass difference m1 - m2, which is -1 for a test mass.
inline constexpr Factors S = Factors::symbol(9);      ///< The total spin, S = m1^2 chi1 + m2^2 chi2.
inline constexpr Factors S2 = S * S;                  ///< S^2.
inline constexpr Factors S3 = S2 * S;                 ///< S^3.
inline constexpr Factors S4 = S3 * S;                 ///< S^4.
inline constexpr Factors Sigma = Factors::symbol(10); ///< The spin difference, Sigma = m2 chi2 - m1 chi1.
inline constexpr Factors Sigma2 = Sigma * Sigma;      ///< Sigma^2.
inline constexpr Factors Sigma3 = Sigma2 * Sigma;     ///< Sigma^3.
inline constexpr Factors Sigma4 = Sigma3 * Sigma;     ///< Sigma^4.

/// One term of a series: fraction x factors x v^v_power.
struct Term {
    int v_power;                       ///< The power of v.
    tables::detail::Fraction fraction; ///< Its numerator and denominator, as plain integers.
    Factors factors = {};              ///< The constants, masses and spins; by default none.

    /// The fraction as a Rational, for arithmetic.
    [[nodiscard]] constexpr Rational rational() const { return {fraction.numerator, fraction.denominator}; }

    /// Whether S or Sigma is among the factors.
    [[nodiscard]] constexpr bool has_spin() const { return factors.power_of(S) + factors.power_of(Sigma) > 0; }
};

/// An exact series, which is sqrt(radicand) times the sum of its terms.
struct Table {
    int last_power;                    ///< The power of v through which it is complete without spin.
    int last_power_with_spin;          ///< The power of v through which its terms with spin are complete.
    long long radicand;                ///< The whole number under the square root.
    std::initializer_list<Term> terms; ///< By rising power of v.

    /// The rational that multiplies factors x v^v_power, or 0 if there is no such term. It throws argument_error for a
    /// power beyond those that are known.
    [[nodiscard]] constexpr Rational coefficient(int v_power, Factors factors = {}) const {
        const int known = Term{v_power, {0}, factors}.has_spin() ? last_power_with_spin : last_power;
        if (v_power > known)
            pnmodes::detail::refuse("tables::two_body::Table::coefficient", "v_power", v_power, {"v_power <= ", known});
        for (const Term& term : terms) {
            if (term.v_power == v_power && term.factors == factors) return term.rational();
        }
        return 0;
    }
};

namespace detail {

struct ModeTable {
    int l;
    int m;
    Table table;
};

} // namespace detail
} // namespace pnmodes::tables::two_body
