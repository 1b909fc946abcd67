// Reads the generated tables. They are text, since no literal of C++ has enough digits for every type.
#pragma once

#include <map>
#include <string_view>
#include <type_traits>

#include "../math/polygamma.hpp"
#include "../math/series.hpp"
#include "../orbits/circular.hpp"

namespace pnmodes::detail {

/// Built-in types read the tables with guard digits.
template <class T>
using TableNumber =
    std::conditional_t<std::floating_point<T> && (std::numeric_limits<T>::digits < 100), DoubleDouble, T>;

/// Takes whole numbers and decimals from the front of a table.
class TableReader {
public:
    explicit TableReader(std::string_view text) : text_(text) {}

    [[nodiscard]] bool at_end() {
        while (!text_.empty() && (text_[0] == ' ' || text_[0] == '\n')) text_.remove_prefix(1);
        return text_.empty();
    }

    int whole() {
        const int sign = take_sign();
        return sign * take_digits(9).value;
    }

    /// Whether a word comes next, which is then taken.
    bool take(std::string_view word) {
        const bool found = !at_end() && text_.starts_with(word);
        if (found) text_.remove_prefix(word.size());
        return found;
    }

    /// A number such as -1.25e+03.
    template <class T>
    T decimal() {
        using W = TableNumber<T>;
        const int sign = take_sign();
        W digits(take_digits(1).value);
        int exponent = 0;
        for (take("."); !take("e");) {
            const auto [value, count] = take_digits(9);
            digits = digits * W(power(10.0, count)) + W(value);
            exponent -= count;
        }
        exponent += whole();
        const W scale = power(W(10), magnitude(exponent));
        return static_cast<T>(W(W(sign) * (exponent < 0 ? W(digits / scale) : W(digits * scale))));
    }

private:
    struct Digits {
        int value = 0;
        int count = 0;
    };

    int take_sign() { return !take("+") && take("-") ? -1 : 1; }

    Digits take_digits(int most) {
        Digits digits;
        for (; digits.count < most && !text_.empty() && text_[0] >= '0' && text_[0] <= '9'; ++digits.count) {
            digits.value = 10 * digits.value + (text_[0] - '0');
            text_.remove_prefix(1);
        }
        return digits;
    }

    std::string_view text_;
};

/// From lines of a power of v, a power of ln v and a coefficient, by rising power of v.
template <class T>
Series<T> read_series(std::string_view text, int last_power) {
    Series<T> series(last_power);
    for (TableReader reader(text); !reader.at_end();) {
        const int v_power = reader.whole();
        if (v_power > last_power) break;
        const int lnv_power = reader.whole();
        series.add(v_power, lnv_power, reader.decimal<T>());
    }
    return series;
}

/// A line of a table with spin. Factors may follow its coefficient: a^2, kappa, RePsi0 or ImPsi1^2, for the Psi_n of
/// math/polygamma.hpp.
template <class W>
struct SpinTerm {
    static constexpr int last_polygamma = 5;

    int v_power;
    int lnv_power;
    W coefficient;
    std::vector<std::array<int, 2>> factors; // each a place in a, kappa, RePsi0, ImPsi0, RePsi1, ..., and a power
};

template <class W>
std::vector<SpinTerm<W>> read_spin_terms(std::string_view text) {
    std::vector<SpinTerm<W>> terms;
    for (TableReader reader(text); !reader.at_end();) {
        SpinTerm<W> term{reader.whole(), reader.whole(), reader.decimal<W>(), {}};
        const auto next_factor = [&] {
            if (reader.take("RePsi")) return 2 + 2 * reader.whole();
            if (reader.take("ImPsi")) return 3 + 2 * reader.whole();
            return reader.take("a") ? 0 : reader.take("kappa") ? 1 : -1;
        };
        for (int place = next_factor(); place >= 0; place = next_factor())
            term.factors.push_back({place, reader.take("^") ? reader.whole() : 1});
        terms.push_back(std::move(term));
    }
    return terms;
}

/// Sums such terms at one spin.
template <class W>
class SpinValues {
public:
    explicit SpinValues(const W& spin) : spin_(spin), kappa_(kappa_of(spin)) {}

    Series<W> operator()(const std::vector<SpinTerm<W>>& terms, int m, int last_power) {
        Series<W> series(last_power);
        std::vector<std::vector<W>>& powers =
            powers_.try_emplace(m, std::vector<std::vector<W>>{{spin_}, {kappa_}}).first->second;
        for (const auto& [v_power, lnv_power, coefficient, factors] : terms) {
            if (v_power > last_power) break;
            W value = coefficient;
            for (const auto& [place, n] : factors) {
                if (place >= length(powers)) add_polygammas(powers, m);
                std::vector<W>& known = powers.at(static_cast<std::size_t>(place));
                while (length(known) < n) known.push_back(known.back() * known[0]);
                value = value * at(known, n - 1);
            }
            series.add(v_power, lnv_power, value);
        }
        return series;
    }

private:
    void add_polygammas(std::vector<std::vector<W>>& powers, int m) const {
        for (const Complex<W>& Psi : horizon_polygammas(W(spin_ * W(m)), kappa_, SpinTerm<W>::last_polygamma))
            powers.insert(powers.end(), {{Psi.re}, {Psi.im}});
    }

    W spin_;
    W kappa_;
    std::map<int, std::vector<std::vector<W>>> powers_; // for each m and each factor, from the first power on
};

} // namespace pnmodes::detail
