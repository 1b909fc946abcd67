// Truncated series in two variables: w, and a parameter e whose powers are all even or all odd.
//
// C is a number. One with costly operations supplies a C::Sum, which adds up products without making each of them.
#pragma once

#include <algorithm>
#include <stdexcept>
#include <utility>
#include <vector>

#include "../math/complex.hpp"
#include "power_series.hpp"

namespace pnmodes::detail {

template <class C>
bool vanishes(const C& c) {
    if constexpr (requires { c.is_zero(); }) {
        return c.is_zero();
    } else {
        return is_zero(c);
    }
}

template <class C>
struct SumOf {
    struct Scratch {};
    C total = C(0);

    [[gnu::always_inline]] void add(const C& a, const C& b, Scratch /*scratch*/) { total += a * b; }
    C value() && { return std::move(total); }
};

template <class C>
    requires requires { typename C::Sum; }
struct SumOf<C> : C::Sum {};

/// A power of each variable.
struct Exponents {
    static constexpr int unlimited = 1 << 20;
    int w = unlimited, e = unlimited;

    friend Exponents operator+(Exponents a, Exponents b) {
        return {std::min(a.w + b.w, unlimited), std::min(a.e + b.e, unlimited)};
    }
    friend Exponents lesser(Exponents a, Exponents b) { return {std::min(a.w, b.w), std::min(a.e, b.e)}; }
};

template <class C>
class Products;

/// The sum of c_ij w^i e^j, plus O(w^order().w) + O(e^order().e). By default it is exactly 0.
template <class C>
class DoubleSeries {
public:
    DoubleSeries() = default;

    /// c w^first.w e^first.e
    DoubleSeries(C c, Exponents first, Exponents order) : DoubleSeries(first, 1, {std::move(c)}, order) {}

    /// Row by row, where a row has one power of w and `columns` powers of e.
    DoubleSeries(Exponents first, int columns, std::vector<C> cells, Exponents order)
        : first_(first), order_(order), columns_(columns), cells_(std::move(cells)) {
        trim();
    }

    /// The least powers that may be present.
    [[nodiscard]] Exponents first() const { return first_; }
    [[nodiscard]] Exponents order() const { return order_; }
    [[nodiscard]] bool is_zero() const { return cells_.empty(); }

    /// Calls visit(i, j, c_ij) for each term that is not zero.
    template <class Visitor>
    void for_each(Visitor visit) const {
        for (int i = 0; i < length(cells_); ++i) {
            if (!vanishes(at(cells_, i))) visit(first_.w + i / columns_, first_.e + 2 * (i % columns_), at(cells_, i));
        }
    }

    /// The series of f(i, j, c_ij), where f(i, j, 0) is 0.
    template <class Function>
    [[nodiscard]] DoubleSeries map(Function f) const {
        std::vector<C> cells(cells_.size(), C(0));
        for_each(
            [&](int i, int j, const C& c) { at(cells, (i - first_.w) * columns_ + (j - first_.e) / 2) = f(i, j, c); });
        return {first_, columns_, std::move(cells), order_};
    }

    [[nodiscard]] DoubleSeries truncated(Exponents order) const {
        return {first_, columns_, cells_, lesser(order, order_)};
    }

    /// Times w^by.w e^by.e.
    [[nodiscard]] DoubleSeries shifted(Exponents by) const {
        DoubleSeries result = *this;
        result.first_ = first_ + by;
        result.order_ = order_ + by;
        return result;
    }

    /// Without the terms below w^first, which are known to vanish but may hold rounding errors.
    [[nodiscard]] DoubleSeries starting_at(int first) const {
        return first <= first_.w ? *this : map([&](int i, int, const C& c) { return i < first ? C(0) : c; });
    }

    /// Without its term in w^0 e^0.
    [[nodiscard]] DoubleSeries less_constant() const {
        return map([](int i, int j, const C& c) { return i == 0 && j == 0 ? C(0) : c; });
    }

    friend DoubleSeries operator-(const DoubleSeries& a) {
        return a.map([](int, int, const C& c) { return C(-c); });
    }
    friend DoubleSeries operator+(const DoubleSeries& a, const DoubleSeries& b) {
        const C one(1);
        return Products<C>().add(one, a).add(one, b).sum();
    }
    friend DoubleSeries operator-(const DoubleSeries& a, const DoubleSeries& b) { return a + -b; }
    friend DoubleSeries operator*(const DoubleSeries& a, const DoubleSeries& b) {
        return Products<C>().add(a, b).sum();
    }
    friend DoubleSeries operator*(const C& c, const DoubleSeries& a) { return Products<C>().add(c, a).sum(); }

private:
    friend class Products<C>;

    [[nodiscard]] int rows() const { return cells_.empty() ? 0 : length(cells_) / columns_; }

    /// To the least rectangle that holds the known terms.
    void trim() {
        const int rows = std::min(this->rows(), order_.w - first_.w);
        const int columns = std::min(columns_, (order_.e - first_.e + 1) / 2);
        int top = rows, bottom = 0, left = columns, right = 0;
        for (int i = 0; i < rows; ++i) {
            for (int j = 0; j < columns; ++j) {
                if (vanishes(at(cells_, i * columns_ + j))) continue;
                top = std::min(top, i), bottom = i + 1;
                left = std::min(left, j), right = std::max(right, j + 1);
            }
        }
        const int size = std::max(bottom - top, 0) * std::max(right - left, 0);
        for (int i = 0; i < size && (top > 0 || right - left < columns_); ++i) {
            const int from = (top + i / (right - left)) * columns_ + left + i % (right - left);
            if (from != i) at(cells_, i) = std::move(at(cells_, from));
        }
        cells_.erase(cells_.begin() + size, cells_.end());
        columns_ = std::max(right - left, 0);
        first_ = size == 0 ? order_ : first_ + Exponents{top, 2 * left};
    }

