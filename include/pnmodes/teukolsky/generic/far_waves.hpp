// The two radial waves at an orbit that is very far out, from the MST series. In many digits those are far shorter than
// the steps of radial_waves.hpp, which would have to cross every decade between the horizon and the wavelength.
#pragma once

#include "../mst_amplitudes.hpp"
#include "../radial_waves.hpp"
#include "orbit_nodes.hpp"

namespace pnmodes::detail {

template <class T>
class FarWaves {
    using Mst = MstAmplitudes<T>;
    using C = Complex<T>;

public:
    static bool is_quicker(const T& omega, const T& periapsis, const T& apoapsis) {
        return periapsis > T(1e6) && omega * apoapsis < T(0.01);
    }

    FarWaves(Mode mode, const T& omega, const T& spin, const T& lambda_second_order)
        : mst_(mode, omega, spin, lambda_second_order), m_(mode.m), omega_(omega), a_(spin) {}

    /// F = R^in e^(i chi) / Delta^2, of modulus 1 at the horizon.
    [[nodiscard]] typename RadialWaves<T>::Start ingoing(const RadialNode<T>& node) const {
        const auto [R, slope] = mst_.ingoing(node.r);
        const C factor = wave_phase(node) / T(node.Delta * node.Delta * transmitted());
        const C rate(T(T(-4) * (node.r - T(1)) / node.Delta), K_over_Delta(node));
        return start(node, R.value * factor, (slope.value / node.r + R.value * rate) * factor);
    }

    /// G = R^up e^(-i chi). It tends to z^3 if the Wronskian of the two waves is 2 i omega^4 B^inc.
    [[nodiscard]] typename RadialWaves<T>::Start outgoing(const RadialNode<T>& node) const {
        const auto [in, in_slope] = mst_.ingoing(node.r);
        const auto [R, slope] = mst_.outgoing(node.r);
        const C wronskian = (in.value * slope.value - R.value * in_slope.value) / T(node.r * node.Delta);
        const C factor =
            C(T(0), T(T(2) * power(omega_, 4))) * mst_.incident().value / wronskian * conj(wave_phase(node));
        return start(node, R.value * factor, (slope.value / node.r - R.value * C(T(0), K_over_Delta(node))) * factor);
    }

private:
    [[nodiscard]] T transmitted() const { return sqrt(norm(mst_.transmitted().value)); }
    [[nodiscard]] C wave_phase(const RadialNode<T>& node) const {
        return cis(T(omega_ * node.tortoise - T(m_) * node.twist));
    }
    [[nodiscard]] T K_over_Delta(const RadialNode<T>& node) const {
        return ((node.r * node.r + a_ * a_) * omega_ - a_ * T(m_)) / node.Delta;
    }

    [[nodiscard]] typename RadialWaves<T>::Start start(const RadialNode<T>& node, const C& value,
                                                       const C& slope) const {
        const Scaled<T> size(value);
        return {T(omega_ * node.above_horizon),
                {{{size.mantissa(), Scaled<T>(slope / omega_).value(size.exponent()), size.exponent()}}}};
    }

    Mst mst_;
    int m_;
    T omega_, a_;
};

} // namespace pnmodes::detail
