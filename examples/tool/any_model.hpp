// A model chosen at run time. It meets pnmodes::Model, so waveforms and inspirals take it like any other.
#pragma once

#include <complex>
#include <functional>
#include <pnmodes/pnmodes.hpp>
#include <span>
#include <vector>

#include "arguments.hpp"
#include "parse.hpp"

namespace tool {

template <class T>
struct AnyModel {
    using scalar_type = T;

    std::vector<pnmodes::Mode> listed;
    bool horizon = false;
    T a = 0;
    T slowest = 0;
    T fastest = 1;
    std::vector<T> memory_at_slowest;
    std::function<std::complex<T>(int, int, const T&, const T&)> mode;
    std::function<void(const T&, const T&, std::span<std::complex<T>>)> modes;
    std::function<pnmodes::Fluxes<T>(const T&)> fluxes;
    std::function<pnmodes::Fluxes<T>(const T&)> inspiral_fluxes;
    std::function<pnmodes::Fluxes<T>(int, int, const T&)> fluxes_of_mode;

    [[nodiscard]] std::size_t size() const { return listed.size(); }
    [[nodiscard]] std::span<const pnmodes::Mode> mode_list() const { return listed; }
    [[nodiscard]] T flux(const T& v) const { return fluxes(v).infinity; }
    [[nodiscard]] bool has_horizon_flux() const { return horizon; }
    [[nodiscard]] T spin() const { return a; }
    [[nodiscard]] T v_min() const { return slowest; }
    [[nodiscard]] T v_max() const { return fastest; }
    [[nodiscard]] const std::vector<T>& initial_memory() const { return memory_at_slowest; }
};

/// What a model is wanted for, which decides how much of it is built.
enum class Use { amplitudes, flux };

template <class T>
T parse_spin(std::string_view option, const std::string& text) {
    if (plain(text) == "symbolic")
        reject(option, text, "only series with a --format other than csv keeps the spin as a symbol");
    const T spin = parse_real<T>(option, text);
    return blaming(option, text, [&] { return pnmodes::detail::checked_spin("", spin); });
}

/// The functions that instantiate the models. They are compiled once for each scalar type.
template <class T>
struct Models {
    static AnyModel<T> make(const ModelArguments& arguments, const T& spin, Use use);
    static pnmodes::Polarizations<T> expanded(const ModelArguments& arguments, const pnmodes::ExpandedOptions<T>& view,
                                              const T& v, const T& phase);
    /// The exact fluxes, summed in l to a tolerance.
    static pnmodes::Fluxes<T> converged_flux(const T& spin, const T& v, const T& tolerance);
    /// The memory of the whole model, whichever modes are chosen. If some of those have m = 0, they alone count.
    static pnmodes::Memory<T> memory(const ModelArguments& arguments, const T& spin, const T& v_max);
};

/// The modes of --mode, in their order and without repeats.
inline std::vector<pnmodes::Mode> chosen_modes(const ModelArguments& arguments) {
    std::vector<pnmodes::Mode> modes;
    for (const std::string& text : arguments.modes) {
        if (const auto mode = parse_mode(text); std::ranges::count(modes, mode) == 0) modes.push_back(mode);
    }
    return modes;
}

} // namespace tool
