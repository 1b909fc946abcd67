// The groups of options from which a subcommand is put together, each with its help.
#pragma once

#include <CLI/CLI.hpp>
#include <algorithm>
#include <pnmodes/system/options.hpp>
#include <string>
#include <vector>

#include "arguments.hpp"
#include "parse.hpp"

namespace tool {

using Names = std::vector<std::string>;

inline const Names test_mass_models{"taylor", "factorized", "teukolsky"};
inline const Names models{"taylor", "factorized", "teukolsky", "two-body-taylor", "two-body-factorized"};
inline constexpr const char* horizon_help = "Count the horizon flux (the default for teukolsky, and above 5.5PN)";
inline constexpr const char* converged = "as many as converge";

/// One subcommand, with its own arguments and defaults.
class Command {
public:
    Command(CLI::App& app, const char* name, const char* description, const char* example,
            void (*run)(const Arguments&))
        : app_(app.add_subcommand(name, description)) {
        app_->footer(fmt::format("Example: pnmodes {} {}", name, example));
        app_->callback([this, run] {
            try {
                if (arguments.p.empty() || with_p_ == nullptr) return run(arguments);
                if (app_->count("--model") == 0) arguments.model.name = "teukolsky";
                with_p_(arguments);
            } catch (const pnmodes::argument_error& error) {
                blame_option(error);
                throw;
            }
        });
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
        return app_->add_option(name, text, help)
            ->type_name("")
            ->transform(CLI::IsMember(names, CLI::ignore_case))
            ->default_str(text);
    }

    void flag(const std::string& name, std::optional<bool>& value, const std::string& help) const {
        // The count is negative after --name=false.
        auto* on =
            switched(app_->add_flag_function("--" + name, [&value](std::int64_t count) { value = count > 0; }, help));
        switched(app_->add_flag_function(
                     "--no-" + name, [&value](std::int64_t count) { value = count <= 0; }, "Leave it out"))
            ->excludes(on);
    }

    void flag(const std::string& name, bool& value, const std::string& help) const {
        switched(app_->add_flag(name, value, help));
    }

    void hole_spin(const std::string& more = "") {
        number("--spin", arguments.spin, "A",
               "The black hole's spin, with |A| < 1; negative for a retrograde orbit" + more);
    }

    void spin(const std::string& more = "") {
        hole_spin(more);
        number("--small-spin", arguments.small_spin, "A", "The small body's, for the two-body models" + more);
    }

    void memory(const std::string& help = "Include the memory, the modes with m = 0") {
        flag("--memory", arguments.memory, help);
    }

    void basis() {
        choice("--basis", arguments.model.basis, {"spherical", "spheroidal"},
               "For teukolsky: h_lm (default, but not for a flux with --p), or -2 Z_lm / omega^2");
    }

    /// After the options that it rules out.
    void interpolant() {
        auto* option = number("--interpolant", arguments.model.interpolant, "FILE",
                              "Take the model from a file that interpolate wrote");
        rule_out(option, {"--model", "--order", "--test-mass-order", "--rho-cut", "--digits"});
    }

    void order() {
        number("--order", arguments.model.order, "N",
               "PN order, from 0 to 40 in halves (default 5.5; 5 for general orbits; for two bodies, all that is "
               "published)");
    }

    CLI::Option* e_order(const std::string& when) {
        return number("--e-order", arguments.model.e_order, "N", when + ": the highest power of e (default 10)");
    }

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
        if (names != test_mass_models)
            number("--test-mass-order", arguments.model.test_mass_order, "N",
                   "For two-body-factorized: add the terms of a test mass through this order");
        choice("--rho-cut", arguments.model.rho_cut, {"waveform", "flux"},
               "Cut each factorized rho for the waveform (default) or for the flux");
        return number("--l-max", arguments.model.l_max, "L",
                      "Take every mode up to this l (default: 2N + 2, or " + l_max_default + " for teukolsky)");
    }

    void orbit(const Names& names, const std::string& mode_help, const std::string& l_max_default = "20") {
        number("--mass-ratio", arguments.mass_ratio, "Q", "The small mass over the large, for the two-body models");
        spin();
        number("--v", arguments.v, "V", "Orbital speed, Omega^(1/3), outside the light ring");
        number("--radius", arguments.radius, "R", "Orbital radius in units of M, in place of --v");
        number("--phase", arguments.phase, "ANGLE", "The particle's azimuth at retarded time");
        auto* l_max = model("taylor", names, l_max_default);
        modes(mode_help)->excludes(l_max);
        digits();
    }

    /// Returns --p.
    CLI::Option* elements() {
        auto* p =
            number("--p", arguments.p, "P", "The semi-latus rectum of an eccentric or inclined orbit, in units of M");
        number("--e", arguments.e, "E", "Its eccentricity")->needs(p);
        number("--x", arguments.x, "X", "The cosine of its inclination; negative for a retrograde orbit")->needs(p);
        return p;
    }

    /// After the options that --p rules out. With --p the default model is teukolsky. Returns --p.
    CLI::Option* generic_orbit(void (*run)(const Arguments&)) {
        with_p_ = run;
        auto* p = elements();
        rule_out(p, {"--v", "--radius", "--test-mass-order", "--rho-cut", "--mass-ratio", "--small-spin", "--memory"});
        e_order("With --p and taylor")->needs(p);
        number("--threads", arguments.threads, "N", "For the work with --p; 0 for one on each core")->needs(p);
        return p;
    }

