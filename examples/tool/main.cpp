// The pnmodes command: its subcommands, and the options that each takes.
#include <CLI/CLI.hpp>
#include <algorithm>
#include <csignal>
#include <cstdio>
#include <exception>
#include <list>
#include <pnmodes/system/options.hpp>
#include <string>

#include "arguments.hpp"
#include "command.hpp"
#include "progress.hpp"

namespace {

using tool::Command, tool::Names, tool::converged, tool::horizon_help, tool::models, tool::test_mass_models;

void add_commands(CLI::App& app, std::list<Command>& commands) {
    Command& modes =
        commands.emplace_back(app, "modes", "The modes r h_lm / mu: l,m,re,im; with --p, l,m,k,n,omega,re,im",
                              "--model factorized --spin 0.9 --radius 10 --mode 2,2", tool::modes_command);
    modes.orbit(models, "A mode to print, which with --p is L,M,K,N; may be repeated");
    modes.basis();
    modes.memory();
    modes.harmonic_tolerance(modes.generic_orbit(tool::generic_modes_command));

    Command& polarizations =
        commands.emplace_back(app, "polarizations", "h+ and hx, times r / mu: plus,cross",
                              "--radius 10 --phase 1.25 --theta pi/3", tool::polarizations_command);
    Names with_expanded = models;
    with_expanded.emplace_back("expanded");
    polarizations.orbit(with_expanded, "Sum only these modes, each with both signs of m");
    polarizations.direction();
    polarizations.memory();
    auto* p = polarizations.generic_orbit(tool::generic_polarizations_command);
    polarizations.harmonic_tolerance(p);
    polarizations.other_phases(p);

    Command& flux = commands.emplace_back(app, "flux",
                                          "The energy flux over (mu/M)^2: infinity, and horizon where the model has it",
                                          "--model teukolsky --radius 6", tool::flux_command);
    flux.orbit(models, "Sum only these signed modes", converged);
    flux.basis();
    flux.number("--tolerance", flux.arguments.tolerance, "TOL",
                "For teukolsky: sum to this relative error (with --p, 1e-8 by default)")
        ->excludes("--mode");
    flux.generic_orbit(tool::generic_flux_command);

    Command& orbit = commands.emplace_back(app, "orbit", "The constants, frequencies and separatrix of a bound orbit",
                                           "--spin 0.9 --p 6 --e 0.5 --x 0.5", tool::orbit_command);
    orbit.hole_spin();
    orbit.elements()->required();
    orbit.digits();

    Command& series = commands.emplace_back(app, "series",
                                            "A PN series to any order: v_power,lnv_power,coefficient; of general "
                                            "orbits, u_power,lnu_power,e_power,coefficient",
                                            "--quantity rho --mode 2,2 --order 7 --format latex", tool::series_command);
    series
        .choice(
            "--quantity", series.arguments.quantity,
            {"H_hat", "psi", "rho", "delta", "flux", "horizon_flux", "memory", "l_flux", "q_flux", "l_horizon_flux",
             "q_horizon_flux", "amplitude", "omega_r", "omega_theta", "omega_phi", "f_spin", "energy",
             "conservative_energy", "angular_momentum"},
            "Which series. Those from l_flux to omega_phi are of general orbits, and the last four need --mass-ratio")
        ->required();
    series.one_mode("The signed mode, or of general orbits L,M,K,N; without it, a flux is the total");
    series.number("--mass-ratio", series.arguments.mass_ratio, "Q",
                  "The series of two bodies, at this small mass over the large; or symbolic");
    series.spin("; or symbolic, with a --format");
    series.order();
    series.e_order("The series of general orbits");
    series.number("--x", series.arguments.series_x, "X",
                  "The same, at this cosine of the inclination (default 1); or symbolic");
    series.digits();
    series.choice("--format", series.arguments.format, {"csv", "latex", "mathematica", "sympy", "cpp"},
                  "Decimals, or an exact expression");

    Command& inspiral = commands.emplace_back(
        app, "inspiral",
        "An adiabatic inspiral: t (s),radius,phase,v,frequency (Hz); with --p, t,p,e,x and three phases",
        "--mass 1e6 --small-mass 10 --years-to-isco 1 --points 13", tool::inspiral_command);
    inspiral.binary();
    inspiral.reference_phase();
    inspiral.model("teukolsky", models, converged);
    inspiral.flag("horizon", inspiral.arguments.model.horizon, horizon_help);
    inspiral.rows();
    inspiral.interpolant();
    inspiral.generic_inspiral(tool::generic_inspiral_command, "--tolerance,--rate-tolerance");

    Command& waveform = commands.emplace_back(
        app, "waveform", "The strain of an inspiral: t (s),plus,cross",
        "--mass 1e6 --small-mass 10 --radius 10.6 --years 0.1 --theta 30deg --output h.npy", tool::waveform_command);
    waveform.signal();
    waveform.memory();
    waveform.generic_inspiral(tool::generic_waveform_command, "--rate-tolerance");

    Command& spectrum =
        commands.emplace_back(app, "spectrum", "Its Fourier transform: f (Hz),plus_re,plus_im,cross_re,cross_im",
                              "--mass 1e6 --small-mass 10 --spin 0.9 --radius 8.6 --theta 0.7 --df 1e-5 --f-max 0.05",
                              tool::spectrum_command);
    spectrum.signal();
    spectrum.memory("As for waveform; but the memory has no stationary point, and is left out");
    spectrum.number("--df", spectrum.arguments.df, "HZ",
                    "The step in frequency (default: 1 / (N dt), for the N samples of waveform)");
    spectrum.number("--f-max", spectrum.arguments.f_max, "HZ", "The last frequency (default: 1 / (2 dt))");
    spectrum.generic_inspiral(tool::generic_spectrum_command, "--rate-tolerance");

    Command& interpolate = commands.emplace_back(
        app, "interpolate", "Write a model for an interval of spins, for --interpolant",
        "--spin-min 0.5 --spin-max 0.7 --radius 9 --tolerance 1e-6 --output kerr.pnmodes", tool::interpolate_command);
    interpolate.number("--spin-min", interpolate.arguments.spin_min, "A", "The least spin")->required();
    interpolate.number("--spin-max", interpolate.arguments.spin_max, "A", "The greatest spin")->required();
    interpolate.number("--radius", interpolate.arguments.radius, "R", "Cover every orbit from this radius to the ISCO")
        ->required();
    auto* l_max = interpolate.model("teukolsky", test_mass_models, std::to_string(pnmodes::detail::interpolant_l_max));
    interpolate.modes("Keep only these modes; the flux and the memory still have all")->excludes(l_max);
    interpolate.flag("horizon", interpolate.arguments.model.horizon, horizon_help);
    interpolate.memory("Keep what --memory will need");
    interpolate.number("--tolerance", interpolate.arguments.tolerance, "TOL",
                       "Relative, for each mode and flux (default 1e-9)");
    interpolate.number("--threads", interpolate.arguments.threads, "N", "0 for one on each core");
    interpolate.number("--output", interpolate.arguments.output, "FILE", "The file to write")->required();

    Command& dephasing = commands.emplace_back(
        app, "dephasing", "A mode's phase less that of a reference: t (s),orbital,dephasing",
        "--mass 1e6 --small-mass 10 --radius 10.6 --years 2 --model factorized", tool::dephasing_command);
    auto& reference = dephasing.arguments.second_model;
    reference.name = "teukolsky";
    reference.order_option = "--reference-order";
    reference.l_max_option = "--reference-l-max";
    dephasing.binary();
    dephasing.model("taylor", models, converged);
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
    tool::status_line().stop();
    std::fprintf(stderr, "error: %s\n", message.c_str());
    return status;
}

} // namespace

int main(int argc, char** argv) try {
    std::signal(SIGXFSZ, SIG_IGN); // so that a file size limit is a failed write, like a full disk
    tool::status_line();
    CLI::App app("Gravitational waves from a test mass that circles a black hole, or from two black holes.\n"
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
