// Models and waveforms over arrays. The scalar formulas run unchanged on lanes of samples.
#pragma once

#include <algorithm>
#include <complex>
#include <cstddef>
#include <span>

#include "../simd/dispatch.hpp"
#include "../simd/rotation.hpp"
#include "../support/overlap.hpp"
#include "expanded.hpp"
#include "waveform.hpp"

namespace pnmodes {

namespace detail {

/// The two waveform classes themselves can run on lanes. A class derived from them is called like any other.
template <class Wave>
struct BatchOf {
    using T = typename Wave::scalar_type;

    static constexpr bool takes_lanes = [] {
        if constexpr (requires(const Wave& wave) { wave.model(); }) {
            using M = std::remove_cvref_t<decltype(std::declval<const Wave&>().model())>;
            return std::same_as<Wave, Waveform<M>> && HasKernels<M>;
        } else {
            return std::same_as<Wave, ExpandedWaveform<T>> && Vectorizable<T>;
        }
    }();

    static Coverage<T> coverage(const Wave& wave) {
        if constexpr (requires { wave.coverage_; }) {
            return wave.coverage_;
        } else if constexpr (requires { wave.model(); }) {
            return {"evaluate", wave.model()};
        } else {
            return {"evaluate", wave};
        }
    }

    /// What the lanes leave out.
    static void add_memory(const Wave& wave, std::span<const T> v, std::span<T> plus) {
        if constexpr (requires { wave.memory_; }) {
            for (std::size_t i = 0; i < v.size() && !wave.memory_.panels.empty(); ++i)
                plus[i] += wave.memory_.value("evaluate", 0, v[i]);
        }
    }

    template <class V>
    [[gnu::always_inline]] static Polarizations<V> polarizations(const Wave& wave, const V& v,
                                                                 const Complex<V>& rotation) {
        return wave.polarizations(v, rotation);
    }
};

// The rare cases are not inlined, so that they are compiled once and not for every job and instruction set.

/// Copies the values, and fills what is left of `padded` with the last of them.
template <class T>
[[gnu::noinline]] void pad(std::span<const T> values, std::span<T> padded) {
    for (std::size_t i = 0; i < padded.size(); ++i) padded[i] = values[std::min(i, values.size() - 1)];
}

/// Writes re[i] + i im[i] to column[i * stride], for i < count.
template <class T>
[[gnu::noinline]] void scatter(const T* re, const T* im, std::size_t count, std::complex<T>* column,
                               std::size_t stride) {
    for (std::size_t i = 0; i < count; ++i) column[i * stride] = {re[i], im[i]};
}

/// Takes e^(-i phase) from the standard library for each phase that is too large for the exact reduction.
template <class T>
[[gnu::noinline]] void mend_rotations(std::span<const T> phases, T* re, T* im) {
    for (std::size_t i = 0; i < phases.size(); ++i) {
        if (std::abs(phases[i]) <= reducible_phase<T>) continue;
        re[i] = std::cos(phases[i]);
        im[i] = -std::sin(phases[i]);
    }
}

/// Up to V::width values. A short group is filled up with its last value.
template <class V, class T>
[[gnu::always_inline]] inline V load_group(std::span<const T> values) {
    typename V::Array padded;
    const bool is_short = values.size() < V::width;
    if (is_short) pad<T>(values, padded);
    return V::load(is_short ? padded.data() : values.data());
}

template <class V, class T>
[[gnu::always_inline]] inline void store_group(const V& lanes, std::span<T> values) {
    if (values.size() == V::width) return lanes.store(values.data());
    std::copy_n(lanes.numbers().begin(), values.size(), values.begin());
}

/// Writes the first `count` lanes to column[0], column[stride] and so on. A whole group goes straight from its
/// registers.
template <class V, class T>
[[gnu::always_inline]] inline void store_column(const Complex<V>& lanes, std::size_t count, std::complex<T>* column,
                                                std::size_t stride) {
    if (count < V::width) return scatter(lanes.re.numbers().data(), lanes.im.numbers().data(), count, column, stride);
#pragma GCC unroll 16
    for (std::size_t i = 0; i < V::width; ++i) column[i * stride] = {lanes.re[i], lanes.im[i]};
}

/// e^(-i phase)
template <class V, class T>
[[gnu::always_inline]] inline Complex<V> group_rotation(std::span<const T> phases, bool all_reducible) {
    const Complex<V> rotation = lane_rotation(load_group<V>(phases));
    if (all_reducible) return rotation;
    auto re = rotation.re.numbers();
    auto im = rotation.im.numbers();
    mend_rotations(phases, re.data(), im.data());
    return {V::load(re.data()), V::load(im.data())};
}

/// The samples of one call. All are checked before anything is written.
template <class T>
class Samples {
public:
    /// Names the index of the first bad sample.
    Samples(const Coverage<T>& coverage, std::span<const T> v, std::span<const T> phase) : v_(v), phase_(phase) {
        check_size("evaluate", "phase", phase.size(), v.size());
        if constexpr (Vectorizable<T>) {
            all_reducible_ = all_within(phase, T(0), reducible_phase<T>, true);
            const T fastest = coverage.clamped(coverage.limit() * (1 - 4 * epsilon<T>()));
            if (all_reducible_ && all_within(v, coverage.clamped(std::numeric_limits<T>::min()), fastest, false))
                return;
        }
        for (std::size_t i = 0; i < v.size(); ++i) {
            try {
                static_cast<void>(coverage.checked("evaluate", v[i]));
                checked_finite("evaluate", "phase", phase[i]);
            } catch (const argument_error& error) {
                throw error.at_index(i);
            }
        }
    }

