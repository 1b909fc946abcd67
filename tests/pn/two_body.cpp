#include <pnmodes/batch.hpp>
#include <pnmodes/tabulated.hpp>
#include <pnmodes/teukolsky.hpp>

#include "../support/derivatives.hpp"

using namespace pnmodes;

namespace {

template <class M, class T = typename M::scalar_type>
M model_of(const Row& row) {
    return M({.mass_ratio = row.number<T>("mass_ratio"),
              .spin = row.number<T>("spin"),
              .small_spin = row.number<T>("small_spin"),
              .order = pn(row.number<double>("order"))});
}

/// Some of everything that depends on the masses and the spins.
template <class T>
std::vector<T> two_body_values(const T& mass_ratio, const T& spin, const T& small_spin, const T& v) {
    const TwoBodyTaylor<T> taylor({.mass_ratio = mass_ratio, .spin = spin, .small_spin = small_spin, .l_max = 3});
    const TwoBodyFactorized<T> factorized(
        {.mass_ratio = mass_ratio, .spin = spin, .small_spin = small_spin, .test_mass_order = pn(5), .l_max = 3});
    return {taylor.mode(2, 1, v, T(1)).real(),
            factorized.mode(2, 1, v, T(1)).imag(),
            factorized.mode(3, 2, v, T(1)).real(),
            taylor.flux(v),
            factorized.flux(v),
            Waveform(taylor, {.theta = T(1)})(v, T(1)).plus,
            taylor.dynamics().last_velocity()};
}

} // namespace

TEST_CASE("the two-body models equal the published series evaluated with mpmath", "[two_body]") {
    use_digits(200);
    std::map<std::string, std::pair<TwoBodyTaylor<Real>, TwoBodyFactorized<Real>>> models;
    for (const Row& row : read_data("two_body_modes")) {
        const std::string key = row["mass_ratio"] + row["order"];
        if (!models.contains(key))
            models.emplace(key, std::pair(model_of<TwoBodyTaylor<Real>>(row), model_of<TwoBodyFactorized<Real>>(row)));
        const auto& [taylor, factorized] = models.at(key);
        const int l = row.integer("l");
        const int m = row.integer("m");
        const Real v = row.number<Real>("v");
        const Real next_order = pow(v, taylor.order().v_power() + 3);
        CAPTURE(key, l, m);
        CHECK(error_beside(taylor.mode(l, m, v, 0), complex_of(row, "h"), next_order) < 1e8); // one order less is 1e20
        CHECK(error_beside(factorized.mode(l, m, v, 0), complex_of(row, "h"), next_order) < 1e8);
    }
    for (const Row& row : read_data("two_body_flux")) {
        const Real want = row.number<Real>("infinity");
        CHECK(relative_error(model_of<TwoBodyTaylor<Real>>(row).flux(row.number<Real>("v")), want) < 1e-38);
        CHECK(relative_error(model_of<TwoBodyTaylor<double>>(row).flux(row.number<double>("v")), want) < 2e-15);
    }
}

TEST_CASE("at ratio 0 the terms of a test mass give the test-mass model", "[two_body]") {
    use_digits(250);
    const Real v("1e-15");
    const Real a("0.7");
    const TwoBodyFactorized<Real> joined(
        {.spin = a, .small_spin = Real("0.4"), .test_mass_order = pn(5.5), .l_max = 6});
    const Factorized<Real> test_mass({.l_max = 6, .spin = a});
    for (const auto [l, m] : joined.mode_list())
        CHECK(error_beside(joined.mode(l, m, v, 1), test_mass.mode(l, m, v, 1), Real(pow(v, 14))) < 1e8);
    CHECK(error_beside(joined.flux(v), test_mass.flux(v), Real(pow(v, 22))) < 1e8);

    const TwoBodyFactorized<double> high({.spin = 0.7, .test_mass_order = pn(12), .l_max = 2}, Tabulated{});
    CHECK(relative_error(high.dynamics().energy_slope(0.1, high.dynamics().last_velocity() - 0.1),
                         KerrDynamics(0.7).energy_slope(0.1, KerrDynamics(0.7).last_velocity() - 0.1)) < 1e-14);
}

