// The exact waves of a test mass on any stable bound orbit:
//   h_lm = sum over k and n of A_lmkn e^(-i (m Phi_phi + k Phi_theta + n Phi_r)).
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "../../core/mode.hpp"
#include "amplitude_list.hpp"
#include "flux_sum.hpp"
#include "leading_harmonics.hpp"

namespace pnmodes {

/// The options of a GenericTeukolsky model.
template <class T>
struct GenericTeukolskyOptions {
    T spin = T(0); ///< The spin a of the hole, with |a| < 1. Every orbit that is passed must have the same.
    std::optional<int> l_max = {}; ///< The highest l of the sums. By default they take every l that matters.
    /// The number of threads for the sums, or 0 for one on each core. The result does not depend on it.
    int threads = 1;
    /// Called with the steps done and the steps known so far, from one thread at a time. It may throw, to stop a sum.
    std::function<void(std::size_t, std::size_t)> progress = {};
};

/// The default relative tolerance of the total fluxes of an eccentric or inclined orbit.
inline constexpr double flux_tolerance = 1e-8;

/// The exact waves and fluxes of a test mass on any stable bound orbit with e <= 0.99. Each call solves the Teukolsky
/// equation. With the three phases Phi of the orbit,
///
///     h_lm = sum over k and n of A_lmkn e^(-i (m Phi_phi + k Phi_theta + n Phi_r)).
template <class T>
class GenericTeukolsky {
    using Work = std::conditional_t<std::same_as<T, float>, double, typename detail::Supported<T>::type>;
    using Solver = detail::OrbitSolver<Work>;
    using Basis = detail::Basis;

public:
    using Options = GenericTeukolskyOptions<T>; ///< The options that the constructor takes.

    /// Checks the options and keeps them. Nothing is solved yet.
    explicit GenericTeukolsky(Options options = {}) : options_(std::move(options)) {
        detail::checked_spin(name, options_.spin);
        if (options_.l_max) detail::check_l_max(name, *options_.l_max);
        static_cast<void>(detail::Workers(name, options_.threads, {}));
    }

    /// The spin a of the hole, which every orbit must share.
    [[nodiscard]] T spin() const { return detail::working(options_.spin); }

    /// The amplitude A_lmkn as r h / mu, which goes with the spherical harmonic. It needs |k| <= 500, |n| <= 16384 and
    /// |omega| <= 40. A static harmonic has the amplitude 0.
    [[nodiscard]] std::complex<T> amplitude(const HarmonicIndex& index, const Geodesic<T>& orbit) const {
        return one_amplitude("amplitude", index, orbit, Basis::spherical);
    }

    /// The amplitude -2 Z_lmkn / omega^2, which goes with the spheroidal harmonic. Without spin it is A_lmkn.
    [[nodiscard]] std::complex<T> spheroidal_amplitude(const HarmonicIndex& index, const Geodesic<T>& orbit) const {
        return one_amplitude("spheroidal_amplitude", index, orbit, Basis::spheroidal);
    }

    /// The fluxes of E, L and Q in one signed spheroidal harmonic, without those of its mirror image.
    [[nodiscard]] OrbitFluxes<T> fluxes(const HarmonicIndex& index, const Geodesic<T>& orbit) const {
        const Solver solver(checked("fluxes", orbit));
        const auto harmonic = solve_one("fluxes", solver, index, Basis::spheroidal, true);
        if (!harmonic) return {{T(0), T(0), T(0)}, {T(0), T(0), T(0)}};
        return detail::as_fluxes<T>(
            fluxes_of_harmonic(*harmonic, solver.flux_weights(index), solver.flux_per_square(index)));
    }

    /// The six total fluxes, each to a relative tolerance, which by default is flux_tolerance. A sum that would take
    /// too many harmonics is refused at once.
    [[nodiscard]] OrbitFluxes<T> fluxes(const Geodesic<T>& orbit, const std::optional<T>& tolerance = {}) const {
        using namespace detail;
        const Solver solver(checked("fluxes", orbit));
        const Work wanted = tolerance_or("fluxes", tolerance, flux_tolerance, 16);
        check_effort("fluxes", solver, wanted, rough_log(wanted));
        Workers workers = make_workers();
        FluxTally<Work> tally(solver, wanted);
        HarmonicSearch search("fluxes", solver, Basis::spheroidal, l_max(), workers, tally);
        return detail::as_fluxes<T>(tally.run(search));
    }

    /// Every spherical harmonic above `tolerance` times the largest, in the order of their indices. The default is
    /// harmonic_tolerance. Of a harmonic and its mirror image, the list holds the one with m > 0, or with m = 0 and
    /// (k, n) > (0, 0).
    [[nodiscard]] std::vector<HarmonicAmplitude<T>> harmonics(const Geodesic<T>& orbit,
                                                              const std::optional<T>& tolerance = {}) const {
        return list("harmonics", orbit, tolerance, Basis::spherical);
    }

