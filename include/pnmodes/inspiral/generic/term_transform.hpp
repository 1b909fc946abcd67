// The Fourier transform of a signal's two channels, in units of M, as a sum over the saddles of its terms.
//
// A term's frequency has a sign. At omega > 0, a term gives its integral at omega and the conjugate of that at -omega,
// so one whose frequency passes through 0 needs no care of its own.
#pragma once

#include <algorithm>
#include <memory>
#include <numeric>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "../../teukolsky/rows.hpp"
#include "saddles.hpp"

namespace pnmodes::detail {

class TermTransform {
public:
    static constexpr std::size_t block = 2048;

    explicit TermTransform(const GenericSignalParts& parts) : parts_(parts) {
        std::set<Counts> all;
        for (const TermPanel& panel : parts.terms->panels()) all.insert(panel.counts.begin(), panel.counts.end());
        const std::vector<std::pair<double, Angles<double>>> slopes = frequency_slopes();
        for (const Counts& counts : all) add_bands(counts, sweeps_of(counts, slopes));
    }

    /// Above this omega the transform is zero.
    [[nodiscard]] double upper_edge() const {
        double most = 0;
        for (const Band& band : bands_) most = std::max({most, -band.low, band.high});
        return most * (1 + 16 * epsilon<double>());
    }

    /// Writes the transforms at up to `block` frequencies omega >= 0.
    void operator()(std::span<const double> omegas, std::span<ChannelPair<double>> out) const {
        std::vector<std::size_t> order(omegas.size());
        std::iota(order.begin(), order.end(), std::size_t{0});
        std::ranges::sort(order, {}, [&](std::size_t i) { return omegas[i]; });
        std::vector<double> sorted;
        sorted.reserve(order.size());
        for (const std::size_t i : order) sorted.push_back(omegas[i]);
        std::vector<ChannelPair<double>> sums(omegas.size(), {Complex<double>(0), Complex<double>(0)});

        for (const Band& band : bands_) {
            for (const int sign : {1, -1}) {
                const auto first = std::ranges::lower_bound(sorted, sign > 0 ? band.low : -band.high);
                const auto last = std::upper_bound(first, sorted.end(), sign > 0 ? band.high : -band.low);
                if (first == last) continue;
                poll_interrupt();
                const auto offset = static_cast<std::size_t>(first - sorted.begin());
                add(band, sign, {first, last}, std::span(sums).subspan(offset));
            }
        }
        for (std::size_t i = 0; i < order.size(); ++i) out[order[i]] = sums[i];
    }

private:
    /// The frequencies at which a term has one lone saddle, or the pair of a caustic.
    struct Band {
        Counts counts;
        double low, high;
        Sweep sweep;
        std::optional<Caustic> caustic = {};
        double nearest = 0; // the zeta from which a caustic is continued
    };

    /// Those of the three frequencies, on points of the trajectory that lie closer than any two turns that matter.
    [[nodiscard]] std::vector<std::pair<double, Angles<double>>> frequency_slopes() const {
        const double first = point_at(parts_.path, 0).u();
        const double last = point_at(parts_.path, parts_.path.end().time).u();
        const int count = 16 + static_cast<int>(20 * std::abs(last - first));
        std::vector<std::pair<double, Angles<double>>> slopes;
        for (int i = 0; i <= count; ++i) {
            const double u = std::lerp(first, last, 1.0 * i / count);
            const auto [segment, share] = point_at_u(parts_.path.path(), u);
            slopes.emplace_back(u, segment->frequency_slopes(share));
        }
        return slopes;
    }

    [[nodiscard]] std::vector<Sweep> sweeps_of(const Counts& counts,
                                               const std::vector<std::pair<double, Angles<double>>>& slopes) const {
        const TermHistory term(parts_, counts);
        std::vector<Sweep> sweeps;
        const auto sweep_to = [&](double u) {
            const double from = sweeps.empty() ? slopes[0].first : sweeps.back().to;
            const Sweep sweep{from, u, term.frequency(from).value, term.frequency(u).value};
            if (sweep.first_omega != sweep.last_omega) sweeps.push_back(sweep);
        };
        for (std::size_t i = 1; i < slopes.size(); ++i) {
            const double before = counts.of(slopes[i - 1].second);
            if ((before > 0) == (counts.of(slopes[i].second) > 0)) continue;
            const auto u_at = [&](double share) { return std::lerp(slopes[i - 1].first, slopes[i].first, share); };
            const auto tangent = [&](double share) {
                return Tangent<double>{(before > 0 ? -1 : 1) * term.frequency(u_at(share)).slope, 0};
            };
            sweep_to(u_at(find_root(tangent, 0.0, 1.0, 0.5, 1e-9 * std::abs(before))));
        }
        sweep_to(slopes.back().first);
        return sweeps;
    }

