// The radial solutions of one spheroidal mode, by the paper's MST procedure (Section III) on series in x = i epsilon.
//
// With nu' = -nu - 1,
//   R^in = K_nu R_C^nu + K_nu' R_C^nu',    R^up ~ R_C^nu' - p R_C^nu,    B^inc ~ (K_nu + p K_nu') A_+,
//   p = -i e^(-i pi nu) sin pi(nu + x) / sin pi(nu - x).
// R_C is a constant times z^nu P and the envelope z^2 (1 - epsilon kappa / z)^(2 - (x + i tau)/2) e^(-iz). Each factor
// is found as its first term times e^logarithm, so constants never appear. Orders count powers of the orbital speed w,
// where iz is O(w) and x is O(w^3).
#pragma once

#include <optional>

#include "mst_expansion.hpp"
#include "orbit_series.hpp"
#include "spheroidal_series.hpp"

namespace pnmodes::detail {

/// The waves that a mode sends out.
enum class Wave { radiated, absorbed };

template <class Algebra>
class RadialExpansion {
    using Field = typename Algebra::Field;
    using Series = AlgebraicSeries<Algebra>;
    using Full = FullSeries<Algebra>;
    using Product = Transcendental<Algebra>;
    using Orbit = OrbitSeries<Algebra>;
    using Harmonic = SpheroidalSeries<typename Algebra::Rational>;

public:
    /// Good through w^last_power beyond the first term, if cancellations consume no more than `spare` terms in x.
    RadialExpansion(const Algebra& in, Mode mode, Wave of_wave, int last_power, int spare_terms)
        : algebra(in), wave(of_wave), l(mode.l), order(last_power + 1), spare(spare_terms), m_(mode.m),
          terms_(last_power / 3 + 1 + spare), Gamma_(in, mode.m), harmonic_(mode, in.has_spin() ? terms_ + 2 : 1),
          direct(expansion()), first(direct, order, spare), front(incident_wave().logarithm()) {
        if (wave == Wave::radiated && order < 4 * l - (algebra.has_spin() && m_ != 0 ? 3 : 0))
            return; // K_nu' enters later

        const MstSeries<Series> other = direct.reflected();
        const Product branches = branch_ratio(other);
        const Product turn = minus_p(other);
        front = front -
                relative_log(Full(1) -
                             (Product{power(Series(2) * x(), 2 * l + 1)} * turn * branches).expanded(x_order(order)));
        if (wave == Wave::radiated) {
            admixture = branches.expanded(x_order(order - 4 * l - 2));
            second.emplace(other, order - 4 * l - 2 - 3 * branches.algebraic.valuation(), spare);
        } else {
            admixture = turn.expanded(x_order(order - 2 * l - 1));
            second.emplace(other, order, spare);
            const Product transmitted = transmission(other);
            front = front + transmitted.logarithm();
            scale = transmitted.algebraic;
        }
    }

    /// S, S1 and S2 as series in a omega. Without spin one expansion serves every m, and they are the spherical ones.
    [[nodiscard]] EquatorialValues<typename Harmonic::Series> equator(int m) const {
        return m == m_ ? harmonic_.equator : Harmonic({l, m}, 1).equator;
    }

    /// The rest of the flux of Teukolsky and Press: (K_horizon / 2 epsilon) |product of (kappa (nu - k) - y)|^2 /
    /// |C|^2, for 0 <= k < l, and over the norm of the harmonic.
    [[nodiscard]] Series horizon_weight() const {
        Series weight = (direct.kappa * x() + direct.y) / (Series(2) * x());
        for (int k = 0; k < l; ++k) weight = weight * direct.horizon(-k, 1) * direct.horizon(-k, -1);
        const Series c = Series::term(Field(algebra.ia() / -2), 1);
        const Series starobinsky =
            starobinsky_squared(direct.lambda(), m_, c, power(direct.kappa * x(), 2) / Series(-4));
        return weight / (starobinsky * Orbit::from_c(algebra, harmonic_.norm));
    }

    const Algebra& algebra;
    Wave wave;
    int l, order, spare;

private:
    int m_, terms_;
    SpecialFunctions<Algebra> Gamma_;
    Harmonic harmonic_;

public:
    MstSeries<Series> direct;
    CoulombSeries<Series> first;                 // for nu
    std::optional<CoulombSeries<Series>> second; // for nu'
    Full front;                                  // the logarithm of the factors that depend on x alone
    Full admixture;                              // the weight of the smaller branch
    Series scale;                                // the algebraic part of the transmission

private:
    [[nodiscard]] const Series& x() const { return direct.x; }
    [[nodiscard]] const Series& offset() const { return direct.offset; }

