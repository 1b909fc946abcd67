// The paper's MST procedure (Section III) on truncated series, for one spheroidal mode.
//
// The amplitudes of the waves that leave to infinity and enter the horizon are
//   Z^inf = pi (dt/dtau) {R^in} / (2 i omega r0^2 B^inc),     Z^H = Z^inf with B^trans R^up / C^trans for R^in,
// where {R} is the source of teukolsky/source_term.hpp, and with nu' = -nu - 1
//   R^in = K_nu R_C^nu + K_nu' R_C^nu',    R^up ~ R_C^nu' - p R_C^nu,    B^inc ~ (K_nu + p K_nu') A_+,
//   p = -i e^(-i pi nu) sin pi(nu + x) / sin pi(nu - x).
// Each is found as its first term times e^logarithm, so constant factors never appear. What depends on the frequency
// alone is a series in x = i epsilon; what depends on the orbit is one in w = i v, with x = -2 m w^3.
#pragma once

#include <optional>

#include "mst_expansion.hpp"
#include "orbit_series.hpp"
#include "spheroidal_series.hpp"

namespace pnmodes::detail {

/// The waves that a mode sends out.
enum class Wave { radiated, absorbed };

/// A radiated mode is e^logarithm times the Newtonian one, if its harmonic is not normalized. An absorbed one has
/// weight |e^logarithm|^2 times the Newtonian flux to infinity.
template <class Algebra>
struct LogAmplitude {
    FullSeries<Algebra> logarithm;
    AlgebraicSeries<Algebra> weight = AlgebraicSeries<Algebra>(1);
};

/// Without spin the series in x do not depend on m, and an exact Multipole serves every m.
template <class Algebra>
class Multipole {
    using Field = typename Algebra::Field;
    using Series = AlgebraicSeries<Algebra>;
    using Full = FullSeries<Algebra>;
    using Product = Transcendental<Algebra>;
    using Orbit = OrbitSeries<Algebra>;
    using Harmonic = SpheroidalSeries<typename Algebra::Rational>;

public:
    /// Good through w^last_power beyond the first term, if cancellations consume no more than `spare` terms in x.
    Multipole(const Algebra& algebra, Mode mode, Wave wave, int last_power, int spare)
        : algebra_(algebra), Gamma_(algebra, mode.m), l_(mode.l), m_(mode.m), order_(last_power + 1), wave_(wave),
          spare_(spare), terms_(last_power / 3 + 1 + spare), direct_(expansion()), first_(direct_, order_, spare),
          front_(incident_wave().logarithm()) {
        if (wave == Wave::radiated && order_ < 4 * l_ - (algebra.has_spin() ? 3 : 0)) return; // K_nu' enters later

        const MstSeries<Series> other = direct_.reflected();
        const Product branches = branch_ratio(other);
        const Product turn = minus_p(other);
        front_ =
            front_ -
            relative_log(Full(1) -
                         (Product{power(Series(2) * x(), 2 * l_ + 1)} * turn * branches).expanded(x_order(order_)));
        if (wave == Wave::radiated) {
            admixture_ = branches.expanded(x_order(order_ - 4 * l_ - 2));
            second_.emplace(other, order_ - 4 * l_ - 2 - 3 * branches.algebraic.valuation(), spare);
        } else {
            admixture_ = turn.expanded(x_order(order_ - 2 * l_ - 1));
            second_.emplace(other, order_, spare);
            const Product scale = transmission(other);
            front_ = front_ + scale.logarithm();
            scale_ = scale.algebraic;
        }
    }

