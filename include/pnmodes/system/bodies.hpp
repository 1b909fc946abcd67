// The masses and the spins of a System, as the chosen kind of model takes them.
#pragma once

#include <optional>
#include <variant>

#include "../orbits/binary.hpp"
#include "options.hpp"

namespace pnmodes::detail {

template <class T>
bool is_two_body(const ModelChoice<T>& choice) {
    if (const auto* built = std::get_if<AnyModel<T>>(&choice)) return built->dynamics().bodies().has_value();
    const auto* kind = std::get_if<ModelKind>(&choice);
    return kind != nullptr && (*kind == ModelKind::two_body_taylor || *kind == ModelKind::two_body_factorized);
}

/// A test mass has the ratio 0, and no spin.
template <class T>
TwoBodies<T> bodies_of_model(const AnyModel<T>& model) {
    return model.dynamics().bodies().value_or(TwoBodies<T>{.spin = model.spin()});
}

/// A spin that was not given is that of the model, if it is built.
template <class T>
System<T> with_spins_of(System<T> system, const ModelChoice<T>& choice) {
    if (const auto* built = std::get_if<AnyModel<T>>(&choice)) {
        const TwoBodies<T> own = bodies_of_model(*built);
        if (!system.spin) system.spin = own.spin;
        if (!system.small_spin) system.small_spin = own.small_spin;
    }
    return system;
}

/// Where two bodies are compared with a test mass, that one leaves out the small spin.
template <class T>
System<T> as_seen_by(System<T> system, const ModelChoice<T>& choice) {
    if (!is_two_body(choice)) system.small_spin.reset();
    return system;
}

template <class T>
Binary<T> binary_of(const System<T>& system, const ModelChoice<T>& choice) {
    const SolarMasses<T> mass{system.mass};
    const SolarMasses<T> small_mass{system.small_mass};
    return is_two_body(choice) ? Binary<T>::two_body(mass, small_mass) : Binary<T>(mass, small_mass);
}

template <class T>
TwoBodies<T> bodies_of_system(const System<T>& given, const ModelChoice<T>& choice) {
    const System<T> system = with_spins_of(given, choice);
    const T mass_ratio = binary_of(system, choice).mass_ratio();
    return {is_two_body(choice) ? mass_ratio : T(0), system.spin.value_or(T(0)), system.small_spin.value_or(T(0))};
}

} // namespace pnmodes::detail
