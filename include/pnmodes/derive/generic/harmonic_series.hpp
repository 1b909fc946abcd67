// The means of the source over one geodesic, at one harmonic (m, K, n), for every l.
//
// A radial function is a sum of powers of i omega, of r and of ln r, so its mean is a sum of a few moments
//   <phase N^s (r / p)^j ln(r / p)^k>,
// which all l share. Those in turn are sums of the means of phase N^s (e cos(psi))^i.
#pragma once

#include <array>
#include <deque>
#include <map>
#include <vector>

#include "polar_shapes.hpp"
#include "symbolic_series.hpp"

namespace pnmodes::detail {

/// Powers of the radius, in terms of y = e cos(psi).
template <class C>
class RadiusPowers {
public:
    explicit RadiusPowers(int terms) : terms_(terms) {
        for (int i = 0; i < terms; ++i) {
            std::vector<C>& row = binomials_.emplace_back(1, power(ratio<C>(1, 2), i));
            for (int j = 0; j < i; ++j) row.push_back(row.back() * ratio<C>(i - j, j + 1));
        }
    }

    /// The coefficients in y of (r / p)^exponent ln(r / p)^log_power, where r / p = 1 / (1 + y). Each derivative in the
    /// exponent brings down a logarithm.
    [[nodiscard]] const std::vector<C>& operator()(int exponent, int log_power) const {
        return known_.get({exponent, log_power}, [&] {
            std::vector<C> c{C(log_power == 0 ? 1 : 0)};
            for (int i = 1; i < terms_; ++i) {
                C next = c.back() * C(exponent + i - 1);
                if (log_power > 0) next += at((*this)(exponent, log_power - 1), i - 1) * C(log_power);
                c.push_back(next / C(-i));
            }
            return c;
        });
    }

    /// cos(psi)^i is the sum over j of these times e^(i (i - 2j) psi).
    [[nodiscard]] const std::vector<C>& of_cosine(int i) const { return at(binomials_, i); }

private:
    int terms_;
    std::vector<std::vector<C>> binomials_;
    SharedMap<std::pair<int, int>, std::vector<C>> known_;
};

template <class Algebra>
class HarmonicSeries {
    using C = typename Algebra::Number;
    using Series = DoubleSeries<C>;
    using Fourier = FourierSeries<C>;
    using Orbit = GeodesicSeries<C>;
    using Symbolic = SymbolicDoubleSeries<C>;

public:
    /// The phase factors of m and K together, for the radial and the polar motion.
    static std::array<Fourier, 2> shared_phases(const Orbit& orbit, int m, int K, int terms) {
        const auto of = [&](typename Orbit::Motion motion) {
            return product(orbit.phase_factor(motion, 0, m), orbit.phase_factor(motion, 1, K), terms, {});
        };
        return {of(Orbit::radial), of(Orbit::polar)};
    }

    /// The means will have no more than order.w powers of w, and will stop short of e^order.e.
    HarmonicSeries(const Algebra& algebra, const Orbit& orbit, const RadiusPowers<C>& radius_powers, TurnCounts turns,
                   const std::array<Fourier, 2>& phases, Exponents order)
        : i_omega(orbit.i_omega(turns)),
          sign((turns.frequency_factor() > 0 ? 1 : -1) * (turns.frequency_power() == 6 ? algebra.sign_of_spin() : 1)),
          algebra_(algebra), orbit_(orbit), radius_powers_(radius_powers), turns_(turns), order_(order),
          even_order_(order.e - magnitude(turns.n)) {
        const int last = order.e - 1;
        const Reach reach{order.e, (last - turns.n) / 2, (last + turns.n) / 2};
        for (int W_power = 0; W_power < 3; ++W_power) {
            at(polar_, W_power) = product(phases[1], orbit.source_factor(Orbit::polar, W_power, turns.n),
                                          order.w - W_power, {.e_order = even_order_});
            const Fourier radial =
                product(phases[0], orbit.source_factor(Orbit::radial, W_power, turns.n), order.w - W_power, reach);
            at(cosine_means_, W_power) = cosine_means(radial);
        }
    }

    /// <I[R]> / p^r_power, up to O(w^order).
    Symbolic source_mean(const ModeExpansion<Algebra>& mode, const std::vector<SourceTerm<C>>& terms, int order) {
        std::deque<Series> factors;
        std::map<Monomial, Products<C>> sums;
        for (const SourceTerm<C>& term : terms) {
            const Series& polar = factors.emplace_back(polar_mean(term, order - 2 * term.shift));
            if (polar.is_zero()) continue;
            for (const auto& [monomial, function] : at(mode[sign].radial, term.part)) {
                const int rest = order - polar.first().w;
                sums[monomial].add(polar, factors.emplace_back(radial_mean(function, term, mode.r_power, rest)));
            }
        }
        return summed(sums, {order, order_.e});
    }

    /// A function of x, times x^shift, up to O(w^order).
    Symbolic at_frequency(const FrequencyFunction<C>& function, int shift, int order) {
        Symbolic result;
        for (const auto& [monomial, coefficients] : function) {
            Series value = at_frequency(coefficients, shift, order);
            if (!value.is_zero()) result.emplace(monomial, std::move(value));
        }
        return result;
    }

    Series at_frequency(const std::map<int, C>& coefficients, int shift, int order) {
        Products<C> sum;
        for (const auto& [k, c] : coefficients) {
            if ((k + shift) * turns_.frequency_power() < order) sum.add(c, x_to(k + shift));
        }
        return sum.sum({order, even_order_});
    }

