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

/// Masses are in solar masses, the radius in units of M, and frequencies are those of the m = 2 waves, in hertz.
template <class T>
struct System {
    T mass = T(0);
    T small_mass = T(0);
    std::optional<T> spin = {};       // by default that of a model that is already built, or else 0
    std::optional<T> small_spin = {}; // the same; a test mass has none

    // Give one start.
    std::optional<T> radius = {};
    std::optional<T> frequency = {};
    std::optional<T> years_to_isco = {};

    // It ends at the first of these and the ISCO.
    std::optional<T> years = {};
    std::optional<T> end_frequency = {};

    // The orbital phase holds at the start, or at one of the three references.
    T phase = T(0);
    std::optional<T> reference_frequency = {};
    std::optional<T> reference_time = {}; // in seconds from the start
    bool reference_at_end = false;        // with a reference_frequency, only if the end comes first
};

enum class ModelKind { taylor, factorized, teukolsky, two_body_taylor, two_body_factorized };

/// A kind of model that is yet to be built, a model, or a family of models from which the spin picks one.
template <class T>
using ModelChoice = std::variant<ModelKind, AnyModel<T>, SpinInterpolated>;

/// The two orders, rho_cut, l_max and modes go with a ModelKind alone.
template <class T>
struct ModelOptions {
    ModelChoice<T> model = ModelKind::teukolsky;
    std::optional<Order> order = {}; // by default the paper's, and for two bodies all that is published
    std::optional<Order> test_mass_order = {};
    std::optional<RhoCut> rho_cut = {};
    std::optional<int> l_max = {};
    std::vector<Mode> modes = {};
    std::optional<bool> horizon = {}; // whether the horizon flux counts; by default for Teukolsky and above 5.5PN
    std::optional<AnyCoefficients<T>> derivation = {}; // for orders and types that the tables do not reach
};

/// l_max and modes choose the amplitudes alone. The flux and the memory come from all the modes of the model.
template <class T>
struct SignalOptions {
    ModelOptions<T> amplitudes = {};

    // Another flux for the inspiral.
    std::optional<ModelChoice<T>> flux_model = {};
    std::optional<Order> flux_order = {};
    std::optional<int> flux_l_max = {};

    T distance = T(detail::default_distance); // in megaparsecs
    T theta = T(0);
    T phi = T(0);
    std::variant<bool, Memory<T>> memory = false;

    T dt = T(detail::default_dt);              // in seconds
    std::optional<std::uint64_t> samples = {}; // they are zero after the end; if they end first, so does the inspiral
    T taper = T(0);                            // in seconds
    std::optional<T> tolerance = {};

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
