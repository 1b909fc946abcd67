// What is built from a model in double: its memory, its interpolants, trajectories and their signals.
#include <pnmodes/inspiral.hpp>
#include <pnmodes/spin_interpolated.hpp>
#include <sstream>

#include "model_members.hpp"
#include "sampling.hpp"

namespace native {
namespace {

using namespace pnmodes;
using Maybe = std::optional<double>;
using Path = Trajectory<double>;

void bind_memory(nb::module_& module) {
    nb::class_<Memory<double>> bound(module, "Memory");
    bound
        .def(
            "__init__",
            [](Memory<double>* self, const AnyModel<double>& model, std::optional<int> l_max, Maybe v_max,
               std::optional<bool> horizon) {
                unlocked(
                    [&] { new (self) Memory<double>(model, {.l_max = l_max, .v_max = v_max, .horizon = horizon}); });
            },
            "model"_a, "l_max"_a.none(), "v_max"_a.none(), "horizon"_a.none())
        .def("l_max", &Memory<double>::l_max)
        .def("v_max", &Memory<double>::v_max);
    def_elementwise(bound, "mode", +[](const Memory<double>& self, int l, double v) { return self.mode(l, v); });
}

void bind_interpolation(nb::module_& module) {
    using Fit = Interpolated<double>;
    bind_model<Fit>(module, "Interpolated")
        .def(
            "__init__",
            [](Fit* self, const AnyModel<double>& model, double v_min, double v_max, Maybe tolerance, bool memory) {
                unlocked([&] {
                    new (self) Fit(model, {.v_min = v_min, .v_max = v_max, .tolerance = tolerance, .memory = memory});
                });
            },
            "model"_a, "v_min"_a, "v_max"_a, "tolerance"_a.none(), "memory"_a)
        .def("v_min", [](const Fit& self) { return self.v_min(); })
        .def("v_max", [](const Fit& self) { return self.v_max(); });

    nb::class_<SpinInterpolated>(module, "Family")
        .def(
            "__init__",
            [](SpinInterpolated* self, const nb::callable& family, double spin_min, double spin_max, double v_min,
               double tolerance, bool memory, int threads, const std::optional<nb::callable>& progress) {
                const SpinInterpolatedOptions options{.spin_min = spin_min,
                                                      .spin_max = spin_max,
                                                      .v_min = v_min,
                                                      .tolerance = tolerance,
                                                      .memory = memory,
                                                      .threads = threads,
                                                      .progress = progress_of(progress)};
                const auto model_at = [callback = Callback(family)](double spin) {
                    return callback.call<AnyModel<double>>(spin);
                };
                unlocked([&] { new (self) SpinInterpolated(model_at, options); });
            },
            "family"_a, "spin_min"_a, "spin_max"_a, "v_min"_a, "tolerance"_a, "memory"_a, "threads"_a,
            "progress"_a.none())
        .def("model", [](const SpinInterpolated& self, double spin) { return self(spin); })
        .def("spin_min", &SpinInterpolated::spin_min)
        .def("spin_max", &SpinInterpolated::spin_max)
        .def("v_min", &SpinInterpolated::v_min)
        .def("tolerance", &SpinInterpolated::tolerance)
        .def("has_memory", &SpinInterpolated::has_memory)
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

void bind_binary(nb::module_& module) {
    using Masses = Binary<double>;
    module.attr("year") = years(1.0).value;
    nb::class_<Masses> bound(module, "Binary");
    bound
        .def("__init__",
             [](Masses* self, double mass, double small_mass, bool two_body) {
                 new (self) Masses(two_body ? Masses::two_body({mass}, {small_mass}) : Masses({mass}, {small_mass}));
             })
        .def("time_unit", [](const Masses& self) { return self.seconds(1).value; })
        .def("strain_unit", [](const Masses& self, double distance) { return self.strain_unit({distance}); });
    def_elementwise(
        bound, "velocity", +[](const Masses& self, double frequency) { return self.velocity({frequency}); });
}

std::array<double, 4> listed(const OrbitState<double>& state) {
    return {state.time, state.v, state.radius, state.phase};
}

void bind_trajectories(nb::module_& module) {
    nb::enum_<Ending>(module, "Ending")
        .value("isco", Ending::isco)
        .value("end_frequency", Ending::end_frequency)
        .value("time", Ending::time)
        .value("least_energy", Ending::least_energy)
        .value("light_ring", Ending::light_ring)
        .value("failing_flux", Ending::failing_flux)
        .value("separatrix", Ending::separatrix);
    nb::class_<Path> bound(module, "Trajectory");
    bound
        .def(
            "__init__",
            [](Path* self, const AnyModel<double>& model, double mass_ratio, Maybe start_radius, Maybe start_v,
               Maybe time_to_isco, Maybe duration, Maybe end_v, std::optional<bool> horizon, double phase,
               Maybe reference_v, Maybe reference_time) {
                const TrajectoryOptions<double> options{.mass_ratio = mass_ratio,
                                                        .start_radius = start_radius,
                                                        .start_v = start_v,
                                                        .time_to_isco = time_to_isco,
                                                        .duration = duration,
                                                        .horizon = horizon,
                                                        .end_v = end_v,
                                                        .phase = phase,
                                                        .reference_v = reference_v,
                                                        .reference_time = reference_time};
                unlocked([&] { new (self) Path(model, options); });
            },
            "model"_a, "mass_ratio"_a, "start_radius"_a.none(), "start_v"_a.none(), "time_to_isco"_a.none(),
            "duration"_a.none(), "end_v"_a.none(), "horizon"_a.none(), "phase"_a, "reference_v"_a.none(),
            "reference_time"_a.none())
        .def("end", [](const Path& self) { return listed(self.end()); })
        .def("ending", &Path::ending)
        .def("reached_isco", [](const Path& self) { return self.reached_isco(); });
    def_elementwise(bound, "at_time", +[](const Path& self, double time) { return listed(self(time)); });
    def_elementwise(bound, "at_velocity", +[](const Path& self, double v) { return listed(self.at_velocity(v)); });

    def_elementwise(
        module, "orbital_dephasing", +[](const Path& path, const Path& reference, int m, double time) {
            return dephasing(path, reference, m, time);
        });
    def_elementwise(
        module, "mode_dephasing",
        +[](const Path& path, const AnyModel<double>& model, const Path& reference,
            const AnyModel<double>& reference_model, int l, int m,
            double time) { return dephasing(path, model, reference, reference_model, {l, m}, time); });
}

/// A waveform and its spectrum take the same options, and so do a mode and its spectrum.
void bind_signal_options(nb::module_& module) {
    using OfWaveform = InspiralWaveformOptions<double>;
    nb::class_<OfWaveform>(module, "WaveformOptions")
        .def(
            "__init__",
            [](OfWaveform* self, double theta, double phi, Maybe tolerance, const Memory<double>* memory, double taper,
               bool padded) {
                new (self)
                    OfWaveform{.theta = theta, .phi = phi, .tolerance = tolerance, .taper = taper, .padded = padded};
                if (memory != nullptr) self->memory = *memory;
            },
            "theta"_a, "phi"_a, "tolerance"_a.none(), "memory"_a.none(), "taper"_a, "padded"_a);
    using OfMode = InspiralModeOptions<double>;
    nb::class_<OfMode>(module, "ModeOptions")
        .def(
            "__init__",
            [](OfMode* self, Mode mode, Maybe tolerance, const Memory<double>* memory, double taper, bool padded) {
                new (self) OfMode{.mode = mode, .tolerance = tolerance, .taper = taper, .padded = padded};
                if (memory != nullptr) self->memory = *memory;
            },
            "mode"_a, "tolerance"_a.none(), "memory"_a.none(), "taper"_a, "padded"_a);
}

/// A signal in SI units. `Arrays` are those that it fills.
template <class Signal, class Unit, class... Arrays>
void bind_signal(nb::module_& module, const char* name) {
    nb::class_<Signal> bound(module, name);
    bound.def("__init__", [](Signal* self, const Path& path, const AnyModel<double>& model,
                             const typename Signal::Options& options, const Binary<double>& binary, double distance) {
        unlocked([&] { new (self) Signal(path, model, options, binary, {distance}); });
    });
    def_sampling<Unit, Arrays...>(bound);
    if constexpr (std::same_as<Unit, Hertz<double>>)
        bound.def("count_time_from_end", [](Signal& self) { count_time_from_end(self); });
}

} // namespace

void bind_inspirals(nb::module_& module) {
    using S = Seconds<double>;
    using Hz = Hertz<double>;
    bind_memory(module);
    bind_interpolation(module);
    bind_binary(module);
    bind_trajectories(module);
    bind_signal_options(module);
    bind_signal<InspiralWaveform<double, S>, S, Array<double>, Array<double>>(module, "Waveform");
    bind_signal<InspiralMode<double, S>, S, Array<Complex>>(module, "Mode");
    bind_signal<InspiralSpectrum<double, Hz>, Hz, Array<Complex>, Array<Complex>>(module, "Spectrum");
    bind_signal<InspiralModeSpectrum<double, Hz>, Hz, Array<Complex>>(module, "ModeSpectrum");
}

} // namespace native
