// The Fourier transform of a signal's two channels by stationary phase, in units of M. At the angular frequency
// omega > 0, the harmonic A cos(m phase) + B sin(m phase) gives
//   (A - i B) sqrt(pi / (2 m) dt/dOmega) e^(i (m (phase - Omega t) + pi/4))
// at the time when m Omega = omega, and nothing if there is no such time.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "../simd/dispatch.hpp"
#include "../simd/rotation.hpp"
#include "clamp.hpp"
#include "signal_parts.hpp"

namespace pnmodes::detail {

/// The transforms of the two channels.
template <class X>
using ChannelPair = std::array<Complex<X>, 2>;

/// Adds one harmonic, from its amplitudes, its e^(i m (phase - Omega t)) and its size sqrt(pi / (4 m) dt/dOmega).
template <class X, class Amplitude>
[[gnu::always_inline]] inline void add_harmonic(ChannelPair<X>& sums, const Complex<X>& turn, const X& size,
                                                Amplitude amplitude) {
    const Complex<X> factor(X((turn.re - turn.im) * size), X((turn.re + turn.im) * size));
    sums[0] = sums[0] + conj(Complex<X>(amplitude(0), amplitude(1))) * factor;
    sums[1] = sums[1] + conj(Complex<X>(amplitude(2), amplitude(3))) * factor;
}

/// Straight from the trajectory.
template <class T>
class DirectTransform {
public:
    static constexpr std::size_t block = 256;

    /// What a harmonic needs at one Omega.
    struct Passage {
        T v, time, reduced_phase, dt_dOmega;
    };

    explicit DirectTransform(const SignalParts<T>& parts)
        : parts_(parts), first_v_(parts.path(T(0)).v), last_v_(parts.path.end().v), lowest_(power(first_v_, 3)),
          highest_(power(last_v_, 3)) {}

    [[nodiscard]] const T& lowest() const { return lowest_; }
    [[nodiscard]] const T& highest() const { return highest_; }
    [[nodiscard]] int harmonics() const { return parts_.amplitudes.harmonics(); }

    /// An Omega that misses the band by no more than this share of it lies on the edge.
    [[nodiscard]] static T edge_rounding() { return T(32) * epsilon<T>(); }

    /// Above this omega the transform is zero.
    [[nodiscard]] T upper_edge() const {
        return T(harmonics()) * (working(highest_) * (T(1) + edge_rounding() / T(2)));
    }

    [[nodiscard]] Passage passage(const T& Omega) const {
        const T v = clamped_between(first_v_, last_v_, cube_root(Omega));
        const OrbitState<T> state = parts_.path.at_velocity(v);
        return {v, state.time, T(state.phase - Omega * state.time), T(parts_.path.dt_dv(v) / (T(3) * v * v))};
    }

    /// Writes the transforms at up to `block` frequencies omega >= 0.
    void operator()(std::span<const T> omegas, std::span<ChannelPair<T>> out) const {
        for (std::size_t i = 0; i < omegas.size(); ++i) {
            out[i] = {Complex<T>(0), Complex<T>(0)};
            for (int m = 1; m <= harmonics(); ++m) {
                const T Omega = omegas[i] / T(m);
                if (meets_band(Omega, Omega)) add_directly(out[i], m, clamped_between(lowest_, highest_, Omega));
            }
        }
    }

protected:
    /// Whether any Omega from `least` to `most` lies in the band.
    [[nodiscard]] bool meets_band(const T& least, const T& most) const { return most >= floor_ && least <= ceiling_; }

    void add_directly(ChannelPair<T>& sums, int m, const T& Omega) const {
        const Passage here = passage(Omega);
        if (!(here.dt_dOmega > T(0))) return;
        const T size = sqrt(T(working(pi_) * here.dt_dOmega / T(4 * m))) * parts_.window(here.time);
        add_harmonic(sums, cis(T(T(m) * here.reduced_phase)), size,
                     [&](int k) { return parts_.amplitudes(here.v, 4 * (m - 1) + k); });
    }

