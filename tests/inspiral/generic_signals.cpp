#include <numbers>
#include <pnmodes/generic_inspiral.hpp>
#include <pnmodes/inspiral.hpp>
#include <pnmodes/teukolsky.hpp>

#include "../support/orbits.hpp"

using namespace pnmodes;

namespace {

using Wave = std::complex<double>;

Wave as_wave(const Polarizations<double>& h) { return {h.plus, h.cross}; }

/// From the harmonics of the geodesic that the inspiral is passing.
Wave geodesic_wave(const GenericTeukolsky<double>& model, const GenericOrbitState& state, double tolerance) {
    const Geodesic<double> orbit({model.spin(), state.p, state.e, state.x});
    return as_wave(GenericWaveform<double>(model.harmonics(orbit, tolerance), {1.1, 0.3})(state.phases));
}

template <class Signal>
std::vector<Wave> whole_signal(const Signal& signal, double step) {
    std::vector<Wave> h(signal.sample_count(step));
    if constexpr (requires { signal(0.0).plus; }) {
        std::vector<double> plus(h.size());
        std::vector<double> cross(h.size());
        signal.sample_grid(step, 0, plus, cross);
        for (std::size_t i = 0; i < h.size(); ++i) h[i] = {plus[i], cross[i]};
    } else {
        signal.sample_grid(step, 0, h);
    }
    return h;
}

Wave transform_at(const std::vector<Wave>& h, double step, double f) {
    const Wave turn = std::polar(1.0, -2 * std::numbers::pi * f * step);
    Wave sum = 0;
    for (std::size_t i = h.size(); i-- > 0;) sum = sum * turn + h[i];
    return sum * step;
}

/// A strong-field inspiral to the separatrix, solved once.
struct Eccentric {
    GenericTeukolsky<double> model{{.spin = 0.9, .l_max = 3}};
    InspiralPath path{model, {.p = 6, .e = 0.3, .tolerance = 1e-4, .threads = 2}};
    InspiralHarmonics harmonics{path, model, {.tolerance = 1e-4, .threads = 2}};
    GenericTrajectory inspiral{path, {.mass_ratio = 1e-5, .phases = {1, 2, 3}}};
};

const Eccentric& eccentric() {
    static const Eccentric solved;
    return solved;
}

} // namespace

TEST_CASE("The leading harmonics leave out no more than their tolerance", "[generic_inspiral]") {
    const Geodesic<double> orbit({.spin = 0.9, .p = 10, .e = 0.2, .x = 0.5});
    const GenericTeukolsky<double> model({.spin = 0.9, .l_max = 4, .threads = 2});
    const auto all = model.harmonics(orbit, 1e-6);
    const auto left_out = [&](double tolerance, std::optional<Mode> mode) {
        std::map<HarmonicIndex, Wave> found;
        for (const auto& [index, omega, amplitude] : model.leading_harmonics(orbit, tolerance, mode))
            found[index] = amplitude;
        double error = 0;
        double total = 0;
        for (const auto& [index, omega, amplitude] : all) {
            if (mode && Mode{index.l, index.m} != *mode) continue;
            error += std::norm(found[index] - amplitude);
            total += std::norm(amplitude);
        }
        return std::sqrt(error / total) / tolerance;
    };
    for (const double share :
         {left_out(0.1, {}), left_out(1e-3, {}), left_out(1e-2, Mode{4, 0}), left_out(1e-3, Mode{3, 1})})
        CHECK((share > 0.3 && share < 1));
}

