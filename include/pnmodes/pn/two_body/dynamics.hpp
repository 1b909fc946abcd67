// The circular orbits of two bodies, from the series of their energy.
#pragma once

#include <algorithm>
#include <vector>

#include "../../math/roots.hpp"
#include "../../math/series.hpp"
#include "../../orbits/dynamics.hpp"

namespace pnmodes {

/// The circular orbits of two bodies, as the dynamics() of a two-body model gives them. An inspiral ends at the least
/// energy. It ends sooner at the light ring of a Kerr hole with the spin S = m1^2 chi1 + m2^2 chi2, or where a
/// diverging Taylor flux has fallen to a tenth of the quadrupole formula's.
template <class T>
class TwoBodyDynamics {
public:
    /// Finds the last orbit for the binding energy E = -(nu v^2 / 2) energy(v). The series may be at most linear in ln
    /// v.
    TwoBodyDynamics(const TwoBodies<T>& bodies, const Series<T>& energy)
        : bodies_(bodies), kerr_(name, detail::TwoBodyVariables<T>(name, bodies).S) {
        using namespace detail;
        energy.for_each([&](int k, int j, const T& c) {
            slope_.push_back({k, j, T(c * T(k + 2) / T(2))});
            if (j > 0) slope_.push_back({k, j - 1, T(c * T(j) / T(2))});
        });
        last_v_ = kerr_.light_ring().v;
        end_at_first_root(Ending::least_energy, [&](const T& v) { return slope(v); });
    }

    /// Finds the last orbit as the other constructor does, but ends sooner if relative_flux(v) falls to 0.1. That
    /// function is the flux over the quadrupole formula's, and is not kept.
    template <class Flux>
    TwoBodyDynamics(const TwoBodies<T>& bodies, const Series<T>& energy, Flux relative_flux)
        : TwoBodyDynamics(bodies, energy) {
        end_at_first_root(Ending::failing_flux, [&](const T& v) { return T(T(10) * relative_flux(v) - T(1)); });
    }

    /// The mass ratio and the two spins.
    [[nodiscard]] const TwoBodies<T>& bodies() const { return bodies_; }

    /// What sets the last orbit: least_energy, light_ring or failing_flux.
    [[nodiscard]] Ending ending() const { return ending_; }

    /// The v of the last orbit, where an inspiral ends.
    [[nodiscard]] T last_velocity() const { return detail::working(last_v_); }

    /// 2^(-1/3), at which Omega = 1/2. Every v must be below it.
    static T velocity_limit() { return detail::two_body_velocity_limit<T>(); }

    /// dE/dv over nu. `distance` is last_velocity() - v with all its digits, which keeps the slope accurate where it
    /// vanishes.
    [[nodiscard]] T energy_slope(const T& v, const T& distance) const {
        return -v * (ending_ == Ending::least_energy ? T(-distance * divided_difference(v)) : slope(v));
    }

    /// The radius at v, in units of M. It is a mere label: that of a test mass with the same frequency, around a hole
    /// of spin S.
    [[nodiscard]] T radius(const T& v) const { return kerr_.radius(v); }

    /// The v at a radius, which is the inverse of radius(v).
    [[nodiscard]] T velocity(const T& radius) const { return kerr_.velocity(radius); }

private:
    static constexpr const char* name = "TwoBodyDynamics";

    /// A published term has ln v at most once, and a test mass's has none.
    struct Term {
        int v_power, lnv_power;
        T coefficient;
    };

    /// -(dE/dv) / (nu v)
    [[nodiscard]] T slope(const T& v) const {
        using namespace detail;
        const T lnv = log(v);
        T sum(0);
        for (const auto& [k, j, c] : slope_) sum += working(c) * power(v, k) * power(lnv, j);
        return sum;
    }

    /// (slope(V) - slope(v)) / (V - v) for the last orbit V, term by term so that nothing cancels.
    [[nodiscard]] T divided_difference(const T& v) const {
        using namespace detail;
        const T V = last_velocity();
        const T ratio = v / V;
        const T of_logarithm = (ratio == T(1) ? T(1) : T(log(ratio) / (ratio - T(1)))) / V;
        T sum(0);
        for (const auto& [k, j, c] : slope_) {
            T of_power(0);
            for (int n = 0; n < k; ++n) of_power = of_power * v + power(V, n);
            sum += working(c) * (j == 0 ? of_power : T(of_power * log(v) + power(V, k) * of_logarithm));
        }
        return sum;
    }

    /// Moves the end to where a function that starts out positive first falls to 0, if it does so sooner.
    template <class Function>
    void end_at_first_root(Ending cause, Function f) {
        constexpr int steps = 48;
        const auto point = [&](int i) { return T(last_v_ * T(i) / T(steps)); };
        int i = steps / 8;
        while (i <= steps && f(point(i)) > T(0)) ++i;
        if (i > steps) return;
        const T step = detail::cube_root(detail::epsilon<T>()) / T(4);
        const auto tangent = [&](const T& v) {
            return detail::Tangent<T>{T(-f(v)), T((f(T(v - step)) - f(T(v + step))) / (step + step))};
        };
        last_v_ = detail::find_root(tangent, point(i - 1), point(i), T((point(i - 1) + point(i)) / T(2)));
        ending_ = cause;
    }

    TwoBodies<T> bodies_;
    detail::Orbits<T> kerr_;
    std::vector<Term> slope_;
    T last_v_ = T(0);
    Ending ending_ = Ending::light_ring;
};

} // namespace pnmodes
