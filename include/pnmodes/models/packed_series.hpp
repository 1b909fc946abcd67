// Series laid out for fast evaluation: the powers of v are formed once, and each series is a short dot product.
#pragma once

#include <cmath>

#include "../core/order.hpp"
#include "../math/rotation.hpp"
#include "../math/series.hpp"

namespace pnmodes::detail {

template <class V>
class Powers {
public:
    Powers(const V& v, int last_power) : powers_(larger(last_power, 3) + 1), lnv_(log(v)) {
        powers_[0] = V(1);
        fill_powers(powers_, v, larger(last_power, 3));
    }

    const V& operator[](int k) const { return powers_[k]; }
    [[nodiscard]] const V& lnv() const { return lnv_; }

private:
    Scratch<V, Order::v_power_limit + 1> powers_;
    V lnv_;
};

/// At one v, this many modes are evaluated side by side.
inline constexpr int block_width = 8;

/// Rounds `count` prepared values into one C: a scalar from one, a Complex from two, or lanes from several.
template <class T, class C>
struct Gather {
    int count = 1;

    template <class Function>
    C operator()(Function value) const {
        if constexpr (IsLanes<C>) {
            typename C::Array numbers{};
            for (int i = 0; i < count; ++i) at(numbers, i) = static_cast<T>(value(i));
            return C::from(numbers);
        } else if constexpr (std::same_as<C, Complex<T>>) {
            return {static_cast<T>(value(0)), static_cast<T>(value(1))};
        } else {
            return static_cast<T>(value(0));
        }
    }
};

/// The coefficients C are scalars, lanes that hold one mode each, or a Complex that holds two real series.
template <class C>
class PackedSeries {
public:
    PackedSeries() = default;

    /// From one series for each lane.
    template <class T>
    [[gnu::cold, gnu::noinline]] PackedSeries(const Gather<T, C>& gather, const Series<Wide<T>>* const* series) {
        int last_power = -1;
        int last_lnv_power = 0;
        for (int i = 0; i < gather.count; ++i) {
            last_power = larger(last_power, series[i]->last_power());
            for (int k = 0; k <= last_power; ++k) last_lnv_power = larger(last_lnv_power, series[i]->last_lnv_power(k));
        }
        for (int j = last_lnv_power; j >= 0; --j) {
            for (int k = last_power; k >= 0; --k) {
                bool present = false;
                const C coefficient = gather([&](int i) {
                    Wide<T> c = k <= series[i]->last_power() ? series[i]->coefficient(k, j) : Wide<T>(0);
                    present = present || !(c == Wide<T>(0));
                    return c;
                });
                if (present) terms_.push_back({coefficient, k});
            }
            if (j > 0 && !terms_.empty()) terms_.push_back({terms_.back().coefficient, times_lnv});
        }
    }

    [[nodiscard]] bool empty() const { return terms_.empty(); }

    template <class V>
    [[gnu::always_inline]] auto operator()(const Powers<V>& powers) const {
        using X = Widest<C, V>;
        X sum(0);
        [[maybe_unused]] std::conditional_t<is_pair, X, int> second(
            0); // a Complex of lanes would not stay in registers
        for (const auto& [coefficient, v_power] : terms_) {
            if (v_power == times_lnv) {
                sum = sum * X(powers.lnv());
                if constexpr (is_pair) second = second * powers.lnv();
            } else if constexpr (is_pair) {
                sum = multiply_add(X(coefficient.re), powers[v_power], sum);
                second = multiply_add(X(coefficient.im), powers[v_power], second);
            } else {
                sum = multiply_add(X(coefficient), X(powers[v_power]), sum);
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

    List<Term> terms_;
};

template <class T>
PackedSeries<T> pack(const Series<Wide<T>>& series) {
    const auto* const only = &series;
    return {Gather<T, T>{}, &only};
}

/// The same member of several recipes.
template <class T, class C, class Recipe>
PackedSeries<C> pack(const Gather<T, C>& gather, const Recipe* recipes, Series<Wide<T>> Recipe::* member) {
    std::array<const Series<Wide<T>>*, block_width> series{};
    for (int i = 0; i < gather.count; ++i) at(series, i) = &(recipes[i].*member);
    return {gather, series.data()};
}

inline constexpr double light_ring_velocity = 0.57736; // rounded up

/// A bound on a series over all circular orbits: its largest value on a grid, with a margin for the gaps.
template <class T>
[[gnu::cold]] double series_bound(const Series<T>& series) {
    constexpr int points = 16;
    double bound = 0;
    for (int i = 1; i <= points; ++i) {
        const double v = light_ring_velocity * i / points;
        const double lnv = std::log(v);
        double sum = 0;
        series.for_each([&](int k, int j, T c) { sum += static_cast<double>(c) * power(v, k) * power(lnv, j); });
        bound = larger(bound, std::abs(sum));
    }
    return 1.1 * bound;
}

/// e^(i angle) for an angle whose bound is known beforehand, which spares built-in types a call and a branch.
template <class T>
class BoundedCis {
public:
    void allow(double bound) {
        for (; bound * static_cast<double>(scale_) > 1; ++doublings_) scale_ = scale_ / T(2);
    }

    template <class X>
    [[gnu::always_inline]] Complex<X> operator()(const X& angle) const {
        if constexpr (std::floating_point<T>) {
            return cis_doubled<T>(X(angle * X(scale_)), doublings_);
        } else {
            return cis(angle);
        }
    }

private:
    T scale_ = T(1);
    int doublings_ = 0;
};

} // namespace pnmodes::detail
