// The free functions and the models, in any type.
#pragma once

#include <pnmodes/tabulated.hpp>
#include <pnmodes/teukolsky.hpp>

#include "erased.hpp"

namespace native {

template <class T>
Function<T> Library<T>::function(const std::string& name) {
    using namespace pnmodes;
#define FUNCTION(key, ...) {key, [](const Point<T>& p) { return std::complex<T>(__VA_ARGS__); }}
    static const std::map<std::string, std::complex<T> (*)(const Point<T>&)> functions{
        FUNCTION("h", h(p.l, p.m, p.x[0], p.x[1])),
        FUNCTION("h_2_5pn", h_2_5pn(p.l, p.m, p.x[0], p.x[1])),
        FUNCTION("H_hat", H_hat(p.l, p.m, p.x[0])),
        FUNCTION("Z", Z(p.l, p.m, p.x[0])),
        FUNCTION("Z0", Z0(p.l, p.m, p.x[0])),
        FUNCTION("Z_2_5pn", Z_2_5pn(p.l, p.m, p.x[0])),
        FUNCTION("psi", psi(p.l, p.m, p.x[0])),
        FUNCTION("rho", rho(p.l, p.m, p.x[0])),
        FUNCTION("delta", delta(p.l, p.m, p.x[0])),
        FUNCTION("delta with r0s", delta(p.l, p.m, p.x[0], p.x[1])),
        FUNCTION("tail", tail(p.l, p.m, p.x[0], {}, p.x[1])),
        FUNCTION("tail with r0s", tail(p.l, p.m, p.x[0], p.x[2], p.x[1])),
        FUNCTION("newtonian_mode", newtonian_mode(p.l, p.m, p.x[0], p.x[1], p.x[2])),
        FUNCTION("effective_source", effective_source(p.l, p.m, p.x[0], p.x[1])),
        FUNCTION("zeta", paired(zeta(p.l, p.m, p.x[0], p.x[1], p.x[2], p.x[3]))),
        FUNCTION("polarizations", paired(polarizations(p.x[0], p.x[1], p.x[2], p.x[3]))),
        FUNCTION("spin_weighted_harmonic", spin_weighted_harmonic(p.s, p.l, p.m, p.x[0], p.x[1])),
        FUNCTION("spheroidal harmonic", SpheroidalHarmonic<T>(p.s, p.l, p.m, p.x[0])(p.x[1], p.x[2])),
        FUNCTION("spheroidal lambda", SpheroidalHarmonic<T>(p.s, p.l, p.m, p.x[0]).lambda()),
        FUNCTION("spheroidal coefficient",
                 SpheroidalHarmonic<T>(p.s, p.l, p.m, p.x[0]).coefficient(static_cast<int>(p.x[1]))),
        FUNCTION("orbital_frequency", orbital_frequency(p.x[0], p.x[1])),
        FUNCTION("specific_energy", specific_energy(p.x[0], p.x[1])),
        FUNCTION("specific_angular_momentum", specific_angular_momentum(p.x[0], p.x[1])),
        FUNCTION("velocity_at_radius", velocity_at_radius(p.x[0], p.x[1])),
        FUNCTION("radius_at_velocity", radius_at_velocity(p.x[0], p.x[1])),
        FUNCTION("light_ring_radius", light_ring_radius(p.x[0])),
        FUNCTION("isco_radius", isco_radius(p.x[0])),
        FUNCTION("horizon_frequency", horizon_frequency(p.x[0]))};
#undef FUNCTION
    return functions.at(name);
}

/// From the cheapest coefficients that will do. The paper's have no horizon flux.
template <class M, class T = typename M::scalar_type>
M from_best_source(typename M::Options options, const Recipe<T>& recipe) {
    using namespace pnmodes;
    options.order = pn(recipe.order);
    options.l_max = recipe.l_max;
    options.modes = recipe.modes;
    options.spin = recipe.spin;
    if (options.order <= Paper::max_order && !recipe.horizon) return M(options);
    if constexpr (std::same_as<T, double>) {
        if (options.order <= (recipe.spin == 0 ? Tabulated::max_order : Tabulated::max_spin_order))
            return M(options, Tabulated{});
    }
    return derived<M>(options, *recipe.derivation);
}

template <class T>
Model<T> Library<T>::model(const Recipe<T>& recipe) {
    using namespace pnmodes;
    if (recipe.kind == "Taylor") return erased(from_best_source<Taylor<T>>({}, recipe));
    if (recipe.kind == "Factorized")
        return erased(from_best_source<Factorized<T>>(
            {.rho_cut = recipe.rho_cut_for_flux ? RhoCut::flux : RhoCut::waveform, .r0s = recipe.r0s}, recipe));
    return erased(Teukolsky<T>({recipe.l_max, recipe.modes, recipe.spin, recipe.converged_inspiral}));
}

template <class T>
Wave<T> Library<T>::expanded(const Recipe<T>& recipe, const pnmodes::Direction<T>& direction, bool memory) {
    return erased_wave(from_best_source<pnmodes::ExpandedWaveform<T>>(
        {.theta = direction.theta, .phi = direction.phi, .memory = memory}, recipe));
}

} // namespace native
