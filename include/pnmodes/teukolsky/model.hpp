// The exact modes, as a model like the others.
#pragma once

#include <cmath>
#include <complex>
#include <optional>
#include <type_traits>
#include <vector>

#include "../core/model_base.hpp"
#include "../core/tail.hpp"
#include "../models/quantities.hpp"
#include "mode_solver.hpp"

namespace pnmodes {

struct TeukolskyOptions {
    std::optional<int> l_max = {}; // by default 20, as in Section VII
    std::vector<Mode> modes = {};  // these alone, each with both signs of m
};

template <class T>
struct ConvergedFlux {
    T infinity;
    T horizon;
    int l_max; // where the sum stopped
};

/// Each call solves the equation. The options choose what modes() and the totals cover; a call that names
/// its (l, m) may name any. It needs v >= 1e-30.
template <class T>
class Teukolsky : public detail::ModelBase<Teukolsky<T>, T> {
    using Base = detail::ModelBase<Teukolsky<T>, T>;
    using Work = std::conditional_t<std::same_as<T, float>, double, T>;

public:
    using Options = TeukolskyOptions;

    Teukolsky() : Teukolsky(Options{}) {}
    explicit Teukolsky(const Options& options)
        : Base(detail::select_modes("Teukolsky", options.l_max.value_or(options.modes.empty() ? 20 : l_limit),
                                    options.modes)) {}

    [[nodiscard]] std::complex<T> mode(int l, int m, const T& v, const T& phase) const {
        using namespace detail;
        const auto rotation = checked_rotation<Work>("mode", phase);
        const Mode held = checked_mode("mode", l, m);
        const Work speed = checked("mode", v);
        if (m == 0) return {};
        return to_std<T>(signed_mode(l, m, solve_mode(held, speed, pi_).radiated.value(), rotation));
    }

    /// Z_lm = -(m Omega)^2 h_lm / 2.
    [[nodiscard]] std::complex<T> Z(int l, int m, const T& v) const {
        return detail::Z_from_mode(m, checked("Z", v), mode(l, m, v, T(0)));
    }

    /// The rho_lm that makes the factorized mode exact.
    [[nodiscard]] T rho(int l, int m, const T& v) const {
        using std::exp;
        const Mode held = detail::checked_radiating_mode("rho", l, m);
        return static_cast<T>(Work(exp(Work(residual(held, checked("rho", v)).re / Work(l)))));
    }

    /// The delta_lm that makes it exact, for r0s = 2 / sqrt(e), continued from 0 at v = 0. Its error is absolute.
    [[nodiscard]] T delta(int l, int m, const T& v) const {
        const Mode held = detail::checked_radiating_mode("delta", l, m);
        const Work speed = checked("delta", v);
        const double top = static_cast<double>(speed);
        const double turn = 2 * detail::pi<double>();
        const int steps = 1 + static_cast<int>(4 * std::abs(pnmodes::delta(l, held.m, detail::smaller(top, 0.577))));
        Work angle(0);
        for (int i = 1; i <= steps; ++i) { // even steps in v^6, between which delta moves by well under pi
            const Work principal =
                residual(held, i == steps ? speed : Work(top * std::pow(1.0 * i / steps, 1.0 / 6))).im;
            angle = principal + Work(2 * std::round(static_cast<double>(Work(angle - principal)) / turn)) * pi_;
        }
        return static_cast<T>(Work(m < 0 ? Work(-angle) : angle));
    }

    static constexpr bool has_horizon_flux() { return true; }

    /// The fluxes of the model's modes, over both signs of m, from one solution.
    [[nodiscard]] Fluxes<T> fluxes(const T& v) const {
        const T speed = checked("flux", v);
        Fluxes<Work> sum{Work(0), Work(0)};
        for (std::size_t i = this->size(); i-- > 0;) add_pair(sum, this->mode_list()[i], speed);
        return {static_cast<T>(sum.infinity), static_cast<T>(sum.horizon)};
    }

