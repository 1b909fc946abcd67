// The tail factor as two polynomials in Omega, fitted to the precision of a built-in type.
#pragma once

#include <cmath>
#include <limits>
#include <span>
#include <vector>

#include "../core/tail.hpp"
#include "../math/chebyshev.hpp"

namespace pnmodes::detail {

/// f(t) / t for an f that vanishes at t = 0, as a polynomial in 2 t / reach - 1.
template <class W, class Fine, class Function>
std::vector<W> fitted_quotient(const ChebyshevFitter<Fine>& fitter, const Fine& reach, const Fine& negligible,
                               Function f) {
    const auto sample = [&](const Panel<Fine>&, const Fine& t, std::span<Fine> out) { out[0] = f(t); };
    std::vector<Fine> series = over_one_plus_x(fitter.fit(Fine(0), reach, sample).series[0]);
    for (Fine dropped(0); !series.empty() && (dropped += Fine(2) * abs(series.back())) <= negligible;)
        series.pop_back();
    std::vector<W> polynomial;
    for (const Fine& term : in_powers(series)) polynomial.push_back(static_cast<W>(Fine(term * Fine(2) / reach)));
    return polynomial;
}

/// Fits the tail factors of a model in T, for Omega up to `reach`.
template <std::floating_point T>
class TailFitter {
    using W = Wide<T>;
    using Fine = std::conditional_t<(std::numeric_limits<T>::digits == 64), DoubleDouble, W>;

public:
    /// The nearest poles are beyond Omega = +-i/2, and for each fit they set how many bits a term gains.
    explicit TailFitter(T reach)
        : reach_(reach), in_Omega_(terms(2 / static_cast<double>(reach) + 0.6), 1),
          in_square_(terms(power(1 / static_cast<double>(reach), 2) + 1.8), 1) {}

    /// (|T|^(1/l) - 1) / Omega, in powers of x = 2 Omega / reach - 1.
    [[nodiscard]] std::vector<W> root(Mode mode) const {
        return fitted_quotient<W>(in_Omega_, reach_, negligible_,
                                  [&](const Fine& Omega) { return tail_.root(mode, Omega) - Fine(1); });
    }

    /// arg T less its terms in Omega, over Omega^3, in powers of y = 2 (Omega / reach)^2 - 1.
    [[nodiscard]] std::vector<W> angle(Mode mode) const {
        const Fine digamma = digamma_of(mode);
        return fitted_quotient<W>(
            in_square_, Fine(reach_ * reach_), Fine(negligible_ / reach_),
            [&](const Fine& square) { return tail_.cubic_angle(mode, sqrt(square), digamma) / sqrt(square); });
    }

    /// The largest size of that part of arg T.
    [[nodiscard]] double angle_bound(Mode mode) const {
        return std::abs(static_cast<double>(tail_.cubic_angle(mode, reach_, digamma_of(mode))));
    }

private:
    static int terms(double gain) { return 4 + static_cast<int>(digits<T>() / std::log2(gain)); }
    static Fine digamma_of(Mode mode) { return harmonic_sum(Fine(1), 1, mode.l) - euler_gamma<Fine>(); }

    Fine reach_;
    Fine negligible_ = std::numeric_limits<T>::epsilon() / 8;
    const TailFactor<Fine>& tail_ = tail_factor<Fine>();
    ChebyshevFitter<Fine> in_Omega_, in_square_;
};

} // namespace pnmodes::detail
