// The points of an orbit over which its source is averaged. Each stands for two, with either sign of its velocity.
// They do not depend on the harmonic, so they are kept for each size that is asked for.
#pragma once

#include <algorithm>
#include <map>
#include <mutex>
#include <tuple>
#include <vector>

#include "../../math/harmonics.hpp"
#include "../../orbits/geodesic/motion.hpp"
#include "../source_term.hpp"

namespace pnmodes::detail {

/// The phase of a harmonic at a point is omega t - m phi + (k or n) angle.
template <class W>
struct NodePhase {
    W angle;  // Mino time times its frequency
    W t, phi; // less their means

    [[nodiscard]] W operator()(const W& omega, int m, int count) const {
        return omega * t - W(m) * phi + W(count) * angle;
    }
};

template <class T, class W = Wide<T>>
struct RadialNode {
    NodePhase<W> phase;
    W above_horizon;
    W tortoise, twist; // the integral of K / Delta is omega tortoise - m twist
    T weight, r, Delta;
    T N_out, N_in; // (P +- dr/dlambda) / Delta
    /// 1 / (r + i a z cos(chi)) is the sum over j of (-i)^j cos(j chi) times the first, and its square of the second.
    std::vector<std::array<T, 2>> expansion;
};

template <class T, class W = Wide<T>>
struct PolarNode {
    NodePhase<W> phase;
    W theta;
    T weight, sine;
    Complex<T> W_down;      // i (a E sin(theta) - L / sin(theta)) + dtheta/dlambda
    std::vector<T> cosines; // of j chi
};

/// In T, for a geodesic in F. Threads may share it.
template <class T, class F>
class OrbitNodes {
    using W = Wide<T>;

public:
    explicit OrbitNodes(const GeodesicMotion<F>& orbit) : orbit_(orbit), rank_(length(expansion(orbit.r2))) {}

    [[nodiscard]] const GeodesicMotion<F>& orbit() const { return orbit_; }

    /// The most terms that an expansion has.
    [[nodiscard]] int rank() const { return rank_; }

    /// The first of 4, 6, 8, 12, 16, ... that is no less than a count.
    static int size_for(double count) {
        int size = 4;
        while (size < count) size = size % 3 == 0 ? size / 3 * 4 : size / 2 * 3;
        return size;
    }

    /// The trapezoidal rule with so many intervals from periapsis to apoapsis. With none, it is the one point of e = 0.
    const std::vector<RadialNode<T>>& radial(int intervals) const {
        return kept(radial_, intervals, [&] {
            std::vector<RadialNode<T>> nodes;
            const F count(std::max(intervals, 1));
            for (int i = 0; i <= intervals; ++i)
                nodes.push_back(
                    radial_node(F(pi_ * F(i) / count), F(count * F(intervals > 0 && i % intervals == 0 ? 4 : 2))));
            return nodes;
        });
    }

    /// The midpoint rule, which stays clear of the poles.
    const std::vector<PolarNode<T>>& polar(int count) const {
        return kept(polar_, count, [&] {
            std::vector<PolarNode<T>> nodes;
            nodes.reserve(static_cast<std::size_t>(count));
            for (int i = 0; i < count; ++i)
                nodes.push_back(polar_node(F(pi_ * F(2 * i + 1) / F(2 * count)), F(2 * count)));
            return nodes;
        });
    }

    /// For each polar node, S, S1 and S2 of -2Y_jm, from the lowest j through `last` at least.
    const std::vector<std::vector<EquatorialValues<T>>>& harmonics(int count, int m, int last) const {
        const std::vector<PolarNode<T>>& nodes = polar(count);
        const int end = last / 16 * 16 + 16;
        return kept(harmonics_, std::tuple(count, m, end), [&] {
            const std::array ladders{ladder(-2, m, end), ladder(-1, m, end), ladder(0, m, end)};
            std::vector<std::vector<EquatorialValues<T>>> all;
            for (const PolarNode<T>& node : nodes) {
                const std::array Y{climb(ladders[0], -2, m, node.theta), climb(ladders[1], -1, m, node.theta),
                                   climb(ladders[2], 0, m, node.theta)};
                std::vector<EquatorialValues<T>>& row = all.emplace_back();
                for (int j = std::max(2, magnitude(m)); j < end; ++j) {
                    const W first = -sqrt(W((j - 1) * (j + 2))); // L_2 raises -2Y to -1Y, and L_1 that to 0Y
                    const W second = -first * sqrt(W(j * (j + 1)));
                    row.push_back({static_cast<T>(at(Y[0], j)), static_cast<T>(W(first * at(Y[1], j))),
                                   static_cast<T>(W(second * at(Y[2], j)))});
                }
            }
            return all;
        });
    }

private:
    using Ladder = std::vector<std::array<W, 2>>; // the two terms of cos(theta) sY_jm

    static Ladder ladder(int s, int m, int end) {
        Ladder steps(static_cast<std::size_t>(end) + 1, {W(0), W(0)});
        for (int j = std::max(-s, magnitude(m)); j <= end; ++j)
            at(steps, j) = {cosine_diagonal<W>(s, j, m),
                            j == std::max(-s, magnitude(m)) ? W(0) : W(sqrt(cosine_coupling_squared<W>(s, j, m)))};
        return steps;
    }

