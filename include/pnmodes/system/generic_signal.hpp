// A small body on eccentric or inclined orbits, given in physical units, turned into its inspiral and its signal.
#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "../inspiral/generic/signals.hpp"
#include "generic_models.hpp"
#include "generic_warnings.hpp"
#include "options.hpp"

namespace pnmodes {

/// A small body on eccentric or inclined orbits around a Kerr hole, in physical units. The elements and the phases are
/// those of the start, unless `backward` is set.
struct GenericSystem {
    double mass = 0;        ///< The mass M of the hole, in solar masses.
    double small_mass = 0;  ///< The mass mu of the small body, in solar masses.
    double spin = 0;        ///< The spin a of the hole, with |a| < 1.
    double p = 0;           ///< The semi-latus rectum in units of M. It must lie at least 1e-6 outside the separatrix.
    double e = 0;           ///< The eccentricity, with 0 <= e < 1.
    double x = 1;           ///< The cosine of the inclination, from -1 to 1.
    double phase = 0;       ///< The azimuthal phase Phi_phi, in radians.
    double phase_theta = 0; ///< The polar phase Phi_theta in radians, which is 0 at the least theta.
    double phase_r = 0;     ///< The radial phase Phi_r in radians, which is 0 at periapsis.
    std::optional<double> years = {}; ///< The inspiral ends after this long, or sooner at the separatrix.
    bool backward = false; ///< Whether the elements and the phases are those of the end. It needs years or samples.
};

/// The models, the tolerances, the observer and the grid of a GenericSignal. Of l_max, modes and indices, at most one
/// may be given.
struct GenericSignalOptions {
    /// The highest l of the waves. By default they have every l that the tolerance needs.
    std::optional<int> l_max = {};
    std::vector<Mode> modes = {}; ///< If there are any, the waves have only these modes, each with both signs of m.
    /// If there are any, the waves have only these harmonics, each with its mirror image.
    std::vector<HarmonicIndex> indices = {};
    /// The highest spheroidal l of the fluxes. By default they have every l that matters.
    std::optional<int> flux_l_max = {};
    bool horizon = InspiralPathOptions().horizon; ///< Whether the fluxes into the horizon count, as they do by default.
    /// The error of the waves relative to their size at that time, both as root mean squares over all directions and
    /// phases. It is 1e-3 by default, and may be from 1e-9 to 0.1.
    double tolerance = wave_tolerance;
    /// The relative error of the inspiral's rates: 1e-8 by default, and from 1e-10 to 0.01.
    double rate_tolerance = pnmodes::rate_tolerance;

    double distance = detail::default_distance; ///< The luminosity distance in megaparsecs, which is 1000 by default.
    double theta = 0;                           ///< The observer's angle from the hole's axis, in radians.
    double phi = 0;                             ///< The observer's azimuth, in radians.
    double dt = detail::default_dt;             ///< The time between samples in seconds, which is 10 by default.
    /// The number of samples. By default they cover the inspiral. Those after its end are zero, and nothing beyond the
    /// last is solved.
    std::optional<std::uint64_t> samples = {};
    double taper = 0; ///< The length of a sin^2 ramp at each end of the signal, in seconds.

    int threads = 0;        ///< The number of threads, or 0 for one on each core. The result does not depend on it.
    Progress progress = {}; ///< It is called as orbits are solved and as series are derived.

    GenericModelChoice model = ModelKind::teukolsky; ///< The model of the waves, and by default of the fluxes too.
    std::optional<Order> order = {};                 ///< The PN order of ModelKind::taylor, which is 5 by default.
    /// The highest power of e in ModelKind::taylor, for the waves and the fluxes alike. It is 10 by default.
    std::optional<int> e_order = {};
    std::optional<GenericModelChoice> flux_model = {}; ///< Another model for the fluxes that drive the inspiral.
    /// The PN order of the fluxes. By default it is `order`, or 5 if there is a flux_model.
    std::optional<Order> flux_order = {};
};

/// The inspiral of a GenericSystem, with its waveform and its spectrum in SI units. The trajectory is solved at once,
/// and the amplitudes when they are first needed. Copies share them.
class GenericSignal {
public:
    using Waves = GenericInspiralWaveform<Seconds<double>>;  ///< The strains h+ and hx at times in seconds.
    using Spectrum = GenericInspiralSpectrum<Hertz<double>>; ///< The spectra of h+ and hx at frequencies in hertz.
    using ModeWave = GenericInspiralMode<Seconds<double>>;   ///< One mode h_lm at times in seconds.
    /// The spectrum of one mode at frequencies in hertz.
    using ModeSpectrum = GenericInspiralModeSpectrum<Hertz<double>>;

