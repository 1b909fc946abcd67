// One spheroidal mode (l, m >= 0) for any frequency and radius. With x = 2 i omega and the source I of
// teukolsky/generic/source_average.hpp, its amplitude on any orbit is
//   A = -16 pi (l - 2)! / (2l + 1)! (-x)^l e^front <I[R]> / Gamma,      R = r^(l+2) (1 + ...),
// times the factor y_l / sqrt(norm) of its harmonic. The flux into the horizon is horizon_weight times the flux that
// this would carry to infinity, with scale x^(-2l-1) r^(1-l) (1 + ...) for R.
//
// The symbol eulerlog is gamma + ln(2 |omega| p). It comes only as eulerlog - i pi / 2 for omega > 0, and with the
// other sign for omega < 0.
#pragma once

#include <array>
#include <map>
#include <vector>

#include "../../algebra/combination.hpp"
#include "../radial_expansion.hpp"

namespace pnmodes::detail {

/// coefficient (-1 / r)^inverse_r_power ln(r / p)^log_power
template <class C>
struct RadialTerm {
    C coefficient;
    int inverse_r_power, log_power;
};

/// The terms of each monomial, by the power of x.
template <class C>
using RadialFunction = std::map<Monomial, std::map<int, std::vector<RadialTerm<C>>>>;

/// The coefficient of each monomial, by the power of x.
template <class C>
using FrequencyFunction = std::map<Monomial, std::map<int, C>>;

/// With a polynomial in place of one symbol.
template <class Field>
Combination<Field> substituted(const Combination<Field>& c, int index, const Combination<Field>& value) {
    Combination<Field> result;
    for (const auto& [key, coefficient] : c.terms()) {
        Monomial rest = key;
        const int n = rest.remove(index);
        result += power(value, n) * Combination<Field>(coefficient, rest);
    }
    return result;
}

template <class Algebra>
class ModeExpansion {
    using Field = typename Algebra::Field;
    using Symbolic = typename Algebra::Symbolic;
    using C = typename Algebra::Number;
    using Series = AlgebraicSeries<Algebra>;
    using Full = FullSeries<Algebra>;

public:
    /// What the source needs of R, each over the power of r with which it starts.
    enum Part { R, DR, first_DDR, later_DDR }; // the last two are -g D^2 R / 2 + DR / r for g = 1 and 2

    /// For one sign of omega.
    struct Signed {
        std::array<RadialFunction<C>, 4> radial;
        FrequencyFunction<C> amplitude; // A / (pi y_l) over x^l <I> / Gamma, and times the norm
        FrequencyFunction<C> flux;      // dE/dt over 4 pi y_l^2 (-x^2)^x_power x^2 |<I> / Gamma|^2
    };

    /// To `terms` powers of the orbital speed.
    ModeExpansion(const Algebra& algebra, Mode mode, Wave wave, int terms)
        : r_power(wave == Wave::radiated ? mode.l + 2 : 1 - mode.l), x_power(wave == Wave::radiated ? mode.l : 0),
          harmonic(mode, algebra.has_spin() ? terms / 3 + 2 : 1) {
        by_sign_ = with_spare_terms([&](int spare) {
            const RadialExpansion<Algebra> radial(algebra, mode, wave, std::max(terms - 1, 6), spare);
            const Solution solution(radial, mode.m, terms);
            const Full first = solution.lowered(solution.R, r_power);
            const Full second = solution.lowered(first, r_power - 1);
            const std::array parts{solution.R, first, first - second / Full(2), first - second};
            return std::array{with_sign(radial, mode, parts, terms, 1), with_sign(radial, mode, parts, terms, -1)};
        });
    }

    [[nodiscard]] const Signed& operator[](int sign) const { return by_sign_[sign > 0 ? 0 : 1]; }

