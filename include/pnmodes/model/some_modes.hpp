// Some of the modes of a model that is already built, such as an interpolant.
#pragma once

#include <algorithm>
#include <complex>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "any_model.hpp"
#include "model_base.hpp"

namespace pnmodes::detail {

/// Its flux is that of these modes, to infinity alone.
template <class T>
class SomeModes : public ModelBase<SomeModes<T>, T> {
    using Base = ModelBase<SomeModes<T>, T>;

public:
    SomeModes(const char* function, const AnyModel<T>& whole, std::vector<Mode> modes)
        : Base(std::move(modes), Coverage<T>(function, whole)), whole_(whole) {}

    [[nodiscard]] const AnyDynamics<T>& dynamics() const { return whole_.dynamics(); }
    [[nodiscard]] T v_min() const { return whole_.v_min(); }
    [[nodiscard]] T v_max() const { return whole_.v_max(); }
    [[nodiscard]] std::optional<Order> order() const { return whole_.order(); }

    [[nodiscard]] T flux(const T& v) const {
        T sum(0);
        for (const auto [l, m] : this->mode_list())
            sum += T(2) * mode_flux(m, v, from_std(this->mode(l, m, v, T(0))), pi<T>());
        return sum;
    }

private:
    friend Base;

    [[nodiscard]] Complex<T> amplitude(std::size_t i, const T& v) const {
        const auto [l, m] = this->mode_list()[i];
        return from_std(whole_.mode(l, m, v, T(0)));
    }

    void write_modes(const T& v, const Turns<T>& turns, std::span<std::complex<T>> out) const {
        for (std::size_t i = 0; i < out.size(); ++i)
            out[i] = to_std<T>(amplitude(i, v) * turns[this->mode_list()[i].m]);
    }

    AnyModel<T> whole_;
};

/// The listed modes of a model, or else those up to l_max. One that the model lacks is refused.
template <class T>
AnyModel<T> some_modes_of(const char* function, const AnyModel<T>& whole, const std::optional<int>& l_max,
                          const std::vector<Mode>& listed) {
    if (!l_max && listed.empty()) return whole;
    const std::span<const Mode> held = whole.mode_list();
    const auto is_lacking = [&](Mode mode) { return std::ranges::find(held, mode) == held.end(); };
    const int last_l = highest(&Mode::l, held);
    if (l_max && *l_max > last_l) refuse(function, "l_max", *l_max, {"2 <= l_max <= ", last_l, " of this model"});

    std::vector<Mode> chosen = select_modes(function, l_max.value_or(l_limit), listed);
    if (listed.empty()) std::erase_if(chosen, is_lacking);
    if (listed.empty() && chosen.empty())
        refuse_conflict(function, "l_max", {"this model has no mode with l <= ", *l_max});
    if (const auto lacking = std::ranges::find_if(chosen, is_lacking); lacking != chosen.end()) {
        refuse_conflict(function, "modes",
                        {"(l, m) = (", lacking->l, ", ", lacking->m, ") is not among the ", held.size(),
                         " modes of this model, which end at l = ", last_l});
    }
    if (std::ranges::equal(chosen, held)) return whole;
    return SomeModes<T>(function, whole, std::move(chosen));
}

} // namespace pnmodes::detail
