// How the series command prints.
#pragma once

#include <map>

#include "arguments.hpp"
#include "derivation.hpp"
#include "table.hpp"

namespace tool {

inline pnmodes::Format format_of(const Arguments& arguments) {
    using enum pnmodes::Format;
    const std::map<std::string, pnmodes::Format> formats{
        {"latex", latex}, {"mathematica", mathematica}, {"sympy", sympy}, {"cpp", cpp}};
    return formats.at(arguments.format);
}

template <class T>
void add_coefficient(Table<T>& table, int v_power, int lnv_power, const Real& coefficient, const std::string& after) {
    if (std::same_as<T, double> && !std::isnormal(static_cast<double>(coefficient)))
        throw std::range_error("a coefficient is beyond the range of double; add --digits 17");
    table.rows.push_back({fmt::format("{},{},", v_power, lnv_power), {static_cast<T>(coefficient)}, after});
}

} // namespace tool
