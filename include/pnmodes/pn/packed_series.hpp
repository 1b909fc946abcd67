// Series laid out for fast evaluation: the powers of v are formed once, and each series is a short dot product.
#pragma once

#include <cmath>
#include <optional>

#include "../core/order.hpp"
#include "../math/series.hpp"
#include "../simd/rotation.hpp"

namespace pnmodes::detail {

/// At one v, this many modes are evaluated side by side. Fewer would leave the multipliers waiting for each other.
inline constexpr int modes_in_pack = 12;

/// On lanes of samples, the modes of one m follow from each other up to this l. Higher ones stand alone, so that
/// neither the rounding errors nor the factor that is carried from mode to mode can grow large.
inline constexpr int highest_rung = 24;

/// One value in every lane of X.
template <class X, class V>
[[gnu::always_inline]] inline decltype(auto) spread(const V& value) {
    if constexpr (std::same_as<X, V>) {
        return value;
    } else {
        return X(value);
    }
}

template <class V>
class Powers {
public:
    [[gnu::always_inline]] Powers(const V& v, int last_power) : powers_(std::max(last_power, 3) + 1), lnv_(log(v)) {
        powers_[0] = V(1);
        fill_powers(powers_, v, std::max(last_power, 3));
    }

    const V& operator[](int k) const { return powers_[k]; }
    [[nodiscard]] const V& lnv() const { return lnv_; }

private:
    Scratch<V, Order::v_power_limit + 1> powers_;
    V lnv_;
};

/// Rounds `count` prepared values into one C: a scalar from one, a Complex from two, or a Pack from several.
template <class T, class C>
struct Gather {
    int count = 1;

    template <class Function>
    C operator()(Function value) const {
        if constexpr (IsPack<C>) {
            C pack;
            for (int i = 0; i < count; ++i) at(pack.numbers, i) = static_cast<T>(value(i));
            return pack;
        } else if constexpr (std::same_as<C, Complex<T>>) {
            return {static_cast<T>(value(0)), static_cast<T>(value(1))};
        } else {
            return static_cast<T>(value(0));
        }
    }
};

/// The coefficients C are scalars, a Pack with one mode in each lane, or a Complex that holds two real series.
template <class C>
class PackedSeries {
public:
    PackedSeries() = default;

    /// From one series for each lane.
    template <class T>
    PackedSeries(const Gather<T, C>& gather, const Series<Wide<T>>* const* series) {
        int last_power = -1;
        int last_lnv_power = 0;
        for (int i = 0; i < gather.count; ++i) {
            last_power = std::max(last_power, series[i]->last_power());
            for (int k = 0; k <= last_power; ++k)
                last_lnv_power = std::max(last_lnv_power, series[i]->last_lnv_power(k));
        }
        fill(last_power, last_lnv_power, [&](int k, int j) {
            bool present = false;
            const C coefficient = gather([&](int i) {
                Wide<T> c = k <= series[i]->last_power() ? series[i]->coefficient(k, j) : Wide<T>(0);
                present = present || !is_zero(c);
                return c;
            });
            return present ? std::optional(coefficient) : std::nullopt;
        });
    }

    /// From coefficient(k, j), which multiplies v^k (ln v)^j.
    template <class Function>
    PackedSeries(int last_power, int last_lnv_power, Function coefficient) {
        fill(last_power, last_lnv_power, [&](int k, int j) {
            const C c = coefficient(k, j);
            return is_zero(c) ? std::nullopt : std::optional(c);
        });
    }

    [[nodiscard]] bool empty() const { return terms_.empty(); }

    template <class V>
    [[gnu::always_inline]] auto operator()(const Powers<V>& powers) const {
        return value<V>(powers);
    }

    /// The value as an X, which is lanes if the coefficients or the powers are.
    template <class X, class V>
    [[nodiscard, gnu::always_inline]] auto value(const Powers<V>& powers) const {
        X sum(0);
        [[maybe_unused]] std::conditional_t<is_pair, X, int> second(0); // a Complex would not stay in registers
        for (const Term& term : terms_) {
            if (term.v_power == times_lnv) {
                sum = sum * spread<X>(powers.lnv());
                if constexpr (is_pair) second = second * powers.lnv();
            } else if constexpr (is_pair) {
                sum = multiply_add(fetch<X>(term.coefficient.re), powers[term.v_power], sum);
                second = multiply_add(fetch<X>(term.coefficient.im), powers[term.v_power], second);
            } else {
                sum = multiply_add(fetch<X>(term.coefficient), spread<X>(powers[term.v_power]), sum);
            }
        }
        if constexpr (is_pair) {
            return Complex<X>(sum, second);
        } else {
            return sum;
        }
    }

private:
    /// Terms run from the smallest to the largest, by Horner's rule in ln v.
    struct Term {
        C coefficient;
        int v_power;
    };
    static constexpr int times_lnv = -1;
    static constexpr bool is_pair = requires(C c) { c.im; };

