#include <pnmodes/math/chebyshev.hpp>

#include "../support/real.hpp"

using namespace pnmodes;

TEST_CASE("rationals are exact, and refuse to overflow", "[math]") {
    STATIC_REQUIRE(Rational(1, 6) + Rational(1, 3) == Rational(-1, -2));
    STATIC_REQUIRE(Rational(2, 3) / Rational(-4, 9) == Rational(-3, 2));
    const Rational large = Rational(1LL << 62) * (1LL << 62);
    CHECK((large / 3).to<double>() == 0x1p124 / 3);
    CHECK_FAILS(std::overflow_error, "128 bits", large * 8);
    CHECK_FAILS(std::overflow_error, "128 bits", large * 7 + large);
    CHECK_REFUSED("denominator", large / 0);
}

TEST_CASE("the worst of some errors keeps a NaN", "[math]") {
    Worst worst;
    for (const long double error : {1.0L, std::nanl(""), 2.0L}) worst.add(error);
    CHECK(std::isnan(worst.value()));
}

TEST_CASE("double-double arithmetic has its 104 bits", "[math]") {
    using D = detail::DoubleDouble;
    use_digits(60);
    const auto exact = [](D x) {
        return Real(Real(static_cast<double>(x)) + static_cast<double>(x - static_cast<double>(x)));
    };
    Seeded random(12);
    Worst worst;
    for (int i = 0; i < 300; ++i) {
        const D x = D(random.real(-3, 3)) / 3;
        const D y = D(std::pow(10, random.real(-9, 9))) / 7;
        worst.add(relative_error(exact(x * y / (x + y)), Real(exact(x) * exact(y) / (exact(x) + exact(y)))));
        worst.add(relative_error(exact(sqrt(y)), Real(sqrt(exact(y)))));
        worst.add(relative_error(exact(exp(x)), Real(exp(exact(x)))));
        worst.add(error_beside(exact(log(y)), Real(log(exact(y))), Real(1 + abs(log(exact(y))))));
        worst.add(error_beside(exact(sin(y)), Real(sin(exact(y))), 1));
        worst.add(error_beside(exact(cos(-y)), Real(cos(exact(y))), 1));
        worst.add(error_beside(exact(atan2(y, x)), Real(atan2(exact(y), exact(x))), 1));
    }
    worst.add(relative_error(exact(detail::euler_gamma<D>()), real_gamma()));
    CHECK(worst.value() < 0x1p-102);
}

TEST_CASE("the size and the angle of a result, in any type", "[math]") {
    use_digits(40);
    CHECK(relative_error(complex_abs(ComplexReal(3, -4)), Real(5)) < 1e-39);
    CHECK(relative_error(complex_arg(ComplexReal(-1, -1)), Real(-3 * real_pi() / 4)) < 1e-39);
    CHECK(relative_error(complex_abs(std::complex(3e-300, 4e-300)), 5e-300) < 4e-16);
    CHECK(complex_abs(std::complex(0.0)) == 0);
}

TEST_CASE("constants follow a change of precision", "[math]") {
    for (const unsigned digits : {20U, 1000U, 50U}) {
        use_digits(digits);
        const auto few = 8 * static_cast<long double>(detail::epsilon<Real>());
        CHECK(few < 20 * std::pow(10.0L, -static_cast<int>(digits)));
        CHECK(relative_error(detail::pi<Real>(), real_pi()) < few);
        CHECK(relative_error(detail::euler_gamma<Real>(), real_gamma()) < 2 * few);
        for (const int n : {3, 11})
            CHECK(relative_error(detail::zeta(Real(1), detail::digits<Real>(), n),
                                 real_zeta(static_cast<unsigned long>(n))) < few);
    }
}

TEST_CASE("the gamma function obeys its identities", "[math]") {
    using Z = detail::Complex<Real>;
    for (const unsigned digits : {16U, 300U}) {
        use_digits(digits);
        const auto few = 64 * static_cast<long double>(detail::epsilon<Real>());
        const detail::GammaFunction<Real> gamma;
        const Real y = Real(7) / 10;
        CHECK(relative_error(norm(gamma.ratio(1, Z(0, y))), Real(real_pi() * y / sinh(real_pi() * y))) < few);
        CHECK(relative_error(gamma.ratio(1, Z(Real(-0.5))).re, Real(sqrt(real_pi()))) < few);

        // Legendre's duplication, Gamma(1 + s) Gamma(3/2 + s) = 2^(-1-2s) sqrt(pi) Gamma(2 + 2s), fixes the phase.
        const Z s(Real(0.25), y);
        const Z left = gamma.ratio(1, s) * gamma.ratio(1, s + Real(0.5));
        const Z right = exp((s + s + Real(1)) * Real(-log(Real(2)))) * gamma.ratio(2, s + s) * Real(sqrt(real_pi()));
        CHECK(relative_error(detail::to_std<Real>(left), detail::to_std<Real>(right)) < 2 * few);

        // Gamma(n + s) / Gamma(n) is a plain product for a whole s. The largest n needs no shift before Stirling's
        // series.
        for (const int n : {1, 2, 1000}) {
            CHECK(relative_error(gamma.ratio(n, Z(0)).re, Real(1)) < few);
            CHECK(relative_error(gamma.ratio(n, Z(2)).re, Real(n * (n + 1))) < few);
        }
        const Z turned = gamma.ratio(1, Z(1), Z(log(Real(3)), real_pi() / 2));
        CHECK(relative_error(detail::to_std<Real>(turned), ComplexReal(0, 3)) < few);
        CHECK(relative_error(gamma.hurwitz_zeta(5, 3), Real(real_zeta(5) - 1 - Real(1) / 32)) < 4 * few);
    }
}

