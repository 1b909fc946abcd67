// Real numbers for a derivation at a given spin. The series must know which terms vanish identically, and how many
// digits the others have lost, so a number has two parts:
// - a binary float that keeps its significant bits alone;
// - the result of the same arithmetic modulo a large prime, from generic values of the spin and the constants. That
//   is zero just when the expression is, but for a chance of 2^-62.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "fixed_point.hpp"
#include "residue.hpp"

namespace pnmodes {
namespace detail {

/// While this lives, the numbers that its thread makes have so many bits.
class BigFloatBits {
public:
    explicit BigFloatBits(int bits) : before_(std::exchange(now(), bits)) {}
    BigFloatBits(const BigFloatBits&) = delete;
    BigFloatBits& operator=(const BigFloatBits&) = delete;
    ~BigFloatBits() { now() = before_; }

    static int& now() {
        thread_local int bits = 0;
        return bits;
    }

private:
    int before_;
};

/// mantissa 2^exponent, whose last bit is uncertain.
template <class Integer>
class BigFloat {
public:
    BigFloat() = default;
    BigFloat(int whole) : BigFloat(Integer(whole), 0, Residue(whole)) {}

    /// The exact value whole 2^exponent.
    BigFloat(const Integer& whole, int exponent, Residue residue) : residue_(residue) {
        if (whole.is_zero()) return;
        const int shift = BigFloatBits::now() - bit_length(whole);
        mantissa_ = shifted(whole, shift);
        exponent_ = exponent - shift;
        bits_ = BigFloatBits::now();
    }

    static BigFloat of(const Integer& whole) {
        return {whole, 0,
                Residue(static_cast<std::int64_t>(Integer(whole % static_cast<std::int64_t>(Residue::prime))))};
    }

    [[nodiscard]] bool is_zero() const { return residue_.value == 0; }
    [[nodiscard]] Residue residue() const { return residue_; }
    [[nodiscard]] int significant_bits() const { return bits_; }

    /// A number that is zero at this spin, with no rounding error.
    [[nodiscard]] bool happens_to_vanish() const { return exponent_ < no_error / 2; }

    [[nodiscard]] BigFloat with_residue(Residue residue) const { return from_parts(mantissa_, exponent_, residue); }

    template <class T>
    [[nodiscard]] T rounded() const {
        return mantissa_.is_zero() ? T(0) : integer_to_scalar<T>(mantissa_, exponent_);
    }

    BigFloat& operator+=(const BigFloat& other) {
        residue_ = residue_ + other.residue_;
        if (is_zero()) return *this = BigFloat();
        if (other.exponent_ > exponent_)
            mantissa_ = shifted(mantissa_, std::exchange(exponent_, other.exponent_) - other.exponent_);
        mantissa_ += shifted(other.mantissa_, other.exponent_ - exponent_);
        bits_ = bit_length(mantissa_);
        return *this;
    }

    friend BigFloat operator+(BigFloat a, const BigFloat& b) { return a += b; }
    friend BigFloat operator-(const BigFloat& a) { return from_parts(-a.mantissa_, a.exponent_, -a.residue_); }
    friend BigFloat operator-(BigFloat a, const BigFloat& b) { return a += -b; }

    friend BigFloat operator*(const BigFloat& a, const BigFloat& b) {
        if (a.is_zero() || b.is_zero()) return {};
        const Integer product = a.mantissa_ * b.mantissa_;
        const int fewer = std::min(a.significant_bits(), b.significant_bits());
        const int excess = fewer == 0 ? a.significant_bits() + b.significant_bits() : bit_length(product) - fewer;
        return from_parts(shifted(product, -excess), a.exponent_ + b.exponent_ + excess, a.residue_ * b.residue_);
    }

    friend BigFloat operator/(const BigFloat& a, const BigFloat& b) {
        if (a.is_zero()) return {};
        if (b.mantissa_.is_zero()) throw accuracy_error("pnmodes::Derivation: a divisor has lost all its digits");
        const int fewer = std::min(a.significant_bits(), b.significant_bits());
        const int shift = b.significant_bits() - a.significant_bits() + fewer + 1;
        const Integer quotient = shifted(a.mantissa_, shift) / b.mantissa_;
        const int excess = std::max(bit_length(quotient) - fewer, 0);
        return from_parts(shifted(quotient, -excess), a.exponent_ - b.exponent_ - shift + excess,
                          a.residue_ / b.residue_);
    }

    friend BigFloat sqrt(const BigFloat& a) {
        const int shift = a.significant_bits() + magnitude(a.exponent_ - a.significant_bits()) % 2;
        return from_parts(sqrt(shifted(a.mantissa_, shift)), (a.exponent_ - shift) / 2, a.residue_.scrambled());
    }

    /// ln a = 2 atanh((a - 1) / (a + 1)), once roots have brought a close to 1.
    friend BigFloat log(const BigFloat& a) {
        BigFloat root = a;
        for (int i = 0; i < halvings; ++i) root = sqrt(root);
        return odd_series((root - 1) / (root + 1), 1) * 2;
    }

