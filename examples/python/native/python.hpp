// What every binding needs of Python: arrays, modes, and long work that lets other threads run and Ctrl-C through.
#pragma once

#include <complex>
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/complex.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>
#include <optional>
#include <pnmodes/core/mode.hpp>
#include <pnmodes/support/error.hpp>
#include <span>

#include "gil.hpp"

/// A Mode is a pair (l, m).
template <>
struct nanobind::detail::type_caster<pnmodes::Mode> {
    NB_TYPE_CASTER(pnmodes::Mode, const_name("tuple[int, int]"))

    bool from_python(handle source, std::uint8_t flags, cleanup_list* cleanup) noexcept {
        make_caster<std::pair<int, int>> pair;
        if (!pair.from_python(source, flags, cleanup)) return false;
        value = {pair.caster1.value, pair.caster2.value};
        return true;
    }

    static handle from_cpp(const pnmodes::Mode& mode, rv_policy, cleanup_list*) noexcept {
        return Py_BuildValue("ii", mode.l, mode.m);
    }
};

namespace native {

using namespace nb::literals;

using Complex = std::complex<double>;

template <class X>
using Array = nb::ndarray<X, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Input = Array<const double>;

template <class X>
std::span<X> span_of(const Array<X>& array) {
    return {array.data(), array.size()};
}

/// Returns work(), which runs without the GIL, and which Ctrl-C stops.
template <class Work>
auto unlocked(Work work) {
    if constexpr (std::is_void_v<decltype(work())>) {
        run_unlocked(std::ref(work));
    } else {
        std::optional<decltype(work())> result;
        run_unlocked([&] { result.emplace(work()); });
        return std::move(*result);
    }
}

/// The same for a block that starts at `offset` in a longer array. An error gives its index in the whole array.
template <class Work>
void unlocked_block(std::size_t offset, Work work) {
    try {
        unlocked(work);
    } catch (const pnmodes::argument_error& error) {
        if (error.argument().index) throw error.at_index(offset + *error.argument().index);
        throw;
    }
}

void bind_derivation(nb::module_& module);
void bind_double(nb::module_& module);
void bind_digits(nb::module_& module);
void bind_generic(nb::module_& module);
void bind_generic_inspirals(nb::module_& module);
void bind_inspirals(nb::module_& module);
void bind_system(nb::module_& module);

} // namespace native
