// The amplitudes and the fluxes of the orbits with one spin and one inclination, as series in w = i u and e.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "harmonic_series.hpp"

namespace pnmodes::detail {

/// What every inclination shares. The modes are derived when they are first needed.
template <class Algebra>
class ModeExpansions {
public:
    template <class Spin>
    explicit ModeExpansions(const Spin& spin) : algebra(spin) {}

    [[nodiscard]] const ModeExpansion<Algebra>& operator()(Mode mode, Wave wave, int terms) const {
        if (!algebra.has_spin()) mode.m = 0; // then nothing in it depends on m
        return known_.get({mode, wave, terms}, [&] { return ModeExpansion<Algebra>(algebra, mode, wave, terms); });
    }

    Algebra algebra;

private:
    SharedMap<std::tuple<Mode, Wave, int>, ModeExpansion<Algebra>> known_;
};

/// How many powers of u the source of a spheroidal harmonic lacks at least. On a great circle it has |K| <= l, and
/// each further turn costs a / r.
constexpr int source_delay(int l, int K) { return std::max(2 * (magnitude(K) - l), magnitude(l + K) % 2); }

/// The least power of u in dE/dt / omega of a harmonic, but for twice its source_delay.
inline int flux_rate_power(int l, TurnCounts turns, Wave wave, bool has_spin) {
    const int frequency = turns.frequency_power();
    if (wave == Wave::radiated) return frequency + 2 * l * (frequency - 2);
    return 4 * l + 4 + (has_spin && turns.m != 0 ? 0 : frequency);
}

/// The fluxes of E, L and Q. That of L lacks a factor i.
template <class C>
using ThreeFluxes = std::array<SymbolicDoubleSeries<C>, 3>;

template <class Algebra>
class OrbitExpansion {
    using C = typename Algebra::Number;
    using Series = DoubleSeries<C>;
    using Symbolic = SymbolicDoubleSeries<C>;
    using Harmonic = HarmonicSeries<Algebra>;

public:
    /// For sources to `terms` powers of w, and for results through e^e_last. A flux needs half the reach of an
    /// amplitude.
    OrbitExpansion(const ModeExpansions<Algebra>& modes, const Inclination<C>& tilt, int terms, int e_last,
                   bool for_fluxes)
        : modes_(modes), algebra_(modes.algebra), terms_(terms), e_last_(e_last),
          orbit_(Algebra::number(algebra_.ia()), tilt, terms,
                 {e_last + 1, for_fluxes ? e_last / 2 : e_last, for_fluxes ? e_last / 2 : e_last}),
          radius_powers_(e_last + 1) {}

    [[nodiscard]] const GeodesicSeries<C>& orbit() const { return orbit_; }
    [[nodiscard]] const ModeExpansions<Algebra>& modes() const { return modes_; }
    [[nodiscard]] int e_last() const { return e_last_; }

    /// Whether the orbit can have anything at this l, m and K.
    [[nodiscard]] bool may_have(int l, int m, int K) const {
        if (vanishes(orbit_.inclination.z)) {
            C difference = orbit_.inclination.x * C(m);
            return vanishes(difference += C(-K));
        }
        return algebra_.has_spin() || magnitude(K) <= l;
    }

    /// The powers of w that the source of l needs for amplitudes through w^last, if it has no delay.
    static int amplitude_terms(int l, TurnCounts turns, int last) {
        return last + 1 - l * (turns.frequency_power() - 2);
    }