TEST_CASE("the squared modes of either model give the flux through 4PN", "[two_body]") {
    use_digits(120);
    const Real v("1e-10");
    const TwoBodyTaylor<Real> taylor({.mass_ratio = Real("0.6")});
    Real sum = 0;
    for (const auto [l, m] : taylor.mode_list()) sum += 2 * taylor.flux(l, m, v);
    CHECK(relative_error(sum, taylor.flux(v)) < 1e-85); // a wrong term of v^8 would give 1e-80
    CHECK(relative_error(TwoBodyFactorized<Real>({.mass_ratio = Real("0.6")}).flux(v), taylor.flux(v)) < 1e-85);
}

TEST_CASE("the high modes of two bodies stay near the exact ones in the strong field", "[two_body]") {
    const Teukolsky<double> exact({.spin = 0.9});
    const TwoBodyFactorized<double> plain({.spin = 0.9});
    const TwoBodyFactorized<double> extended({.spin = 0.9, .test_mass_order = pn(5.5)});
    for (const int l : {8, 9})
        CHECK(std::abs(plain.mode(l, l, 0.5, 0) / exact.mode(l, l, 0.5, 0)) < 3); // 40 with rho = 1
    CHECK(relative_error(extended.mode(5, 5, 0.5, 0), exact.mode(5, 5, 0.5, 0)) < 0.5);
}

TEST_CASE("exchanging the bodies gives (-1)^m", "[two_body]") {
    const auto check = []<class M>(const M& one, const M& other) {
        for (const auto [l, m] : one.mode_list())
            CHECK(error_beside(other.mode(l, m, 0.3, 1), one.mode(l, m, 0.3, 1) * (m % 2 == 0 ? 1.0 : -1.0), 1) <
                  1e-16);
        CHECK(std::abs(one.mode(2, 1, 0.3, 1)) > 1e-3);
    };
    check(TwoBodyTaylor<double>({1, 0.6, -0.2}), TwoBodyTaylor<double>({1, -0.2, 0.6}));
    check(TwoBodyFactorized<double>({1, 0.6, -0.2, pn(4), pn(5)}),
          TwoBodyFactorized<double>({1, -0.2, 0.6, pn(4), pn(5)}));
}

TEST_CASE("the factors of two bodies multiply back, on any orbit", "[two_body]") {
    const TwoBodyFactorized<double> model({.mass_ratio = 0.4, .spin = 0.5, .small_spin = -0.7, .l_max = 5});
    const EobOrbit<double> orbit{.v = 0.4, .v_phi = 0.37, .energy = 0.97, .source = 0.93, .odd_source = 1.3};
    std::vector<std::complex<double>> all(model.size());
    const double flux = model.modes(orbit, 2, all);
    double sum = 0;
    for (std::size_t i = 0; i < model.size(); ++i) {
        const auto [l, m] = model.mode_list()[i];
        const double k = m * orbit.energy * 0.064; // tail() has ln k where T_lm has ln(m Omega)
        const auto T = tail(l, m, 0.4 * std::cbrt(orbit.energy)) * std::polar(1.0, -2 * k * std::log(orbit.energy));
        const auto want = newtonian_mode(l, m, orbit.v_phi, 2) * ((l + m) % 2 == 0 ? 0.93 : 1.3) * T *
                          std::polar(1.0, model.delta(l, m, 0.4)) * model.weighted_f(l, m, 0.4);
        CHECK(relative_error(all[i], want) < 1e-14);
        CHECK(relative_error(model.mode(l, -m, orbit, 2), std::conj(want) * (l % 2 == 0 ? 1.0 : -1.0)) < 1e-14);
        sum += std::norm(want * (m * 0.064)) / (8 * std::numbers::pi);
    }
    CHECK(relative_error(flux, model.flux(orbit)) < 1e-14);
    CHECK(relative_error(flux, sum) < 1e-14);
    CHECK(model.mode(3, 3, model.orbit(0.3), 1) == model.mode(3, 3, 0.3, 1));
    CHECK_REFUSED("source = 0", model.mode(2, 2, {.v = 0.4, .v_phi = 0.4, .energy = 1, .source = 0}, 0));
    CHECK_REFUSED("odd_source", model.flux({.v = 0.4, .v_phi = 0.4, .energy = 1, .source = 1}));
    CHECK_REFUSED("energy", model.mode(2, 2, {.v = 0.4, .v_phi = 0.4, .energy = std::nan(""), .source = 1}, 0));
}

