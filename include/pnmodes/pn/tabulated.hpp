// Coefficients through 22PN, and with spin through 12PN, from generated tables. These hold rho_lm, delta_lm and the
// horizon flux; H_hat_lm and psi_lm follow from the factorization of Section V.
#pragma once

#include "../core/tail.hpp"
#include "../orbits/circular_series.hpp"
#include "../tables/generated/delta.hpp"
#include "../tables/generated/delta_spin.hpp"
#include "../tables/generated/horizon_flux.hpp"
#include "../tables/generated/horizon_flux_spin.hpp"
#include "../tables/generated/rho.hpp"
#include "../tables/generated/rho_spin.hpp"
#include "decimal_series.hpp"
#include "paper.hpp"

namespace pnmodes {

/// The coefficients of the PN models through 22PN, or 12PN with spin, for every mode. Pass `Tabulated{}` to a model as
/// its second argument. They serve any scalar type of up to 113 bits; a wider one needs a Derivation.
class Tabulated {
public:
    /// The highest order without spin.
    static constexpr Order max_order = pn(22);

    /// The highest order with spin.
    static constexpr Order max_spin_order = pn(12);

    /// True: a Taylor or Factorized model with these coefficients has the flux into the horizon.
    static constexpr bool has_horizon_flux() { return true; }

private:
    friend struct detail::CoefficientAccess;

    template <class T, detail::Part part>
    [[nodiscard]] std::vector<Series<T>> supply(const std::vector<detail::Request>& requests, const T& spin) const {
        using namespace detail;
        if (digits<T>() > 113)
            refuse("Tabulated", "the type's bits", digits<T>(), {"bits <= 113; use a Derivation (pnmodes/derive.hpp)"});
        Tables<T> stored(spin);
        TailSeries<T> tail;
        std::array<Series<T>, 2> log_S_of_parity;
        std::vector<Series<T>> result;
        for (const auto& [mode, last_power] : requests) {
            if constexpr (part == Part::amplitude) { // S |T| rho^l
                Series<T>& log_S = at(log_S_of_parity, parity(mode));
                if (log_S.last_power() < last_power) log_S = log_effective_source(parity(mode), spin, last_power);
                Series<T> logarithm(last_power);
                add_scaled(logarithm, log_S, T(1));
                add_in_v(logarithm, tail(mode, last_power / 3).modulus, T(1));
                add_scaled(logarithm, log(stored(Part::rho, mode, last_power)), T(mode.l));
                result.push_back(exp(logarithm));
            } else if constexpr (part == Part::psi) { // -m psi = delta + arg T
                Series<T>& psi = result.emplace_back(last_power);
                add_in_v(psi, tail(mode, last_power / 3).angle, fraction<T>(-1, mode.m));
                add_scaled(psi, stored(Part::delta, mode, last_power), fraction<T>(-1, mode.m));
            } else {
                result.push_back(stored(part, mode, last_power));
            }
        }
        return result;
    }

    template <class T>
    class Tables {
    public:
        explicit Tables(const T& spin) : spin_(spin), with_spin_(spin) {}

        /// Beyond the tables, rho and delta need no more than the formulas for general l.
        Series<T> operator()(detail::Part part, Mode mode, int last_power) {
            using namespace detail;
            using namespace tables::detail;
            const std::size_t row = table_row(mode);
            if (is_zero(spin_)) {
                const Table table = part == Part::rho     ? Table(rho_22pn)
                                    : part == Part::delta ? Table(delta_22pn)
                                                          : Table(horizon_flux_22pn);
                if (row < table.size()) return read_series<T>(table[row], last_power);
            } else {
                const auto& table = part == Part::rho     ? parsed<rho_12pn_with_spin>()
                                    : part == Part::delta ? parsed<delta_12pn_with_spin>()
                                                          : parsed<horizon_flux_12pn_with_spin>();
                if (row < table.size()) return series_cast<T>(with_spin_(table[row], mode.m, last_power));
            }
            if (part == Part::horizon_flux) // the tables hold every mode that starts within their order
                fail<std::logic_error>("Tabulated", {"the horizon flux of l = ", mode.l, " is beyond the tables"});
            const std::vector<Request> request{{mode, last_power}};
            return part == Part::rho ? CoefficientAccess::supply<T, Part::rho>(Paper(), request, spin_)[0]
                                     : CoefficientAccess::supply<T, Part::delta>(Paper(), request, spin_)[0];
        }

    private:
        using W = detail::TableNumber<T>;
        using Table = std::span<const char* const>;

        /// A sampler builds a model for each spin, so these are read once.
        template <const auto& table>
        static const std::vector<std::vector<detail::SpinTerm<W>>>& parsed() {
            return detail::prepared<W>([] {
                std::vector<std::vector<detail::SpinTerm<W>>> rows;
                for (const char* text : table) rows.push_back(detail::read_spin_terms<W>(text));
                return rows;
            });
        }

        T spin_;
        detail::SpinValues<W> with_spin_;
    };

    /// sum += factor times a series in Omega = v^3.
    template <class T>
    static void add_in_v(Series<T>& sum, const Series<T>& in_Omega, const T& factor) {
        in_Omega.for_each([&](int k, int j, const T& c) { sum.add(3 * k, j, T(factor * c * detail::power(T(3), j))); });
    }
};

} // namespace pnmodes
