// Computes the figures and tables of the docs that have spin, memory or a spectrum, as CSV files in the current
// folder. examples/figures runs it and draws them.
#include <array>
#include <boost/multiprecision/gmp.hpp>
#include <cmath>
#include <fmt/os.h>
#include <pnmodes/derive.hpp>
#include <pnmodes/inspiral.hpp>
#include <pnmodes/tabulated.hpp>
#include <pnmodes/teukolsky.hpp>
#include <string>

namespace {

using namespace pnmodes;

constexpr std::array spins{-0.9, 0.0, 0.5, 0.9, 0.99};

/// The flux over the Newtonian one down to each ISCO, and the inspiral from one radius.
void effects_of_spin() {
    const Binary binary(SolarMasses{1e6}, SolarMasses{10.0});
    auto file = fmt::output_file("spin_effects.csv");
    file.print("spin,radius,flux,years\n");
    for (const double spin : spins) {
        const Teukolsky<double> exact({.spin = spin});
        const Trajectory path(exact, {.mass_ratio = binary.mass_ratio(), .start_radius = 10.0});
        for (int i = 0; i <= 60; ++i) {
            const auto [time, v, radius, phase] = path.at_velocity(std::lerp(path(0).v, path.end().v, i / 60.0));
            file.print("{},{:.5f},{:.5f},{:.5f}\n", spin, radius,
                       exact.converged_flux(v, 1e-6).infinity / (6.4 * std::pow(v, 10)),
                       binary.seconds(time).value / years(1.0).value);
        }
    }
}

struct Models {
    double spin;
    Teukolsky<double> exact{{.spin = spin}};
    Taylor<double> taylor{{.spin = spin}};
    Factorized<double> factorized{{.spin = spin}};
    Taylor<double> taylor_12{{.order = pn(12), .spin = spin}, Tabulated{}};
    Factorized<double> factorized_12{{.order = pn(12), .spin = spin}, Tabulated{}};

    /// A column for each PN model.
    template <class Cell>
    [[nodiscard]] std::string row(Cell cell) const {
        return fmt::format("{},{},{},{}", cell(taylor), cell(factorized), cell(taylor_12), cell(factorized_12));
    }
};

std::string rounded_error(double error) { return error < 1e-13 ? "< 1e-13" : fmt::format("{:.0e}", error); }

/// The relative errors of h_22 and of the flux to infinity, and the dephasing of two years that end half a year before
/// the ISCO.
void errors_of_series() {
    auto modes = fmt::output_file("spin_mode_errors.csv");
    auto fluxes = fmt::output_file("spin_flux_errors.csv");
    auto drifts = fmt::output_file("spin_dephasing.csv");
    const Derivation<boost::multiprecision::mpq_rational> derivation({.horizon_flux = false});
    for (const double spin : {-0.9, 0.5, 0.9, 0.99}) {
        const Models models{spin};
        const Factorized<double> factorized_22({.order = pn(22), .modes = {{2, 2}}, .spin = spin}, derivation);
        for (const double radius : {isco_radius(spin), 10.0, 30.0}) {
            const double v = velocity_at_radius(radius, spin);
            const double flux = models.exact.converged_flux(v, 1e-14).infinity;
            const auto of_mode = [&](const auto& model) {
                return rounded_error(std::abs(model.mode(2, 2, v, 0) / models.exact.mode(2, 2, v, 0) - 1.0));
            };
            modes.print("{},{:.3g},{},{}\n", spin, radius, models.row(of_mode), of_mode(factorized_22));
            fluxes.print("{},{:.3g},{}\n", spin, radius, models.row([&](const auto& model) {
                return rounded_error(std::abs(model.flux(v) / flux - 1));
            }));
        }
        for (const double mass : {1e5, 1e6}) {
            const Binary binary(SolarMasses{mass}, SolarMasses{10.0});
            const double duration = binary.time(years(2.0));
            const Trajectory reference(models.exact,
                                       {.mass_ratio = binary.mass_ratio(), .time_to_isco = 1.25 * duration});
            drifts.print("{},{:.0e},{:.3g} to {:.3g},{}\n", spin, mass, reference(0).radius, reference(duration).radius,
                         models.row([&](const auto& model) {
                             const Trajectory path(
                                 model,
                                 {.mass_ratio = binary.mass_ratio(), .start_v = reference(0).v, .duration = duration});
                             return fmt::format("{:.0e}", std::abs(dephasing(path, reference, 2, duration)));
                         }));
        }
    }
}

/// A heavy particle seen edge on, so that the memory shows within a few hundred orbits.
void signals() {
    const Binary binary(SolarMasses{1e6}, SolarMasses{1e3});
    const Teukolsky<double> exact({.l_max = 12, .spin = 0.9, .converged_inspiral = true});
    const Trajectory path(exact, {.mass_ratio = binary.mass_ratio(), .start_radius = 6.0});
    const Memory memory(exact);
    const InspiralWaveform with(path, exact, {.theta = 1.5, .memory = memory}, binary, Megaparsecs{1000.0});
    const InspiralWaveform without(path, exact, {.theta = 1.5}, binary, Megaparsecs{1000.0});
    auto wave = fmt::output_file("memory.csv");
    wave.print("hours,plus,memory\n");
    for (std::uint64_t i = 0; i < with.sample_count({4}); ++i) {
        const Seconds t{4.0 * static_cast<double>(i)};
        wave.print("{:.5f},{:.4e},{:.4e}\n", t.value / 3600, with(t).plus, with(t).plus - without(t).plus);
    }
    const InspiralSpectrum spectrum(path, exact, {.theta = 1.5}, binary, Megaparsecs{1000.0});
    auto file = fmt::output_file("spectrum.csv");
    file.print("f,plus\n");
    for (int i = 0; i < 6000; ++i) {
        const double f = 1.5e-3 * std::pow(70, i / 6000.0);
        file.print("{:.5e},{:.4e}\n", f, std::abs(spectrum({f}).plus));
    }
}

} // namespace

int main() {
    effects_of_spin();
    errors_of_series();
    signals();
}
