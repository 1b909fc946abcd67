// The free functions, in any type. Those in double and in digits are overloads of one name.
#pragma once

#include <pnmodes/pnmodes.hpp>

#include "elementwise.hpp"

namespace native {

template <class T>
std::array<T, 2> plus_and_cross(const pnmodes::Polarizations<T>& h) {
    return {h.plus, h.cross};
}

template <class T>
void bind_functions(nb::module_& module) {
    using namespace pnmodes;
    const auto def = [&](const char* name, auto function) { def_elementwise(module, name, +function); };

    def("orbital_frequency", [](T v, T spin) { return orbital_frequency(v, spin); });
    def("specific_energy", [](T v, T spin) { return specific_energy(v, spin); });
    def("specific_angular_momentum", [](T v, T spin) { return specific_angular_momentum(v, spin); });
    def("velocity_at_radius", [](T radius, T spin) { return velocity_at_radius(radius, spin); });
    def("radius_at_velocity", [](T v, T spin) { return radius_at_velocity(v, spin); });
    def("light_ring_radius", [](T spin) { return light_ring_radius(spin); });
    def("isco_radius", [](T spin) { return isco_radius(spin); });
    def("horizon_frequency", [](T spin) { return horizon_frequency(spin); });

    def("spin_weighted_harmonic",
        [](int s, int l, int m, T theta, T phi) { return spin_weighted_harmonic(s, l, m, theta, phi); });
    def("spheroidal_harmonic", [](int s, int l, int m, T a_omega, T theta, T phi) {
        return SpheroidalHarmonic<T>(s, l, m, a_omega)(theta, phi);
    });
    def("spheroidal_lambda",
        [](int s, int l, int m, T a_omega) { return SpheroidalHarmonic<T>(s, l, m, a_omega).lambda(); });
    def("spheroidal_coefficient",
        [](int s, int l, int m, T a_omega, int j) { return SpheroidalHarmonic<T>(s, l, m, a_omega).coefficient(j); });

    def("h", [](int l, int m, T v, T phase) { return h(l, m, v, phase); });
    def("h_2_5pn", [](int l, int m, T v, T phase) { return h_2_5pn(l, m, v, phase); });
    def("H_hat", [](int l, int m, T v) { return H_hat(l, m, v); });
    def("psi", [](int l, int m, T v) { return psi(l, m, v); });
    def("Z", [](int l, int m, T v) { return Z(l, m, v); });
    def("Z0", [](int l, int m, T v) { return Z0(l, m, v); });
    def("Z_2_5pn", [](int l, int m, T v) { return Z_2_5pn(l, m, v); });
    def("zeta",
        [](int l, int m, T v, T phase, T theta, T phi) { return plus_and_cross(zeta(l, m, v, phase, theta, phi)); });
    def("polarizations",
        [](T v, T phase, T theta, T phi) { return plus_and_cross(polarizations(v, phase, theta, phi)); });

    def("newtonian_mode", [](int l, int m, T v, T phase, T spin) { return newtonian_mode(l, m, v, phase, spin); });
    def("effective_source", [](int l, int m, T v, T spin) { return effective_source(l, m, v, spin); });
    def("tail", [](int l, int m, T v, T spin) { return tail(l, m, v, {}, spin); });
    def("tail_with_r0s", [](int l, int m, T v, T r0s, T spin) { return tail(l, m, v, r0s, spin); });
    def("rho", [](int l, int m, T v) { return rho(l, m, v); });
    def("delta", [](int l, int m, T v) { return delta(l, m, v); });
    def("delta_with_r0s", [](int l, int m, T v, T r0s) { return delta(l, m, v, r0s); });
}

} // namespace native
