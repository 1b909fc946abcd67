// The circular, equatorial geodesics of a black hole of spin a (Section II; Bardeen, Press and Teukolsky, 1972).
// With u = r0^(-1/2),
//   Omega = v^3 = u^3 / (1 + a u^3),              gap = 1 - 3 u^2 + 2 a u^3,
//   E = (1 - 2 u^2 + a u^3) / sqrt(gap),          u L = (1 - 2 a u^3 + a^2 u^4) / sqrt(gap),
//   dt/dtau = (1 + a u^3) / sqrt(gap),            dE/du = -u (1 - 6 u^2 + 8 a u^3 - 3 a^2 u^4) / gap^(3/2).
// The light ring is the root of gap, and the ISCO that of dE/du. Without spin, u = v.
#pragma once

#include <type_traits>

#include "../math/roots.hpp"
#include "../support/error.hpp"

namespace pnmodes {

namespace detail {

template <class T>
T checked_spin(const char* function, const T& spin, const char* name = "spin") {
    if (!is_finite(spin) || !(spin > T(-1) && spin < T(1))) refuse(function, name, spin, {"-1 < ", name, " < 1"});
    return checked_finite(function, name, spin);
}

/// kappa = sqrt(1 - a^2). The horizons are at r = 1 +- kappa.
template <class T>
T kappa_of(const T& spin) {
    return sqrt(T((T(1) - spin) * (T(1) + spin)));
}

/// The two constants of the motion, each tending to 1 far away.
template <class V>
struct OrbitConstants {
    V energy;   // E
    V momentum; // v L
};

/// The light ring or the ISCO.
template <class T>
struct SpecialOrbit {
    T u;
    T v;
    T radius;
};

/// The orbits of one spin. Where a member takes a V, that is T or lanes of T.
template <class T>
class Orbits {
    using W = Wide<T>;

public:
    /// Without spin.
    Orbits() = default;

    Orbits(const char* function, const T& spin) : spin_(checked_spin(function, spin)), has_spin_(!is_zero(spin_)) {
        if (!has_spin_) return;
        const SpecialOrbit<W> ring = special_orbit(light_ring_u());
        ring_u_ = static_cast<T>(ring.u);
        ring_v_ = static_cast<T>(ring.v);
        ring_v_rest_ = static_cast<T>(W(ring.v - W(ring_v_)));
    }

    [[nodiscard]] T spin() const { return working(spin_); }

    /// False only if the spin vanishes with all its derivatives.
    [[nodiscard]] bool has_spin() const { return has_spin_; }

    [[nodiscard]] SpecialOrbit<T> light_ring() const {
        return has_spin_ ? rounded(special_orbit(light_ring_u())) : at_radius(3);
    }

    /// The v of the light ring, for a built-in type.
    [[nodiscard]] T fastest() const { return ring_v_; }

    [[nodiscard]] SpecialOrbit<T> isco() const {
        if (!has_spin_) return at_radius(6);
        const W a = spin();
        const auto tangent = [&](const W& u) { // of dE/du, in a form that does not cancel as a tends to 1
            const W s = W(1) - u;
            return Tangent<W>{
                W((W(1) - a) * power(u, 3) * (W(8) - W(3) * (W(1) + a) * u) - power(s, 3) * (W(1) + W(3) * u)),
                W(W(12) * u * power(W(W(1) - a * u), 2))};
        };
        return rounded(special_orbit(find_root(tangent, W(0.25), W(1), W(0.5))));
    }

    /// Positive outside the light ring. Built-in types hold its v in two parts, and lose no digits near it.
    template <class V>
    [[nodiscard, gnu::always_inline]] V distance_to_light_ring(const V& v) const {
        if (std::floating_point<T> || has_spin_) return fetch<V>(ring_v_) - v + fetch<V>(ring_v_rest_);
        return V(1) - V(3) * v * v;
    }

    [[nodiscard]] T checked_velocity(const char* function, const T& v) const {
        if (is_finite(v) && v > T(0) && v < T(1)) {
            T speed = checked_finite(function, "v", v);
            if (distance_to_light_ring(speed) > T(0)) return speed;
        }
        if (spin_ == T(0)) refuse(function, "v", v, {"0 < v < 1/sqrt(3) = 0.57735"});
        refuse(function, "v", v, {"0 < v < ", ring_v_, ", the light ring of spin ", spin_});
    }

    /// u / v
    template <class V>
    [[nodiscard, gnu::always_inline]] V u_over_v_at(const V& v) const {
        return has_spin_ ? inverse_cube_root<T>(V(V(1) - fetch<V>(spin_) * v * v * v)) : V(1);
    }

    [[nodiscard]] T radius(const T& v) const { return T(1) / power(T(v * u_over_v_at(v)), 2); }

