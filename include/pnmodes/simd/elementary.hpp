// Elementary functions of lanes. They take the numbers apart by their bits, and
// need no comparison.
#pragma once

#include <bit>
#include <limits>
#include <numbers>

#include "lanes.hpp"

namespace pnmodes::detail {

template <class T>
inline constexpr int mantissa_bits = std::numeric_limits<T>::digits - 1;

/// 2^mantissa_bits: from here on, the last bit of a number is worth 1.
template <class T>
inline constexpr T whole_numbers_start = static_cast<T>(1ULL << static_cast<unsigned>(mantissa_bits<T>));

template <class T, std::size_t bytes, std::size_t count, class X = Lanes<T, bytes, count>>
[[gnu::always_inline]] inline X abs(const Lanes<T, bytes, count>& x) {
    using Bits = typename X::Bits;
    return (x.template as<Bits>() & Bits(~typename X::Word{0} >> 1U)).template as<X>();
}

/// Whether a < b in every lane. A NaN may count either way.
template <class X>
[[gnu::always_inline]] inline bool all_below(const X& a, const X& b) {
    if constexpr (IsLanes<X>) {
        using Word = typename X::Word;
        Word signs = ~Word{0};
        for (const Word bits : (a - b).template as<typename X::Bits>().numbers()) signs &= bits;
        return signs >> (8 * sizeof(Word) - 1) != 0;
    } else {
        return a < b;
    }
}

/// The nearest whole number, for |x| below a quarter of whole_numbers_start.
template <IsLanes X, class T = typename X::value_type>
[[gnu::always_inline]] inline X nearest_whole(const X& x) {
    const X shift(T(1.5) * whole_numbers_start<T>);
    return abs(x + shift) - shift; // abs changes nothing, but keeps -ffast-math from cancelling the shift
}

/// For x > 0. With x = 2^n y and y near 1, ln y = 2 atanh s, where s = (y - 1) / (y + 1) and |s| < 0.172.
/// A subnormal x counts as the least normal one, roughly.
template <class T, std::size_t bytes, std::size_t count, class X = Lanes<T, bytes, count>>
[[gnu::always_inline]] inline X log(const Lanes<T, bytes, count>& x) {
    using Word = typename X::Word;
    using Bits = typename X::Bits;
    constexpr auto lowest = std::bit_cast<Word>(std::numbers::sqrt2_v<T> / 2);
    constexpr auto one = std::bit_cast<Word>(T(1));
    constexpr Word mantissa = (Word{1} << static_cast<unsigned>(mantissa_bits<T>)) - 1;
    const Bits moved = x.template as<Bits>() + Bits(one - lowest);
    const X y = ((moved & Bits(mantissa)) + Bits(lowest)).template as<X>();
    const X n = ((moved >> mantissa_bits<T>) | Bits(std::bit_cast<Word>(whole_numbers_start<T>))).template as<X>() -
                X(whole_numbers_start<T> + T(std::numeric_limits<T>::max_exponent - 1));
    const X s = (y - X(1)) / (y + X(1));
    const X square = s * s;
    constexpr int terms = mantissa_bits<T> / 5;
    X sum(T(2) / (2 * terms + 1));
#pragma GCC unroll 16
    for (int k = terms - 1; k >= 0; --k) sum = multiply_add(sum, square, X(T(2) / static_cast<T>(2 * k + 1)));
    return multiply_add(n, X(std::numbers::ln2_v<T>), sum * s);
}

/// For a normal x > 0. Halving the exponent gives a guess within 4%, and Newton's method does the rest.
template <class T, std::size_t bytes, std::size_t count, class X = Lanes<T, bytes, count>>
[[gnu::always_inline]] inline X inverse_sqrt(const Lanes<T, bytes, count>& x) {
    using Bits = typename X::Bits;
    constexpr auto near_one = std::bit_cast<typename X::Word>(T(0.9775));
    X y = (Bits(near_one + near_one / 2) - (x.template as<Bits>() >> 1)).template as<X>();
    const X half = x * X(-0.5);
    for (int bits = 4; bits <= mantissa_bits<T>; bits *= 2) y = multiply_add(y, multiply_add(half * y, y, X(0.5)), y);
    return y;
}

} // namespace pnmodes::detail
