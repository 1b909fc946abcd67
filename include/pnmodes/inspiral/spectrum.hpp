// The polarizations and the modes of an inspiral in the frequency domain: the integral of h(t) e^(-2 pi i f t) dt,
// with t = 0 at the start, by stationary phase.
#pragma once

#include <complex>
#include <cstdint>
#include <span>
#include <vector>

#include "stationary_phase.hpp"
#include "waveform.hpp"

namespace pnmodes {

namespace detail {

/// A transform with its units, its grids and its checks. Frequency is T for units of 1/M, or Hertz<T>.
template <class T, class Frequency>
class InspiralTransform {
    using Transform = typename TransformOf<T>::type;

public:
    using scalar_type = T;

    /// The spectrum is zero for any |f| above this.
    [[nodiscard]] Frequency highest_frequency() const {
        return Frequency{T(T(transform_.harmonics()) * working(transform_.highest()) / working(to_omega_))};
    }

protected:
    explicit InspiralTransform(const SignalParts<T>& parts)
        : name_(parts.name), time_unit_(parts.time_unit), to_omega_(T(2) * pi<T>() * time_unit_), transform_(parts) {}

    template <class Options>
    static Options without_memory(const char* function, Options options) {
        if (options.memory)
            fail<std::invalid_argument>(
                function,
                {"the memory has no stationary point, and so no spectrum by this method; transform its time series"});
        return options;
    }

    template <class Writer>
    void at_frequencies(std::span<const Frequency> frequencies, Writer write) const {
        for (std::size_t i = 0; i < frequencies.size(); ++i) {
            const T f = value_of(frequencies[i]);
            if (!is_finite(f)) throw out_of_range(name_, "frequency", f, {"of finite numbers"}).at_index(i);
            if constexpr (!MachineNumber<T>) checked_finite(name_, "frequency", f);
        }
        fill(frequencies.size(), [&](std::size_t i) { return value_of(frequencies[i]); }, write);
    }

    template <class Writer>
    void on_grid(const Frequency& step, std::uint64_t first, std::size_t count, Writer write) const {
        const T interval = checked_positive(name_, "step", value_of(step));
        if (first > sample_limit) refuse(name_, "first", first, {"first <= ", sample_limit});
        fill(
            count,
            [&](std::size_t i) { return T(T(static_cast<double>(static_cast<std::int64_t>(first + i))) * interval); },
            write);
    }

private:
    /// Calls write(i, transform of the first channel, of the second). A real channel at -f is the conjugate.
    template <class Frequencies, class Writer>
    void fill(std::size_t count, Frequencies frequency, Writer write) const {
        precision_.check(name_);
        constexpr std::size_t block = Transform::block;
        Scratch<T, block> omegas(block);
        Scratch<ChannelPair<T>, block> pairs(block);
        const T unit = working(time_unit_);
        for (std::size_t first = 0; first < count; first += block) {
            const std::size_t size = std::min(block, count - first);
            const std::span<T> in(&omegas[0], size);
            const std::span<ChannelPair<T>> out(&pairs[0], size);
            for (std::size_t k = 0; k < size; ++k) in[k] = abs(frequency(first + k)) * working(to_omega_);
            transform_(in, out);
            for (std::size_t k = 0; k < size; ++k) {
                const T of_im = frequency(first + k) < T(0) ? T(-unit) : unit;
                write(first + k, Complex<T>(T(out[k][0].re * unit), T(out[k][0].im * of_im)),
                      Complex<T>(T(out[k][1].re * unit), T(out[k][1].im * of_im)));
            }
        }
    }

    static T value_of(const T& frequency) { return frequency; }
    static T value_of(const Hertz<T>& frequency) { return frequency.value; }

    const char* name_;
    T time_unit_;
    T to_omega_;
    Transform transform_;
    Precision<T> precision_;
};

} // namespace detail

/// The transforms of an InspiralWaveform's h+ and hx. With a Binary and a distance, frequencies are Hertz and the
/// result is a strain times seconds; without, both are in units of M.
template <class T, class Frequency = T>
class InspiralSpectrum : public detail::InspiralTransform<T, Frequency> {
    using Base = detail::InspiralTransform<T, Frequency>;
    using Output = std::span<std::complex<T>>;

public:
    using Options = InspiralWaveformOptions<T>;

    template <Model M>
    InspiralSpectrum(const Trajectory<T>& path, const M& model,
                     const InspiralWaveformOptions<detail::SameAs<T>>& options)
        requires std::same_as<Frequency, T>
        : Base({name, path, model, Base::without_memory(name, options), {}}) {}

