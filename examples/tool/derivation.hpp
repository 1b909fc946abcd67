// The tool's exact derivation, which lasts for the whole run so that a second precision derives nothing again.
#pragma once

#include <instances/derivation.hpp>

#include "progress.hpp"

namespace tool {

using Derivation = pnmodes::Derivation<instances::Rational>;

inline const Derivation& derivation() {
    static const Derivation shared({.progress = progress_bar("deriving")});
    return shared;
}

} // namespace tool
