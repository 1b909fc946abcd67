// The integral of one term, amplitude(t) e^(i (angle(t) - omega t)) dt, by stationary phase.
//
// Each time at which the term's frequency is omega gives a saddle. Where that frequency turns round, two saddles meet,
// and their sum is Chester, Friedman and Ursell's uniform one (Proc. Camb. Phil. Soc. 53, 599), in Airy's function.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "../../math/airy.hpp"
#include "../stationary_phase.hpp"
#include "signal_parts.hpp"

namespace pnmodes::detail {

/// An integral for each of the two channels, as amplitudes e^(i phase).
struct Saddle {
    double phase;
    ChannelPair<double> amplitudes;

    [[nodiscard]] ChannelPair<double> value() const {
        const Complex<double> turn = cis(phase);
        return {amplitudes[0] * turn, amplitudes[1] * turn};
    }
};

/// A stretch of u over which the frequency of a term only rises, or only falls.
struct Sweep {
    double from, to;
    double first_omega, last_omega;
};

/// A term along a trajectory. Each channel is its integrand at omega = 0, plus the conjugate of that.
class TermHistory {
public:
    TermHistory(const GenericSignalParts& parts, const Counts& counts) : parts_(parts), counts_(counts) {}

    /// The frequency, and its slope in u.
    [[nodiscard]] Tangent<double> frequency(double u) const {
        const auto [segment, share] = point_at_u(parts_.path.path(), u);
        return {counts_.of(segment->frequencies(share)), counts_.of(segment->frequency_slopes(share))};
    }

    /// dt/du
    [[nodiscard]] double pace(double u) const {
        const auto [segment, share] = point_at_u(parts_.path.path(), u);
        return -segment->pace_in_u(share) / parts_.path.mass_ratio();
    }

    [[nodiscard]] double phase(double u, double omega) const {
        const PathPoint point = point_at_u(parts_.path.path(), u);
        return counts_.of(smooth_phases(parts_.path, point)) - omega * time_at(parts_.path, point);
    }

    /// Without the eighth of a turn, which goes with the sign of d(omega)/dt.
    [[nodiscard]] Saddle saddle(const Sweep& sweep, double omega) const {
        const double u = passing(sweep, omega);
        const double time = std::max(time_at(parts_.path, point_at_u(parts_.path.path(), u)), 0.0);
        const double slope = std::max(std::abs(frequency(u).slope), 1e-12 * std::abs(omega) + 1e-300);
        const double size = parts_.window(time) * std::sqrt(2 * std::numbers::pi * std::abs(pace(u)) / slope) / 2;
        const auto [lagging, leading] = amplitudes(u);
        return {phase(u, omega), {(leading + conj(lagging)) * size, quarter_turns(leading - conj(lagging), -1) * size}};
    }

    /// The time runs against u.
    static bool rises(const Sweep& sweep) { return (sweep.last_omega > sweep.first_omega) == (sweep.to < sweep.from); }

private:
    [[nodiscard]] double passing(const Sweep& sweep, double omega) const {
        const double sign = sweep.last_omega > sweep.first_omega ? 1 : -1;
        const double span = sweep.to - sweep.from;
        const auto tangent = [&](double share) {
            const auto [value, slope] = frequency(sweep.from + share * span);
            return Tangent<double>{sign * (value - omega), sign * slope * span};
        };
        const double guess = std::clamp((omega - sweep.first_omega) / (sweep.last_omega - sweep.first_omega), 0.0, 1.0);
        const double noise = 1e-14 * (std::abs(sweep.first_omega) + std::abs(sweep.last_omega));
        return sweep.from + span * find_root(tangent, 0.0, 1.0, guess, noise);
    }

    [[nodiscard]] TermAmplitudes amplitudes(double u) const {
        const TermPanel& panel = parts_.terms->panel_at(u);
        const auto found = std::ranges::lower_bound(panel.counts, counts_);
        if (found == panel.counts.end() || *found != counts_) return {};
        return panel.amplitudes(static_cast<std::size_t>(found - panel.counts.begin()), u);
    }

