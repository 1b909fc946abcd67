// The paper's MST solution of the homogeneous Teukolsky equation (Section III), in numbers and with spin.
#pragma once

#include <cmath>
#include <complex>
#include <memory>
#include <optional>
#include <type_traits>

#include "mst_amplitudes.hpp"

namespace pnmodes {

/// A solution R of the radial Teukolsky equation at one radius, with its derivatives.
template <class T>
struct Radial {
    std::complex<T> value;  ///< The value R(r).
    std::complex<T> first;  ///< The first derivative, dR/dr.
    std::complex<T> second; ///< The second derivative, d^2R/dr^2.
};

/// Chooses one of the two series of Coulomb wave functions in an MstSolution.
enum class MstBranch {
    nu,              ///< The series for the renormalized angular momentum nu.
    minus_nu_minus_1 ///< The series with -nu - 1 in the place of nu.
};

namespace detail {

inline constexpr const char* mst_name = "MstSolution";
inline constexpr int mst_epsilons = 4096;

template <class T>
T checked_mst_frequency(const T& omega) {
    if (!(omega > T(0)) || !(static_cast<double>(omega) >= 0.99e-90 && omega <= T(50)))
        refuse(mst_name, "omega", omega, {"1e-90 <= omega <= 50"});
    return checked_finite(mst_name, "omega", omega);
}

/// The Coulomb series converge outside the horizon, but too slowly close to it.
template <class T>
T checked_mst_radius(const T& r, const T& spin) {
    const T least = T(1) + T(1.5) * kappa_of(spin);
    if (!(r >= least)) refuse(mst_name, "r", r, {"r >= ", least});
    return checked_finite(mst_name, "r", r);
}

template <class W>
Spheroidal<W> spheroidal_of(Mode mode, const W& c) {
    SpheroidalSolver<W> solver(-2, mode.m, checked_spheroidicity(mst_name, mode.l, c));
    return solver.solve(mode.l, solver.reach(mode.l));
}

/// The number, if its estimated error is within the tolerance.
template <class T, class W>
std::complex<T> mst_result(const char* quantity, const Estimate<W>& estimate, int l, const W& omega,
                           const T& tolerance) {
    const long double epsilons = 3 * std::sqrt(estimate.variance);
    if (!is_finite(estimate.size()) || !(epsilons <= static_cast<long double>(W(W(tolerance) / epsilon<W>())))) {
        fail<accuracy_error>(mst_name, {quantity, " for l = ", l, " and omega = ", omega, " loses ",
                                        std::ceil(std::log10(static_cast<double>(epsilons))),
                                        " digits, and misses the tolerance ", tolerance,
                                        "; use a wider type with this tolerance, or Teukolsky"});
    }
    if (!is_finite(static_cast<T>(estimate.size())))
        fail<std::overflow_error>(mst_name,
                                  {quantity, " for l = ", l, " and omega = ", omega, " is too large for this type"});
    return to_std<T>(estimate.value);
}

} // namespace detail

/// The solution of the homogeneous Teukolsky equation by Mano, Suzuki and Takasugi, as in the paper's Section III.
///
/// Its series cancel at high l, high frequency and large omega r. So each result estimates its own rounding error, and
/// throws accuracy_error if that is above the relative tolerance, which by default is 4096 epsilons of T.
template <class T>
class MstSolution {
    using W = detail::Wide<typename detail::Supported<T>::type>;
    using Amplitudes = detail::MstAmplitudes<W>;
    using E = typename Amplitudes::E;
    using Expansion = typename Amplitudes::Expansion;

public:
    /// The solution without spin, where m plays no part. It needs 1e-90 <= omega <= 50, in units of 1/M.
    MstSolution(int l, const T& omega, const std::optional<T>& tolerance = {})
        : MstSolution(Mode{l, 0}, omega, T(0), tolerance) {}

    /// The solution with spin. It needs 1e-90 <= omega <= 50, in units of 1/M, and |spin omega| <= l.
    MstSolution(Mode mode, const T& omega, const T& spin, const std::optional<T>& tolerance = {})
        : mode_{detail::checked_mode(name, mode.l, mode.m).l, mode.m}, omega_(detail::checked_mst_frequency(omega)),
          spin_(detail::checked_spin(name, spin)),
          tolerance_(detail::tolerance_or(name, tolerance, 0, detail::mst_epsilons)), amplitudes_(solve()) {}

