#include <atomic>
#include <future>
#include <pnmodes/system.hpp>

#include "../support/catch.hpp"

using namespace pnmodes;

namespace {

/// Of the duration, the last phase and the amplitudes along the way, each over what the cache promises.
long double error_of_cache(const ModelCache& cache, const System<double>& system,
                           const SignalOptions<double>& options) {
    const Signal want(system, options);
    const Signal got(system, cache(system, options));
    const OrbitState<double> first = want.trajectory()(0);
    const OrbitState<double> last = want.trajectory().end();
    Worst worst;
    worst.add(relative_error(got.trajectory().end().time, last.time) / 1e-13);
    worst.add(relative_error(got.trajectory().end().phase, last.phase) / 1e-13);
    for (const double share : {0.0, 0.3, 0.77, 1.0}) {
        const double v = first.v + share * (last.v - first.v);
        for (const auto [l, m] : want.amplitudes().mode_list())
            worst.add(relative_error(got.amplitudes().mode(l, -m, v, 1), want.amplitudes().mode(l, -m, v, 1)) / 1e-11);
    }
    return worst.value();
}

System<double> from_radius(double radius, double spin) {
    return {.mass = 1e6, .small_mass = 10, .spin = spin, .radius = radius};
}

} // namespace

TEST_CASE("a cache gives the signal of the model itself", "[system]") {
    const ModelCache cache;
    Seeded random(22);
    for (const double spin : {0.0, 1e-300, -1e-9, std::tanh(0.25), -0.99, -0.999, random.real(-0.9, 0.6)}) {
        INFO(spin);
        for (const ModelKind kind : {ModelKind::taylor, ModelKind::factorized})
            CHECK(error_of_cache(cache, from_radius(random.real(10, 90), spin), {{.model = kind, .l_max = 4}}) < 1);
    }
    const ModelOptions<double> exact{.l_max = 3};
    CHECK(error_of_cache(cache, from_radius(7, 0), {exact}) < 1);
    CHECK(error_of_cache(cache, from_radius(2, 0.98), {.amplitudes = exact, .flux_l_max = 2}) < 1);
    CHECK(error_of_cache(cache, from_radius(1e9, 0.3), {{.model = ModelKind::taylor, .l_max = 2}}) < 1);
}

TEST_CASE("a cache asks no model again for a cell that it has", "[system]") {
    std::atomic<int> calls = 0;
    const auto write = [&](const AnyModel<double>& model, double v, detail::SpinCells::Values out) {
        ++calls;
        model.modes(v, 0, out);
    };
    const detail::SpinCells cells(write, {2}, 1e-11);
    const detail::ModelsBySpin models([](double spin) { return Taylor<double>({.modes = {{2, 2}}, .spin = spin}); });
    const auto calls_for = [&](double spin, double v) {
        std::complex<double> h;
        detail::SpinCells::Slice(cells, models, spin)(v, {&h, 1});
        CHECK(relative_error(h, models(spin).mode(2, 2, v, 0)) < 1e-11);
        return calls.exchange(0);
    };
    CHECK(calls_for(0.3, 0.25) == 18 * 14);
    CHECK(calls_for(0.4, 0.24) == 0);
    CHECK(calls_for(0.995, 0.25) == 1); // beyond the cells

    const SignalOptions<double> cached = ModelCache()(from_radius(8, 0), SignalOptions<double>{});
    for (const ModelChoice<double>& choice : {cached.amplitudes.model, *cached.flux_model})
        CHECK(held_series_error(std::get<AnyModel<double>>(choice))); // which a model of the cache alone has
}

