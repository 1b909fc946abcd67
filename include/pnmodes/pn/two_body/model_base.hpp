// What the two-body models share: their bodies, their order, their list of modes and their orbits.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "../../model/model_base.hpp"
#include "../packed_series.hpp"
#include "dynamics.hpp"
#include "table_values.hpp"

namespace pnmodes {

/// The highest order of the two-body models, and their default. The flux and the energy without spin are published to
/// this order.
inline constexpr Order two_body_order = pn(4.5);

namespace detail {

template <class T, class W>
PackedSeries<T> pack(const ShortSeries<W>& series) {
    return {series.last, 1,
            [&](int k, int j) { return static_cast<T>(at(j == 0 ? series.plain : series.logarithmic, k)); }};
}

template <class T, class W>
PackedSeries<Complex<T>> pack(const ShortSeries<Complex<W>>& series) {
    return {series.last, 1,
            [&](int k, int j) { return complex_cast<T>(at(j == 0 ? series.plain : series.logarithmic, k)); }};
}

/// With room for terms through v^last.
template <class T, class W>
Series<T> lengthened(const ShortSeries<W>& series, int last) {
    Series<T> result(last);
    for (int k = 0; k <= series.last; ++k) {
        result.add(k, 0, static_cast<T>(at(series.plain, k)));
        if (!is_zero(at(series.logarithmic, k))) result.add(k, 1, static_cast<T>(at(series.logarithmic, k)));
    }
    return result;
}

/// The last power of v that an order keeps of a mode's H_hat, beyond its first. It is negative if none is kept.
inline int last_published_power(Mode mode, Order order) {
    return std::min(order.v_power(), tables::two_body::H_hat(mode.l, mode.m).last_power) - leading_power(mode);
}

template <class Derived, class T>
class TwoBodyModelBase : public ModelBase<Derived, T> {
public:
    /// The small mass over the large, from 0 to 1.
    [[nodiscard]] T mass_ratio() const { return working(bodies_.mass_ratio); }

    /// nu = m1 m2 / (m1 + m2)^2, from 0 to 1/4.
    [[nodiscard]] T symmetric_mass_ratio() const { return static_cast<T>(working(variables_.nu)); }

    /// The dimensionless spin of the small body, along the orbital angular momentum.
    [[nodiscard]] T small_spin() const { return working(bodies_.small_spin); }

    /// The PN order through which the model has every published term.
    [[nodiscard]] Order order() const { return order_; }

    /// The mass ratio and the two spins.
    [[nodiscard]] const TwoBodies<T>& bodies() const { return bodies_; }

    /// False, since the published series are those of the flux to infinity.
    static bool has_horizon_flux() { return false; }

protected:
    using W = TwoBodyWork<T>;

    /// By default the modes run to the last l that starts within `reach`.
    template <class Options>
    TwoBodyModelBase(const char* name, const Options& options, int reach, int last_leading_power)
        : ModelBase<Derived, T>(
              select_modes(name, options.l_max.value_or(options.modes.empty() ? reach + 2 : l_limit), options.modes),
              Coverage<T>(name, TwoBodies<T>{options.mass_ratio, options.spin, options.small_spin}),
              last_leading_power),
          variables_(name, {W(options.mass_ratio), W(options.spin), W(options.small_spin)}),
          bodies_{options.mass_ratio, options.spin, options.small_spin}, order_(options.order) {
        if (order_ > two_body_order) {
            refuse(name, "order", order_.pn(),
                   {"0 <= order <= ", two_body_order.pn(),
                    "; the modes of two bodies are known to 3.5PN, (2, 2) to 4PN, and the flux to 4.5PN"});
        }
        wave_velocity_squared_ =
            pack<T>(published(TableValues<W>(variables_), tables::two_body::wave_velocity_squared));
    }

    /// Every published term of a real series, through the order.
    [[nodiscard]] ShortSeries<W> published(const TableValues<W>& values, const TwoBodyTable& table) const {
        return real_part(values(table, TableTerms::all, std::min(order_.v_power(), table.last_power)));
    }

    /// (w / v)^6, since the waves have the frequency m w^3. It is 1 below 4PN, and in this form it stays positive.
    [[nodiscard]] T wave_frequency_factor(const Powers<T>& powers) const {
        return exp(T(T(3) * (wave_velocity_squared_(powers) - T(1))));
    }

    TwoBodyVariables<W> variables_;

private:
    TwoBodies<T> bodies_;
    Order order_;
    PackedSeries<T> wave_velocity_squared_;
};

} // namespace detail
} // namespace pnmodes
