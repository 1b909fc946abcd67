// The PN model of eccentric and inclined orbits. It needs the standard library and threads.
#pragma once

#include "support/hide_macros.hpp"

#include "generic_taylor/model.hpp"
#include "waveform/of_harmonics.hpp"

#include "support/restore_macros.hpp"
