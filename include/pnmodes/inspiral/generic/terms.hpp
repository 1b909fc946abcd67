// A signal as a sum over (m, k, n), with every l folded in. Its two channels are the parts of
//   first + i second = sum of lagging e^(-i angle) + leading e^(i angle),    angle = m Phi_phi + k Phi_theta + n Phi_r.
// For the polarizations that is h+ + i hx, and for a mode it is h_lm.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <vector>

#include "../../waveform/projection.hpp"
#include "harmonics.hpp"

namespace pnmodes::detail {

struct Counts {
    int m, k, n;

    friend constexpr auto operator<=>(const Counts&, const Counts&) = default;

    /// Of three phases or frequencies, that of this harmonic.
    [[nodiscard]] double of(const Angles<double>& three) const { return m * three.phi + k * three.theta + n * three.r; }
};

struct TermAmplitudes {
    Complex<double> lagging{0}, leading{0};
};

struct TermPanel {
    double start, end; // in u
    std::size_t terms;
    std::vector<Counts> counts = {};         // in their order
    std::vector<TermAmplitudes> series = {}; // `terms` for each in turn
    Counts reach = {0, 0, 0};                // the most |m|, |k| and |n|

    /// The amplitudes are held beyond the last panel.
    [[nodiscard]] double coordinate(double u) const {
        return std::clamp(((u - start) + (u - end)) / (end - start), -1.0, 1.0);
    }

    [[nodiscard]] TermAmplitudes amplitudes(std::size_t row, double u) const {
        const double z = coordinate(u);
        TermAmplitudes sum;
        double T = 1;
        double before = z;
        for (const auto& [lagging, leading] : std::span(series).subspan(row * terms, terms)) {
            sum = {sum.lagging + lagging * T, sum.leading + leading * T};
            before = std::exchange(T, 2 * z * T - before);
        }
        return sum;
    }
};

class Terms {
public:
    /// h+ - i hx is the sum of h_lm -2Y_lm, in which each harmonic stands with its mirror image.
    Terms(const InspiralHarmonics& harmonics, const Direction<double>& direction, double unit) {
        std::map<Mode, Complex<double>> seen;
        const auto Y = [&](int l, int m) {
            const auto [entry, is_new] = seen.try_emplace({l, m});
            if (is_new)
                entry->second = azimuthal_harmonic(m, direction.phi) * polar_harmonic(-2, l, m, direction.theta);
            return entry->second * unit;
        };
        fold(harmonics, [&](const HarmonicIndex& index, const Complex<double>& A) {
            return TermAmplitudes{conj(mirrored(index, A) * Y(index.l, -index.m)), conj(A * Y(index.l, index.m))};
        });
    }

    Terms(const InspiralHarmonics& harmonics, Mode mode, double unit) {
        fold(harmonics, [&](const HarmonicIndex& index, const Complex<double>& A) {
            return TermAmplitudes{A * (Mode{index.l, index.m} == mode ? unit : 0),
                                  mirrored(index, A) * (Mode{index.l, -index.m} == mode ? unit : 0)};
        });
    }

    [[nodiscard]] const std::vector<TermPanel>& panels() const { return panels_; }

    [[nodiscard]] const TermPanel& panel_at(double u) const {
        return *std::partition_point(panels_.begin(), panels_.end() - 1, [&](const TermPanel& panel) {
            return (u - panel.end) * (panel.end - panel.start) > 0;
        });
    }

private:
    /// share(index, A) is what an amplitude adds to its term.
    template <class Share>
    void fold(const InspiralHarmonics& harmonics, Share share) {
        for (const auto& [start, end, terms, indices, series] : panels_of(harmonics)) {
            std::map<Counts, std::vector<TermAmplitudes>> sums;
            for (std::size_t row = 0; row < indices.size(); ++row) {
                const HarmonicIndex& index = indices[row];
                const TermAmplitudes unit = share(index, Complex<double>(1));
                if (is_zero(unit.lagging) && is_zero(unit.leading)) continue;
                std::vector<TermAmplitudes>& sum = sums.try_emplace({index.m, index.k, index.n}, terms).first->second;
                for (std::size_t j = 0; j < terms; ++j) {
                    const auto [lagging, leading] = share(index, series[row * terms + j]);
                    sum[j] = {sum[j].lagging + lagging, sum[j].leading + leading};
                }
            }
            TermPanel& panel = panels_.emplace_back(TermPanel{start, end, terms});
            for (const auto& [counts, sum] : sums) {
                panel.counts.push_back(counts);
                panel.series.insert(panel.series.end(), sum.begin(), sum.end());
                panel.reach = {std::max(panel.reach.m, magnitude(counts.m)),
                               std::max(panel.reach.k, magnitude(counts.k)),
                               std::max(panel.reach.n, magnitude(counts.n))};
            }
        }
    }

    std::vector<TermPanel> panels_;
};

} // namespace pnmodes::detail
