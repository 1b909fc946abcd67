#include <pnmodes/generic.hpp>
#include <pnmodes/teukolsky.hpp>

#include "../support/derivatives.hpp"
#include "../support/orbits.hpp"

using namespace pnmodes;

namespace {

HarmonicIndex index_of(const Row& row) {
    return {row.integer("l"), row.integer("m"), row.integer("k"), row.integer("n")};
}

constexpr std::array flux_columns{"infinity", "l_infinity", "q_infinity", "horizon", "l_horizon", "q_horizon"};

OrbitFluxes<double> total_fluxes(const OrbitElements<double>& orbit, double tolerance, int threads = 1) {
    return GenericTeukolsky<double>({.spin = orbit.spin, .threads = threads})
        .fluxes(Geodesic<double>(orbit), tolerance);
}

/// The largest relative error of some seeded amplitudes in double.
long double amplitude_sweep(int count, int most_l, double most_e) {
    use_digits(40);
    Seeded random(23);
    Worst worst;
    for (int i = 0; i < count; ++i) {
        const auto [a, p, e, x] = seeded_orbit(random, i, most_e);
        const int l = random.integer(2, most_l);
        const int m = random.integer(-l, l);
        const int in_plane = random.integer(-l, l);
        const int n = static_cast<int>(random.real(0, l * e * std::pow(1 - e, -1.5)));
        const HarmonicIndex index{l, m, std::abs(x) == 1 ? 0 : in_plane - (x < 0 ? -m : m), in_plane < 0 ? -n : n};
        const auto amplitude = [&]<class T>(const OrbitElements<T>& orbit) {
            const GenericTeukolsky<T> exact({.spin = orbit.spin});
            return i % 10 == 2 && orbit.e < 0.5 ? exact.amplitude(index, Geodesic<T>(orbit))
                                                : exact.spheroidal_amplitude(index, Geodesic<T>(orbit));
        };
        const auto got = amplitude(OrbitElements<double>{a, p, e, x});
        const auto want = amplitude(OrbitElements<Real>{Real(a), Real(p), Real(e), Real(x)});
        const Real least = Real(1e-15) * pow(Real(p / (1 + e)), Real(-l / 2.0)); // the floor of twice the digits
        const long double error = error_beside(got, want, Real(size_of(want) + least));
        worst.add(error);
        if (!(error < 1e-12))
            WARN("a = " << a << ", p = " << p << ", e = " << e << ", x = " << x << ", l = " << l << ", m = " << m
                        << ", k = " << index.k << ", n = " << index.n << ": " << got << " is off by " << error);
    }
    return worst.value();
}

} // namespace

TEST_CASE("the harmonics of bound orbits equal a direct double sum", "[generic]") {
    use_digits(42);
    int count = 0;
    for (const Row& row : read_data("generic_amplitudes")) {
        const HarmonicIndex index = index_of(row);
        const ComplexReal want(row.number<Real>("re"), row.number<Real>("im"));
        const GenericTeukolsky<double> exact({.spin = row.number<double>("spin")});
        CAPTURE(row["p"], index.l, index.m, index.k, index.n);
        CHECK(relative_error(exact.spheroidal_amplitude(index, orbit_of<double>(row)), want) < 1e-12);
        const auto fluxes = six_of(exact.fluxes(index, orbit_of<double>(row)));
        for (std::size_t i = 0; i < 6; ++i) {
            const Real scale =
                abs(row.number<Real>(flux_columns.at(i))) + 1e-20 * abs(row.number<Real>(flux_columns.at(i / 3 * 3)));
            CHECK(error_beside(fluxes.at(i), row.number<Real>(flux_columns.at(i)), scale) < 2e-12);
        }
        if (count++ % 6 != 0) continue;
        const GenericTeukolsky<Real> wide({.spin = row.number<Real>("spin")});
        CHECK(relative_error(wide.spheroidal_amplitude(index, orbit_of<Real>(row)), want) < 1e-30);
    }
    for (const Row& row : read_data("generic_modes")) {
        CHECK(relative_error(GenericTeukolsky<double>({.spin = 0.9}).amplitude(index_of(row), orbit_of<double>(row)),
                             std::complex(row.number<double>("re"), row.number<double>("im"))) < 1e-12);
    }
}

