// Inspirals on eccentric and inclined orbits, and their signals.
#include <nanobind/stl/variant.h>
#include <pnmodes/generic_inspiral.hpp>

#include "elementwise.hpp"
#include "harmonic_index.hpp"
#include "sampling.hpp"

namespace native {
namespace {

using namespace pnmodes;

std::vector<HarmonicIndex> as_indices(const std::vector<Index>& all) {
    std::vector<HarmonicIndex> indices;
    indices.reserve(all.size());
    for (const Index& index : all) indices.push_back(index_of(index));
    return indices;
}

/// A model written in Python, as a function of (p, e, x, tolerance, only). That gives the fluxes, or the harmonics of
/// everything, of the mode `only` or of the index `only`.
struct PythonModel {
    using List = std::vector<HarmonicAmplitude<double>>;

    double own_spin;
    Callback function;

    [[nodiscard]] double spin() const { return own_spin; }

    [[nodiscard]] OrbitFluxes<double> fluxes(const Geodesic<double>& orbit, double tolerance) const {
        const auto six = call<std::array<double, 6>>(orbit, tolerance, {});
        return {{six[0], six[1], six[2]}, {six[3], six[4], six[5]}};
    }

    [[nodiscard]] List leading_harmonics(const Geodesic<double>& orbit, double tolerance,
                                         std::optional<Mode> mode = {}) const {
        List list;
        const std::vector<int> only = mode ? std::vector{mode->l, mode->m} : std::vector<int>();
        for (const auto& [index, value] : call<std::vector<std::pair<Index, Complex>>>(orbit, tolerance, only))
            list.push_back({index_of(index), 0, value});
        return list;
    }

    [[nodiscard]] Complex amplitude(const HarmonicIndex& index, const Geodesic<double>& orbit) const {
        return call<Complex>(orbit, 0, {index.l, index.m, index.k, index.n});
    }

