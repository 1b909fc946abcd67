#include <pnmodes/generic.hpp>

#include "../support/derivatives.hpp"
#include "../support/orbits.hpp"

using namespace pnmodes;

namespace {

template <class T>
std::vector<T> orbit_values(const Geodesic<T>& orbit) {
    const auto [E, L, Q] = orbit.constants();
    const Angles<T> omega = orbit.frequencies();
    return {E, L, Q, omega.r, omega.theta, omega.phi, orbit.separatrix()};
}

} // namespace

TEST_CASE("geodesics equal an independent quadrature", "[generic]") {
    use_digits(45);
    const std::array columns{"energy",      "angular_momentum", "carter",    "omega_r",
                             "omega_theta", "omega_phi",        "separatrix"};
    for (const Row& row : read_data("generic_orbits")) {
        const std::vector<Real> got = orbit_values(orbit_of<Real>(row));
        for (std::size_t i = 0; i < got.size(); ++i) {
            CAPTURE(row["p"], columns.at(i));
            CHECK(relative_error(got[i], row.number<Real>(columns.at(i))) < 1e-32);
        }
    }
}

TEST_CASE("geodesics keep their digits far out and next to the separatrix, and come back from E, L and Q",
          "[generic]") {
    use_digits(60);
    Seeded random(19);
    for (int i = 0; i < 40; ++i) {
        auto [a, p, e, x] = seeded_orbit(random, i, 0.999);
        if (i % 3 == 0) p = i % 2 == 0 ? 1e8 : separatrix(a, e, x) + 1e-12;
        CAPTURE(a, p, e, x);
        const Geodesic<Real> wide({Real(a), Real(p), Real(e), Real(x)});
        const std::vector<double> got = orbit_values(Geodesic<double>({a, p, e, x}));
        const std::vector<Real> want = orbit_values(wide);
        for (std::size_t k = 0; k < got.size(); ++k) CHECK(relative_error(got[k], want[k]) < 2.3e-16);
        const auto back = Geodesic<Real>::from_constants(Real(a), wide.constants());
        CHECK(relative_error(back.p(), wide.p()) + error_beside(back.e(), wide.e(), 1) +
                  error_beside(back.x(), wide.x(), 1) <
              1e-20);
        CHECK_REFUSED("outside the separatrix",
                      Geodesic<double>({a, random.real(0, 0.999) * separatrix(a, e, x), e, x}));
    }
    CHECK(relative_error(separatrix(0.0, 0.3, 0.4), 6.6) < 2e-16);
    CHECK(relative_error(separatrix(0.9, 0, -1), isco_radius(-0.9)) < 3e-16);
    CHECK_REFUSED("no stable bound orbit", Geodesic<double>::from_constants(0, {0.95, 3, 0}));
    CHECK_REFUSED("0 <= e < 1", Geodesic<double>({0, 10, 1, 1}));
    CHECK_REFUSED("x = nan", Geodesic<double>({0, 10, 0, std::nan("")}));
}

TEST_CASE("the position obeys the equations of motion", "[generic]") {
    for (const double x : {0.5, -0.3, 0.0, 1.0}) {
        const double a = 0.9;
        const Geodesic<double> orbit({a, 11, 0.5, x});
        const auto [E, L, Q] = orbit.constants();
        CHECK(relative_error(orbit.position(0).r, 11 / 1.5) < 1e-15);
        CHECK(error_beside(orbit.position(0).theta, std::asin(std::abs(x)), 1) + std::abs(orbit.position(0).phi) <
              1e-15);
        for (const double t : {-70.0, 333.0, 1e5}) {
            const double step = 1.0 / 1024;
            const auto [r, theta, phi] = orbit.position(t);
            const auto rate = [&](auto member) {
                return (orbit.position(t + step).*member - orbit.position(t - step).*member) / (2 * step);
            };
            const double sine = std::sin(theta);
            const double Delta = r * r - 2 * r + a * a;
            const double P = E * (r * r + a * a) - a * L;
            const double t_rate = (r * r + a * a) * P / Delta + a * L - a * a * E * sine * sine;
            const double polar = Q - (1 - sine * sine) * (a * a * (1 - E * E) + L * L / (sine * sine));
            CAPTURE(x, t);
            CHECK(error_beside(std::abs(rate(&Position<double>::r)),
                               std::sqrt(P * P - Delta * (r * r + (L - a * E) * (L - a * E) + Q)) / t_rate, 1) < 1e-8);
            CHECK(error_beside(std::abs(rate(&Position<double>::theta)), std::sqrt(std::abs(polar)) / t_rate, 1) <
                  1e-8);
            CHECK(error_beside(rate(&Position<double>::phi), (a * P / Delta - a * E + L / (sine * sine)) / t_rate, 1) <
                  1e-8);
            CHECK(std::abs(phi - orbit.frequencies().phi * t) < 4);
        }
    }
}

TEST_CASE("autodiff differentiates a geodesic in each element, from its special values too", "[generic]") {
    use_digits(40);
    for (const std::array<double, 4> point : {std::array{0.5, 9.0, 0.25, -0.5}, std::array{0.0, 9.0, 0.0, 0.0}}) {
        for (std::size_t varied = 0; varied < 4; ++varied) {
            const auto values = [&]<class T>(const T& variable) {
                const auto element = [&](std::size_t i) { return i == varied ? variable : T(point.at(i)); };
                const Geodesic<T> orbit({element(0), element(1), element(2), element(3)});
                std::vector<T> all = orbit_values(orbit);
                all.push_back(orbit.position(T(50)).r);
                for (T& value : all) value += 1; // so that a zero has a scale
                return all;
            };
            CAPTURE(point[0], varied);
            check_derivatives(values(variable(point.at(varied))), 1e-11,
                              [&](const Real& change) { return values(Real(point.at(varied) + change)); });
        }
    }
}
