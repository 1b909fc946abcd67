#include <pnmodes/inspiral.hpp>
#include <pnmodes/interpolated.hpp>
#include <pnmodes/tabulated.hpp>
#include <pnmodes/teukolsky.hpp>

#include "../support/real.hpp"

using namespace pnmodes;

namespace {

const Interpolated<double>& exact() {
    static const Interpolated model(Teukolsky<double>({.l_max = 26}), {.v_min = 0.18, .v_max = 0.41});
    return model;
}

TrajectoryOptions<double> two_years(double mass, double radius) {
    const Binary binary(SolarMasses{mass}, SolarMasses{10.0});
    return {.mass_ratio = binary.mass_ratio(), .start_radius = radius, .duration = binary.time(years(2.0))};
}

/// A model of a user's own. Its flux makes energy balance give dv/dt = (32/5) (mu/M) v^9 exactly.
template <class T>
struct NewtonianChirp {
    using scalar_type = T;
    Taylor<T> quadrupole{{.order = pn(0), .modes = {{2, 2}}}};
    [[nodiscard]] std::size_t size() const { return 1; }
    [[nodiscard]] std::span<const Mode> mode_list() const { return quadrupole.mode_list(); }
    [[nodiscard]] std::complex<T> mode(int l, int m, const T& v, const T& phase) const {
        return quadrupole.mode(l, m, v, phase);
    }
    void modes(const T& v, const T& phase, std::span<std::complex<T>> out) const { quadrupole.modes(v, phase, out); }
    [[nodiscard]] T flux(const T& v) const {
        using std::sqrt;
        return quadrupole.flux(v) * (1 - 6 * v * v) / (1 - 3 * v * v) / sqrt(T(1 - 3 * v * v));
    }
};

template <class T>
void check_chirp(long double tolerance) {
    using std::pow;
    const T ratio = T(1) / 100000;
    const T start = T(1) / 20;
    const T merger = 5 / (256 * ratio * pow(start, 8));
    const Trajectory path(NewtonianChirp<T>(),
                          {.mass_ratio = ratio, .start_v = start, .duration = T(merger * T(0.999))});
    for (const double share : {0.01, 0.5, 0.99}) {
        const OrbitState<T> state = path(T(merger * share));
        const T v = start * pow(T(1 - T(share)), T(-0.125));
        CHECK(relative_error(state.v, v) < tolerance);
        CHECK(relative_error(state.phase, T((pow(start, -5) - pow(v, -5)) / (32 * ratio))) < tolerance);
    }
    CHECK(relative_error(path(T(1)).phase, T(pow(start, 3) * (1 + 3 / (16 * merger) + 11 / (128 * merger * merger)))) <
          tolerance);
}

} // namespace

TEST_CASE("the trajectory is the Newtonian chirp's closed form, in any precision", "[inspiral]") {
    check_chirp<double>(1e-13);
    use_digits(35);
    check_chirp<Real>(1e-32);
}

TEST_CASE("the paper's two systems end where the published flux takes them", "[inspiral]") {
    for (const Row& row : read_data("inspirals")) {
        const Trajectory path(exact(), two_years(row.number<double>("mass"), row.number<double>("radius")));
        CHECK(!path.reached_isco());
        CHECK(std::abs(path.end().phase - row.number<double>("end_phase")) < 1e-5);
        CHECK(std::abs(path.end().radius - row.number<double>("end_radius")) < 1e-8);
    }
}

TEST_CASE("the dephasings of Section VII", "[inspiral]") {
    const auto check = [](const auto& model, bool horizon, std::array<double, 2> want, std::array<double, 2> allowed) {
        const std::array systems{two_years(1e5, 29.34), two_years(1e6, 10.6)};
        for (std::size_t i = 0; i < 2; ++i) {
            TrajectoryOptions<double> options = systems[i];
            const Trajectory reference(exact(), options);
            options.horizon = horizon;
            const Trajectory path(model, options);
            const double end = reference.end().time;
            const double orbital = dephasing(path, reference, 2, end);
            CAPTURE(i, orbital);
            CHECK(std::abs(orbital - want[i]) < allowed[i]);
            const double of_Z = std::arg(model.mode(2, 2, path.end().v, 0) / exact().mode(2, 2, reference.end().v, 0));
            CHECK(std::abs(dephasing(path, model, reference, exact(), {2, 2}, end) - (orbital - of_Z)) < 1e-10);
        }
    };
    check(Taylor<double>(), false, {-40.42, -2992}, {0.005, 0.5});
    check(Factorized<double>(), false, {-9.55, -571}, {0.005, 0.5});
    check(exact(), false, {-6.28, -231}, {0.005, 0.5});
    check(Taylor<double>({.order = pn(14)}, Tabulated{}), true, {8e-6, 0.92}, {1e-6, 0.005});
    check(Taylor<double>({.order = pn(22)}, Tabulated{}), true, {0, -0.011}, {1e-6, 0.0005});
}

