// Polynomials with rational coefficients in b = i a and kappa, where kappa^2 = 1 + b^2.
#pragma once

#include <stdexcept>
#include <utility>
#include <vector>

#include "polynomial.hpp"

namespace pnmodes::detail {

template <class Q>
class SpinPolynomial {
    using Integer = typename Polynomial<Q>::Integer;

public:
    SpinPolynomial() = default;
    explicit SpinPolynomial(int whole) : SpinPolynomial(Q(whole)) {}
    explicit SpinPolynomial(const Q& value, int b_power = 0, int kappa_power = 0) : denominator_(denominator(value)) {
        numerators_.resize(2 * static_cast<std::size_t>(b_power) + static_cast<std::size_t>(kappa_power));
        numerators_.emplace_back(numerator(value));
        trim();
    }

    [[nodiscard]] bool is_zero() const { return numerators_.empty(); }

    /// Calls visit(power of b, power of kappa, coefficient) for each term.
    template <class Visitor>
    void for_each(Visitor visit) const {
        for (int i = 0; i < length(numerators_); ++i) {
            if (!at(numerators_, i).is_zero()) visit(i / 2, i % 2, Q(Q(at(numerators_, i)) / Q(denominator_)));
        }
    }

    SpinPolynomial& operator+=(const SpinPolynomial& other) {
        if (other.is_zero()) return *this;
        const Integer common = gcd(denominator_, other.denominator_);
        const Integer theirs = denominator_ / common;
        if (const Integer mine = other.denominator_ / common; mine != 1) {
            for (Integer& top : numerators_) top *= mine;
            denominator_ *= mine;
        }
        numerators_.resize(std::max(numerators_.size(), other.numerators_.size()));
        for (std::size_t i = 0; i < other.numerators_.size(); ++i) numerators_[i] += other.numerators_[i] * theirs;
        trim();
        return *this;
    }
    SpinPolynomial& operator-=(const SpinPolynomial& other) { return *this += -other; }

    friend SpinPolynomial operator-(SpinPolynomial a) {
        for (Integer& top : a.numerators_) top = -top;
        return a;
    }

    friend SpinPolynomial conj(SpinPolynomial a) {
        for (int i = 0; i < length(a.numerators_); ++i) at(a.numerators_, i) *= alternating(i / 2);
        return a;
    }

    friend SpinPolynomial operator*(const SpinPolynomial& a, const SpinPolynomial& b) {
        SpinPolynomial product;
        if (a.is_zero() || b.is_zero()) return product;
        std::vector<Integer>& sums = product.numerators_;
        sums.resize(a.numerators_.size() + b.numerators_.size() + 1);
        for (std::size_t i = 0; i < a.numerators_.size(); ++i) {
            if (!a.numerators_[i].is_zero()) b.add_times_term(a.numerators_[i], i, sums);
        }
        product.denominator_ = a.denominator_ * b.denominator_;
        product.trim();
        reduce(product.denominator_, sums);
        return product;
    }

    /// The divisor must be a rational.
    friend SpinPolynomial operator/(const SpinPolynomial& a, const SpinPolynomial& b) {
        if (b.numerators_.size() != 1)
            throw std::logic_error("pnmodes::Derivation: a leading coefficient is not rational");
        return a * SpinPolynomial(Q(Q(b.denominator_) / Q(b.numerators_[0])));
    }
    friend SpinPolynomial operator*(const SpinPolynomial& a, int n) { return a * SpinPolynomial(n); }
    friend SpinPolynomial operator/(const SpinPolynomial& a, int n) { return a / SpinPolynomial(n); }

    /// For algebra/double_series.hpp. It reduces the fractions once, at the end.
    struct Sum {
        struct Scratch {
            Integer denominator, scale, rest;
        };
        std::vector<Integer> sums;
        Integer common;

        void add(const SpinPolynomial& a, const SpinPolynomial& b, Scratch& scratch) {
            if (a.is_zero() || b.is_zero()) return;
            auto& [own, scale, rest] = scratch;
            own = a.denominator_ * b.denominator_;
            if (sums.empty()) common = own;
            divide_qr(common, own, scale, rest);
            if (!rest.is_zero()) {
                rest = gcd(own, rest);
                scale = common / rest;
                own /= rest;
                for (Integer& top : sums) top *= own;
                common *= own;
            }
            sums.resize(std::max(sums.size(), a.numerators_.size() + b.numerators_.size() + 1));
            for (std::size_t i = 0; i < a.numerators_.size(); ++i) {
                if (a.numerators_[i].is_zero()) continue;
                own = a.numerators_[i] * scale;
                b.add_times_term(own, i, sums);
            }
        }

        SpinPolynomial value() && {
            SpinPolynomial total;
            total.numerators_ = std::move(sums);
            total.denominator_ = std::move(common);
            total.trim();
            reduce(total.denominator_, total.numerators_);
            return total;
        }
    };

private:
    /// Adds the numerators, times `factor` and the term at place i, to `sums`.
    void add_times_term(const Integer& factor, std::size_t i, std::vector<Integer>& sums) const {
        for (std::size_t j = 0; j < numerators_.size(); ++j) {
            if (numerators_[j].is_zero()) continue;
            const bool kappa_squared = i % 2 == 1 && j % 2 == 1;
            if (kappa_squared) sums[i + j - 2] += factor * numerators_[j];
            sums[kappa_squared ? i + j + 2 : i + j] += factor * numerators_[j];
        }
    }

    void trim() {
        while (!numerators_.empty() && numerators_.back().is_zero()) numerators_.pop_back();
        if (numerators_.empty()) denominator_ = 1;
    }

    std::vector<Integer> numerators_; // of b^j kappa^k, at 2j + k
    Integer denominator_ = 1;
};

} // namespace pnmodes::detail
