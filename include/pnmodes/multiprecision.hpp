// Makes scalars of Boost.Multiprecision's floating-point types and of Boost.Math's autodiff variables.
// Include the header of the type itself, such as <boost/multiprecision/mpfr.hpp>, beside this one.
#pragma once

#include <boost/multiprecision/number.hpp>
#include <limits>

#include "pnmodes.hpp"

namespace pnmodes {

template <class Backend, boost::multiprecision::expression_template_option templates>
    requires(boost::multiprecision::number_category<Backend>::value ==
             boost::multiprecision::number_kind_floating_point)
struct scalar_traits<boost::multiprecision::number<Backend, templates>> {
    using Number = boost::multiprecision::number<Backend, templates>;
    using Limits = std::numeric_limits<Number>;
    static constexpr bool variable = !Limits::is_specialized || Limits::digits == (std::numeric_limits<int>::max)();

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

private:
    static int bits(unsigned digits10) { return static_cast<int>(digits10 * 3.3219280948873626) + 2; }
    static unsigned working_digits10() { return Number().precision(); }
};

/// An autodiff variable has the precision of the numbers that it holds.
template <class T>
    requires requires {
        T::order_sum;
        requires Scalar<typename T::root_type>;
    }
struct scalar_traits<T> {
    static int digits() { return scalar_traits<typename T::root_type>::digits(); }
};

template <class Tag, class A, class B, class C, class D>
struct detail::Evaluated<boost::multiprecision::detail::expression<Tag, A, B, C, D>> {
    using type = typename boost::multiprecision::detail::expression<Tag, A, B, C, D>::result_type;
};

} // namespace pnmodes
