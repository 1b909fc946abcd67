// The extension module. Python broadcasts and checks its arguments, so these take flat arrays, or text for digits.
#include <pnmodes/spin_interpolated.hpp>

#include "digits.hpp"
#include "model.hpp"
#include "python.hpp"

namespace native {

namespace {

using Column = nb::ndarray<const double, nb::ndim<1>, nb::device::cpu>; // of any stride
using Text = std::pair<std::string, std::string>;
using Pairs = std::vector<std::pair<int, int>>;

/// The Python type that stands for a T.
template <class T>
using Number = std::conditional_t<std::same_as<T, double>, double, std::string>;

template <class T>
struct Callable {
    Function<T> function;
};

Text text_of(const std::complex<Digits>& z) { return {native::text_of(z.real()), native::text_of(z.imag())}; }

/// The columns are s, l, m and the four real arguments.
void apply(const Callable<double>& self, const std::array<Column, 7>& columns, const Array<Complex>& out) {
    unlocked([&] {
        for (std::size_t i = 0; i < out.size(); ++i) {
            if (i % 256 == 0) pnmodes::detail::poll_interrupt();
            const auto whole = [&](std::size_t k) { return static_cast<int>(columns[k](i)); };
            out(i) = self.function(
                {whole(0), whole(1), whole(2), {columns[3](i), columns[4](i), columns[5](i), columns[6](i)}});
        }
    });
}

Text call(const Callable<Digits>& self, int s, int l, int m, const std::array<std::string, 4>& x) {
    return unlocked(
        [&] { return text_of(self.function({s, l, m, {Digits(x[0]), Digits(x[1]), Digits(x[2]), Digits(x[3])}})); });
}

template <class T>
void bind_type(nb::module_& module) {
    constexpr bool is_double = std::same_as<T, double>;
    nb::class_<Callable<T>> callable(module, is_double ? "Function" : "DigitsFunction");
    callable.def("__init__", [](Callable<T>* self, const std::string& name) {
        new (self) Callable<T>{Library<T>::function(name)};
    });

    nb::class_<Wave<T>> wave(module, is_double ? "Wave" : "DigitsWave");
    wave.def("function", [](const Wave<T>& self) { return Callable<T>{self.function}; });

    nb::class_<Model<T>> model(module, is_double ? "Model" : "DigitsModel");
    model.def("member", [](const Model<T>& self, const std::string& name) { return Callable<T>{self.member(name)}; })
        .def("has_horizon_flux", &Model<T>::has_horizon_flux)
        .def("mode_list", [](const Model<T>& self) {
            Pairs pairs;
            for (const auto [l, m] : self.listed) pairs.emplace_back(l, m);
            return pairs;
        });

    nb::class_<Recipe<T>>(module, is_double ? "Recipe" : "DigitsRecipe")
        .def(
            "__init__",
            [](Recipe<T>* self, const std::string& kind, double order, std::optional<int> l_max, const Pairs& pairs,
               const Number<T>& spin, bool for_flux, const std::optional<Number<T>>& r0s,
               std::optional<bool> converged_inspiral, bool horizon, nb::handle derivation) {
                std::vector<pnmodes::Mode> modes;
                for (const auto& [l, m] : pairs) modes.push_back({l, m});
                new (self) Recipe<T>{kind,
                                     order,
                                     l_max,
                                     modes,
                                     T(spin),
                                     for_flux,
                                     r0s ? std::optional(T(*r0s)) : std::nullopt,
                                     converged_inspiral,
                                     horizon,
                                     derivation_of(derivation)};
            },
            nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none(),
            nb::arg(), nb::arg(), nb::keep_alive<1, 11>())
        .def("model", [](const Recipe<T>& self) { return unlocked([&] { return Library<T>::model(self); }); })
        .def("expanded", [](const Recipe<T>& self, const Number<T>& theta, const Number<T>& phi, bool memory) {
            return unlocked([&] { return Library<T>::expanded(self, {T(theta), T(phi)}, memory); });
        });

    if constexpr (is_double) {
        callable.def("apply", apply)
            .def("call", [](const Callable<T>& self, int s, int l, int m, const std::array<T, 4>& x) {
                return unlocked([&] { return self.function({s, l, m, x}); });
            });
        wave.def("evaluate", [](const Wave<T>& self, const Input& v, const Input& phase, const Array<double>& plus,
                                const Array<double>& cross) {
            unlocked([&] { self.batch(span_of(v), span_of(phase), span_of(plus), span_of(cross)); });
        });
        model.def("range", [](const Model<T>& self) { return std::pair(self.v_min(), self.v_max()); })
            .def("evaluate",
                 [](const Model<T>& self, const Input& v, const Input& phase, const Array<Complex>& out) {
                     unlocked([&] { self.evaluate(span_of(v), span_of(phase), span_of(out)); });
                 })
            .def(
                "waveform",
                [](const Model<T>& self, double theta, double phi, const pnmodes::Memory<double>* memory) {
                    return self.waveform({theta, phi}, memory == nullptr ? pnmodes::WaveformOptions<double>{}
                                                                         : pnmodes::WaveformOptions<double>{*memory});
                },
                nb::arg(), nb::arg(), nb::arg().none());
    } else {
        callable.def("call", call);
        model
            .def("waveform", [](const Model<T>& self, const std::string& theta,
                                const std::string& phi) { return self.waveform({T(theta), T(phi)}, {}); })
            .def("modes", [](const Model<T>& self, const std::string& v, const std::string& phase) {
                std::vector<std::complex<T>> values(self.size());
                unlocked([&] { self.modes(T(v), T(phase), values); });
                std::vector<Text> texts(values.size());
                std::transform(values.begin(), values.end(), texts.begin(), text_of);
                return texts;
            });
    }
}

} // namespace
} // namespace native

NB_MODULE(_core, module) {
    using namespace native;
    nb::set_leak_warnings(false); // a progress callback may be part of a cycle when Python ends
    const nb::exception<pnmodes::accuracy_error> accuracy(module, "AccuracyError", PyExc_ValueError);
    const nb::exception<pnmodes::file_error> file(module, "FileError", PyExc_ValueError);
    module.def("instruction_set", [] {
        return std::array{"baseline", "avx2", "avx512"}.at(static_cast<std::size_t>(pnmodes::instruction_set()));
    });
    bind_type<double>(module);
    bind_type<Digits>(module);
    bind_derivation(module);
    bind_inspirals(module);
}
