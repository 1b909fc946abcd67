// The gamma function of a complex argument, and the Hurwitz zeta function, to the precision of any type.
#pragma once

#include "complex.hpp"
#include "constants.hpp"

namespace pnmodes::detail {

/// B_2k / (2k (2k - 1)) for k = 1 to count, from the tangent numbers, whose recurrence has no subtraction.
template <class Field>
std::vector<Field> stirling_coefficients(int count) {
    std::vector<Field> tangent;
    tangent.reserve(static_cast<std::size_t>(count));
    for (int k = 0; k < count; ++k) tangent.push_back(k == 0 ? Field(1) : Field(tangent.back() * k));
    for (int k = 1; k < count; ++k) {
        for (int j = k; j < count; ++j) at(tangent, j) = at(tangent, j - 1) * (j - k) + at(tangent, j) * (j - k + 2);
    }
    Field four_power(1);
    for (int k = 1; k <= count; ++k) {
        four_power = four_power * 4;
        at(tangent, k - 1) = at(tangent, k - 1) / (four_power * (four_power - 1) * (alternating(k - 1) * (2 * k - 1)));
    }
    return tangent;
}

template <class T>
class GammaFunction {
public:
    /// Gamma(n + s) / Gamma(n), for n >= 1. Stirling's series is taken as a difference, in which nothing large cancels.
    [[nodiscard]] Complex<T> ratio(int n, const Complex<T>& s) const {
        const int far = std::max(n, asymptotic_ + static_cast<int>(2 * static_cast<double>(one_norm(s))));
        const T x(far);
        const Complex<T> logarithm =
            (s + T(x - T(0.5))) * log1p(s / x) + s * T(log(x) - T(1)) + correction(s + x) - correction(x);
        if constexpr (MachineNumber<T>) {
            return exp(logarithm) / (growth(s, n, far) + T(1));
        } else {
            return exp(logarithm) / rising_product(s, n, far);
        }
    }

    /// The sum of 1/j^k for j >= n, with k >= 2: Euler and Maclaurin's formula beyond the first terms.
    [[nodiscard]] T hurwitz_zeta(int k, int n) const {
        const int far = std::max(n, asymptotic_ + k);
        const T x(far);
        T sum = x / T(k - 1) + T(0.5);
        T factor = T(k) / x;
        for (int j = 1; j <= length(stirling_); ++j) {
            sum += working(at(stirling_, j - 1)) * factor;
            factor = factor * T((k + 2 * j - 1) * (k + 2 * j)) / (T((2 * j - 1) * 2 * j) * x * x);
        }
        sum = sum / power(x, k);
        for (int j = far - 1; j >= n; --j) sum += T(1) / power(T(j), k);
        return sum;
    }

private:
    /// The product of (1 + s/j) for first <= j < end, less 1. Pairing keeps the rounding errors small.
    static Complex<T> growth(const Complex<T>& s, int first, int end) {
        if (end - first <= 1) return first < end ? s / T(first) : Complex<T>(0);
        const Complex<T> low = growth(s, first, (first + end) / 2);
        const Complex<T> high = growth(s, (first + end) / 2, end);
        return low + high + low * high;
    }

    /// The same plus 1, with fewer operations: (j + s)(j + 1 + s) is j (j + 1) + (2j + 1) s + s^2.
    static Complex<T> rising_product(const Complex<T>& s, int first, int end) {
        const Complex<T> square = s * s;
        Complex<T> product = (end - first) % 2 == 0 ? Complex<T>(1) : s / T(first) + T(1);
        T divisor(1);
        for (int j = first + (end - first) % 2; j < end; j += 2) {
            const T pair = T(j) * (j + 1);
            product = product * Complex<T>(T(s.re * (2 * j + 1) + square.re + pair), T(s.im * (2 * j + 1) + square.im));
            divisor = divisor * pair;
        }
        return product / divisor;
    }

    /// ln(1 + t) = 2 atanh(t / (2 + t)), for |t| <= 1/2.
    static Complex<T> log1p(const Complex<T>& t) {
        const Complex<T> u = t / (t + T(2));
        const Complex<T> square = u * u;
        Complex<T> sum(0);
        const double bits_per_term = -std::log2(static_cast<double>(norm(u)) + 1e-60);
        for (int k = static_cast<int>(digits<T>() / bits_per_term) + 2; k >= 0; --k)
            sum = sum * square + fraction<T>(2, 2 * k + 1);
        return sum * u;
    }

    /// The sum of Stirling's series, for a real or a complex z.
    template <class X>
    [[nodiscard]] X correction(const X& z) const {
        const X inverse = X(1) / z;
        const X square = inverse * inverse;
        X sum(0);
        for (int k = length(stirling_) - 1; k >= 0; --k) sum = sum * square + T(working(at(stirling_, k)));
        return sum * inverse;
    }

    int asymptotic_ = 3 * digits<T>() / 10 + 4; // from here on, the terms kept reach the precision of T
    std::vector<T> stirling_ = stirling_coefficients<T>(digits<T>() / 8 + 2);
};

} // namespace pnmodes::detail
