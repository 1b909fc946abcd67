#include <pnmodes/inspiral.hpp>

#include "../support/derivatives.hpp"

using namespace pnmodes;

namespace spectra {

/// The discrete transform of the tapered h+, hx and h_22 less the stationary phase, over the peak of that.
long double error_at(double mass_ratio) {
    const Factorized<double> model({.l_max = 4, .spin = 0.5});
    const Trajectory path(model, {.mass_ratio = mass_ratio, .start_radius = 8.0, .phase = 1, .reference_v = 0.4});
    const double taper = path.end().time / 8;
    const InspiralWaveform wave(path, model, {.theta = 1, .phi = 0.3, .taper = taper});
    const InspiralSpectrum spectrum(path, model, {.theta = 1, .phi = 0.3, .taper = taper});
    const InspiralModeSpectrum of_mode(path, model, {.mode = {2, 2}, .taper = taper});
    const double dt = 4;
    std::vector<double> plus(wave.sample_count(dt));
    std::vector<double> cross(plus.size());
    std::vector<std::complex<double>> mode(plus.size());
    wave.sample_grid(dt, 0, plus, cross);
    InspiralMode(path, model, {.mode = {2, 2}, .taper = taper}).sample_grid(dt, 0, mode);
    Worst worst;
    for (const double share : {0.3, 0.45, 0.6}) {
        const double f = std::pow(path(share * path.end().time).v, 3) / std::numbers::pi;
        std::array<std::complex<double>, 3> sums{};
        for (std::size_t i = 0; i < plus.size(); ++i) {
            const auto turn = std::polar(dt, -2 * std::numbers::pi * f * dt * static_cast<double>(i));
            sums = {sums[0] + plus[i] * turn, sums[1] + cross[i] * turn, sums[2] + mode[i] * conj(turn)};
        }
        worst.add(relative_error(spectrum(f).plus, sums[0]));
        worst.add(relative_error(spectrum(f).cross, sums[1]));
        worst.add(relative_error(of_mode(-f), sums[2]));
        CHECK(of_mode(f) == 0.0);
        CHECK(spectrum(-f).cross == conj(spectrum(f).cross));
    }
    return worst.value();
}

/// The quadrupole alone, with the flux that gives the Newtonian dt/dv.
struct Newtonian : Taylor<double> {
    Newtonian() : Taylor<double>({.order = pn(0)}) {}
    [[nodiscard]] static double flux(double v) {
        return 6.4 * std::pow(v, 10) * (1 - 6 * v * v) / std::pow(1 - 3 * v * v, 1.5);
    }
};

/// The same, but for a flux that is larger by a thousandth from some v on.
struct Stepped : Newtonian {
    explicit Stepped(double v) : step(v) {}
    [[nodiscard]] double flux(double v) const { return Newtonian::flux(v) * (v > step ? 1.001 : 1); }
    double step;
};

/// |h_22(f)| = |h_22(t)| sqrt(dt/df) at the v where f = v^3 / pi.
double quadrupole_size(double v, double dt_dv) {
    const double pi = std::numbers::pi;
    return 8 * std::sqrt(pi / 5) * v * v * std::sqrt(dt_dv * pi / (3 * v * v));
}

} // namespace spectra

TEST_CASE("the spectrum is the transform of the tapered signal, more nearly as the mass ratio falls", "[spectrum]") {
    const long double heavy = spectra::error_at(1e-4);
    const long double light = spectra::error_at(1e-5);
    CAPTURE(heavy, light);
    CHECK(heavy < 1e-4);
    CHECK(light < heavy / 6);
}

