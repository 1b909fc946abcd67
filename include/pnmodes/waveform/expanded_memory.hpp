// The memory of memory/memory.hpp, expanded in v from the series of the modes.
#pragma once

#include <map>
#include <vector>

#include "../core/memory_weight.hpp"
#include "../core/mode.hpp"
#include "../orbits/circular_series.hpp"

namespace pnmodes::detail {

template <class W>
class ExpandedMemory {
public:
    explicit ExpandedMemory(int last_power) : last_power_(last_power) {}

    /// h_lm / v^2, up to a phase that the modes of one m share.
    void add(Mode mode, const Series<Complex<W>>& series) {
        std::vector<Series<Complex<W>>>& modes = by_m_[mode.m];
        modes.resize(std::max(modes.size(), static_cast<std::size_t>(mode.l - std::max(mode.m, 2)) + 1));
        at(modes, mode.l - std::max(mode.m, 2)) = series;
    }

    /// What the memory adds to h+ / v^2. The horizon flux is given over v^10.
    [[nodiscard]] Series<W> plus(const W& theta, const W& spin, const Series<W>& horizon_flux) const {
        const int l_max = last_power_ + 4; // h_l0 starts at v^(l - 2)
        std::vector<W> weights(static_cast<std::size_t>(l_max) + 1, W(0));
        for (int l = 2; l <= l_max; l += 2)
            at(weights, l) = memory_normalization(l, pi<W>()) * polar_harmonic(-2, l, 0, theta);
        Series<W> flux = weighted_flux({W(1)});
        add_scaled(flux, horizon_flux, W(1));
        const W leading = flux.coefficient(0);
        if (!(leading > W(0))) fail("ExpandedWaveform", {"the memory needs the mode (2, 2)"});

        Series<W> normalized(last_power_);
        add_scaled(normalized, flux, W(W(1) / leading));
        Series<W> exponent(last_power_);
        add_scaled(exponent, log(normalized), W(-1));
        Series<W> energy_slope(last_power_); // -(dE/dv) / v
        exp(log_effective_source(0, spin, last_power_ + 2)).for_each([&](int k, int, const W& c) {
            if (k >= 2) energy_slope.add(k - 2, 0, W(-c * W(k) / leading));
        });

        Series<W> result(last_power_);
        product(product(weighted_flux(weights), exp(exponent), last_power_), energy_slope, last_power_)
            .for_each([&](int k, int j, W c) {
                for (c = c / W(k + 2); j >= 0; c = c * W(-j--) / W(k + 2)) result.add(k, j, c); // by parts
            });
        return result;
    }

private:
    /// The flux over v^10, weighted by the sum of weights[l] P_l(cos theta).
    [[nodiscard]] Series<W> weighted_flux(const std::vector<W>& weights) const {
        Series<W> sum(last_power_);
        for (const auto& [m, modes] : by_m_) {
            const CosineMatrix<W> cosine(m, length(modes) + length(weights));
            const W scale = W(m * m) / (W(8) * pi<W>());
            for (std::size_t j = 0; j < modes.size(); ++j) {
                std::vector<W> unit(modes.size(), W(0));
                unit[j] = scale;
                const auto rows = legendre_products(unit, length(weights) - 1, cosine);
                Series<Complex<W>> partners(last_power_);
                for (std::size_t k = 0; k < modes.size(); ++k) {
                    W share(0);
                    for (std::size_t l = 0; l < weights.size(); ++l) share += weights[l] * rows[l][k];
                    modes[k].for_each([&](int n, int i, const Complex<W>& c) { partners.add(n, i, conj(c) * share); });
                }
                product(modes[j], partners, last_power_).for_each([&](int n, int i, const Complex<W>& c) {
                    sum.add(n, i, c.re);
                });
            }
        }
        return sum;
    }

    int last_power_;
    std::map<int, std::vector<Series<Complex<W>>>> by_m_;
};

} // namespace pnmodes::detail
