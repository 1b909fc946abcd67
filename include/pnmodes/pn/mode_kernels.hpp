// A PN model's formula, or kernel, for each mode. It is written once, and runs on a scalar, on lanes of modes at
// one v, or on lanes of samples.
#pragma once

#include <complex>
#include <span>
#include <type_traits>
#include <vector>

#include "../model/model_base.hpp"
#include "../simd/dispatch.hpp"
#include "packed_series.hpp"

namespace pnmodes::detail {

/// Kernel<T, C>(gather, recipes) rounds the recipes of some modes into coefficients C. Its amplitude<X>(orbit) is
/// h_lm at phase 0, where the Kernel<T, C>::Orbit<V> holds all that depends on v alone.
/// On lanes of samples, climb(orbit, carried) takes the mode from the one below it, with the kernel of
/// recipe.above(below). That needs only a short series for the small angle between the two.
template <class T, template <class, class> class Kernel>
class ModeKernels {
public:
    ModeKernels() = default;

    template <class Recipe>
    ModeKernels(const std::vector<Recipe>& recipes, const Orbits<T>& orbits, Order order)
        : orbits_(orbits), last_power_(order.v_power()) {
        for (const Recipe& recipe : recipes) singles_.emplace_back(Gather<T, T>{}, &recipe);
        if constexpr (Vectorizable<T>) {
            const auto l = [&](int i) { return at(recipes, i).mode.l; };
            // A pack pays one product for each l above its first.
            for (int first = 0, count = 0; first < length(recipes); first += count) {
                count = 1;
                while (count < modes_in_pack && first + count < length(recipes) && l(first + count) <= l(first) + 3)
                    ++count;
                packs_.push_back(
                    {{Gather<T, Pack<T, modes_in_pack>>{count}, &at(recipes, first)}, static_cast<std::size_t>(count)});
            }
            build_ladders(recipes);
        }
    }

    template <class V>
    [[nodiscard, gnu::always_inline]] auto orbit(const V& v) const {
        return typename Kernel<T, T>::template Orbit<V>(v, last_power_, orbits_);
    }

    const Kernel<T, T>& operator[](std::size_t index) const { return singles_[index]; }

    /// Calls visit(index, h_lm) for each mode on lanes of samples, one ladder after another.
    template <IsLanes V, class Visitor>
    [[gnu::always_inline]] void for_each_mode(const V& v, std::span<const Mode> modes, const Turns<V>& turns,
                                              Visitor visit) const {
        const auto here = orbit(v);
        const Kernel<T, T>* rung = rungs_.data();
        const std::size_t* index = rung_indices_.data();
        for (const std::size_t size : ladder_sizes_) {
            const int m = modes[*index].m;
            Complex<V> carried = turns[m];
            if (m % 2 != 0) carried = {-carried.im, carried.re}; // the Newtonian factor is then imaginary
            for (const auto* const end = rung + size; rung != end; ++rung, ++index)
                visit(*index, rung->climb(here, carried));
        }
    }

    void write_modes(const T& v, std::span<const Mode> modes, const Turns<T>& turns,
                     std::span<std::complex<T>> out) const {
        const auto write = [&](std::size_t i, const Complex<T>& h) { out[i] = to_std<T>(h * turns[modes[i].m]); };
        if constexpr (Vectorizable<T>) {
            vectorized<32>([&](auto bytes) __attribute__((always_inline)) {
                using X = PackLanes<T, decltype(bytes)::value, modes_in_pack>;
                const auto here = orbit(v);
                std::size_t index = 0;
                for (const Packed& pack : packs_) {
                    const Complex<X> h = pack.kernel.template amplitude<X>(here);
                    const auto re = h.re.numbers();
                    const auto im = h.im.numbers();
                    for (std::size_t i = 0; i < pack.count; ++i) write(index++, Complex<T>(re[i], im[i]));
                }
            });
        } else {
            const auto here = orbit(v);
            for (std::size_t i = 0; i < singles_.size(); ++i) write(i, singles_[i].template amplitude<T>(here));
        }
    }

    /// The sum of each kernel's flux_term.
    [[nodiscard]] T flux_sum(const T& v) const {
        if constexpr (Vectorizable<T>) {
            return vectorized<32>([&](auto bytes) __attribute__((always_inline)) {
                using X = PackLanes<T, decltype(bytes)::value, modes_in_pack>;
                const auto here = orbit(v);
                X sum(0);
                for (const Packed& pack : packs_) sum = sum + pack.kernel.template flux_term<X>(here);
                return lane_sum(sum);
            });
        } else {
            const auto here = orbit(v);
            T sum(0);
            for (const auto& single : singles_) sum += single.template flux_term<T>(here);
            return sum;
        }
    }

private:
    struct Packed {
        Kernel<T, Pack<T, modes_in_pack>> kernel;
        std::size_t count;
    };

    /// A ladder is a run of modes with one m and consecutive l. Each but its foot follows from the one below.
    template <class Recipe>
    void build_ladders(const std::vector<Recipe>& recipes) {
        const int highest_l = recipes.empty() ? 0 : recipes.back().mode.l;
        for (int m = 1; m <= highest_l; ++m) {
            const Recipe* below = nullptr;
            for (std::size_t i = 0; i < recipes.size(); ++i) {
                const Recipe& recipe = recipes[i];
                if (recipe.mode.m != m) continue;
                const int l = recipe.mode.l;
                const bool follows = below && below->mode.l == l - 1 && l <= highest_rung && !rungs_.back().vanishes();
                const Recipe rung = follows ? recipe.above(*below) : recipe;
                rungs_.emplace_back(Gather<T, T>{}, &rung);
                rung_indices_.push_back(i);
                if (!follows) ladder_sizes_.push_back(0);
                ++ladder_sizes_.back();
                below = &recipe;
            }
        }
    }

    Orbits<T> orbits_;
    int last_power_ = 0;
    std::vector<Kernel<T, T>> singles_;
    std::vector<std::conditional_t<Vectorizable<T>, Packed, int>> packs_;
    std::vector<Kernel<T, T>> rungs_;       // of one ladder after another
    std::vector<std::size_t> rung_indices_; // their places in the list of modes
    std::vector<std::size_t> ladder_sizes_;
};

/// Taylor and Factorized themselves, whose kernels a batch may run on lanes of samples. A class derived from them
/// may have replaced their modes, so it is called like any other model.
template <class M>
concept HasKernels =
    Vectorizable<typename M::scalar_type> && requires(const M& model) { kernels_of(std::type_identity<M>(), model); };

/// Calls visit(index, h_lm) for each mode of such a model on lanes of samples, in no fixed order.
template <HasKernels M, IsLanes V, class Visitor>
[[gnu::always_inline]] inline void for_each_mode(const M& model, const V& v, const Turns<V>& turns, Visitor visit) {
    const auto& kernels = kernels_of(std::type_identity<M>(), model);
    const std::span<const Mode> modes = model.mode_list();
    if constexpr (requires { kernels.for_each_mode(v, modes, turns, visit); }) {
        kernels.for_each_mode(v, modes, turns, visit);
    } else {
        kernels.for_each_amplitude(v, [&](std::size_t i, const Complex<V>& amplitude)
                                          __attribute__((always_inline)) { visit(i, amplitude * turns[modes[i].m]); });
    }
}

} // namespace pnmodes::detail
