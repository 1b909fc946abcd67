// The series of eccentric and inclined orbits, to any order: exact, or to any digits at a given spin and x.
#pragma once

#include <boost/multiprecision/cpp_int.hpp>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "../given_spin.hpp"
#include "in_inclination.hpp"
#include "limits.hpp"

namespace pnmodes {

/// The orbits for which GenericDerivation::exact gives a series. By default both the spin and x are symbols.
struct ExactOrbits {
    std::optional<int> spin = {}; ///< The spin is 0, or empty for a symbol.
    std::optional<int> x = {};    ///< The cosine of the inclination is -1, 0 or 1, or empty for a symbol.
};

/// Derives the series of eccentric and inclined orbits in u = p^(-1/2), ln u and e. Q is a rational type of
/// Boost.Multiprecision, as for a Derivation.
///
/// The fluxes of E, L and Q to infinity are derived together, as are those into the horizon, and the last totals are
/// remembered. Copies share them, which changes no result, and may be used from any thread.
template <class Q = boost::multiprecision::cpp_rational>
class GenericDerivation {
    using Integer = typename detail::Polynomial<Q>::Integer;
    using Exact = detail::ExactAlgebra<Q>;
    using Decimal = detail::DecimalAlgebra<Q>;
    using Number = typename Exact::Number;
    using Plan = detail::SeriesPlan;

public:
    static constexpr int max_l = 30; ///< The highest l of a single harmonic.
    /// The most by which |K| of a single harmonic may exceed l, where K is k + m for x >= 0 and k - m below.
    static constexpr int max_excess = 6;

    /// A derivation that uses every core.
    GenericDerivation() : GenericDerivation(DerivationOptions{}) {}
    /// Checks the options and keeps them. Their horizon_flux plays no part here.
    explicit GenericDerivation(DerivationOptions options) : options_(std::move(options)) {
        static_cast<void>(make_workers());
    }

    /// A series with exact coefficients. It may go to 5PN and e^10, or 7PN and e^0; without spin and with x = +-1, to
    /// 8PN and e^20, or 11PN and e^6. Where x is a symbol, an amplitude, the flux of one harmonic and omega_phi are
    /// those of x >= 0.
    [[nodiscard]] ExactGenericSeries<Q> exact(const GenericSeriesRequest& request, ExactOrbits orbits = {}) const {
        using namespace detail;
        constexpr const char* function = "GenericDerivation::exact";
        if (orbits.spin.value_or(0) != 0)
            refuse(function, "spin", *orbits.spin, {"of an exact series: 0, or a symbol"});
        if (orbits.x && (*orbits.x < -1 || *orbits.x > 1))
            refuse(function, "x", *orbits.x, {"of an exact series: -1, 0, 1, or a symbol"});
        if (orbits.spin && orbits.x.value_or(0) != 0) {
            check_series_size(function, request.order, request.e_order, {{8, 20}, {11, 6}},
                              " of an exact series without spin in the equator");
        } else {
            check_series_size(function, request.order, request.e_order, {{5, 10}, {7, 0}}, " of an exact series");
        }
        const Plan plan = planned(function, request, !orbits.spin, sense_of(orbits.x.value_or(1)));
        const bool is_odd = plan.is_amplitude() && plan.index().k % 2 != 0;
        ExactGenericSeries<Q> series{plan.last_power, request.e_order, !orbits.spin, !orbits.x, 0, is_odd && !orbits.x};
        Q scale = 1;
        if (plan.is_amplitude())
            std::tie(scale, series.radicand) = square_free_root(amplitude_radicand<Q>(plan), 2 * max_l + 2);
        const auto found = remembered(shared_->exact, plan, {orbits.spin.value_or(2), orbits.x.value_or(2), 0},
                                      [&] { return by_x_power(plan, orbits.x, series.has_sine); });
        series.terms = exact_terms(at(*found, plan.constant()), scale);
        return series;
    }

    /// A series at a rational spin and x, with each coefficient to the full precision of T. It may go to 3PN and e^30,
    /// 8PN and e^16, or 12PN and e^0; without spin and with x = +-1, also to 8PN and e^20, or 19PN and e^10.
    template <Scalar T>
    [[nodiscard]] GenericSeries<T> series(const GenericSeriesRequest& request, const Q& spin, const Q& x) const {
        using namespace detail;
        constexpr const char* function = "GenericDerivation::series";
        if (abs(spin) >= 1) refuse(function, "spin", static_cast<double>(spin), {"-1 < spin < 1"});
        if (abs(x) > 1) refuse(function, "x", static_cast<double>(x), {"-1 <= x <= 1"});
        if (nearness(spin) > max_nearness || nearness(x) > max_nearness) {
            const char* which = nearness(spin) > max_nearness ? "spin" : "x";
            refuse_conflict(function, which,
                            {which, " must be 0, +-1, or further than 2^-", max_nearness, " from them"});
        }
        if (spin == 0 && abs(x) == 1) {
            check_series_size(function, request.order, request.e_order, {{3, 30}, {8, 20}, {19, 10}},
                              " without spin in the equator");
        } else {
            check_series_size(function, request.order, request.e_order, {{3, 30}, {8, 16}, {12, 0}}, "");
        }
        const Plan plan = planned(function, request, spin != 0, sense_of(x));

        // A coefficient may fall as a power of the distance of a or x from 0 or +-1. One that has no bits left although
        // the guard bits would resolve that vanishes at this point.
        const int first_guard = 192 + 8 * (plan.last_power - plan.base_power() + request.e_order);
        const int resolving = first_guard + 2 * plan.last_power * std::max(nearness(spin), nearness(x));
        for (int guard = first_guard;; guard = std::max(2 * guard, resolving)) {
            const BigFloatBits bits((digits<T>() + guard + 63) / 64 * 64);
            const auto found = remembered(shared_->decimal, plan, {spin, x, BigFloatBits::now()},
                                          [&] { return in_decimals(plan, spin, x); });
            if (auto terms = rounded<T>(at(*found, plan.constant()), guard > first_guard))
                return {plan.last_power, request.e_order, std::move(*terms)};
        }
    }

