// Products of the transcendental numbers and logarithms that PN series hold.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <utility>

#include "../support/scalar.hpp"

namespace pnmodes::detail {

/// The variables of a polynomial, by their place in a Monomial.
namespace symbol {

inline constexpr int pi = 0; // or i pi, in the series in w = i v
inline constexpr int euler_gamma = 1;
inline constexpr int lnv = 2;
inline constexpr int eulerlog = 3; // gamma + ln(2 m v); once ln v is explicit, gamma + ln(2m)
inline constexpr int ln_2v2 = 4;   // ln(2 v^2)
inline constexpr int first_zeta = 5;
inline constexpr int first_prime = 26;
inline constexpr int spin = 72;
inline constexpr int kappa = 73;
inline constexpr int i_omega_r =
    74;                            // of a general orbit: i omega r over the orbital speed, whose power may be negative
inline constexpr int ln_r = 75;    // and ln(r / p)
inline constexpr int ln_spin = 76; // ln |a|
inline constexpr int spin_sign = 77;
inline constexpr int first_polygamma = 78;
inline constexpr int count = 108;

/// Psi_n and its conjugate, for `part` = 0 and 1; in a finished series, its real and imaginary parts.
/// For n up to 14: Psi_n comes with at least v^(3n), and a symbolic spin is limited to v^36.
constexpr int polygamma(int n, int part) {
    const int index = first_polygamma + 2 * n + part;
    if (n < 0 || index >= count) throw std::logic_error("pnmodes::Derivation: this polygamma function has no symbol");
    return index;
}

/// For odd n from 3 to 43: zeta(n) comes with epsilon^n, and v^80 with its spare terms stays below epsilon^38.
constexpr int zeta(int n) {
    const int index = first_zeta + (n - 3) / 2;
    if (n < 3 || n % 2 == 0 || index >= first_prime)
        throw std::logic_error("pnmodes::Derivation: this value of zeta has no symbol");
    return index;
}

/// The n of the symbol zeta(n).
constexpr int zeta_argument(int index) { return 3 + 2 * (index - first_zeta); }

/// The primes whose logarithms are the symbols from first_prime on: all up to l_limit.
inline constexpr auto primes = [] {
    std::array<int, spin - first_prime> found{};
    for (int n = 2, size = 0; size < length(found); ++n) {
        if (std::none_of(found.begin(), found.begin() + size, [&](int p) { return n % p == 0; })) at(found, size++) = n;
    }
    return found;
}();

} // namespace symbol

/// The power of each symbol.
struct Monomial {
    std::array<std::uint8_t, symbol::count> powers{};

    static Monomial of_symbol(int index, int exponent = 1) {
        Monomial monomial;
        monomial.powers.at(static_cast<std::size_t>(index)) = static_cast<std::uint8_t>(exponent);
        return monomial;
    }

    /// Takes a symbol out, and returns its power.
    int remove(int index) { return static_cast<std::int8_t>(std::exchange(at(powers, index), 0)); }

    friend bool operator==(const Monomial&, const Monomial&) = default;
    friend bool operator<(const Monomial& a, const Monomial& b) {
        return std::memcmp(a.powers.data(), b.powers.data(), symbol::count) < 0;
    }
    friend Monomial operator*(Monomial a, const Monomial& b) {
        for (std::size_t i = 0; i < a.powers.size(); ++i)
            a.powers[i] = static_cast<std::uint8_t>(a.powers[i] + b.powers[i]);
        return a;
    }
};

} // namespace pnmodes::detail
