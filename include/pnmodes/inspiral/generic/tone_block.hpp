// The sum of many nearly steady tones over a block of N samples, from their values at 16 of those samples.
//
// Each tone goes to the bin b of the discrete Fourier transform that is nearest to its frequency. Divided by that bin's
// e^(2 pi i b j / N) it varies slowly with the sample j, so a polynomial through the 16 nodes holds it. The sum is
//   h(j) = sum over the nodes p of L_p(j) sum over b of e^(2 pi i b (j - j_p) / N) (the tones of bin b at j_p),
// with Lagrange's L_p. The inner sum is one fast transform for each node, however many tones there are.
#pragma once

#include <array>
#include <cmath>
#include <numbers>
#include <span>
#include <vector>

#include "../../teukolsky/rows.hpp"

namespace pnmodes::detail {

class ToneBlock {
public:
    using Eight = Complex<Row<double>>;
    static constexpr int node_count = 2 * pack_width;

    /// A tone whose phase strays no further from its chord has an error of 1e-10.
    static constexpr double most_bend = 0.3;

    /// A power of 2, from 64 on.
    explicit ToneBlock(std::size_t size) : size_(size), places_(size) {
        for (int p = 0; p < node_count; ++p) {
            const double share = (1 - std::cos(std::numbers::pi * p / (node_count - 1))) / 2;
            at(nodes_, p) = static_cast<std::size_t>(std::lround(share * static_cast<double>(size - 1)));
        }
        for (std::size_t b = 0; b < size; ++b) {
            roots_.push_back(cis(2 * std::numbers::pi * static_cast<double>(b) / static_cast<double>(size)));
            places_[b] = places_[b / 2] / 2 + (b % 2) * (size / 2); // its bits in reverse
        }
        for (int p = 0; p < node_count; ++p) {
            Half& half = at(halves_, p / pack_width);
            half.shifts.resize(size);
            half.weights.resize(size);
            for (std::size_t j = 0; j < size; ++j) {
                const Complex<double>& root = roots_[j * at(nodes_, p) % size];
                lane(half.shifts[places_[j]].re, p % pack_width) = root.re;
                lane(half.shifts[places_[j]].im, p % pack_width) = -root.im;
                lane(half.weights[j], p % pack_width) = lagrange(at(nodes_, p), j);
            }
        }
    }

    [[nodiscard]] std::size_t size() const { return size_; }

    /// The samples at which the tones are needed: Chebyshev's points, rounded.
    [[nodiscard]] const std::array<std::size_t, node_count>& nodes() const { return nodes_; }

    /// Where the bin of so many whole turns in a block lies.
    [[nodiscard]] std::size_t place(long turns) const { return places_[static_cast<std::size_t>(turns) & (size_ - 1)]; }

    /// Adds to each sample the share of the first or the second eight nodes. It uses up their bins.
    void add(std::size_t half, std::span<Eight> bins, std::span<Complex<double>> samples) const {
        const auto& [shifts, weights] = halves_[half];
        on_rows<double>([&]<class X>(std::type_identity<X>) __attribute__((always_inline)) {
            for (std::size_t b = 0; b < size_; ++b)
                store(fetch_complex<X>(bins[b]) * fetch_complex<X>(shifts[b]), bins[b]);
            for (std::size_t span = 1; span < size_; span *= 2) { // Cooley and Tukey's butterflies
                const std::size_t stride = size_ / (2 * span);
                for (std::size_t first = 0; first < size_; first += 2 * span) {
                    for (std::size_t j = first; j < first + span; ++j) {
                        const Complex<X> even = fetch_complex<X>(bins[j]);
                        const Complex<X> odd = times(roots_[(j - first) * stride], fetch_complex<X>(bins[j + span]));
                        store(even + odd, bins[j]);
                        store(even - odd, bins[j + span]);
                    }
                }
            }
            for (std::size_t j = 0; j < size_; ++j) {
                const Complex<X> shares = fetch_complex<X>(bins[j]) * X(weights[j]);
                samples[j] += Complex<double>(lane_sum(shares.re), lane_sum(shares.im));
            }
        });
    }

private:
    struct Half {
        std::vector<Eight> shifts;        // e^(-2 pi i b j_p / N), at the place of b
        std::vector<Row<double>> weights; // L_p(j)
    };

    [[nodiscard]] double lagrange(std::size_t node, std::size_t sample) const {
        const auto apart = [](std::size_t a, std::size_t b) { return static_cast<double>(a) - static_cast<double>(b); };
        double product = 1;
        for (const std::size_t other : nodes_) {
            if (other != node) product *= apart(sample, other) / apart(node, other);
        }
        return product;
    }

    std::size_t size_;
    std::array<std::size_t, node_count> nodes_{};
    std::vector<std::size_t> places_;
    std::vector<Complex<double>> roots_;
    std::array<Half, 2> halves_;
};

} // namespace pnmodes::detail
