// Builds the model that the options name, from the cheapest coefficients that will do.
#pragma once

#include <memory>
#include <pnmodes/tabulated.hpp>
#include <pnmodes/teukolsky.hpp>

#include "any_model.hpp"
#include "derivation.hpp"
#include "interpolant.hpp"

namespace tool {

template <class Options>
Options with_selection(const ModelArguments& arguments, const decltype(Options::spin)& spin, Options options = {}) {
    options.spin = spin;
    options.modes = chosen_modes(arguments);
    if (!arguments.l_max.empty())
        options.l_max = parse_integer(arguments.l_max_option, arguments.l_max, 2, pnmodes::l_limit);
    if constexpr (requires { options.order; }) {
        options.order = parse_order(arguments.order_option, arguments.order);
    } else if (!arguments.order.empty()) {
        reject(arguments.order_option, arguments.order, "the teukolsky model is exact, and has no order");
    }
    if constexpr (requires { options.rho_cut; }) {
        if (arguments.rho_cut == "flux") options.rho_cut = pnmodes::RhoCut::flux;
    } else if (!arguments.rho_cut.empty()) {
        reject("--rho-cut", arguments.rho_cut, "only the factorized model has a rho");
    }
    if (arguments.basis == "spheroidal" && arguments.name != "teukolsky")
        reject("--basis", arguments.basis, "needs --model teukolsky");
    return options;
}

/// The paper has no horizon flux, so asking for one takes the other coefficients even at its order.
template <class M>
M from_best_source(const typename M::Options& options, const ModelArguments& arguments, Use use) {
    using namespace pnmodes;
    if (options.order <= Paper::max_order && !arguments.horizon.value_or(false)) return M(options);
    if constexpr (std::same_as<typename M::scalar_type, double>) {
        if (options.order <= (options.spin == 0 ? Tabulated::max_order : Tabulated::max_spin_order))
            return M(options, Tabulated{});
    }
    return M(options, derivation(use == Use::flux && arguments.horizon.value_or(true)));
}

template <class M, class T = typename M::scalar_type>
AnyModel<T> erased(M concrete) {
    const auto model = std::make_shared<const M>(std::move(concrete));
    AnyModel<T> any;
    any.listed.assign(model->mode_list().begin(), model->mode_list().end());
    any.horizon = model->has_horizon_flux();
    any.a = model->spin();
    any.mode = [model](int l, int m, const T& v, const T& phase) { return model->mode(l, m, v, phase); };
    any.modes = [model](const T& v, const T& phase, std::span<std::complex<T>> out) { model->modes(v, phase, out); };
    any.fluxes = [model](const T& v) { return pnmodes::detail::fluxes_of(*model, v, model->has_horizon_flux()); };
    any.inspiral_fluxes = [model](const T& v) {
        return pnmodes::detail::inspiral_fluxes_of(*model, v, model->has_horizon_flux());
    };
    any.fluxes_of_mode = [model](int l, int m, const T& v) -> pnmodes::Fluxes<T> {
        if constexpr (requires { model->fluxes(l, m, v); }) {
            return model->fluxes(l, m, v);
        } else if constexpr (requires { model->horizon_flux(l, m, v); }) {
            return {model->flux(l, m, v), model->has_horizon_flux() ? model->horizon_flux(l, m, v) : T(0)};
        } else {
            throw std::invalid_argument("an interpolant has no horizon flux of single modes");
        }
    };
    if constexpr (requires { model->initial_memory(); }) {
        any.slowest = model->v_min();
        any.fastest = model->v_max();
        any.memory_at_slowest = model->initial_memory();
    }
    return any;
}

/// The spheroidal modes in place of the spherical ones. They are taken one by one, and show their progress.
template <class T>
AnyModel<T> in_spheroidal_basis(const pnmodes::Teukolsky<T>& exact) {
    AnyModel<T> model = erased(exact);
    model.mode = [exact](int l, int m, const T& v, const T& phase) { return exact.spheroidal_mode(l, m, v, phase); };
    model.fluxes_of_mode = [exact](int l, int m, const T& v) { return exact.spheroidal_fluxes(l, m, v); };
    const auto each = [listed = model.listed](auto visit) {
        const auto progress = progress_bar("solving");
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

/// The l up to which the exact modes hold the flux to the precision of T.
template <class T>
int converged_l(const T& spin, const T& v) {
    const pnmodes::Teukolsky<double> rough({.spin = static_cast<double>(spin)});
    const int for_13_digits = rough.converged_flux(static_cast<double>(v), 1e-13).l_max;
    const int l = std::same_as<T, double> ? for_13_digits : for_13_digits * pnmodes::detail::digits<T>() / 40;
    if (l > pnmodes::l_limit)
        throw std::runtime_error("the memory does not converge in l here; give --l-max for a partial sum");
    return l;
}

template <class T>
AnyModel<T> Models<T>::make(const ModelArguments& arguments, const T& spin, Use use) {
    using namespace pnmodes;
    if constexpr (std::same_as<T, double>) {
        if (!arguments.interpolant.empty()) return erased(interpolant(arguments.interpolant)(spin));
    }
    if (arguments.name == "taylor")
        return erased(
            from_best_source<Taylor<T>>(with_selection<BasicTaylorOptions<T>>(arguments, spin), arguments, use));
    if (arguments.name == "factorized")
        return erased(
            from_best_source<Factorized<T>>(with_selection<FactorizedOptions<T>>(arguments, spin), arguments, use));
    auto options = with_selection<BasicTeukolskyOptions<T>>(arguments, spin);
    if (arguments.converged_inspiral) options.converged_inspiral = true;
    const bool is_slow_and_alike = spin == 0 && !std::same_as<T, double>; // without spin the two bases are one
    return arguments.basis == "spheroidal" || is_slow_and_alike ? in_spheroidal_basis(Teukolsky<T>(options))
                                                                : erased(Teukolsky<T>(options));
}

template <class T>
pnmodes::Polarizations<T> Models<T>::expanded(const ModelArguments& arguments, const pnmodes::ExpandedOptions<T>& view,
                                              const T& v, const T& phase) {
    const auto options = with_selection(arguments, view.spin, view);
    if (options.memory && !options.modes.empty())
        throw std::invalid_argument("--memory with --model expanded takes every mode; leave out --mode");
    return from_best_source<pnmodes::ExpandedWaveform<T>>(options, arguments,
                                                          options.memory ? Use::flux : Use::amplitudes)(v, phase);
}

template <class T>
pnmodes::Fluxes<T> Models<T>::converged_flux(const T& spin, const T& v, const T& tolerance) {
    const auto flux = pnmodes::Teukolsky<T>({.spin = spin}).converged_flux(v, tolerance);
    return {flux.infinity, flux.horizon};
}

template <class T>
pnmodes::Memory<T> Models<T>::memory(const ModelArguments& arguments, const T& spin, const T& v_max) {
    if (arguments.basis == "spheroidal") reject("--basis", arguments.basis, "the memory has spherical modes alone");
    pnmodes::MemoryOptions<T> options{.v_max = v_max, .horizon = arguments.horizon};
    std::ranges::copy_if(chosen_modes(arguments), std::back_inserter(options.modes),
                         [](pnmodes::Mode mode) { return mode.m == 0; });
    ModelArguments whole = arguments;
    whole.modes.clear();
    if (whole.name == "teukolsky" && whole.l_max.empty() && whole.interpolant.empty())
        whole.l_max = std::to_string(converged_l(spin, v_max));
    return pnmodes::Memory<T>(make(whole, spin, Use::flux), options);
}

} // namespace tool
