// The exact modes of one bound orbit and one (m, k, n) with omega > 0, solved as they are asked for. With the average
// <I> of source_average.hpp and the Wronskian W of the two waves,
//   A = -2 Z / omega^2 = -4 pi omega <I[R^in]> / (W Gamma),      Z_horizon = 2 pi <I[R^up]> / (W Gamma).
#pragma once

#include <cmath>
#include <map>
#include <optional>

#include "../exact_modes.hpp"
#include "far_waves.hpp"
#include "lists.hpp"
#include "source_average.hpp"

namespace pnmodes::detail {

/// The most intervals between periapsis and apoapsis.
inline constexpr int radial_node_limit = 4 * n_limit;

/// An amplitude, and a bound on its rounding error.
template <class T>
struct Rounded {
    Complex<T> value;
    T noise;
};

template <class T, class F>
class HarmonicModes {
    using W = Wide<T>;
    static constexpr int width = radial_width<T>;

public:
    struct Solution {
        Spheroidal<T> harmonic;
        Rounded<T> radiated; // A
        Rounded<T> absorbed; // Z_horizon times the root of |horizon_weight|
        bool is_improved = false;
    };

    /// The spherical modes need longer harmonics, as in ExactModes.
    HarmonicModes(const OrbitNodes<T, F>& nodes, int m, int k, int n, Basis basis)
        : nodes_(nodes), orbit_(nodes.orbit()), m_(m), k_(k), n_(n), omega_(static_cast<W>(orbit_.frequency(m, k, n))),
          a_(static_cast<W>(orbit_.spin)), kappa_(static_cast<W>(orbit_.kappa)),
          K_horizon_(W(2) * (W(1) + kappa_) * omega_ - a_ * W(m)),
          gain_(basis == Basis::spherical ? 2 / (static_cast<double>(omega_) * static_cast<double>(orbit_.r2) + 1e-200)
                                          : 0),
          angular_(-2, m, static_cast<T>(W(a_ * omega_))) {}

    [[nodiscard]] int lowest_l() const { return std::max(magnitude(m_), 2); }

    /// Whether the hole gives up energy to these waves.
    [[nodiscard]] bool is_superradiant() const { return K_horizon_ < W(0); }

    const Solution& spheroidal(int l) {
        if (!solutions_.contains(l)) solve_group_of(l);
        return solutions_.at(l);
    }

    /// The sum over j of the spheroidal amplitude times the share of Y_lm in S_jm.
    Rounded<T> spherical(int l) {
        Rounded<T> sum{Complex<T>(0), T(0)};
        const auto add = [&](int j) {
            const Solution& mode = spheroidal(j);
            const T share = mode.harmonic.coefficient(l);
            const T size = abs(share) * (one_norm(mode.radiated.value) + mode.radiated.noise);
            sum = {sum.value + mode.radiated.value * share, T(sum.noise + abs(share) * mode.radiated.noise)};
            return size > sum.noise / T(8);
        };
        add(l);
        if (is_zero(a_)) return sum;
        const int strongest = magnitude(k_ + orbit_.sense * m_); // the modes may grow toward this l
        for (int j = l - 1, quiet = -derivative_order<T>(); j >= lowest_l() && quiet < 2; --j)
            quiet = add(j) || (j > strongest && spheroidal(j).harmonic.last() >= l) ? std::min(quiet, 0) : quiet + 1;
        for (int j = l + 1, quiet = -derivative_order<T>(); quiet < 2; ++j)
            quiet = add(j) || (j <= strongest && spheroidal(j).harmonic.first <= l) ? std::min(quiet, 0) : quiet + 1;
        return sum;
    }

    /// The spheroidal mode that puts the most noise into mode l, unless little is to be gained from it.
    [[nodiscard]] std::optional<int> noisiest(int l, Basis basis) const {
        if (basis == Basis::spheroidal) return solutions_.at(l).is_improved ? std::nullopt : std::optional(l);
        std::optional<int> found;
        T most(0);
        T total(0);
        for (const auto& [j, mode] : solutions_) {
            const T noise = abs(mode.harmonic.coefficient(l)) * mode.radiated.noise;
            total += noise;
            if (!mode.is_improved && noise > most) found = j, most = noise;
        }
        return most > total / T(16) ? found : std::nullopt;
    }

