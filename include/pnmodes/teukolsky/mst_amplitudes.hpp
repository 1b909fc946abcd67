// The MST solution in numbers (Section III), each with an estimate of its rounding error.
#pragma once

#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "../math/gamma.hpp"
#include "../support/prepared.hpp"
#include "renormalized_nu.hpp"
#include "source_orbit.hpp"

namespace pnmodes::detail {

template <class W>
class MstAmplitudes {
public:
    using E = Estimate<W>;
    using Expansion = MstSeries<E>;

    /// R and r R'
    struct Jet {
        E value, slope;
    };

    MstAmplitudes(Mode mode, const W& omega, const W& spin, const W& lambda_second_order)
        : m_(mode.m), omega_(omega), a_(spin), kappa_(kappa_of(spin)),
          series_(find_nu(mode.l, parameters(lambda_second_order)),
                  mst_depth(mode.l, 2 * static_cast<double>(omega), digits<W>()), E(0)) {
        const Expansion& s = series_;
        for (const E& offset : std::array{s.offset, -s.offset}) {
            for (const E& argument : std::array{E(2) * offset, offset + s.x, offset - s.x, offset - s.y / s.kappa})
                gammas_.push_back({argument.value, gamma_ratio(argument)});
        }
        gammas_.push_back({-(s.x + s.y / s.kappa).value, gamma_ratio(-(s.x + s.y / s.kappa))});
        K_ = {matching_constant(s), matching_constant(s.reflected())};
    }

    [[nodiscard]] const Expansion& series() const { return series_; }
    [[nodiscard]] Expansion with_depth(int depth) const { return {series_, std::max(depth, length(series_.up)), E(0)}; }

    /// The Coulomb series converge like (2 kappa / (r - r_-))^|n|.
    [[nodiscard]] Expansion series_for(const W& r) const {
        const double gain = std::log2(static_cast<double>(W(from_inner_horizon(r) / (W(2) * kappa_))));
        return with_depth(
            2 * series_.l + 16 +
            static_cast<int>(16 * static_cast<double>(omega_) + (1.25 * digits<W>() + 4 * series_.l) / gain));
    }

    /// K_nu of a series, from the formula for N = 0.
    [[nodiscard]] E matching_constant(const Expansion& s) const {
        const E gammas = Gamma(3, -(s.x + s.y / s.kappa)) / Gamma(s.whole + 1, s.offset - s.y / s.kappa) *
                         s.matching_gammas(gamma_function()) / s.coulomb_norm(gamma_function());
        return E(4) * exp(s.kappa * s.x) * gammas * s.matching_quotient() / to_nu(W(W(4) * omega_ * kappa_), s, 2);
    }

    [[nodiscard]] E incident() const {
        const Expansion& s = series_;
        const E plus = s.offset + s.x;
        const E minus = s.offset - s.x;
        const E mixture = K_[0] + incident_ratio() * K_[1];
        const E A_plus = exp(-(s.x * log_of(W(2))) - half_pi_epsilon()) * quarter_turns(s.whole + 3, s.offset) *
                         Gamma(s.whole + 3, plus) / Gamma(s.whole - 1, minus) * s.plain_sum() / E(8);
        return mixture * A_plus * exp(-far_phase()) / real(omega_);
    }

    [[nodiscard]] E reflected() const {
        const Expansion& s = series_;
        const E A_minus = E(2) * exp(s.x * log_of(W(2)) - half_pi_epsilon()) * quarter_turns(1 - s.whole, -s.offset) *
                          s.alternating_sum();
        const E mixture = K_[0] + quarter_turns(1 + 2 * s.whole, E(2) * s.offset) * K_[1];
        return real(power(omega_, 3)) * mixture * A_minus * exp(far_phase());
    }

    [[nodiscard]] E transmitted() const {
        const Expansion& s = series_;
        const E phase = (s.kappa * s.x + s.y) * real(W(W(0.5) + log(kappa_) / (W(1) + kappa_)));
        return exp(phase) * s.plain_sum() / real(power(W(W(2) * kappa_), 4));
    }

