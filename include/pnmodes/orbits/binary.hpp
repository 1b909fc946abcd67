// The two masses, which tie SI quantities to G = c = M = 1.
#pragma once

#include <type_traits>

#include "../core/units.hpp"
#include "../math/constants.hpp"
#include "two_bodies.hpp"

namespace pnmodes {

/// The two masses, which convert between SI units and those with G = c = M = 1. For a source at redshift z, give the
/// masses times 1 + z, and use the luminosity distance.
template <class T>
class Binary {
public:
    /// A binary for the models of a test mass, whose M is `mass` and whose mu is `small_mass`. It needs
    /// 0 < small_mass <= mass.
    Binary(const SolarMasses<T>& mass, const SolarMasses<T>& small_mass)
        : mass_(detail::checked_positive("Binary", "mass", mass.value)),
          small_mass_(detail::checked_positive("Binary", "small_mass", small_mass.value)), mu_(small_mass_),
          time_unit_(mass_ * constants::solar_mass_in_seconds.to<T>()) {
        if (small_mass_ > mass_)
            detail::refuse("Binary", "small_mass", small_mass_, {"0 < small_mass <= mass = ", mass_});
    }

    /// A binary for the two-body models, whose M is the total mass and whose mu is the reduced one.
    static Binary two_body(const SolarMasses<T>& mass, const SolarMasses<T>& small_mass) {
        Binary binary(mass, small_mass);
        const T total = binary.mass_ + binary.small_mass_;
        binary.mu_ = binary.small_mass_ * (binary.mass_ / total);
        binary.time_unit_ = total * constants::solar_mass_in_seconds.to<T>();
        binary.is_two_body_ = true;
        return binary;
    }

    /// Whether two_body() made this binary, so that its units are the total and the reduced mass.
    [[nodiscard]] bool is_two_body() const { return is_two_body_; }

    /// The small mass over the large one, which is at most 1.
    [[nodiscard]] T mass_ratio() const {
        precision_.check("Binary");
        return detail::working(small_mass_) / detail::working(mass_);
    }

    /// Converts a time from seconds to units of M.
    [[nodiscard]] T time(const Seconds<T>& time) const { return time.value / time_unit(); }
    /// Converts a time from units of M to seconds.
    [[nodiscard]] Seconds<T> seconds(const T& time) const { return {T(time * time_unit())}; }

    /// The orbital speed v at which the m = 2 waves have this frequency, which is Omega / pi.
    [[nodiscard]] T velocity(const Hertz<T>& frequency) const {
        using namespace detail;
        return cube_root(T(pi<T>() * checked_positive("Binary::velocity", "frequency", frequency.value) * time_unit()));
    }

    /// The frequency Omega / pi of the m = 2 waves at the orbital speed v. For a test mass, v must lie outside the
    /// light ring of this spin. For two bodies the spin is not used, and v^3 must be below 1/2.
    [[nodiscard]] Hertz<T> frequency(const T& v, const T& spin = T(0)) const {
        using namespace detail;
        if (is_two_body_ && !(v > T(0) && v < two_body_velocity_limit<T>()))
            refuse("Binary::frequency", "v", v, {"0 < v < ", two_body_velocity_limit<T>()});
        const T Omega = is_two_body_ ? power(v, 3) : orbital_frequency(v, spin);
        return {T(Omega / (pi<T>() * time_unit()))};
    }

    /// The ratio mu / r at this distance, which turns the library's r h / mu into a strain.
    [[nodiscard]] T strain_unit(const Megaparsecs<T>& distance) const {
        using namespace constants;
        precision_.check("Binary");
        const T metres = detail::checked_positive("Binary::strain_unit", "distance", distance.value) *
                         (parsec_in_metres * 1000000).to<T>();
        return detail::working(mu_) * (solar_mass_in_seconds * speed_of_light).to<T>() / metres;
    }

private:
    [[nodiscard]] T time_unit() const {
        precision_.check("Binary");
        return detail::working(time_unit_);
    }

    T mass_;
    T small_mass_;
    T mu_;
    T time_unit_; // M in seconds
    bool is_two_body_ = false;
    detail::Precision<T> precision_;
};

namespace detail {

/// Binary::frequency, for an orbit of any dynamics.
template <class T>
T hertz_at(const Binary<T>& binary, const T& v) {
    return power(v, 3) / (pi<T>() * binary.seconds(T(1)).value);
}

} // namespace detail
} // namespace pnmodes