    SignalParts<T> parts_;

private:
    T first_v_, last_v_, lowest_, highest_;
    T floor_ = lowest_ * (T(1) - edge_rounding());
    T ceiling_ = highest_ * (T(1) + edge_rounding());
    T pi_ = pi<T>();
};

/// In double, all of that is held as polynomials in Omega on a few panels, and runs on lanes of frequencies.
/// A model may have a small step, which no polynomial follows. The narrow panel around it is transformed directly.
template <std::same_as<double> T>
class FittedTransform : public DirectTransform<T> {
    using Direct = DirectTransform<T>;

public:
    explicit FittedTransform(const SignalParts<T>& parts) : Direct(parts) {
        const HarmonicAmplitudes<T>& amplitudes = parts.amplitudes;
        const int count = amplitudes.count();
        const auto sample = [&](const Panel<T>&, T Omega, std::span<T> out) {
            const auto here = this->passage(Omega);
            amplitudes(here.v, out);
            std::ranges::copy(std::array{here.reduced_phase, here.dt_dOmega, here.time}, &at(out, count));
        };
        const auto allowance = [&](const Panel<T>& panel, int i) { // and no less than the rounding of Omega causes
            const T noise =
                4 * epsilon<T>() *
                (panel.peak(i) + panel.end * (i == count ? panel.peak(count + 2)
                                                         : abs(at(panel.series, i)[1]) / (panel.end - panel.start)));
            return noise + (i < count
                                ? amplitudes.allowance(panel)
                                : amplitudes.tolerance() / 16 * (i == count ? 1.0 / this->harmonics() : panel.peak(i)));
        };
        const auto accurate = [&](const Panel<T>& panel) {
            for (int i = 0; i < count + 3; ++i) {
                if (!(panel.tail(i) <= allowance(panel, i))) return false;
            }
            std::vector<T> exact(panel.series.size());
            for (const T end : std::array{panel.start, panel.end}) { // a step may lie beyond the outermost nodes
                sample(panel, end, exact);
                for (int i = 0; i < count + 3; ++i) {
                    if (!(abs(panel.value(i, end) - at(exact, i)) <= 8 * allowance(panel, i))) return false;
                }
            }
            return true;
        };
        const auto is_narrow = [](const Panel<T>& panel) { return panel.end - panel.start < 1e-9 * panel.end; };
        const auto is_settled = [&](const Panel<T>& panel) { return is_narrow(panel) || accurate(panel); };
        const auto keep = [&](const Panel<T>& panel) {
            Piece& piece = pieces_.emplace_back(Piece{panel.start, panel.end, false, {}});
            if (is_narrow(panel)) return;
            piece.takes_lanes = panel.peak(count) * this->harmonics() < reducible_phase<T>;
            for (int i = 0; i < count + 3; ++i)
                piece.polynomials.push_back(amplitudes.trimmed(at(panel.series, i), allowance(panel, i) / 4));
        };
        ChebyshevFitter<T>(terms_for(amplitudes.tolerance()) + 4, count + 3)
            .cover_geometrically(parts.name, this->lowest(), this->highest(), sample, is_settled, keep);
    }

    void operator()(std::span<const T> omegas, std::span<ChannelPair<T>> out) const {
        vectorized([&](auto bytes) __attribute__((always_inline)) {
            using X = SampleLanes<T, decltype(bytes)::value>;
            for (std::size_t first = 0; first < omegas.size(); first += X::width) {
                const std::size_t count = std::min(X::width, omegas.size() - first);
                typename X::Array group;
                for (std::size_t k = 0; k < X::width; ++k) group[k] = omegas[first + std::min(k, count - 1)];
                transform_group<X>(group, out.subspan(first, count));
            }
        });
    }

private:
    /// The amplitudes, then phase - Omega t, dt/dOmega and t, in x from -1 to 1. A narrow piece holds none.
    struct Piece {
        T start, end;
        bool takes_lanes;
        std::vector<std::vector<T>> polynomials;

