// e^(i angle) from additions and multiplications alone, so that one formula serves scalars and lanes.
#pragma once

#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include "../math/complex.hpp"
#include "elementary.hpp"

namespace pnmodes::detail {

/// (cos x - 1) / x^2 and sin x / x for |x| <= 1, as polynomials in x^2 with the highest power first. They are the
/// Taylor series, from which each last term is removed with the Chebyshev polynomial that has it too.
template <class T>
inline constexpr auto trigonometric_coefficients = [] {
    constexpr std::size_t count = [] {
        std::size_t terms = 0;
        long double size = 2;
        for (int n = 1; size > std::numeric_limits<T>::epsilon() / 16; n += 2, ++terms) size /= 4 * (n + 1) * (n + 2);
        return terms;
    }();
    std::array<std::array<long double, 2>, count + 4> taylor{};
    long double term = 1;
    for (std::size_t k = 0; k < taylor.size(); ++k) {
        taylor[k] = {-term / (2 * k + 2), term};
        term /= -static_cast<long double>((2 * k + 2) * (2 * k + 3));
    }
    for (std::size_t n = taylor.size() - 1; n >= count; --n) {
        long double share = 1;
        for (std::size_t k = n; k > 1; --k) { // the first term stays, for the sake of small x
            share *=
                -static_cast<long double>(k * (2 * k - 1)) / static_cast<long double>(2 * (n + k - 1) * (n - k + 1));
            for (std::size_t part = 0; part < 2; ++part) taylor[k - 1][part] -= share * taylor[n][part];
        }
    }
    std::array<std::array<T, 2>, count> coefficients{};
    for (std::size_t k = 0; k < count; ++k)
        coefficients[count - 1 - k] = {static_cast<T>(taylor[k][0]), static_cast<T>(taylor[k][1])};
    return coefficients;
}();

/// How many of those coefficients are negligible for |x| <= bound.
template <std::floating_point T>
std::size_t negligible_terms(double bound) {
    constexpr auto& coefficients = trigonometric_coefficients<T>;
    const auto size_of_term = [&](std::size_t k) {
        return std::abs(coefficients[k][1]) *
               static_cast<T>(power(bound * bound, static_cast<int>(coefficients.size() - 1 - k)));
    };
    std::size_t count = 0;
    while (size_of_term(count) < std::numeric_limits<T>::epsilon() / 16) ++count;
    return count;
}

/// e^(i angle 2^doublings) for |angle| <= 1. Doubling w = e^(i angle) - 1 keeps a small angle's relative accuracy.
/// A smaller angle may skip its negligible terms.
template <std::floating_point T, class X>
[[gnu::always_inline]] inline Complex<X> cis_doubled(const X& angle, int doublings, std::size_t skipped = 0) {
    const X square = angle * angle;
    constexpr auto& coefficients = trigonometric_coefficients<T>;
    X re(coefficients[skipped][0]);
    X im(coefficients[skipped][1]);
    for (std::size_t k = skipped + 1; k < coefficients.size(); ++k) {
        re = multiply_add(re, square, X(coefficients[k][0]));
        im = multiply_add(im, square, X(coefficients[k][1]));
    }
    if (doublings == 0) return {multiply_add(re, square, X(1)), X(im * angle)};
    re = re * square;
    im = im * angle;
    for (int i = 0; i < doublings; ++i) {
        const X plus_two = re + X(2);
        const X next = re * plus_two - im * im;
        im = im * (plus_two + re);
        re = next;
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

/// e^(-i angle), for a scalar or for lanes.
template <class V>
[[gnu::always_inline]] inline Complex<V> rotation_by(const V& angle) {
    if constexpr (IsLanes<V>) {
        return lane_rotation(angle);
    } else {
        return conj(cis(angle));
    }
}

} // namespace pnmodes::detail
