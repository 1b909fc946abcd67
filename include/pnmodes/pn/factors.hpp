// The Newtonian, source and tail factors of h_lm = h^N S T e^(i delta) rho^l (Section V), each on its own.
// The spin enters S alone, and for the others sets the range of v.
#pragma once

#include <complex>
#include <optional>
#include <type_traits>

#include "../core/newtonian.hpp"
#include "../core/tail.hpp"
#include "../model/model.hpp"

namespace pnmodes {
namespace detail {

/// A length r0s other than the paper's adds this to arg T_lm, and takes it from delta_lm.
template <class T>
T r0s_angle(const char* function, int m, const T& v, const T& r0s) {
    return T(2 * m) * power(v, 3) * (log(checked_positive(function, "r0s", r0s)) - paper_log_r0s<T>());
}

} // namespace detail

/// h^N, the leading term in v of r h_lm / mu. The spin only sets the range of v. The paper's formula has a further
/// (-1)^m, since its phase is that of the heavy body.
template <class X, class T = detail::ScalarOf<X>>
std::complex<T> newtonian_mode(int l, int m, const X& v, const std::type_identity_t<T>& phase,
                               const std::type_identity_t<T>& spin = T(0)) {
    using namespace detail;
    const Mode mode = checked_mode("newtonian_mode", l, m);
    const auto amplitude =
        newtonian_amplitude<Wide<T>>(mode, Orbits<T>("newtonian_mode", spin).checked_velocity("newtonian_mode", v));
    return to_std<T>(signed_mode(l, m, amplitude, checked_rotation<Wide<T>>("newtonian_mode", phase)));
}

/// The source factor S_eff of a factorized mode: the specific energy of the Kerr orbit for even l + m, and v times its
/// specific angular momentum for odd l + m.
template <class X, class T = detail::ScalarOf<X>>
T effective_source(int l, int m, const X& v, const std::type_identity_t<T>& spin = T(0)) {
    const Mode mode = detail::checked_mode("effective_source", l, m);
    const detail::Orbits<T> orbits("effective_source", spin);
    const auto orbit = orbits.constants(orbits.checked_velocity("effective_source", v));
    return detail::parity(mode) == 0 ? orbit.energy : orbit.momentum;
}

/// The tail factor of a factorized mode. With k = m v^3,
///
///     T_lm = Gamma(l + 1 - 2ik) / Gamma(l + 1)  e^(pi k)  e^(2ik ln(2 |k| r0s)).
///
/// The length r0s is positive, and by default 2 / sqrt(e). The spin only sets the range of v. It throws
/// std::overflow_error if the result is too large for the type.
template <class X, class T = detail::ScalarOf<X>>
std::complex<T> tail(int l, int m, const X& v, const std::optional<std::type_identity_t<T>>& r0s = {},
                     const std::type_identity_t<T>& spin = T(0)) {
    using namespace detail;
    using W = Wide<T>;
    const Mode mode = checked_mode("tail", l, m);
    const W speed = Orbits<T>("tail", spin).checked_velocity("tail", v);
    Complex<W> value = m == 0 ? Complex<W>(1) : tail_factor<W>()(mode, speed);
    if (r0s) value = value * cis(r0s_angle<W>("tail", mode.m, speed, *r0s));
    if (!is_finite(static_cast<T>(one_norm(value)))) {
        fail<std::overflow_error>("tail",
                                  {"(l, m) = (", l, ", ", m, ") at v = ", speed, " is too large for this type"});
    }
    return to_std<T>(m < 0 ? conj(value) : value);
}

} // namespace pnmodes
