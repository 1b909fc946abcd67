// What the library has to say about a result, on standard error.
#pragma once

#include <pnmodes/system.hpp>
#include <string>

#include "arguments.hpp"
#include "parse.hpp"
#include "progress.hpp"

namespace tool {

/// A line for each. An angle that was typed with its unit is no mistake for degrees.
inline std::string warning_lines(const pnmodes::Warnings& warnings, const Arguments& arguments) {
    std::string lines;
    for (const pnmodes::Warning& warning : warnings) {
        if (warning.kind != pnmodes::WarningKind::degrees) {
            lines += fmt::format("warning: {}\n", warning.text());
        } else if (is_decimal(plain(arguments.theta))) {
            lines += fmt::format("warning: {}; for degrees, write {}deg\n", warning.text(), arguments.theta);
        }
    }
    return lines;
}

template <class T>
std::string ending_line(pnmodes::Ending ending, const pnmodes::Binary<T>& binary, const pnmodes::OrbitState<T>& end) {
    const char* cause = ending == pnmodes::Ending::isco            ? "ISCO"
                        : ending == pnmodes::Ending::end_frequency ? "requested frequency"
                                                                   : "requested time";
    return fmt::format("ended at the {} after {:.6g} years, at radius {:.6g}\n", cause,
                       static_cast<double>(T(binary.seconds(end.time).value / pnmodes::years(T(1)).value)),
                       static_cast<double>(end.radius));
}

} // namespace tool
