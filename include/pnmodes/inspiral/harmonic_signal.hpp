// The two channels of some HarmonicAmplitudes along a trajectory, in time.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <type_traits>
#include <vector>

#include "../simd/dispatch.hpp"
#include "../simd/rotation.hpp"
#include "signal_parts.hpp"

namespace pnmodes::detail {

/// The sum over `harmonics` of A cos(m phase) + B sin(m phase) in each channel, where step = e^(i phase), and
/// amplitude(i) is the i-th of the HarmonicAmplitudes. The first channel starts from the memory.
template <class X, class Amplitude>
[[gnu::always_inline]] inline std::array<X, 2> sum_harmonics(int harmonics, const Complex<X>& step, const X& memory,
                                                             Amplitude amplitude) {
    Complex<X> turn = step;
    X first = memory;
    X second(0);
    for (int i = 0; i < 4 * harmonics; i += 4) {
        first = multiply_add(amplitude(i), turn.re, multiply_add(amplitude(i + 1), turn.im, first));
        second = multiply_add(amplitude(i + 2), turn.re, multiply_add(amplitude(i + 3), turn.im, second));
        turn = turn * step;
    }
    return {first, second};
}

/// The amplitudes and the mean frequency, phase / time, change slowly. So they are held as polynomials in time on a
/// few panels, and a sample costs the same whatever model they came from. Unlike the phase itself, the mean frequency
/// keeps its digits in the first orbits of a long panel.
template <class T>
class FittedSignal {
public:
    explicit FittedSignal(const SignalParts<T>& parts) {
        const Trajectory<T>& path = parts.path;
        const HarmonicAmplitudes<T>& amplitudes = parts.amplitudes;
        const int count = amplitudes.count();
        const auto sample = [&](const Panel<T>&, const T& time, std::span<T> out) {
            const OrbitState<T> state = path(time);
            amplitudes(state.v, out);
            at(out, count) = state.phase / time;
        };
        const auto accurate = [&](const Panel<T>& panel) {
            const T of_amplitude = amplitudes.allowance(panel);
            bool all = true;
            for (int i = 0; i <= count; ++i) { // and no less than the rounding of the time itself causes
                const T noise = T(4) * epsilon<T>() *
                                (panel.peak(i) + abs(at(panel.series, i)[1]) * panel.end / (panel.end - panel.start));
                all = all && panel.tail(i) <=
                                 noise + (i < count ? of_amplitude : T(amplitudes.tolerance() / T(16) / panel.end));
            }
            return all;
        };
        const auto store = [&](const Panel<T>& panel) { keep(panel, amplitudes.allowance(panel)); };
        const ChebyshevFitter<T> fitter(terms_for(amplitudes.tolerance()), count + 1);
        const T& end = path.end().time;
        fitter.cover(parts.name, T(0), T(end * (T(1) - epsilon<T>())), sample, accurate, store);
        store(fitter.fit(end, end, sample)); // v(t) has a branch point at the ISCO, which no polynomial reaches
    }

    /// Calls write(i, first channel, second channel) at time(i) for each i < count. The times must lie on the
    /// trajectory.
    template <class Time, class Writer>
    void sample(std::size_t count, Time time, Writer write) const {
        std::size_t i = 0;
        while (i < count) {
            std::size_t singles = count - i;
            if constexpr (std::same_as<T, double>) {
                i = sample_in_lanes(i, count, time, write);
                singles = std::min<std::size_t>(count - i, 8);
            }
            for (; singles > 0; --singles, ++i) {
                const T t = time(i);
                const auto [first, second] = evaluate(panel_at(pieces_, t), t);
                write(i, first, second);
            }
        }
    }

private:
    /// Polynomials in x, which runs from -1 to 1.
    struct Piece {
        T start, end, scale;
        bool is_reducible;
        std::vector<T> mean_frequency, memory;
        std::vector<std::vector<T>> amplitudes;
    };

