#include <pnmodes/teukolsky.hpp>

#include "../support/derivatives.hpp"
#include "regge_wheeler_mode.hpp"

using namespace pnmodes;

TEST_CASE("amplitudes with spin match the reference to 40 digits", "[kerr]") {
    use_digits(45);
    int count = 0;
    for (const Row& row : read_data("kerr_amplitudes")) {
        const int l = row.integer("l");
        const int m = row.integer("m");
        const auto spin = row.number<Real>("spin");
        const Real v = velocity_at_radius(row.number<Real>("r"), spin);
        CAPTURE(row["spin"], row["r"], l, m);
        const Teukolsky<long double> exact({.spin = row.number<long double>("spin")});
        CHECK(relative_error(exact.Z(l, m, static_cast<long double>(v)), complex_of(row, "Z")) < 1e-14);
        CHECK(relative_error(exact.horizon_flux(l, m, static_cast<long double>(v)), row.number<Real>("horizon_flux")) <
              1e-14);
        if (++count % 6 != 0) continue;
        CHECK(relative_error(Teukolsky<Real>({.spin = spin}).Z(l, m, v), complex_of(row, "Z")) < 1e-39);
        CHECK(relative_error(SpheroidalHarmonic<Real>(-2, l, m, spin * m * v * v * v).lambda(),
                             row.number<Real>("lambda")) < 1e-40);
    }
    for (const Row& row : read_data("kerr_modes")) {
        const auto spin = row.number<double>("spin");
        const double v = velocity_at_radius(row.number<double>("r"), spin);
        CHECK(relative_error(Teukolsky<double>({.spin = spin}).mode(row.integer("l"), row.integer("m"), v, 0),
                             complex_of(row, "h")) < 1e-13);
    }
    for (const Row& row : read_data("kerr_total_flux")) {
        const auto spin = row.number<double>("spin");
        const auto flux =
            Teukolsky<double>({.spin = spin}).converged_flux(velocity_at_radius(row.number<double>("r"), spin), 1e-13);
        CHECK(relative_error(flux.infinity, row.number<double>("infinity")) < 1e-11);
        CHECK(relative_error(flux.horizon, row.number<double>("horizon")) < 1e-11);
    }
}

TEST_CASE("as the spin vanishes, the modes are those of the Regge-Wheeler equation", "[kerr]") {
    for (const auto [l, m] : {Mode{2, 1}, {2, 2}, {3, 2}, {7, 3}, {12, 12}}) {
        for (const double v : {0.01, 0.3, 0.55}) {
            CAPTURE(l, m, v);
            const auto want = regge_wheeler_mode(l, m, v);
            for (const double spin : {0.0, 1e-17, -1e-300})
                CHECK(relative_error(Teukolsky<double>({.spin = spin}).mode(l, m, v, 0), want) < 1e-13);
            CHECK(relative_error(Teukolsky<double>({.spin = 1e-9}).mode(l, m, v, 0), want) < 1e-7);
        }
    }
}

TEST_CASE("with spin the MST series agree with the radial equation", "[kerr]") {
    for (const double spin : {-0.9999, 1e-10, 0.7, 0.9999}) {
        const Teukolsky<double> exact({.spin = spin});
        for (const double radius : {9.0, 100.0, 1e4, 1e8, 1e30}) {
            for (const auto [l, m] : {Mode{2, 1}, {2, -2}, {3, 2}, {6, 6}}) {
                CAPTURE(spin, radius, l, m);
                const double v = velocity_at_radius(radius, spin);
                CHECK(relative_error(mst_Z(Mode{l, m}, v, spin), exact.Z(l, m, v)) < 1e-13);
            }
        }
    }
    use_digits(50);
    CHECK(relative_error(mst_Z(Mode{3, 3}, Real(0.5), Real(0.9), Real(1e-40)),
                         Teukolsky<Real>({.spin = 0.9}).Z(3, 3, Real(0.5))) < 1e-40);
}

