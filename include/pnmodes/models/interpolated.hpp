// Any model at the cost of a polynomial: Chebyshev series in v of its modes and fluxes, each over its leading power.
#pragma once

#include <complex>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "../core/model_base.hpp"
#include "../math/chebyshev.hpp"
#include "packed_series.hpp"

namespace pnmodes {

template <class T>
struct InterpolatedOptions {
    T v_min = T(0);
    T v_max = T(0);
    std::optional<T> tolerance = {}; // relative, for each mode and each flux; by default 1e-12, or 128 epsilons
};

template <class T>
class Interpolated : public detail::ModelBase<Interpolated<T>, T> {
    using Base = detail::ModelBase<Interpolated<T>, T>;

public:
    using Options = InterpolatedOptions<T>;

    template <Model M>
        requires std::same_as<typename M::scalar_type, T>
    Interpolated(const M& model, const InterpolatedOptions<typename M::scalar_type>& options)
        : Base(listed(model.mode_list())), v_min_(detail::Access::checked_velocity(model, name, options.v_min)),
          v_max_(detail::Access::checked_velocity(model, name, options.v_max)),
          has_horizon_flux_(detail::has_horizon_flux(model)) {
        using namespace detail;
        if (!(v_min_ < v_max_)) refuse(name, "v_max", v_max_, {"v_max > v_min = ", v_min_});
        const T tolerance = tolerance_or(name, options.tolerance, 1e-12, 128);
        const int pairs = length(this->mode_list()) + 1; // real and imaginary parts, and the two fluxes
        terms_ = terms_for(tolerance);

        const auto sample = [&](const Panel<T>& panel, const T& v, std::span<T> out) {
            const T x = v / panel.end;
            Access::for_each_amplitude(model, v, [&](std::size_t i, const Complex<T>& h) {
                const T leading = power(x, leading_power(this->mode_list()[i]) + 2);
                out[2 * i] = h.re / leading;
                out[2 * i + 1] = h.im / leading;
            });
            const Fluxes<T> flux = fluxes_of(model, v, has_horizon_flux_);
            at(out, 2 * pairs - 2) = flux.infinity / power(x, infinity_power);
            at(out, 2 * pairs - 1) = flux.horizon / power(x, horizon_power);
        };
        const auto accurate = [&](const Panel<T>& panel) {
            bool all =
                is_accurate(panel, 2 * pairs - 2, 1, tolerance) && is_accurate(panel, 2 * pairs - 1, 1, tolerance);
            for (int i = 0; i < pairs - 1; ++i) all = all && is_accurate(panel, 2 * i, 2, tolerance);
            return all;
        };
        ChebyshevFitter<T>(terms_, 2 * pairs)
            .cover_geometrically(name, v_min_, v_max_, sample, accurate, [&](const Panel<T>& panel) { keep(panel); });
    }

    [[nodiscard]] const T& v_min() const { return v_min_; }
    [[nodiscard]] const T& v_max() const { return v_max_; }
    [[nodiscard]] bool has_horizon_flux() const { return has_horizon_flux_; }

    /// The totals of the model that this was built from.
    [[nodiscard]] T flux(const T& v) const {
        return scaled_value(2 * this->size(), infinity_power, checked("flux", v));
    }

    [[nodiscard]] T horizon_flux(const T& v) const {
        if (!has_horizon_flux_)
            detail::fail("horizon_flux", {"the model that this interpolates has no flux into the horizon"});
        return scaled_value(2 * this->size() + 1, horizon_power, checked("horizon_flux", v));
    }

    /// The flux of one signed mode, from its amplitude.
    [[nodiscard]] T flux(int l, int m, const T& v) const {
        return this->of_mode("flux", l, m, v, [&](std::size_t i, const T& speed) {
            return detail::mode_flux(m, speed, amplitude(i, speed), pi_);
        });
    }

private:
    friend struct detail::Access;
    static constexpr const char* name = "Interpolated";
    static constexpr int infinity_power = 10;
    static constexpr int horizon_power = 18;

    /// The functions lie side by side in lanes, where T has them.
    static constexpr std::size_t width = detail::Vectorizable<T> ? detail::block_width : 1;
    using Block = detail::NativeLanes<T, width>;

