// The formula of one factorized mode, arranged for speed:
//   h_lm = newtonian v^e S (2v rho |T|^(1/l))^l e^(i (delta + arg T)).
// With 2^l moved into the power, neither factor underflows long before their product.
// Built-in types take |T|^(1/l) and arg T from polynomials in Omega, fitted to the type's precision up to the light
// ring, so the formula needs only additions and multiplications. Other types take T_lm in closed form.
// A batch takes the fitted polynomials only for the lowest l of each m, and climbs from there by next_tail.
#pragma once

#include <vector>

#include "../orbits/circular.hpp"
#include "packed_series.hpp"
#include "tail_fitter.hpp"

namespace pnmodes::detail {

template <class W>
struct FactorizedRecipe {
    Mode mode;
    Complex<W> newtonian;
    Series<W> rho;
    Series<W> angle;                // delta, and for built-in types the first terms of arg T
    std::vector<W> tail_root = {};  // (|T|^(1/l) - 1) / Omega, in powers of x
    std::vector<W> tail_angle = {}; // the rest of arg T over Omega^3, in powers of y
    double angle_bound = 0;         // of delta + arg T
    double v_max = 0;
    W tail_step = W(0); // on a ladder, T_lm = (1 - i tail_step Omega) T_l-1,m

    /// The same mode as a step from (l - 1, m). It needs no fitted tail, and its angle is the change of delta.
    [[nodiscard]] FactorizedRecipe above(const FactorizedRecipe& below) const {
        FactorizedRecipe step{mode, newtonian, rho, angle};
        step.tail_step = fraction<W>(2 * mode.m, mode.l);
        add_scaled(step.angle, below.angle, W(-1));
        step.angle.add(3, 0, step.tail_step); // takes out the change of the first terms of arg T
        step.angle_bound = series_bound(step.angle, v_max);
        return step;
    }
};

/// Completes the recipes of a model in T with their tail factors.
template <std::floating_point T, class W>
void add_tails(std::vector<FactorizedRecipe<W>>& recipes, const Orbits<T>& orbits) {
    const TailFitter<T> fitter(power(orbits.fastest(), 3));
    for (auto& recipe : recipes) {
        const Series<W> linear = TailSeries<W>()(recipe.mode, 1).angle;
        recipe.angle.add(3, 0, linear.coefficient(1));
        recipe.angle.add(3, 1, 3 * linear.coefficient(1, 1));
        recipe.v_max = static_cast<double>(orbits.fastest());
        recipe.angle_bound = series_bound(recipe.angle, recipe.v_max) + fitter.angle_bound(recipe.mode);
        recipe.tail_root = fitter.root(recipe.mode);
        recipe.tail_angle = fitter.angle(recipe.mode);
    }
}

/// v^e S for even and for odd l + m.
template <class V>
struct EffectiveSources {
    [[gnu::always_inline]] EffectiveSources(const V& v, const OrbitConstants<V>& constants)
        : even_source(constants.energy), odd_source(constants.momentum * v) {}
    V even_source, odd_source;
};

/// The sources come first: they are a long chain of operations, and the powers are formed while it runs.
template <class T, class V>
struct FactorizedOrbit : EffectiveSources<V>, Powers<V> {
    [[gnu::always_inline]] FactorizedOrbit(const V& v, int last_power, const Orbits<T>& orbits)
        : EffectiveSources<V>(v, orbits.constants(v)), Powers<V>(v, last_power), twice_v(v + v),
          tail(v, (*this)[3], orbits) {}

    /// The arguments of the polynomials, which run from -1 to 1.
    struct TailArguments {
        [[gnu::always_inline]] TailArguments(const V& /*v*/, const V& Omega, const Orbits<T>& orbits) {
            const V share = Omega * V(1 / power(orbits.fastest(), 3));
            x = multiply_add(share, V(2), V(-1));
            y = multiply_add(share, V(share + share), V(-1));
            x_squared = x * x;
            y_squared = y * y;
            Omega_cubed = Omega * Omega * Omega;
        }
        V x, y, x_squared, y_squared, Omega_cubed;
    };

    struct Tails : TailLadder<T> {
        Tails(const V& v, const V& Omega, const Orbits<T>& /*orbits*/) : TailLadder<T>(v, Omega) {}
    };

    V twice_v;
    mutable std::conditional_t<std::floating_point<T>, TailArguments, Tails> tail;
};

template <class T, class C>
class FactorizedKernel {
public:
    template <class V>
    using Orbit = FactorizedOrbit<T, V>;

