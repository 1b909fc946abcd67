// The two physical solutions of the Regge-Wheeler equation, by power series. With z = omega r and epsilon = 2 omega,
//   f (f X')' + (1 - V) X = 0,   f = 1 - epsilon/z,   V = f (l(l+1)/z^2 - 3 epsilon/z^3).
// Each starts from its expansion at the horizon or at infinity, and is continued along a path on which it grows.
// There the terms of a series do not cancel, and any trace of the other solution dies away.
#pragma once

#include <cmath>
#include <complex>
#include <type_traits>

#include <pnmodes/math/scaled.hpp>
#include <pnmodes/support/error.hpp>

namespace pnmodes::detail {

template <class T>
class ReggeWheeler {
public:
    /// The solution is scale X, and f times its derivative is scale Q.
    struct Solution {
        Complex<T> X;
        Complex<T> Q;
        Scaled<T> scale{Complex<T>(1)};
    };

    ReggeWheeler(int l, const T& epsilon) : l_(l), L_(l * (l + 1)), epsilon_(epsilon) {}

    /// The wave that enters the horizon with amplitude 1, up to a constant phase. Needs z >= 1.5 epsilon.
    [[nodiscard]] Solution ingoing(const T& z) const {
        for (int attempt = 0; attempt < max_attempts; ++attempt) {
            const T start(rough_epsilon_ * (1 + std::ldexp(0.375, -attempt)));
            if (Solution solution; near_horizon(start, solution)) return continued(solution, start, z);
        }
        give_up();
    }

    /// The wave that tends to e^(i omega r*). It decays upward in the complex plane, so it grows on the way
    /// down to the outer turning point, and again from there inward.
    [[nodiscard]] Solution outgoing(const T& z) const {
        double turning_point = std::sqrt(L_);
        for (int i = 0; i < 6; ++i) turning_point = std::sqrt(L_ * (1 - rough_epsilon_ / turning_point));
        const T corner = std::max(z, T(turning_point));
        double height = std::max(0.36 * digits<T>() + 3, std::cbrt(0.25 * L_ * L_));
        for (int attempt = 0; attempt < max_attempts; ++attempt, height *= 1.25) {
            const Complex<T> start(corner, T(height));
            if (Solution solution; near_infinity(start, solution)) {
                return continued(continued(solution, start, Complex<T>(corner)), corner, z);
            }
        }
        give_up();
    }

private:
    static constexpr int max_attempts = 24;
    static constexpr int max_steps = 20000;

    /// Sums X and Q, and watches for convergence and for cancellation.
    class Sums {
    public:
        /// `weight` brings Q to the size of X.
        Sums(const T& negligible, double weight) : negligible_(negligible), weight_(weight) {}

        /// Returns true once three terms in a row have been negligible.
        bool add(const Complex<T>& X, const Complex<T>& Q) {
            X_ += X;
            Q_ += Q;
            const T size = one_norm(X) + weight_ * one_norm(Q);
            absolute_ += size;
            quiet_ = size < negligible_ * absolute_ ? quiet_ + 1 : 0;
            return quiet_ == 3;
        }

        /// Stores the sums, unless they lost more than three bits.
        bool store(Solution& solution) const {
            const T size = one_norm(X_) + weight_ * one_norm(Q_);
            if (quiet_ < 3 || !is_finite(absolute_) || !(absolute_ <= T(8) * size)) return false;
            solution = {X_ / size, Q_ / size, solution.scale * size};
            return true;
        }

    private:
        T negligible_;
        T weight_;
        Complex<T> X_{0};
        Complex<T> Q_{0};
        T absolute_ = T(0);
        int quiet_ = 0;
    };

    static std::complex<double> rough(const T& z) { return static_cast<double>(z); }
    static std::complex<double> rough(const Complex<T>& z) { return to_std<double>(z); }
    static double modulus(std::complex<double> z) { return std::sqrt(z.real() * z.real() + z.imag() * z.imag()); }

    /// About |Q / X|.
    [[nodiscard]] double wave_number(std::complex<double> z) const {
        const double size = modulus(z);
        return std::sqrt(1 + modulus(z - rough_epsilon_) / size * L_ / size / size);
    }

    [[nodiscard]] int max_terms() const { return 4 * (digits<T>() + l_) + 200; }

    [[noreturn]] void give_up() const {
        fail<accuracy_error>("Teukolsky", {"the series for l = ", l_, " and omega = ", rough_epsilon_ / 2,
                                           " do not converge in this type"});
    }