    /// Takes the amplitudes of one spheroidal mode from a solution in more digits.
    void improve(int j, HarmonicModes<F, F>& finer) {
        const auto rounded = [](const Rounded<F>& x) {
            const Complex<T> value = complex_cast<T>(x.value);
            return Rounded<T>{value, T(static_cast<T>(x.noise) + epsilon<T>() * one_norm(value))};
        };
        Solution& mode = solutions_.at(j);
        mode.radiated = rounded(finer.spheroidal(j).radiated);
        mode.absorbed = rounded(finer.spheroidal(j).absorbed);
        mode.is_improved = true;
    }

private:
    /// The groups are fixed, so that a mode does not depend on which others are asked for.
    void solve_group_of(int l) {
        const int first = l - (l - lowest_l()) % width;
        std::array<Spheroidal<T>, width> harmonics;
        std::array<W, width> lambdas;
        for (int i = 0; i < width; ++i) {
            const int j = first + i;
            at(harmonics, i) = angular_.solve(j, is_zero(a_) ? 0 : angular_.reach(j, gain_));
            at(lambdas, i) = W((j - 1) * (j + 2)) + W(at(harmonics, i).shift);
        }
        const PolarAverage<T> polar = polar_average(nodes_, polar_nodes(harmonics.back().last()), omega_, m_, k_,
                                                    std::span<const Spheroidal<T>>(harmonics));

        const auto [averages, in, up, inner] = averaged_waves(l, first, harmonics[0], lambdas, polar);
        for (int i = 0; i < width; ++i) {
            const auto [W_value, W_error] = wronskian(at(in.inner, i), at(up.inner, i), inner);
            const Complex<W> scale = Complex<W>(W(W(2) * pi<W>() / static_cast<W>(orbit_.Gamma))) / W_value;
            const T error = static_cast<T>(W_error) + T(first + i) * epsilon<T>(); // relative
            const W weight = horizon_weight(at(lambdas, i), m_, a_, kappa_, omega_, K_horizon_, pi<W>());
            const int unit = at(in.inner, i).exponent + at(up.inner, i).exponent;
            const Rounded<T> radiated =
                scaled(averages[0], i, scale * W(W(-2) * omega_), at(in.largest, i).exponent - unit, error);
            const Rounded<T> absorbed =
                scaled(averages[1], i, scale * W(sqrt(W(abs(weight)))), at(up.largest, i).exponent - unit, error);
            solutions_.emplace(first + i, Solution{std::move(at(harmonics, i)), radiated, absorbed});
        }
    }

    /// <I[R^in]> and <I[R^up]>, with the two waves at z = `inner`, which is just inside the periapsis.
    struct AveragedWaves {
        std::array<WaveAverage<Row<T>>, 2> averages;
        typename RadialWaves<T>::Ends in, up;
        W inner;
    };

    /// For the group of l that starts at `first`, on more and more radial nodes until they suffice.
    [[nodiscard]] AveragedWaves averaged_waves(int l, int first, const Spheroidal<T>& first_harmonic,
                                               const std::array<W, width>& lambdas,
                                               const PolarAverage<T>& polar) const {
        Row<T> rounded_lambdas{};
        for (int i = 0; i < width; ++i) lane(rounded_lambdas, i) = static_cast<T>(at(lambdas, i));
        // Both waves run a little past the ends, so that every node lies within a step.
        const RadialWaves<T> waves(omega_, kappa_, K_horizon_, lambdas);
        const W inner = omega_ * (static_cast<W>(orbit_.r2) - W(1) - kappa_) * W(0.999);
        const W outer = omega_ * (static_cast<W>(orbit_.r1) - W(1) - kappa_) * W(1.001);
        for (int intervals = radial_intervals(first + width - 1);; intervals = nodes_.size_for(intervals + 1)) {
            if (intervals > radial_node_limit) give_up(l);
            const std::vector<RadialNode<T>>& nodes = nodes_.radial(intervals);
            std::vector<W> points;
            points.reserve(nodes.size());
            for (const RadialNode<T>& node : nodes) points.push_back(omega_ * node.above_horizon);
            RadialSamples<T> in(points);
            RadialSamples<T> up(points);
            const auto [in_start, up_start] = far_starts(first, first_harmonic, nodes);
            const auto in_ends = waves.sample_ingoing(inner, outer, in, in_start);
            const auto up_ends = waves.sample_outgoing(inner, outer, up, up_start);
            const auto averages =
                radial_average(nodes, polar, static_cast<T>(a_), omega_, m_, n_, rounded_lambdas, in, up);
            if (intervals == 0 || (is_resolved(averages[0]) && is_resolved(averages[1])))
                return {averages, in_ends, up_ends, inner};
        }
    }

    /// None, unless the orbit is far out and the type has many digits.
    [[nodiscard]] std::array<std::optional<typename RadialWaves<T>::Start>, 2>
    far_starts([[maybe_unused]] int l, [[maybe_unused]] const Spheroidal<T>& harmonic,
               [[maybe_unused]] const std::vector<RadialNode<T>>& nodes) const {
        if constexpr (!MachineNumber<T> && Plain<T>) {
            if (FarWaves<T>::is_quicker(omega_, nodes.front().r, nodes.back().r)) {
                const FarWaves<T> far({l, m_}, omega_, a_, harmonic.lambda_second_order);
                return {far.ingoing(nodes.front()), far.outgoing(nodes.back())};
            }
        }
        return {};
    }

