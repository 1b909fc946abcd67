// The polarizations as a sum over modes (Section VI): h+ - i hx = sum of h_lm -2Y_lm(theta, phi).
#pragma once

#include <span>
#include <type_traits>
#include <utility>

#include "../core/model.hpp"
#include "../math/harmonics.hpp"

namespace pnmodes {

template <class T>
struct Polarizations {
    T plus;
    T cross;
};

/// Where the observer is: theta from the orbital angular momentum, and phi from the particle's place at phase 0.
template <class T>
struct Direction {
    T theta = T(0);
    T phi = T(0);
};

namespace detail {

/// With H = h_lm e^(i m phi), the modes m and -m together add weight.plus Re H to h+, and weight.cross Im H to hx.
template <class T>
Polarizations<T> pair_weights(Mode mode, const T& theta) {
    const T direct = polar_harmonic(-2, mode.l, mode.m, theta);
    const T mirrored = T(alternating(mode.l)) * polar_harmonic(-2, mode.l, -mode.m, theta);
    return {T(direct + mirrored), T(mirrored - direct)};
}

template <class T>
List<Polarizations<T>> pair_weights(const char* function, std::span<const Mode> modes, const T& theta) {
    const Wide<T> angle = checked_finite(function, "theta", theta);
    List<Polarizations<T>> weights;
    for (const Mode& mode : modes) {
        const auto [plus, cross] = pair_weights(mode, angle);
        weights.push_back({static_cast<T>(plus), static_cast<T>(cross)});
    }
    return weights;
}

/// The polarizations for rotation = e^(-i (phase - phi)).
template <class M, class T, class V>
Polarizations<V> sum_modes(const M& model, const List<Polarizations<T>>& weights, const V& v,
                           const Complex<V>& rotation) {
    V plus(0);
    V cross(0);
    for_each_mode(model, v, rotation, [&](std::size_t i, const Complex<V>& h) __attribute__((always_inline)) {
        plus = multiply_add(V(weights[i].plus), h.re, plus);
        cross = multiply_add(V(weights[i].cross), h.im, cross);
    });
    return {plus, cross};
}

} // namespace detail

/// h+ and hx of a model, seen from one direction. It keeps a copy of the model.
template <Model M>
class Waveform {
    using T = typename M::scalar_type;

public:
    using scalar_type = T;

    Waveform(M model, const Direction<typename M::scalar_type>& direction)
        : model_(std::move(model)), observer_(detail::cis(detail::checked_finite("Waveform", "phi", direction.phi))),
          weights_(detail::pair_weights("Waveform", model_.mode_list(), direction.theta)) {}

    [[nodiscard]] const M& model() const { return model_; }

    Polarizations<T> operator()(const T& v, const T& phase) const {
        return polarizations(checked("Waveform", v), detail::checked_rotation("Waveform", phase));
    }

private:
    friend struct detail::Access;
    static constexpr bool takes_lanes = detail::Access::takes_lanes<M>();

    [[nodiscard]] T checked(const char* function, const T& v) const {
        return detail::Access::checked_velocity(model_, function, v);
    }

    template <class V>
    [[nodiscard]] Polarizations<V> polarizations(const V& v, const detail::Complex<V>& rotation) const {
        return detail::sum_modes(model_, weights_, v, rotation * detail::Complex<V>(V(observer_.re), V(observer_.im)));
    }

    M model_;
    detail::Complex<T> observer_; // e^(i phi)
    detail::List<Polarizations<T>> weights_;
};

} // namespace pnmodes
