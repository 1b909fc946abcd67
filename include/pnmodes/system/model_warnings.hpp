// Where a model is of no use: a PN series that has diverged, a flux or a memory that lacks modes, a heavy particle.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "../inspiral/trajectory.hpp"
#include "models.hpp"
#include "warning.hpp"

namespace pnmodes {

namespace detail {

/// At every spin the series converge well up to this v, and are not compared with the exact modes.
inline constexpr double weak_field_v = 0.3;

/// The modes by which a series is judged: those up to l = 8, if it has any.
inline std::vector<Mode> strong_modes(std::span<const Mode> modes) {
    std::vector<Mode> strong;
    std::ranges::copy_if(modes, std::back_inserter(strong), [](Mode mode) { return mode.l <= 8; });
    return strong.empty() ? std::vector(modes.begin(), modes.end()) : strong;
}

/// The relative error of a PN model's flux, or of the moduli of its modes, against the exact ones.
template <class T>
double series_error(const AnyModel<T>& model, const T& v, ModelUse use) {
    const double spin = std::clamp(static_cast<double>(model.spin()), -0.999999, 0.999999);
    const double speed = std::min(static_cast<double>(v), 0.999999 * KerrDynamics(spin).velocity_limit());
    const Teukolsky<double> exact({.modes = strong_modes(model.mode_list()), .spin = spin});
    double size = 0;
    double difference = 0;
    for_each_amplitude(exact, exact.size(), speed, [&](std::size_t i, const Complex<double>& h) {
        const auto [l, m] = exact.mode_list()[i];
        if (use == ModelUse::flux) {
            const double flux = mode_flux(m, speed, h, std::numbers::pi);
            size += flux;
            difference += static_cast<double>(model.fluxes(l, m, v).infinity) - flux;
        } else {
            size += norm(h);
            difference += power(
                std::sqrt(static_cast<double>(norm(from_std(model.mode(l, m, v, T(0)))))) - std::sqrt(norm(h)), 2);
        }
    });
    return use == ModelUse::flux ? std::abs(difference / size) : std::sqrt(difference / size);
}

/// Roughly the share of the flux in the modes that a model lacks: their leading terms, times a factor for rho^2l.
/// Modes whose flux starts beyond a model's order are not missed.
class MissingFluxShare {
public:
    template <class T>
    explicit MissingFluxShare(const AnyModel<T>& model) {
        const std::span<const Mode> listed = model.mode_list();
        const std::optional<Order> order = model.order();
        const TwoBodyVariables<double> masses("", {static_cast<double>(bodies_of_model(model).mass_ratio)});
        const auto leading = newtonian_flux_coefficient<double>({2, 2});
        for (const Mode& mode : select_modes("", std::min(highest(&Mode::l, listed) + 4, l_limit), {})) {
            const bool is_beyond = order && 2 * leading_power(mode) > order->v_power();
            if (is_beyond || mode.m < mode.l - 3 || std::ranges::find(listed, mode) != listed.end()) continue;
            missing_.push_back({mode, newtonian_flux_coefficient<double>(mode) / leading *
                                          power(masses.newtonian_weight(mode.l + parity(mode)), 2)});
        }
    }

