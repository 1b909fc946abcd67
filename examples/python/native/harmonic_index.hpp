// A harmonic as Python has it: four whole numbers, (l, m, k, n).
#pragma once

#include <array>
#include <pnmodes/teukolsky/generic/harmonic_index.hpp>

namespace native {

using Index = std::array<int, 4>;

inline pnmodes::HarmonicIndex index_of(const Index& index) { return {index[0], index[1], index[2], index[3]}; }

} // namespace native