    /// nu and the a_n.
    [[nodiscard]] MstSeries<Series> expansion() const {
        const Series x = Series::term(Field(1), 1);
        const MstParameters<Series> parameters{x, x - Series::term(Field(algebra.ia() * m_)),
                                               Series::term(algebra.kappa()),
                                               Orbit::from_c(algebra, harmonic_.lambda_second_order)};
        return mst_expansion(l, parameters, nu_offset_series(l, parameters, terms_), terms_, order / 2 + 5 + spare);
    }

    /// K_nu R_C^nu / B^inc without the second branch, the envelope, P and z^l:
    ///   (2z)^(nu - l) (2 epsilon)^x e^(-(1 - kappa) x/2) e^(-i pi (nu + x)/2) Gamma(nu - 1 - x) / (Gamma(2 nu + 2) sum
    ///   of a_n).
    [[nodiscard]] Product incident_wave() const {
        const Product shift{Series(1), symbolic<Algebra>((direct.kappa - Series(1)) * x() / Series(2))};
        return Gamma_.two_z_to(offset()) * Gamma_.two_epsilon_to(x()) * shift *
               Gamma_.half_turns(-(offset() + x()) / Series(2)) * Gamma_(l - 1, offset() - x()) /
               (Gamma_(2 * l + 2, Series(2) * offset()) * Product{direct.plain_sum()});
    }

    /// K_nu coulomb_norm, without the factors that know of the horizon.
    [[nodiscard]] Product matching(const MstSeries<Series>& s) const {
        return Product{s.matching_quotient()} * s.matching_gammas(Gamma_);
    }

    /// K_nu' R_C^nu' / (K_nu R_C^nu), but for the two P and (epsilon / z)^(2l + 1). The factors that know of the
    /// horizon are kappa^(2 nu + 1) Gamma(nu + 1 - i tau) / Gamma(-nu - i tau), of which a polynomial is taken out.
    [[nodiscard]] Product branch_ratio(const MstSeries<Series>& other) const {
        Series polynomial = -direct.horizon(-l, 1);
        for (int k = 1; k <= l; ++k) polynomial = -(polynomial * direct.horizon(k - l, 1) * direct.horizon(k - l, -1));
        const Product ratio =
            Product{polynomial} * matching(other) / matching(direct) * Gamma_.epsilon_over_z_to(Series(2) * offset());
        return ratio *
               Gamma_.horizon_ratio(direct, offset(), -offset(), x_order(order) - ratio.algebraic.valuation() - 2);
    }

    /// -p R_C^nu / R_C^nu', but for the two P and (2iz)^(2l + 1).
    [[nodiscard]] Product minus_p(const MstSeries<Series>& other) const {
        return Gamma_.half_turns(-offset()) * Gamma_.inverse_sine(l, offset() - x()) /
               Gamma_.inverse_sine(l, offset() + x()) * Gamma_.two_z_to(Series(2) * offset()) *
               direct.coulomb_norm(Gamma_) / other.coulomb_norm(Gamma_);
    }

    /// What turns R^in into B^trans R^up / C^trans, up to a phase and to the factors of horizon_weight. C^trans holds
    /// A_-, and R^up is sin pi(nu - x) / sin 2 pi nu times the combination above.
    [[nodiscard]] Product transmission(const MstSeries<Series>& other) const {
        const Product sums{power(Series(2) * x(), l + 1) * direct.plain_sum() / direct.alternating_sum()};
        const Product powers =
            Gamma_.epsilon_over_z_to(offset()) / Gamma_.two_z_to(offset()) * Gamma_.half_turns(x() / Series(2));
        const Product sines = Gamma_.inverse_sine(2 * l, Series(2) * offset()) / Gamma_.inverse_sine(l, offset() - x());
        return sums * powers * sines * other.coulomb_norm(Gamma_) *
               Gamma_.horizon_ratio(direct, offset(), -x(), x_order(order)) / matching(direct);
    }
};

/// derive(spare), with as many spare terms in x as its cancellations consume.
template <class Derive>
auto with_spare_terms(Derive derive) {
    for (int spare = 2;; spare += 2) {
        try {
            return derive(spare);
        } catch (const TooFewTerms&) {
            if (spare >= 8) throw;
        }
    }
}

} // namespace pnmodes::detail
