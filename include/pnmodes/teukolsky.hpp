// The exact modes: the Teukolsky model, and the paper's MST solution. They need the standard library alone.
#pragma once

#include "support/hide_macros.hpp"

#include "pnmodes.hpp"
#include "teukolsky/model.hpp"
#include "teukolsky/mst.hpp"

#include "support/restore_macros.hpp"
