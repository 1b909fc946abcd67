// How a signal is built and sampled. It is the polarizations or one mode, in the time or the frequency domain.
// A Point is a time or a frequency: a bare T in units of M, or else Seconds<T> or Hertz<T>.
#pragma once

#include <complex>
#include <cstdint>
#include <span>
#include <type_traits>

#include "../support/overlap.hpp"
#include "signal_parts.hpp"

namespace pnmodes::detail {

template <class T>
using SameAs = std::type_identity_t<T>;

/// Where two channels go: each to its own array.
template <class Value>
struct TwoArrays {
    std::span<Value> first, second;

    void write(std::size_t i, const Value& x, const Value& y) const {
        first[i] = x;
        second[i] = y;
    }
    void scale(std::size_t i, const Value& factor) const {
        write(i, Value(first[i] * factor), Value(second[i] * factor));
    }
};

/// Or to one array, as x + i y.
template <class T>
struct ComplexArray {
    std::span<std::complex<T>> out;

    void write(std::size_t i, const T& x, const T& y) const { out[i] = std::complex<T>(x, y); }
    void write(std::size_t i, const std::complex<T>& x, const std::complex<T>& y) const {
        out[i] = to_std<T>(from_std(x) + quarter_turns(from_std(y), 1));
    }
    void scale(std::size_t i, const T& factor) const { out[i] = to_std<T>(from_std(out[i]) * factor); }
};

/// The two constructors of every signal of a circular inspiral.
template <class T, class Domain, class SignalOptions>
class SampledSignal : public Domain {
public:
    /// The options that the constructors take.
    using Options = SignalOptions;

    /// Builds the signal in units of M, where the strain is r h / mu. The amplitudes come from `model`.
    template <Model M>
    SampledSignal(const Trajectory<T>& path, const M& model, const Options& options)
        requires(Domain::in_geometric_units)
        : Domain(SignalParts<T>(name, path, model, checked_options(options), {})) {}

    /// Builds the signal in SI units, for a binary at a distance.
    template <Model M>
    SampledSignal(const Trajectory<T>& path, const M& model, const Options& options, const Binary<T>& binary,
                  const Megaparsecs<T>& distance)
        requires(Domain::in_si_units)
        : Domain(SignalParts<T>(name, path, model, checked_options(options), {binary, distance})) {}

protected:
    static constexpr const char* name =
        std::same_as<Options, InspiralModeOptions<T>> ? Domain::mode_name : Domain::polarizations_name;

private:
    static Options checked_options(const Options& options) {
        if (options.memory && Domain::is_spectrum)
            fail<std::invalid_argument>(
                name,
                {"the memory has no stationary point, and so no spectrum by this method; transform its time series"});
        return options;
    }
};

/// h+ and hx, each of which is a Value.
template <class Signal, class Point, class Value>
class SampledPolarizations : public Signal {
public:
    using Signal::Signal;

    /// Both polarizations at one time, or for a spectrum at one frequency.
    Polarizations<Value> operator()(const Point& point) const {
        Polarizations<Value> h{};
        sample({&point, 1}, {&h.plus, 1}, {&h.cross, 1});
        return h;
    }

    /// Fills the arrays at any times or frequencies; sorted ones are fastest. The points may overlap the outputs.
    void sample(std::span<const Point> points, std::span<Value> plus, std::span<Value> cross) const {
        check_size(this->name, "plus", plus.size(), points.size());
        check_size(this->name, "cross", cross.size(), plus.size());
        this->at_points(StableInput<Point>(points, plus, cross).values(), TwoArrays<Value>{plus, cross});
    }

    /// Fills the arrays at first * step, (first + 1) * step, ...: a whole signal, or one block of it.
    void sample_grid(const Point& step, std::uint64_t first, std::span<Value> plus, std::span<Value> cross) const {
        check_size(this->name, "cross", cross.size(), plus.size());
        this->on_grid(step, first, plus.size(), TwoArrays<Value>{plus, cross});
    }
};

/// The same for one h_lm.
template <class Signal, class Point, class T = typename Signal::scalar_type>
class SampledMode : public Signal {
public:
    using Signal::Signal;

    /// The mode at one time, or for a spectrum at one frequency.
    std::complex<T> operator()(const Point& point) const {
        std::complex<T> h;
        sample({&point, 1}, {&h, 1});
        return h;
    }

    /// Fills `out` at any times or frequencies; sorted ones are fastest.
    void sample(std::span<const Point> points, std::span<std::complex<T>> out) const {
        check_size(this->name, "out", out.size(), points.size());
        this->at_points(StableInput<Point>(points, out).values(), ComplexArray<T>{out});
    }

    /// Fills `out` at first * step, (first + 1) * step, ...
    void sample_grid(const Point& step, std::uint64_t first, std::span<std::complex<T>> out) const {
        this->on_grid(step, first, out.size(), ComplexArray<T>{out});
    }
};

template <class Domain, class Point, class Value, class T = typename Domain::scalar_type>
using CircularPolarizations = SampledPolarizations<SampledSignal<T, Domain, InspiralWaveformOptions<T>>, Point, Value>;

template <class Domain, class Point, class T = typename Domain::scalar_type>
using CircularMode = SampledMode<SampledSignal<T, Domain, InspiralModeOptions<T>>, Point>;

} // namespace pnmodes::detail
