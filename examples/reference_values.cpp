// Exact modes as C++ initializers, for the unit tests of another code. They are computed with digits to spare,
// so each printed digit is right.
#include <boost/multiprecision/mpfr.hpp>
#include <fmt/format.h>
#include <pnmodes/multiprecision.hpp>
#include <pnmodes/teukolsky.hpp>

int main() {
    using Real = boost::multiprecision::mpfr_float_50;
    const pnmodes::Teukolsky<Real> exact({.l_max = 3});
    const Real v = pnmodes::velocity_at_radius(Real(10));

    fmt::print("// l, m, and r h_lm / mu at r0 = 10 M and phase 0\n");
    for (const auto [l, m] : exact.mode_list()) {
        const std::complex<Real> h = exact.mode(l, m, v, 0);
        fmt::print("{{{}, {}, {{{}, {}}}}},\n", l, m, h.real().str(25), h.imag().str(25));
    }
}
