#include <instances/generic_taylor.hpp>
#include <instances/generic_taylor_in_digits.hpp>
#include <numbers>
#include <pnmodes/generic_inspiral.hpp>

#include "../support/orbits.hpp"

using namespace pnmodes;

namespace {

/// The root mean square of the difference of two lists, over that of the second.
double distance_of(const std::vector<HarmonicAmplitude<double>>& got,
                   const std::vector<HarmonicAmplitude<double>>& want) {
    std::map<HarmonicIndex, std::complex<double>> difference;
    double total = 0;
    for (const auto& harmonic : want) total += std::norm(difference[harmonic.index] = harmonic.amplitude);
    for (const auto& harmonic : got) difference[harmonic.index] -= harmonic.amplitude;
    double sum = 0;
    for (const auto& [index, value] : difference) sum += std::norm(value);
    return std::sqrt(sum / total);
}

} // namespace

TEST_CASE("the amplitudes of the series are the exact ones far out, at every special spin and x", "[generic_taylor]") {
    for (const double spin : {0.9, 0.0, -0.6}) {
        const GenericTaylor<double> series({.spin = spin});
        const GenericTeukolsky<double> exact({.spin = spin});
        for (const double x : {1.0, 1 - 1e-12, 0.4, 0.0, -1e-9, -0.7, -1.0}) {
            const Geodesic<double> orbit({spin, 2500, 0.03, x});
            // With K = k + m about the orbit's own axis: strong ones, both parities, the two kinds of slow ones, a
            // negative frequency, a negative m, and one that only spin brings.
            for (auto [l, m, K, n] : {HarmonicIndex{2, 2, 2, 0},
                                      {2, 0, 2, -1},
                                      {3, 1, 2, 2},
                                      {2, 2, 2, -2},
                                      {2, 1, 0, 0},
                                      {2, 2, 2, -3},
                                      {3, -3, -3, 1},
                                      {2, 2, -2, 1},
                                      {2, 0, 0, 1},
                                      {2, 1, 3, 1},
                                      {2, 0, 0, 0}}) {
                const HarmonicIndex index{l, m, x < 0 ? K + m : K - m, n};
                const auto want = exact.amplitude(index, orbit);
                CAPTURE(spin, x, l, m, K, n, want);
                // The first power that is left out is u^13.
                CHECK(std::abs(series.amplitude(index, orbit) - want) <=
                      1e4 * std::pow(0.02, 13) + 1e-11 * std::abs(want));
            }
        }
    }
}

TEST_CASE("the table's fluxes are the derived ones, and the exact ones far out", "[generic_taylor]") {
    for (const double spin : {-0.95, 0.0}) {
        const GenericTaylor<double> table({.spin = spin});
        const GenericTaylor<double> derived({.spin = spin, .order = pn(5), .e_order = 11, .threads = 2});
        for (const double x : {1.0, 0.3, -1 + 1e-10}) {
            const Geodesic<double> near({spin, 12, 0.8, x});
            const Geodesic<double> far({spin, 1000, 0.1, x});
            const auto exact = six_of(GenericTeukolsky<double>({.spin = spin, .threads = 2}).fluxes(far, 1e-11));
            for (std::size_t i = 0; i < 6; ++i) {
                CAPTURE(spin, x, i);
                CHECK(relative_error(six_of(derived.fluxes(near))[i], six_of(table.fluxes(near))[i]) < 1e-10);
                // Those into the horizon lack u^6 of their first term, or u^4 without spin.
                CHECK(relative_error(six_of(table.fluxes(far))[i], exact[i]) < (i < 3       ? 3e-11
                                                                                : spin != 0 ? 1e-6
                                                                                            : 1e-4));
            }
        }
    }
}

TEST_CASE("on a circle the fluxes of single harmonics add up to the total of their l", "[generic_taylor]") {
    const GenericTaylor<double> model({.spin = 0.7, .order = pn(3), .e_order = 0, .l_max = 2});
    const Geodesic<double> orbit({0.7, 12, 0, -0.4});
    std::array<double, 6> sum{};
    for (int m = -2; m <= 2; ++m) {
        for (int k = -6; k <= 6; ++k) {
            const auto six = six_of(model.fluxes({2, m, k, 0}, orbit));
            for (std::size_t i = 0; i < 6; ++i) sum[i] += six[i];
        }
    }
    for (std::size_t i = 0; i < 6; ++i) CHECK(relative_error(sum[i], six_of(model.fluxes(orbit))[i]) < 1e-12);
}

TEST_CASE("the flux of one harmonic is as good as its amplitude", "[generic_taylor]") {
    const Geodesic<double> orbit({0.9, 40, 0.4, 0.6});
    for (const int n : {-1, 2, 4}) {
        CHECK(relative_error(GenericTaylor<double>({.spin = 0.9}).fluxes({2, 2, 0, n}, orbit).infinity.energy,
                             GenericTeukolsky<double>({.spin = 0.9}).fluxes({2, 2, 0, n}, orbit).infinity.energy) <
              1e-2);
    }
}

