// The memory: the modes with m = 0 and even l, which the waves themselves drive in an adiabatic inspiral from infinity,
//   dh_l0/dt = sqrt((l - 2)! / (l + 2)!) (the integral of |sum of dh_jm/dt -2Y_jm|^2 Y_l0 over the sphere).
// With dt/dv = -(dE/dv) / flux, the mass ratio drops out of h_l0(v).
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "../math/chebyshev.hpp"
#include "../model/memory_drive.hpp"
#include "../support/interrupt.hpp"

namespace pnmodes {

/// The options of a Memory.
template <class T>
struct MemoryOptions {
    /// The highest l, up to 200. By default it is the highest in `modes`, or else twice the model's, beyond which its
    /// modes drive nothing.
    std::optional<int> l_max = {};
    /// If any modes (l, 0) are listed, these alone count in a waveform.
    std::vector<Mode> modes = {};
    /// The greatest v, which may not lie inside the ISCO. By default it is the ISCO's, or the model's if that is less.
    std::optional<T> v_max = {};
    /// Whether the flux into the horizon speeds up the inspiral. By default it does if the model has it.
    std::optional<bool> horizon = {};
    /// The error of each h_l0, relative to h_20. By default it is 64 epsilons of the scalar type.
    std::optional<T> tolerance = {};
};

namespace detail {

/// (dh_l0/dv) / v for l = 2, 4, ...
template <class T>
struct MemoryRates {
    MemoryDrive<T> drive;
    AnyDynamics<T> dynamics;
    bool horizon;
    T tolerance;
    T pi = detail::pi<T>();

    void operator()(const T& v, std::span<T> out) const {
        poll_interrupt();
        const auto [infinity, absorbed] = drive.fluxes(v, tolerance, out);
        const T flux = horizon ? T(infinity + absorbed) : infinity;
        if (!(flux > T(0)))
            fail("Memory", {"the flux is not positive at v = ", v, ", so no inspiral gets there; lower v_max"});
        const T slope = -dynamics.energy_slope(v, T(dynamics.last_velocity() - v)) / v;
        for (int i = 0; i < length(out); ++i)
            at(out, i) = at(out, i) / flux * slope * memory_normalization(2 * i + 2, pi);
    }
};

/// Functions of v that are v^2 times a Chebyshev series on each panel.
template <class T>
struct MemoryPanels {
    std::vector<Panel<T>> panels;
    Coverage<T> coverage;

    [[nodiscard]] T value(const char* function, int index, const T& v) const {
        const T speed = coverage.checked(function, v);
        return panel_at(panels, speed).value(index, speed) * speed * speed;
    }

    /// The one function that is the sum of weight(index) times each.
    template <class Weight>
    [[nodiscard]] MemoryPanels sum(Weight weight) const {
        MemoryPanels result{{}, coverage};
        for (const Panel<T>& panel : panels)
            result.panels.push_back({panel.start, panel.end, {std::vector<T>(panel.series[0].size(), T(0))}, {}});
        for (int i = 0; i < length(panels[0].series); ++i) {
            const T factor = weight(i);
            for (std::size_t p = 0; p < panels.size(); ++p) {
                std::vector<T>& sum = result.panels[p].series[0];
                for (std::size_t k = 0; k < sum.size(); ++k) sum[k] += factor * working(at(panels[p].series, i)[k]);
            }
        }
        return result;
    }
};

template <class T>
class MemoryChoice;

} // namespace detail

/// The memory modes h_l0, which a model's own waves drive in an adiabatic inspiral from infinity. As functions of v
/// they do not depend on the mass ratio of a test mass. It keeps nothing of the model.
template <class T>
class Memory {
public:
    /// The real type of its arguments and results.
    using scalar_type = typename detail::Supported<T>::type;

    /// The modes, the range of v, the horizon flux and the tolerance.
    using Options = MemoryOptions<T>;

