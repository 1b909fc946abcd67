// An exact mode without spin by another route than the library's: the Regge-Wheeler equation, Chandrasekhar's
// transformation, and the source as the paper prints it (Section II).
#pragma once

#include <pnmodes/pnmodes.hpp>

#include "regge_wheeler.hpp"

/// For m > 0. With the Wronskian W = 2 i omega A^inc and B^inc = -c A^inc / (4 omega^2), where
/// c = (l-1) l (l+1) (l+2) - 12 i omega, the paper's Z gives h_lm = 16 pi {...} / (c r0^2 W).
inline std::complex<double> regge_wheeler_mode(int l, int m, double v) {
    using namespace pnmodes::detail;
    using namespace std::complex_literals;
    const double u = v * v;
    const double f = 1 - 2 * u;
    const double z = m * v;
    const double L = l * (l + 1);
    const std::complex<double> iz = 1i * z;
    const ReggeWheeler<double> equation(l, 2 * z * u);
    const auto in = equation.ingoing(z);
    const auto up = equation.outgoing(z);
    const auto X = to_std<double>(in.X);
    const auto Q = to_std<double>(in.Q);

    // R = r^2 f^2 (d/dr + i omega / f)^2 (r X). A prefix r_ stands for r d/dr.
    const double barrier = L - 6 * u;
    const auto mixing = 2.0 * (iz + 1.0 - 3 * u);
    const auto P = Q * z + iz * X;
    const auto r_P = P + X * barrier + iz * P / f;
    const auto R = mixing * P + X * f * barrier;
    const auto r_R = R + 2.0 * (iz + 3 * u) * P + mixing * r_P + X * u * (2 * barrier + 6 * f) + Q * z * barrier;
    const auto rr_R = (2 * (1 - u) * r_R + (iz * (iz + 4.0 - 12 * u) / f + (L - 2)) * R) / f;

    const auto Y = [&](int s) { return pnmodes::spin_weighted_harmonic(s, l, m, std::numbers::pi / 2, 0).real(); };
    const double b0 = std::sqrt(L * (L - 2)) / 2 * Y(0);
    const double b1 = std::sqrt(L - 2) * Y(-1) * v;
    const double b2 = Y(-2) * u;
    const auto braces = (-b0 - 1i * b1 * (2.0 + iz / f) + b2 * iz * (1 - u + iz / 2.0) / (f * f)) * R +
                        (1i * b1 - b2 * (1.0 + iz / f)) * r_R + b2 / 2 * rr_R;
    const auto wronskian = to_std<double>((in.X * up.Q - up.X * in.Q) * up.scale.value());
    return 16 * std::numbers::pi * braces / (std::sqrt(1 - 3 * u) * z * (L * (L - 2) - 12i * z * u) * wronskian);
}
