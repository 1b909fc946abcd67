// The published series at given masses and spins.
#pragma once

#include <array>
#include <map>
#include <type_traits>
#include <vector>

#include "../../math/constants.hpp"
#include "../../orbits/two_bodies.hpp"
#include "../../support/prepared.hpp"
#include "../../tables/two_body.hpp"
#include "short_series.hpp"

namespace pnmodes::detail {

using TwoBodyTable = tables::two_body::Table;

/// The last power of v, beyond that of h_22, that every mode is known to.
inline constexpr int last_power_of_every_mode = 7;

/// Which terms of a table to sum.
enum class TableTerms {
    all,
    without_spin,
    over_mass_difference // those without spin, over large - small, which is a factor of each for odd m
};

/// The type in which a two-body model prepares its coefficients.
template <class T>
using TwoBodyWork = std::conditional_t<std::same_as<T, float>, double, T>;

template <class W>
class TableValues {
public:
    using Number = W;

    explicit TableValues(const TwoBodyVariables<W>& variables) : variables_(variables) {
        for (std::size_t n = 0; n < nu_.size(); ++n) {
            nu_[n] = n == 0 ? W(1) : W(nu_[n - 1] * variables.nu);
            S_[n] = n == 0 ? W(1) : W(S_[n - 1] * variables.S);
            Sigma_[n] = n == 0 ? W(1) : W(Sigma_[n - 1] * variables.Sigma);
        }
    }

    static W inverse(const W& x) { return W(1) / x; }

    [[nodiscard]] bool has_spin() const { return variables_.has_spin; }
    [[nodiscard]] const W& nu() const { return nu_[1]; }
    [[nodiscard]] W mass_difference() const { return -variables_.delta; }
    [[nodiscard]] const W& pi() const { return rounded_.pi; }
    [[nodiscard]] const W& gamma() const { return rounded_.gamma; }
    [[nodiscard]] const W& log_of(int n) const { return at(rounded_.logarithms, n); }

    /// Over v^shift, through v^last, and without the table's root.
    [[nodiscard]] ShortSeries<Complex<W>> operator()(const TwoBodyTable& table, TableTerms which, int last,
                                                     int shift = 0) const {
        ShortSeries<Complex<W>> series(last);
        const auto found = rounded_.tables.find(&table);
        if (found == rounded_.tables.end()) return series;
        const bool takes_spin = has_spin() && which == TableTerms::all;
        const W delta = which == TableTerms::over_mass_difference ? W(-1) : variables_.delta;
        for (const Term& term : found->second) {
            if (term.v_power - shift > last) break;
            if (term.S + term.Sigma > 0 && !takes_spin) continue;
            const W value = term.coefficient * at(nu_, term.nu) * at(S_, term.S) * at(Sigma_, term.Sigma);
            Complex<W>& sum = at(term.has_lnv ? series.logarithmic : series.plain, term.v_power - shift);
            (term.is_imaginary ? sum.im : sum.re) += term.has_delta ? W(value * delta) : value;
        }
        return series;
    }

private:
    /// With its constants multiplied out.
    struct Term {
        W coefficient;
        int v_power, nu, S, Sigma;
        bool is_imaginary, has_lnv, has_delta;
    };

    struct Rounded {
        Rounded() {
            namespace published = tables::two_body;
            for (int n = 1; n < length(logarithms); ++n) at(logarithms, n) = log(W(n));
            for (const auto& entry : published::detail::oscillating_modes) add(entry.table);
            for (const TwoBodyTable* table : {&published::binding_energy, &published::angular_momentum,
                                              &published::wave_velocity_squared, &published::flux})
                add(*table);
        }

        void add(const TwoBodyTable& table) {
            namespace symbol = tables::two_body;
            for (const symbol::Term& term : table.terms) {
                const auto n = [&](symbol::Factors factor) { return term.factors.power_of(factor); };
                const W constants = power(pi, n(symbol::pi)) * power(gamma, n(symbol::gamma)) *
                                    power(logarithms[2], n(symbol::ln2)) * power(logarithms[3], n(symbol::ln3)) *
                                    power(logarithms[5], n(symbol::ln5));
                tables[&table].push_back({W(term.rational().template to<W>() * constants), term.v_power, n(symbol::nu),
                                          n(symbol::S), n(symbol::Sigma), n(symbol::i) > 0, n(symbol::lnv) > 0,
                                          n(symbol::delta) > 0});
            }
        }

        W pi = detail::pi<W>();
        W gamma = euler_gamma<W>();
        std::array<W, 10> logarithms{};
        std::map<const TwoBodyTable*, std::vector<Term>> tables;
    };

    static const Rounded& rounded() {
        return prepared<W>([] { return Rounded(); });
    }

    TwoBodyVariables<W> variables_;
    std::array<W, 5> nu_, S_, Sigma_; // their powers
    const Rounded& rounded_ = rounded();
};

} // namespace pnmodes::detail
