// The derivatives of a mode with respect to v, as a Fisher matrix needs them, by automatic differentiation.
#include <boost/math/differentiation/autodiff.hpp>
#include <fmt/format.h>
#include <pnmodes/multiprecision.hpp>

int main() {
    const auto v = boost::math::differentiation::make_fvar<double, 2>(0.3);
    const auto h = pnmodes::h(2, 2, v, 0.0);
    for (const unsigned n : {0U, 1U, 2U}) {
        fmt::print("derivative {} of h_22: {:+.12f} {:+.12f} i\n", n, h.real().derivative(n), h.imag().derivative(n));
    }
}
