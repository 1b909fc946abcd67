// One exact mode, from the Regge-Wheeler solutions.
#pragma once

#include "../core/newtonian.hpp"
#include "regge_wheeler.hpp"
#include "source_term.hpp"

namespace pnmodes::detail {

template <class T>
struct ExactMode {
    Scaled<T> radiated; // h_lm at phase 0
    Scaled<T> absorbed; // the like amplitude of the wave into the horizon, up to its phase
};

/// The source term over source_scale r0, for the Teukolsky solution that Chandrasekhar's transformation,
///   R = r^2 f^2 (d/dr + i omega / f)^2 (r X),
/// makes of a Regge-Wheeler solution.
template <class T>
Complex<T> regge_wheeler_source(Mode mode, const T& v, const RadialWeights<Complex<T>>& weights, const Complex<T>& X,
                                const Complex<T>& Q) {
    const T u = v * v;
    const T f = T(1) - T(2) * u;
    const T z = T(mode.m) * v;
    const T barrier = T(mode.l * (mode.l + 1)) - T(6) * u;
    const Complex<T> iz(T(0), z);
    const Complex<T> mixing = (iz + light_ring_gap<T>(v)) * T(2);

    // A prefix r_ stands for r d/dr.
    const Complex<T> P = Q * z + iz * X;
    const Complex<T> r_P = P + X * barrier + iz * P / f;
    const Complex<T> R = mixing * P + X * T(f * barrier);
    const Complex<T> r_R =
        R + (iz + T(T(3) * u)) * P * T(2) + mixing * r_P + X * T(u * (T(2) * barrier + T(6) * f)) + Q * T(z * barrier);
    return weights.value * R + weights.slope * r_R;
}

/// For m > 0. With the Wronskian W = 2 i omega A^inc and B^inc = -c A^inc / (4 omega^2), where
/// c = (l-1) l (l+1) (l+2) - 12 i omega, the paper's Z gives h_lm = 16 pi {...} / (c r0^2 W).
template <class T>
ExactMode<T> solve_mode(Mode mode, const T& v, const T& pi) {
    const T z = T(mode.m) * v;
    const T omega = z * v * v;
    const ReggeWheeler<T> equation(mode.l, T(T(2) * omega));
    const auto in = equation.ingoing(z);
    const auto up = equation.outgoing(z);

    const int L = mode.l * (mode.l + 1);
    const Complex<T> c(T(L * (L - 2)), T(T(-12) * omega));
    const Complex<T> factor =
        Complex<T>(T(T(16) * pi * source_scale(mode, v, pi) / z)) / (c * (in.X * up.Q - up.X * in.Q));
    const auto weights = source_weights(mode, Complex<T>(T(0), v));
    return {Scaled<T>(factor * regge_wheeler_source(mode, v, weights, in.X, in.Q)) / up.scale,
            Scaled<T>(factor * regge_wheeler_source(mode, v, weights, up.X, up.Q)) / in.scale};
}

} // namespace pnmodes::detail