    /// The renormalized angular momentum. It falls from l as omega rises. Where it is complex, it is k/2 + iy with a
    /// whole k and y > 0.
    [[nodiscard]] std::complex<T> nu() const { return result("nu", amplitudes()->series().nu()); }

    /// The difference nu - l, which keeps its digits at low frequency, where nu rounds to l.
    [[nodiscard]] std::complex<T> nu_minus_l() const { return result("nu", amplitudes()->series().nu(-mode_.l)); }

    /// The coefficient a_n of the series for nu, with a_0 = 1 and |n| <= 1000. That for -nu - 1 is a(-n).
    [[nodiscard]] std::complex<T> a(int n) const {
        if (n < -1000 || n > 1000) detail::refuse("MstSolution::a", "n", n, {"|n| <= 1000"});
        const auto mst = amplitudes();
        const Expansion deep = mst->with_depth(detail::length(mst->series().up) + detail::magnitude(n));
        E found(1);
        deep.for_each_term(
            n > 0 ? 1 : -1, [](int) { return E(1); }, [&](int k, const E& term) { found = k == n ? term : found; });
        return result("a", found);
    }

    /// The constant K_nu or K_(-nu-1) that matches the Coulomb series to the one at the horizon. The paper's formula
    /// gives the same value for every whole N, and |N| <= 100 is allowed.
    [[nodiscard]] std::complex<T> K(MstBranch branch = MstBranch::nu, int N = 0) const {
        if (N < -100 || N > 100) detail::refuse("MstSolution::K", "N", N, {"|N| <= 100"});
        // The sums for N are those for N = 0 and nu + N.
        const auto mst = amplitudes();
        const Expansion base = of(branch, mst->series());
        detail::MstRecurrence<E> shifted = base;
        shifted.whole += N;
        E value = mst->matching_constant({shifted, detail::length(base.up) + detail::magnitude(N), E(0)});
        for (int k = std::min(N, 0); k < std::max(N, 0); ++k) {
            const E factor = Amplitudes::imaginary(W(1)) * (base.nu(k + 3) + base.x) / (base.nu(k - 1) - base.x);
            value = N > 0 ? value * factor : value / factor;
        }
        return result("K", value);
    }

    /// The Coulomb series R_C for nu or for -nu - 1. It needs r >= 1 + 1.5 sqrt(1 - a^2), which is 2.5 without spin.
    [[nodiscard]] Radial<T> R_C(const T& r, MstBranch branch = MstBranch::nu) const {
        return radial("R_C", r, [&](const Amplitudes& mst, const W& radius) {
            return mst.coulomb(of(branch, mst.series_for(radius)), radius);
        });
    }

    /// The solution R^in = K_nu R_C^nu + K_(-nu-1) R_C^(-nu-1), which is purely ingoing at the horizon. It needs
    /// r >= 1 + 1.5 sqrt(1 - a^2).
    [[nodiscard]] Radial<T> R_in(const T& r) const {
        return radial("R_in", r, [](const Amplitudes& mst, const W& radius) { return mst.ingoing(radius); });
    }

    /// The amplitude B^inc of the incident wave in R^in, which goes as e^(-i omega r*) / r far away.
    [[nodiscard]] std::complex<T> B_inc() const { return result("B_inc", amplitudes()->incident()); }
    /// The amplitude B^ref of the reflected wave in R^in, which goes as r^3 e^(i omega r*) far away.
    [[nodiscard]] std::complex<T> B_ref() const { return result("B_ref", amplitudes()->reflected()); }

    /// The amplitude B^trans of the wave that R^in sends into the horizon. It has the factor e^(i epsilon) that the
    /// paper leaves out.
    [[nodiscard]] std::complex<T> B_trans() const { return result("B_trans", amplitudes()->transmitted()); }

private:
    static constexpr const char* name = detail::mst_name;

    static Expansion of(MstBranch branch, const Expansion& series) {
        return branch == MstBranch::nu ? series : series.reflected();
    }

    [[nodiscard]] std::shared_ptr<const Amplitudes> solve() const {
        const W omega = detail::working(omega_);
        const W spin = detail::working(spin_);
        return std::make_shared<const Amplitudes>(mode_, omega, spin,
                                                  detail::spheroidal_of(mode_, W(spin * omega)).lambda_second_order);
    }

    /// At the precision now in use.
    [[nodiscard]] std::shared_ptr<const Amplitudes> amplitudes() const {
        precision_.check(name);
        return precision_.is_finer() ? solve() : amplitudes_;
    }

