// PN models through 22PN, ready to use: Taylor<double> model({.order = pn(22)}, Tabulated{}).
// It needs the standard library alone.
#pragma once

#include "math/hide_macros.hpp"

#include "models/tabulated.hpp"
#include "pnmodes.hpp"

#include "math/restore_macros.hpp"
