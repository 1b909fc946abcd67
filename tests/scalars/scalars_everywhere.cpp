// The opt-in parts in the types that their own tests leave out.
#include <boost/math/differentiation/autodiff.hpp>
#include <boost/multiprecision/cpp_dec_float.hpp>
#include <pnmodes/batch.hpp>
#include <pnmodes/inspiral.hpp>
#include <pnmodes/interpolated.hpp>
#include <pnmodes/multiprecision.hpp>
#include <pnmodes/tabulated.hpp>
#include <pnmodes/teukolsky.hpp>

#include "../support/catch.hpp"

using namespace pnmodes;

TEST_CASE("autodiff differentiates the exact modes", "[scalars]") {
    const auto v = boost::math::differentiation::make_fvar<double, 1>(0.125);
    using T = std::remove_const_t<decltype(v)>;
    const auto exact = Teukolsky<T>().mode(3, 2, v, T(0));
    const auto series = Factorized<T>({.order = pn(22), .l_max = 3}, Tabulated{}).mode(3, 2, v, T(0));
    CHECK(relative_error(exact.real().derivative(1), series.real().derivative(1)) < 1e-13);
}

TEST_CASE("a decimal type solves the equation and interpolates it", "[scalars]") {
    using T = boost::multiprecision::number<boost::multiprecision::cpp_dec_float<25>>;
    const Teukolsky<T> exact({.modes = {{2, 1}}});
    const T v("0.3");
    CHECK(relative_error(exact.Z(2, 1, v), mst_Z(2, 1, v)) < 1e-23);
    const Interpolated model(exact, {.v_min = T("0.299"), .v_max = T("0.302"), .tolerance = T("1e-20")});
    CHECK(relative_error(model.mode(2, 1, v, 1), exact.mode(2, 1, v, 1)) < 1e-20);
}

TEMPLATE_TEST_CASE("float and long double follow an inspiral as double does", "[scalars]", float, long double) {
    const auto strain = []<class T>(T) {
        const Interpolated model(Factorized<T>({.order = pn(22), .l_max = 4}, Tabulated{}),
                                 {.v_min = T(0.25), .v_max = T(0.5)});
        const Trajectory path(model, {.mass_ratio = T(0.125), .start_radius = 8});
        const InspiralWaveform wave(path, model, {.theta = 1});
        const std::array v{path(100).v};
        const std::array phase{path(100).phase};
        std::array<T, 1> plus{};
        std::array<T, 1> cross{};
        evaluate(Waveform(model, {.theta = 1}), v, phase, plus, cross);
        return std::complex<long double>(wave(100).plus, cross[0]);
    };
    CHECK(relative_error(strain(TestType{}), strain(0.0)) < (std::same_as<TestType, float> ? 1e-4 : 1e-9));
}