    template <class Solution>
    [[nodiscard]] Radial<T> radial(const char* quantity, const T& r, Solution solution) const {
        const auto mst = amplitudes();
        const W radius = detail::checked_mst_radius<T>(r, detail::working(spin_));
        const auto R = solution(*mst, radius);
        return {result(quantity, R.value), result(quantity, R.slope / Amplitudes::real(radius)),
                result(quantity, mst->second_derivative(R, radius) / Amplitudes::real(W(radius * radius)))};
    }

    [[nodiscard]] std::complex<T> result(const char* quantity, const E& estimate) const {
        using namespace detail;
        const T least = precision_.is_finer() ? T(T(mst_epsilons) * epsilon<T>()) : T(0);
        return mst_result(quantity, estimate, mode_.l, W(omega_), std::max<T>(working(tolerance_), least));
    }

    Mode mode_;
    T omega_, spin_, tolerance_;
    std::shared_ptr<const Amplitudes> amplitudes_;
    detail::Precision<T> precision_;
};

/// The braces in the paper's Z_lm = pi / (i omega r0^2 B^inc) {...}, for m > 0 and a solution R at the orbit, with
/// omega = m v^3.
template <class X, class T = detail::ScalarOf<X>>
std::complex<T> source_term(int l, int m, const X& v, const Radial<std::type_identity_t<T>>& R,
                            const std::type_identity_t<T>& spin = T(0)) {
    using namespace detail;
    using W = Wide<T>;
    using C = Complex<W>;
    constexpr const char* name = "source_term";
    const Mode mode = checked_mode(name, l, m);
    if (m <= 0) refuse(name, "m", m, {"0 < m <= l = ", l});
    const SourceOrbit<W> orbit({name, spin}, Orbits<T>(name, spin).checked_velocity(name, v));
    const W c = orbit.a * W(m) * orbit.Omega;
    const Spheroidal<W> harmonic = spheroidal_of(mode, c);
    const auto [S, S1, S2] = Equator<W>(m, orbit.pi)(harmonic, c);
    const SourcePoint<C> point = orbit.point(m);
    const auto weights = point.weights(C(W(W((l - 1) * (l + 2)) + harmonic.shift)), {C(S), C(S1), C(S2)});
    const C value = complex_cast<W>(from_std(R.value));
    const C slope = complex_cast<W>(from_std(R.first)) * orbit.radius - C(m) * point.iB / point.f * value;
    return to_std<T>((weights.value * value + weights.slope * slope) * W(orbit.time_dilation / W(2)));
}

/// The amplitude Z_lm of the circular orbit of speed v, by the paper's own method. It goes with the spheroidal
/// harmonic. The tolerance is that of an MstSolution, and accuracy_error is thrown if the series cancel beyond it.
template <class X, class T = typename detail::Evaluated<X>::type>
std::complex<T> mst_Z(Mode mode, const X& v, const std::type_identity_t<T>& spin,
                      const std::optional<std::type_identity_t<T>>& tolerance = {}) {
    using namespace detail;
    using W = Wide<ScalarOf<X>>;
    constexpr const char* name = "mst_Z";
    const Mode held = checked_mode(name, mode.l, mode.m);
    const SourceOrbit<W> orbit({name, spin}, Orbits<T>(name, spin).checked_velocity(name, v));
    if (mode.m == 0) return {};
    const T allowed = tolerance_or(name, tolerance, 0, mst_epsilons);
    const W omega = checked_mst_frequency(W(W(held.m) * orbit.Omega));
    checked_mst_radius(orbit.radius, orbit.a);
    const W c = orbit.a * omega;
    const Spheroidal<W> harmonic = spheroidal_of(held, c);
    const auto Z = MstAmplitudes<W>(held, omega, orbit.a, harmonic.lambda_second_order)
                       .Z(orbit, Equator<W>(held.m, orbit.pi)(harmonic, c));
    return to_std<T>(with_sign_of_m(mode.l, mode.m, from_std(mst_result("Z", Z, mode.l, omega, allowed))));
}

/// The amplitude Z_lm of a circular orbit without spin, by the paper's own method and to the tolerance of an
/// MstSolution.
template <class X, class T = typename detail::Evaluated<X>::type>
std::complex<T> mst_Z(int l, int m, const X& v, const std::optional<std::type_identity_t<T>>& tolerance = {}) {
    return mst_Z(Mode{l, m}, T(v), T(0), tolerance);
}

} // namespace pnmodes
