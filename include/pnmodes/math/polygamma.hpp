// The polygamma functions that the horizon of a spinning hole brings into the PN series:
//   Psi_0 = psi(1 + i m a / kappa) + gamma + ln kappa,      Psi_n = psi^(n)(1 + i m a / kappa) / kappa^n.
// They stay finite as kappa goes to 0, and without spin they are 0 and (-1)^(n+1) n! zeta(n + 1).
#pragma once

#include <vector>

#include "gamma.hpp"

namespace pnmodes::detail {

/// Psi_0 to Psi_last. Psi_n / ((-1)^(n+1) n!) is the sum of kappa / Z^(n+1) over Z = kappa j + i m a for j >= 1,
/// which is taken by Euler and Maclaurin's formula beyond its first terms.
template <class T>
std::vector<Complex<T>> horizon_polygammas(const T& ma, const T& kappa, int last) {
    const int far = 3 * digits<T>() / 10 + 6 + last;
    const std::vector<T> stirling = stirling_coefficients<T>(digits<T>() / 8 + 2);
    const auto inverse = [&](int j) {
        const Complex<T> Z(T(kappa * T(j)), ma);
        return conj(Z) / norm(Z);
    };
    const Complex<T> edge = inverse(far);
    const Complex<T> step = edge * kappa;

    std::vector<Complex<T>> sums;
    for (int n = 0; n <= last; ++n) {
        Complex<T> tail = step / T(2);
        Complex<T> factor = step * step * T(n + 1);
        for (int k = 1; k <= length(stirling); ++k) {
            tail += factor * at(stirling, k - 1);
            factor = factor * step * step * T(T((n + 2 * k) * (n + 2 * k + 1)) / T((2 * k - 1) * 2 * k));
        }
        sums.push_back(
            n > 0 ? (tail + T(T(1) / T(n))) * power(edge, n)
                  : tail + Complex<T>(T(log(norm(edge)) / T(2) - euler_gamma<T>()), T(atan2(edge.im, edge.re))));
    }
    for (int j = far - 1; j >= 1; --j) {
        const Complex<T> ratio = inverse(j);
        Complex<T> term(kappa);
        for (Complex<T>& sum : sums) sum += term = term * ratio;
    }
    T factor(-1);
    for (int n = 0; n <= last; factor = factor * T(-++n)) at(sums, n) = at(sums, n) * factor;
    return sums;
}

} // namespace pnmodes::detail
