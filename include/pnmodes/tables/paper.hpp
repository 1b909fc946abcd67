// The paper's series for any mode, exactly and at compile time. Each is that of |m|.
// With spin each is a polynomial in a, and a third argument picks what multiplies a^spin_power.
#pragma once

#include "../core/mode.hpp"
#include "H_hat.hpp"
#include "delta.hpp"
#include "general.hpp"
#include "generated/paper_spin.hpp"
#include "psi.hpp"
#include "rho.hpp"

namespace pnmodes {
namespace detail {

/// H_hat_lm is printed if it starts by v^11: every mode to l = 12, and l = 13 with odd m.
constexpr bool has_printed_H_hat(Mode mode) { return mode.m > 0 && leading_power(mode) <= 11; }

constexpr const tables::detail::PrintedAmplitude& printed_amplitude(const char* function, int l, int m) {
    const Mode mode = checked_radiating_mode(function, l, m);
    if (!has_printed_H_hat(mode)) {
        fail(function, {"(l, m) = (", l, ", ", m, ") is outside the valid range l <= 12, or l = 13 with odd m"});
    }
    return tables::detail::printed_H_hat[table_row(l == 13 ? Mode{l, (mode.m + 1) / 2} : mode)];
}

/// The highest power of the spin in any of the series.
inline constexpr int last_spin_power = 10;

template <class Table>
constexpr tables::Terms spin_terms(const char* function, const Table& table, Mode mode, int spin_power,
                                   int last_power) {
    if (spin_power < 0) refuse(function, "spin_power", spin_power, {"spin_power >= 0"});
    for (const auto& [power, series] : table) {
        if (series.l == mode.l && series.m == mode.m && power == spin_power) return tables::Terms(series);
    }
    return {mode.l, mode.m, last_power, {}};
}

} // namespace detail

namespace tables {

/// H_hat_lm is H_hat_prefactor(l, m) times this series, which starts at v^(l - 2), or v^(l - 1) for odd l + m.
constexpr Terms H_hat(int l, int m) { return Terms(pnmodes::detail::printed_amplitude("tables::H_hat", l, m).series); }

constexpr Prefactor H_hat_prefactor(int l, int m) {
    const auto& [rational, radicand, i_power] =
        pnmodes::detail::printed_amplitude("tables::H_hat_prefactor", l, m).prefactor;
    return {{rational.numerator, rational.denominator}, radicand, i_power};
}

/// The printed series for l <= 4, and the general 3PN formula above that.
constexpr Terms psi(int l, int m) {
    const Mode mode = pnmodes::detail::checked_radiating_mode("tables::psi", l, m);
    return l <= 4 ? Terms(detail::printed_psi[pnmodes::detail::table_row(mode)]) : psi_3pn(l, m);
}

/// The printed series for l <= 7, and the general 2PN formula above that.
constexpr Terms rho(int l, int m) {
    const Mode mode = pnmodes::detail::checked_radiating_mode("tables::rho", l, m);
    return l <= 7 ? Terms(detail::printed_rho[pnmodes::detail::table_row(mode)]) : rho_2pn(l, m);
}

/// The printed series for l <= 4, and the general 3PN formula above that.
constexpr Terms delta(int l, int m) {
    const Mode mode = pnmodes::detail::checked_radiating_mode("tables::delta", l, m);
    return l <= 4 ? Terms(detail::printed_delta[pnmodes::detail::table_row(mode)]) : delta_3pn(l, m);
}

constexpr Terms H_hat(int l, int m, int spin_power) {
    const Terms printed = H_hat(l, m);
    return spin_power == 0 ? printed
                           : pnmodes::detail::spin_terms("tables::H_hat", detail::H_hat_with_spin, {l, printed.m()},
                                                         spin_power, 11);
}

/// The terms with spin run as far as the 5.5PN waveform needs them, and for every mode to v^4.
constexpr Terms rho(int l, int m, int spin_power) {
    using namespace pnmodes::detail;
    const Mode mode = checked_radiating_mode("tables::rho", l, m);
    if (spin_power == 0) return rho(l, m);
    return leading_power(mode) >= 7
               ? rho_2pn(l, m, spin_power)
               : spin_terms("tables::rho", detail::rho_with_spin, mode, spin_power, 11 - leading_power(mode));
}

/// The same, and for every mode to v^6.
constexpr Terms delta(int l, int m, int spin_power) {
    using namespace pnmodes::detail;
    const Mode mode = checked_radiating_mode("tables::delta", l, m);
    if (spin_power == 0) return delta(l, m);
    return leading_power(mode) >= 5
               ? delta_3pn(l, m, spin_power)
               : spin_terms("tables::delta", detail::delta_with_spin, mode, spin_power, 11 - leading_power(mode));
}

/// -m psi is delta plus the phase of the tail, which has no spin.
constexpr Terms psi(int l, int m, int spin_power) {
    if (spin_power == 0) return psi(l, m);
    const Terms of_delta = delta(l, m, spin_power);
    return of_delta * Rational(-1, of_delta.m());
}

} // namespace tables
} // namespace pnmodes
