// The pnmodes command: its options and its help.
#include <CLI/CLI.hpp>
#include <algorithm>
#include <csignal>
#include <cstdio>
#include <exception>
#include <list>
#include <string>

#include "arguments.hpp"

namespace {

using tool::Arguments;
using Names = std::vector<std::string>;

/// One subcommand, with its own arguments and defaults.
class Command {
public:
    Command(CLI::App& app, const char* name, const char* description, void (*run)(const Arguments&))
        : app_(app.add_subcommand(name, description)) {
        app_->callback([this, run] { run(arguments); });
    }

    /// A number, kept as text.
    CLI::Option* number(const std::string& name, std::string& text, const std::string& type,
                        const std::string& help) const {
        const auto has_text = [](const std::string& value) { return value.empty() ? "needs a value" : ""; };
        return app_->add_option(name, text, help)
            ->type_name(type)
            ->check(CLI::Validator(has_text, ""))
            ->default_str(text);
    }

    CLI::Option* choice(const std::string& name, std::string& text, const Names& names, const std::string& help) const {
        return app_->add_option(name, text, help)->type_name("")->check(CLI::IsMember(names))->default_str(text);
    }

    void flag(const std::string& name, std::optional<bool>& value, const std::string& help) const {
        auto* on = app_->add_flag_callback("--" + name, [&value] { value = true; }, help);
        app_->add_flag_callback("--no-" + name, [&value] { value = false; }, "Leave it out")->excludes(on);
    }

    void order() { number("--order", arguments.model.order, "N", "PN order, from 0 to 40 in halves (default 5.5)"); }

    void digits() {
        number("--digits", arguments.digits, "D", "Print D correct digits, up to 5000 (default: work in double)");
    }

    CLI::Option* modes(const std::string& help) {
        return app_->add_option("--mode", arguments.model.modes, help)->type_name("L,M")->allow_extra_args(false);
    }

    void one_mode(const std::string& help) {
        modes(help)->expected(1)->multi_option_policy(CLI::MultiOptionPolicy::Throw);
    }

    /// Returns --l-max.
    CLI::Option* model(const char* preset, const Names& names, const std::string& l_max_default) {
        arguments.model.name = preset;
        choice("--model", arguments.model.name, names, "Where the modes come from");
        order();
        choice("--rho-cut", arguments.model.rho_cut, {"waveform", "flux"},
               "Cut each factorized rho for the waveform (default) or for the flux");
        return number("--l-max", arguments.model.l_max, "L",
                      "Take every mode up to this l (default: 2N + 2, or " + l_max_default + " for teukolsky)");
    }

    void orbit(const Names& names, const std::string& mode_help) {
        number("--v", arguments.v, "V", "Orbital speed, 0 < v < 1/sqrt(3)");
        number("--radius", arguments.radius, "R", "Orbital radius in units of M, in place of --v");
        number("--phase", arguments.phase, "RAD", "The particle's azimuth at retarded time");
        auto* l_max = model("taylor", names, "20");
        modes(mode_help)->excludes(l_max);
        digits();
    }

    void direction() {
        number("--theta", arguments.theta, "RAD", "The observer's angle from the orbital angular momentum");
        number("--phi", arguments.phi, "RAD", "The observer's azimuth");
    }

    void binary() {
        number("--mass", arguments.mass, "MSUN", "The black hole's mass, in solar masses")->required();
        number("--small-mass", arguments.small_mass, "MSUN", "The particle's mass, in solar masses")->required();
        number("--radius", arguments.radius, "R", "Start at this radius, in units of M");
        number("--frequency", arguments.frequency, "HZ", "Or start at this frequency of the m = 2 waves");
        number("--years-to-isco", arguments.years_to_isco, "YEARS", "Or start this long before the ISCO");
        number("--years", arguments.years, "YEARS", "Stop after this long (default: at the ISCO)");
    }

    void rows() {
        number("--points", arguments.points, "COUNT", "Rows to print, evenly spaced in time");
        digits();
    }

