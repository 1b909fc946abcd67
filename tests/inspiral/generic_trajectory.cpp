#include <map>
#include <pnmodes/generic_inspiral.hpp>
#include <pnmodes/teukolsky.hpp>

#include "../support/orbits.hpp"

using namespace pnmodes;

namespace {

/// A user's model: the fluxes of Peters and Mathews, for an orbit that keeps its plane.
struct Quadrupole {
    double sign = 1;

    [[nodiscard]] static double spin() { return 0; }
    [[nodiscard]] OrbitFluxes<double> fluxes(const Geodesic<double>& orbit, double /*tolerance*/) const {
        const double ee = orbit.e() * orbit.e();
        const double common = sign * 32 / 5 * std::pow(1 - ee, 1.5);
        const double of_J = common * std::pow(orbit.p(), -4) * (1 + 7 * ee / 8);
        const auto [E, L, Q] = orbit.constants();
        return {{common * std::pow(orbit.p(), -5) * (1 + 73 * ee / 24 + 37 * ee * ee / 96), L * of_J, 2 * Q * of_J},
                {}};
    }
};

/// The integral of f(state) over a trajectory, by Gauss and Chebyshev's nodes.
template <class Function>
double integral_over(const GenericTrajectory& inspiral, int nodes, Function f) {
    const auto fit = detail::ChebyshevFitter<double>(nodes, 1).fit(
        0, inspiral.end().time, [&](const auto&, double time, std::span<double> out) { out[0] = f(inspiral(time)); });
    return detail::clenshaw(detail::running_mean(fit.series[0]), 1.0) * inspiral.end().time;
}

Geodesic<double> geodesic_at(const GenericTrajectory& inspiral, const GenericOrbitState& state) {
    return Geodesic<double>({inspiral.spin(), state.p, state.e, state.x});
}

} // namespace

TEST_CASE("Far out, e(p) is that of Peters", "[generic_inspiral]") {
    const auto peters = [](double e) { return std::pow(e, 12.0 / 19) * std::pow(1 + 121 * e * e / 304, 870.0 / 2299); };
    const auto worst_of = [&](const InspiralPath& path) {
        const GenericTrajectory inspiral(path, {.mass_ratio = 1e-3});
        Worst worst;
        for (const double share : {0.0, 0.3, 0.9, 1.0}) {
            const GenericOrbitState state = inspiral(share * inspiral.end().time);
            worst.add(relative_error(state.p / peters(state.e), 1e8 / peters(path.anchor().e)));
        }
        CHECK(inspiral(0).p > 1.05 * inspiral.end().p);
        return worst.value();
    };
    CHECK(worst_of(InspiralPath(Quadrupole(), {.p = 1e8, .e = 0.95, .x = -0.3, .slow_time = 5e30})) < 5e-7);
    CHECK(worst_of(InspiralPath(Quadrupole(), {.p = 1e8, .e = 0.3, .slow_time = 1e32, .backward = true})) < 5e-7);
    const GenericTeukolsky<double> exact({.l_max = 2});
    CHECK(worst_of(InspiralPath(exact, {.p = 1e8, .e = 0.3, .slow_time = 1.5e30, .tolerance = 1e-7})) < 5e-7);
}

TEST_CASE("An inspiral balances its fluxes, and its phases are the integrals of its frequencies",
          "[generic_inspiral]") {
    const GenericTeukolsky<double> model({.spin = 0.8, .l_max = 2});
    const InspiralPath path(model, {.p = 12, .e = 0.1, .x = -0.4, .slow_time = 30, .threads = 2});
    const GenericTrajectory inspiral(path, {.mass_ratio = 1e-5, .phases = {1, 2, 3}});
    const GenericOrbitState end = inspiral.end();
    CHECK(inspiral.ending() == Ending::time);
    CHECK(relative_error(end.time, 3e6) < 1e-15);

    std::map<double, OrbitFluxes<double>> known;
    const auto first = geodesic_at(inspiral, inspiral(0)).constants();
    const auto last = geodesic_at(inspiral, end).constants();
    using Constants = ConstantsOfMotion<double>;
    for (const auto constant : {&Constants::energy, &Constants::angular_momentum, &Constants::carter}) {
        const double lost = 1e-5 * integral_over(inspiral, 7, [&](const GenericOrbitState& state) {
                                if (!known.contains(state.time))
                                    known[state.time] = model.fluxes(geodesic_at(inspiral, state), 1e-10);
                                return known[state.time].infinity.*constant + known[state.time].horizon.*constant;
                            });
        CHECK(relative_error(first.*constant - last.*constant, lost) < 1e-8);
    }
    for (const auto angle : {&Angles<double>::r, &Angles<double>::theta, &Angles<double>::phi}) {
        const double turned = integral_over(inspiral, 14, [&](const GenericOrbitState& state) {
            return geodesic_at(inspiral, state).frequencies().*angle;
        });
        CHECK(relative_error(end.phases.*angle - inspiral(0).phases.*angle, turned) < 1e-12);
    }
    CHECK(inspiral(0).phases.theta == 2);

    const GenericTrajectory heavier(path, {.mass_ratio = 2e-5, .duration = 1e6});
    CHECK(relative_error(heavier.end().e, inspiral(2e6).e) < 1e-15);
    CHECK_REFUSED("duration <= 1500000", GenericTrajectory(path, {.mass_ratio = 2e-5, .duration = 2e6}));
}