    /// For a radius outside the light ring.
    [[nodiscard]] T velocity(const T& radius) const { return static_cast<T>(special_orbit(inverse_sqrt(W(radius))).v); }

    /// 1 - 3 u^2 + 2 a u^3, with its root taken out as a factor.
    template <class V>
    [[nodiscard, gnu::always_inline]] V gap(const V& v, const V& u_over_v) const {
        const V distance = distance_to_light_ring(v);
        if (!has_spin_) return std::floating_point<T> ? V(distance * (fetch<V>(ring_v_) + v) * V(3)) : distance;
        const V u = v * u_over_v;
        const V ring_u = fetch<V>(ring_u_);
        const V others = ring_u + u - V(2) * fetch<V>(spin_) * power(V(ring_u * u), 2);
        return distance * u_per_v(u, v, u_over_v, ring_u, V(fetch<V>(ring_v_))) * others / (ring_u * ring_u);
    }

    template <class V>
    [[nodiscard, gnu::always_inline]] OrbitConstants<V> constants(const V& v) const {
        const V u_over_v = u_over_v_at(v);
        const V scale = inverse_sqrt(gap(v, u_over_v));
        if (!has_spin_) return {V((V(1) - V(2) * v * v) * scale), scale};
        const V u = v * u_over_v;
        const V square = u * u;
        const V au = fetch<V>(spin_) * u;
        return {V((V(1) - square * (V(2) - au)) * scale), V((V(1) - square * au * (V(2) - au)) * scale / u_over_v)};
    }

    /// dt/dtau
    [[nodiscard]] T time_dilation(const T& v) const {
        const T u_over_v = u_over_v_at(v);
        return power(u_over_v, 3) * inverse_sqrt(gap(v, u_over_v));
    }

    /// -(dE/dv) / (v_isco - v), which is positive and does not cancel at the ISCO.
    [[nodiscard]] T energy_slope_over_distance(const T& v, const SpecialOrbit<T>& isco) const {
        const T a = spin();
        const T u_over_v = u_over_v_at(v);
        const T u = v * u_over_v;
        const auto cubes = [](const T& x, const T& y) { return T(x * x + x * y + y * y); }; // (x^3 - y^3) / (x - y)
        const auto fourths = [](const T& x, const T& y) { return T((x + y) * (x * x + y * y)); }; // and so on
        const T s = T(1) - u;
        const T s_isco = T(1) - isco.u;
        const T deflated = T(4) * cubes(s, s_isco) - T(3) * fourths(s, s_isco) +
                           (T(1) - a) * (T(8) * cubes(u, isco.u) - T(3) * (T(1) + a) * fourths(u, isco.u));
        return u * deflated * u_per_v(u, v, u_over_v, isco.u, isco.v) * power(u_over_v, 4) *
               power(inverse_sqrt(gap(v, u_over_v)), 3);
    }

private:
    /// (U - u) / (V - v) between two orbits, from U^3 - u^3 = (V^3 - v^3) (U u / V v)^3.
    template <class X>
    [[gnu::always_inline]] static X u_per_v(const X& u, const X& v, const X& u_over_v, const X& U, const X& V) {
        return (V * V + (V + v) * v) * power(X(u_over_v * U), 3) / ((U * U + (U + u) * u) * power(V, 3));
    }

    [[nodiscard]] W light_ring_u() const {
        const W a = spin();
        const auto tangent = [&](const W& u) { // of -gap, in a form that does not cancel as a tends to 1
            return Tangent<W>{W(W(2) * (W(1) - a) * power(u, 3) - power(W(W(1) - u), 2) * (W(1) + u + u)),
                              W(W(6) * u * (W(1) - a * u))};
        };
        return find_root(tangent, W(0.25), W(1), W(0.625));
    }

    [[nodiscard]] SpecialOrbit<W> special_orbit(const W& u) const {
        return {u, has_spin_ ? W(u * inverse_cube_root<W>(W(W(1) + W(spin()) * power(u, 3)))) : u, W(W(1) / (u * u))};
    }

    [[nodiscard]] SpecialOrbit<T> at_radius(int radius) const {
        const T v = velocity(T(radius));
        return {v, v, T(radius)};
    }

    static SpecialOrbit<T> rounded(const SpecialOrbit<W>& orbit) {
        return {static_cast<T>(orbit.u), static_cast<T>(orbit.v), static_cast<T>(orbit.radius)};
    }

    /// The first or the second part of 1/sqrt(3), in a built-in type.
    static T part_of_light_ring(bool first) {
        if constexpr (std::floating_point<T>) {
            constexpr long double head = 0x1.279a74590331cp-1L;
            constexpr long double middle = 0x1.34863e0792bedp-55L;
            constexpr long double tail = -0x1.a82f9e6c53222p-109L;
            constexpr auto high = static_cast<T>(head + middle + tail);
            return first ? high : static_cast<T>(head - high + middle + tail);
        } else {
            return T(0);
        }
    }

