// The factorized modes and flux on an orbit of the caller's. It is that of a small effective-one-body model without
// spin, with the 2PN potentials of Buonanno and Damour (gr-qc/9811091), followed through the plunge.
#include <array>
#include <cmath>
#include <fmt/format.h>
#include <pnmodes/pnmodes.hpp>

namespace {

using State = std::array<double, 4>; // r, the phase, and their momenta over mu, with p_r in the tortoise coordinate

struct Motion {
    pnmodes::EobOrbit<double> orbit;
    State rates; // without the radiation
};

/// Hamilton's equations for H = sqrt(1 + 2 nu (H_eff - 1)), with H_eff^2 = p_r^2 + A (1 + L^2 / r^2).
Motion motion(double nu, const State& state) {
    const auto [r, phase, p_r, L] = state;
    const double A = 1 - 2 / r + 2 * nu / (r * r * r);
    const double A_slope = 2 / (r * r) - 6 * nu / (r * r * r * r);
    const double tortoise = A / std::sqrt(1 - 6 * nu / (r * r)); // dr / dr*
    const double circular = A * (1 + L * L / (r * r));
    const double H_eff = std::sqrt(p_r * p_r + circular);
    const double H = std::sqrt(1 + 2 * nu * (H_eff - 1));
    const double Omega = A * L / (r * r * H * H_eff);
    const double force = A * L * L / (r * r * r) - A_slope * circular / (2 * A);

    const double v = std::cbrt(Omega);
    const double kepler = 2 * (1 + 2 * nu * (std::sqrt(circular) - 1)) / (r * r * A_slope); // 1 / (Omega^2 r^3)
    return {{.v = v, .v_phi = r * std::cbrt(kepler) * Omega, .energy = H, .source = H_eff, .odd_source = v * L},
            {tortoise * p_r / (H * H_eff), Omega, tortoise * force / (H * H_eff), 0}};
}

State advanced(State state, const State& rates, double dt) {
    for (std::size_t i = 0; i < state.size(); ++i) state[i] += dt * rates[i];
    return state;
}

} // namespace

int main() {
    const pnmodes::TwoBodyFactorized<double> model(
        {.mass_ratio = 0.5, .test_mass_order = pnmodes::pn(5.5), .l_max = 8});
    const double nu = model.symmetric_mass_ratio();
    const auto rates = [&](const State& state) {
        Motion here = motion(nu, state);
        here.rates[3] = -nu * model.flux(here.orbit) / here.rates[1];
        return here.rates;
    };

    const double r = 12;
    const double L = r * std::sqrt((r * r - 3 * nu) / (r * r * r - 3 * r * r + 5 * nu)); // of the circular orbit
    const double dt = 0.25;
    fmt::print("t,r,h22_re,h22_im\n");
    State state{r, 0, 0, L};
    for (int step = 0; state[0] > 3.5; ++step) {
        const std::complex<double> h = model.mode(2, 2, motion(nu, state).orbit, state[1]);
        if (step % 400 == 0) fmt::print("{},{:.4f},{:.6f},{:.6f}\n", step * dt, state[0], h.real(), h.imag());
        state = advanced(state, rates(advanced(state, rates(state), dt / 2)), dt); // the midpoint rule
    }
}
