// The factorized modes of Section V: h_lm = h^N S_eff T_lm e^(i delta_lm) rho_lm^l.
#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "factorized_kernel.hpp"
#include "factors.hpp"
#include "paper.hpp"
#include "series_model.hpp"

namespace pnmodes {

/// How far each rho_lm runs (Section VII).
enum class RhoCut {
    waveform, ///< As far as the waveform of the model's order needs.
    flux      ///< As far as the flux of that order needs, and at least to the 1PN term, which is known for every mode.
};

/// The options of a Factorized model.
template <class T>
struct FactorizedOptions {
    Order order = paper_order;         ///< The PN order. Beyond 5.5PN it needs Tabulated or a Derivation.
    std::optional<int> l_max = {};     ///< The highest l, up to 200. By default, the last that starts within the order.
    std::vector<Mode> modes = {};      ///< If any are listed, the model has these alone, each with both signs of m.
    RhoCut rho_cut = RhoCut::waveform; ///< Where the series of each rho_lm ends.
    std::optional<T> r0s = {};         ///< The length in T_lm, by default 2 / sqrt(e). It leaves the modes unchanged.
    T spin = T(0);                     ///< The hole's spin, with |a| < 1. It is negative for a retrograde orbit.
};

/// The resummed PN model of a test mass on a circular orbit (Section V):
///
///     h_lm = h^N S_eff T_lm e^(i delta_lm) rho_lm^l.
///
/// The Newtonian mode h^N, the source S_eff and the tail factor T_lm are exact, and rho_lm and delta_lm are series in
/// v. v runs from 0 to the light ring. A model never changes, and threads may share it.
template <class T>
class Factorized : public detail::SeriesModel<Factorized<T>, T, detail::FactorizedKernel> {
    using Base = detail::SeriesModel<Factorized<T>, T, detail::FactorizedKernel>;
    using W = detail::Wide<T>;

public:
    /// The order, the modes, the cut of rho, r0s and the spin.
    using Options = FactorizedOptions<T>;

    /// The paper's model: 5.5PN, without spin, and with every mode to l = 13.
    Factorized() : Factorized(Options{}) {}

    /// Rounds the coefficients, which are Paper, Tabulated, a Derivation or AnyCoefficients. It throws argument_error
    /// for an order beyond theirs, or another option out of its range.
    template <class Coefficients = Paper>
    explicit Factorized(const Options& options, const Coefficients& coefficients = {})
        : Base(detail::model_modes("Factorized", options, coefficients), {"Factorized", options.spin}, l_limit,
               options.order, coefficients),
          r0s_(options.r0s) {
        using namespace detail;
        if (r0s_) r0s_ = checked_positive("Factorized", "r0s", *r0s_);
        const auto rhos = this->template prepare<Part::rho>(coefficients);
        const auto deltas = this->template prepare<Part::delta>(coefficients);
        const int last = options.order.v_power();
        const W pi = detail::pi<W>();

        std::vector<FactorizedRecipe<W>> recipes;
        for (const Mode& mode : this->mode_list()) {
            const int last_of_rho =
                options.rho_cut == RhoCut::flux ? std::max(last - 2 * leading_power(mode), 2) : last;
            FactorizedRecipe<W> recipe{mode, newtonian_coefficient(mode, pi, W(0.5)), Series<W>(last_of_rho),
                                       Series<W>(std::max(last, 3))};
            add_scaled(recipe.rho, rhos[recipes.size()], W(1));
            add_scaled(recipe.angle, deltas[recipes.size()], W(1));
            deltas_.push_back(pack<T>(recipe.angle));
            recipes.push_back(std::move(recipe));
        }
        if constexpr (std::floating_point<T>) add_tails(recipes, this->orbits());
        this->round(recipes);
        flux_scale_ = static_cast<T>(W(W(1) / (W(16) * pi)));
    }

    /// rho_lm, the l-th root of the residual amplitude, for a mode of the model. It tends to 1 as v goes to 0, and is
    /// the same for both signs of m. m = 0 is refused.
    [[nodiscard]] T rho(int l, int m, const T& v) const {
        const std::size_t index = this->index_of("rho", detail::checked_radiating_mode("rho", l, m));
        return this->kernels()[index].rho(this->kernels().orbit(this->checked("rho", v)));
    }

    /// The residual phase delta_lm in radians, for a mode of the model and for its r0s. It changes sign with m. m = 0
    /// is refused.
    [[nodiscard]] T delta(int l, int m, const T& v) const {
        const std::size_t index = this->index_of("delta", detail::checked_radiating_mode("delta", l, m));
        const T speed = this->checked("delta", v);
        const T value = T(m < 0 ? -1 : 1) * deltas_[index](this->kernels().orbit(speed));
        return r0s_ ? T(value - detail::r0s_angle("delta", m, speed, T(detail::working(*r0s_)))) : value;
    }

    /// The tail factor T_lm for the model's r0s, as pnmodes::tail gives it. The mode need not be one of the model's.
    [[nodiscard]] std::complex<T> tail(int l, int m, const T& v) const {
        const T speed = this->checked("tail", v);
        return pnmodes::tail(l, m, speed, r0s_ ? std::optional<T>(detail::working(*r0s_)) : std::nullopt, this->spin());
    }

    /// The energy flux to infinity over (mu/M)^2: the sum of (m Omega)^2 |h_lm|^2 / 16 pi over the model's modes, with
    /// both signs of m.
    [[nodiscard]] T flux(const T& v) const {
        const T speed = this->checked("flux", v);
        return T(2) * detail::working(flux_scale_) * detail::power(speed, 6) * this->kernels().flux_sum(speed);
    }

    /// The share of one signed mode in flux(v).
    [[nodiscard]] T flux(int l, int m, const T& v) const {
        return this->of_mode("flux", l, m, v, [&](std::size_t i, const T& speed) {
            const T term = this->kernels()[i].template flux_term<T>(this->kernels().orbit(speed));
            return T(detail::working(flux_scale_) * detail::power(speed, 6) * term);
        });
    }

private:
    std::optional<T> r0s_;
    std::vector<detail::PackedSeries<T>> deltas_;
    T flux_scale_ = T(0);
};

} // namespace pnmodes
