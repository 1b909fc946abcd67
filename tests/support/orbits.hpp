// Eccentric and inclined orbits for the tests.
#pragma once

#include <pnmodes/generic.hpp>
#include <pnmodes/teukolsky/generic/harmonic_index.hpp>

#include "catch.hpp"
#include "data.hpp"

template <class T>
pnmodes::Geodesic<T> orbit_of(const Row& row) {
    return pnmodes::Geodesic<T>({row.number<T>("spin"), row.number<T>("p"), row.number<T>("e"), row.number<T>("x")});
}

/// The i-th of a sequence that visits the special values of each element.
inline pnmodes::OrbitElements<double> seeded_orbit(Seeded& random, int i, double most_e) {
    const double a = i % 7 == 0 ? 0 : i % 5 == 0 ? (i % 2 == 0 ? 0.9999 : -0.9999) : random.real(-1, 1);
    const double e = i % 11 < 2 ? (i % 11) * most_e : random.real(0, most_e);
    const double x = i % 4 == 0 ? i / 4 % 3 - 1 : random.real(-1, 1); // NOLINT(bugprone-integer-division)
    return {a, pnmodes::separatrix(a, e, x) + std::pow(10, random.real(-3, i % 10 == 9 ? 8 : 1.5)), e, x};
}

template <class T>
std::array<T, 6> six_of(const pnmodes::OrbitFluxes<T>& fluxes) {
    const auto& [infinity, horizon] = fluxes;
    return {infinity.energy, infinity.angular_momentum, infinity.carter,
            horizon.energy,  horizon.angular_momentum,  horizon.carter};
}
