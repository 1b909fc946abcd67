// The options of a derivation.
#pragma once

#include <cstddef>
#include <functional>

namespace pnmodes {

/// The options of a Derivation or a GenericDerivation.
struct DerivationOptions {
    int threads = 0;          ///< The number of threads, or 0 for one on each core. The result does not depend on it.
    bool horizon_flux = true; ///< Whether a model that is built from a Derivation derives its horizon flux too.
    /// Called with the steps done and the steps in all, from one thread at a time.
    std::function<void(std::size_t, std::size_t)> progress = {};
};

} // namespace pnmodes
