// The tool's exact derivations, which last for the whole run so that a second precision derives nothing again.
#pragma once

#include <boost/multiprecision/gmp.hpp>
#include <pnmodes/derive.hpp>

#include "progress.hpp"

namespace tool {

using Derivation = pnmodes::Derivation<boost::multiprecision::mpq_rational>;

inline const Derivation& derivation(bool horizon_flux) {
    static const Derivation with({.horizon_flux = true, .progress = progress_bar("deriving")});
    static const Derivation without({.horizon_flux = false, .progress = progress_bar("deriving")});
    return horizon_flux ? with : without;
}

} // namespace tool
