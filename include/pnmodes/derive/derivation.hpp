// The series of any mode to any order, exactly.
#pragma once

#include <boost/multiprecision/cpp_int.hpp>
#include <memory>
#include <vector>

#include "../algebra/exact_series.hpp"
#include "given_spin.hpp"
#include "memory_series.hpp"

namespace pnmodes {

/// The type of symbolic_spin.
struct SymbolicSpin {};
/// Pass this in place of a spin to ask a Derivation for a series that is exact in the spin.
inline constexpr SymbolicSpin symbolic_spin;

/// Derives exact series, and serves as the coefficients of a PN model of any order in any type.
/// Q is a rational type of Boost.Multiprecision: cpp_rational needs no library, and mpq_rational is much faster.
/// Copies share what has been derived, which changes no result, and may be used from any thread.
template <class Q = boost::multiprecision::cpp_rational>
class Derivation {
public:
    /// The highest order of the series of one mode without spin, which is 40PN.
    static constexpr Order max_order = Order::from_v_power(Order::v_power_limit);

    /// The highest order of a total flux. An exact total at 40PN would take gigabytes.
    static constexpr Order max_total_order = pn(30);
    /// The highest order of a series at a given spin that is not 0.
    static constexpr Order max_spin_order = pn(30);
    /// The highest order of the series of one mode with a symbolic spin.
    static constexpr Order max_symbolic_spin_order = pn(18);
    /// The highest order of a total flux with a symbolic spin.
    static constexpr Order max_symbolic_spin_total_order = pn(14);
    /// The highest order of the series of the memory.
    static constexpr Order max_memory_order = pn(22);
    /// The highest l of the series of the memory.
    static constexpr int max_memory_l = 40;

    /// A derivation that uses every core, and gives its models a horizon flux.
    Derivation() : Derivation(DerivationOptions{}) {}
    /// Checks the options and keeps them. Nothing is derived until it is asked for.
    explicit Derivation(const DerivationOptions& options) : shared_(std::make_shared<Shared>(options)) {}

    /// The coefficients of the renormalized angular momentum nu without spin, in powers of epsilon = 2 omega. They run
    /// from epsilon^0 to epsilon^last_power, for last_power <= 40.
    [[nodiscard]] std::vector<Q> nu(int l, int last_power) const {
        detail::checked_mode("Derivation::nu", l, 0);
        if (last_power < 0 || last_power > 40)
            detail::refuse("Derivation::nu", "last_power", last_power, {"0 <= last_power <= 40"});
        std::vector<Q> coefficients(static_cast<std::size_t>(last_power) + 1);
        coefficients[0] = l;
        const auto parameters =
            detail::MstParameters<detail::PowerSeries<Q>>::without_spin(detail::PowerSeries<Q>::term(1, 1));
        const auto offset = detail::nu_offset_series(l, parameters, last_power + 3);
        if (offset.order() <= last_power) throw detail::TooFewTerms();
        offset.truncated(last_power + 1).for_each([&](int k, const Q& c) {
            detail::at(coefficients, k) = c * detail::alternating(k / 2);
        });
        return coefficients;
    }

    /// The exact series of one signed mode without spin, for m other than 0. It runs through v^(2 order) beyond its
    /// first term, but psi and delta run through v^(2 order).
    [[nodiscard]] ExactSeries<Q> series(Quantity quantity, int l, int m, Order order) const {
        return exact_series(shared_->without_spin, quantity, l, m, order);
    }

    /// The exact series of one signed mode with the spin as a symbol, up to max_symbolic_spin_order.
    [[nodiscard]] ExactSeries<Q> series(Quantity quantity, int l, int m, Order order, SymbolicSpin /*spin*/) const {
        check_order("Derivation::series", order, max_symbolic_spin_order, " with a symbolic spin");
        return exact_series(shared_->symbolic_spin, quantity, l, m, order);
    }

