// The one interface that polarizations, fluxes, batches and inspirals are written against.
#pragma once

#include <algorithm>
#include <array>
#include <complex>
#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

#include "../core/mode.hpp"
#include "../math/complex.hpp"
#include "../orbits/circular.hpp"

namespace pnmodes {

/// The modes and the flux of circular orbits. mode_list() has the size() modes that modes() writes, each once and with
/// m > 0. The optional members are spin, v_min, v_max, has_horizon_flux, horizon_flux, fluxes, inspiral_fluxes
/// and initial_memory.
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

/// The speeds that a model covers: its circular orbits, from v_min() and to v_max() where it has those.
template <class T>
class Coverage {
public:
    Coverage() = default;
    explicit Coverage(const Orbits<T>& orbits, const T& v_min = T(0), const T& v_max = T(1))
        : orbits_(orbits), v_min_(v_min), v_max_(v_max) {}

    template <class M>
    Coverage(const char* function, const M& model) : orbits_(orbits_of(function, model)) {
        if constexpr (requires { model.v_min(); }) v_min_ = working(T(model.v_min()));
        if constexpr (requires { model.v_max(); }) v_max_ = working(T(model.v_max()));
    }

    [[nodiscard]] const Orbits<T>& orbits() const { return orbits_; }

    [[nodiscard]] T v_min() const { return working(v_min_); }
    [[nodiscard]] T clamped(const T& v) const { return v < v_min_ ? v_min_ : v > v_max_ ? v_max_ : v; }

    /// What both cover.
    [[nodiscard]] Coverage within(const Coverage& other) const {
        return Coverage(orbits_, std::max(v_min_, other.v_min_), std::min(v_max_, other.v_max_));
    }

    [[nodiscard]] T checked(const char* function, const T& v) const {
        precision_.check(function);
        T speed = orbits_.checked_velocity(function, v);
        if (speed < v_min_ || speed > v_max_) {
            refuse(function, "v", v, {v_min_, " <= v <= ", std::min(v_max_, orbits_.light_ring().v), " of this model"});
        }
        return speed;
    }

private:
    Orbits<T> orbits_;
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
