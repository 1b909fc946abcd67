// The formula of one factorized mode, arranged for speed:
//   h_lm = newtonian v^e S (2v rho |T|^(1/l))^l e^(i (delta + arg T)).
// With 2^l moved into the power, neither factor underflows long before their product.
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
    List<W> tail_root = {};  // (|T|^(1/l) - 1) / Omega, in powers of Omega
    List<W> tail_angle = {}; // the rest of arg T over Omega^3, in powers of Omega^2
    double angle_bound = 0;  // of delta + arg T
};

/// Lowers the degree of a polynomial on [0, reach] while the change stays negligible, by taking from it the
/// Chebyshev polynomial that has the same last term.
template <class W>
void economize(List<W>& terms, W reach, W negligible) {
    for (int n = length(terms) - 1; n >= 0 && (negligible -= 2 * abs(terms.back()) * power(reach / 4, n)) > 0; --n) {
        W term = terms.back();
        for (int k = n; k > 0; --k) {
            term *= -reach * (k * (2 * k - 1)) / (2 * (n + k - 1) * (n - k + 1));
            at(terms, k - 1) -= term;
        }
        terms.resize(terms.size() - 1);
    }
}

/// Completes the recipes of a model in T with their tail factors.
template <std::floating_point T, class W>
[[gnu::cold]] void add_tails(List<FactorizedRecipe<W>>& recipes) {
    constexpr W reach = light_ring_velocity * light_ring_velocity * light_ring_velocity;
    constexpr W negligible = std::numeric_limits<T>::epsilon() / 8;
    TailSeries<W> tail_series;
    for (auto& recipe : recipes) {
        const auto [l, m] = recipe.mode;
        const int last = 3 + static_cast<int>(log(negligible) / log(2 * m * reach / (l + 1)));
        const auto [modulus, angle] = tail_series(recipe.mode, last);

        recipe.angle.add(3, 0, angle.coefficient(1));
        recipe.angle.add(3, 1, 3 * angle.coefficient(1, 1));
        for (int n = 3; n <= last; n += 2) recipe.tail_angle.push_back(angle.coefficient(n));
        economize(recipe.tail_angle, reach * reach, negligible / power(reach, 3));
        const W rest = horner(recipe.tail_angle, reach * reach) * power(reach, 3); // largest at the light ring
        recipe.angle_bound = series_bound(recipe.angle) + static_cast<double>(abs(rest));

        Series<W> root(last);
        add_scaled(root, modulus, W(1) / l);
        root = exp(root);
        for (int n = 1; n <= last; ++n) recipe.tail_root.push_back(root.coefficient(n));
        economize(recipe.tail_root, reach, negligible / reach);
    }
}

template <class T, class V>
struct FactorizedOrbit : Powers<V> {
    FactorizedOrbit(const V& v, int last_power) : Powers<V>(v, last_power), source(orbit_constants<T>(v)) {
        source.momentum = source.momentum * v;
    }
    OrbitConstants<V> source; // v^e S for even and for odd l + m
    V Omega_squared = (*this)[3] * (*this)[3];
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
            const X angle = multiply_add(horner(tail_angle_, X(v.Omega_squared)), X(v.Omega_squared * v[3]), angle_(v));
            return newtonian * (turn_(angle) * modulus(v));
        } else {
            return newtonian * tail_factor<T>()(mode_, v[1]) * (turn_(angle_(v)) * modulus(v));
        }
    }

    /// (m |h_lm|)^2
    [[gnu::always_inline]] C flux_term(const Orbit<T>& v) const {
        const C size = flux_weight_ * modulus(v);
        if constexpr (std::floating_point<T>) {
            return size * size;
        } else {
            return size * size * norm(tail_factor<T>()(mode_, v[1]));
        }
    }

    [[nodiscard]] T rho(const Orbit<T>& v) const { return rho_(v); }

private:
    template <class V, class X = Widest<C, V>>
    [[gnu::always_inline]] X modulus(const Orbit<V>& v) const {
        X base = rho_(v) * X(v[1] + v[1]);
        if constexpr (std::floating_point<T>) {
            base = multiply_add(X(base * X(v[3])), paired_horner(tail_root_, X(v[3]), X(v.Omega_squared)), base);
        }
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
