// Which types are scalars, and the little that the library needs to know about them.
#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <type_traits>

#include "list.hpp"

namespace pnmodes {

/// Makes T a scalar. A specialization needs one member, `static int digits()`: the precision now in use, in bits.
/// A type whose values carry a precision of their own adds `static bool to_working_precision(T&)`, which
/// widens the value to digits(), or returns false if it has more.
template <class T>
struct scalar_traits {};

template <std::floating_point T>
struct scalar_traits<T> {
    static constexpr int digits() { return std::numeric_limits<T>::digits; }
};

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

/// The type in which coefficients are prepared before they are rounded, once, to T.
template <class T>
using Wide = std::conditional_t<std::floating_point<T>, long double, T>;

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

/// Unlike std::max and std::min, these survive a user's macros.
template <class X>
constexpr X larger(const X& a, const std::type_identity_t<X>& b) {
    return a < b ? b : a;
}

template <class X>
constexpr X smaller(const X& a, const std::type_identity_t<X>& b) {
    return b < a ? b : a;
}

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
    std::conditional_t<on_stack, std::array<X, std::size_t{Capacity}>, List<X>> values_;
};

/// Sets powers[k] = x^k for 1 <= k <= last, each from its two halves, which keeps the chain of products short.
template <class X, int Capacity>
[[gnu::always_inline]] inline void fill_powers(Scratch<X, Capacity>& powers, const X& x, int last) {
    powers[1] = x;
    for (int k = 2; k <= last; ++k) powers[k] = powers[k / 2] * powers[k - k / 2];
}

} // namespace detail
} // namespace pnmodes
