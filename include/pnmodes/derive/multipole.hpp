// The paper's MST procedure (Section III) on truncated series, for one l.
//
// With w = i v, both x = i epsilon = -2 m w^3 and i z = m w are real series, and so is everything made of them:
// the only complex number left is the symbol i pi.
#pragma once

#include <map>
#include <optional>

#include "../teukolsky/mst_series.hpp"
#include "../teukolsky/source_term.hpp"
#include "transcendental.hpp"

namespace pnmodes::detail {

/// t, to `terms` significant terms.
template <class Q>
PowerSeries<Q> variable(int terms) {
    return {1, {Q(1)}, 1 + terms};
}

/// The a_n to at least the given depth. Each ratio is O(x), but for some with -2l - 1 <= n <= -l + 2: a
/// continued fraction that would start among those starts beyond them.
template <class Q>
MstSeries<PowerSeries<Q>> mst_expansion(int l, const PowerSeries<Q>& offset, int terms, int depth) {
    return {{l, l, offset, variable<Q>(terms)},
            depth < l - 3 ? depth : larger(depth, 2 * l + 4),
            PowerSeries<Q>::unknown(1)};
}

/// nu - l as a series in x, to `terms` significant terms. The defect is (2l + 1)(nu - l) plus terms of higher
/// order, so each correction settles another power of x^2.
template <class Q>
PowerSeries<Q> nu_offset_series(int l, int terms) {
    using Rational = PowerSeries<Q>;
    const MstSeries<Rational> first({l, l, Rational(), variable<Q>(1)}, 1, Rational::unknown(1));
    Rational offset = (first.defect() / Rational(-2 * l - 1)).truncated(3);
    for (int pass = 1; pass <= terms + 4; ++pass) {
        const int known = smaller(2 * pass + 1, terms);
        offset = offset.with_order(2 + known);
        const Rational defect = mst_expansion(l, offset, known, known / 2 + 2).defect();
        if (known == terms && defect.is_zero()) return offset.truncated(defect.order());
        offset = offset - defect / Rational(2 * l + 1);
    }
    throw TooFewTerms();
}

/// A mode's amplitude is lead v^v_power e^logarithm, in units of the Newtonian h_lm, up to a constant phase.
template <class Q>
struct LogAmplitude {
    Q lead;
    int v_power;
    SymbolicSeries<Q> logarithm; // in w
};

/// The waves that a mode sends out.
enum class Wave { radiated, absorbed };

template <class Q>
class Multipole {
    using Rational = PowerSeries<Q>;
    using Symbolic = SymbolicSeries<Q>;
    using Product = Transcendental<Q>;

public:
    /// Good through w^last_power beyond the first term.
    Multipole(int l, Wave wave, int last_power) : l_(l), order_(last_power + 1), wave_(wave) {
        const int terms = last_power / 3 + 1 + spare;
        const auto direct = mst_expansion(l, nu_offset_series<Q>(l, terms), terms, last_power / 2 + 5 + spare);
        const Rational& x = direct.x;
        const Rational& offset = direct.offset;
        first_ = coulomb_series(direct, order_);

        // R_C^nu / B^inc, without the second branch: the powers of 2z, 2 epsilon and i, and the rest of A_+.
        const Product two_epsilon_to_x = exp_of(symbol::eulerlog, x) * exp_of(symbol::ln_2v2, x);
        const Product common = exp_of(symbol::eulerlog, offset) * two_epsilon_to_x *
                               exp_of(symbol::pi, -(x + offset) / Rational(2)) * gamma_series(l - 1, offset - x) /
                               gamma_series(2 * l + 2, offset + offset) / Product{direct.plain_sum()};
        front_ = common.logarithm();
        if (wave == Wave::radiated && order_ < 4 * l) return; // K_(-nu-1) enters at w^(4l - 1)

        const auto other = direct.reflected();
        const Product branches = matching(other) / matching(direct); // K R_C, but for P and (epsilon/z)^(2 nu + 1)
        const Product norms = coulomb_norm(direct) / coulomb_norm(other);
        const Product inverse_sine =
            gamma_series(l, offset - x) * gamma_series(1 - l, x - offset); // pi / sin pi(nu - x)
        const Product sines = inverse_sine / (gamma_series(l, offset + x) * gamma_series(1 - l, -x - offset));

        // With p = -i e^(-i pi nu) sin pi(nu + x) / sin pi(nu - x), this is -p (2z)^(2 nu + 1) / (2iz)^(2l + 1).
        const Product turn = exp_of(symbol::pi, -offset) * exp_of(symbol::eulerlog, offset + offset) * sines;
        const Product ratio = branches * exp_of(symbol::ln_2v2, offset + offset);
        const Product mixing = Product{power(x + x, 2 * l + 1)} * turn * ratio * norms; // -p K_(-nu-1) / K_nu
        front_ = front_ - relative_log(Symbolic(1) - mixing.expanded(x_order(order_)));

        if (wave == Wave::radiated) {
            admixture_ = ratio.expanded(x_order(order_ - 4 * l - 2));
            second_ = coulomb_series(other, order_ - 4 * l - 2 - 3 * ratio.rational.valuation());
            return;
        }

        // R^up is proportional to R_C^(-nu-1) - p R_C^nu. Normalized by A_- and by B^trans, it takes the place of R^in.
        admixture_ = (turn * norms).expanded(x_order(order_ - 2 * l - 1));
        second_ = coulomb_series(other, order_);
        const Product double_sine = gamma_series(2 * l, offset + offset) * gamma_series(1 - 2 * l, -offset - offset);
        const Rational starobinsky = Rational((l - 1) * l * (l + 1) * (l + 2)) - Rational(6) * x;
        const Product scale =
            Product{power(x + x, l + 1) * direct.plain_sum() / (starobinsky * direct.alternating_sum())} *
            exp_of(symbol::ln_2v2, offset) / exp_of(symbol::eulerlog, offset) * exp_of(symbol::pi, x / Rational(2)) *
            coulomb_norm(other) * double_sine / (inverse_sine * gamma_series(1, -x - x) * matching(direct));
        front_ = front_ + scale.logarithm();
        scale_ = scale.rational.truncated(scale.rational.valuation() + 1);
    }

