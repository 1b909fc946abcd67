// Reads the generated tables. They are text, since no literal of C++ has enough digits for every type.
#pragma once

#include <map>
#include <string_view>
#include <type_traits>

#include "../math/polygamma.hpp"
#include "../math/series.hpp"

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

/// The same where factors may follow the coefficient: a^2, kappa, RePsi0 and ImPsi1^2, for the Psi_n of polygamma.hpp.
template <class T>
class SpinSeriesReader {
    using W = TableNumber<T>;

public:
    explicit SpinSeriesReader(const T& spin) : spin_(spin), kappa_(sqrt(W((W(1) - spin_) * (W(1) + spin_)))) {}

    Series<T> operator()(std::string_view text, int m, int last_power) {
        Series<W> series(last_power);
        for (TableReader reader(text); !reader.at_end();) {
            const int v_power = reader.whole();
            if (v_power > last_power) break;
            const int lnv_power = reader.whole();
            W term = reader.decimal<W>();
            for (const W* factor = nullptr; (factor = take_factor(reader, m)) != nullptr;)
                term = term * power(*factor, reader.take("^") ? reader.whole() : 1);
            series.add(v_power, lnv_power, term);
        }
        return series_cast<T>(series);
    }

private:
    static constexpr int last_polygamma = 6;

    const W* take_factor(TableReader& reader, int m) {
        if (reader.take("a")) return &spin_;
        if (reader.take("kappa")) return &kappa_;
        const bool is_real = reader.take("RePsi");
        if (!is_real && !reader.take("ImPsi")) return nullptr;
        std::vector<Complex<W>>& values = polygammas_[m];
        if (values.empty()) values = horizon_polygammas(W(spin_ * W(m)), kappa_, last_polygamma);
        const Complex<W>& Psi = values.at(static_cast<std::size_t>(reader.whole()));
        return is_real ? &Psi.re : &Psi.im;
    }

    W spin_;
    W kappa_;
    std::map<int, std::vector<Complex<W>>> polygammas_;
};

} // namespace pnmodes::detail
