// A post-Newtonian order, as a type of its own: 5.5PN is v^11, and neither converts from a bare number.
#pragma once

#include <compare>

#include "../support/error.hpp"

namespace pnmodes {

class Order {
public:
    /// No order beyond v^80, which is 40PN, is accepted anywhere.
    static constexpr int v_power_limit = 80;

    static constexpr Order from_v_power(int v_power) {
        if (v_power < 0 || v_power > v_power_limit) {
            detail::refuse("Order::from_v_power", "v_power", v_power, {"0 <= v_power <= ", v_power_limit});
        }
        return Order(v_power);
    }

    [[nodiscard]] constexpr int v_power() const { return v_power_; }
    [[nodiscard]] constexpr double pn() const { return v_power_ / 2.0; }

    friend constexpr bool operator==(const Order&, const Order&) = default;
    friend constexpr auto operator<=>(const Order&, const Order&) = default;

private:
    constexpr explicit Order(int v_power) : v_power_(v_power) {}
    int v_power_;
};

/// pn(5.5) is 5.5PN.
constexpr Order pn(double order) {
    if (!(order >= 0 && 2 * order <= Order::v_power_limit) || static_cast<int>(2 * order) != 2 * order) {
        detail::refuse("pn", "order", order, {"0, 0.5, 1, ..., ", Order::v_power_limit / 2});
    }
    return Order::from_v_power(static_cast<int>(2 * order));
}

inline constexpr Order paper_order = pn(5.5);

} // namespace pnmodes
