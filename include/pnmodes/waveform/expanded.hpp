// The expanded polarizations of Appendix C, derived here from the modes:
//   h+,x = 2 v^2 (sum over n of v^n H^(n/2)),
// where each H^(n/2) is a sum of harmonics of psi = phase - phi + (the 1.5PN term of psi_22).
#pragma once

#include <optional>
#include <vector>

#include "../core/newtonian.hpp"
#include "../pn/packed_series.hpp"
#include "../pn/paper.hpp"
#include "expanded_memory.hpp"
#include "waveform.hpp"

namespace pnmodes {

/// The options of an ExpandedWaveform.
template <class T>
struct ExpandedOptions {
    T theta = T(0);                ///< The observer's angle from the orbital angular momentum, in radians.
    T phi = T(0);                  ///< The observer's azimuth, in radians.
    Order order = paper_order;     ///< The PN order. Beyond 5.5PN it needs Tabulated or a Derivation.
    std::optional<int> l_max = {}; ///< The highest l, up to 200. By default, the last that starts within the order.
    std::vector<Mode> modes = {};  ///< If any are listed, these alone count, each with both signs of m.
    T spin = T(0);                 ///< The hole's spin, with |a| < 1. It is negative for a retrograde orbit.
    bool memory = false;           ///< Whether h+ has the memory that those modes drive. It needs the mode (2, 2).
};

/// The polarizations of a test mass on a circular orbit, expanded in v as in the paper's Appendix C:
///
///     h+,x = 2 v^2 (sum over n of v^n H^(n/2)).
///
/// Each H^(n/2) is a sum of harmonics of psi = phase - phi + (the 1.5PN term of psi_22). The result differs from the
/// Waveform of a Taylor model by terms beyond the order.
template <class T>
class ExpandedWaveform {
    using W = detail::Wide<T>;

public:
    /// The real type of its arguments and results.
    using scalar_type = typename detail::Supported<T>::type;

    /// The direction, the order, the modes, the spin and the memory.
    using Options = ExpandedOptions<T>;

    /// Expands the modes of the coefficients, which are Paper, Tabulated, a Derivation or AnyCoefficients. It throws
    /// argument_error for an order beyond theirs, or another option out of its range.
    template <class Coefficients = Paper>
    explicit ExpandedWaveform(const Options& options, const Coefficients& coefficients = {})
        : order_(options.order), observer_(detail::cis(detail::checked_finite(name, "phi", options.phi))),
          coverage_(detail::Orbits<T>(name, options.spin)) {
        using namespace detail;
        const W theta = checked_finite(name, "theta", options.theta);
        const std::vector<Mode> modes = model_modes(name, options, coefficients);
        const W a = spin();
        const auto amplitudes = model_series<W, Part::amplitude>(coefficients, modes, order_, a);
        const auto phases = model_series<W, Part::psi>(coefficients, modes, order_, a);
        ExpandedMemory<W> memory(order_.v_power());
        const Series<W> common = TermRounder<W>()(tables::psi(2, 2), 3);
        const W pi = detail::pi<W>();

        for (std::size_t i = 0; i < modes.size(); ++i) {
            const Mode mode = modes[i];
            if (amplitudes[i].last_power() < 0) continue;
            const Complex<W> first = newtonian_coefficient(mode, pi, W(1)) / W(2);
            Series<Complex<W>> half(order_.v_power()); // h_lm / 2 v^2, but for e^(-i m psi)
            add_scaled(half, expand(mode, amplitudes[i], phases[i], common), first, leading_power(mode));
            add_to_harmonic(mode.m, half, pair_weights(mode, theta));
            if (options.memory) memory.add(mode, half);
        }
        if (options.memory) {
            steady_ = Series<W>(order_.v_power());
            add_scaled(steady_, memory.plus(theta, a, quarter_horizon_flux(coefficients, modes)), W(0.5));
            packed_steady_ = pack<T>(steady_);
        }
        const auto pack_pair = [](const Polarizations<Series<W>>& pair) {
            return PackedSeries<Complex<T>>(Gather<T, Complex<T>>{2}, std::array{&pair.plus, &pair.cross}.data());
        };
        for (const auto& [cosine, sine] : series_) packed_.push_back({pack_pair(cosine), pack_pair(sine)});
        common_phase_ = pack<T>(common);
    }

    /// The PN order, which is the last n/2 of the sum.
    [[nodiscard]] Order order() const { return order_; }

    /// The hole's spin a.
    [[nodiscard]] T spin() const { return coverage_.orbits().spin(); }

    /// r h+ / mu and r hx / mu, at v = Omega^(1/3) and an orbital phase in radians. It throws argument_error unless v
    /// lies between 0 and the light ring.
    Polarizations<T> operator()(const T& v, const T& phase) const {
        const T speed = coverage_.checked(name, v);
        return polarizations(speed, detail::checked_rotation(name, phase));
    }

