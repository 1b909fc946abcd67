// SI quantities, as types that do not convert to one another, and the constants of nature.
#pragma once

#include "../math/rational.hpp"

namespace pnmodes {

/// A time in seconds, such as Seconds{10.0}. A bare number is a time in units of M.
template <class T>
struct Seconds {
    T value; ///< In seconds.
};

/// A frequency in cycles per second, such as Hertz{20.0}.
template <class T>
struct Hertz {
    T value; ///< In hertz.
};

/// A mass in solar masses, such as SolarMasses{1e6}.
template <class T>
struct SolarMasses {
    T value; ///< In solar masses.
};

/// A distance in megaparsecs, such as Megaparsecs{400.0}.
template <class T>
struct Megaparsecs {
    T value; ///< In megaparsecs.
};

template <class T>
Seconds(T) -> Seconds<T>;
template <class T>
Hertz(T) -> Hertz<T>;
template <class T>
SolarMasses(T) -> SolarMasses<T>;
template <class T>
Megaparsecs(T) -> Megaparsecs<T>;

/// The constants of nature, with the values of LALSuite taken as exact decimals. `to<T>()` rounds one to a scalar.
namespace constants {

/// G M_sun / c^3, in seconds.
inline constexpr Rational solar_mass_in_seconds = Rational(4925490947641267, 1000000000000000) / 1000000;

inline constexpr Rational parsec_in_metres = 30856775814913670; ///< One parsec.
inline constexpr Rational speed_of_light = 299792458;           ///< In metres per second.
inline constexpr Rational year_in_seconds = 31557600;           ///< The Julian year, of 365.25 days.

} // namespace constants

/// A number of Julian years, of 365.25 days each, in seconds.
template <class X, class T = detail::ScalarOf<X>>
Seconds<T> years(const X& count) {
    return {T(T(count) * constants::year_in_seconds.to<T>())};
}

} // namespace pnmodes