    void other_phases(CLI::Option* p) {
        number("--phase-theta", arguments.phase_theta, "ANGLE", "With --p: the polar phase")->needs(p);
        number("--phase-r", arguments.phase_r, "ANGLE", "And the radial phase")->needs(p);
    }

    /// After all the options of a circular inspiral. `tolerance` names that of the rates.
    void generic_inspiral(void (*run)(const Arguments&), const std::string& tolerance) {
        auto* p = generic_orbit(run);
        rule_out(p, {"--frequency", "--years-to-isco", "--end-frequency", "--reference-frequency", "--reference-time",
                     "--interpolant", "--digits"});
        other_phases(p);
        switched(app_->add_flag("--backward", arguments.backward,
                                "With --p: the elements and the phases are those of the end, --years after the start"))
            ->needs(p);
        number(tolerance, arguments.rate_tolerance, "TOL", "With --p: the relative error of the rates (default 1e-8)")
            ->needs(p);
    }

    void harmonic_tolerance(CLI::Option* p) {
        number("--tolerance", arguments.tolerance, "TOL",
               "With --p: take every harmonic above this share of the largest (default 1e-5)")
            ->needs(p);
    }

    void direction() {
        number("--theta", arguments.theta, "ANGLE",
               "The observer's angle from the orbital angular momentum, or with --p from the hole's axis: 0.7, pi/2 or "
               "30deg");
        number("--phi", arguments.phi, "ANGLE", "The observer's azimuth");
    }

    void binary() {
        number("--mass", arguments.mass, "MSUN", "The black hole's mass, in solar masses")->required();
        number("--small-mass", arguments.small_mass, "MSUN", "The small body's mass, in solar masses")->required();
        spin();
        number("--radius", arguments.radius, "R", "Start at this radius, in units of M");
        number("--frequency", arguments.frequency, "HZ", "Or start at this frequency of the m = 2 waves");
        number("--years-to-isco", arguments.years_to_isco, "YEARS", "Or start this long before the ISCO");
        number("--years", arguments.years, "YEARS", "Stop after this long (default: at the ISCO, or the separatrix)");
        number("--end-frequency", arguments.end_frequency, "HZ",
               "Or at this frequency of the m = 2 waves, if that comes first");
    }

    void reference_phase() {
        number("--phase", arguments.phase, "ANGLE", "The orbital phase at the start, or at a reference");
        auto* frequency = number("--reference-frequency", arguments.reference_frequency, "HZ",
                                 "The phase is set at this frequency of the m = 2 waves");
        number("--reference-time", arguments.reference_time, "SECONDS", "Or this long after the start")
            ->excludes(frequency);
    }

    /// The options of waveform and spectrum.
    void signal() {
        const pnmodes::SignalOptions<double> defaults;
        auto& flux_model = arguments.second_model;
        flux_model.order_option = "--flux-order";
        flux_model.l_max_option = "--flux-l-max";
        binary();
        reference_phase();
        auto* l_max = model("teukolsky", models,
                            std::to_string(pnmodes::detail::signal_l_max) + ", and with --p all that matter,");
        modes("Sum only these modes, each with both signs of m; with --p, also as L,M,K,N")->excludes(l_max);
        flag("--single-modes", arguments.single_modes, "Write each --mode on its own, in place of the polarizations");
        interpolant();
        choice("--flux-model", flux_model.name, models,
               "The model that drives the inspiral (default: --model and --order)");
        number("--flux-order", flux_model.order, "N", "Its PN order");
        number("--flux-l-max", flux_model.l_max, "L",
               "Its highest l (default: 2N + 2, or as many as converge for teukolsky)");
        flag("horizon", arguments.model.horizon, horizon_help);
        number("--dt", arguments.dt, "SECONDS", "The time between samples")
            ->default_str(fmt::format("{}", defaults.dt));
        number("--samples", arguments.samples, "N", "Exactly so many samples, which are zero after the end");
        number("--taper", arguments.taper, "SECONDS", "The length of a sin^2 ramp at each end");
        number("--distance", arguments.distance, "MPC", "The distance to the source")
            ->default_str(fmt::format("{}", defaults.distance));
        direction();
        number("--tolerance", arguments.tolerance, "TOL",
               "Relative to the size of the signal at each time: the error of the interpolation (default 1e-9); with "
               "--p, that of the amplitudes and the harmonics left out (default 1e-3)");
        number("--output", arguments.output, "FILE", "A .csv or .npy file (default, or -: CSV on standard output)");
    }

    void rows() {
        number("--points", arguments.points, "COUNT", "Rows to print, evenly spaced in time");
        digits();
    }

    Arguments arguments;

private:
    /// Those of the others that this subcommand has.
    void rule_out(CLI::Option* option, const Names& others) const {
        for (const std::string& other : others) {
            if (app_->get_option_no_throw(other) != nullptr) option->excludes(other);
        }
    }

    /// The library's arguments have the names of the options.
    void blame_option(const pnmodes::argument_error& error) const {
        std::string name = error.argument().name == "modes" ? "--mode" : "--" + error.argument().name;
        std::ranges::replace(name, '_', '-');
        const CLI::Option* option = app_->get_option_no_throw(name);
        if (option != nullptr && !option->results().empty()) reject(name, option->results().back(), error.reason());
    }

    static CLI::Option* switched(CLI::Option* flag) {
        return flag->check(
            CLI::IsMember({"true", "false", "1", "0", "yes", "no", "on", "off"}, CLI::ignore_case).description(""));
    }

    CLI::App* app_;
    void (*with_p_)(const Arguments&) = nullptr;
};

} // namespace tool
