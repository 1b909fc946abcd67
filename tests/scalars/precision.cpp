// Objects that were built at another precision than the one in use.
#include <pnmodes/inspiral.hpp>
#include <pnmodes/interpolated.hpp>
#include <pnmodes/teukolsky.hpp>

#include "../support/real.hpp"

using namespace pnmodes;

TEST_CASE("an object refuses more digits than it has, and works in fewer", "[scalars]") {
    use_digits(25);
    const Taylor<Real> taylor({.order = pn(2), .l_max = 3});
    const Factorized<Real> factorized({.l_max = 2, .r0s = 2});
    const Teukolsky<Real> exact({.l_max = 2});
    const Interpolated fitted(taylor, {.v_min = 0.25, .v_max = 0.26});
    const Binary binary(SolarMasses{Real(3)}, SolarMasses{Real(1)});
    const Series<Real> series = rounded<Real>(tables::rho(2, 2));
    const ExpandedWaveform<Real> expanded({.theta = 1, .order = pn(1)});
    const Trajectory path(taylor, {.mass_ratio = 0.125, .start_radius = 10, .duration = 10});
    const InspiralWaveform inspiral(path, taylor, {.theta = 1});
    const MstSolution<Real> mst(2, 0.0625);
    use_digits(60);
    const Taylor<Real> fine({.order = pn(2), .l_max = 3});
    use_digits(25);
    const Waveform wave(fine, {.theta = 1});

    const std::vector<std::function<Real()>> calls{[&] { return taylor.flux(0.25); },
                                                   [&] { return taylor.H_hat(2, 2, 0.25).real(); },
                                                   [&] { return factorized.mode(2, 1, 0.25, 1).real(); },
                                                   [&] { return factorized.flux(0.25); },
                                                   [&] { return factorized.delta(2, 2, 0.25); },
                                                   [&] { return factorized.tail(2, 2, 0.25).real(); },
                                                   [&] { return exact.flux(0.25); },
                                                   [&] { return fitted.mode(2, 2, 0.255, 1).real(); },
                                                   [&] { return binary.mass_ratio(); },
                                                   [&] { return binary.seconds(1).value; },
                                                   [&] { return binary.time({1}); },
                                                   [&] { return binary.velocity({100}); },
                                                   [&] { return binary.frequency(0.25).value; },
                                                   [&] { return binary.strain_unit({1}); },
                                                   [&] { return series(0.25); },
                                                   [&] { return wave(0.25, 1).plus; },
                                                   [&] { return expanded(0.25, 1).plus; },
                                                   [&] { return expanded.H(pn(1), 0.25, 1).plus; },
                                                   [&] { return path(5).phase; },
                                                   [&] { return inspiral(5).plus; },
                                                   [&] { return mst.B_inc().real(); }};
    for (std::size_t i = 0; i < calls.size(); ++i) {
        CAPTURE(i);
        use_digits(25);
        const Real want = calls[i]();
        CHECK(want.precision() == Real().precision());
        use_digits(20);
        const Real got = calls[i]();
        CHECK(got.precision() == Real().precision()); // else Boost 1.74 has changed every thread's on the way
        CHECK(relative_error(got, want) < 1e-18);
        use_digits(60);
        CHECK_REFUSED("build it again", calls[i]());
    }
}
