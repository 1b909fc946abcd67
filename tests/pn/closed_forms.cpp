#include "../support/real.hpp"

using namespace pnmodes;

namespace {
const double pi = std::numbers::pi;
}

TEST_CASE("the modes equal the paper's tables evaluated with mpmath", "[models]") {
    use_digits(60);
    const Taylor<double> taylor;
    const Factorized<double> factorized;
    const Taylor<Real> wide_taylor;
    const Factorized<Real> wide_factorized;
    for (const Row& row : read_data("closed_form_modes")) {
        const int l = row.integer("l");
        const int m = row.integer("m");
        const auto v = row.number<double>("v");
        const Real wide_v = row.number<Real>("v");
        const ComplexReal want = complex_of(row, "h");
        CAPTURE(row["model"], l, m, v);
        const bool is_taylor = row["model"] == "taylor";
        CHECK(relative_error(is_taylor ? taylor.mode(l, m, v, 0) : factorized.mode(l, m, v, 0), want) < 1e-14);
        CHECK(relative_error(is_taylor ? wide_taylor.mode(l, m, wide_v, 0) : wide_factorized.mode(l, m, wide_v, 0),
                             want) < 1e-57);
        if (is_taylor) CHECK(relative_error(h(l, m, v, 0), want) < 1e-14);
    }
}

TEST_CASE("the leading terms are the quadrupole formulas, sign included", "[models]") {
    const double v = 0.2;
    const Taylor<double> newtonian({.order = pn(0)});
    CHECK(relative_error(newtonian.mode(2, 2, v, 0.3), std::polar(1.0, -0.6) * (-8 * std::sqrt(pi / 5) * v * v)) <
          1e-15);
    CHECK(relative_error(newtonian_mode(2, 1, v, 0), std::complex(0.0, 8.0 / 3 * std::sqrt(pi / 5) * v * v * v)) <
          1e-15);
    CHECK(relative_error(newtonian.flux(v), 6.4 * std::pow(v, 10)) < 1e-15);
    CHECK(relative_error(angular_momentum_flux(newtonian, v), 6.4 * std::pow(v, 7)) < 1e-15);
    CHECK(relative_error(Z0(2, 2, v), std::complex(16 * std::sqrt(pi / 5) * std::pow(v, 8))) < 1e-15);
    CHECK(relative_error(specific_energy(velocity_at_radius(6.0)), std::sqrt(8.0 / 9)) < 1e-15);
    CHECK(relative_error(specific_angular_momentum(velocity_at_radius(6.0)), std::sqrt(12.0)) < 1e-15);
    CHECK(orbital_frequency(0.5) == 0.125);
}

TEST_CASE("the Taylor and the factorized modes agree through the order, and not beyond", "[models]") {
    use_digits(160);
    const Real v("1e-10");
    for (int power = 0; power <= 11; ++power) {
        const Taylor<Real> taylor({.order = Order::from_v_power(power)});
        const Factorized<Real> factorized({.order = Order::from_v_power(power)});
        Worst worst;
        for (const auto [l, m] : taylor.mode_list())
            worst.add(error_beside(taylor.mode(l, m, v, 1), factorized.mode(l, m, v, 1), Real(pow(v, power + 3))));
        CAPTURE(power);
        CHECK(worst.value() <
              1e7); // a term of lower order would give 1e10; the first one left out has up to (ln v)^2 = 530
        CHECK(worst.value() > 0.1);
    }
}

TEST_CASE("the Taylor flux has the known coefficients", "[models]") {
    use_digits(120);
    const Real v("1e-8");
    const Real p = real_pi();
    const Real euler = real_gamma() + log(4 * v);
    const std::vector<Real> known{1,
                                  0,
                                  Real(-1247) / 336,
                                  4 * p,
                                  Real(-44711) / 9072,
                                  -8191 * p / 672,
                                  Real(6643739519) / 69854400 + 16 * p * p / 3 - 1712 * euler / 105,
                                  -16285 * p / 504};
    Real sum = 0;
    for (int k = 0; k < 8; ++k) {
        sum += detail::at(known, k) * 32 / 5 * pow(v, 10 + k);
        CHECK(relative_error(Taylor<Real>({.order = Order::from_v_power(k)}).flux(v), sum) < 1e-115);
    }
}

