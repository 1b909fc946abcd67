#include <boost/math/differentiation/autodiff.hpp>

#include "scalar_check.hpp"

using namespace pnmodes;

TEMPLATE_TEST_CASE("a built-in type is right to a few epsilons", "[scalars]", float, double, long double) {
    check_scalar<TestType>();
}

TEST_CASE("autodiff gives the derivative of a mode", "[scalars]") {
    const auto v = boost::math::differentiation::make_fvar<double, 1>(0.3125);
    const auto slope = [](const auto& mode) {
        return std::complex(mode.real().derivative(1), mode.imag().derivative(1));
    };
    use_digits(60);
    const auto difference = [](auto mode) {
        const Real step("1e-20");
        const ComplexReal above = mode(Real(0.3125 + step));
        const ComplexReal below = mode(Real(0.3125 - step));
        return ComplexReal((above.real() - below.real()) / (2 * step), (above.imag() - below.imag()) / (2 * step));
    };
    const auto factorized = []<class T>(const T& x) { return Factorized<T>({.l_max = 3}).mode(3, 3, x, T(1)); };
    const auto taylor = [](const auto& x) { return h(2, 1, x, 1); };
    CHECK(relative_error(slope(taylor(v)), difference(taylor)) < 1e-14);
    CHECK(relative_error(slope(factorized(v)), difference(factorized)) < 1e-14);
}

TEST_CASE("a variable precision is followed, and never goes stale in silence", "[scalars]") {
    use_digits(30);
    const Real coarse = 0.3125;
    const Factorized<Real> early({.l_max = 2});
    use_digits(1020);
    const Real fine = 0.3125;
    const ComplexReal want = Factorized<Real>({.l_max = 2}).mode(2, 2, fine, 1);
    use_digits(1000);
    CHECK(relative_error(Factorized<Real>({.l_max = 2}).mode(2, 2, coarse, 1), want) < 1e-999L);
    CHECK_REFUSED("build it again", early.flux(coarse));
    CHECK_REFUSED("more precision", rho(2, 2, fine));

    const Real radius = 10;
    STATIC_REQUIRE(std::same_as<decltype(rho(2, 2, 1 / sqrt(radius))), Real>);
    CHECK(relative_error(rho<2, 2>(1 / sqrt(radius)), rho(2, 2, velocity_at_radius(radius))) < 1e-999L);
}
