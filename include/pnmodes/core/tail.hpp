// The tail factor (Section V), with k = m Omega:
//   T_lm = Gamma(l + 1 - 2ik) / Gamma(l + 1)  e^(pi k)  e^(2ik ln(2k r0s)).
#pragma once

#include "../math/gamma.hpp"
#include "../math/prepared.hpp"
#include "../math/series.hpp"
#include "mode.hpp"

namespace pnmodes::detail {

/// ln r0s for the paper's r0s = 2 / sqrt(e).
template <class T>
T paper_log_r0s() {
    return log(T(2)) - T(0.5);
}

/// T_lm for the paper's r0s, in closed form.
template <class T>
class TailFactor {
public:
    [[nodiscard]] Complex<T> operator()(Mode mode, const T& v) const {
        const T k = T(mode.m) * power(v, 3);
        const T logarithm = log(T(2 * mode.m)) + T(3) * log(v) + log_r0s_;
        return gamma_.ratio(mode.l + 1, {T(0), T(T(-2) * k)}) * exp(Complex<T>(T(pi_ * k), T(T(2) * k * logarithm)));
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

/// ln T_lm as a series in Omega = v^3 and ln Omega, which converges on every circular orbit, from
///   ln Gamma(x - s) = ln Gamma(x) - s digamma(x) + sum over n >= 2 of zeta(n, x) s^n / n.
template <class Real>
class TailSeries {
public:
    struct Logarithm {
        Series<Real> modulus; // ln |T_lm|
        Series<Real> angle;   // arg T_lm
    };

    /// Keeps the zeta values of the last l, so modes come best in order of l.
    [[gnu::cold]] Logarithm operator()(Mode mode, int last_power) {
        if (mode.l != l_) zeta_ = {};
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
    List<Real> zeta_;
};

} // namespace pnmodes::detail
