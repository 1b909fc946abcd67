// The commands that write the signal of an inspiral: waveform in time, and spectrum in frequency.
#include "columns.hpp"
#include "observer.hpp"
#include "system.hpp"

namespace tool {
namespace {

using namespace pnmodes;

ModelArguments flux_arguments(const Arguments& arguments) {
    ModelArguments flux = arguments.second_model;
    if (flux.name.empty()) {
        flux.name = arguments.model.name;
        flux.rho_cut = arguments.model.rho_cut;
        flux.interpolant = arguments.model.interpolant;
        if (flux.order.empty()) flux.order = arguments.model.order;
    }
    if (!flux.interpolant.empty() && !(flux.order + flux.l_max).empty())
        throw std::invalid_argument("the flux of an --interpolant is fixed; for another, give --flux-model");
    return flux;
}

ModelArguments amplitude_arguments(const Arguments& arguments) {
    ModelArguments amplitudes = arguments.model;
    if (amplitudes.name == "teukolsky" && amplitudes.l_max.empty() && amplitudes.modes.empty()) amplitudes.l_max = "13";
    if (arguments.single_modes && amplitudes.modes.empty())
        throw std::invalid_argument("--single-modes needs at least one --mode L,M");
    if (!amplitudes.interpolant.empty() && !amplitudes.modes.empty() && !arguments.single_modes)
        throw std::invalid_argument("an --interpolant sums all its modes; --mode goes with --single-modes");
    return amplitudes;
}

/// What the two commands share. --samples ends the inspiral at the last sample, so that a taper ends there too.
struct Signal {
    explicit Signal(const Arguments& arguments)
        : system(arguments), dt(parse_positive<double>("--dt", arguments.dt)),
          distance{parse_positive<double>("--distance", arguments.distance)}, options(options_of(arguments)),
          samples(samples_of(arguments)), columns(arguments.output),
          model(Models<double>::make(amplitude_arguments(arguments), system.spin, Use::amplitudes)),
          path(follow(flux_arguments(arguments))) {
        const double half = system.binary.seconds(path.end().time).value / 2;
        if (options.taper > half * (1 + 2e-16))
            reject("--taper", arguments.taper, fmt::format("must be at most half of the signal, {:.9g} s", half));
    }

    [[nodiscard]] InspiralModeOptions<double> options_of(Mode mode) const {
        return {mode, options.tolerance, options.memory, options.taper, options.padded};
    }

    System<double> system;
    double dt;
    Megaparsecs<double> distance;
    InspiralWaveformOptions<double> options;
    std::optional<std::uint64_t> samples;
    Columns columns;
    AnyModel<double> model;
    Trajectory<double> path;

private:
    static InspiralWaveformOptions<double> options_of(const Arguments& arguments) {
        const auto [theta, phi] = direction<double>(arguments);
        InspiralWaveformOptions<double> chosen{
            .theta = theta, .phi = phi, .taper = parse_real<double>("--taper", arguments.taper), .padded = true};
        if (chosen.taper < 0) reject("--taper", arguments.taper, "must not be negative");
        if (!arguments.tolerance.empty()) {
            const auto tolerance = parse_real<double>("--tolerance", arguments.tolerance);
            chosen.tolerance = blaming("--tolerance", arguments.tolerance,
                                       [&] { return detail::checked_tolerance("waveform", tolerance); });
        }
        return chosen;
    }

    static std::optional<std::uint64_t> samples_of(const Arguments& arguments) {
        if (arguments.samples.empty()) return {};
        return parse_integer<std::uint64_t>("--samples", arguments.samples, 1, sample_limit);
    }

