// The commands that print a table along an inspiral: inspiral and dephasing.
#include "models.hpp"
#include "report.hpp"

namespace tool {
namespace {

using namespace pnmodes;

template <class T>
std::string ending_of(const Inspiral<T>& inspiral) {
    return ending_line(inspiral.ending(), inspiral.binary(), inspiral.trajectory().end());
}

} // namespace

void inspiral_command(const Arguments& arguments) {
    const int points = parse_points(arguments);
    print_table(
        arguments.digits,
        [&]<class T>(std::type_identity<T>) {
            const Inspiral<T> inspiral(system_of<T>(arguments), model_options<T>(arguments.model));
            const Trajectory<T>& path = inspiral.trajectory();
            Table<T> table{
                "t,radius,phase,v,frequency", {}, warning_lines(inspiral.warnings(), arguments) + ending_of(inspiral)};
            for (const T& time : row_times(points, path.end().time)) {
                const OrbitState<T> state = path(time);
                table.rows.push_back({"",
                                      {inspiral.binary().seconds(time).value, state.radius, state.phase, state.v,
                                       inspiral.frequency(state.v)}});
            }
            return table;
        },
        true);
}

void dephasing_command(const Arguments& arguments) {
    const int points = parse_points(arguments);
    const Mode mode = arguments.model.modes.empty() ? Mode{2, 2} : parse_mode(arguments.model.modes.front());
    ModelArguments tested = arguments.model;
    tested.modes.clear();
    print_table(
        arguments.digits,
        [&]<class T>(std::type_identity<T>) {
            const ModelOptions<T> other = model_options<T>(arguments.second_model);
            const ModelOptions<T> own = model_options<T>(tested);
            const System<T> system = system_of<T>(arguments);
            const System<T> of_reference =
                detail::is_two_body(own.model) ? detail::as_seen_by(system, other.model) : system;
            const AnyModel<T> exact = blaming("--reference-order", arguments.second_model.order, [&] {
                return make_model(other, detail::bodies_of_system(of_reference, other.model), ModelUse::flux);
            });
            const Inspiral<T> reference(of_reference, {.model = exact, .horizon = other.horizon});
            const Inspiral<T> inspiral = reference.driven_by(detail::as_seen_by(system, own.model), own);
            const Trajectory<T>& path = inspiral.trajectory();

            Warnings warnings = inspiral.warnings();
            std::erase_if(warnings, [](const Warning& warning) {
                return warning.kind != WarningKind::mass_ratio;
            }); // the rows show the rest
            Table<T> table{"t,orbital,dephasing",
                           {},
                           warning_lines(warnings, arguments) + ending_of(path.reached_isco() ? inspiral : reference)};
            for (const T& time : row_times(points, path.end().time)) {
                const auto [orbital, whole] = inspiral.dephasing(reference, mode, time);
                table.rows.push_back({"", {inspiral.binary().seconds(time).value, orbital, whole}});
            }
            return table;
        },
        true);
}

} // namespace tool
