// A complex number with an exponent of its own, for products whose factors leave the range of T.
#pragma once

#include <limits>
#include <utility>

#include "../support/error.hpp"
#include "complex.hpp"

namespace pnmodes::detail {

template <class T>
class Scaled {
public:
    explicit Scaled(Complex<T> value, int exponent = 0) : mantissa_(std::move(value)), exponent_(exponent) {
        if constexpr (std::numeric_limits<T>::max_exponent <= std::numeric_limits<long double>::max_exponent) {
            const T size = one_norm(mantissa_);
            if (!(size > T(0)) || !is_finite(size)) return;
            for (; one_norm(mantissa_) > base(); ++exponent_) mantissa_ = mantissa_ * T(0x1p-64);
            for (; one_norm(mantissa_) * base() < T(1); --exponent_) mantissa_ = mantissa_ * base();
        }
    }

    [[nodiscard]] const Complex<T>& mantissa() const { return mantissa_; }
    [[nodiscard]] int exponent() const { return exponent_; }

    friend Scaled operator+(const Scaled& a, const Scaled& b) {
        const int exponent = is_zero(a.mantissa_)   ? b.exponent_
                             : is_zero(b.mantissa_) ? a.exponent_
                                                    : std::max(a.exponent_, b.exponent_);
        return Scaled(a.value(exponent) + b.value(exponent), exponent);
    }

    friend Scaled operator*(const Scaled& a, const T& b) { return Scaled(a.mantissa_ * b, a.exponent_); }
    friend Scaled operator/(const Scaled& a, const Scaled& b) {
        return Scaled(a.mantissa_ / b.mantissa_, a.exponent_ - b.exponent_);
    }

    /// The plain number, which may underflow, in units of base()^unit.
    [[nodiscard]] Complex<T> value(int unit = 0) const {
        Complex<T> result = mantissa_;
        const T factor = exponent_ > unit ? base() : T(0x1p-64);
        for (int i = 0; i < magnitude(exponent_ - unit); ++i) result = result * factor;
        return result;
    }

    /// The principal logarithm.
    [[nodiscard]] Complex<T> logarithm() const {
        return {T(log(norm(mantissa_)) / T(2) + T(exponent_) * log(base())), T(atan2(mantissa_.im, mantissa_.re))};
    }

    static T base() { return T(0x1p64); }

private:
    Complex<T> mantissa_;
    int exponent_;
};

} // namespace pnmodes::detail
