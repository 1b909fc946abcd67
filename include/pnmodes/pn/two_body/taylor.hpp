// The published modes of two black holes with aligned spins. With w the v of the waves, and H = 1 + E,
//   h_lm / nu = -8 sqrt(pi / 5) w^2 H_hat_lm(w) e^(-i m (phase + psi)),
//   psi = H (17/6 - 2 gamma - 6 ln 2 - 6 ln v) v^3.
// w differs from v at 4PN, where h_22 alone is known, and there w^2 H_hat(w) is expanded in v.
#pragma once

#include <complex>
#include <optional>
#include <span>
#include <type_traits>
#include <vector>

#include "factorization.hpp"
#include "model_base.hpp"

namespace pnmodes {

/// The options of a TwoBodyTaylor model.
template <class T>
struct TwoBodyTaylorOptions {
    T mass_ratio = T(0);           ///< The small mass over the large, from 0 to 1.
    T spin = T(0);                 ///< The large body's spin along the orbit's axis, with |chi| < 1.
    T small_spin = T(0);           ///< The small body's spin along that axis, with |chi| < 1.
    Order order = two_body_order;  ///< It has every published term through this order, which is at most 4.5PN.
    std::optional<int> l_max = {}; ///< The highest l. By default, the last that starts within the order, up to 9.
    std::vector<Mode> modes = {};  ///< If any are listed, the model has these alone, each with both signs of m.
};

namespace detail {

template <class T>
class HarmonicSum;

} // namespace detail

/// The published PN modes of two black holes with aligned spins, each as a polynomial in v and ln v times a phase. M is
/// the total mass, mu = nu M is the reduced mass, and `phase` is the azimuth of the small body. A mode that starts
/// beyond the order, or beyond 3.5PN, is zero. v^3 must be below 1/2.
template <class T>
class TwoBodyTaylor : public detail::TwoBodyModelBase<TwoBodyTaylor<T>, T> {
    using Base = detail::TwoBodyModelBase<TwoBodyTaylor<T>, T>;
    using W = typename Base::W;
    using Amplitude = detail::ShortSeries<detail::Complex<W>>;

public:
    /// The masses, the spins, the order and the modes.
    using Options = TwoBodyTaylorOptions<T>;

    /// Evaluates the published coefficients for these bodies. It throws argument_error for an option out of its range,
    /// and for a listed mode that starts within the order but beyond 3.5PN.
    explicit TwoBodyTaylor(const Options& options)
        : Base(name, options, reach(options.order), options.order.v_power()), last_power_(options.order.v_power()) {
        using namespace detail;
        for (const Mode& mode : options.modes) {
            if (const int first = leading_power(mode);
                mode.m != 0 && first > last_power_of_every_mode && first <= last_power_)
                refuse_conflict(name, "modes",
                                {"(l, m) = (", mode.l, ", ", mode.m, ") starts beyond 3.5PN, and is not published"});
        }
        const TableValues<W> values(this->variables_);
        psi_ = pack<T>(common_phase(values, std::min(last_power_, last_power_of_every_mode + 1)));
        flux_ = pack<T>(this->published(values, tables::two_body::flux));
        amplitudes_.reserve(this->size());
        for (const Mode& mode : this->mode_list()) amplitudes_.push_back(pack<T>(amplitude_series(values, mode)));
    }

    /// The circular orbits that follow from the model's binding energy. Each call searches for the last orbit, which
    /// takes some microseconds.
    [[nodiscard]] TwoBodyDynamics<T> dynamics() const {
        const auto energy = this->published(detail::TableValues<W>(this->variables_), tables::two_body::binding_energy);
        return {this->bodies(), detail::lengthened<T>(energy, last_power_),
                [&](const T& v) { return flux_(powers(v)); }};
    }

