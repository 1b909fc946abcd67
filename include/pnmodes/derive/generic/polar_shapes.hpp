// The source I of teukolsky/generic/source_average.hpp as a sum of products of a radial and a polar function, by
//   rho = sum over j of (-b cos(theta))^j / r^(j+1).
//
// The polar ones are taken along a great circle, where Wigner's rotation turns a harmonic into a short Fourier series
// in chi. Each of their coefficients is a series in x = 2 i omega, which stands in the place of w.
#pragma once

#include <vector>

#include "geodesic_series.hpp"
#include "mode_expansion.hpp"

namespace pnmodes::detail {

/// N^(2 - W_power) (-1 / r)^shift times a part of R, and V^W_power times a shape.
template <class C>
struct SourceTerm {
    int W_power, part, shift;
    FourierSeries<C> shape;
};

/// The share of the function (j, K) about the axis of the orbit in the function (j, m) about that of the hole. It is
/// Wigner's d^j_mK(-inclination), less the roots that the units of RationalHarmonics take out.
template <class C>
C rotation_share(int j, int m, int K, const Inclination<C>& tilt) {
    const auto times_factorial = [](C value, int n, int step) {
        for (int i = step == 1 ? 2 : 3; i <= n; i += step) value = value * C(i);
        return value;
    };
    const auto unit = [&](int order) {
        return times_factorial(times_factorial(C(equatorial_harmonic_sign(j, order)), j + order, 2), j - order, 2);
    };
    const auto half = [](C value, int whole) { return (value += C(whole)) / C(2); };
    const C cos_squared = half(tilt.x, 1); // of half the inclination
    const C sin_squared = half(C(-tilt.x), 1);
    const int odd = magnitude(m - K) % 2;
    C sum(0);
    for (int t = std::max(0, K - m); t <= std::min(j + K, j - m); ++t) {
        C divisor(alternating(t));
        for (const int n : {j + K - t, t, m - K + t, j - m - t}) divisor = times_factorial(divisor, n, 1);
        const int sines = (m - K - odd) / 2 + t;
        sum += power(sin_squared, sines) * power(cos_squared, j - odd - sines) / divisor;
    }
    return times_factorial(times_factorial(sum, j + m, 1), j - m, 1) * (odd != 0 ? half(tilt.z, 0) : C(1)) * unit(K) /
           unit(m);
}

/// All the terms of I that reach `terms` powers of the orbital speed.
template <class Algebra, class C = typename Algebra::Number>
std::vector<SourceTerm<C>> source_terms(const Algebra& algebra, const ModeExpansion<Algebra>& expansion, int m,
                                        const GeodesicSeries<C>& orbit, int terms) {
    using Fourier = FourierSeries<C>;
    using Series = DoubleSeries<C>;
    const Exponents order{x_order(terms), 1};

    // S2, S1 and S, each times (sin(theta) / eta)^(2 - its index), and times e^(-i m phi).
    EquatorialValues<Fourier> sums;
    for (int j = RationalHarmonics<int>{m}.lowest(); j < length(expansion.harmonic.shares); ++j) {
        Series share(C(0), {0, 0}, order);
        OrbitSeries<Algebra>::from_c(algebra, at(expansion.harmonic.shares, j)).for_each([&](int k, const auto& c) {
            share = share + Series(Algebra::number(c), {k, 0}, order);
        });
        for (int K = -j; K <= j && !share.is_zero(); ++K) {
            const Fourier turned(rotation_share(j, m, K, orbit.inclination) * share, -K);
            const auto times = [&](double whole) { return C(static_cast<int>(whole)) * turned; };
            const auto [S, S1, S2] = spherical_values({j, K});
            sums = {sums.S + times(S), sums.S1 + times(S1), sums.S2 + times(S2)};
        }
    }
    const Fourier b_eta = orbit.b * orbit.eta;
    const auto [S, S1, S2] = with_spheroidicity(sums, ratio<C>(-1, 2) * b_eta.shifted(1));

    using Radial = ModeExpansion<Algebra>;
    std::vector<SourceTerm<C>> all;
    const Fourier step = C(-orbit.b) * orbit.cosine;
    EquatorialValues<Fourier> here{S, S1, S2}; // times (-b cos(theta))^j
    EquatorialValues<Fourier> before;
    for (int j = 0; 2 * j - 1 < terms; ++j) {
        const int g = j == 0 ? 1 : 2;
        all.push_back({0, Radial::R, j, b_eta * before.S1 - ratio<C>(g, 2) * here.S2});
        all.push_back({1, Radial::R, j, C(-2 * j) * before.S1});
        all.push_back({1, Radial::DR, j + 1, C(g) * here.S1 + C(2 * j - 2) * (b_eta * before.S)});
        all.push_back({2, j == 0 ? Radial::first_DDR : Radial::later_DDR, j + 2, here.S});
        before = std::exchange(here, {step * here.S, step * here.S1, step * here.S2});
    }
    std::erase_if(
        all, [&](const SourceTerm<C>& term) { return term.shape.is_zero() || 2 * term.shift - term.W_power >= terms; });
    for (SourceTerm<C>& term : all) term.shape = C(alternating(term.shift)) * term.shape;
    return all;
}

} // namespace pnmodes::detail
