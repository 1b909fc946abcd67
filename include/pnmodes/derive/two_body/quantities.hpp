// Each quantity of two bodies as an exact series. It is a published table, or follows from those as in the models.
#pragma once

#include <optional>

#include "../../core/order.hpp"
#include "../../pn/two_body/factorization.hpp"
#include "exact_values.hpp"

namespace pnmodes {

/// The quantities that a TwoBodySeries gives. Here nu is the symmetric mass ratio.
enum class TwoBodyQuantity {
    H_hat,  ///< The complex amplitude of one mode, in the v of the waves. Its m may be 0.
    psi,    ///< The phase that every mode shares.
    rho,    ///< The amplitude correction rho_lm of the factorized mode. For odd m it has no terms of spin.
    delta,  ///< The phase correction delta_lm of the factorized mode, with its terms of spin for odd m too.
    f_spin, ///< The terms of spin f_lm - rho_lm^l in the amplitude of a factorized mode with odd m.
    flux,   ///< The flux of energy over nu^2: the total, or that of one signed mode.
    memory, ///< The memory h_l0 over nu, for even l.
    energy, ///< The binding energy over nu, which drives an inspiral.
    conservative_energy, ///< The energy over nu, without the Schott term that the binding energy has at 4PN.
    angular_momentum     ///< The product v L over nu, with dE = Omega dL for the conservative energy.
};

namespace detail {

/// sqrt(radicand) v^shift times the series, and times sqrt(pi) for the memory.
template <class Q>
struct TwoBodyTerms {
    ShortSeries<Complex<Polynomial<Q>>> series;
    int shift = 0;
    long long radicand = 1;
    bool has_root_of_pi = false;
    Polynomial<Q> weight = Polynomial<Q>(1); // whose inverse is symbol::over_weight
};

template <class Q>
class TwoBodyQuantities {
    using P = Polynomial<Q>;
    using Values = ExactTableValues<Q>;
    using Terms = TwoBodyTerms<Q>;

public:
    TwoBodyQuantities(const char* function, const ExactBodies<Q>& bodies, const std::optional<Order>& order)
        : name_(function), values_(function, bodies), order_(order) {}

    [[nodiscard]] Terms operator()(TwoBodyQuantity quantity, const std::optional<Mode>& mode) const {
        using enum TwoBodyQuantity;
        namespace table = tables::two_body;
        if (mode) checked_mode(name_, mode->l, mode->m);
        if (quantity == energy || quantity == conservative_energy || quantity == angular_momentum) {
            if (mode) refuse_conflict(name_, "modes", {"this quantity belongs to the orbit, and has no mode"});
            if (quantity == angular_momentum) return published(table::angular_momentum, 1, 0);
            return published(quantity == energy ? table::binding_energy : table::conservative_energy, {-1, 2}, 2);
        }
        if (quantity == psi) return phase();
        if (quantity == flux && !mode) return published(table::flux, {32, 5}, 10);
        if (!mode) refuse_conflict(name_, "quantity", {"this quantity needs a mode"});
        if (quantity == H_hat) return amplitude(*mode);
        if (quantity == memory) return steady_mode(*mode);
        checked_radiating_mode(name_, mode->l, mode->m);
        return quantity == flux ? mode_flux(*mode) : factor(quantity, *mode);
    }

private:
    /// The last power of v beyond the first term: by default the last that is known.
    [[nodiscard]] int last_power(int known) const {
        if (order_ && order_->v_power() > known)
            refuse(name_, "order", order_->pn(),
                   {"0 <= order <= ", known / 2.0, ", through which this series is published"});
        return order_ ? order_->v_power() : known;
    }

    [[nodiscard]] const TwoBodyTable& table_of(Mode mode) const {
        const TwoBodyTable& table = tables::two_body::H_hat(mode.l, magnitude(mode.m));
        if (table.terms.size() == 0)
            refuse_conflict(name_, "modes",
                            {"(l, m) = (", mode.l, ", ", mode.m, ") starts beyond 3.5PN, and is not published"});
        return table;
    }

