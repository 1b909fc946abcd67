// Every term of a signal at eight times side by side.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "../../teukolsky/rows.hpp"
#include "terms.hpp"

namespace pnmodes::detail {

/// What the terms need to know of one time.
struct Instant {
    const PathSegment* segment;
    double u;
    Angles<double> phases;
};

class TermLanes {
public:
    using Eight = Complex<Row<double>>;

    /// Calls take(row, lagging e^(-i angle), leading e^(i angle)) for each term of a panel, with the instants in lanes.
    template <class Take>
    void for_each(const TermPanel& panel, std::span<const Instant, pack_width> instants, Take take) {
        Row<double> z;
        std::array<Eight, 3> turns;
        for (int i = 0; i < pack_width; ++i) {
            const auto& [segment, u, phases] = at(instants, i);
            lane(z, i) = panel.coordinate(u);
            const std::array three{cis(phases.phi), cis(phases.theta), cis(phases.r)};
            for (std::size_t j = 0; j < 3; ++j) lane(turns[j].re, i) = three[j].re, lane(turns[j].im, i) = three[j].im;
        }
        const std::array reach{panel.reach.m, panel.reach.k, panel.reach.n};
        for (std::size_t j = 0; j < 3; ++j) powers_[j].resize(2 * static_cast<std::size_t>(reach[j]) + 1);
        chebyshev_.resize(panel.terms);

        on_rows<double>([&]<class X>(std::type_identity<X>) __attribute__((always_inline)) {
            fill_chebyshev(X(z));
            for (std::size_t j = 0; j < 3; ++j) fill_powers(powers_[j], fetch_complex<X>(turns[j]));
            const auto power = [&](std::size_t j, int count) __attribute__((always_inline)) {
                return fetch_complex<X>(at(powers_[j], reach[j] + count));
            };
            for (std::size_t row = 0; row < panel.counts.size(); ++row) {
                Complex<X> lagging(X(0), X(0));
                Complex<X> leading = lagging;
                for (std::size_t j = 0; j < panel.terms; ++j) {
                    const TermAmplitudes& term = panel.series[row * panel.terms + j];
                    const X T(chebyshev_[j]);
                    lagging = lagging + Complex<X>(X(term.lagging.re), X(term.lagging.im)) * T;
                    leading = leading + Complex<X>(X(term.leading.re), X(term.leading.im)) * T;
                }
                const auto [m, k, n] = panel.counts[row];
                const Complex<X> turn = power(0, m) * power(1, k) * power(2, n);
                take(row, lagging * conj(turn), leading * turn);
            }
        });
    }

private:
    template <class X>
    [[gnu::always_inline]] void fill_chebyshev(const X& z) {
        X T(1);
        X before = z;
        for (Row<double>& stored : chebyshev_) {
            store(T, stored);
            const X next = (z + z) * T - before;
            before = T;
            T = next;
        }
    }

    /// With the power 0 in the middle.
    template <class X>
    [[gnu::always_inline]] static void fill_powers(std::vector<Eight>& powers, const Complex<X>& turn) {
        const std::size_t middle = powers.size() / 2;
        Complex<X> power(X(1), X(0));
        for (std::size_t j = 0; j <= middle; ++j, power = power * turn) {
            store(power, powers[middle + j]);
            store(conj(power), powers[middle - j]);
        }
    }

    std::vector<Row<double>> chebyshev_;
    std::array<std::vector<Eight>, 3> powers_;
};

} // namespace pnmodes::detail
