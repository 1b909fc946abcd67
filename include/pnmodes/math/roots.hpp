// Roots by Newton's method, with the derivatives that an autodiff type carries.
#pragma once

#include <algorithm>

#include "horner.hpp"

namespace pnmodes::detail {

/// 1 / sqrt(x). Lanes have their own.
template <class T>
T inverse_sqrt(const T& x) {
    return T(1) / sqrt(x);
}

/// x^(-1/3) for 1/2 <= x <= 2, where X is T or lanes of T. The first guess is good to six bits.
template <class T, class X>
[[gnu::always_inline]] inline X inverse_cube_root(const X& x) {
    const X third(fraction<T>(1, 3));
    X y = (x + X(2)) / (x + x + X(1));
    for (int bits = 6; bits < digits<T>() + 8 * derivative_order<T>(); bits = 2 * bits - 1) {
        y = multiply_add(X(y * third), multiply_add(X(-x * y), X(y * y), X(1)), y);
    }
    return y;
}

/// For any x > 0.
template <class T>
T cube_root(const T& x) {
    const T rough = exp(T(log(x) / T(3)));
    return rough + (x / (rough * rough) - rough) / T(3);
}

template <class T>
struct Tangent {
    T value;
    T slope;
};

/// The root in [low, high] of a rising function, given by its tangent. Values within `noise` of zero count as zero.
template <class T, class Function>
T find_root(Function tangent_at, T low, T high, T x, const T& noise = T(0)) {
    const T resolution = T(2) * epsilon<T>();
    for (int iteration = 0; iteration < 4 * digits<T>(); ++iteration) {
        const Tangent<T> here = tangent_at(x);
        (here.value > T(0) ? high : low) = x;
        const T next = here.slope > T(0) ? T(x - here.value / here.slope) : T(low + low - high - T(1));
        const bool inside = next >= low && next <= high;
        const bool settled =
            abs(here.value) <= noise || std::min(T(high - low), T(abs(next - x))) <= resolution * abs(x);
        if (inside || !settled) x = inside ? next : T((low + high) / T(2));
        if (settled) break;
    }
    // The value may have settled before the derivatives, of which each further step doubles the number that are right.
    for (int right = 0; right < 2 * derivative_order<T>(); right = 2 * right + 1) {
        const Tangent<T> here = tangent_at(x);
        if (here.slope > T(0)) x -= (here.value - T(static_cast<double>(here.value))) / here.slope;
    }
    return x;
}

} // namespace pnmodes::detail
