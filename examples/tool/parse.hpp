// Numbers and modes from the text of an option. What cannot be read is refused by the option's name.
#pragma once

#include <algorithm>
#include <cctype>
#include <cmath>
#include <cstdlib>
#include <fmt/format.h>
#include <pnmodes/pnmodes.hpp>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace tool {

inline constexpr int digits_limit = 5000;

[[noreturn]] inline void reject(std::string_view option, std::string_view text, std::string_view reason) {
    throw std::invalid_argument(fmt::format("{} {}: {}", option, text.substr(0, 60), reason));
}

/// Returns call(), and lays a refusal of the library to the option that caused it.
template <class Call>
auto blaming(std::string_view option, std::string_view text, Call call, const std::string& hint = "") {
    try {
        return call();
    } catch (const pnmodes::argument_error& error) {
        reject(option, text, error.reason() + hint);
    }
}

/// In lower case, without the spaces at its ends, and with ASCII for the signs that come with pasted text.
inline std::string plain(std::string_view typed) {
    std::string text(typed);
    for (const auto& [pasted, ascii] : {std::pair<std::string_view, const char*>{"\u2212", "-"},
                                        {"\u2013", "-"},
                                        {"\u00a0", " "},
                                        {"\u03c0", "pi"},
                                        {"\u00b0", "deg"}}) {
        for (auto at = text.find(pasted); at != std::string::npos; at = text.find(pasted))
            text.replace(at, pasted.size(), ascii);
    }
    for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    text.erase(text.find_last_not_of(" \t\r\n") + 1);
    return text.erase(0, text.find_first_not_of(" \t\r\n"));
}

/// Takes an ending from plain text, if it is there.
inline bool take_ending(std::string& text, std::string_view ending) {
    if (!text.ends_with(ending)) return false;
    text = plain(text.substr(0, text.size() - ending.size()));
    return true;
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

/// Why a text is no number. A comma may be a decimal one, or may separate thousands.
inline std::string hint_for(const std::string& text) {
    std::string pointed = text;
    std::replace(pointed.begin(), pointed.end(), ',', '.');
    std::string joined = text;
    std::erase(joined, ',');
    const std::size_t last = text.rfind(',');
    const bool in_thousands = !text.starts_with("0,") && !text.starts_with("-0,") && !text.starts_with(',') &&
                              std::min(text.find('.'), text.size()) == last + 4;
    if (last != std::string::npos && in_thousands && is_decimal(joined))
        return "not a number; write it without commas, as in " + joined;
    return is_decimal(pointed) ? "not a number; write a decimal point, as in " + pointed
                               : "not a finite number such as 0.3 or 1e-5";
}

/// `text` is plain, and is all or part of what was typed.
template <class T>
T parse_part(std::string_view option, std::string_view typed, const std::string& text) {
    if (!is_decimal(text)) reject(option, typed, hint_for(text));
    if constexpr (std::same_as<T, double>) {
        const double value = std::strtod(text.c_str(), nullptr);
        const bool is_zero = text.find_first_of("123456789") >= text.find('e');
        if (!std::isnormal(value) && !is_zero) reject(option, typed, "beyond the range of double");
        return value;
    } else {
        return T(text);
    }
}

template <class T>
T parse_real(std::string_view option, std::string_view typed) {
    return parse_part<T>(option, typed, plain(typed));
}

template <class T>
T parse_positive(std::string_view option, std::string_view typed) {
    T value = parse_real<T>(option, typed);
    if (!(value > 0)) reject(option, typed, "must be positive");
    return value;
}

/// In radians, from 0.5, 0.5rad, 30deg, pi, -pi/2, 3pi/4 or 0.5*pi.
template <class T>
T parse_angle(std::string_view option, std::string_view typed) {
    const T pi = pnmodes::detail::pi<T>();
    std::string text = plain(typed);
    if (take_ending(text, "deg") || take_ending(text, "degrees")) return parse_part<T>(option, typed, text) / 180 * pi;
    take_ending(text, "rad");
    if (text.find("pi") == std::string::npos) return parse_part<T>(option, typed, text);
    const std::size_t slash = std::min(text.find('/'), text.size());
    const T divisor = slash < text.size() ? parse_part<T>(option, typed, plain(text.substr(slash + 1))) : T(1);
    text = plain(text.substr(0, slash));
    if (!take_ending(text, "pi") || divisor == 0) reject(option, typed, "not an angle such as 0.7, pi/2 or 30deg");
    if (!take_ending(text, "*") && (text.empty() || text == "-" || text == "+")) text += '1';
    return parse_part<T>(option, typed, text) / divisor * pi;
}

template <class Integer>
Integer parse_integer(std::string_view option, std::string_view typed, Integer lowest, Integer highest) {
    const std::string text = plain(typed);
    const double value = is_decimal(text) ? std::strtod(text.c_str(), nullptr) : 0.5;
    if (value != std::floor(value) || value < static_cast<double>(lowest) || value > static_cast<double>(highest))
        reject(option, typed, fmt::format("not a whole number from {} to {}", lowest, highest));
    return static_cast<Integer>(value);
}

/// What stands between the commas, with or without brackets and spaces.
inline std::vector<std::string> parts_of_mode(std::string_view typed) {
    std::string text = plain(typed);
    for (const std::string_view brackets : {"()", "[]", "{}"}) {
        if (text.starts_with(brackets[0]) && text.ends_with(brackets[1])) text = text.substr(1, text.size() - 2);
    }
    std::vector<std::string> parts(1);
    for (const char c : text) {
        if (c == ',') {
            parts.emplace_back();
        } else {
            parts.back() += c;
        }
    }
    return parts;
}

/// L,M
inline pnmodes::Mode parse_mode(std::string_view typed) {
    const std::vector<std::string> parts = parts_of_mode(typed);
    if (parts.size() != 2)
        reject("--mode", typed,
               parts.size() == 4 ? "L,M,K,N needs --p, or in a series --x" : "write a mode as L,M, such as 2,2");
    const std::string option = fmt::format("--mode {}, with", typed.substr(0, 60));
    const int l = parse_integer(option + " l =", parts[0], 2, pnmodes::l_limit);
    return {l, parse_integer(option + " m =", parts[1], -l, l)};
}

template <class T>
T parse_spin(std::string_view option, const std::string& text) {
    if (plain(text) == "symbolic")
        reject(option, text, "only series with a --format other than csv keeps the spin as a symbol");
    const T spin = parse_real<T>(option, text);
    return blaming(option, text, [&] {
        return pnmodes::detail::checked_spin("", spin, option == "--small-spin" ? "small_spin" : "spin");
    });
}

/// 5.5 or 5.5PN, and the paper's order if nothing was typed.
inline pnmodes::Order parse_order(std::string_view option, std::string_view typed) {
    if (typed.empty()) return pnmodes::paper_order;
    std::string text = plain(typed);
    take_ending(text, "pn");
    const auto order = parse_part<double>(option, typed, text);
    return blaming(option, typed, [&] { return pnmodes::pn(order); });
}

} // namespace tool
