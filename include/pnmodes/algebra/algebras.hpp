// The three ways in which the derivation treats the spin: absent, as a symbol, or as a number. Each algebra has
//   Field     the numbers that the MST series are made of, which include b = i a and kappa;
//   Symbolic  polynomials over the Field in the transcendental numbers and ln v;
//   in_v      which takes the real or imaginary part of a finished series in w = i v.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <vector>

#include "../math/polygamma.hpp"
#include "big_float.hpp"
#include "combination.hpp"
#include "constant_symbols.hpp"
#include "power_series.hpp"
#include "spin_polynomial.hpp"

namespace pnmodes::detail {

template <class Q>
using SymbolicSeries = PowerSeries<Polynomial<Q>>;

template <class Q>
struct WithoutSpin {
    using Rational = Q;
    using Field = Q;
    using Symbolic = Polynomial<Q>;
    using Result = SymbolicSeries<Q>;
    static constexpr bool is_exact = true;

    static constexpr bool has_spin() { return false; }
    static constexpr int bits() { return 0; }
    static Field ia() { return 0; }
    static Field kappa() { return 1; }
    static Symbolic constant(int index, int /*m*/ = 0) { return Symbolic::of_symbol(index); }

    [[nodiscard]] Symbolic polygamma(int n, int /*m*/) const { return polygamma_without_spin(*this, n); }

    static Symbolic conjugate(const Symbolic& c) {
        return c.signed_by([](const Monomial& monomial) { return alternating(at(monomial.powers, symbol::pi)); });
    }

    static Result in_v(const PowerSeries<Symbolic>& series, int imaginary) {
        return series.map([&](int k, const Symbolic& c) {
            return c.signed_by([&](const Monomial& monomial) {
                return real_part_of_turns(k + at(monomial.powers, symbol::pi) - imaginary);
            });
        });
    }
};

template <class Q>
struct WithSymbolicSpin {
    using Rational = Q;
    using Field = SpinPolynomial<Q>;
    using Symbolic = Combination<Field>;
    using Result = SymbolicSeries<Q>;
    static constexpr bool is_exact = true;

    static constexpr bool has_spin() { return true; }
    static constexpr int bits() { return 0; }
    static Field ia() { return Field(Q(1), 1, 0); }
    static Field kappa() { return Field(Q(1), 0, 1); }
    static Symbolic constant(int index, int /*m*/ = 0) { return Symbolic(Field(1), Monomial::of_symbol(index)); }
    static Symbolic polygamma(int n, int /*m*/) { return constant(symbol::polygamma(n, 0)); }

    static Symbolic conjugate(const Symbolic& c) {
        Symbolic result;
        for (const auto& [monomial, coefficient] : c.terms()) {
            Monomial mirror = monomial;
            for (int i = symbol::first_polygamma; i < symbol::count; i += 2)
                std::swap(at(mirror.powers, i), at(mirror.powers, i + 1));
            result.add(mirror, conj(coefficient) * alternating(at(monomial.powers, symbol::pi)));
        }
        return result;
    }

    static Result in_v(const PowerSeries<Symbolic>& series, int imaginary) {
        return series.map([&](int k, const Symbolic& c) {
            std::map<Monomial, Q> terms;
            const Symbolic parts = with_parts_of_polygammas(c);
            for (const auto& term : parts.terms()) {
                int turns = k + at(term.first.powers, symbol::pi) - imaginary;
                for (int i = symbol::polygamma(0, 1); i < symbol::count; i += 2) turns += at(term.first.powers, i);
                term.second.for_each([&](int b_power, int kappa_power, const Q& rational) {
                    terms[term.first * Monomial::of_symbol(symbol::spin, b_power) *
                          Monomial::of_symbol(symbol::kappa, kappa_power)] =
                        rational * real_part_of_turns(turns + b_power);
                });
            }
            return Polynomial<Q>(terms);
        });
    }

private:
    /// From Psi_n and its conjugate to Re Psi_n and i Im Psi_n.
    static Symbolic with_parts_of_polygammas(const Symbolic& c) {
        Symbolic result;
        for (const auto& [monomial, coefficient] : c.terms()) {
            Monomial rest = monomial;
            Symbolic product(1);
            for (int i = symbol::first_polygamma; i < symbol::count; ++i) {
                const int conjugated = (i - symbol::first_polygamma) % 2;
                if (at(rest.powers, i) == 0) continue;
                Symbolic sum = constant(i - conjugated);
                sum += constant(i - conjugated + 1) * alternating(conjugated);
                product = product * power(sum, std::exchange(at(rest.powers, i), 0));
            }
            result += product * Symbolic(coefficient, rest);
        }
        return result;
    }
};

/// Every constant is a number, and ln v is the only symbol left.
template <class Q>
class WithGivenSpin {
public:
    using Rational = Q;
    using Field = BigComplex<Q>;
    using Real = typename Field::Real;
    using Symbolic = Combination<Field>;
    using Result = PowerSeries<Symbolic>;
    static constexpr bool is_exact = false;

