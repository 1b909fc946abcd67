// The polarizations of any model, from one direction.
#pragma once

#include <utility>

#include "../memory/memory.hpp"
#include "harmonic_sum.hpp"

namespace pnmodes {

/// The options of a Waveform.
template <class T>
struct WaveformOptions {
    /// Whether h+ includes the modes with m = 0: false, true for the memory of the waveform's own model, or a Memory
    /// that was built beforehand. With it, v may not exceed that of the ISCO, or the Memory's v_max().
    detail::MemoryChoice<T> memory = false;
};

namespace detail {

template <class Wave>
struct BatchOf;

} // namespace detail

/// The polarizations of a model, seen from one direction: h+ - i hx is the sum of h_lm -2Y_lm(theta, phi) over the
/// model's modes, with both signs of m. It keeps a copy of the model.
template <Model M>
class Waveform {
    using T = typename M::scalar_type;

public:
    /// The real type of its arguments and results, which is that of the model.
    using scalar_type = T;

    /// Prepares the harmonics of a direction, whose angles are in radians and must be finite.
    Waveform(M model, const Direction<typename M::scalar_type>& direction)
        : model_(std::move(model)), coverage_(name, model_),
          observer_(detail::cis(detail::checked_finite(name, "phi", direction.phi))),
          sum_(detail::sum_of_modes(name, model_, direction.theta)) {}

    /// Prepares the harmonics of a direction, and the memory if the options ask for it. A given Memory must have the
    /// spin and the bodies of the model.
    Waveform(M model, const Direction<typename M::scalar_type>& direction,
             const WaveformOptions<typename M::scalar_type>& options)
        : Waveform(std::move(model), direction) {
        if (!options.memory) return;
        memory_ = options.memory.seen_from(name, model_, direction.theta);
        coverage_ = coverage_.with_range(std::max(coverage_.v_min(), memory_.coverage.v_min()),
                                         std::min(coverage_.v_max(), memory_.coverage.v_max()));
    }

    /// The waveform's own copy of the model.
    [[nodiscard]] const M& model() const { return model_; }

    /// The spin a of the model, or 0 if it names none.
    [[nodiscard]] T spin() const { return coverage_.orbits().spin(); }

    /// r h+ / mu and r hx / mu, at v = Omega^(1/3) and an orbital phase in radians. It throws argument_error for a v
    /// outside the model's range.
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
