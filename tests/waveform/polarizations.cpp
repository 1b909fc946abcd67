#include "../support/real.hpp"

using namespace pnmodes;

namespace {

template <class T, class U>
long double polarization_error(const Polarizations<T>& got, const Polarizations<U>& want) {
    return relative_error(std::complex<T>(got.plus, got.cross), std::complex<U>(want.plus, want.cross));
}

template <class T>
Polarizations<T> evaluate_row(const Row& row) {
    const Direction<T> direction{row.number<T>("theta"), row.number<T>("phi")};
    const T v = row.number<T>("v");
    const T phase = row.number<T>("phase");
    if (row["model"] == "expanded")
        return ExpandedWaveform<T>({.theta = direction.theta, .phi = direction.phi})(v, phase);
    if (row["model"] == "factorized") return Waveform(Factorized<T>(), direction)(v, phase);
    const auto summed = Waveform(Taylor<T>(), direction)(v, phase);
    CHECK(polarization_error(polarizations(v, phase, direction.theta, direction.phi), summed) <
          20 * static_cast<long double>(detail::epsilon<T>()));
    return summed;
}

/// One term of Appendix C.
Real printed_term(const Row& row, const Real& v, const Real& psi, const Real& theta) {
    const int m = row.integer("m");
    Real term = row.number<Real>("rational") * pow(sin(theta), row.integer("s_power")) *
                pow(cos(theta), row.integer("c_power"));
    term *= row["trig"] == "cos" ? Real(cos(m * psi)) : Real(sin(m * psi));
    for (const std::string& factor : split(row["factors"], '*')) {
        const auto parts = split(factor, '^');
        const std::string& name = parts[0];
        const Real base = name == "1"          ? Real(1)
                          : name == "pi"       ? real_pi()
                          : name == "zeta3"    ? real_zeta(3)
                          : name == "eulerlog" ? Real(real_gamma() + log(2 * m * v))
                                               : Real(log(Real(name.substr(2))));
        term *= pow(base, parts.size() == 1 ? 1 : std::stoi(parts[1]));
    }
    return term;
}

} // namespace

TEST_CASE("the polarizations equal the paper's tables evaluated with mpmath", "[polarizations]") {
    use_digits(60);
    for (const Row& row : read_data("closed_form_polarizations")) {
        const Polarizations<Real> want{row.number<Real>("plus"), row.number<Real>("cross")};
        CHECK(polarization_error(evaluate_row<double>(row), want) < 4e-15);
        CHECK(polarization_error(evaluate_row<Real>(row), want) < 1e-57);
    }
}

TEST_CASE("each H^(n/2) is the sum of its printed terms, to 50 digits", "[polarizations]") {
    use_digits(60);
    const auto rows = read_data("paper_polarizations");
    REQUIRE(rows.size() == 1430);
    Seeded random(3);
    for (int trial = 0; trial < 4; ++trial) { // at arbitrary points, no error in a term can hide behind another
        const Real v = random.real(0.1, 0.5);
        const Real theta = random.real(0.5, 2.6);
        const Real phi = random.real(0, 6);
        const Real phase = random.real(0, 6);
        const Real psi = phase - phi + (Real(17) / 6 - 2 * real_gamma() - 3 * log(4 * v * v)) * pow(v, 3);
        std::vector<Polarizations<Real>> printed(12, {0, 0});
        for (const Row& row : rows) {
            auto& sum = detail::at(printed, row.integer("v_power"));
            (row["polarization"] == "plus" ? sum.plus : sum.cross) += printed_term(row, v, psi, theta);
        }
        const ExpandedWaveform<Real> expanded({.theta = theta, .phi = phi});
        Polarizations<Real> total{0, 0};
        for (int n = 0; n <= 11; ++n) {
            const auto& [plus, cross] = detail::at(printed, n);
            CAPTURE(n);
            CHECK(polarization_error(expanded.H(Order::from_v_power(n), v, phase), Polarizations<Real>{plus, cross}) <
                  1e-54);
            total = {total.plus + 2 * pow(v, n + 2) * plus, total.cross + 2 * pow(v, n + 2) * cross};
            if (n % 4 == 3)
                CHECK(polarization_error(ExpandedWaveform<Real>({theta, phi, Order::from_v_power(n)})(v, phase),
                                         total) < 1e-54);
        }
    }
}