    int r_power; // with which R starts
    int x_power;
    SpheroidalSeries<typename Algebra::Rational> harmonic;

private:
    /// R over r^r_power, as a series in a speed t: 1 / r is t^2, and i omega r is t times its symbol.
    struct Solution {
        Solution(const RadialExpansion<Algebra>& expansion, int of_m, int terms)
            : radial(expansion), m(of_m), one(Series(1).truncated(radial.order + 2 * radial.spare)),
              b(Series::term(radial.algebra.ia())), kappa(Series::term(radial.algebra.kappa())),
              z_over_omega_r(one - (one - kappa).shifted(2)), f(z_over_omega_r * (one - (one + kappa).shifted(2))) {
            const int l = radial.l;
            const Full log_z = Full::term(symbol_power(symbol::ln_r, 1)) + full(relative_log(z_over_omega_r));
            const Full offset_log_z = from_x(radial.direct.offset) * log_z;
            const Full stretch = exponential(offset_log_z * Full(2));
            Full sum = coulomb(radial.first);
            if (radial.wave == Wave::absorbed) {
                sum = coulomb(*radial.second) +
                      from_x(radial.admixture) * iz_to(2 * l + 1, power(Field(2), 2 * l + 1)) * stretch * sum;
            } else if (radial.second) {
                const Series epsilon_over_z = Series(2) * one.shifted(2) / z_over_omega_r;
                sum = sum + from_x(radial.admixture) * full(power(epsilon_over_z, 2 * l + 1)) / stretch *
                                coulomb(*radial.second);
            }

            // ln((r - r_+) / (r - r_-)) / kappa, and the rest of the envelope.
            const Series log_horizons =
                (one.shifted(2) / f).map([](int k, const Field& c) { return Field(c * -4 / k); });
            const Full kappa_exponent =
                from_x(kappa * Series(2) - ((Series(1) + kappa) * radial.direct.x - Series(m) * b) / Series(2));
            const bool is_radiated = radial.wave == Wave::radiated;
            const Full envelope =
                (is_radiated ? offset_log_z : -offset_log_z) + kappa_exponent * full(log_horizons) - iz_to(1, Field(1));
            R = (sum * exponential(envelope) * full(z_to(is_radiated ? l + 2 : 1 - l))).truncated(terms);
        }

        /// r D (r^n F) / r^n, where D = d/dr - i K / Delta.
        [[nodiscard]] Full lowered(const Full& F, int n) const {
            const Full slope = F.map([&](int k, const Symbolic& c) {
                Symbolic result;
                for (const auto& [monomial, coefficient] : c.terms()) {
                    Monomial rest = monomial;
                    const int s = Monomial(monomial).remove(symbol::i_omega_r);
                    const int logs = rest.remove(symbol::ln_r);
                    result.add(monomial, coefficient * (n + s - (k - s) / 2));
                    if (logs > 0) result.add(rest * Monomial::of_symbol(symbol::ln_r, logs - 1), coefficient * logs);
                }
                return result;
            });
            const Full iKr_over_Delta =
                symbolic<Algebra>(((one - (b * b).shifted(4)) / f).shifted(1), symbol_power(symbol::i_omega_r, 1)) -
                full(Series(m) * b.shifted(2) / f);
            return slope - iKr_over_Delta * F;
        }

        static Symbolic symbol_power(int index, int n) { return Symbolic(Field(1), Monomial::of_symbol(index, n)); }
        static Full full(const Series& s) { return symbolic<Algebra>(s); }

        /// x = 2 (i omega r) / r
        static Full from_x(const Full& s) {
            return s.map([](int k, const Symbolic& c) { return c * symbol_power(symbol::i_omega_r, k); })
                .substituted(Field(2), 3);
        }
        static Full from_x(const Series& s) { return from_x(full(s)); }

        [[nodiscard]] Full exponential(const Full& s) const { return exp(s.truncated(one.order())); }

        /// (z / omega r)^n
        [[nodiscard]] Series z_to(int n) const {
            return power(n < 0 ? one / z_over_omega_r : z_over_omega_r, magnitude(n));
        }

        [[nodiscard]] Full iz_to(int n, const Field& factor) const {
            return symbolic<Algebra>(z_to(n).shifted(n), symbol_power(symbol::i_omega_r, n) * factor);
        }

