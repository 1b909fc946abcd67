// The polarizations and the modes of an eccentric or inclined inspiral, in time and in frequency.
// They are sampled as those of a circular one: sampled_signal.hpp has operator(), sample and sample_grid.
#pragma once

#include <complex>

#include "../frequency_domain.hpp"
#include "../sampled_signal.hpp"
#include "../time_domain.hpp"
#include "term_sum.hpp"
#include "term_transform.hpp"

namespace pnmodes {
namespace detail {

/// The two constructors of each.
template <class Domain, class SignalOptions>
class GenericSampledSignal : public Domain {
public:
    using Options = SignalOptions; ///< The options that the constructors take.

    /// The signal as r h / mu, with times in units of M. The harmonics must belong to the trajectory's path.
    GenericSampledSignal(const GenericTrajectory& path, const InspiralHarmonics& harmonics, const Options& options)
        requires(Domain::in_geometric_units)
        : Domain(GenericSignalParts(name, path, harmonics, options, {})) {}

    /// The signal as a strain at a distance, with times in seconds and frequencies in hertz. The harmonics must belong
    /// to the trajectory's path, and the binary must have the trajectory's mass ratio.
    GenericSampledSignal(const GenericTrajectory& path, const InspiralHarmonics& harmonics, const Options& options,
                         const Binary<double>& binary, const Megaparsecs<double>& distance)
        requires(Domain::in_si_units)
        : Domain(GenericSignalParts(name, path, harmonics, options, {binary, distance})) {}

protected:
    static constexpr bool is_mode = std::same_as<Options, GenericInspiralModeOptions>;
    static constexpr const char* name = Domain::is_spectrum
                                            ? (is_mode ? "GenericInspiralModeSpectrum" : "GenericInspiralSpectrum")
                                            : (is_mode ? "GenericInspiralMode" : "GenericInspiralWaveform");
};

template <class Time, class Options>
using GenericInTime = GenericSampledSignal<TimeDomain<double, Time, TermSum>, Options>;

template <class Frequency, class Options>
using GenericInFrequency = GenericSampledSignal<FrequencyDomain<double, Frequency, TermTransform>, Options>;

template <class Time>
using GenericWaves = SampledPolarizations<GenericInTime<Time, GenericInspiralWaveformOptions>, Time, double>;
template <class Time>
using GenericModeWave = SampledMode<GenericInTime<Time, GenericInspiralModeOptions>, Time>;
template <class Frequency>
using GenericSpectra = SampledPolarizations<GenericInFrequency<Frequency, GenericInspiralWaveformOptions>, Frequency,
                                            std::complex<double>>;
template <class Frequency>
using GenericModeSpectrum = SampledMode<GenericInFrequency<Frequency, GenericInspiralModeOptions>, Frequency>;

} // namespace detail

/// The polarizations h+ and hx of an eccentric or inclined inspiral. With a Binary and a distance, times are Seconds
/// and the result is a strain. Without them, times are in units of M and the result is r h / mu.
template <class Time = double>
class GenericInspiralWaveform : public detail::GenericWaves<Time> {
public:
    using detail::GenericWaves<Time>::GenericWaves;
};

/// One mode h_lm of an eccentric or inclined inspiral, in the units of a GenericInspiralWaveform. It is 0 if the
/// harmonics hold nothing of it.
template <class Time = double>
class GenericInspiralMode : public detail::GenericModeWave<Time> {
public:
    using detail::GenericModeWave<Time>::GenericModeWave;
};

/// The spectra of h+ and hx of an eccentric or inclined inspiral: the integrals of h(t) e^(-2 pi i f t) dt, by
/// stationary phase. With a Binary and a distance, frequencies are Hertz. Without them, they are in units of 1/M.
template <class Frequency = double>
class GenericInspiralSpectrum : public detail::GenericSpectra<Frequency> {
public:
    using detail::GenericSpectra<Frequency>::GenericSpectra;
};

/// The spectrum of one mode of an eccentric or inclined inspiral: the integral of h_lm(t) e^(-2 pi i f t) dt, by
/// stationary phase. It lies at frequencies of both signs.
template <class Frequency = double>
class GenericInspiralModeSpectrum : public detail::GenericModeSpectrum<Frequency> {
public:
    using detail::GenericModeSpectrum<Frequency>::GenericModeSpectrum;
};

// A Binary and a distance choose SI units.
// clang-format off
GenericInspiralWaveform(const GenericTrajectory&, const InspiralHarmonics&, const GenericInspiralWaveformOptions&)
    -> GenericInspiralWaveform<>;
GenericInspiralWaveform(const GenericTrajectory&, const InspiralHarmonics&, const GenericInspiralWaveformOptions&,
                        const Binary<double>&, const Megaparsecs<double>&) -> GenericInspiralWaveform<Seconds<double>>;
GenericInspiralMode(const GenericTrajectory&, const InspiralHarmonics&, const GenericInspiralModeOptions&)
    -> GenericInspiralMode<>;
GenericInspiralMode(const GenericTrajectory&, const InspiralHarmonics&, const GenericInspiralModeOptions&,
                    const Binary<double>&, const Megaparsecs<double>&) -> GenericInspiralMode<Seconds<double>>;
GenericInspiralSpectrum(const GenericTrajectory&, const InspiralHarmonics&, const GenericInspiralWaveformOptions&)
    -> GenericInspiralSpectrum<>;
GenericInspiralSpectrum(const GenericTrajectory&, const InspiralHarmonics&, const GenericInspiralWaveformOptions&,
                        const Binary<double>&, const Megaparsecs<double>&) -> GenericInspiralSpectrum<Hertz<double>>;
GenericInspiralModeSpectrum(const GenericTrajectory&, const InspiralHarmonics&, const GenericInspiralModeOptions&)
    -> GenericInspiralModeSpectrum<>;
GenericInspiralModeSpectrum(const GenericTrajectory&, const InspiralHarmonics&, const GenericInspiralModeOptions&,
                            const Binary<double>&, const Megaparsecs<double>&)
    -> GenericInspiralModeSpectrum<Hertz<double>>;
// clang-format on

} // namespace pnmodes
