// The two physical solutions of the radial Teukolsky equation, for spin weight -2. With Delta = r^2 - 2r + a^2,
// K = (r^2 + a^2) omega - a m and chi' = K / Delta,
//   R^in = Delta^2 e^(-i chi) F,   Delta F'' + (3 Delta' - 2iK) F' + (4 - lambda - 10 i omega r) F = 0,
//   R^up = e^(i chi) G,            Delta G'' + (2iK - Delta') G' - (lambda + 6 i omega r) G = 0.
// Each starts from its series at the horizon or at infinity, and is continued along a path on which it outgrows the
// other solution. There the terms of a series do not cancel, and errors die away.
#pragma once

#include <cmath>
#include <complex>
#include <optional>

#include "../math/scaled.hpp"
#include "../support/interrupt.hpp"
#include "radial_series.hpp"

namespace pnmodes::detail {

/// y and dy/dz, in units of Scaled's base to the exponent.
template <class T>
struct RadialWave {
    Complex<T> value;
    Complex<T> slope;
    int exponent;
};

/// For one m and omega, and for radial_width values of lambda in rising order.
template <class T>
class RadialWaves {
    using W = Wide<T>;
    using Point = Complex<W>;
    using Rough = std::complex<double>; // plans the steps, and never enters a result

public:
    template <class X>
    using Each = std::array<X, radial_width<T>>;
    using Waves = Each<RadialWave<T>>;

    /// The horizon is at r_+ = 1 + kappa, where K is K_horizon.
    RadialWaves(const W& omega, const W& kappa, const W& K_horizon, const Each<W>& lambdas)
        : delta_(W(2) * kappa * omega), omega_r_(omega * (W(1) + kappa)), omega_K_(omega * K_horizon),
          lambdas_(lambdas) {}

    /// F, which is 1 at the horizon.
    [[nodiscard]] Waves ingoing(const W& z) const {
        const RadialEquation<W> equation = ingoing_equation();
        W start = std::min(z, W(static_cast<double>(delta_) * 0.4));
        for (int attempt = 0; attempt < max_attempts; ++attempt, start = start * W(0.5)) {
            if (Waves waves; begin(HorizonSeries<T>(equation, start), Point(start), 0, max_terms(), waves))
                return continued(equation, waves, Point(start), Point(z));
        }
        give_up();
    }

    /// G, which tends to z^3. The other solution is larger high in the complex plane, so the path leads down from
    /// there to the outer turning point, and then inward.
    [[nodiscard]] Waves outgoing(const W& z) const {
        const RadialEquation<W> equation = outgoing_equation();
        const double turn = turning_point(static_cast<double>(z), lambdas_[0]);
        const W corner = std::max(z, W(turn));
        double height = std::max(0.36 * digits<T>() + 6, std::cbrt(0.25 * highest_ * highest_));
        for (int attempt = 0; attempt < max_attempts; ++attempt, height *= 1.25) {
            const Point start(corner, W(height));
            const int useful_terms = static_cast<int>(std::sqrt(highest_) + 2 * std::hypot(turn, height));
            if (Waves waves; begin(FarSeries<T>(equation, start), start, 3, useful_terms, waves))
                return continued(equation, continued(equation, waves, start, Point(corner)), Point(corner), Point(z));
        }
        give_up();
    }

    /// The waves at the two ends of an interval that was sampled. The samples are in the units of `largest`.
    struct Ends {
        Waves inner, largest;
    };

    /// Waves that are already known at a point next to such an interval.
    struct Start {
        W z;
        Waves waves;
    };

    /// Shows some RadialSamples the steps of F from `inner` to `outer`.
    template <class Samples>
    Ends sample_ingoing(const W& inner, const W& outer, Samples& samples, const std::optional<Start>& known) const {
        samples.reserve_terms(max_terms() + 3);
        const Waves first =
            known ? continued(ingoing_equation(), known->waves, Point(known->z), Point(inner)) : ingoing(inner);
        const Waves last = continued(ingoing_equation(), first, Point(inner), Point(outer), samples);
        samples.rescale(last);
        return {first, last};
    }

