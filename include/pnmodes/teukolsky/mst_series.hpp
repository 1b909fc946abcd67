// The series of Mano, Suzuki and Takasugi (Section III), over any field F: complex numbers for values, and
// truncated series for the PN expansion. With spin they are those of Sasaki and Tagoshi (gr-qc/0306120). Written in
// x = i epsilon and y = i (epsilon - m a), every formula has real coefficients.
#pragma once

#include <array>
#include <utility>
#include <vector>

#include "../support/scalar.hpp"

namespace pnmodes::detail {

/// What the series depend on, besides l and nu.
template <class F>
struct MstParameters {
    F x;
    F y;
    F kappa;
    F lambda_second_order; // what lambda has beyond the first order in a omega

    static MstParameters without_spin(const F& x) { return {x, x, F(1), F(0)}; }

    /// The same in another field.
    template <class Convert>
    [[nodiscard]] auto converted(Convert convert) const {
        return MstParameters<decltype(convert(x))>{convert(x), convert(y), convert(kappa),
                                                   convert(lambda_second_order)};
    }
};

/// The recurrence alpha_n a_(n+1) + beta_n a_n + gamma_n a_(n-1) = 0. It holds nu as whole + offset, because
/// nu - l falls below the rounding error of l at low frequency.
template <class F>
struct MstRecurrence : MstParameters<F> {
    using MstParameters<F>::x, MstParameters<F>::y, MstParameters<F>::kappa, MstParameters<F>::lambda_second_order;
    int l;
    int whole;
    F offset;

    /// nu + n
    [[nodiscard]] F nu(int n = 0) const { return F(whole + n) + offset; }
    /// 2 nu + n
    [[nodiscard]] F two_nu(int n) const { return F(2 * whole + n) + F(2) * offset; }

    [[nodiscard]] F lambda() const { return F((l - 1) * (l + 2)) + shift(); }

    /// The factor of alpha_(n-1), for `sign` = 1, and of gamma_n, for -1, that knows of the horizon.
    [[nodiscard]] F horizon(int n, int sign) const { return kappa * nu(n) + F(sign) * y; }

    [[nodiscard]] F alpha(int n) const {
        return x * (nu(n - 1) + x) * (nu(n - 1) - x) * horizon(n + 1, 1) / (nu(n + 1) * two_nu(2 * n + 3));
    }

    /// Where (nu + n)(nu + n + 1) is near l (l + 1), it is arranged so that its terms of first order in x do not
    /// cancel.
    [[nodiscard]] F beta(int n) const {
        const F coupling = x * y / (nu(n) * nu(n + 1));
        if ((whole + n) * (whole + n + 1) != L())
            return nu(n - l) * nu(n + l + 1) - shift() - x * (x + y) - coupling * (F(4) - x * x);
        return nu(n - l) * nu(n + l + 1) * (F(1) + F(4) * coupling / F(L())) - lambda_second_order -
               x * x * (F(2 * L() + 4) / F(L()) - coupling);
    }

    [[nodiscard]] F gamma(int n) const { return bare_gamma(n) * horizon(n, -1); }

    /// The same for -nu - 1, whose a_n is this one's a_(-n).
    [[nodiscard]] MstRecurrence reflected() const { return {*this, l, -whole - 1, -offset}; }

    /// For nu near -l - 1, the rows n - 1 and n are solved together where nu + n is near 0, since their poles cancel,
    /// and where it is near l, since row n alone may vanish.
    [[nodiscard]] bool joins_rows(int n) const { return whole == -l - 1 && (whole + n == 0 || whole + n == l); }