    [[nodiscard]] LogAmplitude<Q> amplitude(int m) const {
        const Rational w = variable<Q>(order_);
        const Rational u = -(w * w);
        const Rational f = Rational(1) - u - u;
        const Rational iz = Rational(m) * w;
        const auto in_w = [&](const auto& series) { return series.substituted(Q(-2 * m), 3); };
        const Rational exponent = Rational(2) - in_w(Rational(1).shifted(1));

        // R = z^2 (1 - epsilon/z)^(2-x) e^(-iz) times z^nu P: the source term acts on both.
        const RadialWeights<Rational> weights = source_weights({l_, m}, w);
        const Rational of_value = weights.value + weights.slope * (Rational(2) + exponent * (u + u) / f - iz);
        const auto source = [&](const Coulomb& P) {
            Rational value = Rational::unknown(P.order);
            Rational slope = value;
            for (const auto& [n, coefficient] : P.by_power) {
                const Rational power = Rational(1).shifted(n).substituted(Q(m), 1);
                value = value + in_w(coefficient) * power;
                slope = slope + in_w(coefficient * (P.nu + Rational(n))) * power;
            }
            return of_value * value + weights.slope * slope;
        };

        const Rational direct = source(first_);
        Symbolic total = symbolic(direct);
        LogAmplitude<Q> result{Q(1), 0, {}};
        if (wave_ == Wave::absorbed) {
            total = symbolic(source(*second_)) + in_w(admixture_) * symbolic(power(iz + iz, 2 * l_ + 1) * direct);
            const Rational lead = in_w(scale_) / (power(iz + iz, 2 * l_ + 1) * direct);
            result = {lead.leading() * total.leading().rational(), lead.valuation() + total.valuation(), {}};
        } else if (second_) {
            total = total + in_w(admixture_) * symbolic(power(u + u, 2 * l_ + 1) * source(*second_));
        }
        const Rational orbit = exponent * relative_log(f) - iz - relative_log(f - u) / Rational(2);
        result.logarithm = in_w(front_) + symbolic(orbit) + relative_log(total.truncated(total.valuation() + order_));
        if (result.logarithm.order() < order_) throw TooFewTerms();
        result.logarithm = result.logarithm.truncated(order_);
        return result;
    }

private:
    static constexpr int spare = 2; // terms in x, for what cancellations consume

    /// The P of R_C: a series in x for each power of iz, complete up to O(w^order).
    struct Coulomb {
        Rational nu;
        int order = 0;
        std::map<int, Rational> by_power;
    };

    /// The order in x that gives this order in w.
    static int x_order(int w_order) { return (w_order + 302) / 3 - 100; }

    [[nodiscard]] Coulomb coulomb_series(const MstSeries<Rational>& s, int order) const {
        Coulomb P{s.nu(), order, {}};
        const auto add_kummer = [&](int n, Rational term) {
            for (int j = 0; j == 0 || !term.is_zero(); ++j) {
                term = term.truncated(x_order(order - n - j) + 2 + spare / 2); // a pole of Phi may lower it by x^2
                Rational& sum = P.by_power[n + j];
                sum = sum + term;
                if (!term.is_zero()) term = term * s.kummer_step(n, j);
            }
        };
        add_kummer(0, Rational(1));
        for (const int direction : {1, -1})
            s.for_each_term(direction, [&](int n) { return s.coulomb_step(n); }, add_kummer);
        return P;
    }

    static Product coulomb_norm(const MstSeries<Rational>& s) { return s.coulomb_norm(gamma_series<Q>); }

    /// K_nu coulomb_norm over 4 e^x Gamma(3 - 2x) (2 epsilon)^(-2-nu).
    static Product matching(const MstSeries<Rational>& s) {
        return Product{s.matching_quotient()} * s.matching_gammas(gamma_series<Q>);
    }

    int l_;
    int order_;
    Wave wave_;
    Coulomb first_;                 // for nu
    std::optional<Coulomb> second_; // for -nu - 1
    Symbolic front_;                // the logarithm of the factors that depend on x alone
    Symbolic admixture_;            // the weight of the smaller branch
    Rational scale_;                // the first term of those factors, for the absorbed wave
};

} // namespace pnmodes::detail
