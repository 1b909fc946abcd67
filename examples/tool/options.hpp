// From the text of the command line to the library's options, which hold the defaults and do the checks.
#pragma once

#include <map>
#include <optional>
#include <pnmodes/system.hpp>
#include <vector>

#include "arguments.hpp"
#include "interpolant.hpp"
#include "parse.hpp"
#include "progress.hpp"

namespace tool {

/// The coefficients of the tool's derivation.
template <class T>
pnmodes::AnyCoefficients<T> derived_coefficients();

template <class T>
std::optional<T> optional_real(std::string_view option, const std::string& text) {
    return text.empty() ? std::nullopt : std::optional(parse_real<T>(option, text));
}

inline std::optional<int> optional_l_max(const ModelArguments& model) {
    if (model.l_max.empty()) return {};
    return parse_integer(model.l_max_option, model.l_max, 2, pnmodes::l_limit);
}

inline std::optional<pnmodes::Order> optional_order(const ModelArguments& model) {
    if (model.order.empty()) return {};
    return parse_order(model.order_option, model.order);
}

inline int parse_threads(const Arguments& arguments) { return parse_integer("--threads", arguments.threads, 0, 1024); }

/// The modes of --mode, in their order and without repeats.
inline std::vector<pnmodes::Mode> chosen_modes(const ModelArguments& arguments) {
    std::vector<pnmodes::Mode> modes;
    for (const std::string& text : arguments.modes) {
        if (const auto mode = parse_mode(text); std::ranges::count(modes, mode) == 0) modes.push_back(mode);
    }
    return modes;
}

/// "expanded" has the options of the Taylor modes.
inline pnmodes::ModelKind model_kind(const std::string& name) {
    using enum pnmodes::ModelKind;
    const std::map<std::string, pnmodes::ModelKind> kinds{{"factorized", factorized},
                                                          {"teukolsky", teukolsky},
                                                          {"two-body-taylor", two_body_taylor},
                                                          {"two-body-factorized", two_body_factorized}};
    return kinds.contains(name) ? kinds.at(name) : taylor;
}

template <class T>
pnmodes::ModelOptions<T> model_options(const ModelArguments& arguments) {
    using namespace pnmodes;
    ModelOptions<T> options{.model = model_kind(arguments.name),
                            .modes = chosen_modes(arguments),
                            .horizon = arguments.horizon,
                            .derivation = derived_coefficients<T>()};
    if (!arguments.interpolant.empty()) options.model = interpolant(arguments.interpolant);
    options.order = optional_order(arguments);
    if (!arguments.test_mass_order.empty())
        options.test_mass_order = parse_order("--test-mass-order", arguments.test_mass_order);
    options.l_max = optional_l_max(arguments);
    if (!arguments.rho_cut.empty()) options.rho_cut = arguments.rho_cut == "flux" ? RhoCut::flux : RhoCut::waveform;
    return options;
}

template <class T>
pnmodes::System<T> system_of(const Arguments& arguments) {
    return {.mass = parse_real<T>("--mass", arguments.mass),
            .small_mass = parse_real<T>("--small-mass", arguments.small_mass),
            .spin = parse_spin<T>("--spin", arguments.spin),
            .small_spin = parse_spin<T>("--small-spin", arguments.small_spin),
            .radius = optional_real<T>("--radius", arguments.radius),
            .frequency = optional_real<T>("--frequency", arguments.frequency),
            .years_to_isco = optional_real<T>("--years-to-isco", arguments.years_to_isco),
            .years = optional_real<T>("--years", arguments.years),
            .end_frequency = optional_real<T>("--end-frequency", arguments.end_frequency),
            .phase = parse_angle<T>("--phase", arguments.phase),
            .reference_frequency = optional_real<T>("--reference-frequency", arguments.reference_frequency),
            .reference_time = optional_real<T>("--reference-time", arguments.reference_time)};
}

/// For the commands that take no masses.
template <class T>
pnmodes::TwoBodies<T> bodies_of(const Arguments& arguments) {
    if (arguments.mass_ratio.empty() && pnmodes::detail::is_two_body<T>(model_kind(arguments.model.name)))
        reject("--model", arguments.model.name, "needs --mass-ratio, the small mass over the large");
    return {optional_real<T>("--mass-ratio", arguments.mass_ratio).value_or(T(0)),
            parse_spin<T>("--spin", arguments.spin), parse_spin<T>("--small-spin", arguments.small_spin)};
}

template <class T>
pnmodes::Direction<T> direction(const Arguments& arguments) {
    return {parse_angle<T>("--theta", arguments.theta), parse_angle<T>("--phi", arguments.phi)};
}

inline int parse_points(const Arguments& arguments) { return parse_integer("--points", arguments.points, 2, 1000000); }

/// Evenly spaced times from 0 to `end`.
template <class T>
std::vector<T> row_times(int points, const T& end) {
    std::vector<T> times;
    times.reserve(static_cast<std::size_t>(points));
    for (int i = 0; i < points; ++i) times.push_back(end * (T(i) / T(points - 1)));
    return times;
}

} // namespace tool
