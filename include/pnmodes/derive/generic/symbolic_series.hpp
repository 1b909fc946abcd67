// Series in w and e whose coefficients hold the symbols of algebra/monomial.hpp.
#pragma once

#include <map>
#include <utility>

#include "../../algebra/combination.hpp"
#include "../../algebra/double_series.hpp"

namespace pnmodes::detail {

/// The series of each monomial. One that is missing is 0, as far as the others are known.
template <class C>
using SymbolicDoubleSeries = std::map<Monomial, DoubleSeries<C>>;

/// Each sum up to `order`, which it must reach.
template <class C>
SymbolicDoubleSeries<C> summed(const std::map<Monomial, Products<C>>& sums, Exponents order) {
    SymbolicDoubleSeries<C> result;
    for (const auto& [monomial, products] : sums) {
        DoubleSeries<C> sum = products.sum(order);
        if (sum.order().w < order.w || sum.order().e < order.e) throw TooFewTerms();
        if (!sum.is_zero()) result.emplace(monomial, std::move(sum));
    }
    return result;
}

template <class C>
SymbolicDoubleSeries<C> product(const SymbolicDoubleSeries<C>& a, const SymbolicDoubleSeries<C>& b, Exponents order) {
    std::map<Monomial, Products<C>> sums;
    for (const auto& [left, x] : a) {
        for (const auto& [right, y] : b) {
            if (x.first().w + y.first().w < order.w) sums[left * right].add(x, y);
        }
    }
    return summed(sums, order);
}

template <class C>
SymbolicDoubleSeries<C> product(const SymbolicDoubleSeries<C>& a, const DoubleSeries<C>& b, Exponents order) {
    return product(a, {{Monomial{}, b}}, order);
}

template <class C>
void add_to(SymbolicDoubleSeries<C>& sum, const SymbolicDoubleSeries<C>& more) {
    for (const auto& [monomial, series] : more) sum[monomial] = sum[monomial] + series;
}

/// An algebra's Symbolic, as a series that is known exactly.
template <class Algebra, class C = typename Algebra::Number>
SymbolicDoubleSeries<C> constant_series(const typename Algebra::Symbolic& value) {
    SymbolicDoubleSeries<C> result;
    for (const auto& [monomial, c] : value.terms())
        result.emplace(monomial, DoubleSeries<C>(Algebra::number(c), {0, 0}, {}));
    return result;
}

template <class Algebra, class C>
SymbolicDoubleSeries<C> complex_conjugate(const SymbolicDoubleSeries<C>& a) {
    using Symbolic = typename Algebra::Symbolic;
    SymbolicDoubleSeries<C> result;
    for (const auto& [monomial, series] : a) {
        const Symbolic mirror = Algebra::conjugate(Symbolic(typename Algebra::Field(1), monomial));
        const auto& [other, sign] = *mirror.terms().begin();
        result.emplace(other, Algebra::number(sign) * conjugate_in_w(series));
    }
    return result;
}

/// With a series that starts at w^0 in place of one symbol, by Horner's rule.
template <class C>
SymbolicDoubleSeries<C> substituted(const SymbolicDoubleSeries<C>& a, int index, const SymbolicDoubleSeries<C>& value,
                                    Exponents order) {
    std::map<int, SymbolicDoubleSeries<C>> by_power;
    for (const auto& [monomial, series] : a) {
        Monomial rest = monomial;
        const int n = rest.remove(index);
        by_power[n].emplace(rest, series);
    }
    SymbolicDoubleSeries<C> result;
    for (int n = by_power.empty() ? -1 : by_power.rbegin()->first; n >= 0; --n) {
        result = product(result, value, order);
        add_to(result, by_power[n]);
    }
    return result;
}

} // namespace pnmodes::detail
