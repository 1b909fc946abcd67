// Constant data that free functions prepare on first use. No caller can tell it from data prepared in each call.
#pragma once

#include <optional>

#include "scalar.hpp"

namespace pnmodes::detail {

/// make(), kept for each place that calls this. A type's precision may change and may differ between threads,
/// so all but the built-in types keep it per thread, for the precision now in use.
template <class T, class Maker>
const auto& prepared(Maker make) {
    if constexpr (MachineNumber<T>) {
        static const auto* const value = new auto(make()); // never destroyed: a thread may outlive main()
        return *value;
    } else {
        thread_local std::optional<decltype(make())> value;
        thread_local int value_digits = 0;
        if (value_digits != digits<T>()) {
            value = make();
            value_digits = digits<T>();
        }
        return *value;
    }
}

} // namespace pnmodes::detail
