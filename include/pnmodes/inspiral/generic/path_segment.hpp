// A solved path in short segments, which hold its elements, its slow time and its phases to the last digit.
#pragma once

#include <array>
#include <vector>

#include "path_shape.hpp"

namespace pnmodes::detail {

/// Where x has another sign than the anchor's, phi is counted on as if it had not: Omega_phi then is less
/// 2 sign(x) Omega_theta. That is smooth through x = 0, where Omega_phi itself jumps.
template <class F>
Angles<double> smooth_frequencies(const GeodesicMotion<F>& orbit, int anchor_sense) {
    const auto omega = [&](int m, int k, int n) { return static_cast<double>(orbit.frequency(m, k, n)); };
    return {omega(0, 0, 1), omega(0, 1, 0), omega(1, anchor_sense - orbit.sense, 0)};
}

/// A point of it is a share, from 0 at the end that is nearer to the anchor to 1. Slow times count from the anchor,
/// forward or backward, and slow phases are the integrals of the frequencies over them.
class PathSegment {
public:
    enum Function { p, growth_of_e, growth_of_x, pace, Omega_r, Omega_theta, Omega_phi, functions };

    /// The panel's pace is the slow time for each unit of the share.
    PathSegment(const Panel<double>& panel, const PathSegment* before)
        : first_u(panel.start), last_u(panel.end), series_(panel.series), mean_pace_(running_mean(series_[pace])) {
        const ChebyshevFitter<double> fitter(2 * length(series_[pace]), 1);
        for (std::size_t i = 0; i < 3; ++i) {
            std::vector<double> products;
            for (int j = 0; j < fitter.terms(); ++j) {
                const double z = fitter.node(-1, 1, j);
                products.push_back(clenshaw(series_[pace], z) * clenshaw(series_[Omega_r + i], z));
            }
            products = fitter.series_of(products);
            products.resize(series_[pace].size() + 4);
            mean_phases_[i] = running_mean(products);
            slopes_[i] = derivative(series_[Omega_r + i]);
        }
        if (before != nullptr) {
            first_time_ = before->end;
            first_phases_ = before->phases(1);
        }
        end = time(1);
    }

    [[nodiscard]] double value(Function function, double share) const {
        return clenshaw(series_[function], 2 * share - 1);
    }

    [[nodiscard]] double u(double share) const { return std::lerp(first_u, last_u, share); }
    [[nodiscard]] double time(double share) const { return first_time_ + share * clenshaw(mean_pace_, 2 * share - 1); }

    /// |d(slow time)/du|
    [[nodiscard]] double pace_in_u(double share) const { return value(pace, share) / std::abs(last_u - first_u); }

    [[nodiscard]] Angles<double> phases(double share) const {
        const auto [r, theta, phi] = three(mean_phases_.data(), share);
        return {first_phases_.r + share * r, first_phases_.theta + share * theta, first_phases_.phi + share * phi};
    }

    [[nodiscard]] Angles<double> frequencies(double share) const { return three(&series_[Omega_r], share); }

    /// In u.
    [[nodiscard]] Angles<double> frequency_slopes(double share) const {
        const auto [r, theta, phi] = three(slopes_.data(), share);
        const double factor = 2 / (last_u - first_u);
        return {factor * r, factor * theta, factor * phi};
    }

    [[nodiscard]] double share_at(double slow_time) const {
        if (slow_time >= end) return 1;
        const double wanted = slow_time - first_time_;
        const auto tangent = [&](double share) {
            return Tangent<double>{share * clenshaw(mean_pace_, 2 * share - 1) - wanted, value(pace, share)};
        };
        return find_root(tangent, 0.0, 1.0, wanted / (end - first_time_), 2 * epsilon<double>() * wanted);
    }

