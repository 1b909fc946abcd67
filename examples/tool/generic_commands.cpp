// The commands for an eccentric or inclined orbit: orbit, and modes, polarizations and flux with --p.
#include <instances/generic_taylor.hpp>
#include <instances/generic_taylor_in_digits.hpp>
#include <pnmodes/generic.hpp>
#include <pnmodes/system/generic_models.hpp>

#include "generic_options.hpp"
#include "models.hpp"
#include "report.hpp"

namespace tool {
namespace {

using namespace pnmodes;

template <class T>
Geodesic<T> geodesic_of(const Arguments& arguments) {
    return Geodesic<T>({parse_spin<T>("--spin", arguments.spin), parse_real<T>("--p", arguments.p),
                        parse_real<T>("--e", arguments.e), parse_real<T>("--x", arguments.x)});
}

/// Returns use(model), and adds the model's warnings to a note.
template <class T, class Use>
auto with_model(const Arguments& arguments, const Geodesic<T>& orbit, bool for_waves, std::string& note, Use use) {
    const ModelArguments& own = arguments.model;
    const ModelKind kind = generic_model_kind("--model", own.name);
    const bool is_exact = kind == ModelKind::teukolsky;
    if (!own.modes.empty() && !arguments.tolerance.empty())
        reject("--tolerance", arguments.tolerance, "goes with a sum, and not with --mode");
    if (!is_exact && for_waves && own.basis == "spheroidal")
        reject("--basis", own.basis, "goes with the teukolsky model");
    if (!is_exact && !for_waves && !arguments.tolerance.empty())
        reject("--tolerance", arguments.tolerance, "the fluxes of the taylor model have none");
    const auto model = detail::generic_model<T>(
        "pnmodes", kind,
        {orbit.spin(), optional_l_max(own), parse_threads(arguments), progress_bar(is_exact ? "solving" : "deriving")},
        optional_order(own), optional_e_order(own));
    if (!is_exact)
        note += warning_lines(
            series_warnings(std::get<GenericTaylor<T>>(model), orbit, for_waves || !own.modes.empty()), arguments);
    return std::visit(use, model);
}

template <class T>
std::vector<HarmonicAmplitude<T>> harmonics_of(const Arguments& arguments, std::string& note) {
    const Geodesic<T> orbit = geodesic_of<T>(arguments);
    const std::optional<T> tolerance = optional_real<T>("--tolerance", arguments.tolerance);
    const auto listed = [&](auto all, auto one) {
        if (arguments.model.modes.empty()) return all();
        std::vector<HarmonicAmplitude<T>> chosen;
        for (const HarmonicIndex& index : chosen_harmonics(arguments))
            chosen.push_back({index, orbit.frequency(index.m, index.k, index.n), one(index)});
        return chosen;
    };
    return with_model(arguments, orbit, true, note, [&]<class Model>(const Model& model) {
        if constexpr (std::same_as<Model, GenericTeukolsky<T>>) {
            if (arguments.model.basis == "spheroidal") {
                return listed([&] { return model.spheroidal_harmonics(orbit, tolerance); },
                              [&](const HarmonicIndex& index) { return model.spheroidal_amplitude(index, orbit); });
            }
        }
        return listed([&] { return model.harmonics(orbit, tolerance); },
                      [&](const HarmonicIndex& index) { return model.amplitude(index, orbit); });
    });
}

/// A sum is too slow to run until two precisions agree, and takes guard digits that suit its p.
template <class Computation>
void print_harmonics(const Arguments& arguments, Computation compute) {
    if (arguments.digits.empty() || !arguments.model.modes.empty()) return print_table(arguments.digits, compute, true);
    const int digits = parse_integer("--digits", arguments.digits, 1, digits_limit);
    const double decades =
        std::log10(std::clamp(parse_real<double>("--p", arguments.p), 1.0, 1e50)); // a slow phase goes as p^-3
    Real::default_precision(static_cast<unsigned>(digits + std::max(20, 10 + static_cast<int>(4 * decades))));
    print_digits(compute(std::type_identity<Real>{}), digits);
}

void refuse_phase(const Arguments& arguments) {
    if (parse_angle<double>("--phase", arguments.phase) != 0)
        reject("--phase", arguments.phase, "the amplitudes and the fluxes of an orbit with --p have no phase");
}

} // namespace

void orbit_command(const Arguments& arguments) {
    print_table(arguments.digits, [&]<class T>(std::type_identity<T>) {
        const Geodesic<T> orbit = geodesic_of<T>(arguments);
        const auto [E, L, Q] = orbit.constants();
        const Angles<T> omega = orbit.frequencies();
        return Table<T>{"energy,angular_momentum,carter,omega_r,omega_theta,omega_phi,separatrix",
                        {{"", {E, L, Q, omega.r, omega.theta, omega.phi, orbit.separatrix()}}}};
    });
}

void generic_modes_command(const Arguments& arguments) {
    refuse_phase(arguments);
    print_harmonics(arguments, [&]<class T>(std::type_identity<T>) {
        Table<T> table{"l,m,k,n,omega,re,im"};
        for (const auto& [index, omega, amplitude] : harmonics_of<T>(arguments, table.note))
            table.rows.push_back({fmt::format("{},{},{},{},", index.l, index.m, index.k, index.n),
                                  {omega, amplitude.real(), amplitude.imag()}});
        return table;
    });
}

void generic_polarizations_command(const Arguments& arguments) {
    print_harmonics(arguments, [&]<class T>(std::type_identity<T>) {
        const Direction<T> to = direction<T>(arguments);
        const Angles<T> phases{parse_angle<T>("--phase-r", arguments.phase_r),
                               parse_angle<T>("--phase-theta", arguments.phase_theta),
                               parse_angle<T>("--phase", arguments.phase)};
        std::string note = warning_lines(direction_warnings(static_cast<double>(to.theta)), arguments);
        const auto [plus, cross] = GenericWaveform<T>(harmonics_of<T>(arguments, note), to)(phases);
        return Table<T>{"plus,cross", {{"", {plus, cross}}}, note};
    });
}

void generic_flux_command(const Arguments& arguments) {
    refuse_phase(arguments);
    if (arguments.model.basis == "spherical")
        reject("--basis", "spherical", "with --p, the fluxes are those of the spheroidal harmonics");
    print_harmonics(arguments, [&]<class T>(std::type_identity<T>) {
        const Geodesic<T> orbit = geodesic_of<T>(arguments);
        std::vector<T> sums(6, T(0));
        const auto add = [&](const OrbitFluxes<T>& fluxes) {
            const auto& [infinity, horizon] = fluxes;
            const std::array six{infinity.energy,          horizon.energy,  infinity.angular_momentum,
                                 horizon.angular_momentum, infinity.carter, horizon.carter};
            for (std::size_t i = 0; i < 6; ++i) sums[i] += six[i];
        };
        std::optional<T> tolerance = optional_real<T>("--tolerance", arguments.tolerance);
        if (!tolerance && !arguments.digits.empty())
            tolerance =
                detail::power(T(T(1) / T(10)), parse_integer("--digits", arguments.digits, 1, digits_limit) + 1);
        std::string note;
        with_model(arguments, orbit, false, note, [&](const auto& model) {
            if (arguments.model.modes.empty()) add(model.fluxes(orbit, tolerance));
            for (const HarmonicIndex& index : chosen_harmonics(arguments)) add(model.fluxes(index, orbit));
        });
        return Table<T>{"infinity,horizon,l_infinity,l_horizon,q_infinity,q_horizon", {{"", sums}}, note};
    });
}

} // namespace tool
