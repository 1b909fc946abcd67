// The source of a bound orbit, averaged over Mino time. With D = d/dr - iK/Delta, rho = 1 / (r + i a cos(theta)) and
// g = 2 r rho - 1, a solution R of the radial equation is weighted by
//   I = -N^2 (g S2 - 2 rho i a sin S1) R / 2
//       + N W ((g S1 + 2 (r rho - 1) rho i a sin S) DR - 2 r rho^2 S1 R)
//       - W^2 S (g D^2 R - 2 rho DR) / 2,
// where N and W are those of orbit_nodes.hpp. In the equator, at one radius, this is the {R} of source_term.hpp.
// r and theta meet only in rho, whose expansion is short. So the polar average is taken first, term by term.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "../../math/spheroidal.hpp"
#include "orbit_nodes.hpp"
#include "radial_samples.hpp"

namespace pnmodes::detail {

/// The five polar factors of I.
template <class X>
struct PolarFactors {
    X S2, sin_S1, W_S1, W_sin_S, WW_S; // each sin comes with its i a
};

/// Their averages with the phase and with (-i)^j cos(j chi), for radial_width harmonics side by side.
template <class T>
struct PolarAverage {
    std::vector<PolarFactors<Complex<Row<T>>>> moments;
    Row<T> size_of_S2, size_of_W_S1, size_of_WW_S; // the averages of their moduli, which set the rounding errors
};

template <class T, class F, class W = Wide<T>>
PolarAverage<T> polar_average(const OrbitNodes<T, F>& orbit, int count, const W& omega, int m, int k,
                              std::span<const Spheroidal<T>> harmonics) {
    const int lowest = std::max(2, magnitude(m));
    int first = harmonics[0].first;
    int last = 0;
    for (const Spheroidal<T>& S : harmonics) first = std::min(first, S.first), last = std::max(last, S.last());
    std::vector<Row<T>> coefficients(static_cast<std::size_t>(last - first) + 1);
    for (int j = first; j <= last; ++j) {
        for (int i = 0; i < radial_width<T>; ++i)
            lane(at(coefficients, j - first), i) = at(harmonics, i).coefficient(j);
    }
    const std::vector<PolarNode<T>>& nodes = orbit.polar(count);
    const auto& spherical = orbit.harmonics(count, m, last);
    std::vector<Complex<T>> turns;
    turns.reserve(nodes.size());
    for (const PolarNode<T>& node : nodes) turns.push_back(rounded_cis<T>(node.phase(omega, m, k)) * node.weight);
    const auto a = static_cast<T>(orbit.orbit().spin);
    const auto c = static_cast<T>(W(static_cast<W>(orbit.orbit().spin) * omega));

    PolarAverage<T> average{
        std::vector<PolarFactors<Complex<Row<T>>>>(static_cast<std::size_t>(orbit.rank())), {}, {}, {}};
    on_rows<T>([&]<class X>(std::type_identity<X>) __attribute__((always_inline)) {
        std::array<X, 3> sizes{X(0), X(0), X(0)};
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            const PolarNode<T>& node = nodes[i];
            EquatorialValues<X> sums{X(0), X(0), X(0)};
            for (int j = first; j <= last; ++j) {
                const X b(at(coefficients, j - first));
                const EquatorialValues<T>& Y = at(spherical[i], j - lowest);
                sums = {X(sums.S + b * X(Y.S)), X(sums.S1 + b * X(Y.S1)), X(sums.S2 + b * X(Y.S2))};
            }
            const auto [S, S1, S2] = with_spheroidicity(sums, X(T(c * node.sine)));

            // The phase times 1, W and W^2, summed over both signs of dtheta/dlambda.
            const Complex<T> down = turns[i] * node.W_down;
            const Complex<T> plain(T(turns[i].re + turns[i].re));
            const Complex<T> once(T(0), T(down.im + down.im));
            const Complex<T> twice(T(T(2) * (down * node.W_down).re));
            const Complex<T> ia_sine(T(0), T(a * node.sine));
            const auto times = [](const Complex<T>& z, const X& x) __attribute__((always_inline)) {
                return Complex<X>(X(X(z.re) * x), X(X(z.im) * x));
            };
            const PolarFactors<Complex<X>> here{times(plain, S2), times(plain * ia_sine, S1), times(once, S1),
                                                times(once * ia_sine, S), times(twice, S)};
            for (int j = 0; j < orbit.rank(); ++j) {
                PolarFactors<Complex<Row<T>>>& moment = at(average.moments, j);
                const X cosine(at(node.cosines, j));
                const auto add = [&](Complex<Row<T>>& sum, const Complex<X>& term) __attribute__((always_inline)) {
                    store(i == 0 ? term * cosine : fetch_complex<X>(sum) + term * cosine, sum);
                };
                add(moment.S2, here.S2);
                add(moment.sin_S1, here.sin_S1);
                add(moment.W_S1, here.W_S1);
                add(moment.W_sin_S, here.W_sin_S);
                add(moment.WW_S, here.WW_S);
            }
            const X weight(T(node.weight + node.weight));
            const X speed(one_norm(node.W_down));
            sizes = {X(sizes[0] + weight * abs(S2)), X(sizes[1] + weight * speed * abs(S1)),
                     X(sizes[2] + weight * speed * speed * abs(S))};
        }
        store(sizes[0], average.size_of_S2);
        store(sizes[1], average.size_of_W_S1);
        store(sizes[2], average.size_of_WW_S);
        for (int j = 1; j < orbit.rank(); ++j) {
            auto& [S2, sin_S1, W_S1, W_sin_S, WW_S] = at(average.moments, j);
            const Complex<T> turn = quarter_turns(Complex<T>(1), -j);
            for (Complex<Row<T>>* moment : {&S2, &sin_S1, &W_S1, &W_sin_S, &WW_S})
                store(detail::times(turn, fetch_complex<X>(*moment)), *moment);
        }
    });
    return average;
}

