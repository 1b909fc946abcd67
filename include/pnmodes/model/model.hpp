// The one interface that polarizations, fluxes, batches and inspirals are written against.
#pragma once

#include <algorithm>
#include <array>
#include <complex>
#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <type_traits>
#include <vector>

#include "../core/mode.hpp"
#include "../math/complex.hpp"
#include "../orbits/dynamics.hpp"

namespace pnmodes {

/// A source of the modes and the flux of circular orbits. Waveforms, batches, interpolants and inspirals take any such
/// type. mode_list() has the size() modes that modes(v, phase, out) writes, each once and with m > 0. mode(l, m, v,
/// phase) is r h_lm / mu, and flux(v) is the energy flux to infinity over (mu/M)^2.
/// The optional members are spin, dynamics, v_min, v_max, has_horizon_flux, horizon_flux, fluxes, inspiral_fluxes and
/// initial_memory; docs/closed-forms.md describes them.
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

namespace detail {

/// A model that says nothing of spin has none.
template <class M, class T = typename M::scalar_type>
Orbits<T> orbits_of(const char* function, const M& model) {
    if constexpr (requires { model.spin(); }) {
        return {function, T(model.spin())};
    } else {
        return {};
    }
}

/// Whether a model has a dynamics(). Either of two members will do as a sign, so that a dynamics that lacks some other
/// member fails to compile, and is not passed over for Kerr's.
template <class M>
concept NamesDynamics = requires(const M& model) {
    model.dynamics().last_velocity();
} || requires(const M& model, const typename M::scalar_type& v) { model.dynamics().energy_slope(v, v); };

/// The dynamics that a model names, or else Kerr's at its spin.
template <class M, class T = typename M::scalar_type>
AnyDynamics<T> dynamics_of(const char* function, const M& model) {
    if constexpr (NamesDynamics<M>) {
        static_assert(Dynamics<std::remove_cvref_t<decltype(model.dynamics())>, T>,
                      "pnmodes: dynamics() must return a type with every member of the concept Dynamics");
        return model.dynamics();
    } else {
        return KerrDynamics<T>(orbits_of(function, model).spin());
    }
}

/// The bodies of a model, or none for a test mass. A two-body model is asked itself, since its dynamics() must search
/// for the last orbit.
template <class M, class T = typename M::scalar_type>
std::optional<TwoBodies<T>> bodies_of([[maybe_unused]] const char* function, const M& model) {
    if constexpr (NamesBodies<M, T>) {
        return model.bodies();
    } else if constexpr (NamesDynamics<M>) {
        return dynamics_of(function, model).bodies();
    } else {
        return {};
    }
}

/// The speeds that a model covers: the orbits of its dynamics, from v_min() and to v_max() where it has those.
template <class T>
class Coverage {
public:
    Coverage() = default;
    explicit Coverage(const Orbits<T>& orbits) : orbits_(orbits) {}
    Coverage(const char* function, const TwoBodies<T>& bodies)
        : orbits_(function, bodies.spin), bodies_(bodies), limit_(two_body_velocity_limit<T>()) {}

    template <class M>
    Coverage(const char* function, const M& model)
        : orbits_(orbits_of(function, model)), bodies_(bodies_of(function, model)) {
        if constexpr (requires { model.v_min(); }) v_min_ = working(T(model.v_min()));
        if constexpr (requires { model.v_max(); }) v_max_ = working(T(model.v_max()));
        if constexpr (NamesBodies<M, T>) {
            limit_ = two_body_velocity_limit<T>();
        } else if constexpr (NamesDynamics<M>) {
            if (const AnyDynamics<T> named = dynamics_of(function, model); !named.is_kerr())
                limit_ = named.velocity_limit();
        }
    }

    [[nodiscard]] const Orbits<T>& orbits() const { return orbits_; }
    [[nodiscard]] const std::optional<TwoBodies<T>>& bodies() const { return bodies_; }

    /// Every orbit is slower than this.
    [[nodiscard]] T limit() const { return limit_ ? working(*limit_) : orbits_.light_ring().v; }

    [[nodiscard]] T v_min() const { return working(v_min_); }
    [[nodiscard]] T v_max() const { return working(v_max_); }

    /// An end counts in whichever way it was rounded, as when it went to a radius and back.
    [[nodiscard]] bool contains(const T& v) const {
        if (v >= v_min_ && v <= v_max_) return true;
        const T slack = T(8) * epsilon<T>();
        return v >= v_min() * (T(1) - slack) && v <= v_max() * (T(1) + slack);
    }

    [[nodiscard]] T clamped(const T& v) const { return contains(v) ? v : v < v_min_ ? v_min_ : v_max_; }

    /// The same orbits, between two other speeds.
    [[nodiscard]] Coverage with_range(const T& v_min, const T& v_max) const {
        Coverage part = *this;
        part.v_min_ = v_min;
        part.v_max_ = v_max;
        return part;
    }

    [[nodiscard]] T checked(const char* function, const T& v) const {
        precision_.check(function);
        T speed = limit_ ? checked_below_limit(function, v) : orbits_.checked_velocity(function, v);
        if (!contains(speed))
            refuse(function, "v", v, {v_min_, " <= v <= ", std::min(v_max(), limit()), " of this model"});
        return speed;
    }

private:
    [[nodiscard]] T checked_below_limit(const char* function, const T& v) const {
        if (!is_finite(v) || !(v > T(0) && v < *limit_)) refuse(function, "v", v, {"0 < v < ", *limit_});
        return checked_finite(function, "v", v);
    }

    Orbits<T> orbits_;
    std::optional<TwoBodies<T>> bodies_;
    std::optional<T> limit_; // in place of the light ring, for a dynamics that is not Kerr's
    T v_min_ = T(0);
    T v_max_ = T(1);
    Precision<T> precision_;
};

/// A copy of a model's list, which everything that takes a model checks first.
template <class M>
std::vector<Mode> checked_mode_list(const char* function, const M& model) {
    const auto& list = model.mode_list();
    const std::span<const Mode> modes = list;
    check_size(function, "the model's mode_list()", modes.size(), model.size());
    std::vector<bool> seen(table_row({l_limit, l_limit}) + 1);
    for (const Mode& mode : modes) {
        if (!is_valid(mode.l, mode.m) || mode.m <= 0) {
            fail(function,
                 {"(l, m) = (", mode.l, ", ", mode.m, ") in the model's mode_list() is outside the valid range ",
                  "2 <= l <= ", l_limit, " and 0 < m <= l"});
        }
        if (seen[table_row(mode)]) fail(function, {"the model's mode_list() has (", mode.l, ", ", mode.m, ") twice"});
        seen[table_row(mode)] = true;
    }
    return {modes.begin(), modes.end()};
}

/// Calls visit(index, h_lm at phase 0) for each of the `size` modes of a model.
template <class M, class T, class Visitor>
void for_each_amplitude(const M& model, std::size_t size, const T& v, Visitor visit) {
    std::array<std::complex<T>, std::floating_point<T> ? 96 : 0> few;
    std::vector<std::complex<T>> many(size > few.size() ? size : 0);
    const std::span<std::complex<T>> amplitudes(many.empty() ? few.data() : many.data(), size);
    model.modes(v, T(0), amplitudes);
    for (std::size_t i = 0; i < size; ++i) visit(i, from_std(amplitudes[i]));
}

/// e^(-i phase)
template <class T>
Complex<T> checked_rotation(const char* function, const T& phase) {
    return conj(cis(checked_finite(function, "phase", phase)));
}

} // namespace detail

} // namespace pnmodes