    /// The coefficients H+ and Hx of one order, up to order(): H(pn(1.5), v, phase) is H^(3/2). v enters through psi
    /// and through ln v.
    [[nodiscard]] Polarizations<T> H(Order order, const T& v, const T& phase) const {
        constexpr const char* function = "ExpandedWaveform::H";
        if (order > order_) detail::refuse(function, "order", order.pn(), {"0 <= order <= ", order_.pn()});
        const detail::Powers<T> powers(coverage_.checked(function, v), 3);
        const auto term = [&](const Series<W>& series) {
            W sum(0);
            series.for_each_beside(order.v_power(), [&](int j, const W& c) {
                sum += detail::working(c) * detail::power(W(powers.lnv()), j);
            });
            return static_cast<T>(sum);
        };
        const auto [plus, cross] =
            sum_harmonics(series_, powers, detail::checked_rotation(function, phase),
                          [&](const auto& pair) { return detail::Complex<T>(term(pair.plus), term(pair.cross)); });
        return {T(plus + term(steady_)), cross};
    }

private:
    friend struct detail::BatchOf<ExpandedWaveform>;
    static constexpr const char* name = "ExpandedWaveform";

    /// amplitude e^(-i m (psi - common)), as far as the amplitude runs.
    static Series<detail::Complex<W>> expand(Mode mode, const Series<W>& amplitude, const Series<W>& psi,
                                             const Series<W>& common) {
        using namespace detail;
        Series<Complex<W>> exponent(amplitude.last_power());
        Series<Complex<W>> modulus(amplitude.last_power());
        add_scaled(exponent, psi, Complex<W>(W(0), W(-mode.m)));
        add_scaled(exponent, common, Complex<W>(W(0), W(mode.m)));
        add_scaled(modulus, amplitude, Complex<W>(1));
        return product(modulus, exp(exponent), amplitude.last_power());
    }

    /// Adds the modes m and -m to the series that multiply cos(m psi) and sin(m psi).
    void add_to_harmonic(int m, const Series<detail::Complex<W>>& mode, const Polarizations<W>& weight) {
        using namespace detail;
        const Series<W> empty(order_.v_power());
        while (length(series_) < m) series_.push_back({{empty, empty}, {empty, empty}});
        Harmonic<Polarizations<Series<W>>>& sum = at(series_, m - 1);
        mode.for_each([&](int n, int j, const Complex<W>& c) {
            sum.cosine.plus.add(n, j, W(weight.plus * c.re));
            sum.sine.plus.add(n, j, W(weight.plus * c.im));
            sum.cosine.cross.add(n, j, W(weight.cross * c.im));
            sum.sine.cross.add(n, j, W(-weight.cross * c.re));
        });
    }

    /// The flux into the horizon over 4 v^10, or zero if the coefficients have none. The memory is given half of each
    /// mode, and so a quarter of each flux.
    template <class Coefficients>
    [[nodiscard]] Series<W> quarter_horizon_flux([[maybe_unused]] const Coefficients& coefficients,
                                                 [[maybe_unused]] const std::vector<Mode>& modes) const {
        using namespace detail;
        Series<W> sum(order_.v_power());
        if constexpr (!std::same_as<Coefficients, Paper>) {
            if (coefficients.has_horizon_flux()) {
                for (const auto& part : model_series<W, Part::horizon_flux>(coefficients, modes, order_, W(spin())))
                    add_scaled(sum, part, W(0.5)); // for both signs of m
            }
        }
        return sum;
    }

    template <class Harmonics, class V, class Function>
    [[gnu::always_inline]] Polarizations<V> sum_harmonics(const Harmonics& harmonics, const detail::Powers<V>& powers,
                                                          const detail::Complex<V>& rotation, Function value) const {
        using namespace detail;
        const Complex<V> shift = BoundedCis<T>()(common_phase_(powers)); // the angle is below 0.6
        const Complex<V> step =
            conj(rotation * Complex<V>(fetch<V>(observer_.re), fetch<V>(observer_.im))) * shift; // e^(i psi)
        return sum_over_harmonics(harmonics, step, value);
    }

    template <class V>
    [[nodiscard, gnu::always_inline]] Polarizations<V> polarizations(const V& v,
                                                                     const detail::Complex<V>& rotation) const {
        const detail::Powers<V> powers(v, order_.v_power());
        const auto [plus, cross] = sum_harmonics(
            packed_, powers, rotation, [&](const auto& pair) __attribute__((always_inline)) { return pair(powers); });
        const V scale = powers[2] + powers[2];
        return {V(scale * (plus + packed_steady_(powers))), V(scale * cross)};
    }

    Order order_;
    detail::Complex<T> observer_; // e^(i phi)
    detail::PackedSeries<T> common_phase_;
    std::vector<detail::Harmonic<detail::PackedSeries<detail::Complex<T>>>> packed_;
    std::vector<detail::Harmonic<Polarizations<Series<W>>>> series_;
    Series<W> steady_; // the memory in H+
    detail::PackedSeries<T> packed_steady_;
    detail::Coverage<T> coverage_;
};

} // namespace pnmodes
