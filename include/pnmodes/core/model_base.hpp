// What the library's models share: the list of modes, the checks, the phase and the sign of m.
#pragma once

#include <complex>
#include <span>
#include <utility>

#include "model.hpp"

namespace pnmodes::detail {

/// A model supplies amplitude(index, v), which is h_lm at phase 0, and for_each_amplitude(v, visit).
template <class Derived, class T>
class ModelBase {
public:
    using scalar_type = typename Supported<T>::type;

    [[nodiscard]] std::size_t size() const { return modes_.size(); }
    [[nodiscard]] std::span<const Mode> mode_list() const { return {modes_.begin(), modes_.size()}; }

    /// h_lm, for either sign of m.
    [[nodiscard]] std::complex<T> mode(int l, int m, const T& v, const T& phase) const {
        const Complex<T> amplitude = of_mode(
            "mode", l, m, v, [&](std::size_t i, const T& speed) { return Access::amplitude(derived(), i, speed); });
        return to_std<T>(signed_mode(l, m, amplitude, checked_rotation("mode", phase)));
    }

    /// Writes the size() modes of mode_list().
    void modes(const T& v, const T& phase, std::span<std::complex<T>> out) const {
        check_size("modes", "out", out.size(), size());
        const T speed = Access::checked_velocity(derived(), "modes", v);
        for_each_mode(derived(), speed, checked_rotation("modes", phase),
                      [&](std::size_t i, const Complex<T>& h) { out[i] = to_std<T>(h); });
    }

protected:
    friend struct Access;

    /// Modes whose leading_power is above `last_leading_power` are zero, listed or not.
    explicit ModelBase(List<Mode> modes, int last_leading_power = l_limit)
        : modes_(std::move(modes)), last_leading_power_(last_leading_power) {
        for (std::size_t i = 0; i < modes_.size(); ++i) {
            while (indices_.size() < table_row(modes_[i])) indices_.push_back(absent);
            indices_.push_back(i);
        }
    }

    [[nodiscard]] T checked(const char* function, const T& v) const {
        precision_.check(function);
        return checked_velocity(function, v);
    }

    [[nodiscard]] bool vanishes(Mode mode) const { return mode.m == 0 || leading_power(mode) > last_leading_power_; }

    [[nodiscard]] std::size_t index_of(const char* function, Mode mode) const {
        if (table_row(mode) >= indices_.size() || indices_[table_row(mode)] == absent) {
            fail(function, {"(l, m) = (", mode.l, ", ", mode.m, ") is not among the model's ", size(),
                            " modes; raise l_max, or list it in modes"});
        }
        return indices_[table_row(mode)];
    }

    /// Checks (l, m) and v, and returns value(index, v), or zero for a mode that vanishes.
    template <class Function>
    [[nodiscard]] auto of_mode(const char* function, int l, int m, const T& v, Function value) const {
        const Mode held = checked_mode(function, l, m);
        const T speed = Access::checked_velocity(derived(), function, v);
        using Result = decltype(value(std::size_t{}, speed));
        return vanishes(held) ? Result(0) : value(index_of(function, held), speed);
    }

private:
    static constexpr std::size_t absent = ~std::size_t{0};
    [[nodiscard]] const Derived& derived() const { return static_cast<const Derived&>(*this); }

    List<Mode> modes_;
    List<std::size_t> indices_;
    int last_leading_power_;
    Precision<T> precision_;
};

} // namespace pnmodes::detail
