// Which types are scalars, and the little that the library needs to know about them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <type_traits>
#include <vector>

#include "double_double.hpp"

namespace pnmodes {

/// Specialize this to make T a scalar. A specialization needs one member, `static int digits()`: the precision now in
/// use, in bits. docs/scalars.md lists the optional ones, for types that carry derivatives or a precision of their own.
template <class T>
struct scalar_traits {};

/// Makes scalars of float, double and long double.
template <std::floating_point T>
struct scalar_traits<T> {
    static constexpr int derivative_order = 0; ///< They carry no derivatives.

    /// The bits of the significand: 53 for double.
    static constexpr int digits() { return std::numeric_limits<T>::digits; }
};

/// Makes a scalar of the pair of doubles that the library uses internally for guard digits.
template <>
struct scalar_traits<detail::DoubleDouble> {
    static constexpr int derivative_order = 0; ///< It carries no derivatives.

    /// The bits of the two significands together.
    static constexpr int digits() { return detail::DoubleDouble::digits; }
};

/// A real number type in which the library can work, which is one with a specialization of scalar_traits.
template <class T>
concept Scalar = requires {
    { scalar_traits<T>::digits() } -> std::convertible_to<int>;
};

namespace detail {

using std::abs, std::atan2, std::cos, std::exp, std::log, std::sin, std::sqrt;

/// The type that an expression template stands for.
template <class X>
struct Evaluated {
    using type = X;
};

template <class T>
struct Supported {
    static_assert(Scalar<T>, "pnmodes: this type is not a scalar. Use float, double or long double; include "
                             "<pnmodes/multiprecision.hpp> for Boost's types; or specialize pnmodes::scalar_traits.");
    using type = T;
};

/// The scalar in which a function of an argument of type X works.
template <class X>
using ScalarOf = typename Supported<typename Evaluated<X>::type>::type;

/// The types whose precision is fixed by the hardware.
template <class T>
concept MachineNumber = std::floating_point<T> || std::same_as<T, DoubleDouble>;

/// Wider than double, which long double is not on Apple's processors.
using Extended = std::conditional_t<(std::numeric_limits<long double>::digits >= 64), long double, DoubleDouble>;

/// The type in which coefficients are prepared before they are rounded, once, to T.
template <class T>
using Wide = std::conditional_t<std::floating_point<T>, Extended, T>;

/// The highest derivative that T carries. A type that does not say may carry some.
template <class T>
constexpr int derivative_order() {
    if constexpr (requires { scalar_traits<T>::derivative_order; }) {
        return scalar_traits<T>::derivative_order;
    } else {
        return 4;
    }
}

/// A number that is its value and nothing more.
template <class T>
concept Plain = derivative_order<T>() == 0;

/// Whether x is known to vanish with all its derivatives, so that a term may be dropped.
template <class T>
bool is_zero(const T& x) {
    if constexpr (requires { scalar_traits<T>::is_zero(x); }) {
        return scalar_traits<T>::is_zero(x);
    } else {
        return Plain<T> && x == T(0);
    }
}

/// A stored number, at no more than the precision now in use. Boost 1.74 raises the precision of the whole process
/// while it works with a finer number, which other threads would see.
template <class T>
[[gnu::always_inline]] inline decltype(auto) working(const T& stored) {
    if constexpr (requires(T& x) { scalar_traits<T>::narrow(x); }) {
        T narrowed = stored;
        scalar_traits<T>::narrow(narrowed);
        return narrowed;
    } else {
        return stored;
    }
}

/// A stored number as an X, which may be lanes, at no more than the precision now in use.
template <class X, class Stored>
[[gnu::always_inline]] inline decltype(auto) fetch(const Stored& stored) {
    if constexpr (std::same_as<X, Stored>) {
        return working(stored);
    } else {
        return X(stored);
    }
}

/// The types that vector instructions hold.
template <class T>
concept Vectorizable = std::same_as<T, float> || std::same_as<T, double>;

template <class T>
int digits() {
    return scalar_traits<T>::digits();
}

/// x^n for n >= 0, by squaring.
template <class X>
[[gnu::always_inline]] inline X power(const X& base, int n) {
    X x = base;
    X result = n % 2 != 0 ? x : X(1);
    for (n /= 2; n > 0; n /= 2) {
        x = x * x;
        if (n % 2 != 0) result = result * x;
    }
    return result;
}

template <class T>
T epsilon() {
    return power(T(0.5), digits<T>() - 1);
}

template <class T>
T fraction(int numerator, int denominator) {
    return T(numerator) / T(denominator);
}

/// (-1)^n
constexpr int alternating(int n) { return n % 2 == 0 ? 1 : -1; }

constexpr int magnitude(int n) { return n < 0 ? -n : n; }

/// Element i of a container. Degrees, orders and powers are ints throughout.
template <class Container>
constexpr decltype(auto) at(Container&& container, int i) {
    return container[static_cast<std::size_t>(i)];
}

template <class Container>
constexpr int length(const Container& container) {
    return static_cast<int>(container.size());
}

/// Room for `size` <= Capacity values: uninitialized on the stack for plain types, and on the heap for the rest.
template <class X, int Capacity>
class Scratch {
public:
    explicit Scratch(int size) {
        if constexpr (!on_stack) values_.resize(static_cast<std::size_t>(size));
    }
    X& operator[](int i) { return at(values_, i); }
    const X& operator[](int i) const { return at(values_, i); }

private:
    static constexpr bool on_stack = std::is_trivially_default_constructible_v<X>;
    std::conditional_t<on_stack, std::array<X, std::size_t{Capacity}>, std::vector<X>> values_;
};

/// Sets powers[k] = x^k for 1 <= k <= last, each from its two halves, which keeps the chain of products short.
template <class X, int Capacity>
[[gnu::always_inline]] inline void fill_powers(Scratch<X, Capacity>& powers, const X& x, int last) {
    powers[1] = x;
    for (int k = 2; k <= last; ++k) powers[k] = powers[k / 2] * powers[k - k / 2];
}

} // namespace detail
} // namespace pnmodes
