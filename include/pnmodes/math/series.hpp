// Truncated series in v and ln v, with rounded coefficients.
#pragma once

#include "../support/error.hpp"
#include "../support/scalar.hpp"

namespace pnmodes {

/// A truncated PN series: the sum of coefficient(k, j) v^k (ln v)^j, for k from 0 to last_power().
template <class T>
class Series {
public:
    /// A series without terms, whose last_power() is -1.
    Series() = default;
    /// A series that runs through v^last_power, with every coefficient 0.
    explicit Series(int last_power) : rows_(static_cast<std::size_t>(std::max(last_power + 1, 0))) {}

    /// The highest power of v that the series holds. Nothing is known of the terms beyond it.
    [[nodiscard]] int last_power() const { return detail::length(rows_) - 1; }

    /// The highest power of ln v beside v^v_power, or -1 where there is no term.
    [[nodiscard]] int last_lnv_power(int v_power) const {
        return v_power < 0 || v_power > last_power() ? -1 : detail::length(detail::at(rows_, v_power)) - 1;
    }

    /// The coefficient of v^v_power (ln v)^lnv_power, or 0 if there is no such term. A v_power beyond last_power() is
    /// refused.
    [[nodiscard]] T coefficient(int v_power, int lnv_power = 0) const {
        if (v_power > last_power()) {
            detail::refuse("Series::coefficient", "v_power", v_power, {"v_power <= ", last_power()});
        }
        const bool held = lnv_power >= 0 && lnv_power <= last_lnv_power(v_power);
        return held ? detail::at(detail::at(rows_, v_power), lnv_power) : T(0);
    }

    /// Adds the term value v^v_power (ln v)^lnv_power, unless it lies beyond last_power(). Negative powers are refused.
    void add(int v_power, int lnv_power, const T& value) {
        if (v_power < 0) detail::refuse("Series::add", "v_power", v_power, {"v_power >= 0"});
        if (lnv_power < 0) detail::refuse("Series::add", "lnv_power", lnv_power, {"lnv_power >= 0"});
        precision_.check("Series::add");
        if (v_power > last_power()) return;
        auto& row = detail::at(rows_, v_power);
        while (lnv_power >= detail::length(row)) row.push_back(T(0));
        detail::at(row, lnv_power) += value;
    }

    /// Calls visit(v_power, lnv_power, coefficient) for each term that is not zero, in rising order.
    template <class Visitor>
    void for_each(Visitor visit) const {
        for (int k = 0; k <= last_power(); ++k) for_each_beside(k, [&](int j, const T& c) { visit(k, j, c); });
    }

    /// Calls visit(lnv_power, coefficient) for each term in v^v_power that is not zero.
    template <class Visitor>
    void for_each_beside(int v_power, Visitor visit) const {
        for (int j = 0; j <= last_lnv_power(v_power); ++j) {
            const T& c = detail::at(detail::at(rows_, v_power), j);
            using detail::is_zero;
            if (!is_zero(c)) visit(j, c);
        }
    }

    /// The sum of the series at v > 0.
    T operator()(const T& v) const {
        using std::log;
        precision_.check("Series");
        const T speed = detail::checked_positive("Series", "v", v);
        const T lnv = log(speed);
        T sum(0);
        for (int k = last_power(); k >= 0; --k) {
            sum = sum * speed;
            for_each_beside(k, [&](int j, const T& c) { sum += detail::working(c) * detail::power(lnv, j); });
        }
        return sum;
    }

private:
    std::vector<std::vector<T>> rows_;
    detail::Precision<T> precision_;
};

namespace detail {

template <class T, class From>
Series<T> series_cast(const Series<From>& series) {
    Series<T> result(series.last_power());
    series.for_each([&](int k, int j, const From& c) { result.add(k, j, static_cast<T>(c)); });
    return result;
}

/// sum += factor v^shift terms
template <class T, class From>
void add_scaled(Series<T>& sum, const Series<From>& terms, const T& factor, int shift = 0) {
    terms.for_each([&](int k, int j, const From& c) { sum.add(k + shift, j, T(factor * c)); });
}

/// sum += weight (the v^i terms of a) (the v^k terms of b). `sum` may be `a` or `b` if i, k > 0.
template <class T>
void add_product(Series<T>& sum, const T& weight, const Series<T>& a, int i, const Series<T>& b, int k) {
    a.for_each_beside(i, [&](int p, const T& x) {
        const T scaled = weight * x;
        b.for_each_beside(k, [&](int q, const T& y) { sum.add(i + k, p + q, T(scaled * y)); });
    });
}

template <class T>
Series<T> product(const Series<T>& a, const Series<T>& b, int last_power) {
    Series<T> result(last_power);
    for (int i = 0; i <= last_power; ++i) {
        for (int k = 0; i + k <= last_power; ++k) add_product(result, T(1), a, i, b, k);
    }
    return result;
}

/// e^f for an f without a v^0 term, from (e^f)' = f' e^f.
template <class T>
Series<T> exp(const Series<T>& f) {
    Series<T> result(f.last_power());
    result.add(0, 0, T(1));
    for (int n = 1; n <= f.last_power(); ++n) {
        for (int k = 1; k <= n; ++k) add_product(result, fraction<T>(k, n), f, k, result, n - k);
    }
    return result;
}

/// ln f for an f that starts with 1, from f (ln f)' = f'.
template <class T>
Series<T> log(const Series<T>& f) {
    Series<T> result(f.last_power());
    for (int n = 1; n <= f.last_power(); ++n) {
        f.for_each_beside(n, [&](int j, const T& c) { result.add(n, j, c); });
        for (int k = 1; k < n; ++k) add_product(result, fraction<T>(-k, n), result, k, f, n - k);
    }
    return result;
}

} // namespace detail
} // namespace pnmodes
