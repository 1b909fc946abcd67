// The memory of the model that some ModelOptions name.
#pragma once

#include <algorithm>
#include <iterator>
#include <optional>

#include "../memory/memory.hpp"
#include "model_warnings.hpp"

namespace pnmodes {

/// The memory up to v_max. All the modes of the model drive it, whichever are chosen. If some of the chosen ones have
/// m = 0, it consists of those alone.
template <class T>
Warned<Memory<T>> make_memory(const ModelOptions<T>& options, const TwoBodies<std::type_identity_t<T>>& bodies,
                              const std::type_identity_t<T>& v_max,
                              const std::type_identity_t<std::optional<T>>& tolerance = {}) {
    const AnyModel<T> whole = make_model(detail::with_all_modes(options), bodies, ModelUse::flux);
    if (!whole.initial_memory().empty() && whole.has_horizon_flux() && !options.horizon.value_or(true)) {
        detail::refuse_conflict("make_memory", "horizon",
                                {"the memory of this interpolant was built up with the horizon flux"});
    }
    MemoryOptions<T> own{.v_max = v_max, .horizon = options.horizon, .tolerance = tolerance};
    std::ranges::copy_if(options.modes, std::back_inserter(own.modes), [](Mode mode) { return mode.m == 0; });
    Warned<Memory<T>> memory{Memory<T>(whole, own), series_warnings(whole, v_max, ModelUse::flux)};
    if (!std::holds_alternative<ModelKind>(options.model))
        detail::append(memory.warnings, memory_warnings(whole, v_max));
    return memory;
}

} // namespace pnmodes
