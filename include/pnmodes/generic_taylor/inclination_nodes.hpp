// The series of a model are polynomials in x. They are derived at as many values of x as fix them, so that any other
// inclination costs nothing more. A type in which that takes long derives them at the one x that it is asked for.
#pragma once

#include <concepts>
#include <deque>
#include <memory>
#include <mutex>
#include <vector>

#include "../algebra/rounded_algebra.hpp"
#include "../derive/generic/flux_totals.hpp"
#include "node_values.hpp"
#include "packed_terms.hpp"

namespace pnmodes::detail {

template <class T>
inline constexpr bool interpolates_in_x = std::floating_point<T>;

template <class T>
using NodeAlgebra = WithRoundedSpin<T, std::conditional_t<interpolates_in_x<T>, NodeValues<T>, T>>;

/// Chebyshev's nodes in x, or one x alone; and the orbits there, in batches.
template <class T>
class InclinationNodes {
    using Algebra = NodeAlgebra<T>;
    using C = typename Algebra::Number;
    static constexpr int width = interpolates_in_x<T> ? NodeValues<T>::size : 1;

public:
    struct Size {
        int degree; // in x
        int terms, e_order;
        bool for_fluxes;
    };

    InclinationNodes(const ModeExpansions<Algebra>& modes, const T& x, const Size& size);

    [[nodiscard]] const std::vector<T>& nodes() const { return nodes_; }
    [[nodiscard]] int batches() const { return length(orbits_); }
    [[nodiscard]] const OrbitExpansion<Algebra>& orbit(int batch) const { return at(orbits_, batch); }

    /// Calls visit(node, power of u, power of ln u, power of e, coefficient) for a series in w = i u of one batch, over
    /// (1 - e^2)^(roots / 2).
    template <class Visitor>
    void for_each_term(int batch, const SymbolicDoubleSeries<C>& series, int roots, Visitor visit) const {
        const DoubleSeries<C>& factor = factors_.get(roots, [&] {
            const DoubleSeries<C> one(C(1), {0, 0}, {Exponents::unlimited, e_order_ + 1});
            return raised(one - one.shifted({0, 2}), -roots, 2);
        });
        for (const auto& entry : series) {
            (entry.second * factor).for_each([&](int k, int n, const C& c) {
                for (int i = 0; i < width && n <= e_order_; ++i) {
                    visit(batch * width + i, k, at(entry.first.powers, symbol::lnv), n,
                          quarter_turns(Complex<T>(of_node(c.re, i), of_node(c.im, i)), k));
                }
            });
        }
    }

private:
    template <class X>
    static auto& of_node(X& number, [[maybe_unused]] int i) {
        if constexpr (interpolates_in_x<T>) {
            return at(number.values, i);
        } else {
            return number;
        }
    }

    int e_order_;
    std::vector<T> nodes_;
    std::deque<OrbitExpansion<Algebra>> orbits_;
    SharedMap<int, DoubleSeries<C>> factors_;
};

template <class T>
InclinationNodes<T>::InclinationNodes(const ModeExpansions<Algebra>& modes, const T& x, const Size& size)
    : e_order_(size.e_order) {
    const int batches = interpolates_in_x<T> ? size.degree / width + 1 : 1;
    for (int batch = 0; batch < batches; ++batch) {
        Inclination<C> tilt{C(0), C(0)};
        for (int i = 0; i < width; ++i) {
            const int odd = 2 * length(nodes_) + 1;
            const T node = interpolates_in_x<T> ? T(cos(T(pi<T>() * T(odd) / T(2 * batches * width)))) : x;
            const T zz = (T(1) - node) * (T(1) + node);
            nodes_.push_back(node);
            of_node(tilt.x.re, i) = node;
            of_node(tilt.z.re, i) = is_zero(zz) ? zz : T(sqrt(zz));
        }
        orbits_.emplace_back(modes, tilt, size.terms, size.e_order, size.for_fluxes);
    }
}

/// Lagrange's polynomials of some nodes, at x.
template <class T>
std::vector<T> lagrange_weights(const std::vector<T>& nodes, const T& x) {
    std::vector<T> weights;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        T above(1);
        T below(1);
        for (std::size_t j = 0; j < nodes.size(); ++j) {
            if (j != i) above = above * (x - nodes[j]), below = below * (nodes[i] - nodes[j]);
        }
        weights.push_back(above / below);
    }
    return weights;
}

/// What make() derives for an inclination. It is made once, or else kept for the last x.
template <class T, class Value>
class ForInclination {
public:
    template <class Make>
    [[nodiscard]] std::shared_ptr<const Value> get(const T& x, Make make) const {
        const auto is_known = [&] { return value_ && (interpolates_in_x<T> || is_zero(T(x - x_))); };
        std::unique_lock lock(mutex_);
        if (is_known()) return value_;
        lock.unlock();
        std::shared_ptr<const Value> made = make();
        lock.lock();
        if (!is_known()) value_ = std::move(made), x_ = x;
        return value_;
    }

private:
    mutable std::mutex mutex_;
    mutable T x_ = T(0);
    mutable std::shared_ptr<const Value> value_;
};

} // namespace pnmodes::detail
