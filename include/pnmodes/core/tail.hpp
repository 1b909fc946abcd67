// The tail factor (Section V), with k = m Omega:
//   T_lm = Gamma(l + 1 - 2ik) / Gamma(l + 1)  e^(pi k)  e^(2ik ln(2k r0s)).
#pragma once

#include <optional>
#include <vector>

#include "../math/gamma.hpp"
#include "../math/series.hpp"
#include "../support/prepared.hpp"
#include "mode.hpp"

namespace pnmodes::detail {

/// ln r0s for the paper's r0s = 2 / sqrt(e).
template <class T>
T paper_log_r0s() {
    return log(T(2)) - T(0.5);
}

/// |T_lm|^2 for l = 0, which is y / (1 - e^-y) with y = 4 pi k. Each further l multiplies it by 1 + (2k / l)^2.
template <class T>
T tail_modulus_squared(const T& y) {
    if (y > T(0.125)) return y / (T(1) - exp(T(-y)));
    int terms = 2 * derivative_order<T>();
    for (double bits = 0; bits < digits<T>();) bits += std::log2(++terms / (static_cast<double>(y) + 1e-30));
    T sum(1);
    for (int n = terms + 1; n >= 2; --n) sum = T(1) - sum * y / n;
    return T(1) / sum;
}

/// T_lm for the paper's r0s, in closed form.
template <class T>
class TailFactor {
public:
    [[nodiscard]] Complex<T> operator()(Mode mode, const T& v) const {
        const T k = T(mode.m) * power(v, 3);
        const T logarithm = log(T(2 * mode.m)) + T(3) * log(v) + working(log_r0s_);
        const Complex<T> exponent(T(working(pi_) * k), T(T(2) * k * logarithm));
        return gamma_.ratio(mode.l + 1, {T(0), T(T(-2) * k)}, exponent);
    }

    /// |T_lm|^(1/l)
    [[nodiscard]] T root(Mode mode, const T& Omega) const {
        const T two_k = T(2 * mode.m) * Omega;
        T excess(0); // of the product over 1
        for (int j = mode.l; j >= 1; --j) excess += (excess + T(1)) * power(T(two_k / T(j)), 2);
        return exp(T(log(T((excess + T(1)) * tail_modulus_squared(T(T(2) * pi_ * two_k)))) / T(2 * mode.l)));
    }

    /// arg Gamma(l + 1 - 2ik), less its term in k.
    [[nodiscard]] T cubic_angle(Mode mode, const T& Omega, const T& digamma) const {
        const T two_k = T(2 * mode.m) * Omega;
        const Complex<T> ratio = gamma_.ratio(mode.l + 1, {T(0), T(-two_k)});
        const T principal = atan2(ratio.im, ratio.re) + two_k * digamma;
        const double s = static_cast<double>(two_k) / (mode.l + 0.5);
        const double stirling = (mode.l + 0.5) * (s - std::atan(s) - s / 2 * std::log1p(s * s));
        return principal + T(2 * std::round((stirling - static_cast<double>(principal)) / (2 * pi<double>()))) * pi_;
    }

private:
    GammaFunction<T> gamma_;
    T pi_ = pi<T>();
    T log_r0s_ = paper_log_r0s<T>();
};

template <class T>
const TailFactor<T>& tail_factor() {
    return prepared<T>([] { return TailFactor<T>(); });
}

/// T_lm from T_l-1,m, where s = 2k / l.
template <class X>
[[gnu::always_inline]] inline Complex<X> next_tail(const Complex<X>& tail, const X& s) {
    return {X(tail.re + s * tail.im), X(tail.im - s * tail.re)};
}

/// The tail factors of many modes at one v. Those of one m follow from each other by Gamma(z + 1) = z Gamma(z).
template <class T>
class TailLadder {
public:
    TailLadder(const T& v, const T& Omega) : v_(v), Omega_(Omega) {}

    const Complex<T>& operator()(Mode mode) {
        return climb(factors_, mode, next_tail<T>,
                     [&] { return Rung<Complex<T>>{mode.l, tail_factor<T>()(mode, v_)}; });
    }

    const T& modulus_squared(Mode mode) {
        const auto step = [&](const T& square, const T& s) { return T(square + square * s * s); };
        return climb(squares_, mode, step, [&] {
            return Rung<T>{0, tail_modulus_squared(T(prepared<T>([] { return pi<T>(); }) * Omega_ * (4 * mode.m)))};
        });
    }

private:
    template <class X>
    struct Rung {
        int l;
        X value;
    };

    /// step(value, 2k / l) leads from l - 1 to l.
    template <class X, class Step, class First>
    const X& climb(std::vector<std::optional<Rung<X>>>& rungs, Mode mode, Step step, First first) {
        rungs.resize(std::max(rungs.size(), static_cast<std::size_t>(mode.m) + 1));
        std::optional<Rung<X>>& rung = at(rungs, mode.m);
        if (!rung || rung->l > mode.l) rung = first();
        while (rung->l < mode.l) rung->value = step(rung->value, T(Omega_ * (2 * mode.m) / ++rung->l));
        return rung->value;
    }

    T v_, Omega_;
    std::vector<std::optional<Rung<Complex<T>>>> factors_;
    std::vector<std::optional<Rung<T>>> squares_;
};

/// ln T_lm as a series in Omega = v^3 and ln Omega, from
///   ln Gamma(x - s) = ln Gamma(x) - s digamma(x) + sum over n >= 2 of zeta(n, x) s^n / n.
template <class Real>
class TailSeries {
public:
    struct Logarithm {
        Series<Real> modulus; // ln |T_lm|
        Series<Real> angle;   // arg T_lm
    };

    /// Keeps the zeta values of the last l, so modes come best in order of l.
    Logarithm operator()(Mode mode, int last_power) {
        if (mode.l != l_) zeta_.clear();
        l_ = mode.l;
        while (length(zeta_) + 2 <= last_power) zeta_.push_back(gamma_.hurwitz_zeta(length(zeta_) + 2, l_ + 1));

        const auto two_m = static_cast<Real>(2 * mode.m);
        const Real digamma = harmonic_sum(Real(1), 1, l_) - euler_gamma<Real>();
        Logarithm result{Series<Real>(last_power), Series<Real>(last_power)};
        result.modulus.add(1, 0, pi<Real>() * mode.m);
        result.angle.add(1, 0, two_m * (log(two_m) + paper_log_r0s<Real>() - digamma));
        result.angle.add(1, 1, two_m);
        for (int n = 2; n <= last_power; ++n) {
            const Real term = alternating(n / 2) * at(zeta_, n - 2) * power(two_m, n) / n;
            (n % 2 == 0 ? result.modulus : result.angle).add(n, 0, term);
        }
        return result;
    }

private:
    GammaFunction<Real> gamma_;
    int l_ = 0;
    std::vector<Real> zeta_;
};

} // namespace pnmodes::detail
