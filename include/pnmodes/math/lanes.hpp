// Several numbers that go through a formula side by side: modes at one v, or samples of one mode.
#pragma once

#include <array>
#include <cstddef>
#include <utility>

#include "scalar.hpp"

namespace pnmodes::detail {

/// N numbers, or N vector registers. The compiler turns the element-wise operations into vector instructions.
template <class X, std::size_t N>
struct Lanes {
    std::array<X, N> lane;

    Lanes() = default;
    template <class Number>
        requires std::is_arithmetic_v<Number>
    [[gnu::always_inline]] Lanes(Number value) {
        if constexpr (std::floating_point<X>) {
            *this = generate([&](std::size_t) { return static_cast<X>(value); });
        } else {
            *this = generate([&](std::size_t) { return X(static_cast<typename X::value_type>(value)); });
        }
    }

    template <class Function>
    [[gnu::always_inline]] static Lanes generate(Function element) {
        Lanes result;
#pragma GCC unroll 16
        for (std::size_t i = 0; i < N; ++i) result.lane[i] = element(i);
        return result;
    }

    [[gnu::always_inline]] friend Lanes operator-(const Lanes& a) {
        return generate([&](std::size_t i) { return -a.lane[i]; });
    }
    [[gnu::always_inline]] friend Lanes operator+(const Lanes& a, const Lanes& b) {
        return generate([&](std::size_t i) { return a.lane[i] + b.lane[i]; });
    }
    [[gnu::always_inline]] friend Lanes operator-(const Lanes& a, const Lanes& b) {
        return generate([&](std::size_t i) { return a.lane[i] - b.lane[i]; });
    }
    [[gnu::always_inline]] friend Lanes operator*(const Lanes& a, const Lanes& b) {
        return generate([&](std::size_t i) { return a.lane[i] * b.lane[i]; });
    }
    [[gnu::always_inline]] friend Lanes operator/(const Lanes& a, const Lanes& b) {
        return generate([&](std::size_t i) { return a.lane[i] / b.lane[i]; });
    }
};

template <class X, std::size_t N>
Lanes<X, N> sqrt(const Lanes<X, N>& a) {
    return Lanes<X, N>::generate([&](std::size_t i) { return sqrt(a.lane[i]); });
}

template <class X, std::size_t N>
Lanes<X, N> log(const Lanes<X, N>& a) {
    return Lanes<X, N>::generate([&](std::size_t i) { return log(a.lane[i]); });
}

template <class X>
inline constexpr bool is_lanes = false;
template <class X, std::size_t N>
inline constexpr bool is_lanes<Lanes<X, N>> = true;

/// The type of a formula's value, when either its coefficients C or its arguments V may be lanes.
template <class C, class V>
using Widest = std::conditional_t<is_lanes<C>, C, V>;

template <class X>
auto lane_sum(const X& x) {
    if constexpr (is_lanes<X>) {
        auto lane = x.lane;
        for (std::size_t half = lane.size() / 2; half > 0; half /= 2) {
            for (std::size_t i = 0; i < half; ++i) lane[i] += lane[i + half];
        }
        return lane[0];
    } else {
        return x;
    }
}

/// a b + c, in one instruction where the processor has it.
template <class X>
[[gnu::always_inline]] inline X multiply_add(const X& a, const X& b, const X& c) {
    return a * b + c;
}

template <class X, std::size_t N>
[[gnu::always_inline]] inline Lanes<X, N> multiply_add(const Lanes<X, N>& a, const Lanes<X, N>& b,
                                                       const Lanes<X, N>& c) {
    return Lanes<X, N>::generate([&](std::size_t i) {
        if constexpr (std::floating_point<X>) {
            return a.lane[i] * b.lane[i] + c.lane[i];
        } else {
            return fma(a.lane[i], b.lane[i], c.lane[i]);
        }
    });
}

/// The polynomial with the given coefficients, lowest power first, by Horner's rule.
template <class X, class Coefficients>
[[gnu::always_inline]] inline X horner(const Coefficients& coefficients, const X& x) {
    std::size_t k = coefficients.size();
    X sum(k == 0 ? X(0) : X(coefficients[--k]));
    while (k > 0) sum = multiply_add(sum, x, X(coefficients[--k]));
    return sum;
}

} // namespace pnmodes::detail
