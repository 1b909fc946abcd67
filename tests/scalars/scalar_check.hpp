// Compares the closed forms in one type with the same in many more digits.
#pragma once

#include <sstream>

#include "../support/real.hpp"

template <class T>
Real widened(const T& x) {
    if constexpr (std::floating_point<T>) {
        return Real(static_cast<long double>(x));
    } else {
        return Real(x.str(0, std::ios_base::scientific));
    }
}

template <class T>
void check_scalar() {
    using namespace pnmodes;
    const auto epsilon = static_cast<long double>(detail::epsilon<T>());
    const auto results = []<class U>(const U& v) {
        const Factorized<U> model({.l_max = 3});
        const std::complex<U> taylor = h(3, -2, v, 0.5);
        const std::complex<U> factorized = model.mode(3, 3, v, U(2));
        return std::vector<U>{
            taylor.real(), taylor.imag(), factorized.real(), factorized.imag(),
            model.flux(v), rho(2, 2, v),  psi(4, 3, v),      Waveform(model, {.theta = U(0.75)})(v, U(2)).plus};
    };
    const std::vector<T> got = results(T(0.3125));
    use_digits(static_cast<unsigned>(detail::digits<T>()) / 3 + 20);
    const std::vector<Real> want = results(Real(0.3125));
    for (std::size_t i = 0; i < got.size(); ++i) {
        CAPTURE(i);
        const Real scale = i < 4 ? Real(abs(want[i]) + abs(want[i ^ 1U])) : Real(abs(want[i]));
        CHECK(error_beside(widened(got[i]), want[i], scale) < 16 * epsilon);
    }
}