    /// The series of one signed mode at a given spin, with each coefficient to the full precision of T. It includes
    /// prefactor(), but for the power of i. With spin, the order may be up to max_spin_order.
    template <Scalar T>
    [[nodiscard]] Series<T> series(Quantity quantity, int l, int m, Order order, const T& spin) const {
        using namespace detail;
        const Mode mode = checked_radiating_mode("Derivation::series", l, m);
        if (is_zero(spin)) return series(quantity, l, m, order).template rounded<T>();
        check_order("Derivation::series", order, max_spin_order, " with spin");
        const auto found = shared_->given_spins.template rounded<Wide<T>>(spin, [&](auto& scheduler) {
            return std::vector{
                signed_series(quantity, l, m, *scheduler.derive(quantity, {{mode, order.v_power()}})[0])};
        });
        return scaled_by<T>(prefactor(quantity, l, m), found[0]);
    }

    /// The exact flux or horizon flux without spin, summed over all modes, through v^(2 order) beyond its first term.
    /// Other quantities throw std::invalid_argument.
    [[nodiscard]] ExactSeries<Q> total(Quantity quantity, Order order) const {
        return exact_total(shared_->without_spin, quantity, order);
    }

    /// The exact total flux or horizon flux with the spin as a symbol, up to max_symbolic_spin_total_order.
    [[nodiscard]] ExactSeries<Q> total(Quantity quantity, Order order, SymbolicSpin /*spin*/) const {
        check_order("Derivation::total", order, max_symbolic_spin_total_order, " of a total with a symbolic spin");
        return exact_total(shared_->symbolic_spin, quantity, order);
    }

    /// The total flux or horizon flux at a given spin, with each coefficient to the full precision of T.
    template <Scalar T>
    [[nodiscard]] Series<T> total(Quantity quantity, Order order, const T& spin) const {
        using namespace detail;
        if (is_zero(spin)) return total(quantity, order).template rounded<T>();
        const std::vector<Request> requests = total_requests(quantity, order, true);
        return one_series(spin, [&](auto& scheduler) {
            FullSeries<WithGivenSpin<Q>> sum;
            for (const auto& part : scheduler.derive(quantity, requests)) sum = sum + *part;
            return sum + sum;
        });
    }

    /// The memory h_l0 at a given spin, for even l up to max_memory_l, through v^(2 order) beyond its first term.
    template <Scalar T>
    [[nodiscard]] Series<T> memory(int l, Order order, const T& spin) const {
        if (l < 2 || l > max_memory_l || l % 2 != 0)
            detail::refuse("Derivation::memory", "l", l, {"2, 4, ..., ", max_memory_l});
        check_order("Derivation::memory", order, max_memory_order, " of the memory");
        return one_series(spin,
                          [&](auto& scheduler) { return detail::memory_series<Q>(scheduler, l, order.v_power()); });
    }

    /// The factor before the terms of a series. It does not depend on the spin, and is 1 for all but H_hat.
    static ExactPrefactor<Q> prefactor(Quantity quantity, int l, int m) {
        const Mode mode = detail::checked_radiating_mode("Derivation::prefactor", l, m);
        return quantity == Quantity::H_hat ? H_hat_prefactor(mode, m < 0) : ExactPrefactor<Q>{};
    }

    /// Whether a model that takes its coefficients from here has a horizon flux, as DerivationOptions chose.
    [[nodiscard]] bool has_horizon_flux() const { return shared_->options.horizon_flux; }

private:
    friend struct detail::CoefficientAccess;

    struct Shared {
        explicit Shared(const DerivationOptions& given)
            : options(given), without_spin(given), symbolic_spin(given), given_spins(given) {}

        DerivationOptions options;
        detail::Scheduler<detail::WithoutSpin<Q>> without_spin;
        detail::Scheduler<detail::WithSymbolicSpin<Q>> symbolic_spin;
        detail::GivenSpins<Q> given_spins;
    };

    static void check_order(const char* function, Order order, Order most, const char* of) {
        if (order > most) detail::refuse(function, "order", order.pn(), {"0 <= order <= ", most.pn(), of});
    }

    /// From the series of (l, |m|), in which H_hat starts at v^0.
    template <class C>
    static detail::PowerSeries<C> signed_series(Quantity quantity, int l, int m, const detail::PowerSeries<C>& series) {
        if (quantity == Quantity::H_hat) return series.shifted(detail::leading_power({l, m}));
        return quantity == Quantity::delta && m < 0 ? -series : series;
    }