TEST_CASE("with spin the Wronskian is constant, and the horizon takes what does not return", "[kerr]") {
    for (const double omega : {0.05, 0.3, 0.9}) {
        const double a = 0.8;
        const int m = 2;
        const MstSolution<double> mst(Mode{2, m}, omega, a, 1e-10);
        const auto wronskian = [&](double r) {
            const Radial<double> first = mst.R_C(r);
            const Radial<double> second = mst.R_C(r, MstBranch::minus_nu_minus_1);
            return (first.value * second.first - second.value * first.first) / (r * r - 2 * r + a * a);
        };
        CAPTURE(omega);
        CHECK(relative_error(wronskian(2.5), wronskian(7)) < 1e-11);
        CHECK(relative_error(mst.K(MstBranch::nu, 2), mst.K()) < 1e-11);

        // Teukolsky and Press (1974): the energy that falls in is reflected or absorbed.
        const double lambda = SpheroidalHarmonic<double>(-2, 2, m, a * omega).lambda();
        const double c = a * omega;
        const double C2 = (std::pow(lambda + 2, 2) + 4 * c * (m - c)) * (lambda * lambda + 36 * c * (m - c)) +
                          48 * (2 * lambda + 3) * c * (2 * c - m) + 144 * (omega * omega - c * c);
        const double twice_horizon = 2 + 2 * 0.6;
        const double k = omega - m * horizon_frequency(a);
        const double e = 0.6 / (2 * twice_horizon);
        const double alpha =
            256 * std::pow(twice_horizon, 5) * k * (k * k + 4 * e * e) * (k * k + 16 * e * e) * std::pow(omega, 3) / C2;
        const double falling = 256 * std::pow(omega, 8) / C2 * norm(mst.B_inc());
        CHECK(relative_error(norm(mst.B_ref()) + alpha * norm(mst.B_trans()), falling) < 1e-10);
    }
}

TEST_CASE("the two bases have one total flux, and the horizon's changes sign at its frequency", "[kerr]") {
    const Teukolsky<double> exact({.l_max = 30, .spin = 0.9});
    const double v = velocity_at_radius(8.0, 0.9);
    CHECK(relative_error(exact.flux(v), exact.converged_flux(v, 1e-14).infinity) < 1e-14);
    CHECK(relative_error(exact.flux(3, 2, v), exact.spheroidal_fluxes(3, 2, v).infinity) > 1e-2);
    CHECK(relative_error(exact.mode(3, -2, v, 1), -conj(exact.mode(3, 2, v, 1))) < 1e-15);
    const double turning = std::cbrt(horizon_frequency(0.9));
    for (const int m : {1, 4}) {
        CHECK(exact.horizon_flux(4, m, turning * (1 - 1e-13)) < 0);
        CHECK(exact.horizon_flux(4, m, turning * (1 + 1e-13)) > 0);
    }
    CHECK_REFUSED("the light ring of spin 0.9", exact.mode(2, 2, 0.71, 0));
    CHECK_REFUSED("spin = 1", Teukolsky<double>({.spin = 1}));
}

// docs/accuracy.md quotes the worst errors of the long run.
void sweep_kerr_modes(int points) {
    use_digits(50);
    Seeded random(10);
    Worst anywhere;
    Worst outside_isco;
    for (int i = 0; i < points; ++i) {
        const double spin = i % 4 == 0 ? (random.integer(0, 1) == 0 ? -0.9999 : 0.9999) : random.real(-0.99, 0.99);
        const double least = 1.003 * light_ring_radius(spin);
        const double radius = i % 5 == 0 ? least : least * std::pow(1e8 / least, std::pow(random.real(0, 1), 3));
        const int l = random.integer(2, i % 2 == 0 ? 60 : 12);
        const int m = random.integer(1, l);
        const double v = velocity_at_radius(radius, spin);
        const auto want = Teukolsky<Real>({.spin = spin}).mode(l, m, v, 0);
        if (size_of(want) < 1e-290) continue;
        const auto error = relative_error(Teukolsky<double>({.spin = spin}).mode(l, m, v, 0), want);
        (std::abs(spin) <= 0.99 && radius >= isco_radius(spin) ? outside_isco : anywhere).add(error);
    }
    CAPTURE(anywhere.value(), outside_isco.value());
    CHECK(anywhere.value() < 1e-12);
    CHECK(outside_isco.value() < 1e-13);
}

TEST_CASE("with spin, double agrees with 50 digits at seeded points", "[kerr]") { sweep_kerr_modes(16); }
TEST_CASE("and at many more", "[.sweep]") { sweep_kerr_modes(300); }

TEST_CASE("derivatives with respect to the spin, at 0 too", "[kerr]") {
    use_digits(45);
    const auto values = []<class T>(const T& spin) {
        const Teukolsky<T> exact({.l_max = 2, .spin = spin});
        const auto h = exact.mode(3, 1, T(0.375), T(1));
        return std::vector<T>{h.real(), h.imag(), exact.horizon_flux(2, 2, T(0.375))};
    };
    for (const double spin : {0.0, -0.75})
        check_derivatives(values(variable(spin)), 1e-12,
                          [&](const Real& change) { return values(Real(spin + change)); });
}
