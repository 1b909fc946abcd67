// Builds the model that the options name, from the cheapest coefficients that will do.
#pragma once

#include <memory>
#include <pnmodes/tabulated.hpp>
#include <pnmodes/teukolsky.hpp>

#include "any_model.hpp"
#include "derivation.hpp"

namespace tool {

template <class Options>
Options with_selection(const ModelArguments& arguments) {
    Options options;
    options.modes = chosen_modes(arguments);
    if (!arguments.l_max.empty()) options.l_max = parse_integer("--l-max", arguments.l_max, 2, pnmodes::l_limit);
    if constexpr (requires { options.order; }) {
        options.order = parse_order(arguments.order);
    } else if (!arguments.order.empty()) {
        reject("--order", arguments.order, "the teukolsky model is exact, and has no order");
    }
    if constexpr (requires { options.rho_cut; }) {
        if (arguments.rho_cut == "flux") options.rho_cut = pnmodes::RhoCut::flux;
    } else if (!arguments.rho_cut.empty()) {
        reject("--rho-cut", arguments.rho_cut, "only the factorized model has a rho");
    }
    return options;
}

/// The paper has no horizon flux, so asking for one takes the other coefficients even at its order.
template <class M>
M from_best_source(const typename M::Options& options, const ModelArguments& arguments, Use use) {
    if (options.order <= pnmodes::Paper::max_order && !arguments.horizon.value_or(false)) return M(options);
    if constexpr (std::same_as<typename M::scalar_type, double>) {
        if (options.order <= pnmodes::Tabulated::max_order) return M(options, pnmodes::Tabulated{});
    }
    return M(options, derivation(use != Use::amplitudes && arguments.horizon.value_or(true)));
}

template <class M, class T = typename M::scalar_type>
AnyModel<T> erased(M concrete) {
    const auto model = std::make_shared<const M>(std::move(concrete));
    const auto fluxes = [model](const auto&... at) {
        if constexpr (requires { model->fluxes(at...); }) {
            return model->fluxes(at...);
        } else {
            return pnmodes::Fluxes<T>{model->flux(at...),
                                      model->has_horizon_flux() ? model->horizon_flux(at...) : T(0)};
        }
    };
    return {{model->mode_list().begin(), model->mode_list().end()},
            model->has_horizon_flux(),
            [model](int l, int m, const T& v, const T& phase) { return model->mode(l, m, v, phase); },
            [model](const T& v, const T& phase, std::span<std::complex<T>> out) { model->modes(v, phase, out); },
            fluxes,
            fluxes};
}

/// Takes the modes one by one, to show progress.
template <class T>
AnyModel<T> with_progress(AnyModel<T> model) {
    const auto each = [listed = model.listed](auto visit) {
        ProgressBar progress("solving");
        for (std::size_t i = 0; i < listed.size(); progress(++i, listed.size())) visit(i, listed[i].l, listed[i].m);
    };
    model.modes = [each, mode = model.mode](const T& v, const T& phase, std::span<std::complex<T>> out) {
        each([&](std::size_t i, int l, int m) { out[i] = mode(l, m, v, phase); });
    };
    model.fluxes = [each, of_mode = model.fluxes_of_mode](const T& v) {
        pnmodes::Fluxes<T> total{T(0), T(0)};
        each([&](std::size_t, int l, int m) {
            const auto [infinity, horizon] = of_mode(l, m, v);
            total = {total.infinity + 2 * infinity, total.horizon + 2 * horizon};
        });
        return total;
    };
    return model;
}

template <class T>
AnyModel<T> Models<T>::make(const ModelArguments& arguments, Use use) {
    using namespace pnmodes;
    if (arguments.name == "taylor")
        return erased(from_best_source<Taylor<T>>(with_selection<TaylorOptions>(arguments), arguments, use));
    if (arguments.name == "factorized") {
        return erased(from_best_source<Factorized<T>>(with_selection<FactorizedOptions<T>>(arguments), arguments, use));
    }
    auto options = with_selection<TeukolskyOptions>(arguments);
    if (use != Use::inspiral) return with_progress(erased(Teukolsky<T>(options)));
    options.l_max = options.l_max.value_or(30); // leaves out 2e-16 of the flux at the ISCO
    return erased(Teukolsky<T>(options));
}

template <class T>
pnmodes::Polarizations<T> Models<T>::expanded(const ModelArguments& arguments, const T& v, const T& phase,
                                              const pnmodes::Direction<T>& direction) {
    auto options = with_selection<pnmodes::ExpandedOptions<T>>(arguments);
    options.theta = direction.theta;
    options.phi = direction.phi;
    return from_best_source<pnmodes::ExpandedWaveform<T>>(options, arguments, Use::amplitudes)(v, phase);
}

template <class T>
pnmodes::Fluxes<T> Models<T>::converged_flux(const T& v, const T& tolerance) {
    const auto flux = pnmodes::Teukolsky<T>().converged_flux(v, tolerance);
    return {flux.infinity, flux.horizon};
}

} // namespace tool
