// Puts a model of the library behind native::Model.
#pragma once

#include <map>
#include <pnmodes/batch.hpp>
#include <stdexcept>

#include "model.hpp"

namespace native {

template <class T>
std::complex<T> paired(const pnmodes::Polarizations<T>& h) {
    return {h.plus, h.cross};
}

template <class T>
std::complex<T> paired(const pnmodes::Fluxes<T>& flux) {
    return {flux.infinity, flux.horizon};
}

template <class W, class T = typename W::scalar_type>
Wave<T> erased_wave(W concrete) {
    const auto wave = std::make_shared<const W>(std::move(concrete));
    Wave<T> any{[wave](const Point<T>& p) { return paired((*wave)(p.x[0], p.x[1])); }, {}};
    if constexpr (std::same_as<T, double>) any.batch = [wave](auto... arrays) { pnmodes::evaluate(*wave, arrays...); };
    return any;
}

/// The members that a model has, by name.
template <class M, class T = typename M::scalar_type>
Function<T> member_of(const std::shared_ptr<const M>& model, const std::string& name) {
    std::map<std::string, Function<T>> members;
#define MEMBER(key, ...)                                                                                               \
    if constexpr (requires(const Point<T>& p) { __VA_ARGS__; })                                                        \
    members[key] = [model](const Point<T>& p) { return std::complex<T>(__VA_ARGS__); }
    MEMBER("mode", model->mode(p.l, p.m, p.x[0], p.x[1]));
    MEMBER("flux", model->flux(p.x[0]));
    MEMBER("horizon_flux", model->horizon_flux(p.x[0]));
    MEMBER("flux of a mode", model->flux(p.l, p.m, p.x[0]));
    MEMBER("horizon_flux of a mode", model->horizon_flux(p.l, p.m, p.x[0]));
    MEMBER("H_hat", model->H_hat(p.l, p.m, p.x[0]));
    MEMBER("psi", model->psi(p.l, p.m, p.x[0]));
    MEMBER("rho", model->rho(p.l, p.m, p.x[0]));
    MEMBER("delta", model->delta(p.l, p.m, p.x[0]));
    MEMBER("tail", model->tail(p.l, p.m, p.x[0]));
    MEMBER("Z", model->Z(p.l, p.m, p.x[0]));
    MEMBER("spheroidal_mode", model->spheroidal_mode(p.l, p.m, p.x[0], p.x[1]));
    MEMBER("spheroidal_fluxes", paired(model->spheroidal_fluxes(p.l, p.m, p.x[0])));
#undef MEMBER
    if constexpr (requires(const T& x) { model->converged_flux(x, x); }) {
        members["converged_flux"] = [model](const Point<T>& p) {
            const auto flux = model->converged_flux(p.x[0], p.x[1]);
            return std::complex<T>(flux.infinity, flux.horizon);
        };
    }
    if (!members.contains(name)) throw std::invalid_argument("pnmodes: this model has no " + name);
    return members[name];
}

template <class M, class T = typename M::scalar_type>
Model<T> erased(M concrete) {
    using namespace pnmodes;
    const auto model = std::make_shared<const M>(std::move(concrete));
    native::Model<T> any;
    any.listed.assign(model->mode_list().begin(), model->mode_list().end());
    any.horizon = model->has_horizon_flux();
    any.a = model->spin();
    any.member = [model](const std::string& name) { return member_of(model, name); };
    any.modes = [model](const T& v, const T& phase, std::span<std::complex<T>> out) { model->modes(v, phase, out); };
    if constexpr (std::same_as<T, double>) {
        any.mode = [model](int l, int m, T v, T phase) { return model->mode(l, m, v, phase); };
        any.fluxes = [model](T v) { return detail::fluxes_of(*model, v, model->has_horizon_flux()); };
        any.inspiral_fluxes = [model](T v) { return detail::inspiral_fluxes_of(*model, v, model->has_horizon_flux()); };
        any.evaluate = [model](auto... arrays) { pnmodes::evaluate(*model, arrays...); };
        any.waveform = [model](const Direction<T>& to, const WaveformOptions<T>& options) {
            return erased_wave(Waveform(*model, to, options));
        };
    } else {
        any.waveform = [model](const Direction<T>& to, const WaveformOptions<T>&) {
            return erased_wave(Waveform(*model, to));
        };
    }
    if constexpr (requires { model->initial_memory(); }) {
        any.slowest = model->v_min();
        any.fastest = model->v_max();
        any.memory_at_slowest = model->initial_memory();
    }
    return any;
}

} // namespace native