TEST_CASE("the three fluxes of Section VII have their errors at the ISCO", "[models]") {
    const double v = velocity_at_radius(6.0);
    const double exact = 9.3727041072e-4;
    const double of_waveform = Factorized<double>().flux(v);
    CHECK(relative_error(Taylor<double>().flux(v) / exact - 1, -4.09e-2) < 2e-3);
    CHECK(relative_error(of_waveform / exact - 1, -5.57e-3) < 2e-3);
    const double difference = std::abs(Factorized<double>({.rho_cut = RhoCut::flux}).flux(v) / of_waveform - 1);
    CHECK(difference > 1e-5);
    CHECK(difference < 1e-3); // as the paper says
}

TEST_CASE("a total flux is the sum over both signs of m", "[models]") {
    const Taylor<double> taylor;
    const Factorized<double> factorized;
    double of_taylor = 0;
    double of_factorized = 0;
    for (const auto [l, m] : factorized.mode_list()) {
        of_taylor += taylor.flux(l, m, 0.3) + taylor.flux(l, -m, 0.3);
        of_factorized += 2 * factorized.flux(l, -m, 0.3);
        CHECK(relative_error(factorized.flux(l, m, 0.3),
                             std::norm(factorized.mode(l, m, 0.3, 1) * (m * 0.027)) / (16 * pi)) < 1e-14);
    }
    CHECK(relative_error(taylor.flux(0.3), of_taylor) < 2e-15);
    CHECK(relative_error(factorized.flux(0.3), of_factorized) < 2e-15);
}

TEST_CASE("each mode is the product of its factors, for both signs of m and any r0s", "[models]") {
    Seeded random(2);
    const Factorized<double> model({.l_max = 30, .r0s = 2.0});
    for (int i = 0; i < 300; ++i) {
        const int l = random.integer(2, 30);
        const int m = random.integer(1, l) * (i % 2 == 0 ? 1 : -1);
        const double v = random.real(0.01, 0.45);
        const double phase = random.real(-1, 1);
        CAPTURE(l, m, v);
        const auto product = newtonian_mode(l, m, v, phase) * effective_source(l, m, v) * std::pow(rho(l, m, v), l);
        const auto want = model.mode(l, m, v, phase);
        CHECK(relative_error(product * tail(l, m, v) * std::polar(1.0, delta(l, m, v)), want) < 1e-15 * l);
        CHECK(relative_error(product * model.tail(l, m, v) * std::polar(1.0, model.delta(l, m, v)), want) < 1e-15 * l);
        CHECK(error_beside(model.delta(l, m, v), delta(l, m, v, 2.0), 1) < 1e-15);
        CHECK(relative_error(model.rho(l, m, v), rho(l, m, v)) < 1e-15);
        CHECK(model.mode(l, -m, v, phase) == std::conj(want) * (l % 2 == 0 ? 1.0 : -1.0));
        if (l > 12) continue;
        const auto taylor =
            -2 * v * v * std::sqrt(16 * pi / 5) * H_hat(l, m, v) * std::polar(1.0, -m * (phase + psi(l, m, v)));
        CHECK(relative_error(h(l, m, v, phase), taylor) < 1e-15 * (l + 2));
        CHECK(relative_error(Z(l, m, v), h(l, m, v, 0) * (-std::pow(m * v * v * v, 2) / 2)) < 2e-15);
    }
    CHECK(relative_error(delta(2, 2, 0.3, 2.0) - delta(2, 2, 0.3), -2 * 0.027) < 1e-14); // -2 m v^3 ln sqrt(e)
}

TEST_CASE("a factorized mode keeps its digits at high l and near the light ring", "[models]") {
    use_digits(40);
    const std::vector<Mode> modes{{2, 1}, {2, 2}, {13, 13}, {100, 60}, {120, 120}, {200, 200}};
    const Factorized<double> model({.modes = modes});
    const Factorized<Real> wide({.modes = modes});
    for (const auto [l, m] : modes) {
        for (const double v : {0.05, 0.4, 0.577, 0.5773502691896257}) {
            CAPTURE(l, m, v);
            CHECK(relative_error(model.mode(l, m, v, 0), wide.mode(l, m, v, 0)) < 1e-15 * l);
        }
    }
    CHECK(relative_error(Factorized<float>({.modes = modes}).mode(120, 120, 0.375F, 0), wide.mode(120, 120, 0.375, 0)) <
          1e-4); // v^l alone underflows
}

