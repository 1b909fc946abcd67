// The polarizations as a sum over modes (Section VI): h+ - i hx = sum of h_lm -2Y_lm(theta, phi).
#pragma once

#include <span>
#include <type_traits>
#include <utility>

#include "../math/harmonics.hpp"
#include "../memory/memory.hpp"
#include "../pn/mode_kernels.hpp"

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

template <class T>
struct WaveformOptions {
    detail::MemoryChoice<T> memory = false; // true, or a Memory; v must then be outside the ISCO
};

namespace detail {

template <class Wave>
struct BatchOf;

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
        const auto add = [&](std::size_t i, const Complex<V>& amplitude) __attribute__((always_inline)) {
            const Complex<V> h = amplitude * turns[weights_[i].m];
            plus = multiply_add(fetch<V>(weights_[i].plus), h.re, plus);
            cross = multiply_add(fetch<V>(weights_[i].cross), h.im, cross);
        };
        if constexpr (IsLanes<V>) {
            kernels_of(std::type_identity<M>(), model).for_each_amplitude(v, add);
        } else {
            for_each_amplitude(model, weights_.size(), v, add);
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

} // namespace detail

/// h+ and hx of a model, seen from one direction. It keeps a copy of the model.
template <Model M>
class Waveform {
    using T = typename M::scalar_type;

public:
    using scalar_type = T;

    Waveform(M model, const Direction<typename M::scalar_type>& direction)
        : model_(std::move(model)), coverage_(name, model_),
          observer_(detail::cis(detail::checked_finite(name, "phi", direction.phi))),
          projection_(name, detail::checked_mode_list(name, model_), direction.theta) {}

    Waveform(M model, const Direction<typename M::scalar_type>& direction,
             const WaveformOptions<typename M::scalar_type>& options)
        : Waveform(std::move(model), direction) {
        if (!options.memory) return;
        memory_ = options.memory.seen_from(name, model_, direction.theta);
        coverage_ = coverage_.with_range(std::max(coverage_.v_min(), memory_.coverage.v_min()),
                                         std::min(coverage_.v_max(), memory_.coverage.v_max()));
    }

    [[nodiscard]] const M& model() const { return model_; }
    [[nodiscard]] T spin() const { return coverage_.orbits().spin(); }

    Polarizations<T> operator()(const T& v, const T& phase) const {
        const T speed = coverage_.checked(name, v);
        Polarizations<T> h = polarizations(speed, detail::checked_rotation(name, phase));
        if (!memory_.panels.empty()) h.plus += memory_.value(name, 0, speed);
        return h;
    }

private:
    static constexpr const char* name = "Waveform";

    /// Where `rotation` is e^(-i phase).
    template <class V>
    [[nodiscard, gnu::always_inline]] Polarizations<V> polarizations(const V& v,
                                                                     const detail::Complex<V>& rotation) const {
        using namespace detail;
        return projection_(model_, v, rotation * Complex<V>(fetch<V>(observer_.re), fetch<V>(observer_.im)));
    }

    template <class>
    friend struct detail::BatchOf;

    M model_;
    detail::Coverage<T> coverage_;
    detail::Complex<T> observer_; // e^(i phi)
    detail::Projection<T> projection_;
    detail::MemoryPanels<T> memory_; // in h+
};

} // namespace pnmodes