    template <class Algebra>
    static ExactSeries<Q> exact_series(detail::Scheduler<Algebra>& scheduler, Quantity quantity, int l, int m,
                                       Order order) {
        const Mode mode = detail::checked_radiating_mode("Derivation::series", l, m);
        const auto found = scheduler.derive(quantity, {{mode, order.v_power()}}, detail::Logarithms::of_primes).front();
        ExactSeries<Q> result(Algebra::has_spin(), prefactor(quantity, l, m));
        result.add(mode.m, signed_series(quantity, l, m, *found));
        return result;
    }

    static std::vector<detail::Request> total_requests(Quantity quantity, Order order, bool has_spin) {
        using namespace detail;
        if (quantity != Quantity::flux && quantity != Quantity::horizon_flux)
            fail<std::invalid_argument>("Derivation::total",
                                        {"quantity must be flux or horizon_flux; the others belong to one mode"});
        check_order("Derivation::total", order, max_total_order, " of a total");
        const int first =
            quantity == Quantity::flux ? newtonian_flux_power({2, 2}) : horizon_leading_power({2, 2}, has_spin);
        return flux_requests(quantity, first + order.v_power(), has_spin);
    }

    template <class Algebra>
    static ExactSeries<Q> exact_total(detail::Scheduler<Algebra>& scheduler, Quantity quantity, Order order) {
        const std::vector<detail::Request> requests = total_requests(quantity, order, Algebra::has_spin());
        const auto parts = scheduler.derive(quantity, requests, detail::Logarithms::of_primes);
        ExactSeries<Q> result(Algebra::has_spin(), {});
        for (std::size_t i = 0; i < parts.size(); ++i) result.add(requests[i].mode.m, *parts[i] + *parts[i]);
        return result;
    }

    template <class T, class Derive>
    [[nodiscard]] Series<T> one_series(const T& spin, Derive derive) const {
        return detail::series_cast<T>(shared_->given_spins.template rounded<detail::Wide<T>>(
            spin, [&](auto& scheduler) { return std::vector{derive(scheduler)}; })[0]);
    }

    template <class T, detail::Part part>
    [[nodiscard]] std::vector<Series<T>> supply(std::vector<detail::Request> requests, const T& spin) const {
        using namespace detail;
        constexpr Quantity quantity = part == Part::amplitude ? Quantity::H_hat
                                      : part == Part::psi     ? Quantity::psi
                                      : part == Part::rho     ? Quantity::rho
                                      : part == Part::delta   ? Quantity::delta
                                                              : Quantity::horizon_flux;
        constexpr int shift = part == Part::horizon_flux ? 10 : 0;
        if constexpr (part == Part::horizon_flux) {
            for (Request& request : requests)
                request.last_power += shift - horizon_leading_power(request.mode, !is_zero(spin));
        }
        if (!is_zero(spin)) {
            return shared_->given_spins.rounded(spin, [&](auto& scheduler) {
                std::vector<FullSeries<WithGivenSpin<Q>>> found;
                for (const auto& series : scheduler.derive(quantity, requests))
                    found.push_back(series->shifted(-shift));
                return found;
            });
        }
        CoefficientRounder<T, Q> round;
        std::vector<Series<T>> result;
        for (const auto& exact : shared_->without_spin.derive(quantity, requests)) {
            round.set_m(requests[result.size()].mode.m);
            result.push_back(round_series(exact->shifted(-shift), round));
        }
        return result;
    }

    /// The first term of H_hat_lm = -h_lm / (2 v^2 sqrt(16 pi / 5)), with its power of i as 0 or 1.
    static ExactPrefactor<Q> H_hat_prefactor(Mode mode, bool negative_m) {
        using namespace detail;
        const auto [root, radicand] = square_free_root(Q(newtonian_shape_squared<Q>(mode) * 5 / 64), 2 * mode.l + 2);
        const Q rational = times_multipole_growth(Q(-equatorial_harmonic_sign(mode.l, mode.m)), mode, Q(1)) * root;
        const int turns = 3 * (mode.l + parity(mode)); // (-i)^(l+e)
        const int mirror = negative_m ? alternating(mode.l + turns) : 1;
        return {rational * (alternating(turns / 2) * mirror), radicand, turns % 2};
    }

    std::shared_ptr<Shared> shared_;
};

} // namespace pnmodes
