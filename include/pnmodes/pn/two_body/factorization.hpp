// rho_lm, f_lm and delta_lm of two bodies, derived from H_hat_lm. With H = 1 + E and k = m H v^3,
//   h_lm = h^N S_eff T_lm e^(i delta_lm) f_lm,
// where h^N is the leading term without spin, S_eff is 1 + (H^2 - 1) / 2 nu for even l + m and v L / nu for odd, and
//   T_lm = Gamma(l + 1 - 2ik) / Gamma(l + 1)  e^(pi k)  e^(2ik ln(2 m v^3 r0s)).
// For even m, f = rho^l. For odd m, h^N vanishes at equal masses and the terms with spin do not, so rho is that
// without spin, and f = rho^l + f_spin.
//
// It is written once for any Values of the tables: numbers, or exact expressions in the masses and the spins.
#pragma once

#include <algorithm>

#include "table_values.hpp"

namespace pnmodes::detail {

/// E / nu
template <class Values, class X = typename Values::Number>
ShortSeries<X> binding_energy(const Values& values, TableTerms which, int last) {
    const ShortSeries<X> table = real_part(values(tables::two_body::binding_energy, which, last - 2));
    return ShortSeries<X>(last).add(over(X(-1), 2), table, 2);
}

/// psi = H (17/6 - 2 gamma - 6 ln 2 - 6 ln v) v^3, which every mode shares.
template <class Values, class X = typename Values::Number>
ShortSeries<X> common_phase(const Values& values, int last) {
    ShortSeries<X> H(last - 3);
    H.plain[0] = X(1);
    H.add(values.nu(), binding_energy(values, TableTerms::all, last - 3));
    ShortSeries<X> psi(last);
    psi.add(X(over(X(17), 6) - X(2) * values.gamma() - X(6) * values.log_of(2)), H, 3);
    for (int k = 3; k <= last; ++k) at(psi.logarithmic, k) = X(-6) * at(H.plain, k - 3);
    return psi;
}

template <class Values>
class Factorization {
    using X = typename Values::Number;
    using Real = ShortSeries<X>;
    using Both = ShortSeries<Complex<X>>;

public:
    struct Factors {
        Real rho;
        Real delta;
        /// For odd m, what spin adds: h_lm = (h^N / c) S_eff T_lm e^(i delta) (c rho^l + this), where c is the factor
        /// by which the masses weight h^N. Its real part is c f_spin, and it needs no division.
        Both spin_terms;
    };

    explicit Factorization(const Values& values)
        : values_(values), without_spin_(orbit(TableTerms::without_spin)),
          with_spin_(values.has_spin() ? orbit(TableTerms::all) : without_spin_) {}

    /// Through v^last. Beyond the last power that is known with spin, a term is that without.
    [[nodiscard]] Factors factors(Mode mode, int last) const {
        if (!values_.has_spin()) return split(mode, residual(mode, last, false));
        if (mode.m % 2 != 0) {
            const Both plain = residual(mode, last, false);
            Factors result = split(mode, plain);
            result.spin_terms = spin_terms(mode, plain);
            return result;
        }
        const int known = std::min(last, last_with_spin(mode));
        Factors spinning = split(mode, residual(mode, known, true));
        if (known == last) return spinning;
        Factors result = split(mode, residual(mode, last, false));
        for (const auto member : {&Factors::rho, &Factors::delta}) {
            std::copy_n((spinning.*member).plain.begin(), known + 1, (result.*member).plain.begin());
            std::copy_n((spinning.*member).logarithmic.begin(), known + 1, (result.*member).logarithmic.begin());
        }
        return result;
    }

    /// c, over large - small for odd m.
    [[nodiscard]] X leading_term(Mode mode) const { return over_test_mass(mode, plain_terms(mode), 0).plain[0].re; }

    static int last_with_spin(Mode mode) {
        return tables::two_body::H_hat(mode.l, mode.m).last_power_with_spin - leading_power(mode);
    }

private:
    static constexpr int last_needed = 8;

    struct Orbit {
        Real energy;                    // H
        std::array<Real, 2> log_source; // ln S_eff, for even and for odd l + m
    };

