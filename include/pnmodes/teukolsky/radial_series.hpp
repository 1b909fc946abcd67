// The power series of the radial Teukolsky equation. Once the phase of a wave is taken out, what is left obeys
//   z (z + delta) y'' + (p0 + p1 z + p2 z^2) y' + (u0 - lambda + u1 z) y = 0,   z = omega (r - r_+),
// so the terms t_n of each series follow from the last three. Several lambda are summed side by side.
#pragma once

#include <array>

#include "../math/complex.hpp"
#include "../simd/dispatch.hpp"
#include "../simd/elementary.hpp"
#include "../support/error.hpp"

namespace pnmodes::detail {

template <class W>
struct RadialEquation {
    W delta; // 2 kappa omega
    Complex<W> p0, p1, p2, u0, u1;
};

/// A stored factor times a term.
template <class X, class T>
[[gnu::always_inline]] inline Complex<X> times(const Complex<T>& factor, const Complex<X>& term) {
    if constexpr (IsLanes<X>) {
        return Complex<X>(X(factor.re), X(factor.im)) * term;
    } else {
        return factor * term;
    }
}

// Each series gives t_n from the last three terms, latest first, and from own(lambda): the part of its recurrence
// that differs between lanes.

/// y(z) = sum of t_n, about the horizon. It converges for z < delta.
template <class T, class W = Wide<T>>
class HorizonSeries {
public:
    HorizonSeries(const RadialEquation<W>& e, const W& z)
        : u0_(e.u0), delta_(static_cast<T>(W(e.delta / z))), p0_(complex_cast<T>(e.p0 / z)), p1_(complex_cast<T>(e.p1)),
          p2_(complex_cast<T>(e.p2 * z)), u1_(complex_cast<T>(e.u1 * z)) {}

    [[nodiscard]] Complex<T> own(const W& lambda) const { return complex_cast<T>(u0_ - lambda); }

    template <class X>
    [[gnu::always_inline]] Complex<X> operator()(int n, const Complex<X>& own, const Complex<X>& t1,
                                                 const Complex<X>& t2, const Complex<X>&) const {
        const Complex<X> sum = own * t1 + times((p1_ + T(n - 2)) * T(n - 1), t1) + times(p2_ * T(n - 2) + u1_, t2);
        return times(Complex<T>(-1) / ((p0_ + T(delta_ * T(n - 1))) * T(n)), sum);
    }

private:
    Complex<W> u0_;
    T delta_;
    Complex<T> p0_, p1_, p2_, u1_;
};

/// y(z) = z^3 sum of t_n, about infinity. It is asymptotic, and needs 3 p2 + u1 = 0.
template <class T, class W = Wide<T>>
class FarSeries {
public:
    FarSeries(const RadialEquation<W>& e, const Complex<W>& z)
        : u0_(e.u0), p1_(complex_cast<T>(e.p1)), delta_(complex_cast<T>(Complex<W>(e.delta) / z)),
          p0_(complex_cast<T>(e.p0 / z)), scale_(complex_cast<T>(Complex<W>(1) / (e.p2 * z))) {}

    [[nodiscard]] Complex<T> own(const W& lambda) const { return complex_cast<T>(u0_ - lambda); }

    template <class X>
    [[gnu::always_inline]] Complex<X> operator()(int n, const Complex<X>& own, const Complex<X>& t1,
                                                 const Complex<X>& t2, const Complex<X>&) const {
        const Complex<X> sum =
            own * t1 + times((p1_ + T(3 - n)) * T(4 - n), t1) + times((delta_ * T(4 - n) + p0_) * T(5 - n), t2);
        return times(scale_ / T(n), sum);
    }

private:
    Complex<W> u0_;
    Complex<T> p1_, delta_, p0_, scale_;
};

/// y(z + h) = sum of t_n, with t_0 = y(z) and t_1 = h y'(z). The coefficients are rounded once.
template <class T, class W = Wide<T>>
class TaylorSeries {
public:
    TaylorSeries(const RadialEquation<W>& e, const Complex<W>& z, const Complex<W>& h)
        : first_(-(h / (z * (z + e.delta)))), second_(first_ * h), u_((e.u0 + e.u1 * z) * second_),
          a0_(complex_cast<T>((e.p0 + (e.p1 + e.p2 * z) * z) * first_)),
          a1_(complex_cast<T>((z + z + e.delta) * first_)), b1_(complex_cast<T>((e.p1 + e.p2 * (z + z)) * second_)),
          b2_(complex_cast<T>(second_)), c0_(complex_cast<T>(e.u1 * second_ * h)),
          c1_(complex_cast<T>(e.p2 * second_ * h)) {}

    [[nodiscard]] Complex<T> own(const W& lambda) const { return complex_cast<T>(u_ - second_ * lambda); }

