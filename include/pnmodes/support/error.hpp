// How the library refuses: every message names the function, the value and the valid range.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <initializer_list>
#include <optional>
#include <stdexcept>
#include <string>

#include "scalar.hpp"

namespace pnmodes {

/// Thrown when the arguments are valid, but the method cannot reach its accuracy in this scalar type.
class accuracy_error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

namespace detail {

/// A piece of a message: words or a number.
class Text {
public:
    constexpr Text(const char* words) : words_(words) {}
    template <class Number>
    constexpr Text(const Number& number)
        requires(Scalar<Number> || std::integral<Number>)
        : number_(static_cast<std::conditional_t<std::is_arithmetic_v<Number>, long double, double>>(number)) {}

    /// The pieces, one after another.
    static std::string join(std::initializer_list<Text> pieces) {
        std::string joined;
        for (const Text& piece : pieces) {
            std::array<char, 32> number{};
            if (piece.words_ == nullptr && sizeof(long double) > sizeof(double)) {
                std::snprintf(number.data(), number.size(), "%.15Lg", piece.number_);
            } else if (piece.words_ == nullptr) {
                std::snprintf(number.data(), number.size(), "%.15g", static_cast<double>(piece.number_));
            }
            joined += piece.words_ == nullptr ? number.data() : piece.words_;
        }
        return joined;
    }

private:
    const char* words_ = nullptr;
    long double number_ = 0;
};

template <class Error = std::domain_error>
[[noreturn]] void fail(const char* function, std::initializer_list<Text> message) {
    throw Error(Text::join({"pnmodes::", function, ": ", Text::join(message).c_str()}));
}

[[noreturn]] inline void refuse(const char* function, const char* name, Text value, std::initializer_list<Text> range) {
    fail(function, {name, " = ", value, " is outside the valid range ", Text::join(range).c_str()});
}

template <class T>
bool is_finite(const T& x) {
    if constexpr (Vectorizable<T>) { // by its bits, since -ffast-math takes std::isfinite for granted
        using Bits = std::conditional_t<std::same_as<T, double>, std::uint64_t, std::uint32_t>;
        constexpr auto exponent = static_cast<Bits>(std::same_as<T, double> ? 0x7ffULL << 52U : 0xffULL << 23U);
        return (std::bit_cast<Bits>(x) & exponent) != exponent;
    } else if constexpr (MachineNumber<T>) {
        return std::isfinite(static_cast<long double>(x));
    } else {
        const T zero = x * T(0); // NaN for an infinity too
        return zero == T(0);
    }
}

/// A finite argument, at the precision now in use.
template <class T>
T checked_finite(const char* function, const char* name, T x) {
    if (!is_finite(x)) refuse(function, name, x, {"of finite numbers"});
    if constexpr (requires { scalar_traits<T>::to_working_precision(x); }) {
        if (!scalar_traits<T>::to_working_precision(x)) {
            fail(function, {name, " = ", x, " has more precision than the ", digits<T>(),
                            " bits now in use; raise the type's default precision"});
        }
    }
    return x;
}

template <class T>
T checked_positive(const char* function, const char* name, const T& x) {
    if (!is_finite(x) || !(x > T(0))) refuse(function, name, x, {"0 < ", name, " < infinity"});
    return checked_finite(function, name, x);
}

template <class T>
T checked_tolerance(const char* function, const T& tolerance) {
    const T finest = T(16) * epsilon<T>();
    if (!(tolerance >= finest && tolerance < T(1)))
        refuse(function, "tolerance", tolerance, {"16 epsilon = ", finest, " <= tolerance < 1"});
    return working(tolerance);
}

/// The caller's tolerance, or else the usual one, which is no finer than so many epsilons.
template <class T>
T tolerance_or(const char* function, const std::optional<T>& given, double usual, int epsilons) {
    if (given) return checked_tolerance(function, *given);
    return std::max(T(usual), T(T(epsilons) * epsilon<T>()));
}

inline void check_size(const char* function, const char* name, std::size_t size, std::size_t needed) {
    if (size != needed)
        fail<std::invalid_argument>(function, {name, " has ", size, " elements, and must have ", needed});
}

/// Remembers the precision at which an object rounded its coefficients, since some types change theirs at run time.
template <class T>
class Precision {
public:
    void check(const char* function) const {
        if (!MachineNumber<T> && now() > digits_) {
            fail(function,
                 {"this object was built at ", digits_, " bits, and ", now(), " are now in use; build it again"});
        }
    }

    /// Whether the object has more digits than are now in use.
    [[nodiscard]] bool is_finer() const { return digits_ > now(); }

private:
    static int now() {
        if constexpr (Scalar<T>) {
            return digits<T>();
        } else {
            return 0;
        }
    }

    int digits_ = now();
};

} // namespace detail
} // namespace pnmodes