    /// The phase that every mode shares, less its orbital part, in radians. With H the total energy over M, it is
    ///
    ///     psi = H (17/6 - 2 gamma - 6 ln 2 - 6 ln v) v^3.
    [[nodiscard]] T psi(const T& v) const { return psi_(powers(this->checked("psi", v))); }

    /// The published series of the energy flux to infinity, over nu^2. It is not the sum of the squared modes, and does
    /// not depend on which modes are chosen.
    [[nodiscard]] T flux(const T& v) const {
        const T speed = this->checked("flux", v);
        return T(32) * detail::power(speed, 10) * flux_(powers(speed)) / T(5);
    }

    /// The energy flux of one signed mode over nu^2, from its amplitude and the frequency of the waves.
    [[nodiscard]] T flux(int l, int m, const T& v) const {
        return this->of_mode("flux", l, m, v, [&](std::size_t i, const T& speed) {
            return T(detail::mode_flux(m, speed, amplitude(i, speed), detail::pi<T>()) *
                     this->wave_frequency_factor(powers(speed)));
        });
    }

    /// Calls visit(index, h_lm at phase 0) for each mode. It serves the library's batches: V is T or lanes of samples,
    /// and v is not checked. Other callers should use modes().
    template <class V, class Visitor>
    [[gnu::always_inline]] void for_each_amplitude(const V& v, Visitor visit) const {
        const detail::Powers<V> here = powers(v);
        const detail::Turns<V> turns(detail::rotation_by(psi_(here)), highest_m_);
        for (std::size_t i = 0; i < amplitudes_.size(); ++i)
            visit(i, amplitudes_[i](here) * turns[this->mode_list()[i].m] * here[2]);
    }

private:
    friend class detail::ModelBase<TwoBodyTaylor, T>;
    friend class detail::HarmonicSum<T>;
    static constexpr const char* name = "TwoBodyTaylor";

    friend const TwoBodyTaylor& kernels_of(std::type_identity<TwoBodyTaylor>, const TwoBodyTaylor& model) {
        return model; // NOLINT(bugprone-return-const-ref-from-parameter)
    }

    static int reach(Order order) { return std::min(order.v_power(), detail::last_power_of_every_mode); }

    /// h_lm e^(i m (phase + psi)) / v^2
    [[nodiscard]] Amplitude amplitude_series(const detail::TableValues<W>& values, Mode mode) const {
        using namespace detail;
        const int last = last_published_power(mode, this->order()) + leading_power(mode);
        const TwoBodyTable& table = tables::two_body::H_hat(mode.l, mode.m);
        Amplitude series = values(table, TableTerms::all, last);
        if (last > last_power_of_every_mode)
            series = product(series, values(tables::two_body::wave_velocity_squared, TableTerms::all, last));
        const W scale = W(-8) * sqrt(W(values.pi() * W(static_cast<int>(table.radicand)) / W(5)));
        return series.map([&](const Complex<W>& z) { return z * scale; });
    }

    template <class V>
    [[nodiscard, gnu::always_inline]] detail::Powers<V> powers(const V& v) const {
        return {v, last_power_};
    }

    [[nodiscard]] detail::Complex<T> amplitude(std::size_t index, const T& v) const {
        const detail::Powers<T> here = powers(v);
        return amplitudes_[index](here) * detail::power(detail::rotation_by(psi_(here)), this->mode_list()[index].m) *
               here[2];
    }

    void write_modes(const T& v, const detail::Turns<T>& turns, std::span<std::complex<T>> out) const {
        for_each_amplitude(v, [&](std::size_t i, const detail::Complex<T>& h) {
            out[i] = detail::to_std<T>(h * turns[this->mode_list()[i].m]);
        });
    }

    int last_power_;
    int highest_m_ = detail::highest(&Mode::m, this->mode_list());
    detail::PackedSeries<T> psi_, flux_;
    std::vector<detail::PackedSeries<detail::Complex<T>>> amplitudes_;
};

} // namespace pnmodes
