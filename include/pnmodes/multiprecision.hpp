// Makes scalars of Boost.Multiprecision's floating-point types and of Boost.Math's autodiff variables.
// Include the header of the type itself, such as <boost/multiprecision/mpfr.hpp>, beside this one.
#pragma once

#include "support/hide_macros.hpp"

#include <boost/multiprecision/number.hpp>
#include <cstddef>
#include <limits>

#include "pnmodes.hpp"

namespace pnmodes {

/// Makes scalars of Boost.Multiprecision's floating-point types, of fixed or variable precision.
template <class Backend, boost::multiprecision::expression_template_option templates>
    requires(boost::multiprecision::number_category<Backend>::value ==
             boost::multiprecision::number_kind_floating_point)
struct scalar_traits<boost::multiprecision::number<Backend, templates>> {
    /// The scalar type.
    using Number = boost::multiprecision::number<Backend, templates>;

    /// The standard's description of that type.
    using Limits = std::numeric_limits<Number>;

    /// Whether the precision is set at run time, as for mpfr_float.
    static constexpr bool variable = !Limits::is_specialized || Limits::digits == std::numeric_limits<int>::max();

    /// These types carry no derivatives.
    static constexpr int derivative_order = 0;

    /// The precision in bits. For a variable precision, it is the default that is now in force.
    static int digits() {
        if constexpr (variable) {
            return bits(working_digits10());
        } else {
            return Limits::radix == 2 ? Limits::digits : bits(Limits::digits10);
        }
    }

    /// Widens x to the default precision. It returns false, and leaves x alone, if x has more digits than that.
    static bool to_working_precision(Number& x)
        requires variable
    {
        const unsigned working = working_digits10();
        if (x.precision() < working) x.precision(working);
        return x.precision() == working;
    }

    /// Rounds x to the default precision, if it has more digits than that.
    static void narrow(Number& x)
        requires variable
    {
        if (const unsigned working = working_digits10(); x.precision() > working) x.precision(working);
    }

private:
    static int bits(unsigned digits10) { return static_cast<int>(digits10 * 3.3219280948873626) + 2; }
    static unsigned working_digits10() {
        if constexpr (requires { Number::thread_default_precision(); }) {
            return Number::thread_default_precision();
        } else {
            return Number::default_precision();
        }
    }
};

/// Makes scalars of Boost.Math's autodiff variables. Each is a polynomial of degree `order`, and has the precision of
/// its coefficients.
template <template <class, std::size_t> class Variable, class Coefficient, std::size_t order>
    requires Scalar<Coefficient> && requires { Variable<Coefficient, order>::order_sum; }
struct scalar_traits<Variable<Coefficient, order>> {
    /// The scalar type.
    using Number = Variable<Coefficient, order>;

    /// The traits of a coefficient, which may be another autodiff variable.
    using Inner = scalar_traits<Coefficient>;

    /// The highest derivative that it carries: the sum of the orders in all its variables.
    static constexpr int derivative_order = static_cast<int>(Number::order_sum);

    /// The precision of a coefficient, in bits.
    static int digits() { return Inner::digits(); }

    /// Whether x vanishes with all its derivatives.
    static bool is_zero(const Number& x) {
        bool all = true;
        for (std::size_t i = 0; i <= order; ++i) all = all && detail::is_zero(x[i]);
        return all;
    }

    /// Widens each coefficient to the default precision. It returns false if any has more digits than that.
    static bool to_working_precision(Number& x)
        requires requires(Coefficient& c) { Inner::to_working_precision(c); }
    {
        bool all = true;
        for (std::size_t i = 0; i <= order; ++i) all = Inner::to_working_precision(coefficient(x, i)) && all;
        return all;
    }

    /// Rounds each coefficient to the default precision, if it has more digits than that.
    static void narrow(Number& x)
        requires requires(Coefficient& c) { Inner::narrow(c); }
    {
        for (std::size_t i = 0; i <= order; ++i) Inner::narrow(coefficient(x, i));
    }

private:
    static Coefficient& coefficient(Number& x, std::size_t i) { return const_cast<Coefficient&>(x[i]); }
};

template <class Tag, class A, class B, class C, class D>
struct detail::Evaluated<boost::multiprecision::detail::expression<Tag, A, B, C, D>> {
    using type = typename boost::multiprecision::detail::expression<Tag, A, B, C, D>::result_type;
};

} // namespace pnmodes

#include "support/restore_macros.hpp"
