// A physical system and its options, turned into an inspiral and its signals, as the command and Python do it.
// It needs the standard library and threads.
#pragma once

#include "support/hide_macros.hpp"

#include "inspiral.hpp"
#include "spin_interpolated.hpp"
#include "system/interpolant.hpp"
#include "system/model_cache.hpp"
#include "system/signal.hpp"
#include "tabulated.hpp"
#include "teukolsky.hpp"

#include "support/restore_macros.hpp"
