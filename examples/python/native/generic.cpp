// Eccentric and inclined orbits, in double and in many digits. Python loops over the orbits.
#include <pnmodes/generic.hpp>
#include <pnmodes/system/generic_models.hpp>

#include "digits.hpp"
#include "elementwise.hpp"
#include "harmonic_index.hpp"

namespace native {
namespace {

using namespace pnmodes;

template <class T>
std::array<T, 6> six(const OrbitFluxes<T>& fluxes) {
    const auto& [infinity, horizon] = fluxes;
    return {infinity.energy, infinity.angular_momentum, infinity.carter,
            horizon.energy,  horizon.angular_momentum,  horizon.carter};
}

template <class T>
auto rows_of(const std::vector<HarmonicAmplitude<T>>& harmonics) {
    std::vector<std::tuple<Index, T, std::complex<T>>> rows;
    rows.reserve(harmonics.size());
    for (const auto& [index, omega, amplitude] : harmonics)
        rows.emplace_back(Index{index.l, index.m, index.k, index.n}, omega, amplitude);
    return rows;
}

template <class T>
void bind_geodesic(nb::module_& module, const std::string& prefix) {
    using Orbit = Geodesic<T>;
    nb::class_<Orbit>(module, (prefix + "Geodesic").c_str())
        .def("__init__",
             [](Orbit* self, T spin, T p, T e, T x) { unlocked([&] { new (self) Orbit({spin, p, e, x}); }); })
        .def("constants",
             [](const Orbit& self) {
                 const auto [E, L, Q] = self.constants();
                 return std::array{E, L, Q};
             })
        .def("frequencies",
             [](const Orbit& self) {
                 const Angles<T> in_t = self.frequencies();
                 const Angles<T> mino = self.mino_frequencies();
                 return std::array{in_t.r, in_t.theta, in_t.phi, mino.r, mino.theta, mino.phi, self.Gamma()};
             })
        .def("frequency", [](const Orbit& self, int m, int k, int n) { return std::array{self.frequency(m, k, n)}; })
        .def("position", [](const Orbit& self, T time) {
            const auto [r, theta, phi] = self.position(time);
            return std::array{r, theta, phi};
        });
    def_elementwise(module, "separatrix", +[](T spin, T e, T x) { return separatrix(spin, e, x); });
    def_elementwise(
        module, "orbit_elements", +[](T spin, T E, T L, T Q) {
            const Orbit orbit = Orbit::from_constants(spin, {E, L, Q});
            return std::array{orbit.p(), orbit.e(), orbit.x()};
        });
}

/// What both models have.
template <class M, class T>
nb::class_<M> bind_model(nb::module_& module, const std::string& name) {
    using Orbit = Geodesic<T>;
    nb::class_<M> bound(module, name.c_str());
    bound
        .def("amplitude",
             [](const M& self, const Index& index, const Orbit& orbit) {
                 return unlocked([&] { return std::array{self.amplitude(index_of(index), orbit)}; });
             })
        .def("harmonic_fluxes",
             [](const M& self, const Index& index, const Orbit& orbit) {
                 return unlocked([&] { return six(self.fluxes(index_of(index), orbit)); });
             })
        .def(
            "fluxes",
            [](const M& self, const Orbit& orbit, std::optional<T> tolerance) {
                return unlocked([&] { return six(self.fluxes(orbit, tolerance)); });
            },
            "orbit"_a, "tolerance"_a.none())
        .def(
            "harmonics",
            [](const M& self, const Orbit& orbit, std::optional<T> tolerance) {
                return rows_of(unlocked([&] { return self.harmonics(orbit, tolerance); }));
            },
            "orbit"_a, "tolerance"_a.none())
        .def(
            "leading_harmonics",
            [](const M& self, const Orbit& orbit, T tolerance, std::optional<Mode> mode) {
                return rows_of(unlocked([&] { return self.leading_harmonics(orbit, tolerance, mode); }));
            },
            "orbit"_a, "tolerance"_a, "mode"_a.none());
    return bound;
}

template <class T>
void bind_exact_model(nb::module_& module, const std::string& prefix) {
    using M = GenericTeukolsky<T>;
    using Orbit = Geodesic<T>;
    bind_model<M, T>(module, prefix + "GenericTeukolsky")
        .def(
            "__init__",
            [](M* self, T spin, std::optional<int> l_max, int threads, const std::optional<nb::callable>& progress) {
                new (self) M({spin, l_max, threads, progress_of(progress)});
            },
            "spin"_a, "l_max"_a.none(), "threads"_a, "progress"_a.none())
        .def("spheroidal_amplitude",
             [](const M& self, const Index& index, const Orbit& orbit) {
                 return unlocked([&] { return std::array{self.spheroidal_amplitude(index_of(index), orbit)}; });
             })
        .def(
            "spheroidal_harmonics",
            [](const M& self, const Orbit& orbit, std::optional<T> tolerance) {
                return rows_of(unlocked([&] { return self.spheroidal_harmonics(orbit, tolerance); }));
            },
            "orbit"_a, "tolerance"_a.none());
}

template <class T>
void bind_taylor_model(nb::module_& module, const std::string& prefix) {
    using M = GenericTaylor<T>;
    using Orbit = Geodesic<T>;
    bind_model<M, T>(module, prefix + "GenericTaylor")
        .def(
            "__init__",
            [](M* self, T spin, double order, int e_order, std::optional<int> l_max, int threads,
               const std::optional<nb::callable>& progress) {
                new (self) M({spin, pn(order), e_order, l_max, threads, progress_of(progress)});
            },
            "spin"_a, "order"_a, "e_order"_a, "l_max"_a.none(), "threads"_a, "progress"_a.none())
        .def(
            "with_workers",
            [](const M& self, int threads, const std::optional<nb::callable>& progress) {
                return self.with_workers(threads, progress_of(progress));
            },
            "threads"_a, "progress"_a.none())
        .def("truncation_errors",
             [](const M& self, const Orbit& orbit) {
                 const auto [flux_in_u, flux_in_e, waves_in_e] =
                     unlocked([&] { return self.truncation_errors(orbit); });
                 return std::array{flux_in_u, flux_in_e, waves_in_e};
             })
        .def("warnings", [](const M& self, const Orbit& orbit, bool for_waves) {
            return unlocked([&] { return series_warnings(self, orbit, for_waves); });
        });
}

template <class T>
void bind_waveform(nb::module_& module, const std::string& prefix) {
    using Wave = GenericWaveform<T>;
    nb::class_<Wave> wave(module, (prefix + "GenericWaveform").c_str());
    wave.def("__init__", [](Wave* self, const std::vector<std::tuple<Index, T, T>>& rows, T theta, T phi) {
        std::vector<HarmonicAmplitude<T>> harmonics;
        harmonics.reserve(rows.size());
        for (const auto& [index, re, im] : rows) harmonics.push_back({index_of(index), T(0), std::complex<T>(re, im)});
        new (self) Wave(harmonics, {theta, phi});
    });
    def_elementwise(
        wave, "polarizations", +[](const Wave& self, T r, T theta, T phi) {
            const auto [plus, cross] = self({r, theta, phi});
            return std::array{plus, cross};
        });
}

} // namespace

void bind_generic(nb::module_& module) {
    bind_geodesic<double>(module, "");
    bind_geodesic<Digits>(module, "Digits");
    bind_exact_model<double>(module, "");
    bind_exact_model<Digits>(module, "Digits");
    module.attr("generic_order") = generic_order.pn();
    module.attr("generic_e_order") = generic_e_order;
    bind_taylor_model<double>(module, "");
    bind_taylor_model<Digits>(module, "Digits");
    bind_waveform<double>(module, "");
    bind_waveform<Digits>(module, "Digits");
}

} // namespace native