TEST_CASE("the spectrum is the Newtonian closed form, in SI units", "[spectrum]") {
    const Binary binary(SolarMasses{1e6}, SolarMasses{10.0});
    const Trajectory path(spectra::Newtonian(), {.mass_ratio = 1e-5, .start_v = 0.3});
    const InspiralSpectrum spectrum(path, spectra::Newtonian(), {}, binary, Megaparsecs{1000.0});
    const double pi = std::numbers::pi;
    const double M = 4.925490947641267;
    const double chirp_mass = M * 1e-3;
    const double distance = 3.085677581491367e25 / 299792458;
    const double merger_time = 5 * M / (256e-5 * std::pow(0.3, 8));
    const double merger_phase = 1 / (32e-5 * std::pow(0.3, 5));
    for (const double f : {0.0018, 0.003, 0.0043}) {
        const double size = std::sqrt(5.0 / 24) * std::pow(pi, -2.0 / 3) * std::pow(chirp_mass, 5.0 / 6) *
                            std::pow(f, -7.0 / 6) / distance;
        const double Psi =
            2 * pi * f * merger_time - 2 * merger_phase - pi / 4 + 3 / 128.0 * std::pow(pi * chirp_mass * f, -5.0 / 3);
        const auto [plus, cross] = spectrum({f});
        CHECK(relative_error(plus, -std::polar(size, -Psi)) < 2e-8);
        CHECK(relative_error(cross, plus * std::complex(0.0, -1.0)) < 1e-14);
    }
    CHECK(spectrum({0.0017}).plus == 0.0);
    CHECK(spectrum({0.0}).plus == 0.0);
    const double top = spectrum.highest_frequency().value;
    CHECK(spectrum({top * (1 + 1e-14)}).plus == 0.0);
    const Taylor<double> quadrupole({.order = pn(0)}); // with a flux that lasts to the ISCO, dt/dv vanishes there
    const InspiralSpectrum plunging(Trajectory(quadrupole, {.mass_ratio = 1e-5, .start_v = 0.3}), quadrupole, {},
                                    binary, Megaparsecs{1000.0});
    CHECK(abs(plunging({top}).plus) < 1e-4 * abs(plunging({0.003}).plus));
    CHECK_REFUSED("at index 0", spectrum({std::nan("")}));
    CHECK_FAILS(std::invalid_argument, "no stationary point",
                InspiralSpectrum(path, spectra::Newtonian(), {.memory = true}));
}

TEST_CASE("a spectrum on lanes is the direct one, in any order and in blocks", "[spectrum][lanes]") {
    const auto build = []<class T>(T taper) {
        const Taylor<T> model({.order = pn(2), .spin = T(-0.5)});
        return InspiralSpectrum(Trajectory(model, {.mass_ratio = T(0x1p-12), .start_radius = T(16)}), model,
                                {.theta = 1, .taper = taper});
    };
    for (const double taper : {0.0, 1e6}) {
        const auto fitted = build(taper);
        const auto direct = build(static_cast<long double>(taper));
        const double df = 1.05 * fitted.highest_frequency() / 3000;
        std::vector<std::complex<double>> plus(3001);
        std::vector<std::complex<double>> cross(plus.size());
        fitted.sample_grid(df, 0, std::span(plus).first(1003), std::span(cross).first(1003));
        fitted.sample_grid(df, 1003, std::span(plus).subspan(1003), std::span(cross).subspan(1003));
        std::vector<double> shuffled(plus.size());
        for (std::size_t i = 0; i < plus.size(); ++i) shuffled[i] = df * static_cast<double>(i * 1777 % plus.size());
        std::vector<std::complex<double>> again(plus.size());
        fitted.sample(shuffled, again, cross);
        const double peak = abs(std::ranges::max(plus, {}, [](std::complex<double> z) { return abs(z); }));
        Worst worst;
        for (std::size_t i = 0; i < plus.size(); ++i) {
            worst.add(error_beside(plus[i], direct(df * static_cast<double>(i)).plus, peak));
            worst.add(error_beside(again[i], plus[i * 1777 % plus.size()], peak));
        }
        CHECK(worst.value() < 1e-9);
    }
}

TEST_CASE("a spectrum has derivatives in the spin, the mass ratio, theta and the frequency", "[spectrum]") {
    use_digits(36);
    const auto values = []<class T>(const T& x) {
        const Taylor<T> model({.order = pn(1.5), .l_max = 2, .spin = x});
        const Trajectory path(model, {.mass_ratio = T((1 + x) / 64), .start_v = T(0.375), .end_v = T(0.390625)});
        const auto h = InspiralSpectrum(
            path, model,
            {.theta = x, .tolerance = std::max<T>(T(1e-33), T(1024 * detail::epsilon<T>()))})(T((1 + x) * 0.017578125));
        return std::vector<T>{h.plus.real(), h.cross.imag()};
    };
    check_derivatives(values(variable(0)), 1e-9, [&](const Real& change) { return values(change); });
}

