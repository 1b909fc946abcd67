// What is built from a model in double: its memory, its interpolants, trajectories and their signals.
#include <pnmodes/inspiral.hpp>
#include <pnmodes/spin_interpolated.hpp>
#include <sstream>

#include "erased.hpp"
#include "python.hpp"

namespace native {
namespace {

using namespace pnmodes;
using Source = native::Model<double>;
using Maybe = std::optional<double>;
using Path = Trajectory<double>;

/// The library's Seconds and Hertz hold one double each.
template <class Unit>
std::vector<Unit> in_unit(const Input& values) {
    std::vector<Unit> converted(values.size());
    std::ranges::transform(span_of(values), converted.begin(), [](double x) { return Unit{x}; });
    return converted;
}

void bind_memory(nb::module_& module) {
    nb::class_<Memory<double>>(module, "Memory")
        .def(
            "__init__",
            [](Memory<double>* self, const Source& model, std::optional<int> l_max, Maybe v_max,
               std::optional<bool> horizon) {
                unlocked(
                    [&] { new (self) Memory<double>(model, {.l_max = l_max, .v_max = v_max, .horizon = horizon}); });
            },
            nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg().none())
        .def("range", [](const Memory<double>& self) { return std::pair(self.l_max(), self.v_max()); })
        .def("mode", [](const Memory<double>& self, const Input& l, const Input& v, const Array<double>& out) {
            unlocked([&] {
                for (std::size_t i = 0; i < out.size(); ++i) out(i) = self.mode(static_cast<int>(l(i)), v(i));
            });
        });
}

void bind_interpolation(nb::module_& module) {
    module.def(
        "interpolated",
        [](const Source& model, double v_min, double v_max, Maybe tolerance, bool memory) {
            return unlocked([&] { return erased(Interpolated(model, {v_min, v_max, tolerance, memory})); });
        },
        nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg());
    nb::class_<SpinInterpolated>(module, "Family")
        .def(
            "__init__",
            [](SpinInterpolated* self, const std::function<Source(double)>& family, double spin_min, double spin_max,
               double v_min, double tolerance, bool memory, int threads,
               const std::optional<std::function<void(std::size_t, std::size_t)>>& progress) {
                const SpinInterpolatedOptions options{
                    spin_min, spin_max, v_min, tolerance, memory, threads, progress.value_or(nullptr)};
                unlocked([&] { new (self) SpinInterpolated(family, options); });
            },
            nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none())
        .def("model", [](const SpinInterpolated& self, double spin) { return erased(self(spin)); })
        .def("range",
             [](const SpinInterpolated& self) {
                 return std::tuple(self.spin_min(), self.spin_max(), self.v_min(), self.tolerance(), self.has_memory());
             })
        .def("save", [](const SpinInterpolated& self) {
            std::ostringstream stream;
            self.save(stream);
            const std::string bytes = stream.str();
            return nb::bytes(bytes.data(), bytes.size());
        });
    module.def("load_family", [](const nb::bytes& bytes) {
        std::istringstream stream(std::string(bytes.c_str(), bytes.size()));
        return SpinInterpolated::load(stream);
    });
}

void bind_trajectories(nb::module_& module) {
    using Masses = Binary<double>;
    module.attr("year") = years(1.0).value;
    nb::class_<Masses>(module, "Binary")
        .def("__init__", [](Masses* self, double mass, double small_mass) { new (self) Masses({mass}, {small_mass}); })
        .def("time_unit", [](const Masses& self) { return self.seconds(1).value; })
        .def("velocity", [](const Masses& self, double frequency) { return self.velocity({frequency}); })
        .def("strain_unit", [](const Masses& self, double distance) { return self.strain_unit({distance}); });

    nb::class_<Path>(module, "Trajectory")
        .def(
            "__init__",
            [](Path* self, const Source& model, double mass_ratio, const std::array<Maybe, 7>& x,
               std::optional<bool> horizon, double phase) {
                unlocked([&] {
                    new (self) Path(model, {mass_ratio, x[0], x[1], x[2], x[3], horizon, x[4], phase, x[5], x[6]});
                });
            },
            nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg())
        .def("end",
             [](const Path& self) {
                 return std::tuple(self.end().time, self.end().v, self.end().radius, self.end().phase,
                                   self.reached_isco());
             })
        .def("states", [](const Path& self, const Input& x, bool by_velocity, const Array<double>& out) {
            unlocked([&] {
                for (std::size_t i = 0; i < x.size(); ++i) {
                    if (i % 256 == 0) detail::poll_interrupt();
                    const auto [time, v, radius, phase] = by_velocity ? self.at_velocity(x(i)) : self(x(i));
                    std::ranges::copy(std::array{time, v, radius, phase}, &out(4 * i));
                }
            });
        });
    module.def(
        "dephasing",
        [](const Path& path, const Source* model, const Path& reference, const Source* reference_model, int l, int m,
           const Input& times, const Array<double>& out) {
            unlocked([&] {
                for (std::size_t i = 0; i < out.size(); ++i) {
                    detail::poll_interrupt();
                    out(i) = model == nullptr ? dephasing(path, reference, m, times(i))
                                              : dephasing(path, *model, reference, *reference_model, {l, m}, times(i));
                }
            });
        },
        nb::arg(), nb::arg().none(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg(), nb::arg());
}

/// A signal in SI units. `Arrays` are those that it fills.
template <class Signal, class Unit, class... Arrays>
void bind_signal(nb::module_& module, const char* name) {
    nb::class_<Signal> bound(module, name);
    bound
        .def(
            "__init__",
            [](Signal* self, const Path& path, const Source& model, const Binary<double>& binary, double distance,
               const std::pair<double, double>& view, Maybe tolerance, const Memory<double>* memory, double taper,
               bool padded) {
                typename Signal::Options options{.tolerance = tolerance, .taper = taper, .padded = padded};
                if (memory != nullptr) options.memory = *memory;
                if constexpr (requires { options.mode; }) {
                    options.mode = {static_cast<int>(view.first), static_cast<int>(view.second)};
                } else {
                    std::tie(options.theta, options.phi) = view;
                }
                unlocked([&] { new (self) Signal(path, model, options, binary, {distance}); });
            },
            nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg(),
            nb::arg())
        .def("sample", [](const Signal& self, const Input& x,
                          const Arrays&... out) { unlocked([&] { self.sample(in_unit<Unit>(x), span_of(out)...); }); })
        .def("sample_grid", [](const Signal& self, double step, std::uint64_t first, const Arrays&... out) {
            unlocked([&] { self.sample_grid({step}, first, span_of(out)...); });
        });
    if constexpr (std::same_as<Unit, Seconds<double>>) {
        bound.def("sample_count", [](const Signal& self, double step) { return self.sample_count({step}); });
    } else {
        bound.def("highest_frequency", [](const Signal& self) { return self.highest_frequency().value; });
    }
}

} // namespace

void bind_inspirals(nb::module_& module) {
    using S = Seconds<double>;
    using Hz = Hertz<double>;
    bind_memory(module);
    bind_interpolation(module);
    bind_trajectories(module);
    bind_signal<InspiralWaveform<double, S>, S, Array<double>, Array<double>>(module, "Waveform");
    bind_signal<InspiralMode<double, S>, S, Array<Complex>>(module, "Mode");
    bind_signal<InspiralSpectrum<double, Hz>, Hz, Array<Complex>, Array<Complex>>(module, "Spectrum");
    bind_signal<InspiralModeSpectrum<double, Hz>, Hz, Array<Complex>>(module, "ModeSpectrum");
}

} // namespace native
