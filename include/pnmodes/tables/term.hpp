// The exact form of the paper's series: sums of rational x factors x v^n.
#pragma once

#include <array>
#include <cstddef>
#include <initializer_list>

#include "../math/rational.hpp"
#include "../support/error.hpp"

/// The exact coefficients of the PN series, as fractions that are known at compile time.
namespace pnmodes::tables {

/// The powers of the transcendental factors in a term. Write them as products of the constants of the same names, such
/// as `eulerlog * pi`. `Factors{}` stands for 1.
struct Factors {
    unsigned char pi = 0;        ///< The power of pi.
    unsigned char eulerlog = 0;  ///< The power of gamma + ln(2 m v).
    unsigned char gamma = 0;     ///< The power of Euler's constant.
    unsigned char ln2 = 0;       ///< The power of ln 2.
    unsigned char ln3 = 0;       ///< The power of ln 3.
    unsigned char lnm = 0;       ///< The power of ln m.
    unsigned char lnv = 0;       ///< The power of ln v.
    unsigned char zeta3 = 0;     ///< The power of Riemann's zeta(3).
    unsigned char digamma_l = 0; ///< The power of digamma(l) = 1 + 1/2 + ... + 1/(l-1) - gamma.

    friend constexpr bool operator==(const Factors&, const Factors&) = default;

    /// The product, in which the powers add.
    friend constexpr Factors operator*(Factors a, const Factors& b) {
        for (const auto factor : {&Factors::pi, &Factors::eulerlog, &Factors::gamma, &Factors::ln2, &Factors::ln3,
                                  &Factors::lnm, &Factors::lnv, &Factors::zeta3, &Factors::digamma_l}) {
            a.*factor = static_cast<unsigned char>(a.*factor + b.*factor);
        }
        return a;
    }
};

inline constexpr Factors pi{.pi = 1};               ///< The number pi.
inline constexpr Factors pi2{.pi = 2};              ///< pi^2.
inline constexpr Factors pi3{.pi = 3};              ///< pi^3.
inline constexpr Factors eulerlog{.eulerlog = 1};   ///< gamma + ln(2 m v).
inline constexpr Factors gamma{.gamma = 1};         ///< Euler's constant.
inline constexpr Factors ln2{.ln2 = 1};             ///< ln 2.
inline constexpr Factors ln3{.ln3 = 1};             ///< ln 3.
inline constexpr Factors lnm{.lnm = 1};             ///< ln m, for the m of the series.
inline constexpr Factors lnv{.lnv = 1};             ///< ln v.
inline constexpr Factors zeta3{.zeta3 = 1};         ///< Riemann's zeta(3).
inline constexpr Factors digamma_l{.digamma_l = 1}; ///< digamma(l) = 1 + 1/2 + ... + 1/(l-1) - gamma.

/// One term of a series: rational x factors x v^v_power.
struct Term {
    int v_power = 0;      ///< The power of v.
    Rational rational;    ///< The exact fraction in front.
    Factors factors = {}; ///< The constants and logarithms; by default none.
};

namespace detail {

// The tables hold plain integers, which cost the compiler nothing to evaluate.

struct Fraction {
    long long numerator;
    long long denominator = 1;
};

struct PrintedTerm {
    int v_power;
    Fraction fraction;
    Factors factors = {};
};

struct Printed {
    int l;
    int m;
    int last_power;
    std::initializer_list<PrintedTerm> terms;
};

/// The terms that multiply a^spin_power.
struct PrintedWithSpin {
    int spin_power;
    Printed series;
};

} // namespace detail

/// The exact series of one quantity of the mode (l, m), as a range of Term. It is complete through v^last_power(), and
/// pnmodes::rounded turns it into numbers.
class Terms {
public:
    /// Takes up to 22 terms, and throws std::out_of_range for more.
    constexpr Terms(int l, int m, int last_power, std::initializer_list<Term> terms)
        : l_(l), m_(m), last_power_(last_power) {
        for (const Term& term : terms) terms_.at(size_++) = term;
    }

    /// Reads an entry of the library's own tables.
    constexpr explicit Terms(const detail::Printed& printed)
        : l_(printed.l), m_(printed.m), last_power_(printed.last_power) {
        for (const auto& [v_power, fraction, factors] : printed.terms) {
            terms_.at(size_++) = {v_power, {fraction.numerator, fraction.denominator}, factors};
        }
    }

    /// The series with each term multiplied by a rational.
    friend constexpr Terms operator*(Terms terms, const Rational& factor) {
        for (std::size_t i = 0; i < terms.size_; ++i)
            terms.terms_.at(i).rational = terms.terms_.at(i).rational * factor;
        return terms;
    }

    /// The l of the mode, which is that of the factor digamma_l.
    [[nodiscard]] constexpr int l() const { return l_; }

    /// The m of the mode, which is that of the factors eulerlog and lnm. The library's series have |m| here.
    [[nodiscard]] constexpr int m() const { return m_; }

    /// The power of v through which the series is complete.
    [[nodiscard]] constexpr int last_power() const { return last_power_; }

    /// The number of terms. Several may share a power of v.
    [[nodiscard]] constexpr std::size_t size() const { return size_; }

    /// Points to the first term, for a loop over them all.
    [[nodiscard]] constexpr const Term* begin() const { return terms_.data(); }

    /// Points past the last term.
    [[nodiscard]] constexpr const Term* end() const { return terms_.data() + size_; }

    /// The rational that multiplies factors x v^v_power, or 0 if there is no such term. It throws argument_error for a
    /// power beyond last_power().
    [[nodiscard]] constexpr Rational coefficient(int v_power, Factors factors = {}) const {
        if (v_power > last_power_) {
            pnmodes::detail::refuse("tables::Terms::coefficient", "v_power", v_power, {"v_power <= ", last_power_});
        }
        for (const Term& term : *this) {
            if (term.v_power == v_power && term.factors == factors) return term.rational;
        }
        return 0;
    }

private:
    int l_;
    int m_;
    int last_power_;
    std::size_t size_ = 0;
    std::array<Term, 22> terms_{};
};

/// The constant in front of a series: rational x sqrt(radicand) x i^i_power.
struct Prefactor {
    Rational rational;      ///< The exact fraction in front.
    long long radicand = 1; ///< The whole number under the square root.
    int i_power = 0;        ///< The power of the imaginary unit.
};

} // namespace pnmodes::tables
