// CSV in double, or to any number of digits that are all correct.
#pragma once

#include <fmt/format.h>
#include <instances/types.hpp>
#include <string>
#include <type_traits>
#include <vector>

#include "output.hpp"
#include "parse.hpp"

namespace tool {

using instances::Real;

template <class T>
struct Table {
    struct Row {
        std::string before; // whole columns of text, with their commas
        std::vector<T> numbers;
        std::string after = {};
    };
    std::string header;
    std::vector<Row> rows = {};
    std::string note = {}; // lines for standard error
};

template <class T, class Formatter>
void print_rows(const Table<T>& table, Formatter format) {
    std::string text = table.header + '\n';
    for (const auto& [before, numbers, after] : table.rows) {
        text += before;
        for (const T& number : numbers) text.append(number == 0 ? "0" : format(number)).push_back(',');
        text.pop_back();
        text += after + '\n';
    }
    print(text);
    if (!table.note.empty()) status_line().say(table.note);
}

/// The digits on which every number of two tables agrees, up to `most`.
inline int shared_digits(const Table<Real>& rough, const Table<Real>& fine, int most) {
    if (rough.rows.size() != fine.rows.size()) return 0;
    for (std::size_t i = 0; i < fine.rows.size(); ++i) {
        for (std::size_t k = 0; k < fine.rows[i].numbers.size(); ++k) {
            const Real size = abs(fine.rows[i].numbers[k]);
            const Real error = abs(rough.rows[i].numbers[k] - fine.rows[i].numbers[k]);
            if (error != 0) most = error < size ? std::min(most, static_cast<int>(log10(size / error))) : 0;
        }
    }
    return most;
}

/// A number that shrinks by nearly every digit that was added is the rounding error of a zero, such as cos(pi/2).
inline void clear_rounding_errors(Table<Real>& rough, Table<Real>& fine, int added_digits) {
    const Real shrinkage = pow(Real(10), 10 - added_digits);
    for (std::size_t i = 0; i < std::min(rough.rows.size(), fine.rows.size()); ++i) {
        auto& before = rough.rows[i].numbers;
        auto& after = fine.rows[i].numbers;
        for (std::size_t k = 0; k < after.size(); ++k) {
            if (abs(after[k]) <= shrinkage * std::max(abs(before[k]), pow(Real(10), -1000))) before[k] = after[k] = 0;
        }
    }
}

/// compute(std::type_identity<Real>), with guard digits that grow until two runs agree in every number, however small
/// it is beside the others. A slow computation that cancels little starts with few.
template <class Computation>
Table<Real> converged_table(int digits, Computation compute, bool is_slow) {
    const auto with_guard = [&](int guard) {
        Real::default_precision(static_cast<unsigned>(digits + guard));
        return compute(std::type_identity<Real>{});
    };
    constexpr std::array guards{3, 5, 12, 20, 35, 100, 300, 1000, 1100};
    int guard = guards[is_slow && digits >= 15 ? 0 : is_slow ? 2 : 3];
    int step = 2;
    int needed = 0; // as the last two runs showed, if they shared some digits
    for (Table<Real> rough = with_guard(guard); guard < guards.back();) {
        const int before = guard;
        guard = needed > 0 && needed < 990 ? std::max(needed, guard + step) : *std::ranges::upper_bound(guards, guard);
        guard = std::min(guard, guards.back());
        step *= 2;
        Table<Real> fine = with_guard(guard);
        if (guard == guards.back() && shared_digits(rough, fine, digits + 1) <= digits)
            clear_rounding_errors(rough, fine, guard - before);
        const int shared = shared_digits(rough, fine, digits + 1);
        if (shared > digits) return fine;
        needed = shared > 2 && is_slow ? before + digits + 4 - shared : 0;
        rough = std::move(fine);
    }
    reject("--digits", std::to_string(digits), "the result cancels by more than 1000 digits");
}

inline void print_digits(const Table<Real>& table, int digits) {
    print_rows(table, [&](const Real& x) {
        std::string text(static_cast<std::size_t>(digits) + 32, '\0');
        text.resize(
            static_cast<std::size_t>(mpfr_snprintf(text.data(), text.size(), "%.*Re", digits - 1, x.backend().data())));
        return text;
    });
}

inline void print_doubles(const Table<double>& table) {
    print_rows(table, [](double x) { return fmt::format("{}", x); });
}

/// Prints compute(std::type_identity<T>), a Table<T>, in double or to --digits.
template <class Computation>
void print_table(const std::string& digits_text, Computation compute, bool is_slow = false) {
    if (digits_text.empty()) return print_doubles(compute(std::type_identity<double>{}));
    const int digits = parse_integer("--digits", digits_text, 1, digits_limit);
    print_digits(converged_table(digits, compute, is_slow), digits);
}

/// The same where slow() gives the first number of some rows, which it names by their text. It takes its own guard
/// digits, and not the thousand that a zero among the other numbers needs.
template <class Computation, class SlowComputation>
void print_table_in_two_parts(const std::string& digits_text, Computation compute, SlowComputation slow) {
    const auto joined = []<class T>(const Table<T>& part, Table<T> table) {
        for (const auto& row : part.rows)
            std::ranges::find(table.rows, row.before, &Table<T>::Row::before)->numbers[0] = row.numbers[0];
        if (!part.note.empty()) table.note = part.note;
        return table;
    };
    if (digits_text.empty()) {
        const Table<double> table = compute(std::type_identity<double>{});
        return print_doubles(joined(slow(std::type_identity<double>{}), table));
    }
    const int digits = parse_integer("--digits", digits_text, 1, digits_limit);
    const Table<Real> table = converged_table(digits, compute, false);
    print_digits(joined(converged_table(digits, slow, true), table), digits);
}

} // namespace tool
