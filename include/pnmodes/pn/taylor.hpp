// The Taylor modes of Section IV:
//   h_lm = -2 v^2 sqrt(16 pi / 5) H_hat_lm e^(-i m (phase + psi_lm)).
#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "../core/newtonian.hpp"
#include "paper.hpp"
#include "series_model.hpp"

namespace pnmodes {

/// The options of a Taylor model, with the spin in the scalar type T.
template <class T>
struct BasicTaylorOptions {
    Order order = paper_order;     ///< The PN order. Beyond 5.5PN it needs Tabulated or a Derivation.
    std::optional<int> l_max = {}; ///< The highest l, up to 200. By default, the last that starts within the order.
    std::vector<Mode> modes = {};  ///< If any are listed, the model has these alone, each with both signs of m.
    T spin = T(0);                 ///< The hole's spin, with |a| < 1. It is negative for a retrograde orbit.

    /// Converts the options for a model in another scalar type.
    template <class U>
    operator BasicTaylorOptions<U>() const {
        return {order, l_max, modes, static_cast<U>(spin)};
    }
};

/// The options of a Taylor model in double. They convert to those of any other scalar type.
using TaylorOptions = BasicTaylorOptions<double>;

namespace detail {

/// h_lm = newtonian v^2 modulus(v) e^(i angle(v))
template <class T, class C>
struct TaylorKernel {
    template <class V>
    struct Orbit : Powers<V> {
        [[gnu::always_inline]] Orbit(const V& v, int last_power, const Orbits<T>&) : Powers<V>(v, last_power) {}
    };

    TaylorKernel() = default;
    template <class Recipe>
    TaylorKernel(const Gather<T, C>& gather, const Recipe* recipes)
        : newtonian(gather, recipes), modulus(pack(gather, recipes, &Recipe::amplitude)),
          angle(pack(gather, recipes, &Recipe::angle)) {
        if constexpr (std::floating_point<T>) {
            double bound = 0;
            for (int i = 0; i < gather.count; ++i)
                bound = std::max(bound, series_bound(recipes[i].angle, recipes[i].v_max));
            turn = BoundedCis<T>(bound);
        }
    }

    template <class X, class V>
    [[nodiscard, gnu::always_inline]] Complex<X> amplitude(const Powers<V>& v) const {
        if (modulus.empty()) return {X(0), X(0)};
        const X size = modulus.template value<X>(v) * spread<X>(v[2]);
        return newtonian(size, turn(angle.template value<X>(v)));
    }

    [[nodiscard]] bool vanishes() const { return modulus.empty(); }

    /// The mode as a rung of a ladder, whose angle is counted from that of `carried`.
    template <class V>
    [[nodiscard, gnu::always_inline]] Complex<V> climb(const Powers<V>& v, Complex<V>& carried) const {
        if (vanishes()) return {V(0), V(0)};
        const V step = angle(v);
        const V size = modulus(v) * (v[2] * V(newtonian.along_axis()));
        carried = carried * turn(step);
        return carried * size;
    }

    AxisFactor<T, C> newtonian;
    PackedSeries<C> modulus; // H_hat over its first coefficient
    PackedSeries<C> angle;   // -m psi
    BoundedCis<T> turn;
};

template <class W>
struct TaylorRecipe {
    /// From H_hat over its first term, and psi.
    TaylorRecipe(Mode of, const Series<W>& relative, const Series<W>& psi, Order order, const W& pi, double fastest)
        : mode(of), v_max(fastest), newtonian(newtonian_coefficient(mode, pi, W(1))), amplitude(order.v_power()),
          angle(order.v_power()) {
        add_scaled(amplitude, relative, W(1), leading_power(mode));
        add_scaled(angle, psi, W(-mode.m));
    }

    /// The same mode, with its angle counted from that of another.
    [[nodiscard]] TaylorRecipe above(const TaylorRecipe& below) const {
        TaylorRecipe step = *this;
        add_scaled(step.angle, below.angle, W(-1));
        return step;
    }