    double first_u, last_u; // they are equal on the last step to the separatrix
    double end = 0;         // in slow time

private:
    static Angles<double> three(const std::vector<double>* series, double share) {
        const double z = 2 * share - 1;
        return {clenshaw(series[0], z), clenshaw(series[1], z), clenshaw(series[2], z)};
    }

    std::vector<std::vector<double>> series_;
    std::vector<double> mean_pace_;
    std::array<std::vector<double>, 3> mean_phases_, slopes_;
    double first_time_ = 0;
    Angles<double> first_phases_;
};

inline void append_segments(const char* function, const OrbitElements<double>& anchor, const Panel<double>& path,
                            std::vector<PathSegment>& segments) {
    double guess = 6; // of the separatrix
    const auto sample = [&](const Panel<double>& panel, double u, std::span<double> out) {
        const PathValues values = values_at(path, u);
        const auto [p, omega] = with_enough_digits(anchor.spin, u, [&]<class F>(std::type_identity<F>) {
            const F e = grown_e(anchor, values[e_growth]);
            const F x = grown_x(anchor, values[x_growth]);
            const OrbitElements<F> orbit{anchor.spin, separatrix_of<F>(anchor.spin, e, x, F(guess)) + F(std::exp(u)), e,
                                         x};
            const auto constants = e < F(1) ? geodesic_constants(orbit) : std::nullopt;
            if (!constants) fail(function, {"the path leaves the bound orbits at e = ", static_cast<double>(e)});
            return std::pair(static_cast<double>(orbit.p),
                             smooth_frequencies<F>({orbit, *constants}, sense_of(anchor.x)));
        });
        guess = p - std::exp(u);
        const double pace = pace_of(anchor, values) * std::abs(panel.end - panel.start);
        std::ranges::copy(std::array{p, values[e_growth], values[x_growth], pace, omega.r, omega.theta, omega.phi},
                          out.begin());
    };
    const auto is_accurate = [](const Panel<double>& panel) {
        using enum PathSegment::Function;
        constexpr double allowed = 2e-13;
        const auto is_within = [&](int i, int scale) { return panel.tail(i) <= allowed * panel.peak(scale); };
        return is_within(p, p) && is_within(pace, pace) && is_within(Omega_r, Omega_r) &&
               is_within(Omega_theta, Omega_theta) && is_within(Omega_phi, Omega_theta) &&
               panel.tail(growth_of_e) + panel.tail(growth_of_x) <= allowed * (1 + panel.peak(growth_of_e));
    };
    ChebyshevFitter<double>(16, PathSegment::functions)
        .cover(function, path.start, path.end, sample, is_accurate, [&](const Panel<double>& panel) {
            segments.push_back(PathSegment(panel, segments.empty() ? nullptr : &segments.back()));
        });
}

/// The last step, from the end of the last panel. There e and x are linear in the gap, the time that is left goes as
/// its square, and the frequencies are held.
inline void append_step_to_separatrix(const OrbitElements<double>& anchor, const Panel<double>& path,
                                      std::vector<PathSegment>& segments) {
    const PathSegment& last = segments.back();
    const PathValues from = values_at(path, path.end);
    PathValues to = from;
    for (const PathFunction variable : {e_growth, x_growth}) to[variable] -= rates_at_end(path)[variable];
    const double p = separatrix(anchor.spin, grown_e(anchor, to[e_growth]), grown_x(anchor, to[x_growth]));
    const auto line = [](double first, double second) {
        return std::vector{(first + second) / 2, (second - first) / 2};
    };
    const auto [r, theta, phi] = last.frequencies(1);
    const Panel<double> step{path.end,
                             path.end,
                             {line(last.value(PathSegment::p, 1), p), line(from[e_growth], to[e_growth]),
                              line(from[x_growth], to[x_growth]), line(pace_of(anchor, from), 0), line(r, r),
                              line(theta, theta), line(phi, phi)},
                             {}};
    segments.push_back(PathSegment(step, &last));
}

} // namespace pnmodes::detail