TEST_CASE("the last harmonic that an e_order reaches has the flux of its amplitude", "[generic_taylor]") {
    const GenericTaylor<double> model({.spin = 0.9, .e_order = 16});
    const Geodesic<double> orbit({0.9, 1e4, 1e-4, 0.5});
    const double omega = orbit.frequency(2, 0, 16);
    const double flux = omega * omega * std::norm(model.amplitude({2, 2, 0, 16}, orbit)) / (16 * std::numbers::pi);
    CHECK(relative_error(model.fluxes({2, 2, 0, 16}, orbit).infinity.energy, flux) < 1e-6); // they differ by O(e^2)
    CHECK(model.fluxes({2, 2, 0, 17}, orbit).infinity.energy == 0);
}

TEST_CASE("the fluxes of a weak harmonic keep their digits next to the equator", "[generic_taylor]") {
    const GenericTaylor<double> model({.spin = 0.9, .order = pn(4), .e_order = 4});
    const Geodesic<double> orbit({0.9, 1e4, 0.01, 1 - 1e-6});
    for (const HarmonicIndex& index : {HarmonicIndex{2, 2, -4, 0}, {2, -2, 0, 1}, {3, 1, 1, 0}}) {
        const auto exact = six_of(GenericTeukolsky<double>({.spin = 0.9}).fluxes(index, orbit));
        for (std::size_t i = 0; i < 3; ++i)
            CHECK(relative_error(six_of(model.fluxes(index, orbit))[i], exact[i]) < 1e-6);
    }
    CHECK(model.fluxes({2, 2, -1, 0}, Geodesic<double>({0.9, 20, 0.1, 1})).infinity.energy == 0);
}

TEST_CASE("the lists of the series hold what they promise", "[generic_taylor]") {
    const GenericTaylor<double> model({.spin = 0.8, .order = pn(2), .e_order = 6, .threads = 2});
    for (const OrbitElements<double>& elements :
         {OrbitElements<double>{0.8, 12, 0.3, -0.2}, {0.8, 9, 0, 0}, {0.8, 20, 0.5, 1}}) {
        const Geodesic<double> orbit(elements);
        std::vector<HarmonicAmplitude<double>> all;
        std::vector<HarmonicAmplitude<double>> of_mode;
        double largest = 0;
        for (int l = 2; l <= 6; ++l) {
            for (int m = 0; m <= l; ++m) {
                for (int k = -12; k <= 12; ++k) {
                    for (int n = -6; n <= 6; ++n) {
                        if (!detail::is_listed({l, m, k, n})) continue;
                        all.push_back({{l, m, k, n}, 0, model.amplitude({l, m, k, n}, orbit)});
                        largest = std::max(largest, std::abs(all.back().amplitude));
                        if (l == 3 && m == 1) of_mode.push_back(all.back());
                    }
                }
            }
        }
        for (const double tolerance : {0.1, 1e-3, 1e-6}) {
            CAPTURE(elements.p, tolerance);
            CHECK(distance_of(model.leading_harmonics(orbit, tolerance), all) <= tolerance);
            CHECK(distance_of(model.leading_harmonics(orbit, tolerance, Mode{3, -1}), of_mode) <= tolerance);
            const auto is_strong = [&](const auto& harmonic) {
                return std::abs(harmonic.amplitude) > tolerance * largest;
            };
            CHECK(std::ssize(model.harmonics(orbit, tolerance)) == std::ranges::count_if(all, is_strong));
        }
        const auto [index, omega, amplitude] = model.harmonics(orbit).back();
        CHECK(omega == orbit.frequency(index.m, index.k, index.n));
    }
}

TEST_CASE("the estimates of the truncation errors are of the right size", "[generic_taylor]") {
    const GenericTaylor<double> model({.spin = 0.9, .order = pn(3), .threads = 2});
    const GenericTeukolsky<double> exact({.spin = 0.9, .threads = 2});
    const Geodesic<double> close({0.9, 8, 0.1, 1});
    const auto in_u = relative_error(model.fluxes(close).infinity.energy, exact.fluxes(close, 1e-4).infinity.energy);
    CHECK(std::abs(std::log10(model.truncation_errors(close).flux_in_u / in_u)) < 1);
    const Geodesic<double> long_orbit({0.9, 200, 0.5, 1});
    const double in_e =
        distance_of(model.leading_harmonics(long_orbit, 1e-3), exact.leading_harmonics(long_orbit, 1e-3));
    CHECK(in_e < 0.03);
    CHECK(std::abs(std::log10(model.truncation_errors(long_orbit).waves_in_e / in_e)) < 0.5);
    CHECK(series_warnings(model, long_orbit, true).empty());
    CHECK(series_warnings(GenericTaylor<double>({.spin = 0.9}), Geodesic<double>({0.9, 10, 0.3, -1}), false).size() ==
          1);
    CHECK(series_warnings(model, Geodesic<double>({0.9, 3, 0.6, 1}), true).size() == 2);
}

