// Models and waveforms over arrays. The scalar formulas run unchanged on lanes of vector registers.
#pragma once

#include <algorithm>
#include <complex>
#include <cstddef>
#include <span>
#include <string>

// GCC 12 warns about its own AVX-512 intrinsics wherever xsimd's functions are inlined.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <xsimd/xsimd.hpp>
#pragma GCC diagnostic pop

#include "../core/model.hpp"
#include "../math/rotation.hpp"
#include "waveform.hpp"

namespace pnmodes {
namespace detail {

/// A group of samples. Several registers at once keep the processor's multipliers busy.
template <Vectorizable T>
struct Samples {
    using Register = xsimd::batch<T>;
    static constexpr std::size_t registers = 4;
    static constexpr std::size_t size = registers * Register::size;
    using V = Lanes<T, Register, registers>;
    using Buffer = std::array<T, size>;

    /// Short groups are filled up with their last value.
    static V load(std::span<const T> values) {
        const auto read = [](const T* data) {
            return V::generate([&](std::size_t i) { return Register::load_unaligned(data + i * Register::size); });
        };
        if (values.size() == size) return read(values.data());
        Buffer padded;
        padded.fill(values.back());
        std::copy(values.begin(), values.end(), padded.begin());
        return read(padded.data());
    }

    static void store(const V& lanes, std::span<T> values) {
        Buffer padded;
        T* const data = values.size() == size ? values.data() : padded.data();
        for (std::size_t i = 0; i < registers; ++i) lanes.registers[i].store_unaligned(data + i * Register::size);
        if (values.size() < size) std::copy_n(padded.begin(), values.size(), values.begin());
    }

    /// e^(-i phase). A phase too large for the exact reduction goes to the standard library.
    static Complex<V> rotation(std::span<const T> phases) {
        const V phase = load(phases);
        if (std::all_of(phase.registers.begin(), phase.registers.end(),
                        [](const Register& x) { return xsimd::all(xsimd::abs(x) <= Register(reducible_phase<T>)); })) {
            return lane_rotation(phase);
        }
        Buffer re{};
        Buffer im{};
        for (std::size_t i = 0; i < phases.size(); ++i) {
            re[i] = std::cos(phases[i]);
            im[i] = -std::sin(phases[i]);
        }
        return {load(re), load(im)};
    }

    /// Calls visit(first, count, v, rotation) for each group.
    template <class Visitor>
    static void for_each(std::span<const T> v, std::span<const T> phase, Visitor visit) {
        for (std::size_t first = 0; first < v.size(); first += size) {
            const std::size_t count = std::min<std::size_t>(size, v.size() - first);
            visit(first, count, load(v.subspan(first, count)), rotation(phase.subspan(first, count)));
        }
    }
};

/// Checks every sample before anything is written, and names the index of the first bad one.
template <class Evaluator, class T>
void check_samples(const Evaluator& evaluator, std::span<const T> v, std::span<const T> phase) {
    check_size("evaluate", "phase", phase.size(), v.size());
    if constexpr (Vectorizable<T> && Access::takes_lanes<Evaluator>()) {
        std::size_t bad = 0; // counted without a branch, which lets the loop run on vectors
        for (std::size_t i = 0; i < v.size(); ++i) {
            bad += (v[i] > 0 ? 0U : 1U) + (light_ring_gap<T>(v[i]) > 0 ? 0U : 1U) + (is_finite(phase[i]) ? 0U : 1U);
        }
        if (bad == 0) return;
    }
    for (std::size_t i = 0; i < v.size(); ++i) {
        try {
            Access::checked_velocity(evaluator, "evaluate", v[i]);
            checked_finite("evaluate", "phase", phase[i]);
        } catch (const std::domain_error& error) {
            throw std::domain_error(error.what() + (", at index " + std::to_string(i)));
        }
    }
}

template <class Evaluator>
using Input = std::span<const typename Evaluator::scalar_type>;

} // namespace detail

/// Fills plus[i] and cross[i] with wave(v[i], phase[i]), for a Waveform or an ExpandedWaveform.
template <class Wave>
void evaluate(const Wave& wave, detail::Input<Wave> v, detail::Input<Wave> phase,
              std::span<typename Wave::scalar_type> plus, std::span<typename Wave::scalar_type> cross) {
    using namespace detail;
    using T = typename Wave::scalar_type;
    check_size("evaluate", "plus", plus.size(), v.size());
    check_size("evaluate", "cross", cross.size(), v.size());
    check_samples(wave, v, phase);
    if constexpr (Vectorizable<T> && Access::takes_lanes<Wave>()) {
        Samples<T>::for_each(v, phase,
                             [&](std::size_t first, std::size_t count, const auto& speed, const auto& rotation) {
                                 const auto h = Access::polarizations(wave, speed, rotation);
                                 Samples<T>::store(h.plus, plus.subspan(first, count));
                                 Samples<T>::store(h.cross, cross.subspan(first, count));
                             });
    } else {
        for (std::size_t i = 0; i < v.size(); ++i) {
            const Polarizations<T> h = wave(v[i], phase[i]);
            plus[i] = h.plus;
            cross[i] = h.cross;
        }
    }
}

/// Fills out[i * model.size() + k] with the k-th mode of model.mode_list() at v[i] and phase[i].
template <Model M>
void evaluate(const M& model, detail::Input<M> v, detail::Input<M> phase,
              std::span<std::complex<typename M::scalar_type>> out) {
    using namespace detail;
    using T = typename M::scalar_type;
    const std::size_t stride = model.size();
    check_size("evaluate", "out", out.size(), v.size() * stride);
    check_samples(model, v, phase);
    if constexpr (Vectorizable<T> && Access::takes_lanes<M>()) {
        using Group = Samples<T>;
        Group::for_each(v, phase, [&](std::size_t first, std::size_t count, const auto& speed, const auto& rotation) {
            for_each_mode(model, speed, rotation, [&](std::size_t k, const auto& h) {
                typename Group::Buffer re;
                typename Group::Buffer im;
                Group::store(h.re, re);
                Group::store(h.im, im);
                std::complex<T>* const column = out.data() + first * stride + k;
                for (std::size_t i = 0; i < count; ++i) column[i * stride] = {re[i], im[i]};
            });
        });
    } else {
        for (std::size_t i = 0; i < v.size(); ++i) model.modes(v[i], phase[i], out.subspan(i * stride, stride));
    }
}

} // namespace pnmodes
