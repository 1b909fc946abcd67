// A model of any kind behind one type, in double or in many digits.
#pragma once

#include <complex>
#include <functional>
#include <memory>
#include <optional>
#include <pnmodes/pnmodes.hpp>
#include <span>
#include <string>
#include <vector>

namespace native {

/// The arguments of one call of any function or member, of which each takes those that it needs.
template <class T>
struct Point {
    int s, l, m;
    std::array<T, 4> x;
};

/// A real result has no imaginary part, and a pair of results is one complex number.
template <class T>
using Function = std::function<std::complex<T>(const Point<T>&)>;

using Batch = std::function<void(std::span<const double> v, std::span<const double> phase, std::span<double> plus,
                                 std::span<double> cross)>;

/// The polarizations from one direction. The batch is there in double alone.
template <class T>
struct Wave {
    Function<T> function;
    Batch batch;
};

class Derivation;

template <class T>
struct Recipe {
    std::string kind;
    double order = 0;
    std::optional<int> l_max;
    std::vector<pnmodes::Mode> modes;
    T spin = 0;
    bool rho_cut_for_flux = false;
    std::optional<T> r0s;
    std::optional<bool> converged_inspiral;
    bool horizon = false;
    const Derivation* derivation = nullptr;
};

/// It meets pnmodes::Model, so that inspirals and interpolants take it.
template <class T>
struct Model {
    using scalar_type = T;

    std::vector<pnmodes::Mode> listed;
    bool horizon = false;
    T a = 0, slowest = 0, fastest = 1;
    std::vector<T> memory_at_slowest;
    std::function<std::complex<T>(int, int, const T&, const T&)> mode;
    std::function<void(const T&, const T&, std::span<std::complex<T>>)> modes;
    std::function<pnmodes::Fluxes<T>(const T&)> fluxes, inspiral_fluxes;
    std::function<Function<T>(const std::string&)> member;
    std::function<void(std::span<const T>, std::span<const T>, std::span<std::complex<T>>)> evaluate;
    std::function<Wave<T>(const pnmodes::Direction<T>&, const pnmodes::WaveformOptions<T>&)> waveform;

    [[nodiscard]] std::size_t size() const { return listed.size(); }
    [[nodiscard]] std::span<const pnmodes::Mode> mode_list() const { return listed; }
    [[nodiscard]] T flux(const T& v) const { return fluxes(v).infinity; }
    [[nodiscard]] bool has_horizon_flux() const { return horizon; }
    [[nodiscard]] T spin() const { return a; }
    [[nodiscard]] T v_min() const { return slowest; }
    [[nodiscard]] T v_max() const { return fastest; }
    [[nodiscard]] const std::vector<T>& initial_memory() const { return memory_at_slowest; }
};

/// What instantiates the library. It is compiled once for each type.
template <class T>
struct Library {
    static Function<T> function(const std::string& name);
    static Model<T> model(const Recipe<T>& recipe);
    static Wave<T> expanded(const Recipe<T>& recipe, const pnmodes::Direction<T>& direction, bool memory);
};

/// Taylor, Factorized or ExpandedWaveform, from derived coefficients.
template <class M>
M derived(const typename M::Options& options, const Derivation& derivation);

} // namespace native