    /// A series at the exact values of two scalars, with each coefficient to the full precision of T. For derivatives
    /// in the spin or in x, take GenericTaylor.
    template <Scalar T>
        requires detail::Plain<T>
    [[nodiscard]] GenericSeries<T> series(const GenericSeriesRequest& request, const T& spin, const T& x) const {
        constexpr const char* function = "GenericDerivation::series";
        if (!(x >= T(-1) && x <= T(1))) detail::refuse(function, "x", x, {"-1 <= x <= 1"});
        return series<T>(request, as_rational(detail::checked_spin(function, spin)), as_rational(x));
    }

private:
    static constexpr int max_nearness = 1100;

    template <class Result>
    struct Memory {
        struct Key {
            Q spin, x;
            int bits;
            std::array<int, 2> orders = {};

            friend bool operator==(const Key&, const Key&) = default;
        };
        std::mutex mutex;
        std::array<std::pair<Key, std::shared_ptr<const std::vector<Result>>>, 2> of_wave;
    };

    struct Shared {
        Memory<std::vector<detail::ExactInU<Q>>> exact;
        Memory<detail::SeriesInU<Decimal>> decimal;
    };

    [[nodiscard]] detail::Workers make_workers() const {
        return {"GenericDerivation", options_.threads, options_.progress};
    }

    template <class Result, class Derive>
    static auto remembered(Memory<Result>& memory, const Plan& plan, typename Memory<Result>::Key key, Derive derive) {
        key.orders = {plan.request.order.v_power(), plan.request.e_order};
        auto& [known, result] = memory.of_wave[static_cast<std::size_t>(plan.wave())];
        std::unique_lock lock(memory.mutex);
        if (plan.is_total() && result && known == key) return result;
        lock.unlock();
        auto found = std::make_shared<const std::vector<Result>>(derive());
        lock.lock();
        if (plan.is_total()) known = key, result = found;
        return found;
    }

    [[nodiscard]] Plan planned(const char* function, const GenericSeriesRequest& request, bool has_spin,
                               int sense) const {
        using namespace detail;
        Plan plan{request, has_spin, sense};
        if (plan.is_amplitude() && !request.index)
            refuse_conflict(function, "index", {"an amplitude needs the index of a harmonic"});
        if (!plan.is_amplitude() && !plan.is_flux() && request.index)
            refuse_conflict(function, "index", {"the three frequencies take no harmonic"});
        if (request.index) {
            const auto [l, m, k, n] = *request.index;
            checked_mode(function, l, m);
            if (l > max_l) refuse(function, "l", l, {"2 <= l <= ", max_l});
            if (const int most = l + max_excess; k < -most - sense * m || k > most - sense * m)
                refuse(function, "k", k, {-most - sense * m, " <= k <= ", most - sense * m});
            if (const int most = request.e_order / (plan.is_flux() ? 2 : 1); n < -most || n > most)
                refuse(function, "n", n, {"|n| <= ", most, ", beyond which the series starts after e_order"});
        }
        plan.last_power = (request.index ? first_power(plan) : plan.base_power()) + request.order.v_power();
        return plan;
    }

    /// That of one harmonic is found by trial, on an inclined orbit.
    [[nodiscard]] int first_power(Plan plan) const {
        using namespace detail;
        const int factors = plan.is_flux() ? 2 : 1;
        const TurnCounts turns = plan.turns();
        const int least = plan.base_power() + factors * source_delay(plan.index().l, turns.K);
        const bool is_absent = turns.is_static(plan.has_spin) || (plan.constant() == 1 && turns.m == 0) ||
                               (!plan.has_spin && magnitude(turns.K) > plan.index().l);
        if (is_absent) return least;
        plan.request.e_order = factors * magnitude(turns.n) + 2;
        const ModeExpansions<Exact> modes(plan.has_spin);
        const auto [x, z] = rational_inclinations<Q>(12).back();
        Workers workers = make_workers();
        for (plan.last_power = least; plan.last_power <= least + 8 * factors + 8; plan.last_power += factors) {
            const auto found = derive_in_u(modes, {Number(x), Number(z)}, plan, workers);
            int first = Exact::Result::exact;
            for (const auto& [key, part] : at(found, plan.constant())) first = std::min(first, part.valuation());
            if (first <= plan.last_power) return first;
        }
        throw std::logic_error("pnmodes::GenericDerivation: the first term of a harmonic was not found");
    }

