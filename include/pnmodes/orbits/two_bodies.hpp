// Two black holes with spins along the orbit's axis, and the variables in which their series are published.
#pragma once

#include <algorithm>
#include <optional>

#include "../support/prepared.hpp"
#include "circular.hpp"

namespace pnmodes {

/// Two black holes whose spins lie along the axis of their orbit. A negative spin points against that axis.
template <class T>
struct TwoBodies {
    T mass_ratio = T(0); ///< The small mass over the large one, from 0 to 1.
    T spin = T(0);       ///< The dimensionless spin chi of the large body, with |chi| < 1.
    T small_spin = T(0); ///< The dimensionless spin chi of the small body, with |chi| < 1.
};

namespace detail {

/// Omega = 1/2. No orbit around any Kerr hole is as fast.
template <class T>
T two_body_velocity_limit() {
    return prepared<T>([] { return cube_root(T(0.5)); });
}

/// A ratio of two masses may have been rounded or typed in another way.
template <class T>
void check_same_mass_ratio(const char* function, const T& known, const T& other, const char* owner) {
    if (!(abs(other - known) <= known * std::max(T(1e-9), T(T(16) * epsilon<T>()))))
        refuse(function, "mass_ratio", other, {"mass_ratio = ", known, ", that of the ", owner});
}

/// No bodies stand for a test mass. The spin of the large body is checked apart.
template <class T>
void check_same_bodies(const char* function, const std::optional<TwoBodies<T>>& known,
                       const std::optional<TwoBodies<T>>& other, const char* owner = "trajectory") {
    if (known.has_value() != other.has_value()) {
        refuse_conflict(function, "model",
                        {"the ", owner, " is that of ", known ? "two bodies" : "a test mass",
                         ", and does not go with a model of ", known ? "a test mass" : "two bodies",
                         ", whose units differ"});
    }
    if (!known || !other) return;
    check_same_mass_ratio(function, known->mass_ratio, other->mass_ratio, owner);
    check_same_spin(function, known->small_spin, other->small_spin, owner, "small_spin");
}

/// With the sum of the masses as 1. Body 1 of the papers is the small one.
template <class T>
struct TwoBodyVariables {
    TwoBodyVariables() = default;
    TwoBodyVariables(const char* function, const TwoBodies<T>& bodies) {
        if (!is_finite(bodies.mass_ratio) || !(bodies.mass_ratio >= T(0) && bodies.mass_ratio <= T(1)))
            refuse(function, "mass_ratio", bodies.mass_ratio, {"0 <= mass_ratio <= 1"});
        const T q = checked_finite(function, "mass_ratio", bodies.mass_ratio);
        const T chi = checked_spin(function, bodies.spin);
        const T small_chi = checked_spin(function, bodies.small_spin, "small_spin");
        large = T(1) / (T(1) + q);
        small = q * large;
        nu = small * large;
        delta = (q - T(1)) * large;
        S = small * small * small_chi + large * large * chi;
        // Near equal masses and spins, the differences come first.
        Sigma = large * (q > T(0.5) ? T(chi - small_chi + (T(1) - q) * small_chi) : T(chi - q * small_chi));
        has_spin = !is_zero(chi) || !is_zero(small_chi);
    }

    T large = T(1), small = T(0);
    T nu = T(0), delta = T(-1), S = T(0), Sigma = T(0);
    bool has_spin = false;

    /// What the masses make of a mode's leading term, which goes as v^n: large^(n-1) + (-1)^n small^(n-1).
    [[nodiscard]] T newtonian_weight(int n) const {
        if (n % 2 == 0) return power(large, n - 1) + power(small, n - 1);
        T sum(0); // the difference, with large - small taken out so that it does not cancel
        for (int j = n - 2; j >= 0; --j) sum = sum * small + power(large, n - 2 - j);
        return -delta * sum;
    }
};

} // namespace detail
} // namespace pnmodes
