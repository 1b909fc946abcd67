// The PN model of general orbits in many digits; see types.hpp.
#pragma once

#include <pnmodes/generic_taylor.hpp>

#include "types.hpp"

namespace pnmodes::detail {

INSTANCE template class InclinationNodes<instances::Real>;
INSTANCE template class TaylorFluxes<instances::Real>;
INSTANCE template class TaylorAmplitudes<instances::Real>;

} // namespace pnmodes::detail