TEST_CASE("modes() lists what mode() gives, and the options choose them", "[models]") {
    const auto check = [](const auto& model) {
        std::vector<std::complex<double>> out(model.size());
        model.modes(0.35, 1e6, out);
        for (std::size_t i = 0; i < out.size(); ++i) {
            const auto [l, m] = model.mode_list()[i];
            CHECK(relative_error(out[i], model.mode(l, m, 0.35, 1e6)) < 5e-15);
        }
    };
    check(Taylor<double>());
    check(Factorized<double>({.l_max = 17}));
    CHECK(Factorized<double>({.l_max = 8}).size() == 35);
    CHECK(Taylor<double>({.order = pn(1)}).mode_list().back() == Mode{4, 4});
    const Taylor<double> chosen({.modes = {{3, -1}, {2, 2}, {4, 0}, {3, 1}}});
    CHECK(std::ranges::equal(chosen.mode_list(), std::vector<Mode>{{2, 2}, {3, 1}}));
    CHECK(chosen.mode(3, -1, 0.3, 1) == h(3, -1, 0.3, 1));
    CHECK(chosen.psi(3, 1, 0.3) == psi<3, 1>(0.3));
    CHECK(h<13, 2>(0.3, 0) == 0.0);
    CHECK(h(2, 0, 0.3, 0) == 0.0);
    CHECK(Z<20, 20>(0.3) == Z_2_5pn(20, 20, 0.3));
    CHECK(relative_error(H_hat<2, 2>(1e-200), std::complex(1.0)) < 3e-16);
    CHECK((rho<2, 2>(1e-200) == 1 && delta<2, 2>(1e-200) == 0));
}

TEST_CASE("bad input is refused by function, value and range", "[models]") {
    const double nan = std::numeric_limits<double>::quiet_NaN();
    const double infinity = std::numeric_limits<double>::infinity();
    const Factorized<double> model({.l_max = 8});
    std::vector<std::complex<double>> out(34);
    CHECK(message_of([] { rho(2, 2, 0.6); }) ==
          "pnmodes::rho: v = 0.6 is outside the valid range 0 < v < 1/sqrt(3) = 0.57735");
    CHECK(message_of([] { h(2, 3, 0.3, 0); }) == "pnmodes::h: m = 3 is outside the valid range |m| <= l = 2");
    for (const double v : {0.0, -0.1, 0.5773502691896258, nan, infinity}) {
        CHECK_REFUSED("pnmodes::Z: v = ", Z(2, 2, v));
        CHECK_REFUSED("pnmodes::flux: v = ", model.flux(v));
    }
    CHECK_REFUSED("l = 1 is", H_hat(1, 1, 0.3));
    CHECK_REFUSED("m = -2147483648", tail(2, std::numeric_limits<int>::min(), 0.3));
    CHECK_REFUSED("m = 0", rho(2, 0, 0.3));
    CHECK_REFUSED("phase = inf", model.mode(2, 2, 0.3, infinity));
    CHECK_REFUSED("(9, 9) is not among", model.mode(9, 9, 0.3, 0));
    CHECK_REFUSED("r0s = -1", Factorized<double>({.r0s = -1}));
    CHECK_REFUSED("order = 6 is outside the valid range 0 <= order <= 5.5", Taylor<double>({.order = pn(6)}));
    CHECK_REFUSED("order = 2.3", pn(2.3));
    CHECK_REFUSED("order = 40.5", pn(40.5));
    CHECK_REFUSED("l_max = 201", Taylor<double>({.l_max = 201}));
    CHECK_REFUSED("l_max = 3", Taylor<double>({.l_max = 3, .modes = {{4, 4}}}));
    CHECK_REFUSED("radius = 3", velocity_at_radius(3.0));
    CHECK_REFUSED("no flux into the horizon", model.horizon_flux(0.3));
    CHECK_FAILS(std::overflow_error, "too large", tail(200, 200, 0.577F));
    CHECK_FAILS(std::invalid_argument, "out has 34 elements, and must have 35", model.modes(0.3, 0, out));
    STATIC_REQUIRE(!std::is_convertible_v<double, Order>);
    STATIC_REQUIRE(pn(5.5) == Order::from_v_power(11));
}
