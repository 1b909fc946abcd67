// The PN model of a test mass on any stable bound orbit: the series of derive/generic, summed.
#pragma once

#include <complex>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "../derive/generic/limits.hpp"
#include "../orbits/geodesic/drift.hpp"
#include "../orbits/geodesic/geodesic.hpp"
#include "../teukolsky/generic/lists.hpp"
#include "harmonic_spread.hpp"
#include "truncation.hpp"

namespace pnmodes {

/// The options of a GenericTaylor model.
template <class T>
struct GenericTaylorOptions {
    T spin = T(0); ///< The spin a of the hole, with |a| < 1. Every orbit that is passed must have the same.
    /// The PN order, which is 5 by default and at most 12. It counts from the leading h_22 for every amplitude, and
    /// from the leading fluxes to infinity for all six fluxes.
    Order order = generic_order;
    /// The highest power of e, which is 10 by default. It may be 16 through 8PN, 4 through 9PN, and 0 beyond.
    int e_order = generic_e_order;
    std::optional<int> l_max = {}; ///< The highest l of the sums. By default they take every l that reaches the order.
    int threads = 1;               ///< The number of threads that derive the series, or 0 for one on each core.
    /// Called with the steps done and the steps known so far, from one thread at a time. It may throw, to stop the
    /// work.
    std::function<void(std::size_t, std::size_t)> progress = {};
};

/// The PN model of a test mass on any stable bound orbit, which sums series in u = p^(-1/2) and e.
///
/// The total fluxes through 5PN and e^10 come from a table. All else is derived when it is first needed, and then kept,
/// so keep the model. Copies share what has been derived, which changes no result.
template <class T>
class GenericTaylor {
    using Work = std::conditional_t<std::same_as<T, float>, double, typename detail::Supported<T>::type>;
    using Fluxes = detail::TaylorFluxes<Work>;
    using Amplitudes = detail::TaylorAmplitudes<Work>;
    using List = std::vector<HarmonicAmplitude<T>>;

public:
    using Options = GenericTaylorOptions<T>; ///< The options that the constructor takes.

    /// Checks the options and keeps them. Nothing is derived yet.
    explicit GenericTaylor(Options options = {})
        : options_(std::move(options)),
          size_{options_.order.v_power(), options_.e_order, options_.l_max.value_or(l_limit)},
          derived_(std::make_shared<const Derived>(Work(detail::checked_spin(name, options_.spin)))) {
        detail::check_series_size(name, options_.order, options_.e_order, {{8, 16}, {9, 4}, {12, 0}}, "");
        detail::check_l_max(name, size_.l_max);
        static_cast<void>(detail::Workers(name, options_.threads, {}));
        if (Fluxes::is_tabulated(size_)) table_ = std::make_shared<const Fluxes>(Work(options_.spin), size_);
    }

    /// The spin a of the hole, which every orbit must share.
    [[nodiscard]] T spin() const { return detail::working(options_.spin); }
    /// The PN order, counted from the leading h_22 and from the leading fluxes to infinity.
    [[nodiscard]] Order order() const { return options_.order; }
    /// The highest power of e in the series.
    [[nodiscard]] int e_order() const { return options_.e_order; }
    /// The highest l of the sums, or nothing if they take every l that reaches the order.
    [[nodiscard]] std::optional<int> l_max() const { return options_.l_max; }

    /// A copy with other `threads` and `progress` options. It shares all that this model derives.
    [[nodiscard]] GenericTaylor with_workers(int threads,
                                             std::function<void(std::size_t, std::size_t)> progress) const {
        static_cast<void>(detail::Workers(name, threads, {}));
        GenericTaylor copy = *this;
        copy.options_.threads = threads;
        copy.options_.progress = std::move(progress);
        return copy;
    }

    /// The amplitude A_lmkn as r h / mu, which goes with the spherical harmonic. It is 0 if its series starts beyond
    /// the order or the e_order.
    [[nodiscard]] std::complex<T> amplitude(const HarmonicIndex& index, const Geodesic<T>& orbit) const {
        using namespace detail;
        const auto [p, e, x] = elements("amplitude", orbit, true);
        const auto turns = turns_of("amplitude", index, x);
        const auto amplitudes = this->amplitudes(x);
        const auto found = (*amplitudes)(amplitudes->point(p, e, x), turns, index.l);
        if (found.empty()) return {};
        return to_std<T>(index.m < 0 ? mirrored(index, found[0].second) : found[0].second);
    }

