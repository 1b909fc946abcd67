// The definitions for models.hpp.
#pragma once

#include "derivation.hpp"
#include "models.hpp"

namespace tool {

/// The spheroidal modes in place of the spherical ones. They are taken one by one, and show their progress.
template <class T>
class SpheroidalModes {
public:
    using scalar_type = T;

    explicit SpheroidalModes(const pnmodes::BasicTeukolskyOptions<T>& options) : exact_(options) {}

    [[nodiscard]] std::size_t size() const { return exact_.size(); }
    [[nodiscard]] std::span<const pnmodes::Mode> mode_list() const { return exact_.mode_list(); }
    [[nodiscard]] T spin() const { return exact_.spin(); }
    static bool has_horizon_flux() { return true; }

    [[nodiscard]] std::complex<T> mode(int l, int m, const T& v, const T& phase) const {
        return exact_.spheroidal_mode(l, m, v, phase);
    }

    void modes(const T& v, const T& phase, std::span<std::complex<T>> out) const {
        for_each_mode([&](std::size_t i, int l, int m) { out[i] = mode(l, m, v, phase); });
    }

    [[nodiscard]] T flux(const T& v) const { return fluxes(v).infinity; }
    [[nodiscard]] pnmodes::Fluxes<T> fluxes(int l, int m, const T& v) const {
        return exact_.spheroidal_fluxes(l, m, v);
    }

    [[nodiscard]] pnmodes::Fluxes<T> fluxes(const T& v) const {
        pnmodes::Fluxes<T> total{T(0), T(0)};
        for_each_mode([&](std::size_t, int l, int m) {
            const auto [infinity, horizon] = fluxes(l, m, v);
            total = {total.infinity + 2 * infinity, total.horizon + 2 * horizon};
        });
        return total;
    }

private:
    template <class Visitor>
    void for_each_mode(Visitor visit) const {
        const auto progress = progress_bar("solving");
        for (std::size_t i = 0; i < size(); progress(++i, size())) visit(i, mode_list()[i].l, mode_list()[i].m);
    }

    pnmodes::Teukolsky<T> exact_;
};

template <class T>
pnmodes::AnyCoefficients<T> derived_coefficients() {
    return derivation();
}

template <class T>
pnmodes::AnyModel<T> Models<T>::make(const ModelArguments& arguments, const pnmodes::TwoBodies<T>& bodies,
                                     pnmodes::ModelUse use) {
    const pnmodes::ModelOptions<T> options = model_options<T>(arguments);
    pnmodes::AnyModel<T> model = pnmodes::make_model(options, bodies, use);
    const bool is_exact = arguments.name == "teukolsky";
    if (arguments.basis == "spheroidal" && !is_exact) reject("--basis", arguments.basis, "needs --model teukolsky");
    const bool is_slow_and_alike =
        is_exact && bodies.spin == 0 && !std::same_as<T, double>; // without spin the bases are one
    if (arguments.basis != "spheroidal" && !is_slow_and_alike) return model;
    return SpheroidalModes<T>({options.l_max, options.modes, bodies.spin});
}

template <class T>
pnmodes::Polarizations<T> Models<T>::expanded(const ModelArguments& arguments, const pnmodes::ExpandedOptions<T>& view,
                                              const T& v, const T& phase) {
    return pnmodes::expanded_polarizations(model_options<T>(arguments), view, v, phase);
}

template <class T>
pnmodes::Fluxes<T> Models<T>::converged_flux(const T& spin, const T& v, const T& tolerance) {
    const auto flux = pnmodes::Teukolsky<T>({.spin = spin}).converged_flux(v, tolerance);
    return {flux.infinity, flux.horizon};
}

} // namespace tool
