// Inspirals on eccentric and inclined orbits, with their waveforms and spectra, in double. It needs the standard
// library and threads.
#pragma once

#include "support/hide_macros.hpp"

#include "generic.hpp"
#include "system/generic_signal.hpp"

#include "support/restore_macros.hpp"