    Arguments arguments;

private:
    CLI::App* app_;
};

void add_commands(CLI::App& app, std::list<Command>& commands) {
    const Names models{"taylor", "factorized", "teukolsky"};
    const std::string horizon_help = "Count the horizon flux (the default for teukolsky, and above 5.5PN)";

    commands.emplace_back(app, "modes", "The modes r h_lm / mu: l,m,re,im", tool::modes_command)
        .orbit(models, "A mode to print; may be repeated");

    Command& polarizations =
        commands.emplace_back(app, "polarizations", "h+ and hx, times r / mu: plus,cross", tool::polarizations_command);
    polarizations.orbit({"taylor", "factorized", "teukolsky", "expanded"},
                        "Sum only these modes, each with both signs of m");
    polarizations.direction();

    Command& flux = commands.emplace_back(
        app, "flux", "The energy flux over (mu/M)^2: infinity, and horizon where the model has it", tool::flux_command);
    flux.orbit(models, "Sum only these signed modes");
    flux.number("--tolerance", flux.arguments.tolerance, "TOL", "For teukolsky: sum in l to this relative error")
        ->excludes("--mode", "--l-max");

    Command& series = commands.emplace_back(app, "series", "A PN series to any order: v_power,lnv_power,coefficient",
                                            tool::series_command);
    series
        .choice("--quantity", series.arguments.quantity, {"H_hat", "psi", "rho", "delta", "flux", "horizon_flux"},
                "Which series")
        ->required();
    series.one_mode("The signed mode; without it, a flux is the total");
    series.order();
    series.digits();
    series.choice("--format", series.arguments.format, {"csv", "latex", "mathematica", "sympy", "cpp"},
                  "Decimals, or an exact expression");

    Command& inspiral = commands.emplace_back(
        app, "inspiral", "An adiabatic inspiral: t (s),radius,phase,v,frequency (Hz)", tool::inspiral_command);
    inspiral.binary();
    inspiral.model("teukolsky", models, "30");
    inspiral.flag("horizon", inspiral.arguments.model.horizon, horizon_help);
    inspiral.rows();

    Command& waveform =
        commands.emplace_back(app, "waveform", "The strain of an inspiral: t (s),plus,cross", tool::waveform_command);
    auto& flux_model = waveform.arguments.second_model;
    waveform.binary();
    auto* l_max = waveform.model("teukolsky", models, "13");
    waveform.modes("Sum only these modes, each with both signs of m")->excludes(l_max);
    waveform.choice("--flux-model", flux_model.name, models,
                    "The model that drives the inspiral (default: --model and --order)");
    waveform.number("--flux-order", flux_model.order, "N", "Its PN order");
    waveform.number("--flux-l-max", flux_model.l_max, "L", "Its highest l (default: 2N + 2, or 30 for teukolsky)");
    waveform.flag("horizon", flux_model.horizon, horizon_help);
    waveform.number("--dt", waveform.arguments.dt, "SECONDS", "The time between samples");
    waveform.number("--distance", waveform.arguments.distance, "MPC", "The distance to the source");
    waveform.direction();
    waveform.number("--tolerance", waveform.arguments.tolerance, "TOL",
                    "Of the interpolation, relative to the peak (default 1e-9)");
    waveform.number("--output", waveform.arguments.output, "FILE",
                    "A .csv or .npy file (default: CSV on standard output)");

    Command& dephasing = commands.emplace_back(
        app, "dephasing", "A mode's phase less that of a reference: t (s),orbital,dephasing", tool::dephasing_command);
    auto& reference = dephasing.arguments.second_model;
    reference.name = "teukolsky";
    dephasing.binary();
    dephasing.model("taylor", models, "30");
    dephasing.flag("horizon", dephasing.arguments.model.horizon, horizon_help);
    dephasing.one_mode("The mode whose phase is compared (default 2,2)");
    dephasing.choice("--reference", reference.name, models, "The model to compare with");
    dephasing.number("--reference-order", reference.order, "N", "Its PN order");
    dephasing.number("--reference-l-max", reference.l_max, "L", "Its highest l");
    dephasing.flag("reference-horizon", reference.horizon, "Count its horizon flux");
    dephasing.rows();
}

int report(std::string message, int status) {
    std::ranges::replace_if(message, [](char c) { return c == '\n' || c == '\r'; }, ' ');
    std::fprintf(stderr, "error: %s\n", message.c_str());
    return status;
}

} // namespace

int main(int argc, char** argv) try {
    std::signal(SIGXFSZ, SIG_IGN); // so that a file size limit is a failed write, like a full disk
    CLI::App app("Gravitational waves from a test particle on a circular orbit around a Schwarzschild black hole.\n"
                 "G = c = M = 1 unless a unit is named. Standard output is CSV.",
                 "pnmodes");
    app.footer("Example: pnmodes modes --model factorized --radius 10 --mode 2,2\nEach command has its own --help.");
    app.set_version_flag("--version", PNMODES_VERSION);
    app.require_subcommand(0, 1);
    std::list<Command> commands;
    add_commands(app, commands);
    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& request) {
        return app.exit(request);
    }
    return app.get_subcommands().empty() ? report("name a command; --help lists them", 2) : 0;
} catch (const CLI::ParseError& error) {
    return report(error.what(), 2);
} catch (const std::exception& error) {
    return report(error.what(), 1);
}
