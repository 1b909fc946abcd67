// e^(i angle) from additions and multiplications alone, so that one formula serves scalars and lanes.
#pragma once

#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include "../math/complex.hpp"
#include "elementary.hpp"

namespace pnmodes::detail {

/// The Taylor coefficients of (cos x - 1) / x^2 and of sin x / x in powers of x^2, the highest first.
template <class T>
inline constexpr auto trigonometric_coefficients = [] {
    constexpr std::size_t count = [] { // as many as T can see for |x| <= 1
        std::size_t terms = 0;
        long double size = 1;
        for (int n = 1; size > std::numeric_limits<T>::epsilon() / 4; n += 2, ++terms) size /= (n + 1) * (n + 2);
        return terms;
    }();
    std::array<std::array<T, 2>, count> coefficients{};
    long double term = 1;
    for (std::size_t k = 0; k < count; ++k) {
        coefficients[count - 1 - k] = {static_cast<T>(-term / (2 * k + 2)), static_cast<T>(term)};
        term /= -static_cast<long double>((2 * k + 2) * (2 * k + 3));
    }
    return coefficients;
}();

/// e^(i angle 2^doublings) for |angle| <= 1. Doubling w = e^(i angle) - 1 keeps a small angle's relative accuracy.
template <std::floating_point T, class X>
[[gnu::always_inline]] inline Complex<X> cis_doubled(const X& angle, int doublings) {
    const X square = angle * angle;
    constexpr auto& coefficients = trigonometric_coefficients<T>;
    X re(coefficients[0][0]);
    X im(coefficients[0][1]);
    for (std::size_t k = 1; k < coefficients.size(); ++k) {
        re = multiply_add(re, square, X(coefficients[k][0]));
        im = multiply_add(im, square, X(coefficients[k][1]));
    }
    re = re * square;
    im = im * angle;
    for (int i = 0; i < doublings; ++i) {
        const X twice_cosine = multiply_add(re, X(2), X(2));
        re = multiply_add(re, re + X(2), X(-(im * im)));
        im = im * twice_cosine;
    }
    return {re + X(1), im};
}

/// The largest |phase| that lane_rotation takes.
template <Vectorizable T>
inline constexpr T reducible_phase = std::same_as<T, double> ? T(1.6e9) : T(2.5e4);

/// e^(-i phase) for lanes. Whole turns are taken off as Cody and Waite do: 2 pi is cut into pieces that are short
/// enough for each product with the number of turns to be exact.
template <IsLanes X, class T = typename X::value_type>
[[gnu::always_inline]] inline Complex<X> lane_rotation(const X& phase) {
    constexpr auto pieces = [] {
        if constexpr (std::same_as<T, double>) {
            return std::array{0x1.921fb5p+2, 0x1.110b46p-24, 0x1.1a62633145c07p-52};
        } else {
            return std::array{0x1.92p+2F, 0x1.fb4p-10F, 0x1.4442d2p-22F};
        }
    }();
    const X turns = nearest_whole(phase * X(std::numbers::inv_pi_v<T> / 2));
    X rest = phase;
    for (const T piece : pieces) rest = multiply_add(turns, X(-piece), rest);
    return cis_doubled<T>(X(rest * X(-0.25)), 2);
}

} // namespace pnmodes::detail
