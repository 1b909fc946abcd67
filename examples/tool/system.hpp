// The binary of a command that follows an inspiral, and where that starts and stops.
#pragma once

#include <pnmodes/inspiral.hpp>

#include "any_model.hpp"

namespace tool {

template <class T>
struct System {
    explicit System(const Arguments& arguments)
        : binary(binary_of(arguments)), spin(parse_spin<T>("--spin", arguments.spin)),
          options{.mass_ratio = binary.mass_ratio(), .phase = parse_angle<T>("--phase", arguments.phase)} {
        if (std::ranges::count(std::array{arguments.radius, arguments.frequency, arguments.years_to_isco}, "") != 2)
            throw std::invalid_argument("give one of --radius, --frequency and --years-to-isco");
        const T isco = pnmodes::isco_radius(spin);
        if (!arguments.radius.empty()) {
            options.start_radius = parse_real<T>("--radius", arguments.radius);
            if (!(*options.start_radius > isco))
                reject("--radius", arguments.radius,
                       fmt::format("must be outside the ISCO, at {:.9g}", static_cast<double>(isco)));
        }
        options.start_v = velocity("--frequency", arguments.frequency);
        if (const T last = pnmodes::velocity_at_radius(isco, spin); options.start_v && !(*options.start_v < last))
            reject("--frequency", arguments.frequency,
                   fmt::format("must be below the ISCO's {:.6g} Hz",
                               static_cast<double>(binary.frequency(last, spin).value)));
        options.time_to_isco = time("--years-to-isco", arguments.years_to_isco);
        options.duration = time("--years", arguments.years);
        options.end_v = velocity("--end-frequency", arguments.end_frequency);
        options.reference_v = velocity("--reference-frequency", arguments.reference_frequency);
        if (!arguments.reference_time.empty())
            options.reference_time = binary.time({parse_real<T>("--reference-time", arguments.reference_time)});
    }

    [[nodiscard]] pnmodes::Trajectory<T> follow(const AnyModel<T>& model, const ModelArguments& arguments) const {
        pnmodes::TrajectoryOptions<T> chosen = options;
        chosen.horizon = arguments.horizon;
        try {
            return pnmodes::Trajectory<T>(model, chosen);
        } catch (const std::domain_error& error) { // the library names its own options, in its own units
            const std::string_view message = error.what();
            if (message.find("end_v =") != message.npos)
                throw std::invalid_argument("--end-frequency must be above the frequency at the start");
            if (message.find("reference_v =") != message.npos)
                throw std::invalid_argument(
                    "--reference-frequency must lie between the frequencies at the start and at the end");
            if (message.find("reference_time =") != message.npos)
                throw std::invalid_argument("--reference-time must lie between 0 and the end of the inspiral");
            throw;
        }
    }

    /// Says how the inspiral ended, and warns of a mass ratio beyond the test-particle limit.
    [[nodiscard]] std::string note(const pnmodes::Trajectory<T>& path) const {
        const auto ratio = static_cast<double>(binary.mass_ratio());
        const std::string warning =
            ratio > 1e-3
                ? fmt::format("warning: mu/M = {:.3g} is above 1e-3, and terms of that relative size are left out\n",
                              ratio)
                : "";
        const char* end = path.reached_isco()             ? "ISCO"
                          : path.end().v == options.end_v ? "requested frequency"
                                                          : "requested time";
        return fmt::format("{}ended at the {} after {:.6g} years, at radius {:.6g}", warning, end,
                           static_cast<double>(T(binary.seconds(path.end().time).value / pnmodes::years(T(1)).value)),
                           static_cast<double>(path.end().radius));
    }

    pnmodes::Binary<T> binary;
    T spin;
    pnmodes::TrajectoryOptions<T> options;

private:
    static pnmodes::Binary<T> binary_of(const Arguments& arguments) {
        const pnmodes::SolarMasses mass{parse_positive<T>("--mass", arguments.mass)};
        const pnmodes::SolarMasses small_mass{parse_positive<T>("--small-mass", arguments.small_mass)};
        return blaming("--small-mass", arguments.small_mass, [&] { return pnmodes::Binary(mass, small_mass); });
    }

    [[nodiscard]] std::optional<T> time(std::string_view option, const std::string& years) const {
        return years.empty() ? std::nullopt
                             : std::optional(binary.time(pnmodes::years(parse_positive<T>(option, years))));
    }

    [[nodiscard]] std::optional<T> velocity(std::string_view option, const std::string& hertz) const {
        return hertz.empty() ? std::nullopt : std::optional(binary.velocity({parse_positive<T>(option, hertz)}));
    }
};

} // namespace tool