    template <Model M>
    InspiralSpectrum(const Trajectory<T>& path, const M& model,
                     const InspiralWaveformOptions<detail::SameAs<T>>& options, const Binary<T>& binary,
                     const Megaparsecs<T>& distance)
        requires std::same_as<Frequency, Hertz<T>>
        : Base({name, path, model, Base::without_memory(name, options), {binary, distance}}) {}

    Polarizations<std::complex<T>> operator()(const Frequency& frequency) const {
        Polarizations<std::complex<T>> h{};
        sample({&frequency, 1}, {&h.plus, 1}, {&h.cross, 1});
        return h;
    }

    /// At the caller's frequencies, of either sign and in any order. Sorted ones are fastest.
    void sample(std::span<const Frequency> frequencies, Output plus, Output cross) const {
        detail::check_size(name, "plus", plus.size(), frequencies.size());
        this->at_frequencies(frequencies, writer(plus, cross));
    }

    /// At first step, (first + 1) step, ...: a whole spectrum, or one block of it.
    void sample_grid(const Frequency& step, std::uint64_t first, Output plus, Output cross) const {
        this->on_grid(step, first, plus.size(), writer(plus, cross));
    }

private:
    static constexpr const char* name = "InspiralSpectrum";

    static auto writer(Output plus, Output cross) {
        detail::check_size(name, "cross", cross.size(), plus.size());
        return [plus, cross](std::size_t i, const detail::Complex<T>& first, const detail::Complex<T>& second) {
            plus[i] = detail::to_std<T>(first);
            cross[i] = detail::to_std<T>(second);
        };
    }
};

template <class T, Model M>
InspiralSpectrum(const Trajectory<T>&, const M&, const InspiralWaveformOptions<detail::SameAs<T>>&, const Binary<T>&,
                 const Megaparsecs<T>&) -> InspiralSpectrum<T, Hertz<T>>;
template <class T, Model M>
InspiralSpectrum(const Trajectory<T>&, const M&, const InspiralWaveformOptions<detail::SameAs<T>>&)
    -> InspiralSpectrum<T>;

/// The transform of an InspiralMode. Since h_lm turns as e^(-i m phase), it lies at frequencies of the sign of -m.
template <class T, class Frequency = T>
class InspiralModeSpectrum : public detail::InspiralTransform<T, Frequency> {
    using Base = detail::InspiralTransform<T, Frequency>;
    using Output = std::span<std::complex<T>>;

public:
    using Options = InspiralModeOptions<T>;

    template <Model M>
    InspiralModeSpectrum(const Trajectory<T>& path, const M& model,
                         const InspiralModeOptions<detail::SameAs<T>>& options)
        requires std::same_as<Frequency, T>
        : Base({name, path, model, Base::without_memory(name, options), {}}) {}

    template <Model M>
    InspiralModeSpectrum(const Trajectory<T>& path, const M& model,
                         const InspiralModeOptions<detail::SameAs<T>>& options, const Binary<T>& binary,
                         const Megaparsecs<T>& distance)
        requires std::same_as<Frequency, Hertz<T>>
        : Base({name, path, model, Base::without_memory(name, options), {binary, distance}}) {}

    std::complex<T> operator()(const Frequency& frequency) const {
        std::complex<T> h;
        sample({&frequency, 1}, {&h, 1});
        return h;
    }

    void sample(std::span<const Frequency> frequencies, Output out) const {
        detail::check_size(name, "out", out.size(), frequencies.size());
        this->at_frequencies(frequencies, writer(out));
    }

    void sample_grid(const Frequency& step, std::uint64_t first, Output out) const {
        this->on_grid(step, first, out.size(), writer(out));
    }

private:
    static constexpr const char* name = "InspiralModeSpectrum";

    static auto writer(Output out) {
        return [out](std::size_t i, const detail::Complex<T>& re, const detail::Complex<T>& im) {
            out[i] = detail::to_std<T>(re + detail::quarter_turns(im, 1));
        };
    }
};

template <class T, Model M>
InspiralModeSpectrum(const Trajectory<T>&, const M&, const InspiralModeOptions<detail::SameAs<T>>&, const Binary<T>&,
                     const Megaparsecs<T>&) -> InspiralModeSpectrum<T, Hertz<T>>;
template <class T, Model M>
InspiralModeSpectrum(const Trajectory<T>&, const M&, const InspiralModeOptions<detail::SameAs<T>>&)
    -> InspiralModeSpectrum<T>;

} // namespace pnmodes
