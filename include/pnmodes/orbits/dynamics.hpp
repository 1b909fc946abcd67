// What an inspiral needs to know of its circular orbits: how their energy falls with v, and where they end.
#pragma once

#include <concepts>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "two_bodies.hpp"

namespace pnmodes {

/// Why an inspiral ended.
enum class Ending {
    isco,          ///< It reached the innermost stable circular orbit.
    end_frequency, ///< Its waves reached the frequency at which it was to end.
    time,          ///< It lasted for the time that was asked for.
    least_energy,  ///< Two bodies reached the orbit of least binding energy.
    light_ring,    ///< Two bodies reached the light ring before their energy had a minimum.
    failing_flux,  ///< A Taylor flux of two bodies fell to a tenth of the quadrupole formula's.
    separatrix     ///< An eccentric or inclined orbit reached the separatrix.
};

/// A sequence of circular orbits, labelled by v = Omega^(1/3), through which an inspiral runs. It has five members.
///
/// - `last_velocity()` is the v of the orbit of least energy, where an inspiral ends.
/// - `velocity_limit()` bounds the orbits that exist: 0 < v < velocity_limit().
/// - `energy_slope(v, distance)` is dE/dv, per unit of the small mass. It vanishes at the last orbit, so it is also
///   given distance = last_velocity() - v with all its digits, for use as a factor.
/// - `radius(v)` and `velocity(radius)` convert between the two labels of an orbit.
template <class D, class T>
concept Dynamics = std::copy_constructible<D> && requires(const D& dynamics, const T& x) {
    { dynamics.last_velocity() } -> std::convertible_to<T>;
    { dynamics.velocity_limit() } -> std::convertible_to<T>;
    { dynamics.energy_slope(x, x) } -> std::convertible_to<T>;
    { dynamics.radius(x) } -> std::convertible_to<T>;
    { dynamics.velocity(x) } -> std::convertible_to<T>;
};

/// The circular geodesics of a test mass around a Kerr hole, as a Dynamics. They exist outside the light ring, and an
/// inspiral ends at the ISCO.
template <class T>
class KerrDynamics {
public:
    /// The orbits of one spin, with -1 < spin < 1. A negative spin stands for retrograde orbits.
    explicit KerrDynamics(const T& spin) : orbits_("KerrDynamics", spin), isco_(orbits_.isco()) {}

    /// The orbital speed v of the ISCO.
    [[nodiscard]] T last_velocity() const { return detail::working(isco_.v); }
    /// The Boyer-Lindquist radius of the ISCO, in units of M.
    [[nodiscard]] T last_radius() const { return detail::working(isco_.radius); }
    /// The orbital speed v of the light ring, which no orbit reaches.
    [[nodiscard]] T velocity_limit() const { return orbits_.light_ring().v; }
    /// The slope dE/dv of the energy per unit mass. Pass distance = last_velocity() - v, with which the result keeps
    /// its digits next to the ISCO.
    [[nodiscard]] T energy_slope(const T& v, const T& distance) const {
        return -distance * orbits_.energy_slope_over_distance(v, isco_);
    }
    /// The Boyer-Lindquist radius of the orbit of speed v, in units of M. The range of v is not checked.
    [[nodiscard]] T radius(const T& v) const { return orbits_.radius(v); }
    /// The orbital speed v at a Boyer-Lindquist radius. The range of the radius is not checked.
    [[nodiscard]] T velocity(const T& radius) const { return orbits_.velocity(radius); }

private:
    detail::Orbits<T> orbits_;
    detail::SpecialOrbit<T> isco_;
};

namespace detail {

/// The two-body models and their dynamics.
template <class X, class T>
concept NamesBodies = requires(const X& x) {
    { x.bodies() } -> std::same_as<const TwoBodies<T>&>;
};

} // namespace detail

/// Holds any Dynamics behind one type. Copies share what it holds.
template <class T>
class AnyDynamics {
public:
    /// Keeps a copy of the dynamics. The conversion is implicit.
    template <class D>
        requires(!std::same_as<D, AnyDynamics> && Dynamics<D, T>)
    AnyDynamics(D dynamics)
        : held_(std::make_shared<const Holder<D>>(std::move(dynamics))), is_kerr_(std::same_as<D, KerrDynamics<T>>) {}

    /// Whether it holds a KerrDynamics.
    [[nodiscard]] bool is_kerr() const { return is_kerr_; }

    /// The two bodies whose orbits these are, or nothing for a test mass.
    [[nodiscard]] const std::optional<TwoBodies<T>>& bodies() const { return held_->bodies; }

    /// The reason for which an inspiral ends at the last orbit. It is Ending::isco for a test mass.
    [[nodiscard]] Ending ending() const { return held_->ending; }

    /// The orbital speed v of the last orbit, where an inspiral ends.
    [[nodiscard]] T last_velocity() const { return held_->last_velocity(); }
    /// The radius of the last orbit, in units of M.
    [[nodiscard]] T last_radius() const { return held_->last_radius(); }
    /// The bound on the orbits that exist: 0 < v < velocity_limit().
    [[nodiscard]] T velocity_limit() const { return held_->velocity_limit(); }
    /// The slope dE/dv, per unit of the small mass. Pass distance = last_velocity() - v, with all its digits.
    [[nodiscard]] T energy_slope(const T& v, const T& distance) const { return held_->energy_slope(v, distance); }
    /// The radius of the orbit of speed v, in units of M.
    [[nodiscard]] T radius(const T& v) const { return held_->radius(v); }
    /// The orbital speed v at a radius in units of M.
    [[nodiscard]] T velocity(const T& radius) const { return held_->velocity(radius); }

private:
    struct Interface {
        virtual ~Interface() = default;
        [[nodiscard]] virtual T last_velocity() const = 0;
        [[nodiscard]] virtual T last_radius() const = 0;
        [[nodiscard]] virtual T velocity_limit() const = 0;
        [[nodiscard]] virtual T energy_slope(const T& v, const T& distance) const = 0;
        [[nodiscard]] virtual T radius(const T& v) const = 0;
        [[nodiscard]] virtual T velocity(const T& radius) const = 0;

        std::optional<TwoBodies<T>> bodies;
        Ending ending = Ending::isco;
    };

    template <class D>
    struct Holder final : Interface {
        explicit Holder(D given) : dynamics(std::move(given)) {
            if constexpr (detail::NamesBodies<D, T>) {
                this->bodies = dynamics.bodies();
                this->ending = dynamics.ending();
            }
        }

        [[nodiscard]] T last_velocity() const override { return dynamics.last_velocity(); }
        [[nodiscard]] T last_radius() const override {
            if constexpr (requires { dynamics.last_radius(); }) {
                return dynamics.last_radius(); // to all its digits
            } else {
                return dynamics.radius(dynamics.last_velocity());
            }
        }
        [[nodiscard]] T velocity_limit() const override { return dynamics.velocity_limit(); }
        [[nodiscard]] T energy_slope(const T& v, const T& distance) const override {
            return dynamics.energy_slope(v, distance);
        }
        [[nodiscard]] T radius(const T& v) const override { return dynamics.radius(v); }
        [[nodiscard]] T velocity(const T& radius) const override { return dynamics.velocity(radius); }

        D dynamics;
    };

    std::shared_ptr<const Interface> held_;
    bool is_kerr_;
};

namespace detail {

/// For messages.
template <class T>
std::string last_orbit(const AnyDynamics<T>& dynamics, const T& spin) {
    return dynamics.bodies() ? "the last orbit of these two bodies" : Text::join({"the ISCO of spin ", spin});
}

} // namespace detail

} // namespace pnmodes