    static ShortSeries<Complex<P>> scaled(const ShortSeries<Complex<P>>& series, const P& factor) {
        return series.map([&](const Complex<P>& z) { return z * factor; });
    }

    [[nodiscard]] Terms published(const TwoBodyTable& table, const Rational& factor, int shift) const {
        return {scaled(values_(table, TableTerms::all, last_power(table.last_power)), Values::number(factor)), shift};
    }

    [[nodiscard]] Terms phase() const {
        return {as_complex(common_phase(values_, last_power(last_power_of_every_mode + 1)))};
    }

    [[nodiscard]] Terms amplitude(Mode mode) const {
        const TwoBodyTable& table = table_of(mode);
        const int first = table.terms.begin()->v_power;
        const auto series = values_(table, TableTerms::all, last_power(table.last_power - first), first);
        return {series.map([&](const Complex<P>& z) { return with_sign_of_m(mode.l, mode.m, z); }), first,
                table.radicand};
    }

    /// -8 sqrt(pi / 5) v^2 H_hat
    [[nodiscard]] Terms steady_mode(Mode mode) const {
        if (mode.m != 0 || mode.l % 2 != 0)
            refuse_conflict(name_, "modes", {"the memory has the modes (l, 0) with even l; H_hat has (3, 0) too"});
        const Terms H_hat = amplitude(mode);
        return {scaled(H_hat.series, Values::number({-8, 5})), H_hat.shift + 2, 5 * H_hat.radicand, true};
    }

    /// (4/5) m^2 w^10 |H_hat|^2, where w differs from v from v^8 on.
    [[nodiscard]] Terms mode_flux(Mode mode) const {
        const Terms H_hat = amplitude(mode);
        auto square = product(H_hat.series, H_hat.series.map([](const Complex<P>& z) { return conj(z); }));
        const auto waves = values_(tables::two_body::wave_velocity_squared, TableTerms::all, square.last);
        for (int i = 0; i < 5; ++i) square = product(square, waves);
        return {scaled(square, Values::number(Rational(4, 5) * mode.m * mode.m * H_hat.radicand)),
                10 + 2 * H_hat.shift};
    }

    [[nodiscard]] Terms factor(TwoBodyQuantity quantity, Mode signed_mode) const {
        const Mode mode{signed_mode.l, magnitude(signed_mode.m)};
        const int last = last_power(table_of(mode).last_power - leading_power(mode));
        const Factorization<Values> factorization(values_);
        const P weight = factorization.leading_term(mode);
        auto [rho, delta, spin_terms] = factorization.factors(mode, last);
        if (quantity == TwoBodyQuantity::rho) return {.series = as_complex(rho), .weight = weight};

        const auto divided = [&](const P& c) {
            if (Values::simplified(c, weight).is_zero()) return P();
            if (values_.mass_difference().is_zero())
                refuse(name_, "mass_ratio", 1,
                       {"0 <= mass_ratio < 1; at equal masses h^N vanishes and these terms of spin do not"});
            return c * values_.over_mass_difference() * Values::inverse(weight);
        };
        if (quantity == TwoBodyQuantity::f_spin) {
            if (mode.m % 2 == 0)
                refuse_conflict(name_, "modes", {"f_spin belongs to odd m; for even m, rho has the spin"});
            return {.series = as_complex(real_part(spin_terms).map(divided)), .weight = weight};
        }
        // Spin enters the phase at the last published power, so it adds to delta as it is.
        delta.add(P(1), imaginary_part(spin_terms).map(divided));
        return {.series = scaled(as_complex(delta), P(signed_mode.m < 0 ? -1 : 1)), .weight = weight};
    }

    const char* name_;
    Values values_;
    std::optional<Order> order_;
};

} // namespace detail
} // namespace pnmodes
