// Solves for the path of an inspiral with few fluxes, one panel of u after another.
//
// A pass takes the rates at the Chebyshev nodes of the path so far. How they change to either side of it is known
// roughly, so the next path follows without further fluxes, as in Newton's method. Early passes take few nodes and
// rough fluxes, which are cheap, and only the last one needs the full tolerance.
#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include "../../orbits/geodesic/drift.hpp"
#include "../../support/parallel.hpp"
#include "path_shape.hpp"

namespace pnmodes::detail {

/// Next to the separatrix the time that is left goes as the square of the gap, and each orbit costs ever more. So the
/// tolerance of the rates grows there as its inverse square. That zone is narrow where the ISCO is near the horizon.
class NearSeparatrix {
public:
    NearSeparatrix(const OrbitElements<double>& anchor, double tolerance, bool backward) : tolerance_(tolerance) {
        const double height = separatrix(anchor.spin, 0.0, anchor.x) - 1 - kappa_of(anchor.spin);
        if (!backward) reach_ = std::min({1.0, height, gap_of(anchor)}) / 10;
    }

    [[nodiscard]] double tolerance_at(double u) const {
        return tolerance_ * std::max(1.0, power(reach_ / std::exp(u), 2));
    }

    /// Where the tolerance has grown to 1%.
    [[nodiscard]] double last_u() const { return std::log(reach_ * std::sqrt(100 * tolerance_)); }

private:
    double tolerance_;
    double reach_ = 0;
};

class PathSolver {
public:
    /// What an orbit loses in all, to a tolerance.
    using Losses = std::function<ConstantsOfMotion<double>(const OrbitElements<double>&, double)>;

    PathSolver(const char* function, const OrbitElements<double>& anchor, Losses losses, Workers& workers)
        : name_(function), anchor_(anchor), losses_(std::move(losses)), workers_(workers) {}

    /// From the anchor, until they cover the slow time or come as near to the separatrix as the tolerance needs.
    std::vector<Panel<double>> solve(std::optional<double> slow_time, bool backward, double tolerance) {
        try {
            return solve_panels(slow_time, backward, tolerance);
        } catch (const Stall& stall) {
            fail_at(stall.orbit, "do not bring the orbit nearer to the separatrix; if a PN series has diverged there, "
                                 "end sooner or take the exact model");
        }
    }

private:
    /// The fluxes stop the inspiral at this orbit, if it comes so far.
    struct Stall {
        OrbitElements<double> orbit;
    };

    std::vector<Panel<double>> solve_panels(std::optional<double> slow_time, bool backward, double tolerance) {
        const NearSeparatrix near(anchor_, tolerance, backward);
        std::vector<Panel<double>> panels;
        double remaining = slow_time.value_or(std::numeric_limits<double>::max());
        double u = std::log(gap_of(anchor_));
        PathValues start{};
        PathRates rates = rates_at(u, start, roughest);
        while (remaining > 0 && (backward || u > near.last_u())) {
            const double length = panel_length(start, rates, remaining, backward);
            double end = backward ? u + length : next_edge(u, near.last_u(), length);
            if (backward && end > std::log(Geodesic<double>::p_limit / 2))
                refuse(name_, "slow_time", *slow_time,
                       {"slow_time <= ", *slow_time - remaining, ", before p nears its limit"});
            const double rounding = 256 * epsilon<double>() * (1 + 12 / std::exp(std::min(u, end))); // of p
            std::optional<Panel<double>> panel;
            while (!panel) {
                const bool is_shortest = std::abs(end - u) < shortest_panel / 2;
                try {
                    panel = solve_panel(u, end, start, rates, std::max(near.tolerance_at(u), rounding), remaining);
                } catch (const Stall&) {
                    if (is_shortest) throw;
                }
                if (!panel && is_shortest) give_up(u, grown_e(anchor_, start[e_growth]), tolerance);
                end = (u + end) / 2;
            }
            u = panel->end;
            remaining -= time_within(*panel, u);
            start = values_at(*panel, u);
            rates = rates_at_end(*panel);
            panels.push_back(std::move(*panel));
        }
        return panels;
    }

    static constexpr double roughest = 0.01; // tolerance of a flux
    static constexpr double shortest_panel = 0.01;
    static constexpr int most_nodes = 24;
    static constexpr double slope_error = 0.03;  // a bound, for slopes from rough fluxes on few nodes
    static constexpr double tail_over_error = 3; // the last two terms of a series overstate its error by more than this

