// What a signal is made from, in time and in frequency alike: a trajectory, amplitudes along it, units and a window.
#pragma once

#include <algorithm>
#include <optional>
#include <span>

#include "../orbits/binary.hpp"
#include "harmonic_amplitudes.hpp"
#include "model_amplitudes.hpp"
#include "window.hpp"

namespace pnmodes::detail {

template <class T>
struct SignalUnits {
    SignalUnits() = default;
    SignalUnits(const Binary<T>& masses, const Megaparsecs<T>& distance)
        : time(masses.seconds(T(1)).value), strain(masses.strain_unit(distance)), binary(masses) {}

    T time = T(1); // M
    T strain = T(1);
    std::optional<Binary<T>> binary; // none in units of M
};

template <class T>
struct SignalParts {
    template <class M, class Options>
    SignalParts(const char* function, const Trajectory<T>& given, const M& model, const Options& options,
                const SignalUnits<T>& units)
        : name(function), path(matched(given, model, units)), time_unit(units.time),
          window(name, options.taper, working(path.end().time), units.time), padded(options.padded),
          amplitudes(fitted(given, model, options, units.strain)) {}

    const char* name;
    Trajectory<T> path; // from phase 0; the amplitudes hold the phase at the start
    T time_unit;
    Window<T> window;
    bool padded;
    HarmonicAmplitudes<T> amplitudes;

private:
    template <class M>
    [[nodiscard]] Trajectory<T> matched(const Trajectory<T>& given, const M& model, const SignalUnits<T>& units) const {
        check_same_spin(name, given.spin(), orbits_of(name, model).spin());
        check_same_bodies(name, given.bodies(), bodies_of(name, model));
        if (units.binary) check_binary(given, *units.binary);
        return from_zero_phase(given);
    }

    void check_binary(const Trajectory<T>& given, const Binary<T>& binary) const {
        check_same_mass_ratio(name, given.mass_ratio(), binary.mass_ratio(), "trajectory");
        if (binary.is_two_body() == given.bodies().has_value()) return;
        refuse_conflict(name, "binary",
                        {binary.is_two_body()
                             ? "a two_body Binary has other units than the trajectory of a test mass"
                             : "the trajectory of two bodies needs a two_body Binary, whose M is the total mass"});
    }

    template <class M, class Options>
    [[nodiscard]] HarmonicAmplitudes<T> fitted(const Trajectory<T>& given, const M& model, const Options& options,
                                               const T& strain_unit) const {
        const T tolerance = signal_tolerance(name, options.tolerance);
        const Coverage<T> coverage(name, model);
        const auto exact = model_amplitudes(name, given, model, options);
        const auto write = [&](const T& v, std::span<T> out) {
            exact.write(model, coverage.checked(name, v), out);
            for (T& amplitude : out) amplitude = amplitude * strain_unit;
        };
        return {name, given(T(0)).v, working(given.end().v), exact.harmonics(), write, tolerance};
    }
};

} // namespace pnmodes::detail
