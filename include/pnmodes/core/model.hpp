// The one concept that polarizations, fluxes, batches and inspirals are written against.
#pragma once

#include <complex>
#include <concepts>
#include <cstddef>
#include <span>

#include "../math/complex.hpp"
#include "mode.hpp"
#include "orbit.hpp"

namespace pnmodes {

/// A source of modes on circular orbits. mode_list() has the size() modes that modes() writes: m > 0, by l, then by m.
template <class M>
concept Model = Scalar<typename M::scalar_type> && std::copy_constructible<M> &&
                requires(const M& model, int l, int m, const typename M::scalar_type& x,
                         std::span<std::complex<typename M::scalar_type>> out) {
                    { model.size() } -> std::convertible_to<std::size_t>;
                    { model.mode_list() } -> std::convertible_to<std::span<const Mode>>;
                    { model.mode(l, m, x, x) } -> std::convertible_to<std::complex<typename M::scalar_type>>;
                    model.modes(x, x, out);
                    { model.flux(x) } -> std::convertible_to<typename M::scalar_type>;
                };

template <class T>
struct Fluxes {
    T infinity;
    T horizon;
};

/// The flux of angular momentum to infinity, which on a circular orbit is the energy flux over Omega.
template <Model M>
typename M::scalar_type angular_momentum_flux(const M& model, const typename M::scalar_type& v) {
    using T = typename M::scalar_type;
    const T speed = detail::checked_velocity("angular_momentum_flux", v);
    return model.flux(speed) / speed / speed / speed;
}

namespace detail {

/// The library's way in to the private, unchecked and vectorized side of its own classes.
struct Access {
    /// Calls visit(index, h_lm at phase 0) for each mode of any model, in order.
    template <class M, class V, class Visitor>
    static void for_each_amplitude(const M& model, const V& v, Visitor&& visit) {
        if constexpr (requires { model.for_each_amplitude(v, visit); }) {
            model.for_each_amplitude(v, visit);
        } else {
            List<std::complex<V>> amplitudes(model.size());
            model.modes(v, V(0), std::span(amplitudes.begin(), amplitudes.size()));
            for (std::size_t i = 0; i < amplitudes.size(); ++i) visit(i, from_std(amplitudes[i]));
        }
    }

    template <class M, class T>
    static Complex<T> amplitude(const M& model, std::size_t index, const T& v) {
        return model.amplitude(index, v);
    }

    /// v, if the model covers it.
    template <class M, class T>
    static T checked_velocity(const M& model, const char* function, const T& v) {
        if constexpr (requires { model.checked(function, v); }) {
            return model.checked(function, v);
        } else {
            return detail::checked_velocity(function, v);
        }
    }

    /// The polarizations of a waveform, where `rotation` is e^(-i phase).
    template <class Wave, class V>
    static auto polarizations(const Wave& wave, const V& v, const Complex<V>& rotation) {
        return wave.polarizations(v, rotation);
    }

    /// Whether the above take lanes of samples for v.
    template <class M>
    static constexpr bool takes_lanes() {
        return requires { requires M::takes_lanes; };
    }
};

/// Calls visit(index, h_lm) for each mode. The powers of `rotation` = e^(-i phase) lose no digits to m times phase.
template <class M, class V, class Visitor>
void for_each_mode(const M& model, const V& v, const Complex<V>& rotation, Visitor&& visit) {
    const std::span<const Mode> modes = model.mode_list();
    const int highest = modes.empty() ? 1 : modes.back().l;
    Scratch<Complex<V>, l_limit + 1> turns(highest + 1);
    fill_powers(turns, rotation, highest);
    Access::for_each_amplitude(model, v,
                               [&](std::size_t i, const Complex<V>& amplitude)
                                   __attribute__((always_inline)) { visit(i, amplitude * turns[modes[i].m]); });
}

template <class M>
bool has_horizon_flux(const M& model) {
    if constexpr (requires { model.has_horizon_flux(); }) return model.has_horizon_flux();
    return false;
}

/// Both fluxes of any model, from one solution where it offers that. The horizon's is zero unless it is wanted.
template <class M, class T>
Fluxes<T> fluxes_of(const M& model, const T& v, bool horizon) {
    if constexpr (requires { model.fluxes(v); }) {
        if (horizon) return model.fluxes(v);
    } else if constexpr (requires { model.horizon_flux(v); }) {
        if (horizon) return {model.flux(v), model.horizon_flux(v)};
    }
    return {model.flux(v), T(0)};
}

/// e^(-i phase)
template <class T>
Complex<T> checked_rotation(const char* function, const T& phase) {
    return conj(cis(checked_finite(function, "phase", phase)));
}

/// The flux of one signed mode, |Z|^2 / (4 pi omega^2) = (m Omega)^2 |h_lm|^2 / 16 pi.
template <class T>
T mode_flux(int m, const T& v, const Complex<T>& amplitude, const T& pi) {
    return norm(amplitude * T(T(m) * power(v, 3))) / (T(16) * pi);
}

} // namespace detail
} // namespace pnmodes
