// Where an eccentric or inclined inspiral, or its signal, is of no use.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "../inspiral/generic/signal_parts.hpp"
#include "generic_models.hpp"
#include "signal_warnings.hpp"

namespace pnmodes {

/// Warns of a mass ratio above 1e-3. If the flux was cut at flux_l_max, it also warns when that shifts the phase by
/// more than about 0.1 radians.
inline Warnings inspiral_warnings(const GenericTrajectory& path, std::optional<int> flux_l_max = {}) {
    using namespace detail;
    Warnings warnings;
    if (path.mass_ratio() > test_mass_limit) {
        warnings.push_back({WarningKind::mass_ratio,
                            "the mass ratio is above 1e-3, and terms of that relative size are left out",
                            "mu/M = " + figure(path.mass_ratio())});
    }
    if (!flux_l_max) return warnings;
    // Each l has about 2 v^2 of the flux of the one before, with v that of the periapsis.
    const GenericOrbitState first = path(0);
    const GenericOrbitState last = path.end();
    const double missing = std::pow(std::min(2.2 * (1 + first.e) / first.p, 0.7), *flux_l_max - 1);
    const double chirp = (last.phases.theta - first.phases.theta) * (1 - std::pow(last.p / first.p, 1.5));
    if (2 * missing * chirp > 0.1) warnings.push_back(cut_flux_warning(2 * missing * chirp));
    return warnings;
}

/// Warns if the series of a model have stopped converging at either end of a path, where e and 1 / p are greatest. It
/// judges the waves if `for_waves` is set, and otherwise the fluxes. A path to the separatrix is judged just before its
/// end.
inline Warnings series_warnings(const GenericTaylor<double>& model, const InspiralPath& path, bool for_waves) {
    Warnings warnings;
    for (const double share : {path.reached_separatrix() ? 0.999 : 1, 0.0}) {
        const Geodesic<double> orbit(detail::elements_at(path, detail::point_at_time(path, share * path.slow_time())));
        detail::append(warnings, series_warnings(model, orbit, for_waves));
    }
    return warnings;
}

/// The band of frequencies that counts in the signal of an eccentric or inclined inspiral. A grid of times or of
/// frequencies is judged against it.
class GenericBands {
public:
    /// The band of the polarizations that are seen from this direction.
    GenericBands(const GenericTrajectory& path, const InspiralHarmonics& harmonics, const Binary<double>& binary,
                 const Direction<double>& direction)
        : GenericBands(path, detail::Terms(harmonics, direction, 1), binary, harmonics.tolerance()) {}

    /// The band of one mode h_lm.
    GenericBands(const GenericTrajectory& path, const InspiralHarmonics& harmonics, const Binary<double>& binary,
                 Mode mode)
        : GenericBands(path, detail::Terms(harmonics, mode, 1), binary, harmonics.tolerance()) {}

    /// Widens the band to take in that of another mode of the same inspiral.
    void include(const GenericBands& other) {
        lowest_ = std::min(lowest_, other.lowest_);
        highest_ = std::max(highest_, other.highest_);
        sweep_ = std::min(sweep_, other.sweep_);
    }

    /// Warns if the signal is zero, because no chosen harmonic has anything that the observer sees.
    [[nodiscard]] Warnings silence_warnings() const {
        if (highest_ > 0) return {};
        return {{WarningKind::nothing_seen, "the signal is zero: the orbit has nothing at the chosen harmonics, the "
                                            "tolerance or the orders left them out, or "
                                            "they are seen face on, where only m = 2 shows"}};
    }

    /// Warns if samples that are dt seconds apart alias harmonics that add up to more than the tolerance.
    [[nodiscard]] Warnings aliasing_warnings(double dt) const {
        if (!(2 * dt * highest_ > 1)) return {};
        return {{WarningKind::aliasing, "dt aliases harmonics that add up to more than the tolerance",
                 "they need " + detail::figure(0.5 / highest_) + " s or less"}};
    }

