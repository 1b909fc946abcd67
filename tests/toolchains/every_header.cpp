// A short use of every header, which tests/toolchains/run builds with each supported compiler.
#include <boost/math/differentiation/autodiff.hpp>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cstdio>
#include <cstdlib>
#include <pnmodes/batch.hpp>
#include <pnmodes/derive.hpp>
#include <pnmodes/generic_inspiral.hpp>
#include <pnmodes/generic_taylor.hpp>
#include <pnmodes/inspiral.hpp>
#include <pnmodes/interpolated.hpp>
#include <pnmodes/multiprecision.hpp>
#include <pnmodes/pnmodes.hpp>
#include <pnmodes/spin_interpolated.hpp>
#include <pnmodes/system.hpp>
#include <pnmodes/tabulated.hpp>
#include <pnmodes/teukolsky.hpp>
#include <sstream>

namespace {

using namespace pnmodes;

static_assert(tables::rho(2, 2).coefficient(2) * 42 == Rational(-43) && pn(5.5) == paper_order);

class Checks {
public:
    void operator()(const char* what, std::complex<double> got, std::complex<double> want, double tolerance) {
        if (std::abs(got / want - 1.0) <= tolerance) return;
        std::printf("%s is off by %g\n", what, std::abs(got / want - 1.0));
        status = EXIT_FAILURE;
    }

    int status = EXIT_SUCCESS;
};

void check_models(Checks& check) {
    const Teukolsky<double> exact({.l_max = 4, .spin = 0.9});
    const Factorized<double> model({.order = pn(12), .l_max = 4, .spin = 0.9}, Tabulated{});
    const double v = velocity_at_radius(10.0, 0.9);
    check("the exact Z", exact.Z(2, 2, v), {9.930544507031865e-4, -2.688869261489858e-4}, 2e-14); // tests/data
    check("an eccentric, inclined orbit",
          GenericTeukolsky<double>({.spin = 0.9})
              .spheroidal_amplitude({2, 2, 0, 1}, Geodesic<double>({0.9, 6, 0.5, 0.5})),
          {3.970617071903254e-3, -1.388574783970467e-3}, 1e-12);
    const Geodesic<double> far({0.9, 1e4, 0.001, 0.5});
    check("its series", GenericTaylor<double>({.spin = 0.9, .order = pn(3), .e_order = 4}).amplitude({2, 2, 0, 1}, far),
          GenericTeukolsky<double>({.spin = 0.9}).amplitude({2, 2, 0, 1}, far), 1e-10);
    check("12PN", model.mode(3, 2, 0.1, 1), exact.mode(3, 2, 0.1, 1), 1e-14);
    check("MST", mst_Z(12, 12, 0.4), Teukolsky<double>().Z(12, 12, 0.4), 1e-12); // needs more than double inside

    const std::vector<double> speeds(37, v);
    const std::vector<double> phases(37, 1e6);
    std::vector<double> plus(37);
    std::vector<double> cross(37);
    const Waveform wave(model, {.theta = 1});
    evaluate(wave, speeds, phases, plus, cross);
    check("a batch", plus[36], wave(v, 1e6).plus, 1e-14);

    std::stringstream file;
    const auto family = [](double spin) { return Factorized<double>({.l_max = 2, .spin = spin}); };
    SpinInterpolated(family, {.spin_min = 0.1, .spin_max = 0.2, .v_min = 0.35, .tolerance = 1e-7}).save(file);
    const auto fast = SpinInterpolated::load(file)(0.15);
    const Trajectory path(fast, {.mass_ratio = 1e-3, .start_v = 0.36});
    check("an inspiral", InspiralWaveform(path, fast, {})(0.0).plus, Waveform(family(0.15), {})(0.36, 0).plus, 1e-7);
    check("a spectrum", InspiralSpectrum(path, fast, {})(0.017).cross,
          InspiralSpectrum(path, fast, {})(0.017).plus * std::complex(0.0, -1.0), 1e-9);
}

void check_two_bodies(Checks& check) {
    const TwoBodyTaylor<double> taylor({.mass_ratio = 0.5, .spin = 0.3, .l_max = 3});
    const TwoBodyFactorized<double> factorized({.mass_ratio = 0.5, .spin = 0.3, .l_max = 3});
    check("two bodies", factorized.mode(3, 3, 0.01, 1), taylor.mode(3, 3, 0.01, 1), 1e-11);
    const Inspiral<double> inspiral({.mass = 20, .small_mass = 10, .frequency = 30}, {.model = AnyModel(taylor)});
    check("their inspiral", inspiral.frequency(inspiral.trajectory()(0).v), 30, 1e-14);
}

void check_boost(Checks& check) {
    const std::complex<double> want = h(2, 2, 0.25, 1);
    const auto wide = h(2, 2, boost::multiprecision::cpp_bin_float_50(0.25), 1);
    check("complex_abs", static_cast<double>(complex_abs(wide)), std::abs(want), 1e-15);
    const auto dual = h(2, 2, 0.25 + 0 * boost::math::differentiation::make_fvar<double, 1>(0),
                        boost::math::differentiation::make_fvar<double, 1>(1));
    check("complex_arg", complex_arg(dual).derivative(1), -2, 1e-15);
    check("a derivation", Derivation<>().series(Quantity::rho, 2, 2, pn(1)).rounded<double>().coefficient(2),
          -43.0 / 42, 1e-16);
}

} // namespace

int main() try {
    Checks check;
    check_models(check);
    check_two_bodies(check);
    check_boost(check);
    return check.status;
} catch (const std::exception& error) {
    std::puts(error.what());
    return EXIT_FAILURE;
}
