// Any model at the cost of a polynomial: Chebyshev series in v of its modes and fluxes, each over its leading power.
#pragma once

#include <complex>

#include <optional>
#include <span>
#include <vector>

#include "../model/model_base.hpp"
#include "../pn/packed_series.hpp"
#include "../simd/dispatch.hpp"
#include "interpolation_nodes.hpp"

namespace pnmodes {

/// The options of an Interpolated model. Both ends must be given, within the range of the model.
template <class T>
struct InterpolatedOptions {
    T v_min = T(0);                  ///< The least v, which must be positive.
    T v_max = T(0);                  ///< The greatest v, which must exceed v_min.
    std::optional<T> tolerance = {}; ///< Relative, for each mode and flux. By default 1e-12, or 128 epsilons if more.
    bool memory = false;             ///< Whether to keep what a Memory needs.
};

class SpinInterpolated;

/// A model that reproduces another over an interval of v, at about the cost of a 5.5PN model. It holds Chebyshev series
/// of the other's modes and fluxes, and keeps nothing else of it but its dynamics.
template <class T>
class Interpolated : public detail::ModelBase<Interpolated<T>, T> {
    using Base = detail::ModelBase<Interpolated<T>, T>;

public:
    /// The interval, the tolerance and the memory.
    using Options = InterpolatedOptions<T>;

    /// Samples the model until the series meet the tolerance. It throws argument_error for an interval that the model
    /// does not cover.
    template <Model M>
        requires std::same_as<typename M::scalar_type, T>
    Interpolated(const M& model, const InterpolatedOptions<typename M::scalar_type>& options)
        : Interpolated({detail::checked_mode_list(name, model), detail::has_horizon_flux(model),
                        detail::orbits_of(name, model).has_spin() ? 15 : 18},
                       covered(model, options), detail::dynamics_of(name, model), options.v_min, options.v_max) {
        using namespace detail;
        const T tolerance = tolerance_or(name, options.tolerance, 1e-12, 128);
        const T isco = dynamics_.last_velocity();
        const T last_of_inspiral = HasInspiralFluxes<M> || options.memory ? std::clamp(isco, v_min_, v_max_) : v_max_;
        if (options.memory) initial_memory_ = memory_at(model, v_min_, tolerance);
        layout_.weighted_fluxes = length(initial_memory_);
        const ChebyshevFitter<T> fitter(terms_for(tolerance), layout_.functions());
        for (const bool outside : {true, false}) {
            const T& start = outside ? v_min_ : last_of_inspiral;
            const T& end = outside ? last_of_inspiral : v_max_;
            if (!(start < end)) continue;
            fitter.cover_geometrically(
                name, start, end,
                [&](const Panel<T>& panel, const T& v, std::span<T> out) {
                    layout_.sample(model, v, panel.end, outside, tolerance, out);
                },
                [&](const Panel<T>& panel) { return layout_.is_accurate(panel, tolerance); },
                [&](Panel<T> panel) { keep(std::move(panel)); });
        }
    }

    /// The least v that it takes.
    [[nodiscard]] const T& v_min() const { return v_min_; }

    /// The greatest v that it takes.
    [[nodiscard]] const T& v_max() const { return v_max_; }

    /// The orbits of the original model: its own dynamics, or else Kerr's at its spin.
    [[nodiscard]] const AnyDynamics<T>& dynamics() const { return dynamics_; }

    /// Whether the original model has the flux into the horizon.
    [[nodiscard]] bool has_horizon_flux() const { return layout_.has_horizon_flux; }

    /// h_20, h_40, ... at v_min(), from which a Memory goes on. It is empty unless the option `memory` was set.
    [[nodiscard]] const std::vector<T>& initial_memory() const { return initial_memory_; }

    /// The original model's total energy flux to infinity, over (mu/M)^2.
    [[nodiscard]] T flux(const T& v) const {
        return scaled_value(layout_.first_flux(), Layout::infinity_power, this->checked("flux", v));
    }

    /// The original model's total energy flux into the horizon, over (mu/M)^2. It throws std::domain_error unless
    /// has_horizon_flux().
    [[nodiscard]] T horizon_flux(const T& v) const {
        if (!has_horizon_flux())
            detail::fail("horizon_flux", {"the model that this interpolates has no flux into the horizon"});
        return scaled_value(layout_.first_flux() + 1, layout_.horizon_power, this->checked("horizon_flux", v));
    }

    /// The two fluxes that drive an inspiral of the original model. They may hold more modes than flux(v) does.
    [[nodiscard]] Fluxes<T> inspiral_fluxes(const T& v) const {
        return flux_pair(layout_.first_flux() + 2, this->checked("inspiral_fluxes", v));
    }

    /// The energy flux to infinity of one signed mode, (m Omega)^2 |h_lm|^2 / 16 pi, from its interpolated amplitude.
    [[nodiscard]] T flux(int l, int m, const T& v) const {
        return this->of_mode("flux", l, m, v, [&](std::size_t i, const T& speed) {
            return detail::mode_flux(m, speed, amplitude(i, speed), T(detail::working(pi_)));
        });
    }

private:
    friend Base;
    static constexpr const char* name = "Interpolated";
    using Layout = detail::InterpolationLayout;
    friend class SpinInterpolated;