    /// With eulerlog = gamma + ln(2 |omega| p) and ln(2 u^2) written out.
    [[nodiscard]] Symbolic with_explicit_logarithms(Symbolic series, Exponents order) const {
        const auto holds = [&](int index) {
            return std::ranges::any_of(series, [&](const auto& term) { return at(term.first.powers, index) > 0; });
        };
        const auto log_of = [&](int whole, int u_power) {
            auto sum = algebra_.constant(symbol::lnv) * u_power;
            for_each_prime_factor(whole, [&](int i) { sum += algebra_.constant(symbol::first_prime + i); });
            return sum;
        };
        const bool goes_with_spin = turns_.frequency_power() == 6;
        if (holds(symbol::eulerlog)) {
            auto constant = log_of(2 * magnitude(turns_.frequency_factor()), turns_.frequency_power() - 2);
            constant += algebra_.constant(symbol::euler_gamma);
            if (goes_with_spin) constant += algebra_.constant(symbol::ln_spin);
            Symbolic value = constant_series<Algebra>(constant);
            add_to(value, {{Monomial{}, orbit_.relative_log(turns_)}});
            series = substituted(series, symbol::eulerlog, value, order);
        }
        if (holds(symbol::ln_2v2))
            series = substituted(series, symbol::ln_2v2, constant_series<Algebra>(log_of(2, 2)), order);
        if (!goes_with_spin) return series;

        Symbolic result; // a symbolic spin was taken to be positive, and pi goes with the sign of omega
        for (const auto& [monomial, part] : series)
            result.emplace(monomial * Monomial::of_symbol(symbol::spin_sign, at(monomial.powers, symbol::pi) % 2),
                           part);
        return result;
    }

    Series i_omega;
    int sign; // of omega

private:
    /// The means of e^(i n psi) (e cos(psi))^i times a function, for each i.
    [[nodiscard]] std::vector<Series> cosine_means(const Fourier& function) const {
        std::vector<Series> means;
        for (int i = 0; i < order_.e; ++i) {
            const std::vector<C>& shares = radius_powers_.of_cosine(i);
            Products<C> sum;
            for (int j = 0; j <= i; ++j) {
                const auto term = function.terms().find(2 * j - i - turns_.n);
                if (term != function.terms().end()) sum.add(at(shares, j), term->second);
            }
            means.push_back(sum.sum({Exponents::unlimited, order_.e - i}).shifted({0, i}));
        }
        return means;
    }

    /// x^n, where x = 2 i omega.
    const Series& x_to(int n) {
        if (x_powers_.empty()) x_powers_ = {Series(C(1), {0, 0}, {}), C(2) * i_omega};
        for (int k = length(x_powers_); k <= n; ++k) {
            const Exponents order{k * turns_.frequency_power() + order_.w, even_order_};
            x_powers_.push_back(Products<C>().add(x_powers_.back(), x_powers_[1]).sum(order));
        }
        return at(x_powers_, n);
    }

    /// The sum over s of x^s times the s-th sum of products, up to an order.
    Series in_powers_of_x(const std::map<int, Products<C>>& by_power, Exponents order) {
        std::vector<Series> factors;
        factors.reserve(by_power.size());
        Products<C> sum;
        for (const auto& [s, products] : by_power) {
            factors.push_back(products.sum({order.w - s * turns_.frequency_power(), order.e}));
            if (!factors.back().is_zero()) sum.add(x_to(s), factors.back());
        }
        return sum.sum(order);
    }

    /// <phase V^W_power shape>, up to O(w^order).
    Series polar_mean(const SourceTerm<C>& term, int order) {
        const std::map<int, Series>& kernel = at(polar_, term.W_power).terms();
        std::map<int, Products<C>> by_power;
        for (const auto& [h, shape] : term.shape.terms()) {
            const auto partner = kernel.find(-turns_.K - h);
            if (partner == kernel.end() || partner->second.first().w >= order) continue;
            shape.for_each([&](int s, int, const C& c) {
                if (partner->second.first().w + s * turns_.frequency_power() < order)
                    by_power[s].add(c, partner->second);
            });
        }
        return in_powers_of_x(by_power, {order, even_order_});
    }

    /// <phase N^(2 - W_power) (r / p)^r_power (-1 / r)^shift function>, up to O(w^order). -1 / p is w^2.
    Series radial_mean(const std::map<int, std::vector<RadialTerm<C>>>& function, const SourceTerm<C>& term,
                       int r_power, int order) {
        std::map<int, Products<C>> by_power;
        for (const auto& [s, terms] : function) {
            for (const auto& [c, inverse_r_power, log_power] : terms) {
                const int fall = term.shift + inverse_r_power;
                const int rest = order - s * turns_.frequency_power() - 2 * fall;
                if (rest > 0) by_power[s].add(c, moment(term.W_power, r_power - fall, log_power, rest), 2 * fall);
            }
        }
        return in_powers_of_x(by_power, {order, order_.e});
    }

    /// To `terms` powers of w at least.
    const Series& moment(int W_power, int power, int log_power, int terms) {
        const Series*& known = moments_[{W_power, power, log_power}];
        if (known != nullptr && known->order().w >= terms) return *known;
        const std::vector<C>& coefficients = radius_powers_(power, log_power);
        Products<C> sum;
        for (int i = 0; i < order_.e; ++i) sum.add(at(coefficients, i), at(at(cosine_means_, W_power), i));
        known = &stored_moments_.emplace_back(sum.sum({terms, order_.e}));
        return *known;
    }

    const Algebra& algebra_;
    const Orbit& orbit_;
    const RadiusPowers<C>& radius_powers_;
    TurnCounts turns_;
    Exponents order_;
    int even_order_; // in e, of the factors that lack e^|n|
    std::array<Fourier, 3> polar_;
    std::array<std::vector<Series>, 3> cosine_means_;
    std::deque<Series> x_powers_, stored_moments_;
    std::map<std::array<int, 3>, const Series*> moments_;
};

} // namespace pnmodes::detail
