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

    void count_time_from_end() { origin_ = parts_.path.end().time; }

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
        add_harmonic(sums, cis(T(T(m) * (here.reduced_phase + Omega * working(origin_)))), size,
                     [&](int k) { return parts_.amplitudes(here.v, 4 * (m - 1) + k); });
    }

    SignalParts<T> parts_;
    T origin_ = T(0); // the time that counts as t = 0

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
        const auto sample = [&](const Panel<T>&, T Omega, std::span<T> out) { write_functions(Omega, out); };
        const auto is_settled = [&](const Panel<T>& panel) { return is_narrow(panel) || is_accurate(panel); };
        ChebyshevFitter<T, T>(terms_for(parts.amplitudes.tolerance()) + 4, parts.amplitudes.count() + 3)
            .cover_geometrically(parts.name, this->lowest(), this->highest(), sample, is_settled,
                                 [&](Panel<T> panel) { keep(std::move(panel)); });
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
        T largest_phase;
        std::vector<std::vector<T>> polynomials;

        [[nodiscard]] const std::vector<T>& from_end(std::size_t i) const {
            return polynomials[polynomials.size() - i];
        }
        template <class X>
        [[nodiscard, gnu::always_inline]] X coordinate(const X& Omega) const {
            return ((Omega - X(start)) + (Omega - X(end))) * X(1 / (end - start));
        }
    };

    void write_functions(T Omega, std::span<T> out) const {
        const auto here = this->passage(Omega);
        this->parts_.amplitudes(here.v, out);
        std::ranges::copy(std::array{here.reduced_phase, here.dt_dOmega, here.time}, out.last(3).begin());
    }

    /// The error that each function may have: its share of the tolerance, and what the rounding of Omega causes.
    [[nodiscard]] std::vector<T> allowances(const Panel<T>& panel) const {
        const HarmonicAmplitudes<T>& amplitudes = this->parts_.amplitudes;
        const int phase = amplitudes.count();
        const T share = amplitudes.tolerance() / 16;
        std::vector<T> allowed(panel.series.size(), amplitudes.allowance(panel));
        at(allowed, phase) = share / this->harmonics();
        for (const int i : {phase + 1, phase + 2}) at(allowed, i) = share * panel.peak(i);
        for (int i = 0; i < length(allowed); ++i) {
            const T slope =
                i == phase ? panel.peak(phase + 2) : abs(at(panel.series, i)[1]) / (panel.end - panel.start);
            at(allowed, i) += 4 * epsilon<T>() * (panel.peak(i) + panel.end * slope);
        }
        return allowed;
    }

    static bool is_narrow(const Panel<T>& panel) { return panel.end - panel.start < 1e-9 * panel.end; }

    [[nodiscard]] bool is_accurate(const Panel<T>& panel) const {
        const std::vector<T> allowed = allowances(panel);
        for (int i = 0; i < length(allowed); ++i) {
            if (!(panel.tail(i) <= at(allowed, i))) return false;
        }
        std::vector<T> exact(allowed.size());
        std::vector<T> fitted(allowed.size());
        for (const T end : std::array{panel.start, panel.end}) { // a step may lie beyond the outermost nodes
            write_functions(end, exact);
            panel.write_values(end, fitted);
            for (std::size_t i = 0; i < allowed.size(); ++i) {
                if (!(abs(fitted[i] - exact[i]) <= 8 * allowed[i])) return false;
            }
        }
        return true;
    }

    void keep(Panel<T> panel) {
        Piece& piece = pieces_.emplace_back(Piece{panel.start, panel.end, 0, {}});
        if (is_narrow(panel)) return;
        piece.largest_phase = panel.peak(this->parts_.amplitudes.count());
        const std::vector<T> allowed = allowances(panel);
        piece.polynomials.reserve(allowed.size());
        for (std::size_t i = 0; i < allowed.size(); ++i)
            piece.polynomials.push_back(HarmonicAmplitudes<T>::trimmed(std::move(panel.series[i]), allowed[i] / 4));
    }

    [[nodiscard]] bool takes_lanes(const Piece& piece) const {
        return !piece.polynomials.empty() &&
               (piece.largest_phase + piece.end * this->origin_) * this->harmonics() < reducible_phase<T>;
    }

    /// A harmonic runs on lanes once for each piece that holds some of its frequencies, which most often is one.
    template <class X>
    [[gnu::always_inline]] void transform_group(const typename X::Array& omegas, std::span<ChannelPair<T>> out) const {
        const auto [least, most] = std::ranges::minmax(omegas);
        ChannelPair<X> sums{Complex<X>(0), Complex<X>(0)};
        std::ranges::fill(out, ChannelPair<T>{Complex<T>(0), Complex<T>(0)});
        for (int m = 1; m <= this->harmonics(); ++m) {
            const T low = least / m;
            const T high = most / m;
            if (!this->meets_band(low, high)) continue;
            const Piece* const last = &panel_at(pieces_, high);
            for (const Piece* piece = &panel_at(pieces_, low); piece <= last; ++piece) {
                if (!takes_lanes(*piece)) {
                    for (std::size_t k = 0; k < out.size(); ++k) add_single(out[k], *piece, m, omegas[k] / m);
                    continue;
                }
                X Omega = X::load(omegas.data()) / X(m);
                X weight(1);
                if (!is_plain(*piece, low) || !is_plain(*piece, high)) {
                    typename X::Array inside = Omega.numbers();
                    typename X::Array weights;
                    if (!confine(*piece, inside, weights)) continue;
                    Omega = X::load(inside.data());
                    weight = X::load(weights.data());
                }
                add(sums, *piece, m, Omega, weight);
            }
        }
        const std::array parts{sums[0].re.numbers(), sums[0].im.numbers(), sums[1].re.numbers(), sums[1].im.numbers()};
        for (std::size_t k = 0; k < out.size(); ++k)
            out[k] = {out[k][0] + Complex<T>(parts[0][k], parts[1][k]),
                      out[k][1] + Complex<T>(parts[2][k], parts[3][k])};
    }

    static T time_at(const Piece& piece, T Omega) { return horner(piece.from_end(1), piece.coordinate(Omega)); }

    /// Whether a frequency belongs to this piece. One on the edge between two belongs to the lower.
    [[nodiscard]] bool holds(const Piece& piece, T Omega) const {
        return this->meets_band(Omega, Omega) && (Omega > piece.start || &piece == &pieces_.front()) &&
               (Omega <= piece.end || &piece == &pieces_.back());
    }

    /// Whether it lies well inside the piece, and outside the tapers.
    [[nodiscard]] bool is_plain(const Piece& piece, T Omega) const {
        const Window<T>& window = this->parts_.window;
        return Omega > piece.start && Omega <= piece.end &&
               (window.is_open() || window.is_one_at(time_at(piece, Omega)));
    }

    /// Moves the frequencies onto a piece. Their weight is the taper, or 0 if the piece does not hold them. It returns
    /// whether any counts.
    [[gnu::noinline]] bool confine(const Piece& piece, std::span<T> Omegas, std::span<T> weights) const {
        const Window<T>& window = this->parts_.window;
        bool any = false;
        for (std::size_t k = 0; k < Omegas.size(); ++k) {
            const bool is_held = holds(piece, Omegas[k]);
            Omegas[k] = std::clamp(Omegas[k], piece.start, piece.end);
            weights[k] = !is_held ? 0 : window.is_open() ? 1 : window(time_at(piece, Omegas[k]));
            any = any || is_held;
        }
        return any;
    }

    [[gnu::noinline]] void add_single(ChannelPair<T>& sums, const Piece& piece, int m, T rounded) const {
        if (!holds(piece, rounded)) return;
        const T Omega = std::clamp(rounded, piece.start, piece.end);
        if (piece.polynomials.empty()) {
            this->add_directly(sums, m, Omega);
        } else {
            add(sums, piece, m, Omega, this->parts_.window(time_at(piece, Omega)));
        }
    }

    template <class X>
    [[gnu::always_inline]] void add(ChannelPair<X>& sums, const Piece& piece, int m, const X& Omega,
                                    const X& weight) const {
        const X x = piece.coordinate(Omega);
        const X phase = multiply_add(Omega, X(this->origin_), horner(piece.from_end(3), x)) * X(m);
        const X square = abs(horner(piece.from_end(2), x)) * X(pi<T>() / (4 * m)) + X(1e-200);
        const auto amplitude = [&](int k) __attribute__((always_inline)) {
            return horner(at(piece.polynomials, 4 * (m - 1) + k), x);
        };
        if constexpr (IsLanes<X>) {
            add_harmonic(sums, conj(lane_rotation(phase)), X(square * inverse_sqrt(square) * weight), amplitude);
        } else {
            add_harmonic(sums, cis(phase), X(sqrt(square) * weight), amplitude);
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