    /// X = e^(-i omega r*) times a series in y = z/epsilon - 1.
    bool near_horizon(const T& z, Solution& solution) const {
        const T y = (z - epsilon_) / epsilon_;
        Sums sums(negligible_, 1 / wave_number(rough(z)));
        Complex<T> term(1);
        Complex<T> previous(0);
        Complex<T> earlier(0);
        for (int n = 0; n < max_terms() && !sums.add(term, term * Complex<T>(T(T(n) / z), T(-1))); ++n) {
            const auto factor = [&](int real, int times_epsilon) {
                return Complex<T>(T(real), T(epsilon_ * T(times_epsilon)));
            };
            const Complex<T> sum =
                term * factor(L_ - 3 - n * (2 * n - 1), 6 * n) +
                (previous * factor(L_ - (n - 1) * (n - 2), 6 * (n - 1)) + earlier * factor(0, 2 * (n - 2)) * y) * y;
            earlier = std::exchange(previous, term);
            term = sum * (Complex<T>(y) / factor((n + 1) * (n + 1), -2 * (n + 1)));
        }
        return sums.store(solution);
    }

    /// X = e^(i omega r*) times an asymptotic series in 1/z.
    bool near_infinity(const Complex<T>& z, Solution& solution) const {
        const Complex<T> inverse = Complex<T>(1) / z;
        const Complex<T> f_over_z = (Complex<T>(1) - inverse * epsilon_) * inverse;
        Sums sums(negligible_, 1);
        Complex<T> term(1);
        Complex<T> previous(0);
        const int last = l_ + 2 * static_cast<int>(modulus(rough(z))); // the terms grow from here on
        for (int n = 0; n < last && !sums.add(term, quarter_turns(term, 1) - term * f_over_z * T(n)); ++n) {
            const Complex<T> sum = term * T(n * (n + 1) - L_) - previous * inverse * T(epsilon_ * T(n * n - 4));
            previous = std::exchange(term, quarter_turns(sum * inverse, -1) / T(2 * n + 2));
        }
        if (!sums.store(solution)) return false;

        const Complex<T> logarithm = Scaled<T>(z / epsilon_ - T(1)).logarithm();
        const Complex<T> wave = cis(z.re) * exp(quarter_turns(logarithm, 1) * epsilon_);
        const T root = exp(T(z.im / T(-4))); // e^(-Im z) itself may underflow
        solution = {solution.X * wave, solution.Q * wave, solution.scale * root * root * root * root};
        return true;
    }

    /// One Taylor series from z to z + h, for real or complex points. In powers of t = (z' - z)/h, a division by
    /// z' or by z' - epsilon is a running sum.
    template <class Point>
    bool step(const Point& z, const Point& h, Solution& solution) const {
        const Point p = h / z;
        const Point q = h / Point(z - epsilon_);
        const Point horizon = q * epsilon_;
        const Point barrier = p / z * T(L_);
        const Point curvature = p / z * (Point(T(T(3) * epsilon_)) / z);

        Sums sums(negligible_, 1 / wave_number(rough(z)));
        Complex<T> X = solution.X;
        Complex<T> Q = solution.Q;
        Complex<T> X_over_z(0), X_over_z2(0), X_over_z3(0), X_over_gap(0), Q_over_gap(0);
        for (int n = 1, last = max_terms(); n < last && !sums.add(X, Q); ++n) {
            X_over_z = X - X_over_z * p;
            X_over_z2 = X_over_z - X_over_z2 * p;
            X_over_z3 = X_over_z2 - X_over_z3 * p;
            X_over_gap = X - X_over_gap * q;
            Q_over_gap = Q - Q_over_gap * q;
            const Complex<T> dQ = X_over_z2 * barrier - X_over_z3 * curvature - (X * h + X_over_gap * horizon);
            X = divided(Q * h + Q_over_gap * horizon, n);
            Q = divided(dQ, n);
        }
        return sums.store(solution);
    }

    static Complex<T> divided(const Complex<T>& z, int n) { return {T(z.re / n), T(z.im / n)}; }

    /// Steps along a straight line, and takes shorter steps wherever a series cancels.
    template <class Point>
    Solution continued(Solution solution, Point z, const Point& end) const {
        double caution = 1;
        for (int count = 0; count < max_steps; ++count) {
            const Point way = end - z;
            const double remaining = modulus(rough(way));
            if (way == Point(0)) return solution;
            const double gap = modulus(rough(z) - rough_epsilon_);
            const double e_folding = gap / modulus(rough(z)) / wave_number(rough(z));
            const double length = caution * std::min(0.4 * gap, 48 * e_folding);
            const Point next = length < remaining ? Point(z + way * T(length / remaining)) : end;
            if (step(z, Point(next - z), solution)) {
                z = next;
                caution = std::min(1.0, 1.15 * caution);
            } else {
                caution *= 0.5 * std::min(1.0, remaining / length);
            }
        }
        give_up();
    }

    int l_;
    int L_;
    T epsilon_;
    double rough_epsilon_ = static_cast<double>(epsilon_); // plans the steps, and never enters a result
    T negligible_ = epsilon<T>() / T(4);
};

} // namespace pnmodes::detail
