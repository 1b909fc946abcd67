// Inspirals: trajectories, their waveforms and their dephasing. It needs the standard library alone.
#pragma once

#include "pnmodes.hpp"
#include "waveform/dephasing.hpp"
#include "waveform/inspiral.hpp"
