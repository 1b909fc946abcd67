// Takes a time, a speed or a frequency that was rounded past an end of the trajectory back onto it.
#pragma once

#include "../support/scalar.hpp"

namespace pnmodes::detail {

/// The value of `edge`, with the derivatives of x, which is a rounding error away.
template <class T>
T moved_to(const T& edge, const T& x) {
    if constexpr (Plain<T>) {
        return working(edge);
    } else {
        return x - T(static_cast<double>(T(x - working(edge))));
    }
}

template <class T>
T clamped_between(const T& low, const T& high, const T& x) {
    return x < low ? moved_to(low, x) : x > high ? moved_to(high, x) : x;
}

} // namespace pnmodes::detail
