// From the text of the command line to what the commands with --p share.
#pragma once

#include <pnmodes/teukolsky/generic/harmonic_index.hpp>
#include <vector>

#include "arguments.hpp"
#include "options.hpp"
#include "parse.hpp"

namespace tool {

inline pnmodes::ModelKind generic_model_kind(std::string_view option, const std::string& name) {
    if (name != "teukolsky" && name != "taylor")
        reject(option, name, "an orbit with --p needs the teukolsky or the taylor model");
    return model_kind(name);
}

inline std::optional<int> optional_e_order(const ModelArguments& model) {
    if (model.e_order.empty()) return {};
    return parse_integer("--e-order", model.e_order, 0, 1000);
}

/// Those of --mode, in their order and without repeats.
inline std::vector<pnmodes::HarmonicIndex> chosen_harmonics(const Arguments& arguments) {
    std::vector<pnmodes::HarmonicIndex> chosen;
    for (const std::string& typed : arguments.model.modes) {
        const std::vector<std::string> parts = parts_of_mode(typed);
        if (parts.size() != 4)
            reject("--mode", typed, "write a harmonic of a general orbit as L,M,K,N, such as 2,2,0,1");
        const auto [l, m] = parse_mode(parts[0] + "," + parts[1]);
        const auto count = [&](const char* label, const std::string& text) {
            return parse_integer(fmt::format("--mode {}, with {} =", typed.substr(0, 60), label), text, -1000000,
                                 1000000);
        };
        const pnmodes::HarmonicIndex index{l, m, count("k", parts[2]), count("n", parts[3])};
        if (std::ranges::count(chosen, index) == 0) chosen.push_back(index);
    }
    return chosen;
}

} // namespace tool