    /// Made, like everything that uses it, within a BigFloatBits. The residues of the spin and of kappa are a generic
    /// point on the unit circle.
    explicit WithGivenSpin(const Real& spin) : spin_(spin), kappa_(1) {
        if (spin.is_zero()) return;
        const auto [cosine, sine] = spin.residue().generic_cosine_and_sine();
        kappa_ = sqrt((1 - spin) * (1 + spin)).with_residue(cosine);
        spin_ = spin.with_residue(sine);
    }

    [[nodiscard]] bool has_spin() const { return !spin_.is_zero(); }
    [[nodiscard]] int bits() const { return bits_; }
    [[nodiscard]] Field ia() const { return {0, spin_}; }
    [[nodiscard]] Field kappa() const { return {kappa_, 0}; }

    [[nodiscard]] Symbolic constant(int index, int m = 0) const {
        if (index == symbol::pi) return Symbolic(Field(0, number(index)));
        const int lnv_factor = index == symbol::eulerlog ? 1 : index == symbol::ln_2v2 ? 2 : 0;
        Real value = lnv_factor == 0 ? number(index) : lnv_factor == 1 ? number(symbol::euler_gamma) : Real();
        for_each_prime_factor(lnv_factor == 1 ? 2 * m : lnv_factor,
                              [&](int i) { value += number(symbol::first_prime + i); });
        Symbolic result(Field(value, 0));
        result.add(Monomial::of_symbol(symbol::lnv), Field(lnv_factor));
        return result;
    }

    [[nodiscard]] Symbolic polygamma(int n, int m) const {
        if (!has_spin()) return polygamma_without_spin(*this, n);
        const std::scoped_lock lock(known_->mutex);
        auto& values = known_->polygammas[m];
        if (n >= length(values))
            values = horizon_polygammas(spin_ * m, kappa_, (symbol::count - symbol::first_polygamma) / 2 + n);
        return Symbolic(Field(at(values, n).re, at(values, n).im));
    }

    static Symbolic conjugate(const Symbolic& c) { return conjugate_coefficients(c); }

    static Result in_v(const Result& series, int imaginary) {
        return series.map([&](int k, const Symbolic& c) {
            Symbolic result;
            for (const auto& [monomial, z] : c.terms())
                result.add(
                    monomial,
                    {z.re * real_part_of_turns(k - imaginary) + z.im * real_part_of_turns(k + 1 - imaginary), 0});
            return result;
        });
    }

    /// A real constant of polynomial.hpp.
    [[nodiscard]] Real number(int index) const {
        const std::scoped_lock lock(known_->mutex);
        const auto [entry, is_new] = known_->numbers.try_emplace(index);
        if (is_new) {
            const auto value = SymbolValues<typename Polynomial<Q>::Integer>(bits_ + 64)(Monomial::of_symbol(index));
            entry->second = {value.scaled, -bits_ - 64, Residue(index).scrambled()};
        }
        return entry->second;
    }

private:
    struct Known {
        std::mutex mutex;
        std::map<int, Real> numbers;
        std::map<int, std::vector<Complex<Real>>> polygammas;
    };

    Real spin_;
    Real kappa_;
    int bits_ = BigFloatBits::now();
    std::shared_ptr<Known> known_ = std::make_shared<Known>();
};

/// The complex conjugate of a series in w.
template <class Algebra>
auto conjugate(const PowerSeries<typename Algebra::Symbolic>& series) {
    return series.map([](int k, const auto& c) { return k % 2 == 0 ? Algebra::conjugate(c) : -Algebra::conjugate(c); });
}

} // namespace pnmodes::detail
