// Chebyshev series in u for the amplitudes along a path.
//
// A harmonic that a node does not list counts as 0 there, which is within the tolerance. The nodes include both ends of
// a panel, so that the waves are continuous, and each doubling of their number keeps the earlier ones.
#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <numbers>
#include <optional>
#include <vector>

#include "../../core/mode.hpp"
#include "path.hpp"

namespace pnmodes::detail {

/// The most |k| and |n|.
inline constexpr int count_limit = 1 << 16;

struct AmplitudePanel {
    double start = 0, end = 0; // in u
    std::size_t terms = 0;
    std::vector<HarmonicIndex> indices;
    std::vector<Complex<double>> series; // `terms` for each index in turn
};

class AmplitudeFitter {
public:
    using List = std::vector<HarmonicAmplitude<double>>;

    AmplitudeFitter(const char* function, const InspiralPath& path,
                    std::function<List(const Geodesic<double>&, double)> list, Workers& workers)
        : name_(function), path_(path), list_(std::move(list)), workers_(workers) {}

    /// Where the panels end. Toward the separatrix the amplitudes never settle, and they are held for a time so short
    /// that it adds little to the mean square of the error: even beside the strong field alone.
    static double last_u(const InspiralPath& path, double tolerance) {
        const double first = segments_of(path)[0].first_u;
        const double last = point_at_time(path, path.slow_time()).u();
        constexpr double least = 1e-6;
        if (path.is_backward()) return std::max(last, first + least);
        const auto pace = [&](double u) {
            const auto [segment, share] = point_at_u(path, u);
            return segment->pace_in_u(share);
        };
        const double strong_field = std::min(std::max(1.0, last), first);
        const double brief = tolerance * tolerance / 32 * pace(strong_field);
        if (pace(last) >= brief) return std::min(last, first - least);
        const auto tangent = [&](double u) { return Tangent<double>{std::log(pace(u) / brief), 2}; };
        return find_root(tangent, last, strong_field, last, 1e-12);
    }

    std::vector<AmplitudePanel> cover(double tolerance) {
        const double first = segments_of(path_)[0].first_u;
        const double last = last_u(path_, tolerance);
        std::vector<AmplitudePanel> panels;
        double longest = longest_panel;
        for (double u = first; u != last;) {
            const double end = next_edge(u, last, longest);
            if (std::optional<AmplitudePanel> panel = fit(u, end, tolerance)) {
                panels.push_back(std::move(*panel));
                std::erase_if(known_, [&](const auto& entry) { return entry.first != end; });
                u = end;
                longest = std::min(1.5 * longest, longest_panel);
            } else if (std::abs(end - u) > 2e-3) {
                longest = 0.51 * std::abs(end - u);
            } else {
                fail<accuracy_error>(name_,
                                     {"tolerance = ", tolerance, " cannot be met at ", std::exp(u),
                                      " from the separatrix, where the amplitudes are not smooth to that level"});
            }
        }
        return panels;
    }

private:
    /// None if the panel is too long.
    std::optional<AmplitudePanel> fit(double start, double end, double tolerance) {
        for (int intervals = 2; intervals <= 16; intervals *= 2) {
            std::vector<double> nodes; // from the end, where they cost most
            for (int j = 0; j <= intervals; ++j)
                nodes.push_back(std::lerp(start, end, (1 + std::cos(std::numbers::pi * j / intervals)) / 2));
            solve_at(nodes, tolerance / 2);
            AmplitudePanel panel = series_of(nodes);
            if (tail_of(panel) <= tolerance / 2 * least_size(nodes) + noise_floor(panel)) return panel;
        }
        return {};
    }

    void solve_at(const std::vector<double>& nodes, double tolerance) {
        std::vector<std::pair<const double, List>*> missing;
        for (const double u : nodes) {
            if (const auto [entry, is_new] = known_.try_emplace(u); is_new) missing.push_back(&*entry);
        }
        workers_.expect(missing.size());
        workers_.run(missing.size(),
                     [&](std::size_t i) { missing[i]->second = list_at(missing[i]->first, tolerance); });
    }

