// The polarizations of TwoBodyTaylor from one direction. All its modes share one phase psi, so those of each m fold
// into four series beforehand:
//   h+,x = v^2 (sum over m of A_m(v) cos(m Psi) + B_m(v) sin(m Psi)),   Psi = phase - phi + psi(v).
#pragma once

#include <vector>

#include "../pn/two_body/taylor.hpp"
#include "projection.hpp"

namespace pnmodes::detail {

template <class T>
class HarmonicSum {
    using W = TwoBodyWork<T>;
    using Pair = ShortSeries<Complex<W>>; // of h+ and of hx

public:
    HarmonicSum(const char* function, const TwoBodyTaylor<T>& model, const T& theta) {
        const Wide<T> angle = checked_finite(function, "theta", theta);
        const TableValues<W> values(model.variables_);
        std::vector<std::array<Pair, 2>> sums;
        for (const Mode& mode : model.mode_list()) {
            if (last_published_power(mode, model.order()) < 0) continue;
            while (length(sums) < mode.m) sums.push_back({Pair(model.last_power_), Pair(model.last_power_)});
            const Polarizations<Wide<T>> weight = pair_weights(mode, angle);
            const Complex<W> of(static_cast<W>(weight.plus), static_cast<W>(weight.cross));
            const Pair h = model.amplitude_series(values, mode);
            auto& [cosine, sine] = at(sums, mode.m - 1);
            cosine.add(Complex<W>(1),
                       h.map([&](const Complex<W>& z) { return Complex<W>(W(of.re * z.re), W(of.im * z.im)); }));
            sine.add(Complex<W>(1),
                     h.map([&](const Complex<W>& z) { return Complex<W>(W(of.re * z.im), W(-of.im * z.re)); }));
        }
        for (const auto& [cosine, sine] : sums) harmonics_.push_back({pack<T>(cosine), pack<T>(sine)});
    }

    /// For rotation = e^(-i (phase - phi)). V is T, or lanes of samples.
    template <class V>
    [[gnu::always_inline]] Polarizations<V> operator()(const TwoBodyTaylor<T>& model, const V& v,
                                                       const Complex<V>& rotation) const {
        const Powers<V> powers = model.powers(v);
        const Complex<V> step = conj(rotation * rotation_by(model.psi_(powers)));
        const auto [plus, cross] = sum_over_harmonics(
            harmonics_, step, [&](const auto& pair) __attribute__((always_inline)) { return pair(powers); });
        return {V(plus * powers[2]), V(cross * powers[2])};
    }

private:
    std::vector<Harmonic<PackedSeries<Complex<T>>>> harmonics_;
};

/// How a Waveform sums the modes of a model.
template <class M, class T>
auto sum_of_modes(const char* function, const M& model, const T& theta) {
    if constexpr (std::same_as<M, TwoBodyTaylor<T>>) {
        return HarmonicSum<T>(function, model, theta);
    } else {
        return Projection<T>(function, checked_mode_list(function, model), theta);
    }
}

} // namespace pnmodes::detail
