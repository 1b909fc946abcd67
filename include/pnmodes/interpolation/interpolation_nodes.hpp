// What an interpolant takes from a model at one v, and when a fit of it is good enough.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include "../math/chebyshev.hpp"
#include "../memory/memory.hpp"

namespace pnmodes::detail {

/// The functions are the two parts of each mode, then the two fluxes, then the two that drive an inspiral. With
/// the memory there follow the two of its drive, and its weighted fluxes. Each is divided by its leading power of v /
/// (the end of the panel).
struct InterpolationLayout {
    static constexpr int infinity_power = 10;

    std::vector<Mode> modes;
    bool has_horizon_flux = false;
    int horizon_power = 15; // 18 without spin
    int weighted_fluxes = 0;

    [[nodiscard]] int first_flux() const { return 2 * length(modes); }
    [[nodiscard]] int first_of_drive() const { return first_flux() + 4; }
    [[nodiscard]] int first_weighted() const { return first_of_drive() + 2; }
    [[nodiscard]] int functions() const {
        return weighted_fluxes == 0 ? first_of_drive() : first_weighted() + weighted_fluxes;
    }

    template <class M, class T>
    void sample(const M& model, const T& v, const T& end, bool drives_inspiral, const T& tolerance,
                std::span<T> out) const {
        const T x = v / end;
        for_each_amplitude(model, modes.size(), v, [&](std::size_t i, const Complex<T>& h) {
            const T leading = power(x, leading_power(modes[i]) + 2);
            out[2 * i] = h.re / leading;
            out[2 * i + 1] = h.im / leading;
        });
        const auto write = [&](int first, const Fluxes<T>& flux) {
            at(out, first) = flux.infinity / power(x, infinity_power);
            at(out, first + 1) = flux.horizon / power(x, horizon_power);
        };
        const Fluxes<T> own = fluxes_of(model, v, has_horizon_flux);
        write(first_flux(), own);
        write(first_flux() + 2,
              drives_inspiral && HasInspiralFluxes<M> ? inspiral_fluxes_of(model, v, has_horizon_flux) : own);
        if (weighted_fluxes == 0) return;
        const std::span<T> weighted = out.last(static_cast<std::size_t>(weighted_fluxes));
        std::fill(weighted.begin(), weighted.end(), T(0));
        write(first_of_drive(),
              drives_inspiral ? memory_drive_of("Interpolated", model).fluxes(v, sum_tolerance(tolerance), weighted)
                              : own);
        for (T& flux : weighted) flux = flux / power(x, infinity_power);
    }

    /// The weighted fluxes are judged against the plain one.
    template <class T>
    [[nodiscard]] bool is_accurate(const Panel<T>& panel, const T& tolerance) const {
        bool all = true;
        for (int i = 0; i < functions(); i += i < first_flux() ? 2 : 1) {
            all = all && (i < first_weighted() ? is_accurate(panel, i, i < first_flux() ? i + 1 : i, tolerance)
                                               : panel.tail(i) <= tolerance / T(4) * panel.peak(first_of_drive()));
        }
        return all;
    }

    /// For sums whose results are to be fitted to a tolerance.
    template <class T>
    static T sum_tolerance(const T& tolerance) {
        return std::max(T(tolerance / T(256)), T(T(16) * epsilon<T>()));
    }

private:
    /// For a real or complex function, relative to its least size on the panel, unless it passes near zero or
    /// underflows.
    template <class T>
    static bool is_accurate(const Panel<T>& panel, int first, int last, const T& tolerance) {
        const T peak = std::max(panel.peak(first), panel.peak(last));
        T least = peak;
        for (std::size_t j = 0; j < panel.values[0].size(); ++j) {
            least = std::min(least, std::max(T(abs(at(panel.values, first)[j])), T(abs(at(panel.values, last)[j]))));
        }
        if constexpr (std::floating_point<T>)
            least = std::max(least, std::numeric_limits<T>::min() / power(epsilon<T>(), 2));
        return std::max(panel.tail(first), panel.tail(last)) <= tolerance / T(4) * std::max(least, T(peak / T(16)));
    }
};

/// h_20, h_40, ... at v.
template <class M, class T>
std::vector<T> memory_at(const M& model, const T& v, const T& tolerance) {
    const T finer = T(4) * InterpolationLayout::sum_tolerance(tolerance);
    const Memory<T> memory(model, {.v_max = v, .tolerance = finer});
    std::vector<T> values;
    for (int l = 2; l <= memory.l_max(); l += 2) values.push_back(memory.mode(l, v));
    return values;
}

} // namespace pnmodes::detail
