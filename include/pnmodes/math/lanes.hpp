// Several numbers that go through a formula side by side: modes at one v, or samples of one mode.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <utility>

#include "scalar.hpp"

namespace pnmodes::detail {

/// N vector registers of numbers T: the compiler's own vectors, or xsimd's.
/// The size and the alignment of lanes of a given width do not depend on the compiler's flags.
template <class T, class Register, std::size_t N>
struct alignas(smaller<std::size_t>(64, N * sizeof(Register))) Lanes {
    using value_type = T;
    using register_type = Register;
    static constexpr std::size_t width = N * sizeof(Register) / sizeof(T);
    using Array = std::array<T, width>;

    std::array<Register, N> registers;

    Lanes() = default;
    template <class Number>
        requires std::is_arithmetic_v<Number>
    [[gnu::always_inline]] Lanes(Number value) {
        if constexpr (std::is_class_v<Register>) {
            *this = generate([&](std::size_t) { return Register(static_cast<T>(value)); });
        } else {
            *this = generate([&](std::size_t) { return static_cast<T>(value) - Register{}; });
        }
    }

    /// The lanes whose i-th register is element(i).
    template <class Function>
    [[gnu::always_inline]] static Lanes generate(Function element) {
        Lanes result;
#pragma GCC unroll 16
        for (std::size_t i = 0; i < N; ++i) result.registers[i] = element(i);
        return result;
    }

    [[gnu::always_inline]] static Lanes from(const Array& numbers) { return std::bit_cast<Lanes>(numbers); }
    [[nodiscard, gnu::always_inline]] Array numbers() const { return std::bit_cast<Array>(*this); }

    [[gnu::always_inline]] friend Lanes operator-(const Lanes& a) {
        return generate([&](std::size_t i) { return -a.registers[i]; });
    }
    [[gnu::always_inline]] friend Lanes operator+(const Lanes& a, const Lanes& b) {
        return generate([&](std::size_t i) { return a.registers[i] + b.registers[i]; });
    }
    [[gnu::always_inline]] friend Lanes operator-(const Lanes& a, const Lanes& b) {
        return generate([&](std::size_t i) { return a.registers[i] - b.registers[i]; });
    }
    [[gnu::always_inline]] friend Lanes operator*(const Lanes& a, const Lanes& b) {
        return generate([&](std::size_t i) { return a.registers[i] * b.registers[i]; });
    }
    [[gnu::always_inline]] friend Lanes operator/(const Lanes& a, const Lanes& b) {
        return generate([&](std::size_t i) { return a.registers[i] / b.registers[i]; });
    }

    // These two need xsimd's registers.
    friend Lanes sqrt(const Lanes& a) {
        return generate([&](std::size_t i) { return sqrt(a.registers[i]); });
    }
    friend Lanes log(const Lanes& a) {
#if __FINITE_MATH_ONLY__ // xsimd's log selects among infinities, which Clang's -ffast-math turns into garbage
        Array logarithms = a.numbers();
        for (T& x : logarithms) x = std::log(x);
        return from(logarithms);
#else
        return generate([&](std::size_t i) { return log(a.registers[i]); });
#endif
    }
};

#if defined(__AVX512F__)
inline constexpr std::size_t register_bytes = 64;
#elif defined(__AVX__)
inline constexpr std::size_t register_bytes = 32;
#else
inline constexpr std::size_t register_bytes = 16;
#endif

template <class T, std::size_t bytes>
struct VectorRegister {
    using type [[gnu::vector_size(bytes)]] = T;
};

template <class T, std::size_t width>
struct Native {
    using type = T;
};

template <Vectorizable T, std::size_t width>
struct Native<T, width> {
    static constexpr std::size_t bytes = smaller(register_bytes, width * sizeof(T));
    using type = Lanes<T, typename VectorRegister<T, bytes>::type, width * sizeof(T) / bytes>;
    static_assert(type::width == width);
};

/// `width` numbers in the compiler's own vectors, which need no library; or just one, where T has no vectors.
template <class T, std::size_t width>
using NativeLanes = typename Native<T, width>::type;

template <class X>
concept IsLanes = requires { typename X::register_type; };

/// The type of a formula's value, when either its coefficients C or its arguments V may be lanes.
template <class C, class V>
using Widest = std::conditional_t<IsLanes<C>, C, V>;

template <class X>
auto lane_sum(const X& x) {
    if constexpr (IsLanes<X>) {
        auto numbers = x.numbers();
#pragma GCC unroll 4
        for (std::size_t half = X::width / 2; half > 0; half /= 2) {
            for (std::size_t i = 0; i < half; ++i) numbers[i] += numbers[i + half];
        }
        return numbers[0];
    } else {
        return x;
    }
}

/// a b + c, in one instruction where the processor has it.
template <class X>
[[gnu::always_inline]] inline X multiply_add(const X& a, const X& b, const X& c) {
    if constexpr (IsLanes<X>) {
        return X::generate([&](std::size_t i) {
            if constexpr (std::is_class_v<typename X::register_type>) {
                return fma(a.registers[i], b.registers[i], c.registers[i]);
            } else {
                return a.registers[i] * b.registers[i] + c.registers[i];
            }
        });
    } else {
        return a * b + c;
    }
}

/// The polynomial with the given coefficients, lowest power first, by Horner's rule.
template <class X, class Coefficients>
[[gnu::always_inline]] inline X horner(const Coefficients& coefficients, const X& x) {
    std::size_t k = coefficients.size();
    X sum(k == 0 ? X(0) : X(coefficients[--k]));
    while (k > 0) sum = multiply_add(sum, x, X(coefficients[--k]));
    return sum;
}

/// The same with the even and the odd powers summed side by side, which halves the wait for a long polynomial.
template <class X, class Coefficients>
[[gnu::always_inline]] inline X paired_horner(const Coefficients& coefficients, const X& x, const X& square) {
    std::size_t k = coefficients.size();
    X even(k % 2 == 0 ? X(0) : X(coefficients[--k]));
    X odd(0);
    for (; k > 0; k -= 2) {
        odd = multiply_add(odd, square, X(coefficients[k - 1]));
        even = multiply_add(even, square, X(coefficients[k - 2]));
    }
    return multiply_add(odd, x, even);
}

} // namespace pnmodes::detail
