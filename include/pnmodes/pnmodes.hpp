// The core of pnmodes: the closed forms of Fujita and Iyer (arXiv:1005.2266), and those of two bodies.
// It needs the standard library alone.
#pragma once

#include "support/hide_macros.hpp"

#include "pn/factorized.hpp"
#include "pn/quantities.hpp"
#include "pn/taylor.hpp"
#include "pn/two_body/factorized.hpp"
#include "pn/two_body/taylor.hpp"
#include "waveform/expanded.hpp"
#include "waveform/polarizations.hpp"
#include "waveform/waveform.hpp"

#include "support/restore_macros.hpp"
