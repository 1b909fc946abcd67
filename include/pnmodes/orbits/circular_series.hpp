// The constants of the motion of circular.hpp, as series in v. Their formulas serve for rounded coefficients here,
// and for exact ones in derive/orbit_series.hpp.
#pragma once

#include "../math/series.hpp"

namespace pnmodes::detail {

/// 1 + second u^2 + third a u^3 + fourth a^2 u^4
struct OrbitPolynomial {
    int second, third, fourth;
};

inline constexpr OrbitPolynomial gap_polynomial{-3, 2, 0};
inline constexpr OrbitPolynomial energy_polynomial{-2, 1, 0};   // E sqrt(gap)
inline constexpr OrbitPolynomial momentum_polynomial{0, -2, 1}; // u L sqrt(gap)

/// ln E for `parity` = 0, and ln(v L) for 1. An Expansion has
///   log_A                           the series of ln(1 - a Omega), which is 3 ln(v / u);
///   log_of(polynomial)              that of the logarithm of an OrbitPolynomial;
///   add_fraction(sum, terms, n, d)  which adds n/d times one series to another.
template <class Expansion>
auto log_effective_source(int parity, const Expansion& orbit) {
    auto sum = orbit.log_of(parity == 0 ? energy_polynomial : momentum_polynomial);
    Expansion::add_fraction(sum, orbit.log_of(gap_polynomial), -1, 2);
    Expansion::add_fraction(sum, orbit.log_A, parity, 3);
    return sum;
}

/// The Expansion with rounded coefficients.
template <class T>
struct RoundedOrbitSeries {
    RoundedOrbitSeries(const T& spin, int last_power) : a(spin) {
        Series<T> A(last_power);
        A.add(0, 0, T(1));
        A.add(3, 0, T(-a));
        log_A = log(A);
    }

    [[nodiscard]] Series<T> log_of(OrbitPolynomial polynomial) const {
        Series<T> sum(log_A.last_power());
        const auto add_term = [&](const T& factor, int n) { // factor u^n
            Series<T> exponent(log_A.last_power());
            add_fraction(exponent, log_A, -n, 3);
            add_scaled(sum, exp(exponent), factor, n);
        };
        sum.add(0, 0, T(1));
        add_term(T(polynomial.second), 2);
        add_term(T(T(polynomial.third) * a), 3);
        add_term(T(T(polynomial.fourth) * a * a), 4);
        return log(sum);
    }

    static void add_fraction(Series<T>& sum, const Series<T>& terms, int numerator, int denominator) {
        add_scaled(sum, terms, fraction<T>(numerator, denominator));
    }

    T a;
    Series<T> log_A;
};

template <class T>
Series<T> log_effective_source(int parity, const T& spin, int last_power) {
    return log_effective_source(parity, RoundedOrbitSeries<T>(spin, last_power));
}

} // namespace pnmodes::detail
