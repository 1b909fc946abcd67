// Any family of models over an interval of spins, and its file. It needs the standard library and threads.
#pragma once

#include "support/hide_macros.hpp"

#include "interpolated.hpp"
#include "interpolation/spin_interpolated.hpp"

#include "support/restore_macros.hpp"
