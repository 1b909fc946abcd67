#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/cpp_dec_float.hpp>
#ifdef PNMODES_TEST_FLOAT128
#include <boost/multiprecision/float128.hpp>
#endif

#include "scalar_check.hpp"

namespace mp = boost::multiprecision;

TEMPLATE_TEST_CASE("a Boost type is right to a few epsilons", "[scalars]",
                   (mp::number<mp::cpp_bin_float<40>, mp::et_on>), mp::cpp_dec_float_50, mp::mpfr_float_1000) {
    check_scalar<TestType>();
}

#ifdef PNMODES_TEST_FLOAT128
TEST_CASE("float128 is right to a few epsilons", "[scalars]") { check_scalar<mp::float128>(); }
#endif