    template <class Function>
    void fill(int last_power, int last_lnv_power, Function coefficient_if_any) {
        for (int j = last_lnv_power; j >= 0; --j) {
            for (int k = last_power; k >= 0; --k) {
                const std::optional<C> coefficient = coefficient_if_any(k, j);
                if (!coefficient) continue;
                if (terms_.empty()) terms_.reserve(static_cast<std::size_t>(last_power) + 3);
                terms_.push_back({*coefficient, k});
            }
            if (j > 0 && !terms_.empty()) terms_.push_back({terms_.back().coefficient, times_lnv});
        }
    }

    std::vector<Term> terms_;
};

template <class T>
PackedSeries<T> pack(const Series<Wide<T>>& series) {
    const auto* const only = &series;
    return {Gather<T, T>{}, &only};
}

/// The same member of several recipes.
template <class T, class C, class Recipe>
PackedSeries<C> pack(const Gather<T, C>& gather, const Recipe* recipes, Series<Wide<T>> Recipe::* member) {
    std::array<const Series<Wide<T>>*, modes_in_pack> series{};
    for (int i = 0; i < gather.count; ++i) at(series, i) = &(recipes[i].*member);
    return {gather, series.data()};
}

/// A bound on a series up to v_max: its largest value on a grid, with a margin for the gaps.
template <class T>
double series_bound(const Series<T>& series, double v_max) {
    constexpr int points = 16;
    double bound = 0;
    for (int i = 1; i <= points; ++i) {
        const double v = v_max * i / points;
        const double lnv = std::log(v);
        double sum = 0;
        series.for_each([&](int k, int j, T c) { sum += static_cast<double>(c) * power(v, k) * power(lnv, j); });
        bound = std::max(bound, std::abs(sum));
    }
    return 1.1 * bound;
}

/// A factor that is real or imaginary, as the Newtonian ones are. Lanes of modes hold both parts.
template <class T, class C>
class AxisFactor {
public:
    AxisFactor() = default;
    template <class Recipe>
    AxisFactor(const Gather<T, C>& gather, const Recipe* recipes)
        : value(gather([&](int i) { return recipes[i].newtonian.re; }),
                gather([&](int i) { return recipes[i].newtonian.im; })),
          is_real_(recipes[0].newtonian.im == Wide<T>(0)) {}

    /// This times size times turn.
    template <class X>
    [[gnu::always_inline]] Complex<X> operator()(const X& size, const Complex<X>& turn) const {
        if constexpr (IsPack<C>) {
            return Complex<X>(X(value.re) * size, X(value.im) * size) * turn;
        } else {
            const X scale = size * fetch<X>(along_axis());
            return is_real_ ? turn * scale : Complex<X>(X(-(turn.im * scale)), X(turn.re * scale));
        }
    }

    /// The part that is not zero, for one mode.
    [[nodiscard]] const C& along_axis() const { return is_real_ ? value.re : value.im; }

    Complex<C> value;

private:
    bool is_real_ = true;
};

/// e^(i angle) for an angle whose bound is known beforehand, which spares built-in types a call and a branch.
template <class T>
class BoundedCis {
public:
    /// For |angle| <= 1.
    BoundedCis() = default;

    explicit BoundedCis(double bound) {
        for (; bound * scale_ > 1; ++doublings_) scale_ /= 2;
        if constexpr (std::floating_point<T>) skipped_ = negligible_terms<T>(bound * scale_);
    }

    template <class X>
    [[gnu::always_inline]] Complex<X> operator()(const X& angle) const {
        if constexpr (std::floating_point<T>) {
            X scaled = angle;
            if (doublings_ > 0) scaled = angle * X(static_cast<T>(scale_));
            return cis_doubled<T>(scaled, doublings_, skipped_);
        } else {
            return cis(angle);
        }
    }

private:
    double scale_ = 1;
    int doublings_ = 0;
    std::size_t skipped_ = 0;
};

} // namespace pnmodes::detail
