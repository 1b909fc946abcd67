// The terms of a test mass that lie beyond the published ones. The Kerr spin a becomes S = m1^2 chi1 + m2^2 chi2,
// which is `spin` at mass ratio 0 and does not depend on which body is which.
#pragma once

#include <span>
#include <vector>

#include "../../orbits/circular_series.hpp"
#include "../coefficients.hpp"

namespace pnmodes::detail {

/// A series of a test mass, at its spin and without.
template <class W>
struct TestMassSeries {
    Series<W> spinning, plain;

    /// Adds it beyond v^last, and beyond v^last_with_spin what spin changes in it.
    template <class X>
    void add_beyond(Series<X>& sum, int last, int last_with_spin) const {
        spinning.for_each([&](int k, int j, const W& c) {
            if (k > last_with_spin) sum.add(k, j, static_cast<X>(c));
        });
        plain.for_each([&](int k, int j, const W& c) {
            if (k > last_with_spin && k <= last) sum.add(k, j, static_cast<X>(W(-c)));
        });
    }
};

template <class W>
class TestMassTerms {
public:
    template <class Coefficients>
    TestMassTerms(const char* function, const Coefficients& coefficients, std::span<const Mode> modes, Order order,
                  const W& spin)
        : last_(order.v_power()), spin_(spin) {
        check_order_is_held(function, "test_mass_order", order, spin, coefficients);
        const auto both = [&]<Part part>(std::vector<TestMassSeries<W>>& each) {
            const auto plain = model_series<W, part>(coefficients, modes, order);
            const auto spinning = is_zero(spin) ? plain : model_series<W, part>(coefficients, modes, order, spin);
            for (std::size_t i = 0; i < modes.size(); ++i) each.push_back({spinning[i], plain[i]});
        };
        both.template operator()<Part::rho>(rho);
        both.template operator()<Part::delta>(delta);
    }

    std::vector<TestMassSeries<W>> rho, delta; // of each mode

    /// What spin adds to delta.
    [[nodiscard]] Series<W> spin_angle(std::size_t index) const {
        Series<W> angle = delta[index].spinning;
        add_scaled(angle, delta[index].plain, W(-1));
        return angle;
    }

    /// What spin adds to rho^l e^(i delta), over e^(i delta) without it, through v^last.
    [[nodiscard]] Series<Complex<W>> spin_terms(std::size_t index, int l, int last) const {
        const auto log_of_power = [&](const Series<W>& of) {
            Series<W> cut(last);
            add_scaled(cut, of, W(1));
            Series<Complex<W>> logarithm(last);
            add_scaled(logarithm, log(cut), Complex<W>(l));
            return logarithm;
        };
        Series<Complex<W>> exponent = log_of_power(rho[index].spinning);
        add_scaled(exponent, spin_angle(index), Complex<W>(W(0), W(1)));
        Series<Complex<W>> sum = exp(exponent);
        add_scaled(sum, exp(log_of_power(rho[index].plain)), Complex<W>(-1));
        return sum;
    }

    /// E = 1 - (v^2 / 2) times this.
    [[nodiscard]] TestMassSeries<W> energy() const {
        const auto at_spin = [&](const W& a) {
            Series<W> series(last_);
            exp(log_effective_source(0, a, last_ + 2)).for_each([&](int k, int j, const W& c) {
                if (k >= 2) series.add(k - 2, j, W(W(-2) * c));
            });
            return series;
        };
        return {at_spin(spin_), at_spin(W(0))};
    }

    /// v L
    [[nodiscard]] TestMassSeries<W> angular_momentum() const {
        return {exp(log_effective_source(1, spin_, last_)), exp(log_effective_source(1, W(0), last_))};
    }

private:
    int last_;
    W spin_;
};

} // namespace pnmodes::detail
