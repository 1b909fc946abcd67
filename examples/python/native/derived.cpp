// Derivations: their series, and the models that take their coefficients from them.
#include <pnmodes/derive.hpp>

#include "digits.hpp"
#include "model.hpp"
#include "python.hpp"

namespace native {

class Derivation : public pnmodes::Derivation<> {
public:
    using pnmodes::Derivation<>::Derivation;
};

template <class M>
M derived(const typename M::Options& options, const Derivation& derivation) {
    return M(options, static_cast<const pnmodes::Derivation<>&>(derivation));
}

template pnmodes::Taylor<double> derived(const pnmodes::BasicTaylorOptions<double>&, const Derivation&);
template pnmodes::Taylor<Digits> derived(const pnmodes::BasicTaylorOptions<Digits>&, const Derivation&);
template pnmodes::Factorized<double> derived(const pnmodes::FactorizedOptions<double>&, const Derivation&);
template pnmodes::Factorized<Digits> derived(const pnmodes::FactorizedOptions<Digits>&, const Derivation&);
template pnmodes::ExpandedWaveform<double> derived(const pnmodes::ExpandedOptions<double>&, const Derivation&);
template pnmodes::ExpandedWaveform<Digits> derived(const pnmodes::ExpandedOptions<Digits>&, const Derivation&);

namespace {

using namespace pnmodes;
using MaybeMode = std::optional<std::pair<int, int>>;

/// Of one mode, or else the total.
auto derive(const native::Derivation& derivation, int quantity, const MaybeMode& mode, double order,
            const auto&... spin) {
    const auto which = static_cast<Quantity>(quantity);
    return mode ? derivation.series(which, mode->first, mode->second, pn(order), spin...)
                : derivation.total(which, pn(order), spin...);
}

std::vector<std::tuple<int, int, std::string>> listed(const Series<Digits>& series) {
    std::vector<std::tuple<int, int, std::string>> terms;
    series.for_each([&](int k, int j, const Digits& c) { terms.emplace_back(k, j, text_of(c)); });
    return terms;
}

} // namespace

const Derivation* derivation_of(nb::handle object) { return nb::cast<const Derivation*>(object); }

void bind_derivation(nb::module_& module) {
    nb::class_<Derivation>(module, "Derivation")
        .def(
            "__init__",
            [](Derivation* self, int threads,
               const std::optional<std::function<void(std::size_t, std::size_t)>>& progress) {
                new (self) Derivation(DerivationOptions{.threads = threads, .progress = progress.value_or(nullptr)});
            },
            nb::arg("threads"), nb::arg("progress").none())
        .def(
            "exact",
            [](const Derivation& self, int quantity, const MaybeMode& mode, double order, bool symbolic, int format) {
                return unlocked([&] {
                    return to_string(symbolic ? derive(self, quantity, mode, order, symbolic_spin)
                                              : derive(self, quantity, mode, order),
                                     static_cast<Format>(format));
                });
            },
            nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg())
        .def(
            "rounded",
            [](const Derivation& self, int quantity, const MaybeMode& mode, double order, const std::string& spin) {
                const auto terms = unlocked([&] { return listed(derive(self, quantity, mode, order, Digits(spin))); });
                return std::pair(
                    terms,
                    mode ? Derivation::prefactor(static_cast<Quantity>(quantity), mode->first, mode->second).i_power
                         : 0);
            },
            nb::arg(), nb::arg().none(), nb::arg(), nb::arg())
        .def("memory", [](const Derivation& self, int l, double order, const std::string& spin) {
            return unlocked([&] { return listed(self.memory(l, pn(order), Digits(spin))); });
        });
}

} // namespace native
