// The commands for one circular orbit: modes, polarizations and flux.
#include "any_model.hpp"
#include "table.hpp"

namespace tool {
namespace {

template <class T>
T velocity(const Arguments& arguments) {
    if (arguments.v.empty() == arguments.radius.empty()) throw std::invalid_argument("give either --v or --radius");
    if (arguments.v.empty()) return pnmodes::velocity_at_radius(parse_real<T>("--radius", arguments.radius));
    T v = parse_real<T>("--v", arguments.v);
    if (!(v > 0 && 3 * v * v < 1)) {
        const std::string hint = v > 3 ? "; v is the orbital speed, so did you mean --radius " + arguments.v + "?" : "";
        reject("--v", arguments.v, "outside the valid range 0 < v < 1/sqrt(3) = 0.57735" + hint);
    }
    return v;
}

} // namespace

void modes_command(const Arguments& arguments) {
    print_table(arguments.digits, [&]<class T>(std::type_identity<T>) {
        const T v = velocity<T>(arguments);
        const T phase = parse_real<T>("--phase", arguments.phase);
        const AnyModel<T> model = Models<T>::make(arguments.model, Use::amplitudes);
        std::vector<std::complex<T>> values(model.size());
        model.modes(v, phase, values);

        Table<T> table{"l,m,re,im"};
        for (const auto [l, m] : arguments.model.modes.empty() ? model.listed : chosen_modes(arguments.model)) {
            const auto held = std::ranges::lower_bound(model.listed, pnmodes::Mode{l, m});
            const std::complex<T> h =
                m > 0 ? values[static_cast<std::size_t>(held - model.listed.begin())] : model.mode(l, m, v, phase);
            table.rows.push_back({fmt::format("{},{},", l, m), {h.real(), h.imag()}});
        }
        return table;
    });
}

void polarizations_command(const Arguments& arguments) {
    print_table(arguments.digits, [&]<class T>(std::type_identity<T>) {
        const T v = velocity<T>(arguments);
        const T phase = parse_real<T>("--phase", arguments.phase);
        const pnmodes::Direction<T> direction{parse_real<T>("--theta", arguments.theta),
                                              parse_real<T>("--phi", arguments.phi)};
        const auto [plus, cross] =
            arguments.model.name == "expanded"
                ? Models<T>::expanded(arguments.model, v, phase, direction)
                : pnmodes::Waveform(Models<T>::make(arguments.model, Use::amplitudes), direction)(v, phase);
        return Table<T>{"plus,cross", {{"", {plus, cross}}}};
    });
}

void flux_command(const Arguments& arguments) {
    if (!arguments.tolerance.empty() && arguments.model.name != "teukolsky")
        reject("--tolerance", arguments.tolerance, "needs --model teukolsky");
    parse_real<double>("--phase", arguments.phase);
    print_table(arguments.digits, [&]<class T>(std::type_identity<T>) {
        const T v = velocity<T>(arguments);
        const AnyModel<T> model = Models<T>::make(arguments.model, Use::flux);
        pnmodes::Fluxes<T> sum{T(0), T(0)};
        if (!arguments.tolerance.empty()) {
            sum = Models<T>::converged_flux(v, parse_real<T>("--tolerance", arguments.tolerance));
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