    /// A caustic takes its share of the sweeps on both sides: at most half of one that ends in another.
    void add_bands(const Counts& counts, const std::vector<Sweep>& sweeps) {
        const TermHistory term(parts_, counts);
        const auto add_band = [&](double from, double to, const Sweep& sweep) -> Band& {
            return bands_.emplace_back(Band{counts, std::min(from, to), std::max(from, to), sweep});
        };
        double from = sweeps.empty() ? 0 : sweeps[0].first_omega;
        for (std::size_t i = 0; i < sweeps.size(); ++i) {
            const Sweep& sweep = sweeps[i];
            double to = sweep.last_omega;
            if (i + 1 < sweeps.size()) {
                const Caustic caustic(term, sweep, sweeps[i + 1]);
                const double lit =
                    std::min({Caustic::lightest, caustic.zeta_at(sweep.first_omega) / (i > 0 ? 2 : 1),
                              caustic.zeta_at(sweeps[i + 1].last_omega) / (i + 2 < sweeps.size() ? 2 : 1)});
                if (lit > 0.01) {
                    to = caustic.omega_at(lit);
                    Band& band =
                        add_band(caustic.omega_at(Caustic::darkest), std::nextafter(to, sweep.last_omega), sweep);
                    band.caustic = caustic;
                    band.nearest = std::min(lit / 3, 0.2);
                }
            }
            add_band(from, to, sweep);
            from = to;
        }
    }

    static void add_to(ChannelPair<double>& sums, int sign, const ChannelPair<double>& integral) {
        for (std::size_t c = 0; c < 2; ++c) sums[c] += sign > 0 ? integral[c] : conj(integral[c]);
    }

    void add(const Band& band, int sign, std::span<const double> omegas, std::span<ChannelPair<double>> sums) const {
        const TermHistory term(parts_, band.counts);
        if (band.caustic) {
            for (std::size_t i = 0; i < omegas.size(); ++i)
                add_to(sums[i], sign, (*band.caustic)(term, sign * omegas[i], band.nearest));
            return;
        }
        const auto saddle_at = [&](double omega) {
            Saddle saddle = term.saddle(band.sweep, sign * omega);
            saddle.phase += (TermHistory::rises(band.sweep) ? 1 : -1) * std::numbers::pi / 4;
            return saddle;
        };
        add_saddles(saddle_at, sign, omegas, sums);
    }

    /// Over many frequencies, short polynomials stand in for the saddle.
    template <class Saddles>
    void add_saddles(const Saddles& saddle_at, int sign, std::span<const double> omegas,
                     std::span<ChannelPair<double>> sums) const {
        if (length(omegas) <= 3 * fitter_.terms() || omegas.front() == omegas.back()) {
            for (std::size_t i = 0; i < omegas.size(); ++i) add_to(sums[i], sign, saddle_at(omegas[i]).value());
            return;
        }
        const Panel<double> fit =
            fitter_.fit(omegas.front(), omegas.back(), [&](const Panel<double>&, double omega, std::span<double> out) {
                const auto [phase, pair] = saddle_at(omega);
                std::ranges::copy(std::array{phase, pair[0].re, pair[0].im, pair[1].re, pair[1].im}, out.begin());
            });
        const double allowed = std::min(parts_.tolerance, 1e-5) / 8;
        const double size = fit.peak(1) + fit.peak(2) + fit.peak(3) + fit.peak(4);
        if (size == 0) return;
        if (fit.tail(0) <= std::max(allowed, 8 * epsilon<double>() * fit.peak(0)) &&
            fit.tail(1) + fit.tail(2) + fit.tail(3) + fit.tail(4) <= allowed * size)
            return add_fitted(fit, sign, omegas, sums);
        const std::size_t half = omegas.size() / 2;
        add_saddles(saddle_at, sign, omegas.first(half), sums);
        add_saddles(saddle_at, sign, omegas.subspan(half), sums.subspan(half));
    }

    static void add_fitted(const Panel<double>& fit, int sign, std::span<const double> omegas,
                           std::span<ChannelPair<double>> sums) {
        std::array<std::vector<double>, 5> powers;
        std::ranges::transform(fit.series, powers.begin(), in_powers<double>);
        powers[0][0] = std::remainder(powers[0][0], 2 * std::numbers::pi);
        const double middle = (fit.start + fit.end) / 2;
        const double scale = 2 / (fit.end - fit.start);
        on_rows<double>([&]<class X>(std::type_identity<X>) __attribute__((always_inline)) {
            for (std::size_t first = 0; first < omegas.size(); first += pack_width) {
                const std::size_t count = std::min<std::size_t>(pack_width, omegas.size() - first);
                Row<double> points;
                for (std::size_t i = 0; i < pack_width; ++i) points.numbers[i] = omegas[first + std::min(i, count - 1)];
                const X z = (X(points) - X(middle)) * X(scale);
                const Complex<X> turn = conj(lane_rotation(horner(powers[0], z)));
                for (std::size_t c = 0; c < 2; ++c) {
                    const Complex<X> term =
                        Complex<X>(horner(powers[2 * c + 1], z), horner(powers[2 * c + 2], z)) * turn;
                    const auto re = term.re.numbers();
                    const auto im = (term.im * X(sign)).numbers();
                    for (std::size_t i = 0; i < count; ++i) sums[first + i][c] += Complex<double>(re[i], im[i]);
                }
            }
        });
    }

    GenericSignalParts parts_;
    std::vector<Band> bands_;
    ChebyshevFitter<double> fitter_{8, 5};
};

} // namespace pnmodes::detail
