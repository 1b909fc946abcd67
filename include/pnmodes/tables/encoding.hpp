// The text in which tables/high_order.hpp holds its series.
//
// A term is 24 digits of base 64, the most significant first: the power of v; twice the power of ln v, plus 1 for a
// negative sign; two digits of binary exponent, offset by 2048; and a mantissa of 120 bits in [1/2, 1).
#pragma once

#include <string_view>

#include "../math/series.hpp"

namespace pnmodes::tables::detail {

struct EncodedMode {
    const char* rho;
    const char* delta;
    const char* horizon_flux; // over v^10
};

inline constexpr int mantissa_digits = 20;
inline constexpr int term_digits = 4 + mantissa_digits;
inline constexpr int exponent_offset = 2048;

/// The digits run from '0' to 'o', with '~' in place of the backslash and '}' in place of the question mark.
constexpr char encode_digit(int value) {
    const char digit = static_cast<char>('0' + value);
    return digit == '\\' ? '~' : digit == '?' ? '}' : digit;
}

constexpr int decode_digit(char digit) { return (digit == '~' ? '\\' : digit == '}' ? '?' : digit) - '0'; }

template <class T>
Series<T> decode(std::string_view text, int last_power) {
    using pnmodes::detail::magnitude, pnmodes::detail::power;
    Series<T> series(last_power);
    for (; !text.empty() && decode_digit(text[0]) <= last_power; text.remove_prefix(term_digits)) {
        const auto number = [&](int first, int count) {
            int value = 0;
            for (int i = first; i < first + count; ++i) value = 64 * value + decode_digit(pnmodes::detail::at(text, i));
            return value;
        };
        T mantissa(0);
        for (int first = term_digits - 5; first >= 4; first -= 5)
            mantissa = (mantissa + T(number(first, 5))) / T(1 << 30);
        const int exponent = number(2, 2) - exponent_offset;
        const T size = mantissa * power(T(exponent < 0 ? 0.5 : 2.0), magnitude(exponent));
        series.add(number(0, 1), number(1, 1) / 2, number(1, 1) % 2 == 0 ? size : T(-size));
    }
    return series;
}

} // namespace pnmodes::tables::detail
