// A complex number with an exponent of its own, for products whose factors leave the range of T.
#pragma once

#include <limits>
#include <utility>

#include "complex.hpp"
#include "error.hpp"

namespace pnmodes::detail {

template <class T>
class Scaled {
public:
    explicit Scaled(Complex<T> value, int exponent = 0) : mantissa_(std::move(value)), exponent_(exponent) {
        if constexpr (std::numeric_limits<T>::max_exponent <= std::numeric_limits<long double>::max_exponent) {
            const T size = one_norm(mantissa_);
            if (!(size > T(0)) || !is_finite(size)) return;
            for (; one_norm(mantissa_) > base(); ++exponent_) mantissa_ = mantissa_ / base();
            for (; one_norm(mantissa_) * base() < T(1); --exponent_) mantissa_ = mantissa_ * base();
        }
    }

    friend Scaled operator*(const Scaled& a, const T& b) { return Scaled(a.mantissa_ * b, a.exponent_); }
    friend Scaled operator/(const Scaled& a, const Scaled& b) {
        return Scaled(a.mantissa_ / b.mantissa_, a.exponent_ - b.exponent_);
    }

    /// The plain number, which may underflow.
    [[nodiscard]] Complex<T> value() const {
        Complex<T> result = mantissa_;
        for (int i = 0; i < magnitude(exponent_); ++i) result = exponent_ > 0 ? result * base() : result / base();
        return result;
    }

    /// The principal logarithm.
    [[nodiscard]] Complex<T> logarithm() const {
        return {T(log(norm(mantissa_)) / T(2) + T(exponent_) * log(base())), T(atan2(mantissa_.im, mantissa_.re))};
    }

private:
    static T base() { return T(0x1p64); }

    Complex<T> mantissa_;
    int exponent_;
};

} // namespace pnmodes::detail
