// Polynomials with rational coefficients in the transcendental numbers of the PN series.
#pragma once

#include <algorithm>
#include <boost/multiprecision/number.hpp>
#include <functional>
#include <map>
#include <stdexcept>
#include <utility>
#include <vector>

#include "monomial.hpp"

namespace pnmodes::detail {

/// Brings fractions that share a denominator to the lowest one.
template <class Integer, class Terms, class Numerator = std::identity>
void reduce(Integer& denominator, Terms& terms, Numerator numerator_of = {}) {
    Integer common = denominator;
    for (auto term = terms.begin(); term != terms.end() && common != 1; ++term) {
        if (!Integer(numerator_of(*term) % common).is_zero()) common = gcd(common, numerator_of(*term));
    }
    if (common == 1) return;
    for (auto& term : terms) numerator_of(term) /= common;
    denominator /= common;
}

/// The terms share one denominator, so that multiplying takes integer products alone, and no common divisors.
template <class Q>
class Polynomial {
public:
    using Integer = typename boost::multiprecision::component_type<Q>::type;

    Polynomial() = default;
    explicit Polynomial(int whole) : Polynomial(Q(whole)) {}
    explicit Polynomial(const Q& coefficient, const Monomial& monomial = {}) : denominator_(denominator(coefficient)) {
        if (!coefficient.is_zero()) numerators_.emplace(monomial, numerator(coefficient));
    }

    /// From pairs of a monomial and a rational, each monomial once.
    explicit Polynomial(const std::map<Monomial, Q>& terms) {
        for (const auto& term : terms) denominator_ = lcm(denominator_, Integer(denominator(term.second)));
        for (const auto& [monomial, rational] : terms) {
            if (!rational.is_zero())
                numerators_.emplace_hint(numerators_.end(), monomial,
                                         numerator(rational) * Integer(denominator_ / denominator(rational)));
        }
    }

    static Polynomial of_symbol(int index, int exponent = 1) {
        return Polynomial(Q(1), Monomial::of_symbol(index, exponent));
    }

    [[nodiscard]] bool is_zero() const { return numerators_.empty(); }

    /// Calls visit(monomial, coefficient) for each term.
    template <class Visitor>
    void for_each(Visitor visit) const {
        for (const auto& [monomial, top] : numerators_) visit(monomial, Q(Q(top) / Q(denominator_)));
    }

    /// The value of a polynomial that is a constant.
    [[nodiscard]] Q constant() const {
        if (numerators_.size() != 1 || !(numerators_.begin()->first == Monomial{})) {
            throw std::logic_error("pnmodes::Derivation: a leading coefficient is not rational");
        }
        return Q(numerators_.begin()->second) / Q(denominator_);
    }

    /// Each term times sign(monomial), which is -1, 0 or 1.
    template <class Function>
    [[nodiscard]] Polynomial signed_by(Function sign) const {
        Polynomial result;
        result.denominator_ = denominator_;
        for (const auto& [monomial, top] : numerators_) {
            if (const int s = sign(monomial); s != 0)
                result.numerators_.emplace_hint(result.numerators_.end(), monomial, top * s);
        }
        return result;
    }

    /// With a polynomial in place of one symbol, by Horner's rule.
    [[nodiscard]] Polynomial substituted(int index, const Polynomial& value) const {
        std::vector<Polynomial> by_power;
        for (const auto& [monomial, top] : numerators_) {
            Monomial rest = monomial;
            const std::size_t n = std::exchange(at(rest.powers, index), 0);
            if (n >= by_power.size()) by_power.resize(n + 1);
            by_power[n].numerators_.emplace(rest, top);
        }
        Polynomial result;
        for (std::size_t n = by_power.size(); n-- > 0;) (result = result * value) += by_power[n];
        result.denominator_ *= denominator_;
        return result;
    }

    Polynomial& operator+=(const Polynomial& other) {
        if (other.is_zero()) return *this;
        const Integer common = gcd(denominator_, other.denominator_);
        const Integer mine = other.denominator_ / common;
        const Integer theirs = denominator_ / common;
        if (mine != 1) {
            for (auto& term : numerators_) term.second *= mine;
            denominator_ *= mine;
        }
        for (const auto& [monomial, top] : other.numerators_) {
            const auto term = numerators_.try_emplace(monomial).first;
            term->second += top * theirs;
            if (term->second.is_zero()) numerators_.erase(term);
        }
        return *this;
    }
    Polynomial& operator-=(const Polynomial& other) { return *this += -other; }

    friend Polynomial operator-(const Polynomial& a) {
        return a.signed_by([](const Monomial&) { return -1; });
    }
    friend Polynomial operator+(Polynomial a, const Polynomial& b) { return a += b; }
    friend Polynomial operator-(Polynomial a, const Polynomial& b) { return a -= b; }

    friend Polynomial operator*(const Polynomial& a, const Polynomial& b) {
        Polynomial product;
        for (const auto& [left, x] : a.numerators_) {
            for (const auto& [right, y] : b.numerators_) product.numerators_[left * right] += x * y;
        }
        std::erase_if(product.numerators_, [](const auto& term) { return term.second.is_zero(); });
        if (!product.is_zero()) product.denominator_ = a.denominator_ * b.denominator_;
        return product;
    }

    // Scaling also brings the terms to their lowest denominator, which keeps the recurrences from swelling.
    friend Polynomial operator*(const Polynomial& a, const Q& b) { return (a * Polynomial(b)).reduced(); }
    friend Polynomial operator/(const Polynomial& a, const Q& b) { return a * Q(Q(1) / b); }
    friend Polynomial operator/(const Polynomial& a, const Polynomial& b) { return a / b.constant(); }

private:
    Polynomial reduced() && {
        reduce(denominator_, numerators_, [](auto& term) -> Integer& { return term.second; });
        return std::move(*this);
    }

    std::map<Monomial, Integer> numerators_;
    Integer denominator_ = 1;
};

} // namespace pnmodes::detail
