// The circular geodesic at r0 = 1/v^2 (Section II).
#pragma once

#include "../math/error.hpp"
#include "../math/lanes.hpp"

namespace pnmodes {
namespace detail {

/// 1 - 3 v^2, which vanishes at the light ring. Built-in types take v from 1/sqrt(3) in two parts, and lose no digits.
template <class T, class V>
[[gnu::always_inline]] inline V light_ring_gap(const V& v) {
    if constexpr (std::floating_point<T>) {
        constexpr long double head = 0x1.279a74590331cp-1L;
        constexpr long double tail = 0x1.34863e0792bec95fp-55L;
        constexpr auto high = static_cast<T>(head + tail);
        constexpr auto low = static_cast<T>(head - high + tail);
        return (V(high) - v + V(low)) * (V(high) + v) * V(3);
    } else {
        return V(1) - V(3) * v * v;
    }
}

template <class T>
bool is_valid_velocity(const T& v) {
    return v > T(0) && light_ring_gap<T>(v) > T(0);
}

inline constexpr const char* velocity_range = "0 < v < 1/sqrt(3) = 0.57735";

template <class T>
T checked_velocity(const char* function, const T& v) {
    if (!is_finite(v) || !is_valid_velocity(v)) refuse(function, "v", v, {velocity_range});
    return checked_finite(function, "v", v);
}

/// The two constants of the motion, each tending to 1 far away.
template <class V>
struct OrbitConstants {
    V energy;   // E = (1 - 2 v^2) / sqrt(1 - 3 v^2)
    V momentum; // v L = 1 / sqrt(1 - 3 v^2)
};

template <class T, class V>
[[gnu::always_inline]] inline OrbitConstants<V> orbit_constants(const V& v) {
    const V momentum = V(1) / sqrt(light_ring_gap<T>(v));
    return {V((V(1) - V(2) * v * v) * momentum), momentum};
}

} // namespace detail

/// Omega = v^3
template <class X, class T = detail::ScalarOf<X>>
T orbital_frequency(const X& v) {
    return detail::power(detail::checked_velocity<T>("orbital_frequency", v), 3);
}

/// The particle's energy per unit mass.
template <class X, class T = detail::ScalarOf<X>>
T specific_energy(const X& v) {
    return detail::orbit_constants<T>(detail::checked_velocity<T>("specific_energy", v)).energy;
}

/// The particle's angular momentum per unit mass.
template <class X, class T = detail::ScalarOf<X>>
T specific_angular_momentum(const X& v) {
    const T speed = detail::checked_velocity<T>("specific_angular_momentum", v);
    return detail::orbit_constants<T>(speed).momentum / speed;
}

/// v = 1/sqrt(r0)
template <class X, class T = detail::ScalarOf<X>>
T velocity_at_radius(const X& radius) {
    const T r = radius;
    if (!detail::is_finite(r) || !(r > T(3)))
        detail::refuse("velocity_at_radius", "radius", r, {"3 < radius < infinity"});
    using std::sqrt;
    using W = detail::Wide<T>;
    return static_cast<T>(W(W(1) / sqrt(W(detail::checked_finite("velocity_at_radius", "radius", r)))));
}

} // namespace pnmodes
