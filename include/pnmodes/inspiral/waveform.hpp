// The polarizations and the modes of an inspiral, at any times, in geometric or SI units.
// sampled_signal.hpp has their constructors, operator(), sample and sample_grid.
#pragma once

#include "sampled_signal.hpp"
#include "time_domain.hpp"

namespace pnmodes {

/// h+ and hx along a trajectory, with the amplitudes of any model. With a Binary and a distance, times are
/// Seconds and the result is a strain; without, times are in units of M and the result is r h / mu.
template <class T, class Time = T>
class InspiralWaveform : public detail::CircularPolarizations<detail::TimeDomain<T, Time>, Time, T> {
public:
    using detail::CircularPolarizations<detail::TimeDomain<T, Time>, Time, T>::CircularPolarizations;
};

template <class T, Model M>
InspiralWaveform(const Trajectory<T>&, const M&, const InspiralWaveformOptions<detail::SameAs<T>>&, const Binary<T>&,
                 const Megaparsecs<T>&) -> InspiralWaveform<T, Seconds<T>>;
template <class T, Model M>
InspiralWaveform(const Trajectory<T>&, const M&, const InspiralWaveformOptions<detail::SameAs<T>>&)
    -> InspiralWaveform<T>;

/// One mode h_lm along a trajectory, in the same two kinds of unit.
template <class T, class Time = T>
class InspiralMode : public detail::CircularMode<detail::TimeDomain<T, Time>, Time> {
public:
    using detail::CircularMode<detail::TimeDomain<T, Time>, Time>::CircularMode;
};

template <class T, Model M>
InspiralMode(const Trajectory<T>&, const M&, const InspiralModeOptions<detail::SameAs<T>>&, const Binary<T>&,
             const Megaparsecs<T>&) -> InspiralMode<T, Seconds<T>>;
template <class T, Model M>
InspiralMode(const Trajectory<T>&, const M&, const InspiralModeOptions<detail::SameAs<T>>&) -> InspiralMode<T>;

} // namespace pnmodes
