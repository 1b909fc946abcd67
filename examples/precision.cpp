// A function works in the type of its v: here double, long double and MPFR.
#include <boost/multiprecision/mpfr.hpp>
#include <fmt/format.h>
#include <pnmodes/multiprecision.hpp>

int main() {
    using boost::multiprecision::mpfr_float;
    mpfr_float::default_precision(60);
    const mpfr_float radius = 10;

    fmt::print("double       {}\n", pnmodes::rho(2, 2, 1 / std::sqrt(10.0)));
    fmt::print("long double  {:.19g}\n", pnmodes::rho(2, 2, 1 / std::sqrt(10.0L)));
    fmt::print("MPFR         {}\n", pnmodes::rho(2, 2, 1 / sqrt(radius)).str(60));
}