TEST_CASE("a signal ends, is phased, tapered and padded as asked", "[spectrum]") {
    const Taylor<double> model({.l_max = 3});
    const Trajectory plain(model, {.mass_ratio = 1e-3, .start_radius = 10.0});
    const Trajectory path(model,
                          {.mass_ratio = 1e-3, .start_radius = 10.0, .end_v = 0.39, .phase = 2, .reference_v = 0.35});
    CHECK((!path.reached_isco() && path.end().v == 0.39));
    CHECK(relative_error(path.end().time, plain.at_velocity(0.39).time) < 1e-14);
    CHECK(size_of(path(path.at_velocity(0.35).time).phase - 2) < 1e-11);
    CHECK(size_of(Trajectory(model, {.mass_ratio = 1e-3, .start_radius = 10.0, .phase = 2, .reference_time = 5e3})(5e3)
                      .phase -
                  2) < 1e-12);
    CHECK(Trajectory(model, {.mass_ratio = 1e-3, .start_radius = 10.0, .end_v = 0.9}).reached_isco());
    CHECK_REFUSED("end_v = 0.2", Trajectory(model, {.mass_ratio = 1e-3, .start_radius = 10.0, .end_v = 0.2}));
    CHECK_REFUSED("reference_v = 0.3",
                  Trajectory(model, {.mass_ratio = 1e-3, .start_radius = 10.0, .reference_v = 0.3}));

    const double end = path.end().time;
    const InspiralWaveform wave(path, model, {.theta = 1, .taper = end / 5, .padded = true});
    std::vector<double> plus(150, 7);
    std::vector<double> cross(150, 7);
    wave.sample_grid(end / 100, 0, plus, cross);
    for (std::size_t i = 0; i < plus.size(); ++i) {
        const double t = end * (static_cast<double>(i) / 100);
        const double window =
            std::pow(std::sin(std::numbers::pi / 2 * std::clamp(5 * std::min(t, end - t) / end, 0.0, 1.0)), 2);
        const OrbitState<double> state = path(std::min(t, end));
        CHECK(size_of(plus[i] - window * Waveform(model, {.theta = 1})(state.v, state.phase).plus) < 1e-9);
        CHECK(size_of(wave(t).cross - cross[i]) < 1e-12);
    }
    CHECK(plus.back() == 0);
    CHECK_REFUSED("half of the duration", InspiralWaveform(path, model, {.taper = 0.51 * end}));
}

TEMPLATE_TEST_CASE("the edges of a band lie inside it, for any masses", "[spectrum][lanes]", double, long double) {
    using T = TestType;
    const Taylor<T> model({.order = pn(1), .l_max = 3});
    Seeded random(11);
    Worst worst;
    for (int trial = 0; trial < 24; ++trial) {
        const Binary binary(SolarMasses{T(random.real(20, 60))}, SolarMasses{T(1)});
        const T start = trial % 2 == 0 ? T(25) : T(0.25);
        const Trajectory path(model, {.mass_ratio = binary.mass_ratio(),
                                      .start_v = binary.velocity(Hertz{start}),
                                      .end_v = binary.velocity(Hertz{T(50)})});
        const int m = 1 + trial % 3;
        const InspiralModeSpectrum spectrum(path, model, {.mode = {3, -m}}, binary, Megaparsecs{T(1)});
        const T highest = spectrum.highest_frequency().value;
        CHECK(highest >= T(25 * m));
        for (const T edge : {start * T(m) / 2, T(25 * m), highest}) {
            // |h(f)| = |h(t)| sqrt(dt/df), where f = m v^3 / (2 pi M).
            const T v = edge < T(20 * m) ? path(0).v : path.end().v;
            const T size = abs(model.mode(3, -m, v, 0)) * binary.strain_unit({1}) * binary.seconds(1).value *
                           std::sqrt(2 * std::numbers::pi_v<T> * path.dt_dv(v) / (T(3 * m) * v * v));
            worst.add(relative_error(abs(spectrum({edge})), size));
            std::vector<Hertz<T>> group(19, {edge});
            group[0].value /= 2;
            std::vector<std::complex<T>> out(group.size());
            spectrum.sample(group, out);
            for (const auto& h : std::span(out).subspan(1)) worst.add(relative_error(abs(h), size));
        }
        CHECK(spectrum({start * T(m) / 2 * (1 - 64 * std::numeric_limits<T>::epsilon())}) == T(0));
        CHECK(spectrum({T(25 * m) * (1 + 64 * std::numeric_limits<T>::epsilon())}) == T(0));
    }
    CHECK(worst.value() < 1e-9);
}

TEST_CASE("a spectrum meets its tolerance next to a step in the flux", "[spectrum]") {
    Seeded random(3);
    Worst worst;
    for (int trial = 0; trial < 24; ++trial) {
        const double start = random.real(0.2, 0.23);
        const spectra::Stepped model(start * 1.3); // between two segments of the trajectory, which is then exact
        const Trajectory path(model, {.mass_ratio = 1e-2, .start_v = start, .end_v = 0.4});
        const InspiralModeSpectrum spectrum(path, model, {.mode = {2, -2}});
        for (double distance = 1e-13; distance < 1e-2; distance *= 3) {
            for (const double v : {model.step * (1 - distance), model.step * (1 + distance)}) {
                const double dt_dv = 5 / (32e-2 * std::pow(v, 9)) / (v > model.step ? 1.001 : 1);
                worst.add(
                    relative_error(abs(spectrum(v * v * v / std::numbers::pi)), spectra::quadrupole_size(v, dt_dv)));
            }
        }
    }
    CHECK(worst.value() < 1e-9);
}

