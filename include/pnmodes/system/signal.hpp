// The signal of a System, in time and in frequency, in SI units.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "../inspiral/spectrum.hpp"
#include "memory.hpp"
#include "signal_inspiral.hpp"
#include "signal_warnings.hpp"

namespace pnmodes {

/// The waveform and the spectrum of a System, in SI units.
template <class T = double>
class Signal {
    using Waves = InspiralWaveform<T, Seconds<T>>;
    using Spectrum = InspiralSpectrum<T, Hertz<T>>;
    using ModeWave = InspiralMode<T, Seconds<T>>;
    using ModeSpectrum = InspiralModeSpectrum<T, Hertz<T>>;

public:
    /// Builds the models, and integrates the inspiral.
    explicit Signal(const System<T>& system, const SignalOptions<T>& options = {})
        : Signal(system, options, detail::signal_bodies(system, options)) {
        auto [inspiral, warnings] = detail::signal_inspiral(name, system, options_, amplitudes_);
        detail::append(warnings, inspiral.warnings());
        adopt(inspiral.trajectory(), warnings);
    }

    /// Follows a trajectory of the caller's. Of the system, the masses and the spins alone count.
    Signal(const System<T>& system, const SignalOptions<T>& options, const Trajectory<T>& path)
        : Signal(system, options, detail::signal_bodies(system, options)) {
        adopt(path, {});
    }

    /// The masses, which convert between units of M and SI units.
    [[nodiscard]] const Binary<T>& binary() const { return binary_; }
    /// The orbit at each time, in units of M.
    [[nodiscard]] const Trajectory<T>& trajectory() const { return *path_; }
    /// The model of the amplitudes.
    [[nodiscard]] const AnyModel<T>& amplitudes() const { return amplitudes_; }
    /// Why the inspiral ended.
    [[nodiscard]] Ending ending() const { return path_->ending(); }
    /// How long the inspiral lasts.
    [[nodiscard]] Seconds<T> duration() const { return binary_.seconds(path_->end().time); }

    /// The warnings of the inspiral and of the amplitudes. Each signal repeats them, and adds its own.
    [[nodiscard]] const Warnings& warnings() const { return warnings_; }

    /// The waveform is meant for the times 0, dt, 2 dt, ...
    [[nodiscard]] Seconds<T> dt() const { return {options_.dt}; }
    /// The option `samples`, or else how many of those times lie within the inspiral.
    [[nodiscard]] std::uint64_t sample_count() const {
        return options_.samples ? *options_.samples : detail::samples_within(name, "dt", duration().value, options_.dt);
    }
    /// The step in frequency of the discrete Fourier transform of those samples.
    [[nodiscard]] Hertz<T> df() const { return {T(T(1) / (T(static_cast<double>(sample_count())) * options_.dt))}; }

    /// h+ and hx as functions of time.
    [[nodiscard]] Warned<Waves> waveform() const {
        using namespace detail;
        Warnings warnings = polarization_warnings(wants_memory(options_));
        InspiralWaveformOptions<T> own = polarization_options();
        own.memory = memory(options_.amplitudes.modes, warnings);
        append(warnings, bands().aliasing_warnings(static_cast<double>(options_.dt)));
        return {Waves(*path_, amplitudes_, own, binary_, {options_.distance}), warnings};
    }

    /// The Fourier transforms of h+ and hx, with t = 0 at the start.
    [[nodiscard]] Warned<Spectrum> spectrum() const {
        Warnings warnings = polarization_warnings(false);
        detail::append(warnings, spectrum_warnings());
        return {Spectrum(*path_, amplitudes_, polarization_options(), binary_, {options_.distance}), warnings};
    }

    /// Single modes h_lm as functions of time, of either sign of m.
    [[nodiscard]] Warned<std::vector<ModeWave>> modes(std::span<const Mode> wanted) const {
        using namespace detail;
        Warnings warnings = warnings_;
        const bool has_steady = std::ranges::count(wanted, 0, &Mode::m) > 0;
        const MemoryChoice<T> steady = has_steady ? memory(wanted, warnings) : false;
        if (wants_memory(options_) && !has_steady)
            warnings.push_back(
                {WarningKind::memory_left_out, "the memory is in the modes with m = 0, and none is chosen"});
        append(warnings, steady_mode_warnings(wanted, wants_memory(options_)));
        append(warnings, bands(wanted).aliasing_warnings(static_cast<double>(options_.dt)));
        return {each_mode<ModeWave>(wanted, steady), warnings};
    }

    /// The Fourier transforms of single modes h_lm.
    [[nodiscard]] Warned<std::vector<ModeSpectrum>> mode_spectra(std::span<const Mode> wanted) const {
        Warnings warnings = warnings_;
        detail::append(warnings, steady_mode_warnings(wanted, false));
        detail::append(warnings, spectrum_warnings());
        return {each_mode<ModeSpectrum>(wanted, false), warnings};
    }

