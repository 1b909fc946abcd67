// Chebyshev interpolation of several functions at once, on panels that are halved until they are accurate.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "../support/error.hpp"
#include "../support/interrupt.hpp"
#include "constants.hpp"

namespace pnmodes::detail {

/// The sum of series[k] T_k(x), by Clenshaw's recurrence.
template <class T>
T clenshaw(const std::vector<T>& series, const T& x) {
    T current(0);
    T previous(0);
    for (std::size_t k = series.size() - 1; k > 0; --k)
        previous = std::exchange(current, T((x + x) * current + (working(series[k]) - previous)));
    return x * current + (working(series[0]) - previous);
}

/// T_0(x), T_1(x), ..., up to so many terms.
template <class T>
std::vector<T> chebyshev_basis(const T& x, int terms) {
    std::vector<T> basis(static_cast<std::size_t>(terms), T(1));
    for (int k = 1; k < terms; ++k) at(basis, k) = k == 1 ? x : T((x + x) * at(basis, k - 1) - at(basis, k - 2));
    return basis;
}

/// A series times center + slope x.
template <class T>
std::vector<T> times_line(const std::vector<T>& series, const T& center, const T& slope) {
    std::vector<T> product(series.size() + 1, T(0));
    for (int k = 0; k < length(series); ++k) {
        at(product, k) += center * at(series, k);
        for (const int j : {magnitude(k - 1), k + 1}) at(product, j) += slope * at(series, k) / T(2);
    }
    return product;
}

/// A series that vanishes at x = -1, divided by 1 + x. Its first term is not read.
template <class T>
std::vector<T> over_one_plus_x(const std::vector<T>& series) {
    std::vector<T> quotient(series.size() + 1, T(0));
    for (int k = length(series) - 1; k >= 1; --k)
        at(quotient, k - 1) = T(2) * (at(series, k) - at(quotient, k)) - at(quotient, k + 1);
    quotient[0] = quotient[0] / T(2);
    quotient.resize(series.size() - 1);
    return quotient;
}

/// The series of the mean over [-1, x], which unlike the integral keeps its relative accuracy near -1.
template <class T>
std::vector<T> running_mean(const std::vector<T>& series) {
    const int n = length(series);
    const auto c = [&](int k) { return k >= n ? T(0) : k == 0 ? T(T(2) * series[0]) : at(series, k); };
    std::vector<T> integral(series.size() + 1, T(0));
    for (int k = 1; k <= n; ++k) at(integral, k) = (c(k - 1) - c(k + 1)) / T(2 * k);
    return over_one_plus_x(integral);
}

/// The series of the derivative in x.
template <class T>
std::vector<T> derivative(const std::vector<T>& series) {
    std::vector<T> slope(series.size() + 1, T(0));
    for (int k = length(series) - 1; k >= 1; --k) at(slope, k - 1) = at(slope, k + 1) + T(2 * k) * at(series, k);
    slope[0] = slope[0] / T(2);
    slope.resize(std::max<std::size_t>(series.size() - 1, 1));
    return slope;
}

/// The same polynomial in powers of x, which is safe when the series falls off fast.
template <class T>
std::vector<T> in_powers(std::vector<T> series) {
    const int n = length(series);
    for (int k = 0; k < n - 2; ++k) {
        for (int j = n - 1; j >= k + 2; --j) { // T_j = 2 x T_(j-1) - T_(j-2)
            at(series, j - 2) = at(series, j - 2) - at(series, j);
            at(series, j) = T(2) * at(series, j);
        }
    }
    return series;
}

/// An interval, which may run backward, and the Chebyshev series of each function on it.
template <class T>
struct Panel {
    T start;
    T end;
    std::vector<std::vector<T>> series;
    std::vector<std::vector<T>> values; // at the nodes

    [[nodiscard]] T coordinate(const T& point) const {
        const T first = working(start);
        const T last = working(end);
        return last == first ? T(0) : T(((point - first) + (point - last)) / (last - first));
    }
    [[nodiscard]] T value(int function, const T& point) const {
        return clenshaw(at(series, function), coordinate(point));
    }

    /// The first functions at once, which share the polynomials T_k.
    void write_values(const T& point, std::span<T> out) const {
        const std::vector<T> basis = chebyshev_basis(coordinate(point), length(series[0]));
        for (std::size_t i = 0; i < out.size(); ++i) {
            T sum(0);
            for (std::size_t k = basis.size(); k-- > 0;) sum += working(series[i][k]) * basis[k];
            out[i] = sum;
        }
    }

    /// The last two terms, as an estimate of the error.
    [[nodiscard]] T tail(int function) const {
        const auto& terms = at(series, function);
        return abs(terms.back()) + abs(terms[terms.size() - 2]);
    }
    [[nodiscard]] T peak(int function) const {
        T largest(0);
        for (const T& y : at(values, function)) largest = std::max(largest, T(abs(y)));
        return largest;
    }
};

/// How many terms suit a tolerance: about one for each decimal digit. Accuracy is judged by values, so a type with
/// derivatives takes some more.
template <class T>
int terms_for(const T& tolerance) {
    return 5 + 2 * derivative_order<T>() + static_cast<int>(-static_cast<double>(T(log(tolerance))) / std::log(10.0));
}

/// The terms are summed in the type Sum. T itself is faster, and costs about one more rounding error.
template <class T, class Sum = Wide<T>>
class ChebyshevFitter {
public:
    ChebyshevFitter(int terms, int functions) : terms_(terms), functions_(functions) {
        const Wide<T> step = pi<Wide<T>>() / (2 * terms);
        cosines_.reserve(4 * static_cast<std::size_t>(terms));
        for (int k = 0; k < 4 * terms; ++k)
            cosines_.push_back(k <= terms       ? static_cast<Sum>(Wide<T>(cos(Wide<T>(step * k))))
                               : k <= 2 * terms ? Sum(-at(cosines_, 2 * terms - k))
                                                : at(cosines_, 4 * terms - k));
    }

