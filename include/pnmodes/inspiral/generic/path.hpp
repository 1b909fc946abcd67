// The path of an adiabatic inspiral through (p, e, x). It does not depend on the masses, which only set its speed.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "model.hpp"
#include "path_segment.hpp"
#include "path_solver.hpp"
#include "stored_numbers.hpp"

namespace pnmodes {

/// The default of the relative error of an inspiral's rates.
inline constexpr double rate_tolerance = 1e-8;

/// The options of an InspiralPath. Their orbit is its start, or its end if it is solved backward.
struct InspiralPathOptions {
    double p = 0; ///< The semi-latus rectum in units of M. It must lie at least 1e-6 outside the separatrix.
    double e = 0; ///< The eccentricity, with 0 <= e < 1.
    double x = 1; ///< The cosine of the inclination, from -1 to 1.
    /// The length of the path as (mu/M) t, in units of M. By default it runs to the separatrix.
    std::optional<double> slow_time = {};
    bool backward = false;             ///< Whether the path ends at the given orbit. It then needs a slow_time.
    bool horizon = true;               ///< Whether the fluxes into the horizon count.
    double tolerance = rate_tolerance; ///< The relative error of the rates: 1e-8 by default, and from 1e-10 to 0.01.
    int threads = 1;        ///< The number of threads that call the model at once, or 0 for one on each core.
    Progress progress = {}; ///< It is called after each orbit that is solved.
};

namespace detail {

inline void check_rate_tolerance(const char* function, const char* name, double tolerance) {
    if (!(tolerance >= 1e-10 && tolerance <= 1e-2)) refuse(function, name, tolerance, {"1e-10 <= ", name, " <= 0.01"});
}

} // namespace detail

/// The path of an adiabatic inspiral through (p, e, x). It does not depend on the masses, which only set its speed. The
/// object keeps nothing of the model, and copies share their numbers.
class InspiralPath {
public:
    using Options = InspiralPathOptions; ///< The options that the constructor takes.

    /// Solves for the path from the fluxes of the model, at the model's spin.
    template <GenericFluxModel M>
    InspiralPath(const M& model, const Options& options)
        : InspiralPath(solved(model.spin(), options, [&](const OrbitElements<double>& orbit, double tolerance) {
              const OrbitFluxes<double> fluxes = detail::driving_fluxes(model, orbit, tolerance);
              const auto& [E, L, Q] = fluxes.infinity;
              if (!options.horizon) return fluxes.infinity;
              return ConstantsOfMotion<double>{E + fluxes.horizon.energy, L + fluxes.horizon.angular_momentum,
                                               Q + fluxes.horizon.carter};
          })) {}

    /// The orbit that was given, which is the start of the path, or its end if it was solved backward.
    [[nodiscard]] const OrbitElements<double>& anchor() const { return data_->anchor; }
    /// Whether the path was solved backward in time from its anchor.
    [[nodiscard]] bool is_backward() const { return data_->panels[0].end > data_->panels[0].start; }
    /// Whether the path ends at the separatrix, and not after the slow time that was asked for.
    [[nodiscard]] bool reached_separatrix() const { return data_->reached_separatrix; }

    /// How long the path lasts, as (mu/M) t in units of M.
    [[nodiscard]] double slow_time() const { return data_->slow_time; }

    /// The path as a flat list, for storing. It is all that from_numbers() needs, in this release and in later ones.
    [[nodiscard]] std::vector<double> numbers() const {
        const auto& [spin, p, e, x] = anchor();
        const std::vector<detail::Panel<double>>& panels = data_->panels;
        std::vector<double> all{version, spin, p, e, x, reached_separatrix() ? 0 : slow_time()};
        all.push_back(static_cast<double>(panels.size()));
        for (const detail::Panel<double>& panel : panels) {
            all.push_back(panel.end);
            for (const std::vector<double>& series : panel.series) {
                all.push_back(static_cast<double>(series.size()));
                all.insert(all.end(), series.begin(), series.end());
            }
        }
        return all;
    }

