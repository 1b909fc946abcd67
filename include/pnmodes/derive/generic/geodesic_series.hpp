// The geodesic of orbits/geodesic as series in w = i u and e, where u = p^(-1/2). Its angles are those of
//   r = p / (1 + e cos(psi)),     cos(theta) = z cos(chi),     z^2 = 1 - x^2.
// With b = i a every formula has real coefficients, once each rate in Mino time but that of t is divided by i. Such
// rates are marked "over i".
#pragma once

#include <array>
#include <utility>

#include "../../algebra/fourier_series.hpp"
#include "../../support/shared_map.hpp"
#include "../../teukolsky/generic/harmonic_index.hpp"

namespace pnmodes::detail {

template <class C>
struct Inclination {
    C x, z;
};

/// The constants of the motion, each to `order` beyond its first term. The radial potential is
///   (1 - E^2)(r1 - r)(r - r2)(r^2 - sum r + product),
/// and the powers of r in it give the equations below. Each pass gains w^2.
template <class C>
struct ConstantSeries {
    using Series = DoubleSeries<C>;

    ConstantSeries(const C& b, const C& x, Exponents order)
        : one(C(1), {0, 0}, order), inverse_p(-one.shifted({2, 0})), B(one), E(one), J(one.shifted({-1, 0})) {
        const C two(2);
        const C aa = -(b * b);
        C zz(1);
        zz += -(x * x);
        for (int pass = 0; pass <= order.w / 2 + 1; ++pass) {
            beta = B * inverse_p * (one - one.shifted({0, 2}));
            E = raised(one - beta, 1, 2);
            const Series aa_beta = aa * beta;
            const Series rest = two * (B * sum) + beta * product - aa_beta - zz * aa_beta;
            J = raised(B + inverse_p * rest, 1, 2).shifted({-1, 0});
            const Series over_Bp = inverse_p * raised(B, -1);
            product = C(aa * zz) * ((aa_beta - J * J) * over_Bp);
            sum = two * ((zz * aa_beta - J * J - C(two * b * x) * (E * J) + aa * (E * E) - B * product) * over_Bp);
            B = one - ratio<C>(1, 2) * (beta * sum);
        }
    }

    Series one, inverse_p;
    Series B; // beta p / (1 - e^2)
    Series E;
    Series J;    // over i; L = x J
    Series beta; // 1 - E^2
    Series sum, product;
};

/// One of the two oscillations, from the rates of its angle, of t and of phi in Mino time.
template <class C>
struct OscillationSeries {
    using Series = DoubleSeries<C>;
    using Fourier = FourierSeries<C>;

    OscillationSeries() = default;

    /// The angle's rate over i is speed / w, and phi's is b phi_rate.
    OscillationSeries(const Fourier& speed, const Fourier& t_rate, const Fourier& phi_rate) {
        const Fourier slowness = raised(speed, -1);
        const Series mean_speed = raised(slowness[0], -1);
        frequency = mean_speed.shifted({-1, 0});
        weight = mean_speed * slowness;
        const auto mean_and_swing = [&](const Fourier& rate) {
            const Series mean = (rate * weight)[0];
            return std::pair(mean, ((rate - Fourier(mean)) * slowness).shifted(1).integrated());
        };
        std::tie(t_mean, t_swing) = mean_and_swing(t_rate);
        std::tie(phi_mean, phi_swing) = mean_and_swing(phi_rate);
    }

    Series frequency; // over i
    Fourier weight;   // of a mean over Mino time
    Series t_mean, phi_mean;
    Fourier t_swing;   // i omega (t - its mean) is -i omega t_swing
    Fourier phi_swing; // i (phi - its mean) is b phi_swing
};

/// A harmonic has the frequency m Omega_precession + K Omega_theta + n Omega_r, where K = k + m for x >= 0 and k - m
/// below. In these terms nothing changes at x = 0.
struct TurnCounts {
    int m, K, n;

    /// `sense` is the sign of x.
    static TurnCounts of(const HarmonicIndex& index, int sense) {
        return {index.m, index.k + sense * index.m, index.n};
    }
    [[nodiscard]] HarmonicIndex index(int l, int sense) const { return {l, m, K - sense * m, n}; }

    friend auto operator<=>(const TurnCounts&, const TurnCounts&) = default;

    /// The power of u at which the frequency starts.
    [[nodiscard]] int frequency_power() const { return K + n != 0 ? 3 : K != 0 ? 5 : 6; }

    /// Its first term over that power of u, and over a if the power is 6.
    [[nodiscard]] int frequency_factor() const { return K + n != 0 ? K + n : K != 0 ? 3 * K : 2 * m; }

    [[nodiscard]] bool is_static(bool has_spin) const { return K == 0 && n == 0 && (m == 0 || !has_spin); }
};

template <class C>
class GeodesicSeries {
public:
    using Series = DoubleSeries<C>;
    using Fourier = FourierSeries<C>;

    enum Motion { radial, polar };

    /// To `terms` powers of w. The reach is that of the radial motion.
    GeodesicSeries(const C& ia, const Inclination<C>& tilt, int terms, Reach reach)
        : b(ia), inclination(tilt), constants(b, tilt.x, {std::max(terms, 4), reach.e_order}),
          cosine(C(tilt.z * ratio<C>(1, 2)) * (turn(1) + turn(-1))),
          eta(Fourier(tilt.x * constants.one) - C(tilt.z * ratio<C>(1, 2)) * (turn(1) - turn(-1))) {
        expand_radial(reach);
        expand_polar();
        const Series Gamma = motions[radial].t_mean + motions[polar].t_mean;
        inverse_Gamma = raised(Gamma.shifted({4, 0}), -1).shifted({4, 0});
        precession_over_b = -((motions[radial].phi_mean + motions[polar].phi_mean) * inverse_Gamma);
        i_Omega = {b * precession_over_b, -(motions[polar].frequency * inverse_Gamma),
                   -(motions[radial].frequency * inverse_Gamma)};
    }