    [[nodiscard]] int terms() const { return terms_; }

    [[nodiscard]] T node(const T& start, const T& end, int j) const {
        return start + (end - start) * static_cast<T>(Sum((at(cosines_, 2 * j + 1) + 1) / 2));
    }

    /// From the values at the nodes. T_k is even or odd, so it takes the sums or the differences of mirrored nodes.
    [[nodiscard]] std::vector<T> series_of(const std::vector<T>& values) const {
        const int half = (terms_ + 1) / 2;
        std::vector<Sum> folded(2 * static_cast<std::size_t>(half), Sum(0));
        for (int j = 0; j < half; ++j) {
            const Sum mirrored(2 * j + 1 == terms_ ? T(0) : at(values, terms_ - 1 - j));
            at(folded, j) = Sum(at(values, j)) + mirrored;
            if (2 * j + 1 < terms_) at(folded, half + j) = Sum(at(values, j)) - mirrored;
        }
        const auto count = static_cast<Sum>(terms_);
        std::vector<T> series(values.size(), T(0));
        for (int k = 0; k < terms_; ++k) {
            const Sum* const part = &at(folded, k % 2 * half);
            Sum sum(0);
            for (int j = 0, angle = k; j < half; ++j, angle += 2 * k - (angle + 2 * k >= 4 * terms_ ? 4 * terms_ : 0))
                sum += at(cosines_, angle) * part[j];
            at(series, k) = static_cast<T>(Sum((k == 0 ? sum : Sum(sum + sum)) / count));
            if (k % 64 == 63) poll_interrupt(); // next to the separatrix there are thousands of terms
        }
        return series;
    }

    /// sample(panel, point, out) writes the value of each function at a point inside the panel.
    template <class Sampler>
    [[nodiscard]] Panel<T> fit(const T& start, const T& end, Sampler&& sample) const {
        const auto count = static_cast<std::size_t>(functions_);
        Panel<T> panel{start, end, {}, std::vector<std::vector<T>>(count)};
        std::vector<T> row(count, T(0));
        panel.series.reserve(count);
        for (std::vector<T>& values : panel.values) values.reserve(static_cast<std::size_t>(terms_));
        for (int j = 0; j < terms_; ++j) {
            sample(std::as_const(panel), node(start, end, j), std::span<T>(row));
            for (std::size_t i = 0; i < count; ++i) panel.values[i].push_back(row[i]);
        }
        for (const std::vector<T>& values : panel.values) panel.series.push_back(series_of(values));
        return panel;
    }

    /// Hands keep() the panels that cover [start, end] in order, halving each until accurate(panel).
    template <class Sampler, class Test, class Keeper>
    void cover(const char* function, const T& start, const T& end, Sampler&& sample, Test&& accurate,
               Keeper&& keep) const {
        std::vector<T> ends{end};
        T from = start;
        for (int fits = 0; !ends.empty(); ++fits) {
            Panel<T> panel = fit(from, ends.back(), sample);
            for (const auto& series : panel.series) {
                if (!is_finite(series[0]))
                    fail(function, {"the model is not finite between ", from, " and ", panel.end});
            }
            if (accurate(std::as_const(panel))) {
                from = ends.back();
                ends.pop_back();
                keep(std::move(panel));
            } else if (length(ends) < digits<T>() && fits < 20000) {
                ends.push_back(T((from + ends.back()) / T(2)));
            } else {
                fail<accuracy_error>(function, {"the tolerance cannot be met near ", from,
                                                ", where the model is not smooth to that level"});
            }
        }
    }

    /// The same for 0 < start <= end, from panels that span a factor of at most 1.5.
    template <class... Callbacks>
    void cover_geometrically(const char* function, const T& start, const T& end, Callbacks&&... callbacks) const {
        const T span = log(T(end / start));
        const int count = 1 + static_cast<int>(static_cast<double>(span) / std::log(1.5));
        const auto edge = [&](int i) { return i == count ? end : T(start * exp(T(span * T(i) / T(count)))); };
        for (int i = 0; i < count; ++i) cover(function, edge(i), edge(i + 1), callbacks...);
    }

private:
    int terms_;
    int functions_;
    std::vector<Sum> cosines_; // of k pi / (2 terms)
};

/// The first of some consecutive panels that ends at or after the point, or else the last.
template <class Panels, class T>
const auto& panel_at(const Panels& panels, const T& point) {
    return *std::partition_point(panels.begin(), panels.end() - 1,
                                 [&](const auto& panel) { return panel.end < point; });
}

} // namespace pnmodes::detail