    /// Checks the options, builds the models and solves the trajectory.
    explicit GenericSignal(const GenericSystem& system, const GenericSignalOptions& options = {})
        : options_(checked(options)), binary_({system.mass}, {system.small_mass}), models_(built_models(system.spin)),
          path_(solved(system)) {}

    /// The signal along a trajectory that is already solved. Of the system only the masses and the spin count, and they
    /// must agree with the trajectory. No flux is computed.
    GenericSignal(const GenericSystem& system, const GenericSignalOptions& options, GenericTrajectory path)
        : options_(checked(options)), binary_({system.mass}, {system.small_mass}), models_(built_models(system.spin)),
          path_(std::move(path)), is_own_path_(false) {
        detail::check_same_spin(name, path_.spin(), system.spin, "system");
        detail::check_same_mass_ratio(name, path_.mass_ratio(), binary_.mass_ratio(), "trajectory");
    }

    /// The two masses, which convert between seconds and units of M.
    [[nodiscard]] const Binary<double>& binary() const { return binary_; }
    /// The elements and the phases of the inspiral, at times in units of M.
    [[nodiscard]] const GenericTrajectory& trajectory() const { return path_; }
    /// Why the inspiral ends: Ending::separatrix or Ending::time.
    [[nodiscard]] Ending ending() const { return path_.ending(); }
    /// How long the inspiral lasts.
    [[nodiscard]] Seconds<double> duration() const { return binary_.seconds(path_.end().time); }

    /// The warnings about the inspiral itself: a large mass ratio, a flux cut at too low an l, or a PN flux that has
    /// stopped converging.
    [[nodiscard]] Warnings warnings() const {
        const auto* series = is_own_path_ ? std::get_if<GenericTaylor<double>>(&models_.fluxes) : nullptr;
        Warnings found = inspiral_warnings(path_, series != nullptr ? series->l_max() : options_.flux_l_max);
        if (series != nullptr) detail::append(found, series_warnings(*series, path_.path(), false));
        return found;
    }

    /// The warnings about PN amplitudes that have stopped converging, for those who take harmonics() alone. The signals
    /// come with them already.
    [[nodiscard]] Warnings amplitude_warnings() const {
        const auto* series = std::get_if<GenericTaylor<double>>(&models_.amplitudes);
        return series == nullptr ? Warnings() : series_warnings(*series, path_.path(), true);
    }

    /// The time between the samples that the options ask for.
    [[nodiscard]] Seconds<double> dt() const { return {options_.dt}; }
    /// The number of samples: that of the options, or else as many as lie within the inspiral.
    [[nodiscard]] std::uint64_t sample_count() const {
        return options_.samples ? *options_.samples : detail::samples_within(name, "dt", duration().value, options_.dt);
    }
    /// The step 1 / (sample_count() dt) between the frequencies of a discrete Fourier transform of the samples.
    [[nodiscard]] Hertz<double> df() const { return {1 / (static_cast<double>(sample_count()) * options_.dt)}; }

    /// The amplitudes along the inspiral: those of the polarizations, or of one single mode to its own tolerance. They
    /// are solved when they are first needed, and then kept.
    [[nodiscard]] InspiralHarmonics harmonics(std::optional<Mode> single = {}) const {
        if (!options_.indices.empty()) single.reset();
        if (single) single->m = detail::magnitude(single->m);
        std::unique_lock lock(solved_->mutex);
        if (solved_->harmonics.contains(single)) return solved_->harmonics.at(single);
        lock.unlock();
        static_cast<void>(detail::Window<double>(name, options_.taper, duration().value, 1));
        const InspiralHarmonicsOptions own{options_.tolerance, single ? std::vector{*single} : options_.modes,
                                           options_.indices, threads_for(models_.amplitudes), options_.progress};
        const InspiralHarmonics found = std::visit(
            [&](const auto& model) { return InspiralHarmonics(path_.path(), model, own); }, models_.amplitudes);
        lock.lock();
        return solved_->harmonics.emplace(single, found).first->second;
    }

