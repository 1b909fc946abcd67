// The exact modes of one orbit and one m > 0, solved as they are asked for.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "../model/flux.hpp"
#include "mst_amplitudes.hpp"
#include "radial_waves.hpp"
#include "source_orbit.hpp"

namespace pnmodes::detail {

enum class Basis { spherical, spheroidal };

template <class T>
class ExactModes {
    using W = Wide<T>;
    static constexpr int width = radial_width<T>;

public:
    /// The spherical modes need longer harmonics: the modes below l make up for their small shares by being larger.
    ExactModes(const SourceOrbit<W>& orbit, int m, Basis basis = Basis::spherical)
        : orbit_(orbit), m_(m), gain_(basis == Basis::spherical ? 2 / (m * static_cast<double>(orbit.v)) : 0),
          omega_(W(m) * orbit.Omega), point_(orbit.point(m)), angular_(-2, m, static_cast<T>(W(orbit.a * omega_))),
          equator_(m, orbit.pi), retardation_(cis(W(W(-m) * orbit.wave_phase()))) {}

    [[nodiscard]] int lowest_l() const { return std::max(m_, 2); }

    /// -2 Z_lm / omega^2, which goes with the spheroidal harmonic.
    const Scaled<T>& spheroidal(int l) {
        if constexpr (Plain<T> && !MachineNumber<T>) {
            if (!entry(l).radiated) try_mst(l);
        }
        if (!entry(l).radiated) solve_group_of(l);
        return *entry(l).radiated;
    }

    /// h_lm at phase 0: the sum over j of spheroidal(j) times the share of Y_lm in S_jm.
    Scaled<T> spherical(int l) {
        if (is_zero(orbit_.a)) return spheroidal(l);
        const auto term = [&](int j) { return spheroidal(j) * entry(j).harmonic.coefficient(l); };
        Scaled<T> sum = term(l);
        const T negligible = epsilon<T>() * one_norm(sum.mantissa()) / T(4);
        const int unit = sum.exponent();
        for (const int direction : {-1, 1}) {
            int quiet = -derivative_order<T>(); // a term of higher order in the spin may be zero, and have derivatives
            for (int j = l + direction; j >= lowest_l() && quiet < 2; j += direction) {
                const Scaled<T> next = term(j);
                quiet = one_norm(next.value(unit)) <= negligible ? quiet + 1 : std::min(quiet, 0);
                sum = sum + next;
            }
        }
        return sum;
    }

    /// Adds the shares of spheroidal(j) to the spherical modes h, which start at the lowest l.
    void add_to_spherical(int j, std::vector<Complex<T>>& h) {
        const Complex<T> amplitude = spheroidal(j).value();
        const Spheroidal<T>& harmonic = entry(j).harmonic;
        while (lowest_l() + length(h) <= harmonic.last()) h.emplace_back(0);
        for (int l = harmonic.first; l <= harmonic.last(); ++l)
            at(h, l - lowest_l()) = at(h, l - lowest_l()) + amplitude * harmonic.coefficient(l);
    }

    /// The flux to infinity of one signed mode with this amplitude.
    [[nodiscard]] T flux_of(const Scaled<T>& amplitude) const {
        return mode_flux(m_, static_cast<T>(orbit_.v), amplitude.value(), static_cast<T>(orbit_.pi));
    }

    /// The flux of one signed spheroidal mode into the horizon.
    const T& absorbed(int l) {
        if (!entry(l).absorbed) solve_group_of(l);
        return *entry(l).absorbed;
    }

private:
    struct Entry {
        Spheroidal<T> harmonic;
        W lambda;
        EquatorialValues<W> equator;
        std::optional<Scaled<T>> radiated = {};
        std::optional<T> absorbed = {};
    };

    Entry& entry(int l) {
        if (const auto known = entries_.find(l); known != entries_.end()) return known->second;

        Spheroidal<T> harmonic = angular_.solve(l, is_zero(orbit_.a) ? 0 : angular_.reach(l, gain_));
        const W lambda = W((l - 1) * (l + 2)) + W(harmonic.shift);
        const EquatorialValues<W> equator = equator_(harmonic, W(orbit_.a * omega_));
        return entries_.emplace(l, Entry{std::move(harmonic), lambda, equator}).first->second;
    }

    /// The groups are fixed, so that a mode does not depend on which others are asked for.
    void solve_group_of(int l) {
        const int first = l - (l - lowest_l()) % width;
        std::array<W, width> lambdas;
        for (int i = 0; i < width; ++i) at(lambdas, i) = entry(first + i).lambda;
        const RadialWaves<T> waves(omega_, orbit_.kappa, W(W(m_) * orbit_.horizon_mismatch()), lambdas);
        const W z = omega_ * orbit_.above_horizon();
        const auto in = waves.ingoing(z);
        const auto up = waves.outgoing(z);
        for (int i = 0; i < width; ++i) join(entry(first + i), at(in, i), at(up, i));
    }

    /// The amplitudes of the two waves, from F and G at the particle.
    void join(Entry& mode, const RadialWave<T>& in, const RadialWave<T>& up) const {
        using C = Complex<W>;
        const W omega_r = point_.i_omega_r.im;
        const C F = complex_cast<W>(in.value);
        const C G = complex_cast<W>(up.value);
        // r D R, over the factors that R^in and R^up have before F and G.
        const C DF = complex_cast<W>(in.slope) * omega_r +
                     F * (C(W(W(4) * (W(1) - point_.inverse_r.re))) - point_.iB * W(2 * m_)) / point_.f.re;
        const C DG = complex_cast<W>(up.slope) * omega_r;
        const auto [value, slope] =
            point_.weights(C(mode.lambda), {C(mode.equator.S), C(mode.equator.S1), C(mode.equator.S2)});
        const C common = C(W(orbit_.pi * orbit_.time_dilation)) / (F * DG - G * DF);
        const C radiated = common * (value * F + slope * DF) * retardation_ * W(W(-2) * omega_r * point_.f.re);
        const C absorbed = common * (value * G + slope * DG) / point_.f.re;
        if (!mode.radiated) mode.radiated = Scaled<T>(complex_cast<T>(radiated), -up.exponent);
        const Scaled<T> Z =
            Scaled<T>(complex_cast<T>(absorbed), -in.exponent) * static_cast<T>(power(point_.inverse_r.re, 3));
        const W weight = horizon_weight(mode.lambda, m_, orbit_.a, orbit_.kappa, omega_,
                                        W(W(m_) * orbit_.horizon_mismatch()), orbit_.pi);
        mode.absorbed = static_cast<T>(W(weight * norm(complex_cast<W>(Z.value()))));
    }

    /// Far from the hole the continuation takes many steps, each with a term for every bit, and MST's series are short.
    void try_mst(int l) {
        if (digits<T>() < 300 || !(orbit_.v < W(1e-3))) return;
        Entry& mode = entry(l);
        const MstAmplitudes<W> mst({l, m_}, omega_, orbit_.a, mode.harmonic.lambda_second_order);
        const Estimate<W> Z = mst.Z(orbit_, mode.equator);
        if (Z.variance < 1e5L) mode.radiated = Scaled<T>(Z.value * W(W(-2) / (omega_ * omega_)));
    }

    SourceOrbit<W> orbit_;
    int m_;
    double gain_; // about |Z_(l-1)m / Z_lm| / l
    W omega_;
    SourcePoint<Complex<W>> point_;
    SpheroidalSolver<T> angular_;
    Equator<W> equator_;
    Complex<W> retardation_; // e^(-i chi)
    std::map<int, Entry> entries_;
};

} // namespace pnmodes::detail