TEST_CASE("the two-body models keep their digits, at each end of their ranges too", "[two_body]") {
    use_digits(40);
    Seeded random(18);
    Worst worst;
    for (int i = 0; i < 12; ++i) {
        const double q = std::array{0.0, 1.0, 1 - 1e-9, 1e-12, random.real(0, 1), random.real(0, 1)}.at(
            static_cast<std::size_t>(i % 6));
        const double a = i < 2 ? 0 : random.real(-0.999, 0.999);
        const double b = i < 6 ? a : random.real(-0.999, 0.999);
        const double v = random.real(0.01, 0.4);
        const TwoBodyFactorized<double> leading({.mass_ratio = q, .order = pn(0), .l_max = 9});
        const auto compare = [&]<template <class> class M>() {
            const M<double> model({q, a, b});
            const M<Real> wide({Real(q), Real(a), Real(b)});
            for (const auto [l, m] : model.mode_list()) { // where its terms cancel, a mode is judged by the first
                const ComplexReal want = wide.mode(l, m, Real(v), 1);
                const Real scale = size_of(want) + size_of(leading.mode(l, m, v, 1)) + 1e-300;
                worst.add(error_beside(model.mode(l, m, v, 1), want, scale));
            }
            worst.add(relative_error(model.flux(v), wide.flux(Real(v))));
        };
        compare.operator()<TwoBodyTaylor>();
        compare.operator()<TwoBodyFactorized>();
    }
    CHECK(worst.value() < 2e-14);
}

TEST_CASE("autodiff differentiates in the mass ratio and the spins, from zero too", "[two_body]") {
    use_digits(40);
    for (const double start : {0.0, 0.5}) {
        check_derivatives(two_body_values<Dual>(variable(start), 0.25, -0.5, 0.25), 1e-11,
                          [&](const Real& change) { return two_body_values<Real>(start + change, 0.25, -0.5, 0.25); });
        check_derivatives(two_body_values<Dual>(1, 0, variable(start), 0.25), 1e-11,
                          [&](const Real& change) { return two_body_values<Real>(1, 0, start + change, 0.25); });
    }
}

TEST_CASE("batches of two bodies equal the sum of their modes", "[two_body][lanes]") {
    const auto check = [](const auto& model) {
        const std::vector<double> v{0.01, 0.2, 0.3, 0.45, 0.79};
        const std::vector<double> phase{0, 1, -2, 1e6, 3e9};
        std::vector<double> plus(5);
        std::vector<double> cross(5);
        std::vector<std::complex<double>> modes(5 * model.size());
        evaluate(Waveform(model, {.theta = 0.7, .phi = 2}), v, phase, plus, cross);
        evaluate(model, v, phase, modes);
        for (std::size_t i = 0; i < 5; ++i) {
            std::complex<double> want;
            double scale = 0;
            for (const auto [l, m] : model.mode_list()) {
                for (const int signed_m : {m, -m})
                    want += model.mode(l, signed_m, v[i], phase[i]) * spin_weighted_harmonic(-2, l, signed_m, 0.7, 2);
                scale += std::abs(model.mode(l, m, v[i], 0));
            }
            CHECK(error_beside(std::complex(plus[i], -cross[i]), want, scale) < 2e-14);
            CHECK(error_beside(modes[i * model.size() + 4], model.mode(3, 3, v[i], phase[i]), scale) < 2e-14);
        }
    };
    check(TwoBodyTaylor<double>({0.3, 0.5, -0.4}));
    check(TwoBodyFactorized<double>({0.3, 0.5, -0.4}));
}

TEST_CASE("what two bodies cannot be is refused by name", "[two_body]") {
    CHECK_REFUSED("known to 3.5PN", TwoBodyTaylor<double>({.order = pn(5)}));
    CHECK_REFUSED("0 <= mass_ratio <= 1", TwoBodyFactorized<double>({.mass_ratio = 2}));
    CHECK_REFUSED("small_spin = nan", TwoBodyTaylor<double>({.small_spin = std::nan("")}));
    CHECK_REFUSED("test_mass_order <= 5.5", TwoBodyFactorized<double>({.test_mass_order = pn(6)}));
    CHECK_REFUSED("not published", TwoBodyTaylor<double>({.modes = {{10, 10}}}));
    CHECK_REFUSED("0 < v < 0.79", TwoBodyTaylor<double>({.mass_ratio = 1}).flux(0.8));
}
