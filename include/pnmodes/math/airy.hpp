// The Airy function on the real axis, to about 1e-10 of its envelope near 0 (DLMF, Sections 9.4 and 9.7).
#pragma once

#include <cmath>
#include <numbers>

#include "complex.hpp"
#include "roots.hpp"

namespace pnmodes::detail {

/// From Ai'' = x Ai.
inline Tangent<double> airy_by_series(double x) {
    double even = 1 / (std::cbrt(9.0) * std::tgamma(2.0 / 3)); // the terms in x^(3k) and, over x, in x^(3k + 1)
    double odd = -1 / (std::cbrt(3.0) * std::tgamma(1.0 / 3));
    Tangent<double> sum{0, 0};
    for (int k = 0; k < 120 && std::abs(even) + std::abs(odd) > 1e-18; k += 3) {
        sum = {sum.value + even + odd * x, sum.slope + even * x * x / (k + 2) + odd * (k + 1)};
        even *= x * x * x / ((k + 2) * (k + 3));
        odd *= x * x * x / ((k + 3) * (k + 4));
    }
    return sum;
}

/// Ai(x) and Ai'(x).
inline Tangent<double> airy(double x) {
    if (std::abs(x) < 6.5) return airy_by_series(x);
    const double root = std::sqrt(std::abs(x));
    const double xi = 2 * std::abs(x) * root / 3;
    const Complex<double> exponent = x > 0 ? Complex<double>(-xi, 0.0) : Complex<double>(0.0, xi);
    Complex<double> term(1);
    Complex<double> of_value = term;
    Complex<double> of_slope = term;
    for (int k = 1; k <= 20; ++k) {
        term = term * ((6.0 * k - 5) * (6 * k - 1) / (72 * k)) / exponent;
        of_value += term;
        of_slope += term * ((6.0 * k + 1) / (1 - 6 * k));
    }
    const Complex<double> wave = x > 0 ? exp(exponent) / 2.0 : cis(xi - std::numbers::pi / 4);
    const double scale = std::numbers::inv_sqrtpi / std::sqrt(root);
    return {scale * (wave * of_value).re, scale * root * (x > 0 ? -(wave * of_slope).re : (wave * of_slope).im)};
}

} // namespace pnmodes::detail
