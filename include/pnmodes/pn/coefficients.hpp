// Where a PN model gets its coefficients, and how many of them an order needs.
#pragma once

#include <optional>
#include <span>

#include "../core/mode.hpp"
#include "../core/order.hpp"
#include "../math/series.hpp"

namespace pnmodes::detail {

/// The series that Paper, Tabulated and a Derivation supply, through CoefficientAccess.
enum class Part {
    amplitude, // H_hat over its first term
    psi,
    rho,
    delta,
    horizon_flux // over v^10
};

struct Request {
    Mode mode;
    int last_power;
};

/// The models' way in to their private `supply<T, part>(requests, spin)`, which returns a series for each request.
struct CoefficientAccess {
    template <class T, Part part, class Coefficients>
    static std::vector<Series<T>> supply(const Coefficients& coefficients, const std::vector<Request>& requests,
                                         const T& spin) {
        return coefficients.template supply<T, part>(requests, spin);
    }
};

/// The first power of v in a mode's flux into the horizon.
constexpr int horizon_leading_power(Mode mode, bool has_spin) {
    return 4 * mode.l + (has_spin ? 7 : 10) + 2 * parity(mode);
}

/// The last power of v that a model keeps, or -1 for none: what h needs through the order, and no less of the
/// general-l formulas than the order allows. At 5.5PN this is exactly what the paper prints.
constexpr int last_power_kept(Part part, Mode mode, Order order, bool has_spin) {
    const int top = order.v_power();
    const int needed = top - leading_power(mode);
    switch (part) {
    case Part::amplitude: return std::max(needed, -1);
    case Part::psi: return needed < 0 ? -1 : std::max(needed, std::min(top, 6));
    case Part::rho: return std::max(needed, std::min(top, 4));
    case Part::delta: return std::max(needed, std::min(top, 6));
    default: return horizon_leading_power(mode, has_spin) - 10 <= top ? top : -1;
    }
}

/// One series for each mode; those of which nothing is kept are empty.
template <class T, Part part, class Coefficients>
std::vector<Series<T>> model_series(const Coefficients& coefficients, std::span<const Mode> modes, Order order,
                                    const T& spin = T(0)) {
    std::vector<Request> requests;
    for (const Mode& mode : modes) {
        if (const int last = last_power_kept(part, mode, order, !is_zero(spin)); last >= 0)
            requests.push_back({mode, last});
    }
    std::vector<Series<T>> supplied = CoefficientAccess::supply<T, part>(coefficients, requests, spin);
    std::vector<Series<T>> result(modes.size());
    for (std::size_t i = 0, next = 0; next < requests.size(); ++i) {
        if (modes[i] == requests[next].mode) result[i] = std::move(supplied[next++]);
    }
    return result;
}

/// Refuses an order beyond those of the coefficients. `name` is the option that asked for it.
template <class T, class Coefficients>
void check_order_is_held(const char* function, const char* name, Order order, const T& spin,
                         const Coefficients& coefficients) {
    if (order > coefficients.max_order) {
        refuse(function, name, order.pn(),
               {"0 <= ", name, " <= ", coefficients.max_order.pn(),
                " of these coefficients; pass Tabulated (pnmodes/tabulated.hpp, to 22PN)",
                " or a Derivation (pnmodes/derive.hpp, to 40PN)"});
    }
    if (!is_zero(spin) && order > coefficients.max_spin_order) {
        refuse(function, name, order.pn(),
               {"0 <= ", name, " <= ", coefficients.max_spin_order.pn(),
                " of these coefficients with spin; a Derivation (pnmodes/derive.hpp) reaches 30PN"});
    }
}

/// The modes of a PN model. By default they run to the last l that starts within the order: 13 at 5.5PN.
template <class Options, class Coefficients>
std::vector<Mode> model_modes(const char* function, const Options& options, const Coefficients& coefficients) {
    check_order_is_held(function, "order", options.order, options.spin, coefficients);
    const int reach = options.modes.empty() ? options.order.v_power() + 2 : l_limit;
    return select_modes(function, options.l_max.value_or(reach), options.modes);
}

} // namespace pnmodes::detail