    [[nodiscard]] Series i_omega(TurnCounts turns) const {
        const Series sum = C(turns.m) * i_Omega[0] + C(turns.K) * i_Omega[1] + C(turns.n) * i_Omega[2];
        return sum.starting_at(turns.frequency_power());
    }

    /// The logarithm of a frequency over its first term.
    [[nodiscard]] Series relative_log(TurnCounts turns) const {
        const int first = turns.frequency_power();
        const Series scaled = first == 6 ? C(turns.m) * precession_over_b : i_omega(turns);
        return logarithm(ratio<C>(first == 5 ? 1 : -1, turns.frequency_factor()) * scaled.shifted({-first, 0}));
    }

    /// What one motion adds to e^(i omega t - i m phi), besides the turns of its own angle, for one of the three counts
    /// of a harmonic: 0 for m, 1 for K and 2 for n.
    [[nodiscard]] const Fourier& phase_factor(Motion motion, int which, int count) const {
        return phase_factors_.get({motion, which, count}, [&] {
            if (count == 0) return turn(0);
            if (count < 0) return phase_factor(motion, which, -count).reflected();
            if (count > 1) return phase_factor(motion, which, count - 1) * phase_factor(motion, which, 1);
            const OscillationSeries<C>& own = at(motions, motion);
            Fourier exponent = -(at(i_Omega, which) * own.t_swing);
            if (which == 0) exponent = exponent - b * own.phi_swing;
            if (which == (motion == polar ? 1 : 2)) exponent = exponent + own.weight.integrated();
            exponent = exponent.truncated(constants.one.order());
            return turn(0) + taylor_terms(exponent, [](int k) { return ratio<C>(1, k); });
        });
    }

    /// The phase factor of n, times the weight and the factor of the source's terms with W^W_power: N^(2 - W_power) for
    /// the radial motion, and V^W_power for the polar one.
    [[nodiscard]] const Fourier& source_factor(Motion motion, int W_power, int n) const {
        return source_factors_.get({motion, W_power, n}, [&] {
            if (n != 0) return source_factor(motion, W_power, 0) * phase_factor(motion, 2, n);
            Fourier result = at(motions, motion).weight;
            for (int i = 0; i < (motion == polar ? W_power : 2 - W_power); ++i)
                result = result * at(velocities_, motion);
            return result;
        });
    }

    C b;
    Inclination<C> inclination;
    ConstantSeries<C> constants;
    Fourier cosine; // of theta
    Fourier eta;    // x - i z sin(chi). On a great circle, W is -i J sin(theta) / eta
    std::array<OscillationSeries<C>, 2> motions;
    Series inverse_Gamma, precession_over_b;
    std::array<Series, 3> i_Omega; // of the precession, of theta and of r

private:
    [[nodiscard]] Fourier turn(int harmonic) const { return Fourier(constants.one, harmonic); }

    void expand_radial(Reach reach) {
        const auto& [unit, inverse_p, B, E, J, beta, sum, product] = constants;
        const C aa = -(b * b);
        const Fourier one(unit, 0, reach);
        const Series half_e = ratio<C>(1, 2) * unit.shifted({0, 1});
        const Fourier up(half_e, 1, reach);
        const Fourier down(half_e, -1, reach);
        const Fourier p_over_r = one + up + down;
        const Fourier inverse_r = inverse_p * p_over_r;
        const Fourier inverse_rr = inverse_r * inverse_r;
        const Series aL = C(b * inclination.x) * J;

        const Fourier speed = raised(B * (one - sum * inverse_r + product * inverse_rr), 1, 2);
        const Fourier rr_over_Delta = raised(one - C(2) * inverse_r + aa * inverse_rr, -1);
        const Fourier rr_plus_aa = one + aa * inverse_rr; // this and P are over r^2
        const Fourier P = E * rr_plus_aa - aL * inverse_rr;
        const Fourier t_rate = (rr_plus_aa * P * rr_over_Delta * raised(p_over_r, -2)).shifted(-4) + aL * one;
        motions[radial] = {speed, t_rate, (aL * inverse_rr - C(2) * (E * inverse_r)) * rr_over_Delta};
        velocities_[radial] = (P - (speed * (up - down)).shifted(1)) * rr_over_Delta; // N
    }

    /// (dchi/dlambda)^2 = J^2 + a^2 beta sin^2(theta), and phi's rate is that on a great circle plus
    /// x (J - dchi/dlambda) / sin^2(theta).
    void expand_polar() {
        const auto& [unit, inverse_p, B, E, J, beta, sum, product] = constants;
        const C& x = inclination.x;
        const Fourier sine_squared = turn(0) - cosine * cosine;
        const Fourier speed =
            raised(Fourier((J * J).shifted({2, 0})) + (C(b * b) * beta * sine_squared).shifted(2), 1, 2);
        const Fourier mean = ratio<C>(1, 2) * (speed + Fourier(J.shifted({1, 0})));
        const Fourier excess = (C(b * ratio<C>(1, 2)) * beta * raised(mean, -1)).shifted(1); // over b
        motions[polar] = {speed, C(b * b) * E * sine_squared, C(-x) * excess};
        velocities_[polar] = Fourier(J) + b * eta * (Fourier(E) + excess * (Fourier(x * unit) - eta)); // V
    }

    std::array<Fourier, 2> velocities_; // N, and V = W eta / sin(theta)
    SharedMap<std::array<int, 3>, Fourier> phase_factors_, source_factors_;
};

} // namespace pnmodes::detail