    [[nodiscard]] Trajectory<double> follow(const ModelArguments& flux) const {
        const AnyModel<double> driver = Models<double>::make(flux, system.spin, Use::flux);
        Trajectory<double> whole = system.follow(driver, flux);
        const double last =
            system.binary.time({static_cast<double>(std::max<std::uint64_t>(samples.value_or(0), 2) - 1) * dt});
        if (!samples || last >= whole.end().time) return whole;
        System<double> cut = system;
        cut.options = {
            .mass_ratio = cut.options.mass_ratio, .start_v = whole(0).v, .duration = last, .phase = whole(0).phase};
        return cut.follow(driver, flux);
    }
};

std::vector<std::string> column_names(const char* first, const std::vector<Mode>& modes) {
    std::vector<std::string> names{first};
    for (const auto [l, m] : modes)
        names.insert(names.end(), {fmt::format("h_{}_{}_re", l, m), fmt::format("h_{}_{}_im", l, m)});
    return names;
}

void split(const std::vector<std::complex<double>>& values, Columns::Block& block, std::size_t pair) {
    std::ranges::transform(values, block[2 * pair].begin(), [](std::complex<double> z) { return z.real(); });
    std::ranges::transform(values, block[2 * pair + 1].begin(), [](std::complex<double> z) { return z.imag(); });
}

/// Each is an InspiralMode or an InspiralModeSpectrum.
template <class Each>
void write_modes(Signal& signal, const std::vector<Each>& each, const std::vector<std::string>& names,
                 std::uint64_t rows, double step) {
    signal.columns.write(names, rows, step, [&](std::uint64_t first, Columns::Block& block) {
        std::vector<std::complex<double>> values(block[0].size());
        for (std::size_t k = 0; k < each.size(); ++k) {
            each[k].sample_grid({step}, first, values);
            split(values, block, k);
        }
    });
}

} // namespace

void waveform_command(const Arguments& arguments) {
    Signal signal(arguments);
    const Binary<double>& binary = signal.system.binary;
    const double dt = signal.dt;
    const double last_v = signal.path.end().v;
    if (arguments.memory) {
        ModelArguments source = arguments.model;
        source.horizon = arguments.second_model.horizon;
        signal.options.memory = Models<double>::memory(source, signal.system.spin, last_v);
    }
    const auto rows = [&](const auto& wave) {
        return signal.samples ? *signal.samples
                              : blaming("--dt", arguments.dt, [&] { return wave.sample_count({dt}); });
    };
    int highest = 0;
    if (arguments.single_modes) {
        const std::vector<Mode> modes = chosen_modes(arguments.model);
        std::vector<InspiralMode<double, Seconds<double>>> each;
        for (const Mode& mode : modes) {
            each.emplace_back(signal.path, signal.model, signal.options_of(mode), binary, signal.distance);
            highest = std::max(highest, std::abs(mode.m));
        }
        write_modes(signal, each, column_names("t", modes), rows(each[0]), dt);
    } else {
        const InspiralWaveform wave(signal.path, signal.model, signal.options, binary, signal.distance);
        signal.columns.write({"t", "plus", "cross"}, rows(wave), dt, [&](std::uint64_t first, Columns::Block& block) {
            wave.sample_grid({dt}, first, block[0], block[1]);
        });
        warn_of_direction(arguments);
        highest = highest_harmonic(signal.model, last_v, signal.options.theta, signal.options.tolerance.value_or(1e-9));
    }
    if (const double frequency = highest * binary.frequency(last_v, signal.system.spin).value; dt * frequency > 1)
        warn(fmt::format("--dt {} aliases the harmonic m = {}, which needs {:.3g} s or less", dt, highest,
                         1 / frequency));
    status_line().say(signal.system.note(signal.path));
}

void spectrum_command(const Arguments& arguments) {
    const std::vector<Mode> modes = arguments.single_modes ? chosen_modes(arguments.model) : std::vector<Mode>{};
    for (const auto [l, m] : modes) {
        if (m > 0)
            reject("--mode", fmt::format("{},{}", l, m),
                   fmt::format("its spectrum lies at negative frequencies; ask for {},{}, its mirror image", l, -m));
    }
    Signal signal(arguments);
    const Binary<double>& binary = signal.system.binary;
    const double length = signal.samples ? static_cast<double>(*signal.samples) * signal.dt
                                         : binary.seconds(signal.path.end().time).value;
    const double df = arguments.df.empty() ? 1 / length : parse_positive<double>("--df", arguments.df);
    const double f_max = arguments.f_max.empty() ? 0.5 / signal.dt : parse_positive<double>("--f-max", arguments.f_max);
    const double steps = std::floor(f_max / df * (1 + 1e-15));
    if (!(steps < static_cast<double>(sample_limit)))
        throw std::invalid_argument(
            fmt::format("--f-max over --df is {:.3g} rows, and the limit is {}", steps, sample_limit));
    const std::uint64_t rows = static_cast<std::uint64_t>(steps) + 1;

    if (arguments.single_modes) {
        std::vector<InspiralModeSpectrum<double, Hertz<double>>> each;
        each.reserve(modes.size());
        for (const Mode& mode : modes)
            each.emplace_back(signal.path, signal.model, signal.options_of(mode), binary, signal.distance);
        write_modes(signal, each, column_names("f", modes), rows, df);
    } else {
        const InspiralSpectrum spectrum(signal.path, signal.model, signal.options, binary, signal.distance);
        signal.columns.write({"f", "plus_re", "plus_im", "cross_re", "cross_im"}, rows, df,
                             [&](std::uint64_t first, Columns::Block& block) {
                                 std::vector<std::complex<double>> plus(block[0].size());
                                 std::vector<std::complex<double>> cross(plus.size());
                                 spectrum.sample_grid({df}, first, plus, cross);
                                 split(plus, block, 0);
                                 split(cross, block, 1);
                             });
        warn_of_direction(arguments);
    }
    if (arguments.memory) warn("the memory has no stationary point, and is left out of a spectrum");
    status_line().say(signal.system.note(signal.path));
}

} // namespace tool
