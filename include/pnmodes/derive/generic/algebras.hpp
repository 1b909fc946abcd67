// The algebras of algebra/algebras.hpp, for a frequency that is not known beforehand: eulerlog stays a symbol.
#pragma once

#include "../../algebra/algebras.hpp"

namespace pnmodes::detail {

/// The spin is a symbol, or 0.
template <class Q>
class ExactAlgebra : public WithSymbolicSpin<Q> {
    using Base = WithSymbolicSpin<Q>;

public:
    using Number = typename Base::Field;

    explicit ExactAlgebra(bool has_spin) : has_spin_(has_spin) {}

    [[nodiscard]] bool has_spin() const { return has_spin_; }
    [[nodiscard]] Number ia() const { return has_spin_ ? Base::ia() : Number(); }
    [[nodiscard]] Number kappa() const { return has_spin_ ? Base::kappa() : Number(1); }
    static Number number(Number value) { return value; }
    static int sign_of_spin() { return 1; }

    [[nodiscard]] typename Base::Symbolic polygamma(int n, int m) const {
        return has_spin_ ? Base::polygamma(n, m) : polygamma_without_spin(*this, n);
    }

private:
    bool has_spin_;
};

/// The spin is a rational, and the numbers are long floats. It is made and used within a BigFloatBits.
template <class Q>
class DecimalAlgebra : public WithGivenSpin<Q> {
    using Base = WithGivenSpin<Q>;
    using Integer = typename Polynomial<Q>::Integer;

public:
    using Number = typename Base::Field;
    using Symbolic = typename Base::Symbolic;
    using Real = typename Base::Real;

    explicit DecimalAlgebra(const Q& spin) : Base(Number(spin).re), spin_(spin) {}

    static Number number(Number value) { return value; }
    [[nodiscard]] int sign_of_spin() const { return spin_ < 0 ? -1 : 1; }
    /// Gives the calling thread this algebra's bits, for as long as the result lives.
    [[nodiscard]] BigFloatBits set_bits() const { return BigFloatBits(this->bits()); }
    [[nodiscard]] Real value_of(int index) const { return Base::number(index); }

    [[nodiscard]] Symbolic constant(int index, int /*m*/ = 0) const {
        if (index == symbol::eulerlog || index == symbol::lnv) return Symbolic(Number(1), Monomial::of_symbol(index));
        if (index != symbol::ln_spin) return Base::constant(index);
        const Real logarithm = log_of(Integer(abs(numerator(spin_)))) - log_of(Integer(denominator(spin_)));
        return Symbolic(Number(logarithm.with_residue(Residue(index).scrambled()), 0));
    }

private:
    [[nodiscard]] Real log_of(const Integer& n) const {
        const int bits = bit_length(n);
        return log(Real(n, -bits, Real::of(n).residue().scrambled())) + value_of(symbol::first_prime) * bits;
    }

    Q spin_;
};

} // namespace pnmodes::detail
