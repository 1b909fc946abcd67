// Exact series to any order, and PN models of any order in any type. It needs Boost.Multiprecision and threads.
// For speed, include <boost/multiprecision/gmp.hpp>, use Derivation<mpq_rational> and link GMP.
#pragma once

#include "math/hide_macros.hpp"

#include "derive/derivation.hpp"
#include "derive/format.hpp"
#include "multiprecision.hpp"

#include "math/restore_macros.hpp"
