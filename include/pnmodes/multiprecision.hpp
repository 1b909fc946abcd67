// Makes scalars of Boost.Multiprecision's floating-point types and of Boost.Math's autodiff variables.
// Include the header of the type itself, such as <boost/multiprecision/mpfr.hpp>, beside this one.
#pragma once

#include "support/hide_macros.hpp"

#include <boost/multiprecision/number.hpp>
#include <cstddef>
#include <limits>

#include "pnmodes.hpp"

namespace pnmodes {

template <class Backend, boost::multiprecision::expression_template_option templates>
    requires(boost::multiprecision::number_category<Backend>::value ==
             boost::multiprecision::number_kind_floating_point)
struct scalar_traits<boost::multiprecision::number<Backend, templates>> {
    using Number = boost::multiprecision::number<Backend, templates>;
    using Limits = std::numeric_limits<Number>;
    static constexpr bool variable = !Limits::is_specialized || Limits::digits == std::numeric_limits<int>::max();
    static constexpr int derivative_order = 0;

    static int digits() {
        if constexpr (variable) {
            return bits(working_digits10());
        } else {
            return Limits::radix == 2 ? Limits::digits : bits(Limits::digits10);
        }
    }

    static bool to_working_precision(Number& x)
        requires variable
    {
        const unsigned working = working_digits10();
        if (x.precision() < working) x.precision(working);
        return x.precision() == working;
    }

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

/// An autodiff variable is a polynomial of degree `order`. It has the precision of its coefficients.
template <template <class, std::size_t> class Variable, class Coefficient, std::size_t order>
    requires Scalar<Coefficient> && requires { Variable<Coefficient, order>::order_sum; }
struct scalar_traits<Variable<Coefficient, order>> {
    using Number = Variable<Coefficient, order>;
    using Inner = scalar_traits<Coefficient>;
    static constexpr int derivative_order = static_cast<int>(Number::order_sum);

    static int digits() { return Inner::digits(); }

    static bool is_zero(const Number& x) {
        bool all = true;
        for (std::size_t i = 0; i <= order; ++i) all = all && detail::is_zero(x[i]);
        return all;
    }

    static bool to_working_precision(Number& x)
        requires requires(Coefficient& c) { Inner::to_working_precision(c); }
    {
        bool all = true;
        for (std::size_t i = 0; i <= order; ++i) all = Inner::to_working_precision(coefficient(x, i)) && all;
        return all;
    }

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
