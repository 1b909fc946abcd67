#include <boost/multiprecision/gmp.hpp>
#include <instances/derivation.hpp>
#include <pnmodes/batch.hpp>
#include <pnmodes/inspiral.hpp>
#include <pnmodes/interpolated.hpp>
#include <pnmodes/model/any_model.hpp>
#include <pnmodes/tabulated.hpp>
#include <pnmodes/teukolsky.hpp>

#include "../support/derivatives.hpp"

using namespace pnmodes;

TEST_CASE("the exact memory matches the reference, and starts as the Newtonian one", "[memory]") {
    const Memory memory(Teukolsky<double>({.l_max = 2, .converged_inspiral = true}), {.l_max = 20});
    for (const Row& row : read_data("memory")) {
        const double v = velocity_at_radius(row.number<double>("r"));
        CHECK(error_beside(memory.mode(row.integer("l"), v), row.number<double>("h"), memory.mode(2, v)) < 1e-13);
    }
    for (const double v : {1e-9, 1e-100})
        CHECK(relative_error(memory.mode(2, v), 2.0 / 7 * std::sqrt(10 * std::numbers::pi / 3) * v * v) < 1e-14);
    CHECK(memory.mode(3, 0.2) == 0);
    CHECK_REFUSED("v = 0.41", memory.mode(2, 0.41));
    CHECK_REFUSED("l = 22", memory.mode(22, 0.2));
    CHECK_REFUSED("outside the ISCO", Memory(Taylor<double>(), {.v_max = 0.5}));
}

TEST_CASE("with spin, the sum over every l is that of the spherical modes, and an interpolant keeps it", "[memory]") {
    const MemoryOptions<double> options{.l_max = 12, .v_max = 0.3};
    const Memory listed(Teukolsky<double>({.l_max = 24, .spin = 0.9}), options);
    const Teukolsky<double> one_mode({.modes = {{2, 2}}, .spin = 0.9, .converged_inspiral = true});
    const Memory converged(one_mode, options);
    const Memory rough(AnyModel<double>{one_mode}, {.v_max = 0.3, .tolerance = 1e-6});
    const Memory interpolated(
        Interpolated(one_mode, {.v_min = 0.25, .v_max = 0.3, .tolerance = 1e-10, .memory = true}));
    for (int l = 2; l <= 12; l += 2) {
        const double want = listed.mode(l, 0.3);
        CHECK(error_beside(converged.mode(l, 0.3), want, listed.mode(2, 0.3)) < 1e-14);
        CHECK(error_beside(rough.mode(l, 0.3), want, listed.mode(2, 0.3)) < 1e-6);
        CHECK(error_beside(interpolated.mode(l, 0.3), want, listed.mode(2, 0.3)) < 1e-10);
    }
}

TEST_CASE("modes up to l drive exactly nothing beyond 2 l", "[memory]") {
    const Memory memory(Taylor<double>({.order = pn(0), .l_max = 5}));
    CHECK(memory.mode(4, 0.3) > 0);
    CHECK(memory.mode(6, 0.3) == 0);
}

TEST_CASE("the memory's quadrature, its derived series and its expansion agree", "[memory]") {
    const Derivation<boost::multiprecision::mpq_rational> derivation({.threads = 1});
    for (const double spin : {0.0, -0.7}) {
        const double v = 0.05;
        const Factorized<double> model({.order = pn(6), .spin = spin}, Tabulated{});
        const Memory memory(model);
        for (const int l : {2, 4, 6})
            CHECK(error_beside(derivation.memory(l, pn(l == 6 ? 5 : 6), spin)(v), memory.mode(l, v),
                               memory.mode(2, v)) < 2e-14);
        const Waveform wave(model, {.theta = 1.2}, {.memory = memory});
        const ExpandedWaveform<double> expanded({.theta = 1.2, .order = pn(6), .spin = spin, .memory = true},
                                                Tabulated{});
        CHECK(relative_error(expanded(v, 0.3).plus, wave(v, 0.3).plus) < 1e-12);
    }
    // Wiseman and Will (1991), with the sign of our h+: 2 v^2 sin^2 (17 + cos^2) / 96.
    const auto newtonian = [](bool memory) {
        return ExpandedWaveform<double>({.theta = 1, .memory = memory}).H(pn(0), 0.1, 0).plus;
    };
    CHECK(relative_error(newtonian(true) - newtonian(false),
                         std::pow(std::sin(1), 2) * (17 + std::pow(std::cos(1), 2)) / 96) < 1e-14);
}

TEST_CASE("the memory has the precision of its type, and derivatives", "[memory]") {
    use_digits(36);
    const auto value = []<class T>(const T& spin) {
        return std::vector<T>{
            Memory(Taylor<T>({.order = pn(2), .l_max = 3, .spin = spin}), {.l_max = 2, .v_max = T(0.25)})
                .mode(2, T(0.25))};
    };
    CHECK(relative_error(value(0.5)[0], value(Real(0.5))[0]) < 1e-15);
    check_derivatives(value(variable(0)), 1e-12, [&](const Real& change) { return value(change); });
}

TEST_CASE("every waveform adds the same memory", "[memory]") {
    const Factorized<double> model({.l_max = 4, .spin = 0.5});
    const Trajectory path(model, {.mass_ratio = 1e-3, .start_radius = 8.0});
    const Memory memory(model);
    const Waveform wave(model, {.theta = 1, .phi = 2}, {.memory = true});
    const InspiralWaveform inspiral(path, model, {.theta = 1, .phi = 2, .memory = true});
    const Interpolated fast(model, {.v_min = 0.3, .v_max = path.end().v, .memory = true});
    for (const double share : {0.0, 0.6, 1.0}) {
        const auto [time, v, radius, phase] = path(share * path.end().time);
        double want = Waveform(model, {.theta = 1, .phi = 2})(v, phase).plus;
        for (int l = 2; l <= 8; ++l) want += memory.mode(l, v) * spin_weighted_harmonic(-2, l, 0, 1.0, 2.0).real();
        std::array<double, 2> batch{};
        evaluate(wave, {&v, 1}, {&phase, 1}, {batch.data(), 1}, {&batch[1], 1});
        CHECK(size_of(wave(v, phase).plus - want) < 1e-15);
        CHECK(size_of(batch[0] - want) < 1e-14);
        CHECK(size_of(inspiral(time).plus - want) < 1e-9);
        CHECK(size_of(InspiralMode(path, model, {.mode = {4, 0}, .memory = true})(time) - memory.mode(4, v)) < 1e-12);
        CHECK(relative_error(Memory(fast).mode(2, v), memory.mode(2, v)) < 1e-11);
    }
    CHECK(InspiralMode(path, model, {.mode = {2, 0}})(1.0) == 0.0);
    CHECK_REFUSED("memory = true", Memory(Interpolated(model, {.v_min = 0.3, .v_max = 0.4})));
    CHECK_REFUSED("that of the model", Waveform(Taylor<double>(), {}, {.memory = memory}));
    CHECK_REFUSED("v = 0.5", wave(0.5, 0));
}
