// The tests' wide type, and constants for it from MPFR itself.
#pragma once

#include <boost/multiprecision/mpfr.hpp>
#include <pnmodes/multiprecision.hpp>

#include "catch.hpp"
#include "data.hpp"

using Real = boost::multiprecision::mpfr_float; // variable precision, with expression templates
using ComplexReal = std::complex<Real>;

inline void use_digits(unsigned digits) { Real::default_precision(digits); }

/// The Real that an MPFR function writes to its first argument.
template <class Function, class... Arguments>
Real from_mpfr(Function function, Arguments... arguments) {
    Real value;
    function(value.backend().data(), arguments..., MPFR_RNDN);
    return value;
}

inline Real real_pi() { return from_mpfr(mpfr_const_pi); }
inline Real real_gamma() { return from_mpfr(mpfr_const_euler); }
inline Real real_zeta(unsigned long n) { return from_mpfr(mpfr_zeta_ui, n); }

inline ComplexReal complex_of(const Row& row, const std::string& name) {
    return {row.number<Real>("re_" + name), row.number<Real>("im_" + name)};
}
