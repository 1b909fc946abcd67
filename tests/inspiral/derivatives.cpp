// Derivatives by autodiff, against differences in many digits.
#include <boost/math/differentiation/autodiff.hpp>
#include <pnmodes/inspiral.hpp>
#include <pnmodes/interpolated.hpp>

#include "../support/derivatives.hpp"

using namespace pnmodes;

namespace {

enum Parameter { of_ratio, of_radius, of_theta, of_phi, of_time, parameter_count };
using Point = std::array<double, parameter_count>;

template <class T>
Trajectory<T> path_at(const std::array<T, parameter_count>& p, const Taylor<T>& model) {
    return Trajectory(model, {.mass_ratio = p[of_ratio], .start_radius = p[of_radius]});
}

/// The point with `change` added to one parameter.
template <class T>
std::array<T, parameter_count> moved(const Point& point, int parameter, const T& change) {
    std::array<T, parameter_count> p;
    std::ranges::transform(point, p.begin(), [](double x) { return T(x); });
    detail::at(p, parameter) += change;
    return p;
}

} // namespace

TEST_CASE("an inspiral has the right first and second derivatives in every parameter", "[derivatives]") {
    use_digits(36);
    const Taylor<Dual> model({.order = pn(2), .l_max = 3});
    const Taylor<Real> wide({.order = pn(2), .l_max = 3});
    const double pi = std::numbers::pi;
    for (const Point& point : {Point{0.01, 8, 0.7, 0.3, 500}, Point{0.01, 8, 0, 0, 0}, Point{0.01, 8, pi / 2, 0, 30},
                               Point{0.01, 8, pi, 0, 30}}) {
        for (int parameter = 0; parameter < parameter_count; ++parameter) {
            CAPTURE(point[of_theta], parameter);
            const auto p = moved(point, parameter, variable(0));
            const Trajectory path = path_at(p, model);
            const auto got = InspiralWaveform(path, model, {.theta = p[of_theta], .phi = p[of_phi]})(p[of_time]);
            const auto expanded = ExpandedWaveform<Dual>({p[of_theta], p[of_phi], pn(1)})(Dual(0.3), p[of_time]);
            // hx is zero at theta = pi/2, and is judged beside h+.
            check_derivatives(
                {got.plus, got.plus + got.cross, path(p[of_time]).v, path.end().phase, expanded.plus,
                 expanded.plus + expanded.cross},
                1e-9, [&](const Real& change) {
                    const auto q = moved(point, parameter, change);
                    const Trajectory exact = path_at(q, wide);
                    const OrbitState<Real> state = exact(q[of_time]);
                    const auto want = Waveform(wide, {q[of_theta], q[of_phi]})(state.v, state.phase);
                    const auto series = ExpandedWaveform<Real>({q[of_theta], q[of_phi], pn(1)})(0.3, q[of_time]);
                    return std::vector<Real>{want.plus,   want.plus + want.cross,    state.v, exact.end().phase,
                                             series.plus, series.plus + series.cross};
                });
        }
    }
}

TEST_CASE("dphase/dt is v^3 at both ends of a trajectory", "[derivatives]") {
    const Taylor<Dual> model({.order = pn(2), .l_max = 3});
    for (const double duration : {100.0, 1e9}) {
        const Trajectory path(model, {.mass_ratio = 0.01, .start_radius = 10, .duration = duration});
        const InspiralMode mode(path, model, {});
        for (const double time : {0.0, path.end().time.derivative(0)}) {
            const OrbitState<Dual> state = path(variable(time));
            const double v = state.v.derivative(0);
            CHECK(relative_error(state.phase.derivative(1), v * v * v) < 1e-14);
            CHECK(relative_error(state.phase.derivative(2), 3 * v * v * state.v.derivative(1)) < 1e-11);
            CHECK(state.v.derivative(1) > 0);
            CHECK(relative_error(mode(variable(time)).real().derivative(1),
                                 model.mode(2, 2, state.v, state.phase).real().derivative(1)) < 1e-8);
        }
    }
}

TEST_CASE("the other starts and the duration carry their derivatives", "[derivatives]") {
    const Taylor<Dual> model({.order = pn(2), .l_max = 3});
    const Trajectory whole(model, {.mass_ratio = 0.01, .time_to_isco = variable(5000)});
    CHECK(std::abs(whole.end().time.derivative(1) - 1) < 1e-13);
    CHECK(std::abs(whole.end().time.derivative(2)) < 1e-15);
    const Trajectory part(model, {.mass_ratio = 0.01, .start_v = 0.3, .duration = variable(500)});
    CHECK(relative_error(part(part.end().time).phase.derivative(1), std::pow(part.end().v.derivative(0), 3)) < 1e-14);
    CHECK(part(Dual(500)).phase.derivative(1) == 0);
    const Interpolated fitted(model, {.v_min = 0.25, .v_max = 0.35});
    for (const double v : {0.25, 0.3, 0.35})
        CHECK(relative_error(fitted.flux(variable(v)).derivative(2), model.flux(variable(v)).derivative(2)) < 1e-10);
}