TEST_CASE("a wave that passes over the barrier of a fast hole keeps its digits", "[generic]") {
    use_digits(30);
    const HarmonicIndex index{15, 2, 0, 100};
    const auto got = GenericTeukolsky<double>({.spin = 0.9999}).fluxes(index, Geodesic<double>({0.9999, 2, 0.75}));
    const auto want = GenericTeukolsky<Real>({.spin = 0.9999}).fluxes(index, Geodesic<Real>({0.9999, 2, 0.75}));
    CHECK(relative_error(got.horizon.energy, want.horizon.energy) < 2e-12);
}

TEST_CASE("a circular orbit gives the circular modes, fluxes and polarizations", "[generic]") {
    for (const double a : {0.0, 0.95, -0.6}) {
        const Geodesic<double> orbit({.spin = a, .p = isco_radius(a) + 0.5});
        const double v = velocity_at_radius(orbit.p(), a);
        const GenericTeukolsky<double> exact({.spin = a, .l_max = 6});
        const Teukolsky<double> circular({.l_max = 6, .spin = a});
        for (const auto [l, m] : circular.mode_list())
            CHECK(relative_error(exact.amplitude({l, m, 0, 0}, orbit), circular.mode(l, m, v, 0)) < 1e-13);
        CHECK(exact.amplitude({2, 2, 1, 0}, orbit) == 0.0);
        const auto [plus, cross] = GenericWaveform<double>(exact.harmonics(orbit, 1e-12), {1, 2})({.phi = 3});
        const auto want = Waveform(circular, {1, 2})(v, 3);
        CHECK(relative_error(std::complex(plus, cross), std::complex(want.plus, want.cross)) < 1e-11);
    }
    const auto want = Teukolsky<double>({.spin = 0.9999}).converged_flux(velocity_at_radius(1.3, 0.9999), 1e-14);
    const OrbitFluxes<double> got = total_fluxes({0.9999, 1.3}, 1e-10);
    CHECK(relative_error(got.infinity.energy, want.infinity) < 1e-10);
    CHECK(relative_error(got.horizon.energy, want.horizon) < 1e-10);
}

TEST_CASE("the harmonics have their mirror symmetries, and a static one is zero", "[generic]") {
    const Geodesic<double> orbit({0.7, 9, 0.4, 0.3});
    const GenericTeukolsky<double> exact({.spin = 0.7});
    const GenericTeukolsky<double> turned({.spin = -0.7});
    for (const auto [l, m, k, n] : {HarmonicIndex{2, 2, 0, 1}, {3, 1, 2, -1}, {3, -2, 1, 4}, {4, 0, 3, 2}}) {
        const std::complex<double> A = exact.amplitude({l, m, k, n}, orbit);
        CHECK(exact.amplitude({l, -m, -k, -n}, orbit) == std::conj(A) * ((l + k) % 2 == 0 ? 1.0 : -1.0));
        // Reflecting phi turns the spin and x round. Seen from below, that is the same orbit half a polar cycle later.
        CHECK(relative_error(turned.amplitude({l, -m, k, n}, Geodesic<double>({-0.7, 9, 0.4, -0.3})),
                             A * ((l + k) % 2 == 0 ? 1.0 : -1.0)) < 2e-12);
    }
    CHECK(exact.amplitude({2, 0, 0, 0}, orbit) == 0.0);
    CHECK(GenericTeukolsky<double>().amplitude({2, 1, -1, 0}, Geodesic<double>({0, 9, 0.4, 0.3})) == 0.0);
}

TEST_CASE("without spin, an inclined orbit's waves are those of an equatorial one, turned", "[generic]") {
    const GenericTeukolsky<double> exact({.l_max = 3});
    const auto strain = [&](double x, double theta) { // at phi = 0, where the orbit is tilted up by acos(x)
        const Geodesic<double> orbit({0, 12, 0.2, x});
        const double phase = orbit.frequencies().theta * 70;
        return GenericWaveform<double>(exact.harmonics(orbit, 1e-11),
                                       {theta, 0})({orbit.frequencies().r * 70, phase, phase});
    };
    const auto [plus, cross] = strain(1, 1.5);
    for (const double x : {0.6, 0.0}) {
        const auto tilted = strain(x, 1.5 - std::acos(x));
        CHECK(relative_error(std::complex(tilted.plus, tilted.cross), std::complex(plus, cross)) < 1e-9);
    }
}