        [[nodiscard]] Full coulomb(const CoulombSeries<Series>& P) const {
            Full sum = Full::unknown(P.order);
            for (const auto& [n, coefficient] : P.by_power)
                sum = sum + from_x(coefficient).truncated(P.order - n) * iz_to(n, Field(1));
            return sum;
        }

        const RadialExpansion<Algebra>& radial;
        int m;
        Series one, b, kappa, z_over_omega_r;
        Series f; // Delta / r^2
        Full R;
    };

    [[nodiscard]] Signed with_sign(const RadialExpansion<Algebra>& radial, Mode mode, const std::array<Full, 4>& parts,
                                   int terms, int sign) const {
        using Q = typename Algebra::Rational;
        const Algebra& algebra = radial.algebra;
        const int l = mode.l;
        const int x_terms = x_order(terms);
        Symbolic turned = algebra.constant(symbol::eulerlog);
        turned += algebra.constant(symbol::pi);
        const auto signed_series = [&](const Full& series) {
            return sign > 0
                       ? series
                       : series.map([&](int, const Symbolic& c) { return substituted(c, symbol::eulerlog, turned); });
        };
        Signed result;
        for (std::size_t i = 0; i < parts.size(); ++i) result.radial[i] = tabulated(signed_series(parts[i]), terms);

        Q size(-16 * alternating(l));
        for (int j = l - 1; j <= 2 * l + 1; ++j) size /= j;
        Full front = radial.front.truncated(x_terms);
        Series weight = Series::term(Field(Q(size * size / -256)));
        if (radial.wave == Wave::radiated) {
            result.amplitude = tabulated(exp(signed_series(front)) * Full::term(Symbolic(Field(size))), x_terms, 0);
            weight = weight / OrbitSeries<Algebra>::from_c(algebra, harmonic.norm).truncated(x_terms);
        } else { // the transmission lacks the phase that goes with its e^(i pi x / 2)
            front = front - symbolic<Algebra>(radial.direct.x, algebra.constant(symbol::eulerlog));
            if (radial.scale.valuation() != l + 1) throw TooFewTerms();
            weight = weight * Series::term(Field(radial.scale.leading() * conj(radial.scale.leading()))) *
                     radial.horizon_weight();
        }
        front = signed_series(front);
        const Full mirror = front.map([](int k, const Symbolic& c) { return Algebra::conjugate(c) * alternating(k); });
        const int first = radial.wave == Wave::absorbed && algebra.has_spin() && mode.m != 0 ? -1 : 0;
        result.flux = tabulated(symbolic<Algebra>(weight) * exp(front + mirror), first + x_terms, first);
        return result;
    }

    static FrequencyFunction<C> tabulated(const Full& series, int order, int first) {
        if (series.order() < order || series.valuation() < first) throw TooFewTerms();
        FrequencyFunction<C> table;
        series.truncated(order).for_each([&](int k, const Symbolic& c) {
            for (const auto& [monomial, coefficient] : c.terms())
                table[monomial].emplace(k, Algebra::number(coefficient));
        });
        return table;
    }

    /// The poles of the two Coulomb series at omega = 0 have cancelled.
    static RadialFunction<C> tabulated(const Full& series, int order) {
        if (series.order() < order) throw TooFewTerms();
        RadialFunction<C> table;
        series.truncated(order).for_each([&](int k, const Symbolic& c) {
            for (const auto& [monomial, coefficient] : c.terms()) {
                Monomial rest = monomial;
                const int s = rest.remove(symbol::i_omega_r);
                const int logs = rest.remove(symbol::ln_r);
                if (s < 0) throw std::logic_error("pnmodes: a radial solution has a pole at omega = 0");
                const int fall = (k - s) / 2 - s;
                const Field scaled = coefficient * alternating(fall) / power(Field(2), s);
                table[rest][s].push_back({Algebra::number(scaled), fall, logs});
            }
        });
        return table;
    }

    std::array<Signed, 2> by_sign_;
};

} // namespace pnmodes::detail
