// Series as short as the published ones for two bodies: through v^9 at most, and linear in ln v. They take no memory
// from the heap, since a sampler builds a model at every step. X is any ring with X(int) and division by an int.
#pragma once

#include <algorithm>
#include <array>

#include "../../math/complex.hpp"

namespace pnmodes::detail {

template <class X>
X over(const X& x, int n) {
    return x / X(n);
}

template <class X>
Complex<X> over(const Complex<X>& z, int n) {
    return {over(z.re, n), over(z.im, n)};
}

template <class X>
X times(const X& x, int n) {
    return x * X(n);
}

template <class X>
Complex<X> times(const Complex<X>& z, int n) {
    return z * X(n);
}

template <class X>
struct ShortSeries {
    static constexpr int capacity = 10;
    static constexpr int first_lnv = 6; // in every series that is multiplied, so (ln v)^2 lies beyond them all

    /// The sum of (plain[k] + logarithmic[k] ln v) v^k, for k from 0 to last.
    explicit ShortSeries(int last_power) : last(last_power) {
        plain.fill(X(0));
        logarithmic.fill(X(0));
    }

    int last;
    std::array<X, capacity> plain, logarithmic;

    /// Adds weight times the v^i terms of a, times the v^k terms of b, to those of v^(i+k).
    [[gnu::always_inline]] void add_product(int weight, const ShortSeries& a, int i, const ShortSeries& b, int k) {
        at(plain, i + k) += times(X(at(a.plain, i) * at(b.plain, k)), weight);
        if (i >= first_lnv) at(logarithmic, i + k) += times(X(at(a.logarithmic, i) * at(b.plain, k)), weight);
        if (k >= first_lnv) at(logarithmic, i + k) += times(X(at(a.plain, i) * at(b.logarithmic, k)), weight);
    }

    /// Adds factor v^shift other.
    ShortSeries& add(const X& factor, const ShortSeries& other, int shift = 0) {
        for (int k = 0; k <= other.last && k + shift <= last; ++k) {
            at(plain, k + shift) += factor * at(other.plain, k);
            at(logarithmic, k + shift) += factor * at(other.logarithmic, k);
        }
        return *this;
    }

    /// convert(each coefficient)
    template <class Convert>
    [[nodiscard]] auto map(Convert convert) const {
        ShortSeries<decltype(convert(plain[0]))> result(last);
        for (int k = 0; k <= last; ++k) {
            at(result.plain, k) = convert(at(plain, k));
            at(result.logarithmic, k) = convert(at(logarithmic, k));
        }
        return result;
    }
};

template <class X>
ShortSeries<X> product(const ShortSeries<X>& a, const ShortSeries<X>& b) {
    ShortSeries<X> result(std::min(a.last, b.last));
    for (int i = 0; i <= result.last; ++i) {
        for (int k = 0; i + k <= result.last; ++k) result.add_product(1, a, i, b, k);
    }
    return result;
}

/// e^f for an f without a v^0 term, from (e^f)' = f' e^f.
template <class X>
ShortSeries<X> exp(const ShortSeries<X>& f) {
    ShortSeries<X> result(f.last);
    result.plain[0] = X(1);
    for (int n = 1; n <= f.last; ++n) {
        for (int k = 1; k <= n; ++k) result.add_product(k, f, k, result, n - k);
        at(result.plain, n) = over(at(result.plain, n), n);
        if (n >= f.first_lnv) at(result.logarithmic, n) = over(at(result.logarithmic, n), n);
    }
    return result;
}

/// ln f for an f that starts with 1, from f (ln f)' = f'.
template <class X>
ShortSeries<X> log(const ShortSeries<X>& f) {
    ShortSeries<X> result(f.last);
    for (int n = 1; n <= f.last; ++n) {
        for (int k = 1; k < n; ++k) result.add_product(-k, result, k, f, n - k);
        at(result.plain, n) = over(at(result.plain, n), n) + at(f.plain, n);
        if (n >= f.first_lnv) at(result.logarithmic, n) = over(at(result.logarithmic, n), n) + at(f.logarithmic, n);
    }
    return result;
}

template <class X>
ShortSeries<X> real_part(const ShortSeries<Complex<X>>& series) {
    return series.map([](const Complex<X>& z) { return z.re; });
}

template <class X>
ShortSeries<X> imaginary_part(const ShortSeries<Complex<X>>& series) {
    return series.map([](const Complex<X>& z) { return z.im; });
}

template <class X>
ShortSeries<Complex<X>> as_complex(const ShortSeries<X>& series) {
    return series.map([](const X& x) { return Complex<X>(x); });
}

} // namespace pnmodes::detail
