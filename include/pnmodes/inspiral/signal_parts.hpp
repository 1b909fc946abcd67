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
    SignalUnits(const Binary<T>& binary, const Megaparsecs<T>& distance)
        : time(binary.seconds(T(1)).value), strain(binary.strain_unit(distance)), mass_ratio(binary.mass_ratio()) {}

    T time = T(1); // M
    T strain = T(1);
    std::optional<T> mass_ratio; // of the Binary, if there is one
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
        const T known = given.mass_ratio();
        const T allowed = known * std::max(T(1e-9), T(T(16) * epsilon<T>()));
        if (units.mass_ratio && !(abs(*units.mass_ratio - known) <= allowed))
            refuse(name, "mass_ratio", *units.mass_ratio, {"mass_ratio = ", known, ", that of the trajectory"});
        return from_zero_phase(given);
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