    T spin_ = T(0);
    bool has_spin_ = false;
    T ring_u_ = T(0);
    T ring_v_ = part_of_light_ring(true);
    T ring_v_rest_ = part_of_light_ring(false);
};

template <class T>
void check_same_spin(const char* function, const T& known, const T& other, const char* owner = "trajectory",
                     const char* name = "spin") {
    if (!(abs(known - other) <= T(2) * epsilon<T>() * abs(other)))
        refuse(function, name, other, {name, " = ", known, ", that of the ", owner});
}

/// For the quantities that have no spin.
template <class T>
T checked_velocity(const char* function, const T& v) {
    return Orbits<T>().checked_velocity(function, v);
}

} // namespace detail

/// The angular frequency Omega = v^3 of a circular orbit, in units of 1/M. The orbit must lie outside the light ring of
/// the spin.
template <class X, class T = detail::ScalarOf<X>>
T orbital_frequency(const X& v, const std::type_identity_t<T>& spin = T(0)) {
    constexpr const char* name = "orbital_frequency";
    return detail::power(detail::Orbits<T>(name, spin).checked_velocity(name, v), 3);
}

/// The energy per unit mass of the circular orbit of speed v. With u = r0^(-1/2),
///
///     E = (1 - 2 u^2 + a u^3) / sqrt(1 - 3 u^2 + 2 a u^3).
template <class X, class T = detail::ScalarOf<X>>
T specific_energy(const X& v, const std::type_identity_t<T>& spin = T(0)) {
    const detail::Orbits<T> orbits("specific_energy", spin);
    return orbits.constants(orbits.checked_velocity("specific_energy", v)).energy;
}

/// The angular momentum per unit mass of the circular orbit of speed v, in units of M. With u = r0^(-1/2),
///
///     L = (1 - 2 a u^3 + a^2 u^4) / (u sqrt(1 - 3 u^2 + 2 a u^3)).
template <class X, class T = detail::ScalarOf<X>>
T specific_angular_momentum(const X& v, const std::type_identity_t<T>& spin = T(0)) {
    const detail::Orbits<T> orbits("specific_angular_momentum", spin);
    const T speed = orbits.checked_velocity("specific_angular_momentum", v);
    return orbits.constants(speed).momentum / speed;
}

/// The Boyer-Lindquist radius of the circular orbit of light, in units of M. It is 3 without spin, and larger for a
/// negative spin, which stands for a retrograde orbit.
template <class X, class T = detail::ScalarOf<X>>
T light_ring_radius(const X& spin) {
    return detail::Orbits<T>("light_ring_radius", spin).light_ring().radius;
}

/// The Boyer-Lindquist radius of the innermost stable circular orbit, in units of M. It is 6 without spin, and larger
/// for a negative spin, which stands for a retrograde orbit.
template <class X, class T = detail::ScalarOf<X>>
T isco_radius(const X& spin) {
    return detail::Orbits<T>("isco_radius", spin).isco().radius;
}

/// The angular velocity a / (2 r_+) of the horizon, in units of 1/M.
template <class X, class T = detail::ScalarOf<X>>
T horizon_frequency(const X& spin) {
    const T a = detail::checked_spin<T>("horizon_frequency", spin);
    return a / (T(2) + T(2) * detail::kappa_of(a));
}

/// The orbital speed v = (r0^(3/2) + a)^(-1/3) at the Boyer-Lindquist radius r0, which must lie outside the light ring.
template <class X, class T = detail::ScalarOf<X>>
T velocity_at_radius(const X& radius, const std::type_identity_t<T>& spin = T(0)) {
    using namespace detail;
    constexpr const char* name = "velocity_at_radius";
    const Orbits<T> orbits(name, spin);
    const T r = radius;
    const T least = orbits.light_ring().radius;
    if (!is_finite(r) || !(r > least)) {
        if (spin == T(0)) refuse(name, "radius", r, {"3 < radius < infinity"});
        refuse(name, "radius", r, {least, " < radius < infinity, outside the light ring of spin ", spin});
    }
    return orbits.velocity(checked_finite(name, "radius", r));
}

/// The Boyer-Lindquist radius r0 = (v^(-3) - a)^(2/3) of the circular orbit of speed v, in units of M.
template <class X, class T = detail::ScalarOf<X>>
T radius_at_velocity(const X& v, const std::type_identity_t<T>& spin = T(0)) {
    constexpr const char* name = "radius_at_velocity";
    const detail::Orbits<T> orbits(name, spin);
    const T speed = orbits.checked_velocity(name, v);
    const T radius = orbits.radius(speed);
    if (!detail::is_finite(radius))
        detail::fail<std::overflow_error>(name, {"at v = ", speed, " it is too large for this type"});
    return radius;
}

} // namespace pnmodes
