// What is taken out of a harmonic before its series is summed.
#pragma once

#include "../derive/generic/geodesic_series.hpp"

namespace pnmodes::detail {

/// sin(i / 2)^|K - m| cos(i / 2)^|K + m| at the inclination i. Every amplitude has this factor, which is taken out so
/// that a weak one keeps its digits next to the equator.
template <class T>
T half_angles(const T& x, TurnCounts turns) {
    const int sines = magnitude(turns.K - turns.m);
    const int cosines = magnitude(turns.K + turns.m);
    const T even = power(T((T(1) - x) / T(2)), sines / 2) * power(T((T(1) + x) / T(2)), cosines / 2);
    const T zz = (T(1) - x) * (T(1) + x);
    return sines % 2 == 0 ? even : is_zero(zz) ? zz : T(even * sqrt(zz) / T(2));
}

/// The power of sqrt(1 - e^2).
/// The terms in e of a harmonic alternate and grow like those of a Bessel function J_n((K + n) e). Of the powers
/// that were tried, this one takes most of that away.
inline int factored_roots(int l, TurnCounts turns) { return 2 * l + magnitude(turns.K + turns.n) / 2; }

} // namespace pnmodes::detail
