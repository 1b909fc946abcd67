// The formula of one factorized mode, arranged for speed:
//   h_lm = newtonian v^e S (2v rho |T|^(1/l))^l e^(i (delta + arg T)).
// With 2^l moved into the power, neither factor underflows long before their product.
// Built-in types take |T|^(1/l) and arg T from polynomials in Omega, fitted to the type's precision up to the light
// ring, so the formula needs only additions and multiplications. Other types take T_lm in closed form.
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
};

/// Completes the recipes of a model in T with their tail factors.
template <std::floating_point T, class W>
void add_tails(std::vector<FactorizedRecipe<W>>& recipes, const Orbits<T>& orbits) {
    const TailFitter<T> fitter(power(orbits.fastest(), 3));
    for (auto& recipe : recipes) {
        const Series<W> linear = TailSeries<W>()(recipe.mode, 1).angle;
        recipe.angle.add(3, 0, linear.coefficient(1));
        recipe.angle.add(3, 1, 3 * linear.coefficient(1, 1));
        recipe.angle_bound =
            series_bound(recipe.angle, static_cast<double>(orbits.fastest())) + fitter.angle_bound(recipe.mode);
        recipe.tail_root = fitter.root(recipe.mode);
        recipe.tail_angle = fitter.angle(recipe.mode);
    }
}

template <class T, class V>
struct FactorizedOrbit : Powers<V> {
    [[gnu::always_inline]] FactorizedOrbit(const V& v, int last_power, const Orbits<T>& orbits)
        : Powers<V>(v, last_power), effective_source(orbits.constants(v)), tail(v, (*this)[3], orbits) {
        effective_source.momentum = effective_source.momentum * v;
    }

    /// The arguments of the polynomials, which run from -1 to 1.
    struct TailArguments {
        [[gnu::always_inline]] TailArguments(const V& /*v*/, const V& Omega, const Orbits<T>& orbits) {
            const V share = Omega * V(1 / power(orbits.fastest(), 3));
            x = multiply_add(share, V(2), V(-1));
            y = multiply_add(share, V(share + share), V(-1));
            x_squared = x * x;
            Omega_cubed = Omega * Omega * Omega;
        }
        V x, y, x_squared, Omega_cubed;
    };

    struct Tails : TailLadder<T> {
        Tails(const V& v, const V& Omega, const Orbits<T>& /*orbits*/) : TailLadder<T>(v, Omega) {}
    };

    OrbitConstants<V> effective_source; // v^e S for even and for odd l + m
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
          rho_(pack(gather, recipes, &FactorizedRecipe<Wide<T>>::rho)),
          angle_(pack(gather, recipes, &FactorizedRecipe<Wide<T>>::angle)) {
        const auto polynomial = [&](auto member) {
            std::size_t size = 0;
            for (int i = 0; i < gather.count; ++i) size = std::max(size, (recipes[i].*member).size());
            std::vector<C> coefficients;
            coefficients.reserve(size);
            for (std::size_t n = 0; n < size; ++n) {
                coefficients.push_back(gather(
                    [&](int i) { return n < (recipes[i].*member).size() ? (recipes[i].*member)[n] : Wide<T>(0); }));
            }
            return coefficients;
        };
        tail_root_ = polynomial(&FactorizedRecipe<Wide<T>>::tail_root);
        tail_angle_ = polynomial(&FactorizedRecipe<Wide<T>>::tail_angle);
        for (int i = 0; i < gather.count; ++i) turn_.allow(recipes[i].angle_bound);
        for (int l = mode_.l + 1; l <= recipes[gather.count - 1].mode.l; ++l) {
            further_powers_.push_back({gather([&](int i) { return recipes[i].mode.l >= l ? 1 : 0; }),
                                       gather([&](int i) { return recipes[i].mode.l >= l ? 0 : 1; })});
        }
    }

    template <class X, class V>
    [[nodiscard, gnu::always_inline]] Complex<X> amplitude(const Orbit<V>& v) const {

        const X angle = angle_.template value<X>(v);
        if constexpr (std::floating_point<T>) {
            const X rest = horner(tail_angle_, spread<X>(v.tail.y));
            return newtonian_(modulus<X>(v), turn_(multiply_add(rest, spread<X>(v.tail.Omega_cubed), angle)));
        } else {
            return newtonian_(modulus<X>(v), v.tail(mode_) * turn_(angle));
        }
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
        X base = rho_.template value<X>(v) * X(v[1] + v[1]);
        if constexpr (std::floating_point<T>) {
            const X excess = paired_horner(tail_root_, spread<X>(v.tail.x), spread<X>(v.tail.x_squared));
            base = multiply_add(X(base * spread<X>(v[3])), excess, base);
        }
        X product = multiply_add(fetch<X>(if_even_), spread<X>(v.effective_source.energy),
                                 X(fetch<X>(if_odd_) * spread<X>(v.effective_source.momentum))) *
                    power(base, mode_.l);
        if constexpr (std::same_as<C, Pack<T>>) {
            for (const auto& lanes : further_powers_) product = product * multiply_add(X(lanes[0]), base, X(lanes[1]));
        }
        return product;
    }

    Mode mode_; // the first
    AxisFactor<T, C> newtonian_;
    C if_even_, if_odd_, flux_weight_;
    PackedSeries<C> rho_, angle_;
    std::vector<C> tail_root_, tail_angle_;
    std::vector<std::array<C, 2>>
        further_powers_; // for each l above the first: 1 in the lanes that reach it, and in the rest
    BoundedCis<T> turn_;
};

} // namespace pnmodes::detail