TEST_CASE("Circles stay so to the ISCO, and without spin x stays", "[generic_inspiral]") {
    for (const double x : {1.0, -1.0}) {
        const Trajectory circular(Teukolsky<double>({.spin = 0.7 * x}), {.mass_ratio = 1e-5, .start_radius = 11.0});
        const InspiralPath path(GenericTeukolsky<double>({.spin = 0.7}), {.p = 11, .x = x});
        const GenericTrajectory inspiral(path, {.mass_ratio = 1e-5});
        const GenericOrbitState end = inspiral.end();
        CHECK((inspiral.ending() == Ending::separatrix && end.e == 0 && end.x == x));
        CHECK(relative_error(end.p, circular.end().radius) < 1e-14);
        CHECK(relative_error(end.time, circular.end().time) < 1e-8);
        CHECK(relative_error(x * end.phases.phi, circular.end().phase) < 1e-8);
        CHECK(relative_error(inspiral(0.9 * end.time).p, circular(0.9 * end.time).radius) < 1e-8);
    }
    const GenericTeukolsky<double> spinless({.l_max = 2});
    for (const double x : {0.0, 0.3}) {
        const InspiralPath path(spinless, {.p = 9, .x = x, .tolerance = 1e-4});
        CHECK(GenericTrajectory(path, {.mass_ratio = 1}).end().x == x);
        const Geodesic<double> orbit({0, 9, 0, x}); // and the fluxes bear that out
        const auto [E, L, Q] = spinless.fluxes(orbit).infinity;
        CHECK(size_of(static_cast<double>(
                  detail::element_drift<detail::DoubleDouble>(motion_of(orbit), {E, L, Q}).artanh_x)) < 1e-12 * E);
    }
    const InspiralPath from_afar(spinless, {.p = 1e5, .tolerance = 1e-3});
    CHECK(relative_error(GenericTrajectory(from_afar, {.mass_ratio = 1}).end().p, 6.0) < 1e-14);
}

TEST_CASE("A tiny eccentricity and a tiny inclination follow their linear laws", "[generic_inspiral]") {
    const GenericTeukolsky<double> model({.spin = 0.9, .l_max = 2});
    const auto growth = [&](double e, double below_one) {
        const InspiralPath path(model, {.p = 8, .e = e, .x = 1 - below_one, .slow_time = 50, .tolerance = 1e-7});
        const GenericOrbitState end = GenericTrajectory(path, {.mass_ratio = 1}).end();
        return std::array{end.e / e, (1 - end.x) / below_one, end.p};
    };
    const auto small = growth(1e-3, 0x1p-18);
    const auto tiny = growth(1e-12, 0x1p-30);
    for (std::size_t i = 0; i < 3; ++i) CHECK(relative_error(tiny[i], small[i]) < 1e-5);
    const auto last_phase = [&](double e) {
        return GenericTrajectory(InspiralPath(model, {.p = 8, .e = e, .slow_time = 50}), {.mass_ratio = 1})
            .end()
            .phases.phi;
    };
    for (const double e : {1e-300, 3e-6, 1e-5}) CHECK(relative_error(last_phase(e), last_phase(0)) < 1e-9);
    CHECK(tiny[0] < 0.9);
    CHECK(tiny[1] > 1.005);
}

