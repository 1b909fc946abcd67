// The published series for two black holes with aligned spins. With w the v of the waves and H = 1 + E,
//   h_lm / nu = -8 sqrt(pi / 5) w^2 H_hat_lm(w) e^(-i m psi),   psi = phase + H (17/6 - 2 gamma - 6 ln 2 - 6 ln v) v^3.
#pragma once

#include "../core/mode.hpp"
#include "two_body/H_hat.hpp"
#include "two_body/flux.hpp"
#include "two_body/memory.hpp"
#include "two_body/orbit.hpp"

/// The published series of two black holes with aligned spins, exactly. Their masses have m1 + m2 = 1, body 1 is the
/// small one, and chi1 and chi2 are their dimensionless spins.
namespace pnmodes::tables::two_body {

namespace detail {

/// Of a mode that starts beyond the published order.
inline constexpr Table no_terms{7, 7, 1, {}};

} // namespace detail

/// The amplitude H_hat_lm for m >= 0, as a series in the v of the waves, w. With psi the phase of the waves,
///
///     h_lm / nu = -8 sqrt(pi / 5) w^2 H_hat_lm(w) e^(-i m psi).
///
/// It has no terms if the mode starts beyond 3.5PN.
constexpr const Table& H_hat(int l, int m) {
    pnmodes::detail::checked_mode("tables::two_body::H_hat", l, m);
    if (m < 0) pnmodes::detail::refuse("tables::two_body::H_hat", "m", m, {"0 <= m <= l = ", l});
    using Tables = std::span<const detail::ModeTable>;
    for (const detail::ModeTable& entry : m == 0 ? Tables(detail::steady_modes) : Tables(detail::oscillating_modes)) {
        if (entry.l == l && entry.m == m) return entry.table;
    }
    return detail::no_terms;
}

} // namespace pnmodes::tables::two_body
