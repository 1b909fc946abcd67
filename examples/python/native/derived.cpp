// Derivations: their series, and their coefficients for the models.
#include "derived.hpp"

#include <pnmodes/derive.hpp>

#include "digits.hpp"
#include "harmonic_index.hpp"

namespace native {

using namespace pnmodes;

template <class T>
AnyCoefficients<T> derived_coefficients(const Progress& progress) {
    return Derivation<>(DerivationOptions{.progress = progress});
}

template AnyCoefficients<double> derived_coefficients(const Progress&);
template AnyCoefficients<Digits> derived_coefficients(const Progress&);

AnyCoefficients<double> derived_coefficients() { return derived_coefficients<double>({}); }

namespace {

using MaybeMode = std::optional<Mode>;

/// Of one mode, or else the total.
auto derive(const Derivation<>& derivation, Quantity quantity, const MaybeMode& mode, double order,
            const auto&... spin) {
    return mode ? derivation.series(quantity, mode->l, mode->m, pn(order), spin...)
                : derivation.total(quantity, pn(order), spin...);
}

std::vector<std::tuple<int, int, Digits>> listed(const Series<Digits>& series) {
    std::vector<std::tuple<int, int, Digits>> terms;
    series.for_each([&](int k, int j, const Digits& c) { terms.emplace_back(k, j, c); });
    return terms;
}

/// Each of the three is a fraction as text, or none for a symbol.
void bind_two_body_series(nb::module_& module) {
    using enum TwoBodyQuantity;
    nb::enum_<TwoBodyQuantity>(module, "TwoBodyQuantity")
        .value("H_hat", H_hat)
        .value("psi", psi)
        .value("rho", rho)
        .value("delta", delta)
        .value("f_spin", f_spin)
        .value("flux", flux)
        .value("memory", memory)
        .value("energy", energy)
        .value("conservative_energy", conservative_energy)
        .value("angular_momentum", angular_momentum);
    using Text = std::optional<std::string>;
    using Exact = TwoBodySeries<>;
    nb::class_<Exact>(module, "TwoBodySeries")
        .def(
            "__init__",
            [](Exact* self, TwoBodyQuantity quantity, const MaybeMode& mode, const Text& mass_ratio, const Text& spin,
               const Text& small_spin, std::optional<double> order) {
                const auto read = [](const Text& text) {
                    return text ? std::optional(boost::multiprecision::cpp_rational(*text)) : std::nullopt;
                };
                unlocked([&] {
                    new (self) Exact(quantity, mode, {read(mass_ratio), read(spin), read(small_spin)},
                                     order ? std::optional(pn(*order)) : std::nullopt);
                });
            },
            "quantity"_a, "mode"_a.none(), "mass_ratio"_a.none(), "spin"_a.none(), "small_spin"_a.none(),
            "order"_a.none())
        .def("text", [](const Exact& self, Format format) { return to_string(self, format); })
        .def("rounded", [](const Exact& self) {
            const auto [real, imaginary] = self.rounded<Digits>();
            return std::pair(listed(real), listed(imaginary));
        });
}

/// The spin and x are fractions as text.
void bind_generic_series(nb::module_& module) {
    using enum GenericQuantity;
    nb::enum_<GenericQuantity>(module, "GenericQuantity")
        .value("flux", flux)
        .value("l_flux", l_flux)
        .value("q_flux", q_flux)
        .value("horizon_flux", horizon_flux)
        .value("l_horizon_flux", l_horizon_flux)
        .value("q_horizon_flux", q_horizon_flux)
        .value("amplitude", amplitude)
        .value("omega_r", omega_r)
        .value("omega_theta", omega_theta)
        .value("omega_phi", omega_phi);
    using Request = GenericSeriesRequest;
    nb::class_<Request>(module, "GenericSeriesRequest")
        .def(
            "__init__",
            [](Request* self, GenericQuantity quantity, double order, int e_order, const std::optional<Index>& index) {
                new (self)
                    Request{quantity, pn(order), e_order, index ? std::optional(index_of(*index)) : std::nullopt};
            },
            "quantity"_a, "order"_a, "e_order"_a, "index"_a.none());
    using Generic = GenericDerivation<>;
    nb::class_<Generic>(module, "GenericDerivation")
        .def(
            "__init__",
            [](Generic* self, int threads, const std::optional<nb::callable>& progress) {
                new (self) Generic({.threads = threads, .progress = progress_of(progress)});
            },
            "threads"_a, "progress"_a.none())
        .def(
            "exact",
            [](const Generic& self, const Request& request, std::optional<int> spin, std::optional<int> x,
               Format format) { return unlocked([&] { return to_string(self.exact(request, {spin, x}), format); }); },
            "request"_a, "spin"_a.none(), "x"_a.none(), "format"_a)
        .def("rounded", [](const Generic& self, const Request& request, const std::string& spin, const std::string& x) {
            using Q = boost::multiprecision::cpp_rational;
            std::vector<std::tuple<int, int, int, int, Digits>> terms;
            const auto series = unlocked([&] { return self.series<Digits>(request, Q(spin), Q(x)); });
            terms.reserve(series.terms.size());
            for (const auto& [k, j, n, i_power, c] : series.terms) terms.emplace_back(k, j, n, i_power, c);
            return terms;
        });
}

} // namespace

void bind_derivation(nb::module_& module) {
    bind_generic_series(module);
    bind_two_body_series(module);
    nb::enum_<Quantity>(module, "Quantity")
        .value("H_hat", Quantity::H_hat)
        .value("psi", Quantity::psi)
        .value("rho", Quantity::rho)
        .value("delta", Quantity::delta)
        .value("flux", Quantity::flux)
        .value("horizon_flux", Quantity::horizon_flux);
    nb::enum_<Format>(module, "Format")
        .value("latex", Format::latex)
        .value("mathematica", Format::mathematica)
        .value("sympy", Format::sympy)
        .value("cpp", Format::cpp);
    nb::class_<Derivation<>>(module, "Derivation")
        .def(
            "__init__",
            [](Derivation<>* self, int threads, const std::optional<nb::callable>& progress) {
                new (self) Derivation<>(DerivationOptions{.threads = threads, .progress = progress_of(progress)});
            },
            "threads"_a, "progress"_a.none())
        .def(
            "exact",
            [](const Derivation<>& self, Quantity quantity, const MaybeMode& mode, double order, bool symbolic,
               Format format) {
                return unlocked([&] {
                    return to_string(symbolic ? derive(self, quantity, mode, order, symbolic_spin)
                                              : derive(self, quantity, mode, order),
                                     format);
                });
            },
            "quantity"_a, "mode"_a.none(), "order"_a, "symbolic"_a, "format"_a)
        .def(
            "rounded",
            [](const Derivation<>& self, Quantity quantity, const MaybeMode& mode, double order, const Digits& spin) {
                const auto terms = unlocked([&] { return listed(derive(self, quantity, mode, order, spin)); });
                return std::pair(terms, mode ? Derivation<>::prefactor(quantity, mode->l, mode->m).i_power : 0);
            },
            "quantity"_a, "mode"_a.none(), "order"_a, "spin"_a)
        .def("memory", [](const Derivation<>& self, int l, double order, const Digits& spin) {
            return unlocked([&] { return listed(self.memory(l, pn(order), spin)); });
        });
}

} // namespace native
