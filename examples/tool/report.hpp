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

inline const char* cause_of(pnmodes::Ending ending) {
    using enum pnmodes::Ending;
    switch (ending) {
    case isco: return "ISCO";
    case end_frequency: return "requested frequency";
    case least_energy: return "least energy";
    case light_ring: return "light ring";
    case failing_flux: return "failure of the PN flux";
    case separatrix: return "separatrix";
    default: return "requested time";
    }
}

template <class T>
std::string ending_line(pnmodes::Ending ending, const pnmodes::Binary<T>& binary, const pnmodes::OrbitState<T>& end) {
    return fmt::format("ended at the {} after {:.6g} years, at radius {:.6g}\n", cause_of(ending),
                       static_cast<double>(T(binary.seconds(end.time).value / pnmodes::years(T(1)).value)),
                       static_cast<double>(end.radius));
}

} // namespace tool
