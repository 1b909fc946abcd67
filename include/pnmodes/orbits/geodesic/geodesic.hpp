// A stable bound orbit of a test mass around a Kerr hole: eccentric, inclined, or both.
#pragma once

#include <memory>
#include <type_traits>

#include "motion.hpp"

namespace pnmodes {

/// One number for each of the three motions, such as their frequencies or their phases.
template <class T>
struct Angles {
    T r = T(0);     ///< The value for the radial motion.
    T theta = T(0); ///< The value for the polar motion.
    T phi = T(0);   ///< The value for the azimuthal motion.
};

/// A point of an orbit, in Boyer-Lindquist coordinates.
template <class T>
struct Position {
    T r;     ///< The radius, in units of M.
    T theta; ///< The angle from the hole's axis, from 0 to pi.
    T phi;   ///< The azimuth in radians, which is not reduced to one turn.
};

namespace detail {

/// Next to the separatrix the constants cancel, so the built-in types have them in twice the digits.
template <class T>
using GeodesicNumber = std::conditional_t<std::floating_point<T>, DoubleDouble, T>;

template <class T>
void check_shape(const char* function, const T& e, const T& x) {
    if (!is_finite(e) || !(e >= T(0) && e < T(1))) refuse(function, "e", e, {"0 <= e < 1"});
    if (!is_finite(x) || !(x >= T(-1) && x <= T(1))) refuse(function, "x", x, {"-1 <= x <= 1"});
    checked_finite(function, "e", e);
    checked_finite(function, "x", x);
}

} // namespace detail

/// The least p of a stable bound orbit with this spin, eccentricity and x, in units of M. At e = 0 and x = 1 it is the
/// radius of the ISCO.
template <class X, class T = detail::ScalarOf<X>>
T separatrix(const X& spin, const std::type_identity_t<T>& e, const std::type_identity_t<T>& x) {
    using F = detail::GeodesicNumber<T>;
    detail::check_shape<T>("separatrix", e, x);
    return static_cast<T>(detail::separatrix_of<F>(F(detail::checked_spin<T>("separatrix", spin)), F(e), F(x)));
}

namespace detail {

template <class T>
[[noreturn]] void refuse_p(const char* function, const OrbitElements<T>& orbit, double most) {
    refuse(function, "p", orbit.p,
           {pnmodes::separatrix(orbit.spin, orbit.e, orbit.x), " < p <= ", most, ", outside the separatrix"});
}

} // namespace detail

/// A stable bound orbit of a test mass around a Kerr hole, which may be eccentric and inclined. At t = 0 the body is at
/// periapsis, at its least theta and at phi = 0. Copies share their numbers.
template <class T>
class Geodesic {
    using F = detail::GeodesicNumber<typename detail::Supported<T>::type>;

public:
    static constexpr double p_limit = 1e12; ///< The greatest p in a type with fewer than 60 digits.
    /// The greatest p in a type with 60 digits or more. The slow frequencies lose as many digits as p has.
    static constexpr double wide_p_limit = 1e42;

    /// Solves for the motion. An orbit whose p is not outside the separatrix is refused.
    explicit Geodesic(const OrbitElements<T>& orbit) {
        using namespace detail;
        checked_spin(name, orbit.spin);
        check_shape(name, orbit.e, orbit.x);
        const OrbitElements<F> fine{F(orbit.spin), F(checked_finite(name, "p", orbit.p)), F(orbit.e), F(orbit.x)};
        const double most = digits<T>() >= 200 ? wide_p_limit : p_limit;
        const auto constants = orbit.p <= T(most) ? geodesic_constants(fine) : std::nullopt;
        if (!constants || !(constants->r2 > constants->r3)) refuse_p(name, orbit, most);
        motion_ = std::make_shared<const GeodesicMotion<F>>(fine, *constants);
    }

    /// The orbit that has this E, L and Q. Constants that no stable bound orbit has are refused. The map is singular at
    /// e = 0, where the rounding error of the constants moves e by its square root.
    static Geodesic from_constants(const T& spin, const ConstantsOfMotion<T>& constants) {
        using namespace detail;
        constexpr const char* function = "Geodesic::from_constants";
        const auto& [E, L, Q] = constants;
        if (!(E > T(0) && E < T(1))) refuse(function, "energy", E, {"0 < energy < 1"});
        if (checked_finite(function, "carter", Q) < T(0)) refuse(function, "carter", Q, {"0 <= carter"});
        const auto found = elements_of<F>(F(checked_spin(function, spin)),
                                          {F(E), F(checked_finite(function, "angular_momentum", L)), F(Q)},
                                          F(T(T(64) * epsilon<T>())));
        if (!found)
            fail(function, {"no stable bound orbit of spin ", spin, " has energy = ", E, ", angular_momentum = ", L,
                            " and carter = ", Q});
        return Geodesic({spin, static_cast<T>(found->p), static_cast<T>(found->e), static_cast<T>(found->x)});
    }