    /// The polarizations in time, with every warning that bears on them. They are zero after the end of the inspiral.
    [[nodiscard]] Warned<Waves> waveform() const { return polarizations<Waves>(); }
    /// The spectra of the polarizations by stationary phase, with every warning that bears on them.
    [[nodiscard]] Warned<Spectrum> spectrum() const { return polarizations<Spectrum>(); }

    /// Single modes h_lm in time, in the order of `wanted` and of either sign of m. If the options have indices, each
    /// mode has only those of its own l and m.
    [[nodiscard]] Warned<std::vector<ModeWave>> modes(std::span<const Mode> wanted) const {
        return each_mode<ModeWave>(wanted);
    }
    /// The spectra of single modes h_lm by stationary phase, in the order of `wanted` and of either sign of m.
    [[nodiscard]] Warned<std::vector<ModeSpectrum>> mode_spectra(std::span<const Mode> wanted) const {
        return each_mode<ModeSpectrum>(wanted);
    }

    /// The band of frequencies that counts in the polarizations, or in some single modes if any are given.
    [[nodiscard]] GenericBands bands(std::span<const Mode> single = {}) const {
        if (single.empty()) return {path_, harmonics(), binary_, Direction<double>{options_.theta, options_.phi}};
        GenericBands all(path_, harmonics(single[0]), binary_, single[0]);
        for (const Mode& mode : single.subspan(1)) all.include({path_, harmonics(mode), binary_, mode});
        return all;
    }

private:
    static constexpr const char* name = "GenericSignal";

    using Model = detail::AnyGenericModel<double>;

    struct Models {
        Model amplitudes, fluxes;
    };

    struct Solved {
        std::mutex mutex;
        std::map<std::optional<Mode>, InspiralHarmonics> harmonics;
    };

    /// What can be refused before the long work is refused here.
    static GenericSignalOptions checked(const GenericSignalOptions& options) {
        using namespace detail;
        check_view_and_grid(name, options);
        static_cast<void>(Workers(name, options.threads, {}));
        check_rate_tolerance(name, "rate_tolerance", options.rate_tolerance);
        check_harmonics_options(name, {options.tolerance, options.modes, options.indices});
        if (options.l_max && !(options.modes.empty() && options.indices.empty()))
            refuse_conflict(name, "l_max", {"l_max does not go with chosen modes or harmonics"});
        if (options.l_max) check_l_max(name, *options.l_max);
        if (options.flux_l_max) check_l_max(name, *options.flux_l_max, "flux_l_max");
        return options;
    }

    /// The options of one of the two models, with their names.
    struct ModelRequest {
        const GenericModelChoice& choice;
        std::optional<Order> order;
        std::optional<int> l_max;
        const char *order_name, *l_max_name;
    };

    static bool asks_for_series(const GenericModelChoice& choice) {
        const ModelKind* kind = std::get_if<ModelKind>(&choice);
        return kind != nullptr && *kind == ModelKind::taylor;
    }

    [[nodiscard]] Models built_models(double spin) const {
        const GenericModelChoice& of_flux = options_.flux_model ? *options_.flux_model : options_.model;
        if (options_.e_order && !asks_for_series(options_.model) && !asks_for_series(of_flux))
            detail::refuse_conflict(name, "e_order", {"e_order goes with the taylor model that these options build"});
        const bool shares_order = !options_.flux_model && !options_.flux_order;
        const std::optional<Order>& flux_order = shares_order ? options_.order : options_.flux_order;
        const Model amplitudes = built_model(spin, {options_.model, options_.order, options_.l_max, "order", "l_max"});
        if (asks_for_series(options_.model) && asks_for_series(of_flux) && flux_order == options_.order &&
            options_.flux_l_max == options_.l_max)
            return {amplitudes, amplitudes}; // the copies share their table and what they derive
        return {amplitudes, built_model(spin, {of_flux, flux_order, options_.flux_l_max, "flux_order", "flux_l_max"})};
    }

