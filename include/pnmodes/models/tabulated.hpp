// Coefficients through 22PN, from generated tables. These hold rho_lm, delta_lm and the horizon flux;
// H_hat_lm and psi_lm follow from the factorization of Section V.
#pragma once

#include "../core/tail.hpp"
#include "../tables/high_order.hpp"
#include "paper.hpp"

namespace pnmodes {

/// The coefficients of a PN model through 22PN, for every mode, in any type of up to 113 bits.
class Tabulated {
public:
    static constexpr Order max_order = pn(22);
    static constexpr bool has_horizon_flux() { return true; }

private:
    friend struct detail::SourceAccess;

    template <class T, detail::Part part>
    [[nodiscard]] detail::List<Series<T>> supply(const detail::List<detail::Request>& requests) const {
        using namespace detail;
        if (digits<T>() > 113)
            refuse("Tabulated", "the type's bits", digits<T>(), {"bits <= 113; use a Derivation (pnmodes/derive.hpp)"});
        TailSeries<T> tail;
        List<Series<T>> result;
        for (const auto& [mode, last_power] : requests) {
            if constexpr (part == Part::amplitude) { // S |T| rho^l
                Series<T> logarithm = log_source<T>(mode, last_power);
                add_in_v(logarithm, tail(mode, last_power / 3).modulus, T(1));
                add_scaled(logarithm, log(stored<T, Part::rho>(mode, last_power)), T(mode.l));
                result.push_back(exp(logarithm));
            } else if constexpr (part == Part::psi) { // -m psi = delta + arg T
                Series<T>& psi = result.push_back(Series<T>(last_power));
                add_in_v(psi, tail(mode, last_power / 3).angle, fraction<T>(-1, mode.m));
                add_scaled(psi, stored<T, Part::delta>(mode, last_power), fraction<T>(-1, mode.m));
            } else {
                result.push_back(stored<T, part>(mode, last_power));
            }
        }
        return result;
    }

    /// Beyond the tables, a mode needs no more than the formulas for general l.
    template <class T, detail::Part part>
    static Series<T> stored(Mode mode, int last_power) {
        using detail::Part;
        if (detail::table_row(mode) >= tables::detail::high_order.size()) {
            return detail::TermRounder<T>()(
                part == Part::rho ? tables::rho(mode.l, mode.m) : tables::delta(mode.l, mode.m), last_power);
        }
        const auto& [rho, delta, horizon_flux] = tables::detail::high_order[detail::table_row(mode)];
        return tables::detail::decode<T>(part == Part::rho     ? rho
                                         : part == Part::delta ? delta
                                                               : horizon_flux,
                                         last_power);
    }

    /// ln S_eff: -ln(1 - 3 v^2) / 2, and for even l + m also ln(1 - 2 v^2).
    template <class T>
    static Series<T> log_source(Mode mode, int last_power) {
        Series<T> series(last_power);
        for (int n = 1; 2 * n <= last_power; ++n) {
            series.add(
                2 * n, 0,
                T((detail::power(T(3), n) / T(2) - T(1 - detail::parity(mode)) * detail::power(T(2), n)) / T(n)));
        }
        return series;
    }

    /// sum += factor times a series in Omega = v^3.
    template <class T>
    static void add_in_v(Series<T>& sum, const Series<T>& in_Omega, const T& factor) {
        in_Omega.for_each([&](int k, int j, const T& c) { sum.add(3 * k, j, T(factor * c * detail::power(T(3), j))); });
    }
};

} // namespace pnmodes
