// Evaluation over arrays, on the vector instructions that the compiler's flags allow. It needs xsimd.
#pragma once

#include "pnmodes.hpp"
#include "waveform/batch.hpp"
