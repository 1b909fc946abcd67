// The paper's MST solution of the homogeneous Teukolsky equation (Section III), in numbers.
#pragma once

#include <cmath>
#include <complex>
#include <optional>
#include <type_traits>

#include "../math/gamma.hpp"
#include "renormalized_nu.hpp"
#include "source_term.hpp"

namespace pnmodes {

/// A radial solution and its derivatives in r.
template <class T>
struct Radial {
    std::complex<T> value;
    std::complex<T> first;
    std::complex<T> second;
};

/// The two series of Coulomb wave functions.
enum class MstBranch { nu, minus_nu_minus_1 };

/// Z_lm by the paper's own method, to the tolerance of an MstSolution.
template <class X, class T = detail::ScalarOf<X>>
std::complex<T> mst_Z(int l, int m, const X& v, const std::optional<std::type_identity_t<T>>& tolerance = {});

/// The series cancel at high l, high frequency and large omega r. Each result follows its own rounding error,
/// and throws accuracy_error if the estimate is above the tolerance: by default, 4096 epsilons of T.
template <class T>
class MstSolution {
    using W = detail::Wide<typename detail::Supported<T>::type>;
    using E = detail::Estimate<W>;
    using Expansion = detail::MstSeries<E>;

public:
    /// For 1e-90 <= omega <= 50.
    MstSolution(int l, const T& omega, const std::optional<T>& tolerance = {})
        : omega_(checked_frequency(omega)), tolerance_(detail::tolerance_or(name, tolerance, 0, default_epsilons)),
          series_(solve(detail::checked_mode(name, l, 0).l, omega_)) {}

    /// The renormalized angular momentum. It falls from l as omega rises, and is at times k/2 + iy with y > 0.
    [[nodiscard]] std::complex<T> nu() const { return result("nu", series_.nu()); }

    /// nu - l, with all its digits.
    [[nodiscard]] std::complex<T> nu_minus_l() const { return result("nu", series_.nu(-series_.l)); }

    /// a_n for nu, with a_0 = 1 and |n| <= 1000. For -nu - 1 it is a(-n).
    [[nodiscard]] std::complex<T> a(int n) const {
        if (n < -1000 || n > 1000) detail::refuse("MstSolution::a", "n", n, {"|n| <= 1000"});
        const Expansion deep = deepened(detail::magnitude(n));
        E product(1);
        for (int k = 0; k < detail::magnitude(n); ++k) product = product * detail::at(n > 0 ? deep.up : deep.down, k);
        return result("a", product);
    }

    /// K_nu or K_(-nu-1), from the formula with any |N| <= 100.
    [[nodiscard]] std::complex<T> K(MstBranch branch = MstBranch::nu, int N = 0) const {
        if (N < -100 || N > 100) detail::refuse("MstSolution::K", "N", N, {"|N| <= 100"});
        // The sums for N are those for N = 0 and nu + N.
        const Expansion base = of(branch, series_);
        detail::MstRecurrence<E> shifted = base;
        shifted.whole += N;
        E value = matching_constant({shifted, detail::length(base.up) + detail::magnitude(N), E(0)});
        for (int k = detail::smaller(N, 0); k < detail::larger(N, 0); ++k) {
            const E factor = imaginary(W(1)) * (base.nu(k + 3) + base.x) / (base.nu(k - 1) - base.x);
            value = N > 0 ? value * factor : value / factor;
        }
        return result("K", value);
    }

    /// R_C for nu or -nu - 1, at r >= 2.5.
    [[nodiscard]] Radial<T> R_C(const T& r, MstBranch branch = MstBranch::nu) const {
        const W radius = checked_radius(r);
        return radial("R_C", radius, coulomb(of(branch, deepened_for(radius)), radius));
    }

    /// R^in = K_nu R_C^nu + K_(-nu-1) R_C^(-nu-1), at r >= 2.5.
    [[nodiscard]] Radial<T> R_in(const T& r) const {
        const W radius = checked_radius(r);
        return radial("R_in", radius, ingoing(radius));
    }

    [[nodiscard]] std::complex<T> B_inc() const { return result("B_inc", incident()); }

    [[nodiscard]] std::complex<T> B_ref() const {
        const E& x = series_.x;
        const E A_minus = E(2) * exp(x * log_of(W(2)) - half_pi_epsilon()) *
                          quarter_turns(1 - series_.whole, -series_.offset) * series_.alternating_sum();
        const E mixture = matching_constant(series_) + quarter_turns(1 + 2 * series_.whole, E(2) * series_.offset) *
                                                           matching_constant(series_.reflected());
        return result("B_ref", real(detail::power(omega_, 3)) * mixture * A_minus * exp(x * log_of(W(2 * omega_))));
    }

    /// With the factor e^(i epsilon) that the paper leaves out.
    [[nodiscard]] std::complex<T> B_trans() const {
        return result("B_trans", exp(series_.x) * series_.plain_sum() / E(16));
    }

private:
    template <class X, class U>
    friend std::complex<U> mst_Z(int, int, const X&, const std::optional<std::type_identity_t<U>>&);

