// What Taylor and Factorized share: one formula, or kernel, per mode, run on a scalar, on lanes of samples,
// or on lanes of the modes of one l.
#pragma once

#include <span>
#include <utility>

#include "../core/model_base.hpp"
#include "packed_series.hpp"
#include "paper.hpp"

namespace pnmodes::detail {

/// A flux as v^10 times a series: of each signed mode, and summed over both signs of m.
template <class T>
class FluxSeries {
public:
    FluxSeries() = default;
    FluxSeries(const List<Series<Wide<T>>>& of_modes, Order order) : last_power_(order.v_power()) {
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
    List<PackedSeries<T>> of_modes_;
    PackedSeries<T> total_;
};

/// Kernel<T, C>(gather, recipes) rounds the recipes of some modes into coefficients C.
/// It is called with a Kernel<T, C>::Orbit<V>, which holds all that depends on v alone.
template <class Derived, class T, template <class, class> class Kernel>
class SeriesModel : public ModelBase<Derived, T> {
public:
    [[nodiscard]] Order order() const { return order_; }

    /// Whether the coefficients include the flux into the horizon. The paper's do not.
    [[nodiscard]] bool has_horizon_flux() const { return has_horizon_flux_; }

    /// The flux into the horizon, cut at the same power of v as a Taylor flux to infinity of this order.
    [[nodiscard]] T horizon_flux(const T& v) const { return horizon().total(this->checked("horizon_flux", v)); }

    /// The same for one signed mode.
    [[nodiscard]] T horizon_flux(int l, int m, const T& v) const {
        return this->of_mode("horizon_flux", l, m, v,
                             [&series = horizon()](std::size_t i, const T& speed) { return series.of_mode(i, speed); });
    }

protected:
    friend struct Access;
    static constexpr bool takes_lanes = true;
    using BlockLanes = NativeLanes<T, block_width>;

    template <class Source>
    SeriesModel(List<Mode> modes, int last_leading_power, Order order, const Source& source)
        : ModelBase<Derived, T>(std::move(modes), last_leading_power), order_(order),
          has_horizon_flux_(source.has_horizon_flux()) {
        if constexpr (!std::same_as<Source, Paper>) {
            if (has_horizon_flux_) horizon_ = FluxSeries<T>(prepare<Part::horizon_flux>(source), order);
        }
    }

    template <Part part, class Source>
    [[nodiscard]] List<Series<Wide<T>>> prepare(const Source& source) const {
        return model_series<Wide<T>, part>(source, this->mode_list(), order_);
    }

    template <class Recipe>
    [[gnu::cold]] void round(const List<Recipe>& recipes) {
        for (const Recipe& recipe : recipes) kernels_.push_back({Gather<T, T>{}, &recipe});
        if constexpr (Vectorizable<T>) {
            for (int first = 0, count = 0; first < length(recipes); first += count) {
                count = 1;
                while (count < block_width && first + count < length(recipes) &&
                       at(recipes, first + count).mode.l == at(recipes, first).mode.l) {
                    ++count;
                }
                blocks_.push_back(
                    {{Gather<T, BlockLanes>{count}, &at(recipes, first)}, static_cast<std::size_t>(count)});
            }
        }
    }

    template <class V>
    [[nodiscard]] auto orbit(const V& v) const {
        return typename Kernel<T, T>::template Orbit<V>(v, order_.v_power());
    }

    [[nodiscard]] const Kernel<T, T>& kernel(std::size_t index) const { return kernels_[index]; }

    /// Calls visit(kernel) for kernels in BlockLanes that together cover the modes.
    template <class Visitor>
    void for_each_block(Visitor visit) const {
        if constexpr (Vectorizable<T>) {
            for (const Block& block : blocks_) visit(block.kernel);
        } else {
            for (const auto& single : kernels_) visit(single);
        }
    }

    template <class V, class Visitor>
    void for_each_amplitude(const V& v, Visitor& visit) const {
        const auto here = orbit(v);
        std::size_t index = 0;
        if constexpr (Vectorizable<V>) {
            for (const Block& block : blocks_) {
                const Complex<BlockLanes> h = block.kernel(here);
                const auto re = h.re.numbers();
                const auto im = h.im.numbers();
                for (std::size_t i = 0; i < block.count; ++i) visit(index++, Complex<T>(re[i], im[i]));
            }
        } else {
            for (const auto& single : kernels_) visit(index++, single(here));
        }
    }

    [[nodiscard]] Complex<T> amplitude(std::size_t index, const T& v) const { return kernels_[index](orbit(v)); }

private:
    struct Block {
        Kernel<T, BlockLanes> kernel;
        std::size_t count;
    };

    [[nodiscard]] const FluxSeries<T>& horizon() const {
        if (!has_horizon_flux_) {
            fail("horizon_flux", {"these coefficients have no flux into the horizon; build the model from Tabulated"
                                  " (pnmodes/tabulated.hpp) or a Derivation (pnmodes/derive.hpp)"});
        }
        return horizon_;
    }

    Order order_;
    bool has_horizon_flux_;
    List<Kernel<T, T>> kernels_;
    List<Block> blocks_;
    FluxSeries<T> horizon_;
};

} // namespace pnmodes::detail