    [[nodiscard]] Model built_model(double spin, const ModelRequest& request) const {
        using namespace detail;
        if (asks_for_series(request.choice)) {
            return generic_model<double>(name, ModelKind::taylor,
                                         {spin, request.l_max, options_.threads, options_.progress}, request.order,
                                         options_.e_order);
        }
        if (const auto* kind = std::get_if<ModelKind>(&request.choice))
            return generic_model<double>(name, *kind, {spin, request.l_max}, request.order, {}, request.order_name);

        const auto& model = std::get<GenericTaylor<double>>(request.choice);
        if (request.order || (request.l_max && request.l_max != model.l_max())) {
            const char* given = request.order ? request.order_name : request.l_max_name;
            refuse_conflict(name, given, {given, " does not go with a model that is already built"});
        }
        check_same_spin(name, spin, model.spin(), "system");
        return model.with_workers(options_.threads, options_.progress);
    }

    /// Those that call a model. A PN model answers at once, and derives on threads of its own.
    [[nodiscard]] int threads_for(const Model& model) const { return model.index() == 0 ? options_.threads : 1; }

    [[nodiscard]] GenericTrajectory solved(const GenericSystem& system) const {
        using namespace detail;
        const Angles<double> phases{checked_finite(name, "phase_r", system.phase_r),
                                    checked_finite(name, "phase_theta", system.phase_theta),
                                    checked_finite(name, "phase", system.phase)};
        std::optional<double> seconds;
        if (system.years) seconds = years(checked_positive(name, "years", *system.years)).value;
        if (options_.samples) { // so that nothing beyond the samples is solved
            const double last = sampled_duration(*options_.samples, options_.dt);
            seconds = std::min(seconds.value_or(last), last);
        }
        InspiralPathOptions own{.p = system.p,
                                .e = system.e,
                                .x = system.x,
                                .backward = system.backward,
                                .horizon = options_.horizon,
                                .tolerance = options_.rate_tolerance,
                                .threads = threads_for(models_.fluxes),
                                .progress = options_.progress};
        if (seconds) {
            static_cast<void>(Window<double>(name, options_.taper, *seconds, 1));
            own.slow_time = binary_.mass_ratio() * binary_.time({*seconds});
        }
        return {std::visit([&](const auto& model) { return InspiralPath(model, own); }, models_.fluxes),
                {.mass_ratio = binary_.mass_ratio(), .phases = phases}};
    }

    template <class Result>
    [[nodiscard]] Warnings warnings_of(std::span<const Mode> single) const {
        constexpr bool is_in_time = std::same_as<Result, Waves> || std::same_as<Result, ModeWave>;
        const GenericBands seen = bands(single);
        Warnings found = warnings();
        detail::append(found, amplitude_warnings());
        detail::append(found, direction_warnings(options_.theta));
        detail::append(found, seen.silence_warnings());
        detail::append(found, is_in_time ? seen.aliasing_warnings(options_.dt) : seen.stationary_phase_warnings());
        return found;
    }

    template <class Result>
    [[nodiscard]] Warned<Result> polarizations() const {
        const GenericInspiralWaveformOptions own{options_.theta, options_.phi, options_.taper, true};
        return {Result(path_, harmonics(), own, binary_, {options_.distance}), warnings_of<Result>({})};
    }

    template <class Each>
    [[nodiscard]] Warned<std::vector<Each>> each_mode(std::span<const Mode> wanted) const {
        detail::refuse_direction_of_modes(name, options_);
        std::vector<Each> each;
        for (const Mode& mode : wanted) {
            each.emplace_back(path_, harmonics(mode), GenericInspiralModeOptions{mode, options_.taper, true}, binary_,
                              Megaparsecs<double>{options_.distance});
        }
        return {each, wanted.empty() ? warnings() : warnings_of<Each>(wanted)};
    }

    GenericSignalOptions options_;
    Binary<double> binary_;
    Models models_;
    GenericTrajectory path_;
    bool is_own_path_ = true;
    std::shared_ptr<Solved> solved_ = std::make_shared<Solved>();
};

} // namespace pnmodes
