// The series of circular orbits; see types.hpp.
#pragma once

#include <pnmodes/derive.hpp>

#include "types.hpp"

namespace pnmodes::detail {

using NoSpin = WithoutSpin<instances::Rational>;
INSTANCE template std::vector<LogAmplitude<NoSpin>> multipole_amplitudes(const NoSpin&, const std::vector<Mode>&, Wave,
                                                                         int);
INSTANCE template NoSpin::Result quantity_series(const NoSpin&, Quantity, Mode, const LogAmplitude<NoSpin>&);

using AnySpin = WithSymbolicSpin<instances::Rational>;
INSTANCE template std::vector<LogAmplitude<AnySpin>> multipole_amplitudes(const AnySpin&, const std::vector<Mode>&,
                                                                          Wave, int);
INSTANCE template AnySpin::Result quantity_series(const AnySpin&, Quantity, Mode, const LogAmplitude<AnySpin>&);

using OneSpin = WithGivenSpin<instances::Rational>;
INSTANCE template std::vector<LogAmplitude<OneSpin>> multipole_amplitudes(const OneSpin&, const std::vector<Mode>&,
                                                                          Wave, int);
INSTANCE template OneSpin::Result quantity_series(const OneSpin&, Quantity, Mode, const LogAmplitude<OneSpin>&);

} // namespace pnmodes::detail
