// The series of any mode to any order, exactly.
#pragma once

#include <boost/multiprecision/cpp_int.hpp>
#include <memory>
#include <vector>

#include "exact_series.hpp"
#include "scheduler.hpp"

namespace pnmodes {

/// Derives exact series, and serves as the coefficients of a PN model of any order in any type.
/// Q is a rational type of Boost.Multiprecision: cpp_rational needs no library, and mpq_rational is much faster.
/// Copies share what has been derived, which changes no result, and may be used from any thread.
template <class Q = boost::multiprecision::cpp_rational>
class Derivation {
public:
    static constexpr Order max_order = Order::from_v_power(Order::v_power_limit);

    static constexpr Order max_total_order = pn(30); // an exact total at 40PN would take gigabytes

    Derivation() : Derivation(DerivationOptions{}) {}
    explicit Derivation(DerivationOptions options)
        : scheduler_(std::make_shared<detail::Scheduler<Q>>(std::move(options))) {}

    /// The coefficients of nu in powers of epsilon, from epsilon^0 to epsilon^last_power, for last_power <= 40.
    [[nodiscard]] std::vector<Q> nu(int l, int last_power) const {
        detail::checked_mode("Derivation::nu", l, 0);
        if (last_power < 0 || last_power > 40)
            detail::refuse("Derivation::nu", "last_power", last_power, {"0 <= last_power <= 40"});
        std::vector<Q> coefficients(static_cast<std::size_t>(last_power) + 1);
        coefficients[0] = l;
        const auto offset = detail::nu_offset_series<Q>(l, last_power + 3);
        if (offset.order() <= last_power) throw detail::TooFewTerms();
        offset.truncated(last_power + 1).for_each([&](int k, const Q& c) {
            detail::at(coefficients, k) = c * detail::alternating(k / 2);
        });
        return coefficients;
    }

    /// A quantity of one signed mode, through v^(2 order) beyond its first term; psi and delta through v^(2 order).
    [[nodiscard]] ExactSeries<Q> series(Quantity quantity, int l, int m, Order order) const {
        const Mode mode = detail::checked_radiating_mode("Derivation::series", l, m);
        detail::List<detail::Request> request;
        request.push_back({mode, order.v_power()});
        const auto found = scheduler_->derive(quantity, request, detail::Logarithms::of_primes).front();
        if (quantity == Quantity::H_hat)
            return ExactSeries<Q>(found->shifted(detail::leading_power(mode)), H_hat_prefactor(mode, m < 0));
        return ExactSeries<Q>(quantity == Quantity::delta && m < 0 ? -*found : *found);
    }

    /// The flux or the horizon flux summed over all modes, through v^(2 order) beyond its first term.
    [[nodiscard]] ExactSeries<Q> total(Quantity quantity, Order order) const {
        using namespace detail;
        if (quantity != Quantity::flux && quantity != Quantity::horizon_flux) {
            fail<std::invalid_argument>("Derivation::total",
                                        {"quantity must be flux or horizon_flux; the others belong to one mode"});
        }
        if (order > max_total_order)
            refuse("Derivation::total", "order", order.pn(), {"0 <= order <= ", max_total_order.pn(), " of a total"});
        const auto first_power = quantity == Quantity::flux ? newtonian_flux_power : horizon_leading_power;
        const int last_power = first_power({2, 2}) + order.v_power();
        List<Request> requests;
        for (const Mode& mode : select_modes("Derivation::total", order.v_power() / 2 + 2, {})) {
            if (first_power(mode) <= last_power) requests.push_back({mode, last_power - first_power(mode)});
        }
        SymbolicSeries<Q> sum;
        for (const auto& part : scheduler_->derive(quantity, requests, Logarithms::of_primes)) sum = sum + *part;
        return ExactSeries<Q>(sum + sum);
    }

    [[nodiscard]] bool has_horizon_flux() const { return scheduler_->options().horizon_flux; }

private:
    friend struct detail::SourceAccess;

    template <class T, detail::Part part>
    [[nodiscard]] detail::List<Series<T>> supply(detail::List<detail::Request> requests) const {
        using namespace detail;
        constexpr Quantity quantity = part == Part::amplitude ? Quantity::H_hat
                                      : part == Part::psi     ? Quantity::psi
                                      : part == Part::rho     ? Quantity::rho
                                      : part == Part::delta   ? Quantity::delta
                                                              : Quantity::horizon_flux;
        constexpr int shift = part == Part::horizon_flux ? 10 : 0;
        if constexpr (part == Part::horizon_flux) {
            for (Request& request : requests) request.last_power += shift - horizon_leading_power(request.mode);
        }
        CoefficientRounder<T, Q> round;
        List<Series<T>> result;
        for (const auto& exact : scheduler_->derive(quantity, requests, Logarithms::compact)) {
            round.set_m(requests[result.size()].mode.m);
            result.push_back(round_series(exact->shifted(-shift), round));
        }
        return result;
    }

    /// The first term of H_hat_lm = -h_lm / (2 v^2 sqrt(16 pi / 5)), with its power of i as 0 or 1.
    static ExactPrefactor<Q> H_hat_prefactor(Mode mode, bool negative_m) {
        using namespace detail;
        using Integer = typename Polynomial<Q>::Integer;
        const Q square = newtonian_shape_squared<Q>(mode) * 5 / 64;
        Integer radicand = numerator(square) * denominator(square);
        Q rational =
            times_multipole_growth(Q(-equatorial_harmonic_sign(mode.l, mode.m)), mode, Q(1)) / Q(denominator(square));
        for (int p = 2; p <= 2 * mode.l + 2; ++p) {
            for (; Integer(radicand % (p * p)).is_zero(); radicand /= p * p) rational *= p;
        }
        const int turns = 3 * (mode.l + parity(mode)); // (-i)^(l+e)
        const int mirror = negative_m ? alternating(mode.l + turns) : 1;
        return {rational * (alternating(turns / 2) * mirror), Q(radicand), turns % 2};
    }

    std::shared_ptr<detail::Scheduler<Q>> scheduler_;
};

} // namespace pnmodes
