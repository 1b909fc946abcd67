#include <instances/generic_taylor.hpp>
#include <instances/generic_taylor_in_digits.hpp>
#include <pnmodes/generic.hpp>

#include "../support/orbits.hpp"
#include "../support/real.hpp"

using namespace pnmodes;

TEST_CASE("each order of the series gains its power against the exact amplitudes", "[generic_taylor]") {
    // With u = e = 1e-20, each power shows in twenty digits of its own.
    using Wide = instances::Real;
    use_digits(380);
    Wide::default_precision(380);
    const Real u("1e-20");
    const Geodesic<Real> orbit({Real(-0.625), Real(1 / (u * u)), u, Real(0.375)});
    const Geodesic<Wide> same({Wide(orbit.spin()), Wide(orbit.p()), Wide(u), Wide(orbit.x())});
    for (const HarmonicIndex& index : {HarmonicIndex{2, 2, 0, 0}, {3, 0, 2, -1}, {2, 2, 0, -2}, {2, 1, -1, 0}}) {
        const ComplexReal exact = GenericTeukolsky<Real>({.spin = orbit.spin()}).amplitude(index, orbit);
        for (int order = 0; order <= (index.k == -1 ? 12 : 9); ++order) {
            const GenericTaylor<Wide> model(
                {.spin = same.spin(), .order = Order::from_v_power(order), .e_order = index.k == -1 ? 6 : order});
            CAPTURE(index.l, index.m, index.k, index.n, order);
            const auto error = error_beside(model.amplitude(index, same), exact, Real(pow(u, order + 3)));
            CHECK(error < 1e10);
            if (index == HarmonicIndex{2, 2, 0, 0} && order > 0) CHECK(error > 1e-3);
        }
    }
}

TEST_CASE("the series keep the digits of double", "[generic_taylor]") {
    instances::Real::default_precision(30);
    const auto values = []<class T>(const T& spin) {
        const GenericTaylor<T> model({.spin = spin, .order = pn(4), .e_order = 8});
        const Geodesic<T> orbit({spin, T(9), T(0.5), T(0.25)});
        std::vector<T> all;
        for (const HarmonicIndex& index : {HarmonicIndex{2, 2, 0, 1}, {3, 1, 1, -1}, {2, 1, -1, 0}, {6, 5, 0, 4}})
            all.push_back(model.amplitude(index, orbit).real());
        for (const T& flux : six_of(model.fluxes(orbit))) all.push_back(flux);
        return all;
    };
    const auto got = values(0.75);
    const auto want = values(instances::Real(0.75));
    for (std::size_t i = 0; i < got.size(); ++i) // an amplitude counts beside the strong one
        CHECK(error_beside(got[i], want[i], abs(want[i < 4 ? 0 : i])) < 1e-13);
}
