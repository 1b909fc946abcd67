// A complex number that carries an estimate of its own rounding error, so that a formula can tell when it has
// cancelled.
#pragma once

#include <cmath>
#include <limits>
#include <utility>

#include "complex.hpp"

namespace pnmodes::detail {

/// The errors of separate operations are taken as independent, and add in squares.
template <class T>
struct Estimate {
    Complex<T> value = Complex<T>(0);
    long double variance = 0; // of the relative error, in units of epsilon^2

    Estimate() = default;
    explicit Estimate(int whole) : value(whole), rough_(magnitude(whole)) {}
    explicit Estimate(Complex<T> number, long double relative_variance = 0)
        : value(std::move(number)), variance(relative_variance),
          rough_(std::abs(static_cast<double>(value.re)) + std::abs(static_cast<double>(value.im))) {}

    [[nodiscard]] T size() const { return one_norm(value); }

    /// The variance of this number's error, relative to another size.
    [[nodiscard]] long double variance_beside(const T& other) const {
        if (variance == 0 || size() == T(0)) return 0;
        const auto ratio = static_cast<long double>(T(size() / other));
        return variance * ratio * ratio;
    }

    /// The same relative to another number, in double where that has the range.
    [[nodiscard]] long double variance_beside(const Estimate& other) const {
        const auto in_range = [](double x) { return x > 1e-150 && x < 1e150; };
        if (!in_range(rough_) || !in_range(other.rough_)) return variance_beside(other.size());
        const long double ratio = rough_ / other.rough_;
        return variance * ratio * ratio;
    }

    friend Estimate operator-(const Estimate& a) { return Estimate(-a.value, a.variance); }
    friend Estimate operator+(const Estimate& a, const Estimate& b) {
        Estimate sum(a.value + b.value, rounding);
        sum.variance += a.variance_beside(sum) + b.variance_beside(sum);
        return sum;
    }
    friend Estimate operator-(const Estimate& a, const Estimate& b) { return a + -b; }
    friend Estimate operator*(const Estimate& a, const Estimate& b) {
        return Estimate(a.value * b.value, a.variance + b.variance + 2 * rounding);
    }
    friend Estimate operator/(const Estimate& a, const Estimate& b) {
        return Estimate(a.value / b.value, a.variance + b.variance + 4 * rounding);
    }

    /// A sum that was cut after the term `last`.
    friend Estimate cut_after(Estimate sum, const Estimate& last) {
        sum.variance += Estimate(last.value / epsilon<T>(), 100).variance_beside(sum.size());
        return sum;
    }

    static constexpr long double rounding = 0.1L;

private:
    double rough_ = 0; // size()
};

template <class T>
Estimate<T> exp(const Estimate<T>& z) {
    return Estimate<T>(exp(z.value), z.variance_beside(T(1)) + 1);
}

} // namespace pnmodes::detail
