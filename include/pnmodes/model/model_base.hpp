// What the library's models share: the list of modes, the checks, the phase and the sign of m.
#pragma once

#include <complex>
#include <span>
#include <utility>
#include <vector>

#include "flux.hpp"
#include "model.hpp"

namespace pnmodes::detail {

/// Turns modes at phase 0 by e^(-i m phase). The powers of `rotation` = e^(-i phase) lose no digits to m times phase.
template <class V>
class Turns {
public:
    [[gnu::always_inline]] Turns(const Complex<V>& rotation, int highest_m) : powers_(highest_m + 1) {
        fill_powers(powers_, rotation, highest_m);
    }

    const Complex<V>& operator[](int m) const { return powers_[m]; }

private:
    Scratch<Complex<V>, l_limit + 1> powers_;
};

/// Derived supplies amplitude(index, v), which is h_lm at phase 0, and write_modes(v, turns, out).
template <class Derived, class T>
class ModelBase {
public:
    /// The real type of the model's arguments and results.
    using scalar_type = typename Supported<T>::type;

    /// The number of modes in mode_list().
    [[nodiscard]] std::size_t size() const { return modes_.size(); }

    /// The modes that modes() writes, in that order. Each has m > 0, and stands for -m too.
    [[nodiscard]] std::span<const Mode> mode_list() const { return modes_; }

    /// The dimensionless spin a of the large body. It is negative for a retrograde orbit.
    [[nodiscard]] T spin() const { return orbits().spin(); }

    /// r h_lm / mu for either sign of m, at v = Omega^(1/3) and an orbital phase in radians. It turns as e^(-i m
    /// phase), and is zero for m = 0. It throws std::domain_error for a v outside the model's range, and for a mode
    /// that the model does not list, unless that mode is zero.
    [[nodiscard]] std::complex<T> mode(int l, int m, const T& v, const T& phase) const {
        const Complex<T> amplitude =
            of_mode("mode", l, m, v, [&](std::size_t i, const T& speed) { return derived().amplitude(i, speed); });
        return to_std<T>(signed_mode(l, m, amplitude, checked_rotation("mode", phase)));
    }

    /// Writes r h_lm / mu for each mode of mode_list(), which is faster than one call for each. It throws
    /// std::invalid_argument unless `out` has size() elements.
    void modes(const T& v, const T& phase, std::span<std::complex<T>> out) const {
        check_size("modes", "out", out.size(), size());
        const T speed = checked("modes", v);
        derived().write_modes(speed, Turns<T>(checked_rotation("modes", phase), highest_m_), out);
    }

protected:
    /// Modes whose leading_power is above `last_leading_power` are zero, listed or not.
    ModelBase(std::vector<Mode> modes, const Coverage<T>& coverage, int last_leading_power = l_limit)
        : modes_(std::move(modes)), coverage_(coverage), highest_m_(highest(&Mode::m, modes_)),
          last_leading_power_(last_leading_power) {
        for (std::size_t i = 0; i < modes_.size(); ++i) {
            indices_.resize(std::max(indices_.size(), table_row(modes_[i]) + 1), absent);
            indices_[table_row(modes_[i])] = i;
        }
    }

    [[nodiscard]] const Orbits<T>& orbits() const { return coverage_.orbits(); }
    [[nodiscard]] T checked(const char* function, const T& v) const { return coverage_.checked(function, v); }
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
        const T speed = checked(function, v);
        using Result = decltype(value(std::size_t{}, speed));
        return vanishes(held) ? Result(0) : value(index_of(function, held), speed);
    }

private:
    static constexpr std::size_t absent = ~std::size_t{0};

    [[nodiscard]] const Derived& derived() const { return static_cast<const Derived&>(*this); }

    std::vector<Mode> modes_;
    std::vector<std::size_t> indices_;
    Coverage<T> coverage_;
    int highest_m_;
    int last_leading_power_;
};

} // namespace pnmodes::detail