    /// The frequencies that the polarizations sweep, or some single modes.
    [[nodiscard]] Bands bands(std::span<const Mode> single = {}) const {
        return single.empty() ? Bands(*path_, binary_, amplitudes_, options_.theta, options_.tolerance)
                              : Bands(*path_, binary_, single);
    }

private:
    static constexpr const char* name = "Signal";

    /// All but the trajectory. What can be refused without it is refused before it is integrated.
    Signal(const System<T>& system, const SignalOptions<T>& options, const TwoBodies<T>& bodies)
        : options_(checked(options, bodies)), binary_(detail::binary_of(system, options.amplitudes.model)),
          amplitudes_(make_model(detail::with_default_l_max(options_.amplitudes, detail::signal_l_max), bodies,
                                 ModelUse::amplitudes)),
          tolerance_(detail::signal_tolerance(name, options.tolerance)) {}

    /// An interpolant gives its model once, for the amplitudes, the flux and the memory.
    static SignalOptions<T> checked(SignalOptions<T> options, const TwoBodies<T>& bodies) {
        using namespace detail;
        check_view_and_grid(name, options);
        if (std::holds_alternative<Memory<T>>(options.memory) &&
            std::ranges::count(options.amplitudes.modes, 0, &Mode::m) > 0)
            refuse_conflict(name, "modes",
                            {"a Memory has its own modes; leave out those with m = 0, or set memory to true"});
        if (std::holds_alternative<SpinInterpolated>(options.amplitudes.model))
            options.amplitudes.model = make_model(with_all_modes(options.amplitudes), bodies, ModelUse::amplitudes);
        return options;
    }

    void adopt(const Trajectory<T>& path, const Warnings& warnings) {
        path_ = path;
        warnings_ = warnings;
        // It is the flux that says where two bodies end, so their amplitudes are not judged by that.
        detail::append(warnings_, path.bodies() ? detail::vanishing_mode_warnings(amplitudes_, path.end().v)
                                                : series_warnings(amplitudes_, path.end().v, ModelUse::amplitudes));
    }

    [[nodiscard]] detail::MemoryChoice<T> memory(std::span<const Mode> chosen, Warnings& warnings) const {
        if (const auto* given = std::get_if<Memory<T>>(&options_.memory)) return *given;
        if (!detail::wants_memory(options_)) return false;
        // The memory of two bodies needs the energy of their inspiral, which depends on the order.
        ModelOptions<T> model = path_->bodies() ? detail::flux_options(options_) : options_.amplitudes;
        model.modes.assign(chosen.begin(), chosen.end());
        const T finer = std::max(T(tolerance_ / T(16)), T(T(64) * detail::epsilon<T>()));
        const Warned<Memory<T>> built = make_memory(model, detail::bodies_of_model(amplitudes_), path_->end().v, finer);
        detail::append(warnings, built.warnings);
        return built.value;
    }

    [[nodiscard]] InspiralWaveformOptions<T> polarization_options() const {
        return {.theta = options_.theta,
                .phi = options_.phi,
                .tolerance = tolerance_,
                .taper = options_.taper,
                .padded = true};
    }

    template <class Each>
    [[nodiscard]] std::vector<Each> each_mode(std::span<const Mode> wanted,
                                              const detail::MemoryChoice<T>& steady) const {
        detail::refuse_direction_of_modes(name, options_);
        std::vector<Each> each;
        for (const Mode& mode : wanted) {
            const InspiralModeOptions<T> own{mode, tolerance_, steady, options_.taper, true};
            each.emplace_back(*path_, amplitudes_, own, binary_, Megaparsecs<T>{options_.distance});
        }
        return each;
    }

    [[nodiscard]] Warnings polarization_warnings(bool with_memory) const {
        Warnings warnings = warnings_;
        const std::vector<Mode>& chosen = options_.amplitudes.modes;
        detail::append(warnings, direction_warnings(static_cast<double>(options_.theta),
                                                    chosen.empty() ? amplitudes_.mode_list() : chosen));
        detail::append(warnings, steady_mode_warnings(chosen, with_memory));
        return warnings;
    }

    [[nodiscard]] Warnings spectrum_warnings() const {
        Warnings warnings = Bands(*path_, binary_, {}).stationary_phase_warnings();
        if (detail::wants_memory(options_))
            warnings.push_back(
                {WarningKind::memory_left_out, "the memory has no stationary point, and is left out of a spectrum"});
        return warnings;
    }

    SignalOptions<T> options_;
    Binary<T> binary_;
    AnyModel<T> amplitudes_;
    T tolerance_;
    std::optional<Trajectory<T>> path_; // set by every public constructor
    Warnings warnings_;
};

} // namespace pnmodes
