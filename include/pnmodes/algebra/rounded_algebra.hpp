// An algebra like those of algebras.hpp that works in a scalar type, and needs the standard library alone.
#pragma once

#include <utility>
#include <vector>

#include "../math/polygamma.hpp"
#include "../support/shared_map.hpp"
#include "combination.hpp"
#include "constant_symbols.hpp"
#include "residue.hpp"

namespace pnmodes::detail {

/// A complex number, with the residues that show when its parts vanish identically.
template <class T>
struct Tracked {
    Complex<T> value = Complex<T>(0);
    Complex<Residue> residue = {Residue(), Residue()};

    Tracked() = default;
    Tracked(long long whole) : value(T(static_cast<double>(whole))), residue(Residue(whole), Residue()) {}
    Tracked(const Complex<T>& number, const Complex<Residue>& of_number)
        : value(of_number.re.value == 0 ? T(0) : number.re, of_number.im.value == 0 ? T(0) : number.im),
          residue(of_number) {}

    [[nodiscard]] bool is_zero() const { return residue.re.value == 0 && residue.im.value == 0; }

    friend Tracked conj(const Tracked& z) { return {conj(z.value), conj(z.residue)}; }
    friend Tracked operator-(const Tracked& z) { return {-z.value, -z.residue}; }
    friend Tracked operator+(const Tracked& a, const Tracked& b) { return {a.value + b.value, a.residue + b.residue}; }
    friend Tracked operator-(const Tracked& a, const Tracked& b) { return a + -b; }
    friend Tracked operator*(const Tracked& a, const Tracked& b) { return {a.value * b.value, a.residue * b.residue}; }
    friend Tracked operator/(const Tracked& a, const Tracked& b) {
        if (b.residue.im.value != 0) return a * conj(b) / (b * conj(b));
        return {a.value / b.value.re, a.residue * (Residue(1) / b.residue.re)};
    }

    Tracked& operator+=(const Tracked& other) { return *this = *this + other; }
    Tracked& operator-=(const Tracked& other) { return *this = *this - other; }
    Tracked& operator*=(const Tracked& other) { return *this = *this * other; }
    Tracked& operator/=(const Tracked& other) { return *this = *this / other; }
};

/// The expansions in the frequency, which cancel most, are taken in W. Those along an orbit are taken in X, which is T
/// or several of them.
template <class T, class X = T, class W = std::conditional_t<std::floating_point<T>, DoubleDouble, T>>
class WithRoundedSpin {
public:
    using Rational = Tracked<W>;
    using Field = Tracked<W>;
    using Symbolic = Combination<Field>;
    using Number = Complex<X>;

    explicit WithRoundedSpin(const T& spin) : spin_(spin), kappa_(sqrt(W((W(1) - spin_) * (W(1) + spin_)))) {}

    [[nodiscard]] bool has_spin() const { return !is_zero(spin_); }
    [[nodiscard]] Field ia() const { return has_spin() ? Field({W(0), spin_}, {Residue(), circle_.second}) : Field(); }
    [[nodiscard]] Field kappa() const { return has_spin() ? real(kappa_, circle_.first) : Field(1); }
    static Number number(const Field& z) { return {X(static_cast<T>(z.value.re)), X(static_cast<T>(z.value.im))}; }

    /// eulerlog and ln v stay symbols.
    [[nodiscard]] Symbolic constant(int index, int /*m*/ = 0) const {
        if (index == symbol::eulerlog || index == symbol::lnv) return Symbolic(Field(1), Monomial::of_symbol(index));
        if (index == symbol::ln_2v2) {
            Symbolic sum = constant(symbol::lnv) * 2;
            return sum += constant(symbol::first_prime);
        }
        const W& value = constants_.get(index, [&] { return value_of(index); });
        const Residue residue = Residue(index).scrambled();
        return Symbolic(index == symbol::pi ? Field({W(0), value}, {Residue(), residue}) : real(value, residue));
    }

    [[nodiscard]] Symbolic polygamma(int n, int m) const {
        if (!has_spin()) return polygamma_without_spin(*this, n);
        const int last = n / 8 * 8 + 7;
        const auto& values =
            polygammas_.get({m, last}, [&] { return horizon_polygammas(W(spin_ * W(m)), kappa_, last); });
        const Residue residue = Residue(1000 * (n + 1) + m).scrambled();
        return Symbolic(Field(at(values, n), {residue, m == 0 ? Residue() : residue.scrambled()}));
    }

    [[nodiscard]] int sign_of_spin() const { return spin_ < W(0) ? -1 : 1; }

    static Symbolic conjugate(const Symbolic& c) { return conjugate_coefficients(c); }

private:
    static Field real(const W& value, Residue residue) { return {Complex<W>(value), {residue, Residue()}}; }

    [[nodiscard]] W value_of(int index) const {
        if (index == symbol::pi) return pi<W>();
        if (index == symbol::euler_gamma) return euler_gamma<W>();
        if (index == symbol::ln_spin) return spin_ == W(0) ? W(0) : W(log(W(abs(spin_)))); // it comes with a power of a
        if (index < symbol::first_prime) return zeta(W(1), digits<W>(), symbol::zeta_argument(index));
        return log(W(at(symbol::primes, index - symbol::first_prime)));
    }

    W spin_, kappa_;
    std::pair<Residue, Residue> circle_ = Residue(-1).generic_cosine_and_sine();
    SharedMap<int, W> constants_;
    SharedMap<std::pair<int, int>, std::vector<Complex<W>>> polygammas_;
};

} // namespace pnmodes::detail
