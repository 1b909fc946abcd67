// Exact fractions for the paper's coefficients.
#pragma once

#include <cstdint>
#include <stdexcept>

#include "../support/scalar.hpp"

namespace pnmodes {

/// A fraction of 128-bit integers in lowest terms. Arithmetic that does not fit throws std::overflow_error.
class Rational {
public:
    using Integer = __int128_t; ///< The type of the numerator and of the denominator.

    /// The fraction 0/1.
    constexpr Rational() = default;
    /// Converts a whole number, also implicitly.
    template <std::integral Whole>
    constexpr Rational(Whole whole) : numerator_(whole) {}
    /// Reduces the fraction to lowest terms. A denominator of 0 throws std::domain_error.
    constexpr Rational(Integer numerator, Integer denominator) {
        if (denominator == 0) throw std::domain_error("pnmodes::Rational: the denominator must not be 0");
        const Integer common = denominator < 0 ? -gcd(numerator, denominator) : gcd(numerator, denominator);
        numerator_ = numerator / common;
        denominator_ = denominator / common;
    }

    /// The numerator in lowest terms, which has the sign of the fraction.
    [[nodiscard]] constexpr Integer numerator() const { return numerator_; }
    /// The denominator in lowest terms, which is positive.
    [[nodiscard]] constexpr Integer denominator() const { return denominator_; }

    /// The fraction, rounded to the scalar type T.
    template <class T>
    [[nodiscard]] T to() const {
        using W = detail::Wide<detail::ScalarOf<T>>;
        return static_cast<T>(W(convert<W>(numerator_) / convert<W>(denominator_)));
    }

    /// Whether the two fractions have the same value.
    friend constexpr bool operator==(const Rational&, const Rational&) = default;
    /// The fraction with the opposite sign.
    friend constexpr Rational operator-(const Rational& a) { return {times(a.numerator_, -1), a.denominator_}; }
    /// The exact sum, in lowest terms.
    friend constexpr Rational operator+(const Rational& a, const Rational& b) {
        const Integer common = gcd(a.denominator_, b.denominator_);
        return {plus(times(a.numerator_, b.denominator_ / common), times(b.numerator_, a.denominator_ / common)),
                times(a.denominator_, b.denominator_ / common)};
    }
    /// The exact difference, in lowest terms.
    friend constexpr Rational operator-(const Rational& a, const Rational& b) { return a + -b; }
    /// The exact product, in lowest terms.
    friend constexpr Rational operator*(const Rational& a, const Rational& b) {
        const Rational x(a.numerator_, b.denominator_);
        const Rational y(b.numerator_, a.denominator_);
        return {times(x.numerator_, y.numerator_), times(x.denominator_, y.denominator_)};
    }
    /// The exact quotient, in lowest terms. Division by 0 throws std::domain_error.
    friend constexpr Rational operator/(const Rational& a, const Rational& b) {
        return a * Rational(b.denominator_, b.numerator_);
    }

private:
    static constexpr Integer gcd(Integer a, Integer b) {
        while (b != 0) {
            const Integer rest = a % b;
            a = b;
            b = rest;
        }
        return a < 0 ? -a : a;
    }
    static constexpr void check(bool overflowed) {
        if (overflowed) throw std::overflow_error("pnmodes::Rational: the result does not fit in 128 bits");
    }
    // The overflow builtins are not constexpr in nvcc, and need a library that Clang does not link on aarch64.
    static constexpr Integer largest = static_cast<Integer>(~__uint128_t{0} >> 1U);

    static constexpr Integer plus(Integer a, Integer b) {
        check(b > 0 ? a > largest - b : a < -largest - b);
        return a + b;
    }

    static constexpr Integer times(Integer a, Integer b) {
        check(b < -largest);
        const Integer room = b == 0 ? largest : largest / (b < 0 ? -b : b);
        check(a > room || a < -room);
        return a * b;
    }
    template <class T>
    static T convert(Integer n) {
        constexpr int base = 1 << 30;
        const T low(static_cast<int>(n % base));
        return n / base == 0 ? low : T(convert<T>(n / base) * T(base) + low);
    }

    Integer numerator_ = 0;
    Integer denominator_ = 1;
};

} // namespace pnmodes
