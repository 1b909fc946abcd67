// Numbers and modes from the text of an option. Anything but a whole, plain number is refused by name.
#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <fmt/format.h>
#include <pnmodes/core/mode.hpp>
#include <pnmodes/core/order.hpp>
#include <stdexcept>
#include <string>
#include <string_view>

namespace tool {

inline constexpr int digits_limit = 5000;

[[noreturn]] inline void reject(std::string_view option, std::string_view text, std::string_view reason) {
    throw std::invalid_argument(fmt::format("{} {}: {}", option, text.substr(0, 60), reason));
}

/// [sign] digits [. digits] [e [sign] up to four digits], with a digit on at least one side of the point.
inline bool is_decimal(std::string_view text) {
    const auto skip = [&](std::string_view allowed, std::size_t most) {
        const std::size_t count = std::min({text.find_first_not_of(allowed), text.size(), most});
        text.remove_prefix(count);
        return count;
    };
    constexpr std::string_view digits = "0123456789";
    skip("+-", 1);
    std::size_t count = skip(digits, text.size());
    if (skip(".", 1) == 1) count += skip(digits, text.size());
    if (skip("eE", 1) == 1) {
        skip("+-", 1);
        if (skip(digits, 4) == 0) return false;
    }
    return count > 0 && text.empty();
}

template <class T>
T parse_real(std::string_view option, const std::string& text) {
    if (!is_decimal(text)) {
        std::string pointed = text;
        std::replace(pointed.begin(), pointed.end(), ',', '.');
        reject(option, text,
               is_decimal(pointed) ? "not a number; write a decimal point, as in " + pointed
                                   : "not a finite number such as 0.3 or 1e-5");
    }
    if constexpr (std::same_as<T, double>) {
        const double value = std::strtod(text.c_str(), nullptr);
        const bool is_zero = text.find_first_of("123456789") >= text.find_first_of("eE");
        if (!std::isnormal(value) && !is_zero) reject(option, text, "beyond the range of double");
        return value;
    } else {
        return T(text);
    }
}

inline int parse_integer(std::string_view option, std::string_view text, int lowest, int highest) {
    int value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size() || value < lowest || value > highest) {
        reject(option, text, fmt::format("not a whole number from {} to {}", lowest, highest));
    }
    return value;
}

inline pnmodes::Mode parse_mode(std::string_view text) {
    const std::size_t comma = text.find(',');
    if (comma == std::string_view::npos) reject("--mode", text, "write a mode as L,M, such as 2,2");
    const std::string option = fmt::format("--mode {}, with", text.substr(0, 60));
    const int l = parse_integer(option + " l =", text.substr(0, comma), 2, pnmodes::l_limit);
    return {l, parse_integer(option + " m =", text.substr(comma + 1), -l, l)};
}

inline pnmodes::Order parse_order(const std::string& text) {
    return text.empty() ? pnmodes::paper_order : pnmodes::pn(parse_real<double>("--order", text));
}

} // namespace tool
