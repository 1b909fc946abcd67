// The labels of a harmonic of a bound orbit, whose frequency is omega = m Omega_phi + k Omega_theta + n Omega_r.
#pragma once

#include <compare>
#include <complex>

#include "../../math/complex.hpp"
#include "../../orbits/geodesic/constants.hpp"

namespace pnmodes {

/// The labels of one harmonic of an eccentric or inclined orbit. Its frequency is
/// omega = m Omega_phi + k Omega_theta + n Omega_r, and its mirror image is (l, -m, -k, -n).
struct HarmonicIndex {
    int l = 2; ///< The degree of the angular harmonic, with 2 <= l <= l_limit.
    int m = 2; ///< The multiple of the azimuthal frequency, with |m| <= l.
    int k = 0; ///< The multiple of the polar frequency. An equatorial orbit has only k = 0.
    int n = 0; ///< The multiple of the radial frequency. A circular orbit has only n = 0.

    /// Whether all four labels are equal.
    friend constexpr bool operator==(const HarmonicIndex&, const HarmonicIndex&) = default;
    /// Orders harmonics by l, and then by m, k and n.
    friend constexpr auto operator<=>(const HarmonicIndex&, const HarmonicIndex&) = default;
};

/// One entry in a list of the harmonics of an orbit.
template <class T>
struct HarmonicAmplitude {
    HarmonicIndex index; ///< The labels (l, m, k, n).
    T omega; ///< The frequency m Omega_phi + k Omega_theta + n Omega_r, in units of 1/M. It may be negative.
    std::complex<T> amplitude; ///< The amplitude A_lmkn, as r h / mu.
};

/// The rates at which an orbit loses its E, L and Q. They are those of the constants per unit mass, in Boyer-Lindquist
/// time and divided by mu/M.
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
