// The commands that follow an inspiral: inspiral, waveform and dephasing.
#include <bit>
#include <pnmodes/inspiral.hpp>

#include "any_model.hpp"
#include "progress.hpp"
#include "table.hpp"

namespace tool {
namespace {

using namespace pnmodes;

template <class T>
T parse_positive(std::string_view option, const std::string& text) {
    T value = parse_real<T>(option, text);
    if (!(value > 0)) reject(option, text, "must be positive");
    return value;
}

/// The binary and where it starts and stops.
template <class T>
struct System {
    explicit System(const Arguments& arguments)
        : binary(SolarMasses{parse_positive<T>("--mass", arguments.mass)},
                 SolarMasses{parse_positive<T>("--small-mass", arguments.small_mass)}),
          options{.mass_ratio = binary.mass_ratio()} {
        const auto time = [&](std::string_view option, const std::string& text) {
            return binary.time(years(parse_positive<T>(option, text)));
        };
        if (std::ranges::count(std::array{arguments.radius, arguments.frequency, arguments.years_to_isco}, "") != 2) {
            throw std::invalid_argument("give one of --radius, --frequency and --years-to-isco");
        }
        if (!arguments.radius.empty()) {
            options.start_radius = parse_real<T>("--radius", arguments.radius);
            if (!(*options.start_radius > 6)) reject("--radius", arguments.radius, "must be outside the ISCO, at 6");
        }
        if (!arguments.frequency.empty()) {
            const Hertz<T> frequency{parse_positive<T>("--frequency", arguments.frequency)};
            const T highest = binary.frequency(velocity_at_radius(T(6))).value;
            if (!(frequency.value < highest))
                reject("--frequency", arguments.frequency,
                       fmt::format("must be below the ISCO's {:.6g} Hz", static_cast<double>(highest)));
            options.start_v = binary.velocity(frequency);
        }
        if (!arguments.years_to_isco.empty()) options.time_to_isco = time("--years-to-isco", arguments.years_to_isco);
        if (!arguments.years.empty()) options.duration = time("--years", arguments.years);
    }

    [[nodiscard]] Trajectory<T> follow(const AnyModel<T>& model, const ModelArguments& arguments) const {
        TrajectoryOptions<T> chosen = options;
        chosen.horizon = arguments.horizon;
        return Trajectory<T>(model, chosen);
    }

    /// Says how the inspiral ended, and warns of a mass ratio beyond the test-particle limit.
    [[nodiscard]] std::string note(const Trajectory<T>& path) const {
        const auto ratio = static_cast<double>(binary.mass_ratio());
        const std::string warning =
            ratio > 1e-3
                ? fmt::format("warning: mu/M = {:.3g} is above 1e-3, and terms of that relative size are left out\n",
                              ratio)
                : "";
        return fmt::format("{}ended at the {} after {:.6g} years, at radius {:.6g}", warning,
                           path.reached_isco() ? "ISCO" : "requested time",
                           static_cast<double>(T(binary.seconds(path.end().time).value / years(T(1)).value)),
                           static_cast<double>(path.end().radius));
    }

