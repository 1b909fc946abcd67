// Checks first and second derivatives by autodiff against differences in Real.
#pragma once

#include <boost/math/differentiation/autodiff.hpp>
#include <vector>

#include "real.hpp"

using Dual = boost::math::differentiation::autodiff_fvar<double, 2>;

inline Dual variable(double x) { return boost::math::differentiation::make_fvar<double, 2>(x); }

/// values(change) returns the same numbers, with the variable moved forward. Errors count beside the largest of a
/// number and its derivatives. It needs 36 digits.
template <class Function>
void check_derivatives(const std::vector<Dual>& got, double tolerance, Function values) {
    const Real step = std::ldexp(1, -34);
    const std::array<std::vector<Real>, 4> f{values(Real(0)), values(step), values(Real(2 * step)),
                                             values(Real(3 * step))};
    for (std::size_t i = 0; i < got.size(); ++i) {
        const std::array<Real, 3> want{f[0][i], (4 * f[1][i] - 3 * f[0][i] - f[2][i]) / (2 * step),
                                       (2 * f[0][i] - 5 * f[1][i] + 4 * f[2][i] - f[3][i]) / (step * step)};
        const Real scale = abs(want[0]) + abs(want[1]) + abs(want[2]);
        for (unsigned n = 0; n < 3; ++n) {
            CAPTURE(i, n, got[i].derivative(n), static_cast<double>(want[n]));
            CHECK(error_beside(got[i].derivative(n), want[n], Real(scale + 1e-300)) < tolerance);
        }
    }
}
