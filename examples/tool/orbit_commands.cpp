// The commands for one circular orbit: modes, polarizations and flux.
#include "any_model.hpp"
#include "observer.hpp"
#include "table.hpp"

namespace tool {
namespace {

template <class T>
T velocity(const Arguments& arguments, const T& spin) {
    if (arguments.v.empty() == arguments.radius.empty()) throw std::invalid_argument("give either --v or --radius");
    if (arguments.v.empty()) {
        const T radius = parse_real<T>("--radius", arguments.radius);
        return blaming("--radius", arguments.radius, [&] { return pnmodes::velocity_at_radius(radius, spin); });
    }
    const T v = parse_real<T>("--v", arguments.v);
    const std::string hint = v > 1 ? "; v is the orbital speed, so did you mean --radius " + arguments.v + "?" : "";
    return blaming(
        "--v", arguments.v, [&] { return pnmodes::detail::Orbits<T>("", spin).checked_velocity("", v); }, hint);
}

template <class T>
pnmodes::Memory<T> memory(const Arguments& arguments, const T& spin, const T& v) {
    if (v > pnmodes::velocity_at_radius(pnmodes::isco_radius(spin), spin) * (1 + 2 * pnmodes::detail::epsilon<T>())) {
        throw std::invalid_argument(fmt::format("--memory: the inspiral ends at the ISCO, at radius {:.9g}",
                                                static_cast<double>(pnmodes::isco_radius(spin))));
    }
    return Models<T>::memory(arguments.model, spin, v);
}

/// To --tolerance, or else to the digits that are printed.
template <class T>
pnmodes::Fluxes<T> converged_flux(const Arguments& arguments, const T& spin, const T& v) {
    using std::pow;
    if (!arguments.tolerance.empty()) {
        const T tolerance = parse_real<T>("--tolerance", arguments.tolerance);
        blaming("--tolerance", arguments.tolerance,
                [&] { return pnmodes::detail::checked_tolerance("flux", tolerance); });
        return Models<T>::converged_flux(spin, v, tolerance);
    }
    try {
        const int digits = arguments.digits.empty() ? 11 : parse_integer("--digits", arguments.digits, 1, digits_limit);
        return Models<T>::converged_flux(spin, v, T(pow(T(10), -digits - 3)));
    } catch (const pnmodes::accuracy_error&) {
        throw std::runtime_error(
            "the sum over l does not converge here; give a --tolerance, or --l-max for a partial sum");
    }
}

} // namespace

void modes_command(const Arguments& arguments) {
    print_table(
        arguments.digits,
        [&]<class T>(std::type_identity<T>) {
            const T spin = parse_spin<T>("--spin", arguments.spin);
            const T v = velocity(arguments, spin);
            const T phase = parse_angle<T>("--phase", arguments.phase);
            const AnyModel<T> model = Models<T>::make(arguments.model, spin, Use::amplitudes);
            std::vector<std::complex<T>> values(model.size());
            model.modes(v, phase, values);

            std::vector<pnmodes::Mode> modes =
                arguments.model.modes.empty() ? model.listed : chosen_modes(arguments.model);
            if (arguments.memory && arguments.model.modes.empty()) {
                for (int l = 2; l <= model.listed.back().l; l += 2) modes.push_back({l, 0});
                std::sort(modes.begin(), modes.end());
            }
            std::optional<pnmodes::Memory<T>> steady;
            Table<T> table{"l,m,re,im"};
            for (const auto [l, m] : modes) {
                const auto held = std::ranges::find(model.listed, pnmodes::Mode{l, m});
                std::complex<T> h = held != model.listed.end()
                                        ? values[static_cast<std::size_t>(held - model.listed.begin())]
                                        : model.mode(l, m, v, phase);
                if (arguments.memory && m == 0)
                    h = (steady ? *steady : steady.emplace(memory(arguments, spin, v))).mode(l, v);
                table.rows.push_back({fmt::format("{},{},", l, m), {h.real(), h.imag()}});
            }
            return table;
        },
        arguments.memory);
}

void polarizations_command(const Arguments& arguments) {
    print_table(arguments.digits, [&]<class T>(std::type_identity<T>) {
        const T spin = parse_spin<T>("--spin", arguments.spin);
        const T v = velocity(arguments, spin);
        const T phase = parse_angle<T>("--phase", arguments.phase);
        const pnmodes::Direction<T> to = direction<T>(arguments);
        const auto sum_of_modes = [&] {
            pnmodes::WaveformOptions<T> options;
            if (arguments.memory) options.memory = memory(arguments, spin, v);
            return pnmodes::Waveform(Models<T>::make(arguments.model, spin, Use::amplitudes), to, options)(v, phase);
        };
        auto [plus, cross] =
            arguments.model.name == "expanded"
                ? Models<T>::expanded(arguments.model,
                                      {.theta = to.theta, .phi = to.phi, .spin = spin, .memory = arguments.memory}, v,
                                      phase)
                : sum_of_modes();
        // These are zero by symmetry, and not the rounding error of pi.
        if (sees_nothing(arguments, to.theta)) plus = cross = 0;
        if (is_at_quarter(to.theta, 1)) cross = 0;
        return Table<T>{"plus,cross", {{"", {plus, cross}}}};
    });
    warn_of_direction(arguments);
}

void flux_command(const Arguments& arguments) {
    if (!arguments.tolerance.empty() && arguments.model.name != "teukolsky")
        reject("--tolerance", arguments.tolerance, "needs --model teukolsky");
    parse_angle<double>("--phase", arguments.phase);
    print_table(arguments.digits, [&]<class T>(std::type_identity<T>) {
        const T spin = parse_spin<T>("--spin", arguments.spin);
        const T v = velocity(arguments, spin);
        const AnyModel<T> model = Models<T>::make(arguments.model, spin, Use::flux);
        pnmodes::Fluxes<T> sum{T(0), T(0)};
        if (arguments.model.name == "teukolsky" && arguments.model.modes.empty() && arguments.model.l_max.empty()) {
            sum = converged_flux(arguments, spin, v);
        } else if (arguments.model.modes.empty()) {
            sum = model.fluxes(v);
        }
        for (const auto [l, m] : chosen_modes(arguments.model)) {
            const auto [infinity, horizon] = model.fluxes_of_mode(l, m, v);
            sum = {sum.infinity + infinity, sum.horizon + horizon};
        }
        if (!model.has_horizon_flux()) return Table<T>{"infinity", {{"", {sum.infinity}}}};
        return Table<T>{"infinity,horizon", {{"", {sum.infinity, sum.horizon}}}};
    });
}

} // namespace tool