    /// Beyond x = 0 a harmonic goes on with another k, and for odd m with the other sign.
    [[nodiscard]] List list_at(double u, double tolerance) const {
        const Geodesic<double> orbit(elements_at(path_, point_at_u(path_, u)));
        const int turn = sense_of(orbit.x()) - sense_of(path_.anchor().x);
        List list = list_(orbit, tolerance);
        for (auto& [index, omega, amplitude] : list) {
            checked_mode(name_, index.l, index.m);
            checked_finite(name_, "amplitude", std::abs(amplitude));
            if (const int count = std::max(magnitude(index.k), magnitude(index.n)); count > count_limit - 2 * l_limit)
                refuse(name_, "count", count, {"|k|, |n| <= ", count_limit - 2 * l_limit});
            if (index < mirrored(index)) {
                amplitude = to_std<double>(mirrored(index, from_std(amplitude)));
                index = mirrored(index);
            }
            index.k += turn * index.m;
            if (turn != 0) amplitude *= alternating(index.m);
        }
        return list;
    }

    [[nodiscard]] AmplitudePanel series_of(const std::vector<double>& nodes) const {
        AmplitudePanel panel{nodes.back(), nodes.front(), nodes.size(), {}, {}};
        for (const double u : nodes) {
            for (const HarmonicAmplitude<double>& harmonic : known_.at(u)) panel.indices.push_back(harmonic.index);
        }
        std::ranges::sort(panel.indices);
        panel.indices.erase(std::unique(panel.indices.begin(), panel.indices.end()), panel.indices.end());
        panel.series.assign(panel.indices.size() * panel.terms, Complex<double>(0));

        const int intervals = length(nodes) - 1;
        const auto halved_at_ends = [&](int j) { return j % intervals == 0 ? 0.5 : 1.0; };
        for (int j = 0; j <= intervals; ++j) {
            std::vector<double> weights;
            for (int k = 0; k <= intervals; ++k)
                weights.push_back(2.0 / intervals * halved_at_ends(j) * halved_at_ends(k) *
                                  std::cos(std::numbers::pi * j * k / intervals));
            for (const auto& [index, omega, amplitude] : known_.at(at(nodes, j))) {
                const auto row = std::ranges::lower_bound(panel.indices, index) - panel.indices.begin();
                for (std::size_t k = 0; k < panel.terms; ++k)
                    panel.series[static_cast<std::size_t>(row) * panel.terms + k] += from_std(amplitude) * weights[k];
            }
        }
        return panel;
    }

    /// The last two terms, as an estimate of the error.
    static double tail_of(const AmplitudePanel& panel) {
        double square = 0;
        for (std::size_t i = panel.terms - 1; i < panel.series.size(); i += panel.terms)
            square += norm(panel.series[i]) + norm(panel.series[i - 1]);
        return std::sqrt(square);
    }

    /// A harmonic that is far below the strongest of its l is rounding noise, which no series follows.
    [[nodiscard]] double noise_floor(const AmplitudePanel& panel) const {
        if (panel.indices.empty()) return 0;
        const double p = elements_at(path_, point_at_u(path_, std::min(panel.start, panel.end))).p;
        return 1e-25 * std::pow(p / 2, -0.5 * panel.indices[0].l);
    }

    /// A single harmonic may pass through 0, so this is no less than a tenth of the greatest size.
    [[nodiscard]] double least_size(const std::vector<double>& nodes) const {
        std::vector<double> sizes;
        for (const double u : nodes) {
            double square = 0;
            for (const HarmonicAmplitude<double>& harmonic : known_.at(u)) square += std::norm(harmonic.amplitude);
            sizes.push_back(std::sqrt(square));
        }
        return std::max(std::ranges::min(sizes), std::ranges::max(sizes) / 10);
    }

    const char* name_;
    const InspiralPath& path_;
    std::function<List(const Geodesic<double>&, double)> list_;
    Workers& workers_;
    std::map<double, List> known_; // by u
};

} // namespace pnmodes::detail