    FactorizedKernel() = default;
    FactorizedKernel(const Gather<T, C>& gather, const FactorizedRecipe<Wide<T>>* recipes)
        : mode_(recipes->mode), newtonian_(gather, recipes),
          if_even_(gather([&](int i) { return 1 - parity(recipes[i].mode); })),
          if_odd_(gather([&](int i) { return parity(recipes[i].mode); })),
          flux_weight_(gather([&](int i) { return Wide<T>(one_norm(recipes[i].newtonian) * recipes[i].mode.m); })),
          tail_step_(static_cast<T>(recipes->tail_step)), rho_(pack(gather, recipes, &FactorizedRecipe<Wide<T>>::rho)),
          angle_(pack(gather, recipes, &FactorizedRecipe<Wide<T>>::angle)) {
        const auto polynomial = [&](auto member) {
            std::size_t size = 0;
            for (int i = 0; i < gather.count; ++i) size = std::max(size, (recipes[i].*member).size());
            std::vector<C> coefficients(size);
            for (std::size_t n = 0; n < size; ++n) {
                coefficients[n] = gather(
                    [&](int i) { return n < (recipes[i].*member).size() ? (recipes[i].*member)[n] : Wide<T>(0); });
            }
            return coefficients;
        };
        tail_root_ = polynomial(&FactorizedRecipe<Wide<T>>::tail_root);
        tail_angle_ = polynomial(&FactorizedRecipe<Wide<T>>::tail_angle);
        double bound = 0;
        for (int i = 0; i < gather.count; ++i) bound = std::max(bound, recipes[i].angle_bound);
        turn_ = BoundedCis<T>(bound);
        if constexpr (IsPack<C>) {
            for (int l = mode_.l + 1; l <= recipes[gather.count - 1].mode.l; ++l) {
                further_powers_.push_back({gather([&](int i) { return recipes[i].mode.l >= l ? 1 : 0; }),
                                           gather([&](int i) { return recipes[i].mode.l >= l ? 0 : 1; })});
            }
        }
    }

    /// h_lm at phase 0.
    template <class X, class V>
    [[nodiscard, gnu::always_inline]] Complex<X> amplitude(const Orbit<V>& v) const {
        const X angle = angle_.template value<X>(v);
        if constexpr (std::floating_point<T>) {
            const X whole_angle = plus_tail_angle(angle, v);
            const X size = modulus<X>(v);
            return newtonian_(size, turn_(whole_angle));
        } else {
            return newtonian_(modulus<X>(v), v.tail(mode_) * turn_(angle));
        }
    }

    static bool vanishes() { return false; }

    /// The mode as a rung of a ladder. `carried` is multiplied by T e^(i delta), or by the ratio of that to the same
    /// factor of the mode below.
    template <class V>
    [[nodiscard, gnu::always_inline]] Complex<V> climb(const Orbit<V>& v, Complex<V>& carried) const {
        V angle = angle_(v);
        V base = rho_(v) * v.twice_v;
        if (tail_step_ != 0) {
            carried = next_tail(carried, V(V(tail_step_) * v[3]));
        } else {
            angle = plus_tail_angle(angle, v);
            const V root = times_tail_root(V(1), v);
            if (mode_.l < highest_rung) {
                carried = carried * power(root, mode_.l);
            } else { // nothing follows, and |T| alone might overflow
                base = base * root;
            }
        }
        const V size = source_times_power(base, v) * V(newtonian_.along_axis());
        carried = carried * turn_(angle);
        return carried * size;
    }

    /// (m |h_lm|)^2
    template <class X>
    [[nodiscard, gnu::always_inline]] X flux_term(const Orbit<T>& v) const {
        const X size = fetch<X>(flux_weight_) * modulus<X>(v);
        if constexpr (std::floating_point<T>) {
            return size * size;
        } else {
            return size * size * v.tail.modulus_squared(mode_);
        }
    }

    [[nodiscard]] T rho(const Orbit<T>& v) const { return rho_(v); }

private:
    template <class X, class V>
    [[nodiscard, gnu::always_inline]] X modulus(const Orbit<V>& v) const {
        return source_times_power(times_tail_root(X(rho_.template value<X>(v) * spread<X>(v.twice_v)), v), v);
    }

    /// Adds the fitted part of arg T.
    template <class X, class V>
    [[nodiscard, gnu::always_inline]] X plus_tail_angle(const X& angle, const Orbit<V>& v) const {
        const X rest = paired_horner(tail_angle_, spread<X>(v.tail.y), spread<X>(v.tail.y_squared));
        return multiply_add(rest, spread<X>(v.tail.Omega_cubed), angle);
    }

    /// Multiplies by |T|^(1/l), for built-in types.
    template <class X, class V>
    [[nodiscard, gnu::always_inline]] X times_tail_root(const X& factor, const Orbit<V>& v) const {
        if constexpr (std::floating_point<T>) {
            const X excess = paired_horner(tail_root_, spread<X>(v.tail.x), spread<X>(v.tail.x_squared));
            return multiply_add(X(factor * spread<X>(v[3])), excess, factor);
        } else {
            return factor;
        }
    }

    /// v^e S base^l
    template <class X, class V>
    [[nodiscard, gnu::always_inline]] X source_times_power(const X& base, const Orbit<V>& v) const {
        if constexpr (IsPack<C>) {
            X product =
                multiply_add(X(if_even_), X(v.even_source), X(if_odd_) * X(v.odd_source)) * power(base, mode_.l);
            for (const auto& lanes : further_powers_) product = product * multiply_add(X(lanes[0]), base, X(lanes[1]));
            return product;
        } else {
            return (parity(mode_) == 0 ? v.even_source : v.odd_source) * power(base, mode_.l);
        }
    }

    Mode mode_; // the first
    AxisFactor<T, C> newtonian_;
    C if_even_, if_odd_, flux_weight_;
    T tail_step_ = T(0);
    PackedSeries<C> rho_, angle_;
    std::vector<C> tail_root_, tail_angle_;
    std::vector<std::array<C, 2>>
        further_powers_; // for each l above the first: 1 in the lanes that reach it, and in the rest
    BoundedCis<T> turn_;
};

} // namespace pnmodes::detail