    struct Piece : detail::Panel<T> {
        std::vector<Block> blocks; // for each `width` functions, the terms_ of a polynomial
    };

    static detail::List<Mode> listed(std::span<const Mode> modes) {
        detail::List<Mode> list;
        for (const Mode& mode : modes) list.push_back(mode);
        return list;
    }

    /// For a real or complex function, relative to its least size on the panel, unless it passes near zero or
    /// underflows.
    static bool is_accurate(const detail::Panel<T>& panel, int first, int parts, const T& tolerance) {
        using namespace detail;
        const int last = first + parts - 1;
        const T peak = larger(panel.peak(first), panel.peak(last));
        T least = peak;
        for (std::size_t j = 0; j < panel.values[0].size(); ++j) {
            least = smaller(least, larger(T(abs(at(panel.values, first)[j])), T(abs(at(panel.values, last)[j]))));
        }
        if constexpr (std::floating_point<T>)
            least = larger(least, (std::numeric_limits<T>::min)() / power(epsilon<T>(), 2));
        return larger(panel.tail(first), panel.tail(last)) <= tolerance / T(4) * larger(least, T(peak / T(16)));
    }

    void keep(const detail::Panel<T>& panel) {
        Piece& piece = pieces_.emplace_back(Piece{{panel.start, panel.end, panel.series, {}}, {}});
        if constexpr (!detail::Vectorizable<T>) return;
        std::vector<std::vector<T>> polynomials(panel.series.size());
        std::ranges::transform(panel.series, polynomials.begin(), detail::in_powers<T>);
        for (std::size_t first = 0; first < 2 * this->size(); first += width) {
            const detail::Gather<T, Block> gather{static_cast<int>(detail::smaller(width, 2 * this->size() - first))};
            for (int k = 0; k < terms_; ++k) {
                piece.blocks.push_back(
                    gather([&](int i) { return detail::at(polynomials[first + static_cast<std::size_t>(i)], k); }));
            }
        }
    }

    [[nodiscard]] T checked(const char* function, const T& v) const {
        if (!(v >= v_min_ && v <= v_max_))
            detail::refuse(function, "v", v, {v_min_, " <= v <= ", v_max_, " of this Interpolated"});
        return Base::checked(function, v);
    }

    [[nodiscard]] T scaled_value(std::size_t function, int leading, const T& v) const {
        const Piece& piece = detail::panel_at(pieces_, v);
        return piece.value(static_cast<int>(function), v) * detail::power(T(v / piece.end), leading);
    }

    [[nodiscard]] detail::Complex<T> amplitude(std::size_t i, const T& v) const {
        const int leading = detail::leading_power(this->mode_list()[i]) + 2;
        return {scaled_value(2 * i, leading, v), scaled_value(2 * i + 1, leading, v)};
    }

    template <class Visitor>
    void for_each_amplitude(const T& v, Visitor& visit) const {
        using namespace detail;
        const std::span<const Mode> modes = this->mode_list();
        if constexpr (Vectorizable<T>) {
            const Piece& piece = panel_at(pieces_, v);
            const int highest = modes.empty() ? 0 : modes.back().l + 1;
            Scratch<T, l_limit + 2> powers(highest + 1);
            fill_powers(powers, v / piece.end, highest);
            const Block x(piece.coordinate(v));
            const Block square = x * x;
            const Block* terms = piece.blocks.data();
            for (std::size_t i = 0; i < modes.size(); terms += terms_) {
                const auto sum = paired_horner(std::span(terms, static_cast<std::size_t>(terms_)), x, square).numbers();
                for (std::size_t j = 0; j < width && i < modes.size(); j += 2, ++i) {
                    visit(i, Complex<T>(sum[j], sum[j + 1]) * powers[leading_power(modes[i]) + 2]);
                }
            }
        } else {
            for (std::size_t i = 0; i < modes.size(); ++i) visit(i, amplitude(i, v));
        }
    }

    T v_min_;
    T v_max_;
    bool has_horizon_flux_;
    int terms_ = 0;
    std::vector<Piece> pieces_;
    T pi_ = detail::pi<T>();
};

template <Model M>
Interpolated(const M&, const InterpolatedOptions<typename M::scalar_type>&) -> Interpolated<typename M::scalar_type>;

} // namespace pnmodes
