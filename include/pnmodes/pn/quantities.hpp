// The paper's quantities at 5.5PN, as free functions in the type of v.
// They round their coefficients on first use.
#pragma once

#include <complex>
#include <optional>
#include <type_traits>

#include "factors.hpp"
#include "taylor.hpp"

namespace pnmodes {
namespace detail {

template <class T>
const Taylor<T>& paper_taylor() {
    return prepared<T>([] { return Taylor<T>(); });
}

/// The kernels alone of paper_taylor(), by table_row: all that h needs, and much quicker to compile.
template <class T>
std::vector<TaylorKernel<T, T>> paper_kernels() {
    using W = Wide<T>;
    TermRounder<W> round;
    const W pi = detail::pi<W>();
    const auto v_max = static_cast<double>(Orbits<T>().light_ring().v);
    std::vector<TaylorKernel<T, T>> kernels(table_row({13, 13}) + 1);
    for (const tables::detail::PrintedAmplitude& printed : tables::detail::printed_H_hat) {
        const Mode mode{printed.series.l, printed.series.m};
        const int last = paper_order.v_power();
        const TaylorRecipe<W> recipe(mode, round(tables::Terms(printed.series), last, leading_power(mode)),
                                     round(tables::psi(mode.l, mode.m), last), paper_order, pi, v_max);
        kernels[table_row(mode)] = {Gather<T, T>{}, &recipe};
    }
    return kernels;
}

/// The value of table(l, |m|).
template <tables::Terms (*table)(int, int), class T>
T paper_value(const char* function, int l, int m, const T& v) {
    constexpr int last_prepared_l = 13;
    const Mode mode = checked_radiating_mode(function, l, m);
    const Powers<T> powers(checked_velocity(function, v), paper_order.v_power());
    if (l > last_prepared_l) return pack<T>(rounded<Wide<T>>(table(l, m)))(powers);
    const auto& all = prepared<T>([function] {
        TermRounder<Wide<T>> round;
        std::vector<PackedSeries<T>> series;
        for (const Mode& each : select_modes(function, last_prepared_l, {})) {
            series.push_back(pack<T>(round(table(each.l, each.m), paper_order.v_power())));
        }
        return series;
    });
    return all[table_row(mode)](powers);
}

/// Z_lm = -(m Omega)^2 h_lm / 2, for h_lm at phase 0.
template <class T>
std::complex<T> Z_from_mode(int m, const T& v, const std::complex<T>& h) {
    return to_std<T>(from_std(h) * T(T(-m * m) * power(v, 6) / T(2)));
}

template <class T>
std::complex<T> general_mode(const char* function, int l, int m, const T& v, const T& phase) {
    using W = Wide<T>;
    const Mode mode = checked_mode(function, l, m);
    const W speed = checked_velocity(function, v);
    const Complex<W> rotation = checked_rotation<W>(function, phase);
    if (m == 0) return {};
    const W angle = W(-mode.m) * rounded<W>(tables::psi_3pn(l, m))(speed);
    const W amplitude = rounded<W>(tables::amplitude_2_5pn(l, m))(speed);
    return to_std<T>(signed_mode(l, m, newtonian_amplitude(mode, speed) * amplitude * cis(angle), rotation));
}

} // namespace detail

/// The amplitude H_hat_lm of the Taylor mode without spin, through v^11. H_hat_22 tends to 1 as v goes to 0. It is zero
/// for m = 0, and for a mode that starts after v^11.
template <class X, class T = detail::ScalarOf<X>>
std::complex<T> H_hat(int l, int m, const X& v) {
    return detail::paper_taylor<T>().H_hat(l, m, v);
}

/// The Taylor mode r h_lm / mu without spin, through v^11 beyond the leading h_22:
///
///     h_lm = -2 v^2 sqrt(16 pi / 5) H_hat_lm e^(-i m (phase + psi_lm)).
///
/// It is zero for m = 0, and for a mode that starts later. v = Omega^(1/3) lies between 0 and the light ring's 1 /
/// sqrt(3), and `phase` is the orbital phase in radians. Any other v throws argument_error.
template <class X, class T = detail::ScalarOf<X>>
std::complex<T> h(int l, int m, const X& v, const std::type_identity_t<T>& phase) {
    using namespace detail;
    const Mode mode = checked_mode("h", l, m);
    const Powers<T> powers(checked_velocity<T>("h", v), paper_order.v_power());
    const Complex<T> rotation = checked_rotation("h", phase);
    if (!has_printed_H_hat(mode)) return {};
    const auto& kernels = prepared<T>([] { return paper_kernels<T>(); });
    return to_std<T>(signed_mode(l, m, kernels[table_row(mode)].template amplitude<T>(powers), rotation));
}

/// r h_lm / mu without spin, from the formula for general l. Its amplitude runs 2.5PN beyond its own first term, and
/// its phase to 3PN.
template <class X, class T = detail::ScalarOf<X>>
std::complex<T> h_2_5pn(int l, int m, const X& v, const std::type_identity_t<T>& phase) {
    return detail::general_mode<T>("h_2_5pn", l, m, v, phase);
}

/// The Teukolsky amplitude Z_lm = -(m Omega)^2 h_lm / 2 without spin, where h_lm is h_2_5pn at phase 0.
template <class X, class T = detail::ScalarOf<X>>
std::complex<T> Z_2_5pn(int l, int m, const X& v) {
    const T speed = detail::checked_velocity<T>("Z_2_5pn", v);
    return detail::Z_from_mode(m, speed, detail::general_mode("Z_2_5pn", l, m, speed, T(0)));
}

/// The Teukolsky amplitude Z_lm = -(m Omega)^2 h_lm / 2 without spin. It comes from h at phase 0 for the 84 modes that
/// have an H_hat_lm, and is Z_2_5pn for the rest.
template <class X, class T = detail::ScalarOf<X>>
std::complex<T> Z(int l, int m, const X& v) {
    const T speed = detail::checked_velocity<T>("Z", v);
    if (!detail::has_printed_H_hat(detail::checked_mode("Z", l, m))) return Z_2_5pn(l, m, speed);
    return detail::Z_from_mode(m, speed, h(l, m, speed, T(0)));
}

/// Z^(0), the leading term in v of the Teukolsky amplitude Z_lm.
template <class X, class T = detail::ScalarOf<X>>
std::complex<T> Z0(int l, int m, const X& v) {
    detail::checked_mode("Z0", l, m);
    const T speed = detail::checked_velocity<T>("Z0", v);
    return detail::Z_from_mode(m, speed, newtonian_mode(l, m, speed, T(0)));
}

/// The phase psi_lm of the 5.5PN Taylor mode without spin, less its orbital part, in radians. It is the same for both
/// signs of m. m = 0 is refused.
template <class X, class T = detail::ScalarOf<X>>
T psi(int l, int m, const X& v) {
    return detail::paper_value<tables::psi, T>("psi", l, m, v);
}

/// rho_lm, the l-th root of the residual amplitude of the factorized mode without spin. It is the paper's series for l
/// <= 7, and the 2PN formula for general l above that. It is the same for both signs of m. m = 0 is refused.
template <class X, class T = detail::ScalarOf<X>>
T rho(int l, int m, const X& v) {
    return detail::paper_value<tables::rho, T>("rho", l, m, v);
}

/// The residual phase delta_lm of the 5.5PN factorized mode without spin, in radians. The length r0s of the tail factor
/// is 2 / sqrt(e) by default. It changes sign with m. m = 0 is refused.
template <class X, class T = detail::ScalarOf<X>>
T delta(int l, int m, const X& v, const std::optional<std::type_identity_t<T>>& r0s = {}) {
    const T value = T(m < 0 ? -1 : 1) * detail::paper_value<tables::delta, T>("delta", l, m, v);
    return r0s ? T(value - detail::r0s_angle("delta", m, detail::checked_velocity<T>("delta", v), *r0s)) : value;
}

/// H_hat(l, m, v), with (l, m) checked at compile time.
template <int l, int m, class X>
auto H_hat(const X& v) {
    detail::check_mode_statically<l, m>();
    return H_hat(l, m, v);
}

/// h(l, m, v, phase), with (l, m) checked at compile time.
template <int l, int m, class X>
auto h(const X& v, const detail::ScalarOf<X>& phase) {
    detail::check_mode_statically<l, m>();
    return h(l, m, v, phase);
}

/// Z(l, m, v), with (l, m) checked at compile time.
template <int l, int m, class X>
auto Z(const X& v) {
    detail::check_mode_statically<l, m>();
    return Z(l, m, v);
}

/// psi(l, m, v), with (l, m) checked at compile time.
template <int l, int m, class X>
auto psi(const X& v) {
    detail::check_radiating_mode_statically<l, m>();
    return psi(l, m, v);
}

/// rho(l, m, v), with (l, m) checked at compile time.
template <int l, int m, class X>
auto rho(const X& v) {
    detail::check_radiating_mode_statically<l, m>();
    return rho(l, m, v);
}

/// delta(l, m, v), with (l, m) checked at compile time.
template <int l, int m, class X>
auto delta(const X& v) {
    detail::check_radiating_mode_statically<l, m>();
    return delta(l, m, v);
}

} // namespace pnmodes
