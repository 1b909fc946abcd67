// A post-Newtonian order, as a type of its own: 5.5PN is v^11, and neither converts from a bare number.
#pragma once

#include <compare>

#include "../support/error.hpp"

namespace pnmodes {

/// A post-Newtonian order, from 0 to 40 in halves. Order N keeps the terms through v^(2N). Make one with pn() or
/// from_v_power(); a bare number does not convert. Orders can be compared.
class Order {
public:
    /// No order beyond v^80, which is 40PN, is accepted anywhere.
    static constexpr int v_power_limit = 80;

    /// The order whose last term is v^v_power, so that 11 gives 5.5PN. It throws argument_error unless 0 <= v_power <=
    /// 80.
    static constexpr Order from_v_power(int v_power) {
        if (v_power < 0 || v_power > v_power_limit) {
            detail::refuse("Order::from_v_power", "v_power", v_power, {"0 <= v_power <= ", v_power_limit});
        }
        return Order(v_power);
    }

    /// The last power of v that is kept: 11 at 5.5PN.
    [[nodiscard]] constexpr int v_power() const { return v_power_; }

    /// The order as a number, such as 5.5: half of v_power().
    [[nodiscard]] constexpr double pn() const { return v_power_ / 2.0; }

    friend constexpr bool operator==(const Order&, const Order&) = default;
    friend constexpr auto operator<=>(const Order&, const Order&) = default;

private:
    constexpr explicit Order(int v_power) : v_power_(v_power) {}
    int v_power_;
};

/// The order with this PN number: pn(5.5) is 5.5PN. It throws argument_error for any number but 0, 0.5, 1, ..., 40.
constexpr Order pn(double order) {
    if (!(order >= 0 && 2 * order <= Order::v_power_limit) || static_cast<int>(2 * order) != 2 * order) {
        detail::refuse("pn", "order", order, {"0, 0.5, 1, ..., ", Order::v_power_limit / 2});
    }
    return Order::from_v_power(static_cast<int>(2 * order));
}

/// The order of the results of Fujita and Iyer, and the default of the PN models of a test mass on a circular orbit.
inline constexpr Order paper_order = pn(5.5);

} // namespace pnmodes
