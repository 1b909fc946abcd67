// The fluxes of all modes, summed to a tolerance: by m, and for each m by l. Near the light ring, or the ISCO of a
// fast hole, hundreds of m count, but only the first few l of each.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "../core/memory_weight.hpp"
#include "exact_modes.hpp"

namespace pnmodes {

/// The fluxes of a circular orbit summed over every l, in units of (mu/M)^2.
template <class T>
struct ConvergedFlux {
    T infinity; ///< The flux of energy to infinity.
    T horizon;  ///< The flux of energy into the horizon, which is negative where the hole gives up energy.
    int l_max;  ///< The highest l that counted in the sums.
};

namespace detail {

/// The sum goes further in m than any single mode may.
inline constexpr int flux_m_limit = 1500;

template <class T>
class FluxSum {
    using W = Wide<T>;
    static constexpr bool has_many_digits = Plain<T> && !MachineNumber<T>;

public:
    /// `weighted` receives the fluxes that drive the memory, for l = 2, 4, ...
    FluxSum(const SourceOrbit<W>& orbit, const T& tolerance, std::span<T> weighted = {})
        : orbit_(orbit), tolerance_(tolerance), weighted_(weighted) {
        std::fill(weighted.begin(), weighted.end(), T(0));
    }

    /// Nothing, if flux_m_limit will not do.
    std::optional<ConvergedFlux<T>> run() {
        Fluxes<T> previous = total_;
        for (int m = 1; m <= flux_m_limit; ++m) {
            const Fluxes<T> sum = add_modes_of(m);
            bool converged = m > 3;
            for (const auto part : parts) {
                if (m <= 3 || sum.*part == T(0)) continue;
                const T ratio = abs(sum.*part / previous.*part); // the sums fall off geometrically
                const T allowed = tolerance_ * abs(total_.*part);
                converged = converged && T(3) * abs(sum.*part) * ratio < allowed * (T(1) - ratio);
                if (m > 40 && abs(sum.*part) * power(ratio, 2 * flux_m_limit) > allowed) return {};
            }
            if (converged) return ConvergedFlux<T>{total_.infinity, total_.horizon, std::max(l_max_, m)};
            previous = sum;
        }
        return {};
    }

private:
    static constexpr std::array parts{&Fluxes<T>::infinity, &Fluxes<T>::horizon};

    /// Between types that have only double in common.
    template <class To, class From>
    static To converted(const From& x) {
        if constexpr (std::same_as<To, From>) {
            return x;
        } else {
            const auto high = static_cast<double>(x);
            return To(high) + To(static_cast<double>(From(x - From(high))));
        }
    }

    template <class U>
    static Fluxes<T> pair_of(ExactModes<U>& modes, int l) {
        const U absorbed = modes.absorbed(l);
        return {converted<T>(U(U(2) * modes.flux_of(modes.spheroidal(l)))), converted<T>(U(U(2) * absorbed))};
    }

    /// Whether an error of this size may be left in one of the modes of m.
    [[nodiscard]] bool is_negligible(const Fluxes<T>& error, int m) const {
        const T share = tolerance_ * T(2) / T((m + 8) * (m + 8));
        return abs(error.infinity) <= share * abs(total_.infinity) && abs(error.horizon) <= share * abs(total_.horizon);
    }

    /// In a type with many digits, the many faint modes are good enough in a faster one. Close to the light ring or
    /// to a spin of 1, rounding the orbit to that would cost too much.
    template <class U>
    [[nodiscard]] std::optional<ExactModes<U>> rough_modes(int m) const {
        if constexpr (has_many_digits) {
            const Orbits<Wide<U>> orbits("Teukolsky",
                                         converted<Wide<U>>(T(std::clamp(orbit_.a, T(-0.9999), T(0.9999)))));
            if (abs(orbit_.a) <= T(0.9999) && orbit_.time_dilation < T(100) && orbit_.v > T(1e-4) && digits<T>() < 700)
                return ExactModes<U>({orbits, converted<Wide<U>>(orbit_.v)}, m, Basis::spheroidal);
        }
        return {};
    }

    /// The pair from such modes, if its error is negligible.
    template <class U>
    [[nodiscard]] std::optional<Fluxes<T>> rough_pair(std::optional<ExactModes<U>>& modes, int l, int m) const {
        if constexpr (has_many_digits) {
            if (!modes) return {};
            Fluxes<T> pair = pair_of(*modes, l);
            const T error = converted<T>(epsilon<U>()) * (l + 10) * power(orbit_.time_dilation, 2) * 16;
            if (is_negligible({T(pair.infinity * error), T(pair.horizon * error)}, m) ||
                (m <= 2 && error * 200 < tolerance_))
                return pair;
        }
        return {};
    }

    Fluxes<T> add_modes_of(int m) {
        ExactModes<T> modes(orbit_, m, Basis::spheroidal);
        auto coarse = rough_modes<std::conditional_t<has_many_digits, double, T>>(m);
        auto finer = rough_modes<std::conditional_t<has_many_digits, DoubleDouble, T>>(m);
        Fluxes<T> sum{T(0), T(0)};
        for (int l = modes.lowest_l(), quiet = 0; quiet < 2; ++l) {
            std::optional<Fluxes<T>> pair = rough_pair(coarse, l, m);
            if (!pair) pair = rough_pair(finer, l, m);
            if (!pair) pair = pair_of(modes, l);
            for (const auto part : parts) {
                sum.*part += (*pair).*part;
                total_.*part += (*pair).*part;
            }
            quiet = is_negligible(*pair, m) ? quiet + 1 : 0;
            if (quiet == 0) l_max_ = std::max(l_max_, l);
            check_progress(l, m);
        }
        if (weighted_.empty()) return sum;
        if (rough_pair(coarse, modes.lowest_l(), m)) {
            add_weighted(*coarse, m, sum.infinity);
        } else if (rough_pair(finer, modes.lowest_l(), m)) {
            add_weighted(*finer, m, sum.infinity);
        } else {
            add_weighted(modes, m, sum.infinity);
        }
        return sum;
    }

    /// Under a weight the modes of one m interfere, so a faint one counts with the square root of its flux.
    template <class U>
    void add_weighted(ExactModes<U>& modes, int m, const T& flux_of_m) {
        std::vector<Complex<U>> h;
        for (int l = modes.lowest_l(), quiet = 0; quiet < 2; ++l) {
            modes.add_to_spherical(l, h);
            const T interference = sqrt(pair_of(modes, l).infinity) * sqrt(flux_of_m);
            quiet = is_negligible({interference, T(0)}, m) ? quiet + 1 : 0;
            check_progress(l, m);
        }
        std::vector<U> weighted(weighted_.size(), U(0));
        add_weighted_fluxes(m, converted<U>(static_cast<T>(orbit_.v)), std::move(h),
                            converted<U>(static_cast<T>(orbit_.pi)), std::span(weighted));
        for (std::size_t i = 0; i < weighted.size(); ++i) weighted_[i] += converted<T>(weighted[i]);
    }

    static void check_progress(int l, int m) {
        if (l > m + flux_m_limit) fail<accuracy_error>("Teukolsky", {"the flux of m = ", m, " does not converge in l"});
    }

    SourceOrbit<W> orbit_;
    T tolerance_;
    std::span<T> weighted_;
    Fluxes<T> total_{T(0), T(0)};
    int l_max_ = 2;
};

} // namespace detail

} // namespace pnmodes
