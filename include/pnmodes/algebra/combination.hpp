// Polynomials in the symbols of monomial.hpp, with coefficients that depend on the spin.
#pragma once

#include <map>
#include <stdexcept>

#include "monomial.hpp"

namespace pnmodes::detail {

template <class Field>
class Combination {
public:
    Combination() = default;
    explicit Combination(int whole) : Combination(Field(whole)) {}
    explicit Combination(const Field& coefficient, const Monomial& monomial = {}) { add(monomial, coefficient); }

    [[nodiscard]] bool is_zero() const { return terms_.empty(); }
    [[nodiscard]] const std::map<Monomial, Field>& terms() const { return terms_; }

    /// The value of a polynomial that is a constant.
    [[nodiscard]] const Field& constant() const {
        if (terms_.size() != 1 || !(terms_.begin()->first == Monomial{}))
            throw std::logic_error("pnmodes::Derivation: a leading coefficient is not a constant");
        return terms_.begin()->second;
    }

    void add(const Monomial& monomial, const Field& coefficient) {
        if (coefficient.is_zero()) return;
        const auto [term, is_new] = terms_.try_emplace(monomial, coefficient);
        if (!is_new) term->second += coefficient;
        if (term->second.is_zero()) terms_.erase(term);
    }

    Combination& operator+=(const Combination& other) {
        for (const auto& [monomial, coefficient] : other.terms_) add(monomial, coefficient);
        return *this;
    }
    Combination& operator-=(const Combination& other) { return *this += -other; }

    friend Combination operator*(const Combination& a, const Combination& b) {
        Combination product;
        for (const auto& [left, x] : a.terms_) {
            for (const auto& [right, y] : b.terms_) product.add(left * right, x * y);
        }
        return product;
    }

    friend Combination operator-(const Combination& a) { return a * -1; }
    friend Combination operator*(const Combination& a, int n) { return a * Field(n); }
    friend Combination operator*(const Combination& a, const Field& b) { return a * Combination(b); }
    friend Combination operator/(const Combination& a, int n) { return a / Field(n); }
    friend Combination operator/(const Combination& a, const Field& b) { return a * (Field(1) / b); }
    friend Combination operator/(const Combination& a, const Combination& b) { return a / b.constant(); }

private:
    std::map<Monomial, Field> terms_;
};

/// The complex conjugate, where every symbol is real.
template <class Field>
Combination<Field> conjugate_coefficients(const Combination<Field>& c) {
    Combination<Field> result;
    for (const auto& [monomial, coefficient] : c.terms()) result.add(monomial, conj(coefficient));
    return result;
}

} // namespace pnmodes::detail
