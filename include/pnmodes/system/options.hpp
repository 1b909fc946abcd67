// What a user says of a binary, of its model and of its signal. The names and the defaults are those of the command
// and of Python.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "../inspiral/signal_options.hpp"
#include "../interpolation/spin_interpolated.hpp"
#include "../model/any_model.hpp"
#include "../pn/any_coefficients.hpp"
#include "../pn/factorized.hpp"

namespace pnmodes {
namespace detail {

inline constexpr int default_distance = 1000;
inline constexpr int default_dt = 10;

} // namespace detail

/// A binary on a circular orbit, with the start and the end of its inspiral. Give exactly one of radius, frequency and
/// years_to_isco. It ends at the first of years, end_frequency and the last orbit. Frequencies are those of the m = 2
/// waves, in hertz.
template <class T>
struct System {
    T mass = T(0);                    ///< The large mass, in solar masses.
    T small_mass = T(0);              ///< The small mass, in solar masses.
    std::optional<T> spin = {};       ///< The large body's spin; by default that of a built model, or else 0.
    std::optional<T> small_spin = {}; ///< The small body's spin, with the same default. A test mass has none.

    std::optional<T> radius = {};        ///< Starts at this radius, in units of M.
    std::optional<T> frequency = {};     ///< Starts at this frequency.
    std::optional<T> years_to_isco = {}; ///< Starts so many years before the last orbit.

    std::optional<T> years = {};         ///< Ends after so many years.
    std::optional<T> end_frequency = {}; ///< Ends at this frequency.

    T phase = T(0);                            ///< The orbital phase at the start, or at a reference below.
    std::optional<T> reference_frequency = {}; ///< `phase` holds at this frequency.
    std::optional<T> reference_time = {};      ///< `phase` holds so many seconds after the start.
    bool reference_at_end = false;             ///< `phase` holds at the end, or at an earlier reference_frequency.
};

/// The models of circular orbits, by name.
enum class ModelKind {
    taylor,             ///< Taylor, the PN series of a test mass.
    factorized,         ///< Factorized, their resummation.
    teukolsky,          ///< Teukolsky, the exact modes of a test mass.
    two_body_taylor,    ///< TwoBodyTaylor, the PN series of comparable masses.
    two_body_factorized ///< TwoBodyFactorized, their resummation.
};

/// A kind of model that is yet to be built, a model, or a family of models from which the spin picks one.
template <class T>
using ModelChoice = std::variant<ModelKind, AnyModel<T>, SpinInterpolated>;

/// Which model to build. The two orders and rho_cut go with a ModelKind alone.
template <class T>
struct ModelOptions {
    ModelChoice<T> model = ModelKind::teukolsky; ///< The name of a model, a built one, or an interpolant.
    std::optional<Order> order = {}; ///< The PN order; by default 5.5, and for two bodies all that is published.
    std::optional<Order> test_mass_order = {}; ///< The order of the test-mass terms that TwoBodyFactorized adds.
    std::optional<RhoCut> rho_cut = {};        ///< How far Factorized takes each rho_lm.
    std::optional<int> l_max = {};             ///< Takes the modes up to this l.
    std::vector<Mode> modes = {};              ///< Takes these modes alone, each with both signs of m.
    std::optional<bool> horizon = {}; ///< Whether the horizon flux counts; by default for Teukolsky and above 5.5PN.
    std::optional<AnyCoefficients<T>> derivation = {}; ///< A Derivation, for orders and types beyond the tables.
};

/// How a System's signal is made, seen and sampled.
template <class T>
struct SignalOptions {
    /// The model. Its l_max and modes choose the amplitudes alone; the flux and the memory come from all its modes.
    ModelOptions<T> amplitudes = {};

    std::optional<ModelChoice<T>> flux_model = {}; ///< Another model, whose flux drives the inspiral.
    std::optional<Order> flux_order = {};          ///< Another order for that flux.
    std::optional<int> flux_l_max = {};            ///< Cuts that flux at this l.

    T distance = T(detail::default_distance);     ///< The distance, in megaparsecs.
    T theta = T(0);                               ///< The observer's angle from the orbital angular momentum.
    T phi = T(0);                                 ///< The observer's azimuth.
    std::variant<bool, Memory<T>> memory = false; ///< True adds the model's own memory, and a Memory adds that one.

    T dt = T(detail::default_dt); ///< The step between samples, in seconds.
    /// The number of samples. Those after the end are zero; if they end first, so does the inspiral.
    std::optional<std::uint64_t> samples = {};
    T taper = T(0);                  ///< The length of a sin^2 ramp at each end, in seconds.
    std::optional<T> tolerance = {}; ///< The error of the amplitudes, relative to the signal at that time.

    /// Whether System::frequency is the lower edge of a band. The inspiral then starts early enough for every harmonic
    /// to be there from that frequency on.
    bool fill_band = false;
};

namespace detail {

// The highest l of the exact amplitudes, unless modes were chosen.
inline constexpr int signal_l_max = 13;
inline constexpr int interpolant_l_max = 10;

/// Of the options that every kind of signal has.
template <class Options>
void check_view_and_grid(const char* function, const Options& options) {
    checked_positive(function, "distance", options.distance);
    checked_positive(function, "dt", options.dt);
    checked_finite(function, "theta", options.theta);
    checked_finite(function, "phi", options.phi);
    if (!is_finite(options.taper) || options.taper < decltype(options.taper)(0))
        refuse(function, "taper", options.taper, {"0 <= taper <= half of the duration"});
    if (options.samples && (*options.samples < 1 || *options.samples > sample_limit))
        refuse(function, "samples", *options.samples, {"1 <= samples <= ", sample_limit});
}

/// The seconds of inspiral that so many samples need. A single sample gets one step, as no inspiral is empty.
template <class T>
T sampled_duration(std::uint64_t samples, const T& dt) {
    return T(static_cast<double>(std::max<std::uint64_t>(samples, 2) - 1)) * dt;
}

template <class Options>
void refuse_direction_of_modes(const char* function, const Options& options) {
    for (const auto& [angle, value] : std::array{std::pair("theta", options.theta), std::pair("phi", options.phi)}) {
        if (!(value == decltype(options.phi)(0)))
            refuse_conflict(function, angle, {"single modes do not depend on ", angle});
    }
}

} // namespace detail
} // namespace pnmodes
