// e^(i angle) from additions and multiplications alone, so that one formula serves scalars and lanes.
#pragma once

#include <array>
#include <limits>

#include "complex.hpp"
#include "lanes.hpp"

namespace pnmodes::detail {

/// (-1)^k / (2k + first)!, for as many k as T can see when the angle is at most 1.
template <class T, int first>
inline constexpr auto trigonometric_coefficients = [] {
    constexpr std::size_t count = [] {
        std::size_t terms = 0;
        long double size = 1;
        for (int n = first; size > std::numeric_limits<T>::epsilon() / 4; n += 2, ++terms) size /= (n + 1) * (n + 2);
        return terms;
    }();
    std::array<T, count> coefficients{};
    long double term = 1.0L / first;
    for (int k = 0, n = first; k < length(coefficients); ++k, n += 2) {
        at(coefficients, k) = static_cast<T>(term);
        term /= -(n + 1) * (n + 2);
    }
    return coefficients;
}();

/// e^(i angle 2^doublings) for |angle| <= 1. Doubling w = e^(i angle) - 1 keeps a small angle's relative accuracy.
template <std::floating_point T, class X>
[[gnu::always_inline]] inline Complex<X> cis_doubled(const X& angle, int doublings) {
    const X square = angle * angle;
    X re = -square * horner(trigonometric_coefficients<T, 2>, square);
    X im = angle * horner(trigonometric_coefficients<T, 1>, square);
    for (int i = 0; i < doublings; ++i) {
        const X twice_cosine = multiply_add(re, X(2), X(2));
        re = multiply_add(re, re + X(2), X(-(im * im)));
        im = im * twice_cosine;
    }
    return {re + X(1), im};
}

/// The largest phase that `reduced` takes.
template <Vectorizable T>
inline constexpr T reducible_phase = std::same_as<T, double> ? T(1.6e9) : T(2.5e4);

/// phase - 2 pi turns, where `turns` is the nearest whole number. Cody and Waite: 2 pi is cut into pieces that are
/// short enough for each product with `turns` to be exact.
template <Vectorizable T, class X>
[[gnu::always_inline]] inline X reduced(X phase, const X& turns) {
    constexpr auto pieces = [] {
        if constexpr (std::same_as<T, double>) {
            return std::array{0x1.921fb5p+2, 0x1.110b46p-24, 0x1.1a62633145c07p-52};
        } else {
            return std::array{0x1.92p+2F, 0x1.fb4p-10F, 0x1.4442d2p-22F};
        }
    }();
    for (const T piece : pieces) phase = multiply_add(turns, X(-piece), phase);
    return phase;
}

/// e^(-i phase) for |phase| <= 4.
template <Vectorizable T, class X>
[[gnu::always_inline]] inline Complex<X> rotation_of_reduced(const X& phase) {
    return cis_doubled<T>(X(phase * X(-0.25)), 2);
}

} // namespace pnmodes::detail
