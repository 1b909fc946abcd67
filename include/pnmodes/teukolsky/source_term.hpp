// The particle's source (Section II, with spin). For a solution R of the radial equation and the Wronskian
// W = (R^in R^up' - R^up R^in') / Delta, the wave that the other solution describes has the amplitude
//   Z = pi (dt/dtau) {R} / (r0^2 W).
// With D = d/dr - iK/Delta, A = 1 - a Omega and B = K / (m r),
//   {R} = -A^2 (S2 - 2 i a S1 / r) R - 2 i A B S1 (r D R - 2 R) + B^2 S (r^2 D^2 R - 2 r D R),
// where S1 = L_2 S and S2 = L_1 L_2 S at the equator, and L_s = d/dtheta - m / sin + a omega sin + s cot.
//
// Written in i a and i Omega, every formula here has real coefficients, and holds over any field F: complex numbers
// for values, and truncated series for the PN expansion.
#pragma once

#include "../core/mode.hpp"

namespace pnmodes::detail {

/// S, S1 and S2 at the equator.
template <class F>
struct EquatorialValues {
    F S, S1, S2;
};

/// Those of -2Y_lm, without the terms in a omega. They are whole multiples of equatorial_unit.
constexpr EquatorialValues<double> spherical_values(Mode mode) {
    const double L = mode.l * (mode.l + 1);
    const double m = mode.m;
    if (parity(mode) == 0) return {2 * m * m - L, -(L - 2) * m, L * (L - 2)};
    return {2 * m, -(L - 2), 0};
}

/// From equatorial_harmonic_squared.
template <class T>
T equatorial_unit(Mode mode, const T& harmonic_squared, const T& pi) {
    const int L = mode.l * (mode.l + 1);
    return T(equatorial_harmonic_sign(mode.l, mode.m)) * sqrt(T(harmonic_squared / (T(4) * pi * T(L) * T(L - 2))));
}

/// With the terms in c = a omega sin(theta).
template <class F>
[[gnu::always_inline]] inline EquatorialValues<F> with_spheroidicity(const EquatorialValues<F>& sums, const F& c) {
    const F S1 = sums.S1 + c * sums.S;
    return {sums.S, S1, F(sums.S2 + c * (sums.S1 + S1))};
}

/// |C|^2 of the Teukolsky-Starobinsky identities, where c = a omega.
template <class F>
F starobinsky_squared(const F& lambda, int m, const F& c, const F& kappa_omega_squared) {
    const F mixed = c * (F(m) - c);
    const F plus_two = lambda + F(2);
    return (plus_two * plus_two + F(4) * mixed) * (lambda * lambda + F(36) * mixed) +
           F(48) * c * (F(2) * c - F(m)) * (F(2) * lambda + F(3)) + F(144) * kappa_omega_squared;
}

/// The flux into the horizon over |Z|^2, by Teukolsky and Press (1974). It has the sign of K at the horizon.
template <class W>
W horizon_weight(const W& lambda, int m, const W& a, const W& kappa, const W& omega, const W& K, const W& pi) {
    const W kappa_squared = kappa * kappa;
    const W starobinsky = starobinsky_squared(lambda, m, W(a * omega), W(kappa_squared * omega * omega));
    return W(64) * omega * K * (K * K + kappa_squared) * (K * K + W(4) * kappa_squared) / (pi * starobinsky);
}

/// The combination value R + slope r D R.
template <class F>
struct RadialWeights {
    F value;
    F slope;
};

/// The place of the particle, for the waves of one m.
template <class F>
struct SourcePoint {
    F inverse_r;
    F f; // Delta / r^2
    F ia;
    F A;
    F i_omega_r;
    F iB;
    int m;

    /// r^2 D^2 R, by the radial equation Delta D^2 R = (Delta' - 2iK) D R + (lambda + 6 i omega r) R.
    [[nodiscard]] RadialWeights<F> second_derivative(const F& lambda) const {
        return {(lambda + F(6) * i_omega_r) / f, (F(2) * (F(1) - inverse_r) - F(2 * m) * iB) / f};
    }

    /// {R}
    [[nodiscard]] RadialWeights<F> weights(const F& lambda, const EquatorialValues<F>& harmonic) const {
        const RadialWeights<F> second = second_derivative(lambda);
        const F nn = A * A * (harmonic.S2 - F(2) * ia * inverse_r * harmonic.S1);
        const F nm = F(2) * A * iB * harmonic.S1;
        const F mm = iB * iB * harmonic.S;
        return {F(2) * nm - nn - mm * second.value, mm * (F(2) - second.slope) - nm};
    }
};

} // namespace pnmodes::detail
