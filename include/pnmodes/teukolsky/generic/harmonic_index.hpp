// The labels of a harmonic of a bound orbit, whose frequency is omega = m Omega_phi + k Omega_theta + n Omega_r.
#pragma once

#include <compare>
#include <complex>

#include "../../math/complex.hpp"
#include "../../orbits/geodesic/constants.hpp"

namespace pnmodes {

struct HarmonicIndex {
    int l = 2;
    int m = 2;
    int k = 0;
    int n = 0;

    friend constexpr bool operator==(const HarmonicIndex&, const HarmonicIndex&) = default;
    friend constexpr auto operator<=>(const HarmonicIndex&, const HarmonicIndex&) = default;
};

template <class T>
struct HarmonicAmplitude {
    HarmonicIndex index;
    T omega;
    std::complex<T> amplitude;
};

/// What an orbit loses of each constant, over mu / M.
template <class T>
struct OrbitFluxes {
    ConstantsOfMotion<T> infinity; ///< What the waves carry to infinity.
    ConstantsOfMotion<T> horizon;  ///< What they carry into the horizon. It is negative where the orbit gains.
};

namespace detail {

constexpr HarmonicIndex mirrored(const HarmonicIndex& index) { return {index.l, -index.m, -index.k, -index.n}; }

/// The amplitude of the mirrored harmonic.
template <class T>
Complex<T> mirrored(const HarmonicIndex& index, const Complex<T>& amplitude) {
    return conj(amplitude) * T(alternating(index.l + index.k));
}

/// The harmonic or its mirror image, whichever has m >= 0.
constexpr HarmonicIndex with_m_not_negative(const HarmonicIndex& index) {
    return index.m < 0 ? mirrored(index) : index;
}

/// Of a harmonic and its mirror image, lists hold this one.
constexpr bool is_listed(const HarmonicIndex& index) { return index > mirrored(index); }

} // namespace detail
} // namespace pnmodes