TEST_CASE("zeta of (8,7) and (10,6) are the printed ones", "[polarizations]") {
    const double v = 0.25;
    const double phase = 0.375;
    const double theta = 0.9;
    const auto c = [&](int n) { return std::cos(n * theta); };
    const auto power = [&](int n) { return std::pow(v, n); };
    const double s = std::sin(theta);

    const double series =
        power(7) - 3343.0 / 380 * power(9) + 7 * std::numbers::pi * power(10) + 42607.0 / 1710 * power(11);
    const double angle = 7 * (phase - 0.125 + psi(8, 7, v));
    const auto [plus, cross] = zeta(8, 7, v, phase, theta, 0.125);
    CHECK(relative_error(plus, -823543.0 / 829440 * (5 + 7 * c(2)) * std::pow(s, 5) * std::sin(angle) * series) <
          1e-14);
    CHECK(relative_error(cross, 823543.0 / 414720 * (c(3) + 5 * c(1)) * std::pow(s, 5) * std::cos(angle) * series) <
          1e-14);

    // The paper prints this one with the opposite sign.
    CHECK(relative_error(zeta(10, 6, v, phase, theta).plus,
                         2187.0 / 115763200 * (19318 + 31299 * c(2) + 16218 * c(4) + 4845 * c(6)) * std::pow(s, 4) *
                             std::cos(6 * (phase + psi(10, 6, v))) *
                             (power(8) - 5491.0 / 506 * power(10) + 6 * std::numbers::pi * power(11))) < 1e-14);
}

TEST_CASE("the leading polarizations are the quadrupole formula, sign included", "[polarizations]") {
    const double c = std::cos(0.7);
    const Polarizations<double> want{-2 * 0.04 * (1 + c * c) * std::cos(0.6), -4 * 0.04 * c * std::sin(0.6)};
    CHECK(polarization_error(Waveform(Taylor<double>({.order = pn(0)}), {.theta = 0.7, .phi = 0.2})(0.2, 0.5), want) <
          1e-15);
}

TEST_CASE("the polarizations are the sum over signed modes, and mirror in the orbital plane", "[polarizations]") {
    Seeded random(4);
    const Factorized<double> model({.l_max = 6});
    for (int i = 0; i < 20; ++i) {
        const double v = random.real(0.05, 0.55);
        const double phase = random.real(-9, 9);
        const Direction<double> to{random.real(0, 3.14), random.real(-3, 3)};
        std::complex<double> sum;
        for (int l = 2; l <= 6; ++l) {
            for (int m = -l; m <= l; ++m)
                sum += model.mode(l, m, v, phase) * spin_weighted_harmonic(-2, l, m, to.theta, to.phi);
        }
        CHECK(polarization_error(Waveform(model, to)(v, phase), Polarizations<double>{sum.real(), -sum.imag()}) <
              1e-14);
        CHECK(polarization_error(Waveform(model, {std::numbers::pi - to.theta, to.phi})(v, phase),
                                 Polarizations<double>{sum.real(), sum.imag()}) < 1e-14);
    }
    const ExpandedWaveform<double> all({.theta = 0.7});
    CHECK(ExpandedWaveform<double>({.theta = 0.7, .l_max = 3})(0.3, 1).plus != all(0.3, 1).plus);
    CHECK(ExpandedWaveform<double>({.theta = 0.7, .modes = {{2, 2}}})(0.3, 1).plus != all(0.3, 1).plus);
    CHECK_REFUSED("theta = nan", Waveform(model, {.theta = std::nan("")}));
    CHECK_REFUSED("order = 6", all.H(pn(6), 0.3, 0));
}
