// A model of a test mass whose amplitudes and inspiral fluxes come from series that all spins share.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "../interpolation/spin_cells.hpp"
#include "model_warnings.hpp"

namespace pnmodes::detail {

/// What is kept of one kind of model with one set of options.
class CachedFamily {
public:
    /// The flux must be nearly exact, since the phase loses its error times the number of radians.
    static constexpr double flux_tolerance = 1e-13;
    static constexpr double amplitude_tolerance = 1e-11;

    /// `example` is the model at any one spin.
    CachedFamily(ModelsBySpin::Family models, const AnyModel<double>& example)
        : family(std::move(models)), modes(example.mode_list().begin(), example.mode_list().end()),
          order(example.order()), has_horizon_flux(example.has_horizon_flux()),
          amplitudes(write_amplitudes, leading_powers(modes), amplitude_tolerance),
          fluxes(write_fluxes, {newtonian_flux_power({2, 2})}, flux_tolerance) {}

    /// The series_error of a nearby orbit, which is good enough for a warning.
    [[nodiscard]] double nearby_series_error(double spin, double v, ModelUse use) const {
        const double nearby_spin = std::tanh(std::ceil(8 * std::atanh(spin)) / 8);
        const double nearby_v = std::floor(100 * v) / 100;
        return errors_.get({nearby_spin, nearby_v, use},
                           [&] { return series_error(family(nearby_spin), nearby_v, use); });
    }

    ModelsBySpin::Family family;
    std::vector<Mode> modes;
    std::optional<Order> order;
    bool has_horizon_flux;
    SpinCells amplitudes, fluxes;

private:
    static std::vector<int> leading_powers(const std::vector<Mode>& modes) {
        std::vector<int> powers(modes.size());
        std::ranges::transform(modes, powers.begin(), [](Mode mode) { return leading_power(mode) + 2; });
        return powers;
    }

    static void write_amplitudes(const AnyModel<double>& model, double v, SpinCells::Values out) {
        model.modes(v, 0, out);
    }

    /// The two fluxes are the two parts of one function.
    static void write_fluxes(const AnyModel<double>& model, double v, SpinCells::Values out) {
        const auto [infinity, horizon] = model.inspiral_fluxes(v);
        out[0] = {infinity, horizon};
    }

    SharedMap<std::tuple<double, double, ModelUse>, double> errors_;
};

/// One spin of a CachedFamily. What a signal seldom asks for comes from the model itself, which is then built.
class CachedModel {
public:
    using scalar_type = double;

    CachedModel(std::shared_ptr<const CachedFamily> family, double spin)
        : family_(std::move(family)), spin_(spin), coverage_(Orbits<double>("ModelCache", spin)),
          slices_(std::make_shared<const Slices>(*family_, spin)) {}

    [[nodiscard]] std::size_t size() const { return family_->modes.size(); }
    [[nodiscard]] std::span<const Mode> mode_list() const { return family_->modes; }
    [[nodiscard]] double spin() const { return spin_; }
    [[nodiscard]] std::optional<Order> order() const { return family_->order; }
    [[nodiscard]] bool has_horizon_flux() const { return family_->has_horizon_flux; }

    void modes(double v, double phase, std::span<std::complex<double>> out) const {
        check_size("modes", "out", out.size(), size());
        if (out.empty()) return;
        slices_->amplitudes(coverage_.checked("modes", v), out);
        const Complex<double> rotation = checked_rotation("modes", phase);
        for (std::size_t i = 0; i < size() && phase != 0; ++i)
            out[i] = to_std<double>(from_std(out[i]) * power(rotation, mode_list()[i].m));
    }

    [[nodiscard]] std::complex<double> mode(int l, int m, double v, double phase) const {
        const auto place = std::ranges::find(family_->modes, checked_mode("mode", l, m));
        if (place == family_->modes.end()) return itself().mode(l, m, v, phase);
        std::vector<std::complex<double>> all(size());
        modes(v, 0, all);
        const Complex<double> amplitude = from_std(all[static_cast<std::size_t>(place - family_->modes.begin())]);
        return to_std<double>(signed_mode(l, m, amplitude, checked_rotation("mode", phase)));
    }

    [[nodiscard]] Fluxes<double> inspiral_fluxes(double v) const {
        std::complex<double> both;
        slices_->fluxes(coverage_.checked("inspiral_fluxes", v), {&both, 1});
        return {both.real(), both.imag()};
    }

    [[nodiscard]] double flux(double v) const { return itself().flux(v); }
    [[nodiscard]] Fluxes<double> fluxes(double v) const { return itself().fluxes(v); }
    [[nodiscard]] Fluxes<double> fluxes(int l, int m, double v) const { return itself().fluxes(l, m, v); }

private:
    struct Slices {
        Slices(const CachedFamily& family, double spin)
            : models(family.family), amplitudes(family.amplitudes, models, spin), fluxes(family.fluxes, models, spin) {}

        ModelsBySpin models;
        SpinCells::Slice amplitudes, fluxes;
    };

    friend KnownSeriesError<double> known_series_error(const CachedModel& model) {
        return [family = model.family_, spin = model.spin_](double v, bool of_flux) {
            return family->nearby_series_error(spin, v, of_flux ? ModelUse::flux : ModelUse::amplitudes);
        };
    }

    [[nodiscard]] const AnyModel<double>& itself() const { return slices_->models(spin_); }

    std::shared_ptr<const CachedFamily> family_;
    double spin_;
    Coverage<double> coverage_;
    std::shared_ptr<const Slices> slices_;
};

} // namespace pnmodes::detail
