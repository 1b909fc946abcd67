// A model inside a right-hand side: build it once, and call it at every stage. This is energy balance,
// dv/dt = -(mu/M) flux / (dE/dv), with the classical Runge-Kutta rule.
#include <cmath>
#include <fmt/format.h>
#include <pnmodes/pnmodes.hpp>

int main() {
    const pnmodes::Factorized<double> model({.l_max = 8});
    const double mass_ratio = 1e-3;
    const auto rate = [&](double v) {
        const double energy_slope = -v * (1 - 6 * v * v) / std::pow(1 - 3 * v * v, 1.5);
        return -mass_ratio * model.flux(v) / energy_slope;
    };

    fmt::print("t,radius\n");
    const double dt = 5000;
    double v = pnmodes::velocity_at_radius(12.0);
    for (int step = 0; v < 0.36; ++step) {
        if (step % 5 == 0) fmt::print("{},{:.6f}\n", step * dt, 1 / (v * v));
        const double k1 = rate(v);
        const double k2 = rate(v + dt / 2 * k1);
        const double k3 = rate(v + dt / 2 * k2);
        v += dt / 6 * (k1 + 2 * k2 + 2 * k3 + rate(v + dt * k3));
    }
}
