// A row of generated/generic_flux.hpp.
#pragma once

#include <array>

namespace pnmodes::tables::detail {

/// How far the table goes: in u, beyond the leading fluxes to infinity, and in e.
inline constexpr int generic_flux_order = 10;
inline constexpr int generic_flux_e_order = 10;

struct GenericFluxTerm {
    int u, lnu, a, x, kappa; // the power of each, with kappa = sqrt(1 - a^2)
    int Psi;                 // m for a factor Im Psi_0,m of math/polygamma.hpp, or 0
    std::array<long double, generic_flux_e_order / 2 + 1> by_e_squared;
};

} // namespace pnmodes::tables::detail