    /// R_C of a series that is deep enough for r.
    [[nodiscard]] Jet coulomb(const Expansion& s, const W& r) const {
        const W distance = from_inner_horizon(r);
        const W z = omega_ * distance;
        if (z > W(digits<W>() + 4 * s.l))
            fail<accuracy_error>("MstSolution",
                                 {"at omega r = ", z, " the Coulomb series cancels in every digit of this type"});
        const Jet P = coulomb_sum(s, z);
        const E iz = imaginary(z);
        const W outside = distance - W(2) * kappa_;
        const E exponent = E(2) - (s.x + s.y / s.kappa) / E(2);
        const E front = real(W(z * z)) * to_nu(W(W(2) * z), s, 0) * exp(exponent * log_of(W(outside / distance)) - iz) *
                        s.coulomb_norm(gamma_function());
        const E front_slope = s.nu(2) + exponent * real(W(W(2) * kappa_ / outside)) - iz;
        return {front * P.value, front * (P.slope + front_slope * P.value) * real(W(r / distance))};
    }

    [[nodiscard]] Jet ingoing(const W& r) const {
        const Expansion deep = series_for(r);
        const Jet first = coulomb(deep, r);
        const Jet second = coulomb(deep.reflected(), r);
        return {K_[0] * first.value + K_[1] * second.value, K_[0] * first.slope + K_[1] * second.slope};
    }

    /// A multiple of R^up, which has no incident wave.
    [[nodiscard]] Jet outgoing(const W& r) const {
        const Expansion deep = series_for(r);
        const Jet first = coulomb(deep, r);
        const Jet second = coulomb(deep.reflected(), r);
        const E ratio = incident_ratio();
        return {second.value - ratio * first.value, second.slope - ratio * first.slope};
    }

    /// r^2 R'', by the radial equation Delta R'' = Delta' R' - ((K^2 + 2iK Delta') / Delta - 8 i omega r - lambda) R.
    [[nodiscard]] E second_derivative(const Jet& R, const W& r) const {
        const W distance = from_inner_horizon(r);
        const E f = real(W(distance * (distance - W(2) * kappa_) / (r * r)));
        const E slope = real(W(W(2) - W(2) / r));
        const E iK = imaginary(W(omega_ * r + a_ * (a_ * omega_ - W(m_)) / r));
        const E potential = iK * (E(2) * slope - iK) / f - E(8) * imaginary(W(omega_ * r)) - lambda();
        return (slope * R.slope - potential * R.value) / f;
    }

    /// Z_lm = pi (dt/dtau) {R^in} / (2 i omega r0^2 B^inc), for the orbit of this frequency.
    [[nodiscard]] E Z(const SourceOrbit<W>& orbit, const EquatorialValues<W>& equator) const {
        const Jet R = ingoing(orbit.radius);
        const auto point = orbit.template point<E>(m_);
        const auto [value, slope] = point.weights(lambda(), {real(equator.S), real(equator.S1), real(equator.S2)});
        const E front({W(0), W(-pi_ * orbit.time_dilation / (W(2) * omega_ * orbit.radius) / orbit.radius)}, series_.l);
        return front * (value * R.value + slope * (R.slope - E(m_) * point.iB / point.f * R.value)) / incident();
    }

    static E real(const W& value) { return E(Complex<W>(value), E::rounding); }
    static E imaginary(const W& value) { return E({W(0), value}); }

private:
    [[nodiscard]] MstParameters<E> parameters(const W& lambda_second_order) const {
        const E x = imaginary(W(W(2) * omega_));
        if (is_zero(a_)) return MstParameters<E>::without_spin(x);
        return {x, x - E({W(0), W(W(m_) * a_)}, E::rounding), real(kappa_), E(Complex<W>(lambda_second_order), 1)};
    }

    /// The incident wave of R_C for -nu - 1, over that for nu: -i e^(-i pi nu) sin pi(nu + x) / sin pi(nu - x).
    [[nodiscard]] E incident_ratio() const {
        const E plus = series_.offset + series_.x;
        const E minus = series_.offset - series_.x;
        const E sines = Gamma(0, minus) * Gamma(1, -minus) / (Gamma(0, plus) * Gamma(1, -plus));
        return quarter_turns(-1 - 2 * series_.whole, E(-2) * series_.offset) * sines;
    }

