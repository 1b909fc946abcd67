// The series of general orbits; see types.hpp.
#pragma once

#include <pnmodes/derive.hpp>

#include "types.hpp"

namespace pnmodes::detail {

using InRationals = ExactAlgebra<instances::Rational>;
INSTANCE template std::vector<SeriesInU<InRationals>>
derive_in_u(const ModeExpansions<InRationals>&, const Inclination<InRationals::Number>&, const SeriesPlan&, Workers&);

using InDecimals = DecimalAlgebra<instances::Rational>;
INSTANCE template std::vector<SeriesInU<InDecimals>>
derive_in_u(const ModeExpansions<InDecimals>&, const Inclination<InDecimals::Number>&, const SeriesPlan&, Workers&);

} // namespace pnmodes::detail
