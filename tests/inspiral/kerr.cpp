#include <pnmodes/batch.hpp>
#include <pnmodes/inspiral.hpp>
#include <pnmodes/interpolated.hpp>
#include <pnmodes/teukolsky.hpp>

#include "../support/real.hpp"

using namespace pnmodes;

TEST_CASE("two years into a spinning hole end where the reference does", "[inspiral]") {
    for (const Row& row : read_data("kerr_inspirals")) {
        const Binary binary(SolarMasses{row.number<double>("mass")}, SolarMasses{row.number<double>("small_mass")});
        const Teukolsky<double> exact({.spin = row.number<double>("spin")});
        const TrajectoryOptions<double> options{.mass_ratio = binary.mass_ratio(),
                                                .start_radius = row.number<double>("radius"),
                                                .duration = binary.time(years(2.0))};
        const Trajectory path(exact, options);
        CHECK(size_of(path.end().phase - row.number<double>("end_phase")) < 1e-4);
        CHECK(size_of(path.end().radius - row.number<double>("end_radius")) < 1e-8);
    }
}

TEST_CASE("every class takes a spinning model, and no two spins mix", "[inspiral]") {
    for (const double spin : {-0.9999, 0.99}) {
        const Teukolsky<double> exact({.l_max = 3, .spin = spin});
        const Trajectory path(exact, {.mass_ratio = 1e-3, .start_radius = 1.3 * isco_radius(spin)});
        CHECK((path.reached_isco() && path.end().radius == isco_radius(spin) && path.spin() == spin));
        const auto [time, v, radius, phase] = path(0.9 * path.end().time);
        const Interpolated fast(exact, {.v_min = path(0).v, .v_max = path.end().v});
        CHECK(relative_error(Trajectory(fast, {.mass_ratio = 1e-3, .start_v = path(0).v}).end().phase,
                             path.end().phase) < 1e-12);
        CHECK(size_of(InspiralWaveform(path, fast, {.theta = 1})(time).cross -
                      Waveform(exact, {.theta = 1})(v, phase).cross) < 1e-9);

        const Waveform wave(Factorized<double>({.l_max = 4, .spin = spin}), {.theta = 1});
        std::array<double, 2> batch{};
        evaluate(wave, {&v, 1}, {&phase, 1}, {batch.data(), 1}, {&batch[1], 1});
        CHECK(size_of(batch[0] - wave(v, phase).plus) < 1e-14);

        CHECK_REFUSED("that of the trajectory", InspiralWaveform(path, Taylor<double>(), {}));
        CHECK_REFUSED("that of the trajectory",
                      dephasing(path, Trajectory(Taylor<double>(), {.mass_ratio = 1e-3, .start_radius = 9.0}), 2, 0.0));
        CHECK_REFUSED("outside the ISCO of spin",
                      Trajectory(exact, {.mass_ratio = 1e-3, .start_radius = 0.999 * isco_radius(spin)}));
    }
}