    double operator()(double v) const {
        double share = 0;
        for (const auto& [mode, size] : missing_)
            share += size * power(v, 2 * leading_power(mode)) * std::exp(-1.3 * mode.l * v * v);
        return share;
    }

private:
    struct Term {
        Mode mode;
        double size;
    };
    std::vector<Term> missing_;
};

/// Whether the flux that drives an inspiral is that of the listed modes alone. TwoBodyTaylor's is a series of its own.
template <class T>
bool is_flux_of_listed_modes(const AnyModel<T>& model, const T& v) {
    const T flux = model.inspiral_fluxes(v).infinity;
    if (!model.dynamics().bodies()) return flux <= model.flux(v) * T(1 + 1e-12);
    T listed(0);
    for (const auto [l, m] : model.mode_list()) listed += T(2) * model.fluxes(l, m, v).infinity;
    return abs(T(flux - listed)) <= flux * T(MissingFluxShare(model)(static_cast<double>(v)) / 100);
}

} // namespace detail

/// Compares a PN model with the exact one, at v. Two bodies have none, and are judged by their last orbit.
template <class T>
Warnings series_warnings(const AnyModel<T>& model, const std::type_identity_t<T>& v, ModelUse use) {
    if (model.dynamics().bodies() && v > model.dynamics().last_velocity() * T(1 + 1e-6)) {
        return {{WarningKind::diverged_series,
                 "this orbit lies beyond the end of the inspiral, where the PN series are of no use",
                 "it ends at v = " + detail::figure(static_cast<double>(model.dynamics().last_velocity()))}};
    }
    if (!model.order() || !model.dynamics().is_kerr() || model.size() == 0 || !(v > T(detail::weak_field_v))) return {};
    const auto& known = held_series_error(model);
    const double error = known ? known(v, use == ModelUse::flux) : detail::series_error(model, v, use);
    if (error < detail::diverged_error) return {};
    return {{WarningKind::diverged_series,
             "the PN series has diverged here, or its order is too low; take the teukolsky model",
             "at v = " + detail::figure(static_cast<double>(v)) +
                 (use == ModelUse::flux ? " the flux is" : " the amplitudes are") + " off by " +
                 detail::figure(100 * error) + "%"}};
}

/// The warnings of an inspiral, and of the model whose flux drove it.
template <class T>
Warnings inspiral_warnings(const Trajectory<T>& path, const AnyModel<T>& model) {
    using namespace detail;
    const T last_v = working(path.end().v);
    Warnings warnings = series_warnings(model, last_v, ModelUse::flux);
    if (const auto ratio = static_cast<double>(path.mass_ratio());
        ratio > test_mass_limit && model.dynamics().is_kerr()) {
        warnings.push_back({WarningKind::mass_ratio,
                            "the mass ratio is above 1e-3, and terms of that relative size are left out; the "
                            "two-body-taylor and two-body-factorized models have them",
                            "mu/M = " + figure(ratio)});
    }
    if (path.ending() == Ending::light_ring || path.ending() == Ending::failing_flux) {
        warnings.push_back({WarningKind::early_end,
                            path.ending() == Ending::light_ring
                                ? "the PN energy has no least value, so the inspiral ends at the light ring; its last "
                                  "orbits are of no use"
                                : "the PN flux fails before the least energy, so the inspiral ends there; its last "
                                  "orbits are of no use",
                            "v = " + figure(static_cast<double>(last_v))});
    }

    // At a given time, the phase of the m = 2 waves is off by 2 (the integral of share (Omega_end - Omega) dt).
    constexpr int steps = 8;
    const T first_v = path(T(0)).v;
    const auto state_at = [&](double step) {
        return path.at_velocity(T(first_v + (last_v - first_v) * T(step / steps)));
    };
    const MissingFluxShare missing_share(model);
    double drift = 0;
    for (int i = 0; i < steps; ++i) {
        const auto v = static_cast<double>(state_at(i + 0.5).v);
        drift += 2 * missing_share(v) * (power(static_cast<double>(last_v), 3) - power(v, 3)) *
                 static_cast<double>(T(state_at(i + 1).time - state_at(i).time));
    }
    if (drift > 0.1 && is_flux_of_listed_modes(model, last_v)) warnings.push_back(cut_flux_warning(drift));
    return warnings;
}

/// Warns if the memory up to v is driven by too few modes.
template <class T>
Warnings memory_warnings(const AnyModel<T>& model, const std::type_identity_t<T>& v) {
    using namespace detail;
    const double share = MissingFluxShare(model)(static_cast<double>(v));
    if (share < 1e-4 ||
        memory_drive_of("memory_warnings", model).fluxes(v, T(1e-6), {}).infinity > model.flux(v) * T(1 + share / 100))
        return {};
    return {{WarningKind::cut_memory, "the memory is driven by only some of the modes",
             "roughly " + figure(100 * share) + "% of the flux is missing"}};
}

} // namespace pnmodes