    [[nodiscard]] PathRates rates_at(double u, const PathValues& point, double tolerance) const {
        const double a = anchor_.spin;
        const double e = grown_e(anchor_, point[e_growth]);
        const double most = std::abs(anchor_.x) == 1 ? 1 : 1 - epsilon<double>();
        const double x = std::clamp(grown_x(anchor_, point[x_growth]), -most, most);
        return with_enough_digits(a, u,
                                  [&]<class F>(std::type_identity<F>) { return rates_in<F>(u, e, x, tolerance); });
    }

    template <class F>
    [[nodiscard]] PathRates rates_in(double u, double e, double x, double tolerance) const {
        const double a = anchor_.spin;
        const auto last_p = [&](double at_e) { return separatrix_of<F>(a, at_e, x, F(first_separatrix_)); };
        const F last = last_p(e);
        const OrbitElements<double> orbit{a, static_cast<double>(last) + std::exp(u), e, x};

        // The drift of e is a difference of fluxes, of relative size e^2. Its limit is taken where that still shows.
        constexpr double faint = 6e-6;
        ElementDrift<F> drift = drift_of<F>({a, orbit.p, e < faint * faint ? 0 : e, x}, tolerance);
        if (anchor_.e > 0 && e < faint)
            drift.log_e = drift_of<F>({a, static_cast<double>(last_p(faint)) + std::exp(u), faint, x}, tolerance).log_e;

        if (a == 0) drift.artanh_x = 0; // the orbit keeps its plane, whatever the rounding

        const double pace = std::exp(u) / static_cast<double>(-gap_drift<F>({a, orbit.p, e, x}, drift, last));
        if (!(pace > 0 && is_finite(pace))) throw Stall{orbit};
        return {-pace * static_cast<double>(drift.log_e), -pace * static_cast<double>(drift.artanh_x),
                std::log(pace * std::pow((1 - e) * (1 + e), 1.5))};
    }

    /// It is found in twice the digits, since on a circle it is a difference quotient.
    template <class F>
    [[nodiscard]] ElementDrift<F> drift_of(const OrbitElements<double>& orbit, double tolerance) const {
        const auto [E, L, Q] = losses_(orbit, tolerance);
        if (!is_finite(E + L + Q)) fail_at(orbit, "are not finite");
        const auto [p, log_e, artanh_x] =
            element_drift<DoubleDouble>({orbit.spin, orbit.p, orbit.e, orbit.x}, {E, L, Q});
        return {static_cast<F>(p), static_cast<F>(log_e), static_cast<F>(artanh_x)};
    }

    /// A little more than the remaining time needs. The pace goes as the gap to a power between 2 and 4.
    [[nodiscard]] double panel_length(const PathValues& start, const PathRates& rates, double remaining,
                                      bool backward) const {
        const double share =
            1.2 * std::min(remaining / pace_of(anchor_, {start[e_growth], start[x_growth], rates[log_pace]}), 1e6);
        double length = backward ? std::log1p(2 * share) / 2 : 4 * share < 1 ? -std::log1p(-4 * share) / 4 : 1e6;
        const double e = grown_e(anchor_, start[e_growth]);
        if (backward && rates[e_growth] * e > 0) length = std::min(length, 0.4 * (1 - e) / (e * rates[e_growth]));
        return std::clamp(length, shortest_panel, longest_panel);
    }