TEST_CASE("the three starts agree, and the end is named", "[inspiral]") {
    const Factorized<double> model;
    const Binary binary(SolarMasses{1e6}, SolarMasses{10.0});
    const Trajectory whole(model, {.mass_ratio = 1e-5, .start_radius = 25, .duration = 1e300});
    CHECK(whole.reached_isco());
    CHECK(whole.end().radius == 6);
    CHECK(relative_error(Trajectory(model, {.mass_ratio = 1e-5, .time_to_isco = whole.end().time})(0).radius, 25.0) <
          1e-14);
    const Hertz frequency{0.008 / std::numbers::pi / 4.925490947641267};
    CHECK(relative_error(Trajectory(model, {.mass_ratio = 1e-5, .start_v = binary.velocity(frequency)}).end().phase,
                         whole.end().phase) < 1e-14);
    CHECK(relative_error(binary.frequency(0.2).value, frequency.value) < 1e-15);
    CHECK(whole(whole.end().time * (1 - 1e-15)).radius > 6);
    STATIC_REQUIRE(!std::is_convertible_v<double, Seconds<double>>);
    STATIC_REQUIRE(!std::is_convertible_v<Megaparsecs<double>, SolarMasses<double>>);
}

TEST_CASE("the SI amplitude is the quadrupole formula's", "[inspiral]") {
    const Binary binary(SolarMasses{1e6}, SolarMasses{10.0});
    const NewtonianChirp<double> model;
    const Trajectory path(model, {.mass_ratio = binary.mass_ratio(),
                                  .start_v = binary.velocity(Hertz{1e-3}),
                                  .duration = binary.time(Seconds{1e4})});
    const InspiralWaveform wave(path, model, {}, binary, Megaparsecs{100.0});

    // Face on, h = 4 (G M_chirp / c^2)^(5/3) (pi f / c)^(2/3) / r.
    const double chirp_mass = 1476.6250380501249 * std::pow(10, 0.6) * std::pow(1e6, 0.4);
    const double amplitude = 4 * std::pow(chirp_mass, 5.0 / 3) *
                             std::pow(std::numbers::pi * 1e-3 / 299792458, 2.0 / 3) / 3.085677581491367e24;
    CHECK(relative_error(wave(Seconds{0.0}).plus, -amplitude) < 1e-9);
    CHECK(relative_error(wave(Seconds{250.0}).cross, -amplitude) < 1e-6);
    CHECK(relative_error(InspiralMode(path, model, {}, binary, Megaparsecs{100.0})(Seconds{0.0}).real(),
                         -amplitude * std::sqrt(4 * std::numbers::pi / 5)) < 1e-9);
    CHECK(wave.sample_count(Seconds{3.0}) == 3334);
}

TEST_CASE("the interpolated waveform equals direct evaluation, up to the ISCO", "[inspiral]") {
    const Factorized<double> model;
    const Trajectory path(model, {.mass_ratio = 1e-5, .start_radius = 10.6});
    const InspiralWaveform wave(path, model, {.theta = 1.2, .phi = 0.4});
    const Waveform direct(model, {.theta = 1.2, .phi = 0.4});
    const InspiralMode mode(path, model, {.mode = {3, -2}});
    const double end = path.end().time;

    Seeded random(7);
    std::vector<double> times{0, end};
    for (int i = 0; i < 500; ++i)
        times.push_back(i % 2 == 0 ? random.real(0, end) : end * (1 - std::pow(10, random.real(-11, 0))));
    std::ranges::sort(times.begin() + 100, times.end());
    std::vector<double> plus(times.size());
    std::vector<double> cross(times.size());
    std::vector<std::complex<double>> h(times.size());
    const auto check = [&] {
        for (std::size_t i = 0; i < times.size(); ++i) {
            const auto [time, v, radius, phase] = path(times[i]);
            const auto want = direct(v, phase);
            CHECK(error_beside(std::complex(plus[i], cross[i]), std::complex(want.plus, want.cross), 0.5) < 3e-9);
            CHECK(error_beside(h[i], model.mode(3, -2, v, phase), 0.05) < 3e-9);
        }
    };
    wave.sample(times, plus, cross);
    mode.sample(times, h);
    check();

    const double step = 2.5;
    for (const std::uint64_t first :
         {std::uint64_t{0}, std::uint64_t{1234567}, wave.sample_count(step) - times.size()}) {
        wave.sample_grid(step, first, plus, cross);
        mode.sample_grid(step, first, h);
        for (std::size_t i = 0; i < times.size(); ++i) times[i] = static_cast<double>(first + i) * step;
        check();
    }

    const auto error = [&](double tolerance) {
        const OrbitState<double> state = path(end / 3);
        return std::abs(InspiralWaveform(path, model, {1.2, 0.4, tolerance})(end / 3).plus -
                        direct(state.v, state.phase).plus);
    };
    CHECK((error(1e-3) < 1e-3 && error(1e-3) > 1e-8));
    CHECK_REFUSED("at index 0", wave(end * 1.001));
    CHECK_REFUSED("this step has", wave.sample_grid(step, wave.sample_count(step) - 1, plus, cross));
    CHECK(wave.sample_count(end / 9.999e9) < sample_limit);
    CHECK_REFUSED("sample count", wave.sample_count(end / 1.001e10));
    CHECK_REFUSED("step = 0", wave.sample_count(0));
}

