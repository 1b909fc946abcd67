// The gamma function of a complex argument, and the Hurwitz zeta function, to the precision of any type.
#pragma once

#include "complex.hpp"
#include "constants.hpp"
#include "horner.hpp"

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

/// P(z), where P(t) is the sum of coefficient(k) t^k for k < count. The coefficients are real, and so is the remainder
/// of P(t) by (t - z)(t - conj z). Finding that takes half the products of Horner's rule.
template <class T, class Coefficient>
Complex<T> real_polynomial(int count, Coefficient coefficient, const Complex<T>& z) {
    const T twice_re = z.re + z.re;
    const T square = norm(z);
    T slope(0); // the remainder is slope t + rest
    T rest(0);
    T carried(0);
    for (int k = count - 1; k >= 0; --k) { // no temporaries: a new wide number costs as much as a product
        carried = square * slope;
        slope = slope * twice_re;
        slope += rest;
        rest = coefficient(k) - carried;
    }
    return z * slope + rest;
}

template <class T>
class GammaFunction {
public:
    /// e^exponent Gamma(n + s) / Gamma(n), for n >= 1. Stirling's series is taken as a difference, in which nothing
    /// large cancels. Digits are lost if n + s is near a pole or left of one, so callers shift s first.
    [[nodiscard]] Complex<T> ratio(int n, const Complex<T>& s, const Complex<T>& exponent = Complex<T>(0)) const {
        const int far = std::max(n, asymptotic_ + static_cast<int>(2 * static_cast<double>(one_norm(s))));
        const T x(far);
        const Complex<T> logarithm =
            (s + T(x - T(0.5))) * log1p(s / x) + s * T(log(x) - T(1)) + correction(s + x) - correction(x) + exponent;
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

    /// The same plus 1, with fewer operations. Factors j and k from opposite ends give 1 + (j + k + s) s / (j k).
    /// That sum is never formed, since the roundings of so many factors near 1 would pile up.
    static Complex<T> rising_product(const Complex<T>& s, int first, int end) {
        const Complex<T> shared = (s + T(first + end - 1)) * s;
        const int middle = (first + end) / 2;
        Complex<T> product = (end - first) % 2 == 0 ? Complex<T>(1) : s / T(middle) + T(1);
        for (int j = first, k = end - 1; j < k; ++j, --k) {
            const Complex<T> change = product * (shared / T(T(j) * k));
            product.re += change.re;
            product.im += change.im;
        }
        return product;
    }

    /// ln(1 + t) = 2 atanh(t / (2 + t)), for |t| <= 1/2.
    static Complex<T> log1p(const Complex<T>& t) {
        const Complex<T> u = t / (t + T(2));
        const double bits_per_term = -std::log2(static_cast<double>(norm(u)) + 1e-60);
        const int terms = static_cast<int>(digits<T>() / bits_per_term) + 3;
        return real_polynomial(terms, [](int k) { return T(T(2) / (2 * k + 1)); }, u * u) * u;
    }

    /// The sum of Stirling's series.
    [[nodiscard]] Complex<T> correction(const Complex<T>& z) const {
        const Complex<T> inverse = conj(z) / norm(z);
        const auto coefficient = [&](int k) -> decltype(auto) { return working(at(stirling_, k)); };
        return real_polynomial(length(stirling_), coefficient, inverse * inverse) * inverse;
    }
    [[nodiscard]] T correction(const T& x) const { return horner(stirling_, T(T(1) / (x * x))) / x; }

    int asymptotic_ = 3 * digits<T>() / 10 + 4; // from here on, the terms kept reach the precision of T
    std::vector<T> stirling_ = stirling_coefficients<T>(digits<T>() / 8 + 2);
};

} // namespace pnmodes::detail