    /// Integrates the memory up to v_max. It throws std::domain_error if the flux is not positive on the way, or if the
    /// model is an interpolant that was built without `memory`.
    template <class M>
        requires(!std::same_as<M, Memory> && Model<M> && std::same_as<typename M::scalar_type, T>)
    explicit Memory(const M& model, const MemoryOptions<typename M::scalar_type>& options = {})
        : chosen_(options.modes) {
        using namespace detail;
        const Coverage<T> whole(name, model);
        const AnyDynamics<T> dynamics = dynamics_of(name, model);
        const T isco = dynamics.last_velocity();
        v_max_ = options.v_max ? whole.checked(name, *options.v_max) : whole.clamped(isco);
        if (!whole.with_range(T(0), isco).contains(v_max_))
            refuse(name, "v", v_max_, {"0 < v <= ", isco, ", outside the ", dynamics.bodies() ? "last orbit" : "ISCO"});

        std::vector<T> reached;
        if constexpr (requires { model.initial_memory(); })
            reached.assign(model.initial_memory().begin(), model.initial_memory().end());
        const bool from_infinity = reached.empty();
        if (from_infinity && whole.v_min() > T(1e-20)) {
            fail(name, {"the memory builds up from v = 0, and this model starts at v = ", whole.v_min(),
                        "; interpolate with memory = true"});
        }
        const int most = from_infinity ? l_limit : 2 * length(reached);
        const MemoryDrive<T> drive = memory_drive_of(name, model);
        l_max_ = options.l_max.value_or(chosen_.empty() ? std::min(drive.l_max, most) : highest(&Mode::l, chosen_));
        if (l_max_ < 2 || l_max_ > most) refuse(name, "l_max", l_max_, {"2 <= l_max <= ", most});
        check_chosen_modes();
        reached.resize(static_cast<std::size_t>(l_max_ / 2), T(0));

        const T v_min = from_infinity ? T(0) : whole.v_min();
        values_.coverage = whole.with_range(v_min, v_max_);
        const T tolerance = tolerance_or(name, options.tolerance, 0, 64);
        const MemoryRates<T> rates{drive, dynamics, counts_horizon(name, model, options.horizon), T(tolerance / T(4))};
        integrate(rates, tolerance, v_min, reached);
    }

    /// The highest l that mode() takes.
    [[nodiscard]] int l_max() const { return l_max_; }

    /// The greatest v that mode() takes.
    [[nodiscard]] T v_max() const { return detail::working(v_max_); }

    /// The spin a of the model.
    [[nodiscard]] T spin() const { return values_.coverage.orbits().spin(); }

    /// r h_l0 / mu, which is real, and zero for odd l. It throws argument_error for an l beyond l_max(), or a v beyond
    /// v_max().
    [[nodiscard]] T mode(int l, const T& v) const {
        if (l < 2 || l > l_max_) detail::refuse("Memory::mode", "l", l, {"2 <= l <= l_max = ", l_max_});
        const T value = values_.value("Memory::mode", l / 2 - 1, v);
        return l % 2 == 0 ? value : T(0);
    }

private:
    friend class detail::MemoryChoice<T>;
    static constexpr const char* name = "Memory";

    void check_chosen_modes() const {
        for (const Mode& mode : chosen_) {
            if (detail::checked_mode(name, mode.l, mode.m).m != 0 || mode.l > l_max_)
                detail::fail(name, {"(l, m) = (", mode.l, ", ", mode.m,
                                    ") in modes is outside the valid range m = 0 and l <= ", l_max_});
        }
    }

    /// Whether a panel of the rates gives every h_l0 to the tolerance. A narrow panel adds little to them, and may be
    /// that much less accurate.
    static bool is_accurate(const detail::Panel<T>& rate, const T& tolerance) {
        bool all = true;
        for (int i = 0; i < detail::length(rate.series); ++i)
            all = all && rate.tail(i) * (rate.end - rate.start) <= tolerance * rate.peak(0) * rate.end;
        return all;
    }