TEST_CASE("An inspiral's waveform is that of each geodesic that it passes", "[generic_inspiral]") {
    const auto& [model, path, harmonics, inspiral] = eccentric();
    const GenericInspiralWaveform wave(inspiral, harmonics, {.theta = 1.1, .phi = 0.3});
    double error = 0;
    double total = 0;
    for (const double share : {0.0, 0.2, 0.41, 0.6, 0.8, 0.9, 0.97, 0.999}) {
        const double time = share * inspiral.end().time;
        const Wave want = geodesic_wave(model, inspiral(time), 1e-7);
        error += std::norm(as_wave(wave(time)) - want);
        total += std::norm(want);
    }
    CHECK(std::sqrt(error / total) < 1e-4);
    Wave sum = 0; // h+ - i hx
    for (int l = 2; l <= 3; ++l) {
        for (int m = -l; m <= l; ++m)
            sum += GenericInspiralMode(inspiral, harmonics, {{l, m}})(1e6) * spin_weighted_harmonic(-2, l, m, 1.1, 0.3);
    }
    CHECK(relative_error(std::conj(sum), as_wave(wave(1e6))) < 1e-13);

    const auto stored =
        InspiralHarmonics::from_numbers(InspiralPath::from_numbers(path.numbers()), harmonics.numbers());
    CHECK(GenericInspiralWaveform(inspiral, stored, {.theta = 1.1, .phi = 0.3})(1e6).plus == wave(1e6).plus);
    const InspiralPath other(model, {.p = 7, .slow_time = 1, .tolerance = 1e-2});
    CHECK_REFUSED("another path", GenericInspiralWaveform({other, {.mass_ratio = 1e-5}}, harmonics, {}));
    CHECK_REFUSED("of another kind", InspiralHarmonics::from_numbers(other, harmonics.numbers()));
    const InspiralPath shorter(model, {.p = 6, .e = 0.3, .slow_time = 1, .tolerance = 1e-2});
    CHECK_REFUSED("cut short",
                  InspiralHarmonics::from_numbers(path, InspiralHarmonics(shorter, model, {0.1}).numbers()));
    CHECK_REFUSED("mass_ratio", GenericInspiralWaveform(inspiral, harmonics, {}, {{1e6}, {20}}, {1}));
    CHECK_REFUSED("spin = 0.9", InspiralHarmonics(path, GenericTeukolsky<double>()));
}

TEST_CASE("A short wave keeps its tolerance up to the separatrix", "[generic_inspiral]") {
    const GenericTeukolsky<double> model({.spin = 0.99, .l_max = 2});
    const InspiralPath path(model, {.p = 2.2, .e = 0.2, .tolerance = 1e-4, .threads = 2});
    const GenericTrajectory inspiral(path, {.mass_ratio = 1e-4});
    const auto wave = [&](double tolerance) {
        const InspiralHarmonics harmonics(path, model, {.tolerance = tolerance, .threads = 2});
        return whole_signal(GenericInspiralWaveform(inspiral, harmonics, {1.1}), 2);
    };
    const std::vector<Wave> rough = wave(1e-2);
    const std::vector<Wave> fine = wave(3e-4);
    double error = 0;
    double total = 0;
    for (std::size_t i = 0; i < fine.size(); ++i) {
        error += std::norm(rough[i] - fine[i]);
        total += std::norm(fine[i]);
    }
    CHECK(std::sqrt(error / total) < 1e-2);
}

TEST_CASE("The fast sum on a grid equals the plain one, in any blocks", "[generic_inspiral][lanes]") {
    const auto& [model, path, harmonics, slow] = eccentric();
    for (const auto& [mass_ratio, step] : {std::pair(1e-4, 2.0), std::pair(1e-4, 17.0), std::pair(1e-5, 3.0)}) {
        const GenericTrajectory inspiral(path, {.mass_ratio = mass_ratio});
        const GenericInspiralMode mode(inspiral, harmonics, {.mode = {3, -2}, .taper = 50, .padded = true});
        const std::vector<Wave> h = whole_signal(mode, step);
        Worst worst;
        for (std::size_t i = 0; i < h.size(); i += i + 3000 < h.size() ? 97 : 1)
            worst.add(error_beside(h[i], mode(static_cast<double>(i) * step), std::abs(h[h.size() / 2])));
        const double rounding = 16 * detail::epsilon<double>() * inspiral.end().phases.phi; // of the phases, in both
        CHECK(worst.value() < 1e-9 + rounding);

        std::vector<Wave> part(1500);
        mode.sample_grid(step, h.size() - 1400, part);
        CHECK(std::equal(h.end() - 1400, h.end(), part.begin()));
        CHECK(part[1400] == 0.0);
    }
}