    Exponents first_, order_;
    int columns_ = 0;
    std::vector<C> cells_;
};

/// A sum of products, which is taken all at once. It refers to the factors until then.
template <class C>
class Products {
    using Series = DoubleSeries<C>;

public:
    Products& add(const Series& a, const Series& b) {
        order_ = lesser(order_, lesser(a.order_ + b.first_, b.order_ + a.first_));
        if (!a.is_zero() && !b.is_zero())
            terms_.push_back({a.cells_.data(), a.rows(), a.columns_, a.first_ + b.first_, &b});
        return *this;
    }

    /// c w^shift b
    Products& add(const C& c, const Series& b, int shift = 0) {
        if (vanishes(c)) return *this;
        order_ = lesser(order_, b.order_ + Exponents{shift, 0});
        if (!b.is_zero()) terms_.push_back({&c, 1, 1, b.first_ + Exponents{shift, 0}, &b});
        return *this;
    }

    [[nodiscard]] Series sum(Exponents limit = {}) const {
        poll_interrupt();
        const Exponents order = lesser(order_, limit);
        Exponents first = order;
        Exponents end{-Exponents::unlimited, -Exponents::unlimited};
        for (const Term& term : terms_) {
            if (term.first.w >= order.w || term.first.e >= order.e) continue;
            if (first.w < order.w && (term.first.e - first.e) % 2 != 0)
                throw std::logic_error("pnmodes: a series mixes even and odd powers");
            first = lesser(first, term.first);
            end = {std::max(end.w, term.first.w + term.rows + term.b->rows() - 1),
                   std::max(end.e, term.first.e + 2 * (term.columns + term.b->columns_) - 3)};
        }
        end = lesser(end, order);
        if (end.w <= first.w) return {order, 0, {}, order};

        const int rows = end.w - first.w;
        const int columns = (end.e - first.e + 1) / 2;
        std::vector<SumOf<C>> sums(static_cast<std::size_t>(rows * columns));
        typename SumOf<C>::Scratch scratch;
        const auto add_all = [&]() __attribute__((always_inline)) {
            for (const Term& term : terms_) {
                if (term.first.w < order.w && term.first.e < order.e)
                    term.add_to(sums, {term.first.w - first.w, (term.first.e - first.e) / 2, rows, columns}, scratch);
            }
        };
        if constexpr (requires { SumOf<C>::run(add_all); }) { // on wider instructions
            SumOf<C>::run(add_all);
        } else {
            add_all();
        }
        std::vector<C> cells;
        cells.reserve(sums.size());
        for (SumOf<C>& cell : sums) cells.push_back(std::move(cell).value());
        return {first, columns, std::move(cells), order};
    }

private:
    /// Where a product starts in the table of sums, and the size of that table.
    struct Place {
        int row, column, rows, columns;
    };

    struct Term {
        const C* a;
        int rows, columns;
        Exponents first;
        const Series* b;

        [[gnu::always_inline]] void add_to(std::vector<SumOf<C>>& sums, Place place,
                                           typename SumOf<C>::Scratch& scratch) const {
            const int b_rows = b->rows();
            const int b_columns = b->columns_;
            for (int i = 0; i < std::min(rows, place.rows - place.row); ++i) {
                const int height = std::min(b_rows, place.rows - place.row - i);
                for (int j = 0; j < std::min(columns, place.columns - place.column); ++j) {
                    if (vanishes(a[i * columns + j])) continue;
                    using Factor = std::conditional_t<std::is_trivially_copyable_v<C>, const C, const C&>;
                    Factor factor = a[i * columns + j]; // a copy cannot be changed by the sums
                    const int width = std::min(b_columns, place.columns - place.column - j);
                    SumOf<C>* to = &at(sums, (place.row + i) * place.columns + place.column + j);
                    const C* from = b->cells_.data();
                    for (int row = 0; row < height; ++row) {
                        for (int k = 0; k < width; ++k)
                            to[row * place.columns + k].add(factor, from[row * b_columns + k], scratch);
                    }
                }
            }
        }
    };

    std::vector<Term> terms_;
    Exponents order_;
};

template <class C>
C ratio(int numerator, int denominator) {
    return C(C(numerator) / C(denominator));
}

/// The complex conjugate, where w is imaginary.
template <class C>
DoubleSeries<C> conjugate_in_w(const DoubleSeries<C>& series) {
    return series.map([](int i, int, const C& c) { return i % 2 == 0 ? C(conj(c)) : C(-conj(c)); });
}

/// The sum over k >= 1 of c_k small^k, where c_1 = step(1) and c_k = step(k) c_(k-1).
template <class Series, class Step>
Series taylor_terms(const Series& small, Step step) {
    Series term = step(1) * small;
    Series sum = term;
    for (int k = 2; !term.is_zero(); ++k) {
        term = (step(k) * term).truncated(small.order() + Exponents{-small.first().w, -small.first().e}) * small;
        term = term.truncated(small.order());
        sum = sum + term;
    }
    return sum;
}

/// f^(numerator / denominator), for an f that starts with 1.
template <template <class> class Series, class C>
Series<C> raised(const Series<C>& f, int numerator, int denominator = 1) {
    const Series<C> small = f.less_constant();
    return (f - small) +
           taylor_terms(small, [&](int k) { return ratio<C>(numerator - (k - 1) * denominator, k * denominator); });
}

/// ln f, for an f that starts with 1.
template <class C>
DoubleSeries<C> logarithm(const DoubleSeries<C>& f) {
    return taylor_terms(f.less_constant(), [](int k) { return k == 1 ? C(1) : ratio<C>(1 - k, k); });
}

} // namespace pnmodes::detail