    /// The same for G. It outgrows the other solution on either side of its turning point, which differs between the
    /// lambdas. Between their turning points it loses as z^4 on the way in, so there it starts afresh in short stages.
    template <class Samples>
    Ends sample_outgoing(const W& inner, const W& outer, Samples& samples, const std::optional<Start>& known) const {
        samples.reserve_terms(max_terms() + 3);
        const RadialEquation<W> equation = outgoing_equation();
        const double peak = barrier_peak();
        const double first_turn = std::max(turning_point(static_cast<double>(inner), lambdas_[0]), peak);
        const W last_turn(turning_point(static_cast<double>(inner), lambdas_.back()));
        W z = known ? outer : std::max(std::clamp(last_turn, inner, outer), W(peak));
        Waves waves = known ? continued(equation, known->waves, Point(known->z), Point(z)) : outgoing(z);
        if (z < outer) static_cast<void>(continued(equation, waves, Point(z), Point(outer), samples));
        for (W next = z / W(1.6); next > W(first_turn) && next > inner; z = next, next = z / W(1.6)) {
            static_cast<void>(continued(equation, waves, Point(z), Point(next), samples));
            waves = outgoing(next);
        }
        waves = continued(equation, waves, Point(z), Point(inner), samples);
        samples.rescale(waves);
        return {waves, waves};
    }

private:
    struct NoSamples {
        static const TaylorSeries<T>& recording(const TaylorSeries<T>& series) {
            return series; // NOLINT(bugprone-return-const-ref-from-parameter)
        }
        static void passed(const Point& /*z*/, const Point& /*h*/, const Waves& /*before*/) {}
    };

    static constexpr int max_attempts = 40;
    static constexpr int max_steps = 200000;

    [[nodiscard]] RadialEquation<W> ingoing_equation() const {
        return {delta_,
                {W(W(3) * delta_), W(W(-2) * omega_K_)},
                {W(6), W(W(-4) * omega_r_)},
                {W(0), W(-2)},
                {W(4), W(W(-10) * omega_r_)},
                {W(0), W(-10)}};
    }

    [[nodiscard]] RadialEquation<W> outgoing_equation() const {
        return {delta_,       {W(-delta_), W(W(2) * omega_K_)}, {W(-2), W(W(4) * omega_r_)},
                {W(0), W(2)}, {W(0), W(W(-6) * omega_r_)},      {W(0), W(-6)}};
    }

    template <class X>
    static Rough rough(const Complex<X>& z) {
        return to_std<double>(z);
    }
    static double modulus(Rough z) { return std::sqrt(z.real() * z.real() + z.imag() * z.imag()); }

    [[nodiscard]] int max_terms() const { return 4 * (digits<T>() + static_cast<int>(std::sqrt(highest_))) + 200; }

    [[noreturn]] void give_up() const {
        fail<accuracy_error>("Teukolsky", {"the series for lambda = ", lambdas_[0], " and omega r_+ = ", omega_r_,
                                           " do not converge in this type"});
    }

    /// Where K^2 = lambda Delta, unless that is inside the orbit.
    [[nodiscard]] double turning_point(double orbit, const W& of_lambda) const {
        const double lambda = std::max(static_cast<double>(of_lambda), 2.0);
        double z = std::sqrt(lambda);
        for (int i = 0; i < 6; ++i) {
            z = std::max(z, orbit);
            const double K = z * (z + 2 * static_cast<double>(omega_r_)) + static_cast<double>(omega_K_);
            z *= std::sqrt(lambda * z * (z + rough_delta_)) / K;
        }
        return z;
    }

    /// Where Delta / K^2 is largest. A wave that passes over the barrier has its turning points off the axis there, and
    /// the path from infinity must come down outside them. A superradiant wave never passes over it.
    [[nodiscard]] double barrier_peak() const {
        const auto omega_K = static_cast<double>(omega_K_);
        if (omega_K <= 0) return 0;
        const double linear = 2 * (rough_delta_ * static_cast<double>(omega_r_) - omega_K);
        double z = std::sqrt(omega_K);
        for (int i = 0; i < 6; ++i)
            z -= (((2 * z + 3 * rough_delta_) * z + linear) * z - rough_delta_ * omega_K) /
                 (6 * z * (z + rough_delta_) + linear);
        return z > 0 ? z : 0;
    }

    /// For a series in which the moment is `length` times the slope, at z.
    [[nodiscard]] SeriesSummer<T> summer(Rough z, double length, int terms) const {
        const double wavelength = std::sqrt(modulus(z) / highest_) * std::sqrt(modulus(z + rough_delta_));
        return {T(std::min(wavelength / length, 1e100)), negligible_, terms};
    }

    static void normalize(RadialWave<T>& wave) {
        const Scaled<T> value(wave.value);
        if (value.exponent() == 0) return;
        wave = {value.mantissa(), Scaled<T>(wave.slope).value(value.exponent()), wave.exponent + value.exponent()};
    }

