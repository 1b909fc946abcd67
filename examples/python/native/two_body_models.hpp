// TwoBodyTaylor and TwoBodyFactorized, in any type.
#pragma once

#include <pnmodes/system/choose_coefficients.hpp>

#include "derived.hpp"
#include "model_members.hpp"

namespace native {

template <class T>
void bind_two_body_taylor(nb::module_& module) {
    using M = pnmodes::TwoBodyTaylor<T>;
    nb::class_<M> bound = bind_model<M>(module, "TwoBodyTaylor");
    bound.def(
        "__init__",
        [](M* self, T mass_ratio, T spin, T small_spin, double order, std::optional<int> l_max, const Modes& modes) {
            new (self) M({mass_ratio, spin, small_spin, pnmodes::pn(order), l_max, modes});
        },
        "mass_ratio"_a, "spin"_a, "small_spin"_a, "order"_a, "l_max"_a.none(), "modes"_a);
    def_elementwise(bound, "psi", +[](const M& self, T v) { return self.psi(v); });
}

template <class T>
void bind_two_body_factorized(nb::module_& module) {
    using M = pnmodes::TwoBodyFactorized<T>;
    using Orbit = pnmodes::EobOrbit<T>;
    nb::class_<M> bound = bind_model<M>(module, "TwoBodyFactorized");
    const auto def = [&](const char* name, auto function) { def_elementwise(bound, name, +function); };
    bound.def(
        "__init__",
        [](M* self, T mass_ratio, T spin, T small_spin, double order, std::optional<double> test_mass_order,
           std::optional<int> l_max, const Modes& modes, const std::optional<nb::callable>& progress) {
            typename M::Options options{mass_ratio, spin, small_spin, pnmodes::pn(order), {}, l_max, modes};
            if (!test_mass_order) return static_cast<void>(new (self) M(options));
            options.test_mass_order = pnmodes::pn(*test_mass_order);
            const auto coefficients = pnmodes::detail::choose_test_mass_coefficients<T>(
                "TwoBodyFactorized", options, derived_coefficients<T>(progress_of(progress)));
            unlocked([&] { new (self) M(options, coefficients); });
        },
        "mass_ratio"_a, "spin"_a, "small_spin"_a, "order"_a, "test_mass_order"_a.none(), "l_max"_a.none(), "modes"_a,
        "progress"_a.none());
    def("rho", [](const M& self, int l, int m, T v) { return self.rho(l, m, v); });
    def("delta", [](const M& self, int l, int m, T v) { return self.delta(l, m, v); });
    def("weighted_f", [](const M& self, int l, int m, T v) { return self.weighted_f(l, m, v); });
    def("orbit", [](const M& self, T v) {
        const Orbit orbit = self.orbit(v);
        return std::array{orbit.v, orbit.v_phi, orbit.energy, orbit.source, orbit.odd_source.value_or(orbit.source)};
    });
    def("mode_on_orbit", [](const M& self, int l, int m, T v, T v_phi, T energy, T source, T odd_source, T phase) {
        return self.mode(l, m, Orbit{v, v_phi, energy, source, odd_source}, phase);
    });
    def("flux_on_orbit", [](const M& self, T v, T v_phi, T energy, T source, T odd_source) {
        return self.flux(Orbit{v, v_phi, energy, source, odd_source});
    });
}

} // namespace native