TEST_CASE("a cache tells the options of its models apart", "[system]") {
    const ModelCache cache;
    constexpr ModelKind factorized = ModelKind::factorized;
    const std::vector<Mode> two{{2, 2}, {3, 1}};
    const std::vector<SignalOptions<double>> all{
        {{.model = factorized, .modes = two}},
        {{.model = factorized, .modes = {{2, 2}, {3, 3}}}},
        {{.model = factorized, .order = pn(3), .modes = two}},
        {{.model = factorized, .rho_cut = RhoCut::flux, .modes = two}},
        {{.model = factorized, .modes = two, .horizon = true}},
        {.amplitudes = {.model = factorized, .modes = two}, .flux_model = ModelKind::taylor},
        {.amplitudes = {.model = factorized, .modes = two}, .flux_order = pn(7)},
        {.amplitudes = {.model = factorized, .modes = two}, .flux_l_max = 3},
        {.amplitudes = {.model = factorized, .modes = two}, .memory = true}};
    for (const SignalOptions<double>& options : all) CHECK(error_of_cache(cache, from_radius(8, 0), options) < 1);

    System<double> spinning = from_radius(8, 0);
    spinning.small_spin = 0.1;
    CHECK_FAILS(argument_error, "needs a two-body model", cache(spinning, all[0]));
    CHECK_FAILS(argument_error, "spin = 1", cache(from_radius(8, 1), all[0]));
    CHECK_FAILS(argument_error, "for the flux, l_max = 1", cache(from_radius(8, 0), {.flux_l_max = 1}));
}

TEST_CASE("no result of a cache depends on the order of the calls, or on their threads", "[system]") {
    const SignalOptions<double> options{{.model = ModelKind::taylor, .l_max = 3}};
    const auto strain = [&](const ModelCache& cache, double radius, double spin) {
        const System<double> system = from_radius(radius, spin);
        return Signal(system, cache(system, options)).waveform().value({1e5}).plus;
    };
    const ModelCache used;
    auto other = std::async(std::launch::async, [&] { return strain(used, 7, 0.31); });
    strain(used, 30, 0.3);
    CHECK(other.get() == strain(ModelCache(), 7, 0.31));
    CHECK(strain(used, 9, 0.35) == strain(ModelCache(), 9, 0.35));
}

TEST_CASE("a cache keeps the warning of a series that has diverged", "[system]") {
    const ModelCache cache;
    const SignalOptions<double> options{{.model = ModelKind::factorized, .l_max = 2}};
    for (const double spin : {-0.5, 0.97}) {
        const System<double> system = from_radius(9, spin);
        const Signal signal(system, cache(system, options));
        CHECK(std::ranges::count(signal.warnings(), WarningKind::diverged_series, &Warning::kind) ==
              (spin > 0 ? 1 : 0));
    }
}

TEST_CASE("l_max and modes choose among the amplitudes of an interpolant", "[system]") {
    const auto taylor = [](double spin) { return Taylor<double>({.order = pn(2), .spin = spin}); };
    const SpinInterpolated family(taylor, {.spin_min = 0.1, .spin_max = 0.2, .v_min = 0.3, .tolerance = 1e-11});
    const auto strain = [](const ModelOptions<double>& amplitudes) {
        return Signal(from_radius(7, 0.15), {.amplitudes = amplitudes, .theta = 1}).waveform().value({1e4}).cross;
    };
    const std::vector<Mode> chosen{{3, -3}, {2, 1}};
    constexpr ModelKind named = ModelKind::taylor;
    CHECK(relative_error(strain({.model = family, .modes = chosen}),
                         strain({.model = named, .order = pn(2), .modes = chosen})) < 1e-8);
    CHECK(relative_error(strain({.model = family, .l_max = 3}), strain({.model = named, .order = pn(2), .l_max = 3})) <
          1e-8);
    CHECK_FAILS(argument_error, "l_max <= 6 of this model", strain({.model = family, .l_max = 7}));
    CHECK_FAILS(argument_error, "(7, 7) is not among", strain({.model = family, .modes = {{7, 7}}}));
    CHECK_FAILS(argument_error, "cannot choose the flux",
                Inspiral<double>(from_radius(7, 0.15), {.model = family, .l_max = 3}));
}