TEST_CASE("the series drive inspirals, in which nearly circular orbits stay so", "[generic_taylor]") {
    const GenericTaylor<double> model({.spin = 0.9});
    const auto end_of = [](const auto& of, const InspiralPathOptions& options) {
        return GenericTrajectory(InspiralPath(of, options), {.mass_ratio = 1e-3}).end();
    };
    const InspiralPathOptions far{.p = 200, .e = 0.2, .x = 0.5, .slow_time = 1e6, .tolerance = 1e-6, .threads = 2};
    const auto got = end_of(model, far);
    const auto want = end_of(GenericTeukolsky<double>({.spin = 0.9}), far);
    CHECK(relative_error(200 - got.p, 200 - want.p) < 3e-6);
    CHECK(relative_error(0.2 - got.e, 0.2 - want.e) < 3e-6);
    CHECK(relative_error(0.5 - got.x, 0.5 - want.x) < 1e-4);

    const auto faint = end_of(model, {.p = 10, .e = 1e-3, .x = 0.5, .slow_time = 100});
    const auto fainter = end_of(model, {.p = 10, .e = 1e-7, .x = 0.5, .slow_time = 100});
    CHECK(faint.e < 0.95e-3);
    CHECK(relative_error(fainter.e * 1e4, faint.e) < 1e-4);
    CHECK(InspiralPath(model, {.p = 10, .x = -0.6}).reached_separatrix());
    CHECK_REFUSED("diverged", InspiralPath(model, {.p = 5}));
}

TEST_CASE("a signal takes the series for its amplitudes, its fluxes or both", "[generic_taylor]") {
    const GenericSystem system{.mass = 1e6, .small_mass = 10, .spin = 0.5, .p = 30, .e = 0.1, .x = 1, .years = 0.01};
    const auto plus = [&](GenericSignalOptions options) {
        options.theta = 1;
        options.rate_tolerance = 1e-6;
        return GenericSignal(system, options).waveform().value(Seconds{3e5}).plus;
    };
    const double exact = plus({});
    const double series = plus({.model = ModelKind::taylor, .order = pn(4), .e_order = 4});
    CHECK(relative_error(series, exact) < 3e-3);
    CHECK(relative_error(plus({.flux_model = ModelKind::taylor}), exact) < 1e-4);
    CHECK(plus({.model = GenericTaylor<double>({.spin = 0.5, .order = pn(4), .e_order = 4})}) == series);
    const GenericSystem longer{.mass = 1e6, .small_mass = 10, .spin = 0.5, .p = 12, .years = 0.5};
    const Warnings cut =
        GenericSignal(longer, {.model = GenericTaylor<double>({.spin = 0.5, .order = pn(1), .e_order = 0, .l_max = 2})})
            .warnings();
    CHECK(std::ranges::count(cut, WarningKind::cut_flux, &Warning::kind) == 1);
    CHECK_REFUSED("taylor", plus({.order = pn(4)}));
    CHECK_REFUSED("taylor", plus({.e_order = 4}));
    CHECK_REFUSED("taylor", plus({.model = ModelKind::factorized}));
    CHECK_REFUSED("spin", plus({.model = GenericTaylor<double>()}));
    CHECK_REFUSED("already built", plus({.l_max = 3, .model = GenericTaylor<double>({.spin = 0.5})}));
}

TEST_CASE("the model of the series refuses what it cannot do", "[generic_taylor]") {
    CHECK_REFUSED("order = 13", GenericTaylor<double>({.order = pn(13), .e_order = 0}));
    CHECK_REFUSED("e_order = 40", GenericTaylor<double>({.e_order = 40}));
    CHECK_REFUSED("spin = 1", GenericTaylor<double>({.spin = 1}));
    CHECK_REFUSED("spin", GenericTaylor<double>().fluxes(Geodesic<double>({0.5, 10, 0, 1})));
    CHECK_REFUSED("7.8 < p", GenericTaylor<double>().inspiral_fluxes({0, 6.5, 0.9, 1}));
    CHECK_REFUSED("p = 1e+70", GenericTaylor<double>().inspiral_fluxes({0, 1e70, 0, 1}));
    CHECK_REFUSED("m = 3", GenericTaylor<double>().amplitude({2, 3, 0, 0}, Geodesic<double>({0, 10, 0, 1})));
}
