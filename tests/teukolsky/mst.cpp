#include <pnmodes/teukolsky.hpp>

#include "../support/real.hpp"

using namespace pnmodes;
using namespace std::complex_literals;

TEST_CASE("nu and a_n follow the paper's low-frequency expansions", "[mst]") {
    for (const int degree : {4, 7, 20}) {
        for (const double e : {1e-4, 1e-12}) {
            const MstSolution<double> mst(degree, e / 2);
            const double l = degree;
            const double allowed = 1e-14 + 3 * e * e;
            CHECK(relative_error(mst.nu_minus_l(), std::complex(tables::nu2(degree).to<double>() * e * e)) < allowed);
            CHECK(relative_error(mst.a(1), (l + 3) * (l + 3) / (2 * (l + 1) * (2 * l + 1)) * e * (1i + e / (l + 1))) <
                  allowed);
            CHECK(relative_error(mst.a(-1), (l - 2) * (l - 2) / (2 * l * (2 * l + 1)) * e * (1i - e / l)) < allowed);
            CHECK(relative_error(mst.a(2).real(), -std::pow((l + 3) * (l + 4) * e / (2 * l + 3), 2) /
                                                      (4 * (l + 1) * (2 * l + 1))) < allowed);
            CHECK(relative_error(mst.a(-2).real(),
                                 -std::pow((l - 3) * (l - 2) * e / (2 * l - 1), 2) / (4 * l * (2 * l + 1))) < allowed);
        }
    }
}

TEST_CASE("the solution obeys its identities, with nu real or complex", "[mst]") {
    int complex_cases = 0;
    for (const auto& [l, omega] : {std::pair{2, 0.01}, {2, 0.3}, {2, 0.45}, {2, 0.9}, {3, 0.7}, {5, 0.2}}) {
        CAPTURE(l, omega);
        const MstSolution<double> mst(l, omega, 1e-11);
        complex_cases += mst.nu().imag() > 0.01 ? 1 : 0;

        use_digits(40); // the formula cancels when N is not 0
        const MstSolution<Real> wide(l, omega, Real(1e-20));
        for (const auto branch : {MstBranch::nu, MstBranch::minus_nu_minus_1}) {
            for (const int N : {-1, 1, 2}) CHECK(relative_error(wide.K(branch, N), wide.K(branch)) < 1e-20);
            CHECK(relative_error(mst.K(branch), wide.K(branch)) < 1e-11);
        }

        const auto wronskian = [&](double r) {
            const Radial<double> a = mst.R_in(r);
            const Radial<double> b = mst.R_C(r, MstBranch::minus_nu_minus_1);
            return (a.value * b.first - b.value * a.first) / (r * (r - 2));
        };
        CHECK(relative_error(wronskian(3), wronskian(6)) < 1e-10);

        const double step = 1e-5;
        CHECK(relative_error((mst.R_in(4 + step).first - mst.R_in(4 - step).first) / (2 * step), mst.R_in(4).second) <
              1e-8);

        // Teukolsky and Press: what comes in is reflected or absorbed.
        const double starobinsky = std::pow((l - 1) * l * (l + 1) * (l + 2), 2) + 144 * omega * omega;
        const double incident = 16 * std::pow(omega, 4) / starobinsky * std::norm(mst.B_inc());
        const double reflected = std::norm(mst.B_ref()) / (16 * std::pow(omega, 4));
        const double absorbed =
            256 * (1 + 4 * omega * omega) * (1 + 16 * omega * omega) / starobinsky * std::norm(mst.B_trans());
        CHECK(relative_error(reflected + absorbed, incident) < 1e-11);
    }
    CHECK(complex_cases >= 2);
    use_digits(80);
    CHECK(relative_error(MstSolution<Real>(2, 10, Real(1e-20)).nu().imag(), Real(20)) < 0.01); // Im nu tends to epsilon
}

TEST_CASE("B_trans, with its phase, is the limit of R_in at the horizon", "[mst]") {
    const int l = 2;
    const double omega = 0.1;
    const MstSolution<double> mst(l, omega);
    // R = Delta^2 e^(-i omega r*) u turns the equation into Delta u'' + (6 (r - 1) - 2 i omega r^2) u' = (l (l + 1) - 6
    // + 10 i omega r) u.
    const double y = 0.5; // r - 2
    std::complex<double> u = 0;
    std::complex<double> term = 1;
    std::complex<double> previous = 0;
    for (int k = 0; k < 60; ++k) {
        const double n = k;
        u += term;
        const auto next = (term * (l * (l + 1) - 6 - n * (n + 5) + 1i * omega * (20 + 8 * n)) +
                           previous * y * 1i * omega * (2 * n + 8)) *
                          y / ((n + 1) * (2 * n + 6 - 8i * omega));
        previous = std::exchange(term, next);
    }
    const double r = 2 + y;
    CHECK(relative_error(mst.R_in(r).value, mst.B_trans() * r * r * y * y *
                                                std::polar(1.0, -omega * (r + 2 * std::log(y / 2))) * u) < 1e-12);
}

TEST_CASE("MST gives the independent Z to its tolerance, or throws", "[mst]") {
    use_digits(45);
    int refused = 0;
    for (const Row& row : read_data("teukolsky_amplitudes")) {
        const int l = row.integer("l");
        const int m = row.integer("m");
        const auto v = static_cast<double>(velocity_at_radius(row.number<long double>("r")));
        CAPTURE(row["r"], l, m);
        try {
            const auto Z = mst_Z(l, m, v);
            CHECK(relative_error(Z, complex_of(row, "Z")) < 1e-12);
        } catch (const accuracy_error&) {
            CHECK((l >= 13 && row.number<double>("r") <= 10));
            ++refused;
        }
        if (row["r"] == "3.1" && l == 13)
            CHECK(relative_error(mst_Z(l, m, velocity_at_radius(Real("3.1")), Real("1e-30")), complex_of(row, "Z")) <
                  1e-30);
    }
    CHECK(refused > 0);
}

TEST_CASE("the paper's formula for Z joins the public pieces, and agrees with the model", "[mst]") {
    const double v = 0.25;
    const double omega = 3 * v * v * v;
    const MstSolution<double> mst(4, omega);
    const auto joined = std::numbers::pi / (1i * omega * 256.0 * mst.B_inc()) * source_term(4, 3, v, mst.R_in(16));
    CHECK(relative_error(joined, Teukolsky<double>().Z(4, 3, v)) < 1e-14);
    CHECK(relative_error(mst_Z(3, -3, v), Teukolsky<double>().Z(3, -3, v)) < 1e-14);

    CHECK_REFUSED("omega = 0", MstSolution<double>(2, 0));
    CHECK_REFUSED("omega = 51", MstSolution<double>(2, 51));
    CHECK_FAILS(accuracy_error, "omega = 50", MstSolution<double>(2, 50).nu());
    CHECK_REFUSED("r = 2.4", mst.R_in(2.4));
    CHECK_REFUSED("N = 101", mst.K(MstBranch::nu, 101));
    CHECK_FAILS(accuracy_error, "loses", mst.R_in(900));
    CHECK_FAILS(accuracy_error, "cancels", mst.R_in(1e9));
    CHECK_FAILS(std::overflow_error, "too large", MstSolution<double>(60, 1e-10).B_inc());
}
