// The six fluxes of a model, each as (1 - e^2)^(3/2) times its series: from the table, or derived. Those of one
// harmonic have the square of the factors of its amplitude, and as many terms in e.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "../derive/generic/series.hpp"
#include "../tables/generated/generic_flux.hpp"
#include "factors.hpp"
#include "inclination_nodes.hpp"

namespace pnmodes::detail {

/// How far the series of a model go.
struct TaylorSize {
    int order; // in u, beyond the leading h_22 and the leading fluxes to infinity
    int e_order;
    int l_max;

    [[nodiscard]] int last_rate_power() const { return first_rate_power(Wave::radiated, true) + order; }
    [[nodiscard]] int last_flux_power(int i) const { return last_rate_power() + at(flux_power_beyond_rate, i % 3); }
    [[nodiscard]] int last_amplitude_power() const { return 2 + order; }
};

template <class T>
class TaylorFluxes {
    using Algebra = NodeAlgebra<T>;

public:
    static bool is_tabulated(const TaylorSize& size) {
        return size.order <= tables::detail::generic_flux_order &&
               size.e_order <= tables::detail::generic_flux_e_order && 2 * size.l_max >= size.order + 4 &&
               digits<T>() <= digits<long double>();
    }

    /// From the table, whose functions of x are its powers.
    TaylorFluxes(const T& spin, const TaylorSize& size) : size_(size), has_spin_(!is_zero(spin)) {
        using W = Wide<T>;
        using tables::detail::generic_flux_5pn;
        const W& a = spin;
        const std::vector<W> a_to = ElementPowers<W>::powers_of(a, table_degree);
        const std::array<W, 2> kappa_to{W(1), kappa_of(a)};
        const auto Im_Psi = [&](int m) { return horizon_polygammas(W(a * W(m)), kappa_to[1], 0)[0].im; };
        const std::array<W, 3> of_Psi{W(1), Im_Psi(1), Im_Psi(2)};
        for (int i = 0; i < 6; ++i) {
            PackedTerms<T>& terms = at(six_, i) = {table_degree + 1, 0, size.e_order};
            for (const tables::detail::GenericFluxTerm& term : at(generic_flux_5pn, i)) {
                if (term.u > size.last_flux_power(i)) continue;
                const W factor = at(a_to, term.a) * at(kappa_to, term.kappa) * at(of_Psi, term.Psi);
                for (int n = 0; n <= size.e_order; n += 2) {
                    const long double c = at(term.by_e_squared, n / 2);
                    const auto high = static_cast<double>(c);
                    terms.add(term.x, term.u, term.lnu, n,
                              static_cast<T>(W(factor * (W(high) + W(static_cast<double>(c - high))))));
                }
            }
        }
    }

    /// Derived: the totals, or those of one signed harmonic, as its l and its counts with m >= 0.
    TaylorFluxes(const ModeExpansions<Algebra>& modes, const T& x, const TaylorSize& size, Workers& workers,
                 const std::optional<std::pair<int, TurnCounts>>& single = {});

    /// The sums of the terms that pass keep(power of u short of the last, power of e), as E, L and Q to infinity and
    /// then into the horizon.
    template <class Keep>
    [[nodiscard]] std::array<T, 6> sums(const T& p, const T& e, const T& x, Keep keep) const {
        const ElementPowers<T> point(p, e, size_.last_flux_power(0), size_.e_order);
        const auto functions =
            nodes_.empty() ? ElementPowers<T>::powers_of(x, table_degree) : lagrange_weights(nodes_, x);
        std::array<T, 6> six;
        for (int i = 0; i < 6; ++i) {
            const int last = size_.last_flux_power(i);
            at(six, i) = at(six_, i).sum(point, functions, [&](int k, int n) { return keep(last - k, n); }) *
                         power(point.root, roots_) * factor_in_x(i % 3, x);
        }
        if (is_zero(T((T(1) - x) * (T(1) + x)))) six[2] = six[5] = T(0); // by symmetry, whatever the rounding
        if (!single_ && !has_spin_ && is_zero(x)) six[1] = six[4] = T(0);
        return six;
    }

private:
    /// In a and in x.
    static constexpr int table_degree = [] {
        int degree = 0;
        for (const auto& flux : tables::detail::generic_flux_5pn) {
            for (const auto& term : flux) degree = std::max({degree, term.a, term.x});
        }
        return degree;
    }();

    /// What is taken out of the flux of E, L or Q, which then keeps its digits next to the equator.
    [[nodiscard]] T factor_in_x(int constant, const T& x) const {
        if (nodes_.size() == 1) return T(1);
        const T above = constant == 2 && (!single_ || single_->K == single_->m) ? T(T(1) - x) : T(1);
        const T below = constant == 2 && (!single_ || single_->K == -single_->m) ? T(T(1) + x) : T(1);
        return above * below * (single_ ? power(half_angles(x, *single_), 2) : T(1));
    }

    void add(const InclinationNodes<T>& at_nodes, int batch, Wave wave,
             const ThreeFluxes<typename Algebra::Number>& three) {
        for (int i = 0; i < 3; ++i) {
            at_nodes.for_each_term(batch, at(three, i), roots_,
                                   [&](int node, int k, int j, int n, const Complex<T>& c) {
                                       const T value = (i == 1 ? T(-c.im) : c.re) / factor_in_x(i, at(nodes_, node));
                                       at(six_, i + (wave == Wave::absorbed ? 3 : 0)).add(node, k, j, n, value);
                                   });
        }
    }

    TaylorSize size_;
    bool has_spin_;
    int roots_ = 3; // the power of sqrt(1 - e^2) that is taken out
    std::optional<TurnCounts> single_;
    std::vector<T> nodes_; // none for the table
    std::array<PackedTerms<T>, 6> six_;
};

template <class T>
TaylorFluxes<T>::TaylorFluxes(const ModeExpansions<Algebra>& modes, const T& x, const TaylorSize& size,
                              Workers& workers, const std::optional<std::pair<int, TurnCounts>>& single)
    : size_(size), has_spin_(modes.algebra.has_spin()) {
    if (single) {
        single_ = single->second;
        roots_ = 2 * factored_roots(single->first, *single_);
        // The square of an amplitude through e^e_order is known |n| powers further. Its source still stops at e_order,
        // so the model's limits hold for it.
        if (magnitude(single_->n) <= size.e_order) size_.e_order += magnitude(single_->n);
    }
    const int last = size.last_rate_power();
    const int degree = size.order / 2 + (single ? 2 * single->first + 2 : 4);
    const InclinationNodes<T> at_nodes(modes, x, {degree, size.order + 1, size_.e_order, true});
    nodes_ = at_nodes.nodes();
    six_.fill({length(nodes_), 0, size_.e_order});
    for (int batch = 0; batch < at_nodes.batches(); ++batch) {
        const OrbitExpansion<Algebra>& orbit = at_nodes.orbit(batch);
        for (const Wave wave : {Wave::radiated, Wave::absorbed}) {
            if (single) {
                add(at_nodes, batch, wave, orbit.fluxes(std::array{single->first}, single->second, wave, last));
                continue;
            }
            for (const auto& [m, three] : flux_totals(orbit, wave, last, size.l_max, workers))
                add(at_nodes, batch, wave, three);
        }
    }
}

} // namespace pnmodes::detail
