// The exact modes: the Teukolsky model, and the paper's MST solution. They need the standard library alone.
#pragma once

#include "math/hide_macros.hpp"

#include "pnmodes.hpp"
#include "teukolsky/model.hpp"
#include "teukolsky/mst.hpp"

#include "math/restore_macros.hpp"
