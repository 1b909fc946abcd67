// The series of Mano, Suzuki and Takasugi (Section III), over any field F: complex numbers for values, and
// truncated series for the PN expansion. Written in x = i epsilon, every formula has real coefficients.
#pragma once

#include <utility>
#include <vector>

#include "../math/scalar.hpp"

namespace pnmodes::detail {

/// The recurrence alpha_n a_(n+1) + beta_n a_n + gamma_n a_(n-1) = 0. It holds nu as whole + offset, because
/// nu - l falls below the rounding error of l at low frequency.
template <class F>
struct MstRecurrence {
    int l;
    int whole;
    F offset;
    F x;

    /// nu + n
    [[nodiscard]] F nu(int n = 0) const { return F(whole + n) + offset; }
    /// 2 nu + n
    [[nodiscard]] F two_nu(int n) const { return F(2 * whole + n) + F(2) * offset; }

    [[nodiscard]] F alpha(int n) const {
        return x * (nu(n - 1) + x) * (nu(n - 1) - x) * (nu(n + 1) + x) / (nu(n + 1) * two_nu(2 * n + 3));
    }
    [[nodiscard]] F beta(int n) const {
        const F square = x * x;
        return nu(n - l) * nu(n + l + 1) - F(2) * square - square * (F(4) - square) / (nu(n) * nu(n + 1));
    }
    [[nodiscard]] F gamma(int n) const {
        return -(x * (nu(n + 2) + x) * (nu(n + 2) - x) * (nu(n) - x) / (nu(n) * two_nu(2 * n - 1)));
    }

    /// The same for -nu - 1, whose a_n is this one's a_(-n).
    [[nodiscard]] MstRecurrence reflected() const { return {l, -whole - 1, -offset, x}; }

    /// R_n = a_n / a_(n-1) for n = 1 to depth, from the continued fraction that starts with R_(depth+1) = seed.
    [[nodiscard]] std::vector<F> ratios(int depth, F seed) const {
        std::vector<F> result(static_cast<std::size_t>(depth));
        for (int n = depth; n >= 1; --n) at(result, n - 1) = seed = -(gamma(n) / (beta(n) + alpha(n) * seed));
        return result;
    }
};

/// The coefficients a_n for one nu, with a_0 = 1, and the sums made of them.
template <class F>
struct MstSeries : MstRecurrence<F> {
    using Recurrence = MstRecurrence<F>;
    using Recurrence::nu, Recurrence::two_nu, Recurrence::whole, Recurrence::offset, Recurrence::x;

    std::vector<F> up;   // R_1, R_2, ...
    std::vector<F> down; // L_-1, L_-2, ...

    MstSeries(const Recurrence& recurrence, std::vector<F> rising, std::vector<F> falling)
        : Recurrence(recurrence), up(std::move(rising)), down(std::move(falling)) {}
    MstSeries(const Recurrence& recurrence, int depth, const F& seed)
        : MstSeries(recurrence, recurrence.ratios(depth, seed), recurrence.reflected().ratios(depth, seed)) {}

    [[nodiscard]] MstSeries reflected() const { return {Recurrence::reflected(), down, up}; }

    /// beta_0 + alpha_0 R_1 + gamma_0 L_-1, which vanishes for the true nu.
    [[nodiscard]] F defect() const { return this->beta(0) + this->alpha(0) * up[0] + this->gamma(0) * down[0]; }

    /// Calls visit(n, w_n a_n) for n = direction, 2 direction, ..., where w_0 = 1 and step(n) = w_(n+1) / w_n.
    /// Returns the last term.
    template <class Step, class Visitor>
    F for_each_term(int direction, Step step, Visitor visit) const {
        F term(1);
        for (int k = 1; k <= length(up); ++k) {
            term = direction > 0 ? term * at(up, k - 1) * step(k - 1) : term * at(down, k - 1) / step(-k);
            visit(direction * k, term);
        }
        return term;
    }

    /// The sum of a_n, in A_+ and B^trans.
    [[nodiscard]] F plain_sum() const {
        return sum({1, -1}, [](int) { return F(1); });
    }

    /// The sum of (-1)^n (nu - 1 - x)_n / (nu + 3 + x)_n a_n, in A_-.
    [[nodiscard]] F alternating_sum() const {
        return sum({1, -1}, [&](int n) { return -((nu(n - 1) - x) / (nu(n + 3) + x)); });
    }

    /// K_nu = 4 e^x Gamma(3 - 2x) (2 epsilon)^(-2-nu) matching_gammas matching_quotient / coulomb_norm.
    template <class Function>
    [[nodiscard]] auto matching_gammas(Function Gamma) const {
        return Gamma(2 * whole + 1, F(2) * offset) / (Gamma(whole + 3, offset - x) * Gamma(whole + 1, offset - x));
    }

    /// The quotient of the two sums in K_nu for N = 0, each divided by its term at n = 0.
    [[nodiscard]] F matching_quotient() const {
        const F upper = sum({1}, [&](int n) {
            return -(two_nu(n + 1) * (nu(n - 1) + x) * (nu(n + 1) + x) /
                     (F(n + 1) * (nu(n + 3) - x) * (nu(n + 1) - x)));
        });
        const F lower = sum({-1}, [&](int n) { return F(n) * (nu(n - 1) - x) / (two_nu(n + 2) * (nu(n + 3) + x)); });
        return upper / lower;
    }

    // R_C = z^2 (2z)^nu (1 - epsilon/z)^(2-x) e^(-iz) Gamma(nu + 3 + x) / Gamma(2 nu + 2) P, where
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