        [[nodiscard]] const std::vector<T>& from_end(std::size_t i) const {
            return polynomials[polynomials.size() - i];
        }
        template <class X>
        [[nodiscard, gnu::always_inline]] X coordinate(const X& Omega) const {
            return ((Omega - X(start)) + (Omega - X(end))) * X(1 / (end - start));
        }
    };

    /// A harmonic runs on lanes if all its frequencies lie on one piece, and outside the tapers.
    template <class X>
    [[gnu::always_inline]] void transform_group(const typename X::Array& omegas, std::span<ChannelPair<T>> out) const {
        const auto [least, most] = std::ranges::minmax(omegas);
        ChannelPair<X> sums{Complex<X>(0), Complex<X>(0)};
        std::ranges::fill(out, ChannelPair<T>{Complex<T>(0), Complex<T>(0)});
        for (int m = 1; m <= this->harmonics(); ++m) {
            if (!this->meets_band(least / m, most / m)) continue;
            const Piece& piece = panel_at(pieces_, least / m);
            const auto is_plain = [&](T Omega) {
                return Omega >= piece.start && Omega <= piece.end &&
                       (this->parts_.window.is_open() || this->parts_.window.is_one_at(time_at(piece, Omega)));
            };
            if (piece.takes_lanes && is_plain(least / m) && is_plain(most / m)) {
                add(sums, piece, m, X(X::load(omegas.data()) / X(m)), X(1));
            } else {
                for (std::size_t k = 0; k < out.size(); ++k) add_single(out[k], m, omegas[k] / m);
            }
        }
        const std::array parts{sums[0].re.numbers(), sums[0].im.numbers(), sums[1].re.numbers(), sums[1].im.numbers()};
        for (std::size_t k = 0; k < out.size(); ++k)
            out[k] = {out[k][0] + Complex<T>(parts[0][k], parts[1][k]),
                      out[k][1] + Complex<T>(parts[2][k], parts[3][k])};
    }

    static T time_at(const Piece& piece, T Omega) { return horner(piece.from_end(1), piece.coordinate(Omega)); }

    void add_single(ChannelPair<T>& sums, int m, T rounded) const {
        if (!this->meets_band(rounded, rounded)) return;
        const T Omega = clamped_between(this->lowest(), this->highest(), rounded);
        const Piece& piece = panel_at(pieces_, Omega);
        if (piece.polynomials.empty()) {
            this->add_directly(sums, m, Omega);
        } else {
            add(sums, piece, m, Omega, this->parts_.window(time_at(piece, Omega)));
        }
    }

    template <class X>
    [[gnu::always_inline]] static void add(ChannelPair<X>& sums, const Piece& piece, int m, const X& Omega,
                                           const X& window) {
        const X x = piece.coordinate(Omega);
        const X phase = horner(piece.from_end(3), x) * X(m);
        const X square = abs(horner(piece.from_end(2), x)) * X(pi<T>() / (4 * m)) + X(1e-200);
        const auto amplitude = [&](int k) __attribute__((always_inline)) {
            return horner(at(piece.polynomials, 4 * (m - 1) + k), x);
        };
        if constexpr (IsLanes<X>) {
            add_harmonic(sums, conj(lane_rotation(phase)), X(square * inverse_sqrt(square)), amplitude);
        } else {
            add_harmonic(sums, cis(phase), X(sqrt(square) * window), amplitude);
        }
    }

    std::vector<Piece> pieces_;
};

template <class T>
struct TransformOf {
    using type = DirectTransform<T>;
};

template <std::same_as<double> T>
struct TransformOf<T> {
    using type = FittedTransform<T>;
};

} // namespace pnmodes::detail
