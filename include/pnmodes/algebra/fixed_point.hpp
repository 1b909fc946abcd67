// The transcendental numbers in fixed point. The terms of an exact coefficient cancel, so they are summed in
// integers with guard digits, and rounded to a scalar afterwards.
#pragma once

#include <map>
#include <utility>

#include "../math/constants.hpp"
#include "../support/error.hpp"
#include "polynomial.hpp"

namespace pnmodes::detail {

/// scaled / 2^bits
template <class Integer>
struct FixedPoint {
    Integer scaled;
    unsigned bits = 0;

    friend FixedPoint operator+(const FixedPoint& a, const FixedPoint& b) { return {a.scaled + b.scaled, a.bits}; }
    friend FixedPoint operator-(const FixedPoint& a, const FixedPoint& b) { return {a.scaled - b.scaled, a.bits}; }
    friend FixedPoint operator*(const FixedPoint& a, int n) { return {a.scaled * n, a.bits}; }
    friend FixedPoint operator/(const FixedPoint& a, int n) { return {a.scaled / n, a.bits}; }
    friend FixedPoint operator*(const FixedPoint& a, const FixedPoint& b) {
        const Integer size = Integer(abs(Integer(a.scaled * b.scaled))) >> a.bits;
        return {size * (a.scaled.sign() * b.scaled.sign()), a.bits};
    }
    friend FixedPoint operator/(const FixedPoint& a, const FixedPoint& b) {
        return {a.scaled * (Integer(1) << a.bits) / b.scaled, a.bits};
    }
};

template <class Integer>
int bit_length(const Integer& n) {
    return n.is_zero() ? 0 : static_cast<int>(msb(Integer(abs(n)))) + 1;
}

/// n 2^exponent, rounded to T.
template <class T, class Integer>
T integer_to_scalar(const Integer& n, int exponent) {
    constexpr int chunk = 30;
    const Integer size = abs(n);
    const int top = (bit_length(size) - 1) / chunk;
    T value(0);
    for (int i = std::max(top - digits<T>() / chunk - 2, 0); i <= top; ++i) {
        value = value / T(1 << chunk) +
                T(static_cast<int>(Integer((size >> static_cast<unsigned>(i * chunk)) % (1 << chunk))));
    }
    const int shift = top * chunk + exponent;
    return T(n.sign()) * value * power(T(shift < 0 ? 0.5 : 2.0), magnitude(shift));
}

/// The values of the symbols and of their powers, to a number of bits.
template <class Integer>
class SymbolValues {
public:
    using Fixed = FixedPoint<Integer>;

    explicit SymbolValues(int bits, int m = 1)
        : bits_(bits), m_(m), one_{Integer(1) << static_cast<unsigned>(bits), static_cast<unsigned>(bits)} {}

    [[nodiscard]] int bits() const { return bits_; }

    [[nodiscard]] int m() const { return m_; }

    /// From now on, eulerlog is gamma + ln(2m).
    void set_m(int m) {
        std::erase_if(powers_, [](const auto& entry) { return entry.first.first == symbol::eulerlog; });
        m_ = m;
    }

    /// The product of the symbols, but for ln v.
    Fixed operator()(const Monomial& monomial) {
        Fixed product = one_;
        for (int index = 0; index < symbol::count; ++index) {
            if (const int n = at(monomial.powers, index); n > 0 && index != symbol::lnv)
                product = product * power_of(index, n);
        }
        return product;
    }

private:
    const Fixed& power_of(int index, int n) {
        const auto known = powers_.find({index, n});
        if (known != powers_.end()) return known->second;
        Fixed value = n > 1 ? power_of(index, n - 1) * power_of(index, 1) : constant(index);
        return powers_.emplace(std::pair(index, n), std::move(value)).first->second;
    }

    Fixed constant(int index) {
        if (index == symbol::pi) return pi(one_, bits_);
        if (index == symbol::euler_gamma) return euler_gamma(one_, bits_);
        if (index == symbol::eulerlog) return power_of(symbol::euler_gamma, 1) + logarithm(2 * m_);
        if (index < symbol::first_prime) return zeta(one_, bits_, symbol::zeta_argument(index));
        return logarithm(at(symbol::primes, index - symbol::first_prime));
    }

    /// ln n = ln(n - 1) + 2 atanh(1 / (2n - 1)), and ln 2n = ln n + ln 2.
    Fixed logarithm(int n) {
        if (n == 1) return one_ * 0;
        if (n > 2 && n % 2 == 0) return logarithm(n / 2) + power_of(symbol::first_prime, 1);
        return logarithm(n - 1) + inverse_tangent(one_, bits_, 2 * n - 1, 1) * 2;
    }

    int bits_;
    int m_;
    Fixed one_;
    std::map<std::pair<int, int>, Fixed> powers_;
};

/// Rounds sums of rational x monomial to T, with as many guard bits as their cancellation takes.
template <class T, class Q>
class CoefficientRounder {
    using Integer = typename Polynomial<Q>::Integer;

public:
    void set_m(int m) { values_.set_m(m); }

    /// `terms` are pairs of a Monomial and a rational.
    template <class Terms>
    T operator()(const Terms& terms) {
        int scale = -(1 << 30); // of the largest rational
        for (const auto& [monomial, rational] : terms) {
            scale =
                std::max(scale, bit_length(Integer(numerator(rational))) - bit_length(Integer(denominator(rational))));
        }
        for (int attempt = 0; attempt < 8; ++attempt) {
            Integer sum = 0;
            int largest = values_.bits();
            for (const auto& [monomial, rational] : terms) {
                const Integer term = values_(monomial).scaled * numerator(rational) *
                                     (Integer(1) << static_cast<unsigned>(std::max(-scale, 0))) /
                                     (Integer(denominator(rational)) << static_cast<unsigned>(std::max(scale, 0)));
                largest = std::max(largest, bit_length(term));
                sum += term;
            }
            const int kept = values_.bits() - (largest - bit_length(sum));
            if (kept >= digits<T>() + noise_bits) return integer_to_scalar<T>(sum, scale - values_.bits());
            values_ = SymbolValues<Integer>(2 * values_.bits() - digits<T>(), values_.m());
        }
        throw accuracy_error(
            "pnmodes::ExactSeries::rounded: the terms of a coefficient cancel beyond all guard digits");
    }

private:
    static constexpr int noise_bits = 96; // for the rounding errors of the constants, their powers and the sum
    SymbolValues<Integer> values_{digits<T>() + 2 * noise_bits};
};

} // namespace pnmodes::detail
