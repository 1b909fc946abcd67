#include <pnmodes/system.hpp>

#include "../support/derivatives.hpp"

using namespace pnmodes;

namespace {

const System<double> light{.mass = 150, .small_mass = 0.1, .spin = 0.6, .frequency = 25};
const ModelOptions<double> quick{.model = ModelKind::factorized, .l_max = 4};

template <class Change>
System<double> changed(System<double> system, Change change) {
    change(system);
    return system;
}

template <class Call>
argument_error::Argument refused_argument(Call call) {
    try {
        call();
    } catch (const argument_error& error) {
        return error.argument();
    }
    return {"none"};
}

bool has(const Warnings& warnings, WarningKind kind) { return std::ranges::count(warnings, kind, &Warning::kind) > 0; }

} // namespace

TEST_CASE("a signal is its parts, with the flux and the memory of the whole model", "[system]") {
    const Binary binary(SolarMasses{150.0}, SolarMasses{0.1});
    const Factorized<double> whole({.spin = 0.6});
    const Trajectory path(whole, {.mass_ratio = binary.mass_ratio(), .start_v = binary.velocity({25}), .phase = 1});
    const InspiralWaveform want(path, Factorized<double>({.l_max = 4, .spin = 0.6}),
                                {.theta = 1, .memory = Memory(whole)}, binary, Megaparsecs{1000.0});
    const Signal signal(changed(light, [](auto& system) { system.phase = 1; }),
                        {.amplitudes = quick, .theta = 1, .memory = true, .dt = 1e-3});
    const auto [wave, warnings] = signal.waveform();
    CHECK(relative_error(wave(Seconds{3.0}).plus, want(Seconds{3.0}).plus) < 1e-9);
    CHECK(signal.sample_count() == want.sample_count({1e-3}));
    CHECK(signal.ending() == Ending::isco);
    CHECK(warnings.empty());
}

TEST_CASE("an inspiral has derivatives in its system's parameters", "[system]") {
    const auto duration = []<class T>(const T& mass) {
        const Inspiral<T> inspiral({.mass = mass, .small_mass = T(0.1), .frequency = T(25)},
                                   {.model = ModelKind::taylor, .order = pn(2)});
        return inspiral.binary().seconds(inspiral.trajectory().end().time).value;
    };
    CHECK(relative_error(duration(variable(150)).derivative(1), (duration(150.0001) - duration(149.9999)) / 2e-4) <
          1e-7);
}

TEST_CASE("the phase may be set before the start, after the end, or at the end", "[system]") {
    const auto phase_at_30_hertz = [](System<double> system) {
        system.phase = 0.5;
        const Inspiral inspiral(system, quick);
        return inspiral.trajectory().at_velocity(inspiral.binary().velocity({30})).phase;
    };
    const Inspiral whole(changed(light, [](auto& system) { system.frequency = 10; }), quick);
    const auto between = [&](double v) {
        return whole.trajectory().at_velocity(whole.binary().velocity({30})).phase -
               whole.trajectory().at_velocity(v).phase;
    };
    for (const double reference : {10.0, 25.0, 40.0}) {
        const System<double> system =
            changed(light, [&](auto& own) { own.end_frequency = 35, own.reference_frequency = reference; });
        CHECK(size_of(phase_at_30_hertz(system) - 0.5 - between(whole.binary().velocity({reference}))) < 1e-9);
    }
    CHECK(size_of(phase_at_30_hertz(changed(light, [](auto& own) { own.reference_at_end = true; })) - 0.5 -
                  between(whole.trajectory().end().v)) < 1e-9);
}

TEST_CASE("every harmonic fills a band, which leaves the end and the phase as they were", "[system]") {
    const System<double> system = changed(light, [](auto& own) { own.years = 1e-7, own.reference_time = 1; });
    const Signal given(system, {.amplitudes = quick});
    const Signal filled(system, {.amplitudes = quick, .fill_band = true});
    CHECK(relative_error(filled.trajectory().end().v, given.trajectory().end().v) < 1e-14);
    CHECK(size_of(filled.trajectory().end().phase - given.trajectory().end().phase) < 1e-9);
    const std::array<Mode, 1> mode{{{4, -4}}};
    const Signal earlier(changed(light, [](auto& own) { own.frequency = 10; }), {.amplitudes = quick});
    CHECK(given.mode_spectra(mode).value[0](Hertz{25.0}) == 0.0);
    CHECK(relative_error(abs(filled.mode_spectra(mode).value[0](Hertz{25.0})),
                         abs(earlier.mode_spectra(mode).value[0](Hertz{25.0}))) < 1e-8);

    const Interpolated late(Factorized<double>({.l_max = 4, .spin = 0.6}), {.v_min = 0.35, .v_max = 0.51});
    CHECK(
        has(Signal(light, {.amplitudes = {.model = late}, .fill_band = true}).warnings(), WarningKind::late_harmonics));
    CHECK(!has(filled.warnings(), WarningKind::late_harmonics));
}

TEST_CASE("a refusal names the user's option, in the user's units", "[system]") {
    const auto of_system = [](auto change) {
        return refused_argument([&] { Inspiral(changed(light, change), quick); });
    };
    const auto late = of_system([](auto& system) { system.frequency = 70; });
    CHECK((late.name == "frequency" && late.value == 70 && late.range.starts_with("from 0 to 53.2")));
    CHECK(of_system([](auto& system) { system.end_frequency = 20; }).range.starts_with("end_frequency > 25 Hz"));
    CHECK(of_system([](auto& system) { system.reference_frequency = 70; }).name == "reference_frequency");
    CHECK(of_system([](auto& system) { system.reference_time = 1e9; }).name == "reference_time");
    CHECK(of_system([](auto& system) { system.years = std::nan(""); }).name == "years");
    const auto of_options = [](const SignalOptions<double>& options) {
        return refused_argument([&] { Signal(light, options); }).name;
    };
    CHECK(of_options({.flux_order = pn(3)}) == "flux_order");
    CHECK(of_options({.amplitudes = {.order = pn(3)}}) == "order");
    CHECK(of_options({.amplitudes = {.model = ModelKind::taylor, .order = pn(13)}}) == "order");
    CHECK(of_options({.amplitudes = {.model = Taylor<double>()}}) == "spin");
    CHECK(of_options({.amplitudes = {.model = Taylor<double>({.spin = 0.6}), .l_max = 14}}) == "l_max");
    CHECK(of_options({.samples = 0}) == "samples");
}

TEST_CASE("the warning of a cut flux gives about the phase that is lost", "[system]") {
    const System<double> system{.mass = 1e6, .small_mass = 10, .spin = 0.5, .radius = 9, .years = 1};
    const Inspiral whole(system, {});
    CHECK(whole.warnings().empty());
    for (const int l_max : {2, 5, 8}) {
        const Inspiral cut(system, {.model = Teukolsky<double>({.l_max = l_max, .spin = 0.5})});
        const double lost = dephasing(whole.trajectory(), cut.trajectory(), 2, cut.trajectory().end().time);
        REQUIRE(has(cut.warnings(), WarningKind::cut_flux));
        const double estimate = std::stod(cut.warnings()[0].figures.substr(std::string("roughly ").size()));
        INFO(estimate << " for " << lost);
        CHECK(size_of(std::log2(estimate / lost)) < 1);
    }
}
