// The exact modes, as a model like the others.
#pragma once

#include <cmath>
#include <complex>
#include <optional>
#include <type_traits>
#include <vector>

#include "../core/newtonian.hpp"
#include "../core/tail.hpp"
#include "../model/memory_drive.hpp"
#include "../model/model_base.hpp"
#include "../pn/quantities.hpp"
#include "total_flux.hpp"

namespace pnmodes {

/// The options of a Teukolsky model, with the spin in the type T.
template <class T>
struct BasicTeukolskyOptions {
    std::optional<int> l_max = {}; ///< The highest l. By default it is 20, as in the paper's Section VII.
    std::vector<Mode> modes = {};  ///< If there are any, the model has these modes alone, each with both signs of m.
    T spin = T(0);                 ///< The spin a of the hole, with |a| < 1. It is negative for a retrograde orbit.
    /// Whether every l drives an inspiral and the memory, and not only the model's modes. By default it does, unless
    /// l_max or modes is given.
    std::optional<bool> converged_inspiral = {};

    /// The same options for a model in another scalar type.
    template <class U>
    operator BasicTeukolskyOptions<U>() const {
        return {l_max, modes, static_cast<U>(spin), converged_inspiral};
    }
};

/// The options of a Teukolsky model, with the spin as a double. They convert to those of any other type.
using TeukolskyOptions = BasicTeukolskyOptions<double>;

/// The exact modes and fluxes of a test mass on a circular equatorial orbit. Building the model costs nothing, and each
/// call solves the Teukolsky equation. The options choose what modes() and the totals cover, and a call that names its
/// (l, m) may name any.
template <class T>
class Teukolsky : public detail::ModelBase<Teukolsky<T>, T> {
    using Base = detail::ModelBase<Teukolsky<T>, T>;
    using Work = std::conditional_t<std::same_as<T, float>, double, T>;
    using W = detail::Wide<Work>;
    using Modes = detail::ExactModes<Work>;

public:
    using Options = BasicTeukolskyOptions<T>; ///< The options that the constructor takes.

    /// The model without spin, with every mode to l = 20.
    Teukolsky() : Teukolsky(Options{}) {}

    /// Checks the options and keeps them. Nothing is solved yet.
    explicit Teukolsky(const Options& options)
        : Base(detail::select_modes(name, options.l_max.value_or(options.modes.empty() ? usual_l_max : l_limit),
                                    options.modes),
               detail::Coverage<T>(detail::Orbits<T>(name, options.spin)).with_range(v_min(), T(1))),
          wide_orbits_(name, this->spin()),
          converged_inspiral_(options.converged_inspiral.value_or(!options.l_max && options.modes.empty())) {}

    /// The least v that the model takes, which is just below 1e-30.
    static T v_min() { return T(0.9999e-30); }

    /// The mode h_lm at an orbital phase, as r h / mu. It goes with the spherical harmonic, and is 0 for m = 0.
    [[nodiscard]] std::complex<T> mode(int l, int m, const T& v, const T& phase) const {
        return turned("mode", l, m, v, phase, [&](Modes& modes) { return modes.spherical(l); });
    }

    /// The mode -2 Z_lm e^(-i m phase) / omega^2, which goes with the spheroidal harmonic. Without spin it is h_lm.
    [[nodiscard]] std::complex<T> spheroidal_mode(int l, int m, const T& v, const T& phase) const {
        return turned("spheroidal_mode", l, m, v, phase, [&](Modes& modes) { return modes.spheroidal(l); });
    }

    /// The paper's amplitude Z_lm at omega = m v^3, which goes with the spheroidal harmonic.
    [[nodiscard]] std::complex<T> Z(int l, int m, const T& v) const {
        const T speed = this->checked("Z", v);
        return detail::Z_from_mode(m, speed,
                                   turned("Z", l, m, v, T(0), [&](Modes& modes) { return modes.spheroidal(l); }));
    }

    /// The amplitude correction rho_lm that makes the factorized mode exact. The m must not be 0.
    [[nodiscard]] T rho(int l, int m, const T& v) const {
        using std::exp;
        const Mode held = detail::checked_radiating_mode("rho", l, m);
        return static_cast<T>(Work(exp(Work(residual(held, this->checked("rho", v)).re / Work(l)))));
    }

