// The command and the tests share one copy of the templates that take longest to compile. Each header of this folder
// declares some of them, and the .cpp file of the same name instantiates them. These are their types.
#pragma once

#include <boost/multiprecision/gmp.hpp>
#include <boost/multiprecision/mpfr.hpp>
#include <pnmodes/multiprecision.hpp>

namespace instances {

using Rational = boost::multiprecision::mpq_rational;
using Real = boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<0>, boost::multiprecision::et_off>;

} // namespace instances

// Such a .cpp file defines this as nothing before it includes its header.
#ifndef INSTANCE
#define INSTANCE extern
#endif
