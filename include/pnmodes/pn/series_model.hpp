// What Taylor and Factorized share: an order, coefficients, kernels and the horizon flux.
#pragma once

#include <span>
#include <utility>

#include "mode_kernels.hpp"
#include "paper.hpp"

namespace pnmodes::detail {

/// A flux as v^10 times a series: of each signed mode, and summed over both signs of m.
template <class T>
class FluxSeries {
public:
    FluxSeries() = default;
    FluxSeries(const std::vector<Series<Wide<T>>>& of_modes, Order order) : last_power_(order.v_power()) {
        Series<Wide<T>> total(last_power_);
        for (const auto& series : of_modes) {
            of_modes_.push_back(pack<T>(series));
            add_scaled(total, series, Wide<T>(2));
        }
        total_ = pack<T>(total);
    }

    [[nodiscard]] T total(const T& v) const { return evaluate(total_, v); }
    [[nodiscard]] T of_mode(std::size_t index, const T& v) const { return evaluate(of_modes_[index], v); }

private:
    [[nodiscard]] T evaluate(const PackedSeries<T>& series, const T& v) const {
        return series(Powers<T>(v, last_power_)) * power(v, 10);
    }

    int last_power_ = 0;
    std::vector<PackedSeries<T>> of_modes_;
    PackedSeries<T> total_;
};

template <class Derived, class T, template <class, class> class Kernel>
class SeriesModel : public ModelBase<Derived, T> {
public:
    /// The PN order: the model has every term of h through v^(2 order) beyond the leading h_22.
    [[nodiscard]] Order order() const { return order_; }

    /// Whether the model has the flux into the horizon. It has with Tabulated or a Derivation, and not with Paper.
    [[nodiscard]] bool has_horizon_flux() const { return has_horizon_flux_; }

    /// The total energy flux into the horizon, over (mu/M)^2. It is cut at the same power of v as a Taylor flux to
    /// infinity of this order. It throws std::domain_error unless has_horizon_flux().
    [[nodiscard]] T horizon_flux(const T& v) const { return horizon().total(this->checked("horizon_flux", v)); }

    /// The share of one signed spheroidal mode in horizon_flux(v).
    [[nodiscard]] T horizon_flux(int l, int m, const T& v) const {
        return this->of_mode("horizon_flux", l, m, v,
                             [&series = horizon()](std::size_t i, const T& speed) { return series.of_mode(i, speed); });
    }

protected:
    template <class Coefficients>
    SeriesModel(std::vector<Mode> modes, const Orbits<T>& orbits, int last_leading_power, Order order,
                const Coefficients& coefficients)
        : ModelBase<Derived, T>(std::move(modes), Coverage<T>(orbits), last_leading_power), order_(order),
          has_horizon_flux_(coefficients.has_horizon_flux()) {
        if constexpr (!std::same_as<Coefficients, Paper>) {
            if (has_horizon_flux_) horizon_ = FluxSeries<T>(prepare<Part::horizon_flux>(coefficients), order);
        }
    }

    template <Part part, class Coefficients>
    [[nodiscard]] std::vector<Series<Wide<T>>> prepare(const Coefficients& coefficients) const {
        return model_series<Wide<T>, part>(coefficients, this->mode_list(), order_, Wide<T>(this->spin()));
    }

    template <class Recipe>
    void round(const std::vector<Recipe>& recipes) {
        kernels_ = {recipes, this->orbits(), order_};
    }

    [[nodiscard]] const ModeKernels<T, Kernel>& kernels() const { return kernels_; }

private:
    friend class ModelBase<Derived, T>;

    friend const ModeKernels<T, Kernel>& kernels_of(std::type_identity<Derived>, const SeriesModel& model) {
        return model.kernels_;
    }

    [[nodiscard]] Complex<T> amplitude(std::size_t index, const T& v) const {
        return kernels_[index].template amplitude<T>(kernels_.orbit(v));
    }

    void write_modes(const T& v, const Turns<T>& turns, std::span<std::complex<T>> out) const {
        kernels_.write_modes(v, this->mode_list(), turns, out);
    }

    [[nodiscard]] const FluxSeries<T>& horizon() const {
        if (!has_horizon_flux_) {
            fail("horizon_flux", {"these coefficients have no flux into the horizon; build the model from Tabulated"
                                  " (pnmodes/tabulated.hpp) or a Derivation (pnmodes/derive.hpp)"});
        }
        return horizon_;
    }

    Order order_;
    bool has_horizon_flux_;
    ModeKernels<T, Kernel> kernels_;
    FluxSeries<T> horizon_;
};

} // namespace pnmodes::detail
