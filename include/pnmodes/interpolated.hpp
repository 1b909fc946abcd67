// Any model, such as Teukolsky, at the cost of a PN one. It needs the standard library alone.
#pragma once

#include "support/hide_macros.hpp"

#include "interpolation/interpolated.hpp"
#include "pnmodes.hpp"

#include "support/restore_macros.hpp"
