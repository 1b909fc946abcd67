// How the series command prints.
#pragma once

#include <map>

#include "arguments.hpp"
#include "derivation.hpp"
#include "table.hpp"

namespace tool {

using Exact = instances::Rational;

/// The value that a decimal or a fraction such as 1/3 stands for, or none for the word "symbolic".
inline std::optional<Exact> parse_exact(std::string_view option, const std::string& typed) {
    const std::string text = plain(typed);
    if (text == "symbolic") return {};
    if (const std::size_t bar = text.find('/'); bar != std::string::npos) {
        const std::optional<Exact> top = parse_exact(option, text.substr(0, bar));
        const std::optional<Exact> bottom = parse_exact(option, text.substr(bar + 1));
        if (!top || !bottom || *bottom == 0) reject(option, typed, "not a fraction such as 1/3");
        return Exact(*top / *bottom);
    }
    parse_real<double>(option, typed);
    const std::size_t end = std::min(text.find('e'), text.size());
    const std::size_t point = std::min(text.find('.'), end);
    const int exponent = (end < text.size() ? std::stoi(text.substr(end + 1)) : 0) -
                         static_cast<int>(std::max(end, point + 1) - point - 1);
    Exact value = 0;
    for (const char c : text.substr(0, end)) {
        if (c >= '0' && c <= '9') value = 10 * value + (c - '0');
    }
    const Exact scale = pnmodes::detail::power(Exact(exponent < 0 ? Exact(1) / 10 : Exact(10)), std::abs(exponent));
    return Exact(value * scale * (text.starts_with('-') ? -1 : 1));
}

inline pnmodes::Format format_of(const Arguments& arguments) {
    using enum pnmodes::Format;
    const std::map<std::string, pnmodes::Format> formats{
        {"latex", latex}, {"mathematica", mathematica}, {"sympy", sympy}, {"cpp", cpp}};
    return formats.at(arguments.format);
}

/// `powers` and `after` are the columns of text around it.
template <class T>
void add_coefficient(Table<T>& table, std::initializer_list<int> powers, const Real& coefficient,
                     const std::string& after) {
    if (std::same_as<T, double> && !std::isnormal(static_cast<double>(coefficient)))
        throw std::range_error("a coefficient is beyond the range of double; add --digits 17");
    table.rows.push_back({fmt::format("{},", fmt::join(powers, ",")), {static_cast<T>(coefficient)}, after});
}

} // namespace tool
