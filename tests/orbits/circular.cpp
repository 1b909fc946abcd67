#include <pnmodes/orbits/circular_series.hpp>
#include <pnmodes/pnmodes.hpp>

#include "../support/derivatives.hpp"

using namespace pnmodes;

TEST_CASE("the orbit obeys the closed forms of Bardeen, Press and Teukolsky", "[orbit]") {
    use_digits(50);
    for (const double spin : {-0.9999, -0.5, 0.0, 1e-10, 0.3, 0.9, 0.9999}) {
        CAPTURE(spin);
        const Real a = spin;
        const Real third = Real(1) / 3;
        const Real Z1 = 1 + pow(1 - a * a, third) * (pow(1 + a, third) + pow(1 - a, third));
        const Real Z2 = sqrt(3 * a * a + Z1 * Z1);
        const Real isco = 3 + Z2 - (spin < 0 ? -1 : 1) * sqrt((3 - Z1) * (3 + Z1 + 2 * Z2));
        const Real ring = 2 + 2 * cos(2 * third * acos(-a));
        CHECK(relative_error(isco_radius(spin), isco) < 2e-16);
        CHECK(relative_error(isco_radius(a), isco) < 1e-38);
        CHECK(relative_error(light_ring_radius(spin), ring) < 2e-16);
        CHECK(relative_error(horizon_frequency(spin), Real(a / (2 + 2 * sqrt(1 - a * a)))) < 4e-16);
        for (const Real& radius : {Real(ring * 1.003), isco, Real(1e8)}) {
            const double v = velocity_at_radius(static_cast<double>(radius), spin);
            const Real r = pow(pow(Real(v), -3) - a, 2 * third);
            const Real root = pow(r, 0.75) * sqrt(r * sqrt(r) - 3 * sqrt(r) + 2 * a);
            CHECK(relative_error(r, radius) < 1e-15);
            CHECK(relative_error(radius_at_velocity(v, spin), r) < 1e-15);
            CHECK(relative_error(specific_energy(v, spin), Real((r * sqrt(r) - 2 * sqrt(r) + a) / root)) < 4e-14);
            CHECK(relative_error(specific_angular_momentum(v, spin), Real((r * r - 2 * a * sqrt(r) + a * a) / root)) <
                  4e-14);
        }
    }
    check_derivatives({isco_radius(variable(0)), light_ring_radius(variable(0))}, 1e-13,
                      [](const Real& a) { return std::vector<Real>{isco_radius(a), light_ring_radius(a)}; });
}

TEST_CASE("the series of E and L sum to their closed forms", "[orbit]") {
    const double v = 0.25;
    for (const double spin : {-0.9, 0.0, 0.7}) {
        const auto summed = [&](int parity) { return std::exp(detail::log_effective_source(parity, spin, 60)(v)); };
        CHECK(relative_error(summed(0), specific_energy(v, spin)) < 2e-15);
        CHECK(relative_error(summed(1), v * specific_angular_momentum(v, spin)) < 2e-15);
    }
}

TEST_CASE("an orbit that does not exist is refused with the range of its spin", "[orbit]") {
    for (const double spin : {1.0, -1.0, 2.0, std::nan("")}) CHECK_REFUSED("-1 < spin < 1", isco_radius(spin));
    CHECK_REFUSED("1.55785", velocity_at_radius(1.5, 0.9));
    CHECK_REFUSED("the light ring of spin -0.9", specific_energy(0.55, -0.9));
}
