// A number at several inclinations side by side, so that one derivation serves them all.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <type_traits>

#include "../algebra/double_series.hpp"
#include "../simd/dispatch.hpp"

namespace pnmodes::detail {

template <class T>
struct NodeValues {
    static constexpr int size = 16; // enough for the polynomials of 5PN

    NodeValues() = default;
    template <class Number>
        requires std::is_arithmetic_v<Number>
    explicit NodeValues(Number value) {
        values.fill(static_cast<T>(value));
    }

    template <class Operation>
    [[gnu::always_inline]] static NodeValues each(const NodeValues& a, const NodeValues& b, Operation operation) {
        NodeValues result;
#pragma GCC unroll 16
        for (std::size_t i = 0; i < size; ++i) result.values[i] = operation(a.values[i], b.values[i]);
        return result;
    }

    friend NodeValues operator+(const NodeValues& a, const NodeValues& b) { return each(a, b, std::plus()); }
    friend NodeValues operator-(const NodeValues& a, const NodeValues& b) { return each(a, b, std::minus()); }
    friend NodeValues operator*(const NodeValues& a, const NodeValues& b) { return each(a, b, std::multiplies()); }
    friend NodeValues operator/(const NodeValues& a, const NodeValues& b) { return each(a, b, std::divides()); }
    friend NodeValues operator-(const NodeValues& a) { return NodeValues(0) - a; }
    friend NodeValues abs(const NodeValues& a) {
        return each(a, a, [](T x, T) { return std::abs(x); });
    }
    friend bool is_zero(const NodeValues& a) {
        return std::ranges::all_of(a.values, [](T x) { return x == 0; });
    }

    std::array<T, size> values;
};

/// In one pass, which compilers turn into vector instructions.
template <class T>
struct SumOf<Complex<NodeValues<T>>> {
    using C = Complex<NodeValues<T>>;
    struct Scratch {};
    C total = C(0);

    [[gnu::always_inline]] void add(const C& __restrict a, const C& __restrict b, Scratch /*scratch*/) {
        for (std::size_t i = 0; i < NodeValues<T>::size; ++i) {
            const T re = a.re.values[i] * b.re.values[i] - a.im.values[i] * b.im.values[i];
            const T im = a.re.values[i] * b.im.values[i] + a.im.values[i] * b.re.values[i];
            total.re.values[i] += re;
            total.im.values[i] += im;
        }
    }
    C value() && { return total; }

    template <class Loop>
    static void run(const Loop& loop) {
        vectorized([&](auto /*bytes*/) __attribute__((always_inline)) { loop(); });
    }
};

} // namespace pnmodes::detail
