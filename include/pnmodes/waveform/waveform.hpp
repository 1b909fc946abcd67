// The polarizations of any model, from one direction.
#pragma once

#include <utility>

#include "../memory/memory.hpp"
#include "harmonic_sum.hpp"

namespace pnmodes {

template <class T>
struct WaveformOptions {
    detail::MemoryChoice<T> memory = false; // true, or a Memory; v must then be outside the ISCO
};

namespace detail {

template <class Wave>
struct BatchOf;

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
          sum_(detail::sum_of_modes(name, model_, direction.theta)) {}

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
        return sum_(model_, v, rotation * Complex<V>(fetch<V>(observer_.re), fetch<V>(observer_.im)));
    }

    template <class>
    friend struct detail::BatchOf;

    M model_;
    detail::Coverage<T> coverage_;
    detail::Complex<T> observer_; // e^(i phi)
    decltype(detail::sum_of_modes(name, std::declval<const M&>(), std::declval<const T&>())) sum_;
    detail::MemoryPanels<T> memory_; // in h+
};

} // namespace pnmodes
