// The file of a SpinTable, whose format docs/interpolation.md describes. Every number is little-endian.
#pragma once

#include <bit>
#include <cstdint>
#include <istream>
#include <ostream>
#include <stdexcept>
#include <string>
#include <string_view>

#include "spin_table.hpp"

namespace pnmodes {

/// Thrown for a file that is cut short, altered, of another kind or from a later version.
class file_error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

namespace detail {

inline constexpr std::string_view spin_file_magic = "\x89PNMODES\r\n\x1a\n";
inline constexpr std::uint32_t spin_file_version = 2; // the latest, which adds the drive of the memory

/// The CRC-32 of zlib and PNG.
class Checksum {
public:
    void add(char byte) { state_ = table[(state_ ^ static_cast<unsigned char>(byte)) & 0xffU] ^ (state_ >> 8U); }
    [[nodiscard]] std::uint32_t value() const { return ~state_; }

private:
    static constexpr auto table = [] {
        std::array<std::uint32_t, 256> remainders{};
        for (std::uint32_t n = 0; n < 256; ++n) {
            remainders[n] = n;
            for (int bit = 0; bit < 8; ++bit)
                remainders[n] = (remainders[n] >> 1U) ^ ((remainders[n] & 1U) != 0 ? 0xedb88320U : 0U);
        }
        return remainders;
    }();

    std::uint32_t state_ = ~std::uint32_t{0};
};

inline void write_spin_table(std::ostream& stream, const SpinTable& table) {
    std::string bytes(spin_file_magic);
    const auto put = [&](std::uint64_t bits, unsigned size) {
        for (unsigned i = 0; i < size; ++i) bytes += static_cast<char>(bits >> (8 * i));
    };
    const auto count = [&](auto n) { put(static_cast<std::uint64_t>(n), 4); };
    const auto real = [&](double x) { put(std::bit_cast<std::uint64_t>(x), 8); };

    count(table.layout.weighted_fluxes > 0 ? 2 : 1); // the oldest version that holds it
    for (const int n : {length(table.layout.modes), table.layout.has_horizon_flux ? 1 : 0, table.terms,
                        table.memory_modes, length(table.bands)})
        count(n);
    for (const double x : {table.spin_min, table.v_min, table.tolerance}) real(x);
    for (const Mode& mode : table.layout.modes) {
        count(mode.l);
        count(mode.m);
    }
    for (const SpinTable::Band& band : table.bands) {
        real(band.end);
        std::ranges::for_each(band.memory, real);
        count(band.cells.size());
        for (const SpinTable::Cell& cell : band.cells) {
            real(cell.end);
            std::ranges::for_each(cell.coefficients, real);
        }
    }
    Checksum checksum;
    for (const char byte : bytes) checksum.add(byte);
    count(checksum.value());
    if (!stream.write(bytes.data(), static_cast<std::streamsize>(bytes.size())).flush())
        fail<file_error>("SpinInterpolated::save", {"the stream cannot be written"});
}

/// Memory is taken only for numbers that have been read, so no count can make it exceed the size of the file.
class SpinTableReader {
public:
    explicit SpinTableReader(std::istream& stream) : stream_(stream) {}

    SpinTable read() {
        if (!stream_) reject({"the file cannot be read"});
        for (const char wanted : spin_file_magic) {
            if (stream_.peek() != static_cast<unsigned char>(wanted))
                reject({"this is not an interpolant of pnmodes, or it was copied as text"});
            take(1);
        }
        const std::uint64_t version = take(4);
        if (version < 1 || version > spin_file_version)
            reject({"the file has format version ", version, ", and this release reads versions 1 to ",
                    spin_file_version, "; use a later pnmodes"});

        SpinTable table;
        const int modes = count("the number of modes", 0, static_cast<int>(table_row({l_limit, l_limit})) + 1);
        table.layout.has_horizon_flux = count("the horizon flag", 0, 1) == 1;
        table.terms = count("the number of terms", 2, SpinTable::terms_limit);
        table.memory_modes = count("the number of memory modes", version == 1 ? 0 : 1, l_limit / 2);
        table.layout.weighted_fluxes = version == 1 ? 0 : table.memory_modes;
        const int bands = count("the number of bands", 1, SpinTable::parts_limit);
        table.spin_min = real("the least spin", -1, 1);
        table.v_min = real("v_min", 0, Orbits<double>(name, table.spin_min).isco().v);
        table.tolerance = real("the tolerance", 0, 1);
        read_modes(table.layout.modes, modes);
        while (length(table.bands) < bands) table.bands.push_back(read_band(table));

        const std::uint32_t expected = checksum_.value();
        if (take(4) != expected) reject({"the file is damaged: its checksum does not match"});
        if (stream_.peek() != std::istream::traits_type::eof())
            reject({"the file is damaged: it goes on after its end"});
        return table;
    }

private:
    static constexpr const char* name = "SpinInterpolated::load";

    [[noreturn]] static void reject(std::initializer_list<Text> message) { fail<file_error>(name, message); }

    std::uint64_t take(unsigned size) {
        std::array<char, 8> bytes{};
        if (!stream_.read(bytes.data(), size)) reject({"the file is cut short"});
        std::uint64_t bits = 0;
        for (unsigned i = 0; i < size; ++i) {
            checksum_.add(bytes[i]);
            bits |= std::uint64_t{static_cast<unsigned char>(bytes[i])} << (8 * i);
        }
        return bits;
    }

    int count(const char* what, int least, int most) {
        const auto n = static_cast<std::int64_t>(take(4));
        if (n < least || n > most)
            reject({"the file is damaged: ", what, " is ", n, ", and must be from ", least, " to ", most});
        return static_cast<int>(n);
    }

    /// Strictly between two bounds.
    double real(const char* what, double below, double above) {
        const auto x = std::bit_cast<double>(take(8));
        if (!is_finite(x) || !(x > below && x < above))
            reject({"the file is damaged: ", what, " is ", x, ", and must be between ", below, " and ", above});
        return x;
    }

    std::vector<double> coefficients(int size) {
        std::vector<double> values;
        while (length(values) < size) values.push_back(real("a coefficient", -1e200, 1e200));
        return values;
    }

    void read_modes(std::vector<Mode>& modes, int size) {
        std::vector<bool> seen(table_row({l_limit, l_limit}) + 1);
        while (length(modes) < size) {
            const int l = count("l", 2, l_limit);
            const Mode mode = modes.emplace_back(Mode{l, count("m", 1, l)});
            if (seen[table_row(mode)]) reject({"the file is damaged: it has the mode (", l, ", ", mode.m, ") twice"});
            seen[table_row(mode)] = true;
        }
    }

    SpinTable::Band read_band(const SpinTable& table) {
        SpinTable::Band band;
        band.end = real("a spin", table.bands.empty() ? table.spin_min : table.bands.back().end, 1);
        band.memory = coefficients(table.memory_modes * table.terms);
        for (int left = count("the number of cells", 1, SpinTable::parts_limit); left > 0; --left) {
            const double start = band.cells.empty() ? 0 : band.cells.back().end;
            const double end =
                left > 1 ? real("the end of a cell", start, 1)
                         : real("the end of the last cell", std::nextafter(1.0, 0.0), std::nextafter(1.0, 2.0));
            band.cells.push_back({end, coefficients(table.layout.functions() * table.terms * table.terms)});
        }
        return band;
    }

    std::istream& stream_;
    Checksum checksum_;
};

} // namespace detail
} // namespace pnmodes
