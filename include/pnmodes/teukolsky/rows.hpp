// The numbers of several l side by side: in lanes for double, and one at a time for any other type.
#pragma once

#include <type_traits>

#include "radial_series.hpp"

namespace pnmodes::detail {

/// How radial_width numbers are stored.
template <class T>
using Row = std::conditional_t<radial_width<T> == 1, T, Pack<T>>;

template <class R>
decltype(auto) lane(R& row, [[maybe_unused]] int i) {
    if constexpr (requires { row.numbers; }) {
        return at(row.numbers, i);
    } else {
        return (row);
    }
}

template <class X, class R>
[[gnu::always_inline]] inline Complex<X> fetch_complex(const Complex<R>& stored) {
    return {X(fetch<X>(stored.re)), X(fetch<X>(stored.im))};
}

template <class X, class R>
[[gnu::always_inline]] inline void store(const X& value, R& row) {
    if constexpr (IsLanes<X>) {
        value.store(row.numbers.data());
    } else {
        row = value;
    }
}

template <class X, class R>
[[gnu::always_inline]] inline void store(const Complex<X>& value, Complex<R>& row) {
    store(value.re, row.re);
    store(value.im, row.im);
}

/// Calls job(std::type_identity<X>), where X is the type in which a Row<T> is worked on.
template <class T, class Job>
void on_rows(Job job) {
    if constexpr (radial_width<T> == 1) {
        job(std::type_identity<T>());
    } else {
        vectorized<32>([&](auto bytes) __attribute__((always_inline)) {
            job(std::type_identity<PackLanes<T, decltype(bytes)::value>>());
        });
    }
}

} // namespace pnmodes::detail
