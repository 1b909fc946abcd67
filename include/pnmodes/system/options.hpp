// What a user says of a binary, of its model and of its signal. The names and the defaults are those of the command
// and of Python.
#pragma once

#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "../interpolation/spin_interpolated.hpp"
#include "../model/any_model.hpp"
#include "../pn/any_coefficients.hpp"
#include "../pn/factorized.hpp"

namespace pnmodes {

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

    T distance = T(1000); // in megaparsecs
    T theta = T(0);
    T phi = T(0);
    std::variant<bool, Memory<T>> memory = false;

    T dt = T(10);                              // in seconds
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

} // namespace detail
} // namespace pnmodes
