// The renormalized angular momentum nu at any frequency: a first guess on the right branch, then the secant method.
#pragma once

#include <cmath>
#include <limits>

#include "../math/constants.hpp"
#include "../math/estimate.hpp"
#include "../tables/general.hpp"
#include "mst_series.hpp"

namespace pnmodes::detail {

/// Enough terms for a_n, which falls like epsilon^|n| / |n|! once |n| is past 2l.
inline int mst_depth(int l, double epsilon, int bits) {
    int n = 0;
    for (double gained = 0; gained < bits;) gained += std::log2(++n / epsilon);
    return 2 * l + 8 + static_cast<int>(6 * epsilon) + n;
}

template <class T, class From>
MstParameters<Complex<T>> parameters_in(const MstParameters<Complex<From>>& parameters) {
    return parameters.converted([](const Complex<From>& z) { return complex_cast<T>(z); });
}

/// An offset with cos 2 pi offset = cos 2 pi nu, roughly. By Hill's argument the determinant of the recurrence, with
/// row n divided by (n + nu + 1/2)^2, is (cos 2 pi nu - cos 2 pi nu_true) / (2 cos^2 pi nu). It is taken at nu = 1/4.
template <class T>
Complex<double> hill_offset(int l, const MstParameters<Complex<T>>& parameters) {
    const MstRecurrence<Complex<T>> rows{parameters, l, 0, Complex<T>(T(0.25))};
    const auto [x, y, kappa, lambda_second_order] = parameters_in<double>(parameters);
    const double epsilon = x.im;
    const int reach = 60 * (l + static_cast<int>(epsilon) + 2);
    T determinant(1);
    T previous(0);
    for (int n = -reach; n <= reach; ++n) {
        const T coupling = (rows.alpha(n - 1) * rows.gamma(n)).re / T(power(n - 0.25, 2));
        previous = std::exchange(determinant,
                                 T((rows.beta(n).re * determinant - coupling * previous) / T(power(n + 0.75, 2))));
    }
    // The rows left out are 1 + c/n^2 + ...
    const double c =
        epsilon * (epsilon + y.im) - power(epsilon * kappa.re / 2, 2) - 2.25 - static_cast<double>(rows.lambda().re);
    const double rest = std::exp(c / (reach + 1.25) + c / (reach - 0.25) - c * c / (3 * power(1.0 * reach, 3)));
    const double cosine = -static_cast<double>(determinant) * rest;

    const double turn = 2 * pi<double>();
    if (std::abs(cosine) <= 1) return Complex<double>(-std::acos(cosine) / turn);
    return {cosine < 0 ? -0.5 : 0.0, std::acosh(std::abs(cosine)) / turn};
}

/// The roots are all of nu + k and -nu - 1 + k. The one that continues nu = l has its largest a_n near n = 0,
/// and is known by its defect being the least sensitive to an error in the guess. The work is done in T.
template <class T>
MstRecurrence<Complex<double>> guess_nu(int l, const MstParameters<Complex<T>>& parameters) {
    const auto epsilon = static_cast<double>(parameters.x.im);
    const double low_frequency = tables::nu2(l).to<double>() * epsilon * epsilon;
    MstRecurrence<Complex<double>> best{parameters_in<double>(parameters), l, l, Complex<double>(low_frequency)};
    if (low_frequency > -0.02) return best;

    const Complex<double> offset = hill_offset<T>(l, parameters);
    const int depth = mst_depth(l, epsilon, digits<double>());
    double least = std::numeric_limits<double>::max();
    for (int whole = l; whole >= 0 && whole >= l - 2 * epsilon; --whole) {
        for (const Complex<double>& candidate : {offset, -conj(offset)}) {
            if (whole == l && candidate.re > 0) continue;
            const MstSeries<Complex<T>> series({parameters, l, whole, complex_cast<T>(candidate)}, depth,
                                               Complex<T>(0));
            const double size = static_cast<double>(one_norm(series.defect())) / (2 * whole + 1);
            if (size < least) {
                least = size;
                best.whole = whole;
                best.offset = candidate;
            }
        }
    }
    return best;
}

/// The recurrence for the true nu, with the error of its offset.
template <class T>
MstRecurrence<Estimate<T>> find_nu(int l, const MstParameters<Estimate<T>>& estimated) {
    const auto parameters = estimated.converted([](const Estimate<T>& z) { return z.value; });
    const T& epsilon = parameters.x.im;
    const auto size = static_cast<double>(epsilon);
    // The determinant cancels at large epsilon.
    const auto rough = size < 4 ? guess_nu(l, parameters_in<double>(parameters)) : guess_nu(l, parameters);
    const int whole = rough.whole;
    const int depth = mst_depth(l, size, digits<T>());
    const auto defect = [&](const Complex<T>& offset) {
        return MstSeries<Complex<T>>({parameters, l, whole, offset}, depth, Complex<T>(0)).defect();
    };

    const Complex<double> guess = rough.offset;
    Complex<T> offset = complex_cast<T>(guess);
    Complex<T> change = complex_cast<T>(guess.im == 0 ? guess * 1e-5 : Complex<double>(0, 1e-5));
    Complex<T> value = defect(offset);
    Complex<T> slope(1);
    const T close = sqrt(detail::epsilon<T>()) * one_norm(offset); // nearer than this, a secant is only noise
    for (int iteration = 0, settled = 0; iteration < 60 && settled < 4 + 2 * derivative_order<T>(); ++iteration) {
        offset = offset + change;
        const Complex<T> next = defect(offset);
        if (iteration == 0 || one_norm(change) > close) {
            slope = (next - value) / change;
        } else {
            ++settled;
        }
        value = next;
        change = -(value / slope);
        if (guess.im == 0) change.im = T(0);
    }

    if (!(one_norm(complex_cast<double>(offset) - guess) < 0.03)) { // the secant has strayed, perhaps to a pole
        fail<accuracy_error>("MstSolution", {"nu for l = ", l, " and omega = ", T(epsilon / 2),
                                             " cannot be found in this type; use a wider one, or Teukolsky"});
    }

    // The defect is beta_0 less a number as large, and the rounding of the two limits the root.
    const MstSeries<Estimate<T>> series({estimated, l, whole, Estimate<T>(offset)}, depth, Estimate<T>(0));
    const T reference = one_norm(slope * offset);
    long double noise = 0;
    for (const Estimate<T>& term : series.defect_terms()) noise += term.variance_beside(reference);
    const long double unsettled = Estimate<T>(change / detail::epsilon<T>(), 1).variance_beside(one_norm(offset));
    return {estimated, l, whole, Estimate<T>(offset, 1 + noise + unsettled)};
}

} // namespace pnmodes::detail
