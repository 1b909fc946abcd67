// Mathematical constants, computed to each type's own precision and never cached, since a precision may change.
// The series take a `one`, which carries the precision, and use only arithmetic with ints.
#pragma once

#include <numbers>

#include "../support/scalar.hpp"

namespace pnmodes::detail {

/// atan(1/n) for sign = -1, and atanh(1/n) for sign = +1.
template <class X>
X inverse_tangent(const X& one, int bits, int n, int sign) {
    X sum = one * 0;
    for (int k = static_cast<int>(bits / (2 * std::log2(n))) + 1; k >= 0; --k) {
        sum = one / (2 * k + 1) + sum / (sign * n * n);
    }
    return sum / n;
}

/// Machin's formula.
template <class X>
X pi(const X& one, int bits) {
    return inverse_tangent(one, bits, 5, -1) * 16 - inverse_tangent(one, bits, 239, -1) * 4;
}

/// 1/first + ... + 1/last, summed in pairs so that rounding errors do not pile up.
template <class X>
X harmonic_sum(const X& one, int first, int last) {
    if (first >= last) return first == last ? X(one / first) : X(one * 0);
    const int middle = (first + last) / 2;
    return harmonic_sum(one, first, middle) + harmonic_sum(one, middle + 1, last);
}

/// Brent and McMillan: gamma + ln n is the mean of the harmonic numbers H_k, weighted by (n^k / k!)^2, to e^(-4n).
/// The sums run outward from the largest weight, at k = n.
template <class X>
X euler_gamma(const X& one, int bits) {
    int doublings = 2;
    while ((1 << doublings) * 5 < bits + 8) ++doublings;
    const int n = 1 << doublings;

    X total = one;
    X moment = one * 0;
    for (const int direction : {1, -1}) {
        X weight = one;
        X offset = one * 0; // H_k - H_n
        for (int k = direction > 0 ? n + 1 : n; k > 0 && k <= 4 * n; k += direction) {
            weight = direction > 0 ? X(weight * n / k * n / k) : X(weight * k / n * k / n);
            offset = offset + one / (direction * k);
            total = total + weight;
            moment = moment + weight * offset;
        }
    }
    return harmonic_sum(one, 1, n) - inverse_tangent(one, bits, 3, 1) * (2 * doublings) + moment / total;
}

/// zeta(s) for s >= 2, by Euler's transformation of the alternating series: the terms beyond the n-th are
/// weighted by the tail of a binomial distribution, which leaves an error of 8^-n.
template <class X>
X zeta(const X& one, int bits, int s) {
    const int n = bits / 3 + 2;
    X binomial = one;
    X weight = one * 0; // rises to 2^n
    X sum = one * 0;
    for (int k = 2 * n; k >= 1; --k) {
        if (const int j = 2 * n - k; j <= n) {
            weight = weight + binomial;
            binomial = binomial * (n - j) / (j + 1);
        }
        X term = weight;
        for (int i = 0; i < s; ++i) term = term / k;
        sum = term - sum;
    }
    X two_power = one;
    for (int i = 1; i < s; ++i) two_power = two_power * 2;
    return sum / weight * two_power / (two_power - one);
}

template <class T>
T pi() {
    if constexpr (std::floating_point<T>) {
        return std::numbers::pi_v<T>;
    } else if constexpr (MachineNumber<T>) {
        return T::pi();
    } else {
        return pi(T(1), digits<T>());
    }
}

template <class T>
T euler_gamma() {
    if constexpr (std::floating_point<T>) {
        return std::numbers::egamma_v<T>;
    } else if constexpr (MachineNumber<T>) {
        return T::euler_gamma();
    } else {
        return euler_gamma(T(1), digits<T>());
    }
}

} // namespace pnmodes::detail