    /// The list that harmonics() gives, but of the spheroidal amplitudes. It is not for a GenericWaveform, which needs
    /// spherical ones.
    [[nodiscard]] std::vector<HarmonicAmplitude<T>> spheroidal_harmonics(const Geodesic<T>& orbit,
                                                                         const std::optional<T>& tolerance = {}) const {
        return list("spheroidal_harmonics", orbit, tolerance, Basis::spheroidal);
    }

    /// The strongest spherical harmonics. The error of their sum is within `tolerance` times its size, both as root
    /// mean squares over all directions and phases. With a mode, they are those of that h_lm and its mirror image.
    [[nodiscard]] std::vector<HarmonicAmplitude<T>> leading_harmonics(const Geodesic<T>& orbit, const T& tolerance,
                                                                      std::optional<Mode> mode = {}) const {
        using namespace detail;
        constexpr const char* function = "leading_harmonics";
        const Solver solver(checked(function, orbit));
        const Work wanted = checked_tolerance(function, tolerance);
        if (mode) checked_mode(function, mode->l, mode->m);
        if (!mode) check_effort(function, solver, wanted, 1.7 * rough_log(wanted));
        Workers workers = make_workers();
        PowerTally<Work> tally(solver, wanted);
        HarmonicSearch search(function, solver, Basis::spherical, l_max(), workers, tally, mode);
        return rounded_list<T>(tally.run(search));
    }

private:
    static constexpr const char* name = "GenericTeukolsky";
    static constexpr double e_limit = 0.99;
    static constexpr int omega_limit = 40; // of a single harmonic

    [[nodiscard]] int l_max() const { return options_.l_max.value_or(l_limit + detail::group_size); }

    [[nodiscard]] detail::Workers make_workers() const {
        return detail::workers_for<T>(name, options_.threads, options_.progress);
    }

    [[nodiscard]] const auto& checked(const char* function, const Geodesic<T>& orbit) const {
        detail::check_same_spin(function, spin(), orbit.spin(), "model");
        if (orbit.e() > T(e_limit)) detail::refuse(function, "e", orbit.e(), {"0 <= e <= ", e_limit});
        motion_of(orbit).check_has_derivatives(function);
        return motion_of(orbit);
    }

    /// `log_share` is that of the weakest fluxes that count. Other types than the built-in ones are far slower.
    void check_effort(const char* function, const Solver& solver, const Work& tolerance, double log_share) const {
        using namespace detail;
        const double most = group_limit * group_size / (std::floating_point<T> ? 1 : 20);
        const double expected = expected_groups(solver.orbit(), log_share, l_max()) * group_size;
        if (expected > most) {
            refuse(function, "tolerance", tolerance,
                   {"of this orbit: the sum would take about ", std::round(expected / 1e5) * 1e5,
                    " harmonics, and the limit is ", most, "; raise the tolerance, or set l_max"});
        }
    }

    static std::optional<detail::SolvedHarmonic<Work>>
    solve_one(const char* function, const Solver& solver, const HarmonicIndex& index, Basis basis, bool with_horizon) {
        using namespace detail;
        check_index(function, index);
        if (solver.is_absent(index.m, index.k, index.n)) return {};
        // Without spin the orbit lies in a plane, and k + m is the azimuthal number about its axis.
        if (is_zero(solver.orbit().spin) && magnitude(index.k + solver.orbit().sense * index.m) > index.l) return {};
        const auto omega = static_cast<double>(solver.orbit().frequency(index.m, index.k, index.n));
        if (std::abs(omega) > omega_limit) refuse(function, "omega", omega, {"|omega| <= ", omega_limit});
        const auto is_accurate = [](const Rounded<Work>& x) {
            return x.noise <= amplitude_accuracy<Work>() * one_norm(x.value) / Work(2);
        };
        return solver.solve(solver.forward(index), index.l, basis, [&](const SolvedHarmonic<Work>& harmonic) {
            return is_accurate(harmonic.radiated) && (!with_horizon || is_accurate(harmonic.absorbed));
        })[0];
    }

    [[nodiscard]] std::complex<T> one_amplitude(const char* function, const HarmonicIndex& index,
                                                const Geodesic<T>& orbit, Basis basis) const {
        using namespace detail;
        const auto harmonic = solve_one(function, Solver(checked(function, orbit)), index, basis, false);
        if (!harmonic) return {};
        return to_std<T>(harmonic->index == index ? harmonic->radiated.value
                                                  : mirrored(index, harmonic->radiated.value));
    }

    [[nodiscard]] std::vector<HarmonicAmplitude<T>> list(const char* function, const Geodesic<T>& orbit,
                                                         const std::optional<T>& tolerance, Basis basis) const {
        using namespace detail;
        const Solver solver(checked(function, orbit));
        const Work wanted = tolerance_or(function, tolerance, harmonic_tolerance, 16);
        check_effort(function, solver, wanted, 1.5 * rough_log(wanted));
        Workers workers = make_workers();
        AmplitudeTally<Work> tally(solver, wanted);
        HarmonicSearch search(function, solver, basis, l_max(), workers, tally);
        return rounded_list<T>(tally.run(search, basis, workers));
    }

    Options options_;
};

} // namespace pnmodes
