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
    T gap; // p less the separatrix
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
    const T step = cube_root(epsilon<T>());

    const auto shift_at = [&](const T& r) {
        const T P = c.E * (r * r + a * a) - a * c.L;
        const T Delta = r * r - T(2) * r + a * a;
        const T dR = T(2) * P * ((r * r + a * a) * dE - a * dL) - Delta * (T(2) * (c.L - a * c.E) * (dL - a * dE) + dQ);
        return T(-dR / (c.beta * (r - c.r3) * (r - c.r4)));
    };
    const T r1 = e == T(0) ? T(c.r2 * (T(1) + step * step * T(1000))) : c.r1; // on a circle, a derivative
    const T sum_rate = (shift_at(c.r2) - shift_at(r1)) / (r1 - c.r2);
    const T of_sum = sum_rate / (r1 + c.r2);
    const T of_product = (shift_at(c.r2) + c.r2 * sum_rate) / (r1 * c.r2);

    // p = 2 product / sum, and 1 - e^2 = 4 product / sum^2.
    ElementDrift<T> drift{T(orbit.p * (of_product - of_sum)), T(0), T(0), T(0)};
    if (!(e == T(0))) drift.log_e = (T(1) - e * e) * (of_sum - of_product / T(2)) / (e * e);
    const T zz = (T(1) - x) * (T(1) + x);
    if (!(zz == T(0)))
        drift.artanh_x = (c.J * dL - x * (dQ / (zz + zz) + a * a * c.E * dE)) / (c.J * c.J + a * a * c.beta * x * x);

    const T time = step / (abs(of_sum) + abs(drift.log_e) + abs(drift.artanh_x) + epsilon<T>() * epsilon<T>());
    const auto separatrix_after = [&](const T& t) {
        return separatrix_of<T>(a, T(e * (T(1) + t * drift.log_e)), T(x + t * zz * drift.artanh_x));
    };
    drift.gap = drift.p - (separatrix_after(time) - separatrix_after(T(-time))) / (time + time);
    return drift;
}

} // namespace pnmodes::detail
