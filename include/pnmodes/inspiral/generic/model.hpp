// What an inspiral asks of a model of eccentric and inclined orbits. GenericTeukolsky and GenericTaylor are such.
#pragma once

#include <concepts>
#include <functional>
#include <vector>

#include "../../orbits/geodesic/geodesic.hpp"
#include "../../teukolsky/generic/harmonic_index.hpp"

namespace pnmodes {

/// A model that can drive an InspiralPath. It has `spin()`, and `fluxes(orbit, tolerance)`, which gives the six total
/// fluxes, each to that relative tolerance. If it also has `inspiral_fluxes(elements)`, that is called instead.
template <class M>
concept GenericFluxModel = requires(const M& model, const Geodesic<double>& orbit, double tolerance) {
    { model.spin() } -> std::convertible_to<double>;
    { model.fluxes(orbit, tolerance) } -> std::convertible_to<OrbitFluxes<double>>;
};

namespace detail {

/// A model may have fluxes that are meant for inspirals, as GenericTaylor does.
template <GenericFluxModel M>
OrbitFluxes<double> driving_fluxes(const M& model, const OrbitElements<double>& orbit,
                                   [[maybe_unused]] double tolerance) {
    if constexpr (requires { model.inspiral_fluxes(orbit); }) {
        return model.inspiral_fluxes(orbit);
    } else {
        return model.fluxes(Geodesic<double>(orbit), tolerance);
    }
}

} // namespace detail

/// A model that can supply an InspiralHarmonics. It has `spin()`, and `leading_harmonics(orbit, tolerance)`, which
/// gives spherical harmonics, one of each mirror pair. The error of their sum is within that share of its size, both as
/// root mean squares over all directions and phases.
template <class M>
concept GenericAmplitudeModel = requires(const M& model, const Geodesic<double>& orbit, double tolerance) {
    { model.spin() } -> std::convertible_to<double>;
    { model.leading_harmonics(orbit, tolerance) } -> std::convertible_to<std::vector<HarmonicAmplitude<double>>>;
};

/// A function that is called with the steps done and the steps known so far, from one thread at a time. It may throw,
/// to stop the work.
using Progress = std::function<void(std::size_t, std::size_t)>;

} // namespace pnmodes