    template <class Result>
    [[nodiscard]] Result call(const Geodesic<double>& orbit, double tolerance, const std::vector<int>& only) const {
        return function.call<Result>(orbit.p(), orbit.e(), orbit.x(), tolerance, only);
    }
};

using AnyGenericModel = std::variant<GenericTeukolsky<double>, GenericTaylor<double>, PythonModel>;

nb::bytearray as_bytes(const std::vector<double>& numbers) {
    return nb::bytearray(numbers.data(), numbers.size() * sizeof(double));
}

std::array<double, 7> listed_state(const GenericOrbitState& state) {
    return {state.time, state.p, state.e, state.x, state.phases.r, state.phases.theta, state.phases.phi};
}

void bind_path(nb::module_& module) {
    module.attr("rate_tolerance") = rate_tolerance;
    nb::class_<PythonModel>(module, "PythonModel")
        .def("__init__", [](PythonModel* self, double spin, const nb::callable& function) {
            new (self) PythonModel{spin, Callback(function)};
        });
    nb::class_<InspiralPath>(module, "InspiralPath")
        .def(
            "__init__",
            [](InspiralPath* self, const AnyGenericModel& model, double p, double e, double x,
               std::optional<double> slow_time, bool backward, bool horizon, double tolerance, int threads,
               const std::optional<nb::callable>& progress) {
                const InspiralPathOptions options{
                    p, e, x, slow_time, backward, horizon, tolerance, threads, progress_of(progress)};
                unlocked([&] { std::visit([&](const auto& own) { new (self) InspiralPath(own, options); }, model); });
            },
            "model"_a, "p"_a, "e"_a, "x"_a, "slow_time"_a.none(), "backward"_a, "horizon"_a, "tolerance"_a, "threads"_a,
            "progress"_a.none())
        .def("anchor",
             [](const InspiralPath& self) {
                 const auto& [spin, p, e, x] = self.anchor();
                 return std::array{spin, p, e, x};
             })
        .def("is_backward", &InspiralPath::is_backward)
        .def("reached_separatrix", &InspiralPath::reached_separatrix)
        .def("slow_time", &InspiralPath::slow_time)
        .def("numbers", [](const InspiralPath& self) { return as_bytes(self.numbers()); });
    module.def("path_from_numbers", [](const Input& numbers) {
        return unlocked([&] { return InspiralPath::from_numbers(span_of(numbers)); });
    });

    nb::class_<GenericTrajectory> bound(module, "GenericTrajectory");
    bound
        .def(
            "__init__",
            [](GenericTrajectory* self, const InspiralPath& path, double mass_ratio, std::optional<double> duration,
               const std::array<double, 3>& phases) {
                new (self) GenericTrajectory(path, {mass_ratio, duration, {phases[0], phases[1], phases[2]}});
            },
            "path"_a, "mass_ratio"_a, "duration"_a.none(), "phases"_a)
        .def("end", [](const GenericTrajectory& self) { return listed_state(self.end()); })
        .def("ending", &GenericTrajectory::ending)
        .def("warnings", [](const GenericTrajectory& self) { return inspiral_warnings(self); });
    module.def("path_series_warnings",
               [](const GenericTaylor<double>& model, const InspiralPath& path, bool for_waves) {
                   return unlocked([&] { return series_warnings(model, path, for_waves); });
               });
    def_elementwise(
        bound, "at_time", +[](const GenericTrajectory& self, double time) { return listed_state(self(time)); });
}

void bind_harmonics(nb::module_& module) {
    module.attr("wave_tolerance") = wave_tolerance;
    nb::class_<InspiralHarmonics>(module, "InspiralHarmonics")
        .def(
            "__init__",
            [](InspiralHarmonics* self, const InspiralPath& path, const AnyGenericModel& model, double tolerance,
               const std::vector<Mode>& modes, const std::vector<Index>& indices, int threads,
               const std::optional<nb::callable>& progress) {
                const InspiralHarmonicsOptions options{tolerance, modes, as_indices(indices), threads,
                                                       progress_of(progress)};
                unlocked([&] {
                    std::visit([&](const auto& own) { new (self) InspiralHarmonics(path, own, options); }, model);
                });
            },
            "path"_a, "model"_a, "tolerance"_a, "modes"_a, "indices"_a, "threads"_a, "progress"_a.none())
        .def("tolerance", &InspiralHarmonics::tolerance)
        .def("indices",
             [](const InspiralHarmonics& self) {
                 std::vector<std::tuple<int, int, int, int>> all;
                 for (const auto [l, m, k, n] : self.indices()) all.emplace_back(l, m, k, n);
                 return all;
             })
        .def("numbers", [](const InspiralHarmonics& self) { return as_bytes(self.numbers()); });
    module.def("harmonics_from_numbers", [](const InspiralPath& path, const Input& numbers) {
        return unlocked([&] { return InspiralHarmonics::from_numbers(path, span_of(numbers)); });
    });
}

/// `seen` is the direction (theta, phi) of the polarizations, or a mode.
template <class Signal, class Seen, class Unit, class... Arrays>
void bind_generic_signal(nb::module_& module, const char* name) {
    nb::class_<Signal> bound(module, name);
    bound.def("__init__", [](Signal* self, const GenericTrajectory& path, const InspiralHarmonics& harmonics,
                             const Binary<double>& binary, double distance, Seen seen, double taper, bool padded) {
        typename Signal::Options options{.taper = taper, .padded = padded};
        if constexpr (std::same_as<Seen, Mode>) {
            options.mode = seen;
        } else {
            std::tie(options.theta, options.phi) = seen;
        }
        unlocked([&] { new (self) Signal(path, harmonics, options, binary, {distance}); });
    });
    def_sampling<Unit, Arrays...>(bound);
}

void bind_generic_signals(nb::module_& module) {
    using View = std::pair<double, double>;
    using S = Seconds<double>;
    using Hz = Hertz<double>;
    bind_generic_signal<GenericSignal::Waves, View, S, Array<double>, Array<double>>(module, "GenericWaves");
    bind_generic_signal<GenericSignal::ModeWave, Mode, S, Array<Complex>>(module, "GenericMode");
    bind_generic_signal<GenericSignal::Spectrum, View, Hz, Array<Complex>, Array<Complex>>(module, "GenericSpectrum");
    bind_generic_signal<GenericSignal::ModeSpectrum, Mode, Hz, Array<Complex>>(module, "GenericModeSpectrum");

    nb::class_<GenericBands>(module, "GenericBands")
        .def("silence_warnings", &GenericBands::silence_warnings)
        .def("aliasing_warnings", &GenericBands::aliasing_warnings)
        .def("stationary_phase_warnings", &GenericBands::stationary_phase_warnings)
        .def("grid_warnings", [](const GenericBands& self, const Input& frequencies) {
            return self.grid_warnings(span_of(frequencies));
        });
    module.def("generic_mode_bands",
               [](const GenericTrajectory& path, const InspiralHarmonics& harmonics, const Binary<double>& binary,
                  Mode mode) { return GenericBands(path, harmonics, binary, mode); });
    module.def("generic_polarization_bands", [](const GenericTrajectory& path, const InspiralHarmonics& harmonics,
                                                const Binary<double>& binary, View seen) {
        return GenericBands(path, harmonics, binary, Direction<double>{seen.first, seen.second});
    });
}

/// Python sets what its user gave, and the rest keeps its default.
void bind_generic_system(nb::module_& module) {
    using S = GenericSystem;
    nb::class_<S>(module, "GenericSystem")
        .def(nb::init())
        .def_rw("mass", &S::mass)
        .def_rw("small_mass", &S::small_mass)
        .def_rw("spin", &S::spin)
        .def_rw("p", &S::p)
        .def_rw("e", &S::e)
        .def_rw("x", &S::x)
        .def_rw("phase", &S::phase)
        .def_rw("phase_theta", &S::phase_theta)
        .def_rw("phase_r", &S::phase_r)
        .def_rw("years", &S::years)
        .def_rw("backward", &S::backward);
    using O = GenericSignalOptions;
    nb::class_<O>(module, "GenericSignalOptions")
        .def(nb::init())
        .def_rw("l_max", &O::l_max)
        .def_rw("modes", &O::modes)
        .def_rw("flux_l_max", &O::flux_l_max)
        .def_rw("horizon", &O::horizon)
        .def_rw("tolerance", &O::tolerance)
        .def_rw("rate_tolerance", &O::rate_tolerance)
        .def_rw("distance", &O::distance)
        .def_rw("theta", &O::theta)
        .def_rw("phi", &O::phi)
        .def_rw("dt", &O::dt)
        .def_rw("samples", &O::samples)
        .def_rw("taper", &O::taper)
        .def_rw("threads", &O::threads)
        .def(
            "set_models",
            [](O& self, const std::optional<GenericTaylor<double>>& amplitudes,
               const std::optional<GenericTaylor<double>>& fluxes) {
                if (amplitudes) self.model = *amplitudes;
                self.flux_model = fluxes ? GenericModelChoice(*fluxes) : ModelKind::teukolsky;
            },
            "amplitudes"_a.none(), "fluxes"_a.none())
        .def("set_indices", [](O& self, const std::vector<Index>& indices) { self.indices = as_indices(indices); });

    nb::class_<GenericSignal>(module, "GenericSignal")
        .def(
            "__init__",
            [](GenericSignal* self, const S& system, O options, const GenericTrajectory* path,
               const std::optional<nb::callable>& progress) {
                options.progress = progress_of(progress);
                unlocked([&] {
                    new (self) GenericSignal(path == nullptr ? GenericSignal(system, options)
                                                             : GenericSignal(system, options, *path));
                });
            },
            "system"_a, "options"_a, "path"_a.none(), "progress"_a.none())
        .def("path", [](const GenericSignal& self) { return self.trajectory().path(); })
        .def("harmonics", [](const GenericSignal& self) { return unlocked([&] { return self.harmonics(); }); })
        .def("sample_count", &GenericSignal::sample_count)
        .def("amplitude_warnings", &GenericSignal::amplitude_warnings)
        .def("warnings", &GenericSignal::warnings);
}

} // namespace

void bind_generic_inspirals(nb::module_& module) {
    bind_path(module);
    bind_harmonics(module);
    bind_generic_signals(module);
    bind_generic_system(module);
}

} // namespace native
