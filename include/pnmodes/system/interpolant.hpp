// An interpolant over spin, from the options of a model.
#pragma once

#include <algorithm>
#include <optional>
#include <type_traits>
#include <utility>

#include "model_warnings.hpp"

namespace pnmodes {

namespace detail {

/// Some modes of a model, whose inspiral and memory are still those of the whole.
template <class T>
class ChosenModes : public AnyModel<T> {
public:
    ChosenModes(const AnyModel<T>& chosen, AnyModel<T> whole, bool horizon)
        : AnyModel<T>(chosen), whole_(std::move(whole)), horizon_(horizon) {}

    [[nodiscard]] bool has_horizon_flux() const { return horizon_; }
    [[nodiscard]] Fluxes<T> inspiral_fluxes(const T& v) const { return whole_.inspiral_fluxes(v); }

private:
    friend std::optional<MemoryDrive<T>> own_memory_drive(std::type_identity<ChosenModes>, const ChosenModes& model) {
        return memory_drive_of("make_interpolant", model.whole_);
    }

    AnyModel<T> whole_;
    bool horizon_;
};

} // namespace detail

/// l_max and modes choose the amplitudes that it keeps. Its inspirals and its memory are those of the whole model.
template <std::same_as<double> T = double>
Warned<SpinInterpolated> make_interpolant(const ModelOptions<T>& model, const SpinInterpolatedOptions& options) {
    using namespace detail;
    constexpr const char* name = "make_interpolant";
    if (std::ranges::any_of(model.modes, [](Mode mode) { return mode.m == 0; }))
        refuse_conflict(name, "modes", {"an interpolant keeps the modes with m = 0 together, as its memory"});
    if (is_two_body(model.model))
        refuse_conflict(name, "model",
                        {"an interpolant in the spin is made for a test mass; a two-body model is as fast without"});
    const auto family = [&](T spin) {
        const AnyModel<T> whole = make_model(with_all_modes(model), {.spin = spin}, ModelUse::flux);
        return ChosenModes<T>(make_model(with_default_l_max(model, interpolant_l_max), {.spin = spin}, ModelUse::flux),
                              whole, counts_horizon(name, whole, model.horizon));
    };
    const SpinInterpolated built(family, options);
    const AnyModel<T> fastest = make_model(with_all_modes(model), {.spin = options.spin_max}, ModelUse::flux);
    return {built, series_warnings(fastest, fastest.dynamics().last_velocity(), ModelUse::flux)};
}

} // namespace pnmodes
