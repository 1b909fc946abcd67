// The exact form of the paper's series: sums of rational x factors x v^n.
#pragma once

#include <array>
#include <cstddef>
#include <initializer_list>

#include "../math/rational.hpp"
#include "../support/error.hpp"

namespace pnmodes::tables {

/// The powers of the transcendental factors in a term. Write them as products: `eulerlog * pi`.
struct Factors {
    unsigned char pi = 0;
    unsigned char eulerlog = 0; // gamma + ln(2 m v)
    unsigned char gamma = 0;    // Euler's constant
    unsigned char ln2 = 0;
    unsigned char ln3 = 0;
    unsigned char lnm = 0;
    unsigned char lnv = 0;
    unsigned char zeta3 = 0;
    unsigned char digamma_l = 0; // 1 + 1/2 + ... + 1/(l-1) - gamma

    friend constexpr bool operator==(const Factors&, const Factors&) = default;
    friend constexpr Factors operator*(Factors a, const Factors& b) {
        for (const auto factor : {&Factors::pi, &Factors::eulerlog, &Factors::gamma, &Factors::ln2, &Factors::ln3,
                                  &Factors::lnm, &Factors::lnv, &Factors::zeta3, &Factors::digamma_l}) {
            a.*factor = static_cast<unsigned char>(a.*factor + b.*factor);
        }
        return a;
    }
};

inline constexpr Factors pi{.pi = 1};
inline constexpr Factors pi2{.pi = 2};
inline constexpr Factors pi3{.pi = 3};
inline constexpr Factors eulerlog{.eulerlog = 1};
inline constexpr Factors gamma{.gamma = 1};
inline constexpr Factors ln2{.ln2 = 1};
inline constexpr Factors ln3{.ln3 = 1};
inline constexpr Factors lnm{.lnm = 1};
inline constexpr Factors lnv{.lnv = 1};
inline constexpr Factors zeta3{.zeta3 = 1};
inline constexpr Factors digamma_l{.digamma_l = 1};

struct Term {
    int v_power = 0;
    Rational rational;
    Factors factors = {};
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

/// The terms of one quantity of the mode (l, m), which are complete through v^last_power().
class Terms {
public:
    constexpr Terms(int l, int m, int last_power, std::initializer_list<Term> terms)
        : l_(l), m_(m), last_power_(last_power) {
        for (const Term& term : terms) terms_.at(size_++) = term;
    }
    constexpr explicit Terms(const detail::Printed& printed)
        : l_(printed.l), m_(printed.m), last_power_(printed.last_power) {
        for (const auto& [v_power, fraction, factors] : printed.terms) {
            terms_.at(size_++) = {v_power, {fraction.numerator, fraction.denominator}, factors};
        }
    }

    /// Each term times a rational.
    friend constexpr Terms operator*(Terms terms, const Rational& factor) {
        for (std::size_t i = 0; i < terms.size_; ++i)
            terms.terms_.at(i).rational = terms.terms_.at(i).rational * factor;
        return terms;
    }

    [[nodiscard]] constexpr int l() const { return l_; }
    [[nodiscard]] constexpr int m() const { return m_; }
    [[nodiscard]] constexpr int last_power() const { return last_power_; }
    [[nodiscard]] constexpr std::size_t size() const { return size_; }
    [[nodiscard]] constexpr const Term* begin() const { return terms_.data(); }
    [[nodiscard]] constexpr const Term* end() const { return terms_.data() + size_; }

    /// The rational that multiplies factors x v^v_power.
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

/// rational x sqrt(radicand) x i^i_power
struct Prefactor {
    Rational rational;
    long long radicand = 1;
    int i_power = 0;
};

} // namespace pnmodes::tables
