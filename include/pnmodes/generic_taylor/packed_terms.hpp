// A series in u, ln u and e, laid out to be summed quickly. Each coefficient is a sum over some functions of x.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "../math/complex.hpp"

namespace pnmodes::detail {

/// The powers of an orbit's elements.
template <class T>
struct ElementPowers {
    ElementPowers(const T& p, const T& eccentricity, int last_u_power, int e_order)
        : root(sqrt(T((T(1) - eccentricity) * (T(1) + eccentricity)))), u(powers_of(T(1) / sqrt(p), last_u_power)),
          lnu(powers_of(-log(p) / T(2), last_u_power / 3)), e(powers_of(eccentricity, e_order)) {}

    static std::vector<T> powers_of(const T& base, int last) {
        std::vector<T> powers{T(1)};
        powers.reserve(static_cast<std::size_t>(last) + 1);
        while (length(powers) <= last) powers.push_back(powers.back() * base);
        return powers;
    }

    T root; // of 1 - e^2
    std::vector<T> u, lnu, e;
};

/// X is T, or Complex<T>.
template <class X>
class PackedTerms {
public:
    PackedTerms() = default;

    /// The powers of e are e_first, e_first + 2, and so on.
    PackedTerms(int functions, int e_first, int e_order)
        : functions_(functions), e_first_(e_first), columns_((e_order - e_first) / 2 + 1) {}

    void add(int function, int u_power, int lnu_power, int e_power, const X& coefficient) {
        const std::pair powers(u_power, lnu_power);
        auto row = std::ranges::lower_bound(rows_, powers, std::greater(), &Row::powers);
        if (row == rows_.end() || row->powers != powers)
            row = rows_.insert(row, {powers, std::vector<X>(static_cast<std::size_t>(columns_ * functions_), X(0))});
        at(row->cells, (e_power - e_first_) / 2 * functions_ + function) += coefficient;
    }

    [[nodiscard]] bool is_empty() const { return rows_.empty(); }

    /// The sum of the terms whose powers of u and of e pass keep(u_power, e_power).
    template <class T, class Keep>
    [[nodiscard]] X sum(const ElementPowers<T>& point, const std::vector<T>& functions, Keep keep) const {
        X total(0);
        for (const auto& [powers, cells] : rows_) {
            X of_row(0);
            for (int column = columns_ - 1; column >= 0; --column) {
                const int e_power = e_first_ + 2 * column;
                if (!keep(powers.first, e_power)) continue;
                X coefficient(0);
                for (int i = 0; i < functions_; ++i)
                    coefficient += X(at(cells, column * functions_ + i) * at(functions, i));
                of_row += X(coefficient * at(point.e, e_power));
            }
            total += X(of_row * T(at(point.u, powers.first) * at(point.lnu, powers.second)));
        }
        return total;
    }

    template <class T>
    [[nodiscard]] X sum(const ElementPowers<T>& point, const std::vector<T>& functions) const {
        return sum(point, functions, [](int, int) { return true; });
    }

private:
    struct Row {
        std::pair<int, int> powers; // of u and of ln u
        std::vector<X> cells;
    };

    int functions_ = 0, e_first_ = 0, columns_ = 0;
    std::vector<Row> rows_; // the smallest first
};

} // namespace pnmodes::detail
