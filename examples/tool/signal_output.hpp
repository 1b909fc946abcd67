// Writes the waveform or the spectrum of a Signal or of a GenericSignal.
#pragma once

#include "columns.hpp"
#include "options.hpp"

namespace tool {

/// The options that every kind of signal has.
template <class Options>
void read_view_and_grid(const Arguments& arguments, Options& options) {
    const auto [theta, phi] = direction<double>(arguments);
    options.theta = theta;
    options.phi = phi;
    options.distance = optional_real<double>("--distance", arguments.distance).value_or(options.distance);
    options.dt = optional_real<double>("--dt", arguments.dt).value_or(options.dt);
    options.taper = optional_real<double>("--taper", arguments.taper).value_or(options.taper);
    if (!arguments.samples.empty())
        options.samples = parse_integer<std::uint64_t>("--samples", arguments.samples, 1, pnmodes::sample_limit);
    if (arguments.single_modes && arguments.model.modes.empty())
        throw std::invalid_argument("--single-modes needs at least one --mode L,M");
}

inline std::vector<std::string> column_names(const char* first, const std::vector<pnmodes::Mode>& modes) {
    std::vector<std::string> names{first};
    for (const auto [l, m] : modes)
        names.insert(names.end(), {fmt::format("h_{}_{}_re", l, m), fmt::format("h_{}_{}_im", l, m)});
    return names;
}

inline void split(const std::vector<std::complex<double>>& values, Columns::Block& block, std::size_t pair) {
    std::ranges::transform(values, block[2 * pair].begin(), [](std::complex<double> z) { return z.real(); });
    std::ranges::transform(values, block[2 * pair + 1].begin(), [](std::complex<double> z) { return z.imag(); });
}

/// Each is one mode, in time or in frequency.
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

/// The polarizations, or else the single modes.
template <class Signal>
pnmodes::Warnings write_waveform(Columns& columns, const Signal& signal, const std::vector<pnmodes::Mode>& modes) {
    const std::uint64_t rows = signal.sample_count();
    const double dt = signal.dt().value;
    if (!modes.empty()) {
        const auto each = signal.modes(modes);
        write_modes(columns, each.value, column_names("t", modes), rows, dt);
        return each.warnings;
    }
    const auto wave = signal.waveform();
    columns.write({"t", "plus", "cross"}, rows, dt, [&](std::uint64_t first, Columns::Block& block) {
        wave.value.sample_grid({dt}, first, block[0], block[1]);
    });
    return wave.warnings;
}

template <class Signal>
pnmodes::Warnings write_spectrum(Columns& columns, const Signal& signal, const std::vector<pnmodes::Mode>& modes,
                                 const Arguments& arguments) {
    using namespace pnmodes;
    const double df = arguments.df.empty() ? signal.df().value : parse_positive<double>("--df", arguments.df);
    const double f_max =
        arguments.f_max.empty() ? 0.5 / signal.dt().value : parse_positive<double>("--f-max", arguments.f_max);
    const double steps = std::floor(f_max / df * (1 + 1e-15));
    if (!(steps < static_cast<double>(sample_limit)))
        throw std::invalid_argument(
            fmt::format("--f-max over --df is {:.3g} rows, and the limit is {}", steps, sample_limit));
    const std::uint64_t rows = static_cast<std::uint64_t>(steps) + 1;

    Warnings warnings;
    if (!modes.empty()) {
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
    return warnings;
}

} // namespace tool
