// What can be asked of the series of eccentric and inclined orbits, and their terms as numbers.
#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "../../core/order.hpp"
#include "../../teukolsky/generic/harmonic_index.hpp"

namespace pnmodes {

/// The default PN order of the series of eccentric and inclined orbits, and of GenericTaylor.
inline constexpr Order generic_order = pn(5);
/// The default highest power of e in the series of eccentric and inclined orbits, and in GenericTaylor.
inline constexpr int generic_e_order = 10;

/// The series that a GenericDerivation gives. A flux is the rate at which the orbit loses a constant, over mu/M.
enum class GenericQuantity {
    flux,           ///< The flux of energy to infinity. Its total starts at u^10.
    l_flux,         ///< The flux of angular momentum to infinity. Its total starts at u^7.
    q_flux,         ///< The flux of Carter's constant to infinity. Its total starts at u^6.
    horizon_flux,   ///< The flux of energy into the horizon. Its total starts at u^15, or u^18 without spin.
    l_horizon_flux, ///< The flux of angular momentum into the horizon.
    q_horizon_flux, ///< The flux of Carter's constant into the horizon.
    amplitude,      ///< The spherical amplitude A_lmkn, with its phase. It needs the index of a harmonic.
    omega_r,        ///< The radial frequency in Boyer-Lindquist time, which starts at u^3.
    omega_theta,    ///< The polar frequency in Boyer-Lindquist time, which starts at u^3.
    omega_phi       ///< The azimuthal frequency in Boyer-Lindquist time, which starts at u^3.
};

/// Says which series a GenericDerivation is to derive, and how far.
struct GenericSeriesRequest {
    GenericQuantity quantity = GenericQuantity::flux; ///< The quantity to expand.
    Order order = generic_order;   ///< The PN order, beyond the first term that the series has on a general orbit.
    int e_order = generic_e_order; ///< The highest power of e.
    /// The harmonic of an amplitude. For a flux, it chooses one signed spheroidal harmonic in place of the total.
    std::optional<HarmonicIndex> index = {};
};

/// One term of a GenericSeries: coefficient i^i_power u^u_power (ln u)^lnu_power e^e_power.
template <class T>
struct GenericTerm {
    int u_power;   ///< The power of u = p^(-1/2).
    int lnu_power; ///< The power of ln u.
    int e_power;   ///< The power of the eccentricity.
    int i_power;   ///< The power of i, which is 0, or for an amplitude 0 or 1.
    T coefficient; ///< The real number that multiplies these powers.
};

/// A series in u = p^(-1/2), ln u and e, at one spin and one x.
template <class T>
struct GenericSeries {
    int last_power;                    ///< The power of u through which the terms are complete.
    int e_order;                       ///< The power of e through which the terms are complete.
    std::vector<GenericTerm<T>> terms; ///< The terms that are not zero, by rising powers of u, ln u, e and i.

    /// The plain sum of the terms, for p > 0 and 0 <= e < 1. It is real for all but an amplitude.
    [[nodiscard]] std::complex<T> operator()(const T& p, const T& e) const {
        using namespace detail;
        const T u = T(1) / sqrt(checked_positive("GenericSeries", "p", p));
        if (!(e >= T(0) && e < T(1))) refuse("GenericSeries", "e", e, {"0 <= e < 1"});
        const T lnu = log(u);
        Complex<T> sum(0);
        for (const auto& [k, j, n, i_power, c] : terms)
            (i_power == 0 ? sum.re : sum.im) += c * power(u, k) * power(lnu, j) * power(e, n);
        return to_std<T>(sum);
    }
};

} // namespace pnmodes
