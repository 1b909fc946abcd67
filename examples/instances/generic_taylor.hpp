// The PN model of general orbits in double; see types.hpp.
#pragma once

#include <pnmodes/generic_taylor.hpp>

#include "types.hpp"

namespace pnmodes::detail {

INSTANCE template class InclinationNodes<double>;
INSTANCE template class TaylorFluxes<double>;
INSTANCE template class TaylorAmplitudes<double>;

} // namespace pnmodes::detail