    /// sY_jm by j.
    static std::vector<W> climb(const Ladder& steps, int s, int m, const W& theta) {
        const int lowest = std::max(-s, magnitude(m));
        const W cosine = cos(theta);
        std::vector<W> Y(steps.size(), W(0));
        at(Y, lowest) = polar_harmonic(s, lowest, m, theta);
        for (int j = lowest; j + 1 < length(steps); ++j) {
            const auto& [diagonal, below] = at(steps, j);
            at(Y, j + 1) = ((cosine - diagonal) * at(Y, j) - below * at(Y, std::max(j - 1, 0))) / at(steps, j + 1)[1];
        }
        return Y;
    }

    template <class Key, class Value, class Maker>
    const Value& kept(std::map<Key, Value>& known, const Key& key, Maker make) const {
        const std::scoped_lock lock(mutex_);
        const auto found = known.find(key);
        return (found != known.end() ? found : known.emplace(key, make()).first)->second;
    }

    template <class To>
    static To to(const F& value) {
        return static_cast<To>(value);
    }

    [[nodiscard]] std::vector<std::array<T, 2>> expansion(const F& radius) const {
        const auto r = to<W>(radius);
        const auto b = to<W>(orbit_.spin * orbit_.z);
        const W root = sqrt(W(r * r + b * b));
        const W ratio = b / (r + root);
        std::vector<std::array<T, 2>> terms;
        W size = W(1) / root;
        const W negligible = size * W(epsilon<T>()) / W(8);
        for (int j = 0; abs(size) * W(j + 1) > negligible || (j <= derivative_order<T>() && !is_zero(b)); ++j) {
            terms.push_back({static_cast<T>(size), static_cast<T>(W(size * (W(j) + r / root) / root))});
            size = size * ratio * W(j == 0 ? 2 : 1);
        }
        return terms;
    }

    [[nodiscard]] RadialNode<T> radial_node(const F& w, const F& share) const {
        const auto point = orbit_.radial_point(w);
        const Elapsed<F> elapsed = orbit_.radial(w);
        const auto [tortoise, twist] =
            wave_phases<W>(to<W>(orbit_.spin), to<W>(orbit_.kappa), to<W>(point.above_horizon));
        return {{to<W>(elapsed.lambda * orbit_.radial.frequency), to<W>(elapsed.t), to<W>(elapsed.phi)},
                to<W>(point.above_horizon),
                tortoise,
                twist,
                to<T>(point.rates.lambda * orbit_.radial.frequency / share),
                to<T>(point.r),
                to<T>(point.Delta),
                to<T>((point.P + point.velocity) / point.Delta),
                to<T>((point.P - point.velocity) / point.Delta),
                expansion(point.r)};
    }

    [[nodiscard]] PolarNode<T> polar_node(const F& chi, const F& share) const {
        const auto point = orbit_.polar_point(chi);
        const Elapsed<F> elapsed = orbit_.polar(chi);
        const F angle = elapsed.lambda * orbit_.polar.frequency;
        PolarNode<T> node{
            {to<W>(angle), to<W>(elapsed.t), to<W>(elapsed.phi + point.azimuth + F(orbit_.sense) * (chi - angle))},
            atan2(to<W>(point.sine), to<W>(point.cosine)),
            to<T>(point.rates.lambda * orbit_.polar.frequency / share),
            to<T>(point.sine),
            {to<T>(point.velocity / point.sine), to<T>(orbit_.spin * orbit_.E * point.sine - orbit_.L / point.sine)},
            {}};
        for (int j = 0; j < rank_; ++j) node.cosines.push_back(static_cast<T>(W(cos(W(to<W>(chi) * W(j))))));
        return node;
    }

    /// The two parts of the integral of K / Delta that tends to omega r*.
    template <class X>
    static std::array<X, 2> wave_phases(const X& a, const X& kappa, const X& above_horizon) {
        const X inner = above_horizon + kappa + kappa;
        const X logarithm = log(X(above_horizon / inner)) / kappa;
        return {X(above_horizon + X(1) + kappa + X(2) * log(X(inner / X(2))) + (X(1) + kappa) * logarithm),
                X(a * logarithm / X(2))};
    }

    const GeodesicMotion<F>& orbit_;
    F pi_ = pi<F>();
    int rank_;
    mutable std::mutex mutex_;
    mutable std::map<int, std::vector<RadialNode<T>>> radial_;
    mutable std::map<int, std::vector<PolarNode<T>>> polar_;
    mutable std::map<std::tuple<int, int, int>, std::vector<std::vector<EquatorialValues<T>>>> harmonics_;
};

/// e^(i angle) in T, for an angle that is known to more digits.
template <class T, class W>
Complex<T> rounded_cis(const W& angle) {
    if constexpr (std::same_as<T, W>) {
        return cis(angle);
    } else {
        const auto rounded = static_cast<T>(angle);
        const Complex<T> turn = cis(rounded);
        return turn * Complex<T>(T(1), static_cast<T>(W(angle - W(rounded))));
    }
}

} // namespace pnmodes::detail
