// The motion on a bound geodesic. In Mino time it separates into a radial and a polar oscillation:
//   dt/dlambda   = (r^2 + a^2) P / Delta + a L  -  a^2 E sin^2(theta),      P = E (r^2 + a^2) - a L,
//   dphi/dlambda = a (2 E r - a L) / Delta      +  L / sin^2(theta).
// Each has an angle in which all of this is smooth, so that short Fourier series hold it.
#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "../../math/chebyshev.hpp"
#include "../../math/jacobi.hpp"
#include "../../math/periodic_integral.hpp"
#include "constants.hpp"

namespace pnmodes::detail {

/// Mino time, and what one oscillation adds to t and phi: or their rates in its angle.
template <class T>
struct Elapsed {
    T lambda, t, phi;
};

/// The integrals over the angle of one oscillation.
template <class T>
class Oscillation {
public:
    Oscillation() = default;

    /// rates(angle) is even, has `cycles` periods in 2 pi, and Fourier terms that fall off as e^(-decay k).
    template <class Rates>
    Oscillation(int cycles, double decay, Rates rates) : cycles_(cycles) {
        const int terms = 3 + derivative_order<T>() + static_cast<int>((0.7 * digits<T>() + 16) / decay);
        const T step = pi<T>() / T(2 * terms * cycles);
        std::array<std::vector<T>, 3> values;
        for (int j = 0; j < terms; ++j) {
            const Elapsed<T> rate = rates(T(step * T(2 * j + 1)));
            values[0].push_back(rate.lambda);
            values[1].push_back(rate.t);
            values[2].push_back(rate.phi);
        }
        const ChebyshevFitter<T> cosines(terms, 1);
        integrals_ = {{cosines.series_of(values[0]), cycles},
                      {cosines.series_of(values[1]), cycles},
                      {cosines.series_of(values[2]), cycles}};
        frequency = T(1) / integrals_.lambda.mean();
        t_rate = integrals_.t.mean() * frequency;
        phi_rate = integrals_.phi.mean() * frequency;
    }

    /// Mino time at an angle, and how far t and phi are ahead of their means there.
    [[nodiscard]] Elapsed<T> operator()(const T& angle) const {
        const Complex<T> turn = cis(T(T(cycles_) * angle));
        const T ahead = integrals_.lambda.oscillation(turn);
        return {T(angle * integrals_.lambda.mean() + ahead), T(integrals_.t.oscillation(turn) - t_rate * ahead),
                T(integrals_.phi.oscillation(turn) - phi_rate * ahead)};
    }

    // In Mino time.
    T frequency = T(0), t_rate = T(0), phi_rate = T(0);

private:
    int cycles_ = 1;
    Elapsed<PeriodicIntegral<T>> integrals_;
};

/// r - r3 = (r2 - r3) / dn^2(K w / pi), with the parameter (r1 - r2) / (r1 - r3). This angle w lies between the
/// eccentric anomaly, which suits the apoapsis, and Mino time, which suits the whirl next to the separatrix.
/// cos(theta) = z cos(chi), and the polar part of phi is arg(|x| cos(chi) +- i sin(chi)) plus a smooth remainder.
template <class T>
class GeodesicMotion : public OrbitElements<T>, public GeodesicConstants<T> {
public:
    struct Radial {
        T r, above_horizon, Delta, P;
        T velocity; // dr/dlambda
        Elapsed<T> rates;
    };

    struct Polar {
        T cosine, sine; // of theta
        T velocity;     // dtheta/dlambda times sin(theta)
        T azimuth;      // arg(|x| cos(chi) +- i sin(chi)), less +-chi
        Elapsed<T> rates;
    };

    GeodesicMotion(const OrbitElements<T>& elements, const GeodesicConstants<T>& constants)
        : OrbitElements<T>(elements), GeodesicConstants<T>(constants), kappa(kappa_of(elements.spin)),
          sense(sense_of(elements.x)), width_(T(2) * elements.e * constants.r1 / (T(1) + elements.e)),
          complement_((constants.r2 - constants.r3) / (constants.r1 - constants.r3)),
          jacobi_(T(width_ / (constants.r1 - constants.r3)), complement_) {
        const T zz = (T(1) - this->x) * (T(1) + this->x);
        const T& a = this->spin;
        z = zz == T(0) ? T(0) : T(sqrt(zz));
        const double modulus =
            static_cast<double>(T(a * a * this->beta * zz / (this->J * this->J + a * a * this->beta)));
        polar_decay = std::acosh(2 / (modulus + 1e-200) - 1);
        radial = {1, jacobi_.decay(), [&](const T& w) { return radial_point(w).rates; }};
        polar = {2, polar_decay, [&](const T& chi) { return polar_rates(sine_squared(sin(chi))); }};
        Gamma = radial.t_rate + polar.t_rate;
        precession = radial.phi_rate + polar.phi_rate;
        if (is_equatorial()) return;
        L_cot_squared = T(sense) * polar.frequency + polar.phi_rate - this->L;
        cos_squared = Oscillation<T>(2, polar_decay, [&](const T& chi) {
                          const Elapsed<T> rates = polar_rates(sine_squared(sin(chi)));
                          return Elapsed<T>{rates.lambda, T(rates.lambda * zz * power(T(cos(chi)), 2)), T(0)};
                      }).t_rate;
    }

