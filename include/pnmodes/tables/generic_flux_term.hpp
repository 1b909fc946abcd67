// A row of generated/generic_flux.hpp.
#pragma once

#include <array>

namespace pnmodes::tables::detail {

struct GenericFluxTerm {
    int u, lnu, a, x, kappa; // the power of each, with kappa = sqrt(1 - a^2)
    int Psi;                 // m for a factor Im Psi_0,m of math/polygamma.hpp, or 0
    std::array<long double, 6> by_e_squared;
};

} // namespace pnmodes::tables::detail
