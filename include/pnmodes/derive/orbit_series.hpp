// The orbit of orbits/circular.hpp as series in w = i v, where b = i a.
#pragma once

#include "../orbits/circular_series.hpp"
#include "../teukolsky/source_term.hpp"
#include "transcendental.hpp"

namespace pnmodes::detail {

/// It is an Expansion for log_effective_source.
template <class Algebra>
struct OrbitSeries {
    using Field = typename Algebra::Field;
    using Series = AlgebraicSeries<Algebra>;

    /// Each to `terms` significant terms.
    OrbitSeries(const Algebra& algebra, int terms)
        : b(Series::term(algebra.ia())), kappa(Series::term(algebra.kappa())),
          A((Series(1) - b.shifted(3)).truncated(terms)), log_A(relative_log(A)),
          log_size(log_A * Series(2) / Series(3)), inverse_r(-exp(-log_size).shifted(2)), au3((Series(1) - A) / A) {}

    [[nodiscard]] Series log_of(OrbitPolynomial polynomial) const {
        const auto [second, third, fourth] = polynomial;
        return relative_log(Series(1) + Series(second) * inverse_r + Series(third) * au3 -
                            Series(fourth) * b * b * inverse_r * inverse_r);
    }
    static void add_fraction(Series& sum, const Series& terms, int numerator, int denominator) {
        sum = sum + terms * Series(numerator) / Series(denominator);
    }

    /// ln(dt/dtau)
    [[nodiscard]] Series log_time_dilation() const { return -(log_A + log_of(gap_polynomial) / Series(2)); }

    /// (r - r_+) / r for `sign` = 1, and (r - r_-) / r for -1.
    [[nodiscard]] Series beyond_horizon(int sign) const {
        return Series(1) - (Series(1) + Series(sign) * kappa) * inverse_r;
    }

    [[nodiscard]] Series f() const { return beyond_horizon(1) * beyond_horizon(-1); }

    /// ln((r - r_+) / (r - r_-)) / kappa, whose derivative in r is 2 / Delta.
    [[nodiscard]] Series log_horizons() const {
        const Series slope = inverse_r.map([](int k, const Field& c) { return Field(c * k); }) * Series(-2) / f();
        return slope.map([](int k, const Field& c) { return Field(c / k); });
    }

    [[nodiscard]] SourcePoint<Series> point(int m) const {
        const Series i_Omega_r = exp(log_size).shifted(1);
        return {inverse_r, f(), b, A, Series(m) * i_Omega_r, i_Omega_r - b * A * inverse_r, m};
    }

    /// A series in x = i epsilon = -2 m w^3.
    template <class C>
    static PowerSeries<C> from_x(const PowerSeries<C>& series, int m) {
        return series.substituted(Field(-2 * m), 3);
    }

    /// A rational series in c = a omega = -b x / 2, as one in x.
    static Series from_c(const Algebra& algebra, const PowerSeries<typename Algebra::Rational>& series) {
        const Field factor(algebra.ia() / -2);
        const Series result = series.map([&](int k, const auto& c) { return Field(Field(c) * power(factor, k)); });
        return algebra.has_spin() ? result : result.with_order(Series::exact);
    }

    Series b, kappa;
    Series A; // 1 - a Omega
    Series log_A;
    Series log_size; // ln(r v^2)
    Series inverse_r;
    Series au3; // a / r^(3/2)
};

} // namespace pnmodes::detail
