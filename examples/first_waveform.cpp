// One orbit of the 5.5PN polarizations at r0 = 10 M.
#include <fmt/format.h>
#include <numbers>
#include <pnmodes/pnmodes.hpp>

int main() {
    const pnmodes::Waveform wave(pnmodes::Factorized<double>(), {.theta = 0.7});
    const double v = pnmodes::velocity_at_radius(10.0);

    fmt::print("phase,plus,cross\n");
    for (int step = 0; step <= 16; ++step) {
        const double phase = step * std::numbers::pi / 8;
        const auto [plus, cross] = wave(v, phase);
        fmt::print("{:.4f},{:.6f},{:.6f}\n", phase, plus, cross);
    }
}
