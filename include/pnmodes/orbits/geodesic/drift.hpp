// How the elements of a geodesic drift while it loses energy, angular momentum and Carter's constant.
#pragma once

#include <algorithm>

#include "constants.hpp"

namespace pnmodes::detail {

/// Rates of change. Those of e and x are written so that they stay finite at e = 0 and x = +-1.
template <class T>
struct ElementDrift {
    T p;
    T log_e;
    T artanh_x;
};

/// The turning points stay roots of the radial potential of constants.hpp, which is
///   R(r) = -beta (r^2 - sum r + product)(r - r3)(r - r4).
/// So at r1 and at r2, d(product) - r d(sum) = -dR / (beta (r - r3)(r - r4)), where dR is at fixed r.
/// The drift of x follows from L = x J and Q = (1 - x^2)(J^2 + a^2 beta).
template <class T>
ElementDrift<T> element_drift(const OrbitElements<T>& orbit, const ConstantsOfMotion<T>& loss) {
    const T& a = orbit.spin;
    const T& e = orbit.e;
    const T& x = orbit.x;
    const GeodesicConstants<T> c = geodesic_constants(orbit).value();
    const T dE = -loss.energy;
    const T dL = -loss.angular_momentum;
    const T dQ = -loss.carter;

    const auto shift_at = [&](const T& r) {
        const T P = c.E * (r * r + a * a) - a * c.L;
        const T Delta = r * r - T(2) * r + a * a;
        const T dR = T(2) * P * ((r * r + a * a) * dE - a * dL) - Delta * (T(2) * (c.L - a * c.E) * (dL - a * dE) + dQ);
        return T(-dR / (c.beta * (r - c.r3) * (r - c.r4)));
    };
    const T r1 = e == T(0) ? T(c.r2 * (T(1) + sqrt(epsilon<T>()))) : c.r1; // on a circle, a derivative
    const T sum_rate = (shift_at(c.r2) - shift_at(r1)) / (r1 - c.r2);
    const T of_sum = sum_rate / (r1 + c.r2);
    const T of_product = (shift_at(c.r2) + c.r2 * sum_rate) / (r1 * c.r2);

    // p = 2 product / sum, and 1 - e^2 = 4 product / sum^2.
    ElementDrift<T> drift{T(orbit.p * (of_product - of_sum)), T(0), T(0)};
    if (!(e == T(0))) drift.log_e = (T(1) - e * e) * (of_sum - of_product / T(2)) / (e * e);
    const T zz = (T(1) - x) * (T(1) + x);
    if (!(zz == T(0)))
        drift.artanh_x = (c.J * dL - x * (dQ / (zz + zz) + a * a * c.E * dE)) / (c.J * c.J + a * a * c.beta * x * x);
    return drift;
}

/// The loss of E with which a circular orbit stays circular while it loses L and Q: the dR above is then 0.
template <class T>
T circular_energy_loss(const T& a, const GeodesicConstants<T>& circle, const T& of_L, const T& of_Q) {
    const T& r = circle.r2;
    const T P = circle.E * (r * r + a * a) - a * circle.L;
    const T Delta = r * r - T(2) * r + a * a;
    const T excess = Delta * (circle.L - a * circle.E);
    return ((a * P + excess) * of_L + Delta * of_Q / T(2)) / (P * (r * r + a * a) + a * excess);
}

/// The rate of p less the separatrix, which lies near `guess`.
template <class T>
T gap_drift(const OrbitElements<T>& orbit, const ElementDrift<T>& drift, const T& guess) {
    const T fastest = abs(drift.p / orbit.p) + abs(drift.log_e) + abs(drift.artanh_x);
    if (fastest == T(0)) return fastest;
    const T step = cube_root(epsilon<T>()) / fastest;
    const auto separatrix_after = [&](const T& time) {
        const T x = orbit.x + time * (T(1) - orbit.x) * (T(1) + orbit.x) * drift.artanh_x;
        return separatrix_of<T>(orbit.spin, T(orbit.e * (T(1) + time * drift.log_e)), x, guess);
    };
    return drift.p - (separatrix_after(step) - separatrix_after(T(-step))) / (step + step);
}

} // namespace pnmodes::detail
