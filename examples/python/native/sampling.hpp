// The members that every signal has, in time or in frequency.
#pragma once

#include <algorithm>
#include <pnmodes/core/units.hpp>

#include "python.hpp"

namespace native {

/// The library's Seconds and Hertz hold one double each.
template <class Unit>
std::vector<Unit> in_unit(const Input& values) {
    std::vector<Unit> converted(values.size());
    std::ranges::transform(span_of(values), converted.begin(), [](double x) { return Unit{x}; });
    return converted;
}

/// `Arrays` are those that it fills.
template <class Unit, class... Arrays, class Signal>
void def_sampling(nb::class_<Signal>& bound) {
    bound
        .def("sample",
             [](const Signal& self, std::size_t offset, const Input& x, const Arrays&... out) {
                 unlocked_block(offset, [&] { self.sample(in_unit<Unit>(x), span_of(out)...); });
             })
        .def("sample_grid",
             [](const Signal& self, std::size_t offset, double step, std::uint64_t first, const Arrays&... out) {
                 unlocked_block(offset, [&] { self.sample_grid({step}, first + offset, span_of(out)...); });
             });
    if constexpr (std::same_as<Unit, pnmodes::Seconds<double>>) {
        bound.def("sample_count", [](const Signal& self, double step) { return self.sample_count({step}); });
    } else {
        bound.def("highest_frequency", [](const Signal& self) { return self.highest_frequency().value; });
    }
}

} // namespace native
