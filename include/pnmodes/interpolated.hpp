// Any model, such as Teukolsky, at the cost of a PN one. It needs the standard library alone.
#pragma once

#include "math/hide_macros.hpp"

#include "models/interpolated.hpp"
#include "pnmodes.hpp"

#include "math/restore_macros.hpp"
