// What every model and every waveform offers. Each is bound as its own type, so that its batches stay vectorized.
#pragma once

#include <pnmodes/batch.hpp>
#include <pnmodes/model/any_model.hpp>
#include <string>

#include "functions.hpp"

namespace native {

using Modes = std::vector<pnmodes::Mode>;

/// Taylor, or DigitsTaylor.
template <class X>
nb::class_<X> class_in_type(nb::module_& module, const std::string& name) {
    return {module, (std::same_as<typename X::scalar_type, double> ? name : "Digits" + name).c_str()};
}

template <class Wave, class T = typename Wave::scalar_type>
nb::class_<Wave> bind_waveform(nb::module_& module, const std::string& name) {
    nb::class_<Wave> bound = class_in_type<Wave>(module, name);
    if constexpr (std::same_as<T, double>) {
        bound.def("evaluate", [](const Wave& self, std::size_t offset, const Input& v, const Input& phase,
                                 const Array<double>& plus, const Array<double>& cross) {
            unlocked_block(offset,
                           [&] { pnmodes::evaluate(self, span_of(v), span_of(phase), span_of(plus), span_of(cross)); });
        });
    } else {
        def_elementwise(
            bound, "polarizations", +[](const Wave& self, T v, T phase) { return plus_and_cross(self(v, phase)); });
    }
    return bound;
}

template <class M, class T = typename M::scalar_type>
nb::class_<M> bind_model(nb::module_& module, const std::string& name) {
    using namespace pnmodes;
    nb::class_<M> bound = class_in_type<M>(module, name);
    bind_waveform<Waveform<M>>(module, name + "Waveform");
    const auto def = [&](const char* member, auto function) { def_elementwise(bound, member, +function); };

    bound.def("has_horizon_flux", [](const M& self) { return self.has_horizon_flux(); });
    bound.def("mode_list", [](const M& self) { return std::vector(self.mode_list().begin(), self.mode_list().end()); });
    def("mode", [](const M& self, int l, int m, T v, T phase) { return self.mode(l, m, v, phase); });
    def("flux", [](const M& self, T v) { return self.flux(v); });
    if constexpr (requires(const M& model, T v) { model.horizon_flux(v); })
        def("horizon_flux", [](const M& self, T v) { return self.horizon_flux(v); });
    def("mode_flux", [](const M& self, int l, int m, T v) { return self.flux(l, m, v); });
    if constexpr (requires(const M& model, T v) { model.horizon_flux(2, 2, v); })
        def("mode_horizon_flux", [](const M& self, int l, int m, T v) { return self.horizon_flux(l, m, v); });

    if constexpr (std::same_as<T, double>) {
        bound.def("any_model", [](const M& self) { return AnyModel<double>(self); });
        bound.def("evaluate", [](const M& self, std::size_t offset, const Input& v, const Input& phase,
                                 const Array<native::Complex>& out) {
            unlocked_block(offset, [&] { evaluate(self, span_of(v), span_of(phase), span_of(out)); });
        });
        bound.def(
            "waveform",
            [](const M& self, T theta, T phi, const Memory<T>* memory) {
                return Waveform(self, {theta, phi},
                                memory == nullptr ? WaveformOptions<T>{} : WaveformOptions<T>{*memory});
            },
            "theta"_a, "phi"_a, "memory"_a.none());
    } else {
        bound.def("modes", [](const M& self, T v, T phase) {
            std::vector<std::complex<T>> values(self.size());
            unlocked([&] { self.modes(v, phase, values); });
            return values;
        });
        bound.def("waveform", [](const M& self, T theta, T phi) { return Waveform(self, {theta, phi}); });
    }
    return bound;
}

} // namespace native
