// The commands for an inspiral on eccentric or inclined orbits: inspiral, waveform and spectrum with --p.
#include <instances/generic_taylor.hpp>
#include <pnmodes/generic_inspiral.hpp>

#include "generic_options.hpp"
#include "report.hpp"
#include "signal_output.hpp"
#include "table.hpp"

namespace tool {
namespace {

using namespace pnmodes;

GenericSystem generic_system(const Arguments& arguments) {
    return {.mass = parse_real<double>("--mass", arguments.mass),
            .small_mass = parse_real<double>("--small-mass", arguments.small_mass),
            .spin = parse_spin<double>("--spin", arguments.spin),
            .p = parse_real<double>("--p", arguments.p),
            .e = parse_real<double>("--e", arguments.e),
            .x = parse_real<double>("--x", arguments.x),
            .phase = parse_angle<double>("--phase", arguments.phase),
            .phase_theta = parse_angle<double>("--phase-theta", arguments.phase_theta),
            .phase_r = parse_angle<double>("--phase-r", arguments.phase_r),
            .years = optional_real<double>("--years", arguments.years),
            .backward = arguments.backward};
}

/// `flux` holds the options of the model that drives the inspiral.
GenericSignalOptions trajectory_options(const Arguments& arguments, const ModelArguments& flux) {
    GenericSignalOptions options{
        .flux_l_max = optional_l_max(flux), .threads = parse_threads(arguments), .progress = progress_bar("solving")};
    options.model = generic_model_kind("--model", arguments.model.name);
    options.order = optional_order(arguments.model);
    options.e_order = optional_e_order(arguments.model);
    if (!arguments.second_model.name.empty())
        options.flux_model = generic_model_kind("--flux-model", arguments.second_model.name);
    options.flux_order = optional_order(arguments.second_model);
    options.horizon = arguments.model.horizon.value_or(options.horizon);
    options.rate_tolerance =
        optional_real<double>("--rate-tolerance", arguments.rate_tolerance).value_or(options.rate_tolerance);
    return options;
}

GenericSignalOptions generic_signal_options(const Arguments& arguments) {
    GenericSignalOptions options = trajectory_options(arguments, arguments.second_model);
    options.l_max = optional_l_max(arguments.model);
    const std::vector<std::string>& modes = arguments.model.modes;
    const auto is_harmonic = [](const std::string& typed) { return parts_of_mode(typed).size() == 4; };
    for (const std::string& mode : modes) {
        if (is_harmonic(mode) != is_harmonic(modes[0]))
            reject("--mode", mode, "write every mode as L,M, or all as L,M,K,N");
    }
    if (!modes.empty() && is_harmonic(modes[0])) {
        options.indices = chosen_harmonics(arguments);
    } else {
        options.modes = chosen_modes(arguments.model);
    }
    options.tolerance = optional_real<double>("--tolerance", arguments.tolerance).value_or(options.tolerance);
    read_view_and_grid(arguments, options);
    return options;
}

std::string generic_ending(const GenericSignal& signal) {
    const GenericOrbitState end = signal.trajectory().end();
    return fmt::format("ended at the {} after {:.6g} years, at p = {:.6g}, e = {:.6g} and x = {:.6g}\n",
                       cause_of(signal.ending()), signal.duration().value / years(1.0).value, end.p, end.e, end.x);
}

/// write(columns, signal, single modes) returns the warnings.
template <class Writer>
void write_signal(const Arguments& arguments, Writer write) {
    const GenericSignalOptions options = generic_signal_options(arguments);
    std::vector<Mode> single = options.modes;
    for (const HarmonicIndex& index : options.indices) {
        if (std::ranges::count(single, Mode{index.l, index.m}) == 0) single.push_back({index.l, index.m});
    }
    if (arguments.single_modes) detail::refuse_direction_of_modes("GenericSignal", options);
    if (!arguments.single_modes) single.clear();
    Columns columns(arguments.output);
    const GenericSignal signal(generic_system(arguments), options);
    status_line().say(warning_lines(write(columns, signal, single), arguments) + generic_ending(signal));
}

} // namespace

void generic_inspiral_command(const Arguments& arguments) {
    const int points = parse_points(arguments);
    const GenericSignal signal(generic_system(arguments), trajectory_options(arguments, arguments.model));
    Table<double> table{
        "t,p,e,x,phase,phase_theta,phase_r", {}, warning_lines(signal.warnings(), arguments) + generic_ending(signal)};
    for (const double time : row_times(points, signal.trajectory().end().time)) {
        const auto [t, p, e, x, phases] = signal.trajectory()(time);
        table.rows.push_back({"", {signal.binary().seconds(t).value, p, e, x, phases.phi, phases.theta, phases.r}});
    }
    print_doubles(table);
}

void generic_waveform_command(const Arguments& arguments) { write_signal(arguments, write_waveform<GenericSignal>); }

void generic_spectrum_command(const Arguments& arguments) {
    for (const auto& [option, text] :
         std::array{std::pair("--df", arguments.df), std::pair("--f-max", arguments.f_max)}) {
        if (!text.empty()) parse_positive<double>(option, text); // before the long work
    }
    write_signal(arguments, [&](Columns& columns, const GenericSignal& signal, const std::vector<Mode>& single) {
        return write_spectrum(columns, signal, single, arguments);
    });
}

} // namespace tool