/// The average of I over the whole orbit, for one of the two waves.
template <class X>
struct WaveAverage {
    Complex<X> sum;
    Complex<X> difference; // from the rule with every other node
    X size;                // the sum of the sizes of the terms
};

/// Those of R^in = Delta^2 e^(-i chi) F and of R^up = e^(i chi) G.
template <class T, class W = Wide<T>>
std::array<WaveAverage<Row<T>>, 2> radial_average(const std::vector<RadialNode<T>>& nodes, const PolarAverage<T>& polar,
                                                  const T& a, const W& wide_omega, int m, int n, const Row<T>& lambdas,
                                                  const RadialSamples<T>& F, const RadialSamples<T>& G) {
    std::vector<std::array<Complex<T>, 2>> turns; // of the orbit, and e^(i chi)
    turns.reserve(nodes.size());
    for (const RadialNode<T>& node : nodes) {
        turns.push_back({rounded_cis<T>(node.phase(wide_omega, m, n)) * node.weight,
                         rounded_cis<T>(W(wide_omega * node.tortoise - W(m) * node.twist))});
    }
    const auto omega = static_cast<T>(wide_omega);
    std::array<WaveAverage<Row<T>>, 2> result{};
    on_rows<T>([&]<class X>(std::type_identity<X>) __attribute__((always_inline)) {
        using Z = Complex<X>;
        const Z zero(X(0), X(0));
        std::array<WaveAverage<X>, 2> averages{{{zero, zero, X(0)}, {zero, zero, X(0)}}};
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            const RadialNode<T>& node = nodes[i];
            PolarFactors<Z> rho{zero, zero, zero, zero, zero}; // each factor averaged with rho
            Z rho_rho_W_S1 = zero;
            Z rho_rho_W_sin_S = zero;
            for (std::size_t j = 0; j < std::min(node.expansion.size(), polar.moments.size()); ++j) {
                const auto& moment = polar.moments[j];
                const X first(node.expansion[j][0]);
                const X second(node.expansion[j][1]);
                const Z W_S1 = fetch_complex<X>(moment.W_S1);
                const Z W_sin_S = fetch_complex<X>(moment.W_sin_S);
                rho = {rho.S2 + fetch_complex<X>(moment.S2) * first,
                       rho.sin_S1 + fetch_complex<X>(moment.sin_S1) * first, rho.W_S1 + W_S1 * first,
                       rho.W_sin_S + W_sin_S * first, rho.WW_S + fetch_complex<X>(moment.WW_S) * first};
                rho_rho_W_S1 = rho_rho_W_S1 + W_S1 * second;
                rho_rho_W_sin_S = rho_rho_W_sin_S + W_sin_S * second;
            }
            const auto& plain = polar.moments[0];
            const X two(2);
            const X two_r(T(node.r + node.r));
            const Z of_NN = rho.S2 * two_r - fetch_complex<X>(plain.S2) - rho.sin_S1 * two;
            const Z of_N_DR = (rho.W_S1 + rho_rho_W_sin_S) * two_r - fetch_complex<X>(plain.W_S1) - rho.W_sin_S * two;
            const Z of_DDR = rho.WW_S * two_r - fetch_complex<X>(plain.WW_S);

            // The phase times 1, N and N^2, summed over both signs of dr/dlambda.
            const auto& [turn, wave] = turns[i];
            const T both = turn.re + turn.re;
            const Complex<T> N = turn * node.N_out + conj(turn) * node.N_in;
            const Complex<T> NN = turn * T(node.N_out * node.N_out) + conj(turn) * T(node.N_in * node.N_in);

            // Delta D^2 R = (Delta' - 2iK) DR + (lambda + 6 i omega r) R
            const T over_Delta = T(1) / node.Delta;
            const T K = (node.r * node.r + a * a) * omega - a * T(m);
            const Complex<T> damping(T(T(2) * (node.r - T(1)) * over_Delta), T(T(-2) * K * over_Delta));
            const Z potential(X(X(lambdas) * X(over_Delta)), X(T(T(6) * omega * node.r * over_Delta)));
            const Z second = of_DDR * X(turn.re);
            const Z of_R = times(NN * T(-0.5), of_NN) - times(N, rho_rho_W_S1 * two_r) - second * potential;
            const Z of_DR = times(N, of_N_DR) + rho.WW_S * X(both) - times(damping, second);

            const T largest = node.weight * std::max(node.N_out, node.N_in);
            const X size_of_DR = X(polar.size_of_W_S1) * X(T(largest + largest)) +
                                 X(polar.size_of_WW_S) * X(T(node.weight * one_norm(damping)));
            const X size_of_R = X(polar.size_of_S2) * X(T(largest * largest / node.weight)) +
                                X(polar.size_of_WW_S) * X(node.weight) * one_norm(potential);
            const auto add = [&](WaveAverage<X>& average, const Complex<T>& factor, const Z& R,
                                 const Z& DR) __attribute__((always_inline)) {
                const Z term = times(factor, of_R * R + of_DR * DR);
                average = {
                    average.sum + term, i % 2 == 0 ? average.difference + term : average.difference - term,
                    X(average.size + X(one_norm(factor)) * (size_of_R * one_norm(R) + size_of_DR * one_norm(DR)))};
            };
            const Z in = fetch_complex<X>(F[i].value);
            const Complex<T> in_rate(T(damping.re + damping.re), damping.im);
            add(averages[0], conj(wave) * T(node.Delta * node.Delta), in,
                fetch_complex<X>(F[i].slope) * X(omega) + times(in_rate, in));
            add(averages[1], wave, fetch_complex<X>(G[i].value), fetch_complex<X>(G[i].slope) * X(omega));
        }
        for (std::size_t w = 0; w < 2; ++w) {
            store(averages[w].sum, result[w].sum);
            store(averages[w].difference, result[w].difference);
            store(averages[w].size, result[w].size);
        }
    });
    return result;
}

} // namespace pnmodes::detail