    /// Warns if the frequencies sweep too little during the inspiral for stationary phase to hold.
    [[nodiscard]] Warnings stationary_phase_warnings() const {
        return detail::stationary_phase_warnings(sweep_, duration_);
    }

    /// Warns if none of these frequencies, in hertz, lies in the band.
    [[nodiscard]] Warnings grid_warnings(std::span<const double> frequencies) const {
        const auto is_inside = [&](double f) { return std::abs(f) >= lowest_ && std::abs(f) <= highest_; };
        return missed(frequencies.empty() || std::ranges::any_of(frequencies, is_inside));
    }

    /// Warns if none of the frequencies 0, step, ..., (count - 1) step, in hertz, lies in the band.
    [[nodiscard]] Warnings grid_warnings(double step, std::uint64_t count) const {
        return missed(detail::grid_meets(step, count, lowest_, highest_));
    }

private:
    GenericBands(const GenericTrajectory& path, const detail::Terms& terms, const Binary<double>& binary,
                 double tolerance)
        : duration_(binary.seconds(path.end().time).value) {
        using namespace detail;
        const double to_hertz = 1 / (2 * std::numbers::pi * binary.seconds(1).value);
        std::vector<Angles<double>> frequencies;
        for (const double share : std::array{0.0, 0.25, 0.5, 0.75, 0.9, 0.99, 0.999}) {
            const PathPoint point = point_at(path, share * path.end().time);
            const Angles<double> omegas = point.segment->frequencies(point.share);
            frequencies.push_back(omegas);
            const TermPanel& panel = terms.panel_at(point.u());
            std::vector<std::array<double, 2>> lines; // the frequency and the power of each term
            for (std::size_t row = 0; row < panel.counts.size(); ++row) {
                const auto [lagging, leading] = panel.amplitudes(row, point.u());
                lines.push_back({to_hertz * std::abs(panel.counts[row].of(omegas)), norm(lagging) + norm(leading)});
            }
            widen(lines, tolerance);
        }
        const double middle = point_at(path, path.end().time / 2).u();
        sweep_ = to_hertz * narrowest_sweep(terms.panel_at(middle), middle, frequencies);
    }

    /// The terms whose frequencies sweep less than this have a hundredth of the power at u.
    static double narrowest_sweep(const detail::TermPanel& panel, double u,
                                  const std::vector<Angles<double>>& frequencies) {
        std::vector<std::array<double, 2>> sweeps; // with the power
        double total = 0;
        for (std::size_t row = 0; row < panel.counts.size(); ++row) {
            const auto omega = [&](const Angles<double>& three) { return panel.counts[row].of(three); };
            const auto [least, most] = std::ranges::minmax(frequencies, {}, omega);
            const auto [lagging, leading] = panel.amplitudes(row, u);
            sweeps.push_back({omega(most) - omega(least), norm(lagging) + norm(leading)});
            total += sweeps.back()[1];
        }
        std::ranges::sort(sweeps);
        double below = 0;
        for (const auto& [sweep, power] : sweeps) {
            below += power;
            if (below > total / 100) return sweep;
        }
        return 1e100; // there is no signal
    }

    /// To all the lines but those at each end that add up to no more than the tolerance.
    void widen(std::vector<std::array<double, 2>>& lines, double tolerance) {
        std::ranges::sort(lines);
        double total = 0;
        for (const auto& [f, power] : lines) total += power;
        const double negligible = std::max(tolerance * tolerance, 1e-14) * total;
        double below = 0;
        for (const auto& [f, power] : lines) {
            if (total - below > negligible) highest_ = std::max(highest_, f);
            below += power;
            if (below > negligible) lowest_ = std::min(lowest_, f);
        }
    }

    [[nodiscard]] Warnings missed(bool is_hit) const {
        if (is_hit || highest_ == 0) return {};
        return {{WarningKind::outside_grid, "no frequency of the grid lies in the band of the signal",
                 "it runs from " + detail::figure(lowest_) + " to " + detail::figure(highest_) + " Hz"}};
    }

    double duration_;
    double lowest_ = 1e300, highest_ = 0;
    double sweep_ = 0;
};

} // namespace pnmodes
