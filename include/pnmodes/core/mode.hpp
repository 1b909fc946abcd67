// The labels (l, m) of a mode, and lists of them.
#pragma once

#include <algorithm>
#include <compare>
#include <span>
#include <vector>

#include "../math/complex.hpp"
#include "../math/harmonics.hpp"
#include "../support/error.hpp"

namespace pnmodes {

/// The labels (l, m) of a harmonic of spin weight -2. Modes compare by l, and then by m.
struct Mode {
    int l = 2; ///< The degree, with 2 <= l <= 200.
    int m = 2; ///< The azimuthal number, with |m| <= l.

    friend constexpr bool operator==(const Mode&, const Mode&) = default;
    friend constexpr auto operator<=>(const Mode&, const Mode&) = default;
};

namespace detail {

/// The paper's epsilon_p: 0 for even l + m, and 1 for odd.
constexpr int parity(Mode mode) { return magnitude(mode.l + mode.m) % 2; }

/// h_lm starts this many powers of v beyond h_22.
constexpr int leading_power(Mode mode) { return mode.l - 2 + parity(mode); }

/// The place of a mode in a table that lists every mode with m > 0, by l and then by m.
constexpr std::size_t table_row(Mode mode) { return static_cast<std::size_t>(mode.l * (mode.l - 1) / 2 + mode.m - 2); }

constexpr bool is_valid(int l, int m) { return l >= 2 && l <= l_limit && m >= -l && m <= l; }

/// The mode (l, |m|), from which (l, m) follows.
constexpr Mode checked_mode(const char* function, int l, int m) {
    if (l < 2 || l > l_limit) refuse(function, "l", l, {"2 <= l <= ", l_limit});
    if (!is_valid(l, m)) refuse(function, "m", m, {"|m| <= l = ", l});
    return {l, magnitude(m)};
}

/// The mode (l, |m|), for a quantity that m = 0 does not have.
constexpr Mode checked_radiating_mode(const char* function, int l, int m) {
    const Mode mode = checked_mode(function, l, m);
    if (m == 0) refuse(function, "m", m, {"0 < |m| <= l = ", l});
    return mode;
}

template <int l, int m>
constexpr void check_mode_statically() {
    static_assert(is_valid(l, m), "pnmodes: a mode needs 2 <= l <= 200 and |m| <= l");
}

template <int l, int m>
constexpr void check_radiating_mode_statically() {
    check_mode_statically<l, m>();
    static_assert(m != 0, "pnmodes: psi, rho and delta need m != 0");
}

/// h_lm from h_l|m|, by h_l,-m = (-1)^l conj(h_lm). Z_lm and the Newtonian factor follow the same rule.
template <class T>
Complex<T> with_sign_of_m(int l, int m, const Complex<T>& value) {
    if (m >= 0) return value;
    return l % 2 == 0 ? conj(value) : -conj(value);
}

/// h_lm, from h_l|m| at phase 0 and rotation = e^(-i phase).
template <class T>
Complex<T> signed_mode(int l, int m, const Complex<T>& amplitude, const Complex<T>& rotation) {
    return with_sign_of_m(l, m, amplitude * power(rotation, magnitude(m)));
}

/// The highest l or m in a list, and at least 1.
inline int highest(int Mode::* label, std::span<const Mode> modes) {
    int found = 1;
    for (const Mode& mode : modes) found = std::max(found, mode.*label);
    return found;
}

inline void check_l_max(const char* function, int l_max, const char* name = "l_max") {
    if (l_max < 2 || l_max > l_limit) refuse(function, name, l_max, {"2 <= ", name, " <= ", l_limit});
}

/// The modes with m > 0 that stand for the listed ones, or else for all up to l_max: by l, then by m.
inline std::vector<Mode> select_modes(const char* function, int l_max, const std::vector<Mode>& listed) {
    check_l_max(function, l_max);
    std::vector<Mode> modes;
    for (const Mode& mode : listed) {
        const Mode held = checked_mode(function, mode.l, mode.m);
        if (held.l > l_max) refuse(function, "l", held.l, {"2 <= l <= l_max = ", l_max});
        const auto place = std::lower_bound(modes.begin(), modes.end(), held);
        if (held.m > 0 && (place == modes.end() || *place != held)) modes.insert(place, held);
    }
    for (int l = 2; l <= l_max && listed.empty(); ++l) {
        for (int m = 1; m <= l; ++m) modes.push_back({l, m});
    }
    return modes;
}

} // namespace detail
} // namespace pnmodes
