// The leading term of each mode (Section IV), for m > 0:
//   h_lm -> (-i)^(l+e) v^(l+e) m^l / (2l+1)!! times
//     8 pi sqrt((l+2)(l+1) / (l(l-1))) 0Y_lm(pi/2, 0)    for even l + m, where e = 0,
//    16 pi sqrt((l+2) / (l-1))        -1Y_lm(pi/2, 0)    for odd l + m, where e = 1.
#pragma once

#include "../math/complex.hpp"
#include "../math/constants.hpp"
#include "../math/harmonics.hpp"
#include "mode.hpp"

namespace pnmodes::detail {

/// start (m x)^l / (2l+1)!!, a factor at a time so that nothing overflows.
template <class Number, class Field>
Number times_multipole_growth(Number start, Mode mode, const Field& x) {
    for (int j = 1; j <= mode.l; ++j) start = start * Field(x * mode.m / (2 * j + 1));
    return start;
}

/// The square of the second line, over pi. It is rational.
template <class Field>
Field newtonian_shape_squared(Mode mode) {
    const int l = mode.l;
    const Field common = equatorial_harmonic_squared<Field>(l, mode.m) * (16 * (l + 2)) / (l * (l - 1));
    return parity(mode) == 0 ? Field(common * (l + 1)) : Field(common * 4 / (l + 1));
}

/// (-i)^(l+e) times the second line.
template <class T>
Complex<T> newtonian_shape(Mode mode, const T& pi) {
    const T size = sqrt(T(pi * newtonian_shape_squared<T>(mode))) * T(equatorial_harmonic_sign(mode.l, mode.m));
    return quarter_turns(Complex<T>(size), -(mode.l + parity(mode)));
}

/// The leading term over v^(l+e), times x^l.
template <class T>
Complex<T> newtonian_coefficient(Mode mode, const T& pi, const T& x) {
    return times_multipole_growth(newtonian_shape(mode, pi), mode, x);
}

/// The leading term at phase 0.
template <class T>
Complex<T> newtonian_amplitude(Mode mode, const T& v) {
    return newtonian_coefficient(mode, pi<T>(), v) * power(v, parity(mode));
}

/// The leading term of the mode's flux, (m Omega)^2 |h_lm|^2 / 16 pi, is this times v^newtonian_flux_power.
template <class Field>
Field newtonian_flux_coefficient(Mode mode) {
    const Field growth = times_multipole_growth(Field(mode.m), mode, Field(1));
    return growth * growth * newtonian_shape_squared<Field>(mode) / 16;
}

constexpr int newtonian_flux_power(Mode mode) { return 10 + 2 * leading_power(mode); }

} // namespace pnmodes::detail