    /// None if the panel is too long. It is cut short where the remaining time ends.
    std::optional<Panel<double>> solve_panel(double from, double to, const PathValues& start, const PathRates& first,
                                             double tolerance, double remaining) {
        Panel<double> path = integrated(fitted(from, to, 2, [&](double) { return first; }), start);
        std::array<Panel<double>, 2> slopes; // of the rates, in e_growth and in x_growth
        bool has_slopes = false;
        double accuracy = std::max(roughest, tolerance);
        int nodes = nodes_for(path, accuracy);
        for (int pass = 0; pass < 12 && nodes <= most_nodes; ++pass) {
            if (!is_bound(path)) return {};
            const Panel<double> rates = rates_along(path, nodes, accuracy);
            if (!has_slopes) slopes = slopes_along(path, rates, accuracy);
            const Panel<double> next = corrected(path, rates, slopes, start);
            const double shift = distance(next, path);
            const double tail = tail_of(rates, path);
            const double missed = slope_error * shift;
            path = next;
            if (!is_finite(shift)) return {};
            if (accuracy <= tolerance && tail <= tail_over_error * tolerance && missed <= tolerance) return path;

            if (!has_slopes) path = cut_after(path, remaining);
            has_slopes = has_slopes || shift < slope_error; // they were taken near enough to the true path
            if (!has_slopes) continue;
            // The next pass gains the factor slope_error on what this one has left. A tail that stays too high at the
            // full tolerance may be the noise of the fluxes.
            const double left = std::max({missed, accuracy / 4, tail / 10});
            if (accuracy <= tolerance && tail > tail_over_error * tolerance) {
                accuracy /= 3;
            } else if (accuracy > tolerance) {
                accuracy = slope_error * left < 3 * tolerance ? tolerance : std::min(accuracy, slope_error * left);
            }
            // Each further node gains as many digits as those before it did.
            const double gain = std::log(std::max(accuracy, tolerance)) / std::log(std::clamp(tail, 1e-300, 0.1));
            nodes = std::max(nodes_for(path, accuracy), 2 + static_cast<int>(std::ceil((nodes - 2) * gain)));
        }
        return {};
    }

    /// The least that a smooth path needs, from the ellipse that reaches to Im u = pi.
    static int nodes_for(const Panel<double>& path, double accuracy) {
        const double decay = std::asinh(3 * std::numbers::pi / std::abs(path.end - path.start));
        return std::max(3, 1 + static_cast<int>(std::ceil(-std::log(accuracy) / decay)));
    }

    template <class Function>
    static Panel<double> fitted(double from, double to, int nodes, Function values_at_u) {
        return ChebyshevFitter<double>(nodes, path_functions)
            .fit(from, to, [&](const Panel<double>&, double u, std::span<double> out) {
                std::ranges::copy(values_at_u(u), out.begin());
            });
    }

    /// This is where the fluxes are taken.
    Panel<double> rates_along(const Panel<double>& path, int nodes, double accuracy, const PathValues& offset = {}) {
        const ChebyshevFitter<double> fitter(nodes, path_functions);
        std::vector<PathRates> rates(static_cast<std::size_t>(nodes));
        workers_.expect(rates.size());
        workers_.run(rates.size(), [&](std::size_t j) {
            const double u = fitter.node(path.start, path.end, static_cast<int>(j));
            const PathValues point = values_at(path, u);
            rates[j] = rates_at(u, {point[e_growth] + offset[e_growth], point[x_growth] + offset[x_growth]}, accuracy);
        });
        std::size_t next = 0;
        return fitted(path.start, path.end, nodes, [&](double) { return rates[next++]; });
    }

    std::array<Panel<double>, 2> slopes_along(const Panel<double>& path, const Panel<double>& rates, double accuracy) {
        std::array<Panel<double>, 2> slopes;
        for (const PathFunction variable : {e_growth, x_growth}) {
            const bool is_fixed = variable == e_growth ? anchor_.e == 0 : std::abs(anchor_.x) == 1 || anchor_.spin == 0;
            constexpr double step = -0.01;
            PathValues offset{};
            offset[variable] = step;
            Panel<double>& slope = slopes[variable];
            slope = is_fixed ? rates : rates_along(path, length(rates.series[0]), accuracy, offset);
            for (std::size_t i = 0; i < path_functions; ++i) {
                for (std::size_t k = 0; k < slope.series[i].size(); ++k)
                    slope.series[i][k] = (slope.series[i][k] - rates.series[i][k]) / step;
            }
        }
        return slopes;
    }

    /// The path whose rates are those along `old`, plus the slopes times its distance from that.
    static Panel<double> corrected(const Panel<double>& old, const Panel<double>& rates,
                                   const std::array<Panel<double>, 2>& slopes, const PathValues& start) {
        Panel<double> path = old;
        for (int iteration = 0; iteration < 16; ++iteration) {
            const auto rates_on_path = [&](double u) {
                PathRates sum = values_at(rates, u);
                for (const PathFunction variable : {e_growth, x_growth}) {
                    const double apart = path.value(variable, u) - old.value(variable, u);
                    const PathRates slope = values_at(slopes[variable], u);
                    for (std::size_t i = 0; i < path_functions; ++i) sum[i] += slope[i] * apart;
                }
                return sum;
            };
            path = integrated(fitted(old.start, old.end, length(rates.series[0]) + 2, rates_on_path), start);
        }
        return path;
    }