    /// For x > 0, by halving the angle.
    friend BigFloat atan2(const BigFloat& y, BigFloat x) {
        for (int i = 0; i < halvings; ++i) x += sqrt(x * x + y * y);
        return odd_series(y / x, -1);
    }

    /// A sum of products, which makes no number for each of them.
    class Sum {
    public:
        void add(const BigFloat& a, const BigFloat& b, bool negated, Integer& scratch) {
            if (a.is_zero() || b.is_zero()) return;
            const Residue residue = a.residue_ * b.residue_;
            residue_ = residue_ + (negated ? -residue : residue);
            const int unit = a.exponent_ + b.exponent_;
            if (const int uncertain = unit + std::max(a.bits_, b.bits_); uncertain > exponent_) {
                if (!total_.is_zero()) total_ >>= static_cast<unsigned>(uncertain - exponent_);
                exponent_ = uncertain;
            }
            if (exponent_ - unit >= a.bits_ + b.bits_) return;
            scratch = a.mantissa_ * b.mantissa_;
            scratch >>= static_cast<unsigned>(exponent_ - unit);
            if (negated) {
                total_ -= scratch;
            } else {
                total_ += scratch;
            }
        }

        BigFloat value() && {
            return residue_.value == 0 ? BigFloat() : from_parts(std::move(total_), exponent_, residue_);
        }

    private:
        Integer total_;
        int exponent_ = no_error;
        Residue residue_;
    };

private:
    static constexpr int no_error = -(1 << 28);
    static constexpr int halvings = 24;

    static BigFloat from_parts(Integer mantissa, int exponent, Residue residue) {
        BigFloat result;
        result.mantissa_ = std::move(mantissa);
        result.bits_ = bit_length(result.mantissa_);
        result.exponent_ = std::max(exponent, no_error);
        result.residue_ = residue;
        return result;
    }

    /// n 2^bits, rounded toward zero.
    static Integer shifted(const Integer& n, int bits) {
        Integer size = abs(n);
        size = bits >= 0 ? Integer(size << static_cast<unsigned>(bits)) : Integer(size >> static_cast<unsigned>(-bits));
        return n.sign() < 0 ? Integer(-size) : size;
    }

    /// 2^halvings times atanh t for sign = 1, or atan t for -1.
    static BigFloat odd_series(const BigFloat& t, int sign) {
        const BigFloat square = t * t * sign;
        BigFloat sum;
        for (int k = BigFloatBits::now() / halvings + 1; k >= 0; --k) sum = sum * square + BigFloat(1) / (2 * k + 1);
        return sum * t * (1 << halvings);
    }

    Integer mantissa_ = 0;
    int bits_ = 0; // of the mantissa
    int exponent_ = no_error;
    Residue residue_;
};

/// The field of a derivation at a given spin.
template <class Q>
struct BigComplex {
    using Real = BigFloat<typename Polynomial<Q>::Integer>;
    Real re;
    Real im;

    BigComplex() = default;
    BigComplex(Real real, Real imaginary) : re(std::move(real)), im(std::move(imaginary)) {}
    explicit BigComplex(int whole) : re(whole) {}
    explicit BigComplex(const Q& value) : re(Real::of(numerator(value)) / Real::of(denominator(value))) {}

    [[nodiscard]] bool is_zero() const { return re.is_zero() && im.is_zero(); }

    BigComplex& operator+=(const BigComplex& other) {
        if (!other.re.is_zero()) re += other.re;
        if (!other.im.is_zero()) im += other.im;
        return *this;
    }
    BigComplex& operator-=(const BigComplex& other) { return *this += -other; }

    friend BigComplex conj(const BigComplex& z) { return {z.re, -z.im}; }
    friend BigComplex operator-(const BigComplex& z) { return {-z.re, -z.im}; }
    friend BigComplex operator*(const BigComplex& a, const BigComplex& b) {
        return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
    }
    friend BigComplex operator/(const BigComplex& a, const BigComplex& b) {
        if (b.im.is_zero()) return {a.re / b.re, a.im / b.re};
        return a * conj(b) / (b * conj(b));
    }
    friend BigComplex operator*(const BigComplex& z, int n) { return z * BigComplex(n); }
    friend BigComplex operator/(const BigComplex& z, int n) { return z / BigComplex(n); }

    /// For algebra/double_series.hpp.
    struct Sum {
        using Scratch = typename Polynomial<Q>::Integer;
        typename Real::Sum re, im;

        void add(const BigComplex& a, const BigComplex& b, Scratch& scratch) {
            re.add(a.re, b.re, false, scratch);
            re.add(a.im, b.im, true, scratch);
            im.add(a.re, b.im, false, scratch);
            im.add(a.im, b.re, false, scratch);
        }
        BigComplex value() && { return {std::move(re).value(), std::move(im).value()}; }
    };
};

} // namespace detail

/// Lets the library's special functions run on the long floats of a derivation at a given spin.
template <class Integer>
struct scalar_traits<detail::BigFloat<Integer>> {
    static constexpr int derivative_order = 0; ///< These numbers carry no derivatives.
    /// The number of bits with which this thread now works.
    static int digits() { return detail::BigFloatBits::now(); }
};

} // namespace pnmodes
