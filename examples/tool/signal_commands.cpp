// The commands that write the signal of an inspiral: waveform in time, and spectrum in frequency.
#include "columns.hpp"
#include "models.hpp"
#include "report.hpp"

namespace tool {
namespace {

using namespace pnmodes;

/// The modes that get columns of their own.
std::vector<Mode> single_modes(const Arguments& arguments) {
    if (!arguments.single_modes) return {};
    if (arguments.model.modes.empty()) throw std::invalid_argument("--single-modes needs at least one --mode L,M");
    return chosen_modes(arguments.model);
}

SignalOptions<double> signal_options(const Arguments& arguments) {
    const ModelOptions<double> flux = model_options<double>(arguments.second_model);
    const auto [theta, phi] = direction<double>(arguments);
    SignalOptions<double> options{.amplitudes = model_options<double>(arguments.model),
                                  .flux_order = flux.order,
                                  .flux_l_max = flux.l_max,
                                  .theta = theta,
                                  .phi = phi,
                                  .memory = arguments.memory,
                                  .tolerance = optional_real<double>("--tolerance", arguments.tolerance)};
    if (arguments.single_modes && !arguments.model.interpolant.empty()) options.amplitudes.modes.clear();
    if (!arguments.second_model.name.empty()) options.flux_model = flux.model;
    options.distance = optional_real<double>("--distance", arguments.distance).value_or(options.distance);
    options.dt = optional_real<double>("--dt", arguments.dt).value_or(options.dt);
    options.taper = optional_real<double>("--taper", arguments.taper).value_or(options.taper);
    if (!arguments.samples.empty())
        options.samples = parse_integer<std::uint64_t>("--samples", arguments.samples, 1, sample_limit);
    return options;
}

void report(const Warnings& warnings, const Signal<double>& signal, const Arguments& arguments) {
    status_line().say(warning_lines(warnings, arguments) +
                      ending_line(signal.ending(), signal.binary(), signal.trajectory().end()));
}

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
void write_modes(Columns& columns, const std::vector<Each>& each, const std::vector<std::string>& names,
                 std::uint64_t rows, double step) {
    columns.write(names, rows, step, [&](std::uint64_t first, Columns::Block& block) {
        std::vector<std::complex<double>> values(block[0].size());
        for (std::size_t k = 0; k < each.size(); ++k) {
            each[k].sample_grid({step}, first, values);
            split(values, block, k);
        }
    });
}

} // namespace

void waveform_command(const Arguments& arguments) {
    const std::vector<Mode> modes = single_modes(arguments);
    Columns columns(arguments.output);
    const Signal signal(system_of<double>(arguments), signal_options(arguments));
    const std::uint64_t rows = signal.sample_count();
    const double dt = signal.dt().value;
    if (arguments.single_modes) {
        const auto each = signal.modes(modes);
        write_modes(columns, each.value, column_names("t", modes), rows, dt);
        return report(each.warnings, signal, arguments);
    }
    const auto wave = signal.waveform();
    columns.write({"t", "plus", "cross"}, rows, dt, [&](std::uint64_t first, Columns::Block& block) {
        wave.value.sample_grid({dt}, first, block[0], block[1]);
    });
    report(wave.warnings, signal, arguments);
}

void spectrum_command(const Arguments& arguments) {
    const std::vector<Mode> modes = single_modes(arguments);
    for (const auto [l, m] : modes) {
        if (m > 0)
            reject("--mode", fmt::format("{},{}", l, m),
                   fmt::format("its spectrum lies at negative frequencies; ask for {},{}, its mirror image", l, -m));
    }
    Columns columns(arguments.output);
    const Signal signal(system_of<double>(arguments), signal_options(arguments));
    const double df = arguments.df.empty() ? signal.df().value : parse_positive<double>("--df", arguments.df);
    const double f_max =
        arguments.f_max.empty() ? 0.5 / signal.dt().value : parse_positive<double>("--f-max", arguments.f_max);
    const double steps = std::floor(f_max / df * (1 + 1e-15));
    if (!(steps < static_cast<double>(sample_limit)))
        throw std::invalid_argument(
            fmt::format("--f-max over --df is {:.3g} rows, and the limit is {}", steps, sample_limit));
    const std::uint64_t rows = static_cast<std::uint64_t>(steps) + 1;

    Warnings warnings;
    if (arguments.single_modes) {
        const auto each = signal.mode_spectra(modes);
        write_modes(columns, each.value, column_names("f", modes), rows, df);
        warnings = each.warnings;
    } else {
        const auto spectrum = signal.spectrum();
        columns.write({"f", "plus_re", "plus_im", "cross_re", "cross_im"}, rows, df,
                      [&](std::uint64_t first, Columns::Block& block) {
                          std::vector<std::complex<double>> plus(block[0].size());
                          std::vector<std::complex<double>> cross(plus.size());
                          spectrum.value.sample_grid({df}, first, plus, cross);
                          split(plus, block, 0);
                          split(cross, block, 1);
                      });
        warnings = spectrum.warnings;
    }
    detail::append(warnings, signal.bands(modes).grid_warnings(df, rows));
    report(warnings, signal, arguments);
}

} // namespace tool