    /// The phase correction delta_lm that makes the factorized mode exact, for r0s = 2 / sqrt(e). It is continued from
    /// 0 at v = 0, and its error is absolute. The m must not be 0.
    [[nodiscard]] T delta(int l, int m, const T& v) const {
        const Mode held = detail::checked_radiating_mode("delta", l, m);
        const Work speed = this->checked("delta", v);
        const Work principal = residual(held, speed).im;
        const double turn = 2 * detail::pi<double>();
        const double turns =
            std::round((rough_delta(held, static_cast<double>(speed)) - static_cast<double>(principal)) / turn);
        return static_cast<T>(Work(Work(m < 0 ? -1 : 1) * (principal + Work(2 * turns) * detail::pi<Work>())));
    }

    /// Whether the model has a flux into the horizon, which this one always does.
    static constexpr bool has_horizon_flux() { return true; }

    /// The fluxes of energy to infinity and into the horizon, in units of (mu/M)^2. They are summed over the model's
    /// modes with both signs of m, and come from one solution.
    [[nodiscard]] Fluxes<T> fluxes(const T& v) const {
        Fluxes<Work> sum{Work(0), Work(0)};
        for_each_mode(orbit("flux", v), [&](std::size_t, int l, Modes& modes) {
            sum.horizon += Work(2) * modes.absorbed(l);
            sum.infinity += Work(2) * modes.flux_of(modes.spherical(l));
        });
        return {static_cast<T>(sum.infinity), static_cast<T>(sum.horizon)};
    }

    /// The two fluxes of one signed mode: to infinity that of h_lm, and into the horizon that of the spheroidal mode.
    [[nodiscard]] Fluxes<T> fluxes(int l, int m, const T& v) const {
        return fluxes_of(l, m, v, [&](Modes& modes) { return modes.spherical(l); });
    }

    /// The fluxes of one signed spheroidal mode to infinity and into the horizon, in units of (mu/M)^2.
    [[nodiscard]] Fluxes<T> spheroidal_fluxes(int l, int m, const T& v) const {
        return fluxes_of(l, m, v, [&](Modes& modes) { return modes.spheroidal(l); });
    }

    /// The flux of energy to infinity in the model's modes, with both signs of m, in units of (mu/M)^2.
    [[nodiscard]] T flux(const T& v) const { return fluxes(v).infinity; }
    /// The flux of energy to infinity in one signed mode h_lm, in units of (mu/M)^2.
    [[nodiscard]] T flux(int l, int m, const T& v) const { return fluxes(l, m, v).infinity; }
    /// The flux of energy into the horizon in the model's modes, with both signs of m, in units of (mu/M)^2. It is
    /// negative where the hole gives up energy to the waves.
    [[nodiscard]] T horizon_flux(const T& v) const { return fluxes(v).horizon; }
    /// The flux of energy into the horizon in one signed spheroidal mode, in units of (mu/M)^2.
    [[nodiscard]] T horizon_flux(int l, int m, const T& v) const {
        return fluxes_of(l, m, v, [](Modes&) { return detail::Scaled<Work>(detail::Complex<Work>(0)); }).horizon;
    }

    /// Sums every l, whatever the options, until what is left of each flux is below `tolerance` times that flux.
    /// Throws accuracy_error if the sum is too slow, as it is close to the light ring.
    [[nodiscard]] ConvergedFlux<T> converged_flux(const T& v, const T& tolerance) const {
        constexpr const char* function = "converged_flux";
        return sum_every_l(function, v, detail::checked_tolerance(function, tolerance), {});
    }

    /// The fluxes that drive a Trajectory: those of every l, or of the model's modes, as converged_inspiral says.
    [[nodiscard]] Fluxes<T> inspiral_fluxes(const T& v) const {
        if (!converged_inspiral_) return fluxes(v);
        const auto [infinity, horizon, l_max] = converged_flux(v, T(T(16) * detail::epsilon<T>()));
        return {infinity, horizon};
    }

private:
    friend Base;
    static constexpr const char* name = "Teukolsky";
    static constexpr int usual_l_max = 20;

    friend std::optional<detail::MemoryDrive<T>> own_memory_drive(std::type_identity<Teukolsky>,
                                                                  const Teukolsky& model) {
        if (!model.converged_inspiral_) return {};
        const int l_max = std::max(usual_l_max, detail::highest(&Mode::l, model.mode_list()));
        return detail::MemoryDrive<T>{std::min(2 * l_max, l_limit),
                                      [&model](const T& v, const T& tolerance, std::span<T> weighted) {
                                          const auto sum = model.sum_every_l("Memory", v, tolerance, weighted);
                                          return Fluxes<T>{sum.infinity, sum.horizon};
                                      }};
    }

