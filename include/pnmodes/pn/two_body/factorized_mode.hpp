// The formula of one factorized mode of two bodies, for a scalar or for lanes of samples:
//   h_lm = newtonian (2 v_Phi)^l v_Phi^e S_eff T_lm e^(i delta) (c rho^l + spin terms).
// T_lm depends on the masses through H Omega alone, so built-in types fit it once for all models.
#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <mutex>
#include <type_traits>
#include <vector>

#include "../../core/newtonian.hpp"
#include "../../tables/paper.hpp"
#include "../packed_series.hpp"
#include "../tail_fitter.hpp"

namespace pnmodes::detail {

/// H between 1/2 and 1. Past the last orbit its series may leave that range, for which the tail is fitted.
template <class V>
[[gnu::always_inline]] inline V bound_energy(const V& H) {
    if constexpr (IsLanes<V>) {
        return (abs(H - V(0.5)) - abs(H - V(1)) + V(1.5)) * V(0.5);
    } else {
        return std::clamp(H, V(0.5), V(1));
    }
}

/// All that the modes of one orbit share.
template <class T, class V>
struct TwoBodyOrbit : Powers<V> {
    [[gnu::always_inline]] TwoBodyOrbit(const Powers<V>& powers, const V& speed, const V& energy, const V& even,
                                        const V& odd)
        : Powers<V>(powers), twice_v_phi(speed + speed), H_Omega(energy * powers[3]), sources{even, V(odd * speed)},
          tail(tail_of(energy, H_Omega)) {}

    struct Fitted {
        V x, y; // H Omega and its square, scaled to run from -1 to 1
    };
    struct Exact {
        TailLadder<T> ladder; // it has ln(H Omega) where T_lm has ln Omega
        T log_energy;
    };

    V twice_v_phi, H_Omega;
    std::array<V, 2> sources; // v_Phi^e S_eff
    mutable std::conditional_t<std::floating_point<T>, Fitted, Exact> tail;

private:
    [[gnu::always_inline]] static auto tail_of(const V& energy, const V& product) {
        if constexpr (std::floating_point<T>) {
            return Fitted{multiply_add(product, V(4), V(-1)), multiply_add(V(product * product), V(8), V(-1))};
        } else {
            return Exact{{cube_root(product), product}, log(energy)};
        }
    }
};

/// The parts of a mode that do not depend on the masses or the spins.
template <class T>
struct ModeConstants {
    explicit ModeConstants(Mode mode)
        : newtonian(complex_cast<T>(newtonian_coefficient(mode, pi<Wide<T>>(), Wide<T>(0.5)))),
          rho_1pn(tables::rho(mode.l, mode.m).coefficient(2).template to<T>()) {
        if constexpr (std::floating_point<T>) {
            using W = Wide<T>;
            const TailFitter<T>& fitter = prepared<T>([] { return TailFitter<T>(T(0.5)); });
            for (const W& c : fitter.root(mode)) tail_root.push_back(static_cast<T>(c));
            for (const W& c : fitter.angle(mode)) tail_angle.push_back(static_cast<T>(c));
            linear_angle = static_cast<T>(TailSeries<W>()(mode, 1).angle.coefficient(1));
        }
    }

    /// Each is prepared once.
    static std::shared_ptr<const ModeConstants> of(Mode mode) {
        struct Known {
            std::mutex mutex;
            std::map<Mode, std::shared_ptr<const ModeConstants>> modes;
        };
        Known& known = *prepared<T>([] { return std::make_unique<Known>(); });
        const std::scoped_lock lock(known.mutex);
        std::shared_ptr<const ModeConstants>& constants = known.modes[mode];
        if (!constants) constants = std::make_shared<const ModeConstants>(mode);
        return constants;
    }

    Complex<T> newtonian;
    T rho_1pn;                            // of a test mass
    std::vector<T> tail_root, tail_angle; // of TailFitter
    T linear_angle = T(0);                // arg T = H Omega (this + 6 m ln v) + ...
};

template <class T>
struct FactorizedMode {
    Mode mode;
    std::shared_ptr<const ModeConstants<T>> constants;
    T weight; // c
    PackedSeries<T> rho, delta;
    PackedSeries<Complex<T>> spin_terms;

    /// For odd m, what spin does to the mode of a test mass: c (spinning^l e^(i angle) - plain^l). Its published part
    /// is taken out of spin_terms. Kept as powers, it converges as well as that mode does.
    struct TestMassSpin {
        PackedSeries<T> spinning, plain, angle;
    } test_mass = {};

    /// base^l (c rho^l + the terms of spin)
    template <class V>
    [[nodiscard, gnu::always_inline]] Complex<V> weighted_f(const Powers<V>& powers, const V& base) const {
        const V c = fetch<V>(weight);
        Complex<V> sum(V(c * power(V(base * rho(powers)), mode.l)), V(0));
        if (!spin_terms.empty()) sum = sum + spin_terms(powers) * power(base, mode.l);
        if (test_mass.spinning.empty()) return sum;
        const Complex<V> spinning =
            conj(rotation_by(test_mass.angle(powers))) * power(V(base * test_mass.spinning(powers)), mode.l);
        return sum + Complex<V>(V(spinning.re - power(V(base * test_mass.plain(powers)), mode.l)), spinning.im) * c;
    }

    /// h_lm at phase 0.
    template <class V>
    [[nodiscard, gnu::always_inline]] Complex<V> amplitude(const TwoBodyOrbit<T, V>& orbit) const {
        const Complex<V> value =
            without_phases(orbit) * Complex<V>(fetch<V>(constants->newtonian.re), fetch<V>(constants->newtonian.im));
        if constexpr (std::floating_point<T>) {
            const V cubic = horner(constants->tail_angle, orbit.tail.y) * orbit.H_Omega * orbit.H_Omega;
            const V tail = multiply_add(V(T(6 * mode.m)), orbit.lnv(), V(constants->linear_angle)) + cubic;
            return value * conj(rotation_by(multiply_add(tail, orbit.H_Omega, delta(orbit))));
        } else {
            return value * orbit.tail.ladder(mode) *
                   cis(T(delta(orbit) - T(2 * mode.m) * orbit.H_Omega * orbit.tail.log_energy));
        }
    }

    /// (m |h_lm|)^2
    [[nodiscard]] T flux_term(const TwoBodyOrbit<T, T>& orbit) const {
        const T square = norm(without_phases(orbit) * T(one_norm(working(constants->newtonian)) * T(mode.m)));
        if constexpr (std::floating_point<T>) {
            return square;
        } else {
            return square * orbit.tail.ladder.modulus_squared(mode);
        }
    }

private:
    /// All but the Newtonian factor, the phases, and for other types than the built-in ones T_lm.
    template <class V>
    [[nodiscard, gnu::always_inline]] Complex<V> without_phases(const TwoBodyOrbit<T, V>& orbit) const {
        V base = orbit.twice_v_phi;
        if constexpr (std::floating_point<T>)
            base =
                multiply_add(V(base * orbit.H_Omega),
                             paired_horner(constants->tail_root, orbit.tail.x, V(orbit.tail.x * orbit.tail.x)), base);
        return weighted_f(orbit, base) * at(orbit.sources, parity(mode));
    }
};

} // namespace pnmodes::detail
