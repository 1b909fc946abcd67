// The options of a derivation.
#pragma once

#include <cstddef>
#include <functional>

namespace pnmodes {

struct DerivationOptions {
    int threads = 0;          // 0 for one on each core
    bool horizon_flux = true; // whether a model built from this derives its horizon flux too
    /// Called with the steps done and the steps in all, from one thread at a time.
    std::function<void(std::size_t, std::size_t)> progress = {};
};

} // namespace pnmodes
