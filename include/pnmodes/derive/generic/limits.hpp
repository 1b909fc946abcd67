// The largest series of eccentric and inclined orbits that are known to be feasible.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <string>

#include "../../core/order.hpp"

namespace pnmodes::detail {

struct SeriesSize {
    int order; // PN
    int e_order;
};

/// A size is feasible if it is within one of the largest, which are listed by rising order.
inline void check_series_size(const char* function, Order order, int e_order, std::initializer_list<SeriesSize> largest,
                              const char* of) {
    const auto* const found = std::ranges::find_if(largest, [&](SeriesSize size) { return order <= pn(size.order); });
    if (found == largest.end()) refuse(function, "order", order.pn(), {"0 <= order <= ", (found - 1)->order, of});
    if (e_order < 0 || e_order > found->e_order)
        refuse(function, "e_order", e_order, {"0 <= e_order <= ", found->e_order, " at order ", order.pn(), of});
}

} // namespace pnmodes::detail
