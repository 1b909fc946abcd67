#include <boost/math/quadrature/gauss.hpp>
#include <pnmodes/teukolsky.hpp>

#include "../support/real.hpp"

using namespace pnmodes;

TEST_CASE("spheroidal harmonics are orthonormal, and solve their equation", "[math]") {
    for (const auto& [s, m, c] : {std::tuple(-2, 2, 0.9), {-2, -3, 2.5}, {0, 1, -1.0}, {2, 5, 4.0}}) {
        const int lowest = std::max({std::abs(m), 2, static_cast<int>(c) + 1});
        for (int l = lowest; l <= lowest + 2; ++l) {
            CAPTURE(s, l, m, c);
            const SpheroidalHarmonic<double> S(s, l, m, c);
            for (int j = lowest; j <= l; ++j) {
                const SpheroidalHarmonic<double> other(s, j, m, c);
                const auto overlap = [&](double x) { return (S(std::acos(x)) * other(std::acos(x))).real(); };
                CHECK(size_of(2 * std::numbers::pi * boost::math::quadrature::gauss<double, 30>::integrate(overlap) -
                              (j == l ? 1 : 0)) < 1e-14);
            }
            use_digits(45);
            const SpheroidalHarmonic<Real> wide(s, l, m, c);
            const Real theta = 1.125;
            const Real step = 1e-12;
            const Real here = wide(theta).real();
            const Real after = wide(theta + step).real();
            const Real before = wide(theta - step).real();
            const Real x = cos(theta);
            const Real w = c;
            const Real potential =
                w * w * (x * x - 1) - 2 * w * (s * x - m) - pow((m + s * x) / sin(theta), 2) + s + wide.lambda();
            CHECK(size_of(Real((after - 2 * here + before) / (step * step) +
                               (after - before) / (2 * step * tan(theta)) + potential * here)) < 1e-18);
            CHECK(relative_error(S.lambda(), wide.lambda()) < 4e-16);
        }
    }
    CHECK(SpheroidalHarmonic<double>(-2, 3, 1, 0)(0.7, 0.2) == spin_weighted_harmonic(-2, 3, 1, 0.7, 0.2));
    CHECK_REFUSED("|a omega| <= 3", SpheroidalHarmonic<double>(-2, 3, 1, 3.5));
}
