// Recomputes the two figures of the paper's Section VII and the other figures of the docs, as CSV files in the
// current folder. examples/figures runs it and draws them.
#include <cmath>
#include <fmt/os.h>
#include <pnmodes/inspiral.hpp>
#include <pnmodes/tabulated.hpp>
#include <pnmodes/teukolsky.hpp>
#include <vector>

namespace {

using namespace pnmodes;

struct Study {
    Teukolsky<double> exact{{.l_max = 30}};
    Taylor<double> taylor;
    Factorized<double> rho_flux{{.rho_cut = RhoCut::flux}};
    Factorized<double> rho_waveform;
    Taylor<double> taylor_22{{.order = pn(22)}, Tabulated{}};
    Factorized<double> factorized_22{{.order = pn(22)}, Tabulated{}};

    /// Figure 1. As in the paper, the numerical flux includes the horizon's, and the 5.5PN fluxes do not.
    void flux_errors() const {
        auto file = fmt::output_file("flux_errors.csv");
        file.print("v,taylor_flux,rho_flux,rho_waveform,taylor_22pn,rho_difference\n");
        for (int i = 0; i <= 199; ++i) {
            const double v = 0.01 + 0.002 * i;
            const auto [infinity, horizon] = exact.fluxes(v);
            const auto error = [total = infinity + horizon](double flux) { return std::abs(flux / total - 1); };
            file.print("{:.3f},{:.4e},{:.4e},{:.4e},{:.4e},{:.4e}\n", v, error(taylor.flux(v)), error(rho_flux.flux(v)),
                       error(rho_waveform.flux(v)), error(taylor_22.flux(v) + taylor_22.horizon_flux(v)),
                       std::abs(rho_flux.flux(v) / rho_waveform.flux(v) - 1));
        }
    }

    /// Figure 2: the whole phase of the (2,2) mode, less the numerical one.
    void dephasings(const char* name, double mass, double radius) const {
        const Binary binary(SolarMasses{mass}, SolarMasses{10.0});
        const TrajectoryOptions<double> options{
            .mass_ratio = binary.mass_ratio(), .start_radius = radius, .duration = binary.time(years(2.0))};
        const Trajectory reference(exact, options);
        const auto drift_of = [&](const auto& model) {
            return [&, path = Trajectory(model, options)](double time) {
                return dephasing(path, model, reference, exact, {2, 2}, time);
            };
        };
        const auto of_taylor = drift_of(taylor);
        const auto of_factorized = drift_of(rho_waveform);
        const auto of_taylor_22 = drift_of(taylor_22);

        auto file = fmt::output_file(name);
        file.print("months,taylor_flux,rho_waveform,taylor_22pn\n");
        for (int i = 1; i <= 96; ++i) {
            const double time = reference.end().time * (i / 96.0);
            file.print("{},{:.4e},{:.4e},{:.4e}\n", i / 4.0, of_taylor(time), of_factorized(time), of_taylor_22(time));
        }
    }

    /// The last half hour of system II's masses before the ISCO, from 1 Gpc.
    void waveform() const {
        const Binary binary(SolarMasses{1e6}, SolarMasses{10.0});
        const Trajectory path(exact, {.mass_ratio = binary.mass_ratio(), .time_to_isco = binary.time(Seconds{1800.0})});
        const InspiralWaveform wave(path, Teukolsky<double>({.l_max = 13}), {.theta = 1.1}, binary,
                                    Megaparsecs{1000.0});
        auto file = fmt::output_file("waveform.csv");
        file.print("t,plus,cross\n");
        for (int t = 0; t < 1800; t += 2) {
            const auto [plus, cross] = wave(Seconds{1.0 * t});
            file.print("{},{:.5e},{:.5e}\n", t, plus, cross);
        }
    }

    /// The relative error of single modes, as complex numbers.
    void mode_errors() const {
        auto file = fmt::output_file("mode_errors.csv");
        file.print("radius,l,m,taylor,factorized,taylor_22pn,factorized_22pn\n");
        for (const double radius : {6, 10, 30, 100}) {
            for (const Mode mode : {Mode{2, 2}, {2, 1}, {3, 3}, {4, 4}, {8, 8}}) {
                const double v = velocity_at_radius(radius);
                const auto error = [&](const auto& model) {
                    const double size =
                        std::abs(model.mode(mode.l, mode.m, v, 0) / exact.mode(mode.l, mode.m, v, 0) - 1.0);
                    return size < 1e-14 ? "< 1e-14" : fmt::format("{:.0e}", size);
                };
                file.print("{},{},{},{},{},{},{}\n", radius, mode.l, mode.m, error(taylor), error(rho_waveform),
                           error(taylor_22), error(factorized_22));
            }
        }
    }
};

/// The error of the flux to infinity against the order, in long double to see further down.
void order_errors() {
    using Real = long double;
    const Teukolsky<Real> exact({.l_max = 30});
    std::vector<std::pair<Real, Real>> orbits;
    for (const Real radius : {6, 10, 30})
        orbits.emplace_back(velocity_at_radius(radius), exact.flux(velocity_at_radius(radius)));

    auto file = fmt::output_file("order_errors.csv");
    file.print("order,taylor_6,factorized_6,taylor_10,factorized_10,taylor_30,factorized_30\n");
    for (int order = 0; order <= 22; ++order) {
        const Taylor<Real> taylor({.order = pn(order)}, Tabulated{});
        const Factorized<Real> factorized({.order = pn(order)}, Tabulated{});
        file.print("{}", order);
        for (const auto& [v, flux] : orbits)
            file.print(",{:.3e},{:.3e}", std::abs(taylor.flux(v) / flux - 1), std::abs(factorized.flux(v) / flux - 1));
        file.print("\n");
    }
}

} // namespace

int main() {
    const Study study;
    study.flux_errors();
    study.dephasings("dephasing_1.csv", 1e5, 29.34);
    study.dephasings("dephasing_2.csv", 1e6, 10.6);
    study.waveform();
    study.mode_errors();
    order_errors();
}