    /// a_n / a_(n-1) for n = 1 to depth, from the continued fraction that starts with a_(depth+1) / a_depth = seed.
    /// Each lacks the factor horizon(n, -1). For joined rows it is a_n / a_(n-2), and lacks both factors.
    [[nodiscard]] std::vector<F> ratios(int depth, F seed) const {
        std::vector<F> result(static_cast<std::size_t>(depth));
        for (int n = depth; n >= 1; --n) {
            const F tail = alpha(n) * seed;
            if (joins_rows(n)) {
                const F common = bare_gamma(n - 1) / joined_determinant(n, tail);
                at(result, n - 1) = common * bare_gamma(n);
                at(result, n - 2) = -(common * (beta(n) + tail));
                --n;
            } else {
                at(result, n - 1) = -(bare_gamma(n) / (beta(n) + tail));
            }
            seed = at(result, n - 1) * horizon(n, -1);
        }
        return result;
    }

private:
    [[nodiscard]] int L() const { return l * (l + 1); }

    /// What the spin adds to lambda: -2 m a omega (1 + 4 / l(l + 1)) + lambda_second_order.
    [[nodiscard]] F shift() const { return x * (x - y) * F(L() + 4) / F(L()) + lambda_second_order; }

    [[nodiscard]] F bare_gamma(int n) const {
        return -(x * (nu(n + 2) + x) * (nu(n + 2) - x) / (nu(n) * two_nu(2 * n - 1)));
    }

    /// beta_(n-1) (beta_n + tail) - alpha_(n-1) gamma_n, with its double pole at d = nu + n = 0 taken out.
    [[nodiscard]] F joined_determinant(int n, const F& tail) const {
        if (whole + n != 0) return beta(n - 1) * (beta(n) + tail) - alpha(n - 1) * gamma(n);
        const F d = nu(n);
        const F d2 = d * d;
        const F four = F(4) - x * x;
        const F eight = F(8) + F(2) * x * x - d2;
        const F regular = d2 - lambda() - F(2) - x * (x + y);
        const F lower = regular - d;
        const F upper = regular + d + tail;
        const F single = x * y * four * (F(2) + tail / d + upper + lower) / (F(1) - d2);
        const F twofold =
            y * y * (F(3) * four * four / (F(1) - d2) - eight) - kappa * kappa * (four * four - d2 * eight);
        return lower * upper + single + x * x * twofold / (F(1) - F(4) * d2);
    }
};

/// The coefficients a_n for one nu, with a_0 = 1, and the sums made of them.
template <class F>
struct MstSeries : MstRecurrence<F> {
    using Recurrence = MstRecurrence<F>;
    using Recurrence::nu, Recurrence::two_nu, Recurrence::whole, Recurrence::offset, Recurrence::x, Recurrence::y,
        Recurrence::horizon;

    std::vector<F> up;   // the ratios for n = 1, 2, ...
    std::vector<F> down; // and for n = -1, -2, ...

    MstSeries(const Recurrence& recurrence, std::vector<F> rising, std::vector<F> falling)
        : Recurrence(recurrence), up(std::move(rising)), down(std::move(falling)) {}
    MstSeries(const Recurrence& recurrence, int depth, const F& seed)
        : MstSeries(recurrence, recurrence.ratios(depth, seed), recurrence.reflected().ratios(depth, seed)) {}

    [[nodiscard]] MstSeries reflected() const { return {Recurrence::reflected(), down, up}; }

    /// The terms of beta_0 + alpha_0 a_1 + gamma_0 a_-1, which vanishes for the true nu.
    [[nodiscard]] std::array<F, 3> defect_terms() const {
        return {this->beta(0), this->alpha(0) * up[0] * horizon(1, -1), -(this->gamma(0) * down[0] * horizon(0, 1))};
    }

    [[nodiscard]] F defect() const {
        const auto [first, second, third] = defect_terms();
        return first + second + third;
    }

    /// Calls visit(n, w_n a_n) for n = direction, 2 direction, ..., where w_0 = 1 and step(n) = w_(n+1) / w_n.
    /// Returns the last term.
    template <class Step, class Visitor>
    F for_each_term(int direction, Step step, Visitor visit) const {
        return walk(
            direction,
            [&](int k) { return direction > 0 ? horizon(k, -1) * step(k - 1) : -(horizon(1 - k, 1) / step(-k)); },
            visit);
    }

