// What drives the memory h_l0: the flux to infinity, weighted over the sphere by P_l(cos theta).
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <span>
#include <type_traits>
#include <vector>

#include "../core/memory_weight.hpp"
#include "flux.hpp"

namespace pnmodes::detail {

/// It refers to its model, which must outlive it.
template <class T>
struct MemoryDrive {
    int l_max; // of the h_l0 that are kept by default
    /// Writes the weighted fluxes for l = 2, 4, ..., and returns the plain ones, all to a tolerance of the total.
    std::function<Fluxes<T>(const T& v, const T& tolerance, std::span<T> weighted)> fluxes;
};

/// The drive of a model's own modes.
template <class M, class T = typename M::scalar_type>
MemoryDrive<T> drive_of_listed_modes(const char* function, const M& model) {
    const std::vector<Mode> modes = checked_mode_list(function, model);
    return {std::min(2 * highest(&Mode::l, modes), l_limit),
            [&model, modes, pi = pi<T>()](const T& v, const T& /*tolerance*/, std::span<T> weighted) {
                std::vector<std::vector<Complex<T>>> by_m(static_cast<std::size_t>(highest(&Mode::m, modes)));
                for_each_amplitude(model, modes.size(), v, [&](std::size_t i, const Complex<T>& h) {
                    const int index = modes[i].l - std::max(modes[i].m, 2);
                    std::vector<Complex<T>>& of_m = at(by_m, modes[i].m - 1);
                    while (length(of_m) <= index) of_m.emplace_back(0);
                    at(of_m, index) = h;
                });
                std::fill(weighted.begin(), weighted.end(), T(0));
                for (int m = length(by_m); m >= 1; --m) add_weighted_fluxes(m, v, at(by_m, m - 1), pi, weighted);
                return fluxes_of(model, v, has_horizon_flux(model));
            }};
}

/// A model of the library whose inspiral takes more modes than it lists gives the memory those too, through its friend
/// own_memory_drive. A class derived from it may have other modes, so the friend names the exact type.
template <class M, class T = typename M::scalar_type>
MemoryDrive<T> memory_drive_of(const char* function, const M& model) {
    if constexpr (requires { own_memory_drive(std::type_identity<M>(), model); }) {
        if (std::optional<MemoryDrive<T>> drive = own_memory_drive(std::type_identity<M>(), model)) return *drive;
    }
    return drive_of_listed_modes(function, model);
}

} // namespace pnmodes::detail
