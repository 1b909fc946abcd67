// The model that some ModelOptions name.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <variant>

#include "../model/some_modes.hpp"
#include "../pn/taylor.hpp"
#include "../pn/two_body/taylor.hpp"
#include "../teukolsky/model.hpp"
#include "../waveform/expanded.hpp"
#include "bodies.hpp"
#include "choose_coefficients.hpp"

namespace pnmodes {

/// What a model is wanted for. Amplitudes need no horizon flux, which can take long to derive.
enum class ModelUse {
    amplitudes, ///< For the modes of a signal.
    flux        ///< To drive an inspiral or the memory.
};

namespace detail {

template <class T>
bool is_kind(const ModelOptions<T>& options, ModelKind kind) {
    return std::holds_alternative<ModelKind>(options.model) && std::get<ModelKind>(options.model) == kind;
}

/// Refuses an option that the chosen model would ignore.
template <class T>
void check_model_options(const char* function, const ModelOptions<T>& options) {
    const auto refuse_if = [&](bool given, const char* name, const char* reason) {
        if (given) refuse_conflict(function, name, {name, reason});
    };
    if (!std::holds_alternative<ModelKind>(options.model)) {
        const char* reason = " goes with the name of a model; an interpolant, or a model that is built, has its own";
        refuse_if(options.order.has_value(), "order", reason);
        refuse_if(options.test_mass_order.has_value(), "test_mass_order", reason);
        refuse_if(options.rho_cut.has_value(), "rho_cut", reason);
    }
    if (options.order && is_kind(options, ModelKind::teukolsky))
        refuse_conflict(function, "order", {"the teukolsky model is exact, and has no order"});
    if (options.rho_cut && !is_kind(options, ModelKind::factorized))
        refuse_conflict(function, "rho_cut", {"only the factorized model of a test mass has two cuts of rho"});
    if (options.test_mass_order && !is_kind(options, ModelKind::two_body_factorized))
        refuse_conflict(function, "test_mass_order",
                        {"only the two-body factorized model takes the terms of a test mass"});
    if (options.horizon.value_or(false) && is_two_body(options.model))
        refuse_conflict(function, "horizon", {"the two-body models have no flux into the horizons"});
}

/// Taylor, Factorized or ExpandedWaveform, with its own options filled in from the general ones.
template <class M, class T>
M make_pn(const char* function, typename M::Options own, const ModelOptions<T>& options, const T& spin, ModelUse use) {
    own.order = options.order.value_or(own.order);
    own.l_max = options.l_max;
    own.modes = options.modes;
    own.spin = spin;
    const bool for_flux = use == ModelUse::flux;
    const AnyCoefficients<T> coefficients =
        choose_coefficients(function, own.order, spin, for_flux && options.horizon.value_or(false), options.derivation);
    return M(own, for_flux && options.horizon.value_or(true) ? coefficients : coefficients.without_horizon_flux());
}

/// The same model with all its modes.
template <class T>
ModelOptions<T> with_all_modes(ModelOptions<T> options) {
    options.l_max.reset();
    options.modes.clear();
    return options;
}

/// The same with the exact modes cut at l_max, unless modes were chosen.
template <class T>
ModelOptions<T> with_default_l_max(ModelOptions<T> options, int l_max) {
    if (is_kind(options, ModelKind::teukolsky) && !options.l_max && options.modes.empty()) options.l_max = l_max;
    return options;
}

template <class T>
AnyModel<T> make_two_body(const char* function, const ModelOptions<T>& options, const TwoBodies<T>& bodies,
                          ModelUse use) {
    if (std::ranges::count(options.modes, Mode{3, 0}) > 0)
        refuse_conflict(function, "modes",
                        {"the models leave out the small mode (3, 0) of two bodies; its series H_hat has it"});
    const auto filled = [&](auto own) {
        own.mass_ratio = bodies.mass_ratio;
        own.spin = bodies.spin;
        own.small_spin = bodies.small_spin;
        own.order = options.order.value_or(own.order);
        own.l_max = options.l_max;
        own.modes = options.modes;
        return own;
    };
    if (is_kind(options, ModelKind::two_body_taylor)) {
        if (use == ModelUse::flux && options.l_max)
            refuse_conflict(function, "l_max", {"the two-body Taylor flux is one published series, and has no l_max"});
        return TwoBodyTaylor<T>(filled(TwoBodyTaylorOptions<T>{}));
    }
    const TwoBodyFactorizedOptions<T> own =
        filled(TwoBodyFactorizedOptions<T>{.test_mass_order = options.test_mass_order});
    return TwoBodyFactorized<T>(own, choose_test_mass_coefficients(function, own, options.derivation));
}

template <class T>
void check_is_test_mass(const char* function, const TwoBodies<T>& bodies) {
    for (const auto& [name, value] :
         std::array{std::pair("mass_ratio", bodies.mass_ratio), std::pair("small_spin", bodies.small_spin)}) {
        if (!(value == T(0)))
            refuse_conflict(function, name,
                            {name, " = ", value, " needs a two-body model, and this is one of a test mass"});
    }
}

/// Of an interpolant, or of a model that is built, l_max and modes choose amplitudes. Its flux cannot be split.
template <class T>
AnyModel<T> chosen_part(const char* function, const AnyModel<T>& whole, const ModelOptions<T>& options, ModelUse use) {
    if (use == ModelUse::flux && (options.l_max || !options.modes.empty())) {
        const char* given = options.l_max ? "l_max" : "modes";
        refuse_conflict(function, given,
                        {given, " cannot choose the flux of an interpolant, or of a model that is built"});
    }
    return some_modes_of(function, whole, options.l_max, options.modes);
}

} // namespace detail

/// The model for some masses and spins. A PN model takes the cheapest coefficients that will do.
template <class T>
AnyModel<T> make_model(const ModelOptions<T>& options, const TwoBodies<std::type_identity_t<T>>& bodies, ModelUse use) {
    using namespace detail;
    constexpr const char* name = "make_model";
    check_model_options(name, options);
    const T spin = checked_spin(name, bodies.spin);
    const bool is_test_mass = !is_two_body(options.model);
    if (is_test_mass) check_is_test_mass(name, bodies);
    if (const auto* built = std::get_if<AnyModel<T>>(&options.model)) {
        check_same_spin(name, built->spin(), spin, "model");
        if (!is_test_mass) check_same_bodies(name, built->dynamics().bodies(), std::optional(bodies), "model");
        return chosen_part(name, *built, options, use);
    }
    if (const auto* family = std::get_if<SpinInterpolated>(&options.model)) {
        if constexpr (std::floating_point<T>) return chosen_part(name, AnyModel<T>((*family)(spin)), options, use);
        refuse_conflict(name, "model",
                        {"an interpolant has the digits of double; to use it in this type, pass family(spin)"});
    }
    if (!is_test_mass) return make_two_body(name, options, bodies, use);
    if (is_kind(options, ModelKind::taylor)) return make_pn<Taylor<T>>(name, {}, options, spin, use);
    if (is_kind(options, ModelKind::teukolsky)) return Teukolsky<T>({options.l_max, options.modes, spin});
    FactorizedOptions<T> own;
    own.rho_cut = options.rho_cut.value_or(own.rho_cut);
    return make_pn<Factorized<T>>(name, own, options, spin, use);
}

/// The expanded polarizations, with the order and the modes of a Taylor model, and the rest from `view`. All the modes
/// of that order drive the memory.
template <class T>
Polarizations<T> expanded_polarizations(const ModelOptions<T>& options, const ExpandedOptions<T>& view, const T& v,
                                        const T& phase) {
    using namespace detail;
    constexpr const char* name = "expanded_polarizations";
    if (!is_kind(options, ModelKind::taylor))
        refuse_conflict(name, "model", {"the expansion is that of the taylor model"});
    check_model_options(name, options);
    const auto sum = [&](const ModelOptions<T>& of, bool memory) {
        ExpandedOptions<T> own = view;
        own.memory = memory;
        return make_pn<ExpandedWaveform<T>>(name, own, of, view.spin,
                                            memory ? ModelUse::flux : ModelUse::amplitudes)(v, phase);
    };
    if (!view.memory || (!options.l_max && options.modes.empty())) return sum(options, view.memory);
    if (std::ranges::count(options.modes, 0, &Mode::m) > 0)
        refuse_conflict(name, "modes", {"the expanded memory has all its modes with m = 0, or none"});
    Polarizations<T> h = sum(options, false);
    h.plus += sum(with_all_modes(options), true).plus - sum(with_all_modes(options), false).plus;
    return h;
}

} // namespace pnmodes
