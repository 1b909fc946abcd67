// Eccentric and inclined orbits: their geodesics, exact amplitudes and fluxes. It needs the standard library and
// threads.
#pragma once

#include "support/hide_macros.hpp"

#include "pnmodes.hpp"
#include "teukolsky/generic/model.hpp"
#include "waveform/of_harmonics.hpp"

#include "support/restore_macros.hpp"
