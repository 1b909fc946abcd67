// Laurent series with exact coefficients, which track their own truncation error.
#pragma once

#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

#include "../support/interrupt.hpp"
#include "../support/scalar.hpp"

namespace pnmodes::detail {

/// Thrown when a series is asked for more than it knows, so that a shortfall can never pass as a result.
struct TooFewTerms : std::logic_error {
    TooFewTerms() : std::logic_error("pnmodes::Derivation: a series ran out of known terms") {}
};

/// The sum of c_k t^k for k < order(), plus O(t^order()). C is a Field or a Symbolic of algebras.hpp.
template <class C>
class PowerSeries {
public:
    static constexpr int exact = 1 << 20; // the order of a series without error

    PowerSeries() = default;
    explicit PowerSeries(int whole) : PowerSeries(0, {C(whole)}, exact) {}
    PowerSeries(int first_power, std::vector<C> coefficients, int order)
        : valuation_(first_power), order_(order > exact / 2 ? exact : order), terms_(std::move(coefficients)) {
        if (length(terms_) > order_ - valuation_)
            terms_.resize(static_cast<std::size_t>(std::max(order_ - valuation_, 0)));
        while (!terms_.empty() && terms_.back().is_zero()) terms_.pop_back();
        int zeros = 0;
        while (zeros < length(terms_) && at(terms_, zeros).is_zero()) ++zeros;
        terms_.erase(terms_.begin(), terms_.begin() + zeros);
        valuation_ = terms_.empty() ? order_ : valuation_ + zeros;
    }

    /// c t^k
    static PowerSeries term(C c, int k = 0) { return {k, {std::move(c)}, exact}; }

    /// t, to so many significant terms.
    static PowerSeries variable(int terms) { return {1, {C(1)}, 1 + terms}; }

    /// O(t^order)
    static PowerSeries unknown(int order) { return {order, {}, order}; }

    /// The first power that may be present.
    [[nodiscard]] int valuation() const { return valuation_; }
    [[nodiscard]] int order() const { return order_; }
    [[nodiscard]] bool is_zero() const { return terms_.empty(); }

    [[nodiscard]] const C& leading() const {
        if (is_zero()) throw TooFewTerms();
        return terms_.front();
    }

    /// Calls visit(k, c_k) for each term that is not zero.
    template <class Visitor>
    void for_each(Visitor visit) const {
        poll_interrupt();
        for (int i = 0; i < length(terms_); ++i) {
            if (!at(terms_, i).is_zero()) visit(valuation_ + i, at(terms_, i));
        }
    }

    /// The series of f(k, c_k) t^k.
    template <class Function>
    [[nodiscard]] auto map(Function f) const {
        using Result = std::invoke_result_t<Function, int, const C&>;
        std::vector<Result> mapped(terms_.size());
        for_each([&](int k, const C& c) { at(mapped, k - valuation_) = f(k, c); });
        return PowerSeries<Result>(valuation_, std::move(mapped), order_);
    }

    [[nodiscard]] PowerSeries truncated(int order) const { return with_order(std::min(order, order_)); }

    /// The same terms, with the claim that the error is O(t^order).
    [[nodiscard]] PowerSeries with_order(int order) const { return {valuation_, terms_, order}; }

    /// Times t^n.
    [[nodiscard]] PowerSeries shifted(int n) const { return {valuation_ + n, terms_, order_ + n}; }

    /// With t replaced by factor t^n.
    template <class Q>
    [[nodiscard]] PowerSeries substituted(const Q& factor, int n) const {
        std::vector<C> spread(terms_.size() * static_cast<std::size_t>(n));
        for_each([&](int k, const C& c) {
            at(spread, n * (k - valuation_)) = k < 0 ? C(c / power(factor, -k)) : C(c * power(factor, k));
        });
        return {n * valuation_, std::move(spread), n * order_};
    }

    friend PowerSeries operator-(const PowerSeries& a) {
        return a.map([](int, const C& c) { return C(-c); });
    }

