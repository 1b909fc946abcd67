// Spin-weighted spherical harmonics, in the convention of the paper's Section II.
#pragma once

#include <complex>
#include <type_traits>
#include <utility>

#include "complex.hpp"
#include "constants.hpp"
#include "error.hpp"

namespace pnmodes {

/// The highest l that the library takes.
inline constexpr int l_limit = 200;

namespace detail {

/// sY_lm(theta, 0) as a Jacobi polynomial P_n^(a,b)(cos theta), scaled to 1 at the nearer pole. Its recurrence
/// is written for differences, which neither cancels like the paper's factorial sum nor loses digits at the poles.
template <class T>
T polar_harmonic(int s, int l, int m, const T& theta) {
    int a = magnitude(m + s);
    int b = magnitude(m - s);
    const int n = l - (a + b) / 2;
    int sign = alternating(m + s > 0 ? m : s);
    T near = sin(T(theta / T(2)));
    T far = cos(T(theta / T(2)));
    if (abs(near) > abs(far)) {
        std::swap(a, b);
        std::swap(near, far);
        sign *= alternating(n);
    }

    T value = T(sign) * sqrt(T(T(2 * l + 1) / (T(4) * pi<T>()))) * power(far, b);
    for (int j = 1; j <= a; ++j) value = value * near * sqrt(T((n + j) * (n + b + j))) / T(j);

    const T square = near * near;
    T step = -T(a + b + 2) * square * value / T(a + 1);
    for (int k = 1; k <= n; ++k) {
        value += step;
        const int t = 2 * k + a + b;
        step =
            T(t + 2) * (T(k * (k + b)) * step - T(t * (t + 1)) * square * value) / T((k + a + 1) * (k + a + b + 1) * t);
    }
    return value;
}

/// 4 pi Y_lm^2 at the equator for even l + m. For odd l + m, where that vanishes, 4 pi (dY_lm/dtheta)^2.
template <class Field>
Field equatorial_harmonic_squared(int l, int m) {
    Field result(2 * l + 1);
    for (const int n : {l + m, l - m}) {
        for (int j = n; j > 1; j -= 2) result = n % 2 == 0 ? Field(result * (j - 1) / j) : Field(result * j / (j - 1));
    }
    return result;
}

/// The sign of Y_lm or of dY_lm/dtheta there, for m >= 0.
constexpr int equatorial_harmonic_sign(int l, int m) { return alternating((l + m + 1) / 2); }

} // namespace detail

/// sY_lm(theta, phi), for |s|, |m| <= l <= l_limit.
template <class X, class T = detail::ScalarOf<X>>
std::complex<T> spin_weighted_harmonic(int s, int l, int m, const X& theta, const std::type_identity_t<T>& phi) {
    using W = detail::Wide<T>;
    constexpr const char* name = "spin_weighted_harmonic";
    if (l < 0 || l > l_limit) detail::refuse(name, "l", l, {"0 <= l <= ", l_limit});
    if (s < -l || s > l) detail::refuse(name, "s", s, {"|s| <= l = ", l});
    if (m < -l || m > l) detail::refuse(name, "m", m, {"|m| <= l = ", l});
    const W polar = detail::polar_harmonic<W>(s, l, m, detail::checked_finite<T>(name, "theta", theta));
    const auto turn = detail::power(detail::cis<W>(detail::checked_finite(name, "phi", phi)), detail::magnitude(m));
    return detail::to_std<T>((m < 0 ? conj(turn) : turn) * polar);
}

} // namespace pnmodes
