// The same arithmetic modulo a large prime shows which rounded numbers vanish identically.
#pragma once

#include <cstdint>
#include <utility>

#include "../support/scalar.hpp"

namespace pnmodes::detail {

/// Arithmetic modulo a prime. It is not Mersenne's, which would divide the 4^k - 1 of the Bernoulli numbers.
struct Residue {
    static constexpr std::uint64_t prime = (std::uint64_t{1} << 62U) - 57;
    std::uint64_t value = 0;

    Residue() = default;
    explicit Residue(std::int64_t n)
        : value((n < 0 ? prime - static_cast<std::uint64_t>(-n) : static_cast<std::uint64_t>(n)) % prime) {}

    friend Residue operator+(Residue a, Residue b) { return below_twice(a.value + b.value); }
    friend Residue operator-(Residue a) { return below_twice(prime - a.value); }
    friend Residue operator-(Residue a, Residue b) { return a + -b; }

    /// 2^62 is 57 here, so the high bits fold down without a division.
    friend Residue operator*(Residue a, Residue b) {
        const auto folded = [](__uint128_t n) { return (n >> 62U) * 57 + (n & (prime + 56)); };
        return below_twice(static_cast<std::uint64_t>(folded(folded(static_cast<__uint128_t>(a.value) * b.value))));
    }

    /// By Euclid's algorithm.
    friend Residue operator/(Residue a, Residue b) {
        std::int64_t inverse = 0;
        std::int64_t next = 1;
        for (std::uint64_t rest = prime; b.value != 0; rest = std::exchange(b.value, rest % b.value))
            inverse = std::exchange(next, inverse - static_cast<std::int64_t>(rest / b.value) * next);
        return a * Residue(inverse);
    }

    /// A value that bears no relation to this one.
    [[nodiscard]] Residue scrambled() const { return power(*this + Residue(0x0123456789abcdef), 65537); }

    /// A point of the unit circle that bears no relation to this value.
    [[nodiscard]] std::pair<Residue, Residue> generic_cosine_and_sine() const {
        const Residue t = scrambled();
        const Residue scale = Residue(2) / (Residue(1) + t * t);
        return {scale + Residue(-1), scale * t};
    }

private:
    static Residue below_twice(std::uint64_t n) {
        Residue result;
        result.value = n >= prime ? n - prime : n;
        return result;
    }
};

} // namespace pnmodes::detail
