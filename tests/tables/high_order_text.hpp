// Writes the rows of include/pnmodes/tables/high_order.hpp from the exact derivation.
#pragma once

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/gmp.hpp>
#include <pnmodes/derive.hpp>
#include <pnmodes/tables/encoding.hpp>
#include <span>
#include <string>
#include <vector>

namespace high_order_text {

using Real = boost::multiprecision::cpp_bin_float_50;

struct Row {
    std::string rho, delta, horizon_flux;
};

inline std::string encode(const pnmodes::Series<Real>& series) {
    using namespace pnmodes::tables::detail;
    std::string text;
    series.for_each([&](int v_power, int lnv_power, const Real& coefficient) {
        int exponent = 0;
        Real mantissa = frexp(abs(coefficient), &exponent);
        exponent += exponent_offset;
        for (const int digit : {v_power, 2 * lnv_power + (coefficient < 0 ? 1 : 0), exponent / 64, exponent % 64}) {
            text += encode_digit(digit);
        }
        for (int i = 0; i < mantissa_digits; ++i) {
            mantissa *= 64;
            const int digit = static_cast<int>(floor(mantissa));
            text += encode_digit(digit);
            mantissa -= digit;
        }
    });
    return text;
}

inline std::vector<Row> rows(std::span<const pnmodes::Mode> modes) {
    using namespace pnmodes::detail;
    const pnmodes::Derivation<boost::multiprecision::mpq_rational> derivation;
    const auto rho = model_series<Real, Part::rho>(derivation, modes, pnmodes::pn(22));
    const auto delta = model_series<Real, Part::delta>(derivation, modes, pnmodes::pn(22));
    const auto horizon = model_series<Real, Part::horizon_flux>(derivation, modes, pnmodes::pn(22));
    std::vector<Row> result;
    result.reserve(modes.size());
    for (std::size_t i = 0; i < modes.size(); ++i)
        result.push_back({encode(rho[i]), encode(delta[i]), encode(horizon[i])});
    return result;
}

} // namespace high_order_text
