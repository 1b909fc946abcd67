// What can be asked of the series of eccentric and inclined orbits, and their terms as numbers.
#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "../../core/order.hpp"
#include "../../teukolsky/generic/harmonic_index.hpp"

namespace pnmodes {

/// The defaults of the series and of their model.
inline constexpr Order generic_order = pn(5);
inline constexpr int generic_e_order = 10;

enum class GenericQuantity {
    flux, // of E, L and Q to infinity
    l_flux,
    q_flux,
    horizon_flux, // and into the horizon
    l_horizon_flux,
    q_horizon_flux,
    amplitude, // the spherical A_lmkn
    omega_r,
    omega_theta,
    omega_phi
};

struct GenericSeriesRequest {
    GenericQuantity quantity = GenericQuantity::flux;
    Order order = generic_order;             // beyond the first term that the series has on a general orbit
    int e_order = generic_e_order;           // the highest power of e
    std::optional<HarmonicIndex> index = {}; // of an amplitude; or of one signed harmonic, in place of a total flux
};

/// coefficient i^i_power u^u_power (ln u)^lnu_power e^e_power
template <class T>
struct GenericTerm {
    int u_power, lnu_power, e_power, i_power;
    T coefficient;
};

/// A series in u = p^(-1/2), ln u and e, at one spin and one x.
template <class T>
struct GenericSeries {
    int last_power; // of u
    int e_order;
    std::vector<GenericTerm<T>> terms; // by rising powers

    /// The plain sum, which is real for all but an amplitude.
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
