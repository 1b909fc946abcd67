// Inspirals: trajectories, their waveforms, their spectra and their dephasing. It needs the standard library alone.
#pragma once

#include "support/hide_macros.hpp"

#include "inspiral/dephasing.hpp"
#include "inspiral/spectrum.hpp"
#include "inspiral/waveform.hpp"
#include "pnmodes.hpp"

#include "support/restore_macros.hpp"