TEST_CASE("the first orbits of a long inspiral meet the tolerance", "[inspiral]") {
    const Taylor<double> model({.l_max = 4});
    const Waveform direct(model, {.theta = 1});
    for (const auto& [ratio, radius] : {std::pair{1e-5, 1e4}, {1e-7, 100.0}, {1e-9, 12.0}}) {
        const Trajectory path(model, {.mass_ratio = ratio, .start_radius = radius});
        const InspiralWaveform wave(path, model, {.theta = 1});
        for (const double radians : {0.0, 0.1, 3.0, 1e3, 1e5}) {
            const auto [time, v, r, phase] = path(radians * std::pow(radius, 1.5));
            CAPTURE(radius, radians);
            CHECK(error_beside(wave(time).plus, direct(v, phase).plus, 4 * v * v) < 1e-9);
        }
    }
}

TEST_CASE("the sample count does not depend on the masses", "[inspiral]") {
    const NewtonianChirp<double> model;
    for (int i = 0; i < 40; ++i) {
        const Binary binary(SolarMasses{1e6 + 1e5 * i}, SolarMasses{10.0});
        const Trajectory path(
            model, {.mass_ratio = binary.mass_ratio(), .start_radius = 12, .duration = binary.time(years(1.0))});
        const InspiralWaveform wave(path, model, {}, binary, Megaparsecs{1.0});
        CHECK(wave.sample_count(Seconds{10.0}) == 3155761);
        CHECK(wave.sample_count(Seconds{0.1}) == 315576001);
        CHECK(wave.sample_count(Seconds{10.000000000001}) == 3155760);
        double plus = 0;
        double cross = 0;
        wave.sample_grid(Seconds{10.0}, 3155760, {&plus, 1}, {&cross, 1});
        CHECK(relative_error(plus, wave(wave.duration()).plus) < 1e-6);
    }
}

TEST_CASE("any start, duration and time to the ISCO gives the closed form", "[inspiral]") {
    struct Solvable : NewtonianChirp<double> { // dt/dv = (5/32) (1 - 6 v^2) / (v^9 mu/M)
        static double flux(double v) { return 6.4 * std::pow(v, 10) / std::pow(1 - 3 * v * v, 1.5); }
    };
    const Solvable model;
    const Taylor<double> taylor({.l_max = 4});
    const auto time_left = [](long double v) {
        return 5 / (32 * 1e-5L) * (std::pow(v, -8.0L) / 8 - std::pow(v, -6.0L) + 54);
    };
    // This flux vanishes at the ISCO.
    CHECK(relative_error(Trajectory(NewtonianChirp<double>(), {.mass_ratio = 1, .start_v = 0.25}).end().time,
                         5.0 / 256 * (65536 - 1296)) < 1e-13);
    Seeded random(10);
    Worst worst;
    for (int i = 0; i < 1500; ++i) {
        // Most start just beyond a whole number of panels from the ISCO.
        const double panels = i % 3 == 0 ? random.real(0, 6) : random.integer(0, 4);
        const double radius = 6 * std::pow(1.69, panels) * (1 + std::pow(10, random.real(-15, -2)));
        const double v = velocity_at_radius(radius);
        const auto left = static_cast<double>(time_left(v));
        const double rounding = 5 / (256 * 1e-5) * 1296 * 1e-17; // of the time left, from that of v
        CAPTURE(radius);
        CHECK(Trajectory(taylor, {.mass_ratio = 1e-5, .start_radius = radius}).end().radius == 6);
        const double time = Trajectory(model, {.mass_ratio = 1e-5, .start_radius = radius}).end().time;
        worst.add(std::abs(time - left) / (rounding + 1e-14 * left / (1 - 6 / radius)));
        worst.add(relative_error(Trajectory(model, {.mass_ratio = 1e-5, .time_to_isco = time})(0).v, v) / 1e-14);
        const double duration = time * std::pow(10, random.real(-12, 0));
        const Trajectory part(model, {.mass_ratio = 1e-5, .start_radius = radius, .duration = duration});
        worst.add(std::abs(time_left(part.end().v) + duration - left) / (rounding + 1e-14 * left / (1 - 6 / radius)));
        if (i % 25 == 0) CHECK(std::isfinite(InspiralWaveform(part, taylor, {.theta = 1})(part.end().time).plus));
    }
    CHECK(worst.value() < 1);
}

