// Products of gamma functions and powers, as series in x = i epsilon.
//
// Each is an algebraic series times the exponential of a series that is linear in the transcendental numbers, so
// products cost little, and the transcendentals are multiplied out last. Euler's constant is left out: in every
// physical quantity it accompanies ln(2mv), and the symbol eulerlog stands for both.
#pragma once

#include "../algebra/constant_symbols.hpp"
#include "../algebra/power_series.hpp"
#include "../teukolsky/mst_series.hpp"

namespace pnmodes::detail {

template <class Algebra>
using AlgebraicSeries = PowerSeries<typename Algebra::Field>;

template <class Algebra>
using FullSeries = PowerSeries<typename Algebra::Symbolic>;

/// factor times an algebraic series.
template <class Algebra, class Symbolic = typename Algebra::Symbolic>
FullSeries<Algebra> symbolic(const AlgebraicSeries<Algebra>& series, const Symbolic& factor = Symbolic(1)) {
    return series.map([&](int, const auto& c) { return factor * c; });
}

/// algebraic e^exponent
template <class Algebra>
struct Transcendental {
    AlgebraicSeries<Algebra> algebraic = AlgebraicSeries<Algebra>(1);
    FullSeries<Algebra> exponent = {};

    friend Transcendental operator*(const Transcendental& a, const Transcendental& b) {
        return {a.algebraic * b.algebraic, a.exponent + b.exponent};
    }
    friend Transcendental operator/(const Transcendental& a, const Transcendental& b) {
        return {a.algebraic / b.algebraic, a.exponent - b.exponent};
    }

    /// Multiplied out, up to O(x^order).
    [[nodiscard]] FullSeries<Algebra> expanded(int order) const {
        const int terms = order - algebraic.valuation();
        if (terms <= 0) return FullSeries<Algebra>::unknown(order);
        return symbolic<Algebra>(algebraic.truncated(order)) * exp(exponent.truncated(terms));
    }

    /// The logarithm of this over its first term.
    [[nodiscard]] FullSeries<Algebra> logarithm() const {
        return symbolic<Algebra>(relative_log(algebraic)) + exponent;
    }
};

/// The functions that the amplitudes of one m are made of. Every argument s is O(x).
template <class Algebra>
class SpecialFunctions {
    using Series = AlgebraicSeries<Algebra>;
    using Product = Transcendental<Algebra>;

public:
    SpecialFunctions(const Algebra& algebra, int m) : algebra_(algebra), m_(m) {}

    /// e^(i pi s)
    [[nodiscard]] Product half_turns(const Series& s) const { return exp_of(symbol::pi, s); }

    /// (2 m v)^s, which is (2z)^s far from the hole.
    [[nodiscard]] Product two_z_to(const Series& s) const { return exp_of(symbol::eulerlog, s); }

    /// (2 v^2)^s, which is (epsilon / z)^s there.
    [[nodiscard]] Product epsilon_over_z_to(const Series& s) const { return exp_of(symbol::ln_2v2, s); }

    [[nodiscard]] Product two_epsilon_to(const Series& s) const { return two_z_to(s) * epsilon_over_z_to(s); }

    /// Gamma(whole + s), from ln Gamma(1 + s) = -gamma s + sum over k >= 2 of zeta(k) (-s)^k / k.
    Product operator()(int whole, const Series& s) const {
        Product result{Series(1).truncated(s.order()), FullSeries<Algebra>::unknown(s.order())};
        for (int k = 1; k < whole; ++k) result.algebraic = result.algebraic * (Series(k) + s);
        for (int k = whole; k < 1; ++k) result.algebraic = result.algebraic / (Series(k) + s);
        Series term = -s;
        for (int k = 2; k * s.valuation() < s.order(); ++k) {
            term = (term * -s).truncated(s.order());
            result.exponent = result.exponent + symbolic<Algebra>(term, zeta_symbol(algebra_, k) / k);
        }
        return result;
    }

    /// pi / sin pi(whole + s)
    [[nodiscard]] Product inverse_sine(int whole, const Series& s) const {
        return (*this)(whole, s) * (*this)(1 - whole, -s);
    }

    /// kappa^(s - t) Gamma(1 + s - i tau) / Gamma(1 + t - i tau), up to O(x^order). With p = kappa s - x and
    /// q = kappa t - x, its logarithm is (s - t) times the sum of Psi_n (p^n + p^(n-1) q + ... + q^n) / (n + 1)!.
    [[nodiscard]] Product horizon_ratio(const MstParameters<Series>& mst, const Series& s, const Series& t,
                                        int order) const {
        const Series p = mst.kappa * s - mst.x;
        const Series q = mst.kappa * t - mst.x;
        Series last = (s - t).truncated(order); // the term with q^n alone
        Series sum = last;
        Product result{Series(1), FullSeries<Algebra>::unknown(last.order())};
        for (int n = 0; n + (s - t).valuation() < result.exponent.order(); ++n) {
            result.exponent = result.exponent + symbolic<Algebra>(sum, algebra_.polygamma(n, m_));
            last = (last * q / Series(n + 2)).truncated(order);
            sum = sum * p / Series(n + 2) + last;
        }
        return result;
    }

private:
    [[nodiscard]] Product exp_of(int index, const Series& s) const {
        return {Series(1), symbolic<Algebra>(s, algebra_.constant(index, m_))};
    }

    const Algebra& algebra_;
    int m_;
};

} // namespace pnmodes::detail