TEST_CASE("an inspiral too short to change its frequency has a spectrum there", "[spectrum]") {
    for (const double duration : {1e-20, 1e-9, 1e-3}) {
        const Trajectory path(spectra::Newtonian(), {.mass_ratio = 1e-2, .start_v = 0.3, .duration = duration});
        const InspiralModeSpectrum spectrum(path, spectra::Newtonian(), {.mode = {2, -2}});
        CHECK(relative_error(abs(spectrum(0.027 / std::numbers::pi)),
                             spectra::quadrupole_size(0.3, 5 / (32e-2 * std::pow(0.3, 9)))) < 1e-9);
    }
}

TEST_CASE("a binary must have the mass ratio of its trajectory", "[spectrum]") {
    const Taylor<double> model({.order = pn(0)});
    const Trajectory path(model, {.mass_ratio = 1e-3, .start_v = 0.38});
    const Megaparsecs distance{1.0};
    for (const double small_mass : {2.0, 1 + 2e-9, 1 - 2e-9}) {
        const Binary other(SolarMasses{1e3}, SolarMasses{small_mass});
        CHECK_REFUSED("InspiralWaveform: mass_ratio = ", InspiralWaveform(path, model, {}, other, distance));
        CHECK_REFUSED("InspiralSpectrum: mass_ratio = ", InspiralSpectrum(path, model, {}, other, distance));
        CHECK_REFUSED("InspiralMode: mass_ratio = ", InspiralMode(path, model, {.mode = {2, 2}}, other, distance));
        CHECK_REFUSED("InspiralModeSpectrum: mass_ratio = ",
                      InspiralModeSpectrum(path, model, {.mode = {2, 2}}, other, distance));
    }
    CHECK_NOTHROW(InspiralWaveform(path, model, {}, Binary(SolarMasses{1e3}, SolarMasses{1 + 5e-10}), distance));

    const Taylor<float> coarse({.order = pn(0)});
    CHECK_NOTHROW(InspiralWaveform(Trajectory(coarse, {.mass_ratio = 1e-3F, .start_v = 0.38F}), coarse, {},
                                   Binary(SolarMasses{1e3F}, SolarMasses{1.000001F}), Megaparsecs{1e-6F}));
}

TEST_CASE("the outputs of a signal may overlap its times or frequencies", "[spectrum]") {
    const Taylor<double> model({.order = pn(1)});
    const Trajectory path(model, {.mass_ratio = 1e-2, .start_v = 0.3});
    const double taper = path.end().time / 3;
    // sample(points, first, second) writes its outputs, which are Values, and the points lie within either.
    const auto check = []<class Value>(Value, double low, double high, auto sample) {
        constexpr std::size_t count = 600;
        std::vector<double> points(count);
        for (std::size_t i = 0; i < count; ++i) points[i] = low + (high - low) * static_cast<double>(i) / count;
        std::vector<Value> first(count);
        std::vector<Value> second(count);
        sample(points, first, second);
        for (const std::size_t shift : {0U, 1U, 17U}) {
            for (const bool in_first : {true, false}) {
                std::vector<Value> shared(count + shift);
                std::vector<Value> other(count);
                const std::span<double> inside(reinterpret_cast<double*>(shared.data()), count);
                std::ranges::copy(points, inside.begin());
                const std::span<Value> x = in_first ? std::span(shared).subspan(shift) : std::span(other);
                const std::span<Value> y = in_first ? std::span(other) : std::span(shared).subspan(shift);
                sample(inside, x, y);
                CHECK((std::ranges::equal(x, first) && std::ranges::equal(y, second)));
            }
        }
    };
    const auto both = [](const auto& signal) {
        return [&signal](const auto& points, auto& x, auto& y) { signal.sample(points, x, y); };
    };
    const auto twice = [](const auto& signal) {
        return [&signal](const auto& points, auto& x, auto& y) {
            const std::vector<double> kept(points.begin(), points.end());
            signal.sample(points, x);
            signal.sample(kept, y);
        };
    };
    const std::complex<double> z;
    check(0.0, 0, 4 * taper, both(InspiralWaveform(path, model, {.theta = 1, .taper = taper, .padded = true})));
    check(z, 0, 4 * taper, twice(InspiralMode(path, model, {.mode = {2, 2}, .taper = taper, .padded = true})));
    check(z, -0.02, 0.02, both(InspiralSpectrum(path, model, {.theta = 1})));
    check(z, -0.02, 0.02, twice(InspiralModeSpectrum(path, model, {.mode = {2, 2}})));
}
