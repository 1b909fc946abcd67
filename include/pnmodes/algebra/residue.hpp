// The same arithmetic modulo a large prime shows which rounded numbers vanish identically.
#pragma once

#include <cstdint>

#include "../support/scalar.hpp"

namespace pnmodes::detail {

/// Arithmetic modulo a prime. It is not Mersenne's, which would divide the 4^k - 1 of the Bernoulli numbers.
struct Residue {
    static constexpr std::uint64_t prime = (std::uint64_t{1} << 62U) - 57;
    std::uint64_t value = 0;

    Residue() = default;
    explicit Residue(std::int64_t n)
        : value((n < 0 ? prime - static_cast<std::uint64_t>(-n) : static_cast<std::uint64_t>(n)) % prime) {}

    friend Residue operator+(Residue a, Residue b) { return Residue(static_cast<std::int64_t>(a.value + b.value)); }
    friend Residue operator-(Residue a) { return Residue(-static_cast<std::int64_t>(a.value)); }
    friend Residue operator*(Residue a, Residue b) {
        const __uint128_t product = static_cast<__uint128_t>(a.value) * b.value;
        return Residue(static_cast<std::int64_t>(product % prime));
    }

    /// By Fermat's little theorem.
    friend Residue operator/(Residue a, Residue b) {
        for (std::uint64_t n = prime - 2; n > 0; n /= 2, b = b * b) a = n % 2 != 0 ? a * b : a;
        return a;
    }

    /// A value that bears no relation to this one.
    [[nodiscard]] Residue scrambled() const { return power(*this + Residue(0x0123456789abcdef), 65537); }
};

} // namespace pnmodes::detail
