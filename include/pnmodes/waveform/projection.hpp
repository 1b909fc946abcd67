// From modes to polarizations (Section VI): h+ - i hx = sum of h_lm -2Y_lm(theta, phi).
#pragma once

#include <span>
#include <type_traits>
#include <vector>

#include "../math/harmonics.hpp"
#include "../pn/mode_kernels.hpp"

namespace pnmodes {

/// The two polarizations of the wave, at one time and from one direction.
template <class T>
struct Polarizations {
    T plus;  ///< The plus polarization, h+.
    T cross; ///< The cross polarization, hx.
};

/// Where the observer is, seen from the source.
template <class T>
struct Direction {
    T theta = T(0); ///< The angle from the orbital angular momentum, in radians.
    T phi = T(0);   ///< The azimuth from the particle's place at phase 0, in radians.
};

namespace detail {

/// With H = h_lm e^(i m phi), the modes m and -m together add weight.plus Re H to h+, and weight.cross Im H to hx.
template <class T>
Polarizations<T> pair_weights(Mode mode, const T& theta) {
    const T direct = polar_harmonic(-2, mode.l, mode.m, theta);
    const T mirrored = T(alternating(mode.l)) * polar_harmonic(-2, mode.l, -mode.m, theta);
    return {T(direct + mirrored), T(mirrored - direct)};
}

/// Turns some modes into the polarizations at one theta.
template <class T>
class Projection {
public:
    Projection(const char* function, std::span<const Mode> modes, const T& theta)
        : highest_m_(highest(&Mode::m, modes)) {
        const Wide<T> angle = checked_finite(function, "theta", theta);
        for (const Mode& mode : modes) {
            const auto [plus, cross] = pair_weights(mode, angle);
            weights_.push_back({mode.m, static_cast<T>(plus), static_cast<T>(cross)});
        }
    }

    /// For rotation = e^(-i (phase - phi)). V is T, or lanes of samples if the model has kernels.
    template <class M, class V>
    [[gnu::always_inline]] Polarizations<V> operator()(const M& model, const V& v, const Complex<V>& rotation) const {
        const Turns<V> turns(rotation, highest_m_);
        V plus(0);
        V cross(0);
        const auto add = [&](std::size_t i, const Complex<V>& h) __attribute__((always_inline)) {
            plus = multiply_add(fetch<V>(weights_[i].plus), h.re, plus);
            cross = multiply_add(fetch<V>(weights_[i].cross), h.im, cross);
        };
        if constexpr (IsLanes<V>) {
            for_each_mode(model, v, turns, add);
        } else {
            for_each_amplitude(model, weights_.size(), v, [&](std::size_t i, const Complex<V>& amplitude) {
                add(i, amplitude * turns[weights_[i].m]);
            });
        }
        return {plus, cross};
    }

    /// Writes four numbers for each m: what multiplies cos(m phase) and sin(m phase) in h+, and then in hx.
    /// `observer` is e^(i phi).
    template <class M>
    void fold(const M& model, const T& v, const Complex<T>& observer, std::span<T> out) const {
        const Turns<T> turns(observer, highest_m_);
        std::fill(out.begin(), out.end(), T(0));
        for_each_amplitude(model, weights_.size(), v, [&](std::size_t i, const Complex<T>& amplitude) {
            const auto& [m, plus, cross] = weights_[i];
            const Complex<T> h = amplitude * turns[m]; // multiplies e^(-i m phase)
            T* const sums = &at(out, 4 * (m - 1));
            sums[0] += plus * h.re;
            sums[1] += plus * h.im;
            sums[2] += cross * h.im;
            sums[3] -= cross * h.re;
        });
    }

private:
    struct Weight {
        int m;
        T plus, cross;
    };

    int highest_m_;
    std::vector<Weight> weights_;
};

/// What multiplies cos(m psi) and sin(m psi), once the modes of each m are summed.
template <class S>
struct Harmonic {
    S cosine, sine;
};

/// The sum over m = 1, 2, ..., where step = e^(i psi). value() returns what a member of a harmonic is in h+ and in hx,
/// as the two parts of a Complex.
template <class S, class V, class Function>
[[gnu::always_inline]] inline Polarizations<V> sum_over_harmonics(const std::vector<Harmonic<S>>& harmonics,
                                                                  const Complex<V>& step, Function value) {
    Complex<V> turn = step;
    V plus(0);
    V cross(0);
    for (const auto& [cosine, sine] : harmonics) {
        const Complex<V> of_cosine = value(cosine);
        const Complex<V> of_sine = value(sine);
        plus = multiply_add(of_cosine.re, turn.re, multiply_add(of_sine.re, turn.im, plus));
        cross = multiply_add(of_cosine.im, turn.re, multiply_add(of_sine.im, turn.im, cross));
        turn = turn * step;
    }
    return {plus, cross};
}

} // namespace detail
} // namespace pnmodes
