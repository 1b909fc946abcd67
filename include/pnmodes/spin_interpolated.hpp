// Any family of models over an interval of spins, and its file. It needs the standard library and threads.
#pragma once

#include "math/hide_macros.hpp"

#include "interpolated.hpp"
#include "models/spin_interpolated.hpp"

#include "math/restore_macros.hpp"