    /// Drops the terms of each amplitude that the allowance does not need.
    void keep(const Panel<T>& panel, const T& allowance) {
        const int count = length(panel.series) - 1;
        const T scale = panel.end > panel.start ? T(T(1) / (panel.end - panel.start)) : T(0);
        const bool is_reducible = panel.peak(count) * panel.end < T(reducible_phase<double>);
        Piece piece{panel.start,
                    panel.end,
                    scale,
                    is_reducible,
                    in_powers(panel.series.back()),
                    HarmonicAmplitudes<T>::trimmed(at(panel.series, count - 1), allowance),
                    {}};
        for (int i = 0; i < count - 1; ++i) {
            std::vector<T> polynomial = HarmonicAmplitudes<T>::trimmed(at(panel.series, i), allowance);
            if (polynomial.empty()) continue;
            piece.amplitudes.resize(static_cast<std::size_t>(i / 4 + 1) * 4);
            at(piece.amplitudes, i) = std::move(polynomial);
        }
        pieces_.push_back(std::move(piece));
    }

    /// Goes on from i for as long as whole groups lie on one piece, and returns where it stopped.
    template <class Time, class Writer>
    std::size_t sample_in_lanes(std::size_t i, std::size_t count, const Time& time, const Writer& write) const {
        return vectorized([&](auto bytes) __attribute__((always_inline)) {
            using X = SampleLanes<T, decltype(bytes)::value>;
            std::size_t next = i;
            for (; next + X::width <= count; next += X::width) {
                typename X::Array times;
                for (std::size_t k = 0; k < X::width; ++k) times[k] = time(next + k);
                const Piece& piece = panel_at(pieces_, times[0]);
                int outside = piece.is_reducible ? 0 : 1;
                for (const T t : times) outside += (t < piece.start ? 1 : 0) + (t > piece.end ? 1 : 0);
                if (outside > 0) break;
                const auto channels = evaluate(piece, X::load(times.data()));
                const auto first = channels[0].numbers();
                const auto second = channels[1].numbers();
                for (std::size_t k = 0; k < X::width; ++k) write(next + k, first[k], second[k]);
            }
            return next;
        });
    }

    template <class X>
    [[gnu::always_inline]] static std::array<X, 2> evaluate(const Piece& piece, const X& time) {
        const X x = ((time - fetch<X>(piece.start)) + (time - fetch<X>(piece.end))) * fetch<X>(piece.scale);
        const X phase = horner(piece.mean_frequency, x) * time;
        const auto amplitude = [&](int i) __attribute__((always_inline)) { return horner(at(piece.amplitudes, i), x); };
        return sum_harmonics(length(piece.amplitudes) / 4, conj(rotation_by(phase)), horner(piece.memory, x),
                             amplitude);
    }

    std::vector<Piece> pieces_;
};

/// The same straight from the trajectory, for a type that carries derivatives: a polynomial that fits the values
/// need not fit those.
template <class T>
class DirectSignal {
public:
    explicit DirectSignal(const SignalParts<T>& parts) : path_(parts.path), amplitudes_(parts.amplitudes) {}

    template <class Time, class Writer>
    void sample(std::size_t count, Time time, Writer write) const {
        std::vector<T> values(static_cast<std::size_t>(amplitudes_.count()));
        for (std::size_t i = 0; i < count; ++i) {
            const OrbitState<T> state = path_(time(i));
            amplitudes_(state.v, values);
            const auto [first, second] = sum_harmonics(length(values) / 4, cis(state.phase), values.back(),
                                                       [&](int k) { return at(values, k); });
            write(i, first, second);
        }
    }

private:
    Trajectory<T> path_;
    HarmonicAmplitudes<T> amplitudes_;
};

template <class T>
using HarmonicSignal = std::conditional_t<Plain<T>, FittedSignal<T>, DirectSignal<T>>;

} // namespace pnmodes::detail