    [[nodiscard]] bool is_circular() const { return is_zero(this->e); }
    [[nodiscard]] bool is_equatorial() const { return is_zero(z); }
    [[nodiscard]] double radial_decay() const { return jacobi_.decay(); }

    /// Roughly the angular velocity at periapsis.
    [[nodiscard]] double periapsis_frequency() const {
        const Elapsed<T> rates = radial_point(T(0)).rates;
        return std::abs(static_cast<double>(
            T((T(sense) * polar.frequency * rates.lambda + rates.phi) / (rates.t + polar.t_rate * rates.lambda))));
    }

    /// How far that is above its mean, over Omega_r: the width in n of a spectrum, for each unit of k + m.
    [[nodiscard]] double sweep() const {
        if (this->e == T(0)) return 0;
        return std::max(periapsis_frequency() - std::abs(static_cast<double>(frequency(1, 0, 0))), 0.0) /
               static_cast<double>(frequency(0, 0, 1));
    }

    /// theta goes as the root of 1 - x^2.
    void check_has_derivatives([[maybe_unused]] const char* function) const {
        if constexpr (requires { scalar_traits<T>::is_zero(z); }) {
            if (z == T(0) && !is_zero(T(this->x - T(sense))))
                refuse(function, "x", this->x, {"-1 < x < 1, for a derivative in x"});
        }
    }

    /// m Omega_phi + k Omega_theta + n Omega_r. Without spin it is exactly 0 where it should be.
    [[nodiscard]] T frequency(int m, int k, int n) const {
        return ((T(k) + T(sense) * T(m)) * polar.frequency + T(m) * precession + T(n) * radial.frequency) / Gamma;
    }

    [[nodiscard]] Radial radial_point(const T& w) const {
        const T& a = this->spin;
        const auto [sn, cn, dn] = jacobi_(T(w / T(2)));
        const T outward = width_ * complement_ * sn / (dn * dn);
        const T r = this->r2 + outward * sn;
        const T above_horizon = (r - T(1)) - kappa;
        const T Delta = above_horizon * (above_horizon + kappa + kappa);
        const T P = this->E * (r * r + a * a) - a * this->L;
        const T root = sqrt(T(this->beta * (this->r1 - this->r3) * (r - this->r4)));
        const T lambda = jacobi_.period_ratio() / root;
        return {r,
                above_horizon,
                Delta,
                P,
                T(outward * cn / dn * root),
                {lambda, T(lambda * ((r * r + a * a) * P / Delta + a * this->L)),
                 T(lambda * a * (T(2) * this->E * r - a * this->L) / Delta)}};
    }

    [[nodiscard]] Polar polar_point(const T& chi) const {
        const auto [cosine, sine] = cis(chi);
        const T size = this->x * T(sense);
        const T square = sine_squared(sine);
        const Elapsed<T> rates = polar_rates(square);
        const T azimuth =
            square == T(0) ? T(0) : T(atan2(T((T(1) - size) * sine * cosine), T(size * cosine * cosine + sine * sine)));
        return {T(z * cosine), T(sqrt(square)), T(z * sine / rates.lambda), T(T(sense) * azimuth), rates};
    }

    T kappa;
    int sense; // the sign of x
    T z = T(0);
    double polar_decay = 0;
    Oscillation<T> radial, polar;
    T Gamma = T(0);                             // the mean of dt/dlambda
    T precession = T(0);                        // the mean of dphi/dlambda, less `sense` times the polar frequency
    T L_cot_squared = T(0), cos_squared = T(0); // their means, for the flux of Q

private:
    [[nodiscard]] T sine_squared(const T& sin_chi) const {
        return this->x * this->x + (T(1) - this->x) * (T(1) + this->x) * sin_chi * sin_chi;
    }

    [[nodiscard]] Elapsed<T> polar_rates(const T& sine_squared) const {
        const T aa = this->spin * this->spin;
        const T speed = sqrt(T(this->J * this->J + aa * this->beta * sine_squared)); // dchi/dlambda
        return {T(T(1) / speed), T(-aa * this->E * sine_squared / speed),
                T(-this->x * aa * this->beta / (speed * (this->J + speed)))};
    }

    T width_;      // r1 - r2
    T complement_; // of the parameter
    Jacobi<T> jacobi_;
};

} // namespace pnmodes::detail