TEST_CASE("A tighter tolerance moves the phases by less than the looser one, forward or backward",
          "[generic_inspiral]") {
    const GenericTeukolsky<double> model({.spin = 0.5, .l_max = 2});
    const auto solved = [&](const InspiralPathOptions& options) {
        return GenericTrajectory(InspiralPath(model, options), {.mass_ratio = 1e-5});
    };
    const GenericTrajectory tight = solved({.p = 9, .e = 0.3, .threads = 2});
    const GenericOrbitState end = tight.end();
    CHECK(relative_error(end.p, separatrix(0.5, end.e, 1)) < 1e-14);
    for (const double tolerance : {1e-2, 1e-5}) {
        const GenericOrbitState other = solved({.p = 9, .e = 0.3, .tolerance = tolerance}).end();
        CHECK(relative_error(other.time, end.time) < tolerance);
        CHECK(relative_error(other.phases.r, end.phases.r) < tolerance);
        CHECK(relative_error(other.phases.phi, end.phases.phi) < tolerance);
    }
    const auto last_phase = [](double tolerance) { // a fast hole holds the body long next to the separatrix
        const InspiralPath path(GenericTeukolsky<double>({.spin = 0.999, .l_max = 2}),
                                {.p = 2, .tolerance = tolerance});
        return GenericTrajectory(path, {.mass_ratio = 1}).end().phases.phi;
    };
    CHECK(relative_error(last_phase(1e-4), last_phase(1e-7)) < 1e-4);

    const GenericOrbitState late = tight(0.99 * end.time);
    const GenericTrajectory back = solved({.p = late.p, .e = late.e, .slow_time = 1e-5 * late.time, .backward = true});
    CHECK((back.end().p == late.p && back.end().phases.r == 0));
    CHECK(relative_error(back(0).p, 9.0) < 1e-8);
    CHECK(relative_error(back(0).e, 0.3) < 1e-8);
    CHECK(relative_error(-back(0).phases.r, late.phases.r) < 1e-8);
}

TEST_CASE("An inspiral is smooth in its parameters", "[generic_inspiral]") {
    const GenericTeukolsky<double> model({.spin = 0.5, .l_max = 2});
    for (const auto parameter : {&InspiralPathOptions::p, &InspiralPathOptions::e}) {
        const auto last_phase = [&](double change) {
            InspiralPathOptions options{.p = 10, .e = 0.1, .slow_time = 30};
            options.*parameter += change;
            return GenericTrajectory(InspiralPath(model, options), {.mass_ratio = 1e-5}).end().phases.phi;
        };
        const double middle = last_phase(0);
        CHECK(relative_error((last_phase(1e-8) - middle) * 100, last_phase(1e-6) - middle) < 1e-3);
    }
}

TEST_CASE("A path takes few fluxes, reports them, and is the same on two threads", "[generic_inspiral]") {
    std::size_t steps = 0;
    InspiralPathOptions options{.p = 1e4, .e = 0.6, .x = 0.5, .slow_time = 2e14};
    const InspiralPath alone(Quadrupole(), options);
    options.threads = 2;
    options.progress = [&](std::size_t done, std::size_t) { steps = done; };
    CHECK(InspiralPath(Quadrupole(), options).numbers() == alone.numbers());
    CHECK((steps > 10 && steps < 80));

    std::vector<double> numbers = alone.numbers();
    const auto end_of = [](const InspiralPath& path) { return GenericTrajectory(path, {.mass_ratio = 1}).end(); };
    CHECK(end_of(InspiralPath::from_numbers(numbers)).phases.r == end_of(alone).phases.r);
    CHECK_REFUSED("cut short", InspiralPath::from_numbers(std::span(numbers).first(numbers.size() - 1)));
    numbers[5] *= 100; // the slow time
    CHECK_REFUSED("altered", InspiralPath::from_numbers(numbers));
    numbers[0] = 2;
    CHECK_REFUSED("later pnmodes", InspiralPath::from_numbers(numbers));
}

TEST_CASE("A path refuses what it cannot solve", "[generic_inspiral]") {
    CHECK_REFUSED("6.2 < p", InspiralPath(Quadrupole(), {.p = 6.1, .e = 0.1}));
    CHECK_REFUSED("6.000001 <= p", InspiralPath(Quadrupole(), {.p = 6 + 1e-9}));
    CHECK_REFUSED("tolerance = 0", InspiralPath(Quadrupole(), {.p = 100, .tolerance = 0}));
    CHECK_REFUSED("slow_time = -1", InspiralPath(Quadrupole(), {.p = 100, .slow_time = -1}));
    CHECK_REFUSED("needs a length", InspiralPath(Quadrupole(), {.p = 100, .backward = true}));
    CHECK_REFUSED("slow_time <=", InspiralPath(Quadrupole(), {.p = 1e10, .slow_time = 1e60, .backward = true}));
    CHECK_REFUSED("nearer to the separatrix", InspiralPath(Quadrupole{-1}, {.p = 100}));
    CHECK_REFUSED("not finite", InspiralPath(Quadrupole{std::nan("")}, {.p = 100}));
    const InspiralPath path(Quadrupole(), {.p = 100, .slow_time = 1});
    CHECK_REFUSED("mass_ratio = 0", GenericTrajectory(path, {}));
    CHECK_REFUSED("time <= 10", GenericTrajectory(path, {.mass_ratio = 0.1})(11));
}