TEST_CASE("A circle gives the circular waveform and spectrum", "[generic_inspiral]") {
    const Teukolsky<double> exact({.l_max = 3, .spin = -0.5});
    const Trajectory circular(Teukolsky<double>({.spin = -0.5}),
                              {.mass_ratio = 1e-3, .start_radius = 12.0, .duration = 1e5, .phase = 0.4});
    const GenericTeukolsky<double> model({.spin = -0.5, .l_max = 3});
    const InspiralPath path(GenericTeukolsky<double>({.spin = -0.5}), {.p = 12, .slow_time = 100, .tolerance = 1e-10});
    const GenericTrajectory inspiral(path, {.mass_ratio = 1e-3, .phases = {1, 2, 0.4}});
    const InspiralHarmonics harmonics(path, model, {.tolerance = 1e-8});
    CHECK(relative_error(as_wave(GenericInspiralWaveform(inspiral, harmonics, {1.1, 0.3, 3e4})(8e4)),
                         as_wave(InspiralWaveform(circular, exact, {.theta = 1.1, .phi = 0.3, .taper = 3e4})(8e4))) <
          1e-6);
    const GenericInspiralSpectrum spectrum(inspiral, harmonics, {1.1, 0.3, 3e4});
    const InspiralSpectrum want(circular, exact, {.theta = 1.1, .phi = 0.3, .taper = 3e4});
    for (const double f : {0.0042, 0.0085, -0.0125, 0.001}) {
        CHECK(relative_error(spectrum(f).plus, want(f).plus) < 1e-6);
        CHECK(relative_error(spectrum(f).cross, want(f).cross) < 1e-6);
    }
    CHECK(relative_error(spectrum.highest_frequency(), want.highest_frequency()) < 1e-9);
}

TEST_CASE("The waves are continuous where x passes through 0", "[generic_inspiral]") {
    const GenericTeukolsky<double> model({.spin = 0.9, .l_max = 2});
    const InspiralPath path(model, {.p = 9, .x = 0.001, .slow_time = 40, .tolerance = 1e-5});
    const GenericTrajectory inspiral(path, {.mass_ratio = 1e-4, .phases = {0, 2, 3}});
    const GenericInspiralWaveform wave(inspiral, InspiralHarmonics(path, model, {.tolerance = 1e-6}), {1.1, 0.3});
    CHECK(inspiral.end().x < -0.001);
    for (const double time : {1e4, 3.9e5})
        CHECK(error_beside(as_wave(wave(time)), geodesic_wave(model, inspiral(time), 1e-8), 0.2) < 1e-6);
    std::array around{0.0, inspiral.end().time};
    for (int i = 0; i < 45; ++i) {
        const double middle = (around[0] + around[1]) / 2;
        around[inspiral(middle).x < 0 ? 1 : 0] = middle;
    }
    CHECK(error_beside(geodesic_wave(model, inspiral(around[0]), 1e-8), geodesic_wave(model, inspiral(around[1]), 1e-8),
                       0.2) < 1e-7);
}

TEST_CASE("Airy's function has its tabulated values", "[generic_inspiral]") {
    for (const auto [x, value, slope] : {std::array{0.0, 0.355028053887817, -0.258819403792807},
                                         std::array{-5.0, 0.350761009024114, 0.327192818554443},
                                         std::array{-10.0, 0.0402412384864432, 0.996265044132790},
                                         std::array{7.0, 7.49212886399717e-7, -2.00815089473879e-6}}) {
        CHECK(relative_error(detail::airy(x).value, value) < 1e-10);
        CHECK(relative_error(detail::airy(x).slope, slope) < 1e-10);
    }
}