    [[nodiscard]] LogAmplitude<Algebra> amplitude(int m) const {
        const Particle particle(*this, m);
        const auto in_w = [&](const auto& series) { return Orbit::from_x(series, m); };
        const Series direct = particle.source(first_);
        const Series stretch =
            exp(Series(2) * in_w(offset()) * particle.log_distance); // of z^(2 nu - 2l) from (m v)^(2 nu - 2l)

        LogAmplitude<Algebra> result;
        Full total = symbolic<Algebra>(direct);
        if (wave_ == Wave::absorbed) { // {R_C^nu' - p R_C^nu}
            const Series growing = power(Series(2) * particle.iz, 2 * l_ + 1) * stretch * direct;
            total = symbolic<Algebra>(particle.source(*second_)) + in_w(admixture_) * symbolic<Algebra>(growing);
            const Series size = in_w(scale_) / growing;
            const Field lead(size.leading() * total.leading().constant());
            const int first = size.valuation() + total.valuation();
            result.weight = Series::term(Field(lead * lead * alternating(first)), 2 * first) * in_w(horizon_weight());
        } else if (second_) { // {R_C^nu + (K_nu' / K_nu) R_C^nu'}
            const Series epsilon_over_z = Series(2) * particle.orbit.inverse_r / particle.orbit.beyond_horizon(-1);
            total = total + in_w(admixture_) * symbolic<Algebra>(power(epsilon_over_z, 2 * l_ + 1) / stretch *
                                                                 particle.source(*second_));
        }
        const Series envelope = particle.log_envelope(wave_ == Wave::absorbed ? *second_ : first_);
        result.logarithm =
            in_w(front_) + symbolic<Algebra>(envelope) + relative_log(total.truncated(total.valuation() + order_));
        if (result.logarithm.order() < order_ || result.weight.order() < result.weight.valuation() + order_)
            throw TooFewTerms();
        result.logarithm = result.logarithm.truncated(order_);
        return result;
    }

private:
    /// R_C at the orbit. It is a constant times z^nu P and the envelope z^2 (1 - epsilon kappa / z)^(2 - (x + i tau)/2)
    /// e^(-iz).
    struct Particle {
        Particle(const Multipole& multipole, int of_m)
            : m(of_m), orbit(multipole.algebra_, multipole.order_ + 1 + multipole.spare_), point(orbit.point(m)),
              iz(point.i_omega_r * orbit.beyond_horizon(-1)),
              log_distance(orbit.log_size + relative_log(orbit.beyond_horizon(-1))) {
            const auto [S, S1, S2] = Harmonic({multipole.l_, m}, multipole.harmonic_order()).equator;
            const auto from_c = [&](const auto& series) {
                return Orbit::from_x(Orbit::from_c(multipole.algebra_, series), m);
            };
            weights = point.weights(Orbit::from_x(multipole.direct_.lambda(), m), {from_c(S), from_c(S1), from_c(S2)});
            const Series x = Series::term(Field(-2 * m), 3);
            kappa_exponent =
                orbit.kappa * Series(2) - ((Series(1) + orbit.kappa) * x - Series(m) * orbit.b) / Series(2);
        }

        /// {R_C} over the envelope and z^nu.
        [[nodiscard]] Series source(const CoulombSeries<Series>& P) const {
            Series value = Series::unknown(P.order);
            Series slope = value; // z d/dz
            Series iz_power = Series(1) / power(iz, -P.by_power.begin()->first);
            for (const auto& [n, coefficient] : P.by_power) {
                value = value + Orbit::from_x(coefficient, m).truncated(P.order - n) * iz_power;
                slope = slope + Orbit::from_x(coefficient * (P.nu + Series(n)), m).truncated(P.order - n) * iz_power;
                iz_power = iz_power * iz;
            }
            const Series of_envelope =
                Series(2) + Series(2) * kappa_exponent * orbit.inverse_r / orbit.beyond_horizon(1) - iz;
            const Series rDR =
                (slope + of_envelope * value) / orbit.beyond_horizon(-1) - Series(m) * point.iB / point.f * value;
            return weights.value * value + weights.slope * rDR;
        }

        /// The logarithm of (dt/dtau) / r0^2 times the envelope and z^nu, over their powers of v.
        [[nodiscard]] Series log_envelope(const CoulombSeries<Series>& P) const {
            return orbit.log_time_dilation() - Series(2) * orbit.log_size +
                   (Orbit::from_x(P.nu, m) + Series(2)) * log_distance + kappa_exponent * orbit.log_horizons() - iz;
        }

        int m;
        Orbit orbit;
        SourcePoint<Series> point;
        Series iz;
        Series log_distance;   // ln(z / m v)
        Series kappa_exponent; // kappa (2 - (x + i tau) / 2)
        RadialWeights<Series> weights;
    };

    [[nodiscard]] const Series& x() const { return direct_.x; }
    [[nodiscard]] const Series& offset() const { return direct_.offset; }
    [[nodiscard]] int harmonic_order() const { return algebra_.has_spin() ? terms_ + 2 : 1; }

    /// nu and the a_n.
    [[nodiscard]] MstSeries<Series> expansion() const {
        const Series x = Series::term(Field(1), 1);
        const MstParameters<Series> parameters{
            x, x - Series::term(Field(algebra_.ia() * m_)), Series::term(algebra_.kappa()),
            Orbit::from_c(algebra_, Harmonic({l_, m_}, harmonic_order()).lambda_second_order)};
        return mst_expansion(l_, parameters, nu_offset_series(l_, parameters, terms_), terms_, order_ / 2 + 5 + spare_);
    }

