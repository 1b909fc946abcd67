// The memory: the modes with m = 0 and even l, which the waves themselves drive in an adiabatic inspiral from infinity,
//   dh_l0/dt = sqrt((l - 2)! / (l + 2)!) (the integral of |sum of dh_jm/dt -2Y_jm|^2 Y_l0 over the sphere).
// With dt/dv = -(dE/dv) / flux, the mass ratio drops out of h_l0(v).
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "../core/memory_weight.hpp"
#include "../math/chebyshev.hpp"
#include "../model/flux.hpp"
#include "../support/interrupt.hpp"

namespace pnmodes {

template <class T>
struct MemoryOptions {
    std::optional<int> l_max = {};    // by default twice the model's, beyond which its modes drive nothing
    std::vector<Mode> modes = {};     // these alone count in a waveform
    std::optional<T> v_max = {};      // by default the ISCO's, or the model's if that is less
    std::optional<bool> horizon = {}; // whether the horizon flux counts in dt/dv; by default, if the model has it
};

namespace detail {

/// (dh_l0/dv) / v for l = 2, 4, ...
template <class M, class T = typename M::scalar_type>
class MemoryRates {
public:
    MemoryRates(const char* function, const M& model, int l_max, bool horizon)
        : model_(model), modes_(checked_mode_list(function, model)), dynamics_(dynamics_of(function, model)),
          l_max_(l_max), horizon_(horizon) {
        for (int m = 1; m <= highest(&Mode::m, modes_); ++m)
            cosines_.emplace_back(m, highest(&Mode::l, modes_) + l_max);
    }

    void operator()(const T& v, std::span<T> out) const {
        poll_interrupt();
        const T unit = power(v, 2);
        std::vector<std::array<std::vector<T>, 2>> by_m(cosines_.size()); // the two parts of h_jm / v^2
        for_each_amplitude(model_, modes_.size(), v, [&](std::size_t i, const Complex<T>& h) {
            const int j = modes_[i].l - std::max(modes_[i].m, 2);
            auto& parts = at(by_m, modes_[i].m - 1);
            for (auto& part : parts) part.resize(std::max(part.size(), static_cast<std::size_t>(j) + 1), T(0));
            at(parts[0], j) = h.re / unit;
            at(parts[1], j) = h.im / unit;
        });
        std::fill(out.begin(), out.end(), T(0));
        for (int m = length(by_m); m >= 1; --m) {
            if (at(by_m, m - 1)[0].empty()) continue;
            for (const std::vector<T>& part : at(by_m, m - 1)) {
                const auto products = legendre_products(part, l_max_, at(cosines_, m - 1));
                for (int l = 2; l <= l_max_; l += 2) {
                    for (std::size_t j = 0; j < part.size(); ++j)
                        at(out, l / 2 - 1) += T(m * m) * part[j] * at(products, l)[j];
                }
            }
        }
        const auto [infinity, absorbed] = fluxes_of(model_, v, horizon_);
        const T flux = (infinity + absorbed) / power(unit, 5);
        if (!(flux > T(0)))
            fail("Memory", {"the flux is not positive at v = ", v, ", so no inspiral gets there; lower v_max"});
        const T factor = -dynamics_.energy_slope(v, T(dynamics_.last_velocity() - v)) / (T(8) * pi_ * flux * v);
        for (int l = 2; l <= l_max_; l += 2)
            at(out, l / 2 - 1) = at(out, l / 2 - 1) * factor * memory_normalization(l, pi_);
    }

private:
    const M& model_;
    std::vector<Mode> modes_;
    AnyDynamics<T> dynamics_;
    int l_max_;
    bool horizon_;
    std::vector<CosineMatrix<T>> cosines_;
    T pi_ = pi<T>();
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

/// The h_l0 of a model, from its own modes and fluxes. Their errors are a few epsilons of h_20. It keeps nothing of
/// the model.
template <class T>
class Memory {
public:
    using scalar_type = typename detail::Supported<T>::type;
    using Options = MemoryOptions<T>;

