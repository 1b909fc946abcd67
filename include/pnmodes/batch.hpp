// Evaluation over arrays, on the processor's vector instructions. It needs the standard library alone.
#pragma once

#include "support/hide_macros.hpp"

#include "pnmodes.hpp"
#include "waveform/batch.hpp"

#include "support/restore_macros.hpp"
