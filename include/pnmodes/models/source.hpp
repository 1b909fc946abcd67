// Where a PN model gets its coefficients, and how many of them an order needs.
#pragma once

#include <optional>
#include <span>

#include "../core/mode.hpp"
#include "../core/order.hpp"
#include "../math/series.hpp"

namespace pnmodes::detail {

/// The series that a source supplies, through SourceAccess.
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

/// The models' way in to a source's private `supply<T, part>(requests)`, which returns a series for each request.
struct SourceAccess {
    template <class T, Part part, class Source>
    static List<Series<T>> supply(const Source& source, const List<Request>& requests) {
        return source.template supply<T, part>(requests);
    }
};

/// The first power of v in a mode's flux into the horizon.
constexpr int horizon_leading_power(Mode mode) { return 4 * mode.l + 10 + 2 * parity(mode); }

/// The last power of v that a model keeps, or -1 for none: what h needs through the order, and no less of the
/// general-l formulas than the order allows. At 5.5PN this is exactly what the paper prints.
constexpr int last_power_kept(Part part, Mode mode, Order order) {
    const int top = order.v_power();
    const int needed = top - leading_power(mode);
    switch (part) {
    case Part::amplitude: return larger(needed, -1);
    case Part::psi: return needed < 0 ? -1 : larger(needed, smaller(top, 6));
    case Part::rho: return larger(needed, smaller(top, 4));
    case Part::delta: return larger(needed, smaller(top, 6));
    default: return horizon_leading_power(mode) - 10 <= top ? top : -1;
    }
}

/// One series for each mode; those of which nothing is kept are empty.
template <class T, Part part, class Source>
[[gnu::cold]] List<Series<T>> model_series(const Source& source, std::span<const Mode> modes, Order order) {
    List<Request> requests;
    for (const Mode& mode : modes) {
        if (const int last = last_power_kept(part, mode, order); last >= 0) requests.push_back({mode, last});
    }
    List<Series<T>> supplied = SourceAccess::supply<T, part>(source, requests);
    List<Series<T>> result(modes.size());
    for (std::size_t i = 0, next = 0; next < requests.size(); ++i) {
        if (modes[i] == requests[next].mode) result[i] = std::move(supplied[next++]);
    }
    return result;
}

/// The modes of a PN model. By default they run to the last l that starts within the order: 13 at 5.5PN.
template <class Options, class Source>
List<Mode> model_modes(const char* function, const Options& options, const Source& /*source*/) {
    if (options.order > Source::max_order) {
        refuse(function, "order", options.order.pn(),
               {"0 <= order <= ", Source::max_order.pn(),
                " of these coefficients; pass Tabulated (pnmodes/tabulated.hpp, to 22PN)"
                " or a Derivation (pnmodes/derive.hpp, to 40PN)"});
    }
    const int reach = options.modes.empty() ? options.order.v_power() + 2 : l_limit;
    return select_modes(function, options.l_max.value_or(reach), options.modes);
}

} // namespace pnmodes::detail