    /// K_nu R_C^nu / B^inc without the second branch, the envelope, P and z^l:
    ///   (2z)^(nu - l) (2 epsilon)^x e^(-(1 - kappa) x/2) e^(-i pi (nu + x)/2) Gamma(nu - 1 - x) / (Gamma(2 nu + 2) sum
    ///   of a_n).
    [[nodiscard]] Product incident_wave() const {
        const Product shift{Series(1), symbolic<Algebra>((direct_.kappa - Series(1)) * x() / Series(2))};
        return Gamma_.two_z_to(offset()) * Gamma_.two_epsilon_to(x()) * shift *
               Gamma_.half_turns(-(offset() + x()) / Series(2)) * Gamma_(l_ - 1, offset() - x()) /
               (Gamma_(2 * l_ + 2, Series(2) * offset()) * Product{direct_.plain_sum()});
    }

    /// K_nu coulomb_norm, without the factors that know of the horizon.
    [[nodiscard]] Product matching(const MstSeries<Series>& s) const {
        return Product{s.matching_quotient()} * s.matching_gammas(Gamma_);
    }

    /// K_nu' R_C^nu' / (K_nu R_C^nu), but for the two P and (epsilon / z)^(2l + 1). The factors that know of the
    /// horizon are kappa^(2 nu + 1) Gamma(nu + 1 - i tau) / Gamma(-nu - i tau), of which a polynomial is taken out.
    [[nodiscard]] Product branch_ratio(const MstSeries<Series>& other) const {
        Series polynomial = -direct_.horizon(-l_, 1);
        for (int k = 1; k <= l_; ++k)
            polynomial = -(polynomial * direct_.horizon(k - l_, 1) * direct_.horizon(k - l_, -1));
        const Product ratio =
            Product{polynomial} * matching(other) / matching(direct_) * Gamma_.epsilon_over_z_to(Series(2) * offset());
        return ratio *
               Gamma_.horizon_ratio(direct_, offset(), -offset(), x_order(order_) - ratio.algebraic.valuation() - 2);
    }

    /// -p R_C^nu / R_C^nu', but for the two P and (2iz)^(2l + 1).
    [[nodiscard]] Product minus_p(const MstSeries<Series>& other) const {
        return Gamma_.half_turns(-offset()) * Gamma_.inverse_sine(l_, offset() - x()) /
               Gamma_.inverse_sine(l_, offset() + x()) * Gamma_.two_z_to(Series(2) * offset()) *
               direct_.coulomb_norm(Gamma_) / other.coulomb_norm(Gamma_);
    }

    /// What turns R^in into B^trans R^up / C^trans, up to a phase and to the factors of horizon_weight. C^trans holds
    /// A_-, and R^up is sin pi(nu - x) / sin 2 pi nu times the combination above.
    [[nodiscard]] Product transmission(const MstSeries<Series>& other) const {
        const Product sums{power(Series(2) * x(), l_ + 1) * direct_.plain_sum() / direct_.alternating_sum()};
        const Product powers =
            Gamma_.epsilon_over_z_to(offset()) / Gamma_.two_z_to(offset()) * Gamma_.half_turns(x() / Series(2));
        const Product sines =
            Gamma_.inverse_sine(2 * l_, Series(2) * offset()) / Gamma_.inverse_sine(l_, offset() - x());
        return sums * powers * sines * other.coulomb_norm(Gamma_) *
               Gamma_.horizon_ratio(direct_, offset(), -x(), x_order(order_)) / matching(direct_);
    }

    /// The rest of the flux of Teukolsky and Press: (K_horizon / 2 epsilon) |product of (kappa (nu - k) - y)|^2 /
    /// |C|^2, for 0 <= k < l, and over the norm of the harmonic.
    [[nodiscard]] Series horizon_weight() const {
        Series weight = (direct_.kappa * x() + direct_.y) / (Series(2) * x());
        for (int k = 0; k < l_; ++k) weight = weight * direct_.horizon(-k, 1) * direct_.horizon(-k, -1);
        const Series c = (direct_.y - x()) * x() / Series(2 * m_);
        const Series starobinsky =
            starobinsky_squared(direct_.lambda(), m_, c, power(direct_.kappa * x(), 2) / Series(-4));
        return weight / (starobinsky * Orbit::from_c(algebra_, Harmonic({l_, m_}, harmonic_order()).norm));
    }

    const Algebra& algebra_;
    SpecialFunctions<Algebra> Gamma_;
    int l_, m_, order_;
    Wave wave_;
    int spare_, terms_;
    MstSeries<Series> direct_;
    CoulombSeries<Series> first_;                 // for nu
    std::optional<CoulombSeries<Series>> second_; // for nu'
    Full front_;                                  // the logarithm of the factors that depend on x alone
    Full admixture_;                              // the weight of the smaller branch
    Series scale_;                                // the algebraic part of the transmission
};

} // namespace pnmodes::detail
