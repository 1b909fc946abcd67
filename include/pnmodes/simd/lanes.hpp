// Several numbers that go through a formula side by side: modes at one v, or samples of one mode.
//
// Nothing here depends on the compiler's flags, so files built with different ones may share a program: what is
// stored is a plain array, and lanes are always two registers or more, which every calling convention passes alike.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "../math/horner.hpp"

namespace pnmodes::detail {

/// How many numbers a Pack holds, unless it says otherwise.
inline constexpr int pack_width = 8;

/// How lanes of coefficients are stored.
template <class T, std::size_t width = pack_width>
struct alignas((width % pack_width == 0 ? pack_width : 4) * sizeof(T)) Pack {
    std::array<T, width> numbers{};
};

template <class C>
concept IsPack = requires(const C& pack) { pack.numbers[0]; };

template <class T, std::size_t bytes>
struct VectorRegister {
    using type [[gnu::vector_size(bytes)]] = T;
};

// Runs a statement for each register i. Unlike a loop or a lambda, this costs the compiler nothing to take apart.
#define PNMODES_AT(index, ...)                                                                                         \
    if constexpr ((index) < count) {                                                                                   \
        constexpr std::size_t i = index;                                                                               \
        __VA_ARGS__;                                                                                                   \
    }
#define PNMODES_AT_BOTH(index, ...) PNMODES_AT(index, __VA_ARGS__) PNMODES_AT((index) + 1, __VA_ARGS__)
#define PNMODES_EACH(...)                                                                                              \
    PNMODES_AT_BOTH(0, __VA_ARGS__) PNMODES_AT_BOTH(2, __VA_ARGS__) PNMODES_AT_BOTH(4, __VA_ARGS__)
#define PNMODES_LANEWISE(...)                                                                                          \
    Lanes result;                                                                                                      \
    PNMODES_EACH(result.registers[i] = __VA_ARGS__) return result

/// `count` vector registers of numbers T, in the compiler's own vector types.
template <class T, std::size_t bytes, std::size_t count>
struct alignas(bytes) Lanes {
    static_assert(count >= 2 && count <= 6);
    using value_type = T;
    using Register = typename VectorRegister<T, bytes>::type;
    using Word = std::conditional_t<sizeof(T) == 8, std::uint64_t, std::uint32_t>;
    using Bits = Lanes<Word, bytes, count>;
    static constexpr std::size_t width = count * bytes / sizeof(T);
    using Array = std::array<T, width>;

    Register registers[count];

    Lanes() = default;

    template <class Number>
        requires std::is_arithmetic_v<Number>
    [[gnu::always_inline]] Lanes(Number value) {
        const Register one = static_cast<T>(value) - Register{};
        PNMODES_EACH(registers[i] = one)
    }

    [[gnu::always_inline]] explicit Lanes(const Pack<T, width>& pack) : Lanes(load(pack.numbers.data())) {}

    [[gnu::always_inline]] static Lanes load(const T* numbers) {
        Lanes lanes;
        PNMODES_EACH(Register one; std::memcpy(&one, numbers + i * (width / count), bytes); lanes.registers[i] = one)
        return lanes;
    }

    [[gnu::always_inline]] void store(T* numbers) const {
        PNMODES_EACH(const Register one = registers[i]; std::memcpy(numbers + i * (width / count), &one, bytes))
    }

    [[nodiscard, gnu::always_inline]] Array numbers() const {
        Array array;
        store(array.data());
        return array;
    }

    [[gnu::always_inline]] T operator[](std::size_t lane) const {
        return registers[lane / (width / count)][lane % (width / count)];
    }

    /// The same bits as other lanes of this shape.
    template <class Other>
    [[nodiscard, gnu::always_inline]] Other as() const {
        Other other;
        PNMODES_EACH(other.registers[i] = reinterpret_cast<typename Other::Register>(registers[i]))
        return other;
    }

    // clang-format off
    [[gnu::always_inline]] Lanes operator-() const { PNMODES_LANEWISE(-registers[i]); }
    [[gnu::always_inline]] Lanes operator+(const Lanes& b) const { PNMODES_LANEWISE(registers[i] + b.registers[i]); }
    [[gnu::always_inline]] Lanes operator-(const Lanes& b) const { PNMODES_LANEWISE(registers[i] - b.registers[i]); }
    [[gnu::always_inline]] Lanes operator*(const Lanes& b) const { PNMODES_LANEWISE(registers[i] * b.registers[i]); }
    [[gnu::always_inline]] Lanes operator/(const Lanes& b) const { PNMODES_LANEWISE(registers[i] / b.registers[i]); }
    // For Bits.
    [[gnu::always_inline]] Lanes operator&(const Lanes& b) const { PNMODES_LANEWISE(registers[i] & b.registers[i]); }
    [[gnu::always_inline]] Lanes operator|(const Lanes& b) const { PNMODES_LANEWISE(registers[i] | b.registers[i]); }
    [[gnu::always_inline]] Lanes operator>>(int shift) const { PNMODES_LANEWISE(registers[i] >> shift); }
    // clang-format on

    [[gnu::always_inline]] friend Lanes multiply_add(const Lanes& a, const Lanes& b, const Lanes& c) {
        PNMODES_LANEWISE(a.registers[i] * b.registers[i] + c.registers[i]);
    }
};

#undef PNMODES_LANEWISE
#undef PNMODES_EACH
#undef PNMODES_AT_BOTH
#undef PNMODES_AT

template <class X>
concept IsLanes = requires { typename X::Register; };

/// The lanes of a Pack, on a processor whose registers have so many bytes.
template <class T, std::size_t bytes, std::size_t width = pack_width, std::size_t used = std::min(bytes, 4 * sizeof(T))>
using PackLanes = Lanes<T, used, width * sizeof(T) / used>;

/// Lanes of samples. Several registers at once keep the processor's multipliers busy.
template <class T, std::size_t bytes>
using SampleLanes = Lanes<T, bytes, 4>;

template <IsLanes X>
[[gnu::always_inline]] inline auto lane_sum(const X& x) {
    auto numbers = x.numbers();
    for (std::size_t left = X::width; left > 1; left -= left / 2) {
        for (std::size_t i = 0; i < left / 2; ++i) numbers[i] += numbers[i + left - left / 2];
    }
    return numbers[0];
}

} // namespace pnmodes::detail
