// Reads the files of tests/data.
#pragma once

#include <fstream>
#include <map>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

inline std::vector<std::string> split(const std::string& text, char separator) {
    std::vector<std::string> parts;
    std::istringstream stream(text);
    for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
    return parts;
}

struct Row {
    std::map<std::string, std::string> cells;

    const std::string& operator[](const std::string& column) const { return cells.at(column); }
    [[nodiscard]] int integer(const std::string& column) const { return std::stoi(cells.at(column)); }

    /// A decimal, or a fraction a/b.
    template <class T>
    [[nodiscard]] T number(const std::string& column) const {
        const auto parse = [](const std::string& text) {
            if constexpr (std::floating_point<T>) {
                return static_cast<T>(std::stold(text));
            } else {
                return T(text);
            }
        };
        const auto parts = split(cells.at(column), '/');
        return parts.size() == 1 ? parse(parts[0]) : T(parse(parts[0]) / parse(parts[1]));
    }
};

inline std::vector<Row> read_data(const std::string& name) {
    std::ifstream file(PNMODES_TEST_DATA "/" + name + ".tsv");
    std::string line;
    std::getline(file, line);
    const auto columns = split(line, '\t');
    std::vector<Row> rows;
    while (std::getline(file, line)) {
        const auto cells = split(line, '\t');
        Row& row = rows.emplace_back();
        for (std::size_t i = 0; i < columns.size(); ++i) row.cells[columns[i]] = cells.at(i);
    }
    if (rows.empty()) throw std::runtime_error("no data in " + name);
    return rows;
}
