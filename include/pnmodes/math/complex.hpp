// Complex arithmetic for any real type. std::complex is specified for the built-in ones alone, so it
// appears only in results.
#pragma once

#include <complex>
#include <utility>

#include "../support/scalar.hpp"

namespace pnmodes {

namespace detail {

template <class X>
struct Complex {
    X re;
    X im;

    Complex() = default;
    Complex(const X& real, const X& imaginary) : re(real), im(imaginary) {}
    Complex(X&& real, X&& imaginary) : re(std::move(real)), im(std::move(imaginary)) {}
    explicit Complex(const X& real) : re(real), im(0) {}
    explicit Complex(int real) : re(X(real)), im(0) {}

    [[gnu::always_inline]] friend Complex operator-(const Complex& a) { return {X(-a.re), X(-a.im)}; }
    [[gnu::always_inline]] friend Complex operator+(const Complex& a, const Complex& b) {
        return {X(a.re + b.re), X(a.im + b.im)};
    }
    [[gnu::always_inline]] friend Complex operator-(const Complex& a, const Complex& b) {
        return {X(a.re - b.re), X(a.im - b.im)};
    }
    [[gnu::always_inline]] friend Complex operator*(const Complex& a, const Complex& b) {
        return {X(a.re * b.re - a.im * b.im), X(a.re * b.im + a.im * b.re)};
    }
    friend Complex operator/(const Complex& a, const Complex& b) {
        const X size = one_norm(b); // keeps |b|^2 in range
        const Complex scaled = b / size;
        return a * conj(scaled) / X(norm(scaled) * size);
    }

    friend Complex operator+(const Complex& a, const X& b) { return {X(a.re + b), a.im}; }
    friend Complex operator-(const Complex& a, const X& b) { return {X(a.re - b), a.im}; }
    [[gnu::always_inline]] friend Complex operator*(const Complex& a, const X& b) { return {X(a.re * b), X(a.im * b)}; }
    friend Complex operator*(const X& a, const Complex& b) { return b * a; }
    friend Complex operator/(const Complex& a, const X& b) { return {X(a.re / b), X(a.im / b)}; }

    Complex& operator+=(const Complex& b) { return *this = *this + b; }
    friend bool operator==(const Complex& a, const Complex& b) { return a.re == b.re && a.im == b.im; }
};

template <class X>
[[gnu::always_inline]] inline Complex<X> conj(const Complex<X>& z) {
    return {z.re, X(-z.im)};
}

template <class X>
bool is_zero(const Complex<X>& z) {
    return is_zero(z.re) && is_zero(z.im);
}

template <class X>
[[gnu::always_inline]] inline Complex<X> working(const Complex<X>& stored) {
    return {X(working(stored.re)), X(working(stored.im))};
}

template <class X>
X norm(const Complex<X>& z) {
    return z.re * z.re + z.im * z.im;
}

/// |Re z| + |Im z|: a cheap measure of size.
template <class X>
[[gnu::always_inline]] inline X one_norm(const Complex<X>& z) {
    return abs(z.re) + abs(z.im);
}

/// z i^n
template <class X>
Complex<X> quarter_turns(Complex<X> z, int n) {
    for (int turn = 0; turn < (n % 4 + 4) % 4; ++turn) z = {X(-z.im), z.re};
    return z;
}

/// e^(i angle)
template <class T>
Complex<T> cis(const T& angle) {
    if constexpr (!MachineNumber<T>) { // a root costs far less than a cosine
        if (abs(angle) < T(0.75)) {
            T sine = sin(angle);
            return {T(sqrt(T(T(1) - sine * sine))), std::move(sine)};
        }
    }
    return {T(cos(angle)), T(sin(angle))};
}

template <class T>
Complex<T> exp(const Complex<T>& z) {
    return cis(z.im) * T(exp(z.re));
}

template <class T, class From>
Complex<T> complex_cast(const Complex<From>& z) {
    return {static_cast<T>(z.re), static_cast<T>(z.im)};
}

template <class T, class From>
std::complex<T> to_std(const Complex<From>& z) {
    return std::complex<T>(static_cast<T>(z.re), static_cast<T>(z.im));
}

template <class T>
Complex<T> from_std(const std::complex<T>& z) {
    return {z.real(), z.imag()};
}

} // namespace detail

/// The modulus |z|, in any scalar type. The standard library specifies its abs for the built-in types alone.
template <Scalar T>
T complex_abs(const std::complex<T>& z) {
    using namespace detail;
    const T size = one_norm(from_std(z)); // keeps |z|^2 in range
    return size == T(0) ? size : T(size * sqrt(norm(from_std(z) / size)));
}

/// The angle of z, from -pi to pi, in any scalar type.
template <Scalar T>
T complex_arg(const std::complex<T>& z) {
    using std::atan2;
    return atan2(z.imag(), z.real());
}

} // namespace pnmodes
