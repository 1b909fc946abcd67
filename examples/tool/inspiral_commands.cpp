// The commands that print a table along an inspiral: inspiral and dephasing.
#include "system.hpp"
#include "table.hpp"

namespace tool {
namespace {

using namespace pnmodes;

/// Evenly spaced times from 0 to `end`.
template <class T>
std::vector<T> row_times(int points, const T& end) {
    std::vector<T> times;
    times.reserve(static_cast<std::size_t>(points));
    for (int i = 0; i < points; ++i) times.push_back(end * (T(i) / T(points - 1)));
    return times;
}

int parse_points(const Arguments& arguments) { return parse_integer("--points", arguments.points, 2, 1000000); }

} // namespace

void inspiral_command(const Arguments& arguments) {
    const int points = parse_points(arguments);
    print_table(
        arguments.digits,
        [&]<class T>(std::type_identity<T>) {
            const System<T> system(arguments);
            const Trajectory<T> path =
                system.follow(Models<T>::make(arguments.model, system.spin, Use::flux), arguments.model);
            Table<T> table{"t,radius,phase,v,frequency", {}, system.note(path)};
            for (const T& time : row_times(points, path.end().time)) {
                const OrbitState<T> state = path(time);
                table.rows.push_back({"",
                                      {system.binary.seconds(time).value, state.radius, state.phase, state.v,
                                       system.binary.frequency(state.v, system.spin).value}});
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
            System<T> system(arguments);
            const AnyModel<T> model = Models<T>::make(tested, system.spin, Use::flux);
            const AnyModel<T> exact = Models<T>::make(arguments.second_model, system.spin, Use::flux);
            const Trajectory<T> reference = system.follow(exact, arguments.second_model);
            system.options = {.mass_ratio = system.options.mass_ratio,
                              .start_v = reference(T(0)).v,
                              .duration = reference.end().time,
                              .phase = reference(T(0)).phase};
            const Trajectory<T> path = system.follow(model, tested);

            Table<T> table{"t,orbital,dephasing", {}, system.note(path.reached_isco() ? path : reference)};
            for (const T& time : row_times(points, path.end().time)) {
                table.rows.push_back({"",
                                      {system.binary.seconds(time).value, dephasing(path, reference, mode.m, time),
                                       dephasing(path, model, reference, exact, mode, time)}});
            }
            return table;
        },
        true);
}

} // namespace tool
