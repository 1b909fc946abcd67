#include <pnmodes/teukolsky.hpp>

#include "../support/real.hpp"

using namespace pnmodes;

TEST_CASE("Z and the horizon flux equal an independent solution", "[teukolsky]") {
    use_digits(40);
    const Teukolsky<double> model;
    const Teukolsky<Real> wide;
    for (const Row& row : read_data("teukolsky_amplitudes")) {
        const int l = row.integer("l");
        const int m = row.integer("m");
        const auto v = static_cast<double>(velocity_at_radius(row.number<long double>("r")));
        const Real horizon = row.number<Real>("horizon_flux");
        CAPTURE(row["r"], l, m);
        CHECK(relative_error(model.Z(l, m, v), complex_of(row, "Z")) < 3e-14);
        if (horizon > 1e-290) CHECK(relative_error(model.horizon_flux(l, m, v), horizon) < 5e-14);
        if (l == 3 || l == 4) continue;
        const Real wide_v = velocity_at_radius(row.number<Real>("r"));
        CHECK(relative_error(wide.Z(l, m, wide_v), complex_of(row, "Z")) < 1e-37);
        CHECK(relative_error(wide.horizon_flux(l, m, wide_v), horizon) < 1e-37);
    }
}

namespace {

/// The worst error of double against 50 digits: anywhere, and for r0 >= 6 with l <= 20.
std::pair<long double, long double> sweep(int count) {
    use_digits(50);
    const Teukolsky<double> model;
    const Teukolsky<Real> wide;
    Seeded random(6);
    Worst anywhere;
    Worst outside_isco;
    for (int i = 0; i < count; ++i) {
        const double radius = 3 + std::pow(10, random.real(-2, i % 2 == 0 ? 2 : 8));
        const int l = random.integer(2, i % 3 == 0 ? 60 : 20);
        const int m = random.integer(1, l);
        const double v = velocity_at_radius(radius);
        const ComplexReal want = wide.Z(l, m, v);
        const long double error = error_beside(model.Z(l, m, v), want, std::max(size_of(want), Real(1e-300)));
        anywhere.add(error);
        if (radius >= 6 && l <= 20) outside_isco.add(error);
    }
    return {anywhere.value(), outside_isco.value()};
}

} // namespace

TEST_CASE("double keeps its digits from r0 = 3.01 to 1e8 and to l = 60", "[teukolsky]") {
    const auto [anywhere, outside_isco] = sweep(100);
    CHECK(anywhere < 1e-13);
    CHECK(outside_isco < 1e-14);
}

TEST_CASE("the long sweep of docs/accuracy.md", "[.sweep]") {
    const auto [anywhere, outside_isco] = sweep(3000);
    WARN("worst error " << static_cast<double>(anywhere * 1e15) << "e-15; for r0 >= 6 and l <= 20, "
                        << static_cast<double>(outside_isco * 1e15) << "e-15");
    CHECK(anywhere < 1e-12);
}

TEST_CASE("the corners of the range, and other types", "[teukolsky]") {
    use_digits(30);
    const Teukolsky<Real> wide;
    for (const auto& [mode, v] : {std::pair<Mode, double>{{60, 60}, 0.5763},
                                  {{60, 60}, 1e-4},
                                  {{200, 200}, 0.577},
                                  {{200, 121}, 0.4},
                                  {{2, 1}, 1e-30}}) {
        CAPTURE(mode.l, mode.m, v);
        CHECK(relative_error(Teukolsky<double>().mode(mode.l, mode.m, v, 1), wide.mode(mode.l, mode.m, v, 1)) < 1e-12);
    }
    CHECK(relative_error(Teukolsky<float>().mode(9, 8, 0.25F, 1), wide.mode(9, 8, 0.25, 1)) < 1.2e-7);
    CHECK(relative_error(Teukolsky<long double>().mode(9, 8, 0.25L, 1), wide.mode(9, 8, 0.25, 1)) < 1e-17);

    use_digits(320);
    const ComplexReal want = Teukolsky<Real>().Z(5, 4, 0.5);
    use_digits(300);
    CHECK(relative_error(Teukolsky<Real>().Z(5, 4, 0.5), want) < 1e-297);
    CHECK_REFUSED("v = 1e-31 is outside", Teukolsky<double>().flux(1e-31));
    CHECK_REFUSED("l = 201", Teukolsky<double>().mode(201, 1, 0.3, 0));
}

