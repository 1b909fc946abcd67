// The constants of the motion of circular.hpp, as series in v with rounded coefficients.
#pragma once

#include "../math/series.hpp"

namespace pnmodes::detail {

/// ln E for `parity` = 0, and ln(v L) for 1.
template <class T>
Series<T> log_effective_source(int parity, const T& spin, int last_power) {
    Series<T> A(last_power); // 1 - a Omega = (v / u)^3
    A.add(0, 0, T(1));
    A.add(3, 0, T(-spin));
    const Series<T> log_A = log(A);
    const auto add_term = [&](Series<T>& sum, const T& factor, int n) { // factor u^n
        Series<T> exponent(last_power);
        add_scaled(exponent, log_A, fraction<T>(-n, 3));
        add_scaled(sum, exp(exponent), factor, n);
    };
    const auto log_of = [&](const T& second, const T& third, const T& fourth) {
        Series<T> sum(last_power);
        sum.add(0, 0, T(1));
        add_term(sum, second, 2);
        add_term(sum, third, 3);
        add_term(sum, fourth, 4);
        return log(sum);
    };
    Series<T> result = parity == 0 ? log_of(T(-2), spin, T(0)) : log_of(T(0), T(T(-2) * spin), T(spin * spin));
    add_scaled(result, log_of(T(-3), T(T(2) * spin), T(0)), T(-0.5));
    add_scaled(result, log_A, fraction<T>(parity, 3));
    return result;
}

} // namespace pnmodes::detail
