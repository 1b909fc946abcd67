// PN models through 22PN, ready to use: Taylor<double> model({.order = pn(22)}, Tabulated{}).
// It needs the standard library alone.
#pragma once

#include "support/hide_macros.hpp"

#include "pn/tabulated.hpp"
#include "pnmodes.hpp"

#include "support/restore_macros.hpp"
