// A number at several inclinations side by side, so that one derivation serves them all.
#pragma once

#include <array>
#include <cmath>
#include <cstring>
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
#pragma GCC unroll 16
        for (T& own : values) own = static_cast<T>(value);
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
        if (a.values[0] != 0) return false;
        int others = 0;
#pragma GCC unroll 16
        for (const T value : a.values) others |= value != 0 ? 1 : 0;
        return others == 0;
    }

    std::array<T, size> values;
};

/// On vector instructions.
template <class T>
struct SumOf<Complex<NodeValues<T>>> {
    using C = Complex<NodeValues<T>>;
    struct Scratch {};
    C total = C(0);

    [[gnu::always_inline]] void add(const C& a, const C& b, Scratch /*scratch*/) {
        if constexpr (std::same_as<T, double>) {
#pragma GCC unroll 4
            for (std::size_t i = 0; i < NodeValues<T>::size; i += 4) add_four(a, b, i);
        } else {
            total += a * b;
        }
    }
    C value() && { return total; }

    template <class Loop>
    static void run(const Loop& loop) {
        vectorized([&](auto /*bytes*/) __attribute__((always_inline)) { loop(); });
    }

private:
    [[gnu::always_inline]] void add_four(const C& a, const C& b, std::size_t first) {
        using Four [[gnu::vector_size(32)]] = double;
        Four a_re, a_im, b_re, b_im, re, im;
        std::memcpy(&a_re, &a.re.values[first], sizeof(Four));
        std::memcpy(&a_im, &a.im.values[first], sizeof(Four));
        std::memcpy(&b_re, &b.re.values[first], sizeof(Four));
        std::memcpy(&b_im, &b.im.values[first], sizeof(Four));
        std::memcpy(&re, &total.re.values[first], sizeof(Four));
        std::memcpy(&im, &total.im.values[first], sizeof(Four));
        re = re + a_re * b_re - a_im * b_im;
        im = im + a_re * b_im + a_im * b_re;
        std::memcpy(&total.re.values[first], &re, sizeof(Four));
        std::memcpy(&total.im.values[first], &im, sizeof(Four));
    }
};

} // namespace pnmodes::detail
