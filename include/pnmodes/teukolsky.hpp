// The exact modes: the Teukolsky model, and the paper's MST solution. They need the standard library alone.
#pragma once

#include "pnmodes.hpp"
#include "teukolsky/model.hpp"
#include "teukolsky/mst.hpp"
