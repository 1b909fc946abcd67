#include <fstream>
#include <pnmodes/inspiral.hpp>
#include <pnmodes/spin_interpolated.hpp>
#include <pnmodes/teukolsky.hpp>
#include <sstream>

#include "../support/derivatives.hpp"

using namespace pnmodes;

namespace saved {

std::string fixture(int version = 1) {
    std::ifstream file(PNMODES_TEST_DATA "/version_" + std::to_string(version) + ".pnmodes", std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
}

SpinInterpolated load(const std::string& bytes) {
    std::istringstream stream(bytes);
    return SpinInterpolated::load(stream);
}

/// With the checksum that makes the reader look at everything else.
std::string signed_again(std::string bytes) {
    detail::Checksum checksum;
    for (std::size_t i = 0; i + 4 < bytes.size(); ++i) checksum.add(bytes[i]);
    for (unsigned i = 0; i < 4; ++i) bytes[bytes.size() - 4 + i] = static_cast<char>(checksum.value() >> (8 * i));
    return bytes;
}

} // namespace saved

TEST_CASE("a family is within its tolerance at seeded spins and radii, and over two years", "[family]") {
    const auto exact = [](double spin) { return Teukolsky<double>({.l_max = 4, .spin = spin}); };
    std::size_t last_step = 0;
    const SpinInterpolated family(
        exact, {.spin_min = -0.2, .spin_max = 0.95, .v_min = 0.28, .progress = [&](std::size_t done, std::size_t) {
                    last_step = done;
                }});
    CHECK(last_step >= 256);
    Seeded random(12);
    Worst worst;
    for (int i = 0; i < 60; ++i) {
        const double spin =
            i < 3 ? std::array{-0.2, 0.0, 0.95}.at(static_cast<std::size_t>(i)) : random.real(-0.2, 0.95);
        const auto model = family(spin);
        for (const double v : {0.28, random.real(0.28, model.v_max()), model.v_max()}) {
            for (const auto [l, m] : model.mode_list())
                worst.add(relative_error(model.mode(l, m, v, 1), exact(spin).mode(l, m, v, 1)));
            worst.add(relative_error(model.flux(v), exact(spin).flux(v)));
            worst.add(error_beside(model.horizon_flux(v), exact(spin).horizon_flux(v), model.flux(v) / 100));
        }
    }
    CHECK(worst.value() < 1e-9);

    const Binary binary(SolarMasses{1e6}, SolarMasses{10.0});
    const TrajectoryOptions<double> options{
        .mass_ratio = 1e-5, .start_radius = 8.6, .duration = binary.time(years(2.0))};
    CHECK(size_of(Trajectory(family(0.9), options).end().phase - Trajectory(exact(0.9), options).end().phase) < 1e-4);
    const double slope = (exact(0.5 + 1e-5).flux(0.3) - exact(0.5 - 1e-5).flux(0.3)) / 2e-5;
    CHECK(relative_error(family(variable(0.5)).flux(Dual(0.3)).derivative(1), slope) < 1e-7);

    std::ostringstream bytes;
    family.save(bytes);
    CHECK(saved::load(bytes.str())(0.3).mode(3, 2, 0.4, 1) == family(0.3).mode(3, 2, 0.4, 1));
    CHECK_REFUSED("-0.2 <= spin <= 0.95", family(0.96));
    CHECK_REFUSED("spin_max", SpinInterpolated(exact, {.spin_min = 0.5, .spin_max = 0.5, .v_min = 0.3}));
    CHECK_REFUSED("ISCO of spin -0.9", SpinInterpolated(exact, {.spin_min = -0.9, .spin_max = 0.5, .v_min = 0.38}));
    CHECK_REFUSED("gave a model of spin 0",
                  SpinInterpolated([&](double) { return exact(0); }, {.spin_max = 0.5, .v_min = 0.3}));
}

TEST_CASE("an interpolant covers its ISCO, in whichever way that was rounded", "[family]") {
    const auto series = [](double spin) { return Factorized<double>({.l_max = 2, .spin = spin}); };
    const SpinInterpolated family(series, {.spin_min = -0.5, .spin_max = 0.7, .v_min = 0.3, .memory = true});
    Worst worst;
    for (int i = -50; i <= 70; ++i) {
        const double spin = i / 100.0;
        const double isco = velocity_at_radius(isco_radius(spin), spin);
        const auto model = family(spin);
        worst.add(relative_error(model.flux(isco), series(spin).flux(isco)));
        worst.add(relative_error(Memory(model).mode(2, isco), Memory(series(spin), {.v_max = isco}).mode(2, isco)));
        const Interpolated in_v(series(spin), {.v_min = 0.3, .v_max = isco});
        const Trajectory path(in_v, {.mass_ratio = 1e-5, .start_v = 0.3});
        worst.add(relative_error(path.at_velocity(isco).time, path.end().time));
    }
    CHECK(worst.value() < 1e-9);
    CHECK_REFUSED("of this model", family(0.3).flux(family(0.3).v_max() * (1 + 1e-14)));
}

TEST_CASE("a file of version 1 opens, whole", "[file]") {
    const SpinInterpolated family = saved::load(saved::fixture());
    const Teukolsky<double> exact({.l_max = 2, .spin = 0.55, .converged_inspiral = true});
    const auto model = family(0.55);
    CHECK((family.spin_min() == 0.5 && family.spin_max() == 0.6 && family.tolerance() == 1e-4 && family.has_memory()));
    CHECK(relative_error(model.mode(2, 1, 0.42, 1), exact.mode(2, 1, 0.42, 1)) < 1e-6);
    CHECK(relative_error(model.horizon_flux(0.42), exact.horizon_flux(0.42)) < 1e-6);
    CHECK(relative_error(model.inspiral_fluxes(0.42).infinity, exact.converged_flux(0.42, 1e-9).infinity) < 1e-6);
    const Memory of_its_modes(Teukolsky<double>({.l_max = 2, .spin = 0.55})); // all that this version holds
    CHECK(relative_error(Memory(model).mode(2, 0.42), of_its_modes.mode(2, 0.42)) < 1e-6);
    std::ostringstream bytes;
    family.save(bytes);
    CHECK(bytes.str() == saved::fixture());
}

TEST_CASE("a file of version 2 opens, whole, and has the memory of every mode", "[file]") {
    const SpinInterpolated family = saved::load(saved::fixture(2));
    const Teukolsky<double> exact({.l_max = 20, .spin = 0.55});
    CHECK(family.mode_list().size() == 1);
    CHECK(relative_error(Memory(family(0.55)).mode(2, 0.48), Memory(exact).mode(2, 0.48)) < family.tolerance());
    std::ostringstream bytes;
    family.save(bytes);
    CHECK(bytes.str() == saved::fixture(2));
}

TEST_CASE("a damaged file is refused, whatever the damage", "[file]") {
    const std::string whole = saved::fixture();
    CHECK_FAILS(file_error, "not an interpolant", saved::load("t,plus,cross\n"));
    CHECK_FAILS(file_error, "after its end", saved::load(whole + '\n'));
    CHECK_FAILS(file_error, "format version 3", saved::load(std::string(whole).replace(12, 1, "\3")));
    CHECK_FAILS(file_error, "cut short", saved::load(whole.substr(0, whole.size() - 1)));
    Seeded random(13);
    int refused = 0;
    int unharmed = 0;
    for (int i = 0; i < 3000; ++i) {
        std::string bytes = whole;
        const auto place =
            static_cast<std::size_t>(i < 1000 ? i % 250 : random.integer(0, static_cast<int>(whole.size()) - 1));
        bytes[place] = static_cast<char>(bytes[place] ^ random.integer(1, 255));
        refused += message_of<file_error>([&] { saved::load(bytes); }).empty() ? 0 : 1;
        refused += message_of<file_error>([&] { saved::load(whole.substr(0, place)); }).empty() ? 0 : 1;
        try { // a forged checksum may give other numbers, but never a crash or a NaN
            const SpinInterpolated forged = saved::load(saved::signed_again(bytes));
            const auto model = forged(forged.spin_max());
            unharmed += std::isfinite(model.flux(model.v_max())) ? 1 : 0;
        } catch (const file_error&) {
            ++unharmed;
        }
    }
    CHECK(refused == 6000);
    CHECK(unharmed == 3000);
}
