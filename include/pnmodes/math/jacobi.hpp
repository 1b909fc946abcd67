// Jacobi's elliptic functions, by Landen's transformations (DLMF 22.7). Each step squares the nome, and the last
// leaves a sine and a cosine.
#pragma once

#include <cmath>
#include <vector>

#include "constants.hpp"

namespace pnmodes::detail {

template <class T>
class Jacobi {
public:
    struct Values {
        T sn, cn, dn;
    };

    /// For the parameter m = k^2. Its complement 1 - m is given too, so that m may be close to 1.
    Jacobi(T m, const T& complement) {
        T co_modulus = sqrt(complement);
        double nomes = 1;
        for (int spare = derivative_order<T>(); m > epsilon<T>() || spare-- > 0; nomes *= 2) {
            if (m > T(1e-100)) decay_ = std::log(16 / static_cast<double>(m)) / nomes;
            const T sum = T(1) + co_modulus;
            const Step& step = steps_.emplace_back(Step{T(m / (sum * sum)), T((co_modulus + co_modulus) / sum)});
            period_ratio_ = period_ratio_ * (T(1) + step.k);
            m = step.k * step.k;
            co_modulus = T(2) * sqrt(co_modulus) / sum;
        }
    }

    /// 2 K / pi
    [[nodiscard]] const T& period_ratio() const { return period_ratio_; }

    /// Minus the logarithm of the nome: the rate at which Fourier series in twice the angle fall off.
    [[nodiscard]] double decay() const { return decay_; }

    /// At the argument 2 K angle / pi.
    [[nodiscard]] Values operator()(const T& angle) const {
        Values now{sin(angle), cos(angle), T(1)};
        for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
            const T scale = T(1) / (T(1) + step->k * now.sn * now.sn);
            now = {T((T(1) + step->k) * now.sn * scale), T(now.cn * now.dn * scale),
                   T((step->one_less_k + step->k * now.cn * now.cn) * scale)};
        }
        return now;
    }

private:
    struct Step {
        T k, one_less_k;
    };

    std::vector<Step> steps_;
    T period_ratio_ = T(1);
    double decay_ = 0.7 * digits<T>();
};

} // namespace pnmodes::detail
