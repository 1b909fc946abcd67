// The particle's orbit and the black hole, as the exact modes need them.
#pragma once

#include <vector>

#include "../math/spheroidal.hpp"
#include "../orbits/circular.hpp"
#include "source_term.hpp"

namespace pnmodes::detail {

template <class W>
struct SourceOrbit {
    SourceOrbit(const Orbits<W>& orbits, const W& speed)
        : a(orbits.spin()), kappa(kappa_of(a)), v(speed), Omega(power(v, 3)), radius(orbits.radius(v)),
          time_dilation(orbits.time_dilation(v)), pi(detail::pi<W>()) {}

    [[nodiscard]] W above_horizon() const { return (radius - W(1)) - kappa; }

    /// K / m at the horizon, which changes sign where Omega is the horizon's.
    [[nodiscard]] W horizon_mismatch() const { return W(2) * (W(1) + kappa) * Omega - a; }

    /// chi / m, the integral of K / Delta that tends to Omega r*.
    [[nodiscard]] W wave_phase() const {
        const W outer = above_horizon();
        const W inner = outer + kappa + kappa;
        return Omega * (radius + W(2) * log(W(inner / W(2)))) +
               horizon_mismatch() / (kappa + kappa) * log(W(outer / inner));
    }

    /// In complex numbers, or in anything that is made from them.
    template <class F = Complex<W>>
    [[nodiscard]] SourcePoint<F> point(int m) const {
        const auto real = [](const W& x) { return F(Complex<W>(x)); };
        const auto imaginary = [](const W& x) { return F(Complex<W>(W(0), x)); };
        const W A = W(1) - a * Omega;
        const W outer = above_horizon() / radius;
        return {real(W(1) / radius),
                real(outer * (outer + (kappa + kappa) / radius)),
                imaginary(a),
                real(A),
                imaginary(W(m) * Omega * radius),
                imaginary(Omega * radius - a * A / radius),
                m};
    }

    W a, kappa, v, Omega, radius, time_dilation, pi;
};

/// The values at the equator of the harmonics of one m > 0.
template <class W>
class Equator {
public:
    Equator(int m, const W& pi) : m_(m), lowest_(std::max(m, 2)), pi_(pi) {}

    template <class T>
    EquatorialValues<W> operator()(const Spheroidal<T>& S, const W& c) {
        extend(S.last());
        EquatorialValues<W> sums{W(0), W(0), W(0)};
        for (int j = S.first; j <= S.last(); ++j) {
            const auto& b = at(S.coefficients, j - S.first);
            const EquatorialValues<W>& spherical = at(values_, j - lowest_);
            sums = {W(sums.S + b * spherical.S), W(sums.S1 + b * spherical.S1), W(sums.S2 + b * spherical.S2)};
        }
        return with_spheroidicity(sums, c);
    }

private:
    void extend(int last) {
        while (length(steps_) <= last + m_)
            steps_.push_back(equatorial_step(at(steps_, length(steps_) - 2), length(steps_)));
        for (int j = lowest_ + length(values_); j <= last; ++j) {
            const W unit = equatorial_unit({j, m_}, W(W(2 * j + 1) * at(steps_, j + m_) * at(steps_, j - m_)), pi_);
            const auto [S, S1, S2] = spherical_values({j, m_});
            values_.push_back({W(unit * W(S)), W(unit * W(S1)), W(unit * W(S2))});
        }
    }

    int m_;
    int lowest_;
    W pi_;
    std::vector<W> steps_{W(1), W(1)};
    std::vector<EquatorialValues<W>> values_;
};

} // namespace pnmodes::detail