TEST_CASE("the model has the symmetry in m, and sums like the others", "[teukolsky]") {
    const Teukolsky<double> model({.l_max = 4});
    std::vector<std::complex<double>> out(model.size());
    model.modes(0.4, 2, out);
    double flux = 0;
    for (std::size_t i = 0; i < out.size(); ++i) {
        const auto [l, m] = model.mode_list()[i];
        CHECK(relative_error(model.mode(l, -m, 0.4, 2), std::conj(out[i]) * (l % 2 == 0 ? 1.0 : -1.0)) < 1e-15);
        flux += 2 * std::norm(model.Z(l, -m, 0.4)) / (4 * std::numbers::pi * std::pow(m * 0.064, 2));
    }
    CHECK(relative_error(model.flux(0.4), flux) < 2e-15);
    CHECK((model.mode(3, 0, 0.4, 0) == 0.0 && model.flux(3, 0, 0.4) == 0));
    CHECK(relative_error(Waveform(Teukolsky<double>(), {.theta = 1})(0.05, 1).plus, polarizations(0.05, 1, 1).plus) <
          1e-11);
}

TEST_CASE("the PN models approach the exact modes at their order, in amplitude and in phase", "[teukolsky]") {
    use_digits(100);
    const Teukolsky<Real> exact;
    const Factorized<Real> factorized({.l_max = 9});
    // The power of v in an error, from two speeds. A logarithm beside it takes off a little.
    const auto power_in = [](auto error) {
        return static_cast<double>(Real(log10(abs(error(Real("1e-6")) / error(Real("1e-7"))))));
    };
    const auto modulus = [](const ComplexReal& z) { return Real(sqrt(z.real() * z.real() + z.imag() * z.imag())); };
    const auto angle = [](const ComplexReal& z) { return Real(atan2(z.imag(), z.real())); };
    struct Case {
        int l, m, taylor_amplitude, factorized_amplitude, phase;
    };
    for (const Case c :
         {Case{2, 2, 12, 12, 12}, {2, 1, 11, 12, 12}, {3, 2, 10, 10, 12}, {5, 5, 9, 10, 9}, {9, 4, 4, 6, 9}}) {
        const auto check = [&](auto mode, int amplitude_power) {
            CAPTURE(c.l, c.m, amplitude_power);
            CHECK(std::abs(power_in([&](const Real& v) {
                               return Real(modulus(mode(v)) / modulus(exact.mode(c.l, c.m, v, 0)) - 1);
                           }) -
                           amplitude_power) < 0.25);
            CHECK(std::abs(power_in([&](const Real& v) {
                               return Real(angle(mode(v)) - angle(exact.mode(c.l, c.m, v, 0)));
                           }) -
                           c.phase) < 0.25);
        };
        check([&](const Real& v) { return h(c.l, c.m, v, 0); }, c.taylor_amplitude);
        check([&](const Real& v) { return factorized.mode(c.l, c.m, v, 0); }, c.factorized_amplitude);
        if (c.l == 9) check([&](const Real& v) { return h_2_5pn(c.l, c.m, v, 0); }, 6);
    }
}

TEST_CASE("the exact rho and delta rebuild the mode, also where it underflows or delta passes pi", "[teukolsky]") {
    const Teukolsky<double> exact;
    for (const auto [l, m] : {Mode{2, 2}, {3, -2}, {60, 60}}) {
        const auto rebuilt = newtonian_mode(l, m, 0.55, 0) * effective_source(l, m, 0.55) * tail(l, m, 0.55) *
                             std::polar(std::pow(exact.rho(l, m, 0.55), l), exact.delta(l, m, 0.55));
        CHECK(relative_error(rebuilt, exact.mode(l, m, 0.55, 0)) < 2e-15 * l);
    }
    for (int i = 20; i < 55; ++i)
        CHECK(std::abs(exact.delta(60, 60, 0.01 * (i + 1)) - exact.delta(60, 60, 0.01 * i)) < 3);
    CHECK(exact.delta(60, 60, 0.55) > 4);
    CHECK(relative_error(exact.rho(60, 1, 1e-5), rho(60, 1, 1e-5)) < 2e-15);
}

TEST_CASE("the flux converges to a tolerance, or says that it cannot", "[teukolsky]") {
    const Teukolsky<double> model({.l_max = 40});
    const double v = velocity_at_radius(6.0);
    for (const double tolerance : {1e-4, 1e-13}) {
        const auto [infinity, horizon, l_max] = model.converged_flux(v, tolerance);
        CHECK(relative_error(infinity, model.flux(v)) < tolerance);
        CHECK(relative_error(horizon, model.horizon_flux(v)) < tolerance);
        CHECK(l_max < -3 * std::log10(tolerance));
    }
    CHECK_FAILS(accuracy_error, "cannot be met", model.converged_flux(velocity_at_radius(3.01), 1e-10));
    CHECK_REFUSED("tolerance = 1e-20", model.converged_flux(v, 1e-20));
}