    [[nodiscard]] ConvergedFlux<T> sum_every_l(const char* function, const T& v, const T& tolerance,
                                               std::span<T> weighted) const {
        using namespace detail;
        std::vector<Work> wide(weighted.size());
        const auto sum = FluxSum<Work>(orbit(function, v), tolerance, wide).run();
        if (!sum)
            fail<accuracy_error>(function,
                                 {"tolerance = ", tolerance, " cannot be met at v = ", v, " with m <= ", flux_m_limit});
        std::transform(wide.begin(), wide.end(), weighted.begin(), [](const Work& x) { return static_cast<T>(x); });
        return {static_cast<T>(sum->infinity), static_cast<T>(sum->horizon), sum->l_max};
    }

    [[nodiscard]] detail::SourceOrbit<W> orbit(const char* function, const T& v) const {
        return {wide_orbits_, W(this->checked(function, v))};
    }

    template <class Amplitude>
    [[nodiscard]] std::complex<T> turned(const char* function, int l, int m, const T& v, const T& phase,
                                         Amplitude amplitude) const {
        using namespace detail;
        const Mode held = checked_mode(function, l, m);
        const SourceOrbit<W> here = orbit(function, v);
        const auto rotation = checked_rotation<Work>(function, phase);
        if (m == 0) return {};
        Modes modes(here, held.m);
        return to_std<T>(signed_mode(l, m, amplitude(modes).value(), rotation));
    }

    template <class Amplitude>
    [[nodiscard]] Fluxes<T> fluxes_of(int l, int m, const T& v, Amplitude amplitude) const {
        const Mode held = detail::checked_mode("flux", l, m);
        const detail::SourceOrbit<W> here = orbit("flux", v);
        if (m == 0) return {T(0), T(0)};
        Modes modes(here, held.m);
        const Work absorbed = modes.absorbed(l);
        return {static_cast<T>(modes.flux_of(amplitude(modes))), static_cast<T>(absorbed)};
    }

    /// Calls visit(index, l, the modes of its m) for each of the model's modes, the faintest m first.
    template <class Visitor>
    void for_each_mode(const detail::SourceOrbit<W>& here, Visitor visit) const {
        const std::span<const Mode> list = this->mode_list();
        for (int m = detail::highest(&Mode::m, list); m > 0; --m) {
            std::optional<Modes> modes;
            for (std::size_t i = list.size(); i-- > 0;) {
                if (list[i].m == m) visit(i, list[i].l, modes ? *modes : modes.emplace(here, m));
            }
        }
    }

    void write_modes(const T& v, const detail::Turns<T>& turns, std::span<std::complex<T>> out) const {
        using namespace detail;
        for_each_mode({wide_orbits_, W(v)}, [&](std::size_t i, int l, Modes& modes) {
            out[i] = to_std<T>(complex_cast<T>(modes.spherical(l).value()) * turns[this->mode_list()[i].m]);
        });
    }

    /// ln(rho^l e^(i delta))
    [[nodiscard]] detail::Complex<Work> residual(Mode mode, const Work& v) const {
        using namespace detail;
        const SourceOrbit<W> here(wide_orbits_, W(v));
        const OrbitConstants<W> constants = wide_orbits_.constants(here.v);
        const W source = parity(mode) == 0 ? constants.energy : W(here.v * constants.momentum);
        const Scaled<Work> known(
            complex_cast<Work>(newtonian_shape(mode, here.pi) * tail_factor<W>()(mode, here.v) * source));
        return (Modes(here, mode.m).spherical(mode.l) / times_multipole_growth(known, mode, v)).logarithm();
    }

    /// delta_lm, followed from v = 0 in steps over which it moves by little.
    [[nodiscard]] double rough_delta(Mode mode, double v) const {
        const Teukolsky<double> rough(
            {.l_max = 2, .spin = std::clamp(static_cast<double>(this->spin()), -0.999999, 0.999999)});
        const double top = std::min(v, rough.orbits().light_ring().v * (1 - 1e-9));
        const double longest = 0.02 / (mode.m * top * top); // in v: the phase of a wave changes about as m v^3
        double angle = 0;
        double step = longest;
        for (double reached = 0; reached < top;) {
            const double next = std::min({top, reached + step, reached + 0.1});
            const double change = std::remainder(rough.residual(mode, next).im - angle, 2 * detail::pi<double>());
            const bool accepted = std::abs(change) < 1 || step < 1e-12;
            step = accepted ? std::min(2 * step, 8 * longest) : (next - reached) / 2;
            if (!accepted) continue;
            angle += change;
            reached = next;
        }
        return angle;
    }

    template <class>
    friend class Teukolsky;

    detail::Orbits<W> wide_orbits_;
    bool converged_inspiral_;
};

} // namespace pnmodes