    static constexpr const char* name = "MstSolution";

    static constexpr int default_epsilons = 4096;

    /// R and r R'
    struct Jet {
        E value, slope;
    };

    static W checked_frequency(const T& omega) {
        if (!(omega > T(0)) || !(W(omega) >= W(0.99e-90) && omega <= T(50)))
            detail::refuse(name, "omega", omega, {"1e-90 <= omega <= 50"});
        return detail::checked_finite(name, "omega", omega);
    }
    static W checked_radius(const T& r) {
        if (!(r >= T(2.5))) detail::refuse(name, "r", r, {"r >= 2.5"});
        return detail::checked_finite(name, "r", r);
    }

    static E real(const W& value) { return E(detail::Complex<W>(value), E::rounding); }
    static E imaginary(const W& value) { return E({W(0), value}); }
    static E log_of(const W& value) {
        using std::log;
        return real(log(value));
    }
    static Expansion of(MstBranch branch, const Expansion& series) {
        return branch == MstBranch::nu ? series : series.reflected();
    }

    static Expansion solve(int l, const W& omega) {
        const W epsilon = 2 * omega;
        return {detail::find_nu(l, epsilon), detail::mst_depth(l, static_cast<double>(epsilon), detail::digits<W>()),
                E(0)};
    }

    [[nodiscard]] Expansion deepened(int more) const { return {series_, detail::length(series_.up) + more, E(0)}; }

    /// The Coulomb series converge like (2/r)^|n|.
    [[nodiscard]] Expansion deepened_for(const W& r) const {
        return deepened(
            static_cast<int>((1.25 * detail::digits<W>() + 4 * series_.l) / std::log2(static_cast<double>(r) / 2)));
    }

    /// i^(whole + offset)
    [[nodiscard]] E quarter_turns(int whole, const E& offset) const {
        const E part = exp(imaginary(W(pi_ / 2)) * offset);
        return E(detail::quarter_turns(part.value, whole), part.variance);
    }
    [[nodiscard]] E half_pi_epsilon() const { return real(W(pi_ * omega_)); }

    /// Gamma(whole + s). The poles are taken as factors, so that a tiny s keeps its digits.
    [[nodiscard]] E Gamma(int whole, const E& s) const {
        const int start = detail::larger(whole, 3);
        const auto size = static_cast<long double>(s.size());
        E value(gamma_.ratio(start, s.value), 10 + 30 * (s.variance + 1) * size * size);
        for (int k = 2; k < start; ++k) value = value * E(k);
        for (int k = whole; k < start; ++k) value = value / (E(k) + s);
        return value;
    }

    /// base^(nu + n)
    static E to_nu(const W& base, const Expansion& s, int n) {
        const int whole = s.whole + n;
        const E size(detail::Complex<W>(detail::power(base, detail::magnitude(whole))), E::rounding * whole * whole);
        return (whole < 0 ? E(1) / size : size) * exp(s.offset * log_of(base));
    }

    [[nodiscard]] auto gamma_function() const {
        return [this](int whole, const E& s) { return Gamma(whole, s); };
    }

    [[nodiscard]] E matching_constant(const Expansion& s) const {
        const E gammas = Gamma(3, E(-2) * s.x) * s.matching_gammas(gamma_function()) / s.coulomb_norm(gamma_function());
        return E(4) * exp(s.x) * gammas * s.matching_quotient() / to_nu(W(4 * omega_), s, 2);
    }

    [[nodiscard]] E incident() const {
        const auto& s = series_;
        const E plus = s.offset + s.x;
        const E minus = s.offset - s.x;
        const E sines =
            Gamma(0, minus) * Gamma(1, -minus) / (Gamma(0, plus) * Gamma(1, -plus)); // sin pi(nu + x) / sin pi(nu - x)
        const E mixture = matching_constant(s) +
                          quarter_turns(-1 - 2 * s.whole, E(-2) * s.offset) * sines * matching_constant(s.reflected());
        const E A_plus = exp(-(s.x * log_of(W(2))) - half_pi_epsilon()) * quarter_turns(s.whole + 3, s.offset) *
                         Gamma(s.whole + 3, plus) / Gamma(s.whole - 1, minus) * s.plain_sum() / E(8);
        return mixture * A_plus * exp(-(s.x * log_of(W(2 * omega_)))) / real(omega_);
    }

