// Two real channels, each a sum over m of A_m(t) cos(m phase) + B_m(t) sin(m phase), along a trajectory.
//
// The amplitudes and the phase change slowly, so they are held as polynomials in time on a few panels. A sample
// then costs the same whatever model the amplitudes came from.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <vector>

#include "../math/rotation.hpp"
#include "trajectory.hpp"

namespace pnmodes::detail {

template <class T>
class HarmonicSignal {
public:
    /// amplitudes(v, out) writes four numbers for each m from 1 to `harmonics`: A and B of the first channel,
    /// and then of the second. `tolerance` is relative to the largest of them.
    template <class Amplitudes>
    HarmonicSignal(const char* function, const Trajectory<T>& path, int harmonics, Amplitudes amplitudes,
                   const T& tolerance) {
        const int count = 4 * harmonics;
        const int terms = terms_for(tolerance);
        const auto allowance = [&](const Panel<T>& panel) {
            T peak(0);
            for (int i = 0; i < count; ++i) peak = larger(peak, panel.peak(i));
            return T(peak * larger(T(tolerance / T(16)), T(T(16) * epsilon<T>())));
        };

        // The model is called for the panels in v alone, which are far fewer than those in time.
        std::vector<Panel<T>> in_v;
        ChebyshevFitter<T>(terms, count)
            .cover_geometrically(
                function, path(T(0)).v, path.end().v,
                [&](const Panel<T>&, const T& v, std::span<T> out) { amplitudes(v, out); },
                [&](const Panel<T>& panel) {
                    return all_below(panel, count, [limit = allowance(panel)](int) { return limit; });
                },
                [&](Panel<T> panel) { in_v.push_back(std::move(panel)); });

        const auto sample = [&](const Panel<T>&, const T& time, std::span<T> out) {
            const OrbitState<T> state = path(time);
            const Panel<T>& panel = panel_at(in_v, state.v);
            for (int i = 0; i < count; ++i) at(out, i) = panel.value(i, state.v);
            at(out, count) = state.phase;
        };
        const auto accurate = [&](const Panel<T>& panel) {
            const T of_amplitude = allowance(panel);
            return all_below(panel, count + 1, [&](int i) { // and no less than the rounding of the time itself causes
                const T noise = T(4) * epsilon<T>() *
                                (panel.peak(i) + abs(at(panel.series, i)[1]) * panel.end / (panel.end - panel.start));
                return T(noise + (i < count ? of_amplitude : T(tolerance / T(16))));
            });
        };
        const auto store = [&](const Panel<T>& panel) { keep(panel, allowance(panel)); };
        const ChebyshevFitter<T> fitter(terms, count + 1);
        const T& end = path.end().time;
        fitter.cover(function, T(0), T(end * (T(1) - epsilon<T>())), sample, accurate, store);
        store(fitter.fit(end, end, sample)); // v(t) has a branch point at the ISCO, which no polynomial reaches
    }

    /// Calls write(i, first channel, second channel) at time(i) for each i < count. The times must lie on the
    /// trajectory.
    template <class Time, class Writer>
    void sample(std::size_t count, Time time, Writer write) const {
        std::size_t i = 0;
        if constexpr (std::same_as<T, double>) {
            for (; i + group <= count; i += group) {
                typename Group::Array times;
                for (std::size_t k = 0; k < group; ++k) times[k] = time(i + k);
                const Piece& piece = panel_at(pieces_, times[0]);
                int outside = piece.is_reducible ? 0 : 1;
                for (const T t : times) outside += (t < piece.start ? 1 : 0) + (t > piece.end ? 1 : 0);
                if (outside == 0) {
                    const auto channels = evaluate(piece, Group::from(times));
                    const auto first = channels[0].numbers();
                    const auto second = channels[1].numbers();
                    for (std::size_t k = 0; k < group; ++k) write(i + k, first[k], second[k]);
                } else {
                    sample_singly(i, i + group, time, write);
                }
            }
        }
        sample_singly(i, count, time, write);
    }

private:
    static constexpr std::size_t group = 4 * register_bytes / sizeof(double);
    using Group = NativeLanes<T, group>;

    /// Polynomials in x, which runs from -1 to 1.
    struct Piece {
        T start, end, scale;
        bool is_reducible;
        std::vector<T> phase;
        std::vector<std::array<std::vector<T>, 4>> harmonics;
    };

    template <class Limit>
    static bool all_below(const Panel<T>& panel, int count, const Limit& limit) {
        for (int i = 0; i < count; ++i) {
            if (!(panel.tail(i) <= limit(i))) return false;
        }
        return true;
    }

    /// Drops the terms of each amplitude that the allowance does not need.
    void keep(const Panel<T>& panel, const T& allowance) {
        const int count = length(panel.series) - 1;
        const T scale = panel.end > panel.start ? T(T(1) / (panel.end - panel.start)) : T(0);
        Piece piece{panel.start,
                    panel.end,
                    scale,
                    panel.peak(count) < T(reducible_phase<double>),
                    in_powers(panel.series.back()),
                    {}};
        for (int i = 0; i < count; ++i) {
            std::vector<T> series = at(panel.series, i);
            for (T dropped(0); !series.empty() && (dropped += abs(series.back())) <= allowance;) series.pop_back();
            if (series.empty()) continue;
            piece.harmonics.resize(static_cast<std::size_t>(i / 4) + 1);
            at(piece.harmonics.back(), i % 4) = in_powers(std::move(series));
        }
        pieces_.push_back(std::move(piece));
    }

    template <class Time, class Writer>
    void sample_singly(std::size_t begin, std::size_t end, Time& time, Writer& write) const {
        for (std::size_t i = begin; i < end; ++i) {
            const T t = time(i);
            const auto [first, second] = evaluate(panel_at(pieces_, t), t);
            write(i, first, second);
        }
    }

    template <class X>
    static std::array<X, 2> evaluate(const Piece& piece, const X& time) {
        const X x = ((time - X(piece.start)) + (time - X(piece.end))) * X(piece.scale);
        const X phase = horner(piece.phase, x);
        const Complex<X> step = [&] { // e^(i phase)
            if constexpr (IsLanes<X>) {
                return conj(lane_rotation(phase));
            } else {
                return cis(phase);
            }
        }();
        Complex<X> turn = step;
        X first(0);
        X second(0);
        for (const auto& amplitudes : piece.harmonics) {
            first =
                multiply_add(horner(amplitudes[0], x), turn.re, multiply_add(horner(amplitudes[1], x), turn.im, first));
            second = multiply_add(horner(amplitudes[2], x), turn.re,
                                  multiply_add(horner(amplitudes[3], x), turn.im, second));
            turn = turn * step;
        }
        return {first, second};
    }

    std::vector<Piece> pieces_;
};

} // namespace pnmodes::detail