    Mode mode;
    double v_max;
    Complex<W> newtonian;
    Series<W> amplitude;
    Series<W> angle;
};

} // namespace detail

/// The PN model of a test mass on a circular orbit, with each mode as a polynomial in v and ln v times a phase:
///
///     h_lm = -2 v^2 sqrt(16 pi / 5) H_hat_lm e^(-i m (phase + psi_lm)).
///
/// A mode that starts beyond the order is zero. v runs from 0 to the light ring. A model never changes, and threads may
/// share it.
template <class T>
class Taylor : public detail::SeriesModel<Taylor<T>, T, detail::TaylorKernel> {
    using Base = detail::SeriesModel<Taylor<T>, T, detail::TaylorKernel>;
    using W = detail::Wide<T>;

public:
    /// The order, the modes and the spin.
    using Options = BasicTaylorOptions<T>;

    /// The paper's model: 5.5PN, without spin, and with every mode to l = 13.
    Taylor() : Taylor(Options{}) {}

    /// Rounds the coefficients, which are Paper, Tabulated, a Derivation or AnyCoefficients. It throws argument_error
    /// for an order beyond theirs, or another option out of its range.
    template <class Coefficients = Paper>
    explicit Taylor(const Options& options, const Coefficients& coefficients = {})
        : Base(detail::model_modes("Taylor", options, coefficients), {"Taylor", options.spin}, options.order.v_power(),
               options.order, coefficients) {
        using namespace detail;
        const auto amplitudes = this->template prepare<Part::amplitude>(coefficients);
        const auto phases = this->template prepare<Part::psi>(coefficients);
        const int last = options.order.v_power();
        const W pi = detail::pi<W>();

        const auto v_max = static_cast<double>(this->orbits().light_ring().v);
        std::vector<TaylorRecipe<W>> recipes;
        std::vector<Series<W>> fluxes;
        for (const Mode& mode : this->mode_list()) {
            const Series<W>& relative = amplitudes[recipes.size()];
            recipes.push_back({mode, relative, phases[recipes.size()], options.order, pi, v_max});

            const int start = newtonian_flux_power(mode) - 10;
            add_scaled(fluxes.emplace_back(last), product(relative, relative, last - start),
                       newtonian_flux_coefficient<W>(mode), start);
        }
        this->round(recipes);
        flux_ = FluxSeries<T>(fluxes, options.order);
        normalization_ = static_cast<T>(W(W(-1) / sqrt(W(W(64) * pi / W(5)))));
    }

    /// The amplitude H_hat_lm through the model's order, for either sign of m. H_hat_22 tends to 1 as v goes to 0.
    [[nodiscard]] std::complex<T> H_hat(int l, int m, const T& v) const {
        const auto value = this->of_mode("H_hat", l, m, v, [&](std::size_t i, const T& speed) {
            const auto& mode = this->kernels()[i];
            return detail::working(mode.newtonian.value) *
                   T(detail::working(normalization_) * mode.modulus(this->kernels().orbit(speed)));
        });
        return detail::to_std<T>(detail::with_sign_of_m(l, m, value));
    }

    /// The phase psi_lm less its orbital part, in radians. It is the same for both signs of m. It throws
    /// std::domain_error for m = 0, and for a mode that starts beyond the order.
    [[nodiscard]] T psi(int l, int m, const T& v) const {
        const Mode held = detail::checked_radiating_mode("psi", l, m);
        if (this->vanishes(held)) {
            detail::fail("psi", {"(l, m) = (", l, ", ", m, ") starts beyond the model's order, ", this->order().pn()});
        }
        const auto& mode = this->kernels()[this->index_of("psi", held)];
        return mode.angle(this->kernels().orbit(this->checked("psi", v))) / T(-held.m);
    }

    /// The energy flux to infinity over (mu/M)^2, from the model's modes with both signs of m. It is expanded again in
    /// v and cut at the order, so it differs from the sum of the squared modes.
    [[nodiscard]] T flux(const T& v) const { return flux_.total(this->checked("flux", v)); }

    /// The share of one signed mode in flux(v).
    [[nodiscard]] T flux(int l, int m, const T& v) const {
        return this->of_mode("flux", l, m, v, [&](std::size_t i, const T& speed) { return flux_.of_mode(i, speed); });
    }

private:
    detail::FluxSeries<T> flux_;
    T normalization_ = T(0); // v^2 H_hat over h
};

} // namespace pnmodes
