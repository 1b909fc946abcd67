// Binds a function of numbers for one set of them, and in double for flat arrays of them too.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <pnmodes/support/interrupt.hpp>
#include <stdexcept>
#include <type_traits>

#include "python.hpp"

namespace native {

/// A number is an array of one part. A result of several parts is an array already.
template <class X>
std::array<X, 1> parts_of(const X& number) {
    return {number};
}

template <class X, std::size_t count>
std::array<X, count> parts_of(const std::array<X, count>& parts) {
    return parts;
}

/// An argument that is the same for every element, such as the model.
template <class Argument>
struct Column {
    using type = Argument;
    static std::size_t size(Argument) { return 0; }
    // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter)
    static Argument at(Argument argument, std::size_t) { return argument; }
};

/// A number comes as an array, of any stride.
template <class Argument>
    requires std::is_arithmetic_v<Argument>
struct Column<Argument> {
    using type = const nb::ndarray<const Argument, nb::ndim<1>, nb::device::cpu>&;
    static std::size_t size(type array) { return array.size(); }
    static Argument at(type array, std::size_t i) { return array(i); }
};

/// One row for each part of the result. Python has broadcast the arrays to one size.
template <class Result, class... Arguments>
auto over_arrays(Result (*function)(Arguments...), typename Column<Arguments>::type... columns) {
    using Parts = decltype(parts_of(std::declval<Result>()));
    using X = typename Parts::value_type;
    constexpr std::size_t rows = std::tuple_size_v<Parts>;
    const std::size_t size = std::max({Column<Arguments>::size(columns)...});
    if (((std::is_arithmetic_v<Arguments> && Column<Arguments>::size(columns) != size) || ...))
        throw std::invalid_argument("pnmodes: the arrays differ in size");

    X* const out = new X[rows * size];
    const nb::capsule owner(out, [](void* data) noexcept { delete[] static_cast<X*>(data); });
    unlocked([&] {
        for (std::size_t i = 0; i < size; ++i) {
            if (i % 256 == 0) pnmodes::detail::poll_interrupt();
            const Parts parts = parts_of(function(Column<Arguments>::at(columns, i)...));
            for (std::size_t row = 0; row < rows; ++row) out[row * size + i] = parts[row];
        }
    });
    return nb::ndarray<nb::numpy, X, nb::ndim<2>>(out, {rows, size}, owner);
}

/// `scope` is a module or a class. The function takes its numbers by value, and Python gets the parts of its result.
/// As a pointer, it shares this code with the others of its signature.
template <class Scope, class Result, class... Arguments>
void def_elementwise(Scope& scope, const char* name, Result (*function)(Arguments...)) {
    scope.def(name, [function](Arguments... arguments) {
        return unlocked([&] { return parts_of(function(arguments...)); });
    });
    if constexpr ((std::is_same_v<Arguments, double> || ...)) {
        scope.def(name, [function](typename Column<Arguments>::type... columns) {
            return over_arrays(function, columns...);
        });
    }
}

} // namespace native
