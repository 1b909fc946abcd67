#include <boost/multiprecision/gmp.hpp>
#include <instances/derivation.hpp>
#include <pnmodes/inspiral.hpp>
#include <pnmodes/spin_interpolated.hpp>

#include "../support/real.hpp"

using namespace pnmodes;

TEST_CASE("the inspirals of two bodies equal an independent integration", "[two_body]") {
    for (const Row& row : read_data("two_body_inspirals")) {
        const auto value = [&](const char* column) { return row.number<double>(column); };
        const auto binary = Binary<double>::two_body({value("mass")}, {value("small_mass")});
        const TwoBodyTaylor<double> model({binary.mass_ratio(), value("spin"), value("small_spin"), pn(3.5)});
        const Trajectory path(model, {.start_v = binary.velocity({value("frequency")}),
                                      .end_v = binary.velocity({value("end_frequency")})});
        CHECK(path.ending() == Ending::end_frequency);
        CHECK(relative_error(binary.seconds(path.end().time).value, value("t")) < 1e-13);
        CHECK(relative_error(path.end().phase, value("phase")) < 1e-13);
    }
}

TEST_CASE("an inspiral of two bodies ends at the least energy, or says why not", "[two_body]") {
    // At 2PN, dE/dv = 0 is 1 - (3/2 + nu/6) x - (81/8 - 57 nu/8 + nu^2/8) x^2 = 0 in x = v^2.
    const Trajectory path(TwoBodyTaylor<double>({.mass_ratio = 1, .order = pn(2)}), {.start_v = 0.3});
    const double b = 1.5 + 1.0 / 24;
    const double a = 81.0 / 8 - 57.0 / 32 + 1.0 / 128;
    CHECK(path.ending() == Ending::least_energy);
    CHECK(relative_error(path.end().v, std::sqrt((std::sqrt(b * b + 4 * a) - b) / (2 * a))) < 1e-15);

    const auto ending = [](double order) {
        return Trajectory(TwoBodyTaylor<double>({.mass_ratio = 1, .order = pn(order)}), {.start_v = 0.3}).ending();
    };
    CHECK(ending(0) == Ending::light_ring);
    CHECK(ending(1) == Ending::failing_flux);

    Seeded random(7);
    for (int i = 0; i < 60; ++i) {
        const double q = random.real(0.01, 1);
        const double spin = random.real(-0.999, 0.999);
        const double small_spin = random.real(-0.999, 0.999);
        const Order order = Order::from_v_power(i % 10);
        CAPTURE(q, spin, small_spin, order.pn());
        CHECK(Trajectory(TwoBodyTaylor<double>({q, spin, small_spin, order}), {.start_v = 0.2}).end().v > 0.3);
        CHECK(Trajectory(TwoBodyFactorized<double>({q, spin, small_spin, order, {}, 4}), {.start_v = 0.2}).end().v >
              0.3);
    }
}

TEST_CASE("the memory that the modes of two bodies drive is the published one", "[two_body]") {
    use_digits(30);
    using Exact = boost::multiprecision::mpq_rational;
    const Memory memory(TwoBodyTaylor<double>({.mass_ratio = 0.5}));
    const double v = 0.01;
    for (const int l : {2, 4, 6}) {
        const auto want =
            TwoBodySeries<Exact>(TwoBodyQuantity::memory, Mode{l, 0}, {Exact(1, 2)}).rounded<double>().real;
        CHECK(error_beside(memory.mode(l, v), want(v), v * v) < 1e-13); // a term of v^6 would give 1e-12
    }
}

TEST_CASE("the strain of two bodies has the chirp mass, and goes with its own parts alone", "[two_body]") {
    const auto binary = Binary<double>::two_body({30}, {20});
    const TwoBodyTaylor<double> model({.mass_ratio = 2.0 / 3, .order = pn(0)});
    const Trajectory path(model, {.start_v = binary.velocity({20})});
    const Megaparsecs<double> far{100};
    const double chirp_time = std::pow(600, 0.6) / std::pow(50, 0.2) * 4.925490947641267e-6;
    const double amplitude =
        4 * 299792458 * std::pow(chirp_time, 5.0 / 3) * std::pow(20 * std::numbers::pi, 2.0 / 3) / 3.085677581491367e24;
    CHECK(relative_error(InspiralWaveform(path, model, {}, binary, far)({0}).plus, -amplitude) < 1e-9);

    const Interpolated fast(model, {.v_min = 0.2, .v_max = 0.7});
    CHECK(relative_error(Trajectory(fast, {.start_v = path(0).v}).end().phase, path.end().phase) < 1e-11);

    CHECK_REFUSED("two_body Binary", InspiralWaveform(path, model, {}, Binary<double>({30}, {20}), far));
    CHECK_REFUSED("units differ", InspiralWaveform(path, Taylor<double>(), {}));
    CHECK_REFUSED("small_spin = 0.1", InspiralMode(path, TwoBodyTaylor<double>({2.0 / 3, 0, 0.1}), {}));
    CHECK_REFUSED("mass_ratio = 0.24", Trajectory(model, {.mass_ratio = 0.24, .start_v = 0.3}));
    CHECK_REFUSED("units differ", Waveform(model, {}, {.memory = Memory(Taylor<double>({.order = pn(0)}))}));
    CHECK_REFUSED("in v alone", SpinInterpolated([](double spin) { return TwoBodyTaylor<double>({1, spin}); },
                                                 {.spin_min = 0, .spin_max = 0.1, .v_min = 0.3}));
}
