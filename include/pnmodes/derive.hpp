// Exact series to any order, and PN models of any order in any type. It needs Boost.Multiprecision and threads.
// For speed, include <boost/multiprecision/gmp.hpp>, use Derivation<mpq_rational> and link GMP.
#pragma once

#include "support/hide_macros.hpp"

#include "algebra/format.hpp"
#include "derive/derivation.hpp"
#include "derive/generic/derivation.hpp"
#include "derive/two_body/series.hpp"
#include "multiprecision.hpp"

#include "support/restore_macros.hpp"
