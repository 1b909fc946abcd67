// The transforms of a signal's two channels at given frequencies, or on a uniform grid of them.
#pragma once

#include <algorithm>
#include <complex>
#include <cstdint>
#include <span>

#include "signal_parts.hpp"
#include "stationary_phase.hpp"

namespace pnmodes::detail {

/// A transform with its units, its grids and its checks. Frequency is T for units of 1/M, or Hertz<T>.
template <class T, class Frequency, class Transform = typename TransformOf<T>::type>
class FrequencyDomain {
public:
    /// The scalar type T.
    using scalar_type = T;

    /// The spectrum is zero for any |f| above this, but for rounding. It is itself rounded up, so that it lies in
    /// the band and no lower than the end's frequency.
    [[nodiscard]] Frequency highest_frequency() const {
        return Frequency{T(transform_.upper_edge() / working(to_omega_))};
    }

protected:
    static constexpr const char* polarizations_name = "InspiralSpectrum";
    static constexpr const char* mode_name = "InspiralModeSpectrum";
    static constexpr bool in_geometric_units = std::same_as<Frequency, T>;
    static constexpr bool in_si_units = std::same_as<Frequency, Hertz<T>>;
    static constexpr bool is_spectrum = true;

    template <class Parts>
    explicit FrequencyDomain(const Parts& parts)
        : name_(parts.name), time_unit_(parts.time_unit), to_omega_(T(2) * pi<T>() * time_unit_), transform_(parts) {}

    template <class Output>
    void at_points(std::span<const Frequency> frequencies, const Output& output) const {
        for (std::size_t i = 0; i < frequencies.size(); ++i) {
            const T f = value_of(frequencies[i]);
            if (!is_finite(f)) throw out_of_range(name_, "frequency", f, {"of finite numbers"}).at_index(i);
            if constexpr (!MachineNumber<T>) checked_finite(name_, "frequency", f);
        }
        fill(frequencies.size(), [&](std::size_t i) { return value_of(frequencies[i]); }, output);
    }

    template <class Output>
    void on_grid(const Frequency& step, std::uint64_t first, std::size_t count, const Output& output) const {
        const T interval = checked_positive(name_, "step", value_of(step));
        if (first > sample_limit) refuse(name_, "first", first, {"first <= ", sample_limit});
        fill(
            count,
            [&](std::size_t i) { return T(T(static_cast<double>(static_cast<std::int64_t>(first + i))) * interval); },
            output);
    }

private:
    /// For the pipelines, whose t = 0 is at the end of the inspiral.
    friend void count_time_from_end(FrequencyDomain& spectrum) { spectrum.transform_.count_time_from_end(); }

    /// The transform of a real channel at -f is the conjugate of that at f.
    template <class Frequencies, class Output>
    void fill(std::size_t count, Frequencies frequency, Output output) const {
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
                output.write(first + k, std::complex<T>(T(out[k][0].re * unit), T(out[k][0].im * of_im)),
                             std::complex<T>(T(out[k][1].re * unit), T(out[k][1].im * of_im)));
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

} // namespace pnmodes::detail
