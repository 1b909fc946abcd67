// Polynomials, for scalars and for lanes.
#pragma once

#include <cstddef>

#include "../support/scalar.hpp"

namespace pnmodes::detail {

/// a b + c. Lanes have their own, which is one instruction where the processor has it.
template <class X>
[[gnu::always_inline]] inline X multiply_add(const X& a, const X& b, const X& c) {
    return a * b + c;
}

/// The polynomial with the given coefficients, lowest power first, by Horner's rule.
template <class X, class Coefficients>
[[gnu::always_inline]] inline X horner(const Coefficients& coefficients, const X& x) {
    std::size_t k = coefficients.size();
    X sum(k == 0 ? X(0) : X(fetch<X>(coefficients[--k])));
    while (k > 0) sum = multiply_add(sum, x, fetch<X>(coefficients[--k]));
    return sum;
}

/// The same with the even and the odd powers summed side by side, which halves the wait for a long polynomial.
template <class X, class Coefficients>
[[gnu::always_inline]] inline X paired_horner(const Coefficients& coefficients, const X& x, const X& square) {
    std::size_t k = coefficients.size();
    X even(k % 2 == 0 ? X(0) : X(fetch<X>(coefficients[--k])));
    X odd(0);
    for (; k > 0; k -= 2) {
        odd = multiply_add(odd, square, fetch<X>(coefficients[k - 1]));
        even = multiply_add(even, square, fetch<X>(coefficients[k - 2]));
    }
    return multiply_add(odd, x, even);
}

} // namespace pnmodes::detail