TEST_CASE("a waveform is generic over the scalar type", "[inspiral]") {
    use_digits(30);
    const NewtonianChirp<Real> model;
    const Trajectory path(model, {.mass_ratio = Real(0.001), .start_radius = 20, .duration = 1000});
    const auto [time, v, radius, phase] = path(700);
    const InspiralWaveform wave(path, model, {.theta = 1, .tolerance = Real(1e-25)});
    CHECK(relative_error(wave(Real(700)).plus, Waveform(model, {.theta = 1})(v, phase).plus) < 1e-24);
}

TEST_CASE("a bad inspiral is refused at once", "[inspiral]") {
    const Taylor<double> model;
    CHECK_REFUSED("mass = -1", Binary(SolarMasses{-1.0}, SolarMasses{1.0}));
    CHECK_REFUSED("small_mass = 20", Binary(SolarMasses{10.0}, SolarMasses{20.0}));
    CHECK_REFUSED("distance = inf", Binary(SolarMasses{10.0}, SolarMasses{1.0}).strain_unit({HUGE_VAL}));
    CHECK_REFUSED("mass_ratio = 0", Trajectory(model, {.start_radius = 10}));
    CHECK_REFUSED("start_radius = 6", Trajectory(model, {.mass_ratio = 1e-5, .start_radius = 6}));
    CHECK_REFUSED("start_v = 0.41", Trajectory(model, {.mass_ratio = 1e-5, .start_v = 0.41}));
    CHECK_REFUSED("duration = -1", Trajectory(model, {.mass_ratio = 1e-5, .start_v = 0.3, .duration = -1}));
    CHECK_REFUSED("no flux into the horizon", Trajectory(model, {.mass_ratio = 1e-5, .start_v = 0.3, .horizon = true}));
    CHECK_REFUSED(
        "not positive",
        Trajectory(Taylor<double>({.order = pn(3), .modes = {{4, 4}}}), {.mass_ratio = 1e-5, .start_v = 0.2}).end());
    CHECK_REFUSED("leaves the model's range", Trajectory(exact(), {.mass_ratio = 1e-5, .time_to_isco = 1e12}));
    CHECK_FAILS(std::invalid_argument, "exactly one",
                Trajectory(model, {.mass_ratio = 1e-5, .start_radius = 10, .start_v = 0.3}));
}

TEST_CASE("an interpolated model meets its tolerance, and refuses a v outside its range", "[inspiral]") {
    const Teukolsky<double> model({.l_max = 8});
    const Interpolated fine(model, {.v_min = 0.01, .v_max = velocity_at_radius(6.0)});
    const Interpolated coarse(model, {.v_min = 0.01, .v_max = 0.55, .tolerance = 1e-4});
    Seeded random(8);
    std::vector<std::complex<double>> want(model.size());
    std::vector<std::complex<double>> got(model.size());
    Worst worst_coarse;
    for (int trial = 0; trial < 40; ++trial) {
        const double v = trial == 0 ? fine.v_min() : trial == 1 ? fine.v_max() : random.real(0.01, 0.408);
        model.modes(v, 1, want);
        fine.modes(v, 1, got);
        for (std::size_t i = 0; i < got.size(); ++i) {
            const auto [l, m] = model.mode_list()[i];
            CHECK(relative_error(got[i], want[i]) < 1e-12);
            worst_coarse.add(relative_error(coarse.mode(l, m, v, 1), want[i]));
        }
        CHECK(relative_error(fine.flux(v), model.flux(v)) < 1e-12);
        CHECK(relative_error(fine.flux(3, -2, v), model.flux(3, 2, v)) < 2e-12);
        CHECK(relative_error(fine.horizon_flux(v), model.horizon_flux(v)) < 1e-12);
    }
    CHECK((worst_coarse.value() < 1e-4 && worst_coarse.value() > 1e-12));
    CHECK_REFUSED("v = 0.41 is outside the valid range 0.01 <= v <=", fine.flux(0.41));
    CHECK_REFUSED("v = 0.009", Waveform(fine, {})(0.009, 0));
    CHECK_REFUSED("v_max = 0.1", Interpolated(model, {.v_min = 0.2, .v_max = 0.1}));
    CHECK_REFUSED("no flux into the horizon",
                  Interpolated(Taylor<double>(), {.v_min = 0.1, .v_max = 0.5}).horizon_flux(0.2));
}
