// The type behind digits=. Its numbers cross to Python as decimal text.
#pragma once

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <pnmodes/multiprecision.hpp>
#include <string>

namespace native {

using Digits = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<130>, boost::multiprecision::et_off>;

inline std::string text_of(const Digits& x) { return x.str(0, std::ios_base::scientific); }

} // namespace native
