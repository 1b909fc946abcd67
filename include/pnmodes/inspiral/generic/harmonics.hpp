// The amplitudes A_lmkn all along the path of an inspiral. They depend on neither the masses nor the direction.
#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <set>
#include <vector>

#include "../../core/mode.hpp"
#include "amplitude_panel.hpp"
#include "path.hpp"

namespace pnmodes {

/// The default of the relative error of an inspiral's waves. The mismatch is below half of its square.
inline constexpr double wave_tolerance = 1e-3;

/// The options of an InspiralHarmonics. They may choose modes or indices, but not both.
struct InspiralHarmonicsOptions {
    /// The error of the waves relative to their size at that time, both as root mean squares over all directions and
    /// phases. It is 1e-3 by default, and may be from 1e-9 to 0.1.
    double tolerance = wave_tolerance;
    /// If there are any, only these modes count, each with both signs of m and to its own tolerance.
    std::vector<Mode> modes = {};
    /// If there are any, only these harmonics count, each with its mirror image.
    std::vector<HarmonicIndex> indices = {};
    int threads = 1;        ///< The number of threads that call the model at once, or 0 for one on each core.
    Progress progress = {}; ///< It is called after each orbit that is solved.
};

namespace detail {

inline void check_harmonics_options(const char* function, const InspiralHarmonicsOptions& options) {
    if (!(options.tolerance >= 1e-9 && options.tolerance <= 0.1))
        refuse(function, "tolerance", options.tolerance, {"1e-9 <= tolerance <= 0.1"});
    if (!options.modes.empty() && !options.indices.empty())
        refuse_conflict(function, "modes", {"choose whole modes (l, m) or single harmonics (l, m, k, n), not both"});
    for (const auto [l, m] : options.modes) checked_mode(function, l, m);
    for (const HarmonicIndex& index : options.indices) checked_mode(function, index.l, index.m);
}

} // namespace detail

/// The amplitudes A_lmkn all along an InspiralPath. They depend on neither the masses nor the direction, so they serve
/// for many signals. The object keeps nothing of the model, and copies share their numbers.
class InspiralHarmonics {
public:
    using Options = InspiralHarmonicsOptions; ///< The options that the constructor takes.

    /// Asks the model for its harmonics at points of the path, and fits them. The model must have the path's spin.
    template <GenericAmplitudeModel M>
    InspiralHarmonics(InspiralPath path, const M& model, const Options& options = {})
        : path_(std::move(path)), tolerance_(options.tolerance) {
        using namespace detail;
        check_same_spin(name, path_.anchor().spin, static_cast<double>(model.spin()));
        check_harmonics_options(name, options);
        Workers workers(name, options.threads, options.progress);
        const auto list = [&](const Geodesic<double>& orbit, double tolerance) {
            return chosen(model, options, orbit, tolerance);
        };
        panels_ = std::make_shared<const Panels>(AmplitudeFitter(name, path_, list, workers).cover(tolerance_));
    }

    /// The path along which the amplitudes are known.
    [[nodiscard]] const InspiralPath& path() const { return path_; }
    /// The relative error of the waves that the options asked for.
    [[nodiscard]] double tolerance() const { return tolerance_; }

    /// The harmonics that count anywhere on the path, one of each mirror pair. On a path that crosses x = 0, their k is
    /// that of the anchor's side.
    [[nodiscard]] std::vector<HarmonicIndex> indices() const {
        std::set<HarmonicIndex> all;
        for (const detail::AmplitudePanel& panel : *panels_) all.insert(panel.indices.begin(), panel.indices.end());
        return {all.begin(), all.end()};
    }

    /// The amplitudes as a flat list, for storing. It is all that from_numbers() needs besides the path, in this
    /// release and in later ones.
    [[nodiscard]] std::vector<double> numbers() const {
        std::vector<double> all{version, tolerance_, static_cast<double>(panels_->size())};
        for (const auto& [start, end, terms, indices, series] : *panels_) {
            all.insert(all.end(), {start, end, static_cast<double>(terms), static_cast<double>(indices.size())});
            for (const auto [l, m, k, n] : indices) all.insert(all.end(), {1.0 * l, 1.0 * m, 1.0 * k, 1.0 * n});
            for (const auto& [re, im] : series) all.insert(all.end(), {re, im});
        }
        return all;
    }

