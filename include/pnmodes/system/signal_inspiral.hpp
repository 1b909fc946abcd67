// The inspiral of a signal: which flux drives it, and where it starts and stops.
#pragma once

#include <algorithm>
#include <string>

#include "../inspiral/waveform.hpp"
#include "inspiral.hpp"

namespace pnmodes::detail {

template <class T>
TwoBodies<T> signal_bodies(const System<T>& given, const SignalOptions<T>& options) {
    const ModelChoice<T>& model = options.amplitudes.model;
    const ModelChoice<T>& flux = options.flux_model ? *options.flux_model : model;
    if (is_two_body(flux) != is_two_body(model))
        refuse_conflict("Signal", "flux_model",
                        {"the flux and the amplitudes must both be those of a test mass, or both of two bodies"});
    return bodies_of_system(with_spins_of(with_spins_of(given, model), flux), model);
}

template <class T>
bool wants_memory(const SignalOptions<T>& options) {
    return !std::holds_alternative<bool>(options.memory) || std::get<bool>(options.memory);
}

/// The flux is that of the amplitudes' model with all its modes, but for what the flux's own options say.
template <class T>
ModelOptions<T> flux_options(const SignalOptions<T>& options) {
    ModelOptions<T> flux = with_all_modes(options.amplitudes);
    if (options.flux_model)
        flux = {.model = *options.flux_model, .horizon = flux.horizon, .derivation = flux.derivation};
    if (options.flux_order) flux.order = options.flux_order;
    flux.l_max = options.flux_l_max;
    return flux;
}

/// make(the options of the flux), with its errors in the names of the signal's options.
template <class T, class Maker>
AnyModel<T> flux_model(const char* function, const SignalOptions<T>& options, Maker make) {
    try {
        return make(flux_options(options));
    } catch (const argument_error& error) {
        argument_error::Argument argument = error.argument();
        if (argument.name != "l_max" && (argument.name != "order" || !options.flux_order)) throw;
        argument.name = "flux_" + argument.name;
        throw argument_error(function, "for the flux, " + error.reason(), argument);
    }
}

/// An inspiral whose harmonics all sweep the band from system.frequency on. Its end, and its phase at
/// each frequency, are those of the system as it was given.
template <class T>
Warned<Inspiral<T>> inspiral_filling_band(const char* function, const System<T>& system, const ModelOptions<T>& flux,
                                          const AnyModel<T>& amplitudes) {
    if (!system.frequency) refuse_conflict(function, "fill_band", {"a band needs a frequency as the start"});
    const T edge = checked_positive(function, "frequency", *system.frequency);
    const Binary<T> binary = binary_of(system, flux.model);
    const auto& driver = std::get<AnyModel<T>>(flux.model);

    System<T> early = system;
    if (system.years || system.reference_time) { // they count from the time when m = 2 enters the band
        const Trajectory<T> given = Inspiral<T>(system, flux).trajectory();
        early.years.reset();
        if (!given.reached_isco()) early.end_frequency = hertz_at(binary, given.end().v);
        if (system.reference_time) early.phase = given(T(0)).phase;
        early.reference_time.reset();
    }
    if (!early.reference_frequency && !early.reference_at_end) early.reference_frequency = edge;

    const T reach = T(std::max(highest(&Mode::m, amplitudes.mode_list()), 2)) / T(2);
    T last = hertz_at(binary, driver.dynamics().last_velocity());
    if (early.end_frequency) last = std::min(last, checked_positive(function, "end_frequency", *early.end_frequency));
    const T covered = hertz_at(binary, std::max(driver.v_min(), amplitudes.v_min()));
    if (!(edge < reach * last))
        refuse(function, "frequency", edge, {"from 0 to ", T(reach * last), " Hz, where the highest harmonic ends"});
    early.frequency = std::min(std::max(T(edge / reach), covered), edge);

    Warnings warnings;
    if (covered > edge / reach) {
        warnings.push_back({WarningKind::late_harmonics,
                            "the model starts too late for the highest harmonics to fill the band; lower its v_min",
                            "harmonic m starts at m times " + figure(static_cast<double>(T(covered / T(2)))) + " Hz"});
    }
    return {Inspiral<T>(early, flux), warnings};
}

template <class T>
Warned<Inspiral<T>> signal_inspiral(const char* function, const System<T>& system, const SignalOptions<T>& options,
                                    const AnyModel<T>& amplitudes) {
    const auto make = [&](const ModelOptions<T>& own) {
        return make_model(own, bodies_of_model(amplitudes), ModelUse::flux);
    };
    const ModelOptions<T> flux{.model = flux_model(function, options, make), .horizon = options.amplitudes.horizon};
    if (options.fill_band) {
        if (options.samples) refuse_conflict(function, "samples", {"a band has no samples in time; end it with years"});
        if (options.taper == T(0)) return inspiral_filling_band(function, system, flux, amplitudes);
        return {
            Inspiral<T>(system, flux),
            {{WarningKind::late_harmonics,
              "with a taper the inspiral starts when m = 2 enters the band, so the higher harmonics do not fill it"}}};
    }
    if (!options.samples) return {Inspiral<T>(system, flux), {}};
    const T last = sampled_duration(*options.samples, options.dt);
    if (system.reference_time || system.reference_at_end) return {Inspiral<T>(system, flux).until({last}), {}};
    System<T> cut = system; // so that nothing beyond the samples is integrated
    if (const T in_years = last / years(T(1)).value; !system.years || *system.years > in_years) cut.years = in_years;
    return {Inspiral<T>(cut, flux), {}};
}

} // namespace pnmodes::detail
