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

/// Masses are in solar masses, and p is in units of M.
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

/// What has no comment is as in SignalOptions.
struct GenericSignalOptions {
    std::optional<int> l_max = {}; // by default every l that the tolerance needs
    std::vector<Mode> modes = {};
    std::vector<HarmonicIndex> indices = {}; // or single harmonics
    std::optional<int> flux_l_max = {};
    bool horizon = InspiralPathOptions().horizon;
    double tolerance = wave_tolerance;
    double rate_tolerance = pnmodes::rate_tolerance;

    double distance = detail::default_distance;
    double theta = 0;
    double phi = 0;
    double dt = detail::default_dt;
    std::optional<std::uint64_t> samples = {};
    double taper = 0;

    int threads = 0; // one on each core
    Progress progress = {};

    GenericModelChoice model = ModelKind::teukolsky;
    std::optional<Order> order = {}; // of ModelKind::taylor
    std::optional<int> e_order = {}; // the same, for the fluxes too
    std::optional<GenericModelChoice> flux_model = {};
    std::optional<Order> flux_order = {};
};

class GenericSignal {
public:
    using Waves = GenericInspiralWaveform<Seconds<double>>;
    using Spectrum = GenericInspiralSpectrum<Hertz<double>>;
    using ModeWave = GenericInspiralMode<Seconds<double>>;
    using ModeSpectrum = GenericInspiralModeSpectrum<Hertz<double>>;

    /// Solves the trajectory.
    explicit GenericSignal(const GenericSystem& system, const GenericSignalOptions& options = {})
        : options_(checked(options)), binary_({system.mass}, {system.small_mass}), models_(built_models(system.spin)),
          path_(solved(system)) {}

    /// Along a trajectory of the caller's. Of the system, the masses and the spin alone count, and no flux does.
    GenericSignal(const GenericSystem& system, const GenericSignalOptions& options, GenericTrajectory path)
        : options_(checked(options)), binary_({system.mass}, {system.small_mass}), models_(built_models(system.spin)),
          path_(std::move(path)), is_own_path_(false) {
        detail::check_same_spin(name, path_.spin(), system.spin, "system");
        detail::check_same_mass_ratio(name, path_.mass_ratio(), binary_.mass_ratio(), "trajectory");
    }

    [[nodiscard]] const Binary<double>& binary() const { return binary_; }
    [[nodiscard]] const GenericTrajectory& trajectory() const { return path_; }
    [[nodiscard]] Ending ending() const { return path_.ending(); }
    [[nodiscard]] Seconds<double> duration() const { return binary_.seconds(path_.end().time); }

    [[nodiscard]] Warnings warnings() const {
        const auto* series = is_own_path_ ? std::get_if<GenericTaylor<double>>(&models_.fluxes) : nullptr;
        Warnings found = inspiral_warnings(path_, series != nullptr ? series->l_max() : options_.flux_l_max);
        if (series != nullptr) detail::append(found, series_warnings(*series, path_.path(), false));
        return found;
    }

    /// What the model of the amplitudes adds to them.
    [[nodiscard]] Warnings amplitude_warnings() const {
        const auto* series = std::get_if<GenericTaylor<double>>(&models_.amplitudes);
        return series == nullptr ? Warnings() : series_warnings(*series, path_.path(), true);
    }

    [[nodiscard]] Seconds<double> dt() const { return {options_.dt}; }
    [[nodiscard]] std::uint64_t sample_count() const {
        return options_.samples ? *options_.samples : detail::samples_within(name, "dt", duration().value, options_.dt);
    }
    [[nodiscard]] Hertz<double> df() const { return {1 / (static_cast<double>(sample_count()) * options_.dt)}; }

    /// Those of the polarizations, or of one single mode. They are solved when they are first needed.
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

    [[nodiscard]] Warned<Waves> waveform() const { return polarizations<Waves>(); }
    [[nodiscard]] Warned<Spectrum> spectrum() const { return polarizations<Spectrum>(); }

    /// Single modes h_lm, of either sign of m. Of `indices`, each takes its own.
    [[nodiscard]] Warned<std::vector<ModeWave>> modes(std::span<const Mode> wanted) const {
        return each_mode<ModeWave>(wanted);
    }
    [[nodiscard]] Warned<std::vector<ModeSpectrum>> mode_spectra(std::span<const Mode> wanted) const {
        return each_mode<ModeSpectrum>(wanted);
    }

    /// Those of the polarizations, or of some single modes.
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