    /// The sum of a_n, in A_+ and B^trans.
    [[nodiscard]] F plain_sum() const {
        return sum({1, -1}, [](int) { return F(1); });
    }

    /// The sum of (-1)^n (nu - 1 - x)_n / (nu + 3 + x)_n a_n, in A_-.
    [[nodiscard]] F alternating_sum() const {
        return sum({1, -1}, [&](int n) { return -((nu(n - 1) - x) / (nu(n + 3) + x)); });
    }

    /// With i tau = y / kappa, K_nu is matching_gammas matching_quotient / coulomb_norm times
    ///   4 e^(kappa x) (2 epsilon kappa)^(-2-nu) Gamma(3 - x - i tau) / Gamma(nu + 1 - i tau).
    template <class Function>
    [[nodiscard]] auto matching_gammas(Function Gamma) const {
        return Gamma(2 * whole + 1, F(2) * offset) / Gamma(whole + 3, offset - x);
    }

    /// The quotient of the two sums in K_nu for N = 0, each divided by its term at n = 0.
    [[nodiscard]] F matching_quotient() const {
        // The weights of the upper sum divide by horizon(n, -1), which is what the ratios lack.
        const auto rise = [&](int n) {
            return -(two_nu(n) * (nu(n - 2) + x) * horizon(n, 1) / (F(n) * (nu(n + 2) - x)));
        };
        F upper(1);
        const F last = walk(1, rise, [&](int, const F& term) { upper = upper + term; });
        const F lower = sum({-1}, [&](int n) { return F(n) * (nu(n - 1) - x) / (two_nu(n + 2) * (nu(n + 3) + x)); });
        return cut_after(upper, last) / lower;
    }

    // With z = omega (r - r_-),
    // R_C = z^2 (2z)^nu (1 - epsilon kappa/z)^(2 - (x + i tau)/2) e^(-iz) Gamma(nu + 3 + x) / Gamma(2 nu + 2) P, where
    // P = sum of a_n (nu - 1 - x)_n / (2 nu + 2)_2n (-2iz)^n Phi(n + nu + 3 + x, 2n + 2 nu + 2; 2iz).

    /// Gamma(nu + 3 + x) / Gamma(2 nu + 2), where Gamma(k, s) is the gamma function of k + s.
    template <class Function>
    [[nodiscard]] auto coulomb_norm(Function Gamma) const {
        return Gamma(whole + 3, offset + x) / Gamma(2 * whole + 2, F(2) * offset);
    }

    /// From the weight of a_n (iz)^n in P to the next.
    [[nodiscard]] F coulomb_step(int n) const {
        return F(-2) * (nu(n - 1) - x) / (two_nu(2 * n + 2) * two_nu(2 * n + 3));
    }

    /// From the coefficient of (iz)^j in the n-th Phi to the next.
    [[nodiscard]] F kummer_step(int n, int j) const {
        return F(2) * (nu(n + j + 3) + x) / (F(j + 1) * two_nu(2 * n + j + 2));
    }

private:
    /// Multiplies up the ratios, the k-th of them with factor(k).
    template <class Factor, class Visitor>
    F walk(int direction, Factor factor, Visitor visit) const {
        const Recurrence rows = direction > 0 ? Recurrence(*this) : Recurrence::reflected();
        F term(1);
        F stem(1);
        for (int k = 1; k <= length(up); ++k) {
            stem = (rows.joins_rows(k) ? stem : term) * factor(k);
            term = stem * at(direction > 0 ? up : down, k - 1);
            visit(direction * k, term);
        }
        return term;
    }

    template <class Step>
    [[nodiscard]] F sum(std::initializer_list<int> directions, Step step) const {
        F total(1);
        for (const int direction : directions) {
            const F last = for_each_term(direction, step, [&](int, const F& term) { total = total + term; });
            total = cut_after(total, last);
        }
        return total;
    }
};

} // namespace pnmodes::detail