    [[nodiscard]] Jet coulomb(const Expansion& s, const W& r) const {
        const W z = omega_ * r;
        if (z > W(detail::digits<W>() + 4 * s.l)) {
            detail::fail<accuracy_error>(
                name, {"at omega r = ", z, " the Coulomb series cancels in every digit of this type"});
        }
        const E iz = imaginary(z);
        const W negligible =
            detail::power(detail::epsilon<W>(), 2) * detail::smaller(omega_, W(1)); // a near pole may lie ahead
        Jet P{E(0), E(0)};
        const auto add_kummer = [&](int n, const E& weight) {
            Jet phi{E(0), E(0)};
            E term(1);
            for (int j = 0; j < 20 * (detail::digits<W>() + s.l) && (W(j) < 4 * z || term.size() > negligible); ++j) {
                phi = {phi.value + term, phi.slope + term * E(n + j)};
                term = term * s.kummer_step(n, j) * iz;
            }
            P = {P.value + weight * phi.value, P.slope + weight * phi.slope};
        };
        add_kummer(0, E(1));
        for (const int direction : {1, -1}) {
            const E last = s.for_each_term(direction, [&](int n) { return s.coulomb_step(n) * iz; }, add_kummer);
            P = {cut_after(P.value, last), cut_after(P.slope, last)};
        }
        const E exponent = E(2) - s.x;
        const E front = real(W(z * z)) * to_nu(W(2 * z), s, 0) * exp(exponent * log_of(W((r - 2) / r)) - iz) *
                        s.coulomb_norm(gamma_function());
        const E front_slope = s.nu(2) + exponent * real(W(2 / (r - 2))) - iz;
        return {front * P.value, front * (P.slope + front_slope * P.value)};
    }

    [[nodiscard]] Jet ingoing(const W& r) const {
        const Expansion deep = deepened_for(r);
        const Jet first = coulomb(deep, r);
        const Jet second = coulomb(deep.reflected(), r);
        const E K_first = matching_constant(series_);
        const E K_second = matching_constant(series_.reflected());
        return {K_first * first.value + K_second * second.value, K_first * first.slope + K_second * second.slope};
    }

    [[nodiscard]] Radial<T> radial(const char* quantity, const W& r, const Jet& R) const {
        const auto equation = detail::teukolsky_equation(series_.l, real(W(1 / r)), imaginary(W(omega_ * r)));
        const E second = equation.value * R.value + equation.slope * R.slope;
        return {result(quantity, R.value), result(quantity, R.slope / real(r)),
                result(quantity, second / real(W(r * r)))};
    }

    [[nodiscard]] std::complex<T> result(const char* quantity, const E& estimate) const {
        using namespace detail;
        precision_.check(name);
        const long double epsilons = 3 * std::sqrt(estimate.variance);
        if (!is_finite(estimate.size()) || !(epsilons <= static_cast<long double>(W(W(tolerance_) / epsilon<W>())))) {
            fail<accuracy_error>(name, {quantity, " for l = ", series_.l, " and omega = ", omega_, " loses ",
                                        std::ceil(std::log10(epsilons)), " digits, and misses the tolerance ",
                                        tolerance_, "; use a wider type with this tolerance, or Teukolsky"});
        }
        if (!is_finite(static_cast<T>(estimate.size()))) {
            fail<std::overflow_error>(
                name, {quantity, " for l = ", series_.l, " and omega = ", omega_, " is too large for this type"});
        }
        return to_std<T>(estimate.value);
    }

    W omega_;
    T tolerance_;
    Expansion series_;
    W pi_ = detail::pi<W>();
    detail::GammaFunction<W> gamma_;
    detail::Precision<T> precision_;
};

/// The braces in the paper's Z_lm = pi / (i omega r0^2 B^inc) {...}, for m > 0 and a solution R at r0 = 1/v^2
/// with omega = m v^3.
template <class X, class T = detail::ScalarOf<X>>
std::complex<T> source_term(int l, int m, const X& v, const Radial<std::type_identity_t<T>>& R) {
    using namespace detail;
    const Mode mode = checked_mode("source_term", l, m);
    if (m <= 0) refuse("source_term", "m", m, {"0 < m <= l = ", l});
    const T speed = checked_velocity<T>("source_term", v);
    const auto weights = source_weights(mode, Complex<T>(T(0), speed));
    const Complex<T> sum = weights.value * from_std(R.value) + weights.slope * from_std(R.first) / T(speed * speed);
    return to_std<T>(sum * source_scale(mode, speed, pi<T>()));
}

template <class X, class T>
std::complex<T> mst_Z(int l, int m, const X& v, const std::optional<std::type_identity_t<T>>& tolerance) {
    using namespace detail;
    using W = Wide<T>;
    using E = Estimate<W>;
    const Mode mode = checked_mode("mst_Z", l, m);
    const W speed = checked_velocity<T>("mst_Z", v);
    if (m == 0) return {};
    const T allowed = tolerance_or("mst_Z", tolerance, 0, MstSolution<W>::default_epsilons);
    const MstSolution<W> solution(l, W(W(mode.m) * power(speed, 3)), W(allowed));
    const auto R = solution.ingoing(W(1 / (speed * speed)));
    const auto weights = source_weights(mode, solution.imaginary(speed));
    const E front({W(0), W(-solution.pi_ * speed / mode.m * source_scale(mode, speed, solution.pi_))}, l);
    const E Z = front * (weights.value * R.value + weights.slope * R.slope) / solution.incident();
    return to_std<T>(with_sign_of_m(l, m, from_std(solution.result("Z", Z))));
}

} // namespace pnmodes
