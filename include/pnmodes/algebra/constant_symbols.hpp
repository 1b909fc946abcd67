// Constants in terms of the symbols of monomial.hpp, in any algebra.
#pragma once

#include "../math/gamma.hpp"
#include "monomial.hpp"

namespace pnmodes::detail {

/// Re i^turns
constexpr int real_part_of_turns(int turns) { return turns % 2 != 0 ? 0 : alternating(turns / 2); }

/// Calls visit(index) for each prime factor of n, by its place in symbol::primes.
template <class Visitor>
void for_each_prime_factor(int n, Visitor visit) {
    for (int i = 0; n > 1; ++i) {
        if (i == length(symbol::primes)) throw std::logic_error("pnmodes::Derivation: this prime has no symbol");
        for (; n % at(symbol::primes, i) == 0; n /= at(symbol::primes, i)) visit(i);
    }
}

/// zeta(k), for even k as -B_k (2 i pi)^k / (2 k!).
template <class Algebra>
typename Algebra::Symbolic zeta_symbol(const Algebra& algebra, int k) {
    using Q = typename Algebra::Rational;
    if (k % 2 != 0) return algebra.constant(symbol::zeta(k));
    Q factor = -stirling_coefficients<Q>(k / 2).back() * power(Q(2), k - 1);
    for (int j = 2; j <= k - 2; ++j) factor /= j;
    return power(algebra.constant(symbol::pi), k) * typename Algebra::Field(factor);
}

template <class Algebra>
typename Algebra::Symbolic polygamma_without_spin(const Algebra& algebra, int n) {
    typename Algebra::Rational factor(-1);
    for (int j = 1; j <= n; ++j) factor *= -j;
    return n == 0 ? typename Algebra::Symbolic() : zeta_symbol(algebra, n + 1) * typename Algebra::Field(factor);
}

} // namespace pnmodes::detail
