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
    isco,
    end_frequency,
    time,
    least_energy, // this and the next two are those of two bodies
    light_ring,
    failing_flux,
    separatrix // of eccentric or inclined orbits
};

/// A sequence of circular orbits, labelled by v = Omega^(1/3).
///   last_velocity()            is the orbit of least energy, where an inspiral ends.
///   velocity_limit()           bounds the orbits that exist: 0 < v < velocity_limit().
///   energy_slope(v, distance)  is dE/dv, per unit of the small mass. It vanishes at the last orbit, and
///                              distance = last_velocity() - v comes with all its digits, for use as a factor.
///   radius(v), velocity(radius) convert between the two labels.
template <class D, class T>
concept Dynamics = std::copy_constructible<D> && requires(const D& dynamics, const T& x) {
    { dynamics.last_velocity() } -> std::convertible_to<T>;
    { dynamics.velocity_limit() } -> std::convertible_to<T>;
    { dynamics.energy_slope(x, x) } -> std::convertible_to<T>;
    { dynamics.radius(x) } -> std::convertible_to<T>;
    { dynamics.velocity(x) } -> std::convertible_to<T>;
};

/// The geodesics of a test mass around a Kerr hole. They end at the ISCO, and exist outside the light ring.
template <class T>
class KerrDynamics {
public:
    explicit KerrDynamics(const T& spin) : orbits_("KerrDynamics", spin), isco_(orbits_.isco()) {}

    [[nodiscard]] T last_velocity() const { return detail::working(isco_.v); }
    [[nodiscard]] T last_radius() const { return detail::working(isco_.radius); }
    [[nodiscard]] T velocity_limit() const { return orbits_.light_ring().v; }
    [[nodiscard]] T energy_slope(const T& v, const T& distance) const {
        return -distance * orbits_.energy_slope_over_distance(v, isco_);
    }
    [[nodiscard]] T radius(const T& v) const { return orbits_.radius(v); }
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

/// Any Dynamics behind one type. Copies share it.
template <class T>
class AnyDynamics {
public:
    template <class D>
        requires(!std::same_as<D, AnyDynamics> && Dynamics<D, T>)
    AnyDynamics(D dynamics)
        : held_(std::make_shared<const Holder<D>>(std::move(dynamics))), is_kerr_(std::same_as<D, KerrDynamics<T>>) {}

    [[nodiscard]] bool is_kerr() const { return is_kerr_; }

    /// None for a test mass.
    [[nodiscard]] const std::optional<TwoBodies<T>>& bodies() const { return held_->bodies; }

    /// What the last orbit is.
    [[nodiscard]] Ending ending() const { return held_->ending; }

    [[nodiscard]] T last_velocity() const { return held_->last_velocity(); }
    [[nodiscard]] T last_radius() const { return held_->last_radius(); }
    [[nodiscard]] T velocity_limit() const { return held_->velocity_limit(); }
    [[nodiscard]] T energy_slope(const T& v, const T& distance) const { return held_->energy_slope(v, distance); }
    [[nodiscard]] T radius(const T& v) const { return held_->radius(v); }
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