    /// For each series of derive_in_u, the coefficient of each power of x. A total at -x is that at x and -a, and L
    /// changes its sign.
    [[nodiscard]] std::vector<std::vector<detail::ExactInU<Q>>> by_x_power(const Plan& plan, std::optional<int> given_x,
                                                                           bool has_sine) const {
        using namespace detail;
        const ModeExpansions<Exact> modes(plan.has_spin);
        Workers workers = make_workers();
        const auto derive = [&](const Q& x, const Q& z) {
            auto found = derive_in_u(modes, {Number(x), Number(z)}, plan, workers);
            for (ExactInU<Q>& series : found) series = joined<Q>(series);
            return found;
        };
        std::vector<std::vector<ExactInU<Q>>> values(plan.is_flux() ? 3 : 1);
        if (given_x) {
            const auto found = derive(*given_x, *given_x == 0 ? 1 : 0);
            for (std::size_t i = 0; i < found.size(); ++i) values[i] = {found[i]};
            return values;
        }
        std::vector<Q> nodes;
        for (const auto& [x, z] : rational_inclinations<Q>((degree_in_x(plan) + 3) / 2)) {
            nodes.insert(nodes.end(), {x, Q(-x)});
            const Q scale = has_sine ? Q(1 / z) : Q(1);
            const auto here = derive(x, z);
            const auto opposite = plan.is_total() ? here : derive(-x, z);
            for (std::size_t i = 0; i < values.size(); ++i) {
                values[i].push_back(mapped<Q>(here[i], [&](const Polynomial<Q>& c) { return c * scale; }));
                values[i].push_back(mapped<Q>(opposite[i], [&](const Polynomial<Q>& c) {
                    return plan.is_total() ? with_spin_reversed(c) * Q(i == 1 ? -1 : 1) : c * scale;
                }));
            }
        }
        for (auto& series : values) series = interpolated(nodes, series);
        return values;
    }

    [[nodiscard]] std::vector<detail::SeriesInU<Decimal>> in_decimals(const Plan& plan, const Q& spin,
                                                                      const Q& x) const {
        using namespace detail;
        using C = typename Decimal::Number;
        const ModeExpansions<Decimal> modes(spin);
        Inclination<C> tilt{C(x), C(x == 0 ? 1 : 0)};
        if (x != 0 && abs(x) != 1) {
            const auto [cosine, sine] = (tilt.x.re.residue() + Residue(1)).scrambled().generic_cosine_and_sine();
            tilt = {C(tilt.x.re.with_residue(cosine), 0), C(sqrt(C(Q(1 - x * x)).re).with_residue(sine), 0)};
        }
        Workers workers = make_workers();
        auto found = derive_in_u(modes, tilt, plan, workers);
        if (!plan.is_amplitude()) return found;
        const C root(sqrt(C(amplitude_radicand<Q>(plan)).re * modes.algebra.value_of(symbol::pi)), 0);
        for (auto& [key, part] : found[0]) part = part.map([&](int, const auto& c) { return c * root; });
        return found;
    }

    /// Nothing, if a coefficient is short of bits.
    template <class T>
    static std::optional<std::vector<GenericTerm<T>>> rounded(const detail::SeriesInU<Decimal>& series,
                                                              bool resolves_all) {
        using namespace detail;
        std::vector<GenericTerm<T>> terms;
        for (const auto& entry : series) {
            const auto add = [&](int k, int lnu_power, const typename Decimal::Real& c) {
                terms.push_back({k, lnu_power, entry.first.e_power, entry.first.i_power,
                                 static_cast<T>(c.template rounded<Wide<T>>())});
            };
            if (!for_each_significant_term<T>(entry.second, resolves_all, add)) return {};
        }
        std::ranges::sort(terms, {},
                          [](const auto& t) { return std::array{t.u_power, t.lnu_power, t.e_power, t.i_power}; });
        return terms;
    }

    /// The n for which a number is about 2^-n from 0 or +-1, unless it is one of them.
    static int nearness(const Q& value) {
        const Q distance = std::min(Q(abs(value)), Q(1 - abs(value)));
        if (distance == 0) return 0;
        return detail::bit_length(Integer(denominator(distance))) - detail::bit_length(Integer(numerator(distance)));
    }

    template <class T>
    static Q as_rational(const T& value) {
        const auto [whole, exponent] = detail::Dyadic<Integer>::of(value);
        return Q(whole) / Q(Integer(Integer(1) << static_cast<unsigned>(-exponent)));
    }

    DerivationOptions options_;
    std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
};

} // namespace pnmodes
