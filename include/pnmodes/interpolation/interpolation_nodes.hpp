// What an interpolant takes from a model at one v, and when a fit of it is good enough.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include "../math/chebyshev.hpp"
#include "../memory/memory.hpp"

namespace pnmodes::detail {

/// The functions are the two parts of each mode, then the two fluxes, then the two that drive an inspiral. Each is
/// divided by its leading power of v / (the end of the panel).
struct InterpolationLayout {
    static constexpr int infinity_power = 10;

    std::vector<Mode> modes;
    bool has_horizon_flux = false;
    int horizon_power = 15; // 18 without spin

    [[nodiscard]] int first_flux() const { return 2 * length(modes); }
    [[nodiscard]] int functions() const { return first_flux() + 4; }

    template <class M, class T>
    void sample(const M& model, const T& v, const T& end, bool drives_inspiral, std::span<T> out) const {
        const T x = v / end;
        for_each_amplitude(model, modes.size(), v, [&](std::size_t i, const Complex<T>& h) {
            const T leading = power(x, leading_power(modes[i]) + 2);
            out[2 * i] = h.re / leading;
            out[2 * i + 1] = h.im / leading;
        });
        Fluxes<T> flux = fluxes_of(model, v, has_horizon_flux);
        for (const int first : {first_flux(), first_flux() + 2}) {
            if (first > first_flux() && drives_inspiral && HasInspiralFluxes<M>)
                flux = inspiral_fluxes_of(model, v, has_horizon_flux);
            at(out, first) = flux.infinity / power(x, infinity_power);
            at(out, first + 1) = flux.horizon / power(x, horizon_power);
        }
    }

    template <class T>
    [[nodiscard]] bool is_accurate(const Panel<T>& panel, const T& tolerance) const {
        bool all = true;
        for (int i = 0; i < functions(); i += i < first_flux() ? 2 : 1)
            all = all && is_accurate(panel, i, i < first_flux() ? i + 1 : i, tolerance);
        return all;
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
std::vector<T> memory_at(const M& model, const T& v) {
    const Memory<T> memory(model, {.v_max = v});
    std::vector<T> values;
    for (int l = 2; l <= memory.l_max(); l += 2) values.push_back(memory.mode(l, v));
    return values;
}

} // namespace pnmodes::detail
