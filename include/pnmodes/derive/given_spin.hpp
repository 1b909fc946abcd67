// Series at a given spin, rounded to a scalar type with as many guard bits as their cancellations take.
#pragma once

#include <algorithm>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <tuple>
#include <vector>

#include "../orbits/circular.hpp"
#include "scheduler.hpp"

namespace pnmodes::detail {

/// What is set aside of the significant bits, for the rounding errors that pile up.
inline constexpr int noise_bits = 64;

/// Calls visit(power, power of the logarithm, coefficient) for each term of a real series of long floats, and returns
/// whether they all have enough bits for T. One that has none, although the guard bits would resolve any that is merely
/// small, vanishes at this point.
template <class T, class Full, class Visitor>
bool for_each_significant_term(const Full& series, bool resolves_all, Visitor visit) {
    bool is_complete = true;
    series.for_each([&](int k, const auto& c) {
        for (const auto& [monomial, z] : c.terms()) {
            if (z.re.happens_to_vanish() || (resolves_all && z.re.significant_bits() < noise_bits)) continue;
            is_complete = is_complete && z.re.significant_bits() >= digits<T>() + noise_bits;
            visit(k, at(monomial.powers, symbol::lnv), z.re);
        }
    });
    return is_complete;
}

/// whole 2^exponent
template <class Integer>
struct Dyadic {
    Integer whole = 0;
    int exponent = 0;

    /// The value of a scalar with |x| < 1, exactly.
    template <class T>
    static Dyadic of(T x) {
        constexpr int chunk = 24;
        Dyadic result;
        for (; x != T(0) && bit_length(result.whole) < digits<T>() + 2 * chunk; result.exponent -= chunk) {
            x = x * T(1 << chunk);
            const auto digit = static_cast<int>(static_cast<double>(x));
            x = x - T(digit);
            result.whole = result.whole * (1 << chunk) + digit;
        }
        return result;
    }

    /// The n for which this lies about 2^-n from an integer; negative if that is far.
    [[nodiscard]] int bits_from(int integer) const {
        const Integer one = Integer(1) << static_cast<unsigned>(-exponent);
        return -exponent - bit_length(Integer(whole - one * integer));
    }

    friend bool operator==(const Dyadic&, const Dyadic&) = default;
};

/// Keeps the derivations of the last few spins, since a model asks for several quantities in turn.
template <class Q>
class GivenSpins {
    using Integer = typename Polynomial<Q>::Integer;
    using Algebra = WithGivenSpin<Q>;
    using Real = typename Algebra::Real;
    using Full = FullSeries<Algebra>;

public:
    explicit GivenSpins(DerivationOptions options) : options_(std::move(options)) {}

    /// The series that derive(scheduler) returns, in T. If the spin has derivatives, the coefficients get theirs from
    /// differences between spins so close together that the error is below T's.
    template <class T, class Derive>
    std::vector<Series<T>> rounded(const T& given, Derive derive) {
        const T spin = checked_spin("Derivation", given);
        const auto center = Dyadic<Integer>::of(spin);
        const T change = center.whole.is_zero() ? spin : T(spin - integer_to_scalar<T>(center.whole, center.exponent));
        const int nodes = Plain<T> || is_zero(change) ? 1 : derivative_order<T>() + 1;
        const int spacing = 2 * digits<T>() + 32 - center.exponent;
        const int smallness = center.bits_from(0);
        const int nearness = std::max({smallness, center.bits_from(1), center.bits_from(-1)});
        for (int guard = first_guard;; guard *= 3) {
            const BigFloatBits bits((digits<T>() + guard + 4 * smallness + (nodes - 1) * spacing + 63) / 64 * 64);
            std::vector<std::vector<Full>> table; // the series at each node
            for (int i = 0; i < nodes; ++i) {
                const Dyadic<Integer> node{
                    center.whole * (Integer(1) << static_cast<unsigned>(spacing + center.exponent)) + i, -spacing};
                table.push_back(derive(*scheduler(node, nodes == 1 && center.whole.is_zero())));
            }
            divide_differences(table, spacing);
            // The coefficient of v^k may fall as the k-th power of the distance to a = 0 or |a| = 1.
            int degree = 0;
            for (const Full& series : table[0]) degree = std::max(degree, series.order());
            const bool resolves_all = guard > first_guard + degree * nearness;
            if (auto result = taylor_sums(table, change, resolves_all)) return std::move(*result);
        }
    }

private:
    static constexpr int first_guard = 384;

    /// From the series at spins that are 2^-spacing apart to Newton's divided differences.
    static void divide_differences(std::vector<std::vector<Full>>& table, int spacing) {
        for (int level = 1; level < length(table); ++level) {
            const Full step =
                Full::term(typename Algebra::Symbolic({Real(Integer(level), -spacing, Residue(level)), 0}));
            for (int i = length(table) - 1; i >= level; --i) {
                for (std::size_t j = 0; j < table[0].size(); ++j)
                    at(table, i)[j] = (at(table, i)[j] - at(table, i - 1)[j]) / step;
            }
        }
    }

    /// Nothing, if a coefficient is short of bits.
    template <class T>
    static std::optional<std::vector<Series<T>>> taylor_sums(const std::vector<std::vector<Full>>& table,
                                                             const T& change, bool resolves_all) {
        std::vector<Series<T>> result;
        for (std::size_t j = 0; j < table[0].size(); ++j) {
            Series<T>& series = result.emplace_back(table[0][j].order() - 1);
            for (int n = 0; n < length(table); ++n) {
                const auto add = [&](int k, int lnv_power, const Real& c) {
                    series.add(k, lnv_power, T(c.template rounded<T>() * power(change, n)));
                };
                if (!for_each_significant_term<T>(at(table, n)[j], resolves_all, add)) return {};
            }
        }
        return result;
    }

    std::shared_ptr<Scheduler<Algebra>> scheduler(const Dyadic<Integer>& spin, bool without_spin) {
        const std::tuple key(spin, BigFloatBits::now(), without_spin);
        const std::scoped_lock lock(mutex_);
        for (const auto& [known, kept] : recent_) {
            if (known == key) return kept;
        }
        if (recent_.size() == 8) recent_.pop_front();
        const Real value(spin.whole, spin.exponent,
                         without_spin ? Residue() : Real::of(spin.whole).residue().scrambled());
        return recent_.emplace_back(key, std::make_shared<Scheduler<Algebra>>(options_, Algebra(value))).second;
    }

    DerivationOptions options_;
    std::mutex mutex_;
    std::deque<std::pair<std::tuple<Dyadic<Integer>, int, bool>, std::shared_ptr<Scheduler<Algebra>>>> recent_;
};

} // namespace pnmodes::detail