    /// The spherical A / (pi y_l) for each l, through w^last. It lacks the sign (-1)^m of x < 0.
    [[nodiscard]] std::vector<Symbolic> amplitudes(std::span<const int> degrees, TurnCounts turns, int last) const {
        const int frequency = turns.frequency_power();
        std::map<int, int> wanted; // the spheroidal l, and the terms that each needs
        for (const int l : degrees) {
            for (int j = std::max(turns.m, 2); j <= last; ++j) {
                const int terms = amplitude_terms(j, turns, last) - frequency * magnitude(j - l);
                if (terms > source_delay(j, turns.K) && may_have(j, turns.m, turns.K) &&
                    (j == l || algebra_.has_spin()))
                    wanted[j] = std::max(wanted[j], terms);
            }
        }
        std::vector<Symbolic> result(degrees.size());
        if (wanted.empty() || turns.is_static(algebra_.has_spin()) || magnitude(turns.n) > e_last_) return result;

        const int most = std::ranges::max_element(wanted, {}, [](const auto& entry) { return entry.second; })->second;
        const Exponents order{last + 1, e_last_ + 1};
        Harmonic harmonic(algebra_, orbit_, radius_powers_, turns, phases(turns, most), {most, order.e});
        for (const auto& [j, terms] : wanted) {
            const auto& [mode, mean] =
                source_mean(harmonic, {j, turns.m}, Wave::radiated, std::min(terms_, last + 1 - j), turns.K, terms);
            const int first = j * (frequency - 2);
            // x^j p^(j+2) is x^j (-1)^j / w^(2j + 4).
            const Series scale = C(alternating(j)) * orbit_.inverse_Gamma.shifted({-2 * j - 4, 0});
            const int reach = terms - source_delay(j, turns.K);
            const Symbolic front =
                product(harmonic.at_frequency(mode[harmonic.sign].amplitude, j, j * frequency + reach), scale,
                        {first + reach, order.e - magnitude(turns.n)});
            const Symbolic spheroidal = product(front, mean, {first + terms, order.e});
            for (std::size_t i = 0; i < degrees.size(); ++i) {
                const int l = degrees[i];
                if (frequency * magnitude(j - l) + first + source_delay(j, turns.K) > last) continue;
                const auto share = mode.harmonic.weight_in_spherical(l);
                std::map<int, C> coefficients;
                OrbitSeries<Algebra>::from_c(algebra_, share).for_each([&](int k, const auto& c) {
                    coefficients.emplace(k, Algebra::number(c));
                });
                const Series factor =
                    harmonic.at_frequency(coefficients, 0, order.w - first - source_delay(j, turns.K));
                if (!factor.is_zero()) add_to(result[i], product(spheroidal, factor, order));
            }
        }
        for (Symbolic& amplitude : result) amplitude = harmonic.with_explicit_logarithms(amplitude, order);
        return result;
    }

    /// The powers of w that the source of l needs for dE/dt / omega through w^last, or 0 if it adds nothing.
    [[nodiscard]] int flux_terms(int l, TurnCounts turns, Wave wave, int last) const {
        const int terms = last + 1 - flux_rate_power(l, turns, wave, algebra_.has_spin());
        const int delay = source_delay(l, turns.K);
        const bool is_there =
            !turns.is_static(algebra_.has_spin()) && 2 * magnitude(turns.n) <= e_last_ && may_have(l, turns.m, turns.K);
        return is_there && terms > 2 * delay ? terms - delay : 0;
    }

    /// The most that any harmonic of a mode needs.
    [[nodiscard]] int flux_table_terms(Mode mode, Wave wave, int last) const {
        return std::min(terms_, last + 1 - flux_rate_power(mode.l, {mode.m, 1, 0}, wave, algebra_.has_spin()));
    }