TEST_CASE("The spectrum is the transform of the tapered signal", "[generic_inspiral]") {
    const auto& [model, path, harmonics, inspiral] = eccentric();
    constexpr double step = 6;
    const GenericInspiralWaveformOptions options{1.1, 0.3, 3e5};
    const std::vector<Wave> h = whole_signal(GenericInspiralWaveform(inspiral, harmonics, options), step);
    const GenericInspiralSpectrum spectrum(inspiral, harmonics, options);
    double error = 0;
    double total = 0;
    for (int i = -40; i <= 40; ++i) {
        const double f = 0.00123 * i;
        const Wave want = transform_at(h, step, f);
        error += std::norm(spectrum(f).plus + Wave(0, 1) * spectrum(f).cross - want);
        total += std::norm(want);
    }
    CHECK(std::sqrt(error / total) < 1e-3);

    std::vector<Wave> plus(5000);
    std::vector<Wave> cross(plus.size());
    spectrum.sample_grid(1e-6, 20000, plus, cross);
    for (const std::size_t i : {0U, 1234U, 4999U})
        CHECK(relative_error(plus[i], spectrum(1e-6 * static_cast<double>(20000 + i)).plus) < 1e-5);
}

TEST_CASE("An inspiral that is solved backward has the same signals", "[generic_inspiral]") {
    const auto& [model, path, harmonics, whole] = eccentric();
    const GenericTrajectory forward(path, {.mass_ratio = 1e-3, .duration = 2e4, .phases = {1, 2, 3}});
    const GenericOrbitState end = forward.end();
    const InspiralPath back(model, {.p = end.p, .e = end.e, .slow_time = 20, .backward = true, .tolerance = 1e-6});
    const GenericTrajectory backward(back, {.mass_ratio = 1e-3, .phases = end.phases});
    const InspiralHarmonics own(back, model, {.tolerance = 1e-4});
    const GenericInspiralWaveformOptions options{1.1, 0.3, 3e3};
    CHECK(relative_error(whole_signal(GenericInspiralWaveform(backward, own, options), 2)[5000],
                         as_wave(GenericInspiralWaveform(forward, harmonics, options)(1e4))) < 3e-3);
    CHECK(relative_error(GenericInspiralSpectrum(backward, own, options)(0.022).cross,
                         GenericInspiralSpectrum(forward, harmonics, options)(0.022).cross) < 3e-3);
}

TEST_CASE("A spectrum holds where a frequency turns round, and where it passes through 0", "[generic_inspiral]") {
    const auto& [model, path, all, inspiral] = eccentric();
    constexpr double step = 10;
    /// The worst error at some frequencies, over the largest value there.
    const auto error_at = [](const HarmonicIndex& index, double middle, double spacing) {
        const Eccentric& solved = eccentric();
        const InspiralHarmonics one(solved.path, solved.model, {.tolerance = 1e-5, .indices = {index}});
        const GenericInspiralModeOptions options{{index.l, index.m}, 1e5};
        const std::vector<Wave> h = whole_signal(GenericInspiralMode(solved.inspiral, one, options), step);
        const GenericInspiralModeSpectrum spectrum(solved.inspiral, one, options);
        Worst worst;
        double largest = 0;
        for (int i = -20; i <= 20; ++i) {
            const Wave want = transform_at(h, step, middle + i * spacing);
            worst.add(std::abs(spectrum(middle + i * spacing) - want));
            largest = std::max(largest, std::abs(want));
        }
        return worst.value() / largest;
    };
    double most = 0; // of Omega_r, which rises and then falls
    for (int i = 0; i < 100; ++i) {
        const GenericOrbitState state = inspiral(inspiral.end().time * i / 100);
        most = std::max(most, Geodesic<double>({0.9, state.p, state.e, 1}).frequencies().r);
    }
    CHECK(error_at({2, 0, 0, 1}, -most / (2 * std::numbers::pi), 6e-7) < 1e-3);
    CHECK(error_at({2, 0, 0, 1}, -most / (2 * std::numbers::pi) + 8e-5, 4e-6) < 1e-3);

    const auto omega = [](const GenericOrbitState& state) {
        return Geodesic<double>({0.9, state.p, state.e, 1}).frequency(1, 0, -2);
    };
    CHECK(omega(eccentric().inspiral(0)) * omega(eccentric().inspiral(0.9 * eccentric().inspiral.end().time)) < 0);
    CHECK(error_at({2, 1, 0, -2}, 0, 1e-4) < 1e-3);
}
