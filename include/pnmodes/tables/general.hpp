// The formulas for general (l, m), from Sections III and V. All but Z^(0) are exact here;
// Z^(0) is the Newtonian factor of core/newtonian.hpp.
#pragma once

#include "../core/mode.hpp"
#include "term.hpp"

namespace pnmodes::detail {

constexpr Mode checked_general_spin_mode(const char* function, int l, int m, int spin_power) {
    if (spin_power < 0) refuse(function, "spin_power", spin_power, {"spin_power >= 0"});
    if (l == 2) refuse(function, "l", l, {"3 <= l <= ", l_limit, " of the formula with spin"});
    return checked_radiating_mode(function, l, m);
}

} // namespace pnmodes::detail

namespace pnmodes::tables {

// clang-format off

/// nu^(2) for l = degree, in the renormalized angular momentum nu = l + nu^(2) epsilon^2 + ..., with epsilon = 2 M
/// omega.
constexpr Rational nu2(int degree) {
    const Rational l = pnmodes::detail::checked_mode("tables::nu2", degree, 0).l;
    return (-2 - 4 / (l*(l+1))
            + ((l+1)*(l+1) - 4) * ((l+1)*(l+1) - 4) / ((2*l+1)*(2*l+2)*(2*l+3))
            - (l*l - 4) * (l*l - 4) / ((2*l-1)*2*l*(2*l+1))) / (2*l+1);
}

/// Z^(2), the coefficient of v^2 in Z_lm / Z^(0) without spin, for (l, m) = (degree, order).
constexpr Rational Z2(int degree, int order) {
    const Mode mode = pnmodes::detail::checked_mode("tables::Z2", degree, order);
    const Rational l = mode.l, m2 = mode.m * mode.m;
    if (pnmodes::detail::parity(mode) == 0) {
        return -l + Rational(1, 2) - m2*(l+9) / (2*(2*l+3)*(l+1));
    }
    return -l + Rational(1, 2) + 2/l - m2*(l+4) / (2*(l+2)*(2*l+3));
}

/// Z^(3), the constant in the 1.5PN phase of Z_lm (see psi_3pn), for (l, m) = (degree, order). It has a rational term
/// and a term in digamma(l).
constexpr Terms Z3(int degree, int order) {
    const Mode mode = pnmodes::detail::checked_mode("tables::Z3", degree, order);
    const Rational l = mode.l;
    const Rational if_even = pnmodes::detail::parity(mode) == 0 ? 6 / ((l-1)*l*(l+1)*(l+2)) : 0;
    return {mode.l, mode.m, 0, {{0, -2 * (-1/l + Rational(1, 2) + 2/(l+1) - if_even)}, {0, -2, digamma_l}}};
}

/// Z^(4), the coefficient of v^4 in Z_lm / Z^(0) without spin, for (l, m) = (degree, order).
constexpr Rational Z4(int degree, int order) {
    const Mode mode = pnmodes::detail::checked_mode("tables::Z4", degree, order);
    const Rational l = mode.l, l2 = l*l, l3 = l2*l, m2 = mode.m * mode.m, m4 = m2*m2;
    if (pnmodes::detail::parity(mode) == 0) {
        return l2/2 - 5*l/4 + 2 + (17*l-1) / (8*(2*l-1)*(l-1))
             + m2 * (Rational(1, 4) - 2*(3*l3 + 6*l2 - l + 4) / ((l+1)*(l+1)*(l-1)*(l+2)*l))
             + m4 * (l2 + 19*l + 50) / (8*(2*l+5)*(2*l+3)*(l+2)*(l+1));
    }
    return l2/2 - 5*l/4 - Rational(1, 2) + (29*l+8) / (8*l*(2*l-1))
         + m2 * (Rational(1, 4) - (6*l3 + 33*l2 + 55*l + 36) / (2*(l+1)*l*(l+2)*(2*l+3)))
         + m4 * (l+6) / (8*(2*l+5)*(2*l+3)*(l+2));
}

/// The amplitude of Z_lm or h_lm over its leading term, through 2.5PN and without spin. With m = |order|, it is
///
///     1 + Z^(2) v^2 + m pi v^3 + Z^(4) v^4 + m pi Z^(2) v^5.
constexpr Terms amplitude_2_5pn(int l, int order) {
    const int m = pnmodes::detail::checked_radiating_mode("tables::amplitude_2_5pn", l, order).m;
    const Rational first_order = Z2(l, m);
    return {l, m, 5, {{0, 1},
                      {2, first_order},
                      {3, m, pi},
                      {4, Z4(l, m)},
                      {5, m * first_order, pi}}};
}

/// The phase of a Taylor mode for general l, less its orbital part and without spin. With m = |order|,
///
///     psi_lm = -(2 ln(4 m v^3) + Z^(3)) v^3 + 2 m pi nu^(2) v^6.
constexpr Terms psi_3pn(int l, int order) {
    const int m = pnmodes::detail::checked_radiating_mode("tables::psi_3pn", l, order).m;
    return {l, m, 8, {{3, -Z3(l, m).coefficient(0)}, {3, 2, digamma_l}, {3, -4, ln2}, {3, -2, lnm}, {3, -6, lnv},
                      {6, 2 * m * nu2(l), pi}}};
}

/// rho_lm through 2PN and without spin, for any l = degree and m = |order| > 0.
constexpr Terms rho_2pn(int degree, int order) {
    const Mode mode = pnmodes::detail::checked_radiating_mode("tables::rho_2pn", degree, order);
    const Rational l = mode.l, l2 = l*l, l3 = l2*l, l4 = l3*l, l5 = l4*l, m2 = mode.m * mode.m, m4 = m2*m2;
    if (pnmodes::detail::parity(mode) == 0) {
        return {mode.l, mode.m, 5, {
            {0, 1},
            {2, -1 + 1/l - m2*(l+9) / (2*l*(l+1)*(2*l+3))},
            {4, Rational(-1, 4) + (5*l3 + 5*l2 - 4*l + 2) / (4*(2*l-1)*(l-1)*l2)
                - m2*(5*l5 + 20*l4 + 60*l3 + 86*l2 + 39*l + 30) / (2*l2*(2*l+3)*(l+1)*(l+1)*(l+2)*(l-1))
                - m4*(91*l3 + 268*l2 - 249*l - 810) / (8*l2*(2*l+3)*(2*l+3)*(l+1)*(l+1)*(l+2)*(2*l+5))}}};
    }
    return {mode.l, mode.m, 5, {
        {0, 1},
        {2, -1 - 1/l + 2/l2 - m2*(l+4) / (2*l*(l+2)*(2*l+3))},
        {4, Rational(-1, 4) + (l4 - 6*l3 - 18*l2 + 32*l - 8) / (4*(2*l-1)*l4)
            - m2*(5*l4 + 20*l3 + 33*l2 + 34*l + 8) / (2*l3*(2*l+3)*(l+2)*(l+1))
            - m4*(3*l2 - 28*l - 80) / (8*l2*(2*l+3)*(2*l+3)*(l+2)*(l+2)*(2*l+5))}}};
}

/// delta_lm through 3PN and without spin, for any l = degree and m = |order| > 0, and for r0s = 2 / sqrt(e).
constexpr Terms delta_3pn(int degree, int order) {
    const Mode mode = pnmodes::detail::checked_radiating_mode("tables::delta_3pn", degree, order);
    const Rational l = mode.l, m = mode.m;
    const int one_plus_sign = 1 + pnmodes::detail::alternating(mode.l + mode.m);
    return {mode.l, mode.m, 8, {{3, 2*m * (2/l - 2/(l+1) + 3*one_plus_sign / ((l-1)*l*(l+1)*(l+2)))},
                                {6, -2*m*m * nu2(mode.l), pi}}};
}

/// What multiplies a^spin_power in rho_lm through 2PN. The terms with spin need l >= 3.
constexpr Terms rho_2pn(int degree, int order, int spin_power) {
    if (spin_power == 0) return rho_2pn(degree, order);
    const Mode mode = pnmodes::detail::checked_general_spin_mode("tables::rho_2pn", degree, order, spin_power);
    const Rational l = mode.l, e = pnmodes::detail::parity(mode);
    if (spin_power == 1) return {mode.l, mode.m, 4, {{3, -2*(l - 4*e) / (3*l)}}};
    if (spin_power == 2) return {mode.l, mode.m, 4, {{4, (l - e) / (2*l)}}};
    return {mode.l, mode.m, 4, {}};
}

/// What multiplies a^spin_power in delta_lm through 3PN. The terms with spin need l >= 3.
constexpr Terms delta_3pn(int degree, int order, int spin_power) {
    if (spin_power == 0) return delta_3pn(degree, order);
    const Mode mode = pnmodes::detail::checked_general_spin_mode("tables::delta_3pn", degree, order, spin_power);
    const Rational l = mode.l, l2 = l*l, l3 = l2*l, m = mode.m, m2 = m*m;
    if (spin_power > 1) return {mode.l, mode.m, 6, {}};
    if (pnmodes::detail::parity(mode) == 0) {
        return {mode.l, mode.m, 6, {
            {6, 2*m * (4*(l2 + 2*l + 3) - m2*(l3 + 6*l2 + 11*l + 18) / (l*(l+1))) / ((l-1)*(l+1)*(l+2))}}};
    }
    return {mode.l, mode.m, 6, {
        {4, 2*m * (l2 - 2*l + 3) / (l*(l-1)*(l-2))},
        {6, 2*m * ((l2 - 2*l + 3) / l - m2*(2*l2*l2 + 4*l3 - l2 - 6*l + 51) / ((l-2)*(l+1)*(l+2)*(2*l+3))) / (l*(l-1))}}};
}

// clang-format on

} // namespace pnmodes::tables
