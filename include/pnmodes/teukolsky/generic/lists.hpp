// What the models of general orbits share: the limits of an index, and lists of harmonics.
#pragma once

#include <algorithm>
#include <array>
#include <tuple>
#include <vector>

#include "../../core/mode.hpp"
#include "../../support/parallel.hpp"
#include "harmonic_index.hpp"

namespace pnmodes {

/// The default tolerance of a list of harmonics, which holds those above this share of the largest amplitude.
inline constexpr double harmonic_tolerance = 1e-5;

namespace detail {

/// The most |n|: a quarter of the points that the exact model may take along an orbit.
inline constexpr int n_limit = 1 << 14;

inline void check_index(const char* function, const HarmonicIndex& index) {
    checked_mode(function, index.l, index.m);
    for (const auto& [label, value, most] :
         std::array{std::tuple("k", index.k, 2 * l_limit + 100), std::tuple("n", index.n, n_limit)}) {
        if (value < -most || value > most) refuse(function, label, value, {"|", label, "| <= ", most});
    }
}

/// A type whose precision is set at run time may not have it on other threads.
template <class T>
Workers workers_for(const char* function, int threads, const Workers::Report& progress) {
    constexpr bool is_variable = requires(T& x) { scalar_traits<T>::narrow(x); };
    return {function, is_variable ? 1 : threads, progress};
}

template <class T>
T square_of(const HarmonicAmplitude<T>& harmonic) {
    return norm(from_std(harmonic.amplitude));
}

/// As many as have squares that add up to no more than `allowed`.
template <class T>
void drop_weakest(std::vector<HarmonicAmplitude<T>>& list, const T& allowed) {
    std::ranges::sort(list, std::greater(), square_of<T>);
    for (T dropped(0); !list.empty() && (dropped += square_of(list.back())) <= allowed;) list.pop_back();
}

template <class T, class Work>
std::vector<HarmonicAmplitude<T>> rounded_list(const std::vector<HarmonicAmplitude<Work>>& harmonics) {
    std::vector<HarmonicAmplitude<T>> list;
    list.reserve(harmonics.size());
    for (const auto& [index, omega, amplitude] : harmonics)
        list.push_back({index, static_cast<T>(omega), to_std<T>(from_std(amplitude))});
    return list;
}

/// From those of E, L and Q to infinity, and then into the horizon.
template <class T, class Work>
OrbitFluxes<T> as_fluxes(const std::array<Work, 6>& six) {
    const auto three = [&](std::size_t first) {
        return ConstantsOfMotion<T>{static_cast<T>(six[first]), static_cast<T>(six[first + 1]),
                                    static_cast<T>(six[first + 2])};
    };
    return {three(0), three(3)};
}

} // namespace detail
} // namespace pnmodes