    template <class X>
    [[gnu::always_inline]] Complex<X> operator()(int n, const Complex<X>& own, const Complex<X>& t1,
                                                 const Complex<X>& t2, const Complex<X>& t3) const {
        const T two_before(n - 2);
        const T three_before(n - 3);
        const Complex<T> b = (b2_ * three_before + b1_) * two_before;
        const Complex<X> older = times(c1_ * three_before + c0_, t3) + (own + Complex<X>(X(b.re), X(b.im))) * t2;
        return (older + times((a1_ * two_before + a0_) * T(n - 1), t1)) * X(T(T(1) / (T(n) * T(n - 1))));
    }

private:
    Complex<W> first_, second_, u_;
    Complex<T> a0_, a1_, b1_, b2_, c0_, c1_;
};

/// The sums of t_n and of n t_n, and of their sizes.
template <class X>
struct SeriesSums {
    Complex<X> value;
    Complex<X> moment;
    X absolute;
};

/// How many lambda are summed at once.
template <class T>
inline constexpr int radial_width = std::same_as<T, double> ? pack_width : 1;

template <class T>
struct SeriesStart {
    Complex<T> own, t0, t1;
};

template <class T>
class SeriesSummer {
public:
    template <class X>
    using Each = std::array<X, radial_width<T>>;

    /// `weight` brings the moment to the size of the value.
    SeriesSummer(const T& weight, const T& negligible, int max_terms)
        : weight_(weight), negligible_(negligible), max_terms_(max_terms) {}

    /// False unless every sum converged, and lost no more than three bits.
    template <class Series>
    bool operator()(const Series& series, const Each<SeriesStart<T>>& starts, Each<SeriesSums<T>>& sums) const {
        bool converged = false;
        if constexpr (radial_width<T> == 1) {
            converged = sum(series, starts[0], sums[0]);
        } else {
            converged = vectorized<32>([&](auto bytes) __attribute__((always_inline)) {
                using X = PackLanes<T, decltype(bytes)::value>;
                SeriesSums<X> lanes{};
                const bool all = sum(series,
                                     SeriesStart<X>{gathered<X>(starts, &SeriesStart<T>::own),
                                                    gathered<X>(starts, &SeriesStart<T>::t0),
                                                    gathered<X>(starts, &SeriesStart<T>::t1)},
                                     lanes);
                const std::array parts{lanes.value.re.numbers(), lanes.value.im.numbers(), lanes.moment.re.numbers(),
                                       lanes.moment.im.numbers(), lanes.absolute.numbers()};
                for (std::size_t i = 0; i < sums.size(); ++i)
                    sums[i] = {{parts[0][i], parts[1][i]}, {parts[2][i], parts[3][i]}, parts[4][i]};
                return all;
            });
        }
        for (const auto& [value, moment, absolute] : sums)
            converged =
                converged && is_finite(absolute) && absolute <= T(8) * (one_norm(value) + weight_ * one_norm(moment));
        return converged;
    }

private:
    template <class X>
    [[gnu::always_inline]] static Complex<X> gathered(const Each<SeriesStart<T>>& starts,
                                                      Complex<T> SeriesStart<T>::* member) {
        Each<T> re;
        Each<T> im;
        for (std::size_t i = 0; i < starts.size(); ++i) {
            re[i] = (starts[i].*member).re;
            im[i] = (starts[i].*member).im;
        }
        return {X::load(re.data()), X::load(im.data())};
    }

    /// Three terms at a time, until two in a row are negligible.
    template <class Series, class X>
    [[gnu::always_inline]] bool sum(const Series& series, const SeriesStart<X>& start, SeriesSums<X>& sums) const {
        Complex<X> a(0);
        Complex<X> b = start.t0;
        Complex<X> c = start.t1;
        Complex<X> value = b + c;
        Complex<X> moment = c;
        X absolute = one_norm(b) + one_norm(c) * X(T(T(1) + weight_));
        for (int n = 2; n < max_terms_; n += 3) {
            a = series(n, start.own, c, b, a);
            b = series(n + 1, start.own, a, c, b);
            c = series(n + 2, start.own, b, a, c);
            const Complex<X> three = a + b + c;
            value = value + three;
            moment = moment + (three * X(n + 1) + (c - a));
            const X size = (one_norm(b) + one_norm(c)) * X(T(T(1.5) + T(1.5 * (n + 1)) * weight_));
            absolute = absolute + size;
            if (all_below(size, X(absolute * X(negligible_)))) {
                sums = {value, moment, absolute};
                return true;
            }
        }
        return false;
    }

    T weight_;
    T negligible_;
    int max_terms_;
};

} // namespace pnmodes::detail
