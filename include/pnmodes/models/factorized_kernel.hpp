// The formula of one factorized mode, arranged for speed:
//   h_lm = newtonian v^e S (2v rho |T|^(1/l))^l e^(i (delta + arg T)).
// Built-in types take |T|^(1/l) and arg T from their series in Omega, summed to the type's precision, so the
// formula needs only additions and multiplications. Other types take T_lm in closed form.
#pragma once

#include <cmath>
#include <limits>

#include "../core/orbit.hpp"
#include "../core/tail.hpp"
#include "packed_series.hpp"

namespace pnmodes::detail {

template <class W>
struct FactorizedRecipe {
    Mode mode;
    Complex<W> newtonian;
    Series<W> rho;
    Series<W> angle;         // delta, and for built-in types the first terms of arg T
    List<W> tail_root = {};  // |T|^(1/l), in powers of Omega
    List<W> tail_angle = {}; // the rest of arg T over Omega^3, in powers of Omega^2
    double angle_bound = 0;  // of delta + arg T
};

/// Completes the recipes of a model in T with their tail factors.
template <std::floating_point T>
void add_tails(List<FactorizedRecipe<Wide<T>>>& recipes) {
    constexpr long double reach = light_ring_velocity * light_ring_velocity * light_ring_velocity;
    const auto trim = [](List<Wide<T>>& terms, long double x, long double negligible) {
        while (!terms.empty() && std::abs(terms.back()) * power(x, length(terms) - 1) < negligible)
            terms.resize(terms.size() - 1);
    };
    constexpr long double negligible = std::numeric_limits<T>::epsilon() / 8;
    TailSeries<Wide<T>> tail_series;
    for (auto& recipe : recipes) {
        const auto [l, m] = recipe.mode;
        const int last = 3 + static_cast<int>(std::log(negligible) / std::log(2 * m * reach / (l + 1)));
        const auto [modulus, angle] = tail_series(recipe.mode, last);
        recipe.angle_bound =
            series_bound(recipe.angle, light_ring_velocity) + series_bound(angle, static_cast<double>(reach));
        recipe.angle.add(3, 0, angle.coefficient(1));
        recipe.angle.add(3, 1, 3 * angle.coefficient(1, 1));
        for (int n = 3; n <= last; n += 2) recipe.tail_angle.push_back(angle.coefficient(n));
        trim(recipe.tail_angle, reach * reach, negligible / power(reach, 3));

        Series<Wide<T>> root(last);
        add_scaled(root, modulus, 1.0L / l);
        root = exp(root);
        for (int n = 0; n <= last; ++n) recipe.tail_root.push_back(root.coefficient(n));
        trim(recipe.tail_root, reach, negligible);
    }
}

template <class T, class V>
struct FactorizedOrbit : Powers<V> {
    using Shared = std::conditional_t<std::floating_point<T>, Nothing, TailFactor<T>>;

    FactorizedOrbit(const V& v, int last_power, const Shared& shared)
        : Powers<V>(v, last_power), source(orbit_constants<T>(v)), tail(&shared) {
        source.momentum = source.momentum * v;
    }
    OrbitConstants<V> source; // v^e S for even and for odd l + m
    const Shared* tail;
};

template <class T, class C>
class FactorizedKernel {
public:
    template <class V>
    using Orbit = FactorizedOrbit<T, V>;

    FactorizedKernel() = default;
    [[gnu::cold]] FactorizedKernel(const Gather<T, C>& gather, const FactorizedRecipe<Wide<T>>* recipes)
        : mode_(recipes->mode), newtonian_(gather([&](int i) { return recipes[i].newtonian.re; }),
                                           gather([&](int i) { return recipes[i].newtonian.im; })),
          if_even_(gather([&](int i) { return 1 - parity(recipes[i].mode); })),
          if_odd_(gather([&](int i) { return parity(recipes[i].mode); })),
          flux_weight_(gather([&](int i) { return Wide<T>(one_norm(recipes[i].newtonian) * recipes[i].mode.m); })),
          rho_(pack(gather, recipes, &FactorizedRecipe<Wide<T>>::rho)),
          angle_(pack(gather, recipes, &FactorizedRecipe<Wide<T>>::angle)) {
        const auto polynomial = [&](auto member) {
            std::size_t size = 0;
            for (int i = 0; i < gather.count; ++i) size = larger(size, (recipes[i].*member).size());
            List<C> coefficients;
            for (std::size_t n = 0; n < size; ++n) {
                coefficients.push_back(gather(
                    [&](int i) { return n < (recipes[i].*member).size() ? (recipes[i].*member)[n] : Wide<T>(0); }));
            }
            return coefficients;
        };
        tail_root_ = polynomial(&FactorizedRecipe<Wide<T>>::tail_root);
        tail_angle_ = polynomial(&FactorizedRecipe<Wide<T>>::tail_angle);
        for (int i = 0; i < gather.count; ++i) turn_.allow(recipes[i].angle_bound);
    }

    template <class V, class X = Widest<C, V>>
    [[gnu::always_inline]] Complex<X> operator()(const Orbit<V>& v) const {
        const Complex<X> newtonian(X(newtonian_.re), X(newtonian_.im));
        if constexpr (std::floating_point<T>) {
            const V square = v[3] * v[3];
            const X angle = multiply_add(horner(tail_angle_, X(square)), X(square * v[3]), angle_(v));
            return newtonian * (turn_(angle) * modulus(v));
        } else {
            return newtonian * (*v.tail)(mode_, v[1]) * (turn_(angle_(v)) * modulus(v));
        }
    }

    /// (m |h_lm|)^2
    [[gnu::always_inline]] C flux_term(const Orbit<T>& v) const {
        const C size = flux_weight_ * modulus(v);
        if constexpr (std::floating_point<T>) {
            return size * size;
        } else {
            return size * size * norm((*v.tail)(mode_, v[1]));
        }
    }

    [[nodiscard]] T rho(const Orbit<T>& v) const { return rho_(v); }

private:
    template <class V, class X = Widest<C, V>>
    [[gnu::always_inline]] X modulus(const Orbit<V>& v) const {
        X base = rho_(v) * X(v[1] + v[1]);
        if constexpr (std::floating_point<T>) base = base * horner(tail_root_, X(v[3]));
        const X source = multiply_add(X(if_even_), X(v.source.energy), X(X(if_odd_) * X(v.source.momentum)));
        return source * power(base, mode_.l);
    }

    Mode mode_;
    Complex<C> newtonian_;
    C if_even_, if_odd_, flux_weight_;
    PackedSeries<C> rho_, angle_;
    List<C> tail_root_, tail_angle_;
    BoundedCis<T> turn_;
};

} // namespace pnmodes::detail
