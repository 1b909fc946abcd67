#include <pnmodes/batch.hpp>
#include <pnmodes/inspiral.hpp>
#include <pnmodes/interpolated.hpp>

#include "../support/catch.hpp"

using namespace pnmodes;

namespace {

/// dE/dv = -v (1 - v / 0.7), so the last orbit lies beyond Kerr's light ring.
struct LateDynamics {
    static double last_velocity() { return 0.7; }
    static double velocity_limit() { return 0.8; }
    static double energy_slope(double v, double distance) { return -v * distance / 0.7; }
    static double radius(double v) { return 1 / (v * v); }
    static double velocity(double radius) { return 1 / std::sqrt(radius); }
};

/// The quadrupole formula on those orbits.
struct Quadrupole {
    using scalar_type = double;

    static LateDynamics dynamics() { return {}; }
    static std::size_t size() { return 1; }
    static std::vector<Mode> mode_list() { return {{2, 2}}; }
    static std::complex<double> mode(int, int, double v, double phase) {
        return -std::polar(8 * std::sqrt(std::numbers::pi / 5) * v * v, -2 * phase);
    }
    static void modes(double v, double phase, std::span<std::complex<double>> out) { out[0] = mode(2, 2, v, phase); }
    static double flux(double v) { return 6.4 * std::pow(v, 10); }
};

} // namespace

TEST_CASE("inspirals, the memory and interpolants follow the dynamics that a model names", "[inspiral]") {
    const auto time = [](double v) { return (std::pow(v, -7) / 4.9 - std::pow(v, -8) / 8) / 6.4e-3; };
    const Interpolated fast(Quadrupole{}, {.v_min = 0.4, .v_max = 0.75});
    const TrajectoryOptions<double> options{.mass_ratio = 1e-3, .start_radius = 4};
    for (const auto& path : {Trajectory(Quadrupole{}, options), Trajectory(fast, options)}) {
        CHECK(path.end().v == 0.7);
        CHECK(relative_error(path.end().radius, 1 / 0.49) < 1e-15);
        CHECK(relative_error(path.end().time, time(0.7) - time(0.5)) < 1e-12);
        CHECK(relative_error(std::abs(InspiralMode(path, Quadrupole{}, {})(path.end().time)),
                             std::abs(Quadrupole::mode(2, 2, 0.7, 0))) < 1e-9);
    }
    const double newtonian = 2.0 / 7 * std::sqrt(10 * std::numbers::pi / 3);
    CHECK(relative_error(Memory(Quadrupole{}).mode(2, 0.6), newtonian * (0.36 - 2 * 0.216 / 2.1)) < 1e-14);

    const Waveform wave(Quadrupole{}, {});
    const std::array v{0.79, 0.8};
    std::array<double, 2> out{};
    CHECK(relative_error(wave(0.79, 0).plus, -4 * 0.79 * 0.79) < 1e-15);
    CHECK_REFUSED("0 < v < 0.8, at index 1", evaluate(wave, v, v, out, out));
}
