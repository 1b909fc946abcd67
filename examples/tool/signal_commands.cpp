// The commands that write the signal of an inspiral: waveform in time, and spectrum in frequency.
#include "models.hpp"
#include "report.hpp"
#include "signal_output.hpp"

namespace tool {
namespace {

using namespace pnmodes;

/// The modes that get columns of their own.
std::vector<Mode> single_modes(const Arguments& arguments) {
    return arguments.single_modes ? chosen_modes(arguments.model) : std::vector<Mode>();
}

SignalOptions<double> signal_options(const Arguments& arguments) {
    const ModelOptions<double> flux = model_options<double>(arguments.second_model);
    SignalOptions<double> options{.amplitudes = model_options<double>(arguments.model),
                                  .flux_order = flux.order,
                                  .flux_l_max = flux.l_max,
                                  .memory = arguments.memory,
                                  .tolerance = optional_real<double>("--tolerance", arguments.tolerance)};
    if (arguments.single_modes && !arguments.model.interpolant.empty()) options.amplitudes.modes.clear();
    if (!arguments.second_model.name.empty()) options.flux_model = flux.model;
    read_view_and_grid(arguments, options);
    return options;
}

void report(const Warnings& warnings, const Signal<double>& signal, const Arguments& arguments) {
    status_line().say(warning_lines(warnings, arguments) +
                      ending_line(signal.ending(), signal.binary(), signal.trajectory().end()));
}

} // namespace

void waveform_command(const Arguments& arguments) {
    const std::vector<Mode> modes = single_modes(arguments);
    Columns columns(arguments.output);
    const Signal signal(system_of<double>(arguments), signal_options(arguments));
    report(write_waveform(columns, signal, modes), signal, arguments);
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
    report(write_spectrum(columns, signal, modes, arguments), signal, arguments);
}

} // namespace tool
