// SI quantities, as types that do not convert to one another, and the constants of nature.
#pragma once

#include "../math/rational.hpp"

namespace pnmodes {

template <class T>
struct Seconds {
    T value;
};
template <class T>
struct Hertz {
    T value;
};
template <class T>
struct SolarMasses {
    T value;
};
template <class T>
struct Megaparsecs {
    T value;
};

template <class T>
Seconds(T) -> Seconds<T>;
template <class T>
Hertz(T) -> Hertz<T>;
template <class T>
SolarMasses(T) -> SolarMasses<T>;
template <class T>
Megaparsecs(T) -> Megaparsecs<T>;

/// The constants are LAL's, taken as exact decimals.
namespace constants {

inline constexpr Rational solar_mass_in_seconds =
    Rational(4925490947641267, 1000000000000000) / 1000000; // G M_sun / c^3
inline constexpr Rational parsec_in_metres = 30856775814913670;
inline constexpr Rational speed_of_light = 299792458;
inline constexpr Rational year_in_seconds = 31557600;

} // namespace constants

/// Julian years.
template <class X, class T = detail::ScalarOf<X>>
Seconds<T> years(const X& count) {
    return {T(T(count) * constants::year_in_seconds.to<T>())};
}

} // namespace pnmodes
