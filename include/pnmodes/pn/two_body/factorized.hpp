// The factorized modes of two black holes with aligned spins. factorization.hpp has the formula.
#pragma once

#include <array>
#include <complex>
#include <optional>
#include <span>
#include <vector>

#include "../paper.hpp"
#include "factorization.hpp"
#include "factorized_mode.hpp"
#include "model_base.hpp"
#include "test_mass_terms.hpp"

namespace pnmodes {

/// The options of a TwoBodyFactorized model.
template <class T>
struct TwoBodyFactorizedOptions {
    T mass_ratio = T(0);                       ///< The small mass over the large, from 0 to 1.
    T spin = T(0);                             ///< The large body's spin along the orbit's axis, with |chi| < 1.
    T small_spin = T(0);                       ///< The small body's spin along that axis, with |chi| < 1.
    Order order = two_body_order;              ///< It has every published term through this order, up to 4.5PN.
    std::optional<Order> test_mass_order = {}; ///< Beyond those, it has a test mass's terms through this order.
    std::optional<int> l_max = {};             ///< The highest l. By default, every l that either order reaches.
    std::vector<Mode> modes = {};              ///< If any are listed, it has these alone, with both signs of m.
};

/// The state of an orbit that the caller supplies to TwoBodyFactorized, such as that of an effective-one-body code.
template <class T>
struct EobOrbit {
    T v;                              ///< Omega^(1/3), which enters T_lm, rho and delta.
    T v_phi;                          ///< The speed that takes the place of v in h^N, with 0 < v_phi <= 2.
    T energy;                         ///< H, the total energy over M, which enters T_lm. 0 < H v^3 <= 1/2.
    T source;                         ///< S_eff for even l + m, which must be positive.
    std::optional<T> odd_source = {}; ///< S_eff for odd l + m. A call for one mode may leave it to `source`.
};

/// The resummed PN modes of two black holes with aligned spins:
///
///     h_lm = h^N S_eff T_lm e^(i delta_lm) f_lm.
///
/// f_lm is rho_lm^l, plus terms of spin for odd m. M is the total mass, mu = nu M is the reduced mass, and `phase` is
/// the azimuth of the small body. A mode that starts beyond the order keeps its leading term. v^3 must be below 1/2.
template <class T>
class TwoBodyFactorized : public detail::TwoBodyModelBase<TwoBodyFactorized<T>, T> {
    using Base = detail::TwoBodyModelBase<TwoBodyFactorized<T>, T>;
    using W = typename Base::W;
    using Orbit = detail::TwoBodyOrbit<T, T>;
    using Factorization = detail::Factorization<detail::TableValues<W>>;
    using TestMass = std::optional<detail::TestMassTerms<detail::Wide<T>>>;

public:
    /// The masses, the spins, the two orders and the modes.
    using Options = TwoBodyFactorizedOptions<T>;

    /// Derives the factors from the published modes. `coefficients` supplies the terms of a test mass, so a
    /// test_mass_order above 5.5PN needs Tabulated or a Derivation. It throws argument_error for an option out of its
    /// range.
    template <class Coefficients = Paper>
    explicit TwoBodyFactorized(const Options& options, const Coefficients& coefficients = {})
        : Base(name, options,
               std::max(std::min(options.order.v_power(), detail::last_power_of_every_mode),
                        options.test_mass_order.value_or(pn(0)).v_power()),
               l_limit),
          last_power_(std::max(options.order, options.test_mass_order.value_or(pn(0))).v_power()),
          nu_(this->symmetric_mass_ratio()) {
        using namespace detail;
        TestMass test_mass;
        if (options.test_mass_order)
            test_mass.emplace(name, coefficients, this->mode_list(), *options.test_mass_order,
                              Wide<T>(this->variables_.S));
        const TableValues<W> values(this->variables_);
        const Factorization factorization(values);
        modes_.reserve(this->size());
        for (std::size_t i = 0; i < this->size(); ++i) modes_.push_back(prepare(factorization, i, test_mass));
        prepare_orbit(values, test_mass);
    }

