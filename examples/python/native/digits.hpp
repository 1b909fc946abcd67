// The type behind digits=. Its numbers cross to and from Python as decimal text.
#pragma once

#include <algorithm>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <limits>
#include <pnmodes/multiprecision.hpp>
#include <string>

#include "python.hpp"

namespace native {

using Digits = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<130>, boost::multiprecision::et_off>;

inline std::string text_of(const Digits& x) { return x.str(0, std::ios_base::scientific); }

} // namespace native

/// The library's series and iterations stop 30 digits beyond those wanted, and so cost what these cost. The farthest
/// orbits need 60 digits in all.
template <>
struct pnmodes::scalar_traits<native::Digits> {
    static constexpr int derivative_order = 0;
    static int digits() {
        const int decimals = std::max(native::wanted_digits() + 30, 61);
        return std::min(decimals * 10 / 3 + 1, std::numeric_limits<native::Digits>::digits);
    }
};

template <>
struct nanobind::detail::type_caster<native::Digits> {
    NB_TYPE_CASTER(native::Digits, const_name("str"))

    bool from_python(handle source, std::uint8_t flags, cleanup_list* cleanup) noexcept {
        make_caster<std::string> text;
        if (!text.from_python(source, flags, cleanup)) return false;
        try {
            value = native::Digits(text.value);
            return true;
        } catch (const std::exception&) {
            return false;
        }
    }

    static handle from_cpp(const native::Digits& x, rv_policy, cleanup_list*) noexcept {
        return PyUnicode_FromString(native::text_of(x).c_str());
    }
};

template <>
struct nanobind::detail::type_caster<std::complex<native::Digits>> {
    NB_TYPE_CASTER(std::complex<native::Digits>, const_name("tuple[str, str]"))

    static handle from_cpp(const Value& z, rv_policy, cleanup_list*) noexcept {
        return Py_BuildValue("ss", native::text_of(z.real()).c_str(), native::text_of(z.imag()).c_str());
    }
};