    const GenericSignalParts& parts_;
    Counts counts_;
};

/// Two sweeps that meet where the frequency turns round. With their saddles' mean phase chi, and
/// (4/3) zeta^(3/2) the difference of the phases, their sum is
///   sqrt(pi) e^(i chi) ((falling + rising) zeta^(1/4) Ai(-zeta) + i (falling - rising) zeta^(-1/4) Ai'(-zeta)).
class Caustic {
public:
    /// Where Ai is 1e-6, and where the plain sum of the saddles is good to 4e-4.
    static constexpr double darkest = -7, lightest = 40;

    Caustic(const TermHistory& term, const Sweep& first, const Sweep& second)
        : rising_(TermHistory::rises(first) ? first : second), falling_(TermHistory::rises(first) ? second : first),
          u_(first.to), omega_(first.last_omega) {
        const double step = 1e-4 * std::min(std::abs(first.to - first.from), std::abs(second.to - second.from));
        const double curvature = (term.frequency(u_ + step).slope - term.frequency(u_ - step).slope) / (2 * step);
        unit_ = std::copysign(std::cbrt(std::abs(curvature) / power(term.pace(u_), 2) / 2), first.first_omega - omega_);
    }

    /// The omega at which zeta is about so much.
    [[nodiscard]] double omega_at(double zeta) const { return omega_ + zeta * unit_; }
    [[nodiscard]] double zeta_at(double omega) const { return (omega - omega_) / unit_; }

    /// Next to the turn, and beyond it where there are no saddles, the factors go on from zeta = `nearest` and twice
    /// that.
    [[nodiscard]] ChannelPair<double> operator()(const TermHistory& term, double omega, double nearest) const {
        const double rough = zeta_at(omega);
        Factors here = factors(term, std::max(rough, nearest));
        if (rough < nearest) {
            const Factors next = factors(term, 2 * nearest);
            const double share = rough / nearest - 1;
            here.stretch += (next.stretch - here.stretch) * share;
            for (std::size_t c = 0; c < 2; ++c) {
                here.of_Ai[c] += (next.of_Ai[c] - here.of_Ai[c]) * share;
                here.of_slope[c] += (next.of_slope[c] - here.of_slope[c]) * share;
            }
        }
        const auto [Ai, slope] = airy(-rough * here.stretch);
        return Saddle{term.phase(u_, omega) + here.bend * rough * rough,
                      {here.of_Ai[0] * Ai + here.of_slope[0] * slope, here.of_Ai[1] * Ai + here.of_slope[1] * slope}}
            .value();
    }

private:
    /// What is smooth through the turn.
    struct Factors {
        double stretch; // zeta over zeta_at(omega)
        double bend;    // chi less the phase at the turn, over the square of zeta_at(omega)
        ChannelPair<double> of_Ai, of_slope;
    };

    [[nodiscard]] Factors factors(const TermHistory& term, double rough) const {
        const double omega = omega_at(rough);
        const Saddle rising = term.saddle(rising_, omega);
        const Saddle falling = term.saddle(falling_, omega);
        const double zeta = power(std::cbrt(0.75 * (falling.phase - rising.phase)), 2);
        const double chi = (falling.phase + rising.phase) / 2;
        Factors found{zeta / rough, (chi - term.phase(u_, omega)) / (rough * rough), {}, {}};
        const double root = std::sqrt(std::sqrt(zeta));
        for (std::size_t c = 0; c < 2; ++c) {
            found.of_Ai[c] = (falling.amplitudes[c] + rising.amplitudes[c]) * (root / std::numbers::inv_sqrtpi);
            found.of_slope[c] =
                quarter_turns(falling.amplitudes[c] - rising.amplitudes[c], 1) / (root * std::numbers::inv_sqrtpi);
        }
        return found;
    }

    Sweep rising_, falling_;
    double u_, omega_; // of the turn
    double unit_ = 0;  // d(omega)/d(zeta)
};

} // namespace pnmodes::detail