    /// The circular orbits that follow from the model's binding energy. Each call searches for the last orbit, which
    /// takes some microseconds.
    [[nodiscard]] TwoBodyDynamics<T> dynamics() const { return {this->bodies(), energy_series_}; }

    using Base::mode;
    using Base::modes;

    /// r h_lm / mu on the caller's orbit, for either sign of m.
    [[nodiscard]] std::complex<T> mode(int l, int m, const EobOrbit<T>& orbit, const T& phase) const {
        using namespace detail;
        const Orbit here = given_orbit("mode", orbit, false);
        const Complex<T> h =
            this->of_mode("mode", l, m, orbit.v, [&](std::size_t i, const T&) { return modes_[i].amplitude(here); });
        return to_std<T>(signed_mode(l, m, h, checked_rotation("mode", phase)));
    }

    /// Writes the size() modes of mode_list() on the caller's orbit, and returns flux(orbit). The orbit needs an
    /// odd_source if the model has modes of odd l + m.
    T modes(const EobOrbit<T>& orbit, const T& phase, std::span<std::complex<T>> out) const {
        using namespace detail;
        check_size("modes", "out", out.size(), this->size());
        const Orbit here = given_orbit("modes", orbit, true);
        const Turns<T> turns(checked_rotation("modes", phase), highest(&Mode::m, this->mode_list()));
        T sum(0);
        for (std::size_t i = 0; i < modes_.size(); ++i) {
            const Complex<T> h = modes_[i].amplitude(here);
            out[i] = to_std<T>(h * turns[modes_[i].mode.m]);
            sum += norm(h * T(modes_[i].mode.m));
        }
        return T(2) * sum * flux_scale(here);
    }

    /// The energy flux to infinity over nu^2: the sum of the squared modes, over both signs of m, at the frequency of
    /// the waves.
    [[nodiscard]] T flux(const T& v) const {
        const Orbit here = adiabatic_orbit(this->checked("flux", v));
        return total_flux(here) * this->wave_frequency_factor(here);
    }

    /// The energy flux to infinity over nu^2 on the caller's orbit, where the waves have the frequency m Omega. The
    /// orbit needs an odd_source if the model has modes of odd l + m.
    [[nodiscard]] T flux(const EobOrbit<T>& orbit) const { return total_flux(given_orbit("flux", orbit, true)); }

    /// The share of one signed mode in flux(v).
    [[nodiscard]] T flux(int l, int m, const T& v) const {
        return this->of_mode("flux", l, m, v, [&](std::size_t i, const T& speed) {
            const Orbit here = adiabatic_orbit(speed);
            return T(modes_[i].flux_term(here) * flux_scale(here) * this->wave_frequency_factor(here));
        });
    }

    /// The adiabatic orbit that the model takes at v, from the series of its energy and angular momentum.
    [[nodiscard]] EobOrbit<T> orbit(const T& v) const {
        const detail::Powers<T> powers(this->checked("orbit", v), last_power_);
        const auto [energy, even, odd] = constants(powers);
        return {powers[1], powers[1], detail::bound_energy(energy), even, odd};
    }

    /// rho_lm, the l-th root of the residual amplitude. For odd m it has no terms of spin, which are in weighted_f. m =
    /// 0 is refused.
    [[nodiscard]] T rho(int l, int m, const T& v) const { return held("rho", l, m).rho(powers_at("rho", v)); }

    /// The residual phase delta_lm, in radians. It changes sign with m. For odd m it has no terms of spin, which are in
    /// weighted_f. m = 0 is refused.
    [[nodiscard]] T delta(int l, int m, const T& v) const {
        return T(m < 0 ? -1 : 1) * held("delta", l, m).delta(powers_at("delta", v));
    }

    /// c rho^l, plus the terms of spin for odd m, where c is the factor by which the masses weight h^N. h_lm is this
    /// times S_eff T_lm e^(i delta) and the h^N of a test mass. Unlike f_lm, it stays finite at equal masses.
    [[nodiscard]] std::complex<T> weighted_f(int l, int m, const T& v) const {
        using namespace detail;
        const Complex<T> f = held("weighted_f", l, m).weighted_f(powers_at("weighted_f", v), T(1));
        return to_std<T>(m < 0 ? conj(f) : f);
    }

