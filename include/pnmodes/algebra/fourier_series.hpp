// Finite Fourier series in one angle, whose coefficients are series in w and e.
#pragma once

#include <map>
#include <utility>

#include "double_series.hpp"

namespace pnmodes::detail {

/// Which powers of e are kept. With tau = e^(i angle), a function of the radial motion is a series in e tau and
/// e / tau, whose powers stop at `up` and `down`.
struct Reach {
    int e_order = Exponents::unlimited; // no power from this on
    int up = Exponents::unlimited, down = Exponents::unlimited;

    [[nodiscard]] int e_order_at(int harmonic) const {
        return std::min({e_order, 2 * up - harmonic + 2, 2 * down + harmonic + 2});
    }
    friend Reach lesser(Reach a, Reach b) {
        return {std::min(a.e_order, b.e_order), std::min(a.up, b.up), std::min(a.down, b.down)};
    }
};

/// The sum of c_h tau^h, plus O(w^order().w) and what lies beyond its reach. By default it is exactly 0.
template <class C>
class FourierSeries {
    using Series = DoubleSeries<C>;

public:
    FourierSeries() = default;

    /// c tau^harmonic
    explicit FourierSeries(const Series& c, int harmonic = 0, Reach reach = {})
        : order_(c.order().w), reach_(lesser(reach, {.e_order = c.order().e})) {
        insert(harmonic, c.truncated(limit(harmonic)));
    }

    [[nodiscard]] const std::map<int, Series>& terms() const { return terms_; }
    [[nodiscard]] bool is_zero() const { return terms_.empty(); }
    [[nodiscard]] Exponents order() const { return {order_, Exponents::unlimited}; }

    [[nodiscard]] Exponents first() const {
        Exponents least{order_, 0};
        for (const auto& [h, c] : terms_) least.w = std::min(least.w, c.first().w);
        return least;
    }

    [[nodiscard]] Series operator[](int harmonic) const {
        const auto term = terms_.find(harmonic);
        return term != terms_.end() ? term->second : Series(C(0), {0, 0}, limit(harmonic));
    }

    /// The series of f(h, c_h), which keeps the power of w.
    template <class Function>
    [[nodiscard]] FourierSeries map(Function f) const {
        FourierSeries result(order_, reach_);
        for (const auto& [h, c] : terms_) result.insert(h, f(h, c));
        return result;
    }

    [[nodiscard]] FourierSeries truncated(Exponents order, Reach reach = {}) const {
        FourierSeries result(std::min(order.w, order_), lesser(reach, reach_));
        for (const auto& [h, c] : terms_) result.insert(h, c.truncated(result.limit(h)));
        return result;
    }

    /// Times w^n.
    [[nodiscard]] FourierSeries shifted(int n) const {
        FourierSeries result = map([&](int, const Series& c) { return c.shifted({n, 0}); });
        result.order_ = (order() + Exponents{n, 0}).w;
        return result;
    }

    [[nodiscard]] FourierSeries less_constant() const {
        return map([](int h, const Series& c) { return h == 0 ? c.less_constant() : c; });
    }

    /// i times the integral over the angle of what oscillates.
    [[nodiscard]] FourierSeries integrated() const {
        return map([](int h, const Series& c) { return h == 0 ? Series() : ratio<C>(1, h) * c; });
    }

    /// At minus the angle.
    [[nodiscard]] FourierSeries reflected() const {
        FourierSeries result(order_, {reach_.e_order, reach_.down, reach_.up});
        for (const auto& [h, c] : terms_) result.insert(-h, c);
        return result;
    }

    friend FourierSeries operator+(const FourierSeries& a, const FourierSeries& b) {
        const C one(1);
        std::map<int, Products<C>> sums;
        for (const FourierSeries* part : {&a, &b}) {
            for (const auto& [h, c] : part->terms_) sums[h].add(one, c);
        }
        return {sums, std::min(a.order_, b.order_), lesser(a.reach_, b.reach_)};
    }

    friend FourierSeries operator-(const FourierSeries& a) {
        return a.map([](int, const Series& c) { return -c; });
    }
    friend FourierSeries operator-(const FourierSeries& a, const FourierSeries& b) { return a + -b; }

    friend FourierSeries operator*(const C& factor, const FourierSeries& a) {
        return a.map([&](int, const Series& c) { return factor * c; });
    }

    /// No further than O(w^order) and a reach.
    friend FourierSeries product(const FourierSeries& a, const FourierSeries& b, int order, Reach reach) {
        std::map<int, Products<C>> sums;
        for (const auto& [h, left] : a.terms_) {
            for (const auto& [k, right] : b.terms_) sums[h + k].add(left, right);
        }
        const int known = lesser(a.order() + b.first(), b.order() + a.first()).w;
        return {sums, std::min(order, known), lesser(reach, lesser(a.reach_, b.reach_))};
    }

    friend FourierSeries operator*(const FourierSeries& a, const FourierSeries& b) {
        return product(a, b, Exponents::unlimited, {});
    }

    friend FourierSeries operator*(const Series& a, const FourierSeries& b) { return FourierSeries(a) * b; }

private:
    FourierSeries(int order, Reach reach) : order_(order), reach_(reach) {}

    FourierSeries(const std::map<int, Products<C>>& sums, int order, Reach reach) : FourierSeries(order, reach) {
        for (const auto& [h, products] : sums) insert(h, products.sum(limit(h)));
    }

    [[nodiscard]] Exponents limit(int harmonic) const { return {order_, reach_.e_order_at(harmonic)}; }

    void insert(int harmonic, Series c) {
        if (!c.is_zero()) terms_.emplace(harmonic, std::move(c));
    }

    std::map<int, Series> terms_;
    int order_ = Exponents::unlimited;
    Reach reach_;
};

} // namespace pnmodes::detail