    friend PowerSeries operator+(const PowerSeries& a, const PowerSeries& b) {
        const int order = std::min(a.order_, b.order_);
        if (a.is_zero() || b.is_zero()) return (a.is_zero() ? b : a).truncated(order);
        const int first = std::min(a.valuation_, b.valuation_);
        const int end = std::min(std::max(a.end(), b.end()), order);
        std::vector<C> sum(static_cast<std::size_t>(std::max(end - first, 0)));
        for (const PowerSeries* part : {&a, &b}) {
            part->for_each([&](int k, const C& c) {
                if (k < end) at(sum, k - first) += c;
            });
        }
        return {first, std::move(sum), order};
    }

    friend PowerSeries operator-(const PowerSeries& a, const PowerSeries& b) { return a + -b; }

    friend PowerSeries operator*(const PowerSeries& a, const PowerSeries& b) {
        const int order = std::min(a.order_ + b.valuation_, b.order_ + a.valuation_);
        if (a.is_zero() || b.is_zero()) return unknown(order);
        const int first = a.valuation_ + b.valuation_;
        const int end = std::min(a.end() + b.end() - 1, order);
        std::vector<C> product(static_cast<std::size_t>(end - first));
        a.for_each([&](int i, const C& x) {
            b.for_each([&](int j, const C& y) {
                if (i + j < end) at(product, i + j - first) += x * y;
            });
        });
        return {first, std::move(product), order};
    }

    /// The first term of b must be a rational, and a or b must have an error, unless b is that term alone.
    friend PowerSeries operator/(const PowerSeries& a, const PowerSeries& b) {
        const C& lead = b.leading();
        const int first = a.valuation_ - b.valuation_;
        const int known = std::min(a.order_ - a.valuation_, b.order_ - b.valuation_);
        const int count = b.terms_.size() == 1 ? std::min(known, length(a.terms_)) : known;
        if (count > exact / 2) throw TooFewTerms();
        std::vector<C> quotient(static_cast<std::size_t>(count));
        for (int n = 0; n < count; ++n) {
            poll_interrupt();
            C rest = n < length(a.terms_) ? at(a.terms_, n) : C();
            for (int k = 1; k <= n && k < length(b.terms_); ++k) {
                if (!at(b.terms_, k).is_zero()) rest -= at(b.terms_, k) * at(quotient, n - k);
            }
            at(quotient, n) = rest / lead;
        }
        return {first, std::move(quotient), first + known};
    }

    /// A sum that was cut after the term `last`.
    friend PowerSeries cut_after(const PowerSeries& sum, const PowerSeries& last) {
        return sum.truncated(last.valuation_ - 1); // a_n may gain two powers at n = -2l - 1
    }

    /// e^f for f = O(t), from (e^f)' = f' e^f.
    friend PowerSeries exp(const PowerSeries& f) {
        if (f.valuation_ < 1 || f.order_ == exact) throw TooFewTerms();
        const PowerSeries slope = f.map([](int k, const C& c) { return C(c * k); });
        std::vector<C> result(static_cast<std::size_t>(f.order_));
        result[0] = C(1);
        for (int n = 1; n < f.order_; ++n) {
            C sum;
            slope.for_each([&](int k, const C& c) {
                if (k <= n) sum += c * at(result, n - k);
            });
            at(result, n) = sum / n;
        }
        return {0, std::move(result), f.order_};
    }

    /// The logarithm of f over its first term, from (ln f)' = f' / f.
    friend PowerSeries relative_log(const PowerSeries& f) {
        const PowerSeries g = f.shifted(-f.valuation_);
        return (g.map([](int k, const C& c) { return C(c * k); }) / g).map([](int k, const C& c) { return C(c / k); });
    }

private:
    [[nodiscard]] int end() const { return valuation_ + length(terms_); }

    int valuation_ = exact;
    int order_ = exact;
    std::vector<C> terms_; // from the valuation to the last that is not zero
};

} // namespace pnmodes::detail