    /// The same for one signed mode.
    [[nodiscard]] Fluxes<T> fluxes(int l, int m, const T& v) const {
        const Mode held = detail::checked_mode("flux", l, m);
        const T speed = checked("flux", v);
        Fluxes<Work> pair{Work(0), Work(0)};
        if (m != 0) add_pair(pair, held, speed);
        return {static_cast<T>(Work(pair.infinity / 2)), static_cast<T>(Work(pair.horizon / 2))};
    }

    [[nodiscard]] T flux(const T& v) const { return fluxes(v).infinity; }
    [[nodiscard]] T flux(int l, int m, const T& v) const { return fluxes(l, m, v).infinity; }
    [[nodiscard]] T horizon_flux(const T& v) const { return fluxes(v).horizon; }
    [[nodiscard]] T horizon_flux(int l, int m, const T& v) const { return fluxes(l, m, v).horizon; }

    /// Sums every l, whatever the options, until what is left of each flux is below `tolerance` times that flux.
    /// Throws accuracy_error if l_limit will not do.
    [[nodiscard]] ConvergedFlux<T> converged_flux(const T& v, const T& tolerance) const {
        using namespace detail;
        constexpr const char* name = "converged_flux";
        const T speed = checked(name, v);
        const Work allowed = checked_tolerance(name, tolerance);
        Fluxes<Work> total{Work(0), Work(0)};
        Fluxes<Work> previous = total;
        for (int l = 2; l <= l_limit; ++l) {
            Fluxes<Work> shell{Work(0), Work(0)};
            for (int m = 1; m <= l; ++m) add_pair(shell, {l, m}, speed);
            bool converged = l > 3;
            bool hopeless = false;
            for (const auto part : {&Fluxes<Work>::infinity, &Fluxes<Work>::horizon}) {
                total.*part += shell.*part;
                if (l <= 3 || shell.*part == Work(0)) continue;
                const Work ratio = shell.*part / previous.*part; // the shells fall off geometrically
                converged = converged && Work(2) * shell.*part * ratio < allowed * total.*part * (Work(1) - ratio);
                hopeless = hopeless || (l > 10 && shell.*part * power(ratio, 2 * l_limit) > allowed * total.*part);
            }
            if (converged) return {static_cast<T>(total.infinity), static_cast<T>(total.horizon), l};
            if (hopeless) break;
            previous = shell;
        }
        fail<accuracy_error>(name, {"tolerance = ", tolerance, " cannot be met at v = ", v, " with l <= ", l_limit});
    }

private:
    friend struct detail::Access;

    [[nodiscard]] T checked(const char* function, const T& v) const {
        T speed = Base::checked(function, v);
        if (speed < T(0.999e-30)) detail::refuse(function, "v", v, {"1e-30 <= v < 1/sqrt(3) of Teukolsky"});
        return speed;
    }

    void add_pair(Fluxes<Work>& sum, Mode mode, const Work& v) const {
        const auto [radiated, absorbed] = detail::solve_mode(mode, v, pi_);
        sum.infinity += Work(2) * detail::mode_flux(mode.m, v, radiated.value(), pi_);
        sum.horizon += Work(2) * detail::mode_flux(mode.m, v, absorbed.value(), pi_);
    }

    /// ln(rho^l e^(i delta))
    [[nodiscard]] detail::Complex<Work> residual(Mode mode, const Work& v) const {
        using namespace detail;
        const auto orbit = orbit_constants<Work>(v);
        const Work source = parity(mode) == 0 ? orbit.energy : Work(v * orbit.momentum);
        const Scaled<Work> known(newtonian_shape(mode, pi_) * complex_cast<Work>(tail_factor<Wide<Work>>()(mode, v)) *
                                 source);
        return (solve_mode(mode, v, pi_).radiated / times_multipole_growth(known, mode, v)).logarithm();
    }

    template <class Visitor>
    void for_each_amplitude(const T& v, Visitor& visit) const {
        for (std::size_t i = 0; i < this->size(); ++i) {
            visit(i, detail::complex_cast<T>(detail::solve_mode<Work>(this->mode_list()[i], v, pi_).radiated.value()));
        }
    }

    Work pi_ = detail::pi<Work>();
};

} // namespace pnmodes
