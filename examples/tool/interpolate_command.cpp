// The interpolate command: a family of models over an interval of spins, saved to a file.
#include <sstream>

#include "models.hpp"
#include "output.hpp"
#include "report.hpp"

namespace tool {

void interpolate_command(const Arguments& arguments) {
    pnmodes::SpinInterpolatedOptions options{.spin_min = parse_spin<double>("--spin-min", arguments.spin_min),
                                             .spin_max = parse_spin<double>("--spin-max", arguments.spin_max),
                                             .memory = arguments.memory,
                                             .threads = parse_threads(arguments),
                                             .progress = progress_bar("solving")};
    if (!(options.spin_max > options.spin_min)) reject("--spin-max", arguments.spin_max, "must be above --spin-min");
    const auto radius = parse_real<double>("--radius", arguments.radius);
    if (const double isco = pnmodes::isco_radius(options.spin_min); !(radius > isco && radius <= 9e5))
        reject("--radius", arguments.radius,
               fmt::format("must be at most 9e5, and outside the ISCO of --spin-min, at {:.9g}", isco));
    options.v_min = pnmodes::velocity_at_radius(radius, options.spin_max); // the least v of any spin at this radius
    if (!arguments.tolerance.empty()) options.tolerance = parse_positive<double>("--tolerance", arguments.tolerance);
    if (arguments.output == "-") reject("--output", arguments.output, "an interpolant is binary, and needs a file");

    const auto model = model_options<double>(arguments.model);
    Output output(arguments.output);
    std::ostringstream bytes;
    const auto [family, warnings] = pnmodes::make_interpolant(model, options);
    family.save(bytes);
    output.write(bytes.str());
    output.finish();
    status_line().say(warning_lines(warnings, arguments));
}

} // namespace tool