    /// Calls visit(index, h_lm at phase 0) for each mode. It serves the library's batches: V is T or lanes of samples,
    /// and v is not checked. Other callers should use modes().
    template <class V, class Visitor>
    [[gnu::always_inline]] void for_each_amplitude(const V& v, Visitor visit) const {
        const auto here = adiabatic_orbit(v);
        for (std::size_t i = 0; i < modes_.size(); ++i) visit(i, modes_[i].amplitude(here));
    }

private:
    friend class detail::ModelBase<TwoBodyFactorized, T>;
    static constexpr const char* name = "TwoBodyFactorized";

    friend const TwoBodyFactorized& kernels_of(std::type_identity<TwoBodyFactorized>, const TwoBodyFactorized& model) {
        return model; // NOLINT(bugprone-return-const-ref-from-parameter)
    }

    /// A mode that starts beyond the order has its leading term. Without a 1PN term in rho, nothing would offset the
    /// tail factor of a high mode, so where none is published it is that of a test mass.
    [[nodiscard]] detail::FactorizedMode<T> prepare(const Factorization& factorization, std::size_t index,
                                                    const TestMass& test_mass) const {
        using namespace detail;
        const Mode mode = this->mode_list()[index];
        const int last = std::max(last_published_power(mode, this->order()), 0);
        typename Factorization::Factors factors{ShortSeries<W>(0), ShortSeries<W>(0), ShortSeries<Complex<W>>(0)};
        factors.rho.plain[0] = W(1);
        if (last > 0) factors = factorization.factors(mode, last);
        const auto constants = ModeConstants<T>::of(mode);
        if (last < 2 && last_power_ >= 2) {
            factors.rho.last = 2;
            factors.rho.plain[2] = working(constants->rho_1pn);
        }
        const W weight = this->variables_.newtonian_weight(mode.l + parity(mode));
        FactorizedMode<T> own{mode,
                              constants,
                              static_cast<T>(weight),
                              pack<T>(factors.rho),
                              pack<T>(factors.delta),
                              pack<T>(factors.spin_terms)};
        if (test_mass) extend(own, factors, *test_mass, index, weight);
        return own;
    }

    /// Adds the terms of a test mass that lie beyond the factors.
    void extend(detail::FactorizedMode<T>& own, typename Factorization::Factors factors,
                const typename TestMass::value_type& test_mass, std::size_t index, const W& weight) const {
        using namespace detail;
        using Fine = Wide<T>;
        const bool is_odd = own.mode.m % 2 != 0;
        const int with_spin = std::clamp(Factorization::last_with_spin(own.mode), 0, factors.delta.last);
        const auto joined = [&](const ShortSeries<W>& series, TestMassSeries<Fine> beyond) {
            Series<Fine> sum = lengthened<Fine>(series, last_power_);
            if (is_odd) beyond.spinning = beyond.plain;
            beyond.add_beyond(sum, series.last, with_spin);
            return pack<T>(sum);
        };
        own.rho = joined(factors.rho, test_mass.rho[index]);
        own.delta = joined(factors.delta, test_mass.delta[index]);
        if (!is_odd || !this->variables_.has_spin) return;
        own.test_mass = {pack<T>(test_mass.rho[index].spinning), pack<T>(test_mass.rho[index].plain),
                         pack<T>(test_mass.spin_angle(index))};
        test_mass.spin_terms(index, own.mode.l, factors.spin_terms.last)
            .for_each([&](int k, int j, const Complex<Fine>& z) {
                at(j == 0 ? factors.spin_terms.plain : factors.spin_terms.logarithmic, k) +=
                    complex_cast<W>(z) * W(-weight);
            });
        own.spin_terms = pack<T>(factors.spin_terms);
    }

