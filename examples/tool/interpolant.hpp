// The file of --interpolant, which is read once.
#pragma once

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <pnmodes/spin_interpolated.hpp>
#include <system_error>

#include "parse.hpp"

namespace tool {

inline const pnmodes::SpinInterpolated& interpolant(const std::string& path) {
    static const pnmodes::SpinInterpolated family = [&] {
        std::ifstream file(path, std::ios::binary);
        if (std::error_code error; std::filesystem::is_directory(path, error))
            throw std::runtime_error("cannot read " + path + ": it is a folder");
        if (!file) throw std::system_error(errno, std::generic_category(), "cannot read " + path);
        try {
            return pnmodes::SpinInterpolated::load(file);
        } catch (const pnmodes::error_report& error) {
            throw std::runtime_error(fmt::format("--interpolant {}: {}", path, error.reason()));
        }
    }();
    return family;
}

} // namespace tool
