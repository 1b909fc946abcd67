// The work that signals with other masses and spins can share, for samplers and template banks.
#pragma once

#include <concepts>
#include <memory>
#include <optional>
#include <tuple>
#include <variant>
#include <vector>

#include "cached_model.hpp"
#include "signal_inspiral.hpp"

namespace pnmodes {

/// Makes many signals of a test mass fast, as in `Signal(system, cache(system, options))`.
///
/// It keeps Chebyshev series in the spin and in v of the flux, to 1e-13, and of the amplitudes, to 1e-11. It fits them
/// on fixed cells when they are first needed, on every core, so no result depends on the order of the calls. Copies
/// share their series, and so may threads.
class ModelCache {
public:
    /// The same options, with models from the cache in place of those that are named. The cache leaves alone what it
    /// would not speed up or cannot serve: two bodies, models that are built, orders beyond the tables, and a
    /// tolerance below 1e-10.
    template <std::same_as<double> T>
    [[nodiscard]] SignalOptions<T> operator()(const System<T>& system, const SignalOptions<T>& options) const {
        using namespace detail;
        const TwoBodies<T> bodies = signal_bodies(system, options);
        if (is_two_body(options.amplitudes.model) || signal_tolerance(name, options.tolerance) < finest_tolerance)
            return options;

        SignalOptions<T> cached = options;
        if (const ModelOptions<T> amplitudes = with_default_l_max(options.amplitudes, signal_l_max);
            serves(amplitudes, bodies.spin) && !wants_memory(options)) { // the memory needs the model's name
            cached.amplitudes = {.model = model(amplitudes, bodies, ModelUse::amplitudes),
                                 .modes = amplitudes.modes,
                                 .horizon = amplitudes.horizon};
        }
        if (std::holds_alternative<ModelKind>(flux_options(options).model)) {
            cached.flux_model = flux_model("Signal", options, [&](const ModelOptions<T>& flux) {
                return serves(flux, bodies.spin) ? model(flux, bodies, ModelUse::flux)
                                                 : make_model(flux, bodies, ModelUse::flux);
            });
            cached.flux_order.reset();
            cached.flux_l_max.reset();
        }
        return cached;
    }

private:
    static constexpr const char* name = "ModelCache";
    static constexpr double finest_tolerance = 1e-10;
    static constexpr std::size_t most_families = 32; // beyond that, it starts afresh

    using Key = std::tuple<ModelKind, int, std::optional<RhoCut>, std::optional<int>, std::vector<Mode>,
                           std::optional<bool>, ModelUse>;
    using Families = detail::SharedMap<Key, std::shared_ptr<const detail::CachedFamily>>;

    template <class T>
    static bool serves(const ModelOptions<T>& options, T spin) {
        return std::holds_alternative<ModelKind>(options.model) &&
               options.order.value_or(paper_order) <= (spin == 0 ? Tabulated::max_order : Tabulated::max_spin_order);
    }

    template <class T>
    [[nodiscard]] AnyModel<T> model(const ModelOptions<T>& options, const TwoBodies<T>& bodies, ModelUse use) const {
        using namespace detail;
        check_model_options("make_model", options);
        check_is_test_mass("make_model", bodies);
        const T spin = checked_spin("make_model", bodies.spin);
        const Key key{std::get<ModelKind>(options.model),
                      options.order ? options.order->v_power() : -1,
                      options.rho_cut,
                      options.l_max,
                      options.modes,
                      options.horizon,
                      use};
        auto known = families_->find(key);
        if (!known) {
            if (families_->size() >= most_families) families_->replace({});
            const auto family = [options, use](T other) { return make_model(options, {.spin = other}, use); };
            known = families_->store(key, std::make_shared<const CachedFamily>(family, family(spin)));
        }
        return CachedModel(*known, spin);
    }

    std::shared_ptr<Families> families_ = std::make_shared<Families>();
};

} // namespace pnmodes