    void prepare_orbit(const detail::TableValues<W>& values, const TestMass& test_mass) {
        using namespace detail;
        namespace table = tables::two_body;
        const auto joined = [&](const TwoBodyTable& of, auto member) {
            const ShortSeries<W> series = this->published(values, of);
            Series<Wide<T>> sum = lengthened<Wide<T>>(series, last_power_);
            if (test_mass)
                ((*test_mass).*member)().add_beyond(sum, series.last, std::min(series.last, of.last_power_with_spin));
            return sum;
        };
        const Series<Wide<T>> energy = joined(table::binding_energy, &TestMassTerms<Wide<T>>::energy);
        energy_series_ = series_cast<T>(energy);
        energy_ = pack<T>(energy);
        momentum_ = pack<T>(joined(table::angular_momentum, &TestMassTerms<Wide<T>>::angular_momentum));
        pi_ = static_cast<T>(values.pi());
    }

    /// H, and S_eff for even and for odd l + m.
    template <class V>
    [[nodiscard, gnu::always_inline]] std::array<V, 3> constants(const detail::Powers<V>& powers) const {
        using namespace detail;
        const V binding = energy_(powers) * powers[2] * V(T(-0.5)); // E / nu
        const V energy = multiply_add(fetch<V>(nu_), binding, V(1));
        return {energy, multiply_add(binding, V((energy + V(1)) * V(T(0.5))), V(1)), momentum_(powers)};
    }

    template <class V>
    [[nodiscard, gnu::always_inline]] detail::TwoBodyOrbit<T, V> adiabatic_orbit(const V& v) const {
        const detail::Powers<V> powers(v, last_power_);
        const auto [energy, even, odd] = constants(powers);
        return {powers, v, detail::bound_energy(energy), even, odd};
    }

    [[nodiscard]] Orbit given_orbit(const char* function, const EobOrbit<T>& orbit, bool needs_both_sources) const {
        using namespace detail;
        const Powers<T> powers = powers_at(function, orbit.v);
        const T energy = checked_positive(function, "energy", orbit.energy);
        if (!(energy * powers[3] <= T(0.5)))
            refuse(function, "energy", energy, {"0 < energy <= 1 / (2 v^3) = ", T(T(0.5) / powers[3])});
        if (needs_both_sources && !orbit.odd_source && std::ranges::any_of(this->mode_list(), parity))
            refuse_conflict(function, "odd_source", {"the model has modes of odd l + m, which need an odd_source"});
        if (!(orbit.v_phi > T(0) && orbit.v_phi <= T(2))) refuse(function, "v_phi", orbit.v_phi, {"0 < v_phi <= 2"});
        return {powers, checked_finite(function, "v_phi", orbit.v_phi), energy,
                checked_positive(function, "source", orbit.source),
                checked_finite(function, "odd_source", orbit.odd_source.value_or(orbit.source))};
    }

    [[nodiscard]] detail::Powers<T> powers_at(const char* function, const T& v) const {
        return {this->checked(function, v), last_power_};
    }

    [[nodiscard]] const detail::FactorizedMode<T>& held(const char* function, int l, int m) const {
        return modes_[this->index_of(function, detail::checked_radiating_mode(function, l, m))];
    }

    /// Omega^2 / 16 pi
    [[nodiscard]] T flux_scale(const Orbit& orbit) const {
        return orbit[3] * orbit[3] / (T(16) * detail::working(pi_));
    }

    [[nodiscard]] T total_flux(const Orbit& orbit) const {
        T sum(0);
        for (auto own = modes_.rbegin(); own != modes_.rend(); ++own) sum += own->flux_term(orbit);
        return T(2) * sum * flux_scale(orbit);
    }

    [[nodiscard]] detail::Complex<T> amplitude(std::size_t index, const T& v) const {
        return modes_[index].amplitude(adiabatic_orbit(v));
    }

    void write_modes(const T& v, const detail::Turns<T>& turns, std::span<std::complex<T>> out) const {
        for_each_amplitude(v, [&](std::size_t i, const detail::Complex<T>& h) {
            out[i] = detail::to_std<T>(h * turns[modes_[i].mode.m]);
        });
    }

    int last_power_;
    T nu_;
    T pi_ = T(0);
    std::vector<detail::FactorizedMode<T>> modes_;
    Series<T> energy_series_;
    detail::PackedSeries<T> energy_, momentum_;
};

} // namespace pnmodes
