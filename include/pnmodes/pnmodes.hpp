// The core of pnmodes: the closed forms of Fujita and Iyer (arXiv:1005.2266). It needs the standard library alone.
#pragma once

#include "math/hide_macros.hpp"

#include "models/factorized.hpp"
#include "models/quantities.hpp"
#include "models/taylor.hpp"
#include "waveform/expanded.hpp"
#include "waveform/polarizations.hpp"
#include "waveform/waveform.hpp"

#include "math/restore_macros.hpp"