    /// The six total fluxes. They are finite sums, so a tolerance changes nothing. It is taken so that this model can
    /// stand in for a GenericTeukolsky.
    [[nodiscard]] OrbitFluxes<T> fluxes(const Geodesic<T>& orbit, const std::optional<T>& tolerance = {}) const {
        if (tolerance) detail::checked_positive("fluxes", "tolerance", *tolerance);
        const auto [p, e, x] = elements("fluxes", orbit, table_ == nullptr);
        return detail::as_fluxes<T>(totals(x)->sums(p, e, x, every_term));
    }

    /// The fluxes that drive an inspiral, from the elements alone. Truncated series would not keep a circular orbit
    /// circular, so the fluxes of E are corrected by what they lack for that at e = 0. The correction is of the first
    /// order that is left out.
    [[nodiscard]] OrbitFluxes<T> inspiral_fluxes(const OrbitElements<T>& orbit) const {
        using namespace detail;
        constexpr const char* function = "inspiral_fluxes";
        precision_.check(name);
        check_same_spin(function, spin(), orbit.spin, "model");
        check_shape(function, orbit.e, orbit.x);
        const Work p(checked_finite(function, "p", orbit.p));
        const Work e(orbit.e);
        const Work x(orbit.x);
        const double most = Geodesic<double>::p_limit;
        const auto own = p <= Work(most) ? geodesic_constants<Work>({Work(orbit.spin), p, e, x}) : std::nullopt;
        const auto circle = geodesic_constants<Work>({Work(orbit.spin), p, Work(0), x});
        if (!own || !circle || own->r2 < own->r3 * Work(1 - 1e-9)) refuse_p(function, orbit, most); // but for rounding
        const auto series = totals(x);
        auto six = series->sums(p, e, x, every_term);
        const auto on_circle = series->sums(p, Work(0), x, [](int, int e_power) { return e_power == 0; });
        const Work factor = power(Work(sqrt(Work((Work(1) - e) * (Work(1) + e)))), 3);
        for (const std::size_t first : {0U, 3U}) {
            const Work needed =
                circular_energy_loss(Work(orbit.spin), *circle, on_circle[first + 1], on_circle[first + 2]);
            six[first] += factor * (needed - on_circle[first]);
        }
        return as_fluxes<T>(six);
    }

    /// The fluxes of E, L and Q in one signed spheroidal harmonic, without those of its mirror image. Each call derives
    /// them again, with as many terms in e as the amplitude has.
    [[nodiscard]] OrbitFluxes<T> fluxes(const HarmonicIndex& index, const Geodesic<T>& orbit) const {
        const auto [p, e, x] = elements("fluxes", orbit, true);
        const auto turns = turns_of("fluxes", index, x);
        if (index.l > size_.last_amplitude_power()) return {{T(0), T(0), T(0)}, {T(0), T(0), T(0)}};
        detail::Workers workers = make_workers();
        const Fluxes single(derived_->modes, x, size_, workers, std::pair(index.l, turns));
        return detail::as_fluxes<T>(single.sums(p, e, x, every_term));
    }

    /// Every spherical harmonic above `tolerance` times the largest, in the order of their indices. The default is
    /// harmonic_tolerance. Of a harmonic and its mirror image, the list holds the one with m > 0, or with m = 0 and
    /// (k, n) > (0, 0).
    [[nodiscard]] List harmonics(const Geodesic<T>& orbit, const std::optional<T>& tolerance = {}) const {
        using namespace detail;
        const Work allowed = power(Work(tolerance_or("harmonics", tolerance, harmonic_tolerance, 16)), 2);
        auto list = spread("harmonics", orbit, {.each = allowed / Work(64)}, {});
        Work greatest(0);
        for (const auto& harmonic : list) greatest = std::max(greatest, square_of(harmonic));
        std::erase_if(list, [&](const auto& harmonic) { return !(square_of(harmonic) > allowed * greatest); });
        return finished(std::move(list), orbit);
    }

