// A number held as the sum of two doubles (Dekker, 1971). It supplies guard digits where long double has too few.
#pragma once

#include <cmath>
#include <compare>
#include <concepts>
#include <limits>
#include <type_traits>

namespace pnmodes::detail {

class DoubleDouble {
public:
    static constexpr int digits = 104;

    constexpr DoubleDouble() = default;

    template <class Number>
        requires std::is_arithmetic_v<Number>
    constexpr DoubleDouble(Number x) : high_(static_cast<double>(x)) {
        if constexpr (std::numeric_limits<Number>::digits > std::numeric_limits<double>::digits) {
            low_ = static_cast<double>(x - static_cast<Number>(high_));
        }
    }

    template <std::floating_point Number>
    constexpr explicit operator Number() const {
        if constexpr (std::same_as<Number, long double>) return Number(high_) + low_;
        return static_cast<Number>(high_);
    }

    static constexpr DoubleDouble pi() { return {0x1.921fb54442d18p+1, 0x1.1a62633145c07p-53}; }
    static constexpr DoubleDouble euler_gamma() { return {0x1.2788cfc6fb619p-1, -0x1.6cb90701fbfabp-58}; }

    friend constexpr bool operator==(DoubleDouble a, DoubleDouble b) { return a.high_ == b.high_ && a.low_ == b.low_; }
    friend constexpr std::partial_ordering operator<=>(DoubleDouble a, DoubleDouble b) {
        return a.high_ == b.high_ ? a.low_ <=> b.low_ : a.high_ <=> b.high_;
    }

    friend constexpr DoubleDouble operator-(DoubleDouble a) { return {-a.high_, -a.low_}; }

    friend DoubleDouble operator+(DoubleDouble a, DoubleDouble b) {
        const DoubleDouble highs = exact_sum(a.high_, b.high_);
        const DoubleDouble lows = exact_sum(a.low_, b.low_);
        const DoubleDouble most = ordered_sum(highs.high_, rounded(highs.low_ + lows.high_));
        return ordered_sum(most.high_, rounded(most.low_ + lows.low_));
    }

    friend DoubleDouble operator*(DoubleDouble a, DoubleDouble b) {
        const double product = rounded(a.high_ * b.high_);
        const double error = std::fma(a.high_, b.high_, -product);
        return ordered_sum(product, rounded(error + (a.high_ * b.low_ + a.low_ * b.high_)));
    }

    friend DoubleDouble operator/(DoubleDouble a, DoubleDouble b) {
        const double first = rounded(a.high_ / b.high_);
        return ordered_sum(first, rounded((a - b * first).high_ / b.high_));
    }

    friend DoubleDouble operator-(DoubleDouble a, DoubleDouble b) { return a + -b; }
    DoubleDouble& operator+=(DoubleDouble b) { return *this = *this + b; }
    DoubleDouble& operator-=(DoubleDouble b) { return *this = *this - b; }
    DoubleDouble& operator*=(DoubleDouble b) { return *this = *this * b; }

    friend DoubleDouble abs(DoubleDouble x) { return x.high_ < 0 ? -x : x; }

    friend DoubleDouble sqrt(DoubleDouble x) {
        const DoubleDouble root = std::sqrt(x.high_);
        return x.high_ > 0 ? root + (x - root * root).high_ / (2 * root.high_) : root;
    }

    /// 2^n e^r, with e^r - 1 from its series at r / 16, doubled four times.
    friend DoubleDouble exp(DoubleDouble x) {
        if (!(std::abs(x.high_) < 709)) return std::exp(x.high_);
        const double n = std::round(x.high_ / ln2().high_);
        const DoubleDouble r = (x - ln2() * n) * 0.0625;
        DoubleDouble excess;
        for (int k = 14; k >= 1; --k) excess = (excess + 1) * r / k;
        for (int i = 0; i < 4; ++i) excess = excess * (excess + 2);
        return (excess + 1).times_two_to(static_cast<int>(n));
    }

    /// One step of Halley's method from the logarithm in double.
    friend DoubleDouble log(DoubleDouble x) {
        if (!(x.high_ > 0) || std::isinf(x.high_)) return std::log(x.high_);
        const int n = std::ilogb(x.high_ * 0.75) + 1;
        const DoubleDouble near_one = x.times_two_to(-n);
        const DoubleDouble guess = std::log(near_one.high_);
        const DoubleDouble back = exp(guess);
        return ln2() * n + (guess + 2 * (near_one - back) / (near_one + back));
    }

    friend DoubleDouble sin(DoubleDouble x) { return x.sine_after(0); }
    friend DoubleDouble cos(DoubleDouble x) { return x.sine_after(1); }

    friend DoubleDouble atan2(DoubleDouble y, DoubleDouble x) {
        const DoubleDouble guess = std::atan2(y.high_, x.high_);
        if (x.high_ == 0 && y.high_ == 0) return guess;
        const DoubleDouble c = cos(guess);
        const DoubleDouble s = sin(guess);
        return guess + (y * c - x * s) / (x * c + y * s);
    }

private:
    constexpr DoubleDouble(double high, double low) : high_(high), low_(low) {}

    static constexpr DoubleDouble ln2() { return {0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56}; }

    /// The sums below recover rounding errors, which -ffast-math would simplify to zero.
    static double rounded(double x) {
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__)
        const volatile double kept = x;
        return kept;
#else
        return x;
#endif
    }

    /// For |a| >= |b|.
    static DoubleDouble ordered_sum(double a, double b) {
        const double sum = rounded(a + b);
        return {sum, rounded(b - rounded(sum - a))};
    }

    static DoubleDouble exact_sum(double a, double b) {
        const double sum = rounded(a + b);
        const double from_b = rounded(sum - a);
        return {sum, rounded(rounded(a - rounded(sum - from_b)) + rounded(b - from_b))};
    }

    [[nodiscard]] DoubleDouble times_two_to(int n) const { return {std::ldexp(high_, n), std::ldexp(low_, n)}; }

    /// The sine after so many more quarter turns. A huge angle is left to the standard library's exact reduction.
    [[nodiscard]] DoubleDouble sine_after(int quarter_turns) const {
        if (!(std::abs(high_) < 0x1p45)) {
            const double c = std::cos(high_);
            const double s = std::sin(high_);
            return quarter_turns == 0 ? s * std::cos(low_) + c * std::sin(low_)
                                      : c * std::cos(low_) - s * std::sin(low_);
        }
        const double turns = std::round(2 * high_ / pi().high_);
        const DoubleDouble r = *this - DoubleDouble(turns) * (pi().high_ / 2) - DoubleDouble(turns) * (pi().low_ / 2) -
                               turns * -0x1.f1976b7ed8fbcp-110;
        const auto quadrant = (static_cast<long long>(turns) + quarter_turns) & 3;
        const bool is_sine = quadrant % 2 == 0;
        DoubleDouble sum = 1;
        for (int k = is_sine ? 27 : 28; k > 1; k -= 2) sum = 1 - sum * r * r / (k * (k - 1));
        if (is_sine) sum = sum * r;
        return quadrant < 2 ? sum : -sum;
    }

    double high_ = 0;
    double low_ = 0;
};

} // namespace pnmodes::detail