    /// Restores the amplitudes from their path and from what numbers() gave. A list that is cut short, or that does not
    /// cover the path, is refused.
    static InspiralHarmonics from_numbers(InspiralPath path, std::span<const double> numbers) {
        using namespace detail;
        StoredNumbers stored("InspiralHarmonics::from_numbers", numbers, version);
        const double tolerance = stored.real();
        Panels panels(stored.count(1));
        for (auto& [start, end, terms, indices, series] : panels) {
            start = stored.real();
            end = stored.real();
            terms = static_cast<std::size_t>(stored.whole(1, 1000));
            indices.resize(stored.count(0));
            stored.require(start != end && indices.size() * terms < numbers.size());
            for (auto& [l, m, k, n] : indices) {
                l = stored.whole(2, l_limit);
                m = stored.whole(0, l);
                k = stored.whole(-count_limit, count_limit);
                n = stored.whole(-count_limit, count_limit);
            }
            series.resize(indices.size() * terms);
            for (Complex<double>& term : series) term = {stored.real(), stored.real()};
        }
        stored.finish();
        stored.require(tolerance > 0);
        double reached = segments_of(path)[0].first_u;
        for (const AmplitudePanel& panel : panels) {
            stored.require(std::abs(panel.start - reached) < 1e-9);
            reached = panel.end;
        }
        const auto [segment, share] = point_at_u(path, reached);
        stored.require(share > 1 || segment->time(share) > 0.99 * path.slow_time());
        return {std::move(path), tolerance, std::move(panels)};
    }

private:
    using Panels = std::vector<detail::AmplitudePanel>;
    using List = std::vector<HarmonicAmplitude<double>>;
    static constexpr const char* name = "InspiralHarmonics";
    static constexpr int version = 1;

    InspiralHarmonics(InspiralPath path, double tolerance, Panels panels)
        : path_(std::move(path)), tolerance_(tolerance), panels_(std::make_shared<const Panels>(std::move(panels))) {}

    friend const Panels& panels_of(const InspiralHarmonics& harmonics) { return *harmonics.panels_; }

    template <class M>
    [[nodiscard]] List chosen(const M& model, const Options& options, const Geodesic<double>& orbit,
                              double tolerance) const {
        using namespace detail;
        if (options.modes.empty() && options.indices.empty()) return model.leading_harmonics(orbit, tolerance);
        std::set<Mode> modes;
        for (const auto [l, m] : options.modes) modes.insert({l, magnitude(m)});
        std::set<HarmonicIndex> indices;
        for (HarmonicIndex index : options.indices) {
            index.k += (sense_of(path_.anchor().x) - sense_of(orbit.x())) * index.m;
            indices.insert(std::max(index, mirrored(index)));
        }
        List list;
        if constexpr (requires { model.leading_harmonics(orbit, tolerance, Mode{}); }) {
            for (const Mode& mode : modes)
                std::ranges::copy(model.leading_harmonics(orbit, tolerance, mode), std::back_inserter(list));
        } else if (!modes.empty()) {
            refuse_conflict(name, "modes", {"modes need a model with leading_harmonics(orbit, tolerance, mode)"});
        }
        if constexpr (requires { model.amplitude(HarmonicIndex{}, orbit); }) {
            for (const HarmonicIndex& index : indices) list.push_back({index, 0, model.amplitude(index, orbit)});
        } else if (!indices.empty()) {
            refuse_conflict(name, "indices", {"indices need a model with amplitude(index, orbit)"});
        }
        return list;
    }

    InspiralPath path_;
    double tolerance_;
    std::shared_ptr<const Panels> panels_;
};

} // namespace pnmodes