    /// The strongest spherical harmonics. Their sum is within `tolerance` of that of all the model's harmonics, as a
    /// root mean square over all directions and phases. With a mode, they are those of that h_lm and its mirror image.
    [[nodiscard]] List leading_harmonics(const Geodesic<T>& orbit, const T& tolerance,
                                         std::optional<Mode> mode = {}) const {
        using namespace detail;
        constexpr const char* function = "leading_harmonics";
        const Work allowed = power(Work(checked_tolerance(function, tolerance)), 2);
        if (mode) mode = checked_mode(function, mode->l, mode->m);
        auto list = spread(function, orbit, {.together = allowed / Work(2)}, mode);
        Work total(0);
        for (const auto& harmonic : list) total += square_of(harmonic);
        drop_weakest(list, Work(allowed * total / Work(2)));
        return finished(std::move(list), orbit);
    }

    /// Estimates the relative errors that the order and the e_order leave on this orbit, from the sizes of the
    /// tabulated terms. What an l_max cuts is not included.
    [[nodiscard]] TruncationErrors truncation_errors(const Geodesic<T>& orbit) const {
        const auto [p, e, x] = elements("truncation_errors", orbit, false);
        const detail::TruncationEstimates& estimates = derived_->estimates(static_cast<double>(spin()));
        return estimates(size_, static_cast<double>(p), static_cast<double>(e), static_cast<double>(x));
    }

private:
    static constexpr const char* name = "GenericTaylor";
    static constexpr auto every_term = [](int, int) { return true; };

    struct Derived {
        explicit Derived(const Work& spin) : modes(spin) {}

        detail::ModeExpansions<detail::NodeAlgebra<Work>> modes;
        detail::ForInclination<Work, Fluxes> fluxes;
        detail::ForInclination<Work, Amplitudes> amplitudes;

        /// They are made on first use.
        const detail::TruncationEstimates& estimates(double spin) const {
            const std::scoped_lock lock(mutex_);
            return estimates_ ? *estimates_ : estimates_.emplace(spin);
        }

    private:
        mutable std::mutex mutex_;
        mutable std::optional<detail::TruncationEstimates> estimates_;
    };

    [[nodiscard]] detail::Workers make_workers() const {
        return detail::workers_for<T>(name, options_.threads, options_.progress);
    }

    /// What is derived needs sqrt(1 - x^2).
    [[nodiscard]] std::array<Work, 3> elements(const char* function, const Geodesic<T>& orbit, bool is_derived) const {
        precision_.check(name);
        detail::check_same_spin(function, spin(), orbit.spin(), "model");
        if (is_derived) motion_of(orbit).check_has_derivatives(function);
        return {Work(orbit.p()), Work(orbit.e()), Work(orbit.x())};
    }

    /// Of a harmonic or its mirror image, whichever has m >= 0.
    static detail::TurnCounts turns_of(const char* function, const HarmonicIndex& index, const Work& x) {
        detail::check_index(function, index);
        return detail::TurnCounts::of(detail::with_m_not_negative(index), detail::sense_of(x));
    }

    [[nodiscard]] std::shared_ptr<const Fluxes> totals(const Work& x) const {
        return table_ ? table_ : derived_->fluxes.get(x, [&] {
            detail::Workers workers = make_workers();
            return std::make_shared<const Fluxes>(derived_->modes, x, size_, workers);
        });
    }

    [[nodiscard]] std::shared_ptr<const Amplitudes> amplitudes(const Work& x) const {
        return derived_->amplitudes.get(x,
                                        [&] { return std::make_shared<const Amplitudes>(derived_->modes, x, size_); });
    }

    [[nodiscard]] std::vector<HarmonicAmplitude<Work>> spread(const char* function, const Geodesic<T>& orbit,
                                                              const detail::WeakShares<Work>& weak,
                                                              std::optional<Mode> mode) const {
        const auto [p, e, x] = elements(function, orbit, true);
        const auto series = amplitudes(x);
        detail::Workers workers = make_workers();
        return detail::spread_harmonics(*series, series->point(p, e, x), weak, mode, workers);
    }

    static List finished(std::vector<HarmonicAmplitude<Work>> harmonics, const Geodesic<T>& orbit) {
        std::ranges::sort(harmonics, {}, &HarmonicAmplitude<Work>::index);
        List list = detail::rounded_list<T>(harmonics);
        for (auto& [index, omega, amplitude] : list) omega = orbit.frequency(index.m, index.k, index.n);
        return list;
    }

    Options options_;
    detail::TaylorSize size_;
    std::shared_ptr<const Derived> derived_;
    std::shared_ptr<const Fluxes> table_;
    detail::Precision<T> precision_;
};

} // namespace pnmodes
