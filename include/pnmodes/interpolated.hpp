// Any model, such as Teukolsky, at the cost of a PN one. It needs the standard library alone.
#pragma once

#include "models/interpolated.hpp"
#include "pnmodes.hpp"