    [[nodiscard]] E lambda() const { return series_.lambda(); }
    [[nodiscard]] W from_inner_horizon(const W& r) const { return r - a_ * a_ / (W(1) + kappa_); }
    [[nodiscard]] E half_pi_epsilon() const { return real(W(pi_ * omega_)); }

    /// i (epsilon ln epsilon - (1 - kappa) epsilon / 2)
    [[nodiscard]] E far_phase() const { return series_.x * real(W(log(W(W(2) * omega_)) - (W(1) - kappa_) / W(2))); }

    static E log_of(const W& value) { return real(log(value)); }

    /// i^(whole + offset)
    [[nodiscard]] E quarter_turns(int whole, const E& offset) const {
        const E part = exp(imaginary(W(pi_ / 2)) * offset);
        return E(detail::quarter_turns(part.value, whole), part.variance);
    }

    /// Gamma(3 + s) / 2
    [[nodiscard]] Complex<W> gamma_ratio(const E& s) const {
        for (const auto& [argument, ratio] : gammas_) {
            if (argument == s.value) return ratio;
        }
        return prepared<W>([] { return GammaFunction<W>(); }).ratio(3, s.value);
    }

    /// Gamma(whole + s). The poles are taken as factors, so that a tiny s keeps its digits.
    [[nodiscard]] E Gamma(int whole, const E& s) const {
        const auto size = static_cast<long double>(s.size());
        E value(gamma_ratio(s) * W(2), 10 + 30 * (s.variance + 1) * size * size);
        for (int k = 3; k < whole; ++k) value = value * (E(k) + s);
        for (int k = whole; k < 3; ++k) value = value / (E(k) + s);
        return value;
    }

    [[nodiscard]] auto gamma_function() const {
        return [this](int whole, const E& s) { return Gamma(whole, s); };
    }

    /// base^(nu + n)
    static E to_nu(const W& base, const Expansion& s, int n) {
        const int whole = s.whole + n;
        const E size(Complex<W>(power(base, magnitude(whole))), E::rounding * whole * whole);
        return (whole < 0 ? E(1) / size : size) * exp(s.offset * log_of(base));
    }

    /// P and z P'. Each Kummer series stops where its terms no longer count in P, even if a near pole lies ahead.
    static Jet coulomb_sum(const Expansion& s, const W& z) {
        const E iz = imaginary(z);
        const Complex<W> twice = s.offset.value * W(2);
        const W from_pole = one_norm(twice - W(std::round(static_cast<double>(twice.re))));
        const W negligible = epsilon<W>() * std::min(from_pole, W(1)) / W(1 << 20);
        Jet P{E(0), E(0)};
        const auto add_kummer = [&](int n, const E& weight) {
            const W floor = n == 0 ? negligible : W(negligible * P.value.size());
            const W size = weight.size();
            Jet phi{E(0), E(0)};
            E term(1);
            for (int j = 0; j < 20 * (digits<W>() + s.l); ++j) {
                phi = {phi.value + term, phi.slope + term * E(n + j)};
                if (W(j + 1) > W(4) * z && size * term.size() < floor) break;
                term = term * s.kummer_step(n, j) * iz;
            }
            P = {P.value + weight * phi.value, P.slope + weight * phi.slope};
        };
        add_kummer(0, E(1));
        for (const int direction : {1, -1}) {
            const E last = s.for_each_term(direction, [&](int n) { return s.coulomb_step(n) * iz; }, add_kummer);
            P = {cut_after(P.value, last), cut_after(P.slope, last)};
        }
        return P;
    }

    int m_;
    W omega_, a_, kappa_;
    Expansion series_;
    W pi_ = prepared<W>([] { return pi<W>(); });
    std::vector<std::pair<Complex<W>, Complex<W>>> gammas_; // the few s that recur, with their gamma_ratio
    std::array<E, 2> K_;                                    // for nu and for -nu - 1
};

} // namespace pnmodes::detail
