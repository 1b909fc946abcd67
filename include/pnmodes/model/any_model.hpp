// A model that is chosen at run time.
#pragma once

#include <complex>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "../core/order.hpp"
#include "memory_drive.hpp"

namespace pnmodes {
namespace detail {

/// The error of a PN model's flux or amplitudes at v, from a model that need not solve the exact modes for it.
template <class T>
using KnownSeriesError = std::function<double(const T& v, bool of_flux)>;

} // namespace detail

/// Holds any Model in T behind one type, for a choice that is made at run time. It is itself a Model. Copies share the
/// model that they hold.
template <class T>
class AnyModel {
public:
    /// The real type of its arguments and results.
    using scalar_type = T;

    /// Takes over a model. It checks the model's mode_list(), and finds its last orbit.
    template <class M>
        requires(!std::same_as<M, AnyModel> && Model<M> && std::same_as<typename M::scalar_type, T>)
    AnyModel(M model) : held_(std::make_shared<const Holder<M>>(std::move(model))) {}

    /// The number of modes in mode_list().
    [[nodiscard]] std::size_t size() const { return held_->mode_list.size(); }

    /// The modes that modes() writes, in that order. Each has m > 0.
    [[nodiscard]] std::span<const Mode> mode_list() const { return held_->mode_list; }

    /// The hole's spin a, or 0 if the model names none.
    [[nodiscard]] T spin() const { return held_->coverage.orbits().spin(); }

    /// The orbits of the model: its own dynamics, or else Kerr's at its spin.
    [[nodiscard]] const AnyDynamics<T>& dynamics() const { return held_->dynamics; }

    /// The least v that the model covers, or 0 if it names none.
    [[nodiscard]] T v_min() const { return held_->coverage.v_min(); }

    /// The greatest v that the model covers, or 1 if it names none. v must also be that of an existing orbit.
    [[nodiscard]] T v_max() const { return held_->coverage.v_max(); }

    /// Whether the model has the flux into the horizon.
    [[nodiscard]] bool has_horizon_flux() const { return held_->has_horizon_flux; }

    /// h_20, h_40, ... at v_min(), as an interpolant keeps them. It is empty for a model that has none.
    [[nodiscard]] const std::vector<T>& initial_memory() const { return held_->initial_memory; }

    /// The order of a PN model, and none for any other model.
    [[nodiscard]] std::optional<Order> order() const { return held_->order; }

    /// r h_lm / mu for either sign of m, at v = Omega^(1/3) and an orbital phase in radians.
    [[nodiscard]] std::complex<T> mode(int l, int m, const T& v, const T& phase) const {
        return held_->mode(l, m, v, phase);
    }

    /// Writes r h_lm / mu for each mode of mode_list(). `out` must have size() elements.
    void modes(const T& v, const T& phase, std::span<std::complex<T>> out) const { held_->modes(v, phase, out); }

    /// The total energy flux to infinity, over (mu/M)^2.
    [[nodiscard]] T flux(const T& v) const { return held_->fluxes(v, false).infinity; }

    /// The total energy fluxes to infinity and into the horizon. The second is zero in a model that has none.
    [[nodiscard]] Fluxes<T> fluxes(const T& v) const { return held_->fluxes(v, has_horizon_flux()); }

    /// The two fluxes that drive an inspiral. They are fluxes(v) unless the model has others for that, such as a sum
    /// over more l.
    [[nodiscard]] Fluxes<T> inspiral_fluxes(const T& v) const { return held_->inspiral_fluxes(v); }

    /// The two fluxes of one signed mode. It throws std::invalid_argument for a model, such as an interpolant, whose
    /// flux into the horizon is known only in total.
    [[nodiscard]] Fluxes<T> fluxes(int l, int m, const T& v) const { return held_->fluxes_of_mode(l, m, v); }

private:
    static constexpr const char* name = "AnyModel";

    struct Interface {
        template <class M>
        explicit Interface(const M& model)
            : mode_list(detail::checked_mode_list(name, model)), coverage(name, model),
              dynamics(detail::dynamics_of(name, model)), has_horizon_flux(detail::has_horizon_flux(model)) {
            if constexpr (requires { order = model.order(); }) order = model.order();
            if constexpr (requires { known_series_error(model); }) series_error = known_series_error(model);
            if constexpr (requires { model.initial_memory(); })
                initial_memory.assign(model.initial_memory().begin(), model.initial_memory().end());
        }
        virtual ~Interface() = default;

        [[nodiscard]] virtual std::complex<T> mode(int l, int m, const T& v, const T& phase) const = 0;
        virtual void modes(const T& v, const T& phase, std::span<std::complex<T>> out) const = 0;
        [[nodiscard]] virtual Fluxes<T> fluxes(const T& v, bool horizon) const = 0;
        [[nodiscard]] virtual Fluxes<T> inspiral_fluxes(const T& v) const = 0;
        [[nodiscard]] virtual Fluxes<T> fluxes_of_mode(int l, int m, const T& v) const = 0;
        [[nodiscard]] virtual detail::MemoryDrive<T> memory_drive() const = 0;

        std::vector<Mode> mode_list;
        detail::Coverage<T> coverage;
        AnyDynamics<T> dynamics;
        bool has_horizon_flux;
        std::optional<Order> order;
        std::vector<T> initial_memory;
        detail::KnownSeriesError<T> series_error; // empty for most
    };

    template <class M>
    struct Holder final : Interface {
        explicit Holder(M given) : Interface(given), model(std::move(given)) {}

        [[nodiscard]] std::complex<T> mode(int l, int m, const T& v, const T& phase) const override {
            return model.mode(l, m, v, phase);
        }
        void modes(const T& v, const T& phase, std::span<std::complex<T>> out) const override {
            model.modes(v, phase, out);
        }
        [[nodiscard]] Fluxes<T> fluxes(const T& v, bool horizon) const override {
            return detail::fluxes_of(model, v, horizon);
        }
        [[nodiscard]] Fluxes<T> inspiral_fluxes(const T& v) const override {
            return detail::inspiral_fluxes_of(model, v, this->has_horizon_flux);
        }
        [[nodiscard]] Fluxes<T> fluxes_of_mode(int l, int m, const T& v) const override {
            if constexpr (requires { model.fluxes(l, m, v); }) {
                return model.fluxes(l, m, v);
            } else if constexpr (requires { model.flux(l, m, v) + model.horizon_flux(l, m, v); }) {
                return {model.flux(l, m, v), this->has_horizon_flux ? model.horizon_flux(l, m, v) : T(0)};
            } else {
                if (this->has_horizon_flux)
                    detail::fail<std::invalid_argument>(name, {"this model has no horizon flux of single modes"});
                return {detail::mode_flux(m, v, detail::from_std(mode(l, m, v, T(0))), detail::pi<T>()), T(0)};
            }
        }
        [[nodiscard]] detail::MemoryDrive<T> memory_drive() const override {
            return detail::memory_drive_of(name, model);
        }

        M model;
    };

    friend std::optional<detail::MemoryDrive<T>> own_memory_drive(std::type_identity<AnyModel>, const AnyModel& model) {
        return model.held_->memory_drive();
    }

    friend const detail::KnownSeriesError<T>& held_series_error(const AnyModel& model) {
        return model.held_->series_error;
    }

    std::shared_ptr<const Interface> held_;
};

template <Model M>
AnyModel(M) -> AnyModel<typename M::scalar_type>;

} // namespace pnmodes