    /// With its relative rounding error.
    [[nodiscard]] std::pair<Complex<W>, W> wronskian(const RadialWave<T>& in, const RadialWave<T>& up,
                                                     const W& z) const {
        const W above = z / omega_;
        const W z_Delta = z * (above + kappa_ + kappa_);
        const Complex<W> rate(W(W(4) * (above + kappa_)),
                              W(W(-2) * (K_horizon_ + z * (above + W(2) + kappa_ + kappa_))));
        const Complex<W> value = complex_cast<W>(in.value);
        const Complex<W> first = value * complex_cast<W>(up.slope) * z_Delta;
        const Complex<W> second = complex_cast<W>(up.value) * (complex_cast<W>(in.slope) * z_Delta + value * rate);
        return {first - second,
                W(W(16) * W(epsilon<T>()) * (one_norm(first) + one_norm(second)) / one_norm(first - second))};
    }

    static Rounded<T> scaled(const WaveAverage<Row<T>>& average, int i, const Complex<W>& scale, int exponent,
                             const T& relative_error) {
        const auto plain = [&](const Complex<T>& z) {
            return complex_cast<T>(Scaled<W>(complex_cast<W>(z) * scale, exponent).value());
        };
        const Complex<T> sum(lane(average.sum.re, i), lane(average.sum.im, i));
        const T noise = epsilon<T>() * lane(average.size, i) + relative_error * one_norm(sum);
        return {plain(sum), one_norm(plain(Complex<T>(noise)))};
    }

    /// Beyond the frequencies of its phase, the Fourier terms of I fall off at least geometrically. So the error is
    /// below the square of that of the rule with every other node.
    static bool is_resolved(const WaveAverage<Row<T>>& average) {
        const T allowed = sqrt(epsilon<T>()) / T(16);
        for (int i = 0; i < width; ++i) {
            if (!(abs(lane(average.difference.re, i)) + abs(lane(average.difference.im, i)) <=
                  allowed * lane(average.size, i)))
                return false;
        }
        return true;
    }

    /// The highest frequency in w of the phases of the orbit and of a wave together, and a margin for the check.
    [[nodiscard]] int radial_intervals(int l) const {
        if (orbit_.is_circular()) return 0;
        constexpr int rough = 16;
        const std::vector<RadialNode<T>>& nodes = nodes_.radial(rough);
        double fastest = 0;
        for (int i = 0; i < rough; ++i) {
            const RadialNode<T>& from = at(nodes, i);
            const RadialNode<T>& to = at(nodes, i + 1);
            const W of_wave = omega_ * (to.tortoise - from.tortoise) - W(m_) * (to.twist - from.twist);
            fastest = std::max(
                fastest,
                static_cast<double>(W(abs(W(to.phase(omega_, m_, n_) - from.phase(omega_, m_, n_))) + abs(of_wave))));
        }
        const double frequency = fastest * rough / std::numbers::pi;
        const double margin = 0.4 * digits<T>() + 2 * std::sqrt(l);
        const double decay = orbit_.radial_decay();
        const double count =
            frequency + margin / decay + std::cbrt(frequency * margin * margin / decay) + 2 * derivative_order<T>();
        return nodes_.size_for(std::min(count, 2.0 * radial_node_limit));
    }

    /// On a great circle, the polar factors are trigonometric polynomials of a degree that the last Y_jm and k bound.
    /// Spin adds the terms of rho, of the polar speed, and of a small oscillation in the phase. The rule is exact below
    /// twice its number of nodes.
    [[nodiscard]] int polar_nodes(int last_j) const {
        if (orbit_.is_equatorial()) return 1;
        double swing = 0;
        for (const PolarNode<T>& node : nodes_.polar(4))
            swing = std::max(swing, std::abs(static_cast<double>(W(omega_ * node.phase.t))));
        int of_phase = 0; // J_j(swing) < (swing / 2)^j / j!
        for (double bits = 0; bits < digits<T>();) bits -= std::log2(swing / ++of_phase + 1e-200);
        const double of_speed = 1.4 * digits<T>() / orbit_.polar_decay;
        const double degree = last_j + magnitude(k_ + orbit_.sense * m_) + 4 + 2 * derivative_order<T>() +
                              std::max({1.0 * nodes_.rank(), of_speed, 2.0 * of_phase});
        return nodes_.size_for(degree / 2 + 1);
    }

    [[noreturn]] void give_up(int l) const {
        fail<accuracy_error>("GenericTeukolsky", {"(l, m, k, n) = (", l, ", ", m_, ", ", k_, ", ", n_,
                                                  ") needs more than ", radial_node_limit, " points of this orbit"});
    }

    const OrbitNodes<T, F>& nodes_;
    const GeodesicMotion<F>& orbit_;
    int m_, k_, n_;
    W omega_, a_, kappa_, K_horizon_;
    double gain_;
    SpheroidalSolver<T> angular_;
    std::map<int, Solution> solutions_;
};

} // namespace pnmodes::detail
