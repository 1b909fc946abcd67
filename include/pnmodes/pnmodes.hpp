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

/// Gravitational-wave modes, fluxes and inspirals. G = c = M = 1 unless a type names a unit, v = Omega^(1/3), and a
/// mode is r h_lm / mu, where mu is the small mass. "The paper" is Fujita and Iyer, arXiv:1005.2266.
namespace pnmodes {}

#include "support/restore_macros.hpp"