    template <class M>
        requires(!std::same_as<M, Memory> && Model<M> && std::same_as<typename M::scalar_type, T>)
    explicit Memory(const M& model, const MemoryOptions<typename M::scalar_type>& options = {})
        : chosen_(options.modes) {
        using namespace detail;
        const Coverage<T> whole(name, model);
        const T isco = dynamics_of(name, model).last_velocity();
        v_max_ = options.v_max ? whole.checked(name, *options.v_max) : whole.clamped(isco);
        if (v_max_ > isco * (T(1) + T(4) * epsilon<T>()))
            refuse(name, "v", v_max_, {"0 < v <= ", isco, ", outside the ISCO"});

        std::vector<T> reached;
        if constexpr (requires { model.initial_memory(); })
            reached.assign(model.initial_memory().begin(), model.initial_memory().end());
        const bool from_infinity = reached.empty();
        if (from_infinity && whole.v_min() > T(1e-20)) {
            fail(name, {"the memory builds up from v = 0, and this model starts at v = ", whole.v_min(),
                        "; interpolate with memory = true"});
        }
        const int most = from_infinity ? l_limit : 2 * length(reached);
        const int usual = chosen_.empty() ? std::max(2 * highest(&Mode::l, checked_mode_list(name, model)), 2)
                                          : highest(&Mode::l, chosen_);
        l_max_ = options.l_max.value_or(chosen_.empty() ? std::min(usual, most) : usual);
        if (l_max_ < 2 || l_max_ > most) refuse(name, "l_max", l_max_, {"2 <= l_max <= ", most});
        for (const Mode& mode : chosen_) {
            if (checked_mode(name, mode.l, mode.m).m != 0 || mode.l > l_max_)
                fail(name, {"(l, m) = (", mode.l, ", ", mode.m,
                            ") in modes is outside the valid range m = 0 and l <= ", l_max_});
        }
        reached.resize(static_cast<std::size_t>(l_max_ / 2), T(0));

        const T v_min = from_infinity ? T(0) : whole.v_min();
        values_.coverage = whole.between(v_min, T(v_max_ * (T(1) + T(4) * epsilon<T>())));
        integrate(MemoryRates<M>(name, model, l_max_, counts_horizon(name, model, options.horizon)), v_min, reached);
    }

    [[nodiscard]] int l_max() const { return l_max_; }
    [[nodiscard]] T v_max() const { return detail::working(v_max_); }
    [[nodiscard]] T spin() const { return values_.coverage.orbits().spin(); }

    /// h_l0, which is real, and zero for odd l.
    [[nodiscard]] T mode(int l, const T& v) const {
        if (l < 2 || l > l_max_) detail::refuse("Memory::mode", "l", l, {"2 <= l <= l_max = ", l_max_});
        const T value = values_.value("Memory::mode", l / 2 - 1, v);
        return l % 2 == 0 ? value : T(0);
    }

private:
    friend class detail::MemoryChoice<T>;
    static constexpr const char* name = "Memory";

    /// `reached` holds the h_l0 at v_min.
    template <class Rates>
    void integrate(const Rates& rates, const T& v_min, std::vector<T>& reached) {
        using namespace detail;
        const T tolerance = T(64) * epsilon<T>();
        const ChebyshevFitter<T> fitter(terms_for(tolerance) + 4, length(reached));
        const auto accurate =
            [&](const Panel<T>& panel) { // a narrow panel adds little, and may be that much less accurate
                bool all = true;
                for (int i = 0; i < length(reached); ++i)
                    all = all && panel.tail(i) * (panel.end - panel.start) <= tolerance * panel.peak(0) * panel.end;
                return all;
            };
        const auto keep = [&](const Panel<T>& rate) {
            const T half = (rate.end - rate.start) / T(2);
            Panel<T> mean{rate.start, rate.end, {}, {}}; // of dh_l0/dv
            for (const auto& series : rate.series)
                mean.series.push_back(running_mean(times_line(series, T(rate.start + half), half)));
            Panel<T>& panel = values_.panels.emplace_back(mean);
            if (rate.start == T(0)) { // v is half (1 + x), and dividing by it keeps the digits near 0
                for (auto& series : panel.series) series = times_line(over_one_plus_x(series), T(T(1) / half), T(0));
            } else {
                panel.series = fitter
                                   .fit(rate.start, rate.end,
                                        [&](const Panel<T>&, const T& v, std::span<T> out) {
                                            for (int i = 0; i < length(out); ++i)
                                                at(out, i) =
                                                    (at(reached, i) + (v - rate.start) * mean.value(i, v)) / (v * v);
                                        })
                                   .series;
            }
            for (int i = 0; i < length(reached); ++i)
                at(reached, i) = panel.value(i, panel.end) * panel.end * panel.end;
        };
        fitter.cover(
            name, v_min, v_max_, [&](const Panel<T>&, const T& v, std::span<T> out) { rates(v, out); }, accurate, keep);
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