    [[nodiscard]] Orbit orbit(TableTerms which) const {
        const Real binding = binding_energy(values_, which, last_needed);
        Real energy(last_needed);
        Real even(last_needed);
        energy.plain[0] = even.plain[0] = X(1);
        energy.add(values_.nu(), binding);
        even.add(X(1), binding).add(over(values_.nu(), 2), product(binding, binding));
        return {energy, {log(even), log(real_part(values_(tables::two_body::angular_momentum, which, last_needed)))}};
    }

    static X whole(long long n) {
        constexpr int base = 1 << 30;
        return X(static_cast<int>(n / base)) * X(base) + X(static_cast<int>(n % base));
    }

    static TableTerms plain_terms(Mode mode) {
        return mode.m % 2 == 0 ? TableTerms::without_spin : TableTerms::over_mass_difference;
    }

    /// H_hat over the leading term of a test mass, which is the first of its table at delta = -1.
    [[nodiscard]] Both over_test_mass(Mode mode, TableTerms which, int last) const {
        const TwoBodyTable& table = tables::two_body::H_hat(mode.l, mode.m);
        const tables::two_body::Term& first = *table.terms.begin();
        const X inverse = whole(first.fraction.denominator) / whole(first.fraction.numerator * alternating(mode.m));
        const bool is_imaginary = first.factors.power_of(tables::two_body::i) > 0;
        return values_(table, which, last, leading_power(mode)).map([&](const Complex<X>& z) {
            return is_imaginary ? Complex<X>(X(z.im * inverse), X(-(z.re * inverse))) : z * inverse;
        });
    }

    /// ln(f e^(i delta)), with or without the terms of spin. The first is for even m alone.
    [[nodiscard]] Both residual(Mode mode, int last, bool spinning) const {
        const Both relative = over_test_mass(mode, spinning ? TableTerms::all : plain_terms(mode), last);
        const X inverse = Values::inverse(relative.plain[0].re);
        Both logarithm = log(relative.map([&](const Complex<X>& z) { return z * inverse; }));
        return logarithm.add(Complex<X>(1), known_factors(mode, last, spinning ? with_spin_ : without_spin_));
    }

    /// ln((w / v)^2 e^(-i m (psi - phase)) / (S_eff T_lm)). Euler's constant and ln v cancel between psi and T, which
    /// leaves -pi k + 2 zeta(2, l + 1) k^2 + i k (2 (1 + ... + 1/l) + 2 ln(2 / m) - 11/6).
    [[nodiscard]] Both known_factors(Mode mode, int last, const Orbit& orbit) const {
        Both sum(last);
        sum.add(Complex<X>(-1), as_complex(at(orbit.log_source, parity(mode))));
        if (last < 3) return sum;
        X harmonic(0);
        X zeta = over(X(values_.pi() * values_.pi()), 6);
        for (int j = 1; j <= mode.l; ++j) {
            harmonic += over(X(1), j);
            zeta += over(X(-1), j * j);
        }
        const X angle = X(2) * (harmonic + values_.log_of(2) - values_.log_of(mode.m)) + over(X(-11), 6);
        sum.add(Complex<X>(X(-values_.pi()), angle) * X(mode.m), as_complex(orbit.energy), 3);
        if (last < 6) return sum;
        sum.add(Complex<X>(X(X(2 * mode.m * mode.m) * zeta)), as_complex(product(orbit.energy, orbit.energy)), 6);
        return sum.add(Complex<X>(1), log(values_(tables::two_body::wave_velocity_squared, TableTerms::all, last)));
    }

    /// From the residual without spin.
    [[nodiscard]] Both spin_terms(Mode mode, const Both& plain) const {
        Both exponent = known_factors(mode, plain.last, with_spin_);
        exponent.add(Complex<X>(X(0), X(-1)), as_complex(imaginary_part(plain)));
        Both sum = product(over_test_mass(mode, TableTerms::all, plain.last), exp(exponent));
        const X weight = values_.mass_difference() * leading_term(mode);
        return sum.add(Complex<X>(X(-weight)), as_complex(exp(real_part(plain))));
    }

    static Factors split(Mode mode, const Both& logarithm) {
        const X share = over(X(1), mode.l);
        return {exp(logarithm.map([&](const Complex<X>& z) { return X(z.re * share); })), imaginary_part(logarithm),
                Both(0)};
    }

    const Values& values_;
    Orbit without_spin_, with_spin_;
};

} // namespace pnmodes::detail