    /// From a series that starts with z^first_power: in rising powers if that is 0, and else in falling ones.
    template <class Series>
    bool begin(const Series& series, const Point& z, int first_power, int terms, Waves& waves) const {
        const Complex<T> zero(0);
        const Complex<T> one(1);
        Each<SeriesStart<T>> starts;
        Each<SeriesSums<T>> sums{};
        for (std::size_t i = 0; i < starts.size(); ++i) {
            const Complex<T> own = series.own(lambdas_[i]);
            starts[i] = {own, one, series(1, own, one, zero, zero)};
        }
        if (!summer(rough(z), modulus(rough(z)), terms)(series, starts, sums)) return false;
        const Complex<T> front = complex_cast<T>(power(z, first_power));
        const Complex<T> front_over_z = complex_cast<T>(power(z, first_power) / z);
        for (std::size_t i = 0; i < waves.size(); ++i) {
            const auto& [value, moment, absolute] = sums[i];
            const Scaled<T> size(value);
            const Complex<T> z_slope = first_power == 0 ? moment : value * T(first_power) - moment;
            waves[i] = {front * size.mantissa(), front_over_z * Scaled<T>(z_slope).value(size.exponent()),
                        size.exponent()};
        }
        return true;
    }

    template <class Samples>
    bool step(const RadialEquation<W>& equation, const Point& z, const Point& h, Waves& waves, Samples& samples) const {
        const TaylorSeries<T> series(equation, z, h);
        const Complex<T> length = complex_cast<T>(h);
        const Complex<T> inverse = complex_cast<T>(Point(1) / h);
        Each<SeriesStart<T>> starts;
        Each<SeriesSums<T>> sums{};
        for (std::size_t i = 0; i < starts.size(); ++i)
            starts[i] = {series.own(lambdas_[i]), waves[i].value, waves[i].slope * length};
        if (!summer(rough(z), modulus(rough(h)), max_terms())(samples.recording(series), starts, sums)) return false;
        samples.passed(z, h, waves);
        for (std::size_t i = 0; i < waves.size(); ++i) {
            waves[i] = {sums[i].value, sums[i].moment * inverse, waves[i].exponent};
            normalize(waves[i]);
        }
        return true;
    }

    /// The longest step from z in a direction. It stays well inside the circle of convergence, and limits the growth
    /// of the wave, its turning, which makes terms cancel, and the rate of the other solution, which rounding excites.
    [[nodiscard]] double step_length(const RadialEquation<W>& e, const RadialWave<T>& wave, Rough z,
                                     Rough direction) const {
        const double both_rates =
            modulus(rough(e.p0) + (rough(e.p1) + rough(e.p2) * z) * z) / modulus(z) / modulus(z + rough_delta_);
        const Rough rate = rough(wave.slope / wave.value) * direction;
        const double bits = digits<T>();
        return 1 / std::max({1 / (0.42 * modulus(z)), modulus(rate) / bits, (modulus(rate) - rate.real()) / 1.2,
                             both_rates / (0.3 * bits)});
    }

    /// Steps along a straight line, and takes shorter steps wherever a series cancels.
    template <class Samples = NoSamples>
    [[nodiscard]] Waves continued(const RadialEquation<W>& equation, Waves waves, Point z, const Point& end,
                                  Samples&& samples = {}) const {
        double caution = 1;
        for (int count = 0; count < max_steps && caution > 1e-9; ++count) {
            poll_interrupt();
            const Point way = end - z;
            if (way == Point(0)) return waves;
            const double remaining = modulus(rough(way));
            const double length = caution * step_length(equation, waves.back(), rough(z), rough(way) / remaining);
            // The last two steps share what is left, so that neither is tiny.
            const Point next = remaining <= length ? end : z + way * W(std::min(length / remaining, 0.5));
            if (step(equation, z, next - z, waves, samples)) {
                z = next;
                caution = std::min(1.0, 1.15 * caution);
            } else {
                caution *= 0.6 * std::min(1.0, remaining / length);
            }
        }
        give_up();
    }

    W delta_, omega_r_, omega_K_;
    Each<W> lambdas_;
    double rough_delta_ = static_cast<double>(delta_);
    double highest_ = std::max(static_cast<double>(lambdas_.back()), 4.0);
    T negligible_ = epsilon<T>() / T(4 << std::min(4 * derivative_order<T>(), 16));
};

} // namespace pnmodes::detail