    static Panel<double> integrated(Panel<double> rates, const PathValues& start) {
        const double half = (rates.end - rates.start) / 2;
        for (const PathFunction variable : {e_growth, x_growth}) {
            rates.series[variable] = times_line(running_mean(rates.series[variable]), half, half);
            rates.series[variable][0] += start[variable];
        }
        rates.values.clear();
        return rates;
    }

    /// What a change in each variable does to e, to x and to the logarithm of the pace, at most.
    [[nodiscard]] PathValues weights(const Panel<double>& path) const {
        const double e = grown_e(anchor_, std::max(path.value(e_growth, path.start), path.value(e_growth, path.end)));
        return {std::min(3 * e, 1.0), (1 - anchor_.x) * (1 + anchor_.x), 1};
    }

    [[nodiscard]] double tail_of(const Panel<double>& rates, const Panel<double>& path) const {
        const PathValues weight = weights(path);
        return std::max(
            {weight[e_growth] * rates.tail(e_growth), weight[x_growth] * rates.tail(x_growth), rates.tail(log_pace)});
    }

    [[nodiscard]] double distance(const Panel<double>& path, const Panel<double>& other) const {
        const PathValues weight = weights(path);
        double most = 0;
        for (int i = 1; i <= 8; ++i) {
            const double u = std::lerp(path.start, path.end, i / 8.0);
            for (const PathFunction variable : {e_growth, x_growth})
                most = std::max(most, weight[variable] * std::abs(path.value(variable, u) - other.value(variable, u)));
        }
        return most;
    }

    /// Whether e stays well below 1.
    [[nodiscard]] bool is_bound(const Panel<double>& path) const {
        const double e = grown_e(anchor_, path.value(e_growth, path.start));
        return std::ranges::all_of(std::array{0.1, 0.25, 0.5, 0.75, 0.9, 1.0}, [&](double share) {
            return grown_e(anchor_, path.value(e_growth, std::lerp(path.start, path.end, share))) < e + 0.75 * (1 - e);
        });
    }

    /// The slow time from the start of a panel to some u.
    [[nodiscard]] double time_within(const Panel<double>& path, double u) const {
        const Panel<double> pace = fitted(path.start, u, 2 * most_nodes, [&](double at_u) {
            return PathValues{pace_of(anchor_, values_at(path, at_u))};
        });
        return clenshaw(running_mean(pace.series[0]), 1.0) * std::abs(u - path.start);
    }

    /// With a margin for the error of a rough path.
    [[nodiscard]] Panel<double> cut_after(const Panel<double>& path, double remaining) const {
        const double wanted = 1.03 * std::min(remaining, 1e300);
        const double span = path.end - path.start;
        if (!(time_within(path, path.end) > wanted)) return path;
        const auto tangent = [&](double share) {
            const double u = path.start + share * span;
            return Tangent<double>{time_within(path, u) - wanted,
                                   pace_of(anchor_, values_at(path, u)) * std::abs(span)};
        };
        const double share =
            std::max(find_root(tangent, 0.0, 1.0, 0.5, 1e-13 * wanted), std::min(shortest_panel / std::abs(span), 1.0));
        return fitted(path.start, path.start + share * span, length(path.series[0]),
                      [&](double u) { return values_at(path, u); });
    }

    [[noreturn]] void fail_at(const OrbitElements<double>& orbit, const char* fault) const {
        fail(name_, {"the model's fluxes at p = ", orbit.p, ", e = ", orbit.e, " and x = ", orbit.x, " ", fault});
    }

    [[noreturn]] void give_up(double u, double e, double tolerance) const {
        fail<accuracy_error>(
            name_,
            {"the path cannot be followed past ", std::exp(u), " from the separatrix, at e = ", e,
             ": e comes too near to 1, a PN series has diverged, or the model's fluxes are not smooth to tolerance = ",
             tolerance});
    }

    const char* name_;
    OrbitElements<double> anchor_;
    double first_separatrix_ = anchor_.p - gap_of(anchor_);
    Losses losses_;
    Workers& workers_;
};

} // namespace pnmodes::detail