    /// The fluxes of one signed harmonic, summed over some l, as far as dE/dt / omega through w^last gives them.
    [[nodiscard]] ThreeFluxes<C> fluxes(std::span<const int> degrees, TurnCounts turns, Wave wave, int last) const {
        int most = 0;
        for (const int l : degrees) most = std::max(most, flux_terms(l, turns, wave, last));
        if (most == 0) return {};
        const int n = magnitude(turns.n);
        const Exponents order{last + 1, e_last_ + 1};
        Harmonic harmonic(algebra_, orbit_, radius_powers_, turns, phases(turns, most), {most, order.e - n});

        const RationalHarmonics<typename Algebra::Rational> basis{turns.m};
        Symbolic rate; // dE/dt / (i omega)
        for (const int l : degrees) {
            const int terms = flux_terms(l, turns, wave, last);
            if (terms == 0) continue;
            const auto& [mode, mean] =
                source_mean(harmonic, {l, turns.m}, wave, flux_table_terms({l, turns.m}, wave, last), turns.K, terms);
            const int delay = source_delay(l, turns.K);
            const Symbolic square = product(mean, complex_conjugate<Algebra>(mean), {terms + delay, order.e});
            const int p_powers = 4 * mode.r_power - 8; // p^(2 r_power) / Gamma^2 starts at w^-p_powers
            const Symbolic weight =
                harmonic.at_frequency(mode[harmonic.sign].flux, 2 * mode.x_power + 1, order.w + p_powers - 2 * delay);
            const C factor =
                Algebra::number(typename Algebra::Field(basis.unit_squared(l))) * C(2 * alternating(mode.x_power));
            Symbolic own = product(weight, square, {order.w + p_powers, order.e});
            for (auto& [monomial, series] : own) series = factor * series.shifted({-p_powers, 0});
            add_to(rate, own);
        }
        const Series over_Gamma = orbit_.inverse_Gamma.shifted({-4, 0});
        rate = harmonic.with_explicit_logarithms(product(rate, over_Gamma * over_Gamma, order), order);
        return {product(rate, harmonic.i_omega, {order.w + 3, order.e}),
                product(rate, Series(C(turns.m), {0, 0}, {}), order),
                product(rate, carter_weight(turns, harmonic.i_omega), {order.w - 1, order.e})};
    }

private:
    [[nodiscard]] const std::array<FourierSeries<C>, 2>& phases(TurnCounts turns, int terms) const {
        return phases_.get({turns.m, turns.K, terms},
                           [&] { return Harmonic::shared_phases(orbit_, turns.m, turns.K, terms); });
    }

    /// A mode is derived once, to the `table_terms` that its fastest harmonics need.
    std::pair<const ModeExpansion<Algebra>&, Symbolic> source_mean(Harmonic& harmonic, Mode mode, Wave wave,
                                                                   int table_terms, int K, int terms) const {
        const ModeExpansion<Algebra>& expansion = modes_(mode, wave, table_terms);
        const auto& source = sources_.get(
            {mode, wave, table_terms}, [&] { return source_terms(algebra_, expansion, mode.m, orbit_, table_terms); });
        Symbolic mean = harmonic.source_mean(expansion, source, terms);
        for (auto& [monomial, series] : mean) series = series.starting_at(source_delay(mode.l, K));
        std::erase_if(mean, [](const auto& term) { return term.second.is_zero(); });
        return {expansion, std::move(mean)};
    }

    /// i omega times dQ/dE = 2 (m L <cot^2(theta)> - a^2 omega E <cos^2(theta)> + k Upsilon_theta) / omega.
    [[nodiscard]] Series carter_weight(TurnCounts turns, const Series& i_omega) const {
        const OscillationSeries<C>& polar = orbit_.motions[orbit_.polar];
        const C& b = orbit_.b;
        const Series cos_squared = (orbit_.cosine * orbit_.cosine * polar.weight)[0];
        const Series of_m = b * polar.phi_mean - orbit_.inclination.x * orbit_.constants.J;
        return C(-2) * (C(turns.K) * polar.frequency + C(turns.m) * of_m -
                        C(b * b) * (orbit_.constants.E * i_omega * cos_squared));
    }

    const ModeExpansions<Algebra>& modes_;
    const Algebra& algebra_;
    int terms_, e_last_;
    GeodesicSeries<C> orbit_;
    RadiusPowers<C> radius_powers_;
    SharedMap<std::array<int, 3>, std::array<FourierSeries<C>, 2>> phases_;
    SharedMap<std::tuple<Mode, Wave, int>, std::vector<SourceTerm<C>>> sources_;
};

} // namespace pnmodes::detail
