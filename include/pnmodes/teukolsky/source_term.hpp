// The particle's source (Section II): Z_lm = pi / (i omega r0^2 B^inc) {...}, where the braces are linear in R, R'
// and R'' at r0.
#pragma once

#include "../core/mode.hpp"
#include "../core/orbit.hpp"

namespace pnmodes::detail {

/// The combination value R + slope r R'.
template <class F>
struct RadialWeights {
    F value;
    F slope;
};

/// r^2 R'', by the Teukolsky equation f r^2 R'' = 2 (1 - u) r R' - U R, where u = 1/r and iz = i omega r.
template <class F>
RadialWeights<F> teukolsky_equation(int l, const F& u, const F& iz) {
    const F f = F(1) - F(2) * u;
    const F U = -(iz * (iz + F(4) - F(12) * u) / f) - F((l - 1) * (l + 2));
    return {-(U / f), F(2) * (F(1) - u) / f};
}

/// The braces over source_scale, for m > 0 and over any field: complex numbers, or series in w = i v, in which the
/// weights are real. The three harmonics at the equator are rational multiples of Y_lm, or of its slope where it
/// vanishes.
template <class F>
RadialWeights<F> source_weights(Mode mode, const F& w) {
    const auto [l, m] = mode;
    const int L = l * (l + 1);
    const bool even = parity(mode) == 0;
    const F one(1);
    const F two(2);
    const F u = -(w * w);  // 1 / r0
    const F iz = F(m) * w; // i omega r0
    const F f = one - two * u;

    const F b0(even ? (L - 2) * (L / 2) : 0);
    const F ib1 = w * F((L - 2) * (even ? m : 1));
    const F b2 = u * F(even ? 2 * m * m - L : 2 * m);

    const F of_R = -b0 - ib1 * (two + iz / f) + b2 * iz * (one - u + iz / two) / (f * f);
    const F of_first = ib1 - b2 * (one + iz / f);
    const F of_second = b2 / two;
    const RadialWeights<F> second = teukolsky_equation(l, u, iz);
    return {of_R + of_second * second.value, of_first + of_second * second.slope};
}

template <class T>
T source_scale(Mode mode, const T& v, const T& pi) {
    const int L = mode.l * (mode.l + 1);
    const T harmonic = equatorial_harmonic_squared<T>(mode.l, mode.m) / (T(4) * pi);
    return T(equatorial_harmonic_sign(mode.l, mode.m)) * sqrt(T(harmonic / T(L * (L - 2)))) *
           orbit_constants<T>(v).momentum;
}

} // namespace pnmodes::detail
