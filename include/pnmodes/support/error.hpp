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
#include <utility>

#include "scalar.hpp"

namespace pnmodes {

/// The two parts of an error's message: the function and the reason. The library's errors are standard exceptions, and
/// can be caught as this class too, but for those of Rational and of the exact arithmetic inside a derivation.
class error_report {
public:
    /// Takes the function's name without `pnmodes::`.
    error_report(std::string function, std::string reason)
        : function_(std::move(function)), reason_(std::move(reason)) {}

    /// The name of the function or class that refused, without `pnmodes::`.
    [[nodiscard]] const std::string& function() const { return function_; }

    /// What went wrong, in words.
    [[nodiscard]] const std::string& reason() const { return reason_; }

    /// The whole message, "pnmodes::function: reason", which is also the exception's what().
    [[nodiscard]] std::string message() const { return "pnmodes::" + function_ + ": " + reason_; }

private:
    std::string function_, reason_;
};

/// Thrown when one argument or option is out of its range, or conflicts with another. It is a std::domain_error.
class argument_error : public error_report, public std::domain_error {
public:
    /// The argument at fault, for a caller that words its own message.
    struct Argument {
        std::string name;                      ///< The name of the parameter or option.
        std::optional<long double> value = {}; ///< Its value, if it is a number.
        std::string range = {};                ///< The valid range in words; empty for a conflict.
        std::optional<std::size_t> index = {}; ///< Its place, if it is an element of an array.
    };

    /// If the argument has an index, the reason gains ", at index" and that number.
    argument_error(const std::string& function, const std::string& reason, Argument argument)
        : error_report(function, argument.index ? reason + ", at index " + std::to_string(*argument.index) : reason),
          std::domain_error(message()), argument_(std::move(argument)), reason_without_index_(reason) {}

    /// The name, the value and the valid range of the argument at fault.
    [[nodiscard]] const Argument& argument() const { return argument_; }

    /// A copy of this error that blames the element `index` of an array.
    [[nodiscard]] argument_error at_index(std::size_t index) const {
        return {function(), reason_without_index_, {argument_.name, argument_.value, argument_.range, index}};
    }

private:
    Argument argument_;
    std::string reason_without_index_;
};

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

    [[nodiscard]] std::optional<long double> number() const {
        return words_ == nullptr ? std::optional(number_) : std::nullopt;
    }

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

template <class Error>
struct Reported : error_report, Error {
    Reported(const char* name, std::string why) : error_report(name, std::move(why)), Error(message()) {}
};

template <class Error = std::domain_error>
[[noreturn]] void fail(const char* function, std::initializer_list<Text> reason) {
    throw Reported<Error>(function, Text::join(reason));
}

inline argument_error out_of_range(const char* function, const char* name, Text value,
                                   std::initializer_list<Text> range) {
    const std::string valid = Text::join(range);
    return {function,
            Text::join({name, " = ", value, " is outside the valid range ", valid.c_str()}),
            {name, value.number(), valid}};
}

[[noreturn]] inline void refuse(const char* function, const char* name, Text value, std::initializer_list<Text> range) {
    throw out_of_range(function, name, value, range);
}

/// For an argument that does not go with the others.
[[noreturn]] inline void refuse_conflict(const char* function, const char* name, std::initializer_list<Text> reason) {
    throw argument_error(function, Text::join(reason), {name});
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
            refuse_conflict(function, name,
                            {name, " = ", x, " has more precision than the ", digits<T>(),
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