    /// Restores a path from what numbers() gave. A list that is cut short or of another kind is refused.
    static InspiralPath from_numbers(std::span<const double> numbers) {
        using namespace detail;
        StoredNumbers stored("InspiralPath::from_numbers", numbers, version);
        const OrbitElements<double> anchor{stored.real(), stored.real(), stored.real(), stored.real()};
        static_cast<void>(Geodesic<double>(anchor));
        const double slow_time = stored.real();
        std::vector<Panel<double>> panels(stored.count(1));
        double u = std::log(gap_of(anchor));
        for (Panel<double>& panel : panels) {
            panel = {u, stored.real(), std::vector<std::vector<double>>(path_functions), {}};
            u = panel.end;
            const double span = panel.end - panel.start;
            stored.require(span * (panels[0].end - panels[0].start) > 0 && std::abs(span) < 2 * longest_panel);
            for (std::vector<double>& series : panel.series) {
                series.resize(stored.count(2));
                for (double& term : series) term = stored.real();
            }
        }
        stored.finish();
        InspiralPath path(segmented(anchor, slow_time > 0 ? std::optional(slow_time) : std::nullopt, panels));
        stored.require(path.reached_separatrix() ? slow_time == 0 && !path.is_backward() : slow_time > 0);
        return path;
    }

private:
    static constexpr const char* name = "InspiralPath";
    static constexpr int version = 1;

    struct Data {
        OrbitElements<double> anchor;
        std::vector<detail::Panel<double>> panels;
        std::vector<detail::PathSegment> segments = {};
        double slow_time = 0;
        bool reached_separatrix = false;
    };

    explicit InspiralPath(Data data) : data_(std::make_shared<const Data>(std::move(data))) {}

    friend const std::vector<detail::PathSegment>& segments_of(const InspiralPath& path) {
        return path.data_->segments;
    }

    static Data solved(double spin, const Options& options, detail::PathSolver::Losses losses) {
        using namespace detail;
        const OrbitElements<double> anchor{spin, options.p, options.e, options.x};
        static_cast<void>(Geodesic<double>(anchor));
        check_rate_tolerance(name, "tolerance", options.tolerance);
        if (constexpr double least = 1e-6; gap_of(anchor) < least) {
            refuse(
                name, "p", anchor.p,
                {separatrix(spin, anchor.e, anchor.x) + least, " <= p, which is ", least, " outside the separatrix"});
        }
        if (options.slow_time) checked_positive(name, "slow_time", *options.slow_time);
        if (options.backward && !options.slow_time)
            refuse_conflict(name, "backward", {"an inspiral that is solved backward needs a length in time"});
        Workers workers(name, options.threads, options.progress);
        PathSolver solver(name, anchor, std::move(losses), workers);
        return segmented(anchor, options.slow_time,
                         solver.solve(options.slow_time, options.backward, options.tolerance));
    }

    static Data segmented(const OrbitElements<double>& anchor, std::optional<double> slow_time,
                          const std::vector<detail::Panel<double>>& panels) {
        using namespace detail;
        Data data{anchor, panels};
        for (const Panel<double>& panel : panels) append_segments(name, anchor, panel, data.segments);
        const bool is_short = !slow_time || data.segments.back().end < *slow_time * (1 - 1e-12);
        if (is_short && panels[0].end < panels[0].start)
            append_step_to_separatrix(anchor, panels.back(), data.segments);
        data.reached_separatrix = is_short && (!slow_time || data.segments.back().end <= *slow_time);
        data.slow_time = data.reached_separatrix ? data.segments.back().end : slow_time.value_or(0);
        return data;
    }

    std::shared_ptr<const Data> data_;
};

namespace detail {

/// A point of a path.
struct PathPoint {
    const PathSegment* segment;
    double share;

    [[nodiscard]] double u() const { return segment->u(share); }
};

inline PathPoint point_at_time(const InspiralPath& path, double slow_time) {
    // After a long inspiral the last segments may take less time than its rounding.
    const std::vector<PathSegment>& segments = segments_of(path);
    const PathSegment& segment = slow_time >= segments.back().end ? segments.back() : panel_at(segments, slow_time);
    return {&segment, segment.share_at(slow_time)};
}

inline PathPoint point_at_u(const InspiralPath& path, double u) {
    const std::vector<PathSegment>& segments = segments_of(path);
    const double way = path.is_backward() ? 1 : -1;
    const auto last = segments.end() - (segments.back().first_u == segments.back().last_u ? 2 : 1);
    const PathSegment& segment = *std::partition_point(
        segments.begin(), last, [&](const PathSegment& each) { return way * each.last_u < way * u; });
    return {&segment, (u - segment.first_u) / (segment.last_u - segment.first_u)};
}

inline OrbitElements<double> elements_at(const InspiralPath& path, const PathPoint& point) {
    const OrbitElements<double>& anchor = path.anchor();
    if (point.segment == segments_of(path).data() && point.share == 0) return anchor;
    const auto value = [&](PathSegment::Function function) { return point.segment->value(function, point.share); };
    return {anchor.spin, value(PathSegment::p), grown_e(anchor, value(PathSegment::growth_of_e)),
            grown_x(anchor, value(PathSegment::growth_of_x))};
}

} // namespace detail
} // namespace pnmodes