    Binary<T> binary;
    TrajectoryOptions<T> options;
};

/// Evenly spaced times from 0 to `end`.
template <class T>
std::vector<T> row_times(int points, const T& end) {
    std::vector<T> times;
    times.reserve(static_cast<std::size_t>(points));
    for (int i = 0; i < points; ++i) times.push_back(end * (T(i) / T(points - 1)));
    return times;
}

int parse_points(const Arguments& arguments) { return parse_integer("--points", arguments.points, 2, 1000000); }

/// Version 1.0 of the format, for an array of `rows` x 3 doubles.
std::string npy_header(std::uint64_t rows) {
    constexpr std::size_t length = 118; // brings the header to a multiple of 64 bytes
    const std::string description = fmt::format("{{'descr': '{}f8', 'fortran_order': False, 'shape': ({}, 3), }}",
                                                std::endian::native == std::endian::little ? '<' : '>', rows);
    return std::string("\x93NUMPY\x01") + '\0' + static_cast<char>(length) + '\0' +
           fmt::format("{:{}}\n", description, length - 1);
}

void write_samples(Output& output, bool binary, const InspiralWaveform<double, Seconds<double>>& wave, double dt) {
    constexpr std::uint64_t block = 4096;
    const std::uint64_t total = wave.sample_count({dt});
    output.write(binary ? npy_header(total) : "t,plus,cross\n");
    std::vector<double> plus(block);
    std::vector<double> cross(block);
    std::vector<std::array<double, 3>> rows(block);
    ProgressBar progress("writing");
    for (std::uint64_t first = 0; first < total; progress(first += block, total)) {
        const std::size_t count = std::min(block, total - first);
        wave.sample_grid({dt}, first, std::span(plus).first(count), std::span(cross).first(count));
        for (std::size_t i = 0; i < count; ++i) rows[i] = {static_cast<double>(first + i) * dt, plus[i], cross[i]};
        if (binary) {
            output.write(rows.data(), count * sizeof(rows[0]));
        } else {
            fmt::memory_buffer text;
            for (std::size_t i = 0; i < count; ++i)
                fmt::format_to(std::back_inserter(text), "{},{},{}\n", rows[i][0], rows[i][1], rows[i][2]);
            output.write(text.data(), text.size());
        }
    }
    output.finish();
}

} // namespace

void inspiral_command(const Arguments& arguments) {
    const int points = parse_points(arguments);
    print_table(arguments.digits, [&]<class T>(std::type_identity<T>) {
        const System<T> system(arguments);
        const Trajectory<T> path = system.follow(Models<T>::make(arguments.model, Use::inspiral), arguments.model);
        Table<T> table{"t,radius,phase,v,frequency", {}, system.note(path)};
        for (const T& time : row_times(points, path.end().time)) {
            const OrbitState<T> state = path(time);
            table.rows.push_back({"",
                                  {system.binary.seconds(time).value, state.radius, state.phase, state.v,
                                   system.binary.frequency(state.v).value}});
        }
        return table;
    });
}

void waveform_command(const Arguments& arguments) {
    const System<double> system(arguments);
    const auto dt = parse_positive<double>("--dt", arguments.dt);
    const Megaparsecs distance{parse_positive<double>("--distance", arguments.distance)};
    InspiralWaveformOptions<double> options{parse_real<double>("--theta", arguments.theta),
                                            parse_real<double>("--phi", arguments.phi)};
    if (!arguments.tolerance.empty()) options.tolerance = parse_real<double>("--tolerance", arguments.tolerance);
    const bool binary = arguments.output.ends_with(".npy");
    if (!arguments.output.empty() && !binary && !arguments.output.ends_with(".csv"))
        reject("--output", arguments.output, "must end in .csv or .npy");
    Output output(arguments.output);

    ModelArguments flux = arguments.second_model;
    if (flux.name.empty()) {
        flux.name = arguments.model.name;
        flux.rho_cut = arguments.model.rho_cut;
        if (flux.order.empty()) flux.order = arguments.model.order;
    }
    ModelArguments amplitudes = arguments.model;
    if (amplitudes.name == "teukolsky" && amplitudes.l_max.empty() && amplitudes.modes.empty()) amplitudes.l_max = "13";
    const AnyModel<double> model = Models<double>::make(amplitudes, Use::amplitudes);
    const Trajectory<double> path = system.follow(Models<double>::make(flux, Use::inspiral), flux);
    write_samples(output, binary, InspiralWaveform(path, model, options, system.binary, distance), dt);

    int highest = 0;
    for (const Mode& mode : model.listed) highest = std::max(highest, mode.m);
    if (const double longest = 1 / (highest * system.binary.frequency(path.end().v).value); dt > longest) {
        fmt::print(stderr, "warning: --dt {} aliases the harmonic m = {}, which needs {:.3g} s or less\n", dt, highest,
                   longest);
    }
    fmt::print(stderr, "{}\n", system.note(path));
}

void dephasing_command(const Arguments& arguments) {
    const int points = parse_points(arguments);
    const Mode mode = arguments.model.modes.empty() ? Mode{2, 2} : parse_mode(arguments.model.modes.front());
    ModelArguments tested = arguments.model;
    tested.modes.clear();
    print_table(arguments.digits, [&]<class T>(std::type_identity<T>) {
        System<T> system(arguments);
        const AnyModel<T> model = Models<T>::make(tested, Use::inspiral);
        const AnyModel<T> exact = Models<T>::make(arguments.second_model, Use::inspiral);
        const Trajectory<T> reference = system.follow(exact, arguments.second_model);
        system.options = {
            .mass_ratio = system.options.mass_ratio, .start_v = reference(T(0)).v, .duration = reference.end().time};
        const Trajectory<T> path = system.follow(model, tested);

        Table<T> table{"t,orbital,dephasing", {}, system.note(path.reached_isco() ? path : reference)};
        for (const T& time : row_times(points, path.end().time)) {
            table.rows.push_back({"",
                                  {system.binary.seconds(time).value, dephasing(path, reference, mode.m, time),
                                   dephasing(path, model, reference, exact, mode, time)}});
        }
        return table;
    });
}

} // namespace tool