    /// Each h_l0 / v^2 on a panel, from its rate (dh_l0/dv) / v there and its value at the panel's start.
    static detail::Panel<T> integrated(const detail::Panel<T>& rate, const std::vector<T>& at_start,
                                       const detail::ChebyshevFitter<T>& fitter) {
        using namespace detail;
        const T half = (rate.end - rate.start) / T(2);
        Panel<T> mean{rate.start, rate.end, {}, {}}; // of dh_l0/dv, from the start to v
        for (const auto& series : rate.series)
            mean.series.push_back(running_mean(times_line(series, T(rate.start + half), half)));
        if (rate.start == T(0)) { // v is half (1 + x), and dividing by it keeps the digits near 0
            for (auto& series : mean.series) series = times_line(over_one_plus_x(series), T(T(1) / half), T(0));
            return mean;
        }
        const auto sample = [&](const Panel<T>&, const T& v, std::span<T> out) {
            for (int i = 0; i < length(out); ++i)
                at(out, i) = (at(at_start, i) + (v - rate.start) * mean.value(i, v)) / (v * v);
        };
        return {rate.start, rate.end, fitter.fit(rate.start, rate.end, sample).series, {}};
    }

    /// Fills the panels from v_min to v_max. `reached` holds the h_l0 at v_min, and then at the end of each panel.
    void integrate(const detail::MemoryRates<T>& rates, const T& tolerance, const T& v_min, std::vector<T>& reached) {
        using namespace detail;
        const ChebyshevFitter<T> fitter(terms_for(tolerance) + 4, length(reached));
        const auto sample = [&](const Panel<T>&, const T& v, std::span<T> out) { rates(v, out); };
        const auto accurate = [&](const Panel<T>& rate) { return is_accurate(rate, tolerance); };
        const auto keep = [&](const Panel<T>& rate) {
            const Panel<T>& panel = values_.panels.emplace_back(integrated(rate, reached, fitter));
            for (int i = 0; i < length(reached); ++i)
                at(reached, i) = panel.value(i, panel.end) * panel.end * panel.end;
        };
        // A panel that proves too wide is wasted, and the strong field is costly. So there they start out narrow.
        const T strong_field = T(2) * v_max_ / T(3);
        const bool has_two_parts = v_max_ > T(0.3) && v_min < strong_field;
        fitter.cover(name, v_min, has_two_parts ? strong_field : v_max_, sample, accurate, keep);
        if (has_two_parts) fitter.cover(name, strong_field, v_max_, sample, accurate, keep);
    }

    std::vector<Mode> chosen_;
    int l_max_ = 2;
    T v_max_ = T(0);
    detail::MemoryPanels<T> values_;
};

template <Model M>
Memory(const M&, const MemoryOptions<typename M::scalar_type>& = {}) -> Memory<typename M::scalar_type>;

namespace detail {

/// The option `memory` of a waveform: false, true for that of the waveform's own model, or a Memory.
template <class T>
class MemoryChoice {
public:
    MemoryChoice() = default;
    template <std::same_as<bool> Flag>
    MemoryChoice(Flag wanted) : wanted_(wanted) {}
    MemoryChoice(Memory<T> memory) : wanted_(true), given_(std::move(memory)) {}

    explicit operator bool() const { return wanted_; }

    /// The sum of weight(l) h_l0, up to v_max at least.
    template <class M, class Weight>
    [[nodiscard]] MemoryPanels<T> sum(const char* function, const M& model, MemoryOptions<T> options,
                                      Weight weight) const {
        const Memory<T> memory = given_ ? *given_ : Memory<T>(model, options);
        check_same_spin(function, orbits_of(function, model).spin(), memory.spin(), "model");
        check_same_bodies(function, memory.values_.coverage.bodies(), bodies_of(function, model), "memory");
        if (options.l_max) static_cast<void>(memory.mode(*options.l_max, memory.v_max()));
        return memory.values_.sum([&](int i) {
            const Mode mode{2 * i + 2, 0};
            return memory.chosen_.empty() || std::ranges::count(memory.chosen_, mode) > 0 ? T(weight(mode.l)) : T(0);
        });
    }

    /// What it adds to h+.
    template <class M>
    [[nodiscard]] MemoryPanels<T> seen_from(const char* function, const M& model, const T& theta,
                                            const std::optional<T>& v_max = {}) const {
        return sum(function, model, {.v_max = v_max},
                   [&](int l) { return static_cast<T>(polar_harmonic<Wide<T>>(-2, l, 0, theta)); });
    }

private:
    bool wanted_ = false;
    std::optional<Memory<T>> given_;
};

} // namespace detail

} // namespace pnmodes
