// Taylor, Factorized, Teukolsky and ExpandedWaveform, in any type.
#pragma once

#include <pnmodes/system/choose_coefficients.hpp>
#include <pnmodes/teukolsky.hpp>

#include "two_body_models.hpp"

namespace native {

/// Builds a PN model in place, from the cheapest coefficients that will do.
template <class M, class T = typename M::scalar_type>
void build_pn(M* self, const char* name, const typename M::Options& options, bool horizon,
              const std::optional<nb::callable>& progress) {
    const auto coefficients = pnmodes::detail::choose_coefficients<T>(name, options.order, options.spin, horizon,
                                                                      derived_coefficients<T>(progress_of(progress)));
    unlocked([&] { new (self) M(options, coefficients); });
}

template <class T>
void bind_taylor(nb::module_& module) {
    using M = pnmodes::Taylor<T>;
    nb::class_<M> bound = bind_model<M>(module, "Taylor");
    const auto def = [&](const char* name, auto function) { def_elementwise(bound, name, +function); };
    bound.def(
        "__init__",
        [](M* self, double order, std::optional<int> l_max, const Modes& modes, T spin, bool horizon,
           const std::optional<nb::callable>& progress) {
            build_pn(self, "Taylor", {.order = pnmodes::pn(order), .l_max = l_max, .modes = modes, .spin = spin},
                     horizon, progress);
        },
        "order"_a, "l_max"_a.none(), "modes"_a, "spin"_a, "horizon"_a, "progress"_a.none());
    def("H_hat", [](const M& self, int l, int m, T v) { return self.H_hat(l, m, v); });
    def("psi", [](const M& self, int l, int m, T v) { return self.psi(l, m, v); });
}

template <class T>
void bind_factorized(nb::module_& module) {
    using M = pnmodes::Factorized<T>;
    nb::class_<M> bound = bind_model<M>(module, "Factorized");
    const auto def = [&](const char* name, auto function) { def_elementwise(bound, name, +function); };
    bound.def(
        "__init__",
        [](M* self, double order, std::optional<int> l_max, const Modes& modes, T spin, pnmodes::RhoCut rho_cut,
           std::optional<T> r0s, bool horizon, const std::optional<nb::callable>& progress) {
            build_pn(self, "Factorized",
                     {.order = pnmodes::pn(order),
                      .l_max = l_max,
                      .modes = modes,
                      .rho_cut = rho_cut,
                      .r0s = r0s,
                      .spin = spin},
                     horizon, progress);
        },
        "order"_a, "l_max"_a.none(), "modes"_a, "spin"_a, "rho_cut"_a, "r0s"_a.none(), "horizon"_a,
        "progress"_a.none());
    def("rho", [](const M& self, int l, int m, T v) { return self.rho(l, m, v); });
    def("delta", [](const M& self, int l, int m, T v) { return self.delta(l, m, v); });
    def("tail", [](const M& self, int l, int m, T v) { return self.tail(l, m, v); });
}

template <class T>
void bind_teukolsky(nb::module_& module) {
    using M = pnmodes::Teukolsky<T>;
    nb::class_<M> bound = bind_model<M>(module, "Teukolsky");
    const auto def = [&](const char* name, auto function) { def_elementwise(bound, name, +function); };
    bound.def(
        "__init__",
        [](M* self, std::optional<int> l_max, const Modes& modes, T spin, std::optional<bool> converged_inspiral) {
            unlocked([&] {
                new (self) M({.l_max = l_max, .modes = modes, .spin = spin, .converged_inspiral = converged_inspiral});
            });
        },
        "l_max"_a.none(), "modes"_a, "spin"_a, "converged_inspiral"_a.none());
    def("rho", [](const M& self, int l, int m, T v) { return self.rho(l, m, v); });
    def("delta", [](const M& self, int l, int m, T v) { return self.delta(l, m, v); });
    def("Z", [](const M& self, int l, int m, T v) { return self.Z(l, m, v); });
    def("spheroidal_mode",
        [](const M& self, int l, int m, T v, T phase) { return self.spheroidal_mode(l, m, v, phase); });
    def("spheroidal_fluxes", [](const M& self, int l, int m, T v) {
        const auto flux = self.spheroidal_fluxes(l, m, v);
        return std::array{flux.infinity, flux.horizon};
    });
    def("converged_flux", [](const M& self, T v, T tolerance) {
        const auto flux = self.converged_flux(v, tolerance);
        return std::array{flux.infinity, flux.horizon};
    });
}

template <class T>
void bind_expanded_waveform(nb::module_& module) {
    using Wave = pnmodes::ExpandedWaveform<T>;
    bind_waveform<Wave>(module, "ExpandedWaveform")
        .def(
            "__init__",
            [](Wave* self, T theta, T phi, double order, std::optional<int> l_max, const Modes& modes, T spin,
               bool memory, bool horizon, const std::optional<nb::callable>& progress) {
                build_pn(self, "ExpandedWaveform",
                         {.theta = theta,
                          .phi = phi,
                          .order = pnmodes::pn(order),
                          .l_max = l_max,
                          .modes = modes,
                          .spin = spin,
                          .memory = memory},
                         horizon, progress);
            },
            "theta"_a, "phi"_a, "order"_a, "l_max"_a.none(), "modes"_a, "spin"_a, "memory"_a, "horizon"_a,
            "progress"_a.none());
}

template <class T>
void bind_models(nb::module_& module) {
    bind_taylor<T>(module);
    bind_factorized<T>(module);
    bind_teukolsky<T>(module);
    bind_expanded_waveform<T>(module);
    bind_two_body_taylor<T>(module);
    bind_two_body_factorized<T>(module);
}

} // namespace native