TEST_CASE("the gamma function's rounding errors do not pile up over a thousand factors", "[math]") {
    use_digits(1000);
    const detail::GammaFunction<Real> gamma;
    Worst worst;
    for (int n = 1; n <= 20; ++n) {
        const Real y = Real(n) / 1009;
        const Real square = norm(gamma.ratio(1, detail::Complex<Real>(0, y)));
        worst.add(static_cast<long double>(
            Real(abs(square * sinh(real_pi() * y) / (real_pi() * y) - 1) / detail::epsilon<Real>())));
    }
    CHECK(worst.value() < 16);
}

TEST_CASE("series multiply, exponentiate and refuse a power that they do not hold", "[math]") {
    Series<double> f(8); // v ln v
    f.add(1, 1, 1);
    const Series<double> power_tower = detail::exp(f);
    CHECK(relative_error(power_tower.coefficient(4, 4), 1.0 / 24) < 1e-15);
    CHECK(relative_error(power_tower(0.01), std::pow(0.01, 0.01)) < 1e-15);
    CHECK(relative_error(detail::log(power_tower)(0.1), f(0.1)) < 1e-15);
    CHECK(relative_error(detail::product(power_tower, power_tower, 8).coefficient(3, 3), 8.0 / 6) < 1e-15);
    CHECK_REFUSED("v_power = 9", f.coefficient(9));
}

TEST_CASE("Chebyshev series interpolate, average and convert to powers", "[math]") {
    const detail::ChebyshevFitter<double> fitter(20, 1);
    const auto panel = fitter.fit(-1, 1, [](const auto&, double x, std::span<double> out) { out[0] = std::exp(x); });
    for (const double x : {-1 + 1e-12, -0.3, 1.0}) {
        CHECK(relative_error(panel.value(0, x), std::exp(x)) < 1e-14);
        CHECK(relative_error(detail::horner(detail::in_powers(panel.series[0]), x), std::exp(x)) < 1e-14);
        CHECK(relative_error(detail::clenshaw(detail::running_mean(panel.series[0]), x),
                             std::exp(-1) * std::expm1(x + 1) / (x + 1)) < 1e-14);
    }
    const auto step = [](const auto&, double x, std::span<double> out) { out[0] = x < 0.3 ? 0 : 1; };
    const auto cover = [&] {
        fitter.cover("test", 0, 1, step, [](const auto& p) { return p.tail(0) < 1e-17; }, [](const auto&) {});
    };
    CHECK_FAILS(accuracy_error, "cannot be met", cover());
}

namespace {

/// The paper's factorial sum, which needs many guard digits.
Real harmonic_by_factorials(int s, int l, int m, const Real& theta) {
    const auto factorial = [](int n) { return from_mpfr(mpfr_fac_ui, static_cast<unsigned long>(n)); };
    const auto binomial = [&](int n, int k) { return Real(factorial(n) / factorial(k) / factorial(n - k)); };
    Real sum = 0;
    for (int k = std::max(0, m - s); k <= std::min(l + m, l - s); ++k) {
        const int cosines = 2 * k + s - m;
        sum += binomial(l - s, k) * binomial(l + s, k + s - m) * detail::alternating(l - k - s) *
               pow(cos(theta / 2), cosines) * pow(sin(theta / 2), 2 * l - cosines);
    }
    return detail::alternating(m) * sum *
           sqrt((2 * l + 1) * factorial(l + m) * factorial(l - m) /
                (4 * real_pi() * factorial(l + s) * factorial(l - s)));
}

} // namespace

TEST_CASE("the harmonics equal the paper's sum, up to l = 200 and at the poles", "[math]") {
    use_digits(200);
    Seeded random(1);
    for (const int l : {2, 3, 13, 60, 200}) {
        for (const double theta : {0.0, 1e-9, 0.01, 0.7, 1.5707963267948966, 2.9, 3.141592653589793}) {
            for (const int m : {-l, -2, 0, 2, l, random.integer(-l, l)}) {
                const int s = m % 2 == 0 ? -2 : random.integer(-2, 2);
                CAPTURE(s, l, m, theta);
                const Real want = harmonic_by_factorials(s, l, m, theta);
                CHECK(error_beside(spin_weighted_harmonic(s, l, m, theta, 0).real(), want, std::sqrt(l)) < 2e-16);
                CHECK(error_beside(spin_weighted_harmonic(s, l, m, static_cast<long double>(theta), 0).real(), want,
                                   std::sqrt(l)) < 2e-19 * l);
            }
        }
    }
    const double size = std::sqrt(5 / (16 * std::numbers::pi)) * std::sin(0.7) * (1 + std::cos(0.7));
    CHECK(relative_error(spin_weighted_harmonic(-2, 2, 1, 0.7, 0.4), std::polar(size, 0.4)) < 1e-15);
    CHECK(relative_error(std::arg(spin_weighted_harmonic(-2, 3, -2, 2.9, 0.4) * -1.0), -0.8) < 1e-15);
    CHECK_REFUSED("l = 201", spin_weighted_harmonic(-2, 201, 0, 0.1, 0));
    CHECK_REFUSED("s = 3", spin_weighted_harmonic(3, 2, 0, 0.1, 0));
}