    /// Calls visit(first, count, v, e^(-i phase)) for each group of lanes.
    template <class Visitor>
    void for_each_group(Visitor visit) const {
        vectorized([&](auto bytes) __attribute__((always_inline)) {
            using V = SampleLanes<T, decltype(bytes)::value>;
            for (std::size_t first = 0; first < v_.size(); first += V::width) {
                const std::size_t count = std::min(V::width, v_.size() - first);
                visit(first, count, load_group<V>(v_.subspan(first, count)),
                      group_rotation<V>(phase_.subspan(first, count), all_reducible_));
            }
        });
    }

private:
    /// For 0 <= low <= high. Such numbers are in the order of their bits, so a difference of bits that is negative
    /// shows a value outside, or a NaN.
    static bool all_within(std::span<const T> values, T low, T high, bool of_either_sign) {
        return vectorized<32>([&](auto bytes) __attribute__((always_inline)) {
            using V = SampleLanes<T, decltype(bytes)::value>;
            using Bits = typename V::Bits;
            constexpr auto sign = ~(~typename V::Word{0} >> 1U);
            const Bits kept(of_either_sign ? ~sign : ~typename V::Word{0});
            Bits outside(0);
            for (std::size_t first = 0; first < values.size(); first += V::width) {
                const V group = load_group<V>(values.subspan(first, std::min(V::width, values.size() - first)));
                const Bits x = group.template as<Bits>() & kept;
                outside = outside | x | (x - V(low).template as<Bits>()) | (V(high).template as<Bits>() - x);
            }
            return lane_sum(outside >> static_cast<int>(8 * sizeof(T) - 1)) == 0;
        });
    }

    std::span<const T> v_;
    std::span<const T> phase_;
    bool all_reducible_ = false;
};

template <class Evaluator>
using Input = std::span<const typename Evaluator::scalar_type>;

} // namespace detail

/// Fills plus[i] and cross[i] with wave(v[i], phase[i]), for a Waveform or an ExpandedWaveform.
/// The inputs may overlap the outputs.
template <class Wave>
void evaluate(const Wave& wave, detail::Input<Wave> v, detail::Input<Wave> phase,
              std::span<typename Wave::scalar_type> plus, std::span<typename Wave::scalar_type> cross) {
    using namespace detail;
    using T = typename Wave::scalar_type;
    check_size("evaluate", "plus", plus.size(), v.size());
    check_size("evaluate", "cross", cross.size(), v.size());
    const StableInput<T> stable_v(v, plus, cross);
    const StableInput<T> stable_phase(phase, plus, cross);
    v = stable_v.values();
    phase = stable_phase.values();
    const Samples<T> samples(BatchOf<Wave>::coverage(wave), v, phase);
    if constexpr (BatchOf<Wave>::takes_lanes) {
        samples.for_each_group([&](std::size_t first, std::size_t count, const auto& speed, const auto& rotation)
                                   __attribute__((always_inline)) {
                                       const auto h = BatchOf<Wave>::polarizations(wave, speed, rotation);
                                       store_group(h.plus, plus.subspan(first, count));
                                       store_group(h.cross, cross.subspan(first, count));
                                   });
        BatchOf<Wave>::add_memory(wave, v, plus);
    } else {
        for (std::size_t i = 0; i < v.size(); ++i) {
            const Polarizations<T> h = wave(v[i], phase[i]);
            plus[i] = h.plus;
            cross[i] = h.cross;
        }
    }
}

/// Fills out[i * model.size() + k] with the k-th mode of model.mode_list() at v[i] and phase[i].
/// The inputs may overlap the outputs.
template <Model M>
void evaluate(const M& model, detail::Input<M> v, detail::Input<M> phase,
              std::span<std::complex<typename M::scalar_type>> out) {
    using namespace detail;
    using T = typename M::scalar_type;
    const std::size_t stride = model.size();
    check_size("evaluate", "out", out.size(), v.size() * stride);
    const StableInput<T> stable_v(v, out);
    const StableInput<T> stable_phase(phase, out);
    v = stable_v.values();
    phase = stable_phase.values();
    const Samples<T> samples(Coverage<T>("evaluate", model), v, phase);
    if constexpr (HasKernels<M>) {
        const int highest_m = highest(&Mode::m, model.mode_list());
        samples.for_each_group([&]<class V>(std::size_t first, std::size_t count, const V& speed,
                                            const Complex<V>& rotation) __attribute__((always_inline)) {
            const Turns<V> turns(rotation, highest_m);
            const auto write = [&](std::size_t k, const Complex<V>& h) __attribute__((always_inline)) {
                store_column(h, count, out.data() + first * stride + k, stride);
                if (first + 2 * V::width > v.size()) return;
                // The writes stride through memory, so each mode fetches a share of the next group's rows.
                const std::complex<T>* const next = out.data() + (first + V::width) * stride + k * V::width;
                for (std::size_t i = 0; i < V::width; i += 64 / sizeof(*next)) __builtin_prefetch(next + i, 1);
            };
            for_each_mode(model, speed, turns, write);
        });
    } else {
        checked_mode_list("evaluate", model);
        for (std::size_t i = 0; i < v.size(); ++i) model.modes(v[i], phase[i], out.subspan(i * stride, stride));
    }
}

} // namespace pnmodes
