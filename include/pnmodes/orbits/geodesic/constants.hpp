// The constants of a bound Kerr geodesic from its elements, and back (Schmidt, gr-qc/0202090). In Mino time,
//   (dr/dlambda)^2 = (E (r^2 + a^2) - a L)^2 - Delta (r^2 + (L - a E)^2 + Q) = beta (r1 - r)(r - r2)(r - r3)(r - r4),
// where beta = 1 - E^2. With z^2 = 1 - x^2, L = x J and Q = z^2 (J^2 + a^2 beta), and J is regular at x = 0 and +-1.
#pragma once

#include <array>
#include <optional>

#include "../circular.hpp"

namespace pnmodes {

/// The numbers that fix a bound geodesic of a Kerr hole. A circular equatorial orbit has e = 0 and x = 1.
template <class T>
struct OrbitElements {
    T spin = T(0); ///< The spin a of the hole, with |a| < 1. The orbit (-a, -x) is the mirror image of (a, x).
    T p = T(0);    ///< The semi-latus rectum in units of M: r runs from p / (1 + e) to p / (1 - e).
    T e = T(0);    ///< The eccentricity, with 0 <= e < 1.
    T x = T(1);    ///< The cosine of the inclination, with the sign of L. The greatest cos(theta) is sqrt(1 - x^2).
};

/// The three constants of a geodesic, for a body of unit mass. OrbitFluxes holds their rates of loss in the same form.
template <class T>
struct ConstantsOfMotion {
    T energy;           ///< The energy E, which is below 1 on a bound orbit.
    T angular_momentum; ///< The angular momentum L about the hole's axis, in units of M.
    T carter;           ///< Carter's constant Q, in units of M^2. It is 0 in the equator.
};

namespace detail {

/// The sign of x. A polar orbit is the limit from above.
template <class T>
int sense_of(const T& x) {
    return x < T(0) ? -1 : 1;
}

template <class T>
struct GeodesicConstants {
    T E, beta, J, L, Q;
    T r1, r2, r3, r4;
};

/// None if no bound orbit has these turning points. It is stable if r2 > r3.
///
/// With u = 1/r and l = J/E, a turning point has E^2 (F - 2 G l - H l^2) = F - D, for the four polynomials below.
/// They are reduced modulo (u - u1)(u - u2), which leaves two equations that stay distinct at e = 0.
template <class T>
std::optional<GeodesicConstants<T>> geodesic_constants(const OrbitElements<T>& orbit) {
    const auto& [a, p, e, x] = orbit;
    const T r1 = p / (T(1) - e);
    const T r2 = p / (T(1) + e);
    if (!(r2 > T(1) + kappa_of(a))) return {};
    const T aa = a * a;
    const T zz = (T(1) - x) * (T(1) + x);
    using Quartic = std::array<T, 5>;
    const Quartic F{T(1), T(0), T(aa * (T(1) + zz)), T(T(2) * aa * x * x), T(aa * aa * zz)};
    const Quartic G{T(0), T(0), T(0), T(T(2) * a * x), T(0)};
    const Quartic H{T(0), T(0), T(1), T(-2), T(aa * zz)};
    const Quartic D{T(0), T(2), T(0), T(T(2) * aa), T(0)};

    const T sum = T(2) / p; // of u1 and u2
    const T product = T(1) / (r1 * r2);
    const auto reduced = [&](Quartic c) {
        for (std::size_t k = 4; k >= 2; --k) {
            c[k - 1] += sum * c[k];
            c[k - 2] -= product * c[k];
        }
        return c;
    };
    const auto cross = [&](const Quartic& first, const Quartic& second) {
        const Quartic f = reduced(first);
        const Quartic g = reduced(second);
        return T(f[0] * g[1] - f[1] * g[0]);
    };
    const T alpha = cross(F, D); // c l^2 + 2 b l = alpha
    const T b = cross(F, G) - cross(D, G);
    const T c = cross(F, H) - cross(D, H);
    const T discriminant = b * b + c * alpha;
    if (!(discriminant > T(0)) || !(b + sqrt(discriminant) > T(0))) return {};
    const T l = alpha / (b + sqrt(discriminant));

    const auto at_apoapsis = [&](const Quartic& f) {
        return T((((f[4] / r1 + f[3]) / r1 + f[2]) / r1 + f[1]) / r1 + f[0]);
    };
    const T barrier = (T(2) * at_apoapsis(G) + at_apoapsis(H) * l) * l;
    const T beta = (at_apoapsis(D) - barrier) / (at_apoapsis(F) - barrier);
    if (!(beta > T(0) && beta < T(1))) return {};
    const T E = sqrt(T(T(1) - beta));
    const T J = l * E;
    const T L = x * J;
    const T Q = zz * (J * J + aa * beta);

    // From the lowest powers of r, where nothing cancels far out.
    const T inner_product = aa * Q * product / beta;
    const T inner_mean = (power(T(L - a * E), 2) + Q) * product / beta - inner_product / p;
    const T spread = inner_mean * inner_mean - inner_product;
    if (!(spread > T(0))) return {};
    const T r3 = inner_mean + sqrt(spread);
    return GeodesicConstants<T>{E, beta, J, L, Q, r1, r2, r3, T(inner_product / r3)};
}

/// The p at which r2 = r3.
template <class T>
T separatrix_of(const T& spin, const T& e, const T& x, const std::optional<T>& guess = {}) {
    const auto gap = [&](const T& p) {
        const auto found = geodesic_constants<T>({spin, p, e, x});
        return found ? std::optional(T(found->r2 - found->r3)) : std::nullopt;
    };
    const T step = cube_root(epsilon<T>()) / T(64);
    const auto tangent = [&](const T& p) {
        const std::optional<T> here = gap(p);
        const std::optional<T> before = gap(T(p - step));
        const std::optional<T> after = gap(T(p + step));
        return Tangent<T>{here.value_or(T(-1)), here && before && after ? T((*after - *before) / (step + step)) : T(0)};
    };
    return find_root(tangent, T(1), T(12), guess.value_or(T(T(6) + e + e)), T(T(64) * epsilon<T>()));
}

/// None if no stable bound orbit has these constants. An e^2 that is negative by no more than their `rounding` counts
/// as 0.
///
/// The quartic splits into the factors of (r1, r2) and (r3, r4) at the largest root of its resolvent cubic, which is
/// Y = beta (r1 r2 + r3 r4).
template <class T>
std::optional<OrbitElements<T>> elements_of(const T& a, const ConstantsOfMotion<T>& constants, const T& rounding) {
    const auto& [E, L, Q] = constants;
    const T beta = (T(1) - E) * (T(1) + E);
    const T C = a * a * beta + L * L + Q;
    const T K = power(T(L - a * E), 2) + Q;
    const T aaQ = a * a * Q;
    const T linear = T(4) * (K - beta * aaQ);
    const T constant = T(4) * (aaQ + beta * (K * K - C * aaQ));
    const auto tangent = [&](const T& Y) {
        return Tangent<T>{T(((Y - C) * Y + linear) * Y - constant), T((T(3) * Y - T(2) * C) * Y + linear)};
    };
    if (!(C * C > T(3) * linear)) return {};
    const T dip = (C + sqrt(T(C * C - T(3) * linear))) / T(3);
    if (!(tangent(dip).value < T(0) && tangent(C).value > T(0))) return {};
    const T Y = find_root(tangent, dip, C, C);
    const T outer = (Y + sqrt(T(Y * Y - T(4) * beta * aaQ))) / T(2); // beta r1 r2
    const T p = (outer * outer - beta * aaQ) / (outer - beta * K);
    const T ee = T(1) - beta * p * p / outer;
    const T curvature = T(1) - (T(2) * K - T(3) * aaQ / p) / (outer * p); // (1 - r3 / p)(1 - r4 / p)
    if (!(p > T(0) && ee * abs(curvature) > -rounding * p)) return {};

    const T J = sqrt(T((C + sqrt(T(C * C - T(4) * beta * aaQ))) / T(2) - a * a * beta));
    const T x = Q == T(0) && Plain<T> ? T(L < T(0) ? -1 : 1) : std::clamp(T(L / J), T(-1), T(1));
    return OrbitElements<T>{a, p, ee > T(0) ? T(sqrt(ee)) : T(0), x};
}

} // namespace detail
} // namespace pnmodes
