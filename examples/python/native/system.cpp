// A system and its options, the signal that they give, and the warnings.
#include <nanobind/stl/variant.h>
#include <pnmodes/system.hpp>

#include "derived.hpp"
#include "python.hpp"

namespace native {
namespace {

using namespace pnmodes;

void bind_warnings(nb::module_& module) {
    using enum WarningKind;
    nb::enum_<WarningKind>(module, "WarningKind")
        .value("mass_ratio", mass_ratio)
        .value("diverged_series", diverged_series)
        .value("cut_flux", cut_flux)
        .value("cut_memory", cut_memory)
        .value("degrees", degrees)
        .value("nothing_seen", nothing_seen)
        .value("aliasing", aliasing)
        .value("memory_left_out", memory_left_out)
        .value("late_harmonics", late_harmonics)
        .value("late_reference", late_reference)
        .value("early_end", early_end)
        .value("outside_grid", outside_grid)
        .value("stationary_phase", stationary_phase);
    nb::class_<Warning>(module, "Warning")
        .def_ro("kind", &Warning::kind)
        .def_ro("message", &Warning::message)
        .def("text", &Warning::text);
    nb::enum_<ModelUse>(module, "ModelUse").value("amplitudes", ModelUse::amplitudes).value("flux", ModelUse::flux);
    nb::class_<Bands>(module, "Bands")
        .def("aliasing_warnings", &Bands::aliasing_warnings)
        .def("stationary_phase_warnings", &Bands::stationary_phase_warnings)
        .def("grid_warnings",
             [](const Bands& self, const Input& frequencies) { return self.grid_warnings(span_of(frequencies)); });
    using Path = Trajectory<double>;
    module.def("mode_bands", [](const Path& path, const Binary<double>& binary, Mode mode) {
        return Bands(path, binary, {&mode, 1});
    });
    module.def(
        "polarization_bands",
        [](const Path& path, const Binary<double>& binary, const AnyModel<double>& model, double theta,
           std::optional<double> tolerance) { return Bands(path, binary, model, theta, tolerance); },
        "path"_a, "binary"_a, "model"_a, "theta"_a, "tolerance"_a.none());
    module.attr("sample_limit") = sample_limit;
    module.attr("weak_field_v") = detail::weak_field_v;
    module.attr("tabulated_order") = Tabulated::max_order.pn();
    module.attr("tabulated_spin_order") = Tabulated::max_spin_order.pn();
    module.attr("two_body_order") = two_body_order.pn();
    module.def("series_warnings", &series_warnings<double>);
    module.def("inspiral_warnings", &inspiral_warnings<double>);
    module.def("direction_warnings",
               [](double theta, const std::vector<Mode>& modes) { return direction_warnings(theta, modes); });
}

/// Python sets what its user gave, and the rest keeps its default.
void bind_options(nb::module_& module) {
    using S = System<double>;
    nb::class_<S>(module, "System")
        .def(nb::init())
        .def_rw("mass", &S::mass)
        .def_rw("small_mass", &S::small_mass)
        .def_rw("spin", &S::spin)
        .def_rw("small_spin", &S::small_spin)
        .def_rw("radius", &S::radius)
        .def_rw("frequency", &S::frequency)
        .def_rw("years_to_isco", &S::years_to_isco)
        .def_rw("years", &S::years)
        .def_rw("end_frequency", &S::end_frequency)
        .def_rw("phase", &S::phase)
        .def_rw("reference_frequency", &S::reference_frequency)
        .def_rw("reference_time", &S::reference_time)
        .def_rw("reference_at_end", &S::reference_at_end);

    nb::class_<Order>(module, "Order").def("__init__", [](Order* self, double order) { new (self) Order(pn(order)); });
    nb::enum_<ModelKind>(module, "ModelKind")
        .value("taylor", ModelKind::taylor)
        .value("factorized", ModelKind::factorized)
        .value("teukolsky", ModelKind::teukolsky)
        .value("two_body_taylor", ModelKind::two_body_taylor)
        .value("two_body_factorized", ModelKind::two_body_factorized);
    using M = ModelOptions<double>;
    nb::class_<M>(module, "ModelOptions")
        .def("__init__", [](M* self) { new (self) M{.derivation = derived_coefficients()}; })
        .def_rw("model", &M::model)
        .def_rw("order", &M::order)
        .def_rw("test_mass_order", &M::test_mass_order)
        .def_rw("rho_cut", &M::rho_cut)
        .def_rw("l_max", &M::l_max)
        .def_rw("modes", &M::modes)
        .def_rw("horizon", &M::horizon)
        .def("is_two_body", [](const M& self) { return detail::is_two_body(self.model); })
        .def("signal_l_max", [](const M& self) {
            detail::check_model_options("Source", self);
            return detail::with_default_l_max(self, detail::signal_l_max).l_max;
        });

    using O = SignalOptions<double>;
    nb::class_<O>(module, "SignalOptions")
        .def(nb::init())
        .def_rw("amplitudes", &O::amplitudes)
        .def_rw("flux_model", &O::flux_model)
        .def_rw("flux_order", &O::flux_order)
        .def_rw("flux_l_max", &O::flux_l_max)
        .def_rw("distance", &O::distance)
        .def_rw("theta", &O::theta)
        .def_rw("phi", &O::phi)
        .def_rw("memory", &O::memory)
        .def_rw("dt", &O::dt)
        .def_rw("samples", &O::samples)
        .def_rw("taper", &O::taper)
        .def_rw("tolerance", &O::tolerance)
        .def_rw("fill_band", &O::fill_band);
}

template <class Result>
std::pair<Result, Warnings> as_pair(Warned<Result> result) {
    return {std::move(result.value), std::move(result.warnings)};
}

void bind_signal(nb::module_& module) {
    using S = Signal<double>;
    module.def("signal_bodies", [](const System<double>& system, const SignalOptions<double>& options) {
        const auto [mass_ratio, spin, small_spin] = detail::signal_bodies(system, options);
        return std::tuple(mass_ratio, spin, small_spin);
    });
    nb::class_<ModelCache>(module, "ModelCache").def(nb::init());
    using Modes = std::vector<Mode>;
    nb::class_<S>(module, "Signal")
        .def(
            "__init__",
            [](S* self, const System<double>& system, const SignalOptions<double>& options,
               const Trajectory<double>* path, const ModelCache* cache) {
                unlocked([&] {
                    const SignalOptions<double> own = cache == nullptr ? options : (*cache)(system, options);
                    new (self) S(path == nullptr ? S(system, own) : S(system, own, *path));
                });
            },
            "system"_a, "options"_a, "path"_a.none(), "cache"_a.none())
        .def("mode_list",
             [](const S& self) {
                 return Modes(self.amplitudes().mode_list().begin(), self.amplitudes().mode_list().end());
             })
        .def("modes",
             [](const S& self, const Modes& wanted) { return unlocked([&] { return as_pair(self.modes(wanted)); }); })
        .def("mode_spectra",
             [](const S& self, const Modes& wanted) {
                 return unlocked([&] { return as_pair(self.mode_spectra(wanted)); });
             })
        .def("trajectory", [](const S& self) { return self.trajectory(); })
        .def("spin", [](const S& self) { return self.amplitudes().spin(); })
        .def("duration", [](const S& self) { return self.duration().value; })
        .def("sample_count", &S::sample_count)
        .def("warnings", [](const S& self) { return self.warnings(); })
        .def("waveform", [](const S& self) { return unlocked([&] { return as_pair(self.waveform()); }); })
        .def("spectrum", [](const S& self) { return unlocked([&] { return as_pair(self.spectrum()); }); })
        .def("bands", [](const S& self, const Modes& single) { return self.bands(single); });
}

} // namespace

void bind_system(nb::module_& module) {
    bind_warnings(module);
    bind_options(module);
    bind_signal(module);
}

} // namespace native