    /// A file of version 1 has no drive of its own, and there the modes drive the memory.
    friend std::optional<detail::MemoryDrive<T>> own_memory_drive(std::type_identity<Interpolated>,
                                                                  const Interpolated& model) {
        if (model.layout_.weighted_fluxes == 0) return {};
        return detail::MemoryDrive<T>{
            2 * model.layout_.weighted_fluxes,
            [&model](const T& v, const T& /*tolerance*/, std::span<T> weighted) { return model.drive(v, weighted); }};
    }

    [[nodiscard]] Fluxes<T> drive(const T& v, std::span<T> weighted) const {
        for (int i = 0; i < detail::length(weighted); ++i)
            detail::at(weighted, i) = scaled_value(layout_.first_weighted() + i, Layout::infinity_power, v);
        return flux_pair(layout_.first_of_drive(), v);
    }

    [[nodiscard]] Fluxes<T> flux_pair(int first, const T& v) const {
        return {scaled_value(first, Layout::infinity_power, v), scaled_value(first + 1, layout_.horizon_power, v)};
    }

    /// Without its pieces.
    Interpolated(Layout layout, const detail::Coverage<T>& coverage, AnyDynamics<T> dynamics, const T& v_min,
                 const T& v_max)
        : Base(layout.modes, coverage), layout_(std::move(layout)), dynamics_(std::move(dynamics)),
          v_min_(this->checked(name, v_min)), v_max_(this->checked(name, v_max)) {}

    struct Piece : detail::Panel<T> {
        // Where T has lanes, the functions lie side by side: for each Pack of them, the terms_ of a polynomial.
        std::vector<std::conditional_t<detail::Vectorizable<T>, detail::Pack<T>, int>> packs;
    };

    template <class M>
    static detail::Coverage<T> covered(const M& model, const Options& options) {
        const detail::Coverage<T> whole(name, model);
        const T v_min = whole.checked(name, options.v_min);
        const T v_max = whole.checked(name, options.v_max);
        if (!(v_min < v_max)) detail::refuse(name, "v_max", v_max, {"v_max > v_min = ", v_min});
        return whole.with_range(v_min, v_max);
    }

    void keep(detail::Panel<T> panel) {
        terms_ = detail::length(panel.series[0]);
        Piece& piece = pieces_.emplace_back(Piece{{panel.start, panel.end, std::move(panel.series), {}}, {}});
        if constexpr (detail::Vectorizable<T>) {
            using namespace detail;
            std::vector<std::vector<T>> polynomials(piece.series.size());
            std::transform(piece.series.begin(), piece.series.end(), polynomials.begin(), in_powers<T>);
            const int functions = 2 * length(this->mode_list());
            for (int first = 0; first < functions; first += pack_width) {
                const Gather<T, Pack<T>> gather{std::min(pack_width, functions - first)};
                for (int k = 0; k < terms_; ++k)
                    piece.packs.push_back(gather([&](int i) { return at(at(polynomials, first + i), k); }));
            }
        }
    }

    [[nodiscard]] T scaled_value(int function, int leading, const T& v) const {
        const Piece& piece = detail::panel_at(pieces_, v);
        return piece.value(function, v) * detail::power(T(v / detail::working(piece.end)), leading);
    }

    [[nodiscard]] detail::Complex<T> amplitude(std::size_t i, const T& v) const {
        const int leading = detail::leading_power(this->mode_list()[i]) + 2;
        const int first = 2 * static_cast<int>(i);
        return {scaled_value(first, leading, v), scaled_value(first + 1, leading, v)};
    }

    void write_modes(const T& v, const detail::Turns<T>& turns, std::span<std::complex<T>> out) const {
        using namespace detail;
        const std::span<const Mode> modes = this->mode_list();
        const auto write = [&](std::size_t i, const Complex<T>& h) { out[i] = to_std<T>(h * turns[modes[i].m]); };
        if constexpr (Vectorizable<T>) {
            const Piece& piece = panel_at(pieces_, v);
            Scratch<T, l_limit + 2> powers(highest_l_ + 2);
            fill_powers(powers, v / piece.end, highest_l_ + 1);
            vectorized<32>([&](auto bytes) __attribute__((always_inline)) {
                const PackLanes<T, decltype(bytes)::value> x(piece.coordinate(v));
                const Pack<T>* terms = piece.packs.data();
                for (std::size_t i = 0; i < modes.size(); terms += terms_) {
                    const auto sum =
                        paired_horner(std::span(terms, static_cast<std::size_t>(terms_)), x, x * x).numbers();
                    for (std::size_t j = 0; j < sum.size() && i < modes.size(); j += 2, ++i)
                        write(i, Complex<T>(sum[j], sum[j + 1]) * powers[leading_power(modes[i]) + 2]);
                }
            });
        } else {
            for (std::size_t i = 0; i < modes.size(); ++i) write(i, amplitude(i, v));
        }
    }

    Layout layout_;
    AnyDynamics<T> dynamics_;
    T v_min_;
    T v_max_;
    std::vector<T> initial_memory_;
    int highest_l_ = detail::highest(&Mode::l, this->mode_list());
    int terms_ = 0;
    std::vector<Piece> pieces_;
    T pi_ = detail::pi<T>();
};

template <Model M>
Interpolated(const M&, const InterpolatedOptions<typename M::scalar_type>&) -> Interpolated<typename M::scalar_type>;

} // namespace pnmodes
