// Spin-weighted spherical harmonics, in the convention of the paper's Section II.
#pragma once

#include <complex>
#include <type_traits>
#include <utility>

#include "../support/error.hpp"
#include "complex.hpp"
#include "constants.hpp"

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
        step = T(t + 2) * (T(k * (k + b)) * step - T(t * (t + 1)) * square * value) /
               (T((k + a + 1) * (k + a + b + 1)) * T(t));
    }
    return value;
}

/// 4 pi Y_lm^2 at the equator for even l + m. For odd l + m, where that vanishes, 4 pi (dY_lm/dtheta)^2.
/// It is (2l + 1) g(l + m) g(l - m), where g(0) = g(1) = 1 and this step leads from g(n - 2) to g(n).
template <class Field>
Field equatorial_step(const Field& before, int n) {
    return n % 2 == 0 ? Field(before * (n - 1) / n) : Field(before * n / (n - 1));
}

template <class Field>
Field equatorial_harmonic_squared(int l, int m) {
    Field result(2 * l + 1);
    for (const int n : {l + m, l - m}) {
        for (int j = n; j > 1; j -= 2) result = equatorial_step(result, j);
    }
    return result;
}

/// cos(theta) sY_lm holds sY_lm times this...
template <class Field>
Field cosine_diagonal(int s, int l, int m) {
    return l == 0 ? Field(0) : Field(Field(-m * s) / Field(l * (l + 1)));
}

/// ...and sY_(l-1)m times the root of this, which is also the share of sY_lm in cos(theta) sY_(l-1)m.
template <class Field>
Field cosine_coupling_squared(int s, int l, int m) {
    return l == 0 ? Field(0) : Field(Field(l * l - m * m) * Field(l * l - s * s) / Field(l * l) / Field(4 * l * l - 1));
}

/// The sign of Y_lm or of dY_lm/dtheta there, for m >= 0.
constexpr int equatorial_harmonic_sign(int l, int m) { return alternating((l + m + 1) / 2); }

/// e^(i m phi), as a power, which loses no digits to m times phi.
template <class T>
Complex<T> azimuthal_harmonic(int m, const T& phi) {
    const Complex<T> turn = power(cis(phi), magnitude(m));
    return m < 0 ? conj(turn) : turn;
}

inline void check_harmonic(const char* function, int s, int l, int m) {
    if (l < 0 || l > l_limit) refuse(function, "l", l, {"0 <= l <= ", l_limit});
    if (s < -l || s > l) refuse(function, "s", s, {"|s| <= l = ", l});
    if (m < -l || m > l) refuse(function, "m", m, {"|m| <= l = ", l});
}

} // namespace detail

/// The spin-weighted spherical harmonic sY_lm(theta, phi), for |s|, |m| <= l <= l_limit. It has unit norm on the
/// sphere, and the sign convention of the paper's Section II. The angles are in radians.
template <class X, class T = detail::ScalarOf<X>>
std::complex<T> spin_weighted_harmonic(int s, int l, int m, const X& theta, const std::type_identity_t<T>& phi) {
    using W = detail::Wide<T>;
    constexpr const char* name = "spin_weighted_harmonic";
    detail::check_harmonic(name, s, l, m);
    const W polar = detail::polar_harmonic<W>(s, l, m, detail::checked_finite<T>(name, "theta", theta));
    return detail::to_std<T>(detail::azimuthal_harmonic<W>(m, detail::checked_finite(name, "phi", phi)) * polar);
}

} // namespace pnmodes
