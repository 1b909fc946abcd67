// The amplitude of one spheroidal mode of a circular orbit, as a series.
//
// The amplitudes of the waves that leave to infinity and enter the horizon are
//   Z^inf = pi (dt/dtau) {R^in} / (2 i omega r0^2 B^inc),     Z^H = Z^inf with B^trans R^up / C^trans for R^in,
// where {R} is the source of teukolsky/source_term.hpp. What depends on the orbit is a series in w = i v, with
// x = -2 m w^3.
#pragma once

#include <vector>

#include "radial_expansion.hpp"

namespace pnmodes::detail {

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
    using Orbit = OrbitSeries<Algebra>;

public:
    Multipole(const Algebra& algebra, Mode mode, Wave wave, int last_power, int spare)
        : radial_(algebra, mode, wave, last_power, spare) {}

    [[nodiscard]] LogAmplitude<Algebra> amplitude(int m) const {
        const Particle particle(radial_, m);
        const auto in_w = [&](const auto& series) { return Orbit::from_x(series, m); };
        const Series direct = particle.source(radial_.first);
        const Series stretch = exp(Series(2) * in_w(radial_.direct.offset) *
                                   particle.log_distance); // of z^(2 nu - 2l) from (m v)^(2 nu - 2l)

        LogAmplitude<Algebra> result;
        Full total = symbolic<Algebra>(direct);
        if (radial_.wave == Wave::absorbed) { // {R_C^nu' - p R_C^nu}
            const Series growing = power(Series(2) * particle.iz, 2 * radial_.l + 1) * stretch * direct;
            total = symbolic<Algebra>(particle.source(*radial_.second)) +
                    in_w(radial_.admixture) * symbolic<Algebra>(growing);
            const Series size = in_w(radial_.scale) / growing;
            const Field lead(size.leading() * total.leading().constant());
            const int first = size.valuation() + total.valuation();
            result.weight =
                Series::term(Field(lead * lead * alternating(first)), 2 * first) * in_w(radial_.horizon_weight());
        } else if (radial_.second) { // {R_C^nu + (K_nu' / K_nu) R_C^nu'}
            const Series epsilon_over_z = Series(2) * particle.orbit.inverse_r / particle.orbit.beyond_horizon(-1);
            total = total + in_w(radial_.admixture) * symbolic<Algebra>(power(epsilon_over_z, 2 * radial_.l + 1) /
                                                                        stretch * particle.source(*radial_.second));
        }
        const Series envelope = particle.log_envelope(radial_.wave == Wave::absorbed ? *radial_.second : radial_.first);
        result.logarithm = in_w(radial_.front) + symbolic<Algebra>(envelope) +
                           relative_log(total.truncated(total.valuation() + radial_.order));
        if (result.logarithm.order() < radial_.order ||
            result.weight.order() < result.weight.valuation() + radial_.order)
            throw TooFewTerms();
        result.logarithm = result.logarithm.truncated(radial_.order);
        return result;
    }

private:
    /// R_C at the orbit.
    struct Particle {
        Particle(const RadialExpansion<Algebra>& radial, int of_m)
            : m(of_m), orbit(radial.algebra, radial.order + 1 + radial.spare), point(orbit.point(m)),
              iz(point.i_omega_r * orbit.beyond_horizon(-1)),
              log_distance(orbit.log_size + relative_log(orbit.beyond_horizon(-1))) {
            const auto [S, S1, S2] = radial.equator(m);
            const auto from_c = [&](const auto& series) {
                return Orbit::from_x(Orbit::from_c(radial.algebra, series), m);
            };
            weights = point.weights(Orbit::from_x(radial.direct.lambda(), m), {from_c(S), from_c(S1), from_c(S2)});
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

    RadialExpansion<Algebra> radial_;
};

/// The amplitudes of some modes that one Multipole serves.
template <class Algebra>
std::vector<LogAmplitude<Algebra>> multipole_amplitudes(const Algebra& algebra, const std::vector<Mode>& modes,
                                                        Wave wave, int last_power) {
    return with_spare_terms([&](int spare) {
        const Multipole<Algebra> multipole(algebra, modes[0], wave, last_power, spare);
        std::vector<LogAmplitude<Algebra>> found;
        found.reserve(modes.size());
        for (const Mode& mode : modes) found.push_back(multipole.amplitude(mode.m));
        return found;
    });
}

} // namespace pnmodes::detail