TEST_CASE("total fluxes equal pybhpt's sums, and far out those of Peters and Mathews", "[generic]") {
    for (const Row& row : read_data("generic_total_flux")) {
        const Geodesic<double> orbit = orbit_of<double>(row);
        const auto got = six_of(total_fluxes({orbit.spin(), orbit.p(), orbit.e(), orbit.x()}, 1e-9));
        for (std::size_t i = 0; i < 6; ++i)
            CHECK(relative_error(got.at(i), row.number<double>(flux_columns.at(i))) < 2e-9);
    }
    const double e = 0.5;
    const double x = -0.3;
    const auto [energy, momentum, carter] = total_fluxes({0.5, 1e10, e, x}, 1e-9).infinity;
    const double common = 6.4 * std::pow(1 - e * e, 1.5);
    CHECK(relative_error(energy, common * 1e-50 * (1 + 73 * e * e / 24 + 37 * std::pow(e, 4) / 96)) < 3e-9);
    CHECK(relative_error(momentum, common * 1e-35 * (1 + 7 * e * e / 8) * x) < 3e-9);
    CHECK(relative_error(carter, common * 1e-30 * (1 + 7 * e * e / 8) * 2 * (1 - x * x)) < 3e-9);
}

TEST_CASE("without spin the total flux does not depend on x, or on the threads", "[generic]") {
    const OrbitFluxes<double> flat = total_fluxes({0, 12, 0.2, 1}, 1e-10);
    for (const double x : {0.4, 0.0, -0.9}) {
        const OrbitFluxes<double> tilted = total_fluxes({0, 12, 0.2, x}, 1e-7, 2);
        CHECK(relative_error(tilted.infinity.energy, flat.infinity.energy) < 1e-7);
        CHECK(relative_error(tilted.horizon.energy, flat.horizon.energy) < 1e-7);
        CHECK(error_beside(tilted.infinity.angular_momentum, x * flat.infinity.angular_momentum,
                           flat.infinity.angular_momentum) < 1e-7);
    }
    CHECK(six_of(total_fluxes({0.5, 9, 0.3, 0.5}, 1e-4, 1)) == six_of(total_fluxes({0.5, 9, 0.3, 0.5}, 1e-4, 3)));
}

TEST_CASE("the search finds what a brute-force sum does", "[generic]") {
    constexpr int l_max = 4;
    Seeded random(5);
    for (int i = 0; i < 4; ++i) {
        const Geodesic<double> orbit(seeded_orbit(random, i + 1, i % 4 == 3 ? 0.7 : 0.35));
        const detail::OrbitSolver<double> solver(motion_of(orbit));
        const int most_n = i % 4 == 3 ? 130 : 50;
        std::array<double, 6> want{};
        std::vector<double> sizes;
        for (int m = -l_max; m <= l_max; ++m) {
            for (int k = -14; k <= 14; ++k) {
                for (int n = -most_n; n <= most_n; ++n) {
                    if (solver.is_absent(m, k, n) || orbit.frequency(m, k, n) < 0 ||
                        std::abs(k + (orbit.x() < 0 ? -m : m)) > 9)
                        continue;
                    const HarmonicIndex first{std::max(2, std::abs(m)), m, k, n};
                    for (const auto& harmonic :
                         solver.solve(first, l_max, detail::Basis::spheroidal, [](const auto&) { return true; })) {
                        const auto six =
                            fluxes_of_harmonic(harmonic, solver.flux_weights(first), solver.flux_per_square(first));
                        for (std::size_t j = 0; j < 6; ++j) want.at(j) += 2 * six.at(j);
                        sizes.push_back(std::sqrt(norm(harmonic.radiated.value)));
                    }
                }
            }
        }
        CAPTURE(orbit.spin(), orbit.p(), orbit.e(), orbit.x());
        const GenericTeukolsky<double> exact({.spin = orbit.spin(), .l_max = l_max});
        for (const double tolerance : {1e-2, 1e-4, 1e-6}) {
            const auto got = six_of(exact.fluxes(orbit, tolerance));
            for (std::size_t j = 0; j < 6; ++j) CHECK(relative_error(got.at(j), want.at(j)) < tolerance);
        }
        const double threshold = 1e-3 * std::ranges::max(sizes);
        CHECK(std::ssize(exact.spheroidal_harmonics(orbit, 1e-3)) ==
              std::ranges::count_if(sizes, [&](double size) { return size > threshold; }));
    }
}

