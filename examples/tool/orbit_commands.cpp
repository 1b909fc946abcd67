// The commands for one circular orbit: modes, polarizations and flux.
#include "models.hpp"
#include "report.hpp"

namespace tool {
namespace {

using pnmodes::ModelUse;

template <class T>
struct Orbit {
    explicit Orbit(const Arguments& arguments)
        : bodies(bodies_of<T>(arguments)), v(velocity(arguments)), phase(parse_angle<T>("--phase", arguments.phase)) {}

    pnmodes::TwoBodies<T> bodies;
    T v, phase;

private:
    [[nodiscard]] T velocity(const Arguments& arguments) const {
        if (arguments.v.empty() == arguments.radius.empty())
            throw std::invalid_argument("give either --v or --radius, or --p");
        const T spin = pnmodes::detail::TwoBodyVariables<T>("", bodies).S; // for a test mass, that of the hole
        if (arguments.v.empty()) return pnmodes::velocity_at_radius(parse_real<T>("--radius", arguments.radius), spin);
        const T speed = parse_real<T>("--v", arguments.v);
        const std::string hint =
            speed > 1 ? "; v is the orbital speed, so did you mean --radius " + arguments.v + "?" : "";
        using Coverage = pnmodes::detail::Coverage<T>;
        const Coverage orbits = pnmodes::detail::is_two_body<T>(model_kind(arguments.model.name))
                                    ? Coverage("", bodies)
                                    : Coverage(pnmodes::detail::Orbits<T>("", bodies.spin));
        return blaming("--v", arguments.v, [&] { return orbits.checked("", speed); }, hint);
    }
};

template <class T>
pnmodes::Warned<pnmodes::Memory<T>> memory(const Arguments& arguments, const Orbit<T>& orbit,
                                           const std::vector<pnmodes::Mode>& modes) {
    if (arguments.model.basis == "spheroidal") reject("--basis", "spheroidal", "the memory has spherical modes alone");
    pnmodes::ModelOptions<T> options = model_options<T>(arguments.model);
    options.modes = modes;
    try {
        return pnmodes::make_memory(options, orbit.bodies, orbit.v);
    } catch (const pnmodes::argument_error& error) {
        if (error.argument().name != "v") throw;
        if (pnmodes::detail::is_two_body(options.model))
            throw std::invalid_argument("--memory: the inspiral has ended, and " + error.reason());
        throw std::invalid_argument(fmt::format("--memory: the inspiral ends at the ISCO, at radius {:.9g}",
                                                static_cast<double>(pnmodes::isco_radius(orbit.bodies.spin))));
    }
}

/// The rows of the modes command.
template <class T>
std::vector<pnmodes::Mode> printed_modes(const Arguments& arguments, const pnmodes::AnyModel<T>& model) {
    if (!arguments.model.modes.empty()) return chosen_modes(arguments.model);
    std::vector<pnmodes::Mode> modes(model.mode_list().begin(), model.mode_list().end());
    for (int l = 2; arguments.memory && l <= model.mode_list().back().l; l += 2) modes.push_back({l, 0});
    std::sort(modes.begin(), modes.end());
    return modes;
}

template <class T>
Table<T> polarizations(const Arguments& arguments, bool with_memory) {
    using std::abs, std::cos;
    const Orbit<T> orbit(arguments);
    const pnmodes::Direction<T> to = direction<T>(arguments);
    const std::vector<pnmodes::Mode> chosen = chosen_modes(arguments.model);
    const pnmodes::AnyModel<T> model = Models<T>::make(arguments.model, orbit.bodies, ModelUse::amplitudes);
    pnmodes::Warnings warnings = pnmodes::series_warnings(model, orbit.v, ModelUse::amplitudes);
    const auto sum_of_modes = [&] {
        pnmodes::WaveformOptions<T> options;
        if (with_memory) {
            const auto steady = memory(arguments, orbit, chosen);
            options.memory = steady.value;
            pnmodes::detail::append(warnings, steady.warnings);
        }
        return pnmodes::Waveform(model, to, options)(orbit.v, orbit.phase);
    };
    const pnmodes::ExpandedOptions<T> view{
        .theta = to.theta, .phi = to.phi, .spin = orbit.bodies.spin, .memory = with_memory};
    auto [plus, cross] = arguments.model.name == "expanded"
                             ? Models<T>::expanded(arguments.model, view, orbit.v, orbit.phase)
                             : sum_of_modes();
    // These are zero by symmetry, and not the rounding error of pi.
    if (pnmodes::detail::sees_nothing(to.theta, chosen)) plus = cross = 0;
    if (abs(cos(to.theta)) <= 4 * pnmodes::detail::epsilon<T>() * abs(to.theta)) cross = 0;
    pnmodes::detail::append(warnings, pnmodes::direction_warnings(static_cast<double>(to.theta), chosen));
    pnmodes::detail::append(warnings, pnmodes::steady_mode_warnings(chosen, arguments.memory));
    return {"plus,cross", {{"", {plus, cross}}}, warning_lines(warnings, arguments)};
}

/// To --tolerance, or else to the digits that are printed.
template <class T>
pnmodes::Fluxes<T> converged_flux(const Arguments& arguments, const T& spin, const T& v) {
    using std::pow;
    if (!arguments.tolerance.empty())
        return Models<T>::converged_flux(spin, v, parse_real<T>("--tolerance", arguments.tolerance));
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
    std::vector<pnmodes::Mode> printed;
    const auto oscillating = [&]<class T>(std::type_identity<T>) {
        const Orbit<T> orbit(arguments);
        const pnmodes::AnyModel<T> model = Models<T>::make(arguments.model, orbit.bodies, ModelUse::amplitudes);
        std::vector<std::complex<T>> values(model.size());
        model.modes(orbit.v, orbit.phase, values);
        Table<T> table{
            "l,m,re,im", {}, warning_lines(pnmodes::series_warnings(model, orbit.v, ModelUse::amplitudes), arguments)};
        printed = printed_modes(arguments, model);
        for (const auto [l, m] : printed) {
            const auto held = static_cast<std::size_t>(std::ranges::find(model.mode_list(), pnmodes::Mode{l, m}) -
                                                       model.mode_list().begin());
            const std::complex<T> h = held < values.size() ? values[held] : model.mode(l, m, orbit.v, orbit.phase);
            table.rows.push_back({fmt::format("{},{},", l, m), {h.real(), h.imag()}});
        }
        return table;
    };
    const auto steady = [&]<class T>(std::type_identity<T>) {
        Table<T> table;
        if (!arguments.memory || std::ranges::count(printed, 0, &pnmodes::Mode::m) == 0) return table;
        const Orbit<T> orbit(arguments);
        const auto [built, warnings] = memory(arguments, orbit, printed);
        table.note = warning_lines(warnings, arguments);
        for (const auto [l, m] : printed) {
            if (m == 0) table.rows.push_back({fmt::format("{},0,", l), {built.mode(l, orbit.v)}});
        }
        return table;
    };
    print_table_in_two_parts(arguments.digits, oscillating, steady);
}

void polarizations_command(const Arguments& arguments) {
    print_table_in_two_parts(
        arguments.digits, [&]<class T>(std::type_identity<T>) { return polarizations<T>(arguments, false); },
        [&]<class T>(std::type_identity<T>) { // the memory is in h+ alone, and does not show face on
            if (!arguments.memory || pnmodes::detail::is_face_on(direction<T>(arguments).theta)) return Table<T>{};
            Table<T> table = polarizations<T>(arguments, true);
            table.rows[0].numbers.pop_back();
            return table;
        });
}

void flux_command(const Arguments& arguments) {
    if (!arguments.tolerance.empty() && arguments.model.name != "teukolsky")
        reject("--tolerance", arguments.tolerance, "needs --model teukolsky");
    if (!arguments.tolerance.empty() && !arguments.model.l_max.empty())
        reject("--tolerance", arguments.tolerance, "excludes --l-max, on a circular orbit");
    print_table(arguments.digits, [&]<class T>(std::type_identity<T>) {
        const auto [bodies, v, phase] = Orbit<T>(arguments);
        const pnmodes::AnyModel<T> model = Models<T>::make(arguments.model, bodies, ModelUse::flux);
        pnmodes::Fluxes<T> sum{T(0), T(0)};
        if (arguments.model.name == "teukolsky" && arguments.model.modes.empty() && arguments.model.l_max.empty()) {
            sum = converged_flux(arguments, bodies.spin, v);
        } else if (arguments.model.modes.empty()) {
            sum = model.fluxes(v);
        }
        for (const auto [l, m] : chosen_modes(arguments.model)) {
            const auto [infinity, horizon] = model.fluxes(l, m, v);
            sum = {sum.infinity + infinity, sum.horizon + horizon};
        }
        const std::string note = warning_lines(pnmodes::series_warnings(model, v, ModelUse::flux), arguments);
        if (!model.has_horizon_flux()) return Table<T>{"infinity", {{"", {sum.infinity}}}, note};
        return Table<T>{"infinity,horizon", {{"", {sum.infinity, sum.horizon}}}, note};
    });
}

} // namespace tool
