// The polarizations and the modes of an inspiral in the frequency domain: the integral of h(t) e^(-2 pi i f t) dt,
// with t = 0 at the start, by stationary phase.
// sampled_signal.hpp has their constructors, operator(), sample and sample_grid.
#pragma once

#include <complex>

#include "frequency_domain.hpp"
#include "waveform.hpp"

namespace pnmodes {

/// The transforms of an InspiralWaveform's h+ and hx. With a Binary and a distance, frequencies are Hertz and the
/// result is a strain times seconds; without, both are in units of M.
template <class T, class Frequency = T>
class InspiralSpectrum
    : public detail::CircularPolarizations<detail::FrequencyDomain<T, Frequency>, Frequency, std::complex<T>> {
public:
    using detail::CircularPolarizations<detail::FrequencyDomain<T, Frequency>, Frequency,
                                        std::complex<T>>::CircularPolarizations;
};

template <class T, Model M>
InspiralSpectrum(const Trajectory<T>&, const M&, const InspiralWaveformOptions<detail::SameAs<T>>&, const Binary<T>&,
                 const Megaparsecs<T>&) -> InspiralSpectrum<T, Hertz<T>>;
template <class T, Model M>
InspiralSpectrum(const Trajectory<T>&, const M&, const InspiralWaveformOptions<detail::SameAs<T>>&)
    -> InspiralSpectrum<T>;

/// The transform of an InspiralMode. Since h_lm turns as e^(-i m phase), it lies at frequencies of the sign of -m.
template <class T, class Frequency = T>
class InspiralModeSpectrum : public detail::CircularMode<detail::FrequencyDomain<T, Frequency>, Frequency> {
public:
    using detail::CircularMode<detail::FrequencyDomain<T, Frequency>, Frequency>::CircularMode;
};

template <class T, Model M>
InspiralModeSpectrum(const Trajectory<T>&, const M&, const InspiralModeOptions<detail::SameAs<T>>&, const Binary<T>&,
                     const Megaparsecs<T>&) -> InspiralModeSpectrum<T, Hertz<T>>;
template <class T, Model M>
InspiralModeSpectrum(const Trajectory<T>&, const M&, const InspiralModeOptions<detail::SameAs<T>>&)
    -> InspiralModeSpectrum<T>;

} // namespace pnmodes