TEST_CASE("a loose tolerance holds on a zoom-whirl orbit, whose spectrum has wide dips", "[generic]") {
    for (const auto [p, e] : {std::array{7 + 1e-12, 0.5}, std::array{7.41, 0.7}, std::array{7.801, 0.9}}) {
        const Geodesic<double> orbit({.p = p, .e = e});
        const GenericTeukolsky<double> exact({.l_max = 2});
        const double want = exact.fluxes(orbit, 1e-6).infinity.energy;
        for (const double tolerance : {0.1, 0.03, 2e-3})
            CHECK(relative_error(exact.fluxes(orbit, tolerance).infinity.energy, want) < tolerance);
    }
}

TEST_CASE("amplitudes in double equal those in more digits", "[generic]") {
    CHECK(amplitude_sweep(16, 5, 0.7) < 1e-12);
}

TEST_CASE("the sweep of amplitudes behind the docs' figure", "[.sweep]") {
    CHECK(amplitude_sweep(150, 12, 0.95) < 1e-12);
}

TEST_CASE("autodiff differentiates an amplitude, from e = 0 and from spin 0 too", "[generic]") {
    use_digits(36);
    const auto values = []<class T>(const T& change) {
        const Geodesic<T> orbit({change, T(10 + change), change, T(0.5 + change)});
        const GenericTeukolsky<T> exact({.spin = change});
        const std::complex<T> A = exact.amplitude({2, 1, 1, 1}, orbit);
        return std::vector<T>{A.real(), A.imag(), exact.fluxes({2, 2, 0, 0}, orbit).horizon.carter};
    };
    check_derivatives(values(variable(0)), 1e-10, [&](const Real& change) { return values(change); });
}

TEST_CASE("a sum can be stopped, and one that is too large is refused at once", "[generic]") {
    const Geodesic<double> orbit({0.9, 6, 0.95, 0.5});
    const auto stop = [](std::size_t done, std::size_t) {
        if (done == 5) throw std::runtime_error("stopped");
    };
    const GenericTeukolsky<double> exact({.spin = 0.9, .threads = 2, .progress = stop});
    CHECK_FAILS(std::runtime_error, "stopped", exact.fluxes(orbit, 1e-3));
    CHECK_REFUSED("the limit is", exact.fluxes(orbit, 1e-14));
    CHECK_REFUSED("spin = 0", GenericTeukolsky<double>().amplitude({}, orbit));
    CHECK_REFUSED("mirror image", GenericWaveform<double>({{{2, 2, 0, 1}, 1, 1}, {{2, -2, 0, -1}, 1, 1}}, {}));
    CHECK_REFUSED("derivative in x", GenericTeukolsky<Dual>().amplitude({}, Geodesic<Dual>({0, 10, 0, variable(1)})));
    CHECK_REFUSED("|n| <= ", exact.amplitude({2, 2, 0, 100000}, orbit));
}

TEST_CASE("the MST waves of a far orbit join those that are found in steps", "[generic]") {
    use_digits(45);
    const GenericTeukolsky<Real> exact({.spin = Real(-0.9)});
    const auto orbit = [&](int side) { // the periapsis lies on either side of 1e6
        return Geodesic<Real>({exact.spin(), Real(1250000 + side * Real("1e-24")), Real(0.25), Real(0.5)});
    };
    for (const HarmonicIndex& index : {HarmonicIndex{2, 2, 0, 1}, {3, 0, -2, 1}, {2, 1, -1, 0}}) {
        CHECK(relative_error(exact.spheroidal_amplitude(index, orbit(1)),
                             exact.spheroidal_amplitude(index, orbit(-1))) < 1e-28);
        CHECK(relative_error(exact.fluxes(index, orbit(1)).horizon.energy,
                             exact.fluxes(index, orbit(-1)).horizon.energy) < 1e-28);
    }
}
