// What every binding needs of Python: arrays, and long work that lets other threads run and Ctrl-C through.
#pragma once

#include <atomic>
#include <chrono>
#include <complex>
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/complex.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>
#include <optional>
#include <pnmodes/support/interrupt.hpp>
#include <span>
#include <thread>

namespace native {

namespace nb = nanobind;

using Complex = std::complex<double>;

template <class X>
using Array = nb::ndarray<X, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Input = Array<const double>;

template <class X>
std::span<X> span_of(const Array<X>& array) {
    return {array.data(), array.size()};
}

/// Returns work(), which runs without the GIL. Python's signal handlers run about twenty times a second.
template <class Work>
auto unlocked(Work work) {
    using Clock = std::chrono::steady_clock;
    struct Stopped {};
    std::optional<nb::python_error> error;
    std::atomic<bool> stopped = false;
    auto last = Clock::now();
    const pnmodes::detail::InterruptScope::Hook hook = [&, caller = std::this_thread::get_id()] {
        if (std::this_thread::get_id() == caller && !stopped && Clock::now() - last > std::chrono::milliseconds(50)) {
            const nb::gil_scoped_acquire lock;
            if (PyErr_CheckSignals() != 0) error.emplace();
            stopped = error.has_value();
            last = Clock::now();
        }
        if (stopped) throw Stopped();
    };
    try {
        const nb::gil_scoped_release release;
        const pnmodes::detail::InterruptScope scope(&hook);
        return work();
    } catch (const Stopped&) {
        if (error) throw std::move(*error);
        throw;
    }
}

class Derivation;
const Derivation* derivation_of(nb::handle object);

void bind_derivation(nb::module_& module);
void bind_inspirals(nb::module_& module);

} // namespace native
