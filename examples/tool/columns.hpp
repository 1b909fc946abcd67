// Long columns of doubles, written block by block as CSV or as a NumPy array.
#pragma once

#include <bit>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "output.hpp"
#include "parse.hpp"

namespace tool {

class Columns {
public:
    using Block = std::vector<std::vector<double>>;

    explicit Columns(const std::string& path) : binary_(is_binary(path)), output_(path) {}

    /// The first column is the row's number times `step`. fill(first row, block) writes the others.
    void write(const std::vector<std::string>& names, std::uint64_t rows, double step,
               const std::function<void(std::uint64_t, Block&)>& fill) {
        constexpr std::uint64_t block_rows = 4096;
        output_.write(binary_ ? npy_header(rows, names.size()) : fmt::format("{}\n", fmt::join(names, ",")));
        Block block(names.size() - 1);
        std::vector<double> numbers;
        const auto progress = progress_bar("writing");
        for (std::uint64_t first = 0; first < rows; progress(first += block_rows, rows)) {
            const std::size_t count = std::min(block_rows, rows - first);
            for (auto& column : block) column.resize(count);
            fill(first, block);
            numbers.resize(count * names.size());
            for (std::size_t i = 0, k = 0; i < count; ++i) {
                numbers[k++] = static_cast<double>(first + i) * step;
                for (const auto& column : block) numbers[k++] = column[i] + 0.0; // which turns -0 into 0
            }
            write_rows(numbers, names.size());
        }
        output_.finish();
    }

private:
    static bool is_binary(const std::string& path) {
        const bool binary = plain(path).ends_with(".npy");
        if (!path.empty() && path != "-" && !binary && !plain(path).ends_with(".csv"))
            reject("--output", path, "must end in .csv or .npy, or be - for standard output");
        return binary;
    }

    /// Version 1.0 of the format.
    static std::string npy_header(std::uint64_t rows, std::size_t columns) {
        constexpr std::size_t length = 118; // brings the header to a multiple of 64 bytes
        const std::string description =
            fmt::format("{{'descr': '{}f8', 'fortran_order': False, 'shape': ({}, {}), }}",
                        std::endian::native == std::endian::little ? '<' : '>', rows, columns);
        return std::string("\x93NUMPY\x01") + '\0' + static_cast<char>(length) + '\0' +
               fmt::format("{:{}}\n", description, length - 1);
    }

    void write_rows(std::span<const double> numbers, std::size_t width) {
        if (binary_) return output_.write(numbers.data(), numbers.size_bytes());
        fmt::memory_buffer text;
        for (std::size_t i = 0; i < numbers.size(); ++i) {
            fmt::format_to(fmt::appender(text), "{}", numbers[i]);
            text.push_back((i + 1) % width == 0 ? '\n' : ',');
        }
        output_.write(text.data(), text.size());
    }

    bool binary_;
    Output output_;
};

} // namespace tool
