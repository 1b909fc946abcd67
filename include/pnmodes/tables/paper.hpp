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

/// The series of H_hat_l|m| without spin, through v^11; H_hat_prefactor(l, m) multiplies it. It starts at v^(l - 2), or
/// at v^(l - 1) for odd l + m. It throws std::domain_error for m = 0, and for a mode that starts after v^11.
constexpr Terms H_hat(int l, int m) { return Terms(pnmodes::detail::printed_amplitude("tables::H_hat", l, m).series); }

/// The constant that multiplies the series H_hat(l, m) to give H_hat_l|m|. It exists for the same modes.
constexpr Prefactor H_hat_prefactor(int l, int m) {
    const auto& [rational, radicand, i_power] =
        pnmodes::detail::printed_amplitude("tables::H_hat_prefactor", l, m).prefactor;
    return {{rational.numerator, rational.denominator}, radicand, i_power};
}

/// The phase psi_l|m| without spin, less its orbital part: the paper's series for l <= 4, and psi_3pn above that.
constexpr Terms psi(int l, int m) {
    const Mode mode = pnmodes::detail::checked_radiating_mode("tables::psi", l, m);
    return l <= 4 ? Terms(detail::printed_psi[pnmodes::detail::table_row(mode)]) : psi_3pn(l, m);
}

/// rho_l|m| without spin: the paper's series for l <= 7, and rho_2pn above that.
constexpr Terms rho(int l, int m) {
    const Mode mode = pnmodes::detail::checked_radiating_mode("tables::rho", l, m);
    return l <= 7 ? Terms(detail::printed_rho[pnmodes::detail::table_row(mode)]) : rho_2pn(l, m);
}

/// delta_l|m| without spin, for r0s = 2 / sqrt(e): the paper's series for l <= 4, and delta_3pn above that.
constexpr Terms delta(int l, int m) {
    const Mode mode = pnmodes::detail::checked_radiating_mode("tables::delta", l, m);
    return l <= 4 ? Terms(detail::printed_delta[pnmodes::detail::table_row(mode)]) : delta_3pn(l, m);
}

/// What multiplies a^spin_power in the series H_hat(l, m), through v^11. The prefactor is that without spin.
constexpr Terms H_hat(int l, int m, int spin_power) {
    const Terms printed = H_hat(l, m);
    return spin_power == 0 ? printed
                           : pnmodes::detail::spin_terms("tables::H_hat", detail::H_hat_with_spin, {l, printed.m()},
                                                         spin_power, 11);
}

/// What multiplies a^spin_power in rho_l|m|. The terms with spin run as far as the 5.5PN waveform needs them, and at
/// least to v^4.
constexpr Terms rho(int l, int m, int spin_power) {
    using namespace pnmodes::detail;
    const Mode mode = checked_radiating_mode("tables::rho", l, m);
    if (spin_power == 0) return rho(l, m);
    return leading_power(mode) >= 7
               ? rho_2pn(l, m, spin_power)
               : spin_terms("tables::rho", detail::rho_with_spin, mode, spin_power, 11 - leading_power(mode));
}

/// What multiplies a^spin_power in delta_l|m|. The terms with spin run as far as the 5.5PN waveform needs them, and at
/// least to v^6.
constexpr Terms delta(int l, int m, int spin_power) {
    using namespace pnmodes::detail;
    const Mode mode = checked_radiating_mode("tables::delta", l, m);
    if (spin_power == 0) return delta(l, m);
    return leading_power(mode) >= 5
               ? delta_3pn(l, m, spin_power)
               : spin_terms("tables::delta", detail::delta_with_spin, mode, spin_power, 11 - leading_power(mode));
}

/// What multiplies a^spin_power in psi_l|m|. With spin it is that of -delta / m, since -m psi is delta plus the phase
/// of the tail, which has no spin.
constexpr Terms psi(int l, int m, int spin_power) {
    if (spin_power == 0) return psi(l, m);
    const Terms of_delta = delta(l, m, spin_power);
    return of_delta * Rational(-1, of_delta.m());
}

} // namespace tables
} // namespace pnmodes