    /// The spin a of the hole.
    [[nodiscard]] T spin() const { return rounded(motion_->spin); }
    /// The semi-latus rectum, in units of M: r runs from p / (1 + e) to p / (1 - e).
    [[nodiscard]] T p() const { return rounded(motion_->p); }
    /// The eccentricity, with 0 <= e < 1.
    [[nodiscard]] T e() const { return rounded(motion_->e); }
    /// The cosine of the inclination, with the sign of L. The greatest cos(theta) is sqrt(1 - x^2).
    [[nodiscard]] T x() const { return rounded(motion_->x); }
    /// The least p of a stable orbit with the same spin, e and x.
    [[nodiscard]] T separatrix() const { return pnmodes::separatrix(spin(), e(), x()); }

    /// The orbit's E, L and Q, per unit mass.
    [[nodiscard]] ConstantsOfMotion<T> constants() const {
        return {rounded(motion_->E), rounded(motion_->L), rounded(motion_->Q)};
    }

    /// The angular frequencies Omega_r, Omega_theta and Omega_phi in Boyer-Lindquist time, in units of 1/M.
    [[nodiscard]] Angles<T> frequencies() const { return {frequency(0, 0, 1), frequency(0, 1, 0), frequency(1, 0, 0)}; }

    /// The frequency omega = m Omega_phi + k Omega_theta + n Omega_r of a harmonic, in units of 1/M.
    [[nodiscard]] T frequency(int m, int k, int n) const { return rounded(motion_->frequency(m, k, n)); }

    /// The three angular frequencies in Mino time lambda. They are frequencies() times Gamma().
    [[nodiscard]] Angles<T> mino_frequencies() const {
        const F& polar = motion_->polar.frequency;
        return {rounded(motion_->radial.frequency), rounded(polar),
                rounded(F(F(motion_->sense) * polar + motion_->precession))};
    }

    /// The mean of dt/dlambda, where lambda is Mino time.
    [[nodiscard]] T Gamma() const { return rounded(motion_->Gamma); }

    /// The position at a Boyer-Lindquist time, in units of M. At x = 0 the orbit is the limit from above, so phi jumps
    /// forward by pi at each pole.
    [[nodiscard]] Position<T> position(const T& time) const {
        using namespace detail;
        const GeodesicMotion<F>& orbit = motion_of(*this);
        constexpr const char* function = "Geodesic::position";
        orbit.check_has_derivatives(function);
        const F t(checked_finite(function, "time", time));
        if (const T most = T(1) / (epsilon<T>() * frequency(0, 1, 0)); abs(time) > most)
            refuse(function, "time", time, {"|time| <= ", most, ", beyond which its rounding is a whole orbit"});
        const auto solve = [](const F& mean, auto tangent) { // an angle is within pi of its mean
            return find_root(tangent, F(mean - F(4)), F(mean + F(4)), mean);
        };
        const auto polar_angle = [&](const F& lambda) {
            return solve(F(lambda * orbit.polar.frequency), [&](const F& chi) {
                return Tangent<F>{F(orbit.polar(chi).lambda - lambda), orbit.polar_point(chi).rates.lambda};
            });
        };
        const F w = solve(F(t * orbit.radial.frequency / orbit.Gamma), [&](const F& angle) {
            const Elapsed<F> radial = orbit.radial(angle);
            const F chi = polar_angle(radial.lambda);
            const Elapsed<F> rates = orbit.radial_point(angle).rates;
            const Elapsed<F> polar_rates = orbit.polar_point(chi).rates;
            return Tangent<F>{F(orbit.Gamma * radial.lambda + radial.t + orbit.polar(chi).t - t),
                              F(rates.t + rates.lambda * polar_rates.t / polar_rates.lambda)};
        });
        const Elapsed<F> radial = orbit.radial(w);
        const F chi = polar_angle(radial.lambda);
        const auto polar = orbit.polar_point(chi);
        const F phi =
            orbit.precession * radial.lambda + radial.phi + orbit.polar(chi).phi + F(orbit.sense) * chi + polar.azimuth;
        return {rounded(orbit.radial_point(w).r), rounded(F(atan2(polar.sine, polar.cosine))), rounded(phi)};
    }

private:
    static constexpr const char* name = "Geodesic";

    friend const detail::GeodesicMotion<F>& motion_of(const Geodesic& orbit) {
        orbit.precision_.check(name);
        return *orbit.motion_;
    }

    [[nodiscard]] T rounded(const F& value) const {
        precision_.check(name);
        return static_cast<T>(detail::working(value));
    }

    std::shared_ptr<const detail::GeodesicMotion<F>> motion_;
    detail::Precision<T> precision_;
};

} // namespace pnmodes
